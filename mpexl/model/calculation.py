"""A lab's calculation as it was read: modes with their cells, what was unclear, and what the lab printed."""

import math
from dataclasses import dataclass, field
from typing import Generic, Literal, NamedTuple, TypeVar

from mpexl import physics
from mpexl.model.findings import Finding, Severity
from mpexl.model.groups import Node
from mpexl.model.ledger import Ledger
from mpexl.model.scope import Scope
from mpexl.model.scope import Tier as Tier
from mpexl.model.source import Source as Source
from mpexl.term import Term

Basis = Literal["option", "list", "note", "radios", "assumed"]
Layout = Literal["table", "transposed table", "form"]

MOBILE_CM = 20.0  # from here on the power density decides: 47 CFR 2.1091(b)
CONTACT_CM = 0.5  # the distance that stands for use on the body
BY_WORDS = "its label", "a caption", "the profile"  # what decides the meaning of a column without its figures

T = TypeVar("T")


class Readings(NamedTuple, Generic[T]):
    """One thing under the three readings of an ambiguous sheet."""

    reported: T
    mildest: T
    worst: T


class Band(NamedTuple):
    """A range of frequencies. Both ends are equal for a single one."""

    low_mhz: float
    high_mhz: float

    def __str__(self) -> str:
        return f"{self.low_mhz:g}" if self.low_mhz == self.high_mhz else f"{self.low_mhz:g}–{self.high_mhz:g}"

    def overlaps(self, other: "Band", slack: float = 0.0) -> bool:
        """Whether two bands have a frequency in common, once each reaches higher by the share `slack`."""
        return self.low_mhz <= other.high_mhz * (1 + slack) and other.low_mhz <= self.high_mhz * (1 + slack)


class Unit(NamedTuple):
    """A unit, and how it relates to the one internal unit of its dimension."""

    symbol: str
    dimension: str
    factor: float = 1.0  # internal units in one of these; for a logarithmic unit, in its reference level
    decibels: int = 0  # 10 for a level of power, 20 for a level of field, 0 for a linear unit


class Printed(NamedTuple):
    """A figure that the lab printed, to be audited."""

    kind: str
    shown: float  # in `unit`, which has no dimension if the sheet does not give it
    unit: Unit
    digit: float  # one unit in the last digit shown
    source: Source
    authority: str | None = None  # whose limit it refers to, if its label says
    tier: Tier | None = None
    at_cm: float | None = None
    tuned_up: bool = False  # its label says that the tolerance is in it


class PrintedArray(NamedTuple):
    """A directional gain that the lab printed, and the gains of the antennas that it is for."""

    printed: Printed
    antennas: tuple[Printed, ...]


class Restated(NamedTuple):
    """An input that the lab gave twice, such as a power in dBm and in mW."""

    printed: Printed
    expected: float  # in internal units, from the other figure
    other: Source
    agrees: bool


class Measured(NamedTuple):
    """A measurement that stands in for a calculation."""

    quantity: Literal["sar", "density", "electric", "magnetic"]
    value: Term  # W/kg, mW/cm², V/m or A/m
    limit: float | None
    report: str
    # What a SAR's own label says. 10 g means a limb only under a rule that averages the body over 1 g.
    taken_on: Literal["", "limb", "10 g"] = ""


class Timing(NamedTuple):
    """When a mode transmits, from an on-time and a period or from a pulse's width and rate."""

    on_s: Term
    period_s: Term


class Aperture(NamedTuple):
    """A dish or a panel that is judged by OET Bulletin 65's method for aperture antennas."""

    diameter_cm: Term  # of a rectangle, the diagonal
    area_cm2: Term | None = None  # of a rectangle; a dish's follows from its diameter
    efficiency: Term | None = None  # as the sheet states it
    # The lab's figures for the regions. The kinds are near_field_end and far_field_start, which are lengths, and
    # surface_, near_field_, transition_, far_field_, off_axis_, ground_ and feed_density.
    printed: tuple[Printed, ...] = ()
    vouched: bool = False  # an answer confirms the stated efficiency, so no higher one is tried


