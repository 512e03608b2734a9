"""Which rules and conditions a workbook is evaluated under, and who said so."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from mpexl.model.calculation import MOBILE_CM, Calculation, Product, Tier
from mpexl.model.findings import Finding, Severity
from mpexl.model.groups import modes_of, worst
from mpexl.model.options import Exposure, Options
from mpexl.rules import Rule, catalogue

T = TypeVar("T")

DEFAULT_RULES = ("fcc", "ised")
DEFAULT_EXPOSURE: Exposure = "general"


@dataclass(slots=True)
class Settings:
    """The rules, tiers and conditions of one evaluation."""

    rules: list[Rule]
    tiers: list[Tier]
    distance_cm: float | None = None
    default_distance_cm: float | None = None  # the profile's, for modes whose sheet gives none
    reflection: float | None = None
    reserve: float = 0.0
    sums_by_option: bool = False
    aperture: bool = False
    gain_table: bool = False
    has_own_rules: bool = False  # the user gave a rules file
    origins: dict[str, str] = field(default_factory=dict)  # by setting: option, sheet, profile or default

    @property
    def scopes(self) -> list[tuple[Rule, Tier]]:
        return [(rule, tier) for rule in self.rules for tier in self.tiers]

    def same_as(self, other: "Settings") -> bool:
        """Whether both would rate every mode alike."""
        mine, theirs = ([(rule.id, tier) for rule, tier in settings.scopes] for settings in (self, other))
        conditions = {(each.distance_cm, each.reflection, each.aperture) for each in (self, other)}
        return mine == theirs and len(conditions) == 1


def resolve(options: Options, calculation: Calculation, profile: Options) -> Settings:
    """Settle the settings. An option beats the sheet, the sheet the profile, and the profile our defaults."""
    stated, known = calculation.stated, catalogue(options.rule_files)
    rules_from, names = _first_given(options.rules, stated.rules, profile.rules, DEFAULT_RULES)
    rules = [known.find(name) for name in names] + ([] if options.rules else known.users_rules)
    exposure_from, exposure = _first_given(options.exposure, stated.exposure, profile.exposure, DEFAULT_EXPOSURE)
    settings = Settings(
        rules=list({rule.id: rule for rule in rules}.values()),
        tiers=["general", "occupational"] if exposure == "both" else [exposure],
        distance_cm=options.distance_cm,
        default_distance_cm=profile.distance_cm,
        reflection=options.reflection,
        reserve=options.reserve,
        sums_by_option=bool(options.simultaneous),
        aperture=options.aperture,
        gain_table=options.gain_table or stated.asks_for_gains,
        has_own_rules=bool(known.users_rules),
        origins={"rules": rules_from, "exposure": exposure_from},
    )
    for rule, tier in settings.scopes:
        rule.table(tier)  # refuses a tier that a user's rule does not have
    return settings


def _first_given(option: T | None, sheet: T | None, profile: T | None, default: T) -> tuple[str, T]:
    """Give the origin of a setting, and its value."""
    for origin, value in (("option", option), ("sheet", sheet), ("profile", profile)):
        if value:
            return origin, value
    return "default", default


def options_left_by_sheet(options: Options, calculation: Calculation) -> Options:
    """The options that are left when the sheet has its way wherever it speaks."""
    stated, modes = calculation.stated, calculation.modes
    return options.model_copy(
        update={
            "rules": None if stated.rules else options.rules,
            "exposure": None if stated.exposure else options.exposure,
            "distance_cm": None if any(mode.distance_stated for mode in modes) else options.distance_cm,
            "reflection": None,
        }
    )


def relaxations(settings: Settings, calculation: Calculation, options: Options) -> Iterator[Finding]:
    """Give a finding for each option that asks less of the product than the sheet does."""
    known = catalogue(options.rule_files)
    near = any(mode.distance_cm and mode.distance_cm.value < MOBILE_CM for mode in calculation.modes)
    named = map(known.find, calculation.stated.rules)
    if dropped := [each.id for each in named if not any(_stands_for(rule, each, near) for rule in settings.rules)]:
        # Whoever compares two editions of one rule means to leave the others out.
        severity: Severity = "info" if options.baseline else "warning"
        yield _relaxed(f"--rules leaves out {', '.join(dropped)}, which the sheet names", severity)
    if options.exposure == "occupational" and calculation.stated.exposure not in ("occupational", "both"):
        yield _relaxed("--exposure applies the occupational limits, which the sheet does not claim")
    if options.exposure == "occupational" and calculation.stated.exposure == "both":
        yield _relaxed("--exposure leaves out the general population, which the sheet evaluates")
    stated = [mode.distance_cm.value for mode in calculation.modes if mode.distance_cm and mode.distance_stated]
    if settings.distance_cm and stated and settings.distance_cm > min(stated):
        yield _relaxed(
            f"--distance puts people at {settings.distance_cm:g} cm, where the sheet says {min(stated):g} cm"
        )
    if settings.reflection and any(mode.reflection > settings.reflection for mode in calculation.modes):
        yield _relaxed("--reflection is lower than the sheet's reflection factor")


def _relaxed(text: str, severity: Severity = "warning") -> Finding:
    return Finding(code="relaxed", severity=severity, cell=None, message=f"{text}.")


def _stands_for(rule: Rule, named: Rule, near: bool) -> bool:
    """Whether a rule will do for the one that the sheet names.

    Another edition does if the named one is out of date, or if the figures that decide are the same. The exemptions are
    among those only for a product that is `near` the body.
    """
    if rule is named:
        return True
    if rule.authority != named.authority:
        return False
    same_limits = all(
        tier in named.limits and table.rows == named.limits[tier].rows for tier, table in rule.limits.items()
    )
    return (same_limits and (not near or rule.routes == named.routes)) or named.superseded_by is not None


def dropped_sums(declared: list[Product], chosen: list[Product]) -> list[Finding]:
    """Give a finding if --simultaneous leaves out a sum that the sheet declares."""
    roots = [combination.root for product in chosen for combination in product.combinations.reported]
    everything = {index for root in roots for index in modes_of(root)}
    for combination in (combination for product in declared for combination in product.combinations.reported):
        weights = dict.fromkeys(everything, 0.0) | dict.fromkeys(modes_of(combination.root), 1.0)
        # With these weights, a sum is the number of this combination's modes that are on at once.
        declared_at_once, _ = worst(combination.root, weights)
        chosen_at_once, _ = max(worst(root, weights) for root in roots)
        if chosen_at_once < declared_at_once:
            return [_relaxed(f"--simultaneous leaves out a sum that the sheet declares ({combination.label})")]
    return []


def successors(settings: Settings) -> tuple[str, ...]:
    """The current editions of those that the sheet names and that are superseded."""
    named = settings.rules if settings.origins["rules"] == "sheet" else []
    return tuple(dict.fromkeys(rule.superseded_by for rule in named if rule.superseded_by and not rule.still_in_use))
