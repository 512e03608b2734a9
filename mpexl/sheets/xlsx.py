"""An xlsx or xlsm package to a book."""

from mpexl.sheets import limits
from mpexl.sheets.addresses import LAST_COLUMN
from mpexl.sheets.asides import read_linked_asides, read_margins
from mpexl.sheets.book import Book, Source
from mpexl.sheets.formulas import areas_in
from mpexl.sheets.grid import Origin, Sheet
from mpexl.sheets.markers import Markers, Traces
from mpexl.sheets.number_formats import iso_date, shows_date
from mpexl.sheets.obstacles import read_obstacles
from mpexl.sheets.package import CONTENT_TYPES, Package, links_of
from mpexl.sheets.pages import restore_document
from mpexl.sheets.recalculation import recalculate
from mpexl.sheets.worksheet import WorksheetReader


def read_xlsx(package: Package, name: str) -> Book:
    package.archive.read(CONTENT_TYPES)  # refuse now what could not be grafted on later
    markers = Markers(package)
    our_sheets = markers.our_sheets()
    tabs = [tab for tab in package.tabs if tab.is_worksheet and tab.name not in our_sheets.values()]
    limits.check_cell_count(sum(_count_values(package.archive.read(tab.link.part)) for tab in tabs))

    reader = WorksheetReader(package)
    sheets: list[Sheet] = []
    traces: dict[str, Traces] = {}
    beside: dict[str, Sheet] = {}
    for tab in tabs:
        sheet, root = reader.read(tab)
        sheets.append(sheet)
        limits.check_cell_count(sum(len(sheet.cells) for sheet in sheets))
        links = links_of(package.archive, tab.link.part)
        sheet.obstacles = read_obstacles(package.archive, links, root)
        sheet.asides += [*read_margins(root), *read_linked_asides(package.archive, links)]
        restore_document(sheet, package.names)
        if left_behind := markers.traces_on(sheet):
            traces[sheet.name] = left_behind
            beside[sheet.name] = _take_out(sheet, left_behind)
        if not (left_behind and left_behind.print_area):
            printed = areas_in(package.print_area(sheet.name) or "")
            sheet.obstacles += [area for area in printed if area.right < LAST_COLUMN]

    withheld = {name: left_behind.cells for name, left_behind in traces.items()}
    recalculate(sheets, package.names, withheld, rounds_to_formats=package.rounds_to_formats)
    if any(map(shows_date, set(reader.number_formats.values()))):
        for sheet in sheets:
            _show_dates(sheet, package)

    def read_added() -> dict[str, Sheet]:
        by_name = {tab.name: tab for tab in package.tabs}
        with limits.reporting_on(name):
            return {role: reader.read(by_name[sheet_name]).sheet for role, sheet_name in our_sheets.items()}

    return Book(name, sheets, Source(package, our_sheets, traces, beside, read_added))


def _count_values(part: bytes) -> int:
    """Count the filled cells of a sheet without parsing it, so that a refusal is quick."""
    plain = part.count(b"</v>") + part.count(b"</is>")
    prefixed = (part.count(b":v>") + part.count(b":is>")) // 2  # these match the opening tags too
    return max(plain + prefixed, part.count(b"</f>"))


def _take_out(sheet: Sheet, traces: Traces) -> Sheet:
    """Move the cells of an earlier run out of the lab's sheet, and give them as a sheet of their own."""
    added = Sheet(sheet.name, {position: sheet.cells.pop(position) for position in sorted(traces.cells)})
    added.hidden_columns = sheet.hidden_columns & traces.columns
    sheet.hidden_columns -= traces.columns
    return added


def _show_dates(sheet: Sheet, package: Package) -> None:
    for position, cell in sheet.cells.items():
        if isinstance(cell.value, float) and shows_date(cell.number_format):
            text = iso_date(cell.value, date_1904=package.date_1904)
            sheet.cells[position] = cell._replace(value=text, origin=Origin.DATE, stale=None)
