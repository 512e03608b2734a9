"""An AppleScript application, since the Finder drops files on applications only. It runs the command in Terminal."""

import shlex
import subprocess
from contextlib import suppress
from pathlib import Path

from platformdirs import user_desktop_dir

from mpexl.cli.launchers import ARGUMENTS
from mpexl.errors import OutputError

_SCRIPT = """\
on run
    runInTerminal({{}})
end run

on open droppedItems
    runInTerminal(droppedItems)
end open

on runInTerminal(droppedItems)
    set shellLine to "{command}"
    repeat with droppedItem in droppedItems
        set shellLine to shellLine & " " & quoted form of POSIX path of droppedItem
    end repeat
    tell application "Terminal"
        do script shellLine & "; exit"
        activate
    end tell
end runInTerminal
"""


def places() -> list[Path]:
    return [Path(user_desktop_dir(), "mpexl.app")]


def command(path: Path) -> str:
    with suppress(OSError):
        return subprocess.run(["osadecompile", path], capture_output=True).stdout.decode(errors="replace")
    return ""


def write(path: Path, python: str) -> None:
    line = shlex.join((python, *ARGUMENTS))
    script = _SCRIPT.format(command=line.replace("\\", "\\\\").replace('"', '\\"'))
    try:
        subprocess.run(["osacompile", "-o", path, "-e", script], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise OutputError(f"{path} cannot be written. Check that Terminal may use your Desktop folder.") from error
