"""The formula engine, formualizer, behind the few calls that we need."""

import math
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any, NamedTuple

import formualizer

from mpexl.sheets.grid import Area, Cell, Origin, Position, Sheet
from mpexl.sheets.vetting import NO_ANSWER

_TIME_LIMIT_MS = 20_000
# The engine keeps a sheet as one dense block, and aborts the process if it cannot allocate it.
_MAX_SLOTS = 8_000_000
_MAX_COLUMNS = 512
_NOTHING = Area(0, 0, 0, 0)

_ERROR_TEXTS = {"Div": "#DIV/0!", "Na": "#N/A", "Name": "#NAME?", "Num": "#NUM!", "Ref": "#REF!", "Value": "#VALUE!"}
_ERROR_KINDS = {text: kind for kind, text in _ERROR_TEXTS.items()}


class ErrorValue(NamedTuple):
    """An error that Excel would show too."""

    text: str


Result = float | str | bool | ErrorValue | None  # None: the engine has no answer


class Engine:
    """The values of some sheets, on which formulas can be set and computed."""

    def __init__(self, sheets: list[Sheet], read: Mapping[str, Area]) -> None:
        """Load of each sheet only the values within its area in `read`."""
        self._workbook = _new_workbook()
        self.left_out: set[tuple[str, Position]] = set()  # cells too far out to be loaded
        slots = _MAX_SLOTS // len(sheets)
        for sheet in sheets:
            self._workbook.add_sheet(sheet.name)
            self._load(sheet, read.get(sheet.name, _NOTHING), slots)

    def _load(self, sheet: Sheet, read: Area, slots: int) -> None:
        cells = {position: cell for position, cell in sheet.cells.items() if cell.formula or read.holds(position)}
        width = max((column for _, column in cells if column <= _MAX_COLUMNS), default=1)
        values: dict[Position, Any] = {}
        for (row, column), cell in cells.items():
            if row * width > slots or column > width:
                self.left_out.add((sheet.name, (row, column)))
            elif cell.formula is None:
                values[row, column] = _literal(cell)
        if values:
            rows, columns = (range(min(numbers), max(numbers) + 1) for numbers in zip(*values, strict=True))
            block = [[values.get((row, column)) for column in columns] for row in rows]
            self._workbook.set_values_batch(sheet.name, rows[0], columns[0], block)

    def set_value(self, sheet: str, position: Position, cell: Cell) -> None:
        self._workbook.set_value(sheet, *position, _literal(cell))

    def set_formulas(self, formulas: Mapping[tuple[str, Position], str]) -> None:
        """Set each unbroken run down a column at once, which is quicker than cell by cell."""
        places = sorted((sheet, column, row) for sheet, (row, column) in formulas)
        for (sheet, column, _), run in groupby(enumerate(places), _run_of):
            rows = [row for _, (_, _, row) in run]
            block = [[f"={formulas[sheet, (row, column)]}"] for row in rows]
            self._workbook.set_formulas_batch(sheet, rows[0], column, block)

    def compute(self, cells: Iterable[tuple[str, Position]]) -> dict[tuple[str, Position], Result]:
        self._workbook.evaluate_all()
        return {(sheet, position): _result(self._workbook.get_value(sheet, *position)) for sheet, position in cells}


def _run_of(numbered_place: tuple[int, tuple[str, int, int]]) -> tuple[str, int, int]:
    """Give what the cells of an unbroken run share: a row and its index in a sorted list rise in step."""
    index, (sheet, column, row) = numbered_place
    return sheet, column, row - index


def _new_workbook() -> formualizer.Workbook:
    options = formualizer.EvaluationConfig()
    options.enable_parallel = False  # files are shared out among processes already, and threads do not survive a fork
    options.max_eval_time_ms = _TIME_LIMIT_MS
    workbook = formualizer.Workbook(config=formualizer.WorkbookConfig(eval_config=options))
    workbook.set_changelog_enabled(False)
    workbook.set_temporal_egress("serial")
    return workbook


def _literal(cell: Cell) -> Any:
    if cell.origin is Origin.ERROR:
        return {"type": "Error", "kind": _ERROR_KINDS.get(str(cell.value), "Value")}
    return cell.plain or cell.value


def _result(value: object) -> Result:
    if isinstance(value, bool | str):
        return None if value == NO_ANSWER else value
    if isinstance(value, int | float):
        return float(value) if math.isfinite(value) else ErrorValue("#NUM!")
    if isinstance(value, dict) and value.get("kind") in _ERROR_TEXTS:
        return ErrorValue(_ERROR_TEXTS[value["kind"]])
    return None
