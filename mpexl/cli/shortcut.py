"""The command `shortcut`."""

import sys
from typing import Annotated

import typer

from mpexl.cli.launchers import install, launcher, uninstall
from mpexl.cli.terminal import say

Remove = Annotated[bool, typer.Option("--remove", help="Take the icon away again.")]


def shortcut(remove: Remove = False) -> None:
    """Put an icon on the desktop, and in Send To on Windows. Drop workbooks, reports or a folder on it to run them."""
    if remove:
        for line in [f"Removed {path}" for path in uninstall(launcher())] or ["There is no icon of mpexl's to remove."]:
            say(line)
        return
    for path in install(launcher(), sys.executable):
        say(f"Wrote {path}")
    say("Drop workbooks, reports or a folder on the icon mpexl on your desktop.")
