"""Lines that are aligned in columns, to a table."""

import re
from typing import NamedTuple, Self

from mpexl.sheets.documents.blocks import Table, TableCell
from mpexl.sheets.documents.pdf.drawn import Page
from mpexl.sheets.documents.pdf.lines import Line, running_text


class _Span(NamedTuple):
    """The sides of a column or of a text, in points."""

    left: float
    right: float


class _Place(NamedTuple):
    """The first and the last column that a cell stands in, counted from 0."""

    first: int
    last: int


_Row = dict[_Place, list[Line]]
_LABEL, _VALUE = _Place(0, 0), _Place(1, 1)


class Band(NamedTuple):
    """What stands side by side: the lines of each cell, from left to right."""

    cells: list[list[Line]]

    @classmethod
    def of(cls, segments: list[Line]) -> Self:
        cells: list[list[Line]] = []
        for segment in sorted(segments, key=lambda segment: segment.left):
            if not cells or segment.left > _span(cells[-1]).right:
                cells.append([])
            cells[-1].append(segment)
        return cls([sorted(cell, key=lambda line: line.baseline) for cell in cells])

    @property
    def first(self) -> Line:
        return min((cell[0] for cell in self.cells), key=lambda line: line.baseline)

    @property
    def last(self) -> Line:
        return max((cell[-1] for cell in self.cells), key=lambda line: line.baseline)

    @property
    def is_labelled(self) -> bool:
        """Whether it is a label and its value."""
        return len(self.cells) == 2 and self.cells[0][-1].characters.endswith((":", "："))


def unruled_table(bands: list[Band], margin: float, page: Page) -> Table:
    """Give a row for each band, but for those that only carry on a cell of the row above."""
    is_list = max(len(band.cells) for band in bands) == 2
    columns = _two_columns(bands) if is_list else _columns(bands)
    rows: list[_Row] = []
    for band in bands:
        row = _list_row(band, columns) if is_list else _table_row(band, columns)
        if rows and row.keys() <= rows[-1].keys() and _carries_on(row, is_list=is_list):
            for place, lines in row.items():
                rows[-1][place] = rows[-1][place] + lines
        elif rows and rows[-1].keys() == {_LABEL} and _LABEL in row and _is_rest(row[_LABEL][0].characters):
            # It is a label of two lines, with its value on the second.
            rows[-1] = row | {_LABEL: rows[-1][_LABEL] + row[_LABEL]}
        else:
            rows.append(row)
    edges = [*(column.left for column in columns), page.extent.right]
    cells = []
    for number, row in enumerate(rows):
        for place, lines in row.items():
            left, right, printed = edges[place.first], edges[place.last + 1], _span(lines)
            room = margin - left if is_list and place == _VALUE else 0
            text = running_text(lines, max(printed.right - printed.left, room), page)
            cells.append(TableCell(text, number, left, right))
    return Table(tuple(cells))


def _list_row(band: Band, columns: list[_Span]) -> _Row:
    """Give a band as a label and its value, or as the one of them that it has."""
    if len(band.cells) == 2:
        return dict(zip((_LABEL, _VALUE), band.cells, strict=True))
    labels, values = columns
    is_value = band.first.left > labels.right or band.first.left >= values.left - band.first.size
    return {_VALUE if is_value else _LABEL: band.cells[0]}


def _table_row(band: Band, columns: list[_Span]) -> _Row:
    """Give the cells of a band by their columns. Two that share a column become one."""
    row: _Row = {}
    for cell in band.cells:
        place = _place(_span(cell), columns)
        taken = next((other for other in row if other.last >= place.first), place)
        row.setdefault(taken, []).extend(cell)
    return row


def _carries_on(row: _Row, *, is_list: bool) -> bool:
    """Tell whether a row is only a further line of a cell above it."""
    if len(row) > 1:
        return False
    ((place, lines),) = row.items()
    return (is_list and place == _VALUE) or _is_rest(lines[0].characters)


def _is_rest(text: str) -> bool:
    """Tell whether a text looks like the rest of a label: a word in lower case, or a unit in brackets."""
    return bool(re.match(r"[a-z]{2,}\b|\(\D", text))


def _span(lines: list[Line]) -> _Span:
    return _Span(min(line.left for line in lines), max(line.right for line in lines))


def _two_columns(bands: list[Band]) -> list[_Span]:
    pairs = [band.cells for band in bands if len(band.cells) == 2]
    labels = _span([line for label, _ in pairs for line in label])
    values = _span([line for _, value in pairs for line in value])
    return [labels, values._replace(left=max(values.left, labels.left + 1))]


def _columns(bands: list[Band]) -> list[_Span]:
    """Give the columns of the fullest rows. A cell of another row widens the one that it meets, or starts a new one."""
    columns: list[_Span] = []
    for band in sorted(bands, key=lambda band: -len(band.cells)):
        for cell in map(_span, band.cells):
            met = [
                index for index, column in enumerate(columns) if cell.left < column.right and column.left < cell.right
            ]
            if not met:
                columns.append(cell)
            elif len(met) == 1:
                column = columns[met[0]]
                columns[met[0]] = _Span(min(cell.left, column.left), max(cell.right, column.right))
    return _without_halves(sorted(columns), bands)


def _without_halves(columns: list[_Span], bands: list[Band]) -> list[_Span]:
    """Join two columns that no row has both of. Numbers that are set to the right may not reach under their heading."""
    rows_by_column: list[set[int]] = [set() for _ in columns]
    for number, band in enumerate(bands):
        for first, last in (_place(_span(cell), columns) for cell in band.cells):
            if first == last and len(band.cells) > 1:
                rows_by_column[first].add(number)
    whole: list[_Span] = []
    used: set[int] = set()
    for column, rows in zip(columns, rows_by_column, strict=True):
        if whole and used.isdisjoint(rows):
            whole[-1] = whole[-1]._replace(right=column.right)
            used = used | rows
        else:
            whole.append(column)
            used = rows
    return whole


def _place(span: _Span, columns: list[_Span]) -> _Place:
    met = [index for index, column in enumerate(columns) if span.left <= column.right and column.left <= span.right]
    return _Place(met[0], met[-1]) if met else _Place(0, 0)
