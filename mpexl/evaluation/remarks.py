"""Findings that follow from an evaluation: what was assumed, what is missing, and what calculation cannot settle."""

import math
from collections import defaultdict
from collections.abc import Iterator

from mpexl import physics
from mpexl.evaluation.headroom import emission_of
from mpexl.evaluation.measurements import measurement_remarks
from mpexl.evaluation.method_remarks import method_remarks
from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.evaluation.ratings import Rating, field_limits, lacks_stimulation
from mpexl.evaluation.records import fields
from mpexl.evaluation.sums import Summed
from mpexl.figures import counted, figure, listed, ratio
from mpexl.model.calculation import MOBILE_CM, Doubt, Mode, Tier
from mpexl.model.findings import Finding, Verdict
from mpexl.model.groups import is_sum
from mpexl.rules import Rule
from mpexl.rules.thresholds import SarTable

_MOST_TOLD_SINGLY = 2
_NEGLIGIBLE_RATIO = 1e-4  # 40 dB under the limit, which no error of the near field makes up
_NEAR_MISS = 2.0  # an exemption that is missed by more would be missed with the right figure as well
_BINARY_NOISE = 1e-9  # relative; an EIRP that is exactly at its cap is not over it


def remarks(outcome: Outcome, doubts: list[tuple[Doubt, bool]]) -> list[Finding]:
    """Give the findings of an outcome, each once. With each doubt comes whether it changes a verdict."""
    modes = outcome.case.calculation.modes
    findings = list(_doubts(doubts))
    for product in outcome.assessments:
        findings += product[0].uncovered
        judged: dict[int, list[Rating]] = defaultdict(list)
        for assessment in product:
            for index in assessment.product.modes:
                judged[index].append(assessment.ratings.reported[index])
        for index, ratings in judged.items():
            if any(rating.verdict is Verdict.INCOMPLETE for rating in ratings):
                overridden = "distance" if outcome.case.settings.distance_cm else None
                findings += [gap for quantity, gap in modes[index].gaps.items() if quantity != overridden]
            findings += _near_field(modes[index], ratings)
        for assessment in product:
            findings += _needs_evaluation(assessment, modes)
            findings += _cautions(assessment, modes)
            findings += measurement_remarks(assessment, modes)
            findings += method_remarks(assessment, modes, outcome.case.settings)
            findings += _unchecked(assessment)
    return list(dict.fromkeys(findings))


def _doubts(doubts: list[tuple[Doubt, bool]]) -> Iterator[Finding]:
    """Report doubts that are alike in one finding. Those that decide are errors, and a few get one each."""
    groups: dict[tuple[bool, str, str], list[Doubt]] = defaultdict(list)
    for doubt, decisive in doubts:
        groups[decisive, doubt.code, doubt.assumed].append(doubt)
    for (decisive, _, _), alike in groups.items():
        if decisive and len(alike) <= _MOST_TOLD_SINGLY:
            yield from (_about([doubt], decisive) for doubt in alike)
        else:
            yield _about(alike, decisive)


def _about(alike: list[Doubt], decisive: bool) -> Finding:
    first, *others = alike
    sentences = [first.assumed]
    if others:
        sentences.append(f"The same goes for {counted(len(others), 'more place')}.")
    if decisive:
        sentences += ["Another reading changes the verdict.", first.remedy]
    else:
        sentences.append(first.remedy if first.severity == "warning" else "This alone does not change the verdict.")
    cell, severity = first.source and str(first.source), "error" if decisive else first.severity
    return Finding(code=first.code, severity=severity, cell=cell, message=" ".join(sentences))


def _near_field(mode: Mode, ratings: list[Rating]) -> Iterator[Finding]:
    if not any(rating.method == "density" for rating in ratings):
        return
    row = ratings[0].row
    for edge_cm, name in (
        (physics.reactive_field_cm(row.low_mhz), "λ/2π"),
        (row.far_field_cm, "the far-field distance"),
    ):
        if row.distance_cm < edge_cm:
            where = f"{row.distance_cm:g} cm is inside {name} ({figure(edge_cm, 3)} cm)"
            is_negligible = all(rating.ratio < _NEGLIGIBLE_RATIO for rating in ratings)
            message = f"{where}, where the far-field formula is only an estimate."
            yield mode.finding("near_field", message, "info" if is_negligible else "warning")


def _needs_evaluation(assessment: Assessment, modes: list[Mode]) -> list[Finding]:
    """Say which modes calculation cannot settle or, if it settles each of them, which sums."""
    rule, ratings = assessment.rule, assessment.ratings.reported
    open_modes = [index for index in assessment.product.modes if ratings[index].verdict is Verdict.NEEDS_EVALUATION]
    if open_modes:
        return [_unsettled_mode(modes[index], ratings[index], rule, assessment.tier) for index in open_modes]
    return [
        _unsettled_sum(summed, modes, ratings, rule)
        for summed in assessment.sums.reported
        if assessment.sum_verdict(summed) is Verdict.NEEDS_EVALUATION
    ]


def _unsettled_mode(mode: Mode, rating: Rating, rule: Rule, tier: Tier) -> Finding:
    if lacks_stimulation(rating.row, rule, tier):
        why = f"at {mode.band} MHz {rule.title} limits the fields themselves, against nerve stimulation"
        needed = rule.field_evaluation
    elif rating.row.distance_cm >= MOBILE_CM and not rating.row.implant:
        why, needed = f"{rule.title} has no power-density limit for {mode.band} MHz", rule.field_evaluation
    else:
        why, needed = _not_exempt(rating, rule), rule.near_evaluation
    return mode.finding("needs_evaluation", f"{why}. It needs {needed}; enter the result in its row.")


