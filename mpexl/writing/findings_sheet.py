"""The Findings sheet."""

from typing import Any

from mpexl.figures import counted
from mpexl.model.results import WorkbookResult
from mpexl.sheets import quoted_sheet
from mpexl.writing.canvas import Canvas
from mpexl.writing.style import Styles, height_for

_WIDTHS = [10.0, 14.0, 72.0, 15.0, 15.0, 24.0, 20.0]
_PAGED_WIDTH = 24.0
_MOST_LINKS = 2000  # a sheet may have 65,530, but Excel is slow to open with many


def write_findings(sheet: Any, styles: Styles, result: WorkbookResult) -> None:
    paged = any(finding.page for finding in result.findings)
    page = Canvas(sheet, styles, [_WIDTHS[0], _PAGED_WIDTH if paged else _WIDTHS[1], *_WIDTHS[2:]])
    page.set_height(26)
    page.line("Findings", "title")
    wrong = sum(finding.code == "value_mismatch" for finding in result.findings)
    checked = f"{counted(result.figures_checked, 'printed figure')} checked; {wrong or 'none'} wrong beyond rounding."
    page.line(checked if result.figures_checked or wrong else "No printed figure was checked.", "muted")
    page.next_row()
    if not result.findings:
        page.line("Nothing to report.")
        return
    titles = ["Severity", "Page" if paged else "Cell", "Finding", "Printed", "Recomputed", "Likely cause", "Code"]
    page.header(titles, left=range(1, 7), centre=(0,))
    sheet.freeze_panes(page.row, 0)
    sheet.repeat_rows(page.row - 1)
    for number, finding in enumerate(result.findings):
        page.put(0, finding.severity, f"severity: {finding.severity}")
        if finding.cell and number < _MOST_LINKS:
            name, _, cell = finding.cell.rpartition("!")
            sheet.write_url(page.row, 1, f"internal:{quoted_sheet(name)}!{cell}", styles["link"], finding.place)
        else:
            page.put(1, finding.place, "wrapped")
        texts = (finding.message, finding.printed, finding.recomputed, finding.cause, finding.code)
        for column, text in enumerate(texts, 2):
            page.put(column, text or "", "wrapped")
        sheet.set_row(
            page.row, max(height_for(finding.message, _WIDTHS[2]), height_for(finding.cause or "", _WIDTHS[5]))
        )
        page.next_row()
