"""The account of a workbook's reading: what became of each thing that a person can see in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple

from mpexl.model.source import Source

Role = Literal["power", "eirp", "gain", "factor", "duty", "distance", "words", "transmitter", "companion"]


class Status(Enum):
    USED = "used"
    HARMLESS = "harmless"
    UNEXPLAINED = "unexplained"


class Threat(NamedTuple):
    """The worst that something unexplained could mean.

    A figure has the role of an input, or of a further `factor` on the power. `words` have no size of their own. A
    `transmitter` has no row, and a `companion` is one that is known only as a term of a sum.
    """

    role: Role
    modes: tuple[int, ...]  # that it could be about
    value: float = 1.0  # in internal units


class Entry(NamedTuple):
    """What became of some cells that are alike, such as those of a column, or of one comment or text box."""

    status: Status
    why: str  # what it is used as, why it is harmless, or what it is tried as
    source: Source  # the first of its cells
    cells: Sequence[tuple[int, int]]  # the row and column of each, on the same sheet
    text: str = ""  # the words that the entry is about, if it is about words
    aside: str = ""  # such as "comment", if it is not about its cell but about something attached there
    threats: tuple[Threat, ...] = ()


@dataclass(frozen=True, slots=True)
class Ledger:
    """The entries of a workbook. Each filled cell, comment, text box and page header is in exactly one."""

    entries: tuple[Entry, ...] = ()

    def of_status(self, status: Status) -> Iterator[Entry]:
        return (entry for entry in self.entries if entry.status is status)

    def count(self, status: Status) -> int:
        return sum(len(entry.cells) for entry in self.of_status(status))


class Discrepancy(NamedTuple):
    """A result of the lab's that is worse than ours."""

    source: Source
    text: str
    modes: tuple[int, ...]
    factor: float  # by which it exceeds our worst reading; infinite for a verdict
