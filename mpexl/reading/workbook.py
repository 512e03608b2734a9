"""A workbook to its calculation."""

from collections import defaultdict
from dataclasses import dataclass, field

from mpexl.errors import InputError
from mpexl.model.calculation import Calculation, Note, Understanding
from mpexl.reading import statements
from mpexl.reading.assembly import Assembly
from mpexl.reading.cells import check_cells
from mpexl.reading.language.labels import SOURCES
from mpexl.reading.layouts.captions import Caption, captions_on
from mpexl.reading.layouts.lines import find_lines
from mpexl.reading.layouts.page import Page
from mpexl.reading.layouts.table import Table
from mpexl.reading.layouts.vertical import find_vertical_tables, loose_notes
from mpexl.reading.layouts.wide import find_wide_tables
from mpexl.reading.modes.build import Context, read_table
from mpexl.reading.modes.surroundings import Surroundings, as_captions
from mpexl.reading.profile import Profile
from mpexl.reading.simultaneous.lists import declarations_on
from mpexl.sheets import Book

MAX_MODES = 100_000


@dataclass
class _Found:
    """What the layout finders found on all sheets."""

    tables: list[Table] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)
    details: dict[str, list[Note]] = field(default_factory=lambda: defaultdict(list))


def read_book(book: Book, profile: Profile, name: str) -> Calculation:
    """`name` is for a product that the workbook does not name. There may be no modes."""
    calculation, found = Calculation(name), _Found()
    for sheet in book.sheets:
        _search(Page(sheet, profile), found, calculation)
    if sum(map(len, found.tables)) > MAX_MODES:
        raise InputError(f"{book.name} has more than {MAX_MODES:,} modes. Split it into several workbooks.")
    if not found.tables:
        return calculation

    with_tables = list(dict.fromkeys(table.block.sheet for table in found.tables))
    context = Context(
        statements.says_correlated(found.notes, found.tables),
        statements.says_mobile(found.notes, found.tables, with_tables),
        profile.options.distance_cm,
    )
    lookups = [table for table in found.tables if not table.kinds & (SOURCES | {"density", "ratio", "safe_distance"})]
    found.captions += [caption for table in lookups for caption in as_captions(table)]
    tables = [table for table in found.tables if not any(table is lookup for lookup in lookups)]
    assembly = Assembly(calculation, context.correlated)
    for table in tables:
        surroundings = Surroundings.of(table, tables, found.captions, found.notes)
        assembly.add(table, read_table(table, surroundings, context))
    sheets = {sheet.name: sheet for sheet in book.sheets}
    for table in tables:
        calculation.findings += check_cells(table, sheets[table.block.sheet])
        calculation.understood += [
            Understanding(source, column.label.meaning, column.label.text)
            for column in table.columns
            for source in column.headers
        ]

    calculation.stated, understood = statements.stated_settings(found.notes, tables)
    calculation.understood += understood
    calculation.claims += statements.claims_in(found.notes)
    assembly.finish(found.details)
    given = {kind: text for kind, text in profile.details.model_dump().items() if text}
    calculation.details = given | {
        kind: ", ".join(dict.fromkeys(n.text for n in notes)) for kind, notes in found.details.items() if notes
    }
    return calculation


def _search(page: Page, found: _Found, calculation: Calculation) -> None:
    tables = find_wide_tables(page)
    lines = find_lines(page)
    tables += find_vertical_tables(page, lines)
    notes = loose_notes(page)
    found.tables += sorted(tables, key=lambda table: (table.first_row, table.left))
    found.notes += notes
    found.captions += captions_on(page, lines, notes)
    for kind, note in statements.details_in(page, lines):
        found.details[kind].append(note)
    calculation.notes += declarations_on(page, notes, tables)
    calculation.printed_sums += statements.printed_sums(page, lines, notes, tables)
