"""A grid and the glyphs in it to tables."""

from bisect import bisect_right
from collections import defaultdict
from itertools import groupby, pairwise
from typing import NamedTuple

from mpexl.sheets.documents.blocks import Table, TableCell, Text, is_figure
from mpexl.sheets.documents.pdf.drawn import Glyph, Page, Rectangle, around
from mpexl.sheets.documents.pdf.flow import segments_of
from mpexl.sheets.documents.pdf.grids import Grid
from mpexl.sheets.documents.pdf.lines import Line, is_broken_word, lines_of, running_text
from mpexl.sheets.grid import Area

_PADDING = 5.4  # points at each side of a cell, as Word leaves them
_LINES_OF_A_CAPTION = 3
_WIDEST_WRAP = 2.1  # ems between the baselines of one cell's lines
_LEVEL = 0.5  # ems between the baselines of lines that stand side by side


class PlacedTable(NamedTuple):
    extent: Rectangle
    table: Table


def read_grid(grid: Grid, glyphs: list[Glyph], page: Page) -> tuple[list[PlacedTable], list[Glyph]]:
    """Give the tables of a grid, and the glyphs that are in none of them."""
    contents: dict[Area | None, list[Glyph]] = defaultdict(list)
    extent = grid.extent
    for glyph in glyphs:
        centre = glyph.extent.centre
        contents[grid.area_at(centre) if extent.holds(centre) else None].append(glyph)
    lines = {area: lines_of(contents[area]) for area in sorted(set(grid.areas.values()))}
    left_over, tables = contents[None], []
    for is_frame, group in groupby(lines, key=lambda area: _is_frame(area, grid, lines[area])):
        areas = list(group)
        if is_frame or (len({area.left for area in areas if lines[area]}) < 2 and len(areas) == 1):
            left_over += [glyph for area in areas for glyph in contents[area]]
        elif any(lines[area] for area in areas):
            table = _table(grid, {area: lines[area] for area in areas}, page)
            tables.append(PlacedTable(around(map(grid.extent_of, areas)), table))
    return tables, left_over


def _is_frame(area: Area, grid: Grid, lines: list[Line]) -> bool:
    """Tell whether a cell across the whole grid is only a border around paragraphs or aligned lines."""
    if area.left > 0 or area.right < len(grid.xs) - 2:
        return False
    return len(lines) > _LINES_OF_A_CAPTION or sum(len(segments_of(line)) > 1 for line in lines) > 1


def _table(grid: Grid, lines: dict[Area, list[Line]], page: Page) -> Table:
    """Give the table of some cells of a grid. A ruled row that holds several unruled ones is parted into them."""

    def inner_width(area: Area) -> float:
        extent = grid.extent_of(area)
        is_sideways = lines[area] and lines[area][0].words[0].glyphs[0].turns % 2
        return (extent.height if is_sideways else extent.width) - 2 * _PADDING

    lines = {part: cell_lines for area in lines for part, cell_lines in _unmerged(area, lines[area], grid).items()}
    by_rows: dict[tuple[int, int], list[Area]] = defaultdict(list)
    for area in lines:
        by_rows[area.top, area.bottom].append(area)
    levels = {
        top: _unruled_rows([(lines[area], inner_width(area)) for area in areas])
        for (top, bottom), areas in by_rows.items()
        if top == bottom
    }
    first_rows = [0]
    for top in range(len(grid.ys)):
        first_rows.append(first_rows[-1] + max(len(levels.get(top, ())), 1))
    cells = []
    for area, cell_lines in lines.items():
        extent, row = grid.extent_of(area), first_rows[area.top]
        shared = _shared_out(cell_lines, levels.get(area.top, [])) if area.top == area.bottom else []
        texts: list[Text] = [running_text(part, inner_width(area), page) for part in shared or [cell_lines]]
        height = 1 if shared else first_rows[area.bottom + 1] - row
        cells += [TableCell(text, row + index, extent.left, extent.right, height) for index, text in enumerate(texts)]
    return Table(tuple(cells))


def _unmerged(area: Area, lines: list[Line], grid: Grid) -> dict[Area, list[Line]]:
    """Part a tall cell whose lines stand each in a row of its own: it is not merged, but only lacks its rules."""
    rows = [bisect_right(grid.ys, line.extent.centre[1]) - 1 for line in lines]
    if len(lines) < 2 or len(set(rows)) < len(rows):
        return {area: lines}
    is_spaced = all(line.baseline - before.baseline > _WIDEST_WRAP * line.size for before, line in pairwise(lines))
    is_column = len(lines) > area.bottom - area.top and all(is_figure(line.characters) for line in lines)
    if not (is_spaced or is_column):
        return {area: lines}
    return {area._replace(top=row, bottom=row): [line] for row, line in zip(rows, lines, strict=True)}


def _unruled_rows(cells: list[tuple[list[Line], float]]) -> list[float]:
    """Give the baselines of the rows that one ruled row holds, if two of its cells are columns of figures."""
    stacks = []
    for lines, width in cells:
        figures = [line for line in lines if is_figure(line.characters)]
        is_wrapped = any(is_broken_word(before, line, width) for before, line in pairwise(lines))
        if len(figures) > 1 and 2 * len(figures) > len(lines) and not is_wrapped:
            stacks.append(lines)
    longest = max(stacks, key=len, default=[])
    levels = [line.baseline for line in longest]
    return levels if sum(all(_level_of(line, levels) is not None for line in stack) for stack in stacks) > 1 else []


def _level_of(line: Line, levels: list[float]) -> int | None:
    return next((index for index, level in enumerate(levels) if abs(line.baseline - level) < _LEVEL * line.size), None)


def _shared_out(lines: list[Line], levels: list[float]) -> list[list[Line]]:
    """Give a cell's lines for each of the rows at `levels`, or nothing if its text belongs to all of them."""
    places = [_level_of(line, levels) for line in lines]
    is_column = len(lines) == len(levels) or (len(lines) > 1 and all(is_figure(line.characters) for line in lines))
    if None in places or not is_column:
        return []
    return [[line for line, place in zip(lines, places, strict=True) if place == index] for index in range(len(levels))]
