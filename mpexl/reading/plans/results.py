"""Columns that are labelled like an input, but that the sheet's own arithmetic shows to be results."""

import math
from collections.abc import Callable, Iterator
from itertools import product

from mpexl import physics
from mpexl.model.calculation import MOBILE_CM
from mpexl.reading.modes.figure import Figure
from mpexl.reading.modes.printed import as_printed, densities_shown, explains_density
from mpexl.reading.modes.record import Record, records_of
from mpexl.reading.quantities import Kind
from mpexl.reading.regions.table import Column, Table

_ROWS_TRIED = 12
_NEAR = 0.012  # hundredths of a dB, and π = 3.14
_TELLING = 1.05  # a gain nearer to 1 does not tell a power from an EIRP

_Test = Callable[[Record, Figure], bool]


def find_results(table: Table) -> None:
    """Each has a rival under the same kind of label, which stays the input."""
    powers = table.of_kind("power", "eirp", "erp")
    if "threshold" in table.kinds and len(powers) > 2 and not powers[-1].label.says("tune_up", "target"):
        _reread_if(table, powers[-1], _is_the_greater, "compared")
    for column in table.of_kind("power")[1:] if "gain" in table.kinds else ():
        if not column.label.chain and not column.label.says("tune_up", "target", "measured", "output"):
            _reread_if(table, column, _is_power_times_gain, "eirp")
    for column in table.of_kind("gain")[1:] if "limit" in table.kinds else ():
        _reread_if(table, column, _reaches_the_limit, "max_gain")


def _reread_if(table: Table, column: Column, test: _Test, kind: Kind) -> None:
    """If most of its figures pass the test. One may be the lab's mistake."""
    passed = [
        test(record, figure)
        for record in records_of(table, _ROWS_TRIED)
        for figure in record.figures(column.kind or "unused")
        if figure.label is column.label
    ]
    if sum(passed) * 3 >= len(passed) * 2 > 0:
        column.reread(kind)


def _others(record: Record, figure: Figure, *kinds: Kind) -> list[Figure]:
    return [other for other in record.figures(*kinds) if other.label is not figure.label]


def _powers_mw(figures: list[Figure]) -> Iterator[float]:
    return (figure.value * physics.from_db(min(figure.amount.plus or 0, 99)) for figure in figures)


def _gives(figure: Figure, value: float) -> bool:
    return math.isclose(figure.value, value, rel_tol=_NEAR) or (
        figure.agrees_with(value) and math.isclose(figure.value, value, rel_tol=0.1)
    )


def _is_the_greater(record: Record, figure: Figure) -> bool:
    """An exemption is for the greater of the conducted and the radiated power, which a further column may repeat."""
    conducted, radiated = _others(record, figure, "power"), _others(record, figure, "eirp", "erp")
    is_a_conversion = figure.label.kind != "power" and any(_gives(figure, other.value) for other in radiated)
    if not (conducted and radiated) or (is_a_conversion and not figure.says("power", "maximum")):
        return False
    return any(_gives(figure, max(other.value, *_powers_mw(conducted))) for other in radiated)


def _is_power_times_gain(record: Record, figure: Figure) -> bool:
    """Such as "Total power". Its density must follow from it with no further gain, or it may be that of two chains."""
    powers = list(_powers_mw(_others(record, figure, "power")))
    gains = [gain.value for gain in record.figures("gain") if max(gain.value, 1 / gain.value) > _TELLING]
    if any(_gives(figure, power) for power in powers):
        return False
    at_cm = None if record.figures("distance") else MOBILE_CM
    is_product = any(_gives(figure, power * gain) for power, gain in product(powers, gains))
    return is_product and explains_density(record, figure.value, at_cm)


def _reaches_the_limit(record: Record, figure: Figure) -> bool:
    """The printed density follows from another gain, and this one would bring it to the printed limit."""
    printed = (each for entry in record.entries["limit"] for each in as_printed("limit", entry.label, entry.slot))
    limits = [each.shown * each.unit.factor for each in printed]
    return any(
        abs(limit * gain.value / figure.value - density) <= min(digit, density * 0.15) + density * 2 * _NEAR
        and figure.value > gain.value * _TELLING
        for (density, digit, _), limit, gain in product(
            densities_shown(record), limits, _others(record, figure, "gain")
        )
    )
