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
from mpexl.writing.results.inputs import AS_READ, EDITED, Inputs, write_inputs
from mpexl.writing.results.layout import RATIO, VERDICT, WIDTHS, Page, Under, under
from mpexl.writing.results.limits import write_limits
from mpexl.writing.results.pages import PAGE_POINTS, page_breaks
from mpexl.writing.results.ratings import Rated, region_verdict, write_fields, write_header, write_rating
from mpexl.writing.results.routes import UNSETTLED, write_routes
from mpexl.writing.results.sums import Sums
from mpexl.writing.results.top import BANNER, rows_needed, write_top
from mpexl.writing.style import Styles


class Cells(NamedTuple):
    """Where the results are, for the columns beside the lab's table."""

    inputs: dict[int, Inputs]
    rated: dict[int, dict[Under, Rated]]  # of each mode, under each rule and tier that it is for
    verdict: Words
    worst_ratios: dict[Under, Term | None]


def write_results(
    sheet: Any, styles: Styles, outcome: Outcome, result: WorkbookResult, file: str, guards: Guards, intact: list[str]
) -> Cells:
    """`intact` are the conditions under which the sheets are still laid out as they were read."""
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

    rated: dict[int, dict[Under, Rated]] = defaultdict(dict)
    totals = []
    for whole, assessments, product in zip(case.products, outcome.assessments, result.products, strict=True):
        results = {
            (index, (each.rule, each.exposure)): each
            for index, mode in zip(whole.modes, product.modes, strict=True)
            for each in mode.results
        }
        own = []
        for assessment in assessments:
            found = {index: results[index, under(assessment)] for index in assessment.product.modes}
            ratings = _write_modes(page, case, assessment, found, inputs)
            own.append(Sums(page, assessment, case.calculation.modes, ratings, highest).write())
            for index, rating in ratings.items():  # a mode that products share shows its results in the first
                rated[index].setdefault(under(assessment), rating)
        totals.append(own)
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
    return Cells(inputs, rated, *top)


def _write_state(page: Page, inputs: dict[int, Inputs], intact: list[str]) -> None:
    """The three workings that every verdict asks: INTACT, FOLLOWED and EDITED."""
    statuses = [each.status for each in inputs.values()]
    as_read, edited = (f'COUNTIF({statuses[0]}:{statuses[-1]},"{status}")' for status in (AS_READ, EDITED))
    page.working(Term(True, f"IFERROR(AND({','.join(intact)}),FALSE)"), row=0)
    page.working(Term(True, f"{as_read}+{edited}={len(inputs)}"), row=1)
    page.working(Term(False, f"{as_read}<>{len(inputs)}"), row=2)


def _titled(case: Case, product: Product, title: str) -> str:
    return f"{product.name}: {title}" if len(case.products) > 1 else title


def _write_modes(
    page: Page, case: Case, assessment: Assessment, results: dict[int, Result], inputs: dict[int, Inputs]
) -> dict[int, Rated]:
    """Write the modes that a rule and tier is for. `results` are theirs under it."""
    page.heading(_titled(case, assessment.product, f"{assessment.rule.title}, {TIER_NAMES[assessment.tier]}"))
    inputs = write_averaging(page, assessment, case.calculation.modes, inputs)
    settled = write_routes(page, assessment, case, inputs)
    write_header(page, assessment)
    rows = {index: (case.calculation.modes[index], inputs[index], found) for index, found in results.items()}
    rated = {}
    for index, (mode, cells, found) in rows.items():
        page.put_radio(mode)
        rated[index] = write_rating(page, assessment, index, mode.name, cells, settled.get(index, UNSETTLED), found)
    write_fields(page, list(rows.values()))
    for index, (mode, cells, found) in rows.items():
        beam, limit = assessment.ratings.reported[index].beam, rated[index].limit_mw_cm2
        if found.regions and beam and limit and cells.beams:
            verdict = partial(region_verdict, cells, rated[index])
            write_regions(page, mode.name, cells, beam.frequency_mhz, limit, found.regions, verdict)
    return rated
