"""One worksheet part to a sparse grid of its stored values."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from mpexl.sheets import markup
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW, column_number, parse_area
from mpexl.sheets.formulas import moved
from mpexl.sheets.grid import Cell, Origin, Position, Sheet
from mpexl.sheets.markup import Element
from mpexl.sheets.number_formats import GENERAL, read_number_formats
from mpexl.sheets.package import Package, Tab
from mpexl.sheets.text import read_string, unescape

NOT_COMPUTED = "a formula with no result"
_DIGITS = "0123456789"


class ParsedSheet(NamedTuple):
    sheet: Sheet
    root: Element  # without its rows, if the part is large


class WorksheetReader:
    """Reads the sheets of one package. Numbers stay numbers here, even if they are shown as dates."""

    def __init__(self, package: Package) -> None:
        self._archive = package.archive
        self.number_formats = read_number_formats(package)
        part = package.part("sharedStrings")
        self._strings = [read_string(item) for item in markup.Stream(self._archive.read(part), "si")] if part else []

    def read(self, tab: Tab) -> ParsedSheet:
        sheet = Sheet(tab.name, hidden=tab.hidden)
        shared: dict[str | None, tuple[str, Position]] = {}
        rows = markup.Stream(self._archive.read(tab.link.part), "row")
        for row, row_element in numbered_rows(iter(rows)):
            if markup.is_set(row_element, "hidden"):
                sheet.hidden_rows.add(row)
            for column, element in numbered_cells(row_element):
                if len(element) and (cell := self._cell(element, (row, column), shared)):
                    sheet.cells[row, column] = cell
        if list(sheet.cells) != (in_order := sorted(sheet.cells)):
            sheet.cells = {position: sheet.cells[position] for position in in_order}
        merges = markup.children(rows.root, "mergeCells", "mergeCell")
        sheet.merges = [area for merge in merges if (area := parse_area(merge.get("ref", "")))]
        for columns in markup.children(rows.root, "cols", "col"):
            if markup.is_set(columns, "hidden"):
                sheet.hidden_columns.update(column_span(columns))
        return ParsedSheet(sheet, rows.root)

    def _cell(
        self, element: Element, position: Position, shared: dict[str | None, tuple[str, Position]]
    ) -> Cell | None:
        stored = formula = inline = None
        for part in element:
            match markup.local_name(part):
                case "v":
                    stored = part.text
                case "f":
                    formula = _formula(part, position, shared)
                case "is":
                    inline = read_string(part)
        number_format = self.number_formats.get(element.get("s"), GENERAL)
        kind = element.get("t", "n")
        if kind == "s" and stored:
            inline = self._strings[int(stored)]
        if inline:
            return Cell(inline[0], number_format, formula, Origin.STORED, inline[1])
        if kind in ("str", "inlineStr"):
            return Cell(unescape(stored or ""), number_format, formula)
        if stored:
            value, origin = _value(stored, kind)
            return Cell(value, number_format, formula, origin)
        return Cell(NOT_COMPUTED, number_format, formula, Origin.ERROR) if formula else None


def _value(stored: str, kind: str) -> tuple[float | str | bool, Origin]:
    if kind == "n":
        try:
            number = float(stored)
        except ValueError:
            return stored, Origin.STORED
        return (number, Origin.STORED) if math.isfinite(number) else ("#NUM!", Origin.ERROR)
    if kind == "b":
        return stored.strip() in ("1", "true"), Origin.STORED
    return stored, Origin.DATE if kind == "d" else Origin.ERROR


def _formula(element: Element, position: Position, shared: dict[str | None, tuple[str, Position]]) -> str | None:
    text = element.text and unescape(element.text).removeprefix("=")
    if element.get("t") == "shared":
        if text:
            shared[element.get("si")] = (text, position)
        elif element.get("si") in shared:
            first, (row, column) = shared[element.get("si")]
            return moved(first, position[0] - row, position[1] - column)
        else:
            return "#REF!"
    return text or None


def numbered_rows(rows: Iterator[Element]) -> Iterator[tuple[int, Element]]:
    """A row or cell without an address follows the one before it."""
    row = 0
    for element in rows:
        # Anchors of form controls have an element called "row" too.
        if "spreadsheetml" in element.tag:
            row = int(element.get("r") or row + 1)
            if not 1 <= row <= LAST_ROW:
                raise ValueError(f"there is no row {row}")
            yield row, element


def numbered_cells(row: Element) -> Iterator[tuple[int, Element]]:
    column = 0
    for element in row.iterchildren("{*}c"):
        reference = element.get("r")
        column = column_number(reference.rstrip(_DIGITS)) if reference else column + 1
        if column > LAST_COLUMN:
            raise ValueError(f"there is no column {column}")
        yield column, element


def column_span(element: Element) -> range:
    """The columns that a `<col>` describes."""
    first = max(int(element.get("min", 1)), 1)
    return range(first, min(int(element.get("max", first)), LAST_COLUMN) + 1)
