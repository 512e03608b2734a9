"""A sheet that is written from the top down, and whose cells can be used as terms."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from mpexl.errors import OutputError
from mpexl.figures import UNKNOWN
from mpexl.model.source import Source
from mpexl.sheets import column_letters, quoted_sheet
from mpexl.sheets.addresses import LAST_ROW
from mpexl.term import Term
from mpexl.writing.style import Styles, height_for, set_up_page

TITLE_POINTS, _HEADING_POINTS, _LINE_POINTS, _HEADER_PADDING = 26, 20, 13.5, 3  # heights of rows


class Words(NamedTuple):
    """Text, and the formula that gives it."""

    value: str
    formula: str


Content = Term | Words | str | float | None


def reference(source: Source) -> str:
    """Give a cell of the lab's as our formulas spell it."""
    return f"{quoted_sheet(source.sheet)}!${column_letters(source.column)}${source.row}"


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def write(sheet: Any, row: int, column: int, content: Content, look: Any) -> None:
    """Write a cell, counting rows and columns from 0. Text stays text, and an unknown number shows as a dash."""
    if isinstance(content, Term):
        if content.live and math.isfinite(content.value):
            sheet.write_formula(row, column, content.formula, look, content.value)
            return
        content = content.value
    if isinstance(content, Words):
        sheet.write_formula(row, column, content.formula, look, content.value)
    elif content == "":
        sheet.write_blank(row, column, None, look)
    elif isinstance(content, str):
        sheet.write_string(row, column, content, look)
    elif content is None or not math.isfinite(content):
        sheet.write_string(row, column, UNKNOWN, look)
    else:
        sheet.write_number(row, column, content, look)


class Canvas:
    """A sheet and the row that is being written. Columns count from 0, and a look is a name in `Styles`."""

    def __init__(self, sheet: Any, styles: Styles, widths: list[float]) -> None:
        self.sheet, self.styles, self.widths = sheet, styles, widths
        self.row = 0
        self.heights: dict[int, float] = {}
        self.sections: list[int] = []  # the row at which each begins
        set_up_page(sheet, widths)

    def address(self, column: int) -> str:
        return f"{column_letters(column + 1)}{self.row + 1}"

    def put(self, column: int, content: Content, look: str) -> None:
        write(self.sheet, self.row, column, content, self.styles[look])

    def term(self, column: int, term: Term | None, look: str) -> Term | None:
        """Write a term, and give its cell to compute with, or None if its value is not known."""
        self.put(column, term, look)
        return Term(term.value, self.address(column)) if term and math.isfinite(term.value) else None

    def cell(self, column: int, term: Term, look: str) -> Term:
        """Write a term that is known, and give its cell."""
        return self.term(column, term, look) or term

    def words(self, column: int, words: Words, look: str) -> Words:
        """Write words, and give their cell."""
        self.put(column, words, look)
        return Words(words.value, self.address(column))

    def next_row(self, count: int = 1) -> None:
        self.row += count
        if self.row >= LAST_ROW:
            raise OutputError("The results need more rows than a sheet has. Choose fewer rules, or split the workbook.")

    def set_height(self, points: float) -> None:
        self.sheet.set_row(self.row, points)
        self.heights[self.row] = points

    def section(self) -> None:
        """Leave an empty row, after which a printed page may begin."""
        self.next_row()
        self.sections.append(self.row)

    def line(self, content: Content, look: str = "plain") -> None:
        self.put(0, content, look)
        self.next_row()

    def heading(self, text: str, note: str = "") -> None:
        self.section()
        self.set_height(_HEADING_POINTS)
        self.line(text, "heading")
        if note:
            self.line(note, "muted")

    def header(self, titles: Sequence[str], left: Sequence[int] = (0,), centre: Sequence[int] = ()) -> None:
        """Write the titles of a table. They stand to the right, but for the columns in `left` and `centre`."""
        for column, title in enumerate(titles):
            if column in left:
                self.put(column, title, "head left")
            else:
                self.put(column, title, "head centre" if column in centre else "head")
        lines = max(title.count("\n") + 1 for title in titles)
        self.set_height(_LINE_POINTS * lines + _HEADER_PADDING)
        self.next_row()

    def span(self, first: int, last: int, content: Content, look: str) -> None:
        """Write into the columns from `first` to `last`, merged into one cell."""
        self.sheet.merge_range(self.row, first, self.row, last, "", self.styles[look])
        self.put(first, content, look)

    def paragraph(self, content: Words | str) -> None:
        self.span(0, len(self.widths) - 1, content, "paragraph")
        self.set_height(height_for(content if isinstance(content, str) else content.value, sum(self.widths)))
        self.next_row()
