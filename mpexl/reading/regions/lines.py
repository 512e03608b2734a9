"""Lines: a label with its values to its right. Forms and transposed tables are made of them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mpexl.model.calculation import Source, Unit
from mpexl.reading.language.amounts import is_blank, read_cell
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.language.units import both_units, leading_unit
from mpexl.reading.quantities import Kind, Kinds
from mpexl.reading.regions.page import Cells, Page, text_of, unit_in
from mpexl.reading.regions.table import NUMBERS
from mpexl.sheets import Cell

_COLONS = (":", "：")
_SIGNS = (*_COLONS, "=")
_DIGIT = re.compile(r"\d")
_OF_THINGS: Kinds = frozenset({"mode", "radio", "product", "module", "band", "remark"})
_SETTLED_BY_A_UNIT: Kinds = frozenset({"result", "antenna", "tolerance"})  # "Antenna | 2 dBi" is a gain
_MOST_AMOUNTS = 3  # in the cell of one value; more are a list
_MOST_CELLS_OF_A_LABEL = 3
_LONGEST_SYMBOL = 2  # characters


class Value(NamedTuple):
    """A cell of a line that holds a number."""

    column: int
    unit: Unit | None = None  # from a cell of its own
    unit_cell: Source | None = None


@dataclass(frozen=True, slots=True)
class Line:
    """A label and the values to its right, in one row of the sheet."""

    row: int
    column: int  # where its label ends
    texts: tuple[str, ...]  # that make up its label
    headers: tuple[Source, ...]  # and their cells
    label: Label
    values: tuple[Value, ...]
    words: tuple[int, ...]  # the columns of the values that are no numbers
    unit: Value | None  # its first value or, failing that, a unit that stands alone
    typed_unit: Unit | None  # in the cell of its first value

    @property
    def kind(self) -> Kind | None:
        return self.label.kind

    @property
    def filled(self) -> list[int]:
        """The columns of all its values, numbers or not."""
        return sorted([*self.words, *(value.column for value in self.values)])


class _Wording(NamedTuple):
    """The label of a line, before it is read."""

    column: int
    texts: tuple[str, ...]
    headers: tuple[Source, ...]


def find_lines(page: Page) -> list[Line]:
    """Read each row that is not taken as one line, or as several side by side. A lone text is a line without values."""
    lines: list[Line] = []
    above: list[Line] = []
    for row, free in page.worded_rows():
        above = [line for line in above if line.row == row - 1]
        in_this_row = (_read_line(page, row, cells, _over(above, cells)) for cells in _side_by_side(free))
        above = [line for line in in_this_row if line]
        lines += above
    inherited = {source for line in lines for source in line.headers if source.row < line.row}
    return [line for line in lines if line.values or line.words or line.headers[0] not in inherited]


def _over(above: list[Line], cells: Cells) -> Line | None:
    """The line of the row before that some cells stand under."""
    return next((line for line in reversed(above) if line.headers[0].column <= min(cells)), None)


def _side_by_side(cells: Cells) -> Iterator[Cells]:
    """Split a row wherever a new label begins."""
    part: dict[int, Cell] = {}
    columns = list(cells)
    after_value = False
    for place, column in enumerate(columns):
        text = text_of(cells[column])
        if len(part) > 1 and text and not unit_in(cells[column]) and len(text) > 1:
            label, following = read_label(text), cells[columns[place + 1]] if place + 1 < len(columns) else None
            leads_a_figure = after_value and label.kind in NUMBERS and read_cell(following)
            after_gap = label.kind and following and column - columns[place - 1] > 1 and not label.chain
            same_again = text == next(iter(part.values())).value
            if leads_a_figure or same_again or (after_gap and after_value) or text.rstrip().endswith(_COLONS):
                yield part
                part, after_value = {}, False
        part[column] = cells[column]
        after_value = after_value or bool(read_cell(cells[column]))
    if part:
        yield part


def _read_line(page: Page, row: int, cells: Cells, previous: Line | None) -> Line | None:
    """Read some cells of a row as a line, or give None if they have no label. `previous` is the line over them."""
    wordy = [at for at, cell in cells.items() if text_of(cell) and not unit_in(cell) and not _is_mark(cell)]
    numbers = [at for at, cell in cells.items() if 0 < len(read_cell(cell)) <= _MOST_AMOUNTS]
    units = {at: Value(at, unit, page.slot(row, at).source) for at, cell in cells.items() if (unit := unit_in(cell))}
    remarked, remarks = _units_with_remarks(page, row, [at for at in wordy[1:] if at - 1 in numbers])
    units |= remarked
    if previous and (shared := _shared_with_another_band(cells, numbers, previous)):
        wording = _with_cells(page, row, shared, [min(cells)])
    elif wordy and not (numbers and numbers[0] < wordy[0] and numbers[0] + 1 in units):
        places = _label_columns(cells, wordy, [at for at in numbers if at > wordy[0]])
        wording = _with_cells(page, row, _Wording(0, (), ()), places)
    elif previous and previous.values and numbers and units:
        wording = _Wording(previous.column, previous.texts, previous.headers)  # the same figure in another unit
    else:
        return None
    is_its_own = wording.headers[-1].row == row
    numbers = [at for at in numbers if at > wording.column or not is_its_own]
    rest = (at for at in cells if is_its_own and at > wording.column and at not in numbers and at not in units)
    words = tuple(at for at in rest if str(cells[at].value).strip() not in _SIGNS)
    pair = both_units(normalise(wording.texts[-1]))  # "Power (dBm, mW) | 20 | 100"
    values = tuple(map(Value, numbers, pair)) if len(numbers) == len(pair) and not units else _values(numbers, units)
    first = values[0] if values else next(iter(units.values()), None)
    typed_unit = read_cell(cells[numbers[0]])[0].unit if numbers else None
    texts = (*wording.texts, *remarks[:1])
    label = page.label(texts, first.unit if first else None)
    if typed_unit and not label.unit and (label.kind is None or label.kind in _SETTLED_BY_A_UNIT):
        label = page.label(texts, typed_unit)._replace(unit=None)
    return Line(row, wording.column, texts, wording.headers, label, values, words, first, typed_unit)


def _with_cells(page: Page, row: int, start: _Wording, places: list[int]) -> _Wording:
    """A label's wording with the cells at some places of a row added to it."""
    texts = (str(page.rows[row][place].value) for place in places)
    headers = (page.slot(row, place).source for place in places)
    return _Wording(places[-1], (*start.texts, *texts), (*start.headers, *headers))


