"""Two workbooks laid over each other: sheet on sheet, row on row and column on column."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from mpexl.compare.contents import TYPED_WITHIN, Piece, Reference, formula_of, is_blank, pieces, same_value, value_of
from mpexl.compare.pairing import Bag, Pairing
from mpexl.figures import counted, listed
from mpexl.sheets import Sheet, column_letters
from mpexl.sheets.addresses import column_number

_COORDINATE = re.compile(r"[A-Z]+|[0-9]+")


class SheetRow(NamedTuple):
    """A row of a sheet, counted from 1."""

    sheet: str
    number: int


RowPair = tuple[SheetRow | None, SheetRow | None]


class Side(NamedTuple):
    """One of two workbooks: its sheets, and what its defined names stand for."""

    sheets: Sequence[Sheet]
    names: Mapping[str, str]


class Aligned:
    """One sheet, before and after."""

    def __init__(self, old: Sheet, new: Sheet, known: Iterable[RowPair] = ()) -> None:
        self.old, self.new = old, new
        (old_rows, old_columns), (new_rows, new_columns) = _lines(old), _lines(new)
        known_rows = [
            (before and before.number, after and after.number)
            for before, after in known
            if (not before or before.sheet == old.name) and (not after or after.sheet == new.name)
        ]
        self.rows, self.columns = Pairing(old_rows, new_rows, known_rows), Pairing(old_columns, new_columns)

    def follow(self, area: str) -> str | None:
        """Rewrite an area as a spreadsheet program would have, or give None if one of its edges was deleted."""
        edges = _COORDINATE.findall(area)
        if any(
            int(edge) in self.rows.removed if edge.isdigit() else column_number(edge) in self.columns.removed
            for edge in edges
        ):
            return None
        return _COORDINATE.sub(lambda edge: self._follow_edge(edge[0]), area)

    def _follow_edge(self, edge: str) -> str:
        if edge.isdigit():
            return str(self.rows.follow(int(edge)))
        return column_letters(max(self.columns.follow(column_number(edge)), 1))

    def layout(self) -> Iterator[str]:
        """Say in sentences what was renamed, moved or hidden."""
        old, new = self.old, self.new
        if old.name != new.name:
            yield f'The sheet "{old.name}" is now called "{new.name}".'
        if old.hidden != new.hidden:
            yield f'The sheet "{new.name}" is {"now" if new.hidden else "no longer"} hidden.'
        for noun, lines, spell, before, after in (
            ("row", self.rows, str, old.hidden_rows, new.hidden_rows),
            ("column", self.columns, column_letters, old.hidden_columns, new.hidden_columns),
        ):
            if lines.moved:
                how = ", into another order" if lines.reordered else ""
                yield f"{new.name}: {counted(lines.moved, noun)} moved{how}."
            # Only lines with content count, since programs differ on how far hidden empty ones reach.
            hidden = sorted(now for was, now in lines.pairs.items() if now in after and was not in before)
            if hidden:
                nouns = f"{noun}s" if len(hidden) > 1 else noun
                yield f"{new.name}: now hidden: {nouns} {listed(list(map(spell, hidden)))}."


class Alignment:
    """Two workbooks with their sheets paired. `known` are the rows of modes that were matched already."""

    def __init__(self, old: Side, new: Side, known: Sequence[RowPair] = ()) -> None:
        (olds, self._old_names), (news, self._new_names) = old, new
        places = {sheet.name: place for place, sheet in enumerate(news, 1)}
        named = {place: places[sheet.name] for place, sheet in enumerate(olds, 1) if sheet.name in places}
        sheets = Pairing(_bags(olds, named.keys()), _bags(news, named.values()), named.items())
        self.sheets = [Aligned(olds[was - 1], news[now - 1], known) for was, now in sorted(sheets.pairs.items())]
        self.removed = [olds[place - 1] for place in sorted(sheets.removed)]
        self.added = [news[place - 1] for place in sorted(sheets.added)]

    @cached_property
    def layout(self) -> list[str]:
        return [
            # LibreOffice turns a chart sheet into an empty worksheet.
            *(f'The sheet "{sheet.name}" was removed.' for sheet in self.removed if sheet.cells),
            *(f'The sheet "{sheet.name}" was added.' for sheet in self.added if sheet.cells),
            *(line for sheet in self.sheets for line in sheet.layout()),
            *self._redefined(),
        ]

    def _redefined(self) -> Iterator[str]:
        """Name the redefined names, which change the formulas that use them although their text stays."""
        for name, before in self._old_names.items():
            after = self._new_names.get(name, before)
            if not self.same_formula(before, after) and self._is_used(name.rpartition("!")[2]):
                yield f'The name "{name}" stood for {before}, and now stands for {after}.'

    def _is_used(self, name: str) -> bool:
        """Whether a formula uses a name. Old workbooks carry dead ones, which programs rewrite as they please."""
        word = re.compile(rf"(?<![\w.]){re.escape(name)}(?![\w.(])", re.IGNORECASE)
        formulas = (cell.formula for sheet in self.sheets for cell in sheet.old.cells.values() if cell.formula)
        return any(map(word.search, chain(self._old_names.values(), formulas)))

    def same_formula(self, old: str, new: str, on: Aligned | None = None) -> bool:
        """Whether two formulas are the same, given that references may have followed the cells that they name."""
        if old == new:
            return True
        before, after = pieces(old, on.old.name if on else ""), pieces(new, on.new.name if on else "")
        return len(before) == len(after) and all(map(self._same_piece, before, after))

    def _same_piece(self, old: Piece, new: Piece) -> bool:
        if not (isinstance(old, Reference) and isinstance(new, Reference)):
            return same_value(old, new, TYPED_WITHIN)
        if old == new:
            return True
        target = next((sheet for sheet in self.sheets if sheet.old.name.upper() == old.sheet), None)
        if target is None:
            return not new.area and any(sheet.name.upper() == old.sheet for sheet in self.removed)
        area = target.follow(old.area)
        if area is None:  # a range shrinks, and a single cell becomes #REF!
            return not new.area or ":" in old.area
        return new.sheet == target.new.name.upper() and new.area in (area, old.area)


def _values(sheet: Sheet) -> Iterator[tuple[int, int, str | float]]:
    """Give each filled cell's row, column and value. All formulas look alike, since they change when cells move."""
    for (row, column), cell in sheet.cells.items():
        if not is_blank(cell):
            value = "=" if formula_of(cell) else value_of(cell)
            yield row, column, value if isinstance(value, str) else float(f"{value:.12g}")


def _lines(sheet: Sheet) -> tuple[dict[int, Bag], dict[int, Bag]]:
    """Give what each row holds, and what each column holds."""
    rows, columns = defaultdict(set), defaultdict(set)
    for row, column, value in _values(sheet):
        rows[row].add(value)
        columns[column].add(value)
    return {row: frozenset(bag) for row, bag in rows.items()}, {at: frozenset(bag) for at, bag in columns.items()}


def _bags(sheets: Sequence[Sheet], paired: Iterable[int]) -> dict[int, Bag]:
    """Give what each sheet holds, by its place. Those that are `paired` already need not be read."""
    skipped = set(paired)
    return {
        place: frozenset(() if place in skipped else (value for _, _, value in _values(sheet)))
        for place, sheet in enumerate(sheets, 1)
    }
