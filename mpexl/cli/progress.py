"""A progress bar, for a person at a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from mpexl.cli.terminal import console


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """Give a function to call with the files done and the files in all. Its bar on standard error leaves no trace."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=console(errors=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Looking for changes", total=None)

        def update(done: int, total: int) -> None:
            bar.update(task, completed=done, total=total, description="Workbooks" if done < total else "Summing up")

        yield update
