"""Sums over what transmits together."""

import math
from collections.abc import Mapping
from typing import Literal, NamedTuple

from mpexl.evaluation.apertures import density_at
from mpexl.evaluation.ratings import Rating
from mpexl.model.calculation import CONTACT_CM, Combination
from mpexl.model.findings import Verdict, gravest
from mpexl.model.groups import Node, is_sum, modes_of, worst
from mpexl.rules import Rule

Ratings = Mapping[int, Rating] | list[Rating]

_HALVINGS = 50  # of a range of distances, which leaves less than any rounding


class Summed(NamedTuple):
    """The worst case of one combination. The ratio is infinite if one of its terms is unknown."""

    combination: Combination
    ratio: float
    modes: list[int]
    terms: list[float]
    verdict: Verdict
    blanket: bool = False  # it passes because the total power is below the blanket exemption
    basis: Literal["heating", "stimulation"] = "heating"


def terms_of(combination: Combination, ratings: Ratings) -> dict[int, float]:
    """What each mode adds to a combination: its share in a real sum, or its ratio if it is only ever on alone."""
    indices = modes_of(combination.root)
    if is_sum(combination.root):
        return {index: ratings[index].share for index in indices}
    return {index: math.inf if math.isnan(ratings[index].ratio) else ratings[index].ratio for index in indices}


def add_all(combinations: list[Combination], ratings: Ratings, rule: Rule) -> list[Summed]:
    """The sum for heating of each combination, in their order, and then any sums for nerve stimulation."""
    heating = [add_up(combination, ratings, rule) for combination in combinations]
    return heating + [summed for each in combinations if (summed := stimulation(each, ratings))]


def stimulation(combination: Combination, ratings: Ratings) -> Summed | None:
    """The linear sum of the fields that stimulate nerves, if there are any. E and H add apart; the worse is given."""
    indices = list(modes_of(combination.root))
    if not (any(ratings[index].field_ratios for index in indices) and is_sum(combination.root)):
        return None
    sums = []
    for quantity in ("electric", "magnetic"):
        terms = {index: ratings[index].stimulation(quantity) for index in indices}
        ratio, on = worst(combination.root, terms)
        modes = sorted(index for index in on if terms[index])
        verdict = Verdict.PASS if ratio <= 1 else Verdict.FAIL
        sums.append(Summed(combination, ratio, modes, [terms[mode] for mode in modes], verdict, basis="stimulation"))
    return max((summed for summed in sums if summed.modes), key=lambda summed: summed.ratio, default=None)


def add_up(combination: Combination, ratings: Ratings, rule: Rule) -> Summed:
    """The worst sum for heating that a combination allows, with its verdict."""
    terms = terms_of(combination, ratings)
    ratio, modes = worst(combination.root, terms)
    modes.sort()
    summed = Summed(combination, ratio, modes, [terms[index] for index in modes], Verdict.PASS)
    if ratio <= 1:
        return summed
    # Only densities and measurements can show that a limit is exceeded. A missed exemption calls for evaluation.
    shown = {
        mode: term if ratings[mode].method in ("density", "aperture", "measured") else 0.0
        for mode, term in terms.items()
    }
    if worst(combination.root, shown)[0] > 1:
        return summed._replace(verdict=Verdict.FAIL)
    if any(ratings[index].verdict is Verdict.INCOMPLETE for index in terms):
        return summed._replace(verdict=Verdict.INCOMPLETE)
    return _under_blanket(combination, ratings, rule) or summed._replace(verdict=Verdict.NEEDS_EVALUATION)


def _under_blanket(combination: Combination, ratings: Ratings, rule: Rule) -> Summed | None:
    """The passing sum of sources whose total power is strictly below a blanket threshold, or else None.

    Under 47 CFR 1.1307(b)(3)(ii)(A) such sources need no spacing.
    """
    for place, route in enumerate(rule.routes):
        if route.blanket:
            checks = {index: ratings[index].checks[place] for index in modes_of(combination.root)}
            terms = {
                index: check.value / check.threshold if check.applies else math.inf for index, check in checks.items()
            }
            ratio, modes = worst(combination.root, terms)
            if ratio < 1:
                modes.sort()
                return Summed(combination, ratio, modes, [terms[index] for index in modes], Verdict.PASS, blanket=True)
    return None


def overall(modes: list[int], sums: list[Summed], ratings: Ratings) -> Verdict:
    """The gravest verdict of some modes and their sums."""
    return gravest([*(ratings[index].verdict for index in modes), *(summed.verdict for summed in sums)])


def min_distance_cm(combinations: list[Combination], ratings: Ratings) -> float:
    """The distance at which the worst sum is 1 when every mode is there."""
    squares = []
    for combination in combinations:
        distances = {index: ratings[index].min_distance_cm for index in modes_of(combination.root)}
        if any(map(math.isnan, distances.values())):
            return math.nan
        if any(ratings[index].beam for index in distances):
            squares.append(_distance_with_beams(combination.root, ratings) ** 2)
        else:  # each term falls with the square of the distance
            squares.append(worst(combination.root, {index: cm**2 for index, cm in distances.items()})[0])
    return math.sqrt(max(squares))


def _distance_with_beams(root: Node, ratings: Ratings) -> float:
    """The distance at which a sum with an aperture antenna is 1.

    Before an aperture a term falls more slowly than with the square of the distance, so this is found by halving.
    """
    members = {index: ratings[index] for index in modes_of(root)}

    def term(rating: Rating, cm: float) -> float:
        if not rating.beam:
            return (rating.min_distance_cm / cm) ** 2
        return density_at(rating.beam, cm) * rating.pulse_factor / rating.limit_mw_cm2

    def is_over(cm: float) -> bool:
        return worst(root, {index: term(rating, cm) for index, rating in members.items()})[0] > 1

    near = max(rating.min_distance_cm for rating in members.values())
    far = max(near, CONTACT_CM)
    if not (is_sum(root) and is_over(near or CONTACT_CM)):
        return near
    while is_over(far):
        near, far = far, 2 * far
    for _ in range(_HALVINGS):
        middle = (near + far) / 2
        near, far = (middle, far) if is_over(middle) else (near, middle)
    return far
