"""A workbook to its calculation."""

from collections import defaultdict
from dataclasses import dataclass, field

from mpexl.errors import InputError
from mpexl.model.calculation import Calculation, Note, Printed, Source, Understanding
from mpexl.model.findings import Finding
from mpexl.reading.assembly import Assembly
from mpexl.reading.cell_findings import check_cells, unread_tables
from mpexl.reading.mentions import check_mentions
from mpexl.reading.modes import read_modes
from mpexl.reading.modes.surroundings import as_captions
from mpexl.reading.plans.authorities import authorities_by_sheet
from mpexl.reading.profile import Profile
from mpexl.reading.regions import Regions, find_regions
from mpexl.reading.regions.table import Table
from mpexl.reading.simultaneous.lists import declarations_on
from mpexl.reading.statements.captions import Caption, captions_on
from mpexl.reading.statements.conclusions import claims_in, printed_sums
from mpexl.reading.statements.context import called_portable, context_of
from mpexl.reading.statements.details import details_in
from mpexl.reading.statements.settings import occupational_hint, stated_settings
from mpexl.sheets import Book

MAX_MODES = 100_000


@dataclass
class _Found:
    """What the layout finders found on all sheets."""

    tables: list[Table] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)
    details: dict[str, list[Note]] = field(default_factory=lambda: defaultdict(list))
    declarations: list[Note] = field(default_factory=list)
    sums: list[Printed] = field(default_factory=list)
    quoted: set[Source] = field(default_factory=set)  # the titles of limit tables
    findings: list[Finding] = field(default_factory=list)

    def add(self, regions: Regions) -> None:
        page, lines, lookups = regions.page, list(regions.lines), regions.lookups
        self.quoted |= {note.source for each in regions.quoted for note in (each.title, *each.subtitles) if note}
        self.tables += regions.tables
        tables, notes = _in_order([*regions.tables, *lookups]), page.loose_notes()
        self.notes += notes
        self.captions += captions_on(page, lines, notes) + [each for table in lookups for each in as_captions(table)]
        for kind, note in details_in(page, lines):
            self.details[kind].append(note)
        self.declarations += declarations_on(page, notes, tables)
        self.sums += printed_sums(page, lines, notes, tables)
        self.findings += unread_tables(page) if tables else ()


def _in_order(tables: list[Table]) -> list[Table]:
    return sorted(tables, key=lambda table: (table.first_row, table.left))


def read_book(book: Book, profile: Profile, name: str) -> Calculation:
    """`name` is for a product that the workbook does not name. There may be no modes."""
    found = _search(book, profile, last_resort=False)
    if not found.tables:
        found = _search(book, profile, last_resort=True)
    tables, notes = found.tables, found.notes
    if sum(map(len, tables)) > MAX_MODES:
        raise InputError(f"{book.name} has more than {MAX_MODES:,} modes. Split it into several workbooks.")

    authorities = authorities_by_sheet(table.block.sheet for table in tables)
    sums = [each._replace(authority=each.authority or authorities.get(each.source.sheet)) for each in found.sums]
    calculation = Calculation(name, notes=found.declarations, printed_sums=sums, findings=found.findings)
    context, about_modes = context_of(notes, tables, profile.options.distance_cm)
    assembly = Assembly(calculation, context.correlated)
    sheets = {sheet.name: sheet for sheet in book.sheets}
    read = read_modes(tables, found.captions, notes, context)
    plans = [each.plan for each in read]
    for table, plan, records, _ in read:
        assembly.add(table, records)
        calculation.findings += check_cells(plan, sheets[table.block.sheet])
        calculation.understood += [
            Understanding(source, column.label.meaning, column.label.text)
            for column in plan.columns
            for source in column.headers
        ]
    calculation.stated, understood = stated_settings(notes, plans, found.quoted)
    calculation.understood += understood + about_modes
    if not calculation.stated.exposure:
        calculation.findings += occupational_hint(notes, plans)
    calculation.claims += claims_in(notes, tables)
    assembly.finish(found.details)
    check_mentions(calculation, notes, called_portable(notes) if context.use == "portable" else None)
    calculation.details = profile.details.model_dump(exclude_none=True) | {
        kind: ", ".join(dict.fromkeys(note.text for note in given)) for kind, given in found.details.items()
    }
    return calculation


def _search(book: Book, profile: Profile, last_resort: bool) -> _Found:
    found = _Found()
    for sheet in book.sheets:
        found.add(find_regions(sheet, profile, last_resort))
    return found
