"""An OpenDocument spreadsheet to sheets."""

import re
from collections.abc import Iterator
from itertools import product

from mpexl.sheets import limits, markup
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW
from mpexl.sheets.archive import Archive
from mpexl.sheets.asides import A1, asides_of, comment_asides
from mpexl.sheets.grafting.cells import ERRORS
from mpexl.sheets.grid import Area, Aside, AsideKind, Cell, Origin, Position, Sheet
from mpexl.sheets.markup import Element, attribute
from mpexl.sheets.number_formats import SECONDS_A_DAY
from mpexl.sheets.other_formats.ods_styles import Styles
from mpexl.sheets.other_formats.values import Font, Style, number_cell, put_text
from mpexl.sheets.runs import Run

_DURATION = re.compile(r"-?PT?(\d+)H(\d+)M([\d.]+)S")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_FIELDS = ("sheet-name", "page-number", "page-count", "date", "time", "title", "file-name")  # in a page header
_LONGEST_GAP = 100  # spaces


def read_ods(archive: Archive) -> list[Sheet]:
    shared = [markup.parse(archive.read("styles.xml"))] if "styles.xml" in archive else []
    readers: list[_SheetReader] = []
    styles = None
    for row in markup.Stream(archive.read("content.xml"), "table-row"):
        table, *outer = row.iterancestors("{*}table")
        if outer or (markup.child(table, "table-source") is not None and attribute(table, "name").startswith("'")):
            continue  # a table in a drawing, or what is remembered of another file
        styles = styles or Styles(*shared, row.getroottree().getroot())
        if not readers or readers[-1].table is not table:
            cells_before = sum(len(reader.sheet.cells) for reader in readers)
            readers.append(_SheetReader(table, styles, Styles(*shared), cells_before))
        readers[-1].add_row(row)
    if not readers:
        raise limits.RefusalError(limits.DAMAGED)
    return [reader.sheet for reader in readers]


class _SheetReader:
    """Fills one sheet, a row at a time."""

    def __init__(self, table: Element, styles: Styles, page_styles: Styles, cells_before: int) -> None:
        self.table, self._styles, self._count = table, styles, cells_before
        self.sheet = Sheet(attribute(table, "name"), hidden=styles.hides_sheet(attribute(table, "style-name")))
        self._next_row = 1
        self._column_styles: list[str] = []
        for element in table.iter("{*}table-column"):
            columns = _span(element, "columns", len(self._column_styles) + 1, LAST_COLUMN)
            self._column_styles += [attribute(element, "default-cell-style-name")] * len(columns)
            if attribute(element, "visibility") in ("collapse", "filter"):
                self.sheet.hidden_columns.update(columns)
        for margin in styles.margins(attribute(table, "style-name")):
            asides = asides_of(AsideKind.MARGIN, A1, _paragraphs(margin, Font(), page_styles, _FIELDS))
            self.sheet.asides += [aside for aside in asides if aside not in self.sheet.asides]
        for shapes in markup.children(table, "shapes"):
            self.sheet.asides += self._asides(shapes, A1)

    def add_row(self, element: Element) -> None:
        rows = _span(element, "rows", self._next_row, LAST_ROW)
        self._next_row, column = rows.stop, 1
        filled = []
        for cell in element.iterchildren("{*}table-cell", "{*}covered-table-cell"):
            columns = _span(cell, "columns", column, LAST_COLUMN)
            column = columns.stop
            if rows and columns:
                self._add_merge(cell, rows[0], columns[0])
                self.sheet.asides += self._asides(cell, (rows[0], columns[0]))
                if attribute(cell, "value-type") or attribute(cell, "formula") or markup.child(cell, "p") is not None:
                    filled += [(repeated, cell) for repeated in columns]
        self._count += len(rows) * len(filled)
        limits.check_cell_count(self._count)
        if attribute(element, "visibility") in ("collapse", "filter") and (filled or rows.stop <= LAST_ROW):
            self.sheet.hidden_rows.update(rows)
        if not filled:  # one element may stand for a million empty rows
            return
        for row, (column, cell) in product(rows, filled):
            name = attribute(cell, "style-name") or attribute(element, "default-cell-style-name")
            style = self._styles.of_cell(name or "".join(self._column_styles[column - 1 : column]))
            self._add_cell(cell, (row, column), style)

    def _add_merge(self, cell: Element, row: int, column: int) -> None:
        height, width = (int(attribute(cell, f"number-{what}-spanned") or 1) for what in ("rows", "columns"))
        if height * width > 1:
            self.sheet.merges.append(Area(row, column, row + height - 1, column + width - 1))

    def _add_cell(self, element: Element, position: Position, style: Style) -> None:
        runs = _paragraphs(element, style.font, self._styles)
        if cell := _value(element, "".join(run.text for run in runs), style):
            self.sheet.cells[position] = cell._replace(struck=style.font.struck)
        else:
            put_text(self.sheet, position, runs or [Run(attribute(element, "string-value"))], style)

    def _asides(self, parent: Element, position: Position) -> Iterator[Aside]:
        for element in parent.iterchildren("*"):
            if markup.local_name(element) == "annotation":
                author = "".join(creator.text or "" for creator in markup.children(element, "creator"))
                yield from comment_asides(position, _paragraphs(element, Font(), self._styles), author)
            elif ":drawing:" in element.tag:
                for shape in element.iter("{*}*"):
                    yield from asides_of(AsideKind.TEXT_BOX, position, _paragraphs(shape, Font(), self._styles))


