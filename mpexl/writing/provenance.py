"""What an annotated copy remembers of its run, so that it can be verified later.

It is JSON, compressed and kept in hidden rows of the Record sheet under a marker that carries its format version.
Cells are kept as they were, not as digests. That spares every run the work of normalising formulas, lets `verify` say
what an edited cell held, and lets a later release improve on what counts as a change.
"""

import base64
import json
import os
import re
import zlib
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple, Self

from pydantic import BaseModel, ValidationError
from pydantic_core import PydanticSerializationError, to_json

from mpexl.errors import InputError, SettingsError
from mpexl.model.calculation import Calculation
from mpexl.model.changes import QUANTITIES, Figures, ModeFigures, Rated, Run, SumFigures
from mpexl.model.findings import Finding
from mpexl.model.options import Options
from mpexl.model.results import WorkbookResult
from mpexl.sheets import Additions, Book, Cell, Origin, Position, Sheet
from mpexl.sheets.worksheet import NOT_COMPUTED
from mpexl.version import __version__

FORMAT = 1
RECORD_SHEET = "MPE Record"
_MARKER = re.compile(r"mpexl record, format (?P<format>[0-9]{1,9}), version (?P<version>.+)")  # in every format
_WITHOUT_RECORD = "`mpexl diff` can still compare it with the lab's original."
_CHUNK = 30_000  # a cell holds 32,767 characters
_MOST_UNPACKED_BYTES = 500_000_000

# Row, column, value and formula. The value is None if a formula has no result.
Entry = tuple[int, int, float | str | bool | None, str | None]


class Snapshot(NamedTuple):
    """A sheet as the record holds it.

    It is stored by position: a new field goes last, has a default and raises FORMAT.
    """

    name: str
    cells: list[Entry]
    hidden_rows: list[int]
    hidden_columns: list[int]
    hidden: bool = False
    stale: tuple[tuple[int, int, float], ...] = ()

    @classmethod
    def of(cls, sheet: Sheet) -> "Snapshot":
        cells: list[Entry] = [
            (row, column, None if formula and origin is Origin.ERROR else plain or value, formula)
            for (row, column), (value, _, formula, origin, plain, *_) in sheet.cells.items()
        ]
        stale = tuple((*position, cell.stale) for position, cell in sheet.cells.items() if cell.stale is not None)
        return cls(sheet.name, cells, sorted(sheet.hidden_rows), sorted(sheet.hidden_columns), sheet.hidden, stale)

    def to_sheet(self) -> Sheet:
        cells = {
            (row, column): Cell(NOT_COMPUTED, formula=formula, origin=Origin.ERROR)
            if value is None
            else Cell(value, formula=formula)
            for row, column, value, formula in self.cells
        }
        for row, column, stored in self.stale:
            cells[row, column] = cells[row, column]._replace(stale=stored)
        in_order = dict(sorted(cells.items()))
        return Sheet(self.name, in_order, [], self.hidden, set(self.hidden_rows), set(self.hidden_columns))


class Contents(NamedTuple):
    """The annotated copy as it was written."""

    sheets: list[Snapshot]  # the lab's
    added: dict[str, Snapshot]  # ours, by role
    beside: list[Snapshot]  # our cells on the lab's sheets
    names: dict[str, str]  # the lab's
    figures: Figures

    @classmethod
    def of(cls, book: Book, additions: Additions, figures: Figures) -> "Contents":
        added = {
            role: Snapshot(sheet.name, sheet.entries(), sheet.rows_hidden(), sheet.columns_hidden())
            for role, sheet in additions.sheets.items()
        }
        beside = [Snapshot(name, overlay.entries(), [], []) for name, overlay in additions.overlays.items()]
        return cls([Snapshot.of(sheet) for sheet in book.sheets], added, beside, book.names, figures)


class Provenance(Run):
    """A run, with the options that it was given."""

    options: Options

    @classmethod
    def of(cls, book: Book, sha256: str, options: Options) -> Self:
        time = f"{run_time():%Y-%m-%d %H:%M:%S} UTC"
        return cls(version=__version__, time=time, file=Path(book.name).name, sha256=sha256, options=options)

    def to_cells(self, contents: Contents) -> list[str]:
        """Give the texts of the hidden rows: the marker, and then the packed record."""
        # Without defaults, an option that a later release adds troubles an earlier one only if it was used.
        record = {
            "run": self.model_dump(exclude={"options"}),
            "options": self.options.model_dump(exclude_defaults=True),
            "contents": contents,
        }
        try:
            data = to_json(record, fallback=float)
        except PydanticSerializationError:  # a file name that is not Unicode, which the slower encoder can escape
            data = json.dumps(record, default=float).encode()
        packed = base64.b64encode(zlib.compress(data, 1)).decode()
        chunks = (packed[start : start + _CHUNK] for start in range(0, len(packed), _CHUNK))
        return [f"mpexl record, format {FORMAT}, version {self.version}", *chunks]


