"""Which row, column or sheet of one workbook is which of the other.

A poor pairing makes a report longer, but hides nothing: whatever is unpaired or has moved is reported too.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TypeVar

Bag = frozenset[str | float]  # what a line holds, wherever in it
T = TypeVar("T")

_MOST_HOLDERS = 20  # a value that more lines hold says little about any of them


def grouped(items: Iterable[T], key: Callable[[T], Hashable]) -> dict[Hashable, list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


class Pairing:
    """Which old line is which new one, by their numbers. A line is a row, a column or a sheet.

    `known` pairs are kept, and None on one side of such a pair says that a line has no partner.
    """

    def __init__(
        self, old: Mapping[int, Bag], new: Mapping[int, Bag], known: Iterable[tuple[int | None, int | None]] = ()
    ) -> None:
        self.pairs: dict[int, int] = {}
        self._old, self._new = dict(sorted(old.items())), dict(sorted(new.items()))  # those still free
        for before, after in known:
            if (before is None or before in self._old) and (after is None or after in self._new):
                self._pair(before, after)
        self._pair_equals(only_unique=True)
        self._pair_neighbours(lambda before, after: before == after)
        self._pair_equals(only_unique=False)
        self._pair_similar()
        self._pair_neighbours(lambda before, after: True)
        self._in_order = sorted(self.pairs)
        self.removed = old.keys() - self.pairs.keys()
        self.added = new.keys() - set(self.pairs.values())

    def follow(self, line: int) -> int:
        """Where a line is now. An empty one keeps its distance from the line before it."""
        if line in self.pairs:
            return self.pairs[line]
        place = bisect_left(self._in_order, line)
        before = self._in_order[place - 1] if place else 0
        return line + self.pairs.get(before, 0) - before

    @property
    def moved(self) -> int:
        return sum(before != after for before, after in self.pairs.items())

    @property
    def reordered(self) -> bool:
        places = [self.pairs[line] for line in self._in_order]
        return places != sorted(places)

    def _pair(self, before: int | None, after: int | None) -> None:
        if before is not None:
            del self._old[before]
        if after is not None:
            del self._new[after]
        if before is not None and after is not None:
            self.pairs[before] = after

    def _pair_equals(self, *, only_unique: bool) -> None:
        news = grouped(self._new, self._new.__getitem__)
        for bag, olds in grouped(self._old, self._old.__getitem__).items():
            if len(olds) == len(news.get(bag, ())) and (len(olds) == 1 or not only_unique):
                for before, after in zip(olds, news[bag], strict=True):
                    self._pair(before, after)

    def _pair_neighbours(self, fits: Callable[[Bag, Bag], bool]) -> None:
        """Pair lines that fit and that have moved as far as the one before them, or else not at all."""
        shift = 0
        for before in sorted(self._old.keys() | self.pairs.keys()):
            for after in (before + shift, before):
                if before in self._old and after in self._new and fits(self._old[before], self._new[after]):
                    self._pair(before, after)
            shift = self.pairs.get(before, before + shift) - before

    def _pair_similar(self) -> None:
        """Pair lines that share a label or half of their values, the most similar first."""
        holders: dict[str | float, list[int]] = defaultdict(list)
        for after, bag in self._new.items():
            for value in bag:
                holders[value].append(after)
        candidates = []
        for before, bag in self._old.items():
            rare = [value for value in bag if len(holders.get(value, ())) <= _MOST_HOLDERS]
            for after in {after for value in rare for after in holders.get(value, ())}:
                other = self._new[after]
                shared = bag & other
                same_label = any(isinstance(value, str) and len(holders[value]) == 1 for value in shared)
                if same_label or 2 * len(shared) >= min(len(bag), len(other)):
                    candidates.append((-len(shared) / len(bag | other), abs(after - before), before, after))
        for _, _, before, after in sorted(candidates):
            if before in self._old and after in self._new:
                self._pair(before, after)
