"""Finding the sentences and lists that say what transmits together."""

from collections.abc import Iterator

from mpexl.model.calculation import Note
from mpexl.reading.language.lexicon import concepts, words
from mpexl.reading.language.text import normalise
from mpexl.reading.layouts.page import Page, text_of
from mpexl.reading.layouts.table import Table

_ABOUT_SUMS = {"simultaneous", "exclusive", "two_at_once"}
_ENDS_A_LIST = {"result", "remark", "sum", "total", "pass", "quoting"}
_COLUMN_HEADS = {"number", "mode", "name", "radio", "condition", "filler", "ratio", "limit", "result", "simultaneous"}


def declarations_on(page: Page, notes: list[Note], tables: list[Table]) -> Iterator[Note]:
    listed: set[tuple[int, int]] = set()
    for note in notes:
        said = concepts(note.text)
        if (note.source.row, note.source.column) in listed or not said & _ABOUT_SUMS:
            continue
        _, colon, rest = note.text.replace("：", ":").partition(":")
        entries = []
        if (
            "simultaneous" in said
            and not (colon and rest.strip())
            and ("all" in said or colon or not said & {"can", "not"})
        ):
            entries = list(_entries(page, note))
        listed |= {(entry.source.row, entry.source.column) for entry in entries}
        if entries and "not" in said:
            yield from (Note(entry.source, f"{entry.text} cannot transmit simultaneously") for entry in entries)
        elif entries and "all" in said and not any("+" in entry.text for entry in entries):
            yield Note(note.source, " + ".join(entry.text for entry in entries), listed=True)
        elif colon and "+" in rest and "simultaneous" in concepts(note.text.partition(":")[0]) and "not" not in said:
            yield from (Note(note.source, part, listed=True) for part in rest.split(";") if part.strip())
        else:
            yield from entries or [note]
    for table in tables:
        for column in table.of_kind("simultaneous"):
            yield from dict.fromkeys(
                Note(slot.source, slot.text, listed=True) for slot in column.slots if "+" in slot.text
            )
        for column in table.of_kind("remark"):
            yield from dict.fromkeys(
                Note(s.source, s.text) for s in column.slots if s.text and "two_at_once" in concepts(s.text)
            )


def _entries(page: Page, heading: Note) -> Iterator[Note]:
    """To the right of the heading, or under it. Past an empty row, only further sums belong to the list."""
    row, left = heading.source.row, heading.source.column
    beside = [page.note(row, column) for column, cell in page.free(row).items() if column > left and text_of(cell)]
    if beside and beside[0].source.column <= left + 2 and not _heads_columns(beside[0].text):
        yield from (Note(beside[0].source, part, listed=True) for part in beside[0].text.split(";") if part.strip())
    past_gap = False
    for below in range(row + 1, row + 500):
        cells = {c: cell for c, cell in page.free(below).items() if left <= c <= left + 12}
        texts = [page.note(below, column) for column, cell in cells.items() if text_of(cell)]
        if not page.rows.get(below):
            past_gap = below > row + 1
            continue
        if not texts or texts[0].source.column > left + 2 or (past_gap and not _is_a_sum(texts[0].text)):
            return
        if all(_heads_columns(note.text) for note in texts) and below <= row + 2:
            continue
        first = texts[0]
        said = concepts(first.text)
        if "simultaneous" in said or (said & _ENDS_A_LIST and "+" not in first.text):
            return
        others = [note.text for note in texts[1:] if not concepts(note.text) & {"pass", "fail"}]
        has_numbers = any(column > first.source.column and not text_of(cell) for column, cell in cells.items())
        yield Note(first.source, first.text, listed=True, beside=" | ".join(others) or ("#" if has_numbers else ""))


def _is_a_sum(text: str) -> bool:
    return "+" in text and set(text).isdisjoint("=<≤:")


def _heads_columns(text: str) -> bool:
    found = words(normalise(text))
    return bool(found) and all(word.concepts & (_COLUMN_HEADS | {"mpe", "sum", "density", "total"}) for word in found)
