"""A plan says for each column of a table what it holds, and which rule decided that."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from mpexl.model.calculation import BY_WORDS, Block, Note, Source, Tier, Unit
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.labels import Label
from mpexl.reading.language.lexicon import Concept
from mpexl.reading.quantities import Kind
from mpexl.reading.regions.table import Slot

BY_LABEL, BY_CAPTION, BY_PROFILE = BY_WORDS


@dataclass(frozen=True, eq=False)
class ColumnPlan:
    """One column as it is to be read. In a form it is a line."""

    label: Label  # with its final kind and unit
    headers: tuple[Source, ...]  # the cells that make up the label
    slots: tuple[Slot, ...]  # one for each row; a row that continues the one above has that row's slot
    other_units: tuple[Unit, ...] = ()  # what else its bare numbers may be in
    rule: str = BY_LABEL  # the name of the rule that chose its kind or unit
    at_people: bool = False  # a field that was measured where people are, and so is no source of an EIRP
    gives_relief: bool = True  # whether there is the evidence that it takes to lower the exposure

    @property
    def kind(self) -> Kind | None:
        return self.label.kind

    @cached_property
    def amounts(self) -> tuple[Amount, ...]:
        """The first amount of each cell that has one."""
        return tuple(slot.amounts[0] for slot in self.slots if slot.amounts)

    @cached_property
    def values(self) -> frozenset[float]:
        """The distinct numbers in it, as they are written."""
        return frozenset(amount.value for amount in self.amounts)

    def taken_as(self, kind: Kind | None, *concepts: Concept) -> "ColumnProposal":
        """Propose that the column holds `kind`, and that its label be read as if it also said `concepts`."""
        label = self.label._replace(kind=kind, concepts=self.label.concepts.union(concepts))
        return ColumnProposal(self, replace(self, label=label))


class ColumnProposal(NamedTuple):
    """What one rule would make of one column."""

    current: ColumnPlan
    planned: ColumnPlan


@dataclass(frozen=True, eq=False)
class TablePlan:
    """The columns of one table as they are to be read."""

    block: Block
    columns: tuple[ColumnPlan, ...]
    subtitles: tuple[Note | None, ...]  # for each row, the line that it stands under
    title: Note | None = None
    tier: Tier | None = None  # if it is the half of a table that has a distance for each tier
    markets: frozenset[str] = frozenset()  # if it is the part of a table that has inputs for each market

    def __len__(self) -> int:
        return len(self.subtitles)

    def of_kind(self, *kinds: Kind | None) -> list[ColumnPlan]:
        return [column for column in self.columns if column.label.kind in kinds]

    @cached_property
    def kinds(self) -> frozenset[Kind | None]:
        return frozenset(column.label.kind for column in self.columns)

    @cached_property
    def by_kind(self) -> Mapping[Kind | None, list[ColumnPlan]]:
        return {kind: self.of_kind(kind) for kind in dict.fromkeys(column.kind for column in self.columns)}

    def with_columns(self, planned: Mapping[ColumnPlan, ColumnPlan]) -> "TablePlan":
        """This plan with some of its columns exchanged."""
        return replace(self, columns=tuple(planned.get(column, column) for column in self.columns)) if planned else self


class Setting(NamedTuple):
    """What planning needs to know of the workbook around a table."""

    per_chain: bool = False  # a note says so of the power
    portable: bool = False
    authority: Concept | None = None  # the regulator that its sheet is named after
    distance_nearby: bool = False  # a caption gives a distance
    size_nearby: bool = False  # or an antenna's size
    aperture: bool = False  # the sheet, or a description of the product, speaks of an aperture antenna
    gains_nearby: tuple[ColumnPlan, ...] = ()  # from captions, each with one slot
    total_distance: Slot | None = None  # in a "Total" row right under the table
