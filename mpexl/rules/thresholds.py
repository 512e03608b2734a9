"""Exemptions that compare a power with a table or a curve."""

from itertools import pairwise
from typing import Literal, Self

import numpy as np
from pydantic import Field, PositiveFloat, model_validator

from mpexl import physics
from mpexl.rules.routes import Emission, Route, candidates, lowest
from mpexl.rules.tables import Checked, Edges, FrequencyRow, LawEntry, Piece, check_sequence, strictest
from mpexl.term import Values, step


class ThresholdRow(FrequencyRow):
    watts: LawEntry


class PowerTable(Route):
    """A power that depends on frequency, and perhaps on the square of the distance in metres."""

    kind: Literal["power-table"]
    rows: list[ThresholdRow] = Field(min_length=1)
    edges: Edges = "both"
    per_square_metre: bool = False  # then it holds only from λ/2π

    @model_validator(mode="after")
    def _rows_cover_the_range(self) -> Self:
        check_sequence(self.rows)
        if (self.rows[0].mhz[0], self.rows[-1].mhz[1]) != self.mhz:
            raise ValueError("the rows must begin and end where the route's mhz does")
        return self

    @property
    def formula(self) -> str:
        return "It holds only from λ/2π, and the table is multiplied by R², in metres." if self.per_square_metre else ""

    def marks(self, emission: Emission) -> list[Checked | None]:
        met = (row for row in self.rows if emission.low_mhz < row.mhz[1] and emission.high_mhz >= row.mhz[0])
        return [*super().marks(emission), *(row.checked for row in met)]

    def _threshold(self, emission: Emission) -> Values:
        pieces = [Piece(*row.mhz, row.watts.scaled(1000), index) for index, row in enumerate(self.rows)]
        threshold = strictest(pieces, self.edges, emission.low_mhz, emission.high_mhz).limit[()]
        return threshold * (emission.distance_cm / 100) ** 2 if self.per_square_metre else threshold

    def _applies(self, emission: Emission) -> Values:
        applies = super()._applies(emission)
        if self.per_square_metre:
            return applies & (emission.distance_cm >= physics.reactive_field_cm(emission.low_mhz))
        return applies


class SarCurve(Route):
    """Pth = ERP20·(d/20)^x, with x = −log(60 / (ERP20·√f)) and f in GHz: 47 CFR 1.1307(b)(3)(i)(B)."""

    kind: Literal["sar-curve"]
    erp20_mw_per_ghz: PositiveFloat
    erp20_flat_from_mhz: PositiveFloat
    reference_mw: PositiveFloat
    flat_from_cm: PositiveFloat
    floor_cm: PositiveFloat | None = None  # anything nearer counts as this far

    @property
    def formula(self) -> str:
        return (
            f"The threshold is ERP20·(d/{self.flat_from_cm:g} cm)^x, and flat beyond that distance. With f in GHz, "
            f"ERP20 = {self.erp20_mw_per_ghz:g}·f mW, flat from {self.erp20_flat_from_mhz:g} MHz, "
            f"and x = log(ERP20·√f / {self.reference_mw:g})."
        ) + (f" Closer than {self.floor_cm:g} cm, the threshold at that distance holds." if self.floor_cm else "")

    def _threshold(self, emission: Emission) -> Values:
        distance_cm = np.maximum(emission.distance_cm, self.floor_cm) if self.floor_cm else emission.distance_cm
        nearness = np.minimum(distance_cm, self.flat_from_cm) / self.flat_from_cm

        def at(frequency_mhz: Values) -> Values:
            erp20 = self.erp20_mw_per_ghz * np.minimum(frequency_mhz, self.erp20_flat_from_mhz) / 1000
            return erp20 * nearness ** -np.log10(self.reference_mw / (erp20 * np.sqrt(frequency_mhz / 1000)))

        return lowest([at(f) for f in candidates(emission, [self.erp20_flat_from_mhz])])


class SarTable(Route):
    """A power by frequency and distance, linear between frequencies."""

    kind: Literal["sar-table"]
    columns_mm: list[PositiveFloat] = Field(min_length=2)
    rows: list[list[PositiveFloat]] = Field(min_length=2)  # a frequency in MHz, then a power in mW for each column
    interpolate_distance: bool  # otherwise the smaller distance's column

    @model_validator(mode="after")
    def _is_a_sorted_grid(self) -> Self:
        if any(len(row) != len(self.columns_mm) + 1 for row in self.rows):
            raise ValueError("each row needs a frequency and one power for each of columns_mm")
        if any(a >= b for axis in (self.columns_mm, [row[0] for row in self.rows]) for a, b in pairwise(axis)):
            raise ValueError("distances and frequencies must rise")
        if self._grid().min() <= 0:
            raise ValueError("the route's mhz reaches too far past the last row. Add a row, or lower it")
        return self

    @property
    def formula(self) -> str:
        between = "and between distances" if self.interpolate_distance else "in the smaller distance's column"
        return f"The table is in mW, and linear between frequencies {between}."

    @property
    def last_row_mhz(self) -> float:
        return self.rows[-1][0]

    def _grid(self) -> Values:
        """Give the rows as an array that reaches to the end of the route's frequencies."""
        grid = np.array(self.rows)
        if self.mhz[1] > self.last_row_mhz:
            # Past the last row: that row or the extrapolation, whichever is lower.
            (earlier_mhz, earlier_mw), (last_mhz, last_mw) = ((row[0], row[1:]) for row in grid[-2:])
            beyond_mw = last_mw + (last_mw - earlier_mw) * (self.mhz[1] - last_mhz) / (last_mhz - earlier_mhz)
            grid = np.vstack([grid, [self.mhz[1], *np.minimum(beyond_mw, last_mw)]])
        return grid

    def _threshold(self, emission: Emission) -> Values:
        grid, edges = self._grid(), self.columns_mm
        mm = np.maximum(emission.distance_cm * 10, edges[0])

        def at(frequency_mhz: Values) -> Values:
            powers = [np.interp(frequency_mhz, grid[:, 0], column) for column in grid.T[1:]]
            if not self.interpolate_distance:
                return step(mm, edges, powers)
            slopes = [
                (far_mw - near_mw) / (far_mm - near_mm)
                for (near_mm, near_mw), (far_mm, far_mw) in pairwise(zip(edges, powers, strict=True))
            ]
            return step(mm, edges, powers) + step(mm, edges, [*slopes, 0.0]) * (mm - step(mm, edges, edges))

        return lowest([at(f) for f in candidates(emission, list(grid[:, 0]))])
