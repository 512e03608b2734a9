"""What an annotated copy remembers of its run, so that it can be verified later.

It is JSON, compressed and kept in hidden rows of the Record sheet under a marker that carries its format version.
"""

import base64
import binascii
import os
import zlib
from datetime import UTC, datetime
from pathlib import Path
from typing import Self

from pydantic import BaseModel, ValidationError

from mpexl.errors import InputError, SettingsError
from mpexl.model.options import Options
from mpexl.sheets import Book, Cell, Sheet, address
from mpexl.sheets.markers import fingerprint
from mpexl.version import __version__

FORMAT = 1
MARKER = "mpexl record, format "
_CHUNK = 30_000  # a cell holds 32,767 characters
_MOST_CELLS_A_SHEET = 20_000  # of a larger sheet, only the digest is kept
_MOST_UNPACKED_BYTES = 200_000_000


class SheetSnapshot(BaseModel):
    digest: str
    cells: dict[str, str] | None

    @classmethod
    def of(cls, sheet: Sheet) -> Self:
        cells = {address(*position): text for position, cell in sheet.cells.items() if (text := essence(cell))}
        digest = f"{zlib.crc32(repr(cells).encode(errors='replace')):08x}"
        return cls.model_construct(digest=digest, cells=cells if len(cells) <= _MOST_CELLS_A_SHEET else None)


def essence(cell: Cell) -> str:
    """What stays the same when a spreadsheet program only opens and saves the file."""
    if cell.formula:
        return f"={fingerprint(cell.value, cell.formula, ())}"
    return f"{cell.value:.12g}" if isinstance(cell.value, float) else " ".join(str(cell.value).split())


class Provenance(BaseModel):
    version: str
    time: str
    file: str
    sha256: str
    options: Options
    sheets: dict[str, SheetSnapshot]

    @classmethod
    def of(cls, book: Book, sha256: str, options: Options) -> Self:
        sheets = {sheet.name: SheetSnapshot.of(sheet) for sheet in book.sheets}
        time = f"{run_time():%Y-%m-%d %H:%M:%S} UTC"
        return cls(
            version=__version__, time=time, file=Path(book.name).name, sha256=sha256, options=options, sheets=sheets
        )

    def to_cells(self) -> list[str]:
        packed = base64.b64encode(zlib.compress(self.model_dump_json().encode(), 3)).decode()
        return [f"{MARKER}{FORMAT}", *(packed[start : start + _CHUNK] for start in range(0, len(packed), _CHUNK))]

    @classmethod
    def from_book(cls, book: Book) -> Self:
        record = book.added.get("record")
        texts = [str(cell.value) for (_, column), cell in record.cells.items() if column == 1] if record else []
        start = max((place for place, text in enumerate(texts) if text.startswith(MARKER)), default=None)
        if start is None:
            raise InputError(f"{book.name} has no record of a run. Give a copy that `mpexl run` annotated.")
        if texts[start] != f"{MARKER}{FORMAT}":
            raise InputError(f"{book.name} was annotated by a newer mpexl. Upgrade mpexl.")
        try:
            packed = base64.b64decode("".join(texts[start + 1 :]))
            return cls.model_validate_json(zlib.decompressobj().decompress(packed, _MOST_UNPACKED_BYTES))
        except (binascii.Error, zlib.error, ValidationError, ValueError) as error:
            raise InputError(
                f"{book.name}: the hidden rows of its Record sheet were changed. Run mpexl again."
            ) from error


def run_time() -> datetime:
    """Now, unless SOURCE_DATE_EPOCH fixes it."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.fromtimestamp(int(fixed), UTC) if fixed else datetime.now(UTC)
    except (ValueError, OverflowError, OSError) as error:
        raise SettingsError(f'SOURCE_DATE_EPOCH is "{fixed}". Set it to a number of seconds, or unset it.') from error
