"""The commands `run` and `check`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mpexl.cli import options as o
from mpexl.cli.progress import progress_bar
from mpexl.cli.results import exit_status, show_workbook
from mpexl.cli.terminal import complain, console, plain
from mpexl.figures import counted

if TYPE_CHECKING:
    from mpexl.batch.runner import Batch, Runner

_INTERRUPTED = 130


def _option(name: str, text: str, **settings: Any) -> Any:
    return typer.Option(name, help=text, rich_help_panel="Many workbooks", **settings)


Baseline = Annotated[
    str | None, _option("--baseline", "Rules to compare with. Verdicts that change come first.", metavar="LIST")
]
Answers = Annotated[
    Path | None, _option("--answers", "A summary whose Answers sheet you have filled in.", metavar="FILE")
]
Jobs = Annotated[int | None, _option("--jobs", "Workbooks at a time. Default: up to one for each core.", metavar="N")]
Details = Annotated[bool, _option("--details", "Show each workbook's modes and findings, as for a single one.")]
Csv = Annotated[bool, _option("--csv", "Also write the summary's tables as CSV files.")]
Force = Annotated[bool, _option("--force", "Also redo the workbooks that have not changed since the last run.")]


def run(
    inputs: o.Inputs,
    out: o.OutFolder = Path("mpexl-out"),
    as_json: o.Json = False,
    strict: o.Strict = False,
    rules: o.Rules = None,
    exposure: o.Exposure = None,
    distance: o.Distance = None,
    simultaneous: o.Simultaneous = None,
    reflection: o.Reflection = None,
    reserve: o.Reserve = None,
    profile: o.Profile = None,
    rules_files: o.RulesFiles = None,
    baseline: Baseline = None,
    answers: Answers = None,
    jobs: Jobs = None,
    details: Details = False,
    csv: Csv = False,
    force: Force = False,
) -> None:
    """Recompute and audit workbooks, and write an annotated copy of each and a summary.

    Example: mpexl run archive --rules ised-6 --baseline ised-4

    Exit status: 0 everything passes, 1 something does not, 2 a wrong call or a file that gave an error.
    """
    carry_out(lambda runner: runner.run(inputs, out, force=force, csv=csv), locals())


def check(
    inputs: o.Inputs,
    as_json: o.Json = False,
    strict: o.Strict = False,
    rules: o.Rules = None,
    exposure: o.Exposure = None,
    distance: o.Distance = None,
    simultaneous: o.Simultaneous = None,
    reflection: o.Reflection = None,
    reserve: o.Reserve = None,
    profile: o.Profile = None,
    rules_files: o.RulesFiles = None,
    baseline: Baseline = None,
    answers: Answers = None,
    jobs: Jobs = None,
    details: Details = False,
) -> None:
    """Recompute and audit workbooks, and write nothing.

    Example: mpexl check gateway.xlsx --distance 25cm

    Exit status: 0 everything passes, 1 something does not, 2 a wrong call or a file that gave an error.
    """
    carry_out(lambda runner: runner.check(inputs), locals())


def carry_out(
    work: "Callable[[Runner], Batch]", given: dict[str, Any], close: "Callable[[Batch], None]" = lambda _: None
) -> None:
    """`given` holds the command's arguments by name. `close` prints its last words."""
    from mpexl.batch.tuning import tune_process

    tune_process()
    from mpexl.batch.runner import Runner
    from mpexl.choices import choose_options

    options = choose_options(**{name: given[name] for name in choose_options.__kwdefaults__ or ()})
    try:
        with progress_bar() as progress:
            batch = work(Runner(options=options, answers=given["answers"], jobs=given["jobs"], progress=progress))
    except KeyboardInterrupt:
        complain("Interrupted." + " The same command goes on where this one stopped." * ("out" in given))
        raise typer.Exit(_INTERRUPTED) from None
    if given["as_json"]:
        sys.stdout.writelines(batch.json())
    else:
        _show(batch, given["details"])
        close(batch)
    for notice in batch.notices:
        complain(notice)
    if batch.trouble:
        raise batch.trouble
    raise typer.Exit(exit_status(batch, given["strict"]))


def _show(batch: "Batch", details: bool) -> None:
    from mpexl.cli.overview import show_overview

    out, several = console(), len(batch.packed) > 1
    if details or not several:
        for result in batch.results:
            show_workbook(out, result)
    if several:
        show_overview(out, batch.overview)
        out.print(plain(batch.overview.tally(), "bold"), soft_wrap=True)
    if batch.skipped:
        out.print(f"Skipped {counted(batch.skipped, 'unchanged workbook')}; --force skips none.")
    if batch.summary:
        out.print(plain(f"Summary: {batch.summary}"), soft_wrap=True)
    elif several and not details:
        out.print("Give --details for the modes and findings.")
