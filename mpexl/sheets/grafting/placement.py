"""Where on a lab's sheet our columns can go, and what the sheet prints without them."""

from collections import Counter
from collections.abc import Iterable, Set
from itertools import groupby

from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW, column_letters, quoted_sheet
from mpexl.sheets.grid import Area, Sheet
from mpexl.sheets.obstacles import ColumnWidths


def free_columns(sheet: Sheet, after: int, width: int, read: Iterable[Area] = ()) -> range:
    """Give the first `width` columns right of `after` that are clear in all rows, and have a clear one before them.

    They also stay out of the areas that are `read` by the lab's formulas, whose results our cells would change.
    The range is empty if the sheet has no such room.
    """
    spacer = after + 1
    taken = {(column, column) for column in _used_columns(sheet) | sheet.hidden_columns}
    for left, right in sorted(taken.union((area.left, area.right) for area in read)):
        if left > spacer + width:
            break
        spacer = max(spacer, right + 1)
    return range(spacer + 1, spacer + width + 1) if spacer + width <= LAST_COLUMN else range(0)


def print_area_without(sheet: Sheet, added: Set[int], widths: ColumnWidths) -> str:
    """Give a print area of the lab's columns on either side of the `added` ones.

    It goes down to the last row, so that rows which are added later are printed too.
    """
    used = sorted((_used_columns(sheet) | {1} | _overflow(sheet, widths, min(added) - 1)) - added)
    sides = [list(side) for _, side in groupby(used, key=lambda column: sum(other < column for other in added))]
    return ",".join(
        f"{quoted_sheet(sheet.name)}!${column_letters(side[0])}$1:${column_letters(side[-1])}${LAST_ROW}"
        for side in sides
    )


def _used_columns(sheet: Sheet) -> set[int]:
    spans = {(area.left, area.right) for area in (*sheet.merges, *sheet.obstacles)}
    return {column for _, column in sheet.cells}.union(*(range(left, right + 1) for left, right in spans))


def _overflow(sheet: Sheet, widths: ColumnWidths, limit: int) -> set[int]:
    """Give the columns, up to `limit`, in which titles and notes end that run on over empty cells."""
    if sheet.is_prose:  # its paragraphs are wrapped
        return set()
    filled = Counter(row for row, _ in sheet.cells)
    merged = {(area.top, area.left) for area in sheet.merges}
    return {
        widths.reach(column, len(cell.value), limit)
        for (row, column), cell in sheet.cells.items()
        if filled[row] == 1 and isinstance(cell.value, str) and (row, column) not in merged
    }
