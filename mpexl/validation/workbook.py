"""The validation report as a workbook, for a lab's quality records."""

from datetime import datetime
from io import BytesIO

import xlsxwriter

from mpexl.model.findings import Verdict
from mpexl.term import Term, literal
from mpexl.validation.checks import BINARY_NOISE, Check, Validation
from mpexl.writing.canvas import Canvas, Words
from mpexl.writing.style import TITLE_HEIGHT, Styles, height_for

_COLUMNS = {
    "Quantity": 26.0,
    "Rule": 19.0,
    "Inputs": 72.0,
    "Published": 12.0,
    "Computed": 20.0,
    "Difference": 11.0,
    "Tolerance": 12.0,
    "Unit": 8.0,
    "Result": 8.0,
    "Source": 7.0,
    "Note": 44.0,
}
_WIDTHS = list(_COLUMNS.values())
_QUANTITY, _RULE, _INPUTS, _PUBLISHED, _COMPUTED, _DIFFERENCE, _TOLERANCE, _UNIT, _RESULT, _SOURCE, _NOTE = range(
    len(_COLUMNS)
)
_METHOD = (
    "The inputs of each figure were written into a workbook, which this installation read and evaluated like any "
    "other. The steps of the aperture method and of time averaging, and a share of a limit, come straight from the "
    "functions that the evaluation calls. "
    "A figure passes if the difference is within its tolerance: half of its last printed digit, none for a "
    "table's cell, or what the note explains. The sources are restatements, filings and manuals, listed at the end."
)


def validation_workbook(validation: Validation) -> bytes:
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        created = datetime.fromisoformat(validation.time.removesuffix(" UTC"))
        workbook.set_properties({"title": "Validation of mpexl", "created": created})
        page = Canvas(workbook.add_worksheet("Validation"), Styles(workbook), _WIDTHS)
        _write_summary(page, validation)
        sources = list(dict.fromkeys(check.source for check in validation.checks))
        page.header(list(_COLUMNS), left=(_QUANTITY, _RULE, _INPUTS, _UNIT, _NOTE), centre=(_RESULT, _SOURCE))
        page.sheet.repeat_rows(page.row - 1)
        page.sheet.autofilter(page.row - 1, 0, page.row - 1 + len(validation.checks), _NOTE)
        first = page.address(_RESULT)
        for check in validation.checks:
            _write_check(page, check, sources.index(check.source) + 1)
        page.styles.colour_verdicts(page.sheet, [f"{first}:{page.address(_RESULT)}"])
        page.heading("Sources")
        for number, source in enumerate(sources, 1):
            page.line(f"{number}. {source}")
    return file.getvalue()


def _label(passed: bool) -> str:
    return (Verdict.PASS if passed else Verdict.FAIL).label


def _write_summary(page: Canvas, validation: Validation) -> None:
    for text, look in (("Validation of mpexl", "title"), (_label(validation.passed), "banner")):
        page.sheet.set_row(page.row, TITLE_HEIGHT)
        page.line(text, look)
    page.styles.colour_verdicts(page.sheet, [f"A{page.row}"])
    page.line(validation.conclusion, "bold")
    page.line(f"Run at {validation.time} with {validation.installation}.")
    page.paragraph(_METHOD)
    page.next_row()
    page.line(f"Reviewed by: {'_' * 40}     Date: {'_' * 20}")
    page.next_row()


def _write_check(page: Canvas, check: Check, source: int) -> None:
    for column, text in ((_QUANTITY, check.quantity), (_RULE, check.scope), (_UNIT, f" {check.unit}")):
        page.put(column, text, "text")
    page.put(_INPUTS, check.inputs_text, "name")
    page.put(_NOTE, check.note, "wrapped")
    for column, number in ((_PUBLISHED, check.published), (_COMPUTED, check.computed), (_TOLERANCE, check.tolerance)):
        page.put(column, number, "right")
    page.put(_SOURCE, source, "status")
    if check.computed is None:
        page.put(_DIFFERENCE, None, "right")
        page.put(_RESULT, _label(False), "verdict")
    else:
        published, computed, difference, tolerance = map(page.address, (_PUBLISHED, _COMPUTED, _DIFFERENCE, _TOLERANCE))
        page.put(_DIFFERENCE, Term(abs(check.computed - check.published), f"ABS({computed}-{published})"), "small")
        within = f"{difference}<={tolerance}+ABS({published})*{literal(BINARY_NOISE)}"
        page.put(_RESULT, Words(_label(check.passed), f'IF({within},"{_label(True)}","{_label(False)}")'), "verdict")
    page.sheet.set_row(page.row, height_for(check.note, _WIDTHS[_NOTE]))
    page.next_row()
