"""A printed figure beside ours."""

from typing import NamedTuple

from mpexl.model.calculation import Printed, Source
from mpexl.model.tolerance import value_of

_SMALLEST_QUOTIENT, _LARGEST_QUOTIENT = 1e-30, 1e30  # so that no power of one overflows
_EXPONENTS = {"limit": -1, "threshold": -1, "margin": -1, "max_gain": -1, "field_limit": -2}
_EXPONENTS |= {"safe_distance": 2, "e_field": 2, "h_field": 2}


class Comparison(NamedTuple):
    """One printed figure, with what we expected and whether the two agree."""

    printed: Printed
    expected: float  # in internal units
    agrees: bool
    mode: int | None  # None for a sum
    other: Source | None = None  # for an input that is given twice, the other cell
    cause: str | None = None  # of a wrong figure, if the comparison showed it; of a right one, a known convention

    @property
    def implied_factor(self) -> float:
        """Give how many times higher the exposure is if the printed figure is right. Ours must be above 0."""
        quotient = value_of(self.printed) / self.expected
        return float(min(max(quotient, _SMALLEST_QUOTIENT), _LARGEST_QUOTIENT) ** self.exponent)

    @property
    def exponent(self) -> int:
        """Give the power of the figure with which the exposure goes, such as 2 for a field and -1 for a limit."""
        return _EXPONENTS.get(self.printed.kind, 1)
