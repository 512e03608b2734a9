"""Published steps of a method that no result shows, each from the function that the evaluation calls for it."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from mpexl import physics
from mpexl.model.calculation import Tier
from mpexl.rules import Rule


class Given(NamedTuple):
    """The inputs of one figure, by their headers."""

    inputs: Mapping[str, float]
    rule: Rule
    tier: Tier

    @property
    def frequency_mhz(self) -> float:
        return self.inputs.get("Frequency (MHz)") or physics.LIGHT_CM_MHZ / (100 * self.inputs["Wavelength (m)"])

    @property
    def beam(self) -> physics.Beam:
        """The dish's beam. An input that is not given plays no part, but the efficiency then follows from the gain."""
        diameter_cm, gain = 100 * self.inputs["Diameter (m)"], physics.from_db(self.inputs.get("Gain (dBi)", 0))
        area_cm2, power_mw = physics.disc_area_cm2(diameter_cm), 1000 * self.inputs.get("Power (W)", 1)
        efficiency = self.inputs.get("Efficiency") or physics.aperture_efficiency(gain, area_cm2, self.frequency_mhz)
        return physics.Beam(power_mw, gain, self.frequency_mhz, diameter_cm, area_cm2, efficiency)

    @property
    def mean_power_mw(self) -> float:
        """The power, averaged over the rule's worst window."""
        on_s, off_s = (60 * self.inputs[name] for name in ("On (min)", "Off (min)"))
        window_s = self.rule.window_s(self.tier, self.frequency_mhz, self.frequency_mhz)
        duty = physics.window_duty(on_s, on_s + off_s, window_s) * self.inputs.get("Mode factor", 1)
        return float(1000 * self.inputs["Power (W)"] * duty)

    @property
    def limit_mw_cm2(self) -> float:
        return float(self.rule.table(self.tier).density_limit(self.frequency_mhz, self.frequency_mhz).limit)


class Formula(NamedTuple):
    title: str
    of: Callable[[Given], float]  # in mW, cm, mW/cm² or V/m


def _pulse_duty(given: Given) -> float:
    on_s, period_s = given.inputs["Pulse width (µs)"] / 1e6, 1 / given.inputs["Pulse rate (Hz)"]
    window_s = given.rule.window_s(given.tier, given.frequency_mhz, given.frequency_mhz)
    return float(physics.window_duty(on_s, period_s, window_s))


def _timed_distance(given: Given) -> float:
    eirp_mw = physics.eirp_mw(given.mean_power_mw, physics.from_db(given.inputs["Gain (dBi)"]))
    return float(physics.distance_cm(eirp_mw * given.inputs["Reflection factor"], given.limit_mw_cm2))


def _share_of_the_e_limit(given: Given) -> float:
    limit = given.rule.table(given.tier).field_limit("e", given.frequency_mhz, given.frequency_mhz)
    return float(limit * given.inputs["Share"] ** 0.5)


FORMULAS = {
    "near-field-end": Formula("Dish: end of near field", lambda given: given.beam.near_field_end_cm),
    "far-field-start": Formula("Dish: start of far field", lambda given: given.beam.far_field_start_cm),
    "efficiency": Formula("Dish: efficiency", lambda given: given.beam.efficiency),
    "surface": Formula("Dish: surface, 4P/A", lambda given: given.beam.surface_density),
    "half-surface": Formula("Dish: surface, as 2P/A", lambda given: given.beam.surface_density / 2),
    "ground": Formula("Dish: to the ground, P/A", lambda given: given.beam.surface_density / 4),
    "near-field": Formula("Dish: near field", lambda given: given.beam.near_field_density),
    "transition": Formula(
        "Dish: transition region", lambda given: given.beam.transition_density(100 * given.inputs["Distance (m)"])
    ),
    "far-field": Formula("Dish: far field", lambda given: given.beam.far_field_density),
    "far-off-axis": Formula(
        "Dish: far field, off axis", lambda given: given.beam.far_field_density / physics.OFF_AXIS_FACTOR
    ),
    "window-power": Formula("Mean power over a window", lambda given: given.mean_power_mw),
    "window-distance": Formula("Minimum distance, timed", _timed_distance),
    "pulse-duty": Formula("Duty cycle of pulses", _pulse_duty),
    "limit-share": Formula("Density limit, one project", lambda given: given.limit_mw_cm2 * given.inputs["Share"]),
    "e-limit-share": Formula("E limit, one project", _share_of_the_e_limit),
}