def _span(element: Element, what: str, first: int, last: int) -> range:
    """Give the rows or columns that one element stands for."""
    return range(first, min(first + int(attribute(element, f"number-{what}-repeated") or 1), last + 1))


def _value(element: Element, shown: str, style: Style) -> Cell | None:
    """Give the cell, unless it holds text."""
    kinds = [value for name, value in element.items() if str(name).endswith("}value-type")]
    has_no_result = not (kinds or len(element))
    if "error" in kinds or (attribute(element, "formula") and (_ERROR.fullmatch(shown) or has_no_result)):
        return Cell(shown if shown in ERRORS else "#VALUE!", origin=Origin.ERROR)
    match attribute(element, "value-type"):
        case "float" | "percentage" | "currency" as kind:
            if kind == "percentage" and "%" not in style.number_format:
                style = style._replace(number_format="0.00%")
            return number_cell(float(attribute(element, "value")), style, date_1904=False)
        case "boolean":
            return Cell(attribute(element, "boolean-value") == "true")
        case "date":
            to_the_second = attribute(element, "date-value")[: len("yyyy-mm-ddThh:mm:ss")]
            return Cell(to_the_second.removesuffix("T00:00:00"), origin=Origin.DATE)
        case "time" if match := _DURATION.fullmatch(attribute(element, "time-value")):
            seconds = (int(match[1]) * 60 + int(match[2])) * 60 + float(match[3])
            return number_cell(seconds / SECONDS_A_DAY, Style("h:mm:ss"), date_1904=False)
    return None


def _paragraphs(parent: Element, font: Font, styles: Styles, left_out: tuple[str, ...] = ()) -> list[Run]:
    """Give the runs of an element's paragraphs, with a line break between two, and without the fields `left_out`."""

    def runs(element: Element, around: Font) -> Iterator[Run]:
        styled = styles.font(attribute(element, "style-name"), around)
        yield Run(element.text or "", *styled)
        for inner in element.iterchildren("*"):
            name = markup.local_name(inner)
            if name == "s":
                yield Run(" " * min(int(attribute(inner, "c") or 1), _LONGEST_GAP))
            elif name in ("tab", "line-break"):
                yield Run("\t" if name == "tab" else "\n")
            elif name not in left_out:
                yield from runs(inner, styled)
            yield Run(inner.tail or "", *styled)

    joined: list[Run] = []
    for paragraph in parent.iterchildren("{*}p", "{*}h"):
        if joined:
            joined.append(Run("\n"))
        joined += runs(paragraph, font)
    return joined
