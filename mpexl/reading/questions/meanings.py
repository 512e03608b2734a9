"""What an answer about a label does. It acts as a label in a profile would, or it adds its column to the power."""

from collections.abc import Iterable, Iterator

from mpexl.checker import UNPLACED_WORDS_DB
from mpexl.model.answers import ADDS, IGNORE, Answer, Topic
from mpexl.model.calculation import Calculation, Doubt, Mode, Shift, Source
from mpexl.model.interview import Interview, Settled
from mpexl.model.ledger import Entry, Ledger, Status
from mpexl.physics import from_db
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.modes.record import Record, reference
from mpexl.reading.plans.figure import RowEntry
from mpexl.reading.profile import Profile
from mpexl.reading.quantities import POWERS
from mpexl.reading.questions.shifts import apply_shift

_MOST_ADDED_DB = 60
_LARGEST_LIKELY_ADDITION_DB = 20


def answers_by_label(interview: Interview) -> dict[str, Answer]:
    """The answers about labels, by their normalised label. One for this file beats one for all files."""
    answers = sorted(interview.answers, key=lambda answer: not answer.for_all)
    return {normalise(answer.about): answer for answer in answers if answer.topic is Topic.COLUMN}


def with_meanings(profile: Profile, interview: Interview) -> Profile:
    """The profile with the labels that answers explain."""
    meanings = {label: answer.reply for label, answer in answers_by_label(interview).items() if answer.reply != ADDS}
    if not meanings:
        return profile
    labels = {normalise(label): meaning for label, meaning in profile.labels.items()} | meanings
    return Profile.model_validate(profile.model_dump(exclude_none=True) | {"labels": labels})


def apply_meanings(records: Iterable[Record], calculation: Calculation, interview: Interview) -> None:
    """Note the answers about labels as used, add the columns that add, and doubt those that came to nothing."""
    if not (by_label := answers_by_label(interview)):
        return
    for understood in calculation.understood:
        answer = by_label.get(normalise(understood.label)) or by_label.get(normalise(str(understood.source.content)))
        if answer:
            interview.settle(Settled(answer, str(understood.source), _statement(answer), answer.reply != ADDS))
    added: set[Source] = set()
    indices = {id(mode): index for index, mode in enumerate(calculation.modes)}
    for record in records:
        for entry in record.own_entries:
            answer = by_label.get(normalise(entry.label.text))
            if answer and answer.reply == ADDS and _add(entry, record.mode):
                added.add(entry.slot.source)
            elif answer and answer.reply == ADDS and not entry.slot.blank:
                calculation.doubts.append(_doubt_an_unknown_addition(entry, indices[id(record.mode)]))
            elif answer and answer.reply != ADDS:
                calculation.doubts += _doubt_if_idle(entry, record, indices[id(record.mode)])
    calculation.ledger = Ledger(tuple(_used_if_in(added, entry) for entry in calculation.ledger.entries))


def _used_if_in(added: set[Source], entry: Entry) -> Entry:
    is_added = entry.status is Status.UNEXPLAINED and entry.source in added and not entry.aside
    return entry._replace(status=Status.USED, why="by an answer") if is_added else entry


def _statement(answer: Answer) -> str:
    if answer.reply == IGNORE:
        return f'the figures under "{answer.about}" do not bear on the exposure'
    if answer.reply == ADDS:
        return f'the figures under "{answer.about}" add to the power, in dB'
    meaning = read_label(answer.reply).meaning
    return f'"{answer.about}" stands for the {meaning if meaning[1].isupper() else meaning[0].lower() + meaning[1:]}'


def _decibels(entry: RowEntry) -> float | None:
    """The one plain number in a cell, if it has no unit or is in dB."""
    amounts = entry.slot.amounts
    if len(amounts) != 1 or amounts[0].last or amounts[0].plus or (amounts[0].unit and not amounts[0].unit.decibels):
        return None
    return amounts[0].value


def _add(entry: RowEntry, mode: Mode) -> bool:
    """Raise a mode's power by a cell's decibels, and tell whether it has such. A negative figure is not taken off."""
    decibels = _decibels(entry)
    if entry.label.kind is not None or decibels is None or decibels > _MOST_ADDED_DB:
        return False
    apply_shift(mode, Shift(power=float(from_db(max(decibels, 0.0)))))
    mode.parsed.append(entry.slot.source)
    return True


def _doubt_an_unknown_addition(entry: RowEntry, index: int) -> Doubt:
    """A cell such as "TBD" in a column that adds to the power is tried as any other words about the power are."""
    assumed = f'"{entry.slot.text}" under "{entry.label.text}" is no figure in dB, so nothing is added.'
    worse = Shift(power=float(from_db(UNPLACED_WORDS_DB)))
    return Doubt("not_understood", entry.slot.source, assumed, "Enter it in dB.", (index,), worse=worse)


def _doubt_if_idle(entry: RowEntry, record: Record, index: int) -> Iterator[Doubt]:
    """Of two powers or gains only the higher counts, so a column that really adds would be lost under that name."""
    kind, decibels, power_mw = entry.label.kind, _decibels(entry), record.mode.power_mw
    if not (power_mw and decibels and 0 < decibels <= _LARGEST_LIKELY_ADDITION_DB):
        return
    if kind == "tolerance":
        is_idle = reference(entry.slot.source) not in power_mw.formula
    elif kind in POWERS:
        is_idle = len(record.figures(*POWERS)) > 1
    else:
        is_idle = kind == "gain" and len(record.figures("gain")) > 1
    if is_idle:
        assumed = f'"{entry.label.text}" is taken as another figure for what the row has already, and is not added.'
        remedy = f'If it adds, answer "{ADDS}".'
        worse = Shift(power=float(from_db(decibels)))
        yield Doubt("second_figure", entry.slot.source, assumed, remedy, (index,), worse=worse)
