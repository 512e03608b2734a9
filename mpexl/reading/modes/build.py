"""One table to its modes."""

from typing import NamedTuple

from mpexl.model.calculation import Note, Shift, Source
from mpexl.reading.modes.conditions import read_conditions
from mpexl.reading.modes.distance import Clues, Use, mark_test_ranges, read_distances
from mpexl.reading.modes.duty import read_duty, settle_duty
from mpexl.reading.modes.elsewhere import doubt_unused
from mpexl.reading.modes.frequency import read_frequency
from mpexl.reading.modes.name import name_the_nameless, read_name
from mpexl.reading.modes.power import read_power
from mpexl.reading.modes.printed import read_printed
from mpexl.reading.modes.record import Record, records_of
from mpexl.reading.modes.supporting_tables import without_support
from mpexl.reading.modes.surroundings import Surroundings, doubt_lent
from mpexl.reading.modes.unused_inputs import watch_the_rest
from mpexl.reading.plans.authorities import authorities_by_sheet
from mpexl.reading.plans.columns import reread_columns
from mpexl.reading.plans.plan import ColumnPlan, TablePlan
from mpexl.reading.plans.results import find_results
from mpexl.reading.plans.units import infer_units
from mpexl.reading.quantities import RESULTS
from mpexl.reading.regions.table import Table
from mpexl.reading.statements.captions import Caption


class Context(NamedTuple):
    """What the workbook says as a whole."""

    correlated: bool | None
    per_chain: bool  # a note says so of the power
    included: dict[str, Source]  # the notes that say that the "duty" or the "loss" is in another figure
    use: Use | None
    default_cm: float | None


class ReadTable(NamedTuple):
    """One table with its plan and its rows."""

    table: Table
    plan: TablePlan
    records: list[Record]  # the rows that are modes
    supporting: list[Record]  # the rows that only back a mode of another table


def read_modes(tables: list[Table], captions: list[Caption], notes: list[Note], context: Context) -> list[ReadTable]:
    """Plan each table of a workbook, and read its rows by that plan."""
    authorities = authorities_by_sheet(table.block.sheet for table in tables)
    for table in tables:
        for column in table.of_kind(*RESULTS):
            if (authority := authorities.get(table.block.sheet)) and not column.label.authority:
                column.reread(column.kind, authority)
    rows = [(table, _read_table(table, Surroundings.of(table, tables, captions, notes), context)) for table in tables]
    found = []
    for (table, records), (_, modes) in zip(rows, without_support(rows), strict=True):
        columns = (ColumnPlan(c.label, tuple(c.headers), tuple(c.slots), c.other_units) for c in table.columns)
        plan = TablePlan(table.block, tuple(columns), tuple(table.subtitles), table.title)
        kept = set(modes)
        found.append(ReadTable(table, plan, modes, [record for record in records if record not in kept]))
    return found


def _read_table(table: Table, surroundings: Surroundings, context: Context) -> list[Record]:
    surroundings.lend_sources(table)
    reread_columns(table, context.per_chain)
    infer_units(table, portable=context.use == "portable")
    find_results(table)
    records = records_of(table)
    if mark_test_ranges(table, records):
        records = records_of(table)
    for row, record in enumerate(records):
        read_name(record, table, row)
        read_frequency(record, table, row, surroundings.texts)
        name_the_nameless(record.mode)
        lent = surroundings.lend(record)
        read_duty(record)
        read_power(record, context.correlated)
        settle_duty(record)
        doubt_lent(record, lent)
        doubt_counted_twice(record, context.included)
        read_conditions(record)
        read_printed(record)
    captions = surroundings.nearest("distance") or [c for c in surroundings.nearest("safe_distance") if c.plain]
    captions = [caption._replace(label=caption.label._replace(kind="distance")) for caption in captions]
    read_distances(table, records, Clues(captions, context.use, context.default_cm))
    doubt_unused(records, surroundings)
    for record in records:
        watch_the_rest(record)
    return records


def doubt_counted_twice(record: Record, included: dict[str, Source]) -> None:
    """`included` are the notes that say that the duty cycle or the loss is in another figure already."""
    mode = record.mode
    for kind, name, factor in (("duty", "duty cycle", 1 / mode.duty.value), ("loss", "loss", mode.loss.value)):
        code = f"{kind}_applied"
        if kind in included and factor > 1 and all(doubt.code != code for doubt in record.doubts):
            assumed = f"The {name} is applied, although this says that it is included already."
            record.doubt(code, included[kind], assumed, "Remove it, or add the EIRP.", worse=Shift(power=factor))
