"""Finding the sentences and lists that say what transmits together."""

from collections.abc import Iterator
from itertools import count, takewhile

from mpexl.model.calculation import Note
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.lexicon import Concepts, concepts, words
from mpexl.reading.language.text import normalise
from mpexl.reading.regions.page import Page, text_of
from mpexl.reading.regions.table import Table
from mpexl.reading.simultaneous.carriers import codes_in, is_a_list_of_codes, is_of_the_downlink

ONLY_FIGURES = "#"  # for `Note.beside`, where the rest of an entry's row has numbers and no words

_ABOUT_SUMS: Concepts = frozenset({"simultaneous", "exclusive", "two_at_once"})
_ENDS_A_LIST: Concepts = frozenset({"result", "remark", "sum", "total", "pass", "quoting"})
_LONGEST_HEADING = 20  # words
_LONGEST_LIST = 500  # rows
_REACH = 2  # rows or columns from a heading to the start of its list
_WIDEST_LIST = 12  # columns
_TICKS = {"x", "v", "o", "y", "yes", "on", "✓", "✔", "√", "●", "○"}
_COLUMN_HEADS: Concepts = frozenset(
    {"number", "mode", "name", "radio", "condition", "filler", "ratio", "limit", "result", "simultaneous"}
)


def declarations_on(page: Page, notes: list[Note], asides: list[Note], tables: list[Table]) -> Iterator[Note]:
    """The notes, comments and entries of lists on a sheet that say what transmits together."""
    yield from (part for aside in asides if concepts(aside.text) & _ABOUT_SUMS for part in _from_one_cell(aside))
    listed: set[tuple[int, int]] = set()
    for note in notes:
        if (note.source.row, note.source.column) in listed:
            continue
        if carriers := _carriers(note):
            if not _is_under_downlink(page, note):
                yield from carriers
        elif concepts(note.text) & _ABOUT_SUMS:
            entries = _list_under(page, note)
            listed |= {(entry.source.row, entry.source.column) for entry in entries}
            for entry in _from_list(note, entries) if entries else _from_one_cell(note):
                yield from _carriers(entry) or [entry]
            if entries and _declares(note.text):
                yield note
        elif _adds_up_radios(note.text):
            yield note._replace(listed=True)
    for table in tables:
        yield from _in_columns(table)


def _list_under(page: Page, note: Note) -> list[Note]:
    """The entries of the grid or the list that a note heads, if it heads one."""
    if not _heads_a_list(note.text):
        return []
    return _ticked(page, note) or list(_entries(page, note))


def _in_columns(table: Table) -> Iterator[Note]:
    """The sums in a table's Simultaneous column, and its remarks that a radio sends two modes at once."""
    for column in table.of_kind("simultaneous"):
        sums = (slot for slot in column.slots if "+" in slot.text)
        yield from dict.fromkeys(Note(slot.source, slot.text, listed=True) for slot in sums)
    for column in table.of_kind("remark"):
        remarks = (slot for slot in column.slots if slot.text and "two_at_once" in concepts(slot.text))
        yield from dict.fromkeys(Note(slot.source, slot.text) for slot in remarks)


def _carriers(note: Note) -> list[Note]:
    """An entry for each code of a text such as "EN-DC: DC_2A_n5A, DC_66A_n5A". Any other text has none."""
    codes = codes_in(note.text) if is_a_list_of_codes(note.text) else []
    return [Note(note.source, code, listed=True) for code in codes]


def _is_under_downlink(page: Page, note: Note) -> bool:
    """Whether the cell that heads a column of codes says that they are only received."""
    row, column = note.source.row, note.source.column
    above = (text_of(page.rows.get(each, {}).get(column)) for each in range(row - 1, max(-1, row - _LONGEST_LIST), -1))
    return is_of_the_downlink(next((text for text in above if text and not codes_in(text)), ""))


def _adds_up_radios(text: str) -> bool:
    """Whether a text is such as "WLAN + BT = 0.12 + 0.03", which needs no heading to be a combination."""
    names, equals, figures = text.partition("=")
    terms = names.split("+")
    is_sum = bool(equals) and "+" in figures and not any(map(str.isalpha, figures))
    return is_sum and len(terms) > 1 and all(technologies(term) or find_band(term, "band") for term in terms)


def _heads_a_list(text: str) -> bool:
    """Whether a text about transmitting together leaves it to the cells after it to say what does."""
    said, (_, colon, rest) = concepts(text), _around_colon(text)
    is_a_sentence = said & {"can", "not"} and not (colon or "following" in said)
    is_boilerplate = said & {"must", "quoting", "conditional"} or len(text.split()) > _LONGEST_HEADING
    if "if" in normalise(text).split() and not (colon or technologies(text)):
        return False  # a rule, whose "below" is a comparison
    return (
        "simultaneous" in said
        and not rest.strip()
        and not is_a_sentence
        and not (is_boilerplate and not technologies(text) and "following" not in said)
    )


