"""A printed figure beside ours."""

from typing import NamedTuple

from mpexl.model.calculation import Printed, Source

_EXPONENTS = {"limit": -1, "threshold": -1, "margin": -1, "max_gain": -1, "field_limit": -2}
_EXPONENTS |= {"safe_distance": 2, "e_field": 2, "h_field": 2}


class Comparison(NamedTuple):
    printed: Printed
    expected: float  # in internal units
    agrees: bool
    mode: int | None  # None for a sum
    other: Source | None = None  # for an input that is given twice, the other cell
    cause: str | None = None  # of a wrong figure, if the comparison showed it; of a right one, a known convention

    @property
    def exponent(self) -> int:
        """The exposure that a reader infers goes with this power of the figure."""
        return _EXPONENTS.get(self.printed.kind, 1)
