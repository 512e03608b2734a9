"""Tables of limits by frequency. Each entry is a power law, so no text is ever evaluated."""

import re
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self, get_args

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, PlainValidator, PositiveFloat, model_validator

from mpexl.physics import FREE_SPACE_OHM, W_M2_PER_MW_CM2
from mpexl.term import Values

Checked = Literal["primary", "secondary", "unchecked"]
Edges = Literal["both", "lower", "upper"]  # which of its edges a row includes

PLANE_WAVE_FROM_MHZ = 10.0  # below this, field limits do not stand in for a density limit
USUAL_MINUTES = 6.0  # the averaging time where a table gives none

_LARGEST, _STEEPEST = 1e15, 4  # far beyond any rule, and well short of an overflow
_SAME_LIMIT = 1e-12  # relative; where two rows give the same limit, the lower frequency is kept
_NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"
_LAW = re.compile(rf"(?:(?P<a>{_NUMBER})(?P<sign>[*/]))?f(?:\^(?P<n>{_NUMBER}))?(?:/(?P<over>{_NUMBER}))?")


def least_checked(marks: Iterable[Checked | None]) -> Checked:
    return max((mark for mark in marks if mark), key=get_args(Checked).index)


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Cited(Strict):
    """Figures with their clause, their source, and how far they were checked against it."""

    clause: str
    source: str
    checked: Checked


class Law(NamedTuple):
    """coefficient × f^exponent, with f in MHz."""

    coefficient: float
    exponent: float
    text: str

    def at(self, frequency_mhz: Values) -> Values:
        return self.coefficient * frequency_mhz**self.exponent if self.exponent else self.coefficient

    def scaled(self, factor: float) -> "Law":
        return self._replace(coefficient=self.coefficient * factor)


def _parse_law(entry: Any) -> Law:
    if type(entry) in (int, float) and 1 / _LARGEST < entry < _LARGEST:
        return Law(float(entry), 0.0, f"{entry:g}")
    if isinstance(entry, str) and (match := _LAW.fullmatch(entry.replace(" ", ""))):
        times, over, exponent = (float(match[name] or 1) for name in ("a", "over", "n"))
        if min(times, over) > 1 / _LARGEST and max(times, over) < _LARGEST and exponent <= _STEEPEST:
            return Law(times / over, -exponent if match["sign"] == "/" else exponent, entry)
    raise ValueError(f'{entry!r} is no limit. Write a positive number, or a form like "f/1500" or "180/f^2"')


LawEntry = Annotated[Law, PlainValidator(_parse_law)]


class FrequencyRow(Strict):
    """One row's range of frequencies."""

    mhz: tuple[PositiveFloat, PositiveFloat]
    checked: Checked | None = None  # where the row differs from its table


def check_sequence(rows: list[Any]) -> None:
    """Raise a ValueError unless each row's range rises and begins where the one before it ends."""
    if any(row.mhz[0] >= row.mhz[1] for row in rows):
        raise ValueError("each row's mhz must run from low to high")
    for row, following in pairwise(rows):
        if row.mhz[1] != following.mhz[0]:
            raise ValueError(f"a row ends at {row.mhz[1]:g} MHz but the next begins at {following.mhz[0]:g} MHz")


class Piece(NamedTuple):
    """One law over one range of frequencies. `row` is the place in its table of the row that gives it."""

    low_mhz: float
    high_mhz: float
    law: Law
    row: int


class Strictest(NamedTuple):
    """The lowest limit in a range, where it is, and the piece that gives it. NaN, NaN and -1 outside the table."""

    limit: Values
    frequency_mhz: Values
    piece: Values


def strictest(pieces: list[Piece], edges: Edges, low_mhz: Values, high_mhz: Values) -> Strictest:
    """Find the lowest limit in a range of frequencies, or in each of a column of ranges.

    A power law is lowest at an end, so the ends of each piece's share of the range are all that need trying.
    """
    low_mhz, high_mhz = np.asarray(low_mhz, dtype=float), np.asarray(high_mhz, dtype=float)
    limit, where, which = np.full(low_mhz.shape, np.inf), np.full(low_mhz.shape, np.nan), np.full(low_mhz.shape, -1)
    if not pieces:
        return Strictest(where, where, which)
    first, last = pieces[0].low_mhz, pieces[-1].high_mhz
    covered = (low_mhz > first if edges == "upper" else low_mhz >= first) & (high_mhz <= last)
    for index, piece in enumerate(pieces):
        starts = high_mhz > piece.low_mhz if edges == "upper" else high_mhz >= piece.low_mhz
        open_above = edges == "lower" and piece.high_mhz < last
        ends = low_mhz < piece.high_mhz if open_above else low_mhz <= piece.high_mhz
        end = np.minimum(high_mhz, piece.high_mhz) if piece.law.exponent < 0 else np.maximum(low_mhz, piece.low_mhz)
        value = piece.law.at(end)
        lower = covered & starts & ends & (value < limit * (1 - _SAME_LIMIT))
        limit, where, which = np.where(lower, value, limit), np.where(lower, end, where), np.where(lower, index, which)
    return Strictest(np.where(which < 0, np.nan, limit), where, which)


