"""Does this unexplained text bear on the exposure? It may be harmless, hold as it was tried, or be a transmitter."""

from collections import defaultdict
from collections.abc import Set
from dataclasses import replace

from mpexl.checker import doubts_of, worst_shift
from mpexl.figures import listed, one_line
from mpexl.model.answers import APPLIES, HARMLESS, Answer, Topic
from mpexl.model.calculation import Block, Calculation, Mode, Shift, Source
from mpexl.model.interview import Interview, Question, Settled, cited
from mpexl.model.ledger import Entry, Ledger, Status, Threat
from mpexl.reading.questions.columns import ask_headings
from mpexl.reading.questions.replies import Transmitter, factor_in, transmitters_in
from mpexl.reading.questions.shifts import apply_shift, described
from mpexl.sheets import Book, address
from mpexl.term import Term

_OF_UNKNOWN_SIZE = ("transmitter", "companion")
_LONGEST_QUOTE, _LONGEST_NAME = 500, 30
_MOST_NAMED = 4
_MOST_WATCHED = 2000  # cells of one block of numbers


def settle_texts(book: Book, calculation: Calculation, interview: Interview, asked: Set[Source]) -> None:
    """Apply the answers to the modes and the ledger. The cells in `asked` have a question about their whole column."""
    count = len(calculation.modes)
    _settle_some(book, calculation, interview, _alike(calculation.ledger, asked, of_transmitters=True))
    if added := tuple(range(count, len(calculation.modes))):
        entries = (_also_tried_on(added, entry) for entry in calculation.ledger.entries)
        calculation.ledger = Ledger(tuple(entries))
    _settle_some(book, calculation, interview, _alike(calculation.ledger, asked, of_transmitters=False))


def _alike(ledger: Ledger, asked: Set[Source], of_transmitters: bool) -> list[list[Entry]]:
    """The unexplained entries that may be transmitters, or the others, grouped by their text and how it was tried."""
    groups: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry in ledger.of_status(Status.UNEXPLAINED):
        if (entry.aside or entry.source not in asked) and _is_a_transmitter(entry) == of_transmitters:
            groups[entry.text, entry.why].append(entry)
    return list(groups.values())


def _also_tried_on(added: tuple[int, ...], entry: Entry) -> Entry:
    """The entry with its distances tried on the modes that answers have added, which are part of the product too."""
    threats = (
        threat._replace(modes=threat.modes + added) if threat.role == "distance" else threat for threat in entry.threats
    )
    return entry._replace(threats=tuple(threats))


def _settle_some(book: Book, calculation: Calculation, interview: Interview, groups: list[list[Entry]]) -> None:
    """Ask one question for each group of entries, or apply its answer and mark them in the ledger as explained."""
    explained: dict[int, Entry] = {}
    for entries in groups:
        question = _question(book, entries, calculation.modes)
        answer = interview.answer_to(question)
        if answer and (settled := _apply(answer, entries, calculation)):
            interview.settle(settled)
            status = Status.HARMLESS if answer.reply == HARMLESS else Status.USED
            explained |= {id(entry): entry._replace(status=status, why="by an answer") for entry in entries}
        else:
            interview.leave_open(question)
            if not entries[0].aside:
                ask_headings(book, entries[0], question.settles, interview)
    if explained:
        calculation.ledger = Ledger(tuple(explained.get(id(entry), entry) for entry in calculation.ledger.entries))


def _question(book: Book, entries: list[Entry], modes: list[Mode]) -> Question:
    first = entries[0]
    text = f"This {first.aside or 'text'} is not used in the calculation, and was {first.why}. "
    if _is_a_transmitter(first):
        choices: tuple[str, ...] = (HARMLESS,)
        text += 'Is it harmless? If it is a transmitter, write its figures: "LTE B13, 777 MHz, 24 dBm, 3 dBi".'
    else:
        choices = (HARMLESS, APPLIES)
        threats = [threat for entry in entries for threat in entry.threats]
        text += f"If it applies, {_changes(threats, modes) or 'nothing changes'}. "
        text += 'Is it harmless? You can also write what it adds to the power, such as "3 dB".'
    return Question(
        Topic.TEXT,
        about=one_line(first.text, _LONGEST_QUOTE),
        text=text,
        cells=tuple(cell for entry in entries for cell in _cells(book, entry)),
        choices=choices,
        is_open_ended=True,
        # The text of a block of numbers quotes only its beginning.
        meaning=(first.text.casefold().split(), [cell.content for cell in _cells(book, first)[1:]]),
        settles=frozenset(cited(doubt) for entry in entries for doubt in doubts_of(entry, modes)),
    )


