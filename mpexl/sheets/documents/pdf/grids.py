"""The rules of a page to grids of cells. Shading plays no part, since Word paints it in pieces that are no cells."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise, product
from typing import NamedTuple

from mpexl.sheets.documents.pdf.drawn import Rectangle, around
from mpexl.sheets.grid import Area

SNAP = 3.0  # points within which two rules are one, as those of a double border are
_SHORTEST = 6.0
_MOST_SLOTS = 40_000  # in a grid; a finer one is graph paper


class Rules(NamedTuple):
    """Whole rules, each without thickness."""

    horizontal: list[Rectangle]
    vertical: list[Rectangle]


@dataclass
class Grid:
    """A ruled table. Its areas count the spaces between `ys` and between `xs` from 0."""

    xs: list[float]
    ys: list[float]
    areas: dict[tuple[int, int], Area]  # the cell that each space belongs to

    @property
    def extent(self) -> Rectangle:
        return Rectangle(self.xs[0], self.ys[0], self.xs[-1], self.ys[-1])

    def area_at(self, point: tuple[float, float]) -> Area | None:
        return self.areas.get((bisect_right(self.ys, point[1]) - 1, bisect_right(self.xs, point[0]) - 1))

    def extent_of(self, area: Area) -> Rectangle:
        return Rectangle(self.xs[area.left], self.ys[area.top], self.xs[area.right + 1], self.ys[area.bottom + 1])


def whole_rules(pieces: list[Rectangle]) -> Rules:
    """Join the pieces in which rules are drawn."""
    horizontal = _joined(piece for piece in pieces if piece.width >= piece.height)
    vertical = _joined(piece.turned(1) for piece in pieces if piece.width <= piece.height)
    return Rules(horizontal, [rule.turned(-1) for rule in vertical])


def _joined(pieces: Iterable[Rectangle]) -> list[Rectangle]:
    """Give whole horizontal rules from the pieces that continue each other on one level."""
    levels: list[list[Rectangle]] = []
    for piece in sorted(pieces, key=lambda piece: piece.centre[1]):
        if not levels or piece.centre[1] - levels[-1][0].centre[1] > SNAP / 2:
            levels.append([])
        levels[-1].append(piece)
    rules: list[Rectangle] = []
    for level in levels:
        y = level[len(level) // 2].centre[1]
        for piece in sorted(level):
            if rules and rules[-1].top == y and piece.left <= rules[-1].right + SNAP:
                rules[-1] = rules[-1]._replace(right=max(rules[-1].right, piece.right))
            else:
                rules.append(Rectangle(piece.left, y, piece.right, y))
    return [rule for rule in rules if rule.width >= SNAP]


def crosses(horizontal: Rectangle, vertical: Rectangle) -> bool:
    is_along = horizontal.left - SNAP <= vertical.left <= horizontal.right + SNAP
    return is_along and vertical.top - SNAP <= horizontal.top <= vertical.bottom + SNAP and vertical.height >= _SHORTEST


def find_grids(rules: Rules) -> list[Grid]:
    """Give a grid for each set of connected rules that has at least two columns, the smallest first."""
    grids = []
    for horizontal, vertical in _connected(rules):
        extent = around([*horizontal, *vertical])
        xs = _snapped([extent.left, extent.right, *(rule.left for rule in vertical)])
        ys = _snapped([extent.top, extent.bottom, *(rule.top for rule in horizontal)])
        if len(xs) > 2 and len(ys) > 1 and len(xs) * len(ys) <= _MOST_SLOTS:
            grids.append(Grid(xs, ys, _areas(xs, ys, horizontal, vertical)))
    return sorted(grids, key=lambda grid: grid.extent.width * grid.extent.height)


def _connected(rules: Rules) -> Iterator[Rules]:
    """Give each set of rules that cross each other, directly or through others."""
    groups: list[Rules] = []
    loose = [rule for rule in rules.vertical if rule.height >= _SHORTEST]
    for rule in rules.horizontal:
        met = [group for group in groups if any(crosses(rule, upright) for upright in group.vertical)]
        crossed = {upright for upright in loose if crosses(rule, upright)}
        if met or crossed:
            loose = [upright for upright in loose if upright not in crossed]
            groups = [group for group in groups if not any(group is other for other in met)]
            joined = Rules([rule], list(crossed))
            for group in met:
                joined.horizontal.extend(group.horizontal)
                joined.vertical.extend(group.vertical)
            groups.append(joined)
    return iter(groups)


def _snapped(places: list[float]) -> list[float]:
    """Give the places in order, with the first standing for those that are close to it."""
    kept: list[float] = []
    for place in sorted(places):
        if not kept or place - kept[-1] > SNAP + 1:
            kept.append(place)
    return kept


def _walls(across: list[float], along: list[float], rules: Iterable[tuple[float, float, float]]) -> dict[int, set[int]]:
    """For each place in `across`, give the spaces of `along` that a rule there covers. A rule is place, start, end."""
    walls: dict[int, set[int]] = defaultdict(set)
    middles = [(start + end) / 2 for start, end in pairwise(along)]
    for place, start, end in rules:
        walls[bisect_right(across, place) - 1].update(range(bisect_right(middles, start), bisect_right(middles, end)))
    return walls


def _areas(
    xs: list[float], ys: list[float], horizontal: list[Rectangle], vertical: list[Rectangle]
) -> dict[tuple[int, int], Area]:
    """Give the cell that each space belongs to. A cell reaches to the right, and then down, until it meets a rule."""
    floors = _walls(ys, xs, ((rule.top, rule.left, rule.right) for rule in horizontal))
    sides = _walls(xs, ys, ((rule.left, rule.top, rule.bottom) for rule in vertical))
    height, width = len(ys) - 1, len(xs) - 1
    areas: dict[tuple[int, int], Area] = {}
    for top, left in product(range(height), range(width)):
        if (top, left) in areas:
            continue
        right, bottom = left, top
        while right + 1 < width and top not in sides[right + 1] and (top, right + 1) not in areas:
            right += 1
        columns = range(left, right + 1)
        while bottom + 1 < height and floors[bottom + 1].isdisjoint(columns):
            if any(bottom + 1 in sides[column] for column in columns[1:]):
                break
            bottom += 1
        areas |= dict.fromkeys(product(range(top, bottom + 1), columns), Area(top, left, bottom, right))
    return areas
