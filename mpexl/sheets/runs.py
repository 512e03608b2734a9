"""Text that is partly raised or struck out, as the cell and the aside that a person would see."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mpexl.sheets.grid import Aside, AsideKind, Cell, Position, Sheet

_LEVEL = "0123456789+-−=()[]（）abcdefghijklmnoprstuvwxyz"
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾⁽⁾⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
_SUPERSCRIPTS = dict(zip(_LEVEL + _RAISED, _RAISED * 2, strict=True))
_DECIMAL_EXPONENT = re.compile(r"\s*[-−]?\d+[./]\d+\s*")


class Run(NamedTuple):
    """A stretch of text in one style."""

    text: str
    raised: bool = False
    struck: bool = False


class Wording(NamedTuple):
    """What some runs say."""

    standing: str  # without what is struck out, unless all of it is
    struck: bool = False  # all of it is struck out
    whole: str | None = None  # set only if a part is struck out


def raised(text: str) -> str:
    """Give text in superscript characters. One that has no such form becomes a footnote's star."""
    return "".join(letter if letter.isspace() else _SUPERSCRIPTS.get(letter.lower(), "*") for letter in text)


def exponent(text: str) -> str:
    """Give raised text as a document shows it. There is no raised decimal point, so 0.5 becomes ^0.5."""
    if not _DECIMAL_EXPONENT.fullmatch(text):
        return raised(text)
    return re.sub(r"\S+", r"^(\g<0>)" if "/" in text else r"^\g<0>", text.lstrip())


def wording(runs: Sequence[Run]) -> Wording:
    """Join runs, and tell what is struck out from what is left standing."""
    texts = [raised(run.text) if run.raised else run.text for run in runs]
    whole = "".join(texts)
    if not any(run.struck and run.text.strip() for run in runs):
        return Wording(whole)
    standing = "".join(text for text, run in zip(texts, runs, strict=True) if not run.struck)
    if not standing.strip():
        return Wording(whole, struck=True)
    return Wording(re.sub(" {2,}", " ", standing).strip(), whole=whole)


def put_wording(sheet: Sheet, position: Position, cell: Cell, words: Wording) -> None:
    """Put a cell on a sheet, with what `words` say about struck-out text."""
    sheet.cells[position] = cell._replace(struck=True) if words.struck else cell
    if words.whole is not None:
        sheet.asides.append(Aside(AsideKind.STRUCK_OUT, position, words.whole))
