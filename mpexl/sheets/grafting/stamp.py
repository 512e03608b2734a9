"""The XML of a row of cells, made once and filled in for each row that has the same shape."""

import re
from collections.abc import Sequence
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from mpexl.sheets.addresses import column_letters
from mpexl.sheets.grafting import cells
from mpexl.sheets.grafting.cells import Value
from mpexl.sheets.text import escape

# A hole is a character for private use. Only our own text is searched for holes, never what is filled in.
_ALL_HOLES = "".join(map(chr, range(0xE000, 0xF000)))
_HOLE = re.compile(f"([{_ALL_HOLES[0]}-{_ALL_HOLES[-1]}])")
ROW, HOLES = _ALL_HOLES[0], _ALL_HOLES[1:256]  # for the number of the row, and for the fills
_STYLES, _VALUES = _ALL_HOLES[1024:2048], _ALL_HOLES[2048:]  # one of each for a cell
_BETWEEN = "\0"  # no formula holds it

_stored = lru_cache(maxsize=4096)(cells.stored)  # a name or a figure stands in several rows


class Pattern(NamedTuple):
    """One cell of a stamp."""

    column: int  # from 0
    look: str
    example: Value  # it settles whether the cell holds text or a number
    formula: str = ""  # with holes


class Stamp:
    """Adjacent cells, each with a value of its own in every row, and formulas that differ only in their holes."""

    def __init__(self, patterns: Sequence[Pattern], others: Sequence[str] = ()) -> None:
        """Make the templates. `others` are formulas that stand in no cell, and are filled in with the rest."""
        self.columns = [pattern.column + 1 for pattern in patterns]
        self.looks = [pattern.look for pattern in patterns]
        if self.columns != list(range(self.columns[0], self.columns[-1] + 1)):
            raise ValueError("the cells of a stamp must follow each other")
        count = len(patterns)
        self._formulas = _Template(_BETWEEN.join([*(pattern.formula for pattern in patterns), *others]), ROW + HOLES)
        xml = "".join(map(_cell, patterns, _STYLES, _VALUES))
        self._xml = _Template(xml, _STYLES[:count] + _VALUES[:count] + ROW + HOLES)

    def filled(
        self, row: int, styles: Sequence[str], values: Sequence[Value], fills: Sequence[str]
    ) -> tuple[str, list[str | None]]:
        """Give the XML and the formulas of one row, counted from 1. Numbers must be finite, and fills short."""
        if len(values) != len(styles):
            raise ValueError("each cell of a stamp needs a value")
        number, together = str(row), " ".join(fills)
        escaped = fills if escape(together) == together else map(escape, fills)
        xml = self._xml.filled(*styles, *map(_stored, values), number, *escaped)
        return xml, [formula or None for formula in self._formulas.filled(number, *fills).split(_BETWEEN)]


class _Template:
    """A text with holes. Picking its pieces from a tuple is several times as fast as `str.format`."""

    def __init__(self, text: str, holes: str) -> None:
        """Cut the text at its `holes`, which are listed in the order in which their contents will be given."""
        self._pieces = pieces = tuple(_HOLE.split(text))  # every second one is a hole
        picks = list(range(len(pieces)))
        picks[1::2] = [len(pieces) + holes.index(hole) for hole in pieces[1::2]]  # the contents follow the pieces
        self._pick = itemgetter(*picks)

    def filled(self, *contents: str) -> str:
        return "".join(self._pick(self._pieces + contents))


def _cell(pattern: Pattern, style: str, value: str) -> str:
    """Give the XML that the cell gets when it is written alone, with holes for its style and its value."""
    formula = cells.fitted_formula(pattern.formula)
    if not isinstance(pattern.example, str):
        xml = cells.value_cell(0, formula).replace("<v>0</v>", f"<v>{value}</v>")
    else:
        xml = cells.value_cell(value, formula) if formula else cells.text_cell(value)
    return f'<c r="{column_letters(pattern.column + 1)}{ROW}" s="{style}"{xml}'
