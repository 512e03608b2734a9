"""Evaluating workbooks under all three readings, and the one decision about ambiguity."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from mpexl.evaluation import sums
from mpexl.evaluation.coverage import gaps_in_coverage
from mpexl.evaluation.emissions import ModeInputs, overridden, rows_of, shifted
from mpexl.evaluation.ratings import Rating, rate
from mpexl.evaluation.settings import Settings
from mpexl.evaluation.sums import Ratings, Summed
from mpexl.model.calculation import MOBILE_CM, Calculation, Combination, Doubt, Product, Readings, Shift, Tier
from mpexl.model.findings import Finding, Verdict, gravest
from mpexl.rules import Rule

_MOST_RATINGS_TRIED = 50_000  # doubts times modes, to find out which doubts decide

_Side = Literal["milder", "worse"]  # the two alternatives of a doubt, as its fields are called


def agreed(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict that all readings give. If they differ, the sheet does not settle the matter."""
    distinct = set(verdicts)
    return distinct.pop() if len(distinct) == 1 else Verdict.INCOMPLETE


class Case(NamedTuple):
    """A calculation, and one way to evaluate it."""

    calculation: Calculation
    products: list[Product]
    settings: Settings


@dataclass(slots=True)
class Assessment:
    """One product under one rule and tier."""

    product: Product  # with only the modes and sums that are for this rule and tier
    rule: Rule
    tier: Tier
    ratings: Readings[list[Rating]]  # of every mode in the workbook
    sums: Readings[list[Summed]]
    verdicts: Readings[Verdict]
    whole: Product  # with the modes of every market and tier
    uncovered: list[Finding]  # what of the whole no rule and tier of this run covers

    @property
    def withholds_pass(self) -> bool:
        """Whether something that the sheet asks for was left out, and not by the user's choice."""
        return any(finding.severity == "error" for finding in self.uncovered)

    @property
    def verdict(self) -> Verdict:
        verdict = agreed(self.verdicts)
        return Verdict.INCOMPLETE if verdict is Verdict.PASS and self.withholds_pass else verdict

    @property
    def worst_sum(self) -> Summed:
        return max(self.sums.reported, key=lambda summed: summed.ratio)

    @property
    def passing_cm(self) -> float | None:
        """A distance from which density passes the product under every reading, if there is one."""
        ratings = [reading[index] for reading in self.ratings for index in self.product.modes]
        is_beyond_distance = (
            rating.row.unreadable or rating.row.measured_quantity or rating.row.implant for rating in ratings
        )
        if any(is_beyond_distance) or not all(math.isfinite(rating.min_distance_cm) for rating in ratings):
            return None
        together = map(sums.min_distance_cm, self.product.combinations, self.ratings)
        return max(MOBILE_CM, *together, *(rating.min_distance_cm for rating in ratings))

    def mode_verdict(self, index: int) -> Verdict:
        """Give the verdict on one mode alone, on which the three readings must agree."""
        if self.ratings.reported is self.ratings.mildest is self.ratings.worst:
            return self.ratings.reported[index].verdict
        return agreed(_no_milder(Readings._make(reading[index].verdict for reading in self.ratings)))

    def sum_verdict(self, summed: Summed) -> Verdict:
        """Give the verdict on one sum. It is incomplete if it would rest on an assumption."""
        if summed.verdict is Verdict.PASS:
            if self.verdicts.worst is Verdict.PASS:
                return Verdict.PASS
            at_worst = sums.add_all([summed.combination], self.ratings.worst, self.rule)
            return agreed((summed.verdict, *(each.verdict for each in at_worst if each.basis == summed.basis)))
        unsettled = self.verdicts.mildest.rank > summed.verdict.rank
        return Verdict.INCOMPLETE if unsettled else summed.verdict

    def verdict_with(self, combinations: list[Combination], ratings: Ratings) -> Verdict:
        """Give the verdict that the product would have with these sums and these ratings."""
        return sums.overall(self.product.modes, sums.add_all(combinations, ratings, self.rule), ratings)


@dataclass(slots=True)
class Outcome:
    """One case, evaluated."""

    case: Case
    assessments: list[list[Assessment]]  # by product, then by rule and tier

    @property
    def verdict(self) -> Verdict:
        return gravest(assessment.verdict for product in self.assessments for assessment in product)

    def doubts(self) -> list[tuple[Doubt, bool]]:
        """Each open doubt that is worth telling of, and whether it changes a verdict."""
        settings = self.case.settings
        about_modes = [
            doubt
            for doubt in self.case.calculation.doubts
            if not all(overridden(shift, settings) for shift in (doubt.milder, doubt.worse) if shift)
            and not self._is_about_an_unused_distance(doubt)
        ]
        decisive = {
            id(doubt)
            for product in self.assessments
            for assessment in product
            if len(set(assessment.verdicts)) > 1
            for doubt in _decisive(assessment, about_modes)
        }
        products = (assessment.product for product in self.assessments for assessment in product)
        about_sums = list({id(doubt): doubt for product in products for doubt in product.doubts}.values())
        judged = ((doubt, id(doubt) in decisive) for doubt in about_modes + about_sums)
        return [(doubt, decides) for doubt, decides in judged if decides or not doubt.quiet]

    def _is_about_an_unused_distance(self, doubt: Doubt) -> bool:
        """Whether a doubt is only about the distance of apertures that are judged by their worst region."""
        ratings, shifts = self.assessments[0][0].ratings.reported, filter(None, (doubt.milder, doubt.worse))
        if not (doubt.modes and all(ratings[index].row.by_worst_region for index in doubt.modes)):
            return False
        return all(shift == Shift(distance_cm=shift.distance_cm) for shift in shifts)


