"""A workbook to its calculation: regions, then column plans and modes, statements, the ledger and its doubts."""

from dataclasses import replace
from itertools import count, islice, takewhile

from mpexl.checker import doubt_the_unexplained
from mpexl.errors import InputError
from mpexl.model.calculation import Calculation, Source, Understanding
from mpexl.model.findings import Finding
from mpexl.model.interview import Interview, cited
from mpexl.reading.assembly import assemble
from mpexl.reading.cell_findings import check_cells
from mpexl.reading.ledger import draw_up
from mpexl.reading.modes import ReadTable, read_modes
from mpexl.reading.modes.supporting_distances import take_distances
from mpexl.reading.plans.authorities import authorities_by_sheet
from mpexl.reading.profile import Profile
from mpexl.reading.quantities import SOURCES
from mpexl.reading.questions.apertures import settle_efficiencies
from mpexl.reading.questions.columns import ask_any_labels, ask_meanings, ask_units
from mpexl.reading.questions.doubts import settle_doubts
from mpexl.reading.questions.meanings import apply_meanings, with_meanings
from mpexl.reading.questions.rows import enter_row
from mpexl.reading.questions.settings import about_the_distance
from mpexl.reading.questions.texts import settle_texts
from mpexl.reading.regions import Regions, find_regions
from mpexl.reading.statements.conclusions import claims_in
from mpexl.reading.statements.context import context_of
from mpexl.reading.statements.gathering import Gathered, gather
from mpexl.reading.statements.scoped_distances import within_scopes
from mpexl.reading.statements.scopes import set_scopes
from mpexl.reading.statements.settings import occupational_hint, stated_settings
from mpexl.reading.statements.uses import set_uses
from mpexl.sheets import Book, Sheet

MAX_MODES = 100_000
_CELLS_OF_A_LONG_SHEET = 100_000
_CELLS_AT_A_GLANCE = 1000


def read_book(book: Book, profile: Profile, name: str, interview: Interview | None = None) -> Calculation:
    """Read a workbook, which may hold no modes. `name` is for a product that the workbook does not name.

    The interview has the user's answers, and is given the questions that are left.
    """
    interview = interview or Interview()
    profile = with_meanings(profile, interview)
    _check_mode_count(book, sum(_modes_at_a_glance(sheet, profile) for sheet in book.sheets))
    sheets = _regions_of(book, profile)
    tables = [table for regions in sheets for table in regions.tables]
    _check_mode_count(book, sum(map(len, tables)))
    gathered = gather(sheets)
    context, about_modes = context_of(gathered.notes, tables, profile.options.distance_cm)
    read = read_modes(tables, gathered.captions, gathered.notes, context, interview)

    calculation = Calculation(name, claims=list(claims_in(gathered.notes, tables)), understood=about_modes)
    _add_statements(calculation, gathered, read, profile)
    known = {understood.source for understood in calculation.understood}
    meanings = set_scopes(read, gathered.notes) | set_uses(read, gathered.notes)
    calculation.understood += [Understanding(cell, meaning) for cell, meaning in meanings.items() if cell not in known]
    take_distances([record for table in read for record in table.records])
    assemble(calculation, read, gathered.details, context.correlated)
    calculation.findings += _findings_on_cells(book, read)

    if calculation.modes:
        ledger = draw_up(sheets, read, calculation, _uses(calculation, gathered), profile)
        calculation.ledger = within_scopes(ledger, calculation.modes, book)
        _settle(book, calculation, read, interview)
        calculation.doubts += doubt_the_unexplained(calculation.ledger, calculation.modes)
    elif not book.document:
        ask_any_labels(book, calculation, interview)
    return calculation


def _findings_on_cells(book: Book, read: list[ReadTable]) -> list[Finding]:
    """The findings on the tables' cells, each once, although the plans of one table may share cells."""
    sheets = {sheet.name: sheet for sheet in book.sheets}
    findings = (finding for table in read for finding in check_cells(table.plan, sheets[table.plan.block.sheet]))
    return list({(finding.code, finding.cell): finding for finding in findings}.values())


