"""The cells of one row of a plan, by their quantity."""

from collections.abc import Iterator

from mpexl.model.calculation import Printed
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.plans.figure import Figure, RowEntry, as_printed, figures_of
from mpexl.reading.plans.plan import TablePlan
from mpexl.reading.quantities import Kind

GROUND_REFLECTION = 2.56  # on the density, by OET Bulletin 65
_REFLECTION_OF_THE_FIELD = (1.6, 0.6)  # the same, as labs give it for the field

Entries = dict[Kind | None, list[RowEntry]]


def entries_of(plan: TablePlan, row: int) -> Entries:
    """The cells of one row, by the kinds of their columns."""
    entries: Entries = {}
    for column in plan.columns:
        entries.setdefault(column.label.kind, []).append(RowEntry(column, column.slots[row]))
    return entries


class PlannedRow:
    """One row's cells, and the figures in them."""

    def __init__(self, entries: Entries) -> None:
        self.entries = entries
        self._figures: dict[Kind, list[Figure]] = {}

    def add(self, entry: RowEntry) -> None:
        """Take in a cell from outside the table."""
        kind = entry.label.kind
        self.entries[kind] = [*self.entries.get(kind, ()), entry]
        self._figures.pop(kind or "unused", None)

    def remove(self, entry: RowEntry) -> None:
        kind = entry.label.kind
        self.entries[kind] = [other for other in self.entries[kind] if other is not entry]
        if not self.entries[kind]:
            del self.entries[kind]
        self._figures.pop(kind or "unused", None)

    def has(self, *kinds: Kind) -> bool:
        return not self.entries.keys().isdisjoint(kinds)

    def texts(self, kind: Kind) -> list[str]:
        """The distinct texts in the cells of one kind."""
        texts: list[str] = []
        for entry in self.entries.get(kind, ()):
            if (text := entry.slot.text) and text not in texts:
                texts.append(text)
        return texts

    def figures(self, kind: Kind, *more: Kind) -> list[Figure]:
        """The numbers in the cells of those kinds that make sense. The list is not to be changed."""
        if more:
            return [figure for each in (kind, *more) if each in self.entries for figure in self.figures(each)]
        figures = self._figures.get(kind)
        if figures is None:
            figures = self._figures[kind] = []
            for entry in self.entries.get(kind, ()):
                figures += figures_of(entry, kind)
        return figures

    def without_figures(self, *kinds: Kind) -> list[RowEntry]:
        """The cells of those kinds that are blank or make no sense."""
        unread: list[RowEntry] = []
        for kind in kinds:
            if kind in self.entries:
                read = [id(figure.slot) for figure in self.figures(kind)]
                unread += [entry for entry in self.entries[kind] if id(entry.slot) not in read]
        return unread

    def entry_of(self, figure: Figure) -> RowEntry:
        return next(entry for entries in self.entries.values() for entry in entries if entry.slot is figure.slot)

    def printed(self, *kinds: Kind) -> Iterator[Printed]:
        """The exact figures in the cells of those kinds, as the lab printed them."""
        for kind in kinds:
            for entry in self.entries.get(kind, ()):
                yield from as_printed(kind, entry.label, entry.slot)

    @property
    def reflection(self) -> float:
        """The factor by which the row says that reflection raises the density."""
        if "reflection" not in self.entries:
            return 1.0
        stated = [figure.value for figure in self.figures("reflection")]
        factors = [GROUND_REFLECTION if factor in _REFLECTION_OF_THE_FIELD else factor for factor in stated]
        factors += [GROUND_REFLECTION for entry in self.entries["reflection"] if yes_or_no(entry)]
        return max([1.0, *factors])


def yes_or_no(entry: RowEntry) -> bool | None:
    """What a cell answers to the question in its label, or None if it is no plain answer."""
    cell = entry.slot.cell
    if cell and isinstance(cell.value, bool):
        return cell.value
    words = concepts(entry.slot.text)
    if entry.slot.amounts or not words or not words <= {"yes", "including", "already", "not", "number"}:
        return None
    return None if words == {"number"} else "not" not in words
