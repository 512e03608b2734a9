"""Where a workbook's pivot tables are. Each program lays them out afresh, and in its own way."""

from mpexl.sheets import markup
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW, parse_area
from mpexl.sheets.book import Book
from mpexl.sheets.grid import Area
from mpexl.sheets.package import links_of

_MARGIN = 3  # rows or columns that another layout may add


def pivot_areas(book: Book) -> dict[str, list[Area]]:
    """Give, for each sheet that has any, the cells that its pivot tables and their filters may fill."""
    areas: dict[str, list[Area]] = {}
    if book.source is None or not any(link.kind == "pivotCacheDefinition" for link in book.source.package.links):
        return areas
    archive = book.source.package.archive
    for tab in book.source.package.tabs:
        parts = [link.part for link in links_of(archive, tab.link.part) if link.kind == "pivotTable"]
        for root in (markup.parse(archive.read(part)) for part in parts if part in archive):
            filters = len(markup.children(root, "pageFields", "pageField"))
            for location in markup.children(root, "location"):
                if area := parse_area(location.get("ref", "")):
                    top = max(area.top - filters - _MARGIN, 1)
                    bottom, right = min(area.bottom + _MARGIN, LAST_ROW), min(area.right + _MARGIN, LAST_COLUMN)
                    areas.setdefault(tab.name, []).append(Area(top, area.left, bottom, right))
    return areas
