"""Which of the sheet's columns each hold a mode, in a group of lines. A form has one, a transposed table several."""

import math
from collections import defaultdict

from mpexl.model.calculation import Unit
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.labels import AUTHORITIES, Label, read_label
from mpexl.reading.language.lexicon import Concepts
from mpexl.reading.language.units import BARE, bounded_internal
from mpexl.reading.quantities import SOURCES, Kind
from mpexl.reading.regions.line_groups import DEFINING
from mpexl.reading.regions.lines import Line, Value
from mpexl.reading.regions.page import Page, text_of, unit_in
from mpexl.reading.regions.table import FIGURES, NUMBERS

WHOSE_LIMITS: Concepts = frozenset({*AUTHORITIES, "general", "occupational"})
HEADING_REACH = 2  # rows above the first line
_NOT_A_MODE: Concepts = frozenset({"limit", "threshold", "remark", "margin", "sum", "total"})
_OF_A_SPREAD: Concepts = frozenset({"minimum", "maximum", "filler", "name"})  # "Min | Typ | Max"
_SAME_FREQUENCY = 1e-6  # the share that a conversion of units may leave
_FARTHEST_HEADING = 40  # rows above the line that it is for


def mode_places(page: Page, lines: list[Line]) -> list[int]:
    """Give the columns from the left. One that only repeats another, in other units or for other limits, is none."""
    top = lines[0].row
    defining = [line for line in lines if line.kind in DEFINING and line.values]
    named = {
        at for line in lines if line.kind in ("mode", "radio") for at in line.filled if page.slot(line.row, at).text
    }
    distinct = named | _with_other_frequencies(page, defining, top)
    kinds: dict[int, set[Kind | None]] = defaultdict(set)
    several = False
    for line in defining:
        values = [candidate for candidate in line.values if _begins_a_mode(page, line, candidate, distinct, top)]
        several = several or len(values) > 1
        for value in values:
            kinds[value.column].add(line.kind)
    headings = {column: heading_over(page, lines[0], column, top) for column in sorted(kinds)}
    places = [
        column
        for column, heading in headings.items()
        if (kinds[column] & SOURCES or len(kinds[column]) > 1 or column in named) and not heading.concepts & _NOT_A_MODE
    ]
    for_limits = all(headings[place].concepts & WHOSE_LIMITS and not headings[place].band for place in places)
    is_a_spread = all(_heads_a_spread(headings[place]) for place in places)
    if several and not is_a_spread and not (for_limits and _same_inputs(page, defining, places)):
        return places
    return [min((line.values[0].column for line in defining), default=lines[0].column + 1)]


def heading_over(page: Page, line: Line, column: int, top: int) -> Label:
    """The nearest text above a value, in a row that has no figures. `top` is the row of the form's first line."""
    highest = max(top - HEADING_REACH, line.row - _FARTHEST_HEADING, 1)
    lowest = line.row - 1 if line.kind in FIGURES else line.row
    for row in range(lowest, highest - 1, -1):
        if _is_heading_row(page, row):
            slot = page.slot(row, column)
            if slot.source.column > line.column and (text := text_of(slot.cell)):
                return read_label(text)
    return Label("", None)


def _heads_a_spread(heading: Label) -> bool:
    return bool(heading.concepts) and heading.concepts <= _OF_A_SPREAD and heading.text.rstrip(". ").isalpha()


def _is_heading_row(page: Page, row: int) -> bool:
    """Whether a row is all text, and not the line of an input whose values are typed with their units."""
    cells = list(page.rows.get(row, {}).values())
    if not cells or not all(isinstance(cell.value, str) for cell in cells):
        return False
    text = None if unit_in(cells[0]) else text_of(cells[0])
    return not (text and read_label(text).kind in NUMBERS)


def _begins_a_mode(page: Page, line: Line, value: Value, distinct: set[int], top: int) -> bool:
    """Whether a value is a mode's first on its line, and not a tolerance or the line's first value in another unit."""
    before = page.rows[line.row].get(value.column - 1)
    follows_a_sign = before is not None and str(before.value).strip() in ("=", "~", "±", "to")
    amounts = page.slot(line.row, value.column).amounts
    if not amounts or amounts[0].bound == "±" or (follows_a_sign and value != line.values[0]):
        return False
    if value.column in distinct or _unit(page, line, value, top) == _unit(page, line, line.values[0], top):
        return True
    return bool(technologies(heading_over(page, line, value.column, top).text))


def _with_other_frequencies(page: Page, lines: list[Line], top: int) -> set[int]:
    """The columns whose frequency is not that of the first, in whichever unit."""
    columns = set()
    for line in (line for line in lines if line.kind == "frequency"):
        first, *others = (_internal(page, line, value, top) for value in line.values)
        pairs = zip(line.values[1:], others, strict=True)
        columns |= {value.column for value, mhz in pairs if not math.isclose(mhz, first, rel_tol=_SAME_FREQUENCY)}
    return columns


def _unit(page: Page, line: Line, value: Value, top: int) -> Unit | None:
    amounts = page.slot(line.row, value.column).amounts
    typed = amounts[0].unit if amounts else None
    return typed or value.unit or heading_over(page, line, value.column, top).unit or line.label.unit


def _internal(page: Page, line: Line, value: Value, top: int) -> float:
    amounts = page.slot(line.row, value.column).amounts
    return bounded_internal(amounts[0].value, _unit(page, line, value, top) or BARE) if amounts else math.nan


def _same_inputs(page: Page, lines: list[Line], places: list[int]) -> bool:
    """Whether no line has two different values in those columns."""
    return all(len({page.slot(line.row, place).text for place in places} - {""}) < 2 for line in lines)
