"""Formulas and unit conversions, on floats, arrays and terms alike."""

import math

import numpy as np

from mpexl.term import Values

DIPOLE_GAIN = 1.64  # 47 CFR 1.1307(b)(2)
DIPOLE_GAIN_DBI = 2.15
FREE_SPACE_OHM = 377.0
LIGHT_CM_MHZ = 29979.2458
W_M2_PER_MW_CM2 = 10.0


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
    """Rounding as a rule means it; Python's own takes 2.5 to 2."""
    scale = 10**digits
    # The excess over one half keeps an exact tie, such as 3.05, from falling short in binary.
    return np.floor(value * scale + 0.500000001) / scale
