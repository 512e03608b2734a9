"""What `run`, `check`, `report` and `drop` have in common: options in, results and an exit status out."""

import os
import sys
from collections.abc import Callable
from inspect import signature
from typing import TYPE_CHECKING, Any

import typer

from mpexl.cli.progress import progress_bar
from mpexl.cli.results import exit_status, show_workbook
from mpexl.cli.terminal import complain, console, plain
from mpexl.figures import counted

if TYPE_CHECKING:
    from mpexl.batch.runner import Batch, Runner

INTERRUPTED = 130


def carry_out(
    work: "Callable[[Runner], Batch]", given: dict[str, Any], close: "Callable[[Batch], None]" = lambda _: None
) -> None:
    """`given` holds the command's arguments by name. `close` prints its last words."""
    from mpexl.batch.tuning import tune_process

    tune_process()
    try:
        batch = work_through(work, given)
    except KeyboardInterrupt:
        complain("Interrupted. The same command goes on where this one stopped." if "out" in given else "Interrupted.")
        raise typer.Exit(INTERRUPTED) from None
    if given["as_json"]:
        sys.stdout.writelines(batch.json())
    else:
        show_batch(batch, given["details"])
        close(batch)
    for notice in batch.notices:
        complain(notice)
    if batch.trouble:
        raise batch.trouble
    raise typer.Exit(exit_status(batch, given["strict"]))


def work_through(work: "Callable[[Runner], Batch]", given: dict[str, Any]) -> "Batch":
    """Do the work with a runner that is set up as `given` says. An option that it lacks keeps its default."""
    from mpexl.batch.pool import Spares

    with Spares(_workers_to_start(given)) as spares:
        from mpexl.batch.runner import Runner
        from mpexl.choices import choose_options

        options = choose_options(
            **{name: given[name] for name in signature(choose_options).parameters if name in given}
        )
        how = {name: given[name] for name in ("answers", "documents", "jobs")}
        with progress_bar() as progress:
            return work(Runner(options=options, progress=progress, spares=spares, **how))


def _workers_to_start(given: dict[str, Any]) -> int:
    """A single file needs none. One core is left to this process, which is still loading."""
    from mpexl.batch.pool import cores

    first, *others = given["inputs"]
    return min(given["jobs"] or 1, cores() - 1) if others or not os.path.isfile(first) else 0  # noqa: PTH113


def show_batch(batch: "Batch", details: bool) -> None:
    """Print one workbook in full, or a line for each product of several."""
    from mpexl.cli.overview import show_overview

    out, several = console(), len(batch.packed) > 1
    if details or not several:
        for result in batch.results:
            show_workbook(out, result)
    if several:
        show_overview(out, batch.overview)
        out.print(plain(batch.overview.tally(), "bold"), soft_wrap=True)
    if batch.skipped:
        out.print(f"Skipped {counted(batch.skipped, 'unchanged workbook')}.")
    if batch.summary:
        out.print(plain(f"Summary: {batch.summary}"), soft_wrap=True)
    elif several and not details:
        out.print("Give --details for the modes and findings.")
