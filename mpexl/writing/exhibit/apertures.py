"""Dishes and panels by the aperture method of OET Bulletin 65: its formulas, the regions and the safe distance."""

from mpexl import physics
from mpexl.figures import UNKNOWN, at_least, figure
from mpexl.model.results import Region
from mpexl.writing.exhibit.averaging import PULSE_NOTE
from mpexl.writing.exhibit.columns import figures, ratios
from mpexl.writing.exhibit.equations import GAP, indexed, over, power
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import ModeLine, ScopeResults, Subject, length
from mpexl.writing.exhibit.tables import Column, text_column
from mpexl.writing.exhibit.text import strong, verdict_text

_CM_IN_A_METRE = 100
_REGIONS = {
    "surface": "Antenna surface",
    "near field": "Near field",
    "transition": "Transition region",
    "far field": "Far field",
    "off axis": "Off axis",
}


def write_aperture_method(paper: Paper) -> None:
    near, near_end, far_start = indexed("S", "nf"), indexed("R", "nf"), indexed("R", "ff")
    paper.say(
        "A dish or a panel is evaluated by the method for aperture antennas in FCC OET Bulletin 65, equations 11 to "
        "18. Its near field ends, and its far field begins, at",
        keep=True,
    )
    paper.equation(
        [near_end, "=", over(power("d", "2"), "4λ"), GAP, far_start, "=", over(["0.6", power("d", "2")], "λ")]
    )
    paper.say("The power density at the surface, in the near field, in transition and in the far field is", keep=True)
    paper.equation(
        [
            [indexed("S", "surface"), "=", over("4P", "A"), GAP],
            [near, "=", over("4ηP", "A"), GAP],
            [indexed("S", "t"), "=", over([near, near_end], "R"), GAP],
            [indexed("S", "ff"), "=", over("P G", ["4π", power("R", "2")])],
        ],
        keep=True,
    )
    paper.explain(
        P="the time-averaged power at the feed",
        G="the numeric gain",
        d="the diameter or the diagonal",
        A="the area",
        λ="the wavelength",
        η="the aperture efficiency, Gλ²/4πA unless it is declared",
        R="the distance along the axis",
    )
    paper.say(f"One diameter or more from the axis, the density is that on the axis over {physics.OFF_AXIS_FACTOR:g}.")


def aperture_columns(lines: list[ModeLine]) -> list[Column]:
    """Give the size and the efficiency of the antennas that the aperture method judges, for the table of modes."""
    beams = [line.rating.beam if line.result.regions else None for line in lines]
    panels = [line.mode.aperture and line.mode.aperture.area_cm2 for line in lines]  # a dish's area follows
    return [
        figures("Dish diameter (m)", [float(beam.diameter_cm) / _CM_IN_A_METRE if beam else None for beam in beams]),
        figures("Area (m²)", [area.value / _CM_IN_A_METRE**2 if area else None for area in panels]),
        figures("Aperture efficiency", [float(beam.efficiency) if beam else None for beam in beams]),
    ]


def write_regions(paper: Paper, subject: Subject, scope: ScopeResults, line: ModeLine) -> None:
    """Write each region of one mode with its verdict, then its safe distance and what decides."""
    regions, (unit, scale) = line.result.regions, scope.unit
    columns = [
        text_column("Region", [_REGIONS[region.name] for region in regions]),
        Column("Extent (m)", [_extent(region) for region in regions]),
        figures(f"Highest density ({unit})", [region.density_mw_cm2 * scale for region in regions]),
        figures(f"{scope.whose} limit ({unit})", [line.rating.limit_mw_cm2 * scale] * len(regions)),
        ratios("Ratio in the region", [region.ratio for region in regions]),
        Column("Result in the region", [verdict_text(region.verdict) for region in regions]),
    ]
    paper.table(columns, f"Regions of {line.reference}", PULSE_NOTE if line.result.pulse_ratio else "")
    if (cm := subject.distance_cm(line)) is None:
        decides = "No separation is declared, so the worst region decides."
    else:
        density = figure(line.rating.density_mw_cm2 * scale)
        decides = f"At the declared {length(cm)} and beyond, the density is at most {density}\u00a0{unit}."
    paper.say([strong("Safe distance. "), f"{_safe_distance(line)} {decides}"])


def _extent(region: Region) -> str:
    start, end = (cm and f"{cm / _CM_IN_A_METRE:.2f}" for cm in (region.from_cm, region.to_cm))
    if end:
        return f"{start or 0} to {end}"
    return f"from {start}" if start else UNKNOWN


def _safe_distance(line: ModeLine) -> str:
    if cm := line.result.min_distance_cm:
        return f"On the axis the limit is met from {at_least(cm / _CM_IN_A_METRE)}\u00a0m."
    if any(region.ratio > 1 for region in line.result.regions):
        return "The limit is met all along the axis, but is exceeded at the antenna's surface."
    return "The limit is met in every region, up to the antenna's surface."
