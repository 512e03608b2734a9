"""One sheet as the layouts see it: by rows, through merges, and without the cells that are already taken."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from copy import copy
from typing import Self

from mpexl.model.calculation import Note, Source, Unit
from mpexl.reading.language.amounts import read_cell
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.language.units import only_unit
from mpexl.reading.profile import Profile
from mpexl.reading.quantities import Kinds
from mpexl.reading.regions.table import NUMBERS, Slot
from mpexl.sheets import Area, Cell, Origin, Position, Sheet, address

Cells = Mapping[int, Cell]  # the filled cells of one row, by column from the left

_LARGEST_LISTED_MERGE = 500  # cells; larger merges are searched instead
_TITLE_REACH = 3  # rows above a table
_HEADING_REACH = 12  # rows above a line
_LONGEST_HEADING = 60  # characters
_NO_CELLS: Cells = {}
# What a heading can turn the label beneath it into. Otherwise a label with a noun of its own keeps its meaning.
_REFINED: Kinds = frozenset(
    {"limit", "field_limit", "threshold", "max_gain", "cap", "measured_density", "measured_limit", "sum"}
)


def text_of(cell: Cell | None) -> str | None:
    """The text of a cell that holds words, and not a number or an error."""
    if cell is None or not isinstance(cell.value, str) or cell.origin in (Origin.ERROR, Origin.DATE) or read_cell(cell):
        return None
    return cell.value


def unit_in(cell: Cell | None) -> Unit | None:
    """The unit of a cell that holds nothing else."""
    text = text_of(cell)
    return only_unit(normalise(text)) if text else None


def rows_without(rows: Mapping[int, Cells], positions: Set[Position]) -> dict[int, Cells]:
    """The rows without the cells at some positions. Only a row that has one is copied, and an empty one is dropped."""
    left = dict(rows)
    for number in {row for row, _ in positions} & left.keys():
        if cells := {column: cell for column, cell in rows[number].items() if (number, column) not in positions}:
            left[number] = cells
        else:
            del left[number]
    return left


class Page:
    """A sheet, and which of its cells belong to a region. It never changes: `without` gives another."""

    def __init__(self, sheet: Sheet, profile: Profile) -> None:
        self.sheet, self.profile = sheet, profile
        rows: dict[int, dict[int, Cell]] = {}
        worded: set[int] = set()
        for (row, column), cell in sheet.cells.items():
            if isinstance(cell.value, str):
                if not cell.value.strip():
                    continue
                worded.add(row)
            if row not in rows:
                rows[row] = {}
            rows[row][column] = cell
        self.rows: Mapping[int, Cells] = rows
        self.worded: Set[int] = worded  # the rows that have any text. The others may be very many
        self.taken: frozenset[Position] = frozenset()
        self._free: Mapping[int, Cells] = rows
        self._merges: dict[Position, Area] = {}
        self._large_merges: list[Area] = []
        for area in sheet.merges:
            down, across = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
            if len(down) * len(across) > _LARGEST_LISTED_MERGE:
                self._large_merges.append(area)
            else:
                self._merges.update({(row, column): area for row in down for column in across})

    def without(self, positions: Iterable[Position]) -> Self:
        """The same page with these cells taken too. Empty places are left out."""
        more = {(row, column) for row, column in positions if column in self._free.get(row, _NO_CELLS)}
        if not more:
            return self
        other = copy(self)
        other.taken, other._free = self.taken | more, rows_without(self._free, more)
        return other

    def free(self, row: int) -> Cells:
        """The cells of a row that are not taken."""
        return self._free.get(row, _NO_CELLS)

    @property
    def free_rows(self) -> Mapping[int, Cells]:
        """Each row that has a cell which is not taken, from the top down."""
        return self._free

    def worded_rows(self) -> Iterator[tuple[int, Cells]]:
        """Each row that has a cell which is not taken, but for the rows that have only numbers."""
        return ((row, cells) for row, cells in self._free.items() if row in self.worded)

    def merge_at(self, row: int, column: int) -> Area | None:
        """The merged area that a place lies in."""
        listed = self._merges.get((row, column))
        if listed or not self._large_merges:
            return listed
        return next((area for area in self._large_merges if area.holds((row, column))), None)

    def slot(self, row: int, column: int) -> Slot:
        """What is shown at a place. A value that a merge hides does not count."""
        if self.sheet.merges and (area := self.merge_at(row, column)):
            row, column = area.top, area.left
        stored = self.sheet.cells.get((row, column))
        content = None if stored is None else stored.plain or stored.value
        cell = None if isinstance(content, str) and not content.strip() else stored
        return Slot(Source(self.sheet.name, row, column, address(row, column), content), cell, read_cell(cell))

    def note(self, row: int, column: int) -> Note:
        """The text that is shown at a place."""
        slot = self.slot(row, column)
        return Note(slot.source, slot.text)

    def loose_notes(self) -> list[Note]:
        """All text that is not taken, apart from bare units."""
        cells = ((row, column, cell) for row, free in self.worded_rows() for column, cell in free.items())
        return [self.note(row, at) for row, at, cell in cells if isinstance(cell.value, str) and not unit_in(cell)]

    def title_above(self, row: int, left: int, right: int) -> Note | None:
        """The nearest lone text over a table, unless another region lies between them."""
        for above in range(row - 1, max(row - 1 - _TITLE_REACH, 0), -1):
            if columns := [column for column in self.rows.get(above, ()) if left - 1 <= column <= right]:
                if (above, columns[0]) in self.taken:
                    return None
                if len(columns) == 1 and isinstance(self.rows[above][columns[0]].value, str):
                    return self.note(above, columns[0])
        return None

    def radio_over(self, row: int) -> str:
        """The heading that a row stands under, if it names one kind of radio, as in the description of a product."""
        for above in range(row - 1, max(row - 1 - _HEADING_REACH, 0), -1):
            cells = list(self.rows.get(above, {}).values())
            text = (text_of(cells[0]) or "") if len(cells) == 1 else ""
            if text and not any(map(str.isdigit, text.partition(":")[2])):
                return text if len(technologies(text)) == 1 and len(text) <= _LONGEST_HEADING else ""
        return ""

    def label(self, texts: Sequence[str], unit: Unit | None = None) -> Label:
        """Read a label that is spread over several cells, the most general first. The profile has the first word."""
        whole = " ".join(" ".join(texts).split())
        if mapped := self.profile.label(whole, unit):
            return mapped
        label = read_label(whole, unit)
        named = [text for text in texts if not only_unit(normalise(text))]
        if named and (mapped := self.profile.label(named[-1], label.unit)):
            return mapped._replace(text=whole)
        if len(named) > 1 and label.kind not in _REFINED:
            last = read_label(named[-1])
            if last.kind in NUMBERS and last.has_noun:
                kind = read_label(named[-1], label.unit).kind
                return label._replace(kind=kind) if kind else label
        return label
