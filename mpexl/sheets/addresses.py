"""Cell addresses, for people and for formulas.

Every run needs these, and loading openpyxl for its own would slow the start of each process (benchmarks/opening.py).
"""

import re
from functools import cache, lru_cache

from mpexl.sheets.grid import Area

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_CORNER = re.compile(r"\$?([A-Za-z]{0,3})\$?([0-9]{0,7})")


@cache
def column_letters(column: int) -> str:
    """Give the letters of a column: 1 is A, and 27 is AA."""
    rest, last = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    """Give the number of a column: A is 1, and AA is 27."""
    if not (len(letters) <= 3 and letters.isascii() and letters.isalpha()):
        raise ValueError(f"{letters!r} is not a column")
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


@lru_cache(maxsize=4096)
def parse_area(text: str) -> Area | None:
    """Give the cells of `B2`, `$B$2:$D$9`, `B:D` or `2:9`, or None for any other text."""
    start, colon, end = text.partition(":")
    first = _CORNER.fullmatch(start)
    last = _CORNER.fullmatch(end) if colon else first
    if not (first and last and any(first.groups()) and any(last.groups())):
        return None
    top, bottom = sorted((int(first[2] or 1), int(last[2] or LAST_ROW)))
    left, right = sorted((column_number(first[1] or "A"), column_number(last[1] or "XFD")))
    return Area(top, left, bottom, right)


def quoted_sheet(name: str) -> str:
    """Give a sheet's name as a formula must spell it."""
    return "'" + name.replace("'", "''") + "'"


def unquoted_sheet(spelling: str) -> str:
    return spelling[1:-1].replace("''", "'") if spelling.startswith("'") else spelling
