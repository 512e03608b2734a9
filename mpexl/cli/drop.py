"""The command `drop`, which the icon starts in a window that closes when the command ends."""

import os
import subprocess
import sys
import traceback
from collections.abc import Callable
from contextlib import ExitStack, chdir, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from mpexl.cli.batches import INTERRUPTED, show_batch, work_through
from mpexl.cli.results import exit_status
from mpexl.cli.terminal import complain, say
from mpexl.errors import InputError, MpexlError
from mpexl.figures import counted

if TYPE_CHECKING:
    from mpexl.batch.drops import Drop
    from mpexl.batch.runner import Batch, Runner

Dropped = Annotated[
    list[str] | None, typer.Argument(metavar="INPUT", help="Workbooks, reports, folders, or a summary with answers.")
]

_TROUBLE = 2
_HOW_TO = (
    "Drag workbooks, reports or a folder onto the mpexl icon, and let go.",
    "mpexl rechecks them, writes the results to a folder mpexl-out beside them, and opens the results.",
    "Your own files are never changed.",
)


class _Outcome(NamedTuple):
    status: int
    to_open: Path | None = None


def drop(inputs: Dropped = None) -> None:
    """Do what the icon does: run with the answers given so far, write to mpexl-out beside the inputs, and open that.

    Exit status: as for run.
    """
    try:
        status = _run_all(inputs) if inputs else _explain()
    except KeyboardInterrupt:
        raise typer.Exit(INTERRUPTED) from None
    except MpexlError as error:
        complain(str(error))
        status = _TROUBLE
    except Exception:  # a fault of ours, which would vanish with the window
        traceback.print_exc()
        status = _TROUBLE
    _wait("Press Enter to close this window.")
    raise typer.Exit(status)


def _explain() -> int:
    for line in _HOW_TO:
        say(line)
    return 0


def _run_all(inputs: list[str]) -> int:
    from mpexl.batch.tuning import tune_process

    tune_process()
    say("mpexl is starting.")
    from mpexl.batch.drops import by_folder

    outcomes = [_run_folder(folder, paths) for folder, paths in by_folder(inputs).items()]
    # Excel does not open two workbooks of one name, and every summary has the same.
    gravest_first = sorted(outcomes, key=lambda outcome: -outcome.status)
    results = [outcome.to_open for outcome in gravest_first if outcome.to_open]
    if len(results) > 1:
        say("")
        say("Each folder has its own results. For one summary of all, drop the folder that holds them all.")
        for path in results:
            say(f"  {path}")
    if results:
        _open(results[0])
    return gravest_first[0].status


def _run_folder(folder: Path, paths: list[Path]) -> _Outcome:
    """An error ends the run of this folder only."""
    from mpexl.batch.drops import plan, seems_open

    say("")
    say(f"In {folder}", "bold")
    try:
        planned = plan(folder, paths)
        if seems_open(planned.summary):
            _wait(f"{planned.summary} seems to be open. Save it and close it, then press Enter.")
        batch = _work(planned, lambda runner: runner.run(planned.inputs, planned.out))
        _show(batch, planned)
        if batch.trouble:
            raise batch.trouble
        planned.remember()
        exhibits_status = _write_exhibits(planned, planned.due_an_exhibit(batch.results))
    except MpexlError as error:
        complain(str(error))
        return _Outcome(_TROUBLE)
    status = max(exit_status(batch, strict=False), exhibits_status)
    if len(batch.packed) > 1 or batch.verdict == "incomplete":
        return _Outcome(status, planned.summary)
    (only,) = batch.results
    return _Outcome(status, folder / only.output if only.output else None)


def _write_exhibits(planned: "Drop", workbooks: list[str]) -> int:
    """Write the exhibits of some workbooks, and give the exit status."""
    if not workbooks:
        return 0
    from mpexl.writing.exhibit.template import Template

    batch = _work(planned, lambda runner: runner.report(workbooks, planned.out, Template()))
    for result in batch.results:
        if result.output:
            say(f"Exhibit: {planned.folder / result.output}")
        else:
            complain(result.findings[0].message)
    for notice in batch.kept:
        complain(notice)
    return exit_status(batch, strict=False)


def _work(planned: "Drop", work: "Callable[[Runner], Batch]") -> "Batch":
    """Do some work in the drop's folder, with its answers."""
    given = {"inputs": planned.inputs, "answers": planned.answers, "documents": planned.documents, "jobs": None}
    with ExitStack() as stack:
        try:
            stack.enter_context(chdir(planned.folder))
        except OSError as error:
            raise InputError(
                f"{planned.folder} cannot be opened: {error.strerror}. Copy the files to a folder of your own."
            ) from error
        return work_through(work, given)


def _show(batch: "Batch", planned: "Drop") -> None:
    show_batch(batch, details=False)
    if len(batch.packed) == 1:  # its verdict may have scrolled out of the window
        say(batch.overview.tally(), "bold")
    for notice in batch.notices:
        complain(notice)
    if planned.reports_left_out:
        files = counted(planned.reports_left_out, "PDF or Word file")
        say(f"Left out {files}, since the folder has workbooks. To check a report, drop the report itself.")
    if planned.is_diverted:
        say(f"This folder cannot be written to, so the results are in {planned.out}", "bold")
    if batch.summary and any(each.verdict == "incomplete" for each in batch.packed):
        say(f"The open questions are on the sheet Answers of {planned.summary}", "bold")
        say("Fill in its yellow cells, save it, close it, and drop it on the icon.", "bold")


def _open(path: Path) -> None:
    say(f"Opening {path}")
    try:
        _start(path)
    except OSError:
        complain("No program was found to open it with. Open it in Excel or LibreOffice.")


def _start(path: Path) -> None:
    """Hand a file to the program that a double click would start. No shell sees its name."""
    if sys.platform == "win32":
        os.startfile(path)
    else:
        opener, nowhere = "open" if sys.platform == "darwin" else "xdg-open", subprocess.DEVNULL
        # In a session of its own, the program outlives this window.
        subprocess.Popen([opener, path], stdin=nowhere, stdout=nowhere, stderr=nowhere, start_new_session=True)


def _wait(request: str) -> None:
    """Wait for the Enter key, if there is a person to press it."""
    if sys.stdin and sys.stdin.isatty():
        say("")
        say(request)
        with suppress(EOFError):
            input()
