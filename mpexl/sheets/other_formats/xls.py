"""An xls file to sheets. xlrd reads the cells and comments, but passes over text boxes and page headers."""

import struct
from collections.abc import Iterator
from io import StringIO
from typing import Any

from mpexl.sheets import limits
from mpexl.sheets.asides import A1, asides_of, comment_asides, margin_asides
from mpexl.sheets.grid import Area, Aside, AsideKind, Cell, Sheet
from mpexl.sheets.number_formats import BUILT_IN_FORMATS, GENERAL
from mpexl.sheets.other_formats.values import Font, Style, error_cell, number_cell, put_text, split_runs
from mpexl.sheets.runs import Run

# The numbers of records, from Microsoft's specification [MS-XLS].
_START, _END, _HEADER, _FOOTER, _CONTINUE, _OBJECT, _DRAWING, _TEXT = 0x809, 0xA, 0x14, 0x15, 0x3C, 0x5D, 0xEC, 0x1B6
_COMMENT_OBJECT = b"\x19\0"
_ANCHOR = b"\x10\xf0\x12\0\0\0"  # the type and length of a shape's OfficeArtClientAnchor
_EXCEL_97 = 80
_SUPERSCRIPT = 1  # of a font's escapement
_RECORD_HEADER = struct.Struct("<HH")  # its number and the length of its body
_ANCHOR_CORNER = struct.Struct("<2xH2xH")  # the column and the row of a shape's top left corner
_TEXT_LENGTH = struct.Struct("<10xH")


def read_xls(data: bytes) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=StringIO()
    )
    fonts = [Font(font.escapement == _SUPERSCRIPT, bool(font.struck_out)) for font in book.font_list]
    styles = {
        index: Style(_number_format(book, xf), _font(fonts, xf.font_index)) for index, xf in enumerate(book.xf_list)
    }
    sheets = []
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        sheet = _layout(source)
        sheets.append(sheet)
        _read_cells(source, sheet, fonts, styles)
        limits.check_cell_count(sum(len(earlier.cells) for earlier in sheets))
        for (row, column), note in source.cell_note_map.items():
            changes = [(start, _font(fonts, font)) for start, font in note.rich_text_runlist or ()]
            sheet.asides += comment_asides((row + 1, column + 1), split_runs(note.text, changes, Font()), note.author)
        if book.biff_version >= _EXCEL_97:
            sheet.asides += _other_asides(list(_records(book.mem, book._sh_abs_posn[index])))
    return sheets


def _font(fonts: list[Font], index: int) -> Font:
    return fonts[index] if index < len(fonts) else Font()


def _number_format(book: Any, xf: Any) -> str:
    if xf.format_key in BUILT_IN_FORMATS:
        return BUILT_IN_FORMATS[xf.format_key]
    code = book.format_map[xf.format_key].format_str if xf.format_key in book.format_map else None
    return code if code and code.lower() != "general" else GENERAL


def _layout(source: Any) -> Sheet:
    return Sheet(
        source.name,
        merges=[Area(top + 1, left + 1, bottom, right) for top, bottom, left, right in source.merged_cells],
        hidden=bool(source.visibility),
        hidden_rows={row + 1 for row, settings in source.rowinfo_map.items() if settings.hidden},
        hidden_columns={column + 1 for column, settings in source.colinfo_map.items() if settings.hidden},
    )


def _read_cells(source: Any, sheet: Sheet, fonts: list[Font], styles: dict[int, Style]) -> None:
    import xlrd

    for row in range(source.nrows):
        for column, (kind, value) in enumerate(zip(source.row_types(row), source.row_values(row), strict=True)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            position, style = (row + 1, column + 1), styles.get(source.cell_xf_index(row, column), Style())
            if kind == xlrd.XL_CELL_TEXT:
                changes = [
                    (start, _font(fonts, font)) for start, font in source.rich_text_runlist_map.get((row, column), ())
                ]
                put_text(sheet, position, split_runs(value, changes, style.font), style)
            elif kind == xlrd.XL_CELL_ERROR:
                sheet.cells[position] = error_cell(value, style)
            elif kind == xlrd.XL_CELL_BOOLEAN:
                sheet.cells[position] = Cell(bool(value), struck=style.font.struck)
            else:
                sheet.cells[position] = number_cell(value, style, date_1904=bool(source.book.datemode))


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """Give the records of the sheet that begins at `start`, without those of the charts on it."""
    depth = 0
    while (body := start + _RECORD_HEADER.size) <= len(stream):
        kind, length = _RECORD_HEADER.unpack_from(stream, start)
        if kind == _START:
            depth += 1
        elif kind == _END:
            depth -= 1
        if depth <= 0:
            return
        if depth == 1 and kind in (_HEADER, _FOOTER, _CONTINUE, _OBJECT, _DRAWING, _TEXT):
            yield kind, stream[body : body + length]
        start = body + length


def _other_asides(records: list[tuple[int, bytes]]) -> Iterator[Aside]:
    """Give the page headers, page footers and text boxes among a sheet's records."""
    yield from margin_asides(_characters(body[2:]) for kind, body in records if kind in (_HEADER, _FOOTER))
    position, is_comment = A1, False
    for index, (kind, body) in enumerate(records):
        if kind in (_DRAWING, _CONTINUE) and len(anchor := body.partition(_ANCHOR)[2]) >= _ANCHOR_CORNER.size:
            column, row = _ANCHOR_CORNER.unpack_from(anchor)
            position = (row + 1, column + 1)
        elif kind == _OBJECT:
            is_comment = body[4:6] == _COMMENT_OBJECT
        elif kind == _TEXT and not is_comment:
            (length,) = _TEXT_LENGTH.unpack_from(body)
            yield from asides_of(AsideKind.TEXT_BOX, position, [Run(_continued_text(records, index + 1, length))])


def _continued_text(records: list[tuple[int, bytes]], start: int, length: int) -> str:
    """Give the first `length` characters of the Continue records that begin at `start`."""
    text = ""
    for index in range(start, len(records)):
        kind, body = records[index]
        if len(text) >= length or kind != _CONTINUE:
            break
        text += _characters(body)
    return text[:length]


def _characters(body: bytes) -> str:
    """Decode a string whose first byte says whether its characters have one byte or two."""
    return body[1:].decode("utf-16-le" if body[:1] == b"\1" else "latin-1", "replace")
