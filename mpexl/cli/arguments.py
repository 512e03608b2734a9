r"""The program's arguments, as the user meant them.

The shells of Windows complete a folder as "C:\Old files\". Its programs take that last \" for a quote inside the
argument, and so run on into the arguments after it. Only the command line itself still shows where each one ended.
"""

import re
import sys

_PIECE = re.compile(
    r"""
      (?P<folder> " (?: \\[^"] | [^"\\] )* \\ ) "
      (?= $ | \s [^"]* $                              # no quote follows,
        | (?: \s [^"]* )? \s (?: -[\w-]+ =? )? " \S   # or the next one opens an argument or an option's value
      )
    | " (?: \\. | [^"\\] )* "                         # any other quoted text, such as "Dish 12\" + BT"
    | \\.
    """,
    re.VERBOSE,
)


def arguments() -> list[str]:
    """Give the arguments that follow the program's name."""
    given = sys.argv[1:]
    start = len(sys.orig_argv) - len(given)  # Python and its own options come first
    if sys.platform == "win32" and sys.orig_argv[start:] == given:
        line = _command_line()
        if (mended := with_folders_closed(line)) != line:
            return _split(mended)[start:]
    return given


def with_folders_closed(line: str) -> str:
    """Double the backslash at the end of each quoted folder, which is how Windows wants it written."""
    return _PIECE.sub(lambda piece: f'{piece["folder"]}\\"' if piece["folder"] else piece[0], line)


if sys.platform == "win32":
    import ctypes

    def _command_line() -> str:
        get = ctypes.WinDLL("kernel32").GetCommandLineW
        get.restype = ctypes.c_wchar_p
        return str(get())

    def _split(line: str) -> list[str]:
        split, count = ctypes.WinDLL("shell32").CommandLineToArgvW, ctypes.c_int()
        split.restype = ctypes.POINTER(ctypes.c_wchar_p)
        parts = split(line, ctypes.byref(count))
        return list(parts[: count.value])