class Record(BaseModel):
    """What `read_record` unpacks from a copy."""

    run: Run
    options: dict[str, Any]  # unchecked, since cells can be compared even under options that this release lacks
    contents: Contents


def read_record(book: Book) -> tuple[Record, list[Position]]:
    """The record, and the cells of the Record sheet that hold it."""
    cells = book.added["record"].cells if "record" in book.added else {}
    markers = [(position, match) for position, cell in cells.items() if (match := _MARKER.fullmatch(str(cell.value)))]
    if not markers:
        if book.added or book.beside:
            raise InputError(f"{book.name} cannot be verified: its record was deleted. {_WITHOUT_RECORD}")
        raise InputError(f"{book.name} has no record of a run. Give a copy that `mpexl run` annotated, saved as .xlsx.")
    start, marker = markers[-1]
    if int(marker["format"]) > FORMAT:
        raise InputError(
            f"{book.name} was annotated by mpexl {marker['version']}, whose record mpexl {__version__} cannot read. "
            f"Upgrade mpexl. {_WITHOUT_RECORD}"
        )
    marker_row, marker_column = start
    below = [(row, column) for row, column in cells if column == marker_column and row > marker_row]
    try:
        data, used = _unpack(str(cells[position].value) for position in below)
        return Record.model_validate(json.loads(data)), [start, *below[:used]]
    except (zlib.error, ValueError) as error:
        raise InputError(
            f"{book.name} cannot be verified: the hidden rows of its Record sheet were changed. {_WITHOUT_RECORD}"
        ) from error


def lost_its_markers(book: Book) -> bool:
    """Whether a copy's sheets of ours would be read as the lab's."""
    records = [sheet for sheet in book.sheets if sheet.name.startswith(RECORD_SHEET)]
    texts = (str(cell.value) for sheet in records for cell in sheet.cells.values())
    return any(map(_MARKER.fullmatch, texts)) and not (book.added or book.beside)


def options_left_out(book: Book, options: Options) -> list[Finding]:
    """Warn of options that a copy was annotated with and that this run lacks.

    A copy that failed under an option must not pass unremarked because the option was forgotten.
    """
    try:
        earlier = Options.model_validate(read_record(book)[0].options)
    except (InputError, ValidationError):  # no record, or none that this release can read
        return []
    given = options.flags()
    left_out = [flag for name, flag in earlier.flags().items() if name not in (*given, "baseline", *earlier.answered)]
    dropped = {each.key for each in earlier.answers} - {each.key for each in options.answers}
    if dropped or set(earlier.answered) - {*given, *options.answered}:
        left_out.append("--answers")
    flags = " ".join(left_out)
    message = f"The workbook was annotated with {flags}, which this run leaves out. Give that again if it still holds."
    return [Finding(code="option_left_out", severity="warning", cell=None, message=message)] if flags else []


def _unpack(chunks: Iterable[str]) -> tuple[bytes, int]:
    """The data, and how many chunks it took. Someone may have typed below them."""
    unpacker, data = zlib.decompressobj(), bytearray()
    for used, chunk in enumerate(chunks, 1):
        data += unpacker.decompress(base64.b64decode(chunk, validate=True))
        if unpacker.eof:
            return bytes(data), used
        if len(data) > _MOST_UNPACKED_BYTES:
            break
    raise ValueError("the record does not end")


def figures_of(result: WorkbookResult, calculation: Calculation) -> Figures:
    """Give as much of a result as a comparison needs, with the cells that each mode was read from."""
    read_from: dict[str, list[str]] = {}
    for each in calculation.modes:
        read_from.setdefault(str(each.source), []).extend(map(str, (*each.linked, *each.parsed)))
    modes, sums = [], []
    for product in result.products:
        name = product.name if len(result.products) > 1 else ""
        for mode in product.modes:
            inputs = {quantity: getattr(mode, quantity) for quantity in QUANTITIES}
            rated = [Rated(part.rule, part.exposure, part.ratio, part.verdict) for part in mode.results]
            modes.append(ModeFigures(name, mode.name, mode.radio, mode.cell, read_from[mode.cell], inputs, rated))
        for total in product.totals:
            scope = total.rule, total.exposure
            sums.append(SumFigures(name, None, Rated(*scope, total.ratio, total.verdict)))
            sums += [SumFigures(name, part.label, Rated(*scope, part.ratio, part.verdict)) for part in total.sums]
    texts = [*(each.source for each in calculation.understood), *(note.source for note in calculation.notes)]
    return Figures(result.verdict, modes, sums, list(map(str, texts)))


def run_time() -> datetime:
    """Now, unless SOURCE_DATE_EPOCH fixes it."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.fromtimestamp(int(fixed), UTC) if fixed else datetime.now(UTC)
    except (ValueError, OverflowError, OSError) as error:
        raise SettingsError(f'SOURCE_DATE_EPOCH is "{fixed}". Set it to a number of seconds, or unset it.') from error
