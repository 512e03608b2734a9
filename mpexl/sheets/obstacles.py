"""Where a sheet has drawings, controls and tables, which added columns must not run under."""

import re
from collections.abc import Iterator

from mpexl.sheets import markup
from mpexl.sheets.addresses import LAST_COLUMN, parse_area
from mpexl.sheets.archive import Archive
from mpexl.sheets.grid import Area, Position
from mpexl.sheets.markup import Element
from mpexl.sheets.package import Link
from mpexl.sheets.worksheet import column_span

ANCHORS = ("{*}twoCellAnchor", "{*}oneCellAnchor", "{*}absoluteAnchor")
DEFAULT_WIDTH = 9.140625  # in characters, as files state widths
_EMU_PER_PIXEL = 9525  # drawings are measured in English Metric Units
_EMU_PER_CHARACTER = 7 * _EMU_PER_PIXEL
_EMU_PER_ROW = 20 * _EMU_PER_PIXEL
_NUMBERS_OF_AN_ANCHOR = 8  # four edges, each followed by an offset in pixels

# VML is often not well-formed XML, so it is searched rather than parsed.
_VML_CONTROL = re.compile(rb'ObjectType="(?!Note")[^<]*(?:<[^<]*){0,12}?<\w+:Anchor>([\d,\s]+)<')


class ColumnWidths:
    def __init__(self, root: Element) -> None:
        defaults = markup.child(root, "sheetFormatPr")
        self.default = DEFAULT_WIDTH if defaults is None else float(defaults.get("defaultColWidth", DEFAULT_WIDTH))
        self._spans = [
            (column_span(columns), 0 if markup.is_set(columns, "hidden") else float(columns.get("width", self.default)))
            for columns in markup.children(root, "cols", "col")
        ]

    def reach(self, column: int, characters: float, limit: int = LAST_COLUMN) -> int:
        """Give the column in which something that wide ends, if it begins at the left edge of `column`."""
        while column < limit:
            characters -= next((width for span, width in self._spans if column in span), self.default)
            if characters <= 0:
                break
            column += 1
        return column


def read_obstacles(archive: Archive, links: list[Link], root: Element) -> list[Area]:
    obstacles: list[Area] = []
    for link in links:
        if link.part not in archive:
            continue
        if link.kind == "drawing":
            obstacles += _drawings(markup.parse(archive.read(link.part)), ColumnWidths(root))
        elif link.kind == "vmlDrawing":
            obstacles += _controls(archive.read(link.part))
        elif link.kind in ("table", "pivotTable"):
            table = markup.parse(archive.read(link.part))
            places = (table, *markup.children(table, "location"))
            obstacles += [area for place in places if (area := parse_area(place.get("ref", "")))]
    return obstacles


def top_left(anchor: Element) -> Position:
    """Give the cell over which a drawing begins."""
    return _number(anchor, "from", "row") + 1, _number(anchor, "from", "col") + 1


def _drawings(root: Element, widths: ColumnWidths) -> Iterator[Area]:
    for anchor in root.iter(*ANCHORS):
        top, left = top_left(anchor)
        if markup.child(anchor, "to") is not None:
            yield Area(top, left, _number(anchor, "to", "row") + 1, _number(anchor, "to", "col") + 1)
            continue
        across, down = _number(anchor, "from", "colOff"), 0
        for offset in (*markup.children(anchor, "pos"), *markup.children(anchor, "ext")):
            across += _whole(offset.get("x") or offset.get("cx"))
            down += _whole(offset.get("y") or offset.get("cy"))
        yield Area(top, left, top + down // _EMU_PER_ROW, widths.reach(left, across / _EMU_PER_CHARACTER))


def _controls(vml: bytes) -> Iterator[Area]:
    for anchor in _VML_CONTROL.findall(vml):
        numbers = [int(number) + 1 for number in re.findall(rb"\d+", anchor)]
        if len(numbers) == _NUMBERS_OF_AN_ANCHOR:
            left, top, right, bottom = numbers[::2]
            yield Area(top, left, bottom, right)


def _number(anchor: Element, *path: str) -> int:
    return next((_whole(element.text) for element in markup.children(anchor, *path)), 0)


def _whole(text: str | None) -> int:
    """Give a whole number, or 0 for other text: a drawing with an odd measure is no reason to refuse the workbook."""
    return int(text) if text and text.strip().isdecimal() else 0
