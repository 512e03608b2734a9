"""Findings that follow from an evaluation: what was assumed, what is missing, and what calculation cannot settle."""

import math
from collections import defaultdict
from collections.abc import Iterator

from mpexl import physics
from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.evaluation.ratings import Rating
from mpexl.evaluation.records import fields
from mpexl.figures import counted, figure, listed, ratio
from mpexl.model.calculation import MOBILE_CM, Doubt, Mode
from mpexl.model.findings import Finding, Verdict
from mpexl.model.groups import is_sum
from mpexl.rules.routes import ExclusionPower, PowerTable, SarTable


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
                why += f" ({route.title}: {figure(check.value)} against {figure(check.threshold)} {route.unit}".strip()
                why += ")"
        yield _warning("needs_evaluation", modes[index], f"{why}. It needs {needed}; enter the result in its row.")
    for summed in assessment.sums.reported:
        if not open_modes and assessment.sum_verdict(summed) is Verdict.NEEDS_EVALUATION:
            without = [modes[i].name for i, term in zip(summed.modes, summed.terms, strict=True) if math.isinf(term)]
            why = f"{listed(without)} has no term in the sum" if without else f"the sum is {ratio(summed.ratio)}"
            names = listed([modes[index].name for index in summed.modes])
            message = f"{names} are exempt singly but not together under {rule.title}: {why}. "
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
        elif rating.method == "measured" and mode.measured and not mode.measured.report:
            yield _warning("no_test_report", mode, "the measured value names no test report. Add a Test report column.")
        elif rating.verdict is Verdict.PASS and (found := fields(rating, assessment)):
            if found.e_v_m > (found.e_limit_v_m or math.inf) or found.h_a_m > (found.h_limit_a_m or math.inf):
                message = f"the density passes {rule.title}, but E or H is over its level, which is rounded separately."
                yield _warning("field_over_limit", mode, message)
        row = rating.row
        if mode.eirp_cap_mw and row.eirp_mw / mode.duty.value > mode.eirp_cap_mw * (1 + 1e-9):
            over = (
                f"{figure(row.eirp_mw / mode.duty.value)} mW, over its service's cap of {figure(mode.eirp_cap_mw)} mW"
            )
            yield _warning("over_service_cap", mode, f"the EIRP is {over}. Lower the gain or the power.")


def _unchecked(assessment: Assessment) -> Iterator[Finding]:
    """Name each figure that a verdict rests on and that could not be checked against a source."""
    rule, table = assessment.rule, assessment.rule.table(assessment.tier)
    in_sums = any(is_sum(combination.root) for combination in assessment.product.combinations.reported)
    clauses = set()
    for index in assessment.product.modes:
        rating = assessment.ratings.reported[index]
        if rating.method == "density":
            if (table.rows[table.density_pieces[rating.piece].row].checked or table.checked) == "unchecked":
                clauses.add(table.clause)
        elif rating.method == "measured":
            if rule.sar and assessment.tier == "occupational" and rule.sar.occupational_checked == "unchecked":
                clauses.add(rule.sar.clause)
        elif rating.method == "exemption":
            route, low_mhz = rule.routes[rating.route], rating.row.low_mhz
            marks = [route.checked, route.sum_checked if in_sums else None]
            if isinstance(route, PowerTable):
                marks += [row.checked for row in route.rows if row.mhz[0] <= low_mhz < row.mhz[1]]
            if isinstance(route, ExclusionPower) and low_mhz < route.low_frequency_mhz:
                marks.append(route.low_frequency_checked)
            if "unchecked" in marks:
                clauses.add(route.clause)
    for clause in sorted(clauses):
        message = f"The verdict uses figures of {clause} that were not checked against the regulator's text. "
        yield Finding(
            code="unchecked_figure", severity="warning", cell=None, message=message + "Check them before filing."
        )