def _unsettled_sum(summed: Summed, modes: list[Mode], ratings: list[Rating], rule: Rule) -> Finding:
    terms = dict(zip(summed.modes, summed.terms, strict=True))
    without_term = [index for index, term in terms.items() if math.isinf(term)]
    if without_term:
        who = listed([modes[index].name for index in without_term])
        why, needed = f"{who} has no term in the sum", "a measured value"
    else:
        who = "One or more of them"
        why, needed = f"the sum is {ratio(summed.ratio)}", rule.near_evaluation
    names = listed([modes[index].name for index in summed.modes])
    message = f"{names} pass singly but not together under {rule.title}: {why}. "
    message += f"{who} needs {needed}; enter it in its row."
    message += _sum_advice([ratings[index] for index in without_term], rule)
    cell = str(modes[max(terms, key=terms.__getitem__)].source)
    return Finding(code="needs_evaluation", severity="warning", cell=cell, message=message)


def _sum_advice(without_term: list[Rating], rule: Rule) -> str:
    """What the rule advises for sources whose exemption gives them no term in a sum."""
    routes = (rule.routes[each.route] for each in without_term if each.route >= 0 and not each.row.implant)
    route = next((route for route in routes if route.sum_advice), None)
    return f" The {route.title} cannot be mixed with the others. {route.sum_advice}" if route else ""


def _not_exempt(rating: Rating, rule: Rule) -> str:
    """Say why no exemption applies to a mode near the body."""
    row, reasons = rating.row, []
    if rating.route >= 0:
        route, check = rule.routes[rating.route], rating.checks[rating.route]
        reasons.append(f"{route.title}: {figure(check.value)} against {figure(check.threshold)} {route.unit}".strip())
    reasons += [
        f"the {route.title} begins at {route.from_cm:g} cm"
        for route in rule.routes
        if row.distance_cm < route.from_cm < MOBILE_CM and route.mhz[0] <= row.low_mhz <= row.high_mhz <= route.mhz[1]
    ]
    if row.charger:
        reasons += [f"a wireless charger cannot use the {route.title}" for route in rule.routes if not route.chargers]
    if rule.pulse_cap and rating.pulse_factor > 1:
        reasons.append(f"for pulses no duty cycle counts as less than 1/{rule.pulse_cap.times:g}")
    where = "for an implant" if row.implant else f"at {row.distance_cm:g} cm"
    why = f"{where} no exemption of {rule.title} applies"
    return f"{why} ({'; '.join(reasons)})" if reasons else why


def _cautions(assessment: Assessment, modes: list[Mode]) -> Iterator[Finding]:
    """Warn of an extrapolated threshold, a field that is over its own level, and an EIRP over its service's cap."""
    rule = assessment.rule
    for index in assessment.product.modes:
        mode, rating = modes[index], assessment.ratings.reported[index]
        if rating.method == "exemption":
            route = rule.routes[rating.route]
            if isinstance(route, SarTable) and rating.row.high_mhz > route.last_row_mhz:
                message = f"{route.clause} ends at {route.last_row_mhz:g} MHz, so the threshold is extrapolated."
                yield mode.finding("extrapolated", message)
        elif rating.method == "density" and rating.verdict is Verdict.PASS and _field_is_over(rating, assessment):
            message = f"the density passes {rule.title}, but E or H is over its level, which is rounded separately."
            yield mode.finding("field_over_limit", message)
        if mode.eirp_cap_mw and mode.power_mw and mode.gain:
            eirp_mw = mode.peak_eirp_mw
            if eirp_mw > mode.eirp_cap_mw * (1 + _BINARY_NOISE):
                over = f"{figure(eirp_mw)} mW, over its service's cap of {figure(mode.eirp_cap_mw)} mW"
                yield mode.finding("over_service_cap", f"the EIRP is {over}. Lower the gain or the power.")


def _field_is_over(rating: Rating, assessment: Assessment) -> bool:
    strengths = fields(rating, assessment)
    return strengths is not None and (strengths.e_v_m > rating.e_limit_v_m or strengths.h_a_m > rating.h_limit_a_m)


def _unchecked(assessment: Assessment) -> Iterator[Finding]:
    """Name each figure that a verdict rests on and that could not be checked against a source."""
    rule, tier, table = assessment.rule, assessment.tier, assessment.rule.table(assessment.tier)
    in_sums = any(is_sum(combination.root) for combination in assessment.product.combinations.reported)
    clauses = set()
    for index in assessment.product.modes:
        rating = assessment.ratings.reported[index]
        if rating.method == "measured" and rating.row.measured_quantity == "sar":
            if rule.sar and rule.sar.of(tier).checked == "unchecked":
                clauses.add(rule.sar.clause)
        elif rating.method == "measured" and (limits := field_limits(rating.row, rule, tier)):
            clauses |= {limit.clause for limit in limits if limit.checked == "unchecked"}
        elif rating.method in ("density", "aperture", "measured"):
            if rating.piece >= 0 and table.checked_for(rating.piece) == "unchecked":
                clauses.add(table.clause)
        elif rating.method == "exemption" and rating.ratio <= _NEAR_MISS:
            route = rule.routes[rating.route]
            if "unchecked" in (*route.marks(emission_of(rating, tier)), route.sum_checked if in_sums else None):
                clauses.add(route.clause)
    for clause in sorted(clauses):
        message = f"The verdict uses figures of {clause} that were not checked against the regulator's text. "
        yield Finding(
            code="unchecked_figure", severity="warning", cell=None, message=message + "Check them before filing."
        )
