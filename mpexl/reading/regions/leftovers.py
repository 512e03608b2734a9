"""The rows of a wide table that are no modes: what in them surely does not matter, and what surely does."""

from collections.abc import Callable, Iterator, Set
from functools import cache
from typing import NamedTuple

from mpexl.reading.language import units
from mpexl.reading.language.amounts import is_blank
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.lexicon import concepts, says_it_passes
from mpexl.reading.quantities import SOURCES, Kinds
from mpexl.reading.regions.headers import Header
from mpexl.reading.regions.page import Page, unit_in
from mpexl.reading.regions.quotes import QUOTED
from mpexl.reading.regions.rows import SheetRow, Sort
from mpexl.reading.regions.split_values import is_connector
from mpexl.reading.regions.table import Slot
from mpexl.sheets import Position

_ADDED_UP: Kinds = SOURCES | {"density", "ratio", "sum", "test_value", "compared"}
_ROUNDING = 1.02  # by which a total may exceed its rounded terms
_ANOTHER_TRANSMITTER = 1.5  # a total so many times its terms has a further one
_EXPOSURES: Kinds = SOURCES | {"density"}
_TOTALS = (Sort.SUM, Sort.WORST_CASE)


class _Above(NamedTuple):
    """What the modes have in one column. Figures are in internal units."""

    texts: frozenset[str]
    figures: list[float]
    total: float  # with each figure as high as its rounding allows


def _columns_of(header: Header, rows: list[SheetRow]) -> Callable[[int], _Above]:
    """Give a function that sums up the modes' cells under a heading, once for each heading that it is asked for."""

    @cache
    def above(place: int) -> _Above:
        slots, label = [row.slots[place] for row in rows if row.sort is Sort.MODE], header.headings[place].label
        filled = [slot for slot in slots if slot.amounts]
        total = sum(_internal(slot, label, slot.amounts[0].digit) for slot in filled)
        return _Above(frozenset(slot.text for slot in slots), [_internal(slot, label, 0) for slot in filled], total)

    return above


def with_stray_modes(header: Header, rows: list[SheetRow]) -> list[SheetRow]:
    """Make a mode of each row with a figure that is worse than the modes explain, so that its gaps are reported.

    That is a higher gain or a shorter distance alone in its row, or a total far above its terms.
    """
    above = _columns_of(header, rows)

    def is_stray(row: SheetRow) -> bool:
        figures = ((at, slot) for at, slot in enumerate(row.slots) if slot.amounts and slot.source.row == row.number)
        is_of_ratios = read_label(row.first).says("ratio", "simultaneous") or "+" in row.first  # in any column
        return not is_of_ratios and any(
            _is_worse(row.sort, slot, header.headings[place].label, above(place)) for place, slot in figures
        )

    return [
        row._replace(sort=Sort.MODE) if row.sort in (Sort.UNUSED, *_TOTALS) and is_stray(row) else row for row in rows
    ]


def _is_worse(sort: Sort, slot: Slot, label: Label, above: _Above) -> bool:
    """Whether a figure in a row that is no mode is worse than the modes above it explain."""
    if not above.figures:
        return False
    if sort in _TOTALS:
        is_plain = label.kind in _EXPOSURES and bool(label.unit)
        return is_plain and _internal(slot, label, -slot.amounts[0].digit) > above.total * _ANOTHER_TRANSMITTER
    figure = _internal(slot, label, 0)
    is_higher_gain = label.kind == "gain" and figure > max(above.figures) and slot.amounts[0].value != 0
    is_nearer = label.kind == "distance" and 0 < figure < min(above.figures)
    return not slot.is_formula and (is_higher_gain or is_nearer)


def leftovers(page: Page, header: Header, rows: list[SheetRow], held: Set[Position]) -> dict[Position, str]:
    """Give the reason for each cell that no column holds and that does not matter. The ledger tries the others."""
    above = _columns_of(header, rows)
    reasons = dict(_marks(page, header, [row for row in rows if row.sort is Sort.MODE], held))
    for row in (row for row in rows if row.sort is not Sort.MODE):
        for place, (heading, slot) in enumerate(zip(header.headings, row.slots, strict=True)):
            if slot.cell is None or slot.source.row != row.number:
                continue
            at = (row.number, slot.source.column)
            if row.sort is Sort.QUOTED:
                reasons[at] = QUOTED
            elif row.sort is Sort.UNUSED and _is_preset(slot, heading.label, above(place)):
                reasons[at] = "an unused row of the template"
            elif row.sort in _TOTALS and _follows(slot, heading.label, above(place)):
                reasons[at] = "it follows from the rows above"
    return reasons


def _marks(page: Page, header: Header, modes: list[SheetRow], held: Set[Position]) -> Iterator[tuple[Position, str]]:
    """The connectors of the modes' rows, the units of the header, and the values that a merge hides in either."""
    numbers = (*range(header.top, header.bottom + 1), *(row.number for row in modes))
    filled = {(number, column) for number in numbers for column in page.free(number)}
    for number, column in filled - held:
        cell, area = page.rows[number][column], page.merge_at(number, column)
        if not header.left <= column <= header.right:
            continue
        if area and (area.top, area.left) != (number, column):
            yield (number, column), "hidden by a merged cell"
        elif is_connector(str(cell.value)) or is_blank(cell):
            yield (number, column), "a sign between two cells"
        elif unit_in(cell):
            yield (number, column), "a unit"


def _is_preset(slot: Slot, label: Label, above: _Above) -> bool:
    """Whether a template put it there: a formula, a row's number, or what the modes have too."""
    is_a_row_number = label.kind == "unused" and bool(slot.amounts)
    return slot.is_formula or slot.blank or is_a_row_number or slot.text.startswith("±") or slot.text in above.texts


def _follows(slot: Slot, label: Label, above: _Above) -> bool:
    """Whether a cell of a totals row says no more than the modes do. A higher total or a FAIL says more."""
    if slot.blank:
        return True
    if not slot.amounts:
        return label.kind == "result" and says_it_passes(slot.text, "yes") is True and "not" not in concepts(slot.text)
    if label.kind in _ADDED_UP:
        return _internal(slot, label, -slot.amounts[0].digit) <= above.total * _ROUNDING
    return slot.text in above.texts or (label.kind == "limit" and slot.amounts[0].value == 1)


def _internal(slot: Slot, label: Label, step: float) -> float:
    """A slot's figure in internal units. A linear one is first moved by a step, for its rounding."""
    amount = slot.amounts[0]
    unit = amount.unit or label.unit or units.BARE
    return units.bounded_internal(amount.value + (0 if unit.decibels else step / 2), unit)
