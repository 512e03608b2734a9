"""A desktop entry, as freedesktop.org specifies it."""

import os
import re
from contextlib import suppress
from pathlib import Path

from platformdirs import user_desktop_dir

from mpexl.cli.launchers import ARGUMENTS, PURPOSE
from mpexl.sheets import write_atomically

# GLib looks for the program before it turns %% into %, so a path with that sign can only be an argument.
_BY_WAY_OF_SH = ("sh", "-c", 'exec "$@"', "sh")
_ENTRY = """\
[Desktop Entry]
Type=Application
Name=mpexl
Comment={purpose}
Exec={command} %F
Icon=x-office-spreadsheet
Terminal=true
"""


def places() -> list[Path]:
    return [Path(user_desktop_dir(), "mpexl.desktop")]


def command(path: Path) -> str:
    with suppress(OSError):
        return os.fsdecode(path.read_bytes())
    return ""


def write(path: Path, python: str) -> None:
    words = map(_quoted, (*_BY_WAY_OF_SH, python, *ARGUMENTS))
    write_atomically(path, os.fsencode(_ENTRY.format(purpose=PURPOSE, command=" ".join(words))))
    with suppress(OSError):  # some file systems keep no permissions
        path.chmod(0o755)


def _quoted(word: str) -> str:
    """Escape a word for the key Exec: first as an argument, and then as the value of any key."""
    if re.fullmatch(r"[\w/.-]+", word):
        return word
    argument = re.sub(r'["`$\\]', r"\\\g<0>", word).replace("%", "%%")
    return '"' + argument.replace("\\", "\\\\").replace("\n", "\\n") + '"'
