"""The tables of a workbook to their modes: each is planned once, and then its rows are read by that plan."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from mpexl.model.calculation import Note, Source
from mpexl.model.interview import Interview
from mpexl.reading.language.lexicon import Concept
from mpexl.reading.modes.antenna import doubt_counted_twice
from mpexl.reading.modes.aperture import read_aperture
from mpexl.reading.modes.conditions import read_conditions
from mpexl.reading.modes.distance import Clues, Use, clues_for, read_distance, shown_by_arithmetic
from mpexl.reading.modes.duty import read_duty, settle_duty
from mpexl.reading.modes.frequency import read_frequency
from mpexl.reading.modes.name import name_the_nameless, read_name
from mpexl.reading.modes.neighbourhood import Neighbourhood
from mpexl.reading.modes.plain import PlainTable
from mpexl.reading.modes.power import read_power
from mpexl.reading.modes.printed import read_printed
from mpexl.reading.modes.record import Record
from mpexl.reading.modes.relief import doubt_struck_row, with_proven_relief, withhold
from mpexl.reading.modes.supporting_tables import supporting_rows
from mpexl.reading.modes.surroundings import Surroundings
from mpexl.reading.modes.timing import apply_timing
from mpexl.reading.modes.unused_inputs import watch_the_rest
from mpexl.reading.plans.apertures import shows_an_aperture
from mpexl.reading.plans.authorities import authorities_by_sheet
from mpexl.reading.plans.figure import RowEntry
from mpexl.reading.plans.plan import Setting, TablePlan
from mpexl.reading.plans.planner import plan_table
from mpexl.reading.plans.scopes import by_market, by_tier
from mpexl.reading.quantities import Kinds
from mpexl.reading.questions.columns import with_units
from mpexl.reading.questions.rows import is_left_out, with_answers
from mpexl.reading.regions.table import Table
from mpexl.reading.statements.captions import Caption

_ROWS_THAT_SHOW_THE_DISTANCE = 30


class Context(NamedTuple):
    """What the workbook says as a whole."""

    correlated: bool | None
    per_chain: bool  # a note says so of the power
    included: dict[str, Source]  # the notes that say that the "duty" or the "loss" is in another figure
    use: Use | None
    default_cm: float | None
    apertures: frozenset[str] = frozenset()  # the sheets for which a note speaks of an aperture antenna


class ReadTable(NamedTuple):
    """One table with its plan and its rows."""

    table: Table
    plan: TablePlan
    records: list[Record]  # the rows that are modes
    supporting: list[Record]  # the rows that only back a mode of another table, or that an answer leaves out


class _Reader(NamedTuple):
    """All that is settled for a table before its rows are read."""

    plan: TablePlan
    surroundings: Surroundings
    clues: Clues
    context: Context
    plain: PlainTable | None
    shows_an_aperture: bool
    interview: Interview

    def rows(self, most: int | None = None) -> list[Record]:
        """Read the rows, or only the first `most` of them."""
        return [with_answers(partial(self._proven_row, row), self.interview) for row in range(len(self.plan))[:most]]

    def _proven_row(self, row: int, stand_ins: Sequence[RowEntry]) -> Record:
        return with_proven_relief(partial(self._row, row, stand_ins))

    def _row(self, row: int, stand_ins: Sequence[RowEntry], admitted: Kinds) -> Record:
        """Read one row, with answers in place of some cells and with the unproven cells of the `admitted` kinds."""
        plan, surroundings, clues, context = self.plan, self.surroundings, self.clues, self.context
        record = Record(plan, row)
        for entry in stand_ins:
            record.stand_in(entry)
        read_name(record, plan, row)
        read_frequency(record, plan.subtitles[row] or plan.title, surroundings.texts)
        name_the_nameless(record.mode)
        if self.plain and self.plain.read(record, row):
            read_printed(record)
            return record
        surroundings.lend(record)
        for entry in clues.unproven:
            record.add(entry)
        withhold(record, admitted)
        read_duty(record)
        read_power(record, context.correlated)
        apply_timing(record)
        settle_duty(record)
        doubt_counted_twice(record, context.included)
        read_conditions(record)
        read_aperture(record, self.shows_an_aperture)
        read_printed(record)
        read_distance(record, clues)
        doubt_struck_row(record)
        watch_the_rest(record)
        return record


def read_modes(
    tables: list[Table], captions: list[Caption], notes: list[Note], context: Context, interview: Interview
) -> list[ReadTable]:
    """Plan each table of a workbook, and read its rows by that plan."""
    neighbourhood = Neighbourhood(tables, captions, notes)
    authorities = authorities_by_sheet(table.block.sheet for table in tables)
    read = [
        (table, plan, _read_rows(plan, surroundings, context, interview))
        for table, surroundings in zip(tables, map(neighbourhood.of, tables), strict=True)
        for plan in _plans(table, surroundings, authorities.get(table.block.sheet), context, interview)
    ]
    support = supporting_rows([(plan, rows) for _, plan, rows in read])
    support |= {row for _, _, rows in read for row in rows if row not in support and is_left_out(row, interview)}
    return [
        ReadTable(table, plan, [row for row in rows if row not in support], [row for row in rows if row in support])
        for table, plan, rows in read
    ]


def _plans(
    table: Table, surroundings: Surroundings, authority: Concept | None, context: Context, interview: Interview
) -> list[TablePlan]:
    """The plan of a table, or one for each market and tier that has inputs of its own."""
    setting = Setting(
        per_chain=context.per_chain,
        portable=context.use == "portable",
        authority=authority,
        distance_nearby=bool(surroundings.distances),
        size_nearby=bool(surroundings.entries("size")),
        aperture=table.block.sheet in context.apertures,
        gains_nearby=tuple(entry.column for entry in surroundings.entries("gain")),
        total_distance=table.footer.get("distance"),
    )
    borrowed = [*surroundings.sources_for(table), *surroundings.distances_by_tier(table)]
    whole = with_units(plan_table(table, setting, borrowed), interview)
    return [plan for of_market in by_market(whole) for plan in by_tier(of_market)]


def _read_rows(plan: TablePlan, surroundings: Surroundings, context: Context, interview: Interview) -> list[Record]:
    """Read every row of a plan. Where it has no distance, the first rows are read once before, to find one."""
    clues = partial(clues_for, plan, surroundings.distances, context.use, context.default_cm)
    is_an_aperture = shows_an_aperture(plan, Setting(aperture=plan.block.sheet in context.apertures))
    reader = _Reader(plan, surroundings, clues(None), context, None, is_an_aperture, interview)
    is_self_contained = surroundings.lends_only_gains and not reader.clues.in_headers
    if is_self_contained and not any(column.label.is_linear for column in plan.of_kind("gain")):
        reader = reader._replace(plain=PlainTable.of(plan))
    if not reader.clues.in_table and plan.kinds & {"density", "e_field", "result"}:
        reader = reader._replace(clues=clues(shown_by_arithmetic(reader.rows(_ROWS_THAT_SHOW_THE_DISTANCE))))
    return reader.rows()
