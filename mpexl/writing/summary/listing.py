"""A filterable list, written a row at a time so that its length costs no memory."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from mpexl.figures import UNKNOWN
from mpexl.sheets import column_letters
from mpexl.sheets.addresses import LAST_ROW
from mpexl.writing.style import LINE_HEIGHT, TITLE_HEIGHT, Styles, height_for, set_up_page
from mpexl.writing.summary.plain_rows import write_plain_row

HEADER_ROW = 3  # counted from 0
_FILTER_HEIGHT = 16.5  # points under the titles that are left to the filter buttons
_MOST_LINKS = 60_000  # a sheet holds 65,530
_LONGEST_LINK = 2000
_SPECIAL_IN_LINKS = re.compile(r'[\x00-\x20"#%<>\[\]^`{}:]')
_LEFT = ("text", "wrapped", "link")
_HEADS = dict.fromkeys(_LEFT, "head left") | dict.fromkeys(("verdict", "status"), "head centre")


class Column(NamedTuple):
    title: str
    width: float
    look: str = "text"


class Link(NamedTuple):
    """A link to a file, by its path from the summary, so that the folder can be moved."""

    path: str
    text: str


class Styled(NamedTuple):
    """Content that does not have the look of its column."""

    content: str | float | None
    look: str


Content = str | float | Link | Styled | None


def list_styles(workbook: Any) -> Styles:
    """Make the styles of the lists. Text is indented there, so that it stands clear of a number to its left."""
    styles = Styles(workbook)
    for name in (*_LEFT, "head left"):
        styles[name].set_align("left")
        styles[name].set_indent(1)
    for name in ("head", *_HEADS.values()):
        styles[name].set_align("top")
    styles["link"].set_align("vcenter")
    return styles


class Listing:
    """A list on a sheet of its own. Call `close` after the last row.

    What one sheet cannot hold goes on in the next. An empty sheet that already has the list's name is used, so that a
    list can keep its place and be written last.
    """

    def __init__(self, workbook: Any, styles: Styles, name: str, columns: Sequence[Column], note: str) -> None:
        self._workbook, self._styles, self._name, self._columns, self._note = workbook, styles, name, columns, note
        self._looks = [styles[column.look] for column in columns]
        self._wrapped = [place for place, column in enumerate(columns) if column.look == "wrapped"]
        self._sheets = 0
        self._open()

    def _open(self) -> None:
        self._sheets += 1
        name = self._name + (f" ({self._sheets})" if self._sheets > 1 else "")
        self.sheet = self._workbook.get_worksheet_by_name(name) or self._workbook.add_worksheet(name)
        self.row = HEADER_ROW + 1  # the next one, from 0
        set_up_page(self.sheet, [column.width for column in self._columns])
        self.sheet.set_row(0, TITLE_HEIGHT)
        self.sheet.write_string(0, 0, self._name, self._styles["title"])
        self.sheet.write_string(1, 0, self._note, self._styles["muted"])
        title_lines = 1 + max(column.title.count("\n") for column in self._columns)
        self.sheet.set_row(HEADER_ROW, LINE_HEIGHT * title_lines + _FILTER_HEIGHT)
        for place, column in enumerate(self._columns):
            self.sheet.write_string(HEADER_ROW, place, column.title, self._styles[_HEADS.get(column.look, "head")])
        self.sheet.freeze_panes(self.row, 1)
        self.sheet.repeat_rows(HEADER_ROW)

    def add(self, *contents: Content) -> None:
        if self.row == LAST_ROW:
            self.close()
            self._open()
        if self._wrapped:
            heights = (height_for(str(contents[at] or ""), self._columns[at].width - 2) for at in self._wrapped)
            self.sheet.set_row(self.row, max(heights))
        if self._wrapped or not write_plain_row(self.sheet, self.row, contents, self._looks):
            for place, (content, look) in enumerate(zip(contents, self._looks, strict=True)):
                self._put(place, content, look)
        self.row += 1

    def _put(self, place: int, content: Content, look: Any) -> None:
        if isinstance(content, float | int):
            self.sheet.write_number(self.row, place, content, look)
        elif isinstance(content, Styled):
            self._put(place, content.content, self._styles[content.look])
        elif isinstance(content, Link):
            self._link(place, content, look)
        elif content == "":
            self.sheet.write_blank(self.row, place, None, look)
        else:
            self.sheet.write_string(self.row, place, _as_text(UNKNOWN if content is None else content), look)

    def _link(self, place: int, link: Link, look: Any) -> None:
        target = _SPECIAL_IN_LINKS.sub(lambda match: f"%{ord(match[0]):02x}", link.path)
        if self.row < _MOST_LINKS and len(target) < _LONGEST_LINK:
            self.sheet.write_url(self.row, place, f"external:{target}", look, _as_text(link.text))
        else:
            self._put(place, link.path, self._styles["text"])

    def cells(self, look: str) -> list[str]:
        """The ranges that the columns with a look fill."""
        letters = [column_letters(place) for place, column in enumerate(self._columns, 1) if column.look == look]
        return [f"{letter}{HEADER_ROW + 2}:{letter}{self.row}" for letter in letters]

    def close(self) -> None:
        if self.row == HEADER_ROW + 1:
            self.sheet.write_string(self.row, 0, "None.", self._styles["muted"])
            return
        self.sheet.autofilter(HEADER_ROW, 0, self.row - 1, len(self._columns) - 1)
        self._styles.colour_verdicts(self.sheet, self.cells("verdict"))
        self._styles.flag_ratios(self.sheet, self.cells("small"))


def _as_text(text: str) -> str:
    """Keep a text from being taken for markup, as XlsxWriter 3.2 takes one between <r> and </r>."""
    return f"{text} " if text.endswith("</r>") else text
