"""The limits that were used, with their clauses."""

from mpexl.evaluation.outcome import Assessment, Outcome
from mpexl.evaluation.ratings import Rating
from mpexl.writing.results.layout import VERDICT, Page, rule_and_tier

_TITLES = ("Clause", "", "", "From (MHz)", "To (MHz)", "Limit", "", "", "Rule", "", "", "Checked against")
_CHECKED = {"primary": "regulator's text", "secondary": "a restatement", "unchecked": "not checked"}


def write_limits(page: Page, outcome: Outcome) -> None:
    """Write the rows of the limit tables that were used.

    Exemptions, SAR values and fields below 10 MHz have their clauses in their own rows instead.
    """
    if not any(_pieces_used(each) for product in outcome.assessments for each in product):
        return
    page.heading("Limits used", "f is in MHz. A range of frequencies takes its lowest limit.")
    page.header(_TITLES, left=(0, 5, 8), centre=(VERDICT,))
    for rule, tier in outcome.case.settings.scopes:
        table = rule.table(tier)
        assessments = [
            each for product in outcome.assessments for each in product if rule_and_tier(each) == (rule.id, tier)
        ]
        used = set[int]().union(*map(_pieces_used, assessments))
        for piece in (table.density_pieces[number] for number in sorted(used)):
            row = table.rows[piece.row]
            page.texts(0, 2, table.clause)
            page.put(3, piece.low_mhz, "right")
            page.put(4, piece.high_mhz, "right")
            page.texts(5, 7, f"{piece.law.text} {'W/m²' if table.unit == 'W/m2' or not row.s else 'mW/cm²'}")
            page.span(8, 10, rule.title, "name")
            page.put(VERDICT, _CHECKED[row.checked or table.checked], "status")
            page.next_row()


def _pieces_used(assessment: Assessment) -> set[int]:
    """Give the places, among a table's `density_pieces`, of those that a mode was judged by."""
    ratings = (assessment.ratings.reported[index] for index in assessment.product.modes)
    return {rating.piece for rating in ratings if rating.piece >= 0 and _uses_the_table(rating)}


def _uses_the_table(rating: Rating) -> bool:
    if rating.method == "measured":
        return rating.row.measured_quantity != "sar" and not rating.field_ratios
    return rating.method != "exemption"
