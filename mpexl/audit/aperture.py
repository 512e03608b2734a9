"""What a lab may honestly print for a dish or a panel, by the aperture method of OET Bulletin 65."""

from itertools import product

from mpexl import physics
from mpexl.model.calculation import Mode
from mpexl.model.tolerance import Span, exactly

HALF_SURFACE = "2P/A"
REGION_EDGES = ("near_field_end", "far_field_start")  # kinds of printed figure, which do not depend on the power
# The kinds of printed density, with their names. That at a feed is not among them, since its size is not read.
REGIONS = {
    "surface_density": "density at the surface",
    "near_field_density": "density in the near field",
    "transition_density": "density in the transition region",
    "far_field_density": "density in the far field",
    "off_axis_density": "density off the axis",
    "ground_density": "density between the dish and the ground",
}
_USUAL_EFFICIENCIES = (0.55, 0.6, 0.65, 0.7, 1.0)  # that filers assume without saying so
_WAVELENGTH_DIGITS = (1, 2)  # of a cm, to which filers round
_SURFACE_OVER_GROUND = 4  # the density at the surface is 4P/A, and that towards the ground P/A
_RIM_TAPER = 4.0  # 6 dB, the least that a lab would take
_HIGHEST_SIDELOBE_DBI = 32.0  # of the usual envelope, at 1°


def beams_of(mode: Mode) -> list[physics.Beam]:
    """Give the beam of 1 mW at the feed, in each way that a lab may have set it up. Ours is the first."""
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


def density(beam: physics.Beam, kind: str, at_cm: float | None) -> float:
    """Give our figure for a region: its highest density, or that at the distance which a label names."""
    if at_cm and kind in ("transition_density", "far_field_density"):
        return float(_on_the_axis(beam, kind, at_cm))
    highest = {
        "surface_density": beam.surface_density,
        "near_field_density": beam.near_field_density,
        "transition_density": beam.near_field_density,
        "far_field_density": beam.far_field_density,
        "off_axis_density": beam.off_axis_density,
        "ground_density": beam.surface_density / _SURFACE_OVER_GROUND,
    }
    return float(highest[kind])


def _on_the_axis(beam: physics.Beam, kind: str, cm: float) -> float:
    if kind == "transition_density":
        return float(beam.near_field_density * beam.near_field_end_cm / cm)
    return float(physics.density_mw_cm2(beam.power_mw * beam.gain, cm))


def densities(beams: list[physics.Beam], kind: str, distances_cm: list[float], at_cm: float | None) -> list[Span]:
    """Give all that a region's density may be for 1 mW. `distances_cm` are those that the sheet names anywhere.

    A lab chooses its own point in the transition region and its own angle off the axis, so those are ranges.
    """
    spans = []
    for beam in beams:
        spans += exactly(density(beam, kind, at_cm))
        if at_cm and kind != "off_axis_density":
            continue
        if kind == "far_field_density":
            textbook_cm = physics.far_field_cm(beam.diameter_cm, beam.frequency_mhz)
            spans += exactly(*(_on_the_axis(beam, kind, cm) for cm in (*distances_cm, textbook_cm)))
        elif kind == "transition_density":
            spans.append((_on_the_axis(beam, kind, beam.far_field_start_cm), beam.near_field_density))
            spans += exactly(*(_on_the_axis(beam, kind, cm) for cm in distances_cm))
        elif kind == "off_axis_density":
            sidelobe = beam.far_field_density * min(physics.from_db(_HIGHEST_SIDELOBE_DBI) / beam.gain, 1)
            spans.append((0.0, max(sidelobe, beam.off_axis_density)))
        elif kind == "ground_density":  # some take it as off the axis, or lessen it by the taper at the rim
            spans.append((0.0, beam.surface_density / _SURFACE_OVER_GROUND / _RIM_TAPER))
    return spans


def safe_distances(beams: list[physics.Beam], limits_per_mw: list[Span]) -> list[Span]:
    """Give all that a safe distance may be.

    Beside ours, that is where the formula of the transition region reaches the limit, which labs apply beyond its
    range.
    """
    spans = []
    for beam, (low, high) in product(beams, limits_per_mw):
        reach = beam.near_field_density * beam.near_field_end_cm
        spans += [(float(beam.safe_distance_cm(high)), float(beam.safe_distance_cm(low))), (reach / high, reach / low)]
    return spans


def edges(beams: list[physics.Beam], kind: str) -> list[Span]:
    """Give where the near field may end or the far field may begin. The latter may also be the textbook's 2D²/λ."""
    if kind == "near_field_end":
        return exactly(*(beam.near_field_end_cm for beam in beams))
    textbook = (physics.far_field_cm(beam.diameter_cm, beam.frequency_mhz) for beam in beams)
    return exactly(*(beam.far_field_start_cm for beam in beams), *textbook)
