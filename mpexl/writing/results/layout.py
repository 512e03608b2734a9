"""The columns of the Results sheet, and the hidden cells that its verdicts work with."""

import copy
import re
from collections.abc import Callable, Iterable, Mapping
from itertools import groupby
from typing import Any

from mpexl.evaluation.outcome import Assessment
from mpexl.model.calculation import Mode
from mpexl.model.groups import Node
from mpexl.model.scope import Tier
from mpexl.sheets.grafting.stamp import Stamp
from mpexl.term import Term
from mpexl.writing.canvas import Canvas, Content, write
from mpexl.writing.results.decimals import FIGURE_LOOKS, EvenStyles, with_decimals
from mpexl.writing.style import Styles

WIDTHS = [26.0, 13.0, 13.0, *[11.5] * 8, 19.0]
RATIO, VERDICT = 5, 11
HIGHEST, WORKINGS = 13, 14  # hidden

# The first three workings. They are written last, but everything refers to them.
INTACT, FOLLOWED, EDITED = "$O$1", "$O$2", "$O$3"

_MOST_ARGUMENTS = 200  # a function takes 255, and a formula 8,192 characters
_LONGEST_ARGUMENT = 35
_INDENTED = {look: f"indented: {look}" for look in ("text", "name", "head left")}
_ADJUSTED = {*_INDENTED, *FIGURE_LOOKS}  # the looks that depend on their column or table
_AGGREGATES: dict[str, Callable[[Iterable[float]], float]] = {"MAX": max, "MIN": min, "SUM": sum}
_CELL = re.compile(r"([A-Z]+)(\d+)")

CALCULATED = ("density", "aperture")  # the methods that compare a calculated density with its limit

Under = tuple[str, Tier]  # a rule's id and a tier


def under(assessment: Assessment) -> Under:
    return assessment.rule.id, assessment.tier


def look_in(column: int, look: str) -> str:
    """Text stands clear of the figure to its left."""
    return _INDENTED.get(look, look) if column else look


class Page(Canvas):
    def __init__(self, sheet: Any, styles: Styles) -> None:
        super().__init__(sheet, styles, WIDTHS)
        sheet.set_column(HIGHEST, WORKINGS, None, None, {"hidden": True})
        self.formats = EvenStyles(styles)
        self._workings = 3
        # Of the table that is being written:
        self._decimals: Mapping[int, int] = {}  # by column
        self._has_radios, self._radio = False, ""
        self._stamps: dict[Stamp, Stamp] = {}

    def put(self, column: int, content: Content, look: str) -> None:
        if look in _ADJUSTED:
            look = self._in_table(column, look_in(column, look))
        write(self.sheet, self.row, column, content, self.formats[look])

    def section(self) -> None:
        super().section()
        self.begin_table({})

    def begin_table(self, decimals: Mapping[int, int], modes: Iterable[Mode] = ()) -> None:
        """Set the decimals of columns, and whether modes stand under their radios, until the next section."""
        self._decimals, self._radio, self._stamps = decimals, "", {}
        self._has_radios = any(mode.radio not in mode.name for mode in modes)

    def name_radio(self, mode: Mode, again: bool = False) -> None:
        """Write the radio above the first of its modes, unless the names of all modes tell theirs."""
        if self._has_radios and (again or mode.radio != self._radio):
            self._radio = mode.radio
            self.line(mode.radio, "bold")

    def restyled(self, stamp: Stamp) -> Stamp:
        """Give a stamp that has the looks of the present table."""
        if stamp not in self._stamps:
            own = self._stamps[stamp] = copy.copy(stamp)
            own.looks = [self._in_table(each - 1, look) for each, look in zip(stamp.columns, stamp.looks, strict=True)]
        return self._stamps[stamp]

    def _in_table(self, column: int, look: str) -> str:
        if look in FIGURE_LOOKS and column in self._decimals:
            return with_decimals(look, self._decimals[column])
        return _INDENTED[look] if look == "name" and self._has_radios else look

    def texts(self, first: int, last: int, text: str) -> None:
        """It may run on over the empty cells up to `last`."""
        for column in range(first, last + 1):
            self.put(column, text if column == first else "", "text")

    def band(self, text: str) -> None:
        """Write a shaded row that says what the rows below it have in common."""
        for column in range(VERDICT + 1):
            self.put(column, "" if column else text, "band")
        self.next_row()

    def working(self, content: Content, row: int | None = None) -> str:
        """The address of a hidden cell that holds the content."""
        if row is None:
            row, self._workings = self._workings, self._workings + 1
        write(self.sheet, row, WORKINGS, content, None)
        return f"O{row + 1}"

    def total(self, node: Node, terms: Mapping[int, Term]) -> Term:
        """The worst sum of a tree, as a formula."""
        if isinstance(node, int):
            return terms[node]
        members = [terms[each] if type(each) is int else self.total(each, terms) for each in node.members]
        if node.at_once in (1, len(members)):
            return self.aggregate("MAX" if node.at_once == 1 else "SUM", members)
        cells = [self.working(member) for member in members]
        values = sorted((member.value for member in members), reverse=True)
        parts = (Term(values[rank], f"LARGE({cells[0]}:{cells[-1]},{rank + 1})") for rank in range(node.at_once))
        return sum(parts, Term(0.0))

    def aggregate(self, function: str, terms: list[Term]) -> Term:
        """MAX, MIN or SUM of any number of terms."""
        if len(terms) == 1:
            return terms[0]
        value = _AGGREGATES[function](term.value for term in terms)
        arguments = _as_ranges([t.formula if len(t.formula) <= _LONGEST_ARGUMENT else self.working(t) for t in terms])
        if len(arguments) <= _MOST_ARGUMENTS:
            return Term(value, f"{function}({','.join(arguments)})")
        chunks = (terms[start : start + _MOST_ARGUMENTS] for start in range(0, len(terms), _MOST_ARGUMENTS))
        parts = [self.aggregate(function, chunk) for chunk in chunks]
        return self.aggregate(function, [Term(part.value, self.working(part)) for part in parts])


def _as_ranges(formulas: list[str]) -> list[str]:
    """Three or more cells that follow each other down a column become one range."""
    if len(formulas) < 3:
        return formulas

    def run_of(pair: tuple[int, str]) -> object:
        cell = _CELL.fullmatch(pair[1])
        return (cell[1], int(cell[2]) - pair[0]) if cell else pair[0]

    runs = ([formula for _, formula in run] for _, run in groupby(enumerate(formulas), run_of))
    return [part for run in runs for part in ([f"{run[0]}:{run[-1]}"] if len(run) > 2 else run)]
