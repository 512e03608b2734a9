"""An xlsb package to sheets, following Microsoft's specification [MS-XLSB].

The libraries that read this format hide errors, superscripts or struck-out text, and its records are simple.
"""

import struct
from collections.abc import Iterator
from enum import IntEnum

from mpexl.sheets import limits
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW
from mpexl.sheets.archive import Archive
from mpexl.sheets.asides import A1, comment_asides, margin_asides, read_linked_asides
from mpexl.sheets.grid import Area, Aside, Cell, Position, Sheet
from mpexl.sheets.number_formats import BUILT_IN_FORMATS, GENERAL
from mpexl.sheets.other_formats.values import Font, Style, error_cell, number_cell, put_text, split_runs
from mpexl.sheets.package import Link, links_of


class _Record(IntEnum):
    ROW = 0
    BLANK = 1
    SHORT_NUMBER = 2
    ERROR = 3
    TRUTH = 4
    NUMBER = 5
    TEXT = 6
    SHARED_TEXT = 7
    FORMULA_TEXT = 8
    FORMULA_NUMBER = 9
    FORMULA_TRUTH = 10
    FORMULA_ERROR = 11
    SHARED_STRING = 19
    FONT = 43
    NUMBER_FORMAT = 44
    STYLE = 47
    COLUMNS = 60
    RICH_TEXT = 62
    WORKBOOK = 153
    SHEET = 156
    MERGE = 176
    MARGINS = 479
    CELL_STYLES = 617
    AUTHOR = 632
    COMMENT = 635
    COMMENT_TEXT = 637


# Records 12 to 18 are records 1 to 7 without their column, which is then the next one.
_ABRIDGED = range(12, 19)
_NO_STRING = 0xFFFFFFFF
_SUPERSCRIPT = 1  # of a font's script
# Bits of the flags in various records.
_DATE_1904, _HAS_RUNS, _STRUCK_FONT, _HIDDEN_ROW, _HIDDEN_COLUMNS = 0x1, 0x1, 0x8, 0x10, 0x1
_OTHER_ON_EVEN_PAGES, _OTHER_ON_FIRST_PAGE = 0x1, 0x2
_IN_HUNDREDTHS, _IS_INTEGER = 0x1, 0x2
_RichText = tuple[str, list[tuple[int, Font]]]


def read_xlsb(archive: Archive, part: str) -> list[Sheet]:
    links = links_of(archive, part)
    reader = _Reader(archive, links)
    by_id = {link.id: link for link in links}
    sheets = []
    for kind, body in _records(archive.read(part)):
        if kind == _Record.WORKBOOK:
            reader.date_1904 = bool(body[0] & _DATE_1904)
        elif kind == _Record.SHEET:
            link_id, end = _string(body, 8)
            if link_id in by_id and by_id[link_id].kind == "worksheet":
                sheets.append(Sheet(_string(body, end)[0], hidden=bool(body[0])))
                reader.fill(sheets[-1], by_id[link_id].part)
                limits.check_cell_count(sum(len(sheet.cells) for sheet in sheets))
    if not sheets:
        raise limits.RefusalError(limits.DAMAGED)
    return sheets


