"""The commands `diff` and `verify`."""

# os.path answers False where pathlib raises, as for a name that Windows does not allow.
# ruff: noqa: PTH112

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

from mpexl.cli import options as o
from mpexl.cli.progress import progress_bar
from mpexl.cli.terminal import console, plain, print_json
from mpexl.errors import InputError, OutputError

if TYPE_CHECKING:
    from mpexl.model.changes import Changes
    from mpexl.model.options import Options

Pair = tuple[Path | None, Path | None]
Item = TypeVar("Item")
Found = TypeVar("Found")

_EXIT_STATUSES = {"same": 0, "different": 1, "added": 1, "removed": 1, "error": 2}

Old = Annotated[Path, typer.Argument(metavar="OLD", help="A workbook, or a folder of them.")]
New = Annotated[
    Path, typer.Argument(metavar="NEW", help="Its revision, annotated copy or report, or a folder of them.")
]
OutFile = Annotated[
    Path | None, typer.Option("--out", "-o", metavar="FILE", help="Also write a workbook with both side by side.")
]
Copy = Annotated[Path, typer.Argument(metavar="ANNOTATED", help="A copy that 'mpexl run' wrote, or a folder of them.")]
Against = Annotated[
    Path | None,
    typer.Option("--against", metavar="INPUT", help="The workbook that it should have been made from."),
]


def diff(
    old: Old,
    new: New,
    out: OutFile = None,
    as_json: o.Json = False,
    rules: o.Rules = None,
    exposure: o.Exposure = None,
    distance: o.Distance = None,
    simultaneous: o.Simultaneous = None,
    reflection: o.Reflection = None,
    profile: o.Profile = None,
    rules_files: o.RulesFiles = None,
    answers: o.Answers = None,
    documents: o.Documents = False,
) -> None:
    """Show what changed between two workbooks, and what that did to the ratios, sums and verdicts.

    Given a workbook and a PDF or Word file, say whether the report carries the workbook's modes and figures.

    Example: mpexl diff rev1.xlsx rev2.xlsx -o changes.xlsx

    Exit status: 0 the same, 1 different, 2 trouble.
    """
    from mpexl.batch.tuning import tune_process

    tune_process()
    from mpexl.choices import choose_options
    from mpexl.cli.changes import show_comparisons
    from mpexl.compare import compare_files
    from mpexl.sheets import write_atomically
    from mpexl.writing.comparison.workbook import comparison_workbook

    options = choose_options(
        rules=rules,
        exposure=exposure,
        distance=distance,
        simultaneous=simultaneous,
        reflection=reflection,
        profile=profile,
        rules_files=rules_files,
    )
    pairs = _pairs(old, new, documents)
    if out:
        _check_output(out, pairs)
    options_for = _answered(pairs, options, answers)
    found = _each(pairs, lambda pair: compare_files(*pair, options_for[pair]))
    (_print_json if as_json else show_comparisons)(found)
    if out and any(each.status != "error" for each in found):
        write_atomically(out, comparison_workbook(found))
        if not as_json:
            console().print(plain(f"Wrote {out}"), soft_wrap=True)
    raise _exit(found)


def verify(annotated: Copy, against: Against = None, as_json: o.Json = False) -> None:
    """Check that an annotated copy is still what mpexl wrote. It finds edits, and is no signature.

    Example: mpexl verify mpexl-out/gateway.mpe.xlsx --against gateway.xlsx

    Exit status: 0 the same, 1 different, 2 trouble.
    """
    from mpexl.cli.changes import show_verifications
    from mpexl.compare import verify_file

    found = _each(_copies(annotated, against), lambda copy: verify_file(copy, against))
    (_print_json if as_json else show_verifications)(found)
    raise _exit(found)


def _pairs(old: Path, new: Path, documents: bool) -> list[Pair]:
    from mpexl.batch.inputs import find_inputs
    from mpexl.batch.names import annotated_name
    from mpexl.compare import pair_files

    folders = [path for path in (old, new) if os.path.isdir(path)]
    if not folders:
        return [(old, new)]
    if len(folders) == 1:
        other = new if old in folders else old
        raise InputError(f"{folders[0]} is a folder, and {other} is not. Name two workbooks, or two folders.")
    olds, news = (
        {each.relative: each.path for each in find_inputs([folder], documents=documents)} for folder in folders
    )
    return pair_files(olds, news, annotated_name)


def _answered(pairs: list[Pair], options: "Options", path: Path | None) -> dict[Pair, "Options"]:
    """Both sides get the answers for either, so that only what the workbooks say makes a difference."""
    from mpexl.batch.answers import read_answers

    files = {pair: [file for file in pair if file] for pair in pairs}
    answers = read_answers(path, list({file: None for own in files.values() for file in own}), options)
    return {pair: answers.options_for(own, options) for pair, own in files.items()}


def _copies(annotated: Path, against: Path | None) -> list[Path]:
    from mpexl.batch.inputs import find_inputs
    from mpexl.batch.names import is_annotated

    if not os.path.isdir(annotated):
        return [annotated]
    if against:
        raise InputError(f"--against is for one copy, and {annotated} is a folder. Use `mpexl diff` for two folders.")
    if copies := [each.path for each in find_inputs([annotated]) if is_annotated(each.path)]:
        return copies
    raise InputError(f"{annotated} holds no annotated copy (*.mpe.xlsx). Name the folder that `mpexl run` wrote to.")


def _check_output(out: Path, pairs: list[Pair]) -> None:
    from mpexl.batch.inputs import identity
    from mpexl.writing.comparison.workbook import is_comparison

    if out.suffix.lower() != ".xlsx":
        raise OutputError(f"{out} is no name for a workbook. End it with .xlsx.")
    if identity(out) in {identity(path) for pair in pairs for path in pair if path}:
        raise OutputError(f"{out} is one of the workbooks to compare. Choose another name for -o.")
    if os.path.lexists(out) and not is_comparison(out):
        raise OutputError(f"{out} exists already, and is no earlier comparison. Choose another name for -o.")


def _each(items: Sequence[Item], work: Callable[[Item], Found]) -> list[Found]:
    found: list[Found] = []
    with progress_bar() as progress:
        for item in items:
            progress(len(found), len(items))
            found.append(work(item))
    return found


def _print_json(found: Sequence["Changes"]) -> None:
    from mpexl.model.changes import SCHEMA

    print_json({"schema": SCHEMA, "workbooks": [each.model_dump() for each in found]})


def _exit(found: Sequence["Changes"]) -> typer.Exit:
    return typer.Exit(max(_EXIT_STATUSES[each.status] for each in found))
