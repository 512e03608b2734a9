"""What is this missing input? Does this relief hold? An answer stands in for a cell, and the row is read again."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from mpexl.model.answers import NO, NO_TRANSMITTER, Topic
from mpexl.model.calculation import Doubt, Unit
from mpexl.model.interview import Interview, Question, Settled, cited
from mpexl.reading.language import units
from mpexl.reading.language.labels import read_label
from mpexl.reading.modes.record import Gap, Record
from mpexl.reading.plans.figure import RowEntry
from mpexl.reading.plans.plan import BY_PROFILE, ColumnPlan
from mpexl.reading.quantities import QUANTITIES, RADIATED, SOURCES, Kind
from mpexl.reading.questions.doubts import question_about, settled_by
from mpexl.reading.questions.shifts import leaves_out
from mpexl.reading.regions.table import Slot

_UNIT_OF_A_REPLY: Mapping[Kind, Unit] = {  # where the cell's label gives none
    "power": units.DBM, "eirp": units.DBM, "erp": units.DBM, "gain": units.DBI, "frequency": units.MHZ,
    "distance": units.CM, "duty": units.PERCENT, "tolerance": units.DB,
}  # fmt: skip


class _Reply(NamedTuple):
    stand_in: RowEntry
    settled: Settled


def with_answers(read: Callable[[Sequence[RowEntry]], Record], interview: Interview) -> Record:
    """A row with every answer that fits it. One answer may bring the next gap to light, which may have one too."""
    record = read(())
    replies: dict[str, _Reply] = {}
    while interview.answers:
        new = {key: reply for key, reply in _replies(record, interview) if key not in replies}
        if not new:
            break
        replies |= new
        record = read([reply.stand_in for reply in replies.values()])
    if replies:
        still_open = {_question(record, gap).key for gap in _gaps(record)}
        record.settled = [reply.settled for key, reply in replies.items() if key not in still_open]
    return record


def enter_row(record: Record, interview: Interview) -> None:
    """Note what was answered of a row that is a mode, and what is still missing."""
    for settled in record.settled:
        interview.settle(settled)
    for gap in _gaps(record):
        interview.leave_open(_question(record, gap))


def is_left_out(record: Record, interview: Interview) -> bool:
    """Whether the user has said that a row which may be no mode is none."""
    if not interview.answers:
        return False
    for question in (_question(record, gap) for gap in _gaps(record)):
        if (answer := interview.answer_to(question)) and answer.reply in question.choices:
            interview.settle(Settled(answer, question.cell, f"{record.mode.name} is no transmitter", gives_relief=True))
            return True
    for doubt in record.doubts:
        if doubt.milder and leaves_out(doubt.milder) and (settled := _denial(record, doubt, interview)):
            interview.settle(settled)
            return True
    return False


def _replies(record: Record, interview: Interview) -> Iterator[tuple[str, _Reply]]:
    """The answers to a row's gaps and to its doubts about relief, each with the key of its question."""
    for gap in _gaps(record):
        question = _question(record, gap)
        if (answer := interview.answer_to(question)) and answer.reply != NO_TRANSMITTER:
            entry, unit = gap.entry or _new_entry(record, gap.kind), _unit(gap)
            slot = Slot.part(entry.slot.source, answer.reply)
            is_bare = unit and not any(amount.unit for amount in slot.amounts)
            has_decimal_comma = len(slot.amounts) == 1 and slot.amounts[0].otherwise is None
            value = answer.reply.replace(",", ".") if has_decimal_comma else answer.reply
            if unit and is_bare and slot.amounts:
                value += f" {unit.symbol}"
            statement = f"{record.mode.name}: the {gap.name} is {value}"
            stand_in = RowEntry(entry.column, slot.in_unit(unit, None) if is_bare else slot)
            yield question.key, _Reply(stand_in, Settled(answer, question.cell, statement, gives_relief=True))
    withheld = {entry.slot.source: entry for entries in record.withheld.values() for entry in entries}
    for doubt in record.doubts:
        unproven = withheld.get(doubt.source) if doubt.source and doubt.code == "relief_unproven" else None
        if unproven and (settled := _denial(record, doubt, interview)):
            name = QUANTITIES[unproven.label.kind or "unused"].title.lower()
            settled = settled._replace(statement=f'{record.mode.name}: "{unproven.slot.text}" holds as the {name}')
            yield settled.answer.key, _Reply(_vouched_for(unproven), settled)


def _denial(record: Record, doubt: Doubt, interview: Interview) -> Settled | None:
    """The answer that chooses the milder reading of a doubt about a row, if there is one."""
    labels = (entry.label.text for entry in record.own_entries if entry.slot.source == doubt.source)
    answer = interview.answer_to(question_about([doubt], next(labels, ""), [record.mode]))
    return settled_by(answer, [doubt], [record.mode]) if answer and answer.reply == NO else None


def _vouched_for(entry: RowEntry) -> RowEntry:
    """The cell as if it were not struck out, and had the evidence that relief needs."""
    slot = entry.slot._replace(cell=entry.slot.cell and entry.slot.cell._replace(struck=False))
    return RowEntry(replace(entry.column, gives_relief=True), slot)


def _gaps(record: Record) -> list[Gap]:
    """The inputs to ask for. The reader stops at a missing power, so the gain is added to spare the user a round."""
    gaps = [gap for quantity, gap in record.gaps.items() if quantity in record.mode.gaps]
    lacks_power = any(gap.kind == "power" for gap in gaps)
    if lacks_power and "gain" not in record.mode.gaps and not record.figures("gain", *RADIATED):
        gaps.append(record.describe_gap("gain", next(iter(record.entries.get("gain", ())), None)))
    return gaps


def _question(record: Record, gap: Gap) -> Question:
    mode, unit = record.mode, _unit(gap)
    label = gap.entry.label.text if gap.entry and gap.entry.column.headers else QUANTITIES[gap.kind].title
    named = mode.labels.get("named", "")
    in_unit = f", in {unit.symbol}" if unit else ""
    frequencies = [slot.source.content for column, slot in record.own_entries if column.kind == "frequency"]
    return Question(
        Topic.INPUT,
        about=f"{named}, {label}" if named else label,
        text=f"{mode.name}: {gap.problem}. What is it{in_unit}?",
        cells=(gap.entry.slot.source if gap.entry else mode.source,),
        choices=(NO_TRANSMITTER,) if gap.kind in SOURCES else (),
        is_open_ended=True,
        meaning=(gap.kind, unit and unit.symbol),
        state=frequencies,  # with the name, these tell that it is still the same row
        settles=frozenset({cited(gap.finding)}),
    )


def _unit(gap: Gap) -> Unit | None:
    """The unit of a bare number in the reply."""
    column = gap.entry.column if gap.entry else None
    if column and column.label.unit and not column.other_units and gap.kind != "duty":
        return column.label.unit
    return _UNIT_OF_A_REPLY.get(gap.kind) or QUANTITIES[gap.kind].usual_unit


def _new_entry(record: Record, kind: Kind) -> RowEntry:
    """A cell for an input that the table has no column for."""
    label = read_label("Maximum tune-up power" if kind == "power" else QUANTITIES[kind].title)
    slot = Slot(record.mode.source, None, ())
    return RowEntry(ColumnPlan(label._replace(fixed=True), (), (slot,), rule=BY_PROFILE), slot)
