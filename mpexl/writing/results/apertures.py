"""Dishes and panels: the beam of each, which is the same under every rule, and its regions under one rule."""

from collections.abc import Callable

from mpexl import physics
from mpexl.evaluation.emissions import ModeInputs
from mpexl.model.calculation import Aperture, Mode
from mpexl.model.results import Region
from mpexl.physics import Beam
from mpexl.term import Term, largest
from mpexl.writing.canvas import Words
from mpexl.writing.results.inputs import InputCells, aperture_of
from mpexl.writing.results.layout import RATIO, VERDICT, Page

_NOTE = "By OET Bulletin 65. The density is the highest on the axis from the distance on, or the worst region's."
_BEAM_TITLES = (
    *("Mode", "Frequency\n(MHz)", "Diameter\n(cm)", "Area\n(cm²)", "Power at the\nfeed (mW)", "Aperture\nefficiency"),
    *("Near field\nends (cm)", "Far field\nbegins (cm)", "Distance\n(cm)", "Density\n(mW/cm²)"),
)
_REGION_TITLES = (
    *("Region", "From (cm)", "To (cm)", "Density\n(mW/cm²)", "Limit\n(mW/cm²)", "Ratio"),
    *("", "", "", "", "", "Verdict"),
)
_DENSITIES: dict[str, Callable[[Beam], Term]] = {
    "surface": lambda beam: beam.surface_density,
    "near field": lambda beam: beam.near_field_density,
    "transition": lambda beam: beam.near_field_density,
    "far field": lambda beam: beam.far_field_density,
    "off axis": lambda beam: beam.off_axis_density,
}


def write_beams(
    page: Page, modes: list[Mode], rows: list[ModeInputs], inputs: dict[int, InputCells]
) -> dict[int, InputCells]:
    """Write the beam of each aperture antenna, and give those modes' cells with their beams and densities."""
    known = {
        index: (aperture, cells.power_mw, cells.gain)
        for index, cells in inputs.items()
        if rows[index].antenna and (aperture := aperture_of(modes[index])) and modes[index].band
        if cells.power_mw and cells.gain and cells.power_mw.value > 0
    }
    if not known:
        return {}
    page.heading("Aperture antennas", _NOTE)
    page.header_of_modes(_BEAM_TITLES)
    with page.even_decimals():
        return {index: _write_antenna(page, modes[index], inputs[index], *given) for index, given in known.items()}


def _write_antenna(
    page: Page, mode: Mode, cells: InputCells, aperture: Aperture, power_mw: Term, gain: Term
) -> InputCells:
    """Write a row for each end of a mode's band, since either may be the worse, and give the mode's new cells."""
    beams: list[Beam] = []
    densities, highest = [], cells.highest
    for mhz in dict.fromkeys(mode.band or ()):  # a band of one frequency has one end
        page.put_mode(mode)
        frequency, diameter = page.cell(1, Term(mhz), "right"), page.cell(2, aperture.diameter_cm, "fixed")
        area = page.cell(3, aperture.area_cm2 or physics.disc_area_cm2(diameter), "fixed")
        at_feed = page.cell(4, power_mw / cells.loss, "large")
        implied = physics.aperture_efficiency(gain, area, frequency)
        efficiency = page.cell(5, aperture.efficiency or implied, "small")
        if aperture.efficiency and not beams:  # the worst reading takes the gain's own, which is highest at this end
            highest = highest * largest(implied / efficiency, 1.0)
        beam = Beam(at_feed * cells.reflection, gain, frequency, diameter, area, efficiency)
        beams.append(beam)
        page.put(6, beam.near_field_end_cm, "fixed")
        page.put(7, beam.far_field_start_cm, "fixed")
        distance = page.term(8, cells.distance_cm, "fixed")
        density = beam.density_from(distance) if distance and distance.value > 0 else beam.worst_density
        densities.append(page.cell(9, density, "small"))
        page.next_row()
    worst = page.aggregate("MAX", densities)
    worst = Term(worst.value, page.working(worst))
    in_w_m2 = worst * physics.W_M2_PER_MW_CM2
    return cells._replace(beams=tuple(beams), density_mw_cm2=worst, density_w_m2=in_w_m2, highest=highest)


def safe_distance_cm(page: Page, cells: InputCells, limit_mw_cm2: Term) -> Term:
    """Give the distance on the axis from which the limit is met at both ends of the band."""
    return page.aggregate("MAX", [beam.safe_distance_cm(limit_mw_cm2 / cells.pulse_factor) for beam in cells.beams])


def write_regions(
    page: Page,
    name: str,
    cells: InputCells,
    frequency_mhz: float,
    limit_mw_cm2: Term,
    regions: list[Region],
    verdict: Callable[[Region, Term, Term], Words],
) -> None:
    """Write the regions before one aperture, under one rule.

    `verdict` takes a region, its ratio at the worse end of the band, and its ratio at `frequency_mhz`.
    """
    beam = next(beam for beam in cells.beams if beam.frequency_mhz.value == frequency_mhz)
    near, far = beam.near_field_end_cm, beam.far_field_start_cm
    extents = {"near field": (0.0, near), "transition": (near, far), "far field": (far, "")}
    page.section()
    page.band(f"Regions before the aperture: {name}")
    page.header(_REGION_TITLES, centre=(VERDICT,))
    with page.even_decimals(ratios=[RATIO]):
        for region in regions:
            page.put(0, region.name.capitalize(), "name")
            for column, distance_cm in enumerate(extents.get(region.name, ("", "")), 1):
                page.put(column, distance_cm, "fixed")
            density = page.cell(3, _DENSITIES[region.name](beam), "small")
            limit = page.cell(4, limit_mw_cm2 / cells.pulse_factor, "large")
            ratio = page.cell(RATIO, density / limit, "small")
            others = [_DENSITIES[region.name](other) / limit for other in cells.beams if other is not beam]
            page.texts(RATIO + 1, VERDICT - 1, "")
            page.put(VERDICT, verdict(region, page.aggregate("MAX", [ratio, *others]), ratio), "verdict")
            page.next_row()
