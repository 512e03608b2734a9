"""The lab's conclusions against the figures."""

from collections.abc import Iterator

from mpexl.evaluation import sums
from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.figures import at_least, ratio
from mpexl.model.calculation import MOBILE_CM, Claim
from mpexl.model.findings import Finding, Verdict


def check_claims(outcome: Outcome) -> Iterator[Finding]:
    modes = outcome.case.calculation.modes
    by_mode = {index: product for product in outcome.assessments for index in product[0].product.modes}
    for claim in outcome.case.calculation.claims:
        index = claim.mode if claim.mode is None or claim.mode in by_mode else modes[claim.mode].repeats
        products = outcome.assessments if index is None else [by_mode[index]]
        for product in products:
            about = [assessment for assessment in product if claim.authority in (None, assessment.rule.authority)]
            objections = [_objection(claim, index, assessment, outcome) for assessment in about]
            # If nobody named the rules, the claim stands as long as it holds under one of them.
            any_rule_will_do = outcome.case.settings.origins["rules"] != "sheet" or claim.passes is False
            if objections and (all(objections) if any_rule_will_do else any(objections)):
                message = f"{next(filter(None, objections))} Correct the conclusion or the figures."
                yield Finding(code="claim_contradicted", severity="error", cell=str(claim.source), message=message)
                break


def _objection(claim: Claim, index: int | None, assessment: Assessment, outcome: Outcome) -> str | None:
    title, calculation = assessment.rule.title, outcome.case.calculation
    if claim.distance_cm:
        return _at_distance(claim.distance_cm, assessment)
    if index is None:
        subject, verdict, value = "the product", assessment.verdict, assessment.worst_sum.ratio
    else:
        subject, verdict = calculation.modes[index].name, assessment.mode_verdict(index)
        value = assessment.ratings.reported[index].ratio
    not_exempt = (
        verdict is Verdict.NEEDS_EVALUATION and calculation.stated.claims_exemption and 1 < value < float("inf")
    )
    if claim.passes and (verdict is Verdict.FAIL or not_exempt):
        return f"The sheet says that {subject} passes, but its ratio under {title} is {ratio(value)}."
    if claim.passes is False and verdict is Verdict.PASS:
        return f"The sheet says that {subject} fails, but its ratio under {title} is {ratio(value)}."
    return None


def _at_distance(claimed_cm: float, assessment: Assessment) -> str | None:
    """Under the mildest reading, so that an assumption of ours contradicts nobody."""
    ratings = assessment.ratings.mildest
    if any(
        ratings[index].method == "measured" or ratings[index].row.distance_cm < MOBILE_CM
        for index in assessment.product.modes
    ):
        return None
    needed_cm = sums.min_distance_cm(assessment.product.combinations.mildest, ratings)
    if not needed_cm > claimed_cm:
        return None
    found = f"the ratio under {assessment.rule.title} is {ratio((needed_cm / claimed_cm) ** 2)} there"
    return (
        f"The sheet concludes compliance at {claimed_cm:g} cm, but {found}. It passes from {at_least(needed_cm, 1)} cm."
    )
