"""An evaluation, arranged as the exhibit goes through it: by product and market, by rule and tier, and by mode."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.evaluation.ratings import Rating
from mpexl.figures import figure, listed, round_up
from mpexl.model.calculation import CONTACT_CM, MOBILE_CM, Mode
from mpexl.model.findings import Verdict, gravest
from mpexl.model.groups import is_sum
from mpexl.model.results import ModeResult, PermittedGain, ProductResult, Result, Total, WorkbookResult
from mpexl.physics import W_M2_PER_MW_CM2
from mpexl.rules import Check, Route

DETAILS = {
    "product": "Model",
    "description": "Description",
    "applicant": "Applicant",
    "fcc_id": "FCC ID",
    "ic_id": "IC certification number",
    "pmn": "PMN",
    "hvin": "HVIN",
    "fvin": "FVIN",
    "laboratory": "Laboratory",
    "report_number": "Report number",
    "revision": "Revision",
    "date": "Date of issue",
    "report": "Test reports",
}
SIGNERS = {
    "prepared_by": "Prepared by",
    "tested_by": "Tested by",
    "reviewed_by": "Reviewed by",
    "approved_by": "Approved by",
}
TIERS = {"general": "general population", "occupational": "occupational"}
COIL = "Source below 10 MHz"  # a device class, beside portable and mobile
_MOST_DISTANCES_LISTED = 3  # more are given as a range
_ALL_DIGITS = 12
GROUNDS = {
    "density": "power density",
    "aperture": "the aperture method",
    "exemption": "exemption",
    "measured": "measurement",
}


class DensityUnit(NamedTuple):
    symbol: str
    per_mw_cm2: float  # how many of it make 1 mW/cm²


class ModeLine(NamedTuple):
    """One mode under one rule and tier."""

    number: int  # in the exhibit's tables, since names need not differ
    mode: Mode
    record: ModeResult
    rating: Rating
    result: Result
    product: str  # its name, if the exhibit has several

    @property
    def name(self) -> str:
        """Give the mode's name, with whatever else tells it from the mode's other rows."""
        kinds = ("antenna",) if self.mode.scope.tier else ("antenna", "condition")  # a tier has its own chapter
        labels = (self.mode.labels.get(kind, "") for kind in kinds)
        return ", ".join([self.mode.name, *(label for label in labels if label not in self.mode.name)])

    @property
    def radio(self) -> str:
        """Give the radio that the workbook names, or else the mode itself."""
        is_named = "radio" in self.mode.labels or self.mode.radio != self.mode.name
        return self.mode.radio if is_named else self.name

    @property
    def reference(self) -> str:
        """Give the mode's name and number, as a sentence refers to it."""
        return f"{self.name} (no.\u00a0{self.number})"


@dataclass(frozen=True)
class ScopeResults:
    """One product under one rule and tier."""

    assessment: Assessment
    total: Total
    lines: dict[int, ModeLine]  # by the mode's index in the workbook
    claims_exemption: bool

    @property
    def title(self) -> str:
        return f"{self.assessment.rule.title}, {TIERS[self.assessment.tier]}"

    @property
    def whose(self) -> str:
        """Give whose limit a column holds, so that a table says it even on a page without its heading."""
        authority = self.assessment.rule.authority
        return f"{authority} occupational" if self.assessment.tier == "occupational" else authority

    @property
    def unit(self) -> DensityUnit:
        """Give the rule's own unit of power density."""
        in_watts = self.assessment.rule.table(self.assessment.tier).unit == "W/m2"
        return DensityUnit("W/m²", W_M2_PER_MW_CM2) if in_watts else DensityUnit("mW/cm²", 1.0)

    @property
    def has_sums(self) -> bool:
        return any(is_sum(each.root) for each in self.assessment.product.combinations.reported)

    @property
    def grounds(self) -> list[str]:
        """Give the methods that decided, in words."""
        return [words for method, words in GROUNDS.items() if self.decided_by(method)]

    @property
    def exemptions(self) -> list[tuple[ModeLine, Route, Check]]:
        """Give the exemptions that each mode meets, or else those that it misses.

        A mode that its density decides has them only if the workbook claims one.
        """
        shown: list[tuple[ModeLine, Route, Check]] = []
        methods = ("exemption", "none", "density") if self.claims_exemption else ("exemption", "none")
        for line in self.decided_by(*methods):
            if not line.mode.gain and line.result.method == "none" and line.rating.row.distance_cm >= MOBILE_CM:
                continue  # it lacks a gain for its density, and not an exemption
            routes = zip(self.assessment.rule.routes, line.rating.checks, strict=True)
            tried = [(line, route, check) for route, check in routes if check.applies]
            shown += [(line, route, check) for _, route, check in tried if check.value <= check.threshold] or tried
        return shown

    @property
    def measurements(self) -> list[ModeLine]:
        """Give the modes with a measurement that has one limit. Fields below 10 MHz have one for each effect."""
        measured = (line for line in self.lines.values() if line.mode.measured and not line.result.field_ratios)
        return [line for line in measured if not math.isnan(line.rating.measured_limit)]

    def decided_by(self, *methods: str) -> list[ModeLine]:
        return [line for line in self.lines.values() if line.result.method in methods]


