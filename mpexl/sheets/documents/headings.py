"""The merged cells of a table that shows none, as far as its empty cells make them evident."""

import re

from mpexl.sheets.grid import Area, Sheet

_FIGURE = re.compile(r"[-−<>≤≥*\s]*\d[\d.,\s~–-]*(?:\s?[^\W\d]{1,3}|%)?")


def evident_merges(sheet: Sheet, rows: range, width: int) -> list[Area]:
    """Find the captions that run across a table, and the headings that stand over several subheadings."""
    merges = []
    filled = {row: [column for column in range(1, width + 1) if (row, column) in sheet.cells] for row in rows}
    with_figures = {row for row in rows if any(_is_figure(sheet, row, column) for column in filled[row])}
    in_header = True
    for row in rows:
        if row in with_figures:
            in_header = False
        elif filled[row] == [1]:
            # In a list of labels and values, it is rather a label whose value is missing.
            if width > 2 or row == rows[0]:
                merges.append(Area(row, 1, row, width))
            in_header = True
        elif in_header and row + 1 in rows and row + 1 not in with_figures:
            merges += _over_subheadings(row, filled[row], filled[row + 1], width)
    return [area for index, area in enumerate(merges) if not _overlaps(area, merges[max(index - width, 0) : index])]


def _over_subheadings(row: int, headings: list[int], below: list[int], width: int) -> list[Area]:
    """Give the merges of a row of headings that has subheadings beneath it.

    A heading spans the empty cells to its right if each has a subheading. The others then span both rows.
    """
    across = [
        Area(row, left, row, following - 1)
        for left, following in zip(headings, [*headings[1:], width + 1], strict=False)
        if following - left > 1 and set(range(left, following)) <= set(below)
    ]
    down = [Area(row, column, row + 1, column) for column in headings if column not in below]
    return sorted(across + down) if across else []


def _is_figure(sheet: Sheet, row: int, column: int) -> bool:
    value = sheet.cells[row, column].value
    return not isinstance(value, str) or bool(_FIGURE.fullmatch(value))


def _overlaps(area: Area, others: list[Area]) -> bool:
    return any(other.holds((area.top, column)) for other in others for column in range(area.left, area.right + 1))
