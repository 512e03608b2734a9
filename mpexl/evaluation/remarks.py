"""Findings that follow from an evaluation: what was assumed, what is missing, and what calculation cannot settle."""

import math
from collections import defaultdict
from collections.abc import Iterator

from mpexl import physics
from mpexl.evaluation.headroom import emission_of
from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.evaluation.ratings import Rating
from mpexl.evaluation.records import fields
from mpexl.figures import counted, figure, listed, ratio
from mpexl.model.calculation import MOBILE_CM, Doubt, Mode
from mpexl.model.findings import Finding, Verdict
from mpexl.model.groups import is_sum
from mpexl.rules.thresholds import SarTable

_SAR_METHODS_FROM_MHZ = 100.0  # below this, regulators take field measurements near the body too
_NEAR_MISS = 2.0  # an exemption that is missed by more would be missed with the right figure as well


def remarks(outcome: Outcome, doubts: list[tuple[Doubt, bool]]) -> list[Finding]:
    modes = outcome.case.calculation.modes
    found = list(_doubts(doubts))
    for product in outcome.assessments:
        for index in product[0].product.modes:
            if any(assessment.ratings.reported[index].verdict is Verdict.INCOMPLETE for assessment in product):
                overridden = "distance" if outcome.case.settings.distance_cm else None
                found += [gap for quantity, gap in modes[index].gaps.items() if quantity != overridden]
            found += _near_field(modes[index], [assessment.ratings.reported[index] for assessment in product])
        for assessment in product:
            found += _unsettled(assessment, modes)
            found += _cautions(assessment, modes)
            found += _measurements(assessment, modes)
            found += _unchecked(assessment)
    return list(dict.fromkeys(found))


def _doubts(doubts: list[tuple[Doubt, bool]]) -> Iterator[Finding]:
    harmless: dict[tuple[str, str], list[Doubt]] = defaultdict(list)
    for doubt, decisive in doubts:
        if decisive:
            message = f"{doubt.assumed} Another reading changes the verdict. {doubt.remedy}"
            yield Finding(code=doubt.code, severity="error", cell=doubt.source and str(doubt.source), message=message)
        else:
            harmless[doubt.code, doubt.assumed].append(doubt)
    for (code, assumed), (first, *others) in harmless.items():
        also = f" The same goes for {counted(len(others), 'more place')}." if others else ""
        ending = first.remedy if first.severity == "warning" else "This alone does not change the verdict."
        cell = first.source and str(first.source)
        yield Finding(code=code, severity=first.severity, cell=cell, message=f"{assumed}{also} {ending}")


def _warning(code: str, mode: Mode, message: str) -> Finding:
    return Finding(code=code, severity="warning", cell=str(mode.source), message=f"{mode.name}: {message}")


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
            yield _warning("near_field", mode, f"{where}, where the far-field formula is only an estimate.")


def _unsettled(assessment: Assessment, modes: list[Mode]) -> Iterator[Finding]:
    rule, ratings = assessment.rule, assessment.ratings.reported
    open_modes = [index for index in assessment.product.modes if ratings[index].verdict is Verdict.NEEDS_EVALUATION]
    for index in open_modes:
        rating = ratings[index]
        if rating.row.distance_cm >= MOBILE_CM:
            why, needed = f"{rule.title} has no power-density limit for {modes[index].band} MHz", rule.field_evaluation
        else:
            why, needed = f"at {rating.row.distance_cm:g} cm no exemption of {rule.title} applies", rule.near_evaluation
            if rating.route >= 0:
                route, check = rule.routes[rating.route], rating.checks[rating.route]
                threshold = f"{figure(check.threshold)} {route.unit}".strip()
                why += f" ({route.title}: {figure(check.value)} against {threshold})"
        yield _warning("needs_evaluation", modes[index], f"{why}. It needs {needed}; enter the result in its row.")
    for summed in assessment.sums.reported:
        if not open_modes and assessment.sum_verdict(summed) is Verdict.NEEDS_EVALUATION:
            without = [modes[i].name for i, term in zip(summed.modes, summed.terms, strict=True) if math.isinf(term)]
            why = f"{listed(without)} has no term in the sum" if without else f"the sum is {ratio(summed.ratio)}"
            names = listed([modes[index].name for index in summed.modes])
            message = f"{names} pass singly but not together under {rule.title}: {why}. "
            message += f"One or more of them needs {rule.near_evaluation}; enter the result in its row."
            cell = str(modes[summed.modes[0]].source)
            yield Finding(code="needs_evaluation", severity="warning", cell=cell, message=message)


