"""Labelled cells, whichever way they were laid out."""

from dataclasses import dataclass, field
from typing import NamedTuple

from mpexl.model.calculation import Block, Note, Source, Unit
from mpexl.reading.language.amounts import Amount, is_blank, read_cell
from mpexl.reading.language.labels import Label
from mpexl.reading.quantities import Kind
from mpexl.sheets import Cell, Position


class Slot(NamedTuple):
    """The place of one value. `cell` is None if it is empty."""

    source: Source
    cell: Cell | None
    amounts: tuple[Amount, ...]
    unit_cell: Source | None = None  # where the amounts' unit was taken from, if from another cell

    @classmethod
    def of(cls, source: Source, cell: Cell | None) -> "Slot":
        return cls(source, cell, read_cell(cell))

    def in_unit(self, unit: Unit | None, cell: Source | None) -> "Slot":
        """With a unit that stands in another cell."""
        return self._replace(amounts=tuple(a._replace(unit=a.unit or unit) for a in self.amounts), unit_cell=cell)

    @property
    def blank(self) -> bool:
        return not self.amounts and is_blank(self.cell)

    @property
    def is_formula(self) -> bool:
        return bool(self.cell and self.cell.formula)

    @property
    def text(self) -> str:
        if self.cell is None or self.blank:
            return ""
        return (
            f"{self.cell.value:.10g}" if isinstance(self.cell.value, float) else " ".join(str(self.cell.value).split())
        )


@dataclass(slots=True)
class Column:
    """One label, with a slot for each mode. In a form it is a line."""

    label: Label
    headers: list[Source]  # the cells that make up the label
    slots: list[Slot]
    other_units: tuple[Unit, ...] = ()  # what else its bare numbers may be in

    @property
    def kind(self) -> Kind | None:
        return self.label.kind

    @property
    def amounts(self) -> list[Amount]:
        return [slot.amounts[0] for slot in self.slots if slot.amounts]

    def reread(self, kind: Kind | None, *concepts: str) -> None:
        """Overrule the label by what the cells hold."""
        if not self.label.fixed:
            self.label = self.label._replace(kind=kind, concepts=self.label.concepts.union(concepts))


@dataclass(slots=True)
class Table:
    block: Block
    first_row: int  # of its header
    left: int
    columns: list[Column]
    subtitles: list[Note | None]  # for each mode, the line that it stands under
    title: Note | None = None
    sums: list[tuple[Label, Slot]] = field(default_factory=list)
    footer: dict[str | None, Slot] = field(default_factory=dict)  # the figures of a "Total" row right under it

    def __len__(self) -> int:
        return len(self.subtitles)

    def positions(self) -> set[Position]:
        """The places of its headers, values, units and sums."""
        slots = [slot for column in self.columns for slot in column.slots] + [slot for _, slot in self.sums]
        sources = [source for column in self.columns for source in column.headers]
        sources += [slot.source for slot in slots] + [slot.unit_cell for slot in slots if slot.unit_cell]
        return {(source.row, source.column) for source in sources}

    def of_kind(self, *kinds: str | None) -> list[Column]:
        return [column for column in self.columns if column.label.kind in kinds]

    @property
    def kinds(self) -> set[str | None]:
        return {column.label.kind for column in self.columns}
