"""What the words around a mode say of how it is used: in the body, or with a duty cycle that rests on habit."""

from collections import defaultdict

from mpexl.model.calculation import Note, Source
from mpexl.reading.language.lexicon import Concepts, concepts
from mpexl.reading.language.topics import mentions
from mpexl.reading.modes import ReadTable
from mpexl.reading.modes.record import Record

_OF_OTHER_DEVICES: Concepts = frozenset(
    {"not", "quoting", "conditional", "must", "keep", "limit", "exemption", "threshold", "with", "or"}
)
_LONGEST_STATEMENT = 20  # words


def set_uses(tables: list[ReadTable], notes: list[Note]) -> dict[Source, str]:
    """Mark the implants and the duty cycles by habit. Gives the notes that say so, in our words."""
    implants = _calling_it_an_implant(notes)
    habits = [note for note in notes if mentions(note.text, "habit")]
    read = dict.fromkeys((note.source for note in implants), "The product is a medical implant")
    for table in tables:
        in_labels = any(mentions(column.label.text, "habit") for column in table.plan.columns)
        for record in table.records:
            mode, names = record.mode, _names(record)
            mode.implant = bool(implants) or (mentions(names, "implant") and "not" not in concepts(names))
            mode.duty_by_habit = mode.duty.value < 1 and (bool(habits) or in_labels or mentions(names, "habit"))
    return read


def _names(record: Record) -> str:
    names = [text for kind, text in record.mode.labels.items() if kind != "title"]
    return " ".join([*names, *record.texts("remark"), *record.texts("description"), *record.texts("duty")])


def _calling_it_an_implant(notes: list[Note]) -> list[Note]:
    """The notes that say so of this product. Rules and safety notices speak of implants too."""
    found = [note for note in notes if mentions(note.text, "implant")]
    rows: dict[tuple[str, int], str] = defaultdict(str)
    for note in notes if found else ():
        rows[note.source.sheet, note.source.row] += f" {note.text}"
    texts = ((note, rows[note.source.sheet, note.source.row]) for note in found)
    return [
        note for note, row in texts if len(row.split()) <= _LONGEST_STATEMENT and not concepts(row) & _OF_OTHER_DEVICES
    ]