def _cells(book: Book, entry: Entry) -> list[Source]:
    """The cells of an entry, with its own first. An answer lapses when one of them changes."""
    cells = next(sheet.cells for sheet in book.sheets if sheet.name == entry.source.sheet)
    others = (at for at in entry.cells[:_MOST_WATCHED] if at != (entry.source.row, entry.source.column) and at in cells)
    return [entry.source, *(Source(entry.source.sheet, *at, address(*at), cells[at].value) for at in others)]


def _is_a_transmitter(entry: Entry) -> bool:
    return any(threat.role in _OF_UNKNOWN_SIZE for threat in entry.threats)


def _apply(answer: Answer, entries: list[Entry], calculation: Calculation) -> Settled | None:
    """Apply an answer to the entries that it is about. Returns None if the reply does not suit this sort of text."""
    first = entries[0]
    threats = [threat for entry in entries for threat in entry.threats]
    if answer.reply == HARMLESS:
        outcome = "does not bear on the exposure"
    elif _is_a_transmitter(first):
        if not (transmitters := transmitters_in(answer.reply)):
            return None
        for transmitter in transmitters:
            _add_mode(calculation, transmitter, first)
        outcome = f"stands for {answer.reply}"
    elif answer.reply == APPLIES:
        outcome = _take(threats, calculation.modes)
    elif factor := factor_in(answer.reply):
        about = tuple(dict.fromkeys(index for threat in threats for index in threat.modes))
        outcome = _take([Threat("factor", about, factor)], calculation.modes)
    else:
        return None
    statement = f'"{one_line(first.text, _LONGEST_QUOTE)}" {outcome}'
    return Settled(answer, str(first.source), statement, gives_relief=answer.reply != APPLIES)


def _take(threats: list[Threat], modes: list[Mode]) -> str:
    """Make the worst reading of some threats the reported one, and say what that changed."""
    changes = _changes(threats, modes)
    for threat, index in _by_mode(threats):
        apply_shift(modes[index], worst_shift(threat, modes[index]) or Shift())
    return f"applies, so {changes}" if changes else "applies, and changes nothing"


def _changes(threats: list[Threat], modes: list[Mode]) -> str:
    """What some threats would change, and for which modes, in words."""
    names: dict[str, list[str]] = defaultdict(list)
    for threat, index in _by_mode(threats):
        if shift := worst_shift(threat, modes[index]):
            names[described(shift)].append(modes[index].name)
    return listed([f"{change} for {listed(affected, _MOST_NAMED)}" for change, affected in names.items()], _MOST_NAMED)


def _by_mode(threats: list[Threat]) -> list[tuple[Threat, int]]:
    """Each threat once for each mode, however often its text is repeated."""
    return list(dict.fromkeys((threat._replace(modes=()), index) for threat in threats for index in threat.modes))


def _add_mode(calculation: Calculation, given: Transmitter, entry: Entry) -> None:
    """Add a transmitter as a mode, which is used as the others are. Without a distance it is as near as the nearest."""
    others, source = calculation.modes, entry.source
    name = given.name or one_line(entry.text, _LONGEST_NAME)
    labels = {"mode": name, "named": name}
    if all("radio" in other.labels for other in others):
        labels["radio"] = name
    nearest_cm = min((other.distance_cm.value for other in others if other.distance_cm), default=None)
    distance_cm = given.distance_cm or nearest_cm
    calculation.blocks.append(Block(source.sheet, "form", source.row, source.row, source.column))
    mode = Mode(name, source, len(calculation.blocks) - 1, name, labels, band=given.band, parsed=[source])
    mode.power_mw, mode.gain = Term(given.power_mw), Term(given.gain)
    mode.distance_cm = Term(distance_cm) if distance_cm else None
    mode.implant = any(other.implant for other in others)
    mode.reflection = max(other.reflection for other in others)
    index = len(others)
    calculation.modes.append(mode)
    if not given.distance_cm:  # then it shares the doubts about that distance too
        calculation.doubts = [
            replace(doubt, modes=(*doubt.modes, index)) if doubt.worse and doubt.worse.distance_cm else doubt
            for doubt in calculation.doubts
        ]