@dataclass(frozen=True)
class Subject:
    """One product, or as much of it as is for some markets or for one tier. All its scopes have the same modes."""

    result: ProductResult
    scopes: list[ScopeResults]
    name: str  # as a sentence begins with it
    distance_given: bool  # by an option, for every mode
    audience: str = ""  # the markets or the tier that it is for, if the product has other modes for others

    @property
    def title(self) -> str:
        """Give the title of its chapter, in an exhibit that has several subjects."""
        title = ": ".join(filter(None, (self.lines[0].product, self.audience)))
        return title if self.lines[0].product else title[:1].upper() + title[1:]

    @property
    def for_audience(self) -> str:
        """Give words such as " for FCC" to end a phrase with, or none if the subject is the whole product."""
        return f" for {self.audience}" if self.audience else ""

    @property
    def verdict(self) -> Verdict:
        return gravest(scope.total.verdict for scope in self.scopes)

    @property
    def has_one_of_two_tiers(self) -> bool:
        """Tell whether the product's other tier has modes of its own, as bystanders have beside an operator."""
        return len({scope.total.exposure for scope in self.scopes}) < len({t.exposure for t in self.result.totals})

    @property
    def markets(self) -> list[str]:
        """Give its authorities if the product has other modes for other rules, and otherwise none."""
        rules = {scope.total.rule: scope.assessment.rule.authority for scope in self.scopes}
        has_others = any(total.rule not in rules for total in self.result.totals)
        return list(dict.fromkeys(rules.values())) if has_others else []

    @property
    def lines(self) -> list[ModeLine]:
        """Give the lines of its first scope, for what is the same under every rule."""
        return list(self.scopes[0].lines.values())

    def is_for_limbs(self, line: ModeLine) -> bool:
        """Tell whether under some rule the mode was held only to the limit for limbs."""
        parts = {each.taken_on for each in line.mode.measurements}
        rules = (scope.assessment.rule for scope in self.scopes)
        as_limb = {"limb", "10 g"} if any(rule.sar and rule.sar.body_grams == 1 for rule in rules) else {"limb"}
        return line.mode.limb or (bool(parts) and parts <= as_limb)

    def distance_cm(self, line: ModeLine) -> float | None:
        """Give a mode's distance, or None if it is not known.

        No default stands in for the distance of a measurement, and a dish without one is judged at them all.
        """
        takes_no_default = line.mode.measured or line.result.method == "aperture"
        unknown = takes_no_default and not (line.mode.distance_stated or self.distance_given)
        return None if unknown else line.record.distance_cm

    @property
    def distances_cm(self) -> list[float]:
        return sorted({cm for cm in map(self.distance_cm, self.lines) if cm is not None})

    @property
    def gain_table(self) -> list[PermittedGain]:
        rules = {scope.total.rule for scope in self.scopes}
        return [each for each in self.result.gain_table if not rules.isdisjoint(each.by_exposure_dbi)]

    @property
    def seeks_gains(self) -> bool:
        """Tell whether it is a module that lacks only its antennas, whose result is a gain table and no pass."""
        unsettled = [line for scope in self.scopes for line in scope.lines.values() if line.result.verdict != "pass"]
        is_blank = (set(line.mode.gaps) == {"gain"} and not line.mode.unreadable for line in unsettled)
        has_gains = bool(self.gain_table) and all(each.gain_dbi is not None for each in self.gain_table)
        return self.verdict is Verdict.INCOMPLETE and has_gains and bool(unsettled) and all(is_blank)

    @property
    def is_coil(self) -> bool:
        """Tell whether it has only sources below 10 MHz, as a wireless charger has, and so no real antenna."""
        return all(line.result.field_ratios for line in self.lines)

    @property
    def is_worn(self) -> bool:
        """Tell whether it is implanted, or is used only against a limb, as a wristband is."""
        touches = bool(self.distances_cm) and self.distances_cm[-1] <= CONTACT_CM
        return all(line.mode.implant or (touches and line.mode.limb) for line in self.lines)

    @property
    def separation(self) -> str:
        """Give the distances really evaluated."""
        lengths = [length(cm) for cm in self.distances_cm]
        return f"{lengths[0]} to {lengths[-1]}" if len(lengths) > _MOST_DISTANCES_LISTED else listed(lengths)

    @property
    def device_class(self) -> str:
        """Give the class of the device, such as "Portable". It is empty if no distance shows it."""
        if self.is_coil:
            return COIL
        has_sar = any(each.quantity == "sar" for line in self.lines for each in line.mode.measurements)
        if has_sar or any(cm < MOBILE_CM for cm in self.distances_cm):
            return "Portable"
        has_aperture = any(line.result.method == "aperture" for line in self.lines)
        return "Mobile or fixed" if self.distances_cm or has_aperture else ""


