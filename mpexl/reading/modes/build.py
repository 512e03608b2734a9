"""One table to its modes."""

from typing import NamedTuple

from mpexl.model.calculation import Source
from mpexl.reading.modes.conditions import read_conditions
from mpexl.reading.modes.distance import Clues, Use, mark_test_ranges, read_distances
from mpexl.reading.modes.duty import read_duty, settle_duty
from mpexl.reading.modes.elsewhere import doubt_counted_twice, doubt_unused
from mpexl.reading.modes.frequency import read_frequency
from mpexl.reading.modes.name import name_the_nameless, read_name
from mpexl.reading.modes.power import read_power
from mpexl.reading.modes.printed import read_printed
from mpexl.reading.modes.record import Record, records_of
from mpexl.reading.modes.surroundings import Surroundings, doubt_lent
from mpexl.reading.modes.unused_inputs import watch_the_rest
from mpexl.reading.plans.columns import reread_columns
from mpexl.reading.plans.results import find_results
from mpexl.reading.plans.units import infer_units
from mpexl.reading.regions.table import Table


class Context(NamedTuple):
    """What the workbook says as a whole."""

    correlated: bool | None
    per_chain: bool  # a note says so of the power
    included: dict[str, Source]  # the notes that say that the "duty" or the "loss" is in another figure
    use: Use | None
    default_cm: float | None


def read_table(table: Table, surroundings: Surroundings, context: Context) -> list[Record]:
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
