"""Exemptions and measurements: what settles a mode where its density does not."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mpexl.evaluation.headroom import emission_of
from mpexl.evaluation.outcome import Assessment, Case
from mpexl.evaluation.ratings import Rating, field_limits
from mpexl.model.calculation import MOBILE_CM, Measured, Mode
from mpexl.rules import Emission, Route
from mpexl.term import Term, either, largest, smallest
from mpexl.writing.canvas import Words, quoted
from mpexl.writing.results.inputs import STATUS_RUN_AGAIN, InputCells
from mpexl.writing.results.layout import CALCULATED, RATIO, VERDICT, Page

_TITLES = (
    *("Mode", "Route", "", "Value", "Threshold\nor limit", "Fraction", "Term in\na sum", "Unit"),
    *("Clause or\nreport", "", "", "Met"),
)
_SHARE = 6  # the column of a mode's term in a sum
_MEASURED = {
    "sar": ("SAR", "W/kg"),
    "density": ("density", "mW/cm²"),
    "electric": ("E field", "V/m"),
    "magnetic": ("H field", "A/m"),
}


class Settled(NamedTuple):
    """A mode's ratio and its term in a sum, by exemption and by measurement. None where there is no such route."""

    exempt_ratio: Term | None = None
    exempt_share: Term | None = None
    measured_ratio: Term | None = None
    measured_share: Term | None = None
    stimulation: tuple[tuple[str, Term], ...] = ()  # the ratios against nerve stimulation, each with its quantity


UNSETTLED = Settled()


def write_routes(page: Page, assessment: Assessment, case: Case, inputs: dict[int, InputCells]) -> dict[int, Settled]:
    """Write the exemptions and measurements under one rule and tier, and give what they settle for each mode.

    A product at 20 cm shows its exemptions only if its sheet claims one.
    """
    ratings, claimed = assessment.ratings.reported, case.calculation.stated.claims_exemption
    shown = {
        index: list(_routes(assessment, ratings[index])) if claimed or ratings[index].method not in CALCULATED else []
        for index in assessment.product.modes
    }
    measured = {
        index: measurement
        for index in shown
        if (measurement := ratings[index].row.measurement) and not math.isnan(ratings[index].measured_limit)
    }
    if not (measured or any(shown.values()) or any(ratings[index].field_ratios for index in shown)):
        return {}
    page.header_of_modes(_TITLES, left=(0, 1, 7, 8), centre=(VERDICT,))
    settled = {}
    with page.even_decimals(ratios=[RATIO, _SHARE]):
        for index, routes in shown.items():
            mode, rating, cells = case.calculation.modes[index], ratings[index], inputs[index]
            fractions, shares = [], []
            for route in routes:
                fraction, share = _write_route(page, mode, route, _emission(rating, cells, assessment), cells)
                if rating.row.distance_cm < MOBILE_CM or route.blanket or not math.isnan(rating.limit_mw_cm2):
                    fractions.append(fraction)
                    if share:
                        shares.append(share)
            by_measuring = (
                _write_fields(page, mode, rating, assessment, cells.status) if rating.field_ratios else Settled()
            )
            if index in measured and not field_limits(rating.row, assessment.rule, assessment.tier):
                ratio = _write_measured(page, mode, measured[index], rating, cells.status)
                by_measuring = by_measuring._replace(
                    measured_ratio=largest_known([ratio, by_measuring.measured_ratio]),
                    measured_share=largest_known([ratio, by_measuring.measured_share]),
                )
            settled[index] = by_measuring._replace(exempt_ratio=_least(fractions), exempt_share=_least(shares))
    page.section()
    return settled


def _routes(assessment: Assessment, rating: Rating) -> Iterator[Route]:
    return (route for route, check in zip(assessment.rule.routes, rating.checks, strict=True) if check.applies)


def _least(terms: list[Term]) -> Term | None:
    return smallest(*terms) if len(terms) > 1 else next(iter(terms), None)


