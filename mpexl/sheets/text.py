"""The text of a cell as an xlsx file holds it: escapes, runs and superscripts."""

import re

from mpexl.sheets import markup
from mpexl.sheets.markup import Element

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")

_LEVEL = "0123456789+-−=()[]（）abcdefghijklmnoprstuvwxyz"
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾⁽⁾⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
_SUPERSCRIPTS = dict(zip(_LEVEL + _RAISED, _RAISED * 2, strict=True))


def unescape(text: str) -> str:
    """Decode the `_x000D_` that stands for a character which XML cannot hold."""
    if "_x" not in text:
        return text
    decoded = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return decoded.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # joins escaped surrogate pairs


def escape_characters(text: str) -> str:
    """The reverse of `unescape`."""
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def escape(text: str) -> str:
    """Text as it must stand between two tags."""
    if not text.isprintable() or "_x" in text:
        text = escape_characters(text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def read_string(item: Element) -> tuple[str, str | None]:
    """A shared or inline string as `Cell.value` and `Cell.plain`. Phonetic runs are no part of it."""
    shown = plain = ""
    shifted = False
    for piece in item:
        name = markup.local_name(piece)
        if name == "t":
            text, shift = unescape(piece.text or ""), None
        elif name == "r":
            text, shift = _run(piece)
        else:
            continue
        plain += text
        shown += _raised(text) if shift == "superscript" else text
        shifted |= shift in ("superscript", "subscript")
    return shown, plain if shifted else None


def _run(run: Element) -> tuple[str, str | None]:
    text = "".join(piece.text or "" for piece in markup.children(run, "t"))
    shifts = markup.children(run, "rPr", "vertAlign")
    return unescape(text), shifts[0].get("val") if shifts else None


def _raised(text: str) -> str:
    return "".join(letter if letter.isspace() else _SUPERSCRIPTS.get(letter.lower(), "*") for letter in text)
