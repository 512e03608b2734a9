"""The top of the Results sheet: the verdict, the conclusion, and the worst ratio under each rule."""

from collections import Counter
from typing import NamedTuple

from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.figures import counted, listed
from mpexl.model.results import ProductResult, WorkbookResult
from mpexl.term import Term
from mpexl.writing.canvas import TITLE_POINTS, Words, quoted
from mpexl.writing.results.decimals import RATIO_DECIMALS, decimals_for
from mpexl.writing.results.inputs import InputCells
from mpexl.writing.results.layout import EDITED, FOLLOWED, RATIO, VERDICT, Page, RuleAndTier, rule_and_tier
from mpexl.writing.results.ratings import as_read, margin_db
from mpexl.writing.results.sums import Totalled
from mpexl.writing.results.verdicts import gravest_of

BANNER = "A4"
_BANNER_ROW, _BANNER_POINTS = 3, 30
_TITLES = ("Product", "Rule", "", "", "Exposure", "Worst ratio", "Margin\n(dB)", "Minimum\ndistance (cm)")
_AFTER_AN_EDIT = "Inputs were edited. The figures follow them; run mpexl again for the conclusion and the findings."
_NOT_FOLLOWED = "The sheet was changed in a way that formulas cannot follow. Run mpexl again before using any result."
_LONGEST_CONCLUSION = 6000  # a formula may have 8,192 characters
_MOST_JOINED = 40


class Top(NamedTuple):
    """The cells at the top that the columns beside the lab's table refer to."""

    verdict: Words
    worst_ratios: dict[RuleAndTier, Term | None]  # empty for several products, which have no ratio in common


def rows_needed(products: list[ProductResult]) -> int:
    """Give the rows that `write_top` takes: those down to the header, and each product's paragraphs and totals."""
    return _BANNER_ROW + 4 + sum(len(product.totals) + 2 for product in products)


def write_top(
    page: Page,
    outcome: Outcome,
    result: WorkbookResult,
    file: str,
    totals: list[list[Totalled]],
    inputs: dict[int, InputCells],
) -> Top:
    """Write the top of the sheet. It is written last, since it refers to all the rest."""
    page.go_to(0)
    page.set_height(TITLE_POINTS)
    page.line("RF exposure results", "title")
    page.line(file, "muted")
    page.row = _BANNER_ROW + 2
    for product in result.products:
        _write_conclusion(page, product, named=len(result.products) > 1)
    page.paragraph(result.reading)
    scoped = any(product.scoped for product in outcome.case.products)
    distance_title = "Evaluated\nat (cm)" if scoped else ""
    page.header([*_TITLES, distance_title, "", "", "Verdict"], left=(0, 1, 4), centre=(VERDICT,))
    highest = (total.highest_ratio for product in result.products for total in product.totals)
    page.set_decimals({RATIO: decimals_for(highest, RATIO_DECIMALS)})
    ratios, verdicts = {}, []
    for product, assessments, by_rule in zip(result.products, outcome.assessments, totals, strict=True):
        for assessment, total, reported in zip(assessments, by_rule, product.totals, strict=True):
            page.put(0, product.name, "name")
            page.span(1, 3, assessment.rule.title, "name")
            page.put(4, assessment.tier, "name")
            ratio = ratios[rule_and_tier(assessment)] = page.term(
                RATIO, total.ratio or as_read(reported.highest_ratio), "small"
            )
            page.put(6, margin_db(ratio) if ratio and total.ratio else None, "fixed")
            page.put(7, total.min_distance_cm, "fixed")
            page.put(8, _nearest(page, assessment, inputs) if scoped else "", "fixed")
            page.texts(9, 10, "")
            verdicts.append(page.words(VERDICT, total.verdict, "verdict"))
            page.next_row()
    verdict = _gravest_of_many(page, verdicts)
    page.row = _BANNER_ROW
    page.set_height(_BANNER_POINTS)
    page.span(0, 1, verdict, "banner")
    page.put(2, _findings_line(result), "indented: bold")
    return Top(Words(verdict.value, BANNER), ratios if len(totals) == 1 else {})


def _nearest(page: Page, assessment: Assessment, inputs: dict[int, InputCells]) -> Term | None:
    """Give the shortest distance of the modes that a rule and tier is for."""
    distances = [distance for index in assessment.product.modes if (distance := inputs[index].distance_cm)]
    return page.aggregate("MIN", distances) if distances else None


def _write_conclusion(page: Page, product: ProductResult, named: bool) -> None:
    text = (f"{product.name}: {product.conclusion}" if named else product.conclusion)[:_LONGEST_CONCLUSION]
    after_an_edit = f"IF({FOLLOWED},{quoted(_AFTER_AN_EDIT)},{quoted(_NOT_FOLLOWED)})"
    page.paragraph(Words(text, f"IF({EDITED},{after_an_edit},{quoted(text)})"))
    page.paragraph(product.simultaneous[:_LONGEST_CONCLUSION])


def _gravest_of_many(page: Page, verdicts: list[Words]) -> Words:
    while len(verdicts) > _MOST_JOINED:
        parts = [gravest_of(verdicts[start : start + _MOST_JOINED]) for start in range(0, len(verdicts), _MOST_JOINED)]
        verdicts = [Words(part.value, page.working(part)) for part in parts]
    return gravest_of(verdicts)


def _findings_line(result: WorkbookResult) -> str:
    counts = Counter(finding.severity for finding in result.findings)
    problems = [counted(counts[severity], severity) for severity in ("error", "warning") if counts[severity]]
    checked = f"{counted(result.figures_checked, 'printed figure')} checked. " if result.figures_checked else ""
    return checked + (f"The findings hold {listed(problems)}." if problems else "No errors or warnings.")
