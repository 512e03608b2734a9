"""What transmits together, as a tree. Its worst case is found exactly, without trying every choice of modes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from operator import itemgetter
from typing import TypeAlias

Node: TypeAlias = "int | Group"  # a mode's index, or a group

_total = itemgetter(0)  # of a pair that begins with a sum


@dataclass(frozen=True)
class Group:
    """Members of which at most `at_once` transmit at a time."""

    members: tuple[Node, ...]
    at_once: int
    name: str = field(default="", compare=False)  # as a term of a sum, such as "WLAN 5 GHz"

    @cached_property
    def modes(self) -> tuple[int, ...]:
        return tuple(mode for member in self.members for mode in modes_of(member))


def some_of(members: Iterable[Node], at_once: int) -> Node:
    """A group of which `at_once` members transmit at a time. A lone member stands for itself."""
    listed = tuple(members)
    return listed[0] if len(listed) == 1 else Group(listed, min(at_once, len(listed)))


def one_of(members: Iterable[Node]) -> Node:
    return some_of(members, 1)


def all_of(members: Iterable[Node]) -> Node:
    listed = tuple(members)
    return some_of(listed, len(listed))


def named(node: Node, name: str) -> Node:
    """The group under a name. A single mode is returned as it is, since it has a name of its own."""
    return node if isinstance(node, int) else Group(node.members, node.at_once, name)


def modes_of(node: Node) -> tuple[int, ...]:
    return (node,) if isinstance(node, int) else node.modes


def is_sum(node: Node) -> bool:
    """Whether two modes of the tree can ever be on together."""
    return isinstance(node, Group) and (node.at_once > 1 or any(map(is_sum, node.members)))


def worst(node: Node, values: Mapping[int, float]) -> tuple[float, list[int]]:
    """The largest sum that the tree allows, and the modes that give it. Pass infinity, not NaN, for an unknown."""
    if isinstance(node, int):
        return values[node], [node]
    if node.at_once == 1 and node.members == node.modes:  # the modes of one radio, which is most groups
        strongest = max(node.modes, key=values.__getitem__)
        return values[strongest], [strongest]
    parts = sorted((worst(member, values) for member in node.members), key=_total, reverse=True)[: node.at_once]
    return sum(total for total, _ in parts), [mode for _, modes in parts for mode in modes]


def companions(node: Node, values: Mapping[int, float], outside: float = 0.0) -> Iterator[tuple[int, float]]:
    """Each mode, with the largest sum of the others that can be on beside it."""
    if isinstance(node, int):
        yield node, outside
        return
    ranked = sorted(((worst(member, values)[0], member) for member in node.members), key=_total, reverse=True)
    on = [total for total, _ in ranked[: node.at_once]]
    # Summed from both ends, since taking a member away from the total would not work for an infinite one.
    before, after = [0.0, *accumulate(on)], [0.0, *accumulate(reversed(on))]
    for rank, (_, member) in enumerate(ranked):
        seat = min(rank, len(on) - 1)  # a weaker member takes the place of the weakest that is on
        yield from companions(member, values, outside + before[seat] + after[len(on) - 1 - seat])
