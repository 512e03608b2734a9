"""The layout of matrices: one input down the side, others across the top, and a result where they meet."""

import re
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from mpexl.model.calculation import Block, Note, Source
from mpexl.reading.language.amounts import read_cell
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.quantities import Kinds
from mpexl.reading.regions.page import Cells, Page, text_of
from mpexl.reading.regions.table import Column, Proposal, Slot, Table

_AXES: Kinds = frozenset({"power", "eirp", "erp", "gain", "frequency", "distance", "duty"})
_BODIES: Kinds = frozenset({"safe_distance", "distance", "density", "ratio"})
_CORNER = re.compile(r"\\| / |\n| vs\.? ")  # "Power (W) \ Gain (dBi)"
_MOST_HEAD_ROWS = 7  # three inputs with their labels, and the label of the result
_FEWEST_COLUMNS = 2


class _Named(NamedTuple):
    """A label with its cell."""

    label: Label
    source: Source


class _Head(NamedTuple):
    """What stands over the body of a matrix."""

    top: int
    side: _Named
    across: list[tuple[_Named, int]]  # each input that has a value over each column, and its row
    body: _Named


def propose_matrices(page: Page) -> Iterator[Proposal]:
    """Propose a table with a mode for each cell of a matrix's body."""
    for row, cells in page.free_rows.items():
        if page.worded.isdisjoint(range(row - _MOST_HEAD_ROWS, row)) and not page.sheet.merges:
            continue  # its head would have no label
        left = next(iter(cells))
        if _is_body_row(cells, left) and not _is_body_row(page.free(row - 1), left):
            places = [column for column in cells if column > left]
            if head := _head(page, row, left, places):
                end = next(number for number in count(row) if not _is_body_row(page.free(number), left))
                yield Proposal.of([_table(page, head, range(row, end), left, places)])


def _is_body_row(cells: Cells, left: int) -> bool:
    return len(cells) > _FEWEST_COLUMNS and left in cells and all(read_cell(cell) for cell in cells.values())


def _head(page: Page, first: int, left: int, places: list[int]) -> _Head | None:
    """Read the rows over a body upwards, while each holds one label or a value for each column."""
    corner: Slot | None = None
    labels: dict[int, _Named] = {}
    value_rows: list[int] = []
    for row in range(first - 1, max(first - 1 - _MOST_HEAD_ROWS, 0), -1):
        cells = {column: cell for column, cell in page.free(row).items() if column in places}
        beside = page.slot(row, left)
        if corner and beside.cell and beside.source != corner.source:
            break
        if len(cells) == len(places) and all(read_cell(cell) for cell in cells.values()):
            value_rows.insert(0, row)
        elif len(cells) == 1 and (text := text_of(*cells.values())):
            labels[row] = _Named(page.label([text]), page.slot(row, *cells).source)
        else:
            break
        corner = beside if text_of(beside.cell) else corner
    if corner is None or not value_rows:
        return None
    side, *rest = (_Named(page.label([part]), corner.source) for part in _CORNER.split(corner.text))
    top = min(*value_rows, *labels, corner.source.row)
    across = [(_axis(page, labels.get(row - 1), rest, row, places[0]), row) for row in value_rows]
    title = page.title_above(top, left, places[-1])
    candidates = [*labels.values(), *([_Named(read_label(title.text), title.source)] if title else [])]
    body = next(
        (candidate for candidate in candidates if candidate.label.kind in _BODIES and candidate not in dict(across)),
        None,
    )
    kinds = [side.label.kind, *(named.label.kind for named, _ in across)]
    if body is None or len(set(kinds)) < len(kinds) or not _AXES.issuperset(kinds):
        return None
    return _Head(top, side, across, body._replace(label=_body_label(body.label, title)))


def _body_label(label: Label, title: Note | None) -> Label:
    """The label of a body. A distance there is a result, and it is for the tier that the title names."""
    tier = label.tier or (read_label(title.text).tier if title else None)
    kind = "safe_distance" if label.kind == "distance" else label.kind
    return label._replace(kind=kind, concepts=label.concepts | {tier} if tier else label.concepts)


def _axis(page: Page, above: _Named | None, in_corner: list[_Named], row: int, column: int) -> _Named:
    """What a row of values holds: by the label over it, by the corner, or by the unit typed with them."""
    if above and above.label.kind in _AXES:
        return above
    slot = page.slot(row, column)
    return in_corner[-1] if in_corner else _Named(read_label("", slot.amounts[0].unit), slot.source)


def _table(page: Page, head: _Head, rows: range, left: int, places: list[int]) -> Table:
    cells = [(row, place) for row in rows for place in places]

    def column(named: _Named, positions: list[tuple[int, int]]) -> Column:
        return Column(named.label, (named.source,), tuple(page.slot(*at) for at in positions))

    columns = (
        column(head.side, [(row, left) for row, _ in cells]),
        *(column(named, [(row, place) for _, place in cells]) for named, row in head.across),
        column(head.body, cells),
    )
    block = Block(page.sheet.name, "table", rows[0] - 1, rows[-1], places[-1])
    return Table(block, head.top, left, columns, (None,) * len(cells), page.title_above(head.top, left, places[-1]))
