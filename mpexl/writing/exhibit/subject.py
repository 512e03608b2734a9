"""An evaluation, arranged as the exhibit goes through it: by product, then by rule and tier, then by mode."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.evaluation.ratings import Rating
from mpexl.figures import figure, listed, round_up
from mpexl.model.calculation import MOBILE_CM, Mode
from mpexl.model.groups import is_sum
from mpexl.model.results import ModeResult, ProductResult, Result, Total, WorkbookResult
from mpexl.physics import W_M2_PER_MW_CM2
from mpexl.rules import Check, Route

DETAILS = {
    "product": "Model",
    "description": "Description",
    "applicant": "Applicant",
    "fcc_id": "FCC ID",
    "ic_id": "IC certification number",
    "laboratory": "Laboratory",
    "report_number": "Report number",
    "report": "Test reports",
}
TIERS = {"general": "general population", "occupational": "occupational"}
GROUNDS = {"density": "power density", "exemption": "exemption", "measured": "measurement"}


class Line(NamedTuple):
    """One mode under one rule and tier."""

    number: int  # in the exhibit's tables, since names need not differ
    mode: Mode
    record: ModeResult
    rating: Rating
    result: Result
    product: str  # its name, if the exhibit has several

    @property
    def name(self) -> str:
        """With whatever else tells it from the mode's other rows."""
        labels = (self.mode.labels.get(kind, "") for kind in ("antenna", "condition"))
        return ", ".join([self.mode.name, *(label for label in labels if label not in self.mode.name)])

    @property
    def reference(self) -> str:
        return f"{self.name} (no.\u00a0{self.number})"


@dataclass(frozen=True)
class Scope:
    """One product under one rule and tier."""

    assessment: Assessment
    total: Total
    lines: dict[int, Line]  # by the mode's index in the workbook
    claims_exemption: bool

    @property
    def title(self) -> str:
        return f"{self.assessment.rule.title}, {TIERS[self.assessment.tier]}"

    @property
    def unit(self) -> tuple[str, float]:
        """The rule's own unit of power density, and how many of it make 1 mW/cm²."""
        in_watts = self.assessment.rule.table(self.assessment.tier).unit == "W/m2"
        return ("W/m²", W_M2_PER_MW_CM2) if in_watts else ("mW/cm²", 1.0)

    @property
    def has_sums(self) -> bool:
        return any(is_sum(each.root) for each in self.assessment.product.combinations.reported)

    @property
    def grounds(self) -> list[str]:
        return [words for method, words in GROUNDS.items() if self.decided_by(method)]

    @property
    def exemptions(self) -> list[tuple[Line, Route, Check]]:
        """Those that a mode meets, or else those that it misses. Beside a density, only if the workbook claims one."""
        found: list[tuple[Line, Route, Check]] = []
        for line in self.decided_by("exemption", "none", *["density"] * self.claims_exemption):
            routes = zip(self.assessment.rule.routes, line.rating.checks, strict=True)
            tried = [(line, route, check) for route, check in routes if check.applies]
            found += [(line, route, check) for _, route, check in tried if check.value <= check.threshold] or tried
        return found

    @property
    def measurements(self) -> list[Line]:
        return [
            line for line in self.lines.values() if line.mode.measured and not math.isnan(line.rating.measured_limit)
        ]

    def decided_by(self, *methods: str) -> list[Line]:
        return [line for line in self.lines.values() if line.result.method in methods]


@dataclass(frozen=True)
class Subject:
    """One product."""

    result: ProductResult
    scopes: list[Scope]
    name: str  # as a sentence begins with it
    distance_given: bool  # by an option, for every mode

    @property
    def lines(self) -> list[Line]:
        """For what is the same under every rule."""
        return list(self.scopes[0].lines.values())

    def is_for_limbs(self, line: Line) -> bool:
        """Whether under some rule the mode was held only to the limit for limbs."""
        parts = {each.taken_on for each in line.mode.measurements}
        rules = (scope.assessment.rule for scope in self.scopes)
        as_limb = {"limb", "10 g"} if any(rule.sar and rule.sar.body_grams == 1 for rule in rules) else {"limb"}
        return line.mode.limb or (bool(parts) and parts <= as_limb)

    def distance_cm(self, line: Line) -> float | None:
        """A measurement holds at the distance at which it was made, which no default can stand in for."""
        unknown = line.mode.measured and not (line.mode.distance_stated or self.distance_given)
        return None if unknown else line.record.distance_cm

    @property
    def distances_cm(self) -> list[float]:
        return sorted({cm for cm in map(self.distance_cm, self.lines) if cm is not None})

    @property
    def separation(self) -> str:
        """The distances really evaluated."""
        found = [length(cm) for cm in self.distances_cm]
        return f"{found[0]} to {found[-1]}" if len(found) > 3 else listed(found)

    @property
    def device_class(self) -> str:
        """Empty if no distance shows it."""
        near = [cm < MOBILE_CM for cm in self.distances_cm]
        near += [True for line in self.lines for each in line.mode.measurements if each.quantity == "sar"]
        if not near:
            return ""
        return "Portable" if any(near) else "Mobile or fixed"


def length(cm: float) -> str:
    """Never less than it is. Short distances are in millimetres, as the rules for portable devices have them."""
    if cm < MOBILE_CM:
        return f"{figure(round_up(cm * 10), 12)}\u00a0mm"
    return f"{figure(round_up(cm), 12)}\u00a0cm"


def subjects_of(outcome: Outcome, result: WorkbookResult) -> list[Subject]:
    calculation, subjects = outcome.case.calculation, []
    for assessments, product in zip(outcome.assessments, result.products, strict=True):
        scopes, owner = [], product.name if len(result.products) > 1 else ""
        for place, (assessment, total) in enumerate(zip(assessments, product.totals, strict=True)):
            modes = enumerate(zip(assessment.product.modes, product.modes, strict=True), 1)
            lines = {
                i: Line(
                    number, calculation.modes[i], record, assessment.ratings.reported[i], record.results[place], owner
                )
                for number, (i, record) in modes
            }
            scopes.append(Scope(assessment, total, lines, calculation.stated.claims_exemption))
        # A product without a model is called after its file, which is no name for a report.
        named = product.name != calculation.name or "product" in calculation.details
        name = product.name if named else "The equipment"
        subjects.append(Subject(product, scopes, name, bool(outcome.case.settings.distance_cm)))
    return subjects


def scopes_of(subjects: Iterable[Subject]) -> list[Scope]:
    return [scope for subject in subjects for scope in subject.scopes]
