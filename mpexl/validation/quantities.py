"""Where each published quantity is found in the evaluation of a workbook."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from mpexl import physics
from mpexl.evaluation.headroom import emission_of
from mpexl.evaluation.outcome import Assessment
from mpexl.model.results import Exemption, ModeResult, Result, Total
from mpexl.rules import Emission, LimitTable
from mpexl.rules.exclusion import ExclusionValue


class Evaluated(NamedTuple):
    """One mode under one rule and tier."""

    mode: ModeResult
    total: Total
    assessment: Assessment
    place: int

    @property
    def result(self) -> Result:
        return self.mode.results[0]

    @property
    def emission(self) -> Emission:
        return emission_of(self.assessment.ratings.reported[self.place], self.assessment.tier)

    @property
    def exclusion(self) -> ExclusionValue:
        (route,) = (route for route in self.assessment.rule.routes if isinstance(route, ExclusionValue))
        return route

    def exemption(self, *routes: str) -> Exemption:
        (exemption,) = (exemption for exemption in self.result.exemptions if exemption.route in routes)
        return exemption

    def table(self, local: bool) -> LimitTable:
        rule = self.assessment.rule
        return (rule.local_limits if local else rule.limits)[self.assessment.tier]


class Quantity(NamedTuple):
    """A figure that sources publish, and how to take it from an evaluated mode."""

    title: str
    of: Callable[[Evaluated], float | None]  # in mW, cm, mW/cm², V/m, A/m or dB
    fillers: dict[str, float]  # inputs that a mode needs, and that the figure does not depend on


def _field_limit(field: Literal["e", "h"], local: bool) -> Callable[[Evaluated], float]:
    return lambda case: float(case.table(local).field_limit(field, case.mode.f_low_mhz, case.mode.f_high_mhz))


def _local_limit(case: Evaluated) -> float:
    return float(case.table(local=True).density_limit(case.mode.f_low_mhz, case.mode.f_high_mhz).limit)


def _electric_field(case: Evaluated) -> float | None:
    return case.mode.density_mw_cm2 and float(physics.electric_field_v_m(case.mode.density_mw_cm2))


def _exclusion_power(case: Evaluated) -> float:
    """The power whose test value, with nothing rounded, is the threshold."""
    emission = case.emission
    return float(emission.power_mw * case.exemption("kdb-v06").threshold / case.exclusion.unrounded(emission))


_GAIN, _DISTANCE = {"Gain (dBi)": 0.0}, {"Distance (cm)": 20.0}
_SOURCE = {"Power (mW)": 1.0} | _GAIN

QUANTITIES = {
    "limit": Quantity("Density limit", lambda case: case.result.limit_mw_cm2, _SOURCE | _DISTANCE),
    "e-limit": Quantity("E limit", _field_limit("e", local=False), _SOURCE | _DISTANCE),
    "h-limit": Quantity("H limit", _field_limit("h", local=False), _SOURCE | _DISTANCE),
    "local-limit": Quantity("Local density limit", _local_limit, _SOURCE | _DISTANCE),
    "local-e-limit": Quantity("Local E limit", _field_limit("e", local=True), _SOURCE | _DISTANCE),
    "local-h-limit": Quantity("Local H limit", _field_limit("h", local=True), _SOURCE | _DISTANCE),
    "eirp": Quantity("EIRP", lambda case: case.mode.eirp_mw, _DISTANCE),
    "power": Quantity("Mean power", lambda case: case.mode.power_mw, _GAIN | _DISTANCE),
    "density": Quantity("Power density", lambda case: case.mode.density_mw_cm2, {}),
    "e-field": Quantity("Electric field", _electric_field, {}),
    "margin": Quantity("Margin", lambda case: case.result.margin_db, {}),
    "distance": Quantity("Minimum distance", lambda case: case.result.min_distance_cm, _DISTANCE),
    "gain": Quantity("Largest gain", lambda case: case.result.max_gain_dbi, _GAIN),
    "sum": Quantity("Simultaneous sum", lambda case: case.total.ratio, {}),
    "sar-threshold": Quantity(
        "SAR exemption threshold", lambda case: case.exemption("fcc-sar", "ised-sar").threshold, _SOURCE
    ),
    "erp-threshold": Quantity("MPE-based threshold", lambda case: case.exemption("fcc-erp").threshold, _SOURCE),
    "eirp-threshold": Quantity("EIRP exemption", lambda case: case.exemption("ised-eirp").threshold, _SOURCE),
    "low-power-threshold": Quantity(
        "Low-power exclusion", lambda case: case.exemption("eu-low-power").threshold, _SOURCE
    ),
    "exclusion-power": Quantity("SAR test exclusion power", _exclusion_power, _SOURCE),
    "exclusion-value": Quantity("SAR test exclusion value", lambda case: case.exemption("kdb-v06").value, _GAIN),
    "exclusion-value-before-rounding": Quantity(
        "Exclusion value, inputs rounded", lambda case: case.exclusion.of_rounded_inputs(case.emission), _GAIN
    ),
    "exclusion-value-unrounded": Quantity(
        "Exclusion value, unrounded", lambda case: case.exclusion.unrounded(case.emission), _GAIN
    ),
}

_CM_PER_FOOT = 30.48
_CONVERSIONS: dict[str, Callable[[float], float]] = {
    "W/m²": lambda mw_cm2: mw_cm2 * physics.W_M2_PER_MW_CM2,
    "W": lambda mw: mw / 1000,
    "m": lambda cm: cm / 100,
    "ft": lambda cm: cm / _CM_PER_FOOT,
    "dBm": physics.to_db,
}


def in_unit(value: float, unit: str) -> float:
    """Convert a value from internal units into the unit that its source prints."""
    return float(_CONVERSIONS.get(unit, float)(value))
