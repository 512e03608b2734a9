"""The XML of a cell, from the end of its address and style onwards."""

import math
import re

from mpexl.sheets.formulas import Token, tokens
from mpexl.sheets.text import escape

Value = float | str | bool

ERRORS = frozenset(("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"))
BLANK = "/>"

# Excel calls a file damaged if it exceeds one of these. It counts UTF-16 units, of which a character has up to two.
MAX_FORMULA_LENGTH = 8192
_MAX_TEXT_UNITS = 32_767
_MAX_LITERAL_UNITS = 255
_SURELY_FITS = _MAX_LITERAL_UNITS // 2  # characters
_PIECE_OF_LITERAL = re.compile(r'(?:[^"]|""){1,127}')
_QUOTED = re.compile(r"""(?:"[^"]*")+|'[^']*'""")  # strings and the names of sheets


def text_cell(text: str) -> str:
    """Give the XML of an inline string, which leaves the lab's shared strings as they are."""
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is></c>'


def value_cell(value: Value, formula: str | None = None) -> str:
    """Give the XML of a number, a truth value or an error. With a formula, the value may be text too."""
    if isinstance(value, str):
        kind, text = ' t="e"' if value in ERRORS else ' t="str"', stored(value)
    elif isinstance(value, bool):
        kind, text = ' t="b"', str(int(value))
    elif math.isfinite(value):
        kind, text = "", stored(value)
    else:
        kind, text = ' t="e"', "#NUM!"
    return f"{kind}><f>{escape(formula)}</f><v>{text}</v></c>" if formula else f"{kind}><v>{text}</v></c>"


def stored(value: Value) -> str:
    """Give text or a finite number as it stands in a cell."""
    if isinstance(value, str):
        return escape(fitted_text(value))
    return repr(float(value)).removesuffix(".0") if value else "0"


def fitted_text(text: str) -> str:
    """Give as much of a text as a cell can hold."""
    if 2 * len(text) <= _MAX_TEXT_UNITS:
        return text
    return text.encode("utf-16-le", "replace")[: 2 * _MAX_TEXT_UNITS].decode("utf-16-le", "ignore")


def fitted_formula(formula: str) -> str:
    """Give a formula without its "=", and with each string that is too long joined from shorter ones."""
    formula = formula.removeprefix("=")
    if len(formula) > _SURELY_FITS and max(map(len, _QUOTED.findall(formula)), default=0) > _SURELY_FITS:
        return "".join(map(_fitted_token, tokens(formula)))
    return formula


def _fitted_token(token: Token) -> str:
    content = token[0][1:-1]
    if token.lastgroup != "string" or len(content.encode("utf-16-le", "replace")) <= 2 * _MAX_LITERAL_UNITS:
        return token[0]
    return "(" + "&".join(f'"{piece}"' for piece in _PIECE_OF_LITERAL.findall(content)) + ")"
