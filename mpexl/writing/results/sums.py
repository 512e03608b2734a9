"""Simultaneous sums, term by term, and the verdict of a product under one rule."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mpexl.evaluation.outcome import Assessment
from mpexl.evaluation.sums import Summed, min_distance_cm
from mpexl.figures import UNKNOWN, counted, round_up
from mpexl.model.calculation import Combination, Mode
from mpexl.model.findings import Verdict
from mpexl.model.groups import Group, Node, is_sum, modes_of, worst
from mpexl.term import Term
from mpexl.writing.canvas import Words, quoted
from mpexl.writing.results.layout import CALCULATED, EDITED, FOLLOWED, RATIO, VERDICT, Page
from mpexl.writing.results.ratings import Rated, as_read, ratio_decimals, rounded_up
from mpexl.writing.results.routes import most
from mpexl.writing.results.verdicts import live_verdict, until_edited

_MOST_TERMS_LISTED = 100
_MOST_NAMES = 4  # in one term
_FIELDS = {"electric": "E", "magnetic": "H"}


class Totalled(NamedTuple):
    ratio: Term | None
    min_distance_cm: Term | None
    verdict: Words


class Sums:
    def __init__(
        self, page: Page, assessment: Assessment, modes: list[Mode], rated: dict[int, Rated], highest: Term
    ) -> None:
        """`highest` is how far any unused figure for a power or a gain now exceeds the one used."""
        self._page, self._assessment, self._modes, self._highest = page, assessment, modes, highest
        self._rated, self._decimals = rated, ratio_decimals(assessment)
        ratings = assessment.ratings.reported
        self._exempting = any(ratings[index].method == "exemption" for index in rated)
        # The term in a sum of such a mode may be less than its own ratio.
        self._counts_alone = self._exempting or any(ratings[index].field_ratios for index in rated)

    def write(self) -> Totalled:
        page, assessment = self._page, self._assessment
        totals: list[Term | None] = []
        for summed in assessment.sums.reported:
            if summed.basis == "stimulation":
                totals.append(self._write_stimulation(summed))
            elif is_sum(summed.combination.root):
                totals.append(self._write_sum(summed))
            else:
                totals.append(self._total(summed.combination))
        ratios = [*totals, self._highest_alone()] if self._counts_alone else totals
        known = [ratio for ratio in ratios if ratio]
        return Totalled(
            page.aggregate("MAX", known) if len(known) == len(ratios) else None,
            self._min_distance_cm(),
            self._verdict(totals),
        )

    def _min_distance_cm(self) -> Term | None:
        page, ratings = self._page, self._assessment.ratings.reported
        combinations = self._assessment.product.combinations.reported
        if not all(ratings[index].method in CALCULATED for index in self._rated):
            return None
        if any(ratings[index].beam for each in combinations if is_sum(each.root) for index in modes_of(each.root)):
            distance_cm = min_distance_cm(combinations, ratings)  # found by halving, which no formula can do
            return as_read(round_up(distance_cm)) if math.isfinite(distance_cm) else None
        if not (squares := self._terms(combinations, "min_distance_squared")):
            return None
        return rounded_up(np.sqrt(page.aggregate("MAX", [page.total(each.root, squares) for each in combinations])))

    def _own(self, index: int) -> Rated | None:
        """A row that repeats another has that one's cells."""
        repeated = self._modes[index].repeats
        return self._rated.get(index if repeated is None else repeated)

    def _terms(self, combinations: list[Combination], field: str, bound: int | None = None) -> dict[int, Term] | None:
        """None if one of them is not known."""
        terms = {}
        for index in {index for combination in combinations for index in modes_of(combination.root)}:
            rated = self._own(index)
            term = rated and getattr(rated, field)
            if not (rated and term) or (bound is not None and not rated.bounds):
                return None
            terms[index] = term if bound is None or not rated.bounds else term * rated.bounds[bound]
        return terms

    def _total(self, combination: Combination, bound: int | None = None) -> Term | None:
        terms = self._terms([combination], "share" if is_sum(combination.root) else "ratio", bound)
        return self._page.total(combination.root, terms) if terms else None

    def _highest_alone(self, bound: int | None = None) -> Term | None:
        return self._total(Combination("", Group(tuple(self._rated), 1)), bound)

    def _write_sum(self, summed: Summed) -> Term | None:
        page, root = self._page, summed.combination.root
        page.section()
        page.set_decimals({RATIO: self._decimals})
        heating = ", against heating" if any(rated.stimulation for rated in self._rated.values()) else ""
        page.band(f"Together{heating}: {summed.combination.label}")
        terms = None if summed.blanket else self._terms([summed.combination], "share")
        if terms:
            cells = [self._write_member(member, terms) for member in _members(root)]
            total = page.aggregate("SUM", [cell for cell in cells if cell])
        else:
            for index, term in list(zip(summed.modes, summed.terms, strict=True))[:_MOST_TERMS_LISTED]:
                self._write_mode(self._modes[index], as_read(term) if math.isfinite(term) else None)
            total = None
        page.put(0, "Total power ÷ threshold" if summed.blanket else "Sum", "bold")
        cell = page.term(RATIO, total or (as_read(summed.ratio) if summed.blanket else None), "total")
        page.put(VERDICT, self._sum_verdict(summed, cell if total else None), "verdict")
        page.next_row()
        return cell if total else None

    def _stimulation_terms(self, combination: Combination) -> dict[str, dict[int, Term]]:
        """Give the terms by mode for each field that was measured. E and H add apart."""
        indices, found = list(modes_of(combination.root)), {}
        rated = {index: own for index in indices if (own := self._own(index))}
        for field in _FIELDS:
            terms = {
                index: most(term for name, term in own.stimulation if name == field) for index, own in rated.items()
            }
            if any(terms.values()):
                found[field] = {index: terms.get(index) or Term(0.0) for index in indices}
        return found

    def _stimulation_totals(self, combination: Combination) -> list[Term]:
        return [self._page.total(combination.root, terms) for terms in self._stimulation_terms(combination).values()]

    def _write_stimulation(self, summed: Summed) -> Term:
        page, totals = self._page, []
        page.section()
        page.set_decimals({RATIO: self._decimals})
        page.band(f"Together, against nerve stimulation: {summed.combination.label}")
        for field, terms in self._stimulation_terms(summed.combination).items():
            members = [m for m in _members(summed.combination.root) if any(terms[i].live for i in modes_of(m))]
            cells = [self._write_member(member, terms) for member in members]
            page.put(0, f"Sum of {_FIELDS[field]} ÷ limit", "bold")
            totals.append(page.cell(RATIO, page.aggregate("SUM", [cell for cell in cells if cell]), "total"))
            page.next_row()
        page.put(0, "Worst sum", "bold")
        total = page.cell(RATIO, page.aggregate("MAX", totals), "total")
        verdict = self._assessment.sum_verdict(summed)
        words = until_edited(verdict, EDITED)
        if self._is_plain():
            words = live_verdict(verdict, total, total, Verdict.FAIL, FOLLOWED, EDITED)
        page.put(VERDICT, words, "verdict")
        page.next_row()
        return total

    def _sum_verdict(self, summed: Summed, cell: Term | None) -> Words:
        verdict = self._assessment.sum_verdict(summed)
        if cell and self._is_plain():
            over = None if self._exempting else Verdict.FAIL
            return live_verdict(verdict, cell * self._highest, cell, over, self._followed, EDITED)
        if cell and (upper := self._total(summed.combination, 1)):
            return live_verdict(verdict, self._working(upper) * self._highest, cell, None, self._followed, EDITED)
        return until_edited(verdict, EDITED)

    def _is_plain(self) -> bool:
        """No mode has a second reading, and no sum a milder one."""
        combinations = self._assessment.product.combinations
        return all(r.bounds == (1, 1) for r in self._rated.values()) and combinations.mildest == combinations.reported

    @property
    def _followed(self) -> str:
        return f"AND({FOLLOWED},{self._highest.formula}<=1)" if self._exempting and self._highest.live else FOLLOWED

    def _working(self, term: Term) -> Term:
        return term if len(term.formula) < 12 else Term(term.value, self._page.working(term))

    def _write_member(self, member: Node, terms: dict[int, Term]) -> Term | None:
        """Write a term of a sum under its radio's name, with the modes that give it."""
        if isinstance(member, int):
            return self._write_mode(self._modes[member], terms[member])
        _, chosen = worst(member, {index: terms[index].value for index in member.modes})
        modes = [self._modes[index] for index in chosen]
        radio = member.name or _as_a_sum(dict.fromkeys(mode.radio for mode in modes))
        names = _as_a_sum(mode.name for mode in modes)
        # After an edit, another of its modes may be the worst.
        shown = Words(names, f"IF({EDITED},{quoted(UNKNOWN)},{quoted(names)})")
        return self._write_term(radio, None if names == radio else shown, self._page.total(member, terms))

    def _write_mode(self, mode: Mode, term: Term | None) -> Term | None:
        return self._write_term(mode.radio, None if mode.name == mode.radio else mode.name, term)

    def _write_term(self, radio: str, modes: Words | str | None, term: Term | None) -> Term | None:
        self._page.put_term_names(radio, modes)
        cell = self._page.term(RATIO, term, "term value")
        self._page.next_row()
        return cell

    def _verdict(self, totals: list[Term | None]) -> Words:
        assessment, page = self._assessment, self._page
        combinations = assessment.product.combinations
        unshifted = all(rated.bounds == (1, 1) for rated in self._rated.values())

        def bound(reading: list[Combination], side: int) -> Term | None:
            found = (
                totals if unshifted and reading == combinations.reported else [self._total(c, side) for c in reading]
            )
            if found is not totals:
                found = [*found, *(total for each in reading for total in self._stimulation_totals(each))]
            if self._counts_alone:
                found = [*found, self._highest_alone(side)]
            known = [term for term in found if term]
            return self._working(page.aggregate("MAX", known)) if len(known) == len(found) else None

        upper = bound(combinations.worst, 1)
        lower = upper if unshifted and combinations.mildest == combinations.worst else bound(combinations.mildest, 0)
        if assessment.withholds_pass or not (upper and lower):
            return until_edited(assessment.verdict, EDITED)
        measured_or_calculated = not self._exempting
        all_exempting = all(assessment.ratings.reported[index].method == "exemption" for index in self._rated)
        over = Verdict.FAIL if measured_or_calculated else Verdict.NEEDS_EVALUATION if all_exempting else None
        return live_verdict(assessment.verdict, upper * self._highest, lower, over, self._followed, EDITED)


def _as_a_sum(names: Iterable[str]) -> str:
    listed = list(names)
    return " + ".join(listed) if len(listed) <= _MOST_NAMES else counted(len(listed), "mode")


def _members(root: Node) -> list[Node]:
    """The terms of a sum. Too many to list are one."""
    if isinstance(root, int) or root.at_once < len(root.members):
        return [root]
    members = [inner for member in root.members for inner in _members(member)]
    if len(members) <= _MOST_TERMS_LISTED:
        return members
    rest = tuple(members[_MOST_TERMS_LISTED:])
    return [*members[:_MOST_TERMS_LISTED], Group(rest, len(rest))]
