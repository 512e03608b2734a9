"""The text of formulas: their tokens, and the references among them.

openpyxl's tokenizer refuses some formulas that Excel writes, and its translator leaves some references unmoved
(tests/sheets/test_openpyxl.py).
"""

import re
from collections.abc import Iterator

from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW, column_letters, column_number, parse_area
from mpexl.sheets.grid import Area

Token = re.Match[str]

# A token's kind is its `lastgroup`.
_TOKEN = re.compile(
    r"""
      (?P<string> "(?:[^"]|"")*" )
    | (?P<function> [^\W\d][\w.]* ) \(
    | (?: (?P<sheet> '(?:[^']|'')+' | [\w.]+ | \#REF ) ! )?
      (?: (?P<area> \$?[A-Z]{1,3}\$?[0-9]+ (?: :\$?[A-Z]{1,3}\$?[0-9]+ )?
                  | \$?[A-Z]{1,3}:\$?[A-Z]{1,3}
                  | \$?[0-9]+:\$?[0-9]+ ) (?![\w.(\[])
        | (?P<lost> \#REF! )
        | (?P<name> (?:[^\W\d]|\\)[\w.]* ) )
    | (?P<number> (?:[0-9]+\.?[0-9]*|\.[0-9]+) (?:E[-+]?[0-9]+)? )
    | (?P<error> \#(?:N/A|[A-Z/0]+[!?]) )
    | (?P<bracket> \[ (?:[^\[\]]|\[[^\[\]]*\])* \] )
    | (?P<symbol> . )
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_COORDINATE = re.compile(r"(\$?)([A-Za-z]+|[0-9]+)")


def tokens(formula: str) -> Iterator[Token]:
    """Give the tokens of a formula. Every character is in exactly one."""
    return _TOKEN.finditer(formula)


def areas_in(formula: str) -> list[Area]:
    return [area for token in tokens(formula) if token["area"] and (area := parse_area(token["area"]))]


def moved(formula: str, down: int, across: int) -> str:
    """Give the formula as it reads when it is copied to another cell."""

    def move_coordinate(match: re.Match[str]) -> str:
        fixed, coordinate = match.groups()
        if fixed:
            return match[0]
        # Relative references wrap round the edges of the sheet.
        if coordinate.isdigit():
            return str((int(coordinate) + down - 1) % LAST_ROW + 1)
        return column_letters((column_number(coordinate) + across - 1) % LAST_COLUMN + 1)

    def move_token(token: Token) -> str:
        if not token["area"]:
            return token[0]
        return token[0].removesuffix(token["area"]) + _COORDINATE.sub(move_coordinate, token["area"])

    return _TOKEN.sub(move_token, formula)