@dataclass(slots=True)
class Mode:
    """One row, column or form: a transmitter in one way of operating. None is an input that is not known."""

    name: str
    source: Source
    block: int
    radio: str = ""
    labels: dict[str, str] = field(default_factory=dict)  # radio, band, antenna, product and so on, as written
    hardware: str = ""  # such as "Board B", under a label that is not understood
    band: Band | None = None
    named_band: Band | None = None  # that its name or title stands for
    power_mw: Term | None = None  # tune-up maximum of all chains together, before the duty cycle
    gain: Term | None = None  # linear, over isotropic
    chains: float = 1.0
    array_gain: float = 1.0  # the part of the gain that comes from the chains' fields adding
    # Where the row gives each chain's own, by the name that its label has for the chain. These are only for show.
    chain_powers_mw: tuple[tuple[str, float], ...] = ()
    antenna_gains: tuple[tuple[str, float], ...] = ()  # linear
    loss: Term = field(default_factory=lambda: Term(1.0))  # linear, 1 or more
    duty: Term = field(default_factory=lambda: Term(1.0))
    timing: Timing | None = None  # then `duty` is its on-time over its period, and each rule takes its own window
    duty_by_habit: bool = False  # the duty cycle rests on how people use it, as with push-to-talk
    scope: Scope = field(default_factory=Scope)
    aperture: Aperture | None = None
    size_cm: Term | None = None  # the antenna's largest dimension, whether or not it is an aperture
    implant: bool = False
    charger: bool = False  # it transfers power without wires
    distance_cm: Term | None = None
    distance_stated: bool = True
    reflection: float = 1.0
    limb: bool = False
    measured: Measured | None = None
    also_measured: tuple[Measured, ...] = ()  # which of them is nearest to its limit depends on the rule
    far_field_cm: float | None = None
    eirp_cap_mw: float | None = None
    gaps: dict[str, Finding] = field(default_factory=dict)  # by quantity: why an input is not known
    # Quantities whose cell makes no sense. Unlike a blank, that bars even a route which does without them.
    unreadable: set[str] = field(default_factory=set)
    repeats: int | None = None  # the mode of another table that this one copies
    # The highest figure for power or gain anywhere in the row, over the one used. It follows edits.
    highest: Term = field(default_factory=lambda: Term(1.0))
    linked: list[Source] = field(default_factory=list)  # numbers that the terms above refer to
    parsed: list[Source] = field(default_factory=list)  # cells whose content was read once and for all
    printed: list[Printed] = field(default_factory=list)
    from_field: bool = False  # labs convert a field strength with constants that differ a little
    restated: list[Restated] = field(default_factory=list)
    # For the audit: every figure that the lab may have started from, and how far its own rounding reaches.
    powers_mw: list[tuple[float, float]] = field(default_factory=list)
    gains: list[tuple[float, float]] = field(default_factory=list)
    nominal_mw: float | None = None  # the power without its tune-up tolerance

    @property
    def measurements(self) -> tuple[Measured, ...]:
        return (self.measured, *self.also_measured) if self.measured else ()

    @property
    def peak_eirp_mw(self) -> float:
        """The EIRP before the duty cycle, or NaN if the power or the gain is not known."""
        if not (self.power_mw and self.gain):
            return math.nan
        return float(physics.eirp_mw(self.power_mw.value, self.gain.value, self.loss.value))

    def finding(self, code: str, message: str, severity: Severity = "warning") -> Finding:
        """A finding at the mode's cell, whose message follows its name."""
        return Finding(code=code, severity=severity, cell=str(self.source), message=f"{self.name}: {message}")


class Shift(NamedTuple):
    """How another reading changes a mode. Power, gain and measured value are factors."""

    power: float = 1.0
    gain: float = 1.0
    distance_cm: float | None = None
    band: Band | None = None
    measured: float = 1.0
    beside_unknown: bool = False  # it transmits with something that has no row, so its sums may be of any size
    rivalry: str = ""  # of the shifts that share this name, only the largest counts; all others multiply


@dataclass(slots=True)
class Doubt:
    """A place where the sheet can be read in more than one way."""

    code: str
    source: Source | None
    assumed: str
    remedy: str
    modes: tuple[int, ...] = ()  # none if the doubt is about what transmits together
    milder: Shift | None = None
    worse: Shift | None = None
    severity: Severity = "info"  # when it makes no difference to the verdict
    quiet: bool = False  # when it makes none, it is no finding, since it is reported in another way


class Combination(NamedTuple):
    """Modes that transmit together, under the name of their sum."""

    label: str
    root: Node


@dataclass(slots=True)
class Product:
    """The modes of one device, by their index in the calculation, and the sums that they make."""

    name: str
    modes: list[int]
    combinations: Readings[list[Combination]]
    basis: Basis
    understood: str  # the declaration in our words
    doubts: list[Doubt]
    read_as: dict[Source, str]  # each note or entry of the declaration in our words
    # Where rows are for different markets or tiers: the product with only the modes and sums of each.
    # The key is an authority, or None for those that have no rows of their own, and a tier.
    scoped: "dict[tuple[str | None, Tier], Product]" = field(default_factory=dict)

    def under(self, authority: str | None, tier: Tier) -> "Product":
        """The product as a rule of that authority sees it. A rule with no rows of its own sees them all."""
        return self.scoped.get((authority, tier)) or self.scoped.get((None, tier)) or self


class Claim(NamedTuple):
    """A conclusion that the lab printed."""

    source: Source
    passes: bool | None = None
    distance_cm: float | None = None
    mode: int | None = None  # None if it is about the whole product
    authority: str | None = None


class Note(NamedTuple):
    """Text outside the tables."""

    source: Source
    text: str
    listed: bool = False  # an entry in a list of combinations
    beside: str = ""  # what else stands in the row of such an entry


class Understanding(NamedTuple):
    """How a header or a note was read."""

    source: Source
    meaning: str
    label: str = ""  # the whole of a label, of which the cell may hold a part
    rule: str = ""  # what decided the meaning of a label


class Block(NamedTuple):
    """Where a table or a form sits."""

    sheet: str
    layout: Layout
    top: int  # of a table, its last header row
    bottom: int
    right: int


@dataclass(slots=True)
class Stated:
    """Settings that the sheet itself states."""

    rules: list[str] = field(default_factory=list)
    exposure: Tier | Literal["both"] | None = None  # both, if each tier has rows of its own
    lacking: list[Note] = field(default_factory=list)  # the names of rules that mpexl does not have
    lacking_with_rows: frozenset[str] = frozenset()  # those of them for which the workbook has rows of their own
    asks_for_gains: bool = False  # it works out the largest gains, as for a module
    claims_exemption: bool = False
    cites_v06: bool = False  # KDB 447498 D01 v06, which matters only to portable devices


@dataclass(slots=True)
class Calculation:
    """All that was read from one workbook."""

    name: str
    modes: list[Mode] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    printed_sums: list[Printed] = field(default_factory=list)
    printed_arrays: list[PrintedArray] = field(default_factory=list)
    stated: Stated = field(default_factory=Stated)
    details: dict[str, str] = field(default_factory=dict)
    understood: list[Understanding] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    ledger: Ledger = field(default_factory=Ledger)
