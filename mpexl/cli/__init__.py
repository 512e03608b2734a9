"""The command line. Commands import what they need when they run, so that --help is quick."""

import errno
import sys
from collections.abc import Callable

import typer

from mpexl.cli import compare, drop, evaluate, inspect, reference, report, shortcut, template
from mpexl.cli.arguments import arguments
from mpexl.cli.terminal import complain, drop_output, flush_output, prepare_streams
from mpexl.errors import MpexlError
from mpexl.version import __version__

WRONG_CALL = 2

app = typer.Typer(
    help="Recompute and audit a radio test lab's RF exposure workbooks.\n\n"
    "Start with: mpexl run FOLDER. Your files are never changed; annotated copies go to the folder mpexl-out.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"mpexl {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _version: bool = typer.Option(False, "--version", callback=_show_version, is_eager=True, help="Show the version."),
) -> None:
    prepare_streams()


_COMMANDS: dict[Callable[..., None], str] = {
    evaluate.run: "Recompute and audit workbooks, and write annotated copies.",
    evaluate.check: "The same, and write nothing.",
    report.report: "Write the exhibit as a Word document.",
    compare.diff: "Show what changed between two workbooks.",
    compare.verify: "Check that an annotated copy has not been edited.",
    inspect.inspect: "Show how a workbook is read, and start a profile.",
    template.template: "Write a blank workbook to fill in.",
    shortcut.shortcut: "Put an icon on the desktop to drop files on.",
    drop.drop: "Do what dropping files on that icon does.",
    reference.rules: "Show the rules, their limits and their clauses.",
    reference.validate: "Check this installation against published figures.",
}
for _command, _summary in _COMMANDS.items():
    app.command(short_help=_summary)(_command)


def main() -> None:
    try:
        # We expand globs ourselves, on every system alike.
        try:
            app(arguments(), windows_expand_args=False)
        finally:
            flush_output()
    except MpexlError as error:
        complain(str(error))
        sys.exit(WRONG_CALL)
    except OSError as error:  # trouble with a file has become an MpexlError by now
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        drop_output()
        complain("The output cannot be written: the disk is full. Free some space, or send it to another drive.")
        sys.exit(WRONG_CALL)
