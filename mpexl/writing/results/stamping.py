"""Running the code of a row once for all the rows that have its shape.

Most of a workbook's rows differ only in their values and in the cells that they refer to. So the code that writes a
row runs once, on a `Proof` and with holes for those references, and what it wrote becomes a stamp. A shape must hold
everything else that the code looks at, including the outcome of each test on a value. A row of any rarer kind is
written by that code itself. tests/writing/test_stamping.py holds the two ways to the same bytes.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from mpexl.figures import UNKNOWN
from mpexl.sheets.grafting.stamp import HOLES, ROW, Pattern, Stamp
from mpexl.term import Term
from mpexl.writing.canvas import Content, Words
from mpexl.writing.results.layout import Page, look_in

__all__ = ["HOLES", "LONGEST_FILL", "Proof", "Stamped", "Stamps", "pattern"]

LONGEST_FILL = 1000  # well within the length of a formula
_MOST_SHAPES = 1000


def pattern(column: int, content: Content, look: str) -> Pattern:
    """Give the pattern for a cell that `canvas.write` would fill with this content."""
    if content is None:
        return Pattern(column, look, UNKNOWN)
    if isinstance(content, Term):
        return Pattern(column, look, content.value, content.formula if content.live else "")
    return Pattern(column, look, *content) if isinstance(content, Words) else Pattern(column, look, content)


class Proof(Page):
    """A page of one row, whose number is a hole. It keeps what is put on it."""

    def __init__(self, has_radios: bool) -> None:
        self.has_radios, self._lists_modes = has_radios, True
        self.patterns: list[Pattern] = []

    def address(self, column: int) -> str:
        return self.letters(column) + ROW

    def put(self, column: int, content: Content, look: str) -> None:
        self.patterns.append(pattern(self._on_sheet(column), content, look_in(column, look)))


class Stamped(NamedTuple):
    """A stamp, and the terms that the code of its row gave back."""

    stamp: Stamp
    terms: Sequence[Term]

    def write(self, page: Page, values: Sequence[Any], fills: Sequence[str], results: Sequence[float]) -> list[Term]:
        """Write the page's row with `values` in its cells, and give the terms, whose values are `results`."""
        formulas = page.sheet.write_stamp(page.row, page.restyled(self.stamp), page.formats, values, fills)
        return list(map(Term.like, self.terms, results, formulas[len(values) :]))


class Stamps(dict[Hashable, Stamped]):
    """The stamps of one kind of row by their shape, kept from one workbook to the next."""

    enabled = True  # without stamps the same is written, more slowly

    def stamp_for(self, page: Page, shape: Hashable, write_row: Callable[[Proof], Sequence[Term]]) -> Stamped:
        """Give the stamp for a shape of row. `write_row` runs only the first time that the shape is met."""
        key = shape, page.has_radios
        if stamped := self.get(key):
            return stamped
        if len(self) >= _MOST_SHAPES:
            self.clear()
        proof = Proof(page.has_radios)
        terms = write_row(proof)
        stamp = Stamp(proof.patterns, [term.formula if term.live else "" for term in terms])
        self[key] = Stamped(stamp, terms)
        return self[key]
