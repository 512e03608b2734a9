"""A plan says for each column of a table what it holds, and which rule decided that."""

from dataclasses import dataclass
from functools import cached_property

from mpexl.model.calculation import Block, Note, Source, Unit
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.labels import Label
from mpexl.reading.quantities import Kind
from mpexl.reading.regions.table import Slot

BY_LABEL = "its label"


@dataclass(frozen=True, eq=False)
class ColumnPlan:
    """One column as it is to be read. In a form it is a line."""

    label: Label  # with its final kind and unit
    headers: tuple[Source, ...]  # the cells that make up the label
    slots: tuple[Slot, ...]  # one for each row; a row that continues the one above has that row's slot
    other_units: tuple[Unit, ...] = ()  # what else its bare numbers may be in
    rule: str = BY_LABEL  # the name of the rule that chose its kind or unit

    @property
    def kind(self) -> Kind | None:
        return self.label.kind

    @cached_property
    def amounts(self) -> tuple[Amount, ...]:
        """The first amount of each cell that has one."""
        return tuple(slot.amounts[0] for slot in self.slots if slot.amounts)


@dataclass(frozen=True, eq=False)
class TablePlan:
    """The columns of one table as they are to be read."""

    block: Block
    columns: tuple[ColumnPlan, ...]
    subtitles: tuple[Note | None, ...]  # for each row, the line that it stands under
    title: Note | None = None

    def __len__(self) -> int:
        return len(self.subtitles)

    def of_kind(self, *kinds: Kind | None) -> list[ColumnPlan]:
        return [column for column in self.columns if column.label.kind in kinds]

    @cached_property
    def kinds(self) -> frozenset[Kind | None]:
        return frozenset(column.label.kind for column in self.columns)