def _cautions(assessment: Assessment, modes: list[Mode]) -> Iterator[Finding]:
    rule = assessment.rule
    for index in assessment.product.modes:
        mode, rating = modes[index], assessment.ratings.reported[index]
        if rating.method == "exemption":
            route = rule.routes[rating.route]
            if isinstance(route, SarTable) and rating.row.high_mhz > route.last_row_mhz:
                message = f"{route.clause} ends at {route.last_row_mhz:g} MHz, so the threshold is extrapolated."
                yield _warning("extrapolated", mode, message)
        elif rating.method == "density" and rating.verdict is Verdict.PASS and _field_is_over(rating, assessment):
            message = f"the density passes {rule.title}, but E or H is over its level, which is rounded separately."
            yield _warning("field_over_limit", mode, message)
        if mode.eirp_cap_mw and mode.power_mw and mode.gain:
            eirp_mw = mode.power_mw.value * mode.gain.value / mode.loss.value
            if eirp_mw > mode.eirp_cap_mw * (1 + 1e-9):
                over = f"{figure(eirp_mw)} mW, over its service's cap of {figure(mode.eirp_cap_mw)} mW"
                yield _warning("over_service_cap", mode, f"the EIRP is {over}. Lower the gain or the power.")


def _field_is_over(rating: Rating, assessment: Assessment) -> bool:
    found = fields(rating, assessment)
    return found is not None and (found.e_v_m > rating.e_limit_v_m or found.h_a_m > rating.h_limit_a_m)


def _measurements(assessment: Assessment, modes: list[Mode]) -> Iterator[Finding]:
    rule = assessment.rule
    sar = rule.sar.of(assessment.tier) if rule.sar else None
    for index in assessment.product.modes:
        mode, rating = modes[index], assessment.ratings.reported[index]
        row = rating.row
        if not mode.measured or row.unreadable or math.isnan(row.low_mhz):
            continue
        is_sar = row.measured_quantity == "sar"
        if sar and is_sar and row.high_mhz > sar.up_to_mhz:
            message = f"{rule.title} sets no SAR limit above {sar.up_to_mhz:g} MHz, so the measured SAR is not used."
            yield _warning("measurement_unused", mode, f"{message} Enter the measured power density.")
        elif math.isnan(rating.measured_limit):
            message = f"{mode.name}: {rule.title} has no limit here for what was measured. Add a Measured limit column."
            yield Finding(code="no_measured_limit", severity="error", cell=str(mode.source), message=message)
        elif rating.method != "measured" and row.measured_farther:
            yield _warning("measurement_unused", mode, f"the measured value does not hold at {row.distance_cm:g} cm.")
        if rating.method != "measured":
            continue
        if not mode.measured.report:
            yield _warning("no_test_report", mode, "the measured value names no test report. Add a Test report column.")
        if math.isnan(rating.own_measured_limit):
            message = f"the verdict rests on the sheet's own limit, since mpexl has none of {rule.title} to compare."
            yield _warning("measured_limit", mode, f"{message} Check it before filing.")
        elif is_sar and row.measured_limit > rating.own_measured_limit:
            limits = f"{rating.own_measured_limit:g} W/kg of {rule.title}, not the sheet's {row.measured_limit:g}"
            message = f"the SAR counts against the {limits}. Check the body part and the averaging mass (1 g or 10 g)."
            yield _warning("measured_limit", mode, message)
        if sar and not is_sar and row.distance_cm < MOBILE_CM and _SAR_METHODS_FROM_MHZ <= row.low_mhz < sar.up_to_mhz:
            message = f"at {row.distance_cm:g} cm {rule.title} normally asks for SAR, not a measured field or density."
            yield _warning("measurement_not_sar", mode, f"{message} Check that the regulator accepts it.")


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
        elif rating.method in ("density", "measured"):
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
