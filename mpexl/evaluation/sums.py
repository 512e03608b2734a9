"""Sums over what transmits together."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from mpexl.evaluation.ratings import Rating
from mpexl.model.calculation import Combination
from mpexl.model.findings import Verdict, gravest
from mpexl.model.groups import is_sum, modes_of, worst
from mpexl.rules import Rule

Ratings = Mapping[int, Rating] | list[Rating]


class Summed(NamedTuple):
    """The worst case of one combination. The ratio is infinite if one of its terms is unknown."""

    combination: Combination
    ratio: float
    modes: list[int]
    terms: list[float]
    verdict: Verdict
    blanket: bool = False  # it passes because the total power is below the blanket exemption


def terms_of(combination: Combination, ratings: Ratings) -> dict[int, float]:
    """Modes that are only ever on alone count with their ratio; in a real sum, with their share."""
    indices = modes_of(combination.root)
    if is_sum(combination.root):
        return {index: ratings[index].share for index in indices}
    return {index: math.inf if math.isnan(ratings[index].ratio) else ratings[index].ratio for index in indices}


def add_up(combination: Combination, ratings: Ratings, rule: Rule) -> Summed:
    terms = terms_of(combination, ratings)
    ratio, modes = worst(combination.root, terms)
    modes.sort()
    summed = Summed(combination, ratio, modes, [terms[index] for index in modes], Verdict.PASS)
    if ratio <= 1:
        return summed
    # Only densities and measurements can show that a limit is exceeded. A missed exemption calls for evaluation.
    shown = {i: term if ratings[i].method in ("density", "measured") else 0.0 for i, term in terms.items()}
    if worst(combination.root, shown)[0] > 1:
        return summed._replace(verdict=Verdict.FAIL)
    if any(ratings[index].verdict is Verdict.INCOMPLETE for index in terms):
        return summed._replace(verdict=Verdict.INCOMPLETE)
    return _under_blanket(combination, ratings, rule) or summed._replace(verdict=Verdict.NEEDS_EVALUATION)


def _under_blanket(combination: Combination, ratings: Ratings, rule: Rule) -> Summed | None:
    """47 CFR 1.1307(b)(3)(ii)(A): sources whose total power is strictly below the threshold need no spacing."""
    for place, route in enumerate(rule.routes):
        if route.blanket:
            checks = {index: ratings[index].checks[place] for index in modes_of(combination.root)}
            terms = {index: c.value / c.threshold if c.applies else math.inf for index, c in checks.items()}
            ratio, modes = worst(combination.root, terms)
            if ratio < 1:
                modes.sort()
                return Summed(combination, ratio, modes, [terms[index] for index in modes], Verdict.PASS, blanket=True)
    return None


def overall(modes: list[int], sums: list[Summed], ratings: Ratings) -> Verdict:
    return gravest([*(ratings[index].verdict for index in modes), *(summed.verdict for summed in sums)])


def min_distance_cm(combinations: list[Combination], ratings: Ratings) -> float:
    """The distance at which the worst sum is 1 when every mode is there. Each term falls with its square."""
    squares = []
    for combination in combinations:
        distances = {index: ratings[index].min_distance_cm for index in modes_of(combination.root)}
        if any(map(math.isnan, distances.values())):
            return math.nan
        squares.append(worst(combination.root, {index: cm**2 for index, cm in distances.items()})[0])
    return math.sqrt(max(squares))
