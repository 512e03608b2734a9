"""The one table of what a column can hold. Adding a quantity starts here."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Literal, NamedTuple, TypeAlias

from mpexl.model.calculation import Unit
from mpexl.reading.language import units

Kind: TypeAlias = Literal[
    "power", "eirp", "erp", "field", "magnetic", "measured_sar", "measured_density",
    "frequency", "gain", "distance", "duty", "slots", "loss", "tolerance", "antennas", "array", "measuring_distance",
    "reflection", "size", "far_field", "cap", "measured_limit",
    "density", "limit", "e_field", "h_field", "field_limit", "compared", "threshold", "test_value", "ratio", "sum",
    "margin", "safe_distance", "max_gain", "result",
    "mode", "name", "radio", "band", "channel", "antenna", "module", "product", "condition", "fcc_id",
    "description", "applicant", "laboratory", "ic_id", "report_number", "report", "simultaneous", "remark", "unused",
    "market", "on_time", "off_time", "period", "pulse_rate", "efficiency", "region",
]  # fmt: skip
Kinds: TypeAlias = frozenset[Kind]


class Role(Enum):
    """The part that a quantity plays in a calculation."""

    SOURCE = auto()  # an input from which a mode's exposure starts
    INPUT = auto()  # any other input
    RESULT = auto()  # a figure that the lab worked out
    NAME = auto()  # it tells one mode from another
    OTHER = auto()


class Scale(NamedTuple):
    """The figures that make sense for a quantity."""

    # The dimensions that its unit may have. Where labs write a wrong one by habit, the unit that they mean.
    dimensions: Mapping[str, Unit | None]
    least: float  # in internal units
    most: float


class Quantity(NamedTuple):
    """What is known of one kind of column."""

    title: str  # for profiles and the Record sheet. It reads back as a label of its own kind
    role: Role
    scale: Scale | None = None
    less_is_worse: bool = False
    remedy: str = ""  # what to enter where it is missing, if there is more to say than its title
    usual_unit: Unit | None = None  # of a bare number, where labs agree on one


_POWER = Scale({"power": None, "db": units.DBM}, 1e-15, 1e10)
_GAIN = Scale({"gain": None, "numeric": None, "db": units.DBI, "power": units.DBI}, 1e-10, 1e8)
_TOLERANCE = Scale({"": units.DB, "db": None, "power": units.DB, "percent": None}, -1, 100)
_FACTOR = Scale({"": units.NUMERIC, "numeric": None, "db": None, "gain": units.DB, "power": units.DB}, 1e-9, 1e9)
_DUTY = Scale({"percent": None, "numeric": None, "db": None}, 1e-12, 1e6)
_PLAIN_NUMBER = {"": units.NUMERIC, "numeric": None}
_TIME = Scale({"time": None}, 1e-12, 1e8)
_LENGTH = {"length": None}

QUANTITIES: Mapping[Kind, Quantity] = {
    "mode": Quantity("Mode", Role.NAME),
    "name": Quantity("Name", Role.NAME),
    "radio": Quantity("Radio", Role.NAME),
    "band": Quantity("Band", Role.NAME),
    "channel": Quantity("Channel", Role.NAME),
    "antenna": Quantity("Antenna", Role.NAME),
    "module": Quantity("Module", Role.NAME),
    "product": Quantity("Model", Role.NAME),
    "description": Quantity("Product name", Role.OTHER),
    "applicant": Quantity("Applicant", Role.OTHER),
    "laboratory": Quantity("Laboratory", Role.OTHER),
    "fcc_id": Quantity("FCC ID", Role.NAME),
    "ic_id": Quantity("IC number", Role.OTHER),
    "report_number": Quantity("Report number", Role.OTHER),
    "condition": Quantity("Exposure condition", Role.NAME),
    "market": Quantity("Market", Role.OTHER),
    "simultaneous": Quantity("Simultaneous", Role.OTHER),
    "remark": Quantity("Remark", Role.OTHER),
    "frequency": Quantity("Frequency", Role.INPUT, remedy="the frequency or the band in MHz"),
    "power": Quantity("Power", Role.SOURCE, _POWER, remedy="the maximum tune-up power in dBm"),
    "tolerance": Quantity("Tolerance", Role.INPUT, _TOLERANCE, remedy="the tolerance in dB, or 0"),
    "eirp": Quantity("EIRP", Role.SOURCE, _POWER),
    "erp": Quantity("ERP", Role.SOURCE, _POWER),
    "field": Quantity("Field strength", Role.SOURCE, Scale({"electric": None}, 1e-12, 1e6), usual_unit=units.DBUV_M),
    "magnetic": Quantity("Magnetic field", Role.SOURCE, Scale({"magnetic": None}, 1e-15, 1e6)),
    "measuring_distance": Quantity("Measuring distance", Role.INPUT, Scale(_LENGTH, 0.1, 1e5), usual_unit=units.METRE),
    "gain": Quantity("Gain", Role.INPUT, _GAIN, remedy="the antenna gain in dBi"),
    "array": Quantity("Array gain", Role.INPUT, _FACTOR, usual_unit=units.DB),
    "antennas": Quantity("Number of antennas", Role.INPUT, Scale(_PLAIN_NUMBER, 1, 4096)),
    "loss": Quantity("Loss", Role.INPUT, _FACTOR, less_is_worse=True, usual_unit=units.DB),
    "duty": Quantity("Duty cycle", Role.INPUT, _DUTY, remedy="the duty cycle in per cent, at most 100"),
    "on_time": Quantity("Transmit time", Role.INPUT, _TIME, remedy="an on-time that is no longer than its period"),
    "off_time": Quantity("Off time", Role.INPUT, _TIME, less_is_worse=True),
    "period": Quantity("Period", Role.INPUT, _TIME, less_is_worse=True),
    "pulse_rate": Quantity("Pulse rate", Role.INPUT, Scale({"frequency": None}, 1e-12, 1e3)),
    "slots": Quantity("Slots", Role.INPUT, Scale({"": units.NUMERIC}, 1, 8)),
    "distance": Quantity(
        "Distance",
        Role.INPUT,
        Scale(_LENGTH, 0, 1e7),
        less_is_worse=True,
        remedy="the distance to people in cm, or 0 mm for contact",
    ),
    "reflection": Quantity("Reflection factor", Role.INPUT, Scale(_PLAIN_NUMBER, 0.3, 4)),
    "size": Quantity("Antenna size", Role.INPUT, Scale(_LENGTH, 1e-3, 1e5)),
    "far_field": Quantity("Far-field distance", Role.INPUT, Scale(_LENGTH, 1e-3, 1e9)),
    "efficiency": Quantity("Aperture efficiency", Role.INPUT, Scale({**_PLAIN_NUMBER, "percent": None}, 0.01, 100)),
    "cap": Quantity("Service cap", Role.INPUT, _POWER),
    "measured_sar": Quantity("Measured SAR", Role.SOURCE, Scale({"": units.W_KG, "sar": None}, 0, 1e3)),
    "measured_density": Quantity(
        "Measured power density", Role.SOURCE, Scale({"density": None}, 0, 1e6), usual_unit=units.MW_CM2
    ),
    "measured_limit": Quantity("Measured limit", Role.INPUT),
    "report": Quantity("Test report", Role.OTHER),
    "density": Quantity("Power density", Role.RESULT),
    "region": Quantity("Aperture region", Role.RESULT),  # its density or its extent
    "limit": Quantity("Limit", Role.RESULT),
    "e_field": Quantity("Calculated electric field", Role.RESULT),
    "h_field": Quantity("Calculated magnetic field", Role.RESULT),
    "field_limit": Quantity("Field limit", Role.RESULT),
    "compared": Quantity("Greater of power and ERP", Role.RESULT),
    "threshold": Quantity("Threshold", Role.RESULT),
    "test_value": Quantity("Calculated exclusion value", Role.RESULT),
    "ratio": Quantity("Ratio", Role.RESULT),
    "sum": Quantity("Sum of ratios", Role.RESULT),
    "margin": Quantity("Margin", Role.RESULT),
    "safe_distance": Quantity("Safe distance", Role.RESULT, Scale(_LENGTH, 0, 1e7), less_is_worse=True),
    "max_gain": Quantity("Allowed gain", Role.RESULT),
    "result": Quantity("Result", Role.RESULT),
    "unused": Quantity("Ignore", Role.OTHER),
}


def _kinds(*roles: Role) -> Kinds:
    return frozenset(kind for kind, quantity in QUANTITIES.items() if quantity.role in roles)


SOURCES = _kinds(Role.SOURCE)
INPUTS = _kinds(Role.SOURCE, Role.INPUT)
RESULTS = _kinds(Role.RESULT)
NAMES = _kinds(Role.NAME)
POWERS: Kinds = frozenset({"power", "eirp", "erp"})
TIMING: tuple[Kind, ...] = ("on_time", "off_time", "period", "pulse_rate")
RADIATED: tuple[Kind, ...] = ("eirp", "erp", "field", "magnetic")

SAR_TEST_LIMITS = frozenset({3.0, 7.5})  # what KDB 447498 D01 v06 compares its test value with
