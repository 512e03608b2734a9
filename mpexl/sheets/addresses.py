"""Cell addresses, for people and for formulas."""

from functools import cache


@cache
def column_letters(column: int) -> str:
    """1 is A, 27 is AA."""
    rest, last = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + last)


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def quoted_sheet(name: str) -> str:
    """A sheet's name as a formula must spell it."""
    return "'" + name.replace("'", "''") + "'"
