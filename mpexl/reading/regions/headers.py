"""Finding the header rows of tables that have one row for each mode."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from mpexl.model.calculation import Source
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.lexicon import Concepts
from mpexl.reading.quantities import NAMES, SOURCES, Kinds
from mpexl.reading.regions.page import Cells, Page, text_of, unit_in
from mpexl.reading.regions.table import NUMBERS

_MOST_ROWS = 4  # of one header
_WIDEST_MERGE = 40  # columns; of a wider one, such as a whole row, only so many count
_WIDEST_GAP = 300  # columns, between two labels of one header
_LONGEST_GROUP_HEADING = 60  # characters; a longer text over a header is a note
_MOST_CELLS_OF_A_LINE = 3  # a label, a value and a unit
_FEWEST_SYMBOLS = 3  # for a header of nothing else
_COLONS = (":", "：")
# Words that say which figure of a quantity is meant, and not which quantity.
_QUALIFIERS: Concepts = frozenset(
    {"maximum", "minimum", "low", "high", "target", "tolerance", "antenna", "chain", "total", "average", "peak",
     "FCC", "ISED", "EU", "general", "occupational"}
)  # fmt: skip


class Heading(NamedTuple):
    """What a header says about one column of the sheet."""

    column: int
    label: Label
    sources: tuple[Source, ...]  # from the top down


class Header(NamedTuple):
    top: int
    bottom: int
    headings: tuple[Heading, ...]

    @property
    def left(self) -> int:
        return self.headings[0].column

    @property
    def right(self) -> int:
        return self.headings[-1].column


def find_headers(page: Page) -> list[Header]:
    """Give the headers from the top down, and from the left where tables stand side by side."""
    headers: list[Header] = []
    reaching: list[Header] = []  # those that reach down to the row
    for row, _ in page.worded_rows():
        if _is_a_line_above(page, row):
            continue
        for span in _labelled_spans(page, row):
            reaching = [header for header in reaching if header.bottom >= row]
            if not any(header.left <= span[-1] and span[0] <= header.right for header in reaching):
                top, bottom = _extent(page, row, span)
                parts = _side_by_side(_headings(page, range(top, bottom + 1), span))
                in_this_span = [Header(top, bottom, tuple(part)) for part in parts if _names_figures(part)]
                headers += in_this_span
                reaching += in_this_span
    return headers


def _label(page: Page, column: int, texts: list[str]) -> Label:
    return page.profile.column(page.sheet.name, column, " ".join(texts)) or page.label(texts)


def _is_a_line_above(page: Page, row: int) -> bool:
    """Whether a row is such as `Category | Portable`, directly over a wider header that is whole without it."""
    cells, below = page.free(row), page.free(row + 1)
    if len(cells) > _MOST_CELLS_OF_A_LINE or len(cells) >= len(below) or any(page.merge_at(row, at) for at in cells):
        return False
    labels = [read_label(text_of(below.get(column)) or "") for column in cells]
    return all(label.kind and label.concepts for label in labels) and any(_labelled_spans(page, row + 1))


def _labelled_spans(page: Page, row: int) -> Iterator[range]:
    """Give the stretches of a row that hold labels and no number. Numbers beyond a gap are another table's."""
    cells = page.free(row)
    if _is_unbroken(cells) and not all(isinstance(cell.value, str) for cell in cells.values()):
        return
    for wordy, group in groupby(_stretches(page, row), key=lambda columns: all(text_of(cells[at]) for at in columns)):
        columns = [column for stretch in group for column in stretch]
        if wordy and len(columns) > 1 and all(right - left < _WIDEST_GAP for left, right in pairwise(columns)):
            kinds = {_label(page, column, [str(cells[column].value)]).kind for column in columns} - {None}
            if len(kinds) > 1 and kinds & NUMBERS:
                yield range(columns[0], _right_edge(page, row, columns[-1]) + 1)


def _is_unbroken(cells: Cells) -> bool:
    return bool(cells) and max(cells) - min(cells) < len(cells)


def _stretches(page: Page, row: int) -> list[list[int]]:
    """The filled columns of a row, in groups that no empty column parts."""
    stretches: list[list[int]] = []
    reach = -1
    for column in page.free(row):
        if column > reach + 1:
            stretches.append([])
        stretches[-1].append(column)
        reach = _right_edge(page, row, column)
    return stretches


def _right_edge(page: Page, row: int, column: int) -> int:
    area = page.merge_at(row, column)
    return min(area.right, column + _WIDEST_MERGE) if area else column


def _extent(page: Page, row: int, span: range) -> tuple[int, int]:
    """The first and the last row of the header that a row of labels is part of."""
    top = bottom = row
    while bottom - top + 1 < _MOST_ROWS and _continues_below(page, bottom + 1, span):
        bottom += 1
    while bottom - top + 1 < _MOST_ROWS and _groups_above(page, top - 1, span):
        top -= 1
    return top, bottom


