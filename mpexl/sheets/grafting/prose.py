"""The widths and heights that make the copy of a document readable."""

import math
from collections import Counter

from mpexl.sheets.grid import Position, Sheet

_PARAGRAPH_WIDTH = 64  # in characters, like all widths here
_NARROWEST, _WIDEST = 11, 32
_LINE_HEIGHT, _TALLEST = 15, 409  # in points
_FILL = 0.95  # how much of its width a wrapped line uses


def table_cells(sheet: Sheet) -> set[Position]:
    """Give the cells that are no paragraphs."""
    filled = Counter(row for row, _ in sheet.cells)
    merged = {(area.top, area.left) for area in sheet.merges}
    return {(row, column) for row, column in sheet.cells if filled[row] > 1 or column > 1 or (row, column) in merged}


def column_widths(sheet: Sheet) -> dict[int, int]:
    """The first column holds the paragraphs. Each other one is wide enough for its longest word."""
    widths = {1: _PARAGRAPH_WIDTH}
    for (_, column), cell in sheet.cells.items():
        if column > 1:
            text = cell.value if isinstance(cell.value, str) else ""
            wanted = max(len(text) // 3, *map(len, text.split() or [""])) + 2
            widths[column] = max(widths.get(column, _NARROWEST), min(wanted, _WIDEST))
    return widths


def row_heights(sheet: Sheet, widths: dict[int, int]) -> dict[int, int]:
    """Give the height of each row that needs more than a line. Excel would not fit one to a merged cell."""
    merges = {(area.top, area.left): area for area in sheet.merges}
    heights: dict[int, int] = {}
    for (row, column), cell in sheet.cells.items():
        bottom, right = merges[row, column][2:] if (row, column) in merges else (row, column)
        width = sum(widths.get(each, _NARROWEST) for each in range(column, right + 1)) * _FILL
        lines = sum(math.ceil(len(line) / width) for line in str(cell.value).split("\n"))
        if (share := math.ceil(lines / (bottom - row + 1))) > 1:
            for each in range(row, bottom + 1):
                heights[each] = max(heights.get(each, 0), min(share * _LINE_HEIGHT, _TALLEST))
    return heights
