"""Whether two cells hold the same, apart from what a program respells when it saves a file."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from mpexl.sheets import Cell, Origin
from mpexl.sheets.addresses import unquoted_sheet
from mpexl.sheets.formulas import tokens
from mpexl.sheets.grafting.cells import ERRORS
from mpexl.sheets.worksheet import NOT_COMPUTED

TYPED_WITHIN = 1e-14  # programs keep 15 significant digits
COMPUTED_WITHIN = 1e-9

_NEXT_TO_ZERO = 1e-14
_TRUTHS = ("TRUE", "FALSE")
_CELL = re.compile(r"\$?[A-Z]+\$?[0-9]+")
_PREFIX = re.compile(r"^(?:_XLFN\.|_XLWS\.)+")
_VOLATILE = re.compile(r"\b(?:NOW|TODAY|RAND|RANDBETWEEN|RANDARRAY|CELL|INFO)\(", re.IGNORECASE)
_UNPRINTED = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


class Reference(NamedTuple):
    sheet: str  # in upper case, since formulas ignore it
    area: str  # empty for #REF!


Piece = str | float | Reference


def formula_of(cell: Cell) -> str | None:
    """Give a cell's formula. A plain TRUE or #N/A is none, although LibreOffice saves it as one."""
    return None if cell.formula in ("TRUE()", "FALSE()", *ERRORS) else cell.formula


def value_of(cell: Cell) -> float | str | bool:
    """Give a cell's value, without what programs spell differently: line ends and unprinted characters."""
    value = cell.formula if cell.formula in ERRORS else cell.plain or cell.value
    return _UNPRINTED.sub("", value.replace("\r\n", "\n").replace("\r", "\n")) if isinstance(value, str) else value


def is_blank(cell: Cell) -> bool:
    return cell.value == "" and not cell.formula


def has_result(cell: Cell) -> bool:
    """Whether a formula's result says anything. Some programs store none, and today's date is no edit."""
    return cell.origin not in (Origin.ERROR, Origin.DATE) and not _VOLATILE.search(cell.formula or "")


def same_value(old: object, new: object, within: float = COMPUTED_WITHIN) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        # A margin of 0 dB comes out of one program as 0 and out of another as 1e-16.
        return math.isclose(old, new, rel_tol=within, abs_tol=0 if within == TYPED_WITHIN else _NEXT_TO_ZERO)
    return type(old) is type(new) and old == new


def same_result(old: Cell, new: Cell) -> bool:
    """Whether two results are the same. LibreOffice may store a truth value as a number, so that is no change."""
    before, after = (float(value) if isinstance(value, bool) else value for value in (value_of(old), value_of(new)))
    return same_value(before, after)


def as_text(value: float | str | bool) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    return value if isinstance(value, str) else f"{value:.15g}"


def shown(cell: Cell) -> str:
    """Give a cell as the formula bar shows it."""
    return f"={cell.formula}" if formula_of(cell) else as_text(cell.formula if cell.formula in ERRORS else cell.value)


def result_of(cell: Cell) -> str | None:
    """Give a formula's result in few digits, or None if the cell has no formula or no result."""
    if not formula_of(cell) or cell.value == NOT_COMPUTED:
        return None
    return f"{cell.value:.6g}" if isinstance(cell.value, float) else as_text(cell.value)


def pieces(formula: str, sheet: str) -> list[Piece]:
    """Cut a formula on `sheet` into pieces that are the same however a program spells it."""
    kept: list[Piece] = []
    opened: list[int] = []
    just_closed = None
    for piece in _respelled(formula, sheet):
        start = opened.pop() if piece == ")" and opened else None
        if start is not None and kept[start] == "(" and (just_closed == start + 1 or len(kept) == start + 2):
            del kept[start]  # brackets round brackets, or round a single value
            just_closed = start
            continue
        if piece == "(":
            opened.append(len(kept))
        kept.append(piece)
        just_closed = start
    return kept


def _respelled(formula: str, sheet: str) -> Iterator[Piece]:
    stream = tokens(formula)
    for token in stream:
        match token.lastgroup:
            case "string":
                yield _UNPRINTED.sub("", token[0])
            case "number":
                yield float(token[0])
            case "area" | "lost":
                first, _, last = (token["area"] or "").upper().partition(":")
                area = first if not last or (first == last and _CELL.fullmatch(first)) else f"{first}:{last}"
                yield Reference((unquoted_sheet(token["sheet"]) if token["sheet"] else sheet).upper(), area)
            case "function" if token["function"].upper() in _TRUTHS:
                next(stream, None)
                yield token["function"].upper()
            case "function":
                yield _PREFIX.sub("", token["function"].upper())
                yield "("
            case _ if not token[0].isspace():
                yield token[0].upper().replace("'", "")
