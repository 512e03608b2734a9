"""A lab's profile: what its labels mean, and its defaults."""

import datetime
import re
from functools import cached_property, lru_cache
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, field_validator

from mpexl.model.calculation import Unit
from mpexl.model.options import Exposure, Options
from mpexl.reading.language.amounts import read_amounts
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.quantities import QUANTITIES
from mpexl.sheets import column_letters
from mpexl.toml_files import Document

FORMAT = 1
_FARTHEST_CM = 1e7


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def length_cm(text: str) -> float:
    """The centimetres of a distance that a user gives with its unit. Raises ValueError for anything else."""
    amounts = read_amounts(text)
    if len(amounts) == 1 and (unit := amounts[0].unit) and unit.dimension == "length":
        amount = amounts[0]
        is_plain = not (amount.last or amount.plus or amount.bound or amount.otherwise)
        if is_plain and 0 < amount.value * unit.factor < _FARTHEST_CM:
            return amount.value * unit.factor
    raise ValueError(f'"{text}" is no distance. Write a positive number and its unit, such as 25cm or 5mm')


class Defaults(_Strict):
    """The settings for workbooks that do not state their own."""

    rules: list[str] | None = Field(default=None, min_length=1)
    exposure: Exposure | None = None
    distance: str | None = None
    simultaneous: str | None = None

    @field_validator("distance")
    @classmethod
    def _is_a_length(cls, text: str) -> str:
        length_cm(text)
        return text


class Details(_Strict):
    """The product's details for the exhibit, where the workbook does not give them."""

    product: str | None = None
    description: str | None = None
    applicant: str | None = None
    laboratory: str | None = None
    fcc_id: str | None = None
    ic_id: str | None = None
    report_number: str | None = None
    report: str | None = None
    hvin: str | None = None
    fvin: str | None = None
    pmn: str | None = None
    revision: str | None = None
    date: str | None = None
    prepared_by: str | None = None
    tested_by: str | None = None
    reviewed_by: str | None = None
    approved_by: str | None = None

    @field_validator("revision", "date", mode="before")
    @classmethod
    def _as_text(cls, value: object) -> object:
        """TOML takes `revision = 2` for a number, and `date = 2026-03-04` for a date."""
        return str(value) if type(value) in (int, datetime.date) else value


class Harmless(_Strict):
    """What a lab's sheets say that mpexl cannot place, and that the user knows not to bear on the exposure."""

    texts: list[str] = []


class Profile(_Strict):
    """What a lab's labels and columns mean, and what to assume where its sheets say nothing."""

    labels: dict[str, str] = {}
    columns: dict[str, str] = {}
    defaults: Defaults = Defaults()
    details: Details = Details()
    harmless: Harmless = Harmless()

    @classmethod
    @lru_cache(maxsize=8)
    def load(cls, document: Document | None) -> Self:
        return document.validated(cls, document.content(FORMAT)) if document else cls()

    @field_validator("labels", "columns")
    @classmethod
    def _meanings_are_known(cls, meanings: dict[str, str]) -> dict[str, str]:
        for key, meaning in meanings.items():
            if read_label(meaning).kind is None:
                names = ", ".join(quantity.title for quantity in QUANTITIES.values())
                raise ValueError(f'"{key}" = "{meaning}" names no quantity. Use one of these, with its unit: {names}')
        return meanings

    @field_validator("columns")
    @classmethod
    def _keys_are_columns(cls, meanings: dict[str, str]) -> dict[str, str]:
        for key in meanings:
            if not re.fullmatch(r"(.+!)?[A-Za-z]{1,3}", key):
                raise ValueError(f'"{key}" is no column. Write "F", or "Sheet1!F" for one sheet')
        return meanings

    @cached_property
    def options(self) -> Options:
        """The defaults as options."""
        given = self.defaults
        return Options(
            rules=tuple(given.rules) if given.rules else None,
            exposure=given.exposure,
            distance_cm=length_cm(given.distance) if given.distance else None,
            simultaneous=given.simultaneous,
        )

    @cached_property
    def _by_label(self) -> dict[str, str]:
        return {normalise(text): meaning for text, meaning in self.labels.items()}

    @cached_property
    def _by_column(self) -> dict[str, str]:
        return {key.casefold(): meaning for key, meaning in self.columns.items()}

    @cached_property
    def _cleared(self) -> frozenset[str]:
        return frozenset(map(normalise, self.harmless.texts))

    def clears(self, text: str) -> bool:
        """Whether the user has called this very text harmless. With one word or figure changed it is another."""
        return normalise(text) in self._cleared

    def label(self, text: str, unit: Unit | None = None) -> Label | None:
        """The meaning that the profile gives to a label, if any. `unit` counts where that meaning has none."""
        meaning = self._by_label.get(normalise(text)) if self.labels else None
        if meaning is None:
            return None
        read = read_label(meaning)
        return (read if read.unit else read_label(meaning, unit))._replace(text=text, fixed=True)

    def column(self, sheet: str, column: int, text: str) -> Label | None:
        """The meaning that the profile gives to a column by its letters, if any. `text` is its header."""
        if not self.columns:
            return None
        letters = column_letters(column).lower()
        meaning = self._by_column.get(f"{sheet.casefold()}!{letters}") or self._by_column.get(letters)
        return read_label(meaning)._replace(text=text, fixed=True) if meaning else None
