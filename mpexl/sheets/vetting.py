"""Which formulas the engine can be trusted with, and the cells that they read."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import dropwhile
from typing import NamedTuple

from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW, parse_area, unquoted_sheet
from mpexl.sheets.formulas import Token, tokens
from mpexl.sheets.functions import COMPARABLE, CONDITIONS, TAKE_RANGES, TRUSTED
from mpexl.sheets.grid import Area
from mpexl.sheets.package import DefinedName

NO_ANSWER = "#UNTRUSTED!"  # the result of a vetted formula whose conditions do not hold

_COMPARING = frozenset("<=>")
_LEFTWARDS, _RIGHTWARDS = -1, 1
_MAX_LENGTH = 8192  # Excel's own limits
_MAX_NESTING = 64
_MAX_NAMES = 200
_REMEMBERED_FORMULAS = 2000


class Reference(NamedTuple):
    sheet: str
    area: Area


class Vetted(NamedTuple):
    expression: str  # with each defined name replaced by its meaning
    reads: tuple[Reference, ...]
    conditions: tuple[str, ...]  # on the arguments of its functions

    @property
    def formula(self) -> str:
        """What the engine is given. The conditions stand outermost, where no IFERROR of the lab's can hide them."""
        if not self.conditions:
            return self.expression
        return f'IF(IFERROR(AND({",".join(self.conditions)}),FALSE),{self.expression},"{NO_ANSWER}")'

    def rounded(self, decimals: int) -> "Vetted":
        """Give the same formula with its result rounded, if that is a number."""
        text = self.expression
        return self._replace(expression=f"IF(ISNUMBER({text}),ROUND({text},{decimals}),{text})")


class _Opening(NamedTuple):
    """A bracket that is still open."""

    function: str  # empty for a bare bracket or an array
    starts: list[int]  # for each argument so far, the index of its first piece


class _UntrustedError(Exception):
    pass


@lru_cache(maxsize=16)
def vetter_for(sheets: tuple[str, ...], names: tuple[DefinedName, ...]) -> "Vetter":
    """Give one vetter for all workbooks with these sheets and names, since those of one template share formulas."""
    return Vetter(sheets, names)


