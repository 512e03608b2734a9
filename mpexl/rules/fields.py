"""Limits on the electric and magnetic fields below 10 MHz, where a power density says too little."""

import math
from typing import Literal, NamedTuple, Self

from pydantic import Field, PositiveFloat, model_validator

from mpexl.rules.tables import Checked, Cited, FrequencyRow, LawEntry, check_sequence

FIELDS_UP_TO_MHZ = 10.0
FieldName = Literal["e", "h"]
FieldBasis = Literal["stimulation", "heating"]


class FieldLimit(NamedTuple):
    """One limit on a field, in V/m or A/m."""

    basis: FieldBasis
    limit: float
    clause: str
    checked: Checked


class FieldRow(FrequencyRow):
    e: LawEntry | None = None  # V/m
    h: LawEntry | None = None  # A/m


class FieldTable(Cited):
    """The field limits of one tier against one effect: nerve stimulation, or heating."""

    rows: list[FieldRow] = Field(min_length=1)

    @model_validator(mode="after")
    def _rows_follow_each_other(self) -> Self:
        check_sequence(self.rows)
        return self

    @property
    def mhz(self) -> tuple[float, float]:
        return self.rows[0].mhz[0], self.rows[-1].mhz[1]

    def lowest(self, field: FieldName, low_mhz: float, high_mhz: float) -> tuple[float, Checked]:
        """The lowest limit in that part of a range which the table covers, and its mark. NaN if it covers none."""
        at_ends = [
            (float(law.at(mhz)), row.checked or self.checked)
            for row in self.rows
            if (law := getattr(row, field)) and low_mhz <= row.mhz[1] and high_mhz >= row.mhz[0]
            for mhz in (max(low_mhz, row.mhz[0]), min(high_mhz, row.mhz[1]))
        ]
        return min(at_ends, default=(math.nan, self.checked))


class InquiryMark(Cited):
    """The share of the field limits from which a wireless charger needs an inquiry to the regulator."""

    share: PositiveFloat
    below_mhz: PositiveFloat