def _values(numbers: list[int], units: dict[int, Value]) -> tuple[Value, ...]:
    """Give each number the nearest unit: before it if the line has a unit before any number, and else after it."""
    units_lead = bool(units and numbers) and min(units) < numbers[0]
    values = []
    for column in numbers:
        if units_lead:
            near = max(at for at in units if at < column)
        else:
            near = min((at for at in units if at > column), default=0)
        values.append(units[near]._replace(column=column) if near else Value(column))
    return tuple(values)


def _units_with_remarks(page: Page, row: int, columns: list[int]) -> tuple[dict[int, Value], list[str]]:
    """Read cells such as "dBm (EIRP)" or "dBµV/m at 10 m": their units, and the remarks that bear on the label."""
    units, remarks = {}, []
    for column in columns:
        slot = page.slot(row, column)
        unit, rest = leading_unit(normalise(slot.text))
        if unit:
            units[column] = Value(column, unit, slot.source)
            remark = read_label(rest)
            bears = remark.says("eirp", "erp", "per_chain", "total") or (remark.at_cm and unit.dimension != "length")
            if bears and not remark.unit:
                remarks.append(rest)
    return units, remarks


def _label_columns(cells: Cells, wordy: list[int], numbers: list[int]) -> list[int]:
    """The cells of a label. A symbol, a subheading or a band between its first cell and its value belongs to it."""
    first, *others = wordy
    text = str(cells[first].value)
    is_a_figure = read_label(text).kind in NUMBERS - {"frequency"}
    if is_a_figure and len(numbers) > 1 and numbers[0] == first + 1 and _names_a_band(cells[numbers[0]]):
        return [first, numbers[0]]
    between = [column for column in others[: _MOST_CELLS_OF_A_LABEL - 1] if numbers and column < numbers[0]]
    if not between:
        return [first]
    if read_label(text).kind in _OF_THINGS and read_label(str(cells[between[0]].value)).kind not in NUMBERS:
        return [first]  # what follows is the thing's name
    return [first, *(at for at in between if _adds_to_label(cells[at]) or (is_a_figure and _names_a_band(cells[at])))]


def _shared_with_another_band(cells: Cells, numbers: list[int], previous: Line) -> _Wording | None:
    """The label that `5 GHz | 17 | dBm` takes from above it: from a lone `Power`, or from `Power | 2.4 GHz | 20`."""
    first = min(cells)
    has_a_value = max(numbers, default=0) > first
    if previous.kind not in NUMBERS - {"frequency"} or not has_a_value or not _names_a_band(cells[first]):
        return None
    if len(previous.headers) > 1 and first == previous.column and _names_a_band(Cell(previous.texts[-1])):
        return _Wording(0, previous.texts[:-1], previous.headers[:-1])
    is_a_heading = not previous.filled and previous.label.exact and not _DIGIT.search(previous.label.text)
    return _Wording(0, previous.texts, previous.headers) if is_a_heading else None


def _names_a_band(cell: Cell) -> bool:
    """Whether a cell names a band or a radio, and no quantity other than a frequency."""
    text = cell.value if isinstance(cell.value, str) else ""
    return bool(find_band(text) or technologies(text)) and read_label(text).kind not in NUMBERS - {"frequency"}


def _is_mark(cell: Cell) -> bool:
    return is_blank(cell) or str(cell.value).strip() in (*_SIGNS, "±")


def _adds_to_label(cell: Cell) -> bool:
    """Whether a cell between a label and its value is a symbol or a known word, and no formula."""
    text = str(cell.value)
    label = read_label(text)
    return not any(mark in text for mark in "*^") and bool(label.kind or label.concepts or len(text) <= _LONGEST_SYMBOL)