class Vetter:
    def __init__(self, sheets: tuple[str, ...], names: tuple[DefinedName, ...]) -> None:
        self._sheets = {sheet.lower(): sheet for sheet in sheets}
        self._names = {(name.sheet, name.name.lower()): name.formula for name in names}
        self.vet = lru_cache(maxsize=_REMEMBERED_FORMULAS)(self._try_to_vet)

    def _try_to_vet(self, formula: str, sheet: str) -> Vetted | None:
        """Give a formula as the engine may take it, or None if the engine might get it wrong.

        That goes for external links, tables and untried functions, among others.
        """
        try:
            return self._vet(formula, sheet)
        except _UntrustedError:
            return None

    def _vet(self, formula: str, sheet: str) -> Vetted:
        pieces: list[str] = []
        reads: list[Reference] = []
        conditions: list[str] = []
        opened: list[_Opening] = []
        names_used = 0
        _require(len(formula) <= _MAX_LENGTH)
        pending = list(tokens(formula))[::-1]
        while pending:
            token = pending.pop()
            kind, text = token.lastgroup, token[0]
            if kind == "area":
                reads.append(self._reference(token, sheet))
                _require(":" not in token["area"] or _takes_ranges(opened))
            elif kind == "function" or text in ("(", "{"):
                function = (token["function"] or "").upper().removeprefix("_XLFN.").removeprefix("_XLWS.")
                if function:
                    _require(function in TRUSTED)
                elif text != "(":  # an array
                    _require(_takes_ranges(opened))
                _require(len(opened) < _MAX_NESTING)
                opened.append(_Opening(function, [len(pieces) + 1]))
            elif kind == "name" and text.upper() not in ("TRUE", "FALSE"):
                names_used += 1
                _require(names_used <= _MAX_NAMES)
                pending += reversed(self._meaning(token, sheet))
                continue
            elif text == "," and opened:
                opened[-1].starts.append(len(pieces) + 1)
            elif text in (")", "}") and opened:
                if (call := opened.pop()).function in CONDITIONS:
                    conditions += _conditions(call, pieces)
            elif kind in ("bracket", "lost") or text in (":", "!", "#", "@", "'", "|"):
                raise _UntrustedError
            pieces.append(text)
        conditions += _on_comparisons(pieces)
        return Vetted("".join(pieces), tuple(reads), tuple(dict.fromkeys(conditions)))

    def _sheet(self, token: Token, formula_sheet: str) -> str:
        sheet = self._sheets.get(unquoted_sheet(token["sheet"]).lower()) if token["sheet"] else formula_sheet
        if sheet is None:
            raise _UntrustedError
        return sheet

    def _reference(self, token: Token, formula_sheet: str) -> Reference:
        area = parse_area(token["area"])
        if area is None or area.bottom > LAST_ROW or area.right > LAST_COLUMN:
            raise _UntrustedError
        return Reference(self._sheet(token, formula_sheet), area)

    def _meaning(self, token: Token, formula_sheet: str) -> list[Token]:
        """Give the tokens that a defined name stands for, in brackets if there are several."""
        name = token["name"].lower()
        formula = self._names.get((self._sheet(token, formula_sheet), name)) or self._names.get((None, name))
        if formula is None or len(formula) > _MAX_LENGTH:
            raise _UntrustedError
        meaning = list(tokens(formula))
        _require(all(_is_absolute(inner["area"]) for inner in meaning if inner["area"]))
        return meaning if len(meaning) == 1 else list(tokens(f"({formula})"))


def _takes_ranges(opened: list[_Opening]) -> bool:
    return any(call.function in TAKE_RANGES for call in opened)


def _conditions(call: _Opening, pieces: list[str]) -> Iterator[str]:
    """Give what must hold of a call whose last argument ends with the last of the `pieces`."""
    ends = [start - 1 for start in call.starts[1:]] + [len(pieces)]
    arguments = ["".join(pieces[start:end]).strip() or "0" for start, end in zip(call.starts, ends, strict=True)]
    for condition in CONDITIONS[call.function]:
        with suppress(IndexError):  # the argument is omitted
            yield condition.format(*arguments)


def _on_comparisons(pieces: list[str]) -> Iterator[str]:
    """Give what must hold of each comparison of two single values."""
    for index, piece in enumerate(pieces):
        if piece in _COMPARING and pieces[index - 1] not in _COMPARING:
            before, after = reversed(pieces[:index]), dropwhile(_COMPARING.__contains__, pieces[index:])
            sides = "".join(reversed(_operand(before, _LEFTWARDS))), "".join(_operand(after, _RIGHTWARDS))
            if not any(":" in side or side.strip().startswith('"') for side in sides):
                yield COMPARABLE.format(*sides)


def _operand(pieces: Iterable[str], direction: int) -> list[str]:
    """Give the pieces as far as one side of a comparison goes. They come in `direction`, away from its sign."""
    taken, depth = [], 0
    for piece in pieces:
        if piece.endswith(("(", "{")):
            depth += direction
        elif piece in (")", "}"):
            depth -= direction
        if depth < 0 or (depth == 0 and (piece == "," or piece in _COMPARING)):
            break
        taken.append(piece)
    return taken


def _is_absolute(area: str) -> bool:
    """Tell whether a reference is fixed. A relative one in a name means another cell wherever the name is used."""
    return all(
        corner[0] == "$" and (corner[1:].isalpha() or corner.rpartition("$")[2].isdigit()) for corner in area.split(":")
    )


def _require(condition: bool) -> None:
    if not condition:
        raise _UntrustedError
