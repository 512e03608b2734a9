"""One edition of one regulator's rule, and the catalogue of those that a run can use."""

import math
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, PositiveFloat

from mpexl.errors import SettingsError
from mpexl.rules.exclusion import ExclusionPower, ExclusionValue
from mpexl.rules.fields import FIELDS_UP_TO_MHZ, FieldBasis, FieldLimit, FieldName, FieldTable, InquiryMark
from mpexl.rules.tables import Checked, Cited, LimitTable, Strict
from mpexl.rules.thresholds import PowerTable, SarCurve, SarTable
from mpexl.toml_files import Document

FORMAT = 1
_NEVER_INHERITED: tuple[str, ...] = ("id", "aliases", "superseded_by", "still_in_use")
Tier = Literal["general", "occupational"]
Name = Annotated[str, Field(pattern=r"^[a-z][a-z0-9-]*$")]
AnyRoute = Annotated[PowerTable | SarCurve | SarTable | ExclusionValue | ExclusionPower, Field(discriminator="kind")]


class TierSar(NamedTuple):
    """The SAR limits of one tier."""

    body_w_kg: float
    limb_w_kg: float
    up_to_mhz: float
    checked: Checked


class SarLimits(Cited):
    """Peak SAR in W/kg: of head and trunk, then of limbs."""

    up_to_mhz: PositiveFloat
    body_grams: Literal[1, 10] = 10  # the averaging mass for head and trunk; for limbs it is always 10 g
    general: tuple[PositiveFloat, PositiveFloat]
    occupational: tuple[PositiveFloat, PositiveFloat] | None = None
    occupational_up_to_mhz: PositiveFloat | None = None
    occupational_checked: Checked | None = None

    def of(self, tier: Tier) -> TierSar:
        """Give the limits of a tier. Workers get the general figures where they have none of their own."""
        if tier == "general" or not self.occupational:
            return TierSar(*self.general, self.up_to_mhz, self.checked)
        up_to_mhz = self.occupational_up_to_mhz or self.up_to_mhz
        return TierSar(*self.occupational, up_to_mhz, self.occupational_checked or self.checked)


class PulseCap(Cited):
    """The density during a pulse may be at most so many times the limit on the mean."""

    times: PositiveFloat
    above_mhz: PositiveFloat


class Rule(Strict):
    """One edition of a rule, as its TOML file gives it."""

    id: Name
    title: str
    authority: str
    aliases: tuple[Name, ...] = ()
    superseded_by: str | None = None
    still_in_use: bool = False  # although superseded, so that naming it earns no warning
    near_evaluation: str = "a SAR or power-density measurement"
    field_evaluation: str = "a measurement of the electric and magnetic fields"
    shows_fields: bool = False
    # Above this frequency, density also decides closer than 20 cm, beyond a stated far-field distance.
    far_field_counts_above_mhz: PositiveFloat | None = None
    limits: dict[Tier, LimitTable] = Field(min_length=1)
    # The whole-body limits are always the lower, so only the shorter averaging time of these plays a part.
    local_limits: dict[Tier, LimitTable] = Field(default_factory=dict)
    # Below 10 MHz. Beyond the end of `heating`, and without it, the fields in `limits` are those against heating.
    stimulation: dict[Tier, FieldTable] = Field(default_factory=dict)
    heating: dict[Tier, FieldTable] = Field(default_factory=dict)
    inquiry: InquiryMark | None = None
    pulse_cap: PulseCap | None = None
    sar: SarLimits | None = None
    routes: tuple[AnyRoute, ...] = ()

    def table(self, tier: Tier) -> LimitTable:
        if tier not in self.limits:
            raise SettingsError(f"The rule {self.id} has no {tier} limits. Add them, or choose another --exposure.")
        return self.limits[tier]

    def window_s(self, tier: Tier, low_mhz: float, high_mhz: float) -> float:
        """The shortest time over which the rule averages in a range of frequencies."""
        tables = filter(None, (self.table(tier), self.local_limits.get(tier)))
        return 60 * min(table.window_minutes(low_mhz, high_mhz) for table in tables)

    def field_limits(self, tier: Tier, field: FieldName, low_mhz: float, high_mhz: float) -> list[FieldLimit]:
        """Give the lowest limit on a field for each basis, if its range begins below 10 MHz and is covered."""
        if not low_mhz < FIELDS_UP_TO_MHZ:
            return []
        main, heating = self.table(tier), self.heating.get(tier)
        tables: dict[FieldBasis, FieldTable | None] = {"stimulation": self.stimulation.get(tier), "heating": heating}
        limits, starts_mhz = [], [main.rows[0].mhz[0]]
        for basis, table in tables.items():
            if table:
                limit, checked = table.lowest(field, low_mhz, high_mhz)
                limits.append(FieldLimit(basis, limit, table.clause, checked))
                starts_mhz.append(table.mhz[0])
        main_from_mhz = heating.mhz[1] if heating else main.rows[0].mhz[0]
        if high_mhz > main_from_mhz or (high_mhz == main_from_mhz and not heating):
            limit = float(main.field_limit(field, max(low_mhz, main_from_mhz), high_mhz))
            if math.isnan(limit):
                return []
            limits.append(FieldLimit("heating", limit, main.clause, main.checked))
        if low_mhz < min(starts_mhz):
            return []
        falling = sorted((each for each in limits if not math.isnan(each.limit)), key=lambda each: -each.limit)
        lowest = {each.basis: each for each in falling}  # the last of each basis stays
        return [lowest[basis] for basis in tables if basis in lowest]


class Catalogue:
    """The built-in rules, and the user's own."""

    def __init__(self, own: Iterable[Document] = ()) -> None:
        self._contents: dict[str, dict[str, Any]] = {}
        self.rules: dict[str, Rule] = {}
        self._names: dict[str, Rule] = {}
        editions = files("mpexl.rules") / "editions"
        for name in (editions / "order.txt").read_text(encoding="utf-8").split():
            self._add(Document(name=name, text=(editions / name).read_text(encoding="utf-8")))
        self.users_rules = [self._add(document) for document in own]

    def find(self, name: str) -> Rule:
        if rule := self._names.get(name.strip().lower()):
            return rule
        raise SettingsError(f'There is no rule "{name}". Choose from: {", ".join(self.rules)}.')

    def _add(self, document: Document) -> Rule:
        content = document.content(FORMAT)
        if (base := content.pop("based_on", None)) is not None:
            if not isinstance(base, str) or base not in self._contents:
                raise SettingsError(f"{document.name}: based_on must be one of {', '.join(self.rules)}.")
            # A rule with limits of its own must not have them set aside by the other's table for heating.
            not_inherited = _NEVER_INHERITED + (("heating",) if "limits" in content else ())
            inherited = {key: value for key, value in self._contents[base].items() if key not in not_inherited}
            content = inherited | content
        rule = document.validated(Rule, content)
        if rule.superseded_by and rule.superseded_by not in self.rules:
            raise SettingsError(f"{document.name}: superseded_by must be one of {', '.join(self.rules)}.")
        for name in (rule.id, *rule.aliases):
            if name in self._names:
                raise SettingsError(f'{document.name}: the name "{name}" is taken. Give the rule an id of its own.')
            self._names[name] = rule
        self._contents[rule.id], self.rules[rule.id] = content, rule
        return rule


_loaded = cache(Catalogue)


def catalogue(own: tuple[Document, ...] = ()) -> Catalogue:
    """Give the catalogue with a user's rules files. It is the same object for the same files, or for none."""
    return _loaded(own)
