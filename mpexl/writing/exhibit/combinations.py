"""What transmits together, in sentences that name each radio once."""

from collections.abc import Iterator

from mpexl.model.groups import Node, is_sum, modes_of
from mpexl.writing.exhibit.subject import ModeLine, ScopeResults


def distinct_sums(scope: ScopeResults) -> list[Node]:
    """Give the sums of a scope, without those that are only a part of another, and so can never be the higher."""
    kept = list(
        dict.fromkeys(each.root for each in scope.assessment.product.combinations.reported if is_sum(each.root))
    )
    needed = {root: _terms(root, widened=True) for root in kept}
    offered = {root: _terms(root, widened=False) for root in kept}
    for root in reversed(needed):
        if any(other != root and _fit(needed[root], offered[other]) for other in kept):
            kept.remove(root)
    return kept


def _terms(node: Node, widened: bool) -> list[frozenset[int]] | None:
    """Give the terms of a sum, each as the modes that can fill it, or None unless it is a plain list of such terms.

    If `widened`, "any two of A, B and C" counts as all three.
    """
    if isinstance(node, int) or not is_sum(node):
        return [frozenset(modes_of(node))]
    parts = [_terms(member, widened) for member in node.members]
    if None in parts or not (widened or node.at_once == len(node.members)):
        return None
    return [term for part in parts for term in part or ()]


def _fit(needed: list[frozenset[int]] | None, offered: list[frozenset[int]] | None) -> bool:
    """Tell whether each term of one sum lies within a term of its own in the other."""
    if needed is None or offered is None:
        return False
    places = [next((place for place, wider in enumerate(offered) if term <= wider), None) for term in needed]
    return None not in places and len(set(places)) == len(places)


def declarations(scope: ScopeResults) -> Iterator[str]:
    """Give a sentence for each sum, and one for each radio that is in none."""
    roots = distinct_sums(scope)
    if not roots:
        yield "The radios cannot transmit simultaneously."
        return
    sums = (" + ".join(_either(_names(slot, scope.lines)) for slot in _slots(root)) for root in roots)
    for names in dict.fromkeys(sums):
        yield f"{names} can transmit simultaneously."
    for name in _names(set(scope.lines).difference(*map(modes_of, roots)), scope.lines):
        yield f"{name} cannot transmit simultaneously with any other radio."


def _slots(node: Node) -> list[set[int]]:
    """Give the terms of a sum, each as the modes that can fill it."""
    if isinstance(node, int):
        return [{node}]
    if node.at_once == len(node.members):
        return [slot for member in node.members for slot in _slots(member)]
    return [set(modes_of(node))] * node.at_once


def _names(modes: set[int], lines: dict[int, ModeLine]) -> list[str]:
    """Give what some modes are called. A radio's name stands for all of its modes."""
    split = {_radio(line) for index, line in lines.items() if index not in modes}
    named = (line for index, line in lines.items() if index in modes)
    return list(dict.fromkeys(line.name if _radio(line) in split else _radio(line) for line in named))


def _radio(line: ModeLine) -> str:
    """Give the radio's name if the exhibit's tables show it, and otherwise the mode's, without its antenna."""
    return line.mode.radio if line.radio == line.mode.radio else line.mode.name


def _either(names: list[str]) -> str:
    return f"({' or '.join(names)})" if len(names) > 1 else names[0]
