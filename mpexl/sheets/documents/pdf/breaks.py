"""Mending the paragraphs and tables that a page break, or the end of their rules, has cut in two."""

from bisect import bisect_right
from collections import defaultdict

from mpexl.sheets.documents.blocks import Block, Table, TableCell, Text, is_figure

_SAME_EDGE = 6  # points


def mended(before: Block, after: Block) -> Block | None:
    """Give the last block of a page and the first of the next as one, if they are one."""
    if isinstance(before, Text) and isinstance(after, Text):
        is_unfinished = before.characters[-1:].islower() or before.characters.endswith(",")
        is_cut = is_unfinished and after.characters[:1].islower() and "=" not in after.characters[:4]
        return before.joined(after, " ") if is_cut else None
    if isinstance(before, Table) and isinstance(after, Table):
        return _joined(before, after)
    return None


def under_header(header: Table, body: Table) -> Table | None:
    """Give a ruled header and the unruled rows beneath it as one table, if each of their columns has a heading."""
    if any(_has_figures(texts) for _, texts in _rows(header.cells)) or not _has_figures(_rows(body.cells)[-1][1]):
        return None
    edges = sorted({edge for cell in header.cells for edge in (cell.left, cell.right)})
    columns = {cell.left: bisect_right(edges, cell.left + 1) - 1 for cell in body.cells}
    if len(set(columns.values()) & set(range(len(edges) - 1))) < max(len(columns), len(edges) / 2):
        return None
    end = max(cell.row + cell.height for cell in header.cells)
    moved = (
        TableCell(cell.text, end + cell.row, edges[columns[cell.left]], edges[columns[cell.left] + 1])
        for cell in body.cells
    )
    return Table((*header.cells, *moved))


def _joined(before: Table, after: Table) -> Table | None:
    cells = _on_edges_of(before, after)
    if cells is None:
        return None
    old, new = _rows(before.cells), _rows(cells)
    repeated = 0
    while (
        repeated < min(len(old), len(new))
        and old[repeated][1] == new[repeated][1]
        and not _has_figures(old[repeated][1])
    ):
        repeated += 1
    rest = [texts for _, texts in new[repeated:]]
    if not rest:
        return before
    if len(rest[0]) == 1 and len(rest) > 1:  # a caption, over further rows or over a new header
        del rest[0]
    is_wide = len(rest[0]) > 2
    if is_wide and not _has_figures(rest[0]) and any(_has_figures(texts) for _, texts in old):
        return None
    first = new[repeated][0]
    end = max(cell.row + cell.height for cell in before.cells)
    moved = [cell._replace(row=cell.row - first + end) for cell in cells if cell.row >= first]
    return Table((*(_lengthened(cell, moved, end) for cell in before.cells), *moved))


def _on_edges_of(before: Table, after: Table) -> list[TableCell] | None:
    """Give the cells of `after` with exactly the edges of `before`, or None if the two have other columns."""
    edges, own = ({edge for cell in table.cells for edge in (cell.left, cell.right)} for table in (before, after))
    nearest = {edge: min(edges, key=lambda other: abs(other - edge)) for edge in own}
    last_row = max(cell.row for cell in before.cells)
    needed = {cell.left for cell in before.cells if cell.row == last_row}
    if any(abs(edge - near) > _SAME_EDGE for edge, near in nearest.items()) or not needed <= set(nearest.values()):
        return None
    if len(set(nearest.values())) < len(own):
        return None
    return [cell._replace(left=nearest[cell.left], right=nearest[cell.right]) for cell in after.cells]


def _rows(cells: list[TableCell] | tuple[TableCell, ...]) -> list[tuple[int, list[str]]]:
    """Give the number and the texts of each row that has any."""
    rows = defaultdict(list)
    for cell in sorted(cells, key=lambda cell: (cell.row, cell.left)):
        if cell.text.characters:
            rows[cell.row].append(cell.text.characters)
    return list(rows.items())


def _has_figures(texts: list[str]) -> bool:
    return any(map(is_figure, texts))


def _lengthened(cell: TableCell, following: list[TableCell], end: int) -> TableCell:
    """Where a merged cell runs over a page break, the next page shows an empty one."""
    if cell.row + cell.height == end:
        for below in following:
            is_beneath = (below.row, below.left, below.right) == (end, cell.left, cell.right)
            if is_beneath and not below.text.characters and max(cell.height, below.height) > 1:
                return cell._replace(height=cell.height + below.height)
    return cell
