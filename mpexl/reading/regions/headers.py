"""Header rows of tables that have one row for each mode."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from mpexl.model.calculation import Source
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.quantities import INPUTS, NAMES, RESULTS, SOURCES
from mpexl.reading.regions.page import Page, text_of, unit_in

_MOST_ROWS = 4
_WIDEST_MERGE = 40
_FIGURES = INPUTS | RESULTS - {"result"}


class Heading(NamedTuple):
    column: int
    label: Label
    sources: list[Source]


class Header(NamedTuple):
    top: int
    bottom: int
    headings: list[Heading]

    @property
    def left(self) -> int:
        return self.headings[0].column

    @property
    def right(self) -> int:
        return self.headings[-1].column


def find_headers(page: Page) -> list[Header]:
    """From the top down, and from the left where tables stand side by side."""
    headers: list[Header] = []
    for row in page.rows:
        for span in () if _is_a_line_above(page, row) else _labelled_spans(page, row):
            if not any(h.top <= row <= h.bottom and h.left <= span[-1] and span[0] <= h.right for h in headers[-8:]):
                top, bottom = _extent(page, row, span)
                headings = _headings(page, range(top, bottom + 1), span)
                headers += [Header(top, bottom, part) for part in _side_by_side(headings) if _names_figures(part)]
    return headers


def _label(page: Page, column: int, texts: list[str]) -> Label:
    return page.profile.column(page.sheet.name, column, " ".join(texts)) or page.label(texts)


def _is_a_line_above(page: Page, row: int) -> bool:
    """Such as `Category | Portable`, directly over a wider header that is whole without it."""
    cells, below = page.rows[row], page.rows.get(row + 1, {})
    if not len(cells) < min(len(below), 4) or any(page.merge_at(row, column) for column in cells):
        return False
    labels = [read_label(text_of(below.get(column)) or "") for column in cells]
    return all(label.kind and label.concepts for label in labels) and any(_labelled_spans(page, row + 1))


def _labelled_spans(page: Page, row: int) -> Iterator[range]:
    """Stretches of a row that hold labels and no number. Beyond an empty column, numbers are another table's."""
    cells = page.rows[row]
    if sum(isinstance(cell.value, str) for cell in cells.values()) < 2:
        return
    stretches: list[list[int]] = []
    reach = -1
    for column in cells:
        if column > reach + 1:
            stretches.append([])
        stretches[-1].append(column)
        area = page.merge_at(row, column)
        reach = min(area.right, column + _WIDEST_MERGE) if area else column
    for wordy, group in groupby(stretches, key=lambda columns: all(text_of(cells[column]) for column in columns)):
        columns = [column for stretch in group for column in stretch]
        if wordy and len(columns) > 1 and columns[-1] - columns[0] < 300:
            kinds = {_label(page, column, [str(cells[column].value)]).kind for column in columns} - {None}
            if len(kinds) > 1 and kinds & _FIGURES:
                last = page.merge_at(row, columns[-1])
                yield range(columns[0], min(last.right, columns[-1] + _WIDEST_MERGE) + 1 if last else columns[-1] + 1)


def _extent(page: Page, row: int, span: range) -> tuple[int, int]:
    top = bottom = row
    while bottom - top + 1 < _MOST_ROWS and _continues_below(page, bottom + 1, span):
        bottom += 1
    while bottom - top + 1 < _MOST_ROWS and _groups_above(page, top - 1, span):
        top -= 1
    return top, bottom


def _continues_below(page: Page, row: int, span: range) -> bool:
    """A row of units or subheadings, and not a first mode whose figures are all missing."""
    cells = {column: cell for column, cell in page.rows.get(row, {}).items() if column in span}
    texts = [text_of(cell) for cell in cells.values()]
    if not cells or not all(texts):
        return bool(cells) and all(_subdivides(page, row, column) for column in cells)
    labels = [read_label(text) for text in texts if text]
    known = [label for label in labels if label.unit or label.kind in _FIGURES or (label.concepts and not label.band)]
    if len(cells) == 1:
        return bool(known) and span[0] not in cells
    return len(known) * 2 >= len(labels)


