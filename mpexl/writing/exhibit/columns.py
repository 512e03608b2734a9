"""Tables with a row for each mode, and columns of figures that all have the same number of decimals."""

import math
from collections.abc import Callable, Sequence

from mpexl.evaluation.headroom import decibels
from mpexl.figures import UNKNOWN, figure, ratio
from mpexl.model.calculation import CONTACT_CM
from mpexl.term import Term
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import ModeLine
from mpexl.writing.exhibit.tables import Column, text_column
from mpexl.writing.exhibit.text import Text, verdict_text

AS_GIVEN = 8  # significant digits, for a figure that is not to be rounded
# Significant digits: those of a column's largest figure, the most that it is given, and those of its smallest.
_DIGITS, _MOST_DIGITS, _FEWEST_DIGITS = 4, 6, 3
_MOST_DECIMALS = 7
_LEVEL_DECIMALS = 2


def write_table(paper: Paper, lines: Sequence[ModeLine], columns: list[Column], caption: str, note: Text = "") -> None:
    """Write a table with a row for each line, after the columns that say which mode it is."""
    names = [Column("No.", [str(line.number) for line in lines])]
    if any(line.product for line in lines):
        names.append(text_column("Product", [line.product for line in lines]))
    if any(line.radio != line.name for line in lines):
        names.append(text_column("Radio", [line.radio for line in lines]))
    paper.table([*names, text_column("Mode", [line.name for line in lines]), *columns], caption, note)


def column_of(title: str, lines: Sequence[ModeLine], cell: Callable[[ModeLine], Text]) -> Column:
    return Column(title, [cell(line) for line in lines])


def distances(values_cm: Sequence[float | None]) -> Column:
    """Give a column of distances. It is in mm if one is under 5 mm, since "0.3" in cm looks like a slip."""
    if any(cm and cm < CONTACT_CM for cm in values_cm):
        return figures("Distance (mm)", [cm and cm * 10 for cm in values_cm], AS_GIVEN)
    return figures("Distance (cm)", values_cm, AS_GIVEN)


def verdicts(title: str, lines: Sequence[ModeLine]) -> Column:
    return Column(title, [verdict_text(line.result.verdict) for line in lines])


def figures(title: str, values: Sequence[float | None], digits: int = _DIGITS) -> Column:
    """Give a column in which the largest value has so many significant digits, and the smallest is still legible."""
    sizes = [abs(value) for value in values if value and math.isfinite(value)]
    largest, smallest = max(sizes, default=1.0), min(sizes, default=1.0)
    for_the_smallest = min(_decimals(smallest, _FEWEST_DIGITS), _decimals(largest, _MOST_DIGITS))
    decimals = min(max(_decimals(largest, digits), for_the_smallest), _MOST_DECIMALS)
    while decimals and all(round(size, decimals) == round(size, decimals - 1) for size in sizes):
        decimals -= 1
    return Column(title, [_fixed(value, decimals) for value in values])


def ratios(title: str, values: Sequence[float | None]) -> Column:
    """Give a column of figures in which no ratio that is over 1 looks like 1."""
    cells = list(figures(title, values).cells)
    for place, value in enumerate(values):
        if value and 1 < value < math.inf and float(str(cells[place])) == 1:
            cells[place] = ratio(value)
    return Column(title, cells)


def levels(title: str, terms: Sequence[Term | None]) -> Column:
    """Give a column in dB with two decimals, or three if a level has more, so that the results follow from it."""
    values = [decibels(term.value) if term else math.nan for term in terms]
    has_more = any(not f"{value:.3f}".endswith("0") for value in values if math.isfinite(value))
    decimals = _LEVEL_DECIMALS + 1 if has_more else _LEVEL_DECIMALS
    return Column(title, [UNKNOWN if math.isnan(value) else f"{value:z.{decimals}f}" for value in values])


def _decimals(size: float, digits: int) -> int:
    return max(0, digits - 1 - math.floor(math.log10(size)))


def _fixed(value: float | None, decimals: int) -> str:
    if value is None or not math.isfinite(value):
        return UNKNOWN
    # A value that would keep less than two digits gets its own, although that makes the column uneven.
    is_too_small = abs(value) < 10 ** (1 - decimals) and not math.isclose(round(value, decimals), value, rel_tol=1e-3)
    return figure(value, _FEWEST_DIGITS) if is_too_small else f"{value:.{decimals}f}"
