"""What does this column hold, and in which unit?"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from mpexl.checker import doubts_of
from mpexl.model.answers import ADDS, IGNORE, Topic
from mpexl.model.calculation import Calculation, Source, Unit
from mpexl.model.interview import Cited, Interview, Question, Settled, cited
from mpexl.model.ledger import Entry, Status
from mpexl.reading.draft import labels_of
from mpexl.reading.language import units
from mpexl.reading.language.labels import NOT_UNDERSTOOD, read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.plans.plan import ColumnPlan, TablePlan
from mpexl.reading.quantities import INPUTS, QUANTITIES
from mpexl.reading.questions.meanings import answers_by_label
from mpexl.reading.regions.page import text_of
from mpexl.sheets import Book, address

MEANINGS = (
    *(IGNORE, ADDS, "Mode", "Radio", "Frequency (MHz)", "Frequency (GHz)"),
    *("Power (dBm)", "Power (mW)", "Power (W)"),
    *("Tolerance (dB)", "EIRP (dBm)", "EIRP (mW)", "EIRP (W)", "ERP (dBm)", "ERP (mW)", "ERP (W)"),
    *("Gain (dBi)", "Gain (dBd)", "Gain (numeric)", "Array gain (dB)", "Number of antennas", "Loss (dB)"),
    *("Duty cycle (%)", "Distance (cm)", "Distance (mm)", "Distance (m)"),
    *("Power density (mW/cm²)", "Power density (W/m²)", "Limit (mW/cm²)", "Limit (W/m²)", "Ratio"),
)
_LACKING = ("missing_input", "distance_assumed")  # the findings that a column which is not understood may explain
_LONGEST_LABEL = 80
_MOST_LABELS = 30  # that are asked about at once


def ask_meanings(plans: Iterable[TablePlan], calculation: Calculation, interview: Interview) -> set[Source]:
    """Ask about each column of numbers that is not understood, if it may matter. Give the cells of those columns."""
    unexplained = {entry.source: entry for entry in calculation.ledger.of_status(Status.UNEXPLAINED) if not entry.aside}
    covered: set[Source] = set()
    answered = answers_by_label(interview)
    for plan in plans:
        unknown = [column for column in plan.of_kind(None) if column.amounts and column.headers and column.label.text]
        unknown = [column for column in unknown if normalise(column.label.text) not in answered]
        lacking = _lacking(plan, calculation) if unknown else set()
        for column in unknown:
            cells = {slot.source for slot in column.slots if not text_of(slot.cell)} & unexplained.keys()
            if cells or lacking:
                doubts = {cited(doubt) for cell in cells for doubt in doubts_of(unexplained[cell], calculation.modes)}
                interview.leave_open(_about_a_label(column.label.text, column.headers[-1], doubts | lacking))
                covered |= cells
    return covered


def ask_headings(book: Book, block: Entry, settles: Iterable[Cited], interview: Interview) -> None:
    """Ask about the labels over a block of numbers that could be a table of transmitters."""
    cells = next(sheet.cells for sheet in book.sheets if sheet.name == block.source.sheet)
    top = block.source.row
    if all(row == top for row, _ in block.cells):
        return
    for column in [column for row, column in block.cells if row == top][:_MOST_LABELS]:
        label = text_of(cells.get((top, column)))
        # An answer holds wherever its label stands, so "Ignore" must not be offered for one that a table may need.
        if label and len(label) <= _LONGEST_LABEL and read_label(label).kind not in INPUTS:
            source = Source(block.source.sheet, top, column, address(top, column), label)
            interview.leave_open(_about_a_label(label, source, settles))


def ask_any_labels(book: Book, calculation: Calculation, interview: Interview) -> None:
    """Ask about the texts that stand by numbers, in a workbook where no table was found."""
    unknown = [label for label, meaning in labels_of(book, calculation).items() if meaning == NOT_UNDERSTOOD]
    for label in unknown[:_MOST_LABELS]:
        if normalise(label) not in answers_by_label(interview):
            interview.leave_open(_about_a_label(label, None, ()))


def _about_a_label(label: str, cell: Source | None, settles: Iterable[Cited]) -> Question:
    text = "This label is not understood. What does it stand for?"
    cells = (cell,) if cell else ()
    return Question(Topic.COLUMN, label, text, cells, MEANINGS, is_open_ended=True, settles=frozenset(settles))


def _lacking(plan: TablePlan, calculation: Calculation) -> set[Cited]:
    """The findings and doubts that say that a table has no column for an input."""
    modes = [mode for mode in calculation.modes if calculation.blocks[mode.block] == plan.block]
    gaps = {cited(gap) for mode in modes for gap in mode.gaps.values() if gap.cell == str(mode.source)}
    on_its_sheet = (doubt for doubt in calculation.doubts if doubt.source and doubt.source.sheet == plan.block.sheet)
    return {(code, cell) for code, cell in gaps.union(map(cited, on_its_sheet)) if code in _LACKING}


def with_units(plan: TablePlan, interview: Interview) -> TablePlan:
    """The plan with the units that answers give to its columns."""
    if not interview.answers:
        return plan
    planned = {}
    for column, question in _about_units(plan):
        answer = interview.answer_to(question)
        if answer and (unit := _units(column).get(answer.reply)):
            planned[column] = replace(column, label=column.label._replace(unit=unit), other_units=())
            statement = f'the figures under "{column.label.text}" are {_in(unit)}'
            interview.settle(Settled(answer, question.cell, statement, gives_relief=True))
    return plan.with_columns(planned)


def ask_units(plans: Iterable[TablePlan], calculation: Calculation, interview: Interview) -> set[Cited]:
    """Ask for the unit of each column where that is in doubt. Give the doubts that those questions cover."""
    doubted = {cited(doubt) for doubt in calculation.doubts if doubt.code == "unit_assumed"}
    covered: set[Cited] = set()
    for column, question in (pair for plan in plans for pair in _about_units(plan)):
        if settles := doubted & {("unit_assumed", str(slot.source)) for slot in column.slots}:
            interview.leave_open(replace(question, settles=frozenset(settles)))
            covered |= settles
    return covered


def _about_units(plan: TablePlan) -> Iterator[tuple[ColumnPlan, Question]]:
    """Each column whose unit is in doubt, with the question about it."""
    for column in plan.columns:
        if column.other_units and column.kind and column.label.unit and column.headers:
            name = QUANTITIES[column.kind].title.lower()
            text = f"The figures for the {name} are taken to be {_in(column.label.unit)}. What is their unit?"
            yield column, Question(Topic.UNIT, column.label.text, text, column.headers[-1:], tuple(_units(column)))


def _units(column: ColumnPlan) -> dict[str, Unit]:
    """The units that a column may be in, by the reply that chooses each."""
    candidates = filter(None, (column.label.unit, *column.other_units))
    return {"plain number" if unit == units.NUMERIC else unit.symbol: unit for unit in candidates}


def _in(unit: Unit) -> str:
    """The words that follow "the figures are", such as "in dBm"."""
    return "plain numbers" if unit == units.NUMERIC else f"in {unit.symbol}"