def _subdivides(page: Page, row: int, column: int) -> bool:
    """Such as "20 cm" and "30 cm" under one merged "Power density"."""
    slot, area = page.slot(row, column), page.merge_at(row - 1, column)
    if not slot.amounts:
        return bool(unit_in(slot.cell))
    unit, above = slot.amounts[0].unit, read_label(page.slot(row - 1, column).text)
    is_wide = area is not None and area.right > area.left and above.kind not in ("frequency", "band", "distance")
    return is_wide and unit is not None and unit.dimension in ("length", "frequency")


def _groups_above(page: Page, row: int, span: range) -> bool:
    """A row of headings that each cover some of the columns, and not a title or a line of inputs."""
    cells = {column: cell for column, cell in page.rows.get(row, {}).items() if column in span}
    if not cells or not all(isinstance(cell.value, str) and len(cell.value) < 60 for cell in cells.values()):
        return False
    areas = [page.merge_at(row, column) for column in cells]
    if any(area and area.bottom > row for area in areas):
        return True
    if any(str(cell.value).rstrip().endswith((":", "：")) for cell in cells.values()):
        return False
    if all(areas) and not any(area and area.left <= span[0] and area.right >= span[-1] for area in areas):
        return len(cells) > 1 or span[0] not in cells
    beneath = [unit_in(page.rows[row + 1].get(column)) for column in cells]
    return len(cells) > 1 and any(beneath) and all(text_of(cell) for cell in cells.values())


def _headings(page: Page, rows: range, span: range) -> list[Heading]:
    left, right = span[0], span[-1]
    while left > 1 and any(left - 1 in page.rows[row] for row in rows):
        left -= 1
    while any(page.slot(row, right + 1).cell for row in rows) and right < span[-1] + _WIDEST_MERGE:
        right += 1
    headings: list[Heading] = []
    above: list[Source] = []
    for column in range(left, right + 1):
        slots = {slot.source: slot for row in rows if (slot := page.slot(row, column)).text}
        sources = list(slots)
        if len(sources) == 1 and sources[0].row > rows[0] and _needs_a_heading(slots[sources[0]].text):
            # The heading over "(dBm)" and "(mW)" is not always merged.
            sources = [source for source in above[:-1] if source.row < sources[0].row] + sources
        texts = [page.slot(source.row, source.column).text for source in sources]
        headings.append(Heading(column, _label(page, column, texts), sources))
        above = sources
    return headings


def _needs_a_heading(text: str) -> bool:
    label = read_label(text)
    qualifiers = {"maximum", "minimum", "low", "high", "target", "tolerance", "antenna", "chain", "total", "average"}
    return label.concepts - {"FCC", "ISED", "EU", "general", "occupational", "peak"} <= qualifiers and bool(
        label.unit or label.concepts or label.band
    )


def _side_by_side(headings: list[Heading]) -> list[list[Heading]]:
    """Split where a second table begins: after an empty column, or where the first heading comes again."""
    parts: list[list[Heading]] = [[]]
    for place, heading in enumerate(headings):
        after_gap = place and heading.sources and not headings[place - 1].sources
        again = place and heading.label.text == headings[0].label.text and heading.sources != headings[0].sources
        if (after_gap or again) and _has(parts[-1], SOURCES):
            rest = headings[place:]
            own_table = _has(rest, SOURCES) and _has(rest, NAMES | {"frequency"})
            if own_table or (after_gap and not _has(rest, _FIGURES)):
                parts.append([])
        parts[-1].append(heading)
    for part in parts:
        while part and not part[-1].sources:
            part.pop()
    return [part for part in parts if part]


def _has(headings: list[Heading], kinds: frozenset[str]) -> bool:
    return any(heading.label.kind in kinds for heading in headings)


def _names_figures(headings: list[Heading]) -> bool:
    """Two different quantities at least, so that `Power | dBm | TBD` stays the line of a form."""
    labels = [heading.label for heading in headings if heading.label.kind]
    kinds = {label.kind for label in labels if label.text and not label.text.endswith((":", "：", "="))}
    return len(kinds) > 1 and any(label.kind in _FIGURES and (label.concepts or label.unit) for label in labels)
