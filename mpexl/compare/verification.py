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
    """Verify an annotated copy, and perhaps its source. What goes wrong with either is the status `error`."""
    try:
        book = open_book(read_file(path), str(path))
        record, hidden_cells = read_record(book)
        verification = _verify(book, record, hidden_cells)
        verification.against = _check_source(against, record) if against else None
    except Exception as error:
        return Verification(status="error", file=str(path), message=trouble(path, error))
    if (
        verification.cells_differ
        or verification.figures_differ
        or (verification.against and not verification.against.same_file)
    ):
        verification.status = "different"
    return verification


def _verify(book: Book, record: Record, hidden_cells: Collection[Position]) -> Verification:
    verification = Verification(status="same", file=book.name, run=record.run)
    contents, before = record.contents, record.contents.figures
    try:
        after = evaluated(book, Options.model_validate(record.options))
    except (ValidationError, SettingsError):
        after, verification.status = NO_FIGURES, "error"
        verification.message = (
            f"Only the cells were compared: mpexl {__version__} cannot use the recorded options. "
            f"To recompute the results too, verify with mpexl {record.run.version}."
        )
        pairs = []
    else:
        pairs = match_modes(before, after)
        verification.old_verdict, verification.new_verdict = before.verdict, after.verdict
        verification.modes, verification.sums = mode_changes(pairs), sum_changes(before, after)

    held = _with_beside(book.sheets, book.beside)
    held += [_without(sheet, hidden_cells if role == "record" else ()) for role, sheet in book.added.items()]
    beside = {each.name: each.to_sheet() for each in contents.beside}
    written = _with_beside([each.to_sheet() for each in contents.sheets], beside)
    written += [each.to_sheet() for each in contents.added.values()]
    alignment = Alignment(Side(written, contents.names), Side(held, book.names), rows_of(pairs))

    changed, ours = _tell_stored_results(differences(alignment), book, held), _Ours(contents, beside, book)
    if alignment.layout:  # a guard reaches to the edge of a sheet, and that edge does not move along
        changed = [each for each in changed if not _is_guard(each.new_place, book)]
    verification.cells, verification.layout = described(changed, before, after), alignment.layout
    verification.cells_compared = count_cells(alignment)
    for difference, cell in zip(changed, verification.cells, strict=True):
        cell.part = ours.part(difference) or cell.part
    if verification.figures_differ and not verification.cells_differ:
        verification.message = (
            f"No cell was edited, but the workbook now gives other results. {_likely_cause(record.run)}"
        )
    return verification


def _is_guard(place: Place | None, book: Book) -> bool:
    if place is None:
        return False
    _, column = place.positions[0]
    return place.sheet == book.added["record"].name and column == GUARD_COLUMN


def _likely_cause(run: Run) -> str:
    if run.version == __version__:
        return "A number format or a merge was changed, or a result that mpexl cannot compute was not saved."
    return f"It was annotated by mpexl {run.version}, and this is {__version__}, which may read or rate it differently."


def _with_beside(sheets: Iterable[Sheet], beside: dict[str, Sheet]) -> list[Sheet]:
    """Join each sheet with our cells beside its tables, since what is typed over ours is read as the lab's."""
    whole = []
    for sheet in sheets:
        ours = beside.get(sheet.name) or Sheet(sheet.name)
        cells = dict(sorted((sheet.cells | ours.cells).items()))
        whole.append(replace(sheet, cells=cells, hidden_columns=sheet.hidden_columns | ours.hidden_columns))
    return whole


def _without(sheet: Sheet, positions: Collection[Position]) -> Sheet:
    return replace(sheet, cells={at: cell for at, cell in sheet.cells.items() if at not in positions})


def _tell_stored_results(changed: list[Difference], book: Book, held: list[Sheet]) -> list[Difference]:
    """Mark as "stored" each result that seems to have followed an edit, but that its formula does not give."""
    if not any(each.kind == "followed" for each in changed):
        return changed
    stored, our_sheets = {sheet.name: sheet for sheet in held}, {sheet.name for sheet in book.added.values()}
    fresh = {sheet.name: replace(sheet, cells=dict(sheet.cells)) for sheet in held}
    record = book.added["record"].name
    for name, sheet in fresh.items():
        our_part = sheet if name in our_sheets else book.beside.get(name, Sheet(name))
        for position in our_part.cells:
            _, column = position
            if name == record and column == GUARD_COLUMN:  # the engine cannot compute the guards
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
        for each in changed
    ]


class _Ours:
    """Which differences are in cells that mpexl wrote."""

    def __init__(self, contents: Contents, beside: dict[str, Sheet], book: Book) -> None:
        self._old = {each.name: role for role, each in contents.added.items()}, beside
        self._new = {sheet.name: role for role, sheet in book.added.items()}, book.beside

    def part(self, difference: Difference) -> Part | None:
        place = difference.old_place or difference.new_place
        roles, beside = self._old if difference.old_place else self._new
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
