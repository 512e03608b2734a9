"""Formulas and unit conversions, on floats, arrays and terms alike."""

import math
from typing import NamedTuple

import numpy as np

from mpexl.term import Values

DIPOLE_GAIN = 1.64  # 47 CFR 1.1307(b)(2)
DIPOLE_GAIN_DBI = 2.15
FREE_SPACE_OHM = 377.0
LIGHT_CM_MHZ = 29979.2458
W_M2_PER_MW_CM2 = 10.0
OFF_AXIS_FACTOR = 100.0  # 20 dB below the axis of an aperture antenna


def from_db(level_db: Values) -> Values:
    return 10 ** (level_db / 10)


def to_db(ratio: Values) -> Values:
    return 10 * np.log10(ratio)


def eirp_mw(power_mw: Values, gain: Values, loss: Values = 1.0, duty: Values = 1.0) -> Values:
    """EIRP = P × G ÷ L × duty cycle, with linear factors. Without a duty cycle it is the peak."""
    return power_mw * gain / loss * duty


def density_mw_cm2(eirp_mw: Values, distance_cm: Values) -> Values:
    """S = EIRP / (4πR²), the far-field prediction of OET Bulletin 65."""
    return eirp_mw / (4 * math.pi * distance_cm**2)


def distance_cm(eirp_mw: Values, density_mw_cm2: Values) -> Values:
    """R = √(EIRP / 4πS): where the density has fallen to S."""
    return (eirp_mw / (4 * math.pi * density_mw_cm2)) ** 0.5


def eirp_mw_from_field(field_v_m: Values, measured_at_cm: Values) -> Values:
    """EIRP = (E·d)² / 30, in watts with d in metres."""
    return (field_v_m * (measured_at_cm / 100)) ** 2 / 30 * 1000


def electric_field_v_m(density_mw_cm2: Values) -> Values:
    """E = √(377·S) in a plane wave, with S in W/m²."""
    return (density_mw_cm2 * W_M2_PER_MW_CM2 * FREE_SPACE_OHM) ** 0.5


def magnetic_field_a_m(density_mw_cm2: Values) -> Values:
    """H = E / 377 in a plane wave."""
    return electric_field_v_m(density_mw_cm2) / FREE_SPACE_OHM


def reactive_field_cm(frequency_mhz: Values) -> Values:
    """λ/2π, the edge of a small antenna's reactive near field."""
    return LIGHT_CM_MHZ / frequency_mhz / (2 * math.pi)


def far_field_cm(size_cm: Values, frequency_mhz: Values) -> Values:
    """2D²/λ, where the far field of an antenna of largest dimension D begins."""
    return 2 * size_cm**2 * frequency_mhz / LIGHT_CM_MHZ


def correlated_gain(gains: list[Values]) -> Values:
    """(Σ√Gi)² / N, the directional gain of correlated chains (KDB 662911 D01). It goes with the total power."""
    return sum(gain**0.5 for gain in gains) ** 2 / len(gains)


def round_half_up(value: Values, digits: int = 0) -> Values:
    """Round as a rule means it, with 2.5 going to 3. Python's own rounding takes it to 2."""
    scale = 10**digits
    # The excess over one half keeps an exact tie, such as 3.05, from falling short in binary.
    return np.floor(value * scale + 0.500000001) / scale


def window_duty(on_s: Values, period_s: Values, window_s: Values) -> Values:
    """The share of the worst averaging window that a source is on. That window opens as the source comes on."""
    periods = np.floor(window_s / period_s)
    return (periods * on_s + np.minimum(on_s, window_s - periods * period_s)) / window_s


def wavelength_cm(frequency_mhz: Values) -> Values:
    return LIGHT_CM_MHZ / frequency_mhz


def disc_area_cm2(diameter_cm: Values) -> Values:
    return math.pi * diameter_cm**2 / 4


def aperture_efficiency(gain: Values, area_cm2: Values, frequency_mhz: Values) -> Values:
    """η = Gλ²/4πA, the efficiency that a gain implies: OET Bulletin 65, equation 14."""
    return gain * wavelength_cm(frequency_mhz) ** 2 / (4 * math.pi * area_cm2)


class Beam(NamedTuple):
    """The field before a dish or a panel, by equations 11 to 18 of OET Bulletin 65. Densities are in mW/cm²."""

    power_mw: Values  # time-averaged, at the feed
    gain: Values  # linear
    frequency_mhz: Values
    diameter_cm: Values  # of a rectangle, the diagonal
    area_cm2: Values
    efficiency: Values

    @property
    def near_field_end_cm(self) -> Values:
        """Rnf = D²/4λ."""
        return self.diameter_cm**2 / (4 * wavelength_cm(self.frequency_mhz))

    @property
    def far_field_start_cm(self) -> Values:
        """Rff = 0.6·D²/λ."""
        return 0.6 * self.diameter_cm**2 / wavelength_cm(self.frequency_mhz)

    @property
    def surface_density(self) -> Values:
        """4P/A."""
        return 4 * self.power_mw / self.area_cm2

    @property
    def near_field_density(self) -> Values:
        """Snf = 4ηP/A, which for a dish is 16ηP/πD². The transition region begins with it too."""
        return self.efficiency * self.surface_density

    @property
    def far_field_density(self) -> Values:
        """PG/4πR² where the far field begins."""
        return density_mw_cm2(self.power_mw * self.gain, self.far_field_start_cm)

    @property
    def off_axis_density(self) -> Values:
        """The most that there is one diameter or more from the axis."""
        return np.maximum(self.near_field_density, self.far_field_density) / OFF_AXIS_FACTOR

    @property
    def worst_density(self) -> Values:
        """The density of the worst region."""
        return np.maximum(self.surface_density, np.maximum(self.near_field_density, self.far_field_density))

    def transition_density(self, distance_cm: Values) -> Values:
        """Snf·Rnf/R, and Snf itself within the near field."""
        return self.near_field_density * np.minimum(self.near_field_end_cm / distance_cm, 1)

    def density_from(self, distance_cm: Values) -> Values:
        """The highest density on the axis at this distance or beyond: the far field begins above the transition."""
        nearer = np.maximum(self.transition_density(distance_cm), self.far_field_density)
        farther = density_mw_cm2(self.power_mw * self.gain, distance_cm)
        return where(distance_cm < self.far_field_start_cm, nearer, farther)

    def safe_distance_cm(self, limit_mw_cm2: Values) -> Values:
        """Where the limit is first reached, coming in along the axis. It is 0 if only the surface may exceed it."""
        in_far_field = distance_cm(self.power_mw * self.gain, limit_mw_cm2)
        in_transition = self.near_field_density * self.near_field_end_cm / limit_mw_cm2
        nearer = where(self.near_field_density > limit_mw_cm2, np.minimum(in_transition, self.far_field_start_cm), 0)
        return where(self.far_field_density > limit_mw_cm2, in_far_field, nearer)


def where(condition: Values, then: Values, otherwise: Values) -> Values:
    """Choose as `np.where` does, but give a number, not an array, for numbers."""
    chosen = np.where(condition, then, otherwise)
    return chosen[()] if isinstance(chosen, np.ndarray) else chosen
