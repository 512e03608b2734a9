"""What the formats share: a stored value and its style, as a cell."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from mpexl.sheets.grid import Cell, Origin, Position, Sheet
from mpexl.sheets.number_formats import GENERAL, iso_date, shows_date
from mpexl.sheets.runs import Run, put_wording, wording

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


class Font(NamedTuple):
    raised: bool = False
    struck: bool = False


class Style(NamedTuple):
    number_format: str = GENERAL
    font: Font = Font()


def number_cell(number: float, style: Style, *, date_1904: bool) -> Cell:
    if not math.isfinite(number):
        return Cell("#NUM!", origin=Origin.ERROR, struck=style.font.struck)
    if shows_date(style.number_format):
        return Cell(iso_date(number, date_1904=date_1904), origin=Origin.DATE, struck=style.font.struck)
    return Cell(float(number), style.number_format, struck=style.font.struck)


def error_cell(code: int, style: Style) -> Cell:
    """Give the error that Excel's binary formats store as `code`."""
    return Cell(_ERRORS.get(code, "#N/A"), origin=Origin.ERROR, struck=style.font.struck)


def split_runs(text: str, changes: Sequence[tuple[int, Font]], first: Font) -> list[Run]:
    """Cut a text where its font changes. Excel counts those places in UTF-16 units."""
    if not changes:
        return [Run(text, struck=first.struck)]
    units = text.encode("utf-16-le", "replace")
    return [
        Run(units[2 * start : 2 * end].decode("utf-16-le", "replace"), font.raised, font.struck)
        for (start, font), (end, _) in pairwise([(0, first), *changes, (len(units), first)])
    ]


def put_text(sheet: Sheet, position: Position, runs: Sequence[Run], style: Style) -> None:
    words = wording(runs)
    if words.standing:
        put_wording(sheet, position, Cell(words.standing, style.number_format), words)
