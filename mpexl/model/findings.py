"""Verdicts and findings."""

from collections.abc import Iterable
from enum import StrEnum
from functools import cached_property
from typing import Literal

from pydantic import BaseModel, ConfigDict

Severity = Literal["error", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")


class Verdict(StrEnum):
    """The verdicts, in order from the gravest to the best."""

    ERROR = "error"
    FAIL = "fail"
    INCOMPLETE = "incomplete"
    NEEDS_EVALUATION = "needs_evaluation"
    PASS = "pass"

    @cached_property
    def label(self) -> str:
        return self.value.replace("_", " ").upper()

    @property
    def rank(self) -> int:
        """The verdict's place in that order, so that a lower rank is graver."""
        return _RANKS[self]


_RANKS = {verdict: rank for rank, verdict in enumerate(Verdict)}


def gravest(verdicts: Iterable[Verdict]) -> Verdict:
    """The verdict of a whole from those of its parts. Nothing evaluated is no pass."""
    return min(set(verdicts), key=_RANKS.__getitem__, default=Verdict.INCOMPLETE)


def place_of(cell: str | None, page: int | None) -> str:
    """A cell as it is cited. A page comes first, since the reader of a document sees no cells."""
    return f"page {page} ({cell})" if page else cell or ""


class Finding(BaseModel):
    """Something that the user should know about a workbook, with what to do about it."""

    model_config = ConfigDict(frozen=True)

    code: str
    severity: Severity
    cell: str | None
    message: str
    printed: str | None = None
    recomputed: str | None = None
    cause: str | None = None
    page: int | None = None  # of a document

    @property
    def place(self) -> str:
        return place_of(self.cell, self.page)