def _declares(heading: str) -> bool:
    """Whether a heading names radios itself, as "WLAN and BT can transmit simultaneously, and the sum is:" does."""
    said = concepts(heading)
    return bool(said & {"can", "not"} and technologies(heading)) and "following" not in said


def _from_list(heading: Note, entries: list[Note]) -> list[Note]:
    """The entries of a list as its heading means them: as denials, as the terms of one sum, or as they are."""
    said = concepts(heading.text)
    if "not" in said:
        return [Note(entry.source, f"{entry.text} cannot transmit simultaneously") for entry in entries]
    if "all" in said and not any("+" in entry.text for entry in entries):
        return [Note(heading.source, " + ".join(entry.text for entry in entries), listed=True)]
    return entries


def _from_one_cell(note: Note) -> list[Note]:
    """The entries of a cell such as "Simultaneous: A + B; A + C", or else the cell as one sentence."""
    heading, _, rest = _around_colon(note.text)
    sums_names = "+" in rest and any(character.isalpha() for character in rest)
    if sums_names and "simultaneous" in concepts(heading) and "not" not in concepts(note.text):
        parts = [Note(note.source, part, listed=True) for part in rest.split(";") if part.strip()]
        return [*parts, note._replace(text=heading)] if _declares(heading) else parts
    return [note]


def _around_colon(text: str) -> tuple[str, str, str]:
    return text.replace("：", ":").partition(":")


def _ticked(page: Page, heading: Note) -> list[Note]:
    """The entries of a grid with a radio over each column, and one kind of mark for those that are on together."""
    top = next(
        (row for row in range(heading.source.row, heading.source.row + _REACH + 1) if len(page.free(row)) > 2), None
    )
    if top is None:
        return []
    names = {column: text for column, cell in page.free(top).items() if (text := text_of(cell))}
    entries, marks = [], set()
    for row in takewhile(page.free, count(top + 1)):
        first, *others = (page.note(row, column) for column in page.free(row))
        ticks = [note for note in (first, *others) if normalise(note.text) in _TICKS]
        on = [names.get(tick.source.column, "") for tick in ticks]
        if first.text in names.values():  # a grid of pairs
            on.append(first.text)
        if any("+" in note.text for note in (first, *others)) or not all(on):
            return []
        marks |= {normalise(tick.text) for tick in ticks}
        if on:
            entries.append(Note(first.source, " + ".join(dict.fromkeys(on)), listed=True))
    # Beside another mark, an "x" may mean "off".
    return entries if len(marks) == 1 and any("+" in entry.text for entry in entries) else []


def _entries(page: Page, heading: Note) -> Iterator[Note]:
    """The entries to the right of a heading or under it. Past an empty row, only further sums belong to the list."""
    row, left = heading.source.row, heading.source.column
    beside = [page.note(row, column) for column, cell in page.free(row).items() if column > left and text_of(cell)]
    if beside and beside[0].source.column <= left + _REACH and not _heads_columns(beside[0].text):
        yield from (Note(beside[0].source, part, listed=True) for part in beside[0].text.split(";") if part.strip())
    past_gap = False
    for below in range(row + 1, row + _LONGEST_LIST):
        cells = {at: cell for at, cell in page.free(below).items() if left <= at <= left + _WIDEST_LIST}
        texts = [page.note(below, column) for column, cell in cells.items() if text_of(cell)]
        if not page.rows.get(below):
            past_gap = below > row + 1
            continue
        if not texts or texts[0].source.column > left + _REACH or (past_gap and not _is_a_sum(texts[0].text)):
            return
        if all(_heads_columns(note.text) for note in texts) and below <= row + _REACH:
            continue
        first = texts[0]
        said = concepts(first.text)
        if "simultaneous" in said or (said & _ENDS_A_LIST and "+" not in first.text):
            return
        others = [note.text for note in texts[1:] if not concepts(note.text) & {"pass", "fail"}]
        has_numbers = any(column > first.source.column and not text_of(cell) for column, cell in cells.items())
        figures = ONLY_FIGURES if has_numbers else ""
        yield Note(first.source, first.text, listed=True, beside=" | ".join(others) or figures)


def _is_a_sum(text: str) -> bool:
    return "+" in text and set(text).isdisjoint("=<≤:")


def _heads_columns(text: str) -> bool:
    """Whether a text is only the head of a list's column, such as "No." or "Ratio"."""
    its_words = words(normalise(text))
    return bool(its_words) and all(
        word.concepts & (_COLUMN_HEADS | {"mpe", "sum", "density", "total", "two_at_once"}) for word in its_words
    )
