"""The command line. Commands import what they need when they run, so that --help is quick."""

import sys
from collections.abc import Callable

import typer

from mpexl.cli import compare, evaluate, inspect, reference, report, template
from mpexl.cli.terminal import complain, prepare_streams
from mpexl.errors import MpexlError
from mpexl.version import __version__

WRONG_CALL, INTERRUPTED = 2, 130

app = typer.Typer(
    help="Recompute and audit a radio test lab's RF exposure workbooks.\n\n"
    "Start with: mpexl run FOLDER. Your files are never changed; annotated copies go to the folder mpexl-out.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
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


_PANELS: dict[str, list[Callable[..., None]]] = {
    "Evaluate": [evaluate.run, evaluate.check, report.report],
    "Audit": [compare.diff, compare.verify, reference.validate],
    "Prepare": [inspect.inspect, template.template, reference.rules],
}
for _panel, _commands in _PANELS.items():
    for _command in _commands:
        app.command(rich_help_panel=_panel)(_command)


def main() -> None:
    try:
        # We expand globs ourselves, on every system alike.
        app(windows_expand_args=False)
    except MpexlError as error:
        complain(str(error))
        sys.exit(WRONG_CALL)
