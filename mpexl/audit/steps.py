"""One printed figure as a step of the lab's calculation: whether it is right, and what it hands on."""

from typing import NamedTuple

from mpexl.model import tolerance
from mpexl.model.calculation import Printed
from mpexl.model.tolerance import DIPOLE, Span, around, behind, exactly, fits, rounded_like


class Step(NamedTuple):
    printed: Printed
    agrees: bool
    carried: list[Span]  # what the lab may have gone on with


def step_of(printed: Printed, agrees: bool, right: list[Span]) -> Step:
    """Make a step of a printed figure, where `right` is all that it should have been.

    After a wrong figure, the lab went on either with that or with the one that it meant to type.
    """
    if agrees:
        is_looked_up = printed.kind in ("limit", "threshold")  # the digits behind those are known
        return Step(printed, True, [around(printed, 0) if is_looked_up else behind(printed)])
    low, high = around(printed, printed.digit)
    return Step(printed, False, [(max(low, high / 100), high), *rounded_like(printed, right)])


def accepts(printed: Printed, spans: list[Span]) -> bool:
    """Tell whether a printed figure fits one of the spans, within the tolerance for its kind."""
    if printed.kind in ("limit", "threshold", "field_limit") and not printed.unit.decibels:
        coarsest = tolerance.COARSEST_THRESHOLD if printed.kind == "threshold" else tolerance.COARSEST_LIMIT
        is_round = printed.kind == "limit" and printed.digit == 1 and printed.shown % 100 == 0  # 600 µW/cm²
        return fits(printed._replace(digit=100) if is_round else printed, spans, coarsest=coarsest)
    if printed.kind == "margin" and printed.unit.dimension != "db":
        return fits(printed, spans, tolerance.DIFFERENCES)
    return fits(printed, spans)


def eirp_per(printed: Printed) -> list[Span]:
    """Give the factor from a radiated figure to the EIRP."""
    return [DIPOLE] if printed.kind == "erp" else exactly(1.0)
