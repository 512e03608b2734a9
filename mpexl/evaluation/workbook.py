"""The result of one workbook, from its outcome."""

from collections.abc import Iterator, Mapping

from mpexl.evaluation import records
from mpexl.evaluation.answers import lapsed_answers, open_questions, relied_on, used_answers
from mpexl.evaluation.conclusion import conclusion
from mpexl.evaluation.gain_table import gain_table
from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.evaluation.reading_line import reading_line, unexplained_in
from mpexl.evaluation.remarks import remarks
from mpexl.figures import ratio
from mpexl.model.calculation import Doubt
from mpexl.model.findings import SEVERITIES, Finding, Verdict, gravest
from mpexl.model.interview import Interview
from mpexl.model.results import Evidence, ProductResult, SettlingOption, WorkbookResult


def workbook_result(
    file: str,
    outcome: Outcome,
    interview: Interview,
    relaxed: list[Finding],
    audited: list[Finding],
    evidence: Mapping[int, Evidence],
    baseline: Outcome | None,
    current: Outcome | None,
) -> WorkbookResult:
    """Put together the result of one workbook.

    `relaxed` are the findings about options, and `audited` those about printed figures. `baseline` is the outcome under
    --baseline, and `current` that under the editions that supersede the sheet's.
    """
    calculation, doubts = outcome.case.calculation, outcome.doubts()
    decisive = [doubt for doubt, changes in doubts if changes]
    answers = used_answers(interview)
    caveats = [f"Note: {finding.message}" for finding in relaxed]
    if reliance := relied_on(answers):
        caveats.append(reliance)
    products = [_product(outcome, assessments, caveats, decisive) for assessments in outcome.assessments]
    if baseline:
        for product, assessments in zip(products, baseline.assessments, strict=False):
            product.baseline = [records.total(assessment, calculation.modes) for assessment in assessments]
    for product, evaluated in zip(products, outcome.case.products, strict=True):
        for mode, index in zip(product.modes, evaluated.modes, strict=True):
            mode.evidence = evidence.get(index, "unconfirmed")
    findings = [*remarks(outcome, doubts), *audited, *calculation.findings, *relaxed, *lapsed_answers(interview)]
    if current:
        findings += _superseded(outcome, current)
    in_order = sorted(dict.fromkeys(findings), key=lambda finding: SEVERITIES.index(finding.severity))
    return WorkbookResult(
        file=file,
        verdict=outcome.verdict,
        products=products,
        findings=in_order,
        unexplained=unexplained_in(calculation.ledger),
        reading=reading_line(calculation.ledger, [mode for product in products for mode in product.modes]),
        open_questions=open_questions(interview, doubts, findings),
        answers=answers,
    )


def _product(
    outcome: Outcome, assessments: list[Assessment], caveats: list[str], decisive: list[Doubt]
) -> ProductResult:
    case, product = outcome.case, assessments[0].whole
    modes = records.mode_results(assessments, case)
    totals = [records.total(assessment, case.calculation.modes) for assessment in assessments]
    verdict = gravest(total.verdict for total in totals)
    return ProductResult(
        name=product.name,
        verdict=verdict,
        modes=modes,
        totals=totals,
        simultaneous=product.understood,
        conclusion=conclusion(modes, totals, assessments, case.settings, caveats),
        questions=list(_questions(outcome, assessments, decisive)) if verdict is Verdict.INCOMPLETE else [],
        gain_table=gain_table(assessments, case) if case.settings.gain_table else [],
    )


def _questions(outcome: Outcome, assessments: list[Assessment], decisive: list[Doubt]) -> Iterator[SettlingOption]:
    """Name the options that would settle an incomplete product."""
    product, modes = assessments[0].whole, outcome.case.calculation.modes
    if any(doubt in assessment.product.doubts for assessment in assessments for doubt in decisive):
        yield "simultaneous"
    indices = set(product.modes)
    shifts = [
        shift
        for doubt in decisive
        if not indices.isdisjoint(doubt.modes)
        for shift in (doubt.milder, doubt.worse)
        if shift
    ]
    blank = not outcome.case.settings.distance_cm and any("distance" in modes[index].gaps for index in indices)
    if blank or any(shift.distance_cm for shift in shifts):
        yield "distance"


def _superseded(outcome: Outcome, current: Outcome) -> Iterator[Finding]:
    """Say for each superseded edition what the current one would give."""
    assessments = [assessment for product in current.assessments for assessment in product]
    for old in outcome.case.settings.rules:
        under_successor = [assessment for assessment in assessments if assessment.rule.id == old.superseded_by]
        if not under_successor:
            continue
        worst = max(under_successor, key=lambda assessment: assessment.worst_sum.ratio)
        verdict = gravest(assessment.verdict for assessment in under_successor)
        now = f"the verdict is {verdict.label.lower()}"
        if worst_ratio := records.known(worst.worst_sum.ratio):
            now = f"the worst ratio is {ratio(worst_ratio)} and {now}"
        message = f"{old.title} is superseded. Under {worst.rule.title} {now}. Give --rules {worst.rule.id} to use it."
        yield Finding(code="superseded_rule", severity="warning", cell=None, message=message)
