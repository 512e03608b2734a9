"""An annotated copy against the record of its run.

Nothing here knows how our sheets are laid out, so a copy from an earlier release verifies as well as a new one.
"""

import hashlib
import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from pydantic import ValidationError

from mpexl.compare.alignment import Alignment, Side
from mpexl.compare.cells import Difference, Place, count_cells, described, differences
from mpexl.compare.contents import has_result, same_result
from mpexl.compare.results import NO_FIGURES, match_modes, mode_changes, rows_of, sum_changes
from mpexl.compare.revisions import evaluated, trouble
from mpexl.errors import SettingsError
from mpexl.model.changes import Part, Run, SourceCheck, Verification
from mpexl.model.options import Options
from mpexl.sheets import Book, Cell, Origin, Position, Sheet, open_book, read_file
from mpexl.sheets.recalculation import recalculate
from mpexl.sheets.worksheet import NOT_COMPUTED
from mpexl.version import __version__
from mpexl.writing.guards import GUARD_COLUMN
from mpexl.writing.provenance import Contents, Record, read_record

# Our verdicts use REPT, which the engine is not trusted with, since its result can be of any size.
_REPEATED = re.compile(r'REPT\("([A-Z]{1,9})",([0-9]{1,3})\)')


def verify_file(path: Path, against: Path | None = None) -> Verification:
    """What goes wrong with either file is the status `error`."""
    try:
        book = open_book(read_file(path), str(path))
        record, hidden_cells = read_record(book)
        found = _verify(book, record, hidden_cells)
        found.against = _check_source(against, record) if against else None
    except Exception as error:
        return Verification(status="error", file=str(path), message=trouble(path, error))
    if found.cells_differ or found.figures_differ or (found.against and not found.against.same_file):
        found.status = "different"
    return found


def _verify(book: Book, record: Record, hidden_cells: Collection[Position]) -> Verification:
    found = Verification(status="same", file=book.name, run=record.run)
    contents, before = record.contents, record.contents.figures
    try:
        after = evaluated(book, Options.model_validate(record.options))
    except (ValidationError, SettingsError):
        after, found.status = NO_FIGURES, "error"
        found.message = (
            f"Only the cells were compared: mpexl {__version__} cannot use the recorded options. "
            f"To recompute the results too, verify with mpexl {record.run.version}."
        )
        pairs = []
    else:
        pairs = match_modes(before, after)
        found.old_verdict, found.new_verdict = before.verdict, after.verdict
        found.modes, found.sums = mode_changes(pairs), sum_changes(before, after)

    held = _with_beside(book.sheets, book.beside)
    held += [_without(sheet, hidden_cells if role == "record" else ()) for role, sheet in book.added.items()]
    beside = {each.name: each.to_sheet() for each in contents.beside}
    written = _with_beside([each.to_sheet() for each in contents.sheets], beside)
    written += [each.to_sheet() for each in contents.added.values()]
    alignment = Alignment(Side(written, contents.names), Side(held, book.names), rows_of(pairs))

    changed, ours = _tell_stored_results(differences(alignment), book, held), _Ours(contents, beside, book)
    if alignment.layout:  # a guard reaches to the edge of a sheet, and that edge does not move along
        changed = [each for each in changed if not _is_guard(each.new_place, book)]
    found.cells, found.layout = described(changed, before, after), alignment.layout
    found.cells_compared = count_cells(alignment)
    for difference, cell in zip(changed, found.cells, strict=True):
        cell.part = ours.part(difference) or cell.part
    if found.figures_differ and not found.cells_differ:
        found.message = f"No cell was edited, but the workbook now gives other results. {_likely_cause(record.run)}"
    return found


def _is_guard(place: Place | None, book: Book) -> bool:
    return place is not None and (place.sheet, place.positions[0][1]) == (book.added["record"].name, GUARD_COLUMN)


def _likely_cause(run: Run) -> str:
    if run.version == __version__:
        return "A number format or a merge was changed, or a result that mpexl cannot compute was not saved."
    return f"It was annotated by mpexl {run.version}, and this is {__version__}, which may read or rate it differently."


def _with_beside(sheets: Iterable[Sheet], beside: dict[str, Sheet]) -> list[Sheet]:
    """What is typed over a cell of ours is read as the lab's, so the two are compared as one sheet."""
    whole = []
    for sheet in sheets:
        own = beside.get(sheet.name) or Sheet(sheet.name)
        cells = dict(sorted((sheet.cells | own.cells).items()))
        whole.append(replace(sheet, cells=cells, hidden_columns=sheet.hidden_columns | own.hidden_columns))
    return whole


def _without(sheet: Sheet, positions: Collection[Position]) -> Sheet:
    return replace(sheet, cells={at: cell for at, cell in sheet.cells.items() if at not in positions})


def _tell_stored_results(found: list[Difference], book: Book, held: list[Sheet]) -> list[Difference]:
    """A result has only followed an edit if its formula gives it now."""
    if not any(each.kind == "followed" for each in found):
        return found
    stored, ours = {sheet.name: sheet for sheet in held}, {sheet.name for sheet in book.added.values()}
    fresh = {sheet.name: replace(sheet, cells=dict(sheet.cells)) for sheet in held}
    record = book.added["record"].name
    for name, sheet in fresh.items():
        for position in sheet.cells if name in ours else book.beside.get(name, Sheet(name)).cells:
            if name == record and position[1] == GUARD_COLUMN:  # the engine cannot compute the guards
                sheet.cells[position] = sheet.cells[position]._replace(formula=None)
            elif formula := sheet.cells[position].formula:
                spelt_out = _REPEATED.sub(lambda call: f'"{call[1] * int(call[2])}"', formula)
                sheet.cells[position] = Cell(NOT_COMPUTED, formula=spelt_out, origin=Origin.ERROR)
    recalculate(list(fresh.values()), book.source.package.names if book.source else [], withheld={})

    def is_forged(place: Place) -> bool:
        was, now = (sheets[place.sheet].cells[place.positions[0]] for sheets in (stored, fresh))
        return has_result(now) and not same_result(was, now)

    return [
        each._replace(kind="stored")
        if each.kind == "followed" and each.new_place and is_forged(each.new_place)
        else each
        for each in found
    ]


class _Ours:
    """Which differences are in cells that mpexl wrote."""

    def __init__(self, contents: Contents, beside: dict[str, Sheet], book: Book) -> None:
        self._old = {each.name: role for role, each in contents.added.items()}, beside
        self._new = {sheet.name: role for role, sheet in book.added.items()}, book.beside

    def part(self, difference: Difference) -> Part | None:
        place, (roles, beside) = (
            (difference.old_place, self._old) if difference.old_place else (difference.new_place, self._new)
        )
        if place is None:
            return None
        if place.sheet in roles:
            return "record" if roles[place.sheet] == "record" else "result"
        cells = beside[place.sheet].cells if place.sheet in beside else {}
        return "result" if all(position in cells for position in place.positions) else None


def _check_source(path: Path, record: Record) -> SourceCheck:
    data = read_file(path)
    if hashlib.sha256(data).hexdigest() == record.run.sha256:
        return SourceCheck(file=str(path), same_file=True)
    book = open_book(data, str(path))
    recorded = Side([each.to_sheet() for each in record.contents.sheets], record.contents.names)
    alignment = Alignment(recorded, Side(book.sheets, book.names))
    cells = described(differences(alignment, values_only=book.converted), record.contents.figures, NO_FIGURES)
    return SourceCheck(file=str(path), same_file=False, cells=cells, layout=alignment.layout)
