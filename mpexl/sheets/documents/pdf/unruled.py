"""Lines that are aligned in columns, to a table."""

from typing import NamedTuple, Self

from mpexl.sheets.documents.blocks import Table, TableCell, is_figure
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


def unruled_table(bands: list[Band], page: Page) -> Table:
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
        else:
            rows.append(row)
    cells = []
    for number, row in enumerate(rows):
        for (first, last), lines in row.items():
            left, right = columns[first][0], columns[last + 1][0] if last + 1 < len(columns) else page.extent.right
            width = max(_span(lines)[1] - _span(lines)[0], page.extent.width / 3 if is_list and first else 0)
            cells.append(TableCell(running_text(lines, width, page), number, left, right))
    return Table(tuple(cells))


def _carries_on(row: dict[tuple[int, int], list[Line]], *, is_list: bool) -> bool:
    if len(row) > 1:
        return False
    ((first, _), lines), *_ = row.items()
    text = lines[0].characters
    return (is_list and first > 0) or (not is_figure(text) and (text[0].islower() or text[0] == "("))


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
    return sorted(columns)


def _place(span: Span, columns: list[Span]) -> tuple[int, int]:
    """Give the first and the last of the columns that something stands in."""
    met = [index for index, (left, right) in enumerate(columns) if span[0] <= right and left <= span[1]] or [0]
    return met[0], met[-1]
