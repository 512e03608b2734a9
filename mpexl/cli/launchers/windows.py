"""A shortcut on the desktop and in Send To.

It points straight at python.exe. A batch file would hand the dropped names to cmd.exe, which acts on &, % and ^.
"""

import ctypes
import sys
from pathlib import Path
from typing import Any

from mpexl.cli.launchers import ARGUMENTS, PURPOSE
from mpexl.errors import OutputError

assert sys.platform == "win32"

from comtypes import CoCreateInstance, COMError  # noqa: E402
from comtypes.persist import IPersistFile  # noqa: E402
from comtypes.shelllink import IShellLinkW, ShellLink  # noqa: E402

_FOLDERS = {"desktop": 0x10, "Send To": 0x09}  # CSIDL_DESKTOPDIRECTORY and CSIDL_SENDTO
_CREATE_IF_MISSING = 0x8000
_MAX_PATH = 260
_READ_ONLY = 0


def places() -> list[Path]:
    return [_shell_folder(name) / "mpexl.lnk" for name in _FOLDERS]


def command(path: Path) -> str:
    link = _new_link()
    try:
        link.QueryInterface(IPersistFile).Load(str(path), _READ_ONLY)
        return str(link.GetArguments())
    except COMError:
        return ""


def write(path: Path, python: str) -> None:
    link = _new_link()
    try:
        link.SetPath(python)
        link.SetArguments(" ".join(ARGUMENTS))
        link.SetDescription(PURPOSE)
        link.QueryInterface(IPersistFile).Save(str(path), True)
    except COMError as error:
        raise OutputError(f"{path} cannot be written. Check that you may save files in that folder.") from error


def _new_link() -> Any:
    return CoCreateInstance(ShellLink._reg_clsid_, IShellLinkW)


def _shell_folder(name: str) -> Path:
    """Ask the shell, since OneDrive or a company's policy may have moved the folder out of the user's profile."""
    path = ctypes.create_unicode_buffer(_MAX_PATH)
    if ctypes.windll.shell32.SHGetFolderPathW(None, _FOLDERS[name] | _CREATE_IF_MISSING, None, 0, path):
        raise OutputError(f"Windows cannot find your {name} folder. If it is on a network drive, connect that first.")
    return Path(path.value)
