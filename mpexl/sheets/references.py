"""The cells that anything in a lab's workbook reads, and in which a new value would therefore change its results."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mpexl.sheets import markup
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW, parse_area, unquoted_sheet
from mpexl.sheets.book import Book
from mpexl.sheets.formulas import tokens
from mpexl.sheets.grid import Area, area_around
from mpexl.sheets.markers import RULE_MARK
from mpexl.sheets.markup import Element
from mpexl.sheets.package import Package, Tab, links_of

_HAS_RULES = re.compile(rb"cfRule|dataValidation|sparkline")
_MOVING_ROW = re.compile(r"(?<![$0-9])[0-9]")
_MOVING_COLUMN = re.compile(r"(?<![$A-Za-z])[A-Za-z]")


class _Use(NamedTuple):
    """A formula, and how many further rows and columns it is applied to, with its relative references moving."""

    formula: str
    sheet: str | None  # None if it can be used on any
    down: int = 0
    across: int = 0


class _Read(NamedTuple):
    sheets: list[str]
    area: Area


def referenced_areas(book: Book) -> dict[str, list[Area]]:
    """Give, for each of the lab's worksheets, the areas that the lab's workbook refers to.

    Cell formulas, defined names, charts, sparklines, pivot tables, conditional formats and validations count. Print
    settings and what an earlier run added do not. A whole row ends in LAST_COLUMN, and a whole column in LAST_ROW.
    Where OFFSET or INDIRECT work out an address, only the references that they are given can be known.
    """
    areas_by_sheet: dict[str, set[Area]] = {sheet.name: set() for sheet in book.sheets}
    for use in set(_uses(book)):
        for sheets, area in _reads(use, list(areas_by_sheet)):
            for sheet in sheets:
                areas_by_sheet[sheet].add(area)
    return {sheet: sorted(areas) for sheet, areas in areas_by_sheet.items()}


def _uses(book: Book) -> Iterator[_Use]:
    if book.source is None:  # its copy has only values
        return
    package = book.source.package
    for sheet in book.sheets:
        yield from (_Use(cell.formula, sheet.name) for cell in sheet.cells.values() if cell.formula)
    yield from (_Use(formula, None, LAST_ROW, LAST_COLUMN) for formula in book.names.values())
    for tab in package.tabs:
        if tab.name not in book.source.our_sheets.values() and tab.link.part in package.archive:
            yield from _in_charts(package, tab)
            yield from _in_rules(package.archive.read(tab.link.part), tab.name)
    for link in package.links:
        if link.kind == "pivotCacheDefinition" and link.part in package.archive:
            for source in markup.parse(package.archive.read(link.part)).iter("{*}worksheetSource"):
                yield _Use(source.get("ref", ""), source.get("sheet"))


def _in_charts(package: Package, tab: Tab) -> Iterator[_Use]:
    archive = package.archive
    drawings = [link.part for link in links_of(archive, tab.link.part) if link.kind == "drawing"]
    for link in (link for drawing in drawings for link in links_of(archive, drawing)):
        if link.kind in ("chart", "chartEx") and link.part in archive:
            chart = markup.parse(archive.read(link.part))
            yield from (_Use(formula.text or "", tab.name) for formula in chart.iter("{*}f"))


def _in_rules(part: bytes, sheet: str) -> Iterator[_Use]:
    if not _HAS_RULES.search(part):
        return
    rows = markup.Stream(part, "row")
    for _ in rows:
        pass  # the rules come after them
    for rule in rows.root.iter("{*}cfRule", "{*}dataValidation", "{*}sparkline"):
        elements = rule.iter("{*}f", "{*}formula", "{*}formula1", "{*}formula2")
        formulas = [element.text for element in elements if element.text]
        formulas += [element.get("val", "") for element in rule.iter("{*}cfvo")]
        if any(RULE_MARK in formula for formula in formulas):
            continue
        places = _applied_to(rule)
        span = area_around([area for place in places if (area := parse_area(place))] or [Area(1, 1, 1, 1)])
        yield from (_Use(formula, sheet, span.bottom - span.top, span.right - span.left) for formula in formulas)
        if markup.local_name(rule) == "cfRule" and rule.get("type") != "expression":  # it judges the cells' own values
            yield from (_Use(place, sheet) for place in places)


def _applied_to(rule: Element) -> list[str]:
    holder = next(rule.iterancestors("{*}conditionalFormatting"), rule)
    return (holder.get("sqref") or holder.findtext("{*}sqref") or "").split()


def _reads(use: _Use, sheets: list[str]) -> Iterator[_Read]:
    """Give the areas that one use of a formula reads, each with the sheets that it is on.

    A range with a computed end, such as `B2:INDEX(F2:H2,3)`, lies within the rectangle round all that is named.
    """
    reads: list[_Read] = []
    has_computed_end = False
    all_tokens = list(tokens(use.formula))
    for index, token in enumerate(all_tokens):
        before = [earlier[0] for earlier in all_tokens[max(index - 2, 0) : index]]
        if token.lastgroup == "string" and before and before[-1].upper() == "INDIRECT(":
            reads += _reads(_Use(token[0][1:-1], use.sheet), sheets)
        elif token[0] == ":":
            has_computed_end = True
        elif token["area"] and (area := parse_area(token["area"])):
            spelling = unquoted_sheet(token["sheet"]) if token["sheet"] else use.sheet
            if before and before[-1].startswith("["):  # it is in another workbook
                continue
            if token["sheet"] and before[1:] == [":"] and all_tokens[index - 2].lastgroup == "name":
                spelling = f"{before[0]}:{spelling}"
            reads.append(_Read(_sheets_named(spelling, sheets), _swept(area, token["area"], use)))
    for read in reads:
        if has_computed_end:
            yield read._replace(area=area_around([other.area for other in reads if other.sheets == read.sheets]))
        else:
            yield read


def _sheets_named(spelling: str | None, sheets: list[str]) -> list[str]:
    """Give the sheets that a reference names. `First:Last` names all from the one to the other, and None names all."""
    if spelling is None:
        return sheets
    ends = spelling.lower().split(":")
    places = [place for place, sheet in enumerate(sheets) if sheet.lower() in ends]
    return sheets[places[0] : places[-1] + 1] if places else []


def _swept(area: Area, spelling: str, use: _Use) -> Area:
    """Give all that a reference covers as its formula moves. One that passes an edge comes back in at the other."""
    if use.down and _MOVING_ROW.search(spelling):
        bottom = area.bottom + use.down
        area = area._replace(bottom=bottom) if bottom <= LAST_ROW else area._replace(top=1, bottom=LAST_ROW)
    if use.across and _MOVING_COLUMN.search(spelling):
        right = area.right + use.across
        area = area._replace(right=right) if right <= LAST_COLUMN else area._replace(left=1, right=LAST_COLUMN)
    return area
