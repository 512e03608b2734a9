"""Which formulas the engine can be trusted with, and the cells that they read."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW, parse_area, unquoted_sheet
from mpexl.sheets.formulas import Token, tokens
from mpexl.sheets.grid import Area
from mpexl.sheets.package import DefinedName

# Their results depend on more than the cells they name, or fill more than one cell, or can be of any size.
_UNTRUSTED = frozenset(
    """AGGREGATE CELL EXPAND FORMULATEXT INDIRECT INFO ISFORMULA LAMBDA LET MAKEARRAY MUNIT NOW OFFSET RAND RANDARRAY
    RANDBETWEEN REPT SEQUENCE SHEET SHEETS SUBTOTAL TEXTSPLIT TODAY WEBSERVICE""".split()  # noqa: SIM905
)
# Outside these, Excel narrows a range to the formula's own row or column, while the engine takes all of it.
_TAKE_RANGES = frozenset(
    """AND AVERAGE AVERAGEA AVERAGEIF AVERAGEIFS COLUMNS CONCAT COUNT COUNTA COUNTBLANK COUNTIF COUNTIFS FORECAST
    HLOOKUP INDEX INTERCEPT LARGE LOOKUP MATCH MAX MAXA MAXIFS MEDIAN MIN MINA MINIFS OR PRODUCT RANK ROWS SLOPE SMALL
    STDEV STDEV.P STDEV.S SUM SUMIF SUMIFS SUMPRODUCT SUMSQ TEXTJOIN VLOOKUP XLOOKUP XMATCH""".split()  # noqa: SIM905
)
_MAX_LENGTH = 8192  # Excel's own limits
_MAX_NESTING = 64
_MAX_NAMES = 200


class Reference(NamedTuple):
    sheet: str
    area: Area


class Vetted(NamedTuple):
    formula: str  # with each defined name replaced by its meaning
    reads: list[Reference]


class _UntrustedError(Exception):
    pass


class Vetter:
    def __init__(self, sheets: Iterable[str], names: Iterable[DefinedName], knows: Callable[[str], bool]) -> None:
        self._sheets = {sheet.lower(): sheet for sheet in sheets}
        self._names = {(name.sheet, name.name.lower()): name.formula for name in names}
        self._knows = knows

    def vet(self, formula: str, sheet: str) -> Vetted | None:
        """None for external links, tables, unknown functions and whatever else the engine would get wrong."""
        try:
            return self._vet(formula, sheet)
        except _UntrustedError:
            return None

    def _vet(self, formula: str, sheet: str) -> Vetted:
        pieces: list[str] = []
        reads: list[Reference] = []
        open_calls: list[str] = []
        names_used = 0
        _require(len(formula) <= _MAX_LENGTH)
        pending = list(tokens(formula))[::-1]
        while pending:
            token = pending.pop()
            kind, text = token.lastgroup, token[0]
            if kind == "area":
                reads.append(self._reference(token, sheet))
                _require(":" not in token["area"] or not _TAKE_RANGES.isdisjoint(open_calls))
            elif kind == "function":
                function = token["function"].upper().removeprefix("_XLFN.").removeprefix("_XLWS.")
                _require(function not in _UNTRUSTED and self._knows(function))
                open_calls.append(function)
            elif kind == "name" and text.upper() not in ("TRUE", "FALSE"):
                names_used += 1
                _require(names_used <= _MAX_NAMES)
                pending += reversed(self._meaning(token, sheet))
                continue
            elif text == "(":
                open_calls.append("")
            elif text == ")":
                del open_calls[-1:]
            elif text == "{":
                _require(not _TAKE_RANGES.isdisjoint(open_calls))
            else:
                _require(kind not in ("bracket", "lost") and text not in (":", "!", "#", "@", "'", "|"))
            _require(len(open_calls) <= _MAX_NESTING)
            pieces.append(text)
        return Vetted("".join(pieces), reads)

    def _sheet(self, token: Token, own: str) -> str:
        sheet = self._sheets.get(unquoted_sheet(token["sheet"]).lower()) if token["sheet"] else own
        if sheet is None:
            raise _UntrustedError
        return sheet

    def _reference(self, token: Token, own: str) -> Reference:
        area = parse_area(token["area"])
        if area is None or area.bottom > LAST_ROW or area.right > LAST_COLUMN:
            raise _UntrustedError
        return Reference(self._sheet(token, own), area)

    def _meaning(self, token: Token, own: str) -> list[Token]:
        name = token["name"].lower()
        formula = self._names.get((self._sheet(token, own), name)) or self._names.get((None, name))
        if formula is None or len(formula) > _MAX_LENGTH:
            raise _UntrustedError
        meaning = list(tokens(formula))
        _require(all(_is_absolute(inner["area"]) for inner in meaning if inner["area"]))
        return meaning if len(meaning) == 1 else list(tokens(f"({formula})"))


def _is_absolute(area: str) -> bool:
    """A relative reference in a name means another cell wherever the name is used."""
    return all(
        corner[0] == "$" and (corner[1:].isalpha() or corner.rpartition("$")[2].isdigit()) for corner in area.split(":")
    )


def _require(condition: bool) -> None:
    if not condition:
        raise _UntrustedError