class _Reader:
    """Reads the sheets of one package, with the styles and strings that they share."""

    def __init__(self, archive: Archive, links: list[Link]) -> None:
        self._archive = archive
        self.date_1904 = False
        self._fonts: dict[int, Font] = {}
        self._styles: dict[int, Style] = {}
        self._read_styles(links)
        strings = self._linked_records(links, "sharedStrings")
        self._strings = [self._rich_text(body) for kind, body in strings if kind == _Record.SHARED_STRING]

    def _linked_records(self, links: list[Link], kind: str) -> Iterator[tuple[int, bytes]]:
        for link in links:
            if link.kind == kind and link.part in self._archive:
                yield from _records(self._archive.read(link.part))

    def _read_styles(self, links: list[Link]) -> None:
        codes, for_cells = dict(BUILT_IN_FORMATS), False
        for kind, body in self._linked_records(links, "styles"):
            for_cells |= kind == _Record.CELL_STYLES
            if kind == _Record.NUMBER_FORMAT:
                code = _string(body, 2)[0]
                codes[int.from_bytes(body[:2], "little")] = GENERAL if code.lower() == "general" else code
            elif kind == _Record.FONT:
                self._fonts[len(self._fonts)] = Font(
                    raised=body[6] == _SUPERSCRIPT, struck=bool(body[2] & _STRUCK_FONT)
                )
            elif kind == _Record.STYLE and for_cells:
                number, font = struct.unpack_from("<2xHH", body)
                self._styles[len(self._styles)] = Style(codes.get(number, GENERAL), self._fonts.get(font, Font()))

    def _rich_text(self, body: bytes) -> _RichText:
        text, end = _string(body, 1)
        count = struct.unpack_from("<I", body, end)[0] if body[0] & _HAS_RUNS else 0
        changes = struct.iter_unpack("<HH", body[end + 4 : end + 4 + 4 * count])
        return text, [(start, self._fonts.get(font, Font())) for start, font in changes]

    def fill(self, sheet: Sheet, part: str) -> None:
        row = column = 0
        for kind, body in _records(self._archive.read(part)):
            if kind in _ABRIDGED:
                kind, body = kind - _ABRIDGED[0] + _Record.BLANK, struct.pack("<I", column) + body
            if kind == _Record.ROW:
                row, column = struct.unpack_from("<I", body)[0] + 1, 0
                if body[11] & _HIDDEN_ROW:
                    sheet.hidden_rows.add(row)
            elif kind <= _Record.FORMULA_ERROR or kind == _Record.RICH_TEXT:
                column = struct.unpack_from("<I", body)[0] + 1
                if not (1 <= row <= LAST_ROW and column <= LAST_COLUMN):
                    raise ValueError("a cell is off the sheet")
                style = self._styles.get(int.from_bytes(body[4:7], "little"), Style())
                self._put(sheet, (row, column), kind, body[8:], style)
                limits.check_cell_count(len(sheet.cells))
            else:
                _read_layout(sheet, kind, body)
        links = links_of(self._archive, part)
        sheet.asides += [
            *self._comments(links),
            *read_linked_asides(self._archive, [link for link in links if link.kind != "threadedComment"]),
        ]

    def _put(self, sheet: Sheet, position: Position, kind: int, stored: bytes, style: Style) -> None:
        match kind:
            case _Record.NUMBER | _Record.FORMULA_NUMBER | _Record.SHORT_NUMBER:
                number = _short_number(stored) if kind == _Record.SHORT_NUMBER else struct.unpack_from("<d", stored)[0]
                sheet.cells[position] = number_cell(number, style, date_1904=self.date_1904)
            case _Record.ERROR | _Record.FORMULA_ERROR:
                sheet.cells[position] = error_cell(stored[0], style)
            case _Record.TRUTH | _Record.FORMULA_TRUTH:
                sheet.cells[position] = Cell(bool(stored[0]), struck=style.font.struck)
            case _Record.TEXT | _Record.FORMULA_TEXT:
                put_text(sheet, position, split_runs(_string(stored, 0)[0], [], style.font), style)
            case _Record.SHARED_TEXT:
                text, changes = self._strings[struct.unpack_from("<I", stored)[0]]
                put_text(sheet, position, split_runs(text, changes, style.font), style)
            case _Record.RICH_TEXT:
                put_text(sheet, position, split_runs(*self._rich_text(stored), style.font), style)

    def _comments(self, links: list[Link]) -> Iterator[Aside]:
        authors: dict[int, str] = {}
        author, position = 0, A1
        for kind, body in self._linked_records(links, "comments"):
            if kind == _Record.AUTHOR:
                authors[len(authors)] = _string(body, 0)[0]
            elif kind == _Record.COMMENT:
                area = _area(body, 4)
                author, position = body[0], (area.top, area.left)
            elif kind == _Record.COMMENT_TEXT:
                yield from comment_asides(position, split_runs(*self._rich_text(body), Font()), authors.get(author, ""))


def _read_layout(sheet: Sheet, kind: int, body: bytes) -> None:
    if kind == _Record.MERGE:
        sheet.merges.append(_area(body, 0))
    elif kind == _Record.COLUMNS and body[16] & _HIDDEN_COLUMNS:
        first, last = struct.unpack_from("<II", body)
        sheet.hidden_columns.update(range(first + 1, min(last + 1, LAST_COLUMN) + 1))
    elif kind == _Record.MARGINS:
        texts, end = [], 2
        has_even, has_first = body[0] & _OTHER_ON_EVEN_PAGES, body[0] & _OTHER_ON_FIRST_PAGE
        for is_printed in (True, True, has_even, has_even, has_first, has_first):  # a header and a footer of each
            text, end = _string(body, end)
            if is_printed:
                texts.append(text)
        sheet.asides += margin_asides(texts)


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    start = 0
    while start < len(data):
        kind, start = _varying_number(data, start)
        length, start = _varying_number(data, start)
        if start + length > len(data):
            raise ValueError("a record is cut short")
        yield kind, data[start : start + length]
        start += length


def _varying_number(data: bytes, start: int) -> tuple[int, int]:
    """Give a number that has seven bits in each of up to four bytes, and where it ends."""
    number = 0
    for place in range(4):
        number |= (data[start + place] & 0x7F) << 7 * place
        if data[start + place] < 0x80:
            break
    return number, start + place + 1


def _string(body: bytes, start: int) -> tuple[str, int]:
    """Give the string at `start`, and where it ends."""
    (length,) = struct.unpack_from("<I", body, start)
    end = start + 4 + (0 if length == _NO_STRING else 2 * length)
    return body[start + 4 : end].decode("utf-16-le", "replace"), end


def _short_number(stored: bytes) -> float:
    """Decode an RkNumber: 30 bits of an integer or of a float, perhaps in hundredths."""
    (bits,) = struct.unpack_from("<i", stored)
    if bits & _IS_INTEGER:
        number = float(bits >> 2)
    else:
        (number,) = struct.unpack("<d", struct.pack("<4xi", bits & ~(_IS_INTEGER | _IN_HUNDREDTHS)))
    return number / 100 if bits & _IN_HUNDREDTHS else number


def _area(body: bytes, start: int) -> Area:
    top, bottom, left, right = struct.unpack_from("<4I", body, start)
    return Area(top + 1, left + 1, bottom + 1, right + 1)
