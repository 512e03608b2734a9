"""Laying an overlay on one of the lab's worksheets, and lifting that of an earlier run."""

import re
from copy import deepcopy

from mpexl.sheets import markup
from mpexl.sheets.addresses import address, parse_area
from mpexl.sheets.grafting import rows
from mpexl.sheets.grafting.authoring import Overlay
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
        """The rows below `last_row` stay as bytes, since a tree of them takes twenty times the memory."""
        end = part.rfind(_END_OF_ROWS)
        below = next((row for row in _ROW.finditer(part, 0, max(end, 0)) if int(row[1]) > last_row), None)
        self._rows_below = memoryview(part)[below.start() : end] if below else b""
        part = part[: below.start()] + part[end:] if below else part
        self._root = markup.parse(part, any_size=True)  # reading it has shown that it is within the limits
        self._data = markup.section(self._root, "sheetData", _ORDER)
        self._columns = markup.section(self._root, "cols", _ORDER)
        self.widths = ColumnWidths(self._root)

    def lift(self, traces: Traces) -> None:
        rows.remove_cells(self._data, traces)
        for column in sorted(traces.columns):
            self._size(column, {})
        for rule in self._rules():
            if any(RULE_MARK in (formula.text or "") for formula in rule):
                self._remove_rule(rule)

    def lay(self, overlay: Overlay) -> None:
        ours = markup.parse(b"".join(overlay.chunks(markup.namespace(self._root))), any_size=True)
        rows.add_cells(self._data, markup.section(ours, "sheetData", _ORDER))
        for sizing in markup.children(ours, "cols", "col"):
            for column in sorted(overlay.columns.intersection(column_span(sizing))):
                self._size(column, {name: value for name in _SIZING if (value := sizing.get(name))})
        self._add_rules(markup.children(ours, "conditionalFormatting"))
        if overlay.fingerprints:
            self._widen_dimension(ours)

    def to_bytes(self) -> bytes:
        if not len(self._columns):
            markup.remove(self._columns)
        part = markup.serialise(self._root).replace(b"<sheetData/>", b"<sheetData></sheetData>", 1)
        above, end, after = part.partition(_END_OF_ROWS)
        return b"".join((above, self._rows_below, end, after))

    def _size(self, column: int, sizing: dict[str, str]) -> None:
        """Replace the size of one column. It keeps any style and outline level that the lab gave it."""
        element = self._own_element(column)
        for name in _SIZING:
            element.attrib.pop(name, "")
        if sizing or len(element.attrib) > len(("min", "max")):
            # Without a width, Excel would hide the column.
            for name, value in ({"width": str(self.widths.default)} | sizing).items():
                element.set(name, value)
        else:
            markup.remove(element)

    def _own_element(self, column: int) -> Element:
        """The `<col>` of this column alone, split from a wider one or newly made."""
        elements = markup.children(self._columns, "col")
        own = next((element for element in elements if column in column_span(element)), None)
        if own is None:
            own = markup.append(self._columns, "col")
            self._columns.insert(sum(column_span(element).start < column for element in elements), own)
        else:
            span = column_span(own)
            if column > span[0]:
                own.addprevious(_spanning(deepcopy(own), span[0], column - 1))
            if column < span[-1]:
                own.addnext(_spanning(deepcopy(own), column + 1, span[-1]))
        return _spanning(own, column, column)

    def _rules(self) -> list[Element]:
        """Excel moves a rule that refers to another sheet into the extensions."""
        sections = self._root.iterchildren("{*}conditionalFormatting", "{*}extLst")
        return [rule for section in sections for rule in section.iter("{*}cfRule")]

    def _remove_rule(self, rule: Element) -> None:
        """With it goes each container that holds no other."""
        emptied = rule
        for container in rule.iterancestors():
            if container is self._root or _has_sibling(emptied):
                break
            emptied = container
        markup.remove(emptied)

    def _add_rules(self, groups: list[Element]) -> None:
        """The lab's rules keep their priorities, so ours come after them."""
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

    def _widen_dimension(self, ours: Element) -> None:
        dimensions = markup.children(self._root, "dimension") + markup.children(ours, "dimension")
        areas = [area for dimension in dimensions if (area := parse_area(dimension.get("ref", "")))]
        tops, lefts, bottoms, rights = zip(*areas, strict=True)
        dimensions[0].set("ref", f"{address(min(tops), min(lefts))}:{address(max(bottoms), max(rights))}")


def _spanning(element: Element, first: int, last: int) -> Element:
    element.attrib.update({"min": str(first), "max": str(last)})
    return element


def _has_sibling(element: Element) -> bool:
    """Whether another element of the same name has the same parent."""
    return any(next(element.itersiblings(element.tag, preceding=side), None) is not None for side in (True, False))
