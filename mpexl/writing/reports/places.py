"""Where in a document the subject of a finding is printed."""

import re
from collections import defaultdict

from mpexl.sheets import Aside, Book, Box, Position
from mpexl.sheets.addresses import parse_area

_QUOTED = re.compile(r'"([^"]+)"')


class Places:
    """The pages and boxes of a book's cells. A workbook has neither.

    A comment or a page header is cited by the cell that it is attached to, so the words that a message quotes decide
    whether the cell or one of its asides is meant.
    """

    def __init__(self, book: Book) -> None:
        self._sheet = book.document
        self._asides: dict[Position, list[Aside]] = defaultdict(list)
        if self._sheet:
            for aside in self._sheet.asides:
                self._asides[aside.position].append(aside)

    def page(self, cell: str | None, message: str = "") -> int | None:
        item = self._item(cell, message)
        return self._sheet.page_of(item) if self._sheet and item else None

    def boxes(self, cell: str | None, message: str = "") -> tuple[Box, ...]:
        item = self._item(cell, message)
        return self._sheet.boxes.get(item, ()) if self._sheet and item else ()

    def _item(self, cell: str | None, message: str) -> Position | Aside | None:
        name, _, address = (cell or "").rpartition("!")
        if not (self._sheet and name == self._sheet.name and (area := parse_area(address))):
            return None
        position = area.top, area.left
        content, asides = self._sheet.cells.get(position), self._asides.get(position, [])
        for quote in _QUOTED.findall(message):
            if content and _has(str(content.value), quote):
                break
            if quoted := next((aside for aside in asides if _has(aside.text, quote)), None):
                return quoted
        return asides[0] if asides and not content else position


def _has(text: str, quote: str) -> bool:
    return quote.removesuffix("…") in " ".join(text.split())
