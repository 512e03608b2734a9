"""An antenna's size, and whether OET Bulletin 65's method for aperture antennas applies to it."""

import math
from collections.abc import Iterator

from mpexl import physics
from mpexl.model.calculation import Aperture, Printed
from mpexl.reading.language.topics import mentions, region_in
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.figure import Figure, as_printed
from mpexl.term import Term, largest, smallest

_LEAST_EFFICIENCY = 0.1  # with less gain for its size than this, an antenna does not radiate as an aperture
_LEAST_GAIN = 10  # linear; nor does one with a beam as wide as this gives
_EXTENTS = {"near_field_density": "near_field_end", "far_field_density": "far_field_start"}


def read_aperture(record: Record, is_shown: bool) -> None:
    """Set the antenna's size, and its aperture if the row or its table (`is_shown`) speaks of one."""
    mode, sizes = record.mode, record.figures("size")
    if not sizes:
        return
    sides = [figure for figure in sizes if mentions(figure.label.text, "side")]
    terms = [record.use(figure) for figure in sizes]
    mode.size_cm = largest(*terms) if len(terms) > 1 else terms[0]
    names = " ".join([*(text for kind, text in mode.labels.items() if kind != "title"), *record.texts("remark")])
    is_named = mentions(names, "aperture") or any(mentions(figure.label.text, "aperture") for figure in sizes)
    if not (is_named or (is_shown and not mentions(names, "other_antenna"))):
        return
    if len(sides) == len(sizes) == 2:
        aperture = _from_two_sides(sides, *terms)
    elif is_named or record.has("region") or all(mentions(size.label.text, "diameter") for size in sizes):
        aperture = Aperture(smallest(*terms) if len(terms) > 1 else terms[0])  # the smaller has the higher density
    else:
        return
    if not any(record.entry_of(figure).is_struck for figure in sizes) and _has_the_gain_of(aperture, record):
        mode.aperture = aperture._replace(efficiency=_efficiency(record), printed=tuple(_printed(record)))


def _from_two_sides(sides: list[Figure], width: Term, height: Term) -> Aperture:
    """The aperture of a rectangle, or of an ellipse that is given by its axes."""
    if "axis" in sides[0].label.text.lower():
        return Aperture(largest(width, height), math.pi / 4 * width * height)
    return Aperture((width**2 + height**2) ** 0.5, width * height)


def _has_the_gain_of(aperture: Aperture, record: Record) -> bool:
    """Whether the mode has enough gain, outright and for its size, to radiate as that aperture."""
    mode = record.mode
    if not (mode.gain and mode.band) or mode.gain.value < _LEAST_GAIN:
        return False
    area_cm2 = aperture.area_cm2.value if aperture.area_cm2 else math.pi * aperture.diameter_cm.value**2 / 4
    return bool(physics.aperture_efficiency(mode.gain.value, area_cm2, mode.band.low_mhz) >= _LEAST_EFFICIENCY)


def _efficiency(record: Record) -> Term | None:
    """The efficiency that the sheet states. A bare number over 1 is in per cent."""
    figures = record.figures("efficiency")
    if not figures:
        return None
    stated = record.use(figures[0])
    return stated if stated.value <= 1 else stated / 100


def _printed(record: Record) -> Iterator[Printed]:
    """The density in each region, and where the near field ends and the far field starts."""
    for entry in record.entries.get("region", ()):
        for printed in as_printed(region_in(entry.label.text) or "", entry.label, entry.slot):
            if printed.unit.dimension == "length" and printed.kind in _EXTENTS:
                yield printed._replace(kind=_EXTENTS[printed.kind])
            elif printed.unit.dimension == "density" and printed.kind:
                yield printed