def _settle(book: Book, calculation: Calculation, read: list[ReadTable], interview: Interview) -> None:
    """Apply the answers about doubts and unexplained texts, and ask each thing that is left in one question only."""
    plans = [table.plan for table in read if table.records]
    records = [record for table in read for record in table.records]
    apply_meanings(records, calculation, interview)
    for record in records:
        enter_row(record, interview)
    if calculation.doubts:
        asked = ask_units(plans, calculation, interview).union(map(cited, about_the_distance(calculation)))
        labels = {slot.source: column.label.text for plan in plans for column in plan.columns for slot in column.slots}
        others = [doubt for doubt in calculation.doubts if cited(doubt) not in asked]
        left = set(map(id, settle_doubts(others, calculation.modes, labels, interview)))
        calculation.doubts = [doubt for doubt in calculation.doubts if cited(doubt) in asked or id(doubt) in left]
    settle_efficiencies(calculation.modes, interview)
    settle_texts(book, calculation, interview, ask_meanings(plans, calculation, interview))


def _check_mode_count(book: Book, modes: int) -> None:
    if modes > MAX_MODES:
        raise InputError(f"{book.name} has more than {MAX_MODES:,} modes. Split it into several workbooks.")


def _modes_at_a_glance(sheet: Sheet, profile: Profile) -> int:
    """Count the powers that run on unbroken from a table at the top of a long sheet, so that a refusal is quick."""
    if len(sheet.cells) < _CELLS_OF_A_LONG_SHEET:
        return 0
    top = replace(sheet, cells=dict(islice(sheet.cells.items(), _CELLS_AT_A_GLANCE)))

    def powers_from(source: Source) -> int:
        cells = (sheet.cells.get((row, source.column)) for row in count(source.row))
        return sum(1 for _ in takewhile(lambda cell: cell and isinstance(cell.value, float), cells))

    tables = find_regions(top, profile, last_resort=False).tables
    columns = (column for table in tables if table.block.layout == "table" for column in table.of_kind(*SOURCES))
    return max((powers_from(column.slots[0].source) for column in columns), default=0)


def _regions_of(book: Book, profile: Profile) -> list[Regions]:
    """The regions of each sheet. A few typed lines or a sentence count only if the workbook has nothing better."""
    sheets = [find_regions(sheet, profile, last_resort=False) for sheet in book.sheets]
    if any(regions.tables for regions in sheets):
        return sheets
    return [find_regions(sheet, profile, last_resort=True) for sheet in book.sheets]


def _add_statements(calculation: Calculation, gathered: Gathered, read: list[ReadTable], profile: Profile) -> None:
    """Give the calculation what the text outside the tables states, and how each label was read."""
    plans = [table.plan for table in read]
    calculation.notes, calculation.printed_arrays = gathered.declarations, gathered.arrays
    authorities = authorities_by_sheet(plan.block.sheet for plan in plans)
    calculation.printed_sums = [
        each._replace(authority=each.authority or authorities.get(each.source.sheet)) for each in gathered.sums
    ]
    calculation.stated, settings = stated_settings(gathered.notes, plans, gathered.quoted)
    labels = [
        Understanding(source, column.label.meaning, column.label.text, column.rule)
        for plan in plans
        for column in plan.columns
        for source in column.headers
    ]
    calculation.understood = list(dict.fromkeys(labels)) + settings + calculation.understood
    if not calculation.stated.exposure:
        calculation.findings += occupational_hint(gathered.notes, plans)
    calculation.details = profile.details.model_dump(exclude_none=True) | {
        kind: ", ".join(dict.fromkeys(note.text for note in given)) for kind, given in gathered.details.items()
    }


def _uses(calculation: Calculation, gathered: Gathered) -> dict[Source, str]:
    """What each cell outside the tables was used as."""
    captions = {caption.slot.source for caption in gathered.captions}
    inputs = (source for mode in calculation.modes for source in (*mode.linked, *mode.parsed))
    uses = {source: "an input" for source in inputs if isinstance(source.content, str) or source in captions}
    uses |= {note.source: "a detail of the product" for notes in gathered.details.values() for note in notes}
    uses |= {claim.source: "a conclusion" for claim in calculation.claims}
    uses |= {each.source: "Sum of ratios" for each in calculation.printed_sums}
    uses |= {note.source: "a declaration of what transmits together" for note in calculation.notes}
    return uses | {each.source: each.meaning for each in calculation.understood if not each.label}
