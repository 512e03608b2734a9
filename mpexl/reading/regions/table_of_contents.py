"""The layout of a table of contents, whose titles and page numbers would otherwise read as a form."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from mpexl.reading.language.amounts import read_cell
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import Concepts, concepts
from mpexl.reading.quantities import INPUTS
from mpexl.reading.regions.page import Cells, Page, text_of
from mpexl.reading.regions.table import Proposal

_SECTION_NUMBER = re.compile(r"\s*\d\d?(?:\.\d\d?)*\.?\s")
_LEADER = re.compile(r"\.{4}|…{2}")
_OF_A_CHAPTER: Concepts = frozenset({"result", "test", "remark", "evaluated", "calculated", "exposure", "laboratory"})
_FEWEST_ENTRIES = 3  # unless a heading or leading dots say what they are
_MOST_EMPTY_ROWS = 1  # between two entries
_LAST_PAGE = 300


class _Chapter(NamedTuple):
    """A row that may be a line of a table of contents."""

    row: int
    columns: tuple[int, ...]
    title: str
    page_number: float
    is_numbered: bool


def propose_contents(page: Page) -> Iterator[Proposal]:
    """Propose to set aside each run of titles with rising page numbers. A title that names a radio is left."""
    runs: list[list[_Chapter]] = []
    for row, cells in page.worded_rows():
        if chapter := _chapter(row, cells):
            if not runs or row > runs[-1][-1].row + 1 + _MOST_EMPTY_ROWS:
                runs.append([])
            runs[-1].append(chapter)
    for run in runs:
        if _is_contents(page, run):
            cells_aside = ((listed.row, column) for listed in run for column in _harmless_columns(listed))
            yield Proposal((), frozenset(), dict.fromkeys(cells_aside, "a table of contents"))


def _harmless_columns(chapter: _Chapter) -> tuple[int, ...]:
    """All of a line's columns, or only that of its page number if its title names a radio."""
    return chapter.columns[-1:] if technologies(chapter.title) else chapter.columns


def _chapter(row: int, cells: Cells) -> _Chapter | None:
    """Read a row that is a title without a unit and a page number, perhaps after the number of its section."""
    if len(cells) not in (2, 3):
        return None
    *section, words, last = cells.values()
    title, amounts = text_of(words), read_cell(last)
    if not title or len(amounts) != 1 or read_label(title).unit or any(read_label(str(s.value)).kind for s in section):
        return None
    [number] = amounts
    if number.unit or number.last or number.plus or not (number.value.is_integer() and 1 <= number.value <= _LAST_PAGE):
        return None
    return _Chapter(row, tuple(cells), title, number.value, bool(section or _SECTION_NUMBER.match(title)))


def _is_contents(page: Page, run: list[_Chapter]) -> bool:
    """Whether a run has rising page numbers, and a heading, leading dots or numbered chapters to confirm it."""
    if any(after.page_number < before.page_number for before, after in pairwise(run)):
        return False
    heading = page.title_above(run[0].row, run[0].columns[0], run[0].columns[-1])
    if (heading and "contents" in concepts(heading.text)) or any(_LEADER.search(chapter.title) for chapter in run):
        return True
    has_a_chapter = any(
        concepts(listed.title) & _OF_A_CHAPTER and read_label(listed.title).kind not in INPUTS for listed in run
    )
    return len(run) >= _FEWEST_ENTRIES and all(chapter.is_numbered for chapter in run) and has_a_chapter
