"""Simultaneous sums, term by term, and the verdict of a product under one rule."""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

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
from mpexl.writing.results.ratings import ONE_READING, RatingCells, as_read, ratio_decimals, rounded_up
from mpexl.writing.results.routes import largest_known
from mpexl.writing.results.verdicts import live_verdict, until_edited

_MOST_TERMS_LISTED = 100
_MOST_NAMES = 4  # in one term
_FIELDS = {"electric": "E", "magnetic": "H"}
_LONGEST_REPEATED = 11  # characters of a formula that is repeated, and not given a hidden cell

_Figure = Literal["ratio", "share", "min_distance_squared"]  # a field of `RatingCells`
_Bound = Literal["mildest", "worst"]  # a field of `Bounds`


class Totalled(NamedTuple):
    """The results of a product under one rule and tier. None is a figure that no formula gives."""

    ratio: Term | None
    min_distance_cm: Term | None
    verdict: Words


class Sums:
    """The sums of one product under one rule and tier."""

    def __init__(
        self, page: Page, assessment: Assessment, modes: list[Mode], rated: dict[int, RatingCells], highest: Term
    ) -> None:
        """Take the modes' cells. `highest` is how far any unused figure for a power or a gain exceeds the one used."""
        self._page, self._assessment, self._modes, self._highest = page, assessment, modes, highest
        self._rated, self._decimals = rated, ratio_decimals(assessment)
        ratings = assessment.ratings.reported
        self._exempting = any(ratings[index].method == "exemption" for index in rated)
        # The term in a sum of such a mode may be less than its own ratio.
        self._counts_alone = self._exempting or any(ratings[index].field_ratios for index in rated)

    def write(self) -> Totalled:
        """Write each sum, and give the product's highest ratio, its minimum distance and its verdict."""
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

    def _cells_of(self, index: int) -> RatingCells | None:
        """Give the cells of a mode. A row that repeats another has that one's."""
        repeated = self._modes[index].repeats
        return self._rated.get(index if repeated is None else repeated)

    def _terms(
        self, combinations: list[Combination], field: _Figure, bound: _Bound | None = None
    ) -> dict[int, Term] | None:
        """Give one figure of each mode in some combinations, as reported or at a bound. Give None if any is unknown."""
        terms = {}
        for index in {index for combination in combinations for index in modes_of(combination.root)}:
            rated = self._cells_of(index)
            if not (rated and (term := getattr(rated, field))):
                return None
            if bound:
                if not rated.bounds:
                    return None
                term = term * getattr(rated.bounds, bound)
            terms[index] = term
        return terms

    def _total(self, combination: Combination, bound: _Bound | None = None) -> Term | None:
        terms = self._terms([combination], "share" if is_sum(combination.root) else "ratio", bound)
        return self._page.total(combination.root, terms) if terms else None

    def _highest_alone(self, bound: _Bound | None = None) -> Term | None:
        """Give the highest ratio of any one mode."""
        return self._total(Combination("", Group(tuple(self._rated), at_once=1)), bound)

    def _write_sum(self, summed: Summed) -> Term | None:
        """Write a sum term by term, and give the cell of its total if that is a formula."""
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
        indices, by_field = list(modes_of(combination.root)), {}
        rated = {index: cells for index in indices if (cells := self._cells_of(index))}
        for field in _FIELDS:
            terms = {
                index: largest_known(term for name, term in cells.stimulation if name == field)
                for index, cells in rated.items()
            }
            if any(terms.values()):
                by_field[field] = {index: terms.get(index) or Term(0.0) for index in indices}
        return by_field

    def _stimulation_totals(self, combination: Combination) -> list[Term]:
        return [self._page.total(combination.root, terms) for terms in self._stimulation_terms(combination).values()]

    def _write_stimulation(self, summed: Summed) -> Term:
        page, totals = self._page, []
        page.section()
        page.set_decimals({RATIO: self._decimals})
        page.band(f"Together, against nerve stimulation: {summed.combination.label}")
        for field, terms in self._stimulation_terms(summed.combination).items():
            members = [part for part in _members(summed.combination.root) if any(terms[i].live for i in modes_of(part))]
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
        if cell and (upper := self._total(summed.combination, "worst")):
            return live_verdict(verdict, self._working(upper) * self._highest, cell, None, self._followed, EDITED)
        return until_edited(verdict, EDITED)

    def _is_plain(self) -> bool:
        """Tell whether no mode has a second reading, and no sum a milder one."""
        combinations = self._assessment.product.combinations
        return self._has_one_reading() and combinations.mildest == combinations.reported

    def _has_one_reading(self) -> bool:
        return all(rated.bounds == ONE_READING for rated in self._rated.values())

    @property
    def _followed(self) -> str:
        """Give the condition under which the formulas follow the edits. An exemption may round, so it has no leeway."""
        return f"AND({FOLLOWED},{self._highest.formula}<=1)" if self._exempting and self._highest.live else FOLLOWED

    def _working(self, term: Term) -> Term:
        return term if len(term.formula) <= _LONGEST_REPEATED else Term(term.value, self._page.working(term))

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
        """Give the product's verdict as a formula. `totals` are the sums as reported."""
        assessment, combinations = self._assessment, self._assessment.product.combinations
        upper = self._highest_at("worst", combinations.worst, totals)
        if self._has_one_reading() and combinations.mildest == combinations.worst:
            lower = upper
        else:
            lower = self._highest_at("mildest", combinations.mildest, totals)
        if assessment.withholds_pass or not (upper and lower):
            return until_edited(assessment.verdict, EDITED)
        over = self._verdict_if_over()
        return live_verdict(assessment.verdict, upper * self._highest, lower, over, self._followed, EDITED)

    def _highest_at(self, bound: _Bound, combinations: list[Combination], reported: list[Term | None]) -> Term | None:
        """Give the highest sum or ratio under one reading, or None if any of them has no formula."""
        if self._has_one_reading() and combinations == self._assessment.product.combinations.reported:
            totals = list(reported)
        else:
            totals = [self._total(each, bound) for each in combinations]
            totals += [total for each in combinations for total in self._stimulation_totals(each)]
        if self._counts_alone:
            totals.append(self._highest_alone(bound))
        known = [total for total in totals if total]
        return self._working(self._page.aggregate("MAX", known)) if len(known) == len(totals) else None

    def _verdict_if_over(self) -> Verdict | None:
        """Give what a ratio over 1 means. Where only some modes are exempted, it takes a new run to tell."""
        if not self._exempting:
            return Verdict.FAIL
        ratings = self._assessment.ratings.reported
        return Verdict.NEEDS_EVALUATION if all(ratings[index].method == "exemption" for index in self._rated) else None


def _as_a_sum(names: Iterable[str]) -> str:
    listed = list(names)
    return " + ".join(listed) if len(listed) <= _MOST_NAMES else counted(len(listed), "mode")


def _members(root: Node) -> list[Node]:
    """Give the terms of a sum. Those that are too many to list become one term."""
    if isinstance(root, int) or root.at_once < len(root.members):
        return [root]
    members = [inner for member in root.members for inner in _members(member)]
    if len(members) <= _MOST_TERMS_LISTED:
        return members
    rest = tuple(members[_MOST_TERMS_LISTED:])
    return [*members[:_MOST_TERMS_LISTED], Group(rest, len(rest))]
