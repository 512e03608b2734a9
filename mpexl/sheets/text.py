"""The text of a cell as an xlsx file holds it: escapes and runs."""

import re
from typing import NamedTuple

from mpexl.sheets import markup
from mpexl.sheets.markup import Element
from mpexl.sheets.runs import Run

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def unescape(text: str) -> str:
    """Decode the `_x000D_` that stands for a character which XML cannot hold."""
    if "_x" not in text:
        return text
    decoded = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return decoded.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # joins escaped surrogate pairs


def escape_characters(text: str) -> str:
    """Encode as `_x000D_` each character that XML cannot hold. It is the reverse of `unescape`."""
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def escape(text: str) -> str:
    """Give text as it must stand between two tags."""
    if not text.isprintable() or "_x" in text:
        text = escape_characters(text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


class RichText(NamedTuple):
    """A string in several fonts."""

    runs: list[Run]
    runs_in_struck_cell: list[Run]
    is_shifted: bool  # it has a superscript or a subscript


def read_string(item: Element) -> str | RichText:
    """Give a shared or inline string."""
    if len(item) == 1 and markup.local_name(item[0]) == "t":
        return unescape(item[0].text or "")
    is_shifted = any(shift.get("val") != "baseline" for shift in markup.children(item, "r", "rPr", "vertAlign"))
    return RichText(read_runs(item), read_runs(item, struck=True), is_shifted)


def read_runs(item: Element, *, struck: bool = False) -> list[Run]:
    """Give the runs of a string, without the phonetic ones. `struck` is for those that have the cell's font."""
    runs = []
    for piece in item.iterchildren("{*}t", "{*}r"):
        texts = [piece] if markup.local_name(piece) == "t" else markup.children(piece, "t")
        text, font = unescape("".join(element.text or "" for element in texts)), markup.child(piece, "rPr")
        if font is None:
            runs.append(Run(text, struck=struck))
        else:
            shifts = [element.get("val") for element in markup.children(font, "vertAlign")]
            runs.append(Run(text, "superscript" in shifts, is_struck(font)))
    return runs


def is_struck(font: Element) -> bool:
    return any(strike.get("val", "1") not in ("0", "false") for strike in markup.children(font, "strike"))