def length(cm: float) -> str:
    """Give a distance as text, rounded up. Short ones are in mm, as the rules for portable devices have them."""
    if cm < MOBILE_CM:
        return f"{figure(round_up(cm * 10), _ALL_DIGITS)}\u00a0mm"
    return f"{figure(round_up(cm), _ALL_DIGITS)}\u00a0cm"


def subjects_of(outcome: Outcome, result: WorkbookResult) -> list[Subject]:
    """Give a subject for each product, or several if its markets or tiers have different modes."""
    calculation, subjects = outcome.case.calculation, []
    for whole, assessments, product in zip(outcome.case.products, outcome.assessments, result.products, strict=True):
        records = dict(zip(whole.modes, product.modes, strict=True))
        evaluated = {index for assessment in assessments for index in assessment.product.modes}
        numbers = {index: number for number, index in enumerate(filter(evaluated.__contains__, whole.modes), 1)}
        owner = product.name if len(result.products) > 1 else ""
        by_modes: dict[tuple[int, ...], list[ScopeResults]] = defaultdict(list)
        for assessment, total in zip(assessments, product.totals, strict=True):
            lines = {}
            for index in assessment.product.modes:
                record, rating = records[index], assessment.ratings.reported[index]
                if under_rule := record.result_under(total):
                    lines[index] = ModeLine(numbers[index], calculation.modes[index], record, rating, under_rule, owner)
            by_modes[tuple(lines)].append(ScopeResults(assessment, total, lines, calculation.stated.claims_exemption))
        # A product without a model is called after its file, which is no name for a report.
        named = product.name != calculation.name or "product" in calculation.details
        name = product.name if named else "The equipment"
        for scopes in by_modes.values():
            audience = _audience(scopes, assessments) if len(by_modes) > 1 else ""
            subjects.append(Subject(product, scopes, name, bool(outcome.case.settings.distance_cm), audience))
    return subjects


def _audience(scopes: list[ScopeResults], everything: list[Assessment]) -> str:
    """Give what tells some scopes from the product's others: their authorities, their tier, or both."""
    authorities = list(dict.fromkeys(scope.assessment.rule.authority for scope in scopes))
    tiers = list(dict.fromkeys(scope.assessment.tier for scope in scopes))
    words = []
    if len(authorities) < len({assessment.rule.authority for assessment in everything}):
        words.append(listed(authorities, len(authorities)))
    if len(tiers) < len({assessment.tier for assessment in everything}):
        words.append(f"{TIERS[tiers[0]]} exposure")
    return ", ".join(words) or listed([scope.title for scope in scopes], len(scopes))


def by_product(subjects: Iterable[Subject]) -> list[list[Subject]]:
    """Give the subjects of each product."""
    products: dict[int, list[Subject]] = defaultdict(list)
    for subject in subjects:
        products[id(subject.result)].append(subject)
    return list(products.values())


def scopes_of(subjects: Iterable[Subject]) -> list[ScopeResults]:
    return [scope for subject in subjects for scope in subject.scopes]
