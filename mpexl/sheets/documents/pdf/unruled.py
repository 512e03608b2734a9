"""Lines that are aligned in columns, to a table."""

import re
from typing import NamedTuple, Self

from mpexl.sheets.documents.blocks import Table, TableCell
from mpexl.sheets.documents.pdf.drawn import Page
from mpexl.sheets.documents.pdf.lines import Line, running_text

Span = tuple[float, float]


class Band(NamedTuple):
    """What stands side by side: the lines of each cell, from left to right."""

    cells: list[list[Line]]

    @classmethod
    def of(cls, segments: list[Line]) -> Self:
        cells: list[list[Line]] = []
        for segment in sorted(segments, key=lambda segment: segment.left):
            if not cells or segment.left > _span(cells[-1])[1]:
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
    rows: list[dict[tuple[int, int], list[Line]]] = []
    for band in bands:
        row: dict[tuple[int, int], list[Line]] = {}
        for index, cell in enumerate(band.cells):
            place = (index, index) if is_list and len(band.cells) == 2 else _place(_span(cell), columns)
            taken = next((other for other in row if other[1] >= place[0]), place)
            row.setdefault(taken, []).extend(cell)
        if is_list and len(band.cells) == 1:
            column = int(band.first.left > columns[0][1] or band.first.left >= columns[1][0] - band.first.size)
            row = {(column, column): band.cells[0]}
        if rows and row.keys() <= rows[-1].keys() and _carries_on(row, is_list=is_list):
            for place, lines in row.items():
                rows[-1][place] = rows[-1][place] + lines
        elif rows and rows[-1].keys() == {(0, 0)} and (0, 0) in row and _is_rest(row[0, 0][0].characters):
            rows[-1] = row | {(0, 0): rows[-1][0, 0] + row[0, 0]}  # a label of two lines, with its value on the second
        else:
            rows.append(row)
    cells = []
    for number, row in enumerate(rows):
        for (first, last), lines in row.items():
            left, right = columns[first][0], columns[last + 1][0] if last + 1 < len(columns) else page.extent.right
            width = max(_span(lines)[1] - _span(lines)[0], margin - left if is_list and first else 0)
            cells.append(TableCell(running_text(lines, width, page), number, left, right))
    return Table(tuple(cells))


def _carries_on(row: dict[tuple[int, int], list[Line]], *, is_list: bool) -> bool:
    if len(row) > 1:
        return False
    ((first, _), lines), *_ = row.items()
    return (is_list and first > 0) or _is_rest(lines[0].characters)


def _is_rest(text: str) -> bool:
    """Tell whether a text looks like the rest of a label: a word in lower case, or a unit in brackets."""
    return bool(re.match(r"[a-z]{2,}\b|\(\D", text))


def _span(lines: list[Line]) -> Span:
    return min(line.left for line in lines), max(line.right for line in lines)


def _two_columns(bands: list[Band]) -> list[Span]:
    labels, values = (
        _span([line for band in bands if len(band.cells) == 2 for line in band.cells[side]]) for side in (0, 1)
    )
    return [labels, (max(values[0], labels[0] + 1), values[1])]


def _columns(bands: list[Band]) -> list[Span]:
    """The fullest rows found the columns. A cell of another row widens the one that it meets, or founds its own."""
    columns: list[Span] = []
    for band in sorted(bands, key=lambda band: -len(band.cells)):
        for left, right in map(_span, band.cells):
            met = [index for index, column in enumerate(columns) if left < column[1] and column[0] < right]
            if not met:
                columns.append((left, right))
            elif len(met) == 1:
                columns[met[0]] = (min(left, columns[met[0]][0]), max(right, columns[met[0]][1]))
    return _without_halves(sorted(columns), bands)


def _without_halves(columns: list[Span], bands: list[Band]) -> list[Span]:
    """Numbers set to the right may not reach under their heading. Two columns that no row has both of are one."""
    rows: list[set[int]] = [set() for _ in columns]
    for number, band in enumerate(bands):
        for first, last in (_place(_span(cell), columns) for cell in band.cells):
            if first == last and len(band.cells) > 1:
                rows[first].add(number)
    whole: list[Span] = []
    used: set[int] = set()
    for column, own in zip(columns, rows, strict=True):
        if whole and used.isdisjoint(own):
            whole[-1], used = (whole[-1][0], column[1]), used | own
        else:
            whole, used = [*whole, column], own
    return whole


def _place(span: Span, columns: list[Span]) -> tuple[int, int]:
    """Give the first and the last of the columns that something stands in."""
    met = [index for index, (left, right) in enumerate(columns) if span[0] <= right and left <= span[1]] or [0]
    return met[0], met[-1]
