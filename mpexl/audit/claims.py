"""The lab's conclusions against the figures."""

import math
from collections.abc import Iterator

from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.figures import at_least, ratio
from mpexl.model.calculation import MOBILE_CM, Claim, Source
from mpexl.model.findings import Finding, Verdict
from mpexl.model.groups import worst

_CONCLUDES = "The sheet concludes compliance at"


def check_claims(outcome: Outcome, advising: Outcome) -> Iterator[tuple[Claim, Finding]]:
    """Give each conclusion that the figures contradict, with the finding that says so."""
    modes = outcome.case.calculation.modes
    by_mode = {index: product for product in outcome.assessments for each in product for index in each.product.modes}
    for claim in _checkable_claims(outcome):
        index = claim.mode if claim.mode is None or claim.mode in by_mode else modes[claim.mode].repeats
        if index is not None and index not in by_mode:
            continue  # its row is for none of the rules of the evaluation
        products = outcome.assessments if index is None else [by_mode[index]]
        objections = (_objection(claim._replace(mode=index), product, outcome) for product in products)
        if objection := next(filter(None, objections), None):
            is_too_near = claim.distance_cm and objection.startswith(_CONCLUDES)
            message = f"{objection}{_advice(advising) if is_too_near else ''} Correct the conclusion or the figures."
            yield claim._replace(mode=index), contradicted(claim.source, message)


def _checkable_claims(outcome: Outcome) -> list[Claim]:
    """Give the claims, but for the verdicts of a report that rightly admits a failure under their authority's rules.

    Such a report has a verdict for each product or tier, and which of them each is about is not known.
    """
    claims = outcome.case.calculation.claims
    failed = {
        each.rule.authority for product in outcome.assessments for each in product if each.verdict is Verdict.FAIL
    }
    admitted = failed & {claim.authority for claim in claims if claim.passes is False and claim.mode is None}
    if admitted:
        claims = [each for each in claims if each.mode is not None or each.authority not in {*admitted, None}]
    return claims


def contradicted(source: Source, message: str) -> Finding:
    return Finding(code="claim_contradicted", severity="error", cell=str(source), message=message)


def _objection(claim: Claim, product: list[Assessment], outcome: Outcome) -> str | None:
    """Say why a claim is wrong, or give None. If nobody named the rules, it stands if it holds under one of them."""
    objections = [
        _objection_to_distance(claim, each, outcome)
        if claim.distance_cm
        else _objection_to_verdict(claim, each, outcome)
        for each in product
        if _is_about(claim, each, product, outcome)
    ]
    any_rule_will_do = outcome.case.settings.origins["rules"] != "sheet" or claim.passes is False
    return None if any_rule_will_do and not all(objections) else next(filter(None, objections), None)


def _is_about(claim: Claim, assessment: Assessment, product: list[Assessment], outcome: Outcome) -> bool:
    """Tell whether a claim speaks of a rule and tier.

    Where those have rows of their own, it speaks of its sheet's rows.
    """
    if claim.authority not in (None, assessment.rule.authority):
        return False
    if claim.mode is not None:
        return claim.mode in assessment.product.modes
    if all(each.product is assessment.product for each in product):
        return True
    modes = outcome.case.calculation.modes

    def is_on_its_sheet(each: Assessment) -> bool:
        return any(modes[index].source.sheet == claim.source.sheet for index in each.product.modes)

    def is_at_its_distance(each: Assessment) -> bool:
        return any(each.ratings.reported[i].row.distance_cm == claim.distance_cm for i in each.product.modes)

    about = list(filter(is_on_its_sheet, product)) or product
    about = list(filter(is_at_its_distance, about)) or about
    return any(each is assessment for each in about)


def _objection_to_verdict(claim: Claim, assessment: Assessment, outcome: Outcome) -> str | None:
    """Say why a claimed pass or failure is wrong under one rule and tier, or give None."""
    calculation = outcome.case.calculation
    if claim.mode is None:
        subject, verdict, value = "the product", assessment.verdict, _worst_ratio(assessment)
    else:
        subject, verdict = calculation.modes[claim.mode].name, assessment.mode_verdict(claim.mode)
        value = assessment.ratings.reported[claim.mode].ratio
    not_exempt = verdict is Verdict.NEEDS_EVALUATION and calculation.stated.claims_exemption and 1 < value < math.inf
    if claim.passes:
        claimed, is_wrong = "passes", verdict is Verdict.FAIL or not_exempt
    else:
        claimed, is_wrong = "fails", verdict is Verdict.PASS
    if not is_wrong:
        return None
    return f"The sheet says that {subject} {claimed}, but its ratio under {assessment.rule.title} is {ratio(value)}."


def _worst_ratio(assessment: Assessment) -> float:
    """Give the highest ratio of the sums and of the modes, since a sum with an unknown term has none."""
    ratings = assessment.ratings.reported
    ratios = [assessment.worst_sum.ratio, *(ratings[index].ratio for index in assessment.product.modes)]
    return max(filter(math.isfinite, ratios), default=math.nan)


def _objection_to_distance(claim: Claim, assessment: Assessment, outcome: Outcome) -> str | None:
    """Say why compliance at a claimed distance is wrong under one rule and tier, or give None.

    It is judged by the mildest reading, so that an assumption of ours contradicts nobody.
    """
    claimed_cm, ratings = claim.distance_cm or math.nan, assessment.ratings.mildest
    by_mode = {index: ratings[index] for index in assessment.product.modes}
    fixed = {i for i, rating in by_mode.items() if rating.method == "measured" or rating.row.distance_cm < MOBILE_CM}
    if fixed:
        # These do not scale with distance. But what misses at the sheet's distances also misses nearer.
        is_nearer = all(claimed_cm <= rating.row.distance_cm for rating in by_mode.values())
        if claim.passes and is_nearer and (objection := _objection_to_verdict(claim, assessment, outcome)):
            return objection
        if claimed_cm < MOBILE_CM:
            return None  # it is about them
    # The modes that scale are enough to contradict it, whatever the others or an unreadable row would add.
    shares = dict.fromkeys(by_mode, 0.0)
    for index, rating in by_mode.items():
        if index not in fixed and rating.min_distance_cm > 0:
            nearness = rating.min_distance_cm / claimed_cm
            shares[index] = nearness * nearness  # ** 2 would raise on an absurd distance
    ratio_there = max(worst(combination.root, shares)[0] for combination in assessment.product.combinations.mildest)
    if ratio_there <= 1:
        return None
    by_aperture = any(rating.method == "aperture" for rating in by_mode.values())  # where the density is not as 1/R²
    amount = "is over 1" if by_aperture else f"is {ratio(ratio_there)}"
    return f"{_CONCLUDES} {claimed_cm:g} cm, but the ratio under {assessment.rule.title} {amount} there."


def _advice(outcome: Outcome) -> str:
    """Give a distance that passes under every rule and reading, so that giving it as --distance settles the matter."""
    distances = [assessment.passing_cm for product in outcome.assessments for assessment in product]
    return f" It passes from {at_least(max(filter(None, distances)), 1)} cm." if all(distances) else ""
