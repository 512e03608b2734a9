"""The text that no table holds, each piece with the words around it that say what it is about."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

from mpexl.model.source import Source
from mpexl.reading.language.amounts import is_blank, read_cell
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.cues import cues
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import normalise, ticked
from mpexl.reading.regions.page import Cells, Page, text_of, unit_in
from mpexl.sheets import Cell, Origin

_LONGEST_LABEL, _LONGEST_LABEL_LETTERS = 12, 120  # words, and characters
_LEAST_STEPS = 3  # numbers in the first row of a grid of distances
_GRID_ROWS = 20  # in which a grid's title is sought
_MOST_NEIGHBOURS, _NEIGHBOUR_LETTERS = 3, 80  # cells of a row that is read as context, and characters of each
_CHOICES_REACH = 2  # rows between the choices of one list
_WIDEST_GAP = 2  # rows, from a heading to what it heads
_TICK = re.compile(r"[xv✓✔√●■☒☑]|yes|y")


class Passage(NamedTuple):
    """One cell's text, a comment or a text box."""

    source: Source
    text: str
    label: str = ""  # the words to its left and over it
    heading: str = ""  # of the list that it is in
    neighbours: str = ""  # the rows above and below it
    modes: tuple[int, ...] | None = None  # those that it is about, if it stands in their row
    half_struck: bool = False  # it is the whole text of a cell of which a part is struck out
    on: Label | None = None  # for a comment on an input, the label of that input


class Run(NamedTuple):
    """Rows of several cells that follow each other, like a list or a table, or else one row of one cell."""

    heading: str
    headers: dict[int, str]  # by column, if its first row heads the others
    rows: dict[int, Cells]


def runs_of(page: Page, rows: dict[int, Cells]) -> Iterator[Run]:
    """Cut what is left of a sheet into runs. A list takes its heading from a title over it and from its first row."""
    title, listed, last = "", dict[int, Cells](), 0
    for number, cells in rows.items():
        if listed and (len(cells) == 1 or number > last + 1):
            yield _run(f"{page.sheet.name} {title}", listed)
            title, listed = "", {}
        if number > last + _WIDEST_GAP:
            title = ""
        last = number
        if len(cells) == 1:
            [cell] = cells.values()
            text = text_of(cell) or ""
            if not _is_bare(cell):
                yield Run("", {}, {number: cells})
            title = text if _is_short(text) else ""
        else:
            listed[number] = cells
    if listed:
        yield _run(f"{page.sheet.name} {title}", listed)


def _run(title: str, rows: dict[int, Cells]) -> Run:
    """Make a run of some rows, with the first as its headers if it is all texts and no label with its value."""
    first, *others = islice(rows.values(), 2)
    texts = {column: cell.value for column, cell in first.items() if isinstance(cell.value, str)}
    if len(texts) < len(first) or not others:
        return Run(f"{title} {_grid_title(rows)}", {}, rows)
    # Two texts are a label and its value, unless figures stand under the second.
    is_a_line = len(first) == 2 and (not read_cell(others[0].get(max(first))) or bool(read_cell(first[max(first)])))
    return Run(title, {}, rows) if is_a_line else Run(" ".join([title, *texts.values()]), texts, rows)


def _grid_title(rows: dict[int, Cells]) -> str:
    """What a grid is called, if its first row is distances in even steps. The rule prints that at its side."""
    numbers = [cell.value for cell in next(iter(rows.values())).values() if isinstance(cell.value, float)]
    if len(numbers) < _LEAST_STEPS or len({after - before for before, after in pairwise(numbers)}) > 1:
        return ""
    cells = (cell for row in islice(rows.values(), _GRID_ROWS) for cell in row.values())
    return " ".join(filter(None, map(text_of, cells)))


def _is_short(text: str) -> bool:
    return len(text.split()) <= _LONGEST_LABEL and len(text) < _LONGEST_LABEL_LETTERS


