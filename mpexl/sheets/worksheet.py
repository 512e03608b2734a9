"""One worksheet part to a sparse grid of its stored values."""

import math
from collections.abc import Iterator
from itertools import pairwise, starmap
from operator import gt
from typing import NamedTuple

from mpexl.sheets import markup
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW, column_number, parse_area
from mpexl.sheets.formulas import moved
from mpexl.sheets.grid import Cell, Origin, Position, Sheet
from mpexl.sheets.markup import Element
from mpexl.sheets.number_formats import GENERAL, read_cell_styles
from mpexl.sheets.package import Package, Tab
from mpexl.sheets.runs import put_wording, wording
from mpexl.sheets.text import RichText, read_string, unescape

NOT_COMPUTED = "a formula with no result"
_DIGITS = "0123456789"
_CELL_PARTS = {f"{{{markup.MAIN}}}{name}": name for name in ("v", "f", "is")}
_SharedFormulas = dict[str | None, tuple[str, Position]]  # the text and the cell of each, by its index


class ParsedSheet(NamedTuple):
    sheet: Sheet
    root: Element  # without its rows, if the part is large


class WorksheetReader:
    """Reads the sheets of one package. Numbers stay numbers here, even if they are shown as dates."""

    def __init__(self, package: Package) -> None:
        self._archive = package.archive
        self.number_formats, self._struck_styles = read_cell_styles(package)
        part = package.part("sharedStrings")
        self._strings = [read_string(item) for item in markup.Stream(self._archive.read(part), "si")] if part else []

    def read(self, tab: Tab) -> ParsedSheet:
        sheet = Sheet(tab.name, hidden=tab.hidden)
        shared: _SharedFormulas = {}
        rows = markup.Stream(self._archive.read(tab.link.part), "row")
        struck_columns: set[int] | None = None
        for row, row_element in numbered_rows(iter(rows)):
            if struck_columns is None:
                struck_columns = self._struck_columns(row_element.getroottree().getroot())
            if markup.is_set(row_element, "hidden"):
                sheet.hidden_rows.add(row)
            for column, element in numbered_cells(row_element):
                if len(element):
                    struck = bool(self._struck_styles) and self._is_struck(element, row_element, column, struck_columns)
                    self._read_cell(element, sheet, (row, column), shared, struck=struck)
        is_out_of_order = any(starmap(gt, pairwise(sheet.cells)))
        if is_out_of_order:
            sheet.cells = {position: sheet.cells[position] for position in sorted(sheet.cells)}
        merges = markup.children(rows.root, "mergeCells", "mergeCell")
        sheet.merges = [area for merge in merges if (area := parse_area(merge.get("ref", "")))]
        for columns in markup.children(rows.root, "cols", "col"):
            if markup.is_set(columns, "hidden"):
                sheet.hidden_columns.update(column_span(columns))
        return ParsedSheet(sheet, rows.root)

    def _struck_columns(self, root: Element) -> set[int]:
        if not self._struck_styles:
            return set()
        groups = [group for group in markup.children(root, "cols", "col") if group.get("style") in self._struck_styles]
        return {column for group in groups for column in column_span(group)}

    def _is_struck(self, cell: Element, row: Element, column: int, struck_columns: set[int]) -> bool:
        """Tell whether a cell is struck out. One without a style has that of its row, or else that of its column."""
        if cell.get("s") is not None:
            return cell.get("s") in self._struck_styles
        if markup.is_set(row, "customFormat"):
            return row.get("s") in self._struck_styles
        return column in struck_columns

    def _read_cell(
        self, element: Element, sheet: Sheet, position: Position, shared: _SharedFormulas, *, struck: bool
    ) -> None:
        stored = formula = None
        text: str | RichText | None = None
        for part in element:
            match _CELL_PARTS.get(part.tag) or markup.local_name(part):
                case "v":
                    stored = part.text
                case "f":
                    formula = _formula(part, position, shared)
                case "is":
                    text = read_string(part)
        number_format = self.number_formats.get(element.get("s"), GENERAL)
        kind = element.get("t", "n")
        if kind == "s" and stored:
            text = self._strings[int(stored)]
        elif text is None and kind in ("str", "inlineStr"):
            text = unescape(stored or "")
        if isinstance(text, RichText):
            words = wording(text.runs_in_struck_cell if struck else text.runs)
            plain = "".join(run.text for run in text.runs) if text.is_shifted or words.whole else None
            put_wording(sheet, position, Cell(words.standing, number_format, formula, plain=plain), words)
        elif text is not None:
            sheet.cells[position] = Cell(text, number_format, formula, Origin.STORED, None, None, struck)
        elif stored or formula:
            value, origin = _value(stored, kind) if stored else (NOT_COMPUTED, Origin.ERROR)
            sheet.cells[position] = Cell(value, number_format, formula, origin, None, None, struck)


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


def _formula(element: Element, position: Position, shared: _SharedFormulas) -> str | None:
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
    """Give each row with its number. One without an address follows the one before it."""
    row = 0
    for element in rows:
        # Anchors of form controls have an element called "row" too.
        if "spreadsheetml" in element.tag:
            row = int(element.get("r") or row + 1)
            if not 1 <= row <= LAST_ROW:
                raise ValueError(f"there is no row {row}")
            yield row, element


def numbered_cells(row: Element) -> Iterator[tuple[int, Element]]:
    """Give each cell of a row with its column. One without an address follows the one before it."""
    column = 0
    for element in row.iterchildren("{*}c"):
        reference = element.get("r")
        column = column_number(reference.rstrip(_DIGITS)) if reference else column + 1
        if column > LAST_COLUMN:
            raise ValueError(f"there is no column {column}")
        yield column, element


def column_span(element: Element) -> range:
    """Give the columns that a `<col>` describes."""
    first = max(int(element.get("min", 1)), 1)
    return range(first, min(int(element.get("max", first)), LAST_COLUMN) + 1)