def _continues_below(page: Page, row: int, span: range) -> bool:
    """Whether a row holds units or subheadings, and is not a first mode whose figures are all missing."""
    cells = {column: cell for column, cell in page.free(row).items() if column in span}
    texts = [text_of(cell) for cell in cells.values()]
    if not cells or not all(texts):
        return bool(cells) and all(_subdivides(page, row, column) for column in cells)
    labels = [read_label(text) for text in texts if text]
    known = [label for label in labels if label.unit or label.kind in NUMBERS or (label.concepts and not label.band)]
    if len(cells) == 1:
        return bool(known) and span[0] not in cells
    return len(known) * 2 >= len(labels)


def _subdivides(page: Page, row: int, column: int) -> bool:
    """Whether a cell is such as "20 cm" beside "30 cm", under one merged "Power density"."""
    slot, area = page.slot(row, column), page.merge_at(row - 1, column)
    if not slot.amounts:
        return bool(unit_in(slot.cell))
    unit, above = slot.amounts[0].unit, read_label(page.slot(row - 1, column).text)
    is_wide = area is not None and area.right > area.left and above.kind not in ("frequency", "band", "distance")
    return is_wide and unit is not None and unit.dimension in ("length", "frequency")


def _groups_above(page: Page, row: int, span: range) -> bool:
    """Whether a row holds headings that each cover some of the columns, and is not a title or a line of inputs."""
    cells = {column: cell for column, cell in page.free(row).items() if column in span}
    values = [cell.value for cell in cells.values()]
    if not values or not all(isinstance(value, str) and len(value) < _LONGEST_GROUP_HEADING for value in values):
        return False
    areas = [page.merge_at(row, column) for column in cells]
    if any(area and area.bottom > row for area in areas):
        return True
    if any(str(value).rstrip().endswith(_COLONS) for value in values):
        return False
    if all(areas) and not any(area and area.left <= span[0] and area.right >= span[-1] for area in areas):
        return len(cells) > 1 or span[0] not in cells
    over_a_unit = any(unit_in(page.free(row + 1).get(column)) for column in cells)
    return len(cells) > 1 and over_a_unit and all(text_of(cell) for cell in cells.values())


def _headings(page: Page, rows: range, span: range) -> list[Heading]:
    """Read the label of each column, from all the header's rows."""
    left, right = span[0], span[-1]
    while left > 1 and any(left - 1 in page.free(row) for row in rows):
        left -= 1
    while any(page.slot(row, right + 1).cell for row in rows) and right < span[-1] + _WIDEST_MERGE:
        right += 1
    headings: list[Heading] = []
    before: list[Source] = []
    for column in range(left, right + 1):
        slots = {slot.source: slot for row in rows if (slot := page.slot(row, column)).text}
        sources = list(slots)
        if len(sources) == 1 and sources[0].row > rows[0] and _needs_a_heading(slots[sources[0]].text):
            # The heading over "(dBm)" and "(mW)" is not always merged.
            sources = [source for source in before[:-1] if source.row < sources[0].row] + sources
        texts = [page.slot(source.row, source.column).text for source in sources]
        headings.append(Heading(column, _label(page, column, texts), tuple(sources)))
        before = sources
    return headings


def _needs_a_heading(text: str) -> bool:
    """Whether a text only qualifies a quantity, as "(dBm)" or "Max" does, and so belongs under another."""
    label = read_label(text)
    return label.concepts <= _QUALIFIERS and bool(label.unit or label.concepts or label.band)


def _side_by_side(headings: list[Heading]) -> list[list[Heading]]:
    """Split where a second table begins: after an empty column, or where the first heading comes again."""
    parts: list[list[Heading]] = [[]]
    for place, heading in enumerate(headings):
        after_gap = place and heading.sources and not headings[place - 1].sources
        again = place and heading.label.text == headings[0].label.text and heading.sources != headings[0].sources
        if (after_gap or again) and _has(parts[-1], SOURCES):
            rest = headings[place:]
            own_table = _has(rest, SOURCES) and _has(rest, NAMES | {"frequency"})
            if own_table or (after_gap and not _has(rest, NUMBERS)):
                parts.append([])
        parts[-1].append(heading)
    for part in parts:
        while part and not part[-1].sources:
            part.pop()
    return [part for part in parts if part]


def _has(headings: Sequence[Heading], kinds: Kinds) -> bool:
    return any(heading.label.kind in kinds for heading in headings)


def _names_figures(headings: list[Heading]) -> bool:
    """Whether they name two quantities at least, so that `Power | dBm | TBD` stays the line of a form.

    Other workbooks have columns called "d" and "n" too, so bare symbols count only as in `f | P | G`.
    """
    labels = [heading.label for heading in headings if heading.label.kind]
    kinds = {label.kind for label in labels if label.text and not label.text.endswith((*_COLONS, "="))}
    in_words = any(label.kind in NUMBERS and (label.concepts or label.unit) for label in labels)
    in_symbols = kinds >= {"power", "gain"} and len(kinds & NUMBERS) >= _FEWEST_SYMBOLS
    return (len(kinds) > 1 and in_words) or in_symbols
