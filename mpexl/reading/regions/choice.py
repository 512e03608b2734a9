"""The one place that decides which of the proposed tables a sheet has, and so which cells are explained."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from mpexl.reading.profile import Profile
from mpexl.reading.quantities import SOURCES
from mpexl.reading.regions.lines import Line, find_lines
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.table import Table
from mpexl.reading.regions.typed import find_typed_forms
from mpexl.reading.regions.vertical import find_vertical_tables
from mpexl.reading.regions.wide import find_wide_tables
from mpexl.sheets import Position, Sheet


@dataclass(frozen=True, slots=True)
class Regions:
    """What one sheet is made of."""

    tables: tuple[Table, ...]  # the calculation's tables and forms, from the top down
    lookups: tuple[Table, ...]  # tables that only list antennas, tolerances or distances
    quoted: tuple[Table, ...]  # a rule's own tables of limits or thresholds
    lines: tuple[Line, ...]  # each label with the values beside it, outside the tables that have a header row
    page: Page  # the sheet, with the cells of all these tables taken
    set_aside: Mapping[Position, str]  # why each taken cell that no column holds does not matter


def find_regions(sheet: Sheet, profile: Profile, last_resort: bool) -> Regions:
    """Find the tables and forms of a sheet. As a `last_resort`, a few typed lines count as a form too."""
    page = Page(sheet, profile)
    tables, quoted = find_wide_tables(page)
    lines = find_lines(page)
    tables += find_vertical_tables(page, lines)
    typed = find_typed_forms(page, tables, last_resort)
    held = {position for table in tables + typed for position in table.positions()}
    quotes = {position for table in quoted for position in table.positions()}
    page.taken = frozenset(at for at in page.taken if at[1] in page.rows.get(at[0], ()))
    return Regions(
        tables=_in_order([table for table in tables if not _only_lists(table)] + typed),
        lookups=_in_order(table for table in tables if _only_lists(table)),
        quoted=_in_order(quoted),
        lines=tuple(lines),
        page=page,
        set_aside={
            at: "a quoted table of limits" if at in quotes else "no input of its table" for at in page.taken - held
        },
    )


def _in_order(tables: Iterable[Table]) -> tuple[Table, ...]:
    return tuple(sorted(tables, key=lambda table: (table.first_row, table.left)))


def _only_lists(table: Table) -> bool:
    """Such as a table of antennas and their gains."""
    return not table.kinds & (SOURCES | {"density", "ratio", "safe_distance"})
