"""A new xlsx package with the values of a book that came from another format."""

from collections import Counter
from contextlib import suppress
from datetime import datetime, time, timedelta
from functools import cache

from mpexl.sheets import markup
from mpexl.sheets.archive import Archive
from mpexl.sheets.grafting.authoring import GraftSheet, GraftWorkbook
from mpexl.sheets.grafting.cells import ERRORS
from mpexl.sheets.grafting.draft import Draft, read_stylesheet
from mpexl.sheets.grid import Cell, Origin, Sheet
from mpexl.sheets.number_formats import GENERAL
from mpexl.sheets.package import CONTENT_TYPES, Package, links_part, open_package

_WORKBOOK = "xl/workbook.xml"
_PACKAGING = "http://schemas.openxmlformats.org/package/2006"
_EMPTY_PACKAGE = {
    CONTENT_TYPES: (
        f'<Types xmlns="{_PACKAGING}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        f'<Override PartName="/{_WORKBOOK}"'
        ' ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"/></Types>'
    ),
    links_part(""): (
        f'<Relationships xmlns="{_PACKAGING}/relationships">'
        f'<Relationship Id="rId1" Type="{markup.RELATIONSHIPS}/officeDocument" Target="{_WORKBOOK}"/></Relationships>'
    ),
    _WORKBOOK: (
        f'<workbook xmlns="{markup.MAIN}" xmlns:r="{markup.RELATIONSHIPS}">'
        "<bookViews><workbookView/></bookViews><sheets/></workbook>"
    ),
    links_part(_WORKBOOK): f'<Relationships xmlns="{_PACKAGING}/relationships"/>',
}
_NARROWEST, _WIDEST = 9, 40  # in characters
_NUMBER_WIDTH = 10
_DAY = timedelta(days=1)
_EPOCH = datetime(1899, 12, 30)
_FIRST_TRUE_DATE = datetime(1900, 3, 1)  # Excel's calendar is a day out before this


def package_with(sheets: list[Sheet]) -> Package:
    archive = Archive({})
    for name, text in _EMPTY_PACKAGE.items():
        archive.write(name, markup.serialise(markup.parse(text.encode())))
    empty = open_package(archive, _WORKBOOK)
    stylesheet = read_stylesheet(empty)
    workbook = GraftWorkbook(stylesheet)
    draft = Draft(empty)
    for sheet in sheets:
        copy = workbook.add_worksheet(sheet.name, GraftSheet)
        _copy_cells(sheet, copy, workbook)
        _copy_layout(sheet, copy)
        draft.add_sheet(copy)
    return open_package(draft.finish(stylesheet), _WORKBOOK)


def _copy_cells(sheet: Sheet, copy: GraftSheet, workbook: GraftWorkbook) -> None:
    format_for = cache(lambda code: None if code == GENERAL else workbook.add_format({"num_format": code}))
    for (row, column), cell in sheet.cells.items():
        value, number_format, _, origin, *_ = _as_serial(cell) if cell.origin is Origin.DATE else cell
        if isinstance(value, str) and not (origin is Origin.ERROR and value in ERRORS):
            copy.write_string(row - 1, column - 1, value, format_for(number_format))
        else:
            copy.write_value(row - 1, column - 1, value, format_for(number_format))


def _as_serial(date: Cell) -> Cell:
    """A date stays a date, so that reading the copy gives what reading the original did."""
    text = str(date.value)
    with suppress(ValueError, TypeError):
        if text[2:3] == ":":
            return Cell((datetime.combine(_EPOCH, time.fromisoformat(text)) - _EPOCH) / _DAY, "hh:mm:ss")
        if (moment := datetime.fromisoformat(text)) >= _FIRST_TRUE_DATE:
            return Cell((moment - _EPOCH) / _DAY, "yyyy-mm-dd hh:mm:ss" if "T" in text else "yyyy-mm-dd")
    return date


def _copy_layout(sheet: Sheet, copy: GraftSheet) -> None:
    widths = _widths(sheet)
    for column in widths.keys() | sheet.hidden_columns:
        options = {"hidden": column in sheet.hidden_columns}
        copy.set_column(column - 1, column - 1, widths.get(column, _NARROWEST), None, options)
    for row in sheet.hidden_rows:
        copy.set_row(row - 1, None, None, {"hidden": True})
    # `merge_range` would empty the cells that a merge covers.
    copy.merge += [[edge - 1 for edge in area] for area in sheet.merges if area[:2] != area[2:]]
    if sheet.hidden:
        copy.hide()


def _widths(sheet: Sheet) -> dict[int, int]:
    """Wide enough for the tables. Titles and notes run on over their empty neighbours."""
    filled = Counter(row for row, _ in sheet.cells)
    merged = {(area.top, area.left) for area in sheet.merges if area.right > area.left}
    widths: dict[int, int] = {}
    for (row, column), cell in sheet.cells.items():
        if not isinstance(cell.value, str):
            length = max(_NUMBER_WIDTH, len(f"{cell.value:.0f}") + len(cell.number_format.partition(".")[2]))
        elif cell.origin is Origin.DATE or (filled[row] > 1 and (row, column) not in merged):
            length = len(cell.value)
        else:
            continue
        widths[column] = max(widths.get(column, _NARROWEST), min(length + 2, _WIDEST))
    return widths
