"""A label with values to its right: the lines of forms and transposed tables."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mpexl.model.calculation import Source, Unit
from mpexl.reading.language.amounts import is_blank, read_cell
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.language.units import leading_unit
from mpexl.reading.quantities import INPUTS, RESULTS
from mpexl.reading.regions.page import Page, text_of, unit_in
from mpexl.sheets import Cell

FIGURES = INPUTS | RESULTS
_COLONS = (":", "：", "=")


class Value(NamedTuple):
    column: int
    unit: Unit | None = None  # from a cell of its own
    unit_cell: Source | None = None


@dataclass(slots=True)
class Line:
    row: int
    column: int  # where its label ends
    texts: list[str]
    headers: list[Source]
    label: Label = field(init=False)
    values: list[Value] = field(default_factory=list)  # those that are numbers
    words: list[int] = field(default_factory=list)  # the columns of those that are not
    unit: Value | None = None  # a unit that stands before the values or after them all
    typed_unit: Unit | None = None  # in the cell of its first value
    right: int = 0

    @property
    def kind(self) -> str | None:
        return self.label.kind

    @property
    def filled(self) -> list[int]:
        """The columns of all its values, numbers or not."""
        return sorted([*self.words, *(value.column for value in self.values)])


def find_lines(page: Page) -> list[Line]:
    """Every row that is not yet explained. A lone text gives a line without values."""
    lines: list[Line] = []
    for row in page.rows:
        for cells in _side_by_side(page.free(row)):
            previous = next((line for line in reversed(lines[-4:]) if line.row == row - 1 and line.values), None)
            if line := _read_line(page, row, cells, previous):
                lines.append(line)
    return lines


def _side_by_side(cells: dict[int, Cell]) -> Iterator[dict[int, Cell]]:
    part: dict[int, Cell] = {}
    columns = list(cells)
    for place, column in enumerate(columns):
        text = text_of(cells[column])
        if len(part) > 1 and text and not unit_in(cells[column]) and len(text) > 1:
            label, following = read_label(text), cells[columns[place + 1]] if place + 1 < len(columns) else None
            after_value = any(read_cell(cell) for cell in part.values())
            leads_a_figure = after_value and label.kind in FIGURES - {"result"} and read_cell(following)
            after_gap = label.kind and following and column - columns[place - 1] > 1 and not label.chain
            same_again = text == next(iter(part.values())).value
            if leads_a_figure or same_again or (after_gap and after_value) or text.rstrip().endswith(_COLONS[:2]):
                yield part
                part = {}
        part[column] = cells[column]
    if part:
        yield part


def _read_line(page: Page, row: int, cells: dict[int, Cell], previous: Line | None) -> Line | None:
    wordy = [c for c, cell in cells.items() if text_of(cell) and not unit_in(cell) and not _is_mark(cell)]
    numbers = [column for column, cell in cells.items() if 0 < len(read_cell(cell)) <= 3]
    units = {c: Value(c, unit, page.slot(row, c).source) for c, cell in cells.items() if (unit := unit_in(cell))}
    remarks = _units_with_remarks(page, row, wordy, numbers, units)
    if wordy and not (numbers and numbers[0] < wordy[0] and numbers[0] + 1 in units):
        numbers = [column for column in numbers if column > wordy[0]]
        places = _label_columns(cells, wordy, numbers)
        line = Line(row, places[-1], [str(cells[c].value) for c in places], [page.slot(row, c).source for c in places])
        rest = (column for column in cells if column > line.column and column not in numbers and column not in units)
        line.words = [column for column in rest if str(cells[column].value).strip() not in _COLONS]
        line.texts += remarks[:1]
    elif previous and numbers and units:
        line = Line(row, previous.column, previous.texts, previous.headers)  # the same figure in another unit
    else:
        return None
    line.right = max(cells)
    if units and numbers and min(units) < numbers[0]:
        line.values = [_with_unit(column, units[max(c for c in units if c < column)]) for column in numbers]
    else:
        line.values = [_with_unit(column, next((units[c] for c in units if c > column), None)) for column in numbers]
    line.unit = line.values[0] if line.values else next(iter(units.values()), None)
    line.label = page.label(line.texts, line.unit.unit if line.unit else None)
    line.typed_unit = typed_unit = read_cell(cells[numbers[0]])[0].unit if numbers else None
    if typed_unit and not line.label.unit and line.kind in (None, "result", "antenna", "tolerance"):
        line.label = page.label(line.texts, typed_unit)._replace(unit=None)
    return line


def _units_with_remarks(
    page: Page, row: int, wordy: list[int], numbers: list[int], units: dict[int, Value]
) -> list[str]:
    """Adds cells such as "dBm (EIRP)" or "dBµV/m at 10 m" to `units`, and gives the remarks that bear on the label."""
    remarks = []
    for column in (column for column in wordy[1:] if column - 1 in numbers):
        slot = page.slot(row, column)
        unit, rest = leading_unit(normalise(slot.text))
        if unit:
            units[column] = Value(column, unit, slot.source)
            remark = read_label(rest)
            bears = remark.says("eirp", "erp", "per_chain", "total") or (remark.at_cm and unit.dimension != "length")
            remarks += [rest] if bears and not remark.unit else []
    return remarks


def _label_columns(cells: dict[int, Cell], wordy: list[int], numbers: list[int]) -> list[int]:
    """A symbol or a subheading between a label and its value belongs to the label."""
    first, *others = wordy
    between = [column for column in others[:2] if numbers and column < numbers[0]]
    if not between or (_names_a_thing(str(cells[first].value)) and not _is_figure(cells[between[0]])):
        return [first]
    return [first, *(column for column in between if _adds_to_label(str(cells[column].value)))]


def _with_unit(column: int, unit: Value | None) -> Value:
    return unit._replace(column=column) if unit else Value(column)


def _is_mark(cell: Cell) -> bool:
    return is_blank(cell) or str(cell.value).strip() in (*_COLONS, "±")


def _is_figure(cell: Cell) -> bool:
    return read_label(str(cell.value)).kind in FIGURES - {"result"}


def _names_a_thing(text: str) -> bool:
    return read_label(text).kind in ("mode", "radio", "product", "module", "band", "remark")


def _adds_to_label(text: str) -> bool:
    label = read_label(text)
    return not any(mark in text for mark in "*^") and bool(label.kind or label.concepts or len(text) <= 2)
