"""The XML of a row of cells, made once and filled in for each row that has the same shape."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mpexl.sheets.addresses import column_letters
from mpexl.sheets.grafting import cells
from mpexl.sheets.grafting.cells import Value
from mpexl.sheets.text import escape

# A hole is a character for private use. The first stands for the number of the row, and the others for the fills.
ROW, *HOLES = map(chr, range(0xE000, 0xE400))
_HOLE = re.compile(f"[{ROW}-{HOLES[-1]}]")
_BETWEEN = "\0"  # no formula holds it


class Pattern(NamedTuple):
    """One cell of a stamp."""

    column: int  # from 0
    look: str
    example: Value  # it settles whether the cell holds text or a number
    formula: str = ""  # with holes


class Stamp:
    """Adjacent cells, each with a value of its own in every row, and formulas that differ only in their holes."""

    def __init__(self, patterns: Sequence[Pattern], others: Sequence[str] = ()) -> None:
        """`others` are formulas that stand in no cell, and are filled in with the rest."""
        self.columns = [pattern.column + 1 for pattern in patterns]
        self.looks = [pattern.look for pattern in patterns]
        if self.columns != list(range(self.columns[0], self.columns[-1] + 1)):
            raise ValueError("the cells of a stamp must follow each other")
        formulas = _BETWEEN.join([*(pattern.formula for pattern in patterns), *others])
        self._formulas = _with_fields(formulas, 0)
        # The fields of the XML are the styles, then the values, then the holes.
        count = len(patterns)
        self._xml = "".join(_cell(each, place, count + place, 2 * count) for place, each in enumerate(patterns))

    def filled(
        self, row: int, styles: Sequence[str], values: Sequence[Value], fills: Sequence[str]
    ) -> tuple[str, list[str | None]]:
        """Give the XML and the formulas of one row, counted from 1. Numbers must be finite, and fills short."""
        if len(values) != len(styles):
            raise ValueError("each cell of a stamp needs a value")
        number = str(row)
        xml = self._xml.format(*styles, *map(cells.stored, values), number, *map(escape, fills))
        return xml, [formula or None for formula in self._formulas.format(number, *fills).split(_BETWEEN)]


def _cell(pattern: Pattern, style_field: int, value_field: int, first_hole: int) -> str:
    """Give the XML that the cell gets when it is written alone, with fields for all that differs between rows."""
    is_text, formula = isinstance(pattern.example, str), cells.fitted_formula(pattern.formula)
    xml = cells.text_cell("") if is_text and not formula else cells.value_cell("" if is_text else 0, formula)
    before, closing, after = _with_fields(xml, first_hole).rpartition("</v>" if "</v>" in xml else "</t>")
    start = f'<c r="{column_letters(pattern.column + 1)}{{{first_hole}}}" s="{{{style_field}}}"'
    return f"{start}{before.removesuffix('0')}{{{value_field}}}{closing}{after}"


def _with_fields(text: str, first: int) -> str:
    """Make a template for `str.format`, whose fields from `first` on are the holes."""
    text = text.replace("{", "{{").replace("}", "}}")
    return _HOLE.sub(lambda hole: f"{{{first + ord(hole[0]) - ord(ROW)}}}", text)
