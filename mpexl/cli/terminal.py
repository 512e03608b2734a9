"""Writing to the terminal. What users typed is shown as text, never as markup or control codes."""

import io
import json
import os
import re
import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.console import Console
    from rich.text import Text

_WIDTH_IN_A_FILE = 120  # characters
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def prepare_streams() -> None:
    """Make a legacy code page show what it can, and ? for the rest."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def flush_output() -> None:
    """Flush now, while a full disk can still be reported. A reader that has gone, such as `head`, is no fault."""
    try:
        sys.stdout.flush()
    except BrokenPipeError:
        drop_output()


def drop_output() -> None:
    """Discard what could not be written, or Python would try it again as it exits, and print that error too."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def clean(text: str) -> str:
    """Give a text with a space for each character that could control the terminal or turn the text round."""
    return _CONTROL.sub(" ", text)


def plain(text: str, style: str = "") -> "Text":
    from rich.text import Text

    return Text(clean(text), style)


def console(*, errors: bool = False) -> "Console":
    from rich.console import Console

    stream = sys.stderr if errors else sys.stdout
    width = None if stream.isatty() else _WIDTH_IN_A_FILE
    return Console(file=stream, markup=False, emoji=False, highlight=False, width=width)


def say(message: str, style: str = "") -> None:
    """Print one line, unbroken, so that a path in it can be copied."""
    console().print(plain(message, style), soft_wrap=True)


def complain(message: str) -> None:
    sys.stderr.write(f"mpexl: {clean(message)}\n")


def print_json(content: Any) -> None:
    """Print JSON in ASCII, so that it is the same under every code page."""
    sys.stdout.write(json.dumps(content, allow_nan=False) + "\n")
