"""What the words around a mode say of how it is used: in the body, on a limb, as a charger, or with a duty by habit."""

from collections import defaultdict
from collections.abc import Iterator

from mpexl.model.calculation import Note, Source
from mpexl.reading.language.labels import AUTHORITIES
from mpexl.reading.language.lexicon import Concepts, concepts, sure_concepts, words
from mpexl.reading.language.text import normalise
from mpexl.reading.language.topics import before, mentions
from mpexl.reading.modes import ReadTable
from mpexl.reading.modes.record import Record

_OF_OTHER_DEVICES: Concepts = frozenset({"not", "quoting", "conditional", "must", "keep"})
_LEADS_TO_OTHER_DEVICES: Concepts = frozenset({"limit", "threshold", "with", "or"})
_OF_A_CONDITION: Concepts = frozenset({"condition", "exposure", "limb", "worn", "portable", "name", "filler", "sar"})
_OF_A_TITLE: Concepts = frozenset({"output", "evaluated", "calculated", "exemption", "report", "product"})
_OF_A_USE = _OF_A_CONDITION | _OF_A_TITLE | frozenset(AUTHORITIES)
_AFFIRMING, _AMONG_OTHERS = {"is", "only"}, {"also", "other", "others"}
_COILS_BELOW_MHZ = 10  # in a charger, what is above this is taken as a radio, unless its own name says otherwise
_NAMED_COILS_BELOW_MHZ = 30
_LONGEST_STATEMENT = 20  # words


def set_uses(tables: list[ReadTable], notes: list[Note]) -> dict[Source, str]:
    """Mark the implants, limbs, chargers and duty cycles by habit. Returns the notes that say so, in our words."""
    implants = _calling_it_an_implant(notes)
    habits = [note for note in notes if mentions(note.text, "habit")]
    read = dict.fromkeys((note.source for note in implants), "The product is a medical implant")
    charges = any(mentions(text, "charger") for text in _all_texts(tables, notes))
    for table in tables:
        in_labels = any(mentions(column.label.text, "habit") for column in table.plan.columns)
        for record in table.records:
            mode, names = record.mode, _names(record)
            mode.implant = bool(implants) or (_names_an_implant(names) and "not" not in concepts(names))
            if charges and mode.band:
                below_mhz = _NAMED_COILS_BELOW_MHZ if mentions(names, "charger") else _COILS_BELOW_MHZ
                mode.charger = mode.band.low_mhz < below_mhz
            mode.duty_by_habit = mode.duty.value < 1 and (bool(habits) or in_labels or mentions(names, "habit"))
    return read | _set_limbs(tables, notes)


def _set_limbs(tables: list[ReadTable], notes: list[Note]) -> dict[Source, str]:
    """Apply a line such as "Exposure condition: extremity". It is relief, so it must stand over a sheet's one table."""
    on_limbs = [note for note in notes if "limb" in sure_concepts(note.text)]
    if not on_limbs or any("trunk" in concepts(note.text) for note in notes):
        return {}
    rows, read = _rows(notes), {}
    for note in on_limbs:
        on_its_sheet = [table for table in tables if table.records and table.plan.block.sheet == note.source.sheet]
        if (
            len(on_its_sheet) != 1
            or "condition" in on_its_sheet[0].plan.kinds
            or note.source.row >= on_its_sheet[0].table.first_row
        ):
            continue
        row = rows[note.source.sheet, note.source.row]
        if _is_only_about_the_use(row) and concepts(row) & {"condition", "worn"}:
            read[note.source] = "Used on a limb"
            for record in on_its_sheet[0].records:
                record.mode.limb = "trunk" not in concepts(f"{_names(record)} {record.mode.labels.get('title', '')}")
    return read


def _is_only_about_the_use(text: str) -> bool:
    """Whether every word is known. An unknown one may change the subject, as in "Dock for a wrist-worn device"."""
    return all(
        word.text in _AFFIRMING or (word.concepts & _OF_A_USE and not word.mended and word.text not in _AMONG_OTHERS)
        for word in words(normalise(text))
    )


def _rows(notes: list[Note]) -> dict[tuple[str, int], str]:
    """All the text in each row of each sheet."""
    rows: dict[tuple[str, int], str] = defaultdict(str)
    for note in notes:
        rows[note.source.sheet, note.source.row] += f" {note.text}"
    return rows


def _all_texts(tables: list[ReadTable], notes: list[Note]) -> Iterator[str]:
    """The notes, and the names of the sheets, tables and modes. There are none unless a mode may be a coil."""
    records = (record for table in tables for record in table.records)
    low = [
        candidate
        for candidate in records
        if candidate.mode.band and candidate.mode.band.low_mhz < _NAMED_COILS_BELOW_MHZ
    ]
    if low:
        yield from (note.text for note in notes)
    for record in low:
        yield from (_names(record), record.mode.labels.get("title", ""), record.mode.source.sheet)


def _names(record: Record) -> str:
    names = [text for kind, text in record.mode.labels.items() if kind != "title"]
    return " ".join([*names, *record.texts("remark"), *record.texts("description"), *record.texts("duty")])


def _calling_it_an_implant(notes: list[Note]) -> list[Note]:
    """The notes that say so of this product. Rules and safety notices speak of implants too."""
    mentioning = [note for note in notes if mentions(note.text, "implant")]
    rows = _rows(notes) if mentioning else {}
    return [note for note in mentioning if _is_of_this_product(rows[note.source.sheet, note.source.row])]


def _is_of_this_product(row: str) -> bool:
    """Whether a row is such as "Implantable pump", and not "Persons with an implant" or "Implants: exemption limit"."""
    if mentions(row, "implants"):
        is_of_others = concepts(row) & {*_OF_OTHER_DEVICES, *_LEADS_TO_OTHER_DEVICES, "exemption"}
    else:
        is_of_others = concepts(row) & _OF_OTHER_DEVICES or concepts(before(row, "implant")) & _LEADS_TO_OTHER_DEVICES
    return len(row.split()) <= _LONGEST_STATEMENT and _names_an_implant(row) and not is_of_others


def _names_an_implant(text: str) -> bool:
    return mentions(text, "implant") and not mentions(text, "beside_an_implant")
