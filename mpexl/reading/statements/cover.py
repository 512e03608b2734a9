"""What a cover says of the report itself: its revision and date, who signs it, and the product's HVIN, FVIN and PMN."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import count, takewhile
from typing import NamedTuple

from mpexl.model.calculation import Note
from mpexl.reading.language.amounts import is_blank
from mpexl.reading.language.text import REMEMBERED_TEXTS, data_file, normalise
from mpexl.reading.regions.page import Page
from mpexl.sheets import Cell, Origin

_ABBREVIATED = ("hvin", "fvin", "pmn")  # these also count amid other words, as in "Model number (HVIN)"
_LONGEST_LABEL, _LONGEST_VALUE = 60, 80  # characters
_WORD = re.compile(r"[^\W\d_]+")
_REVISION = re.compile(r"(?i)(?:rev(?:ision)?\.? ?)?([a-z]{0,3}[ .-]?\d{1,3}(?:\.\d{1,3}){0,2}[a-z]?|[a-z]{1,2})")
_WITHOUT_A_COLON = re.compile(r"(?i)(rev\.|rev |revision )(.+)")
_DATE = re.compile(r"(?=.{6,30}$)(?:\d{8}|.*\d\D+\d\d.*|\d{4}\D+\d.*|[^\W\d]+\.? \d{4})")
_PLAIN_FORMAT = re.compile(r"(0+)(?:\.(0+))?")


class _Meaning(NamedTuple):
    kind: str
    is_bare: bool = False  # it does not say whose revision or date it is


class _Vocabulary:
    def __init__(self) -> None:
        data = data_file("cover.toml")
        self.meanings = {
            _words(phrase): _Meaning(kind, is_bare=table == "bare")
            for table in ("labels", "bare")
            for kind, phrases in data[table].items()
            for phrase in phrases.split(",")
        }
        self.headings = frozenset(map(_words, data["headings"].split(",")))
        self.others = {kind: frozenset(_words(text)) for kind, text in data["others"].items()}


_vocabulary = cache(_Vocabulary)


def cover_details(page: Page, rows: Iterable[int]) -> Iterator[tuple[str, Note]]:
    """Give the details in some rows of a sheet. A bare "Date" or "Rev." counts only if nothing there contradicts it."""
    by_meaning: dict[_Meaning, list[Note]] = defaultdict(list)
    for row in rows:
        for column in page.rows[row]:
            label, typed = _split(page, row, column)
            meaning = _meaning(label)
            if meaning and not (meaning.is_bare and _is_another_things(page, row, column, meaning.kind)):
                by_meaning[meaning] += _values(page, row, column, typed, meaning.kind)
    for (kind, is_bare), notes in by_meaning.items():
        if not is_bare or (len({note.text for note in notes}) == 1 and not by_meaning.get(_Meaning(kind))):
            yield from ((kind, note) for note in notes)


def _words(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(normalise(text)))


@lru_cache(maxsize=REMEMBERED_TEXTS)
def _meaning(label: str) -> _Meaning | None:
    if len(label) > _LONGEST_LABEL:
        return None
    words = _words(label)
    abbreviated = next((_Meaning(kind) for kind in _ABBREVIATED if kind in words and "host" not in words), None)
    return abbreviated or _vocabulary().meanings.get(words)


def _split(page: Page, row: int, column: int) -> tuple[str, str]:
    """A cell as a label, and the value that is typed after it in the same cell."""
    text = page.rows[row][column].value
    if not isinstance(text, str):
        return "", ""
    label, colon, typed = text.replace("：", ":").partition(":")
    if not colon and (parts := _WITHOUT_A_COLON.fullmatch(text.strip())) and _value("revision", parts[2]):
        label, typed = parts.groups()
    return label.strip(), " ".join(typed.split())


def _is_another_things(page: Page, row: int, column: int, kind: str) -> bool:
    """Whether the first label of the row, or else of the row above, is about a circuit board, a test or the like."""
    before = row if min(page.rows[row]) < column else row - 1
    if before not in page.rows:
        return False
    words = set(_words(_split(page, before, min(page.rows[before]))[0]))
    return "report" not in words and not words.isdisjoint(_vocabulary().others[kind])


def _values(page: Page, row: int, column: int, typed: str, kind: str) -> list[Note]:
    """The value of a label: in its own cell, in the next one, or under it where its row holds only labels."""
    if typed:
        notes = [Note(page.slot(row, column).source, typed)]
    elif (beside := next((at for at in page.rows[row] if at > column), None)) and not _is_a_label(page, row, beside):
        notes = [_shown(page, row, beside)]
    elif len(page.rows[row]) > 1 and all(_is_a_label(page, row, at) for at in sorted(page.rows[row])[:2]):
        below = _current_row(page, row)
        is_a_value = column in page.rows.get(below, ()) and not _is_a_label(page, below, column)
        notes = [_shown(page, below, column)] if is_a_value else []
    else:
        notes = []
    return [Note(note.source, text) for note in notes if (text := _value(kind, note.text))]


def _is_a_label(page: Page, row: int, column: int) -> bool:
    """Whether a cell is a label or a heading of a cover, and so not the value of the one before it."""
    text = page.rows[row][column].value
    if not isinstance(text, str) or page.rows[row][column].origin is Origin.DATE:
        return False
    if ":" in text.replace("：", ":") and not text[0].isdigit():
        return True
    is_known = _meaning(text) or _words(text) in _vocabulary().headings
    return bool(is_known) and not any(map(str.isdigit, text))


def _current_row(page: Page, header: int) -> int:
    """The row under some labels. In a history of revisions it is that of the highest one, wherever that stands."""
    meanings = {column: _meaning(_split(page, header, column)[0]) for column in page.rows[header]}
    column = next((at for at, meaning in meanings.items() if meaning and meaning.kind == "revision"), None)
    if column is None:
        return header + 1
    rows = takewhile(lambda row: column in page.rows.get(row, ()), count(header + 1))
    revisions = {row: text for row in rows if (text := _value("revision", _shown(page, row, column).text))}
    return max(revisions, key=lambda row: _sortable(revisions[row]), default=header + 1)


def _sortable(revision: str) -> str:
    """A revision with its numbers padded, so that 10 comes after 9."""
    return re.sub(r"\d+", lambda number: number[0].zfill(3), revision)


def _shown(page: Page, row: int, column: int) -> Note:
    """A cell as a person sees it: a date without its time, and revision 1 as "01" if that is its format."""
    note, cell = page.note(row, column), page.rows[row][column]
    if cell.struck or cell.origin is Origin.ERROR:
        return Note(note.source, "")
    if cell.origin is Origin.DATE:
        return Note(note.source, re.split("[T ]", str(cell.value))[0])
    if isinstance(cell.value, float) and (digits := _PLAIN_FORMAT.fullmatch(cell.number_format)):
        return Note(note.source, f"{cell.value:0{len(digits[0])}.{len(digits[2] or '')}f}")
    return note


def _value(kind: str, text: str) -> str:
    """The detail that a text gives, or "" if it is no such thing, like a line to sign on or "see page 2"."""
    if kind == "revision":
        revision = _REVISION.fullmatch(text.strip())
        return revision[1].strip() if revision and not is_blank(Cell(text)) and _words(text) != ("no",) else ""
    if kind == "date":
        return text if _DATE.fullmatch(text) and ":" not in text[:3] else ""
    is_filled = any(map(str.isalnum if kind in _ABBREVIATED else str.isalpha, text))
    return text.strip("_ ") if is_filled and not is_blank(Cell(text)) and len(text) <= _LONGEST_VALUE else ""
