"""From the names that were dropped on the icon to runs: one for each folder, with its results in that folder.

A workbook thus meets the same answers whether it is dropped alone, with others or with its folder. A run's inputs are
named from that folder, so the answers still fit after it has been moved, or is opened under another drive letter.
"""

# os.path answers False where pathlib raises, and pathlib has no plain abspath.
# ruff: noqa: PTH100, PTH112, PTH113

import json
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZipFile

from platformdirs import user_documents_dir

from mpexl.batch import names
from mpexl.batch.inputs import REPORT_SUFFIXES, SUFFIXES, find_inputs, identity
from mpexl.batch.output_folder import digest
from mpexl.errors import InputError, OutputError
from mpexl.model.findings import Verdict
from mpexl.model.results import WorkbookResult
from mpexl.sheets import write_atomically

_OUT = Path("mpexl-out")
_LAST_DROP = Path(names.STATE, "drop.json")
_SUMMARY_TITLE = b">RF exposure summary<"  # among a summary's document properties


@dataclass(frozen=True)
class Drop:
    """One run. Its paths are absolute, or count from `folder`."""

    folder: Path
    inputs: list[str]
    out: Path
    answers: Path | None
    documents: bool  # whether the folder is searched for reports
    reports_left_out: int

    @property
    def summary(self) -> Path:
        return self.folder / self.out / names.SUMMARY

    @property
    def is_diverted(self) -> bool:
        """Whether the results go elsewhere, because the folder cannot be written to."""
        return self.out != _OUT

    def due_an_exhibit(self, results: Iterable[WorkbookResult]) -> list[str]:
        """The workbooks that were dropped by name and pass, and those whose earlier exhibit must not outlive a pass."""
        due = []
        for result in results:
            path = Path(result.file)
            if path.suffix.lower() not in SUFFIXES or len(path.parts) > 1:
                continue
            has_one = os.path.isfile(self.folder / self.out / names.exhibit_name(path))
            if has_one or (result.verdict is Verdict.PASS and result.file in self.inputs):
                due.append(result.file)
        return due

    def remember(self) -> None:
        """Record what the summary covers, for when the summary itself is dropped."""
        folder = str(self.folder) if self.is_diverted else os.pardir
        record = {"format": 1, "folder": folder, "inputs": self.inputs}
        write_atomically(self.folder / self.out / _LAST_DROP, json.dumps(record).encode())


def by_folder(dropped: Iterable[str]) -> dict[Path, list[Path]]:
    """Group the names by the folder whose run they belong to. A summary or an output folder stands for its last run."""
    groups: dict[Path, list[Path]] = {}
    for name in dropped:
        if not os.path.exists(name):  # noqa: PTH110
            raise InputError(
                f'"{name}" does not exist. If it is in an e-mail or a zip file, save it to a folder first.'
            )
        path = Path(os.path.abspath(name))
        if _is_output_folder(path):
            folder, paths = _last_drop(path)
        elif _is_summary(path):
            folder, paths = _last_drop(path.parent)
            paths.append(path)
        else:
            folder, paths = path if os.path.isdir(path) else path.parent, [path]
        groups.setdefault(folder, []).extend(paths)
    return groups


def plan(folder: Path, dropped: list[Path]) -> Drop:
    """Settle what to read and where to write, for one group of `by_folder`.

    A folder gives its reports only if it has no workbook, since a job's folder also holds manuals and data sheets.
    """
    summaries = [path for path in dropped if _is_summary(path)]
    paths = [path for path in dict.fromkeys(dropped) if path not in summaries]
    found = [each.path for each in find_inputs(paths, folder / _OUT, documents=True)]
    documents = not any(path.suffix.lower() in SUFFIXES for path in found)
    left_out = [] if documents else [path for path in found if path.suffix.lower() in REPORT_SUFFIXES]
    out = _OUT if _can_write(folder / _OUT) else _place_in_documents(folder)
    candidates = [*summaries, out / names.SUMMARY, _OUT / names.SUMMARY]
    return Drop(
        folder=folder,
        inputs=[str(path.relative_to(folder)) for path in paths],
        out=out,
        answers=next((path for path in candidates if os.path.isfile(folder / path)), None),
        documents=documents,
        reports_left_out=len(set(left_out) - set(paths)),
    )


def seems_open(workbook: Path) -> bool:
    """Whether Excel or LibreOffice has the workbook open. A lock file that a crash left behind says so too."""
    locks = (f"~${workbook.name}", f".~lock.{workbook.name}#")
    if any(os.path.lexists(workbook.with_name(lock)) for lock in locks):
        return True
    try:
        workbook.open("r+b").close()
    except OSError:
        return os.access(workbook, os.W_OK)
    return False


def _is_output_folder(path: Path) -> bool:
    return os.path.isfile(path / _LAST_DROP) or (path.name == _OUT.name and os.path.isdir(path / names.STATE))


def _is_summary(path: Path) -> bool:
    """Go by the content, since a user may save ours under any name, and a lab may call its own summary.xlsx."""
    if names.is_summary(path):
        return path.suffix == ".xlsx"
    if path.suffix.lower() == ".xlsx":
        with suppress(Exception), ZipFile(path) as package, package.open("docProps/core.xml") as properties:
            return _SUMMARY_TITLE in properties.read(10_000)  # the run will say what is wrong with a damaged file
    return False


def _last_drop(out: Path) -> tuple[Path, list[Path]]:
    """Give the folder and the inputs of the drop that last wrote to `out`."""
    try:
        record = json.loads((out / _LAST_DROP).read_bytes())
        folder = Path(os.path.abspath(out / record["folder"]))
        return folder, [folder / Path(name).name for name in record["inputs"]]
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise InputError(
            f"{out} has no record of a drop, so the summary's workbooks are not known. Put the summary into the "
            f"folder {_OUT} beside them, as {names.SUMMARY}, and drop the workbooks or their folder."
        ) from error


def _can_write(out: Path) -> bool:
    """Only an attempt tells, on a network drive or under the access lists of Windows."""
    trial = out / names.STATE / f"trial-{os.getpid()}"
    try:
        write_atomically(trial, b"")
    except OutputError:
        return False
    with suppress(OSError):
        trial.unlink()
    return True


def _place_in_documents(folder: Path) -> Path:
    """Give the same place for the same folder each time, and another for a folder that only has the same name."""
    mark = digest(os.fsencode(identity(folder)))[:6]
    return Path(user_documents_dir(), "mpexl-results", f"{folder.name} {mark}".strip())
