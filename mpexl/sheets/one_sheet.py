"""One sheet of a workbook, without the cost of reading the others."""

from mpexl.sheets import limits
from mpexl.sheets.archive import ZIP_SIGNATURE, Archive
from mpexl.sheets.grid import Sheet
from mpexl.sheets.package import main_part, open_package
from mpexl.sheets.worksheet import WorksheetReader


def open_sheet(data: bytes, name: str, title: str) -> Sheet | None:
    """Give the stored values of the sheet with that title, or None unless the file is an xlsx that has one."""
    if not data.startswith(ZIP_SIGNATURE):
        return None
    with limits.reporting_on(name):
        archive = Archive.from_bytes(data)
        part = main_part(archive)
        if not (part and part.endswith("workbook.xml")):
            return None
        package = open_package(archive, part)
        tab = next((tab for tab in package.tabs if tab.is_worksheet and tab.name == title), None)
        return WorksheetReader(package).read(tab).sheet if tab else None
