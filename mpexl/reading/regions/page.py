"""One sheet as the layout finders see it: by rows, through merges, and minus what is already explained."""

from mpexl.model.calculation import Note, Source, Unit
from mpexl.reading.language.amounts import read_cell
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.language.units import only_unit
from mpexl.reading.profile import Profile
from mpexl.reading.quantities import INPUTS, RESULTS
from mpexl.reading.regions.table import Slot
from mpexl.sheets import Area, Cell, Origin, Position, Sheet, address

_LARGEST_LISTED_MERGE = 500  # cells; larger merges are searched instead
# What a heading can turn the label beneath it into. Otherwise a label with a noun of its own keeps its meaning.
_REFINED = {"limit", "field_limit", "threshold", "max_gain", "cap", "measured_density", "measured_limit", "sum"}


def text_of(cell: Cell | None) -> str | None:
    """The text of a cell that holds words, and not a number or an error."""
    if cell is None or not isinstance(cell.value, str) or cell.origin in (Origin.ERROR, Origin.DATE) or read_cell(cell):
        return None
    return cell.value


def unit_in(cell: Cell | None) -> Unit | None:
    """The unit of a cell that holds nothing else."""
    text = text_of(cell)
    return only_unit(normalise(text)) if text and len(text) < 20 else None


class Page:
    def __init__(self, sheet: Sheet, profile: Profile) -> None:
        self.sheet, self.profile = sheet, profile
        self.rows: dict[int, dict[int, Cell]] = {}
        self.taken: frozenset[Position] = frozenset()
        self._merges: dict[Position, Area] = {}
        self._large_merges: list[Area] = []
        for area in sheet.merges:
            rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
            if len(rows) * len(columns) > _LARGEST_LISTED_MERGE:
                self._large_merges.append(area)
            else:
                self._merges.update({(row, column): area for row in rows for column in columns})
        for (row, column), cell in sheet.cells.items():
            if not isinstance(cell.value, str) or cell.value.strip():
                self.rows.setdefault(row, {})[column] = cell

    def merge_at(self, row: int, column: int) -> Area | None:
        found = self._merges.get((row, column))
        if found or not self._large_merges:
            return found
        return next((area for area in self._large_merges if area.holds((row, column))), None)

    def slot(self, row: int, column: int) -> Slot:
        """What is shown at a place. A value that a merge hides does not count."""
        if area := self.merge_at(row, column):
            row, column = area.top, area.left
        stored = self.sheet.cells.get((row, column))
        content = None if stored is None else stored.plain or stored.value
        source = Source(self.sheet.name, row, column, address(row, column), content)
        return Slot.of(source, self.rows[row].get(column) if row in self.rows else None)

    def free(self, row: int) -> dict[int, Cell]:
        return {column: cell for column, cell in self.rows.get(row, {}).items() if (row, column) not in self.taken}

    def between(self, row: int, left: int, right: int) -> set[Position]:
        """The filled cells of a stretch of a row."""
        return {(row, column) for column in self.rows.get(row, ()) if left <= column <= right}

    def note(self, row: int, column: int) -> Note:
        slot = self.slot(row, column)
        return Note(slot.source, slot.text)

    def loose_notes(self) -> list[Note]:
        """All text that no table explains."""
        cells = ((row, column, cell) for row in self.rows for column, cell in self.free(row).items())
        return [self.note(row, at) for row, at, cell in cells if isinstance(cell.value, str) and not unit_in(cell)]

    def title_above(self, row: int, left: int, right: int) -> Note | None:
        """The nearest lone text over a table."""
        for above in range(row - 1, max(row - 4, 0), -1):
            if cells := [column for column in self.rows.get(above, ()) if left - 1 <= column <= right]:
                if (above, cells[0]) in self.taken:
                    return None
                if len(cells) == 1 and isinstance(self.rows[above][cells[0]].value, str):
                    return self.note(above, cells[0])
        return None

    def label(self, texts: list[str], unit: Unit | None = None) -> Label:
        """Of a label in several cells, the most general first."""
        whole = " ".join(" ".join(texts).split())
        if mapped := self.profile.label(whole, unit):
            return mapped
        label = read_label(whole, unit)
        named = [place for place, text in enumerate(texts) if not only_unit(normalise(text))]
        if named and (mapped := self.profile.label(texts[named[-1]], label.unit)):
            return mapped._replace(text=whole)
        if len(named) > 1 and label.kind not in _REFINED:
            last = texts[named[-1]]
            own = read_label(last)
            if own.concepts and own.kind in INPUTS | RESULTS - {"result"} and own.has_noun:
                kind = read_label(last, label.unit).kind
                return label._replace(kind=kind) if kind else label
        return label