def evaluate(cases: list[Case]) -> list[Outcome]:
    """Evaluate the cases, with one pass of pandas for each rule and tier however many workbooks there are."""
    rows = [rows_of(case.calculation, case.settings) for case in cases]
    wanted: dict[tuple[int, Tier], dict[int, ModeInputs]] = defaultdict(dict)
    rules = {}
    for case, readings in zip(cases, rows, strict=True):
        distinct = {id(row): row for mode in readings for row in mode}
        for rule, tier in case.settings.scopes:
            rules[id(rule)] = rule
            wanted[id(rule), tier] |= distinct
    rated = {
        (rule_key, tier): dict(zip(batch, rate(list(batch.values()), rules[rule_key], tier), strict=True))
        for (rule_key, tier), batch in wanted.items()
    }
    outcomes = []
    for case, readings in zip(cases, rows, strict=True):
        scopes = [(rule, tier, _by_reading(readings, rated[id(rule), tier])) for rule, tier in case.settings.scopes]
        assessments = []
        for product in case.products:
            uncovered = gaps_in_coverage(case.calculation, product, case.settings)
            assessments.append([_assess(product, rule, tier, ratings, uncovered) for rule, tier, ratings in scopes])
        outcomes.append(Outcome(case, assessments))
    return outcomes


def _by_reading(rows: list[Readings[ModeInputs]], rated: dict[int, Rating]) -> Readings[list[Rating]]:
    """The ratings of the modes, which are `rated` by the ids of their rows. Readings that agree share one list."""
    reported = [rated[id(mode.reported)] for mode in rows]

    def ratings_of(reading: list[ModeInputs]) -> list[Rating]:
        if all(row is mode.reported for row, mode in zip(reading, rows, strict=True)):
            return reported
        return [rated[id(row)] for row in reading]

    return Readings(reported, ratings_of([mode.mildest for mode in rows]), ratings_of([mode.worst for mode in rows]))


def _assess(
    whole: Product, rule: Rule, tier: Tier, ratings: Readings[list[Rating]], uncovered: list[Finding]
) -> Assessment:
    product = whole.under(rule.authority, tier)
    reported = sums.add_all(product.combinations.reported, ratings.reported, rule)
    added: Readings[list[Summed]] = Readings._make(
        reported
        if rated is ratings.reported and combinations == product.combinations.reported
        else sums.add_all(combinations, rated, rule)
        for combinations, rated in zip(product.combinations, ratings, strict=True)
    )
    verdicts = Readings(*(sums.overall(product.modes, *reading) for reading in zip(added, ratings, strict=True)))
    return Assessment(product, rule, tier, ratings, added, _no_milder(verdicts), whole, uncovered)


def _no_milder(verdicts: Readings[Verdict]) -> Readings[Verdict]:
    """Keep a fail as a fail under the worst reading, although that may be too near the body for a calculation."""
    return verdicts._replace(worst=Verdict.FAIL) if verdicts.reported is Verdict.FAIL else verdicts


def _decisive(assessment: Assessment, about_modes: list[Doubt]) -> list[Doubt]:
    """Give the doubts that change the verdict singly or, if none does, all those that change it together."""
    product, ratings, verdicts = assessment.product, assessment.ratings, assessment.verdicts
    in_product = set(product.modes)
    sides: list[tuple[_Side, Verdict, list[Combination], list[Rating]]] = [
        ("milder", verdicts.mildest, product.combinations.mildest, ratings.mildest),
        ("worse", verdicts.worst, product.combinations.worst, ratings.worst),
    ]
    decisive, contributing = [], []
    for side, verdict, combinations, rated in sides:
        if verdict is verdicts.reported:
            continue
        sum_doubts = [doubt for doubt in product.doubts if getattr(doubt, side)]
        mode_doubts = [
            doubt for doubt in about_modes if getattr(doubt, side) and not in_product.isdisjoint(doubt.modes)
        ]
        contributing += sum_doubts + mode_doubts
        if assessment.verdict_with(combinations, ratings.reported) is not verdicts.reported:
            decisive += sum_doubts
        if len(mode_doubts) * len(ratings.reported) <= _MOST_RATINGS_TRIED:
            decisive += _deciding_singly(assessment, mode_doubts, side)
        else:
            changed = {index for index in in_product if rated[index].verdict is not ratings.reported[index].verdict}
            decisive += [doubt for doubt in mode_doubts if not changed.isdisjoint(doubt.modes)]
    return decisive or contributing


def _deciding_singly(assessment: Assessment, doubts: list[Doubt], side: _Side) -> Iterator[Doubt]:
    """The doubts about modes that change the verdict with no other one. Those about one cell are tried together."""
    reported, worse = assessment.ratings.reported, side == "worse"
    trials: dict[object, dict[int, list[Shift]]] = defaultdict(lambda: defaultdict(list))
    for doubt in doubts:
        for index in doubt.modes:
            trials[doubt.code, doubt.source][index].append(getattr(doubt, side))
    rows = [
        shifted(reported[index].row, shifts, worse=worse)
        for trial in trials.values()
        for index, shifts in trial.items()
    ]
    if not rows:
        return
    rated = iter(rate(rows, assessment.rule, assessment.tier))
    for key, trial in trials.items():
        mixed = list(reported)
        for index in trial:
            mixed[index] = next(rated)
        if assessment.verdict_with(assessment.product.combinations.reported, mixed) is not assessment.verdicts.reported:
            yield from (doubt for doubt in doubts if (doubt.code, doubt.source) == key)