def largest_known(terms: Iterable[Term | None]) -> Term | None:
    """Give the largest of those terms that are known."""
    known = [term for term in terms if term]
    return largest(*known) if len(known) > 1 else next(iter(known), None)


def _emission(rating: Rating, cells: InputCells, assessment: Assessment) -> Emission:
    """Give a mode as the routes take it, with cells in place of its numbers."""
    power, eirp, distance = (cell or math.nan for cell in (cells.power_mw, cells.eirp_mw, cells.distance_cm))
    return emission_of(rating, assessment.tier)._replace(power_mw=power, eirp_mw=eirp, distance_cm=distance)


def _write_route(
    page: Page, mode: Mode, route: Route, emission: Emission, cells: InputCells
) -> tuple[Term, Term | None]:
    """Write one exemption of a mode, and give the cells of its fraction and of its term in a sum."""
    check = route.check(emission)
    value, threshold = (
        page.term(column, Term.of(term), "large") for column, term in ((3, check.value), (4, check.threshold))
    )
    assert value and threshold
    applies, fraction = Term.of(check.applies), value / threshold
    if (pulse := cells.pulse_factor).live:  # a low mean exempts no pulse that is over the cap
        applies &= either(pulse > 1, value * pulse, 0.0) <= threshold
    if applies.live:
        fraction = Term(fraction.value, f"IF({applies.formula},{fraction.formula},NA())")
    ratio = page.term(RATIO, fraction, "small")
    assert ratio
    share = page.term(
        _SHARE, None if route.blanket else either(ratio <= 1, route.share(emission, ratio), ratio), "small"
    )
    _describe(page, mode, route.title, route.unit, route.clause, ratio, cells.status)
    return ratio, share


def _write_measured(page: Page, mode: Mode, measured: Measured, rating: Rating, status: str) -> Term | None:
    """Write a measured value against its limit, and give the cell of its ratio."""
    quantity, unit = _MEASURED[measured.quantity]
    value, limit = page.term(3, measured.value, "large"), page.term(4, Term(rating.measured_limit), "large")
    assert value and limit
    ratio = page.term(RATIO, (value / limit) ** (2 if "field" in quantity else 1), "small")
    assert ratio
    page.put(_SHARE, ratio, "small")
    _describe(page, mode, f"Measured {quantity}", unit, measured.report or "no test report named", ratio, status)
    return ratio


def _write_fields(page: Page, mode: Mode, rating: Rating, assessment: Assessment, status: str) -> Settled:
    """Write a row for each field below 10 MHz and each effect. The ratio is squared only for heating."""
    ratios: list[Term] = []
    heating, stimulation = [], []
    for variant in rating.row.variants():
        for limit in field_limits(variant, assessment.rule, assessment.tier):
            assert variant.measurement
            quantity, unit = _MEASURED[variant.measured_quantity]
            plain = page.cell(3, variant.measurement.value, "large") / page.cell(4, Term(limit.limit), "large")
            ratio = page.cell(RATIO, plain**2 if limit.basis == "heating" else plain, "small")
            ratios.append(ratio)
            page.put(_SHARE, ratio, "small")
            _describe(page, mode, f"{quantity}, {limit.basis}", unit, limit.clause, ratio, status)
            if limit.basis == "heating":
                heating.append(ratio)
            else:
                stimulation.append((variant.measured_quantity, ratio))
    share = largest_known(heating) or Term(0.0)
    return Settled(measured_ratio=largest_known(ratios), measured_share=share, stimulation=tuple(stimulation))


def _describe(page: Page, mode: Mode, title: str, unit: str, clause: str, fraction: Term, status: str) -> None:
    """Write the texts of a row whose figures are written, and end the row."""
    page.put_mode(mode)
    page.texts(1, 2, title)
    page.put(7, unit, "text")
    page.span(8, 10, clause, "name")
    again = quoted(STATUS_RUN_AGAIN)
    met = f'IFERROR(IF({status}={again},{again},IF({fraction.formula}<=1,"yes","no")),"does not apply")'
    page.put(VERDICT, Words("yes" if fraction.value <= 1 else "no", met), "status")
    page.next_row()
