"""The cells that differ between two aligned workbooks."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from mpexl.compare import contents
from mpexl.compare.alignment import Aligned, Alignment
from mpexl.compare.contents import as_text, formula_of, is_blank, result_of, same_value, shown, value_of
from mpexl.compare.pairing import grouped
from mpexl.model.changes import CellChange, CellKind, Figures
from mpexl.sheets import Cell, Position, Sheet, address


class Place(NamedTuple):
    """A cell, or the cells of a row."""

    sheet: str
    positions: list[Position]

    def __str__(self) -> str:
        ends = dict.fromkeys(address(*self.positions[end]) for end in (0, -1))
        return f"{self.sheet}!{':'.join(ends)}"

    @property
    def cells(self) -> list[str]:
        return [f"{self.sheet}!{address(*position)}" for position in self.positions]


class Difference(NamedTuple):
    """A cell or a row that differs, with its old and its new content as text."""

    kind: CellKind
    old_place: Place | None
    new_place: Place | None
    old: str | None
    new: str | None
    old_result: str | None = None
    new_result: str | None = None


def differences(alignment: Alignment, *, values_only: bool = False) -> list[Difference]:
    """Give the cells that differ. `values_only` is for a format whose formulas are not read."""
    changed = [each for sheet in alignment.sheets for each in _on_sheet(alignment, sheet, values_only)]
    for sheet in alignment.removed:
        changed += _whole_rows(sheet, list(_filled(sheet)), "removed")
    for sheet in alignment.added:
        changed += _whole_rows(sheet, list(_filled(sheet)), "added")
    if all(each.kind in ("followed", "stored") for each in changed) and not alignment.layout:
        # There was nothing for these results to follow.
        return [each._replace(kind="stored") for each in changed]
    return changed


def count_cells(alignment: Alignment) -> int:
    return sum(len(_filled(sheet)) for sheet in (*(each.old for each in alignment.sheets), *alignment.removed))


def described(changed: list[Difference], old: Figures, new: Figures) -> list[CellChange]:
    """Make records of the differences, each with the modes that are read from its cells."""
    old_readers, new_readers = _readers(old), _readers(new)
    changes = []
    for kind, old_place, new_place, before, after, old_result, new_result in changed:
        names = []
        for by_cell, place in ((old_readers, old_place), (new_readers, new_place)):
            if place:
                names += [by_cell[cell] for cell in place.cells if cell in by_cell]
        changes.append(
            CellChange(
                kind=kind,
                part="input" if names else "other",
                old_cell=str(old_place) if old_place else None,
                new_cell=str(new_place) if new_place else None,
                old=before,
                new=after,
                old_result=old_result,
                new_result=new_result,
                modes=list(dict.fromkeys(name for of_cell in names for name in of_cell)),
            )
        )
    return changes


def _readers(figures: Figures) -> dict[str, list[str]]:
    """Give the names of the modes that are read from each cell. A header or a note has none, but is listed."""
    names: dict[str, list[str]] = defaultdict(list, {cell: [] for cell in figures.read_from})
    for mode in figures.modes:
        for cell in (mode.cell, *mode.read_from):
            names[cell].append(mode.name)
    return names


def _filled(sheet: Sheet) -> dict[Position, Cell]:
    return {position: cell for position, cell in sheet.cells.items() if not is_blank(cell)}


def _on_sheet(alignment: Alignment, sheet: Aligned, values_only: bool) -> Iterator[Difference]:
    olds, news = _filled(sheet.old), _filled(sheet.new)
    yield from _whole_rows(sheet.old, [(row, column) for row, column in olds if row in sheet.rows.removed], "removed")
    for (row, column), old in olds.items():
        if row in sheet.rows.removed:
            continue
        position = sheet.rows.pairs[row], sheet.columns.pairs.get(column, 0)
        if (new := news.pop(position, None)) is None:
            if not (values_only and old.value == ""):
                place = Place(sheet.old.name, [(row, column)])
                yield Difference("removed", place, None, shown(old), None, old_result=result_of(old))
        elif old != new and (change := _change(alignment, sheet, old, new, values_only)):
            kind, before, after = change
            places = Place(sheet.old.name, [(row, column)]), Place(sheet.new.name, [position])
            results = (result_of(old), result_of(new)) if kind == "changed" else (None, None)
            yield Difference(kind, *places, before, after, *results)
    for (row, column), new in news.items():
        if row not in sheet.rows.added and not (values_only and new.value == ""):
            place = Place(sheet.new.name, [(row, column)])
            yield Difference("added", None, place, None, shown(new), new_result=result_of(new))
    yield from _whole_rows(sheet.new, [(row, column) for row, column in news if row in sheet.rows.added], "added")


def _whole_rows(sheet: Sheet, positions: list[Position], kind: CellKind) -> Iterator[Difference]:
    for row in grouped(positions, lambda position: position[0]).values():
        cells = (sheet.cells[position] for position in row)
        place, text = Place(sheet.name, row), " | ".join(result_of(cell) or shown(cell) for cell in cells)
        if kind == "added":
            yield Difference(kind, None, place, None, text)
        else:
            yield Difference(kind, place, None, text, None)


def _change(
    alignment: Alignment, sheet: Aligned, old: Cell, new: Cell, values_only: bool
) -> tuple[CellKind, str, str] | None:
    """Give the kind of a cell's change and its two contents as text, or None if it is only respelled."""
    before, after = formula_of(old), formula_of(new)
    if before and after and alignment.same_formula(before, after, sheet):
        return _change_of_result(old, new)
    if before or after:
        same = values_only and contents.same_result(old, new)
    else:
        same = same_value(value_of(old), value_of(new), contents.TYPED_WITHIN)
    if same:
        return None
    if shown(old) == shown(new):  # a number that became text, or the reverse
        return "changed", _shown_with_type(old), _shown_with_type(new)
    return "changed", shown(old), shown(new)


def _shown_with_type(cell: Cell) -> str:
    return f"{shown(cell)} (as text)" if isinstance(cell.value, str) else shown(cell)


def _change_of_result(old: Cell, new: Cell) -> tuple[CellKind, str, str] | None:
    if not (contents.has_result(old) and contents.has_result(new)):
        return None
    if old.value is True and same_value(new.value, 0.0):  # how LibreOffice saves it if calculation is set to manual
        return None
    if new.stale is not None and not any(same_value(new.stale, known) for known in (old.stale, old.value)):
        return "stored", as_text(old.value if old.stale is None else old.stale), as_text(new.stale)
    return None if contents.same_result(old, new) else ("followed", as_text(old.value), as_text(new.value))