def passages_of(page: Page, run: Run) -> Iterator[Passage]:
    """A passage for each cell that says something of its own. A label is read with the values beside it."""
    first = next(iter(run.rows))
    for number, cells in run.rows.items():
        left: list[str] = []  # the row's first label, and the latest one after that
        around = _around(page, number)
        for column, cell in cells.items():
            over = run.headers.get(column, "") if number > first else ""
            label, words = " ".join([*left, over]).strip(" :："), text_of(cell)
            if _is_bare(cell) and _means_nothing(label) and not unit_in(cells.get(column + 1)):
                continue
            is_a_label = words is not None and _is_short(words) and not unit_in(cell)
            if is_a_label and _is_unticked(page, number, column):
                continue
            leads = is_a_label and not left and column != max(cells) and not re.search(r"\d", words or "")
            if not leads and not unit_in(cell) and (text := _shown(cell, cells.get(column + 1), label)):
                yield Passage(page.slot(number, column).source, text, label, run.heading, around)
            elif leads and all(is_blank(each) for place, each in cells.items() if place > column):
                yield Passage(page.slot(number, column).source, f"{words}: none", "", run.heading)
            if is_a_label and words:
                left = [*left[:1], ticked(words)]


def _is_bare(cell: Cell) -> bool:
    """Whether a cell is a stored number to which its format adds no unit."""
    return isinstance(cell.value, float) and not _adds_a_unit(cell.number_format)


@lru_cache(maxsize=1024)
def _adds_a_unit(number_format: str) -> bool:
    return any(amount.unit for amount in read_cell(Cell(1.0, number_format=number_format)))


@lru_cache(maxsize=1024)
def _means_nothing(label: str) -> bool:
    """Whether a label, if there is one, has no word that could make its number a quantity of radio."""
    read = read_label(label)
    return not (read.kind or read.unit or concepts(label) or cues(label) or technologies(label))


def _shown(cell: Cell, following: Cell | None, label: str) -> str:
    """Give a cell as text. A bare number gets the unit that its format, the next cell or its label gives it."""
    amounts = read_cell(cell)
    if cell.origin is Origin.DATE or isinstance(cell.value, bool) or (is_blank(cell) and not amounts):
        return ""
    if not amounts or (isinstance(cell.value, str) and any(amount.unit for amount in amounts)):
        return str(cell.value)
    unit = amounts[0].unit or unit_in(following) or read_label(label).unit
    is_a_fraction = unit is not None and unit.dimension == "percent" and unit.factor == 1
    number = cell.value if isinstance(cell.value, str) else f"{cell.value * (100 if is_a_fraction else 1):.6g}"
    return f"{number} {unit.symbol if unit else ''}".strip()


def _around(page: Page, row: int) -> str:
    """Give the text of the rows above and below, unless they are as wide as a table."""
    rows = (page.rows.get(row + step, {}) for step in (-1, 1))
    cells = (cell for cells in rows if len(cells) <= _MOST_NEIGHBOURS for cell in cells.values())
    return " ".join(str(cell.value)[:_NEIGHBOUR_LETTERS] for cell in cells)


def _is_unticked(page: Page, row: int, column: int) -> bool:
    """Whether a cell offers "Portable" in a list where "Mobile" is the choice that has a mark beside it."""

    def is_ticked(at_row: int, at: int) -> bool:
        beside = (page.rows.get(at_row, {}).get(at + step) for step in (-1, 1))
        return any(cell and _TICK.fullmatch(normalise(str(cell.value)) or str(cell.value)) for cell in beside)

    def is_mobile(cell: Cell) -> bool:
        return "mobile" in concepts(text_of(cell) or "")

    if "worn" not in cues(str(page.rows[row][column].value)):
        return False
    rows = range(row - _CHOICES_REACH, row + _CHOICES_REACH + 1)
    near = [(at_row, at) for at_row in rows for at in page.rows.get(at_row, {})]
    chosen = [(at_row, at) for at_row, at in near if is_ticked(at_row, at) and text_of(page.rows[at_row][at])]
    return (row, column) not in chosen and any(is_mobile(page.rows[at_row][at]) for at_row, at in chosen)
