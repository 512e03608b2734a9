"""Results as flat tables, for CSV files and DataFrames. Add columns freely, but rename and remove none."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from mpexl.model.findings import Verdict, gravest
from mpexl.model.results import ProductResult, Total, WorkbookResult

Row = tuple[str | float | None, ...]


class Table(NamedTuple):
    """The columns of a table with their types, and the function that gives a workbook's rows."""

    columns: dict[str, type[str] | type[float]]
    rows: Callable[[WorkbookResult], Iterator[Row]]


def tightest(totals: list[Total]) -> Total:
    """Give the total with the highest ratio. An unknown ratio may be any, so it counts as the highest."""
    return max(totals, key=lambda total: math.inf if total.highest_ratio is None else total.highest_ratio)


def min_distance_cm(totals: list[Total]) -> float | None:
    """Give the distance at which every rule's ratio is at most 1, or None if that is not known for one."""
    known = [total.min_distance_cm for total in totals if total.min_distance_cm is not None]
    return max(known) if len(known) == len(totals) else None


def baseline_verdict(product: ProductResult) -> Verdict | None:
    return gravest(total.verdict for total in product.baseline) if product.baseline else None


def _products(result: WorkbookResult) -> Iterator[Row]:
    if not result.products:  # a file that could not be read must not pass by being absent
        known = {"file": result.file, "verdict": result.verdict.value, "conclusion": result.findings[0].message}
        yield tuple(known.get(column) for column in TABLES["products"].columns)
    for product in result.products:
        worst, before = tightest(product.totals), baseline_verdict(product)
        yield (
            *(result.file, product.name, product.verdict.value, worst.highest_ratio, worst.least_margin_db),
            *(min_distance_cm(product.totals), worst.dominant_mode),
            *((before.value, tightest(product.baseline).highest_ratio) if before else (None, None)),
            *(product.simultaneous, product.conclusion, result.output, len(result.unexplained), result.marked),
        )


def _modes(result: WorkbookResult) -> Iterator[Row]:
    for product in result.products:
        for mode in product.modes:
            inputs = (
                *(result.file, product.name, mode.name, mode.radio, mode.cell, mode.f_low_mhz, mode.f_high_mhz),
                *(mode.power_mw, mode.gain_dbi, mode.duty, mode.eirp_mw, mode.distance_cm, mode.density_mw_cm2),
            )
            for rated in mode.results:
                exempt = " ".join(exemption.route for exemption in rated.exemptions if exemption.exempt)
                yield (
                    *(*inputs, rated.rule, rated.exposure, rated.frequency_mhz, rated.limit_mw_cm2, rated.ratio),
                    *(
                        rated.margin_db,
                        rated.min_distance_cm,
                        rated.max_gain_dbi,
                        rated.method,
                        exempt,
                        rated.verdict.value,
                    ),
                    *(mode.evidence, mode.page),
                )


def _totals(result: WorkbookResult) -> Iterator[Row]:
    for product in result.products:
        for total in product.totals:
            yield (
                *(result.file, product.name, total.rule, total.exposure, total.ratio, total.margin_db),
                *(total.min_distance_cm, " + ".join(total.modes), total.basis, total.verdict.value),
            )


def _findings(result: WorkbookResult) -> Iterator[Row]:
    for finding in result.findings:
        yield (
            *(result.file, finding.severity, finding.code, finding.cell, finding.message),
            *(finding.printed, finding.recomputed, finding.cause, finding.page),
        )


def _text(names: str) -> dict[str, type[str] | type[float]]:
    return dict.fromkeys(names.split(), str)


def _numbers(names: str) -> dict[str, type[str] | type[float]]:
    return dict.fromkeys(names.split(), float)


TABLES = {
    "products": Table(
        _text("file product verdict")
        | _numbers("ratio margin_db min_distance_cm")
        | _text("dominant_mode baseline_verdict")
        | _numbers("baseline_ratio")
        | _text("simultaneous conclusion output")
        | _numbers("unexplained")
        | _text("marked"),
        _products,
    ),
    "modes": Table(
        _text("file product mode radio cell")
        | _numbers("f_low_mhz f_high_mhz power_mw gain_dbi duty eirp_mw distance_cm density_mw_cm2")
        | _text("rule exposure")
        | _numbers("frequency_mhz limit_mw_cm2 ratio margin_db min_distance_cm max_gain_dbi")
        | _text("method exempt_by verdict evidence")
        | _numbers("page"),
        _modes,
    ),
    "totals": Table(
        _text("file product rule exposure")
        | _numbers("ratio margin_db min_distance_cm")
        | _text("modes basis verdict"),
        _totals,
    ),
    "findings": Table(_text("file severity code cell message printed recomputed cause") | _numbers("page"), _findings),
}
