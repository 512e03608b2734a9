"""Mending the paragraphs and tables that a page break, or the end of their rules, has cut in two."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from mpexl.sheets.documents.blocks import Block, Table, TableCell, Text, is_figure

_SAME_EDGE = 6  # points
_START_OF_AN_EQUATION = 4  # characters within which "d = 20 cm" has its sign


class _FilledRow(NamedTuple):
    number: int
    texts: list[str]

    @property
    def has_figures(self) -> bool:
        return any(map(is_figure, self.texts))


def mended(before: Block, after: Block) -> Block | None:
    """Give the last block of a page and the first of the next as one, if they are one."""
    if isinstance(before, Text) and isinstance(after, Text):
        is_unfinished = before.characters[-1:].islower() or before.characters.endswith(",")
        is_equation = "=" in after.characters[:_START_OF_AN_EQUATION]
        is_cut = is_unfinished and after.characters[:1].islower() and not is_equation
        return before.joined(after, " ") if is_cut else None
    if isinstance(before, Table) and isinstance(after, Table):
        return _joined(before, after)
    return None


def under_header(header: Table, body: Table) -> Table | None:
    """Give a ruled header and the unruled rows beneath it as one table, if each of their columns has a heading."""
    if any(row.has_figures for row in _rows(header.cells)) or not _rows(body.cells)[-1].has_figures:
        return None
    edges = sorted(_edges(header))
    columns = {cell.left: bisect_right(edges, cell.left + 1) - 1 for cell in body.cells}
    headed = set(columns.values()) & set(range(len(edges) - 1))
    if len(headed) < max(len(columns), len(edges) / 2):
        return None
    end = max(cell.row + cell.height for cell in header.cells)
    moved = (
        TableCell(cell.text, end + cell.row, edges[columns[cell.left]], edges[columns[cell.left] + 1])
        for cell in body.cells
    )
    return Table((*header.cells, *moved))


def _joined(before: Table, after: Table) -> Table | None:
    """Give two tables as one, without the header that the second repeats, or None if it is another table."""
    cells = _on_edges_of(before, after)
    if cells is None:
        return None
    old, new = _rows(before.cells), _rows(cells)
    repeated = 0
    for old_row, new_row in zip(old, new, strict=False):
        if old_row.texts != new_row.texts or old_row.has_figures:
            break
        repeated += 1
    rest = new[repeated:]
    if not rest:
        return before
    if len(rest[0].texts) == 1 and len(rest) > 1:  # a caption, over further rows or over a new header
        del rest[0]
    is_wide = len(rest[0].texts) > 2
    if is_wide and not rest[0].has_figures and any(row.has_figures for row in old):
        return None
    first = new[repeated].number
    end = max(cell.row + cell.height for cell in before.cells)
    moved = [cell._replace(row=cell.row - first + end) for cell in cells if cell.row >= first]
    return Table((*(_lengthened(cell, moved, end) for cell in before.cells), *moved))


def _on_edges_of(before: Table, after: Table) -> list[TableCell] | None:
    """Give the cells of `after` with exactly the edges of `before`, or None if the two have other columns."""
    edges, later_edges = _edges(before), _edges(after)
    nearest = {edge: min(edges, key=lambda other: abs(other - edge)) for edge in later_edges}
    last_row = max(cell.row for cell in before.cells)
    needed = {cell.left for cell in before.cells if cell.row == last_row}
    if any(abs(edge - near) > _SAME_EDGE for edge, near in nearest.items()) or not needed <= set(nearest.values()):
        return None
    if len(set(nearest.values())) < len(later_edges):
        return None
    return [cell._replace(left=nearest[cell.left], right=nearest[cell.right]) for cell in after.cells]


def _edges(table: Table) -> set[float]:
    return {edge for cell in table.cells for edge in (cell.left, cell.right)}


def _rows(cells: Iterable[TableCell]) -> list[_FilledRow]:
    rows = defaultdict(list)
    for cell in sorted(cells, key=lambda cell: (cell.row, cell.left)):
        if cell.text.characters:
            rows[cell.row].append(cell.text.characters)
    return [_FilledRow(number, texts) for number, texts in rows.items()]


def _lengthened(cell: TableCell, following: list[TableCell], end: int) -> TableCell:
    """Give a cell with the rest of its height. Where a merge runs over a page break, the next page has an empty one."""
    if cell.row + cell.height == end:
        for below in following:
            is_beneath = (below.row, below.left, below.right) == (end, cell.left, cell.right)
            if is_beneath and not below.text.characters and max(cell.height, below.height) > 1:
                return cell._replace(height=cell.height + below.height)
    return cell
