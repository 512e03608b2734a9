"""What an output folder remembers of its files, so that a rerun can skip them and never destroys an edit.

A file is written in a staging folder, then recorded, then moved into place. Wherever a run is cut off, each output is
therefore whole, and either current or named as outdated.
"""

import hashlib
import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import count, takewhile
from pathlib import Path
from typing import Literal, Self

from filelock import FileLock, Timeout
from pydantic import BaseModel, ValidationError

from mpexl.batch import names
from mpexl.errors import OutputError
from mpexl.model.findings import Verdict
from mpexl.sheets import write_atomically

_ID_LENGTH = 24  # short, since Windows limits the length of a path


class Receipt(BaseModel, ser_json_bytes="base64", val_json_bytes="base64"):
    """One output. A receipt that cannot be read, such as a newer one, only means that its work is done again."""

    format: Literal[1] = 1
    key: str  # of all that the output depends on
    sha256: str = ""  # of the output as it was written
    paths: tuple[str, str] = ("", "")  # input and output, as the result spells them
    verdict: Verdict = Verdict.ERROR
    result: bytes = b""


class OutputFolder:
    """The receipts of one output folder. As a context, it holds the folder's lock and its staging folder."""

    def __init__(self, out: Path) -> None:
        self._out = out
        self._staging = out / names.STATE / "staging"
        self._lock = FileLock(out / names.STATE / "lock", timeout=0)  # the system frees it however a run ends
        self.kept: list[tuple[Path, Path]] = []  # edited outputs, and their new names

    def __enter__(self) -> Self:
        try:
            self._lock.acquire()
        except Timeout as error:
            raise OutputError(
                f"Another run of mpexl is writing to {self._out}. Wait until it ends, or give another --out."
            ) from error
        except (OSError, NotImplementedError):  # some network drives have no locks, which must not bar them
            pass
        shutil.rmtree(self._staging, ignore_errors=True)
        trial = self._staging / "trial"  # finds a folder that cannot be written before any work is done
        try:
            write_atomically(trial, b"")
        except OutputError as error:
            self._lock.release()
            raise OutputError(str(error).replace(str(trial), str(self._out))) from error
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self._staging, ignore_errors=True)
        self._lock.release()

    def stage(self, output: Path) -> Path:
        """Give the path at which an output is written before it is published."""
        # With the process in the name, a worker that outlives a killed run cannot write into the next one.
        return self._staging / f"{self._id(output)}-{os.getpid()}"

    def current(self, output: Path, key: str) -> Receipt | None:
        """Give an output's receipt if it was made for this key and nobody has changed the file since, or else None."""
        receipt = self._receipt(output)
        return receipt if receipt and key and receipt.key == key and receipt.sha256 == file_digest(output) else None

    def wrote(self, output: Path) -> bool:
        return self._record(output).is_file()

    def withdraw(self, output: Path) -> None:
        """Name an output as outdated."""
        if not os.path.isfile(output):  # noqa: PTH113 - pathlib raises for a name that is too long
            return
        receipt = self._receipt(output)
        outdated = next(name for name in _outdated_names(output) if not os.path.lexists(name))
        try:
            output.rename(outdated)
        except OSError as error:
            program = "a PDF viewer" if names.is_marked(output) else "Excel"
            raise OutputError(
                f"{output} is out of date and cannot be replaced: it is open in {program}, or you have no permission "
                "to write there. Close it and run again."
            ) from error
        if not receipt or receipt.sha256 != file_digest(outdated):
            self.kept.append((output, outdated))

    def publish(self, output: Path, receipt: Receipt) -> None:
        """Move the staged file into place. What it replaces is deleted only if nobody has changed that."""
        self.withdraw(output)
        staged, before = self.stage(output), self._receipt(output)
        try:
            data = staged.read_bytes()
        except OSError as error:
            raise OutputError(f"{output} did not arrive. Every worker must see this folder; run again.") from error
        receipt.sha256 = digest(data)
        write_atomically(self._record(output), receipt.model_dump_json().encode())
        try:
            staged.replace(output)
        except OSError:  # this makes the folders, or says what is wrong
            write_atomically(output, data)
            with suppress(OSError):
                staged.unlink()
        for outdated in takewhile(os.path.lexists, _outdated_names(output)):
            if before and before.sha256 == file_digest(outdated):
                with suppress(OSError):
                    outdated.unlink()

    def _receipt(self, output: Path) -> Receipt | None:
        with suppress(OSError, ValidationError):
            return Receipt.model_validate_json(self._record(output).read_bytes())
        return None

    def _record(self, output: Path) -> Path:
        return self._out / names.STATE / f"{self._id(output)}.json"

    def _id(self, output: Path) -> str:
        return digest(os.fsencode(output.relative_to(self._out).as_posix()))[:_ID_LENGTH]


def _outdated_names(output: Path) -> Iterator[Path]:
    return (names.outdated_name(output, number) for number in count(1))


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def file_digest(path: Path) -> str:
    """Give the digest of a file, or an empty string if it is no ordinary file or cannot be read."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


def key_of(*parts: object) -> str:
    """Give a digest of what an output depends on: these parts, the program and any fixed date."""
    return digest(ascii((_program(), os.environ.get("SOURCE_DATE_EPOCH"), *parts)).encode())


@cache
def _program() -> str:
    """Give a digest of our code and rules, since two installations from git can differ under one version number."""
    files = sorted(path for path in Path(__file__).parents[1].rglob("*.*") if path.suffix in (".py", ".toml"))
    return digest(b"".join(path.read_bytes() for path in files))
