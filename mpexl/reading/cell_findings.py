"""Findings about cells as such: hidden, computed here, stale, typed over a formula, or not understood."""

from collections.abc import Iterator

from mpexl.figures import counted, figure
from mpexl.model.calculation import Source
from mpexl.model.findings import Finding, Severity
from mpexl.reading.language.amounts import read_cell
from mpexl.reading.language.text import one_line
from mpexl.reading.plans.plan import ColumnPlan, TablePlan
from mpexl.reading.quantities import INPUTS, RESULTS
from mpexl.reading.regions.page import Page, text_of
from mpexl.sheets import Origin, Sheet


def _finding(code: str, severity: Severity, source: Source, message: str) -> Finding:
    return Finding(code=code, severity=severity, cell=str(source), message=message)


def check_cells(table: TablePlan, sheet: Sheet) -> Iterator[Finding]:
    columns = [column for column in table.columns if column.kind in INPUTS | RESULTS]
    slots = list({slot.source: slot for column in columns for slot in column.slots if slot.cell}.values())
    if sheet.hidden and slots:
        yield _finding("hidden", "warning", slots[0].source, "This sheet is hidden. Its modes are counted.")
    rows = {slot.source.row: slot.source for slot in reversed(slots) if slot.source.row in sheet.hidden_rows}
    hidden = {s.source.column: s.source for s in reversed(slots) if s.source.column in sheet.hidden_columns}
    for noun, sources in (("row", rows), ("column", hidden)):
        if sources:
            message = f"The table has {counted(len(sources), f'hidden {noun}')}. What is hidden is counted."
            yield _finding("hidden", "warning", sources[min(sources)], message)
    computed = [slot.source for slot in slots if slot.cell and slot.cell.origin is Origin.COMPUTED]
    if computed:
        message = f"{counted(len(computed), 'formula')} had no stored result and had to be computed."
        yield _finding("computed", "info", computed[0], f"{message} Saving the file in Excel stores the results.")
    for slot in slots:
        if slot.cell and slot.cell.stale is not None and isinstance(slot.cell.value, float):
            message = f"The stored result {figure(slot.cell.stale)} is stale: the formula now gives"
            message += f" {figure(slot.cell.value)}, which is used. Recalculate the sheet (F9) and save it."
            yield _finding("stale_result", "warning", slot.source, message)
    for column in table.columns:
        yield from _typed_over(column) if column in columns else _not_understood(column)


def _typed_over(column: ColumnPlan) -> Iterator[Finding]:
    cells = {slot.source: slot.cell for slot in column.slots if slot.cell and isinstance(slot.cell.value, float)}
    typed = [source for source, cell in cells.items() if not cell.formula]
    if len(cells) - len(typed) >= max(2, 2 * len(typed)):
        for source in typed:
            message = "A number is typed here, where the other modes have a formula. Check that it is current."
            yield _finding("typed_over_formula", "warning", source, message)


def _not_understood(column: ColumnPlan) -> Iterator[Finding]:
    values = [amount.value for amount in column.amounts]
    counts_rows = values == list(range(1, len(values) + 1))
    if column.kind is None and values and not counts_rows:
        source = column.headers[-1] if column.headers else column.slots[0].source
        name = f'"{one_line(column.label.text, 40)}"' if column.label.text else "A column without a header"
        message = (
            f"{name} holds numbers that were not understood, and is not used. If it is an input, name it in a profile."
        )
        yield _finding("not_understood", "warning", source, message)


def unread_tables(page: Page) -> Iterator[Finding]:
    """A row of words over a row with a name and several numbers, which no layout explains."""
    for row in page.rows:
        header, first = (list(page.free(number).items()) for number in (row, row + 1))
        is_header = len(header) > 3 and all(text_of(cell) for _, cell in header)
        if is_header and first and text_of(first[0][1]) and sum(bool(read_cell(cell)) for _, cell in first) > 2:
            message = "This table was not understood, and is not used. If it has modes, name its labels in a profile."
            yield _finding("not_understood", "warning", page.slot(row, header[0][0]).source, message)
