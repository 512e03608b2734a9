"""The widths and heights that make the copy of a document readable."""

import math
from collections import Counter

from mpexl.sheets.grid import Area, Position, Sheet

_PARAGRAPH_WIDTH = 64  # in characters, like all widths here
_NARROWEST, _WIDEST = 11, 32
_PADDING = 2
_LINES_A_CELL = 3  # a column is widened for a text that would need more
_LINE_HEIGHT, _TALLEST = 15, 409  # in points
_FILL = 0.95  # how much of its width a wrapped line uses


def table_cells(sheet: Sheet) -> set[Position]:
    """Give the cells that are no paragraphs."""
    filled = Counter(row for row, _ in sheet.cells)
    merged = {(area.top, area.left) for area in sheet.merges}
    return {(row, column) for row, column in sheet.cells if filled[row] > 1 or column > 1 or (row, column) in merged}


def column_widths(sheet: Sheet) -> dict[int, int]:
    """Give the width of each column. The first holds the paragraphs, and each other fits its longest word."""
    widths = {1: _PARAGRAPH_WIDTH}
    for (_, column), cell in sheet.cells.items():
        if column > 1:
            text = cell.value if isinstance(cell.value, str) else ""
            longest_word = max(map(len, text.split()), default=0)
            wanted = max(len(text) // _LINES_A_CELL, longest_word) + _PADDING
            widths[column] = max(widths.get(column, _NARROWEST), min(wanted, _WIDEST))
    return widths


def row_heights(sheet: Sheet, widths: dict[int, int]) -> dict[int, int]:
    """Give the height of each row that needs more than a line. Excel would not fit one to a merged cell."""
    merges = {(area.top, area.left): area for area in sheet.merges}
    heights: dict[int, int] = {}
    for (row, column), cell in sheet.cells.items():
        area = merges.get((row, column)) or Area(row, column, row, column)
        rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
        width = sum(widths.get(spanned, _NARROWEST) for spanned in columns) * _FILL
        lines = sum(math.ceil(len(line) / width) for line in str(cell.value).split("\n"))
        if (lines_a_row := math.ceil(lines / len(rows))) > 1:
            for spanned in rows:
                heights[spanned] = max(heights.get(spanned, 0), min(lines_a_row * _LINE_HEIGHT, _TALLEST))
    return heights
