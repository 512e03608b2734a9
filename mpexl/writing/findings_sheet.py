"""The Findings sheet."""

from typing import Any

from mpexl.figures import counted
from mpexl.model.results import WorkbookResult
from mpexl.sheets import quoted_sheet
from mpexl.writing.canvas import Canvas
from mpexl.writing.style import TITLE_HEIGHT, Styles, height_for

_WIDTHS = [10.0, 14.0, 72.0, 15.0, 15.0, 24.0, 20.0]
_SEVERITY, _PLACE, _FINDING, _PRINTED, _RECOMPUTED, _CAUSE, _CODE = range(len(_WIDTHS))
_PAGED_WIDTH = 24.0  # of the place, where it names a page as well
_MOST_LINKS = 2000  # a sheet may have 65,530, but Excel is slow to open with many


def write_findings(sheet: Any, styles: Styles, result: WorkbookResult) -> None:
    paged = any(finding.page for finding in result.findings)
    widths = list(_WIDTHS)
    if paged:
        widths[_PLACE] = _PAGED_WIDTH
    page = Canvas(sheet, styles, widths)
    page.set_height(TITLE_HEIGHT)
    page.line("Findings", "title")
    wrong = sum(finding.code == "value_mismatch" for finding in result.findings)
    checked = f"{counted(result.figures_checked, 'printed figure')} checked; {wrong or 'none'} wrong beyond rounding."
    page.line(checked if result.figures_checked or wrong else "No printed figure was checked.", "muted")
    page.next_row()
    if not result.findings:
        page.line("Nothing to report.")
        return
    titles = ["Severity", "Page" if paged else "Cell", "Finding", "Printed", "Recomputed", "Likely cause", "Code"]
    page.header(titles, left=range(_PLACE, len(titles)), centre=(_SEVERITY,))
    sheet.freeze_panes(page.row, 0)
    sheet.repeat_rows(page.row - 1)
    for number, finding in enumerate(result.findings):
        page.put(_SEVERITY, finding.severity, f"severity: {finding.severity}")
        if finding.cell and number < _MOST_LINKS:
            name, _, cell = finding.cell.rpartition("!")
            sheet.write_url(page.row, _PLACE, f"internal:{quoted_sheet(name)}!{cell}", styles["link"], finding.place)
        else:
            page.put(_PLACE, finding.place, "wrapped")
        texts = {
            _FINDING: finding.message,
            _PRINTED: finding.printed or "",
            _RECOMPUTED: finding.recomputed or "",
            _CAUSE: finding.cause or "",
            _CODE: finding.code,
        }
        for column, text in texts.items():
            page.put(column, text, "wrapped")
        sheet.set_row(page.row, max(height_for(texts[column], widths[column]) for column in (_FINDING, _CAUSE)))
        page.next_row()
