"""The Results sheet as a whole: verdict and conclusion first, then the calculation."""

from collections import Counter
from typing import Any, NamedTuple

from mpexl.evaluation.conclusion import TIER_NAMES
from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.figures import counted, listed
from mpexl.model.results import ProductResult, WorkbookResult
from mpexl.term import Term
from mpexl.writing.canvas import Words, quoted
from mpexl.writing.guards import Guards
from mpexl.writing.results import inputs as status
from mpexl.writing.results.inputs import Inputs, write_inputs
from mpexl.writing.results.layout import EDITED, FOLLOWED, RATIO, VERDICT, Page
from mpexl.writing.results.limits import write_limits
from mpexl.writing.results.pages import page_breaks
from mpexl.writing.results.ratings import Rated, as_read, margin_db, write_fields, write_header, write_rating
from mpexl.writing.results.routes import Settled, write_routes
from mpexl.writing.results.sums import Sums, Totalled
from mpexl.writing.results.verdicts import gravest_of
from mpexl.writing.style import Styles

_BANNER_ROW = 3
_AFTER_AN_EDIT = (
    "Inputs were edited. The figures below follow them; run mpexl again for the conclusion and the findings."
)
_NOT_FOLLOWED = "The sheet was changed in a way that formulas cannot follow. Run mpexl again before using any result."
_TOP_TITLES = (
    *("Product", "Rule", "", "", "Exposure", "Worst ratio", "Margin\n(dB)", "Minimum\ndistance (cm)"),
    *("", "", "", "Verdict"),
)
_MOST_JOINED = 40


class Cells(NamedTuple):
    """Where each mode's results are, for the columns beside the lab's table."""

    inputs: dict[int, Inputs]
    rated: dict[int, list[Rated]]  # under each rule and tier


def write_results(
    sheet: Any, styles: Styles, outcome: Outcome, result: WorkbookResult, file: str, guards: Guards, intact: list[str]
) -> Cells:
    """`intact` are the conditions under which the sheets are still laid out as they were read."""
    page = Page(sheet, styles)
    scopes = len(outcome.case.settings.scopes)
    page.row = _BANNER_ROW + 3 + len(result.products) * (scopes + 2)
    first_input = page.row + 4
    cells = Cells(write_inputs(page, outcome, guards), {})
    statuses = f"L{first_input + 1}:L{page.row}"
    page.working(Term(True, f"IFERROR(AND({','.join(intact)}),FALSE)"), row=0)
    page.working(
        Term(True, f'COUNTIF({statuses},"{status.AS_READ}")+COUNTIF({statuses},"{status.EDITED}")={len(cells.inputs)}'),
        row=1,
    )
    page.working(Term(False, f'COUNTIF({statuses},"{status.AS_READ}")<>{len(cells.inputs)}'), row=2)
    excesses = [each.highest for each in cells.inputs.values() if each.highest.live]
    highest = Term(1.0, page.working(page.aggregate("MAX", excesses))) if excesses else Term(1.0)

    totals = [
        [
            _write_scope(page, outcome, assessment, product, place, cells, highest)
            for place, assessment in enumerate(assessments)
        ]
        for assessments, product in zip(outcome.assessments, result.products, strict=True)
    ]
    write_limits(page, outcome)
    last = page.row
    _write_top(page, outcome, result, file, totals)
    sheet.print_area(0, 0, last - 1, VERDICT)
    sheet.set_h_pagebreaks(page_breaks(page.sections, last, page.heights))
    styles.colour_verdicts(sheet, [f"L1:L{last}", f"A{_BANNER_ROW + 1}"])
    styles.flag_ratios(sheet, [f"F1:F{last}"])
    return cells


def _write_scope(
    page: Page,
    outcome: Outcome,
    assessment: Assessment,
    product: ProductResult,
    place: int,
    cells: Cells,
    highest: Term,
) -> Totalled:
    case = outcome.case
    of_product = f"{product.name}: " if len(case.products) > 1 else ""
    page.heading(f"{of_product}{assessment.rule.title}, {TIER_NAMES[assessment.tier]}")
    settled = write_routes(page, assessment, case, cells.inputs)
    write_header(page, assessment)
    rows = [
        (mode.name, cells.inputs[index], mode.results[place])
        for index, mode in zip(assessment.product.modes, product.modes, strict=True)
    ]
    rated = {}
    for index, (name, inputs, found) in zip(assessment.product.modes, rows, strict=True):
        rated[index] = write_rating(page, assessment, index, name, inputs, settled.get(index, Settled()), found)
        if len(cells.rated.setdefault(index, [])) == place:
            cells.rated[index].append(rated[index])
    write_fields(page, rows)
    return Sums(page, assessment, case.calculation.modes, rated, highest).write()


def _write_top(page: Page, outcome: Outcome, result: WorkbookResult, file: str, totals: list[list[Totalled]]) -> None:
    page.row = 0
    page.set_height(26)
    page.line("RF exposure results", "title")
    page.line(file, "muted")
    page.row = _BANNER_ROW + 2
    for product in result.products:
        text = f"{product.name}: " * (len(result.products) > 1) + product.conclusion
        formula = f"IF({EDITED},IF({FOLLOWED},{quoted(_AFTER_AN_EDIT)},{quoted(_NOT_FOLLOWED)}),{quoted(text[:6000])})"
        page.paragraph(Words(text[:6000], formula))
        page.paragraph(product.simultaneous[:2000])
    page.header(_TOP_TITLES, left=(0, 1, 4), centre=(VERDICT,))
    verdicts = []
    for product, own in zip(result.products, totals, strict=True):
        for (rule, tier), total, found in zip(outcome.case.settings.scopes, own, product.totals, strict=True):
            page.put(0, product.name, "name")
            page.span(1, 3, rule.title, "name")
            page.put(4, tier, "name")
            page.texts(8, 10, "")
            ratio = page.term(RATIO, total.ratio or as_read(found.ratio), "small")
            page.put(6, margin_db(ratio) if ratio and total.ratio else None, "fixed")
            page.put(7, total.min_distance_cm, "fixed")
            verdicts.append(page.words(VERDICT, total.verdict, "verdict"))
            page.next_row()
    while len(verdicts) > _MOST_JOINED:
        parts = [gravest_of(verdicts[start : start + _MOST_JOINED]) for start in range(0, len(verdicts), _MOST_JOINED)]
        verdicts = [Words(part.value, page.working(part)) for part in parts]
    page.row = _BANNER_ROW
    page.set_height(30)
    page.span(0, 1, gravest_of(verdicts), "banner")
    page.put(2, f"  {_findings_line(result)}", "bold")


def _findings_line(result: WorkbookResult) -> str:
    counts = Counter(finding.severity for finding in result.findings)
    found = [counted(counts[severity], severity) for severity in ("error", "warning") if counts[severity]]
    checked = f"{counted(result.figures_checked, 'printed figure')} checked. " if result.figures_checked else ""
    return checked + (f"The findings hold {listed(found)}." if found else "No errors or warnings.")
