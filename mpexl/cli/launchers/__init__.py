"""The icon that files are dropped on. Each system has its own kind, and all do no more than start `mpexl drop`."""

import os
import shutil
import sys
from pathlib import Path
from typing import Protocol

from mpexl.errors import OutputError

# -P keeps Python from importing whatever lies in the folder that the icon happens to start in.
ARGUMENTS = ("-P", "-m", "mpexl", "drop")
PURPOSE = "Drop workbooks, reports or a folder here to recheck them with mpexl"


class Launcher(Protocol):
    """What the module of each system provides."""

    def places(self) -> list[Path]:
        """Give the paths at which the icon belongs."""

    def command(self, path: Path) -> str:
        """Give text that holds what the icon at `path` starts. It is empty if that cannot be read."""

    def write(self, path: Path, python: str) -> None:
        """Make or replace the icon, so that it starts `python` with ARGUMENTS and the dropped names."""


def launcher() -> Launcher:
    """Give the kind of icon that this system has."""
    if sys.platform == "win32":
        from mpexl.cli.launchers import windows as system
    elif sys.platform == "darwin":
        from mpexl.cli.launchers import macos as system
    else:
        from mpexl.cli.launchers import linux as system
    return system


def install(kind: Launcher, python: str) -> list[Path]:
    """Write the icons and give their paths. If a file of the user's has one of the names, none is written."""
    places = kind.places()
    for path in places:
        if os.path.lexists(path) and not _is_ours(kind, path):
            raise OutputError(f"{path} exists, and is not mpexl's icon. Rename it, and give the command again.")
    for path in places:
        kind.write(path, python)
    return places


def uninstall(kind: Launcher) -> list[Path]:
    """Delete the icons, and no other file that has their name. Give the paths of those that were there."""
    ours = [path for path in kind.places() if _is_ours(kind, path)]
    for path in ours:
        try:
            if path.is_dir():  # an application on macOS
                shutil.rmtree(path)
            else:
                path.unlink()
        except OSError as error:
            raise OutputError(f"{path} cannot be removed: {error.strerror}. Delete it by hand.") from error
    return ours


def _is_ours(kind: Launcher, path: Path) -> bool:
    """Any installation's icon counts, so that a new one can take it over."""
    return " ".join(ARGUMENTS) in kind.command(path)
