"""Dishes and panels, by the aperture method of OET Bulletin 65: which modes it judges, and what it finds."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mpexl import physics
from mpexl.model.calculation import Aperture, Mode
from mpexl.model.findings import Verdict
from mpexl.model.results import Region, RegionName
from mpexl.physics import Beam

# With less gain than this for its size an antenna is no aperture, and the method would spread its power too thinly.
LEAST_EFFICIENCY = 0.2


class Antenna(NamedTuple):
    """An aperture antenna as numbers."""

    diameter_cm: float
    area_cm2: float
    loss: float
    efficiency: float  # as stated, or NaN
    trusts_efficiency: bool = True  # otherwise the higher of it and the one that the gain implies counts

    def beam(self, power_mw: float, eirp_mw: float, frequency_mhz: float) -> Beam:
        """Give the antenna's beam for a time-averaged power and EIRP."""
        at_feed_mw = np.float64(power_mw) / self.loss
        gain = eirp_mw / at_feed_mw
        implied = physics.aperture_efficiency(gain, self.area_cm2, frequency_mhz)
        trusted = self.trusts_efficiency and not math.isnan(self.efficiency)
        efficiency = self.efficiency if trusted else np.fmax(self.efficiency, implied)
        return Beam(at_feed_mw, gain, frequency_mhz, self.diameter_cm, self.area_cm2, efficiency)


def claimed_antenna(mode: Mode, by_option: bool) -> Antenna | None:
    """Give the aperture that the sheet shows or, with --aperture, a dish of the antenna's size."""
    aperture = mode.aperture or (Aperture(mode.size_cm) if by_option and mode.size_cm else None)
    if not aperture:
        return None
    diameter_cm = aperture.diameter_cm.value
    area_cm2 = aperture.area_cm2.value if aperture.area_cm2 else physics.disc_area_cm2(diameter_cm)
    efficiency = aperture.efficiency.value if aperture.efficiency else math.nan
    return Antenna(diameter_cm, area_cm2, mode.loss.value, efficiency) if min(diameter_cm, area_cm2) > 0 else None


def implied_efficiency(mode: Mode, antenna: Antenna) -> float:
    """The efficiency that follows from the gain, at the lowest frequency. NaN if either is not known."""
    if not (mode.gain and mode.band):
        return math.nan
    return float(physics.aperture_efficiency(mode.gain.value, antenna.area_cm2, mode.band.low_mhz))


def antenna_of(mode: Mode, by_option: bool) -> Antenna | None:
    """Give a mode's antenna, or None if the aperture method does not judge the mode."""
    antenna = claimed_antenna(mode, by_option)
    if not antenna or mode.implant or implied_efficiency(mode, antenna) < LEAST_EFFICIENCY:
        return None
    return antenna


def density_at(beam: Beam, distance_cm: float) -> float:
    """The density on the axis from that distance on. Without a distance, it is that of the worst region."""
    return float(beam.density_from(distance_cm) if distance_cm > 0 else beam.worst_density)


def regions(beam: Beam, limit_mw_cm2: float) -> Iterator[Region]:
    """Each region with its highest density."""
    near_cm, far_cm = float(beam.near_field_end_cm), float(beam.far_field_start_cm)
    extents: dict[RegionName, tuple[float | None, float | None, float]] = {
        "surface": (0.0, 0.0, beam.surface_density),
        "near field": (0.0, near_cm, beam.near_field_density),
        "transition": (near_cm, far_cm, beam.near_field_density),
        "far field": (far_cm, None, beam.far_field_density),
        "off axis": (None, None, beam.off_axis_density),
    }
    for name, (from_cm, to_cm, density) in extents.items():
        ratio = float(density / limit_mw_cm2)
        verdict = Verdict.PASS if ratio <= 1 else Verdict.FAIL
        yield Region(name=name, from_cm=from_cm, to_cm=to_cm, density_mw_cm2=density, ratio=ratio, verdict=verdict)
