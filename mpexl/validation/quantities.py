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
    title: str
    of: Callable[[Evaluated], float | None]  # in mW, cm, mW/cm², V/m, A/m or dB
    fillers: dict[str, float]  # inputs that a mode needs, and that the figure does not depend on


def _field_limit(field: Literal["e", "h"], local: bool) -> Callable[[Evaluated], float]:
    return lambda found: float(found.table(local).field_limit(field, found.mode.f_low_mhz, found.mode.f_high_mhz))


def _local_limit(found: Evaluated) -> float:
    return float(found.table(local=True).density_limit(found.mode.f_low_mhz, found.mode.f_high_mhz).limit)


def _electric_field(found: Evaluated) -> float | None:
    return found.mode.density_mw_cm2 and float(physics.electric_field_v_m(found.mode.density_mw_cm2))


def _exclusion_power(found: Evaluated) -> float:
    """The power whose test value, with nothing rounded, is the threshold."""
    emission = found.emission
    return float(emission.power_mw * found.exemption("kdb-v06").threshold / found.exclusion.unrounded(emission))


_GAIN, _DISTANCE = {"Gain (dBi)": 0.0}, {"Distance (cm)": 20.0}
_SOURCE = {"Power (mW)": 1.0} | _GAIN

QUANTITIES = {
    "limit": Quantity("Density limit", lambda found: found.result.limit_mw_cm2, _SOURCE | _DISTANCE),
    "e-limit": Quantity("E limit", _field_limit("e", local=False), _SOURCE | _DISTANCE),
    "h-limit": Quantity("H limit", _field_limit("h", local=False), _SOURCE | _DISTANCE),
    "local-limit": Quantity("Local density limit", _local_limit, _SOURCE | _DISTANCE),
    "local-e-limit": Quantity("Local E limit", _field_limit("e", local=True), _SOURCE | _DISTANCE),
    "local-h-limit": Quantity("Local H limit", _field_limit("h", local=True), _SOURCE | _DISTANCE),
    "eirp": Quantity("EIRP", lambda found: found.mode.eirp_mw, _DISTANCE),
    "power": Quantity("Mean power", lambda found: found.mode.power_mw, _GAIN | _DISTANCE),
    "density": Quantity("Power density", lambda found: found.mode.density_mw_cm2, {}),
    "e-field": Quantity("Electric field", _electric_field, {}),
    "margin": Quantity("Margin", lambda found: found.result.margin_db, {}),
    "distance": Quantity("Minimum distance", lambda found: found.result.min_distance_cm, _DISTANCE),
    "gain": Quantity("Largest gain", lambda found: found.result.max_gain_dbi, _GAIN),
    "sum": Quantity("Simultaneous sum", lambda found: found.total.ratio, {}),
    "sar-threshold": Quantity(
        "SAR exemption threshold", lambda found: found.exemption("fcc-sar", "ised-sar").threshold, _SOURCE
    ),
    "erp-threshold": Quantity("MPE-based threshold", lambda found: found.exemption("fcc-erp").threshold, _SOURCE),
    "eirp-threshold": Quantity("EIRP exemption", lambda found: found.exemption("ised-eirp").threshold, _SOURCE),
    "low-power-threshold": Quantity(
        "Low-power exclusion", lambda found: found.exemption("eu-low-power").threshold, _SOURCE
    ),
    "exclusion-power": Quantity("SAR test exclusion power", _exclusion_power, _SOURCE),
    "exclusion-value": Quantity("SAR test exclusion value", lambda found: found.exemption("kdb-v06").value, _GAIN),
    "exclusion-value-before-rounding": Quantity(
        "Exclusion value, inputs rounded", lambda found: found.exclusion.of_rounded_inputs(found.emission), _GAIN
    ),
    "exclusion-value-unrounded": Quantity(
        "Exclusion value, unrounded", lambda found: found.exclusion.unrounded(found.emission), _GAIN
    ),
}

_CONVERSIONS: dict[str, Callable[[float], float]] = {
    "W/m²": lambda mw_cm2: mw_cm2 * physics.W_M2_PER_MW_CM2,
    "W": lambda mw: mw / 1000,
    "m": lambda cm: cm / 100,
    "ft": lambda cm: cm / 30.48,
    "dBm": physics.to_db,
}


def in_unit(value: float, unit: str) -> float:
    return float(_CONVERSIONS.get(unit, float)(value))
