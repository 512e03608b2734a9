"""The columns of the Results sheet, and the hidden cells that its verdicts work with.

Columns are numbered as a plain product has them. A product with radios has one more in front, which `Page` allows for.
"""

import copy
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import groupby
from typing import Any

from mpexl.evaluation.outcome import Assessment
from mpexl.model.calculation import Mode
from mpexl.model.groups import Node
from mpexl.model.radio_column import needs_radio_column
from mpexl.model.scope import Tier
from mpexl.sheets import column_letters
from mpexl.sheets.grafting.stamp import Stamp
from mpexl.term import Term
from mpexl.writing.canvas import Canvas, Content, write
from mpexl.writing.results.decimals import FIGURE_LOOKS, RATIO_DECIMALS, EvenStyles, decimals_for_cells, with_decimals
from mpexl.writing.style import Styles

WIDTHS = [26.0, 13.0, 13.0, *[11.5] * 8, 19.0]
RATIO, VERDICT = 5, 11
HIGHEST, WORKINGS = 13, 14  # hidden, and in the same place with radios or without
_NARROWEST_RADIO, _WIDEST_RADIO, _RADIO_MARGIN = 10, 26, 2  # in characters

# The first workings, which are written last although everything refers to them. They tell whether the sheets are laid
# out as they were read, whether the formulas can follow every edit so far, and whether any input was edited.
INTACT, FOLLOWED, EDITED = "$O$1", "$O$2", "$O$3"
_FIXED_WORKINGS = 3

_MOST_ARGUMENTS = 200  # a function takes 255, and a formula 8,192 characters
_LONGEST_ARGUMENT = 35
_SHORTEST_RANGE = 3  # cells
_INDENTED = {look: f"indented: {look}" for look in ("text", "name", "head left")}
_ADJUSTED = {*_INDENTED, *FIGURE_LOOKS}  # the looks that depend on their column or table
_AGGREGATES: dict[str, Callable[[Iterable[float]], float]] = {"MAX": max, "MIN": min, "SUM": sum}
_CELL = re.compile(r"(?P<column>[A-Z]+)(?P<row>\d+)")

CALCULATED = ("density", "aperture")  # the methods that compare a calculated density with its limit

RuleAndTier = tuple[str, Tier]  # a rule's id and a tier


def rule_and_tier(assessment: Assessment) -> RuleAndTier:
    return assessment.rule.id, assessment.tier


def look_in(column: int, look: str) -> str:
    """Give the look that a cell has in a column. Text is indented, to stand clear of the figure to its left."""
    return _INDENTED.get(look, look) if column else look


def _widths_of_radios(modes: list[Mode]) -> list[float]:
    """Give the width of the column of radios, or nothing if the names of all modes tell their radios."""
    if not needs_radio_column(modes):
        return []
    longest = max(len(mode.radio) for mode in modes)
    return [min(max(longest + _RADIO_MARGIN, _NARROWEST_RADIO), _WIDEST_RADIO)]


