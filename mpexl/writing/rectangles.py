"""Covering cells with few rectangles, so that one formula can watch many of them."""

from collections.abc import Iterable, Iterator
from enum import Enum
from itertools import pairwise
from typing import TypeVar

from mpexl.sheets import Area, Position
from mpexl.sheets.addresses import LAST_ROW

Sort = TypeVar("Sort", bound=Enum)  # what the cells of one rectangle have in common


def rectangles(sorts: Iterable[tuple[Position, Sort]]) -> Iterator[tuple[Area, Sort]]:
    """Join cells, which come in row order, into rectangles of one sort."""
    growing: dict[tuple[int, int, Sort], tuple[int, int]] = {}  # the top and the bottom, by left, right and sort
    for row, left, right, sort in _runs(sorts):
        top, bottom = growing.get((left, right, sort), (row, row - 1))
        if bottom != row - 1:
            yield Area(top, left, bottom, right), sort
            top = row
        growing[left, right, sort] = top, row
    for (left, right, sort), (top, bottom) in growing.items():
        yield Area(top, left, bottom, right), sort


def _runs(sorts: Iterable[tuple[Position, Sort]]) -> Iterator[tuple[int, int, int, Sort]]:
    """Give the row, the first and last column, and the sort of each run of like cells along a row."""
    run_row = left = right = 0
    run_sort = None
    for (row, column), sort in sorts:
        if sort is not run_sort or row != run_row or column != right + 1:
            if run_sort:
                yield run_row, left, right, run_sort
            run_row, left, run_sort = row, column, sort
        right = column
    if run_sort:
        yield run_row, left, right, run_sort


def all_but(holes: list[Area], last: int) -> Iterator[Area]:
    """Cover the columns up to `last`, but for some areas."""
    edges = sorted({1, last + 1, *(edge for hole in holes for edge in (hole.left, hole.right + 1))})
    holes = sorted(holes)
    for left, beyond in pairwise(edges):
        top = 1
        for hole in (hole for hole in holes if hole.left <= left <= hole.right):
            if hole.top > top:
                yield Area(top, left, hole.top - 1, beyond - 1)
            top = max(top, hole.bottom + 1)
        if top <= LAST_ROW:
            yield Area(top, left, LAST_ROW, beyond - 1)


def halves(area: Area) -> tuple[Area, Area]:
    """Cut an area in two: between its rows if it has several, and otherwise between its columns."""
    if area.bottom > area.top:
        middle = (area.top + area.bottom) // 2
        return area._replace(bottom=middle), area._replace(top=middle + 1)
    middle = (area.left + area.right) // 2
    return area._replace(right=middle), area._replace(left=middle + 1)


def positions_in(area: Area) -> Iterator[Position]:
    return ((row, column) for row in range(area.top, area.bottom + 1) for column in range(area.left, area.right + 1))


def size_of(area: Area) -> int:
    """Count the cells of an area."""
    return (area.bottom - area.top + 1) * (area.right - area.left + 1)
