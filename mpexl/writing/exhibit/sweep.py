"""A product evaluated again with all its modes at other distances."""

import math
from collections.abc import Iterator, Sequence

from mpexl.evaluation import sums
from mpexl.evaluation.outcome import Assessment
from mpexl.evaluation.ratings import Rating, rate
from mpexl.model.calculation import MOBILE_CM
from mpexl.model.findings import Verdict
from mpexl.model.groups import modes_of

_STEPS_CM = [step / 2 for step in range(1, int(2 * MOBILE_CM))]  # the 5 mm steps of the exemption tables


def can_move(assessment: Assessment) -> bool:
    """Tell whether the product can be evaluated at other distances. A measurement says nothing about them."""
    return not any(assessment.ratings.reported[index].row.measured_quantity for index in assessment.product.modes)


def ratios_at(assessment: Assessment, distances_cm: Sequence[float]) -> list[float]:
    """Give the highest ratio of any sum or mode at each distance, or NaN where one is not known."""
    highest = []
    for ratings in _rated(assessment, assessment.ratings.reported, distances_cm):
        added = sums.add_all(assessment.product.combinations.reported, ratings, assessment.rule)
        ratios = [*(summed.ratio for summed in added), *(ratings[i].ratio for i in assessment.product.modes)]
        highest.append(max(ratios) if all(map(math.isfinite, ratios)) else math.nan)
    return highest


def passes_at(assessment: Assessment, distance_cm: float) -> bool:
    """Tell whether the product passes under every reading with all its modes at that distance."""
    return can_move(assessment) and bool(_passing(assessment, [distance_cm]))


def exempt_at_cm(assessments: list[Assessment]) -> float | None:
    """Give the first step below 20 cm at which the product passes under every rule and reading."""
    if not can_move(assessments[0]):
        return None
    passing = _STEPS_CM
    for assessment in assessments:
        passing = _passing(assessment, passing)
    return passing[0] if passing else None


def _passing(assessment: Assessment, distances_cm: list[float]) -> list[float]:
    """Give those of the distances at which the product passes under every reading."""
    for reading, combinations in zip(assessment.ratings, assessment.product.combinations, strict=True):
        if distances_cm:
            rated = zip(distances_cm, _rated(assessment, reading, distances_cm), strict=True)
            distances_cm = [
                cm for cm, ratings in rated if assessment.verdict_with(combinations, ratings) is Verdict.PASS
            ]
    return distances_cm


def _rated(assessment: Assessment, reading: list[Rating], distances_cm: Sequence[float]) -> Iterator[dict[int, Rating]]:
    """Give the ratings of the modes at each distance, under one reading."""
    product = assessment.product
    roots = (combination.root for combinations in product.combinations for combination in combinations)
    # Under the worst reading, a sum can reach into another product.
    indices = sorted({*product.modes, *(index for root in roots for index in modes_of(root))})
    rows = [reading[index].row._replace(distance_cm=cm) for cm in distances_cm for index in indices]
    ratings = rate(rows, assessment.rule, assessment.tier)
    for start in range(0, len(rows), len(indices)):
        yield dict(zip(indices, ratings[start : start + len(indices)], strict=True))
