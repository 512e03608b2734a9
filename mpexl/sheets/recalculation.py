"""Formulas whose stored results are missing, false or out of date."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from mpexl.sheets.grid import Area, Cell, Origin, Position, Sheet, area_around
from mpexl.sheets.number_formats import GENERAL, decimals_shown
from mpexl.sheets.package import DefinedName
from mpexl.sheets.vetting import Reference, Vetted, vetter_for
from mpexl.sheets.worksheet import NOT_COMPUTED

if TYPE_CHECKING:
    from mpexl.sheets.engine import Result

Key = tuple[str, Position]

_SAME_WITHIN = 1e-9
_NEARLY_CANCELLED = 1e-14  # Excel rounds the remainder of such a subtraction to 0
_MAX_ROUNDS = 10
_MAX_CELLS_TO_INDEX = 64


class _Task(NamedTuple):
    """What there is to compute in one workbook."""

    sheets: list[Sheet]
    formulas: dict[Key, Cell]
    vetted: dict[Key, Vetted]  # those that the engine can be trusted with
    unknown: set[Key]


def recalculate(
    sheets: list[Sheet],
    names: list[DefinedName],
    withheld: Mapping[str, Iterable[Position]],
    *,
    rounds_to_formats: bool = False,
) -> None:
    """Bring the formula cells up to date. `withheld` cells are in the file, but not in `sheets`."""
    formulas = {(sheet.name, place): cell for sheet in sheets for place, cell in sheet.cells.items() if cell.formula}
    if not formulas:
        return
    unknown = {(sheet, position) for sheet, positions in withheld.items() for position in positions}
    vetter = vetter_for(tuple(sheet.name for sheet in sheets), tuple(names))
    vetted: dict[Key, Vetted] = {}
    for (sheet_name, position), cell in formulas.items():
        if trusted := vetter.vet(cell.formula or "", sheet_name):
            vetted[sheet_name, position] = trusted
    task = _Task(sheets, formulas, vetted, unknown)
    compute = _compute_as_displayed if rounds_to_formats else _try_to_compute

    # A stored 0 is a result if a spreadsheet program saved the file, and a placeholder if a script did.
    zeros_are_results = any(_has_result(cell, zeros_are_results=False) for cell in formulas.values())
    results = compute(task, zeros_are_results)
    if zeros_are_results and any(_is_false_zero(formulas[key], result) for key, result in results.items()):
        zeros_are_results = False
        results = compute(task, zeros_are_results)

    by_name = {sheet.name: sheet for sheet in sheets}
    for (sheet_name, position), cell in formulas.items():
        by_name[sheet_name].cells[position] = _updated(cell, results.get((sheet_name, position)), zeros_are_results)


def _has_result(cell: Cell, zeros_are_results: bool) -> bool:
    """Tell whether a formula's stored value is a result, and not the 0 or empty text that a script leaves."""
    if cell.value == NOT_COMPUTED:
        return False
    return zeros_are_results or cell.value is False or cell.value not in (0, "")


def _is_false_zero(cell: Cell, result: "Result") -> bool:
    return cell.value is not False and cell.value == 0 and isinstance(result, float | str) and not _same(0.0, result)


def _same(stored: object, fresh: object) -> bool:
    if isinstance(stored, float) and isinstance(fresh, float):
        return math.isclose(stored, fresh, rel_tol=_SAME_WITHIN, abs_tol=0 if stored else _NEARLY_CANCELLED)
    return type(stored) is type(fresh) and stored == fresh


def _updated(cell: Cell, result: "Result", zeros_are_results: bool) -> Cell:
    """Give a formula's cell with its fresh result, where that fills a gap or replaces a number that is out of date."""
    if _same(cell.value, result):
        return cell
    if _has_result(cell, zeros_are_results=False):
        if isinstance(cell.value, float) and isinstance(result, float):
            return cell._replace(value=result, stale=cell.value)
        return cell
    if isinstance(result, float | str | bool):
        return cell._replace(value=result, origin=Origin.COMPUTED)
    if _has_result(cell, zeros_are_results):
        return cell
    return cell._replace(value=result.text if result else NOT_COMPUTED, origin=Origin.ERROR)


