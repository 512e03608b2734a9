"""What every layout gives: labelled cells, whichever way they were laid out."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from mpexl.model.calculation import Block, Note, Source, Unit
from mpexl.reading.language.amounts import Amount, is_blank, read_amounts
from mpexl.reading.language.labels import Label
from mpexl.reading.language.text import normalise
from mpexl.reading.language.units import both_units
from mpexl.reading.quantities import INPUTS, RESULTS, Kind, Kinds
from mpexl.sheets import Cell, Position

FIGURES: Kinds = INPUTS | RESULTS  # all that a calculation is made of
NUMBERS: Kinds = FIGURES - {"result"}  # those of them that are numbers, which a verdict is not
OUTCOMES: Kinds = frozenset({"density", "ratio", "safe_distance"})  # what a calculation ends in
RADIATED_POWERS: Kinds = frozenset({"eirp", "erp"})


class Slot(NamedTuple):
    """The place of one value. `cell` is None if it is empty."""

    source: Source
    cell: Cell | None
    amounts: tuple[Amount, ...]
    unit_cell: Source | None = None  # where the amounts' unit was taken from, if from another cell

    @classmethod
    def part(cls, source: Source, text: str) -> "Slot":
        """A value that is only a part of its cell's text."""
        return cls(source, Cell(text) if text else None, read_amounts(text))

    def in_unit(self, unit: Unit | None, cell: Source | None) -> "Slot":
        """The same value, with a unit that stands in another cell."""
        return self._replace(amounts=tuple(a._replace(unit=a.unit or unit) for a in self.amounts), unit_cell=cell)

    @property
    def blank(self) -> bool:
        """Whether it is empty, or marked as not applicable."""
        return not self.amounts and is_blank(self.cell)

    @property
    def is_formula(self) -> bool:
        return bool(self.cell and self.cell.formula)

    @property
    def text(self) -> str:
        """The value on one line, or "" if it is blank."""
        if self.cell is None or self.blank:
            return ""
        value = self.cell.value
        return f"{value:.10g}" if isinstance(value, float) else " ".join(str(value).split())


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    """One label, with a slot for each mode. In a form or a transposed table it lies along a row of the sheet."""

    label: Label
    headers: tuple[Source, ...]  # the cells that make up the label
    slots: tuple[Slot, ...]

    @property
    def kind(self) -> Kind | None:
        return self.label.kind

    @property
    def amounts(self) -> list[Amount]:
        """The first amount of each slot that has one."""
        return [slot.amounts[0] for slot in self.slots if slot.amounts]

    def in_both_units(self) -> "Column":
        """The column with "20 (100)" under "Power, dBm (mW)" read as one figure in each unit."""
        if not (pair := both_units(normalise(self.label.text))):
            return self

        def paired(slot: Slot) -> Slot:
            if len(slot.amounts) != len(pair) or any(amount.unit for amount in slot.amounts):
                return slot
            return slot._replace(amounts=tuple(a._replace(unit=u) for a, u in zip(slot.amounts, pair, strict=True)))

        return replace(self, slots=tuple(map(paired, self.slots)))

    def sources(self) -> list[Source]:
        """The cells of its label, its values and their units."""
        units = [slot.unit_cell for slot in self.slots if slot.unit_cell]
        return [*self.headers, *[slot.source for slot in self.slots], *units]


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    """Columns that describe the same modes."""

    block: Block
    first_row: int  # of its header
    left: int
    columns: tuple[Column, ...]
    subtitles: tuple[Note | None, ...]  # for each mode, the text that it stands under
    title: Note | None = None
    sums: tuple[tuple[Label, Slot], ...] = ()  # the sums of ratios that are printed in its rows
    footer: Mapping[Kind | None, Slot] = field(default_factory=dict)  # the figures of a "Total" row right under it

    def __len__(self) -> int:
        """The number of modes."""
        return len(self.subtitles)

    def of_kind(self, *kinds: Kind | None) -> list[Column]:
        """The columns of these kinds, from the left."""
        return [column for column in self.columns if column.label.kind in kinds]

    @property
    def kinds(self) -> set[Kind | None]:
        return {column.label.kind for column in self.columns}

    def positions(self) -> set[Position]:
        """The places of its headers, values, units and sums."""
        held = positions_of(slot.source for _, slot in self.sums)
        for column in self.columns:
            held |= positions_of(column.sources())
        return held


class Proposal(NamedTuple):
    """What a layout makes of one part of a sheet. It takes nothing until it is chosen."""

    tables: tuple[Table, ...]  # several if the part has columns for each of several bands
    held: frozenset[Position]  # the cells of those tables that need no further explanation
    set_aside: Mapping[Position, str] = {}  # other cells that surely do not matter, each with the reason
    quotes_a_rule: bool = False

    @classmethod
    def of(cls, tables: Iterable[Table]) -> "Proposal":
        """Propose tables with all of their cells."""
        proposed = tuple(tables)
        return cls(proposed, frozenset().union(*(table.positions() for table in proposed)))


def positions_of(sources: Iterable[Source]) -> set[Position]:
    """The row and the column of each cell."""
    return {(source.row, source.column) for source in sources}
