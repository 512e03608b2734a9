"""Columns whose figures all have the same number of decimals."""

import math
from collections.abc import Iterable
from typing import Any

from mpexl.term import Term
from mpexl.writing.canvas import Content
from mpexl.writing.style import Styles, look_named

RATIO_DECIMALS = 4  # the fewest that a ratio gets, so that 1.0002 is seen to fail
_PER_CENT = "per cent"
FIGURE_LOOKS = frozenset({"small", "large", "term value", "total", _PER_CENT})
# Significant digits: those of a column's largest figure, the most that it is given, and those of its smallest.
_DIGITS, _MOST_DIGITS, _SMALLEST_DIGITS = 4, 6, 3
_FEWEST_DIGITS = 2  # a figure that would keep less is shown with an exponent
_MOST_DECIMALS = 6
_BETWEEN = " to "


def decimals_for(values: Iterable[float | None], least: int = 1) -> int:
    """Give the decimals with which a column's largest figure has four digits, and its small ones are still legible."""
    sizes = [value for value in values if value and 0 < value < math.inf]
    largest = max(sizes, default=1.0)
    most = min(_decimals(largest, _MOST_DIGITS), _MOST_DECIMALS)
    lowest = _lowest_without_exponent(most)
    if not (legible := [size for size in sizes if size >= lowest]):
        return max(least, _DIGITS - 1)
    return max(least, min(most, max(_decimals(largest, _DIGITS), _decimals(min(legible), _SMALLEST_DIGITS))))


def decimals_for_cells(contents: Iterable[Content], look: str, least: int = 1) -> int:
    """Give the decimals for a column of cells that have a look. Text and unknown figures do not count."""
    scale = 100 if look == _PER_CENT else 1
    values = (content.value if isinstance(content, Term) else content for content in contents)
    return decimals_for((value * scale for value in values if isinstance(value, int | float)), least)


def with_decimals(look: str, decimals: int) -> str:
    """Give the name under which `EvenStyles` has a look with so many decimals."""
    return f"{look}{_BETWEEN}{decimals}"


class EvenStyles(Styles):
    """The formats of `styles`, and also those that `with_decimals` names."""

    def __init__(self, styles: Styles) -> None:
        super().__init__(styles.workbook, styles.rounds_to_formats)
        self._shared = styles

    def __missing__(self, name: str) -> Any:
        look, _, decimals = name.partition(_BETWEEN)
        if decimals and not self.rounds_to_formats:
            number_format = _number_format(look, int(decimals))
            self[name] = self.workbook.add_format(look_named(look) | {"num_format": number_format})
        else:
            self[name] = self._shared[look]
        return self[name]


def _number_format(look: str, decimals: int) -> str:
    fixed, lowest = f"0.{'0' * decimals}", _lowest_without_exponent(decimals)
    if look == _PER_CENT:
        # A tiny share is shown as a fraction, since LibreOffice takes no exponent with a per cent sign.
        return f"[<{lowest / 100:.{decimals + 1}f}]0.000E+00;{fixed}%"
    return f"[<{lowest:.{decimals - 1}f}]0.000E+00;{fixed}"


def _lowest_without_exponent(decimals: int) -> float:
    return 10.0 ** (_FEWEST_DIGITS - 1 - decimals)


def _decimals(size: float, digits: int) -> int:
    return max(0, digits - 1 - math.floor(math.log10(size)))
