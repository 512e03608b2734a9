"""What the lab's printed results say about our reading: which modes they confirm, and where they are worse."""

import math
from collections import defaultdict
from collections.abc import Iterator

from mpexl.audit.aperture import REGION_EDGES
from mpexl.audit.comparison import Comparison
from mpexl.evaluation.outcome import Outcome
from mpexl.figures import figure
from mpexl.model.calculation import Claim
from mpexl.model.ledger import Discrepancy
from mpexl.model.results import Evidence
from mpexl.model.tolerance import value_of

# A limit or a threshold follows from the frequency alone, so a right one confirms nothing about the exposure.
_SAY_NOTHING_OF_POWER = ("limit", "field_limit", "threshold", "ratio_limit", *REGION_EDGES)


def evidence_of(comparisons: list[Comparison], wrong: list[Comparison]) -> dict[int, Evidence]:
    """Give the evidence for each mode that has any. `wrong` are the comparisons that the audit objects to."""
    evidence: dict[int, Evidence] = {
        each.mode: "confirmed"
        for each in comparisons
        if each.mode is not None and each.agrees and not each.other and each.printed.kind not in _SAY_NOTHING_OF_POWER
    }
    wrong_cells = {each.printed.source for each in wrong}
    for each in comparisons:
        if each.mode is not None and each.printed.source in wrong_cells and not each.agrees:
            evidence[each.mode] = "contradicted"
    return evidence


def discrepancies(outcome: Outcome, comparisons: list[Comparison], failed: list[Claim]) -> Iterator[Discrepancy]:
    """Give each printed result that is worse than even our worst reading. `failed` say FAIL where we pass."""
    everything = tuple(range(len(outcome.case.calculation.modes)))
    tried, worst_sum = _tried_already(outcome), _worst_sum(outcome)
    for each in comparisons:
        printed = each.printed
        if each.mode is None:  # a sum, which may be added correctly and still be of more than we add
            if not value_of(printed) > 1:
                continue
            modes, factor = everything, value_of(printed) / worst_sum
        elif each.agrees or each.other:
            continue
        else:
            modes, factor = (each.mode,), _excess(each) / tried[each.mode]
        if factor > 1:
            yield Discrepancy(printed.source, f"{figure(printed.shown)} {printed.unit.symbol}".strip(), modes, factor)
    for claim in failed:
        modes = everything if claim.mode is None else (claim.mode,)
        yield Discrepancy(claim.source, "a verdict of fail", modes, math.inf)


def _excess(wrong: Comparison) -> float:
    """Give how many times higher the exposure is, if the printed figure is right."""
    shown = value_of(wrong.printed)
    if wrong.printed.kind == "margin" and not wrong.printed.unit.decibels:
        return math.inf if shown < 0 <= wrong.expected else 0.0
    if wrong.printed.kind in REGION_EDGES or shown <= 0 or not wrong.expected > 0:
        return 0.0
    return wrong.implied_factor


def _tried_already(outcome: Outcome) -> dict[int, float]:
    """Give, for each mode, the factor by which its worst reading raises the EIRP."""
    factors: dict[int, float] = defaultdict(lambda: 1.0)
    ratings = outcome.assessments[0][0].ratings
    for index, (reported, worst) in enumerate(zip(ratings.reported, ratings.worst, strict=True)):
        if worst.row.eirp_mw > reported.row.eirp_mw > 0:
            factors[index] = worst.row.eirp_mw / reported.row.eirp_mw
    return factors


def _worst_sum(outcome: Outcome) -> float:
    sums = (summed.ratio for product in outcome.assessments for each in product for summed in each.sums.worst)
    return max(sums) or math.inf