class Page(Canvas):
    """The Results sheet while it is being written."""

    def __init__(self, sheet: Any, styles: Styles, modes: list[Mode]) -> None:
        super().__init__(sheet, styles, [*_widths_of_radios(modes), *WIDTHS])
        sheet.set_column(HIGHEST, WORKINGS, None, None, {"hidden": True})
        self.has_radios = len(self.widths) > len(WIDTHS)
        self.formats = EvenStyles(styles)
        self._workings = _FIXED_WORKINGS
        # These are about the table that is being written.
        self._lists_modes = False
        self._decimals: Mapping[int, int] = {}  # by the column on the sheet
        self._stamps: dict[Stamp, Stamp] = {}
        self._held: dict[tuple[int, str], dict[int, Content]] | None = None  # by column and look, then by row

    def _on_sheet(self, column: int) -> int:
        """Give the place of a column on the sheet. Outside a table of modes, the first takes the radios' room too."""
        if not self.has_radios or column > VERDICT or (column == 0 and not self._lists_modes):
            return column
        return column + 1

    def letters(self, column: int) -> str:
        return column_letters(self._on_sheet(column) + 1)

    def address(self, column: int) -> str:
        return f"{self.letters(column)}{self.row + 1}"

    def put(self, column: int, content: Content, look: str) -> None:
        if column == 0 and self.has_radios and not self._lists_modes:
            if look == "name":  # it shrinks to fit its cell, where other text runs on
                self.span(0, 0, content, look)
                return
            super().put(1, "", look)
        self._write(column, content, look)

    def span(self, first: int, last: int, content: Content, look: str) -> None:
        end = self._on_sheet(last) if last else 1  # column 0 alone spans the radio and the mode
        self.sheet.merge_range(self.row, self._on_sheet(first), self.row, end, "", self.styles[look])
        self._write(first, content, look)

    def _write(self, column: int, content: Content, look: str) -> None:
        if self._held is not None and look in FIGURE_LOOKS:
            self._held[column, look][self.row] = content
            return
        place = self._on_sheet(column)
        if look in _ADJUSTED:
            look = self._in_table(place, look_in(column, look))
        write(self.sheet, self.row, place, content, self.formats[look])

    def section(self) -> None:
        super().section()
        self.go_to(self.row)

    def go_to(self, row: int) -> None:
        """Leave the present table, and go on at a row."""
        self.row, self._lists_modes = row, False
        self.set_decimals({})

    def header_of_modes(self, titles: Sequence[str], left: Sequence[int] = (0,), centre: Sequence[int] = ()) -> None:
        """Begin a table whose rows each have a mode's name in column 0, and its radio from `put_radio`."""
        self._lists_modes = True
        if self.has_radios:
            super().put(0, "Radio", "head left")
        self.header(titles, left, centre)

    def put_radio(self, mode: Mode) -> None:
        if self.has_radios:
            super().put(0, mode.radio, "name")

    def put_mode(self, mode: Mode) -> None:
        self.put_radio(mode)
        self.put(0, mode.name, "name")

    def put_term_names(self, radio: str, modes: Content) -> None:
        """Name a term of a sum. Its modes stand in the sheet's second column, unless the radio needs that room."""
        super().put(0, radio, "term")
        if modes:
            super().put(1 if len(radio) <= self.widths[0] else 3, modes, "term")

    def set_decimals(self, decimals: Mapping[int, int]) -> None:
        """Set the decimals of some columns, until the next section."""
        self._decimals = {self._on_sheet(column): count for column, count in decimals.items()}
        self._stamps = {}

    @contextmanager
    def even_decimals(self, ratios: Sequence[int] = ()) -> Iterator[None]:
        """Hold back a table's figures until all are known, and then write each column with the same decimals.

        `ratios` are the columns that hold ratios. A table with stamped rows cannot wait, and uses `set_decimals`.
        """
        self._held = defaultdict(dict)
        yield
        held, self._held = self._held, None
        for (column, look), by_row in held.items():
            decimals = decimals_for_cells(by_row.values(), look, RATIO_DECIMALS if column in ratios else 1)
            for row, content in by_row.items():
                write(self.sheet, row, self._on_sheet(column), content, self.formats[with_decimals(look, decimals)])

    def restyled(self, stamp: Stamp) -> Stamp:
        """Give a stamp that has the looks of the present table."""
        if stamp not in self._stamps:
            restyled = self._stamps[stamp] = copy.copy(stamp)
            places = [column - 1 for column in stamp.columns]  # a stamp counts them from 1
            restyled.looks = list(map(self._in_table, places, stamp.looks))
        return self._stamps[stamp]

    def _in_table(self, place: int, look: str) -> str:
        if look in FIGURE_LOOKS and place in self._decimals:
            return with_decimals(look, self._decimals[place])
        return look

    def texts(self, first: int, last: int, text: str) -> None:
        """Write a text in the column `first`, and empty cells up to `last` over which it may run on."""
        for column in range(first, last + 1):
            self.put(column, text if column == first else "", "text")

    def band(self, text: str) -> None:
        """Write a shaded row that says what the rows below it have in common."""
        for place in range(len(self.widths)):
            super().put(place, "" if place else text, "band")
        self.next_row()

    def working(self, content: Content, row: int | None = None) -> str:
        """Write a hidden cell, in the next free row unless one is given, and give its address."""
        if row is None:
            row, self._workings = self._workings, self._workings + 1
        write(self.sheet, row, WORKINGS, content, None)
        return f"O{row + 1}"

    def total(self, node: Node, terms: Mapping[int, Term]) -> Term:
        """Give the worst sum of a tree, as a formula."""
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
        """Give mAX, MIN or SUM of any number of terms."""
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
    """Give the arguments of a function, with three or more cells that follow each other down a column as a range."""
    if len(formulas) < _SHORTEST_RANGE:
        return formulas

    def run_of(numbered: tuple[int, str]) -> object:
        """Give a key that consecutive cells share, since their row less their place in the list is the same."""
        place, formula = numbered
        cell = _CELL.fullmatch(formula)
        return (cell["column"], int(cell["row"]) - place) if cell else place

    arguments = []
    for _, group in groupby(enumerate(formulas), run_of):
        run = [formula for _, formula in group]
        arguments += [f"{run[0]}:{run[-1]}"] if len(run) >= _SHORTEST_RANGE else run
    return arguments
