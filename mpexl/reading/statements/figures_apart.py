"""Results that stand outside the tables of modes: sums beside a list, and directional gains beside their antennas."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, takewhile

from mpexl.model.calculation import Note, Printed, PrintedArray
from mpexl.reading.language import units
from mpexl.reading.language.labels import Label
from mpexl.reading.language.text import normalise
from mpexl.reading.plans.figure import as_printed
from mpexl.reading.regions.page import Page, text_of
from mpexl.reading.regions.table import Slot, Table

_Labelled = Sequence[tuple[Label, Slot]]

# Such a gain comes from the antennas' patterns, or has a loss in it, so no formula of their peak gains gives it.
_NOT_BY_FORMULA = re.compile(r"\bd03\b|composite|measured (?:\w+ )?gain|gain (?:is |was )?measured")
_MOST_ROWS_OF_A_LIST = 60


def sums_beside(page: Page, declarations: list[Note]) -> Iterator[Printed]:
    """The figures in the rows of a list of combinations, in the columns that are headed as sums."""
    rows = {note.source.row: note.source.column for note in declarations if note.listed and note.beside}
    for row, left in rows.items():
        for column in (column for column in page.free(row) if column > left and not text_of(page.free(row)[column])):
            label = _header_over(page, row, column)
            if label and label.kind == "sum" and not label.says("sar") and label.unit in (None, units.PERCENT):
                yield from as_printed("sum", label, page.slot(row, column))


def _header_over(page: Page, row: int, column: int) -> Label | None:
    """The nearest text up a column, with the text of a merged cell over it."""
    for above in takewhile(page.free, range(row - 1, max(row - _MOST_ROWS_OF_A_LIST, 0), -1)):
        if text_of(page.free(above).get(column)):
            return _label_at(page, above, column)
    return None


def _label_at(page: Page, row: int, column: int) -> Label:
    """The label in a cell, with the merged heading over it if that is one of several in its row."""
    area = page.merge_at(row - 1, column)
    is_a_group = area and area.bottom < row and len(page.free(row - 1)) > 1
    return page.label([page.slot(above, column).text for above in ([row - 1, row] if is_a_group else [row])])


def arrays_on(page: Page, notes: list[Note], tables: list[Table]) -> Iterator[PrintedArray]:
    """Each directional gain that has the gains of its antennas beside it."""
    lines = [line for table in tables for line in _lines_of(table)] + list(_loose_lines(page))
    arrays = [array for line in lines for array in _arrays_in(line)]
    if arrays and not any(_NOT_BY_FORMULA.search(normalise(note.text)) for note in notes):
        yield from {array.printed.source: array for array in arrays}.values()


def _is_directional(label: Label) -> bool:
    return label.kind == "gain" and label.says("directional") and not label.says("measured", "including", "loss")


def _lines_of(table: Table) -> Iterator[_Labelled]:
    gains = table.of_kind("gain")
    if any(_is_directional(column.label) for column in gains):
        yield from ([(column.label, column.slots[mode]) for column in gains] for mode in range(len(table)))


def _loose_lines(page: Page) -> Iterator[_Labelled]:
    """The rows under a header with a directional gain, such as those of a sheet that only lists the antennas."""
    for row, cells in page.worded_rows():
        texts = {column: cell.value for column, cell in cells.items() if isinstance(cell.value, str)}
        if len(texts) > 2 and any(_is_directional(page.label([text])) for text in texts.values()):
            labels = {column: _label_at(page, row, column) for column in texts}
            for below in takewhile(page.free, count(row + 1)):
                yield [(label, page.slot(below, column)) for column, label in labels.items()]


def _arrays_in(line: _Labelled) -> Iterator[PrintedArray]:
    """The directional gains of a row, provided that each antenna has one plain gain in dBi or is marked absent."""
    singles = [(label, slot) for label, slot in line if label.chain and label.unit == units.DBI and not slot.blank]
    gains = [as_printed("gain", label, slot) for label, slot in singles]
    are_distinct = len({label.chain for label, _ in singles}) == len(singles) > 1
    if are_distinct and all(len(of_antenna) == 1 and of_antenna[0].unit == units.DBI for of_antenna in gains):
        for label, slot in line:
            figures = as_printed("directional_gain", label, slot) if _is_directional(label) and not label.chain else []
            antennas = tuple(of_antenna[0] for of_antenna in gains)
            yield from (PrintedArray(printed, antennas) for printed in figures if printed.unit == units.DBI)
