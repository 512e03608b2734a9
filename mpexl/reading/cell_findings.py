"""Findings about cells as such: hidden, computed here, stale, typed over a formula, or not understood."""

from collections.abc import Iterator

from mpexl.figures import counted, figure
from mpexl.model.calculation import Source
from mpexl.model.findings import Finding, Severity
from mpexl.reading.plans.plan import ColumnPlan, TablePlan
from mpexl.reading.quantities import INPUTS, RESULTS
from mpexl.sheets import Origin, Sheet

_FORMULAS_PER_TYPED = 2  # a number stands out in a column that has at least so many formulas for each


def _finding(code: str, severity: Severity, source: Source, message: str) -> Finding:
    return Finding(code=code, severity=severity, cell=str(source), message=message)


def check_cells(table: TablePlan, sheet: Sheet) -> Iterator[Finding]:
    """The findings on the cells of a table's inputs and results."""
    columns = [column for column in table.columns if column.kind in INPUTS | RESULTS]
    slots = list({slot.source: slot for column in columns for slot in column.slots if slot.cell}.values())
    yield from _hidden([slot.source for slot in slots], sheet)
    computed = [slot.source for slot in slots if slot.cell and slot.cell.origin is Origin.COMPUTED]
    if computed:
        message = f"{counted(len(computed), 'formula')} had no stored result and had to be computed."
        yield _finding("computed", "info", computed[0], f"{message} Saving the file in Excel stores the results.")
    for slot in slots:
        if slot.cell and slot.cell.stale is not None and isinstance(slot.cell.value, float):
            message = f"The stored result {figure(slot.cell.stale)} is stale: the formula now gives"
            message += f" {figure(slot.cell.value)}, which is used. Recalculate the sheet (F9) and save it."
            yield _finding("stale_result", "warning", slot.source, message)
    for column in columns:
        yield from _typed_over(column)


def _hidden(cells: list[Source], sheet: Sheet) -> Iterator[Finding]:
    """A finding for a hidden sheet, and one each for the hidden rows and the hidden columns among some cells."""
    if sheet.hidden and cells:
        yield _finding("hidden", "warning", cells[0], "This sheet is hidden. Its modes are counted.")
    rows = {cell.row: cell for cell in reversed(cells) if cell.row in sheet.hidden_rows}
    columns = {cell.column: cell for cell in reversed(cells) if cell.column in sheet.hidden_columns}
    for noun, first_cells in (("row", rows), ("column", columns)):
        if first_cells:
            message = f"The table has {counted(len(first_cells), f'hidden {noun}')}. What is hidden is counted."
            yield _finding("hidden", "warning", first_cells[min(first_cells)], message)


def _typed_over(column: ColumnPlan) -> Iterator[Finding]:
    """A finding for each typed number in a column that is mostly formulas."""
    cells = {slot.source: slot.cell for slot in column.slots if slot.cell and isinstance(slot.cell.value, float)}
    typed = [source for source, cell in cells.items() if not cell.formula]
    if len(cells) - len(typed) >= _FORMULAS_PER_TYPED * len(typed):
        for source in typed:
            message = "A number is typed here, where the other modes have a formula. Check that it is current."
            yield _finding("typed_over_formula", "warning", source, message)
