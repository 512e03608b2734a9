"""A new xlsx package with the values of a book that came from another format."""

from collections import Counter
from contextlib import suppress
from datetime import datetime, time, timedelta
from functools import cache

from mpexl.sheets import markup
from mpexl.sheets.archive import Archive
from mpexl.sheets.grafting import prose
from mpexl.sheets.grafting.authoring import GraftFormat, GraftSheet, GraftWorkbook
from mpexl.sheets.grafting.cells import ERRORS
from mpexl.sheets.grafting.comments import add_comments
from mpexl.sheets.grafting.draft import Draft, read_stylesheet
from mpexl.sheets.grid import Cell, Origin, Sheet
from mpexl.sheets.number_formats import GENERAL
from mpexl.sheets.package import CONTENT_TYPES, Package, links_part, open_package
from mpexl.sheets.pages import document_names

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
_PADDING = 2
_ON_SCREEN_AND_PAPER = 2  # XlsxWriter's code for where gridlines are hidden
_TABLE_SHADE = "#F2F2F2"  # it sets the tables of a document apart from its paragraphs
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
        draft.add_names(document_names(sheet))
    archive = draft.finish(stylesheet)
    for number, (sheet, tab) in enumerate(zip(sheets, draft.tabs, strict=True), 1):
        if sheet.asides:
            add_comments(archive, tab.link.part, number, sheet.asides)
    return open_package(archive, _WORKBOOK)


def _copy_cells(sheet: Sheet, copy: GraftSheet, workbook: GraftWorkbook) -> None:
    @cache
    def format_for(code: str, struck: bool, in_table: bool) -> GraftFormat | None:
        properties: dict[str, object] = {} if code == GENERAL else {"num_format": code}
        if struck:
            properties["font_strikeout"] = True
        if sheet.is_prose:
            properties |= {"text_wrap": True, "align": "left", "valign": "top"}
        if in_table:
            properties |= {"bg_color": _TABLE_SHADE, "border": 1, "border_color": "#BFBFBF"}
        return workbook.add_format(properties) if properties else None

    in_tables = prose.table_cells(sheet) if sheet.is_prose else set()
    for (row, column), cell in sheet.cells.items():
        stored = _as_serial(cell) if cell.origin is Origin.DATE else cell
        look = format_for(stored.number_format, cell.struck, (row, column) in in_tables)
        if isinstance(stored.value, str) and not (stored.origin is Origin.ERROR and stored.value in ERRORS):
            copy.write_string(row - 1, column - 1, stored.value, look)
        else:
            copy.write_value(row - 1, column - 1, stored.value, look)


def _as_serial(date: Cell) -> Cell:
    """Give a date as a number with a date's format, so that reading the copy gives what reading the original did."""
    text = str(date.value)
    with suppress(ValueError, TypeError):
        if text[2:3] == ":":
            return Cell((datetime.combine(_EPOCH, time.fromisoformat(text)) - _EPOCH) / _DAY, "hh:mm:ss")
        if (moment := datetime.fromisoformat(text)) >= _FIRST_TRUE_DATE:
            return Cell((moment - _EPOCH) / _DAY, "yyyy-mm-dd hh:mm:ss" if "T" in text else "yyyy-mm-dd")
    return date


def _copy_layout(sheet: Sheet, copy: GraftSheet) -> None:
    widths = prose.column_widths(sheet) if sheet.is_prose else _widths(sheet)
    if sheet.is_prose:
        for row, height in prose.row_heights(sheet, widths).items():
            copy.set_row(row - 1, height)
        copy.hide_gridlines(_ON_SCREEN_AND_PAPER)
        copy.set_landscape()
        copy.fit_to_pages(1, 0)
    for column in widths.keys() | sheet.hidden_columns:
        options = {"hidden": column in sheet.hidden_columns}
        copy.set_column(column - 1, column - 1, widths.get(column, _NARROWEST), None, options)
    for row in sheet.hidden_rows:
        copy.set_row(row - 1, None, None, {"hidden": True})
    # `merge_range` would empty the cells that a merge covers.
    for area in sheet.merges:
        if area.top != area.bottom or area.left != area.right:
            copy.merge.append([edge - 1 for edge in area])
    if sheet.hidden:
        copy.hide()


def _widths(sheet: Sheet) -> dict[int, int]:
    """Give column widths that fit the tables. Titles and notes run on over their empty neighbours."""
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
        widths[column] = max(widths.get(column, _NARROWEST), min(length + _PADDING, _WIDEST))
    return widths
