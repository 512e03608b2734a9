"""The Results sheet as a whole: verdict and conclusion first, then the calculation."""

from collections import defaultdict
from functools import partial
from typing import Any, NamedTuple

from mpexl.evaluation.conclusion import TIER_NAMES
from mpexl.evaluation.outcome import Assessment, Case, Outcome
from mpexl.model.calculation import Product
from mpexl.model.results import Result, WorkbookResult
from mpexl.term import Term
from mpexl.writing.canvas import Words
from mpexl.writing.guards import Guards
from mpexl.writing.results.apertures import write_beams, write_regions
from mpexl.writing.results.averaging import write_averaging
from mpexl.writing.results.chains import write_chains
from mpexl.writing.results.gains import Member, rows_for_gains, write_gain_table
from mpexl.writing.results.inputs import STATUS_AS_READ, STATUS_EDITED, InputCells, write_inputs
from mpexl.writing.results.layout import RATIO, VERDICT, WIDTHS, Page, RuleAndTier, rule_and_tier
from mpexl.writing.results.limits import write_limits
from mpexl.writing.results.pages import PAGE_POINTS, page_breaks
from mpexl.writing.results.ratings import RatingCells, region_verdict, write_fields, write_header, write_rating
from mpexl.writing.results.routes import UNSETTLED, write_routes
from mpexl.writing.results.sums import Sums
from mpexl.writing.results.top import BANNER, rows_needed, write_top
from mpexl.writing.style import Styles


class ResultCells(NamedTuple):
    """Where the results are, for the columns beside the lab's table."""

    inputs: dict[int, InputCells]
    rated: dict[int, dict[RuleAndTier, RatingCells]]  # of each mode, under each rule and tier that it is for
    verdict: Words
    worst_ratios: dict[RuleAndTier, Term | None]


def write_results(
    sheet: Any, styles: Styles, outcome: Outcome, result: WorkbookResult, file: str, guards: Guards, intact: list[str]
) -> ResultCells:
    """Write the sheet, and give where its results are.

    `intact` are the conditions under which the lab's sheets are still laid out as they were read.
    """
    case = outcome.case
    page = Page(sheet, styles, case.calculation.modes)
    below_top = rows_needed(result.products)
    page.row = below_top + sum(rows_for_gains(product.gain_table) for product in result.products)
    rows = [rating.row for rating in outcome.assessments[0][0].ratings.reported]
    inputs = write_inputs(page, outcome, rows, guards)
    write_chains(page, case.calculation.modes)
    inputs |= write_beams(page, case.calculation.modes, rows, inputs)
    _write_state(page, inputs, intact)
    excesses = [each.highest for each in inputs.values() if each.highest.live]
    highest = Term(1.0, page.working(page.aggregate("MAX", excesses))) if excesses else Term(1.0)

    rated: dict[int, dict[RuleAndTier, RatingCells]] = defaultdict(dict)
    totals = []
    for whole, assessments, product in zip(case.products, outcome.assessments, result.products, strict=True):
        results = {
            (index, (each.rule, each.exposure)): each
            for index, mode in zip(whole.modes, product.modes, strict=True)
            for each in mode.results
        }
        by_rule = []
        for assessment in assessments:
            by_mode = {index: results[index, rule_and_tier(assessment)] for index in assessment.product.modes}
            ratings = _write_modes(page, case, assessment, by_mode, inputs)
            by_rule.append(Sums(page, assessment, case.calculation.modes, ratings, highest).write())
            for index, rating in ratings.items():  # a mode that products share shows its results in the first
                rated[index].setdefault(rule_and_tier(assessment), rating)
        totals.append(by_rule)
    write_limits(page, outcome)
    last = page.row
    page.go_to(below_top)
    for whole, product in zip(case.products, result.products, strict=True):
        if product.gain_table:  # it is what a module's sheet asks for, so it stands above the calculation
            members = [Member(case.calculation.modes[index], inputs[index], rated[index]) for index in whole.modes]
            write_gain_table(page, _titled(case, whole, "Permitted antenna gain"), product.gain_table, members)
    top = write_top(page, outcome, result, file, totals, inputs)
    verdicts, ratios = page.letters(VERDICT), page.letters(RATIO)
    sheet.print_area(f"A1:{verdicts}{last}")
    page_points = PAGE_POINTS * sum(page.widths) / sum(WIDTHS)  # a wider sheet is shrunk more, so more rows fit
    sheet.set_h_pagebreaks(page_breaks(sorted(page.sections), last, page.heights, page_points))
    styles.colour_verdicts(sheet, [f"{verdicts}1:{verdicts}{last}", BANNER])
    styles.flag_ratios(sheet, [f"{ratios}1:{ratios}{last}"])
    return ResultCells(inputs, rated, top.verdict, top.worst_ratios)


def _write_state(page: Page, inputs: dict[int, InputCells], intact: list[str]) -> None:
    """Write the three workings that every verdict asks: INTACT, FOLLOWED and EDITED."""
    statuses = [each.status for each in inputs.values()]
    as_read, edited = (
        f'COUNTIF({statuses[0]}:{statuses[-1]},"{status}")' for status in (STATUS_AS_READ, STATUS_EDITED)
    )
    page.working(Term(True, f"IFERROR(AND({','.join(intact)}),FALSE)"), row=0)
    page.working(Term(True, f"{as_read}+{edited}={len(inputs)}"), row=1)
    page.working(Term(False, f"{as_read}<>{len(inputs)}"), row=2)


def _titled(case: Case, product: Product, title: str) -> str:
    return f"{product.name}: {title}" if len(case.products) > 1 else title


def _write_modes(
    page: Page, case: Case, assessment: Assessment, results: dict[int, Result], inputs: dict[int, InputCells]
) -> dict[int, RatingCells]:
    """Write the modes that a rule and tier is for. `results` are theirs under it."""
    page.heading(_titled(case, assessment.product, f"{assessment.rule.title}, {TIER_NAMES[assessment.tier]}"))
    inputs = write_averaging(page, assessment, case.calculation.modes, inputs)
    settled = write_routes(page, assessment, case, inputs)
    write_header(page, assessment)
    rows = {index: (case.calculation.modes[index], inputs[index], result) for index, result in results.items()}
    rated = {}
    for index, (mode, cells, result) in rows.items():
        page.put_radio(mode)
        rated[index] = write_rating(page, assessment, index, mode.name, cells, settled.get(index, UNSETTLED), result)
    write_fields(page, list(rows.values()))
    for index, (mode, cells, result) in rows.items():
        beam, limit = assessment.ratings.reported[index].beam, rated[index].limit_mw_cm2
        if result.regions and beam and limit and cells.beams:
            verdict = partial(region_verdict, cells, rated[index])
            write_regions(page, mode.name, cells, beam.frequency_mhz, limit, result.regions, verdict)
    return rated