def _compute_as_displayed(task: _Task, zeros_are_results: bool) -> dict[Key, "Result"]:
    """Give the results with each rounded to its number format. A stored result that is right unrounded is kept."""
    rounding: dict[Key, Vetted] = {}
    for key, vetted in task.vetted.items():
        number_format = task.formulas[key].number_format
        if number_format == GENERAL:
            rounding[key] = vetted
        elif (decimals := decimals_shown(number_format)) is not None:
            rounding[key] = vetted.rounded(decimals)
    unrounded = _try_to_compute(task, zeros_are_results)
    kept = {key: result for key, result in unrounded.items() if _same(task.formulas[key].value, result)}
    return _try_to_compute(task._replace(vetted=rounding), zeros_are_results) | kept


def _try_to_compute(task: _Task, zeros_are_results: bool) -> dict[Key, "Result"]:
    credible = {key for key, cell in task.formulas.items() if _has_result(cell, zeros_are_results)}
    try:
        return _compute(task, credible)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the engine is not an Exception
        return {}


def _compute(task: _Task, credible: set[Key]) -> dict[Key, "Result"]:
    """Give the fresh results. A formula that is left out keeps its stored result, if that is `credible`."""
    from mpexl.sheets.engine import Engine, ErrorValue

    sheets, formulas, vetted_formulas, unknown = task
    stored_errors = {key for key in credible if formulas[key].origin is Origin.ERROR}
    live = {key: vetted for key, vetted in vetted_formulas.items() if key not in stored_errors}
    if not live:
        return {}
    areas: dict[str, list[Area]] = defaultdict(list)
    for vetted in live.values():
        for read in vetted.reads:
            areas[read.sheet].append(read.area)
    involved = {sheet for sheet, _ in live} | areas.keys()
    extents = {sheet: area_around(sheet_areas) for sheet, sheet_areas in areas.items()}
    engine = Engine([sheet for sheet in sheets if sheet.name in involved], extents)

    def give_up(keys: set[Key]) -> None:
        """Stop computing these, and whatever reads one of them that has no stored result."""
        keys = keys | _readers(keys - credible, live, credible)
        for key in sorted(keys):
            live.pop(key, None)
            sheet, position = key
            if key in credible and sheet in involved and key not in engine.left_out:
                engine.set_value(sheet, position, formulas[key])

    credible = credible - engine.left_out
    give_up((formulas.keys() - live.keys()) | unknown | engine.left_out)
    engine.set_formulas({key: vetted.formula for key, vetted in live.items()})
    for _ in range(_MAX_ROUNDS):
        results = engine.compute(live)
        failed = {
            key
            for key, result in results.items()
            if result is None or (key in credible and isinstance(result, ErrorValue))
        }
        if not failed:
            return results
        give_up(failed)
    return {}


def _readers(unknown: set[Key], live: dict[Key, Vetted], credible: set[Key]) -> set[Key]:
    """Give the formulas that read an unknown cell, directly or through others that have no stored result."""
    if not unknown:
        return set()
    readers_by_cell: dict[Key, list[Key]] = defaultdict(list)
    readers_by_range: dict[Reference, list[Key]] = defaultdict(list)
    for key, vetted in live.items():
        for read in vetted.reads:
            top, left, bottom, right = read.area
            if (bottom - top + 1) * (right - left + 1) > _MAX_CELLS_TO_INDEX:
                readers_by_range[read].append(key)
                continue
            for row in range(top, bottom + 1):
                for column in range(left, right + 1):
                    readers_by_cell[read.sheet, (row, column)].append(key)

    affected: set[Key] = set()
    pending = list(unknown)
    while pending:
        sheet, position = pending.pop()
        readers = set(readers_by_cell.pop((sheet, position), ()))
        for read in [read for read in readers_by_range if read.sheet == sheet and read.area.holds(position)]:
            readers.update(readers_by_range.pop(read))
        pending += readers - affected - credible
        affected |= readers
    return affected
