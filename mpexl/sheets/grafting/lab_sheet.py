"""Laying an overlay on one of the lab's worksheets, and lifting that of an earlier run."""

import re
from copy import deepcopy

from mpexl.sheets import markup
from mpexl.sheets.addresses import address, parse_area
from mpexl.sheets.grafting import rows
from mpexl.sheets.grafting.authoring import Overlay
from mpexl.sheets.grid import area_around
from mpexl.sheets.markers import RULE_MARK, Traces
from mpexl.sheets.markup import Element
from mpexl.sheets.obstacles import ColumnWidths
from mpexl.sheets.worksheet import column_span

_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr", "sheetProtection"),
    *("protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate", "customSheetViews", "mergeCells"),
    *("phoneticPr", "conditionalFormatting"),
)
_ROW = re.compile(rb'<row r="([0-9]+)"')
_END_OF_ROWS = b"</sheetData>"
_SIZING = ("width", "customWidth", "bestFit", "hidden")


def last_row_touched(traces: Traces, overlay: Overlay | None) -> int:
    """Give the lowest row that we have written in, or will."""
    return max([overlay.last_row if overlay else 0, *(row for row, _ in traces.cells)])


class LabSheet:
    def __init__(self, part: bytes, last_row: int) -> None:
        """Parse a sheet down to `last_row`. The rest stays as bytes, since a tree takes twenty times the memory."""
        end = part.rfind(_END_OF_ROWS)
        below = next((row for row in _ROW.finditer(part, 0, max(end, 0)) if int(row[1]) > last_row), None)
        self._rows_below: bytes | memoryview = b""
        if below:
            self._rows_below = memoryview(part)[below.start() : end]
            part = part[: below.start()] + part[end:]
        self._root = markup.parse(part, any_size=True)  # reading it has shown that it is within the limits
        self._data = markup.section(self._root, "sheetData", _ORDER)
        self._columns = markup.section(self._root, "cols", _ORDER)
        self.widths = ColumnWidths(self._root)

    def lift(self, traces: Traces) -> None:
        """Remove the cells, column widths and conditional formats of an earlier run."""
        rows.remove_cells(self._data, traces)
        for column in sorted(traces.columns):
            self._size(column, {})
        for rule in self._rules():
            if any(RULE_MARK in (formula.text or "") for formula in rule):
                self._remove_rule(rule)

    def lay(self, overlay: Overlay) -> None:
        """Add the cells, column widths and conditional formats of an overlay."""
        overlay_root = markup.parse(b"".join(overlay.chunks(markup.namespace(self._root))), any_size=True)
        rows.add_cells(self._data, markup.section(overlay_root, "sheetData", _ORDER))
        for sizing in markup.children(overlay_root, "cols", "col"):
            for column in sorted(overlay.columns.intersection(column_span(sizing))):
                self._size(column, {name: value for name in _SIZING if (value := sizing.get(name))})
        self._add_rules(markup.children(overlay_root, "conditionalFormatting"))
        if overlay.fingerprints:
            self._widen_dimension(overlay_root)

    def to_bytes(self) -> bytes:
        if not len(self._columns):
            markup.remove(self._columns)
        part = markup.serialise(self._root).replace(b"<sheetData/>", b"<sheetData></sheetData>", 1)
        above, end, after = part.partition(_END_OF_ROWS)
        return b"".join((above, self._rows_below, end, after))

    def _size(self, column: int, sizing: dict[str, str]) -> None:
        """Replace the size of one column. It keeps any style and outline level that the lab gave it."""
        element = self._element_for(column)
        for name in _SIZING:
            element.attrib.pop(name, "")
        if sizing or len(element.attrib) > len(("min", "max")):
            # Without a width, Excel would hide the column.
            for name, value in ({"width": str(self.widths.default)} | sizing).items():
                element.set(name, value)
        else:
            markup.remove(element)

    def _element_for(self, column: int) -> Element:
        """Give the `<col>` of this column alone, split from a wider one or newly made."""
        elements = markup.children(self._columns, "col")
        col = next((element for element in elements if column in column_span(element)), None)
        if col is None:
            col = markup.append(self._columns, "col")
            self._columns.insert(sum(column_span(element).start < column for element in elements), col)
        else:
            span = column_span(col)
            if column > span[0]:
                col.addprevious(_spanning(deepcopy(col), span[0], column - 1))
            if column < span[-1]:
                col.addnext(_spanning(deepcopy(col), column + 1, span[-1]))
        return _spanning(col, column, column)

    def _rules(self) -> list[Element]:
        """Give the sheet's conditional formats. Excel moves one that refers to another sheet into the extensions."""
        sections = self._root.iterchildren("{*}conditionalFormatting", "{*}extLst")
        return [rule for section in sections for rule in section.iter("{*}cfRule")]

    def _remove_rule(self, rule: Element) -> None:
        """Remove a conditional format, and each container that holds no other."""
        emptied = rule
        for container in rule.iterancestors():
            if container is self._root or _has_sibling(emptied):
                break
            emptied = container
        markup.remove(emptied)

    def _add_rules(self, groups: list[Element]) -> None:
        """Add our conditional formats, marked as ours. The lab's keep their priorities, so ours come after them."""
        last = max((int(rule.get("priority", 0)) for rule in self._rules()), default=0)
        for index, group in enumerate(groups):
            for rule in group:
                if rule.get("type") != "expression":
                    raise ValueError("only a rule of the type 'formula' can be marked as ours")
                rule.set("priority", str(last + int(rule.get("priority", 1))))
                rule[0].text = f'AND({rule[0].text},{RULE_MARK}<>"")'
            if index:
                groups[index - 1].addnext(group)
            else:
                markup.insert_in_order(self._root, group, _ORDER)

    def _widen_dimension(self, overlay_root: Element) -> None:
        dimensions = markup.children(self._root, "dimension") + markup.children(overlay_root, "dimension")
        areas = [area for dimension in dimensions if (area := parse_area(dimension.get("ref", "")))]
        whole = area_around(areas)
        dimensions[0].set("ref", f"{address(whole.top, whole.left)}:{address(whole.bottom, whole.right)}")


def _spanning(element: Element, first: int, last: int) -> Element:
    element.attrib.update({"min": str(first), "max": str(last)})
    return element


def _has_sibling(element: Element) -> bool:
    """Tell whether another element of the same name has the same parent."""
    return any(next(element.itersiblings(element.tag, preceding=side), None) is not None for side in (True, False))
