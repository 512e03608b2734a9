"""What a lab may honestly print for a dish or a panel, by the aperture method of OET Bulletin 65.

The reader does not say which region a printed density is for, so the density of any region is accepted.
"""

from itertools import product

from mpexl import physics
from mpexl.model.calculation import Mode
from mpexl.model.tolerance import Span, exactly

HALF_SURFACE = "2P/A"
REGION_EDGES = ("near_field_end", "far_field_start")  # kinds of printed figure, which do not depend on the power
_USUAL_EFFICIENCIES = (0.55, 0.6, 0.65, 0.7, 1.0)  # that filers assume without saying so
_WAVELENGTH_DIGITS = (1, 2)  # of a cm, to which filers round
_SIDELOBES_DBI = (32.0, 29.0, -10.0)  # of the usual envelopes, at 1° and beyond 48°


def beams_of(mode: Mode) -> list[physics.Beam]:
    """The beam of 1 mW at the feed, in each way that a lab may have set it up. Ours is the first."""
    aperture = mode.aperture
    if not (aperture and mode.band and mode.gain and mode.gain.value > 0):
        return []
    diameter_cm, gain = aperture.diameter_cm.value, mode.gain.value
    areas = [aperture.area_cm2.value] if aperture.area_cm2 else []
    areas.append(physics.disc_area_cm2(diameter_cm))
    if not min(diameter_cm, *areas, *mode.band) > 0:
        return []
    wavelengths = [physics.wavelength_cm(mhz) for mhz in (*mode.band, sum(mode.band) / 2)]
    wavelengths += [round(cm, digits) or cm for cm in wavelengths for digits in _WAVELENGTH_DIGITS]
    beams = []
    for cm, area in product(dict.fromkeys(wavelengths), areas):
        mhz = physics.LIGHT_CM_MHZ / cm
        implied = physics.aperture_efficiency(gain, area, mhz)
        stated = aperture.efficiency
        efficiencies = (stated.value, implied) if stated else (implied, round(implied, 2), *_USUAL_EFFICIENCIES)
        beams += [physics.Beam(1.0, gain, mhz, diameter_cm, area, efficiency) for efficiency in efficiencies]
    return beams


def main_densities(beam: physics.Beam) -> list[float]:
    """Those that every study prints: at the surface, in the near field and where the far field begins."""
    return [beam.surface_density, beam.near_field_density, beam.far_field_density]


def densities(beams: list[physics.Beam], distances_cm: list[float]) -> list[Span]:
    """For 1 mW: of every region, on the axis and off it, and at the distances that the sheet names."""
    values = set()
    for beam in beams:
        on_axis = [*main_densities(beam), beam.transition_density(beam.far_field_start_cm)]
        for cm in (*distances_cm, physics.far_field_cm(beam.diameter_cm, beam.frequency_mhz)):
            on_axis += [beam.transition_density(cm), physics.density_mw_cm2(beam.gain, cm)]
        values |= {*on_axis, *(density / physics.OFF_AXIS_FACTOR for density in on_axis[1:])}
        values |= {beam.far_field_density * physics.from_db(dbi) / beam.gain for dbi in _SIDELOBES_DBI}
        values.add(beam.surface_density / 4)  # P/A, between the dish and the ground
    return exactly(*sorted(map(float, values)))


def safe_distances(beams: list[physics.Beam], limit_per_mw: float) -> list[Span]:
    """Ours, and where the formula of the transition region reaches the limit, which labs apply beyond its range."""
    by_transition = (beam.near_field_density * beam.near_field_end_cm / limit_per_mw for beam in beams)
    return exactly(*(float(beam.safe_distance_cm(limit_per_mw)) for beam in beams), *by_transition)


def edges(beams: list[physics.Beam], kind: str) -> list[Span]:
    """Where the near field ends or the far field begins. The latter may also be the textbook's 2D²/λ."""
    if kind == "near_field_end":
        return exactly(*(beam.near_field_end_cm for beam in beams))
    textbook = (physics.far_field_cm(beam.diameter_cm, beam.frequency_mhz) for beam in beams)
    return exactly(*(beam.far_field_start_cm for beam in beams), *textbook)