class LimitRow(FrequencyRow):
    e: LawEntry | None = None  # V/m
    h: LawEntry | None = None  # A/m
    s: LawEntry | None = None  # in the table's unit
    minutes: str = ""  # the averaging time as it is shown: a number or a law, which words may follow after a comma
    minutes_at_most: LawEntry | None = None  # what those words stand for
    plane_wave: bool = True  # False where the rule wants both fields assessed, so that no density follows from them

    @model_validator(mode="after")
    def _gives_a_limit(self) -> Self:
        if not (self.e or self.h or self.s):
            raise ValueError("a row needs a limit: s, or e and h")
        return self

    @cached_property
    def windows(self) -> list[Law]:
        """The averaging times in minutes, of which the shortest counts."""
        text = self.minutes.partition(",")[0].strip()
        try:
            stated = _parse_law(float(text) if re.fullmatch(_NUMBER, text) else text)
        except ValueError:
            stated = _parse_law(USUAL_MINUTES)
        return [stated, self.minutes_at_most] if self.minutes_at_most else [stated]


class LimitTable(Cited):
    """The reference levels of one tier."""

    unit: Literal["mW/cm2", "W/m2"]
    edges: Edges = "both"
    rows: list[LimitRow] = Field(min_length=1)

    @model_validator(mode="after")
    def _rows_follow_each_other(self) -> Self:
        check_sequence(self.rows)
        for piece, following in pairwise(self.density_pieces):
            if following.low_mhz > piece.high_mhz:
                raise ValueError(f"there is no limit from {piece.high_mhz:g} to {following.low_mhz:g} MHz")
        if not self.density_pieces:
            raise ValueError("no row gives a power density: add s, or both e and h")
        return self

    @cached_property
    def density_pieces(self) -> list[Piece]:
        """The density limits in mW/cm². A row with only fields gives E²/377 and 377·H², of which the lower counts."""
        pieces = []
        for index, row in enumerate(self.rows):
            low, high = row.mhz
            if row.s:
                pieces.append(Piece(low, high, row.s.scaled(1 if self.unit == "mW/cm2" else 0.1), index))
            elif row.e and row.h and row.plane_wave and high > PLANE_WAVE_FROM_MHZ:
                for field, ohm, text in ((row.e, 1 / FREE_SPACE_OHM, "E²/377"), (row.h, FREE_SPACE_OHM, "377·H²")):
                    law = Law(field.coefficient**2 * ohm / W_M2_PER_MW_CM2, 2 * field.exponent, text)
                    pieces.append(Piece(max(low, PLANE_WAVE_FROM_MHZ), high, law, index))
        return pieces

    def checked_for(self, piece: int) -> Checked:
        return self.rows[self.density_pieces[piece].row].checked or self.checked

    def density_limit(self, low_mhz: Values, high_mhz: Values) -> Strictest:
        return strictest(self.density_pieces, self.edges, low_mhz, high_mhz)

    def window_minutes(self, low_mhz: float, high_mhz: float) -> float:
        """The shortest averaging time in a range of frequencies."""
        times = (
            float(law.at(mhz))
            for row in self.rows
            if low_mhz <= row.mhz[1] and high_mhz >= row.mhz[0]
            for law in row.windows
            for mhz in (max(low_mhz, row.mhz[0]), min(high_mhz, row.mhz[1]))
        )
        return min(times, default=USUAL_MINUTES)

    def field_limit(self, field: Literal["e", "h"], low_mhz: Values, high_mhz: Values) -> Values:
        """Give the lowest limit on a field in a range, in V/m or A/m. It is NaN where the table gives none."""
        pieces = [Piece(*row.mhz, law, index) for index, row in enumerate(self.rows) if (law := getattr(row, field))]
        limit = strictest(pieces, self.edges, low_mhz, high_mhz).limit
        for before, after in pairwise(pieces):
            if before.high_mhz < after.low_mhz:  # a limit for part of a range is none for the whole
                limit = np.where((low_mhz < after.low_mhz) & (high_mhz > before.high_mhz), np.nan, limit)
        return limit
