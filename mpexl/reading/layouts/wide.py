"""Tables that have one row for each mode."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto

from mpexl.model.calculation import Block, Note
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import INPUTS, NAMES, RESULTS, SOURCES, Label, read_label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.layouts.headers import Header, Heading, find_headers
from mpexl.reading.layouts.page import Page, text_of, unit_in
from mpexl.reading.layouts.table import Column, Slot, Table

_CONNECTOR = re.compile(r"[-~～–]|to|±|\+ ?/? ?-")
_LAW = re.compile(r".*(?<![a-z])f(?![a-z]).*|\W*\(?[\d.]+\)?\W*\*.*|\*.*", re.IGNORECASE)
_SENTENCE = {"simultaneous", "remark", "result", "pass", "fail", "sum", "total", "not", "can", "limit"}


class _Row(Enum):
    MODE = auto()
    NAME_ONLY = auto()
    SUM = auto()
    UNUSED = auto()  # of a template, with nothing entered
    OTHER = auto()


def find_wide_tables(page: Page) -> list[Table]:
    headers, numbers = find_headers(page), list(page.rows)
    tables = []
    for place, header in enumerate(headers):
        below = (
            h.top
            for h in headers[place + 1 :]
            if h.top > header.bottom and h.left <= header.right and header.left <= h.right
        )
        rows = numbers[bisect_right(numbers, header.bottom) : bisect_right(numbers, next(below, numbers[-1] + 1) - 1)]
        if table := _read_table(page, _with_unheaded(page, header, rows[:5]), rows):
            _glue(table)
            tables += [] if _quotes_limits(table) else _by_band(table)
    return tables


def _with_unheaded(page: Page, header: Header, rows: list[int]) -> Header:
    """The last heading may stand over the first of several cells: a unit, a tolerance or the rest of a range."""
    beyond = [page.slot(row, header.right + 1) for row in rows]
    if any(unit_in(slot.cell) or (slot.amounts and slot.amounts[0].bound == "±") for slot in beyond):
        extra = 1
    else:
        extra = 2 * any(slot.cell and _CONNECTOR.fullmatch(str(slot.cell.value).strip()) for slot in beyond)
    added = [Heading(header.right + 1 + place, Label("", None), []) for place in range(extra)]
    return header._replace(headings=header.headings + added)


def _read_table(page: Page, header: Header, rows: list[int]) -> Table | None:
    columns = [Column(heading.label, heading.sources, []) for heading in header.headings]
    slots = {row: [page.slot(row, heading.column) for heading in header.headings] for row in rows}
    sorts = {row: _sort_row(row, columns, slots[row]) for row in rows}
    modes = [row for row in rows if sorts[row] is _Row.MODE]
    if not modes:
        return None
    table = Table(
        Block(page.sheet.name, "table", header.bottom, modes[-1], header.right), header.top, header.left, columns, []
    )
    table.title = page.title_above(header.top, header.left, header.right)
    for row in range(header.top, header.bottom + 1):
        page.take(row, header.left, header.right)
    subtitle, has_subtitles = None, sorts[rows[0]] in (_Row.NAME_ONLY, _Row.OTHER)
    for row in rows:
        sort, lone = sorts[row], [slot for slot in slots[row] if slot.text and slot.source.row == row]
        if sort is _Row.NAME_ONLY and not has_subtitles and _is_unfinished_mode(page, row, lone[0], table, sorts):
            sort = _Row.MODE
            table.block = table.block._replace(bottom=max(row, table.block.bottom))
        if sort is _Row.MODE:
            table.subtitles.append(subtitle)
            for column, slot in zip(columns, slots[row], strict=True):
                column.slots.append(slot)
        elif sort is _Row.SUM:
            pairs = zip(columns, slots[row], strict=True)
            table.sums += [(c.label, s) for c, s in pairs if c.kind in ("ratio", "sum") and s.amounts]
            page.taken.update((row, slot.source.column) for slot in lone[1:])
        elif lone and row < modes[-1] and len({slot.source for slot in lone}) == 1:
            subtitle = Note(lone[0].source, lone[0].text)
        if sort in (_Row.MODE, _Row.UNUSED):
            page.take(row, header.left, header.right)
    return table


def _sort_row(row: int, columns: list[Column], slots: list[Slot]) -> _Row:
    own = [
        (column, slot) for column, slot in zip(columns, slots, strict=True) if slot.source.row == row and not slot.blank
    ]
    own = list({slot.source.column: (column, slot) for column, slot in reversed(own)}.values())[::-1]
    typed = [
        (column, slot) for column, slot in own if not (slot.cell and slot.cell.formula) and column.kind != "unused"
    ]
    if not own or (
        not typed and not any(c.kind in SOURCES and _holds_a_figure(s) for c, s in own if c.kind == "power")
    ):
        return _Row.UNUSED
    first = text_of(own[0][1].cell)
    said = concepts(first) if first else frozenset()
    inputs = {column.kind for column, slot in own if column.kind in INPUTS and slot.amounts}
    named = any(column.kind in NAMES and slot.text for column, slot in typed)
    if not inputs & SOURCES and (said & {"sum", "total", "simultaneous"} or (first and "+" in first and not inputs)):
        return _Row.SUM
    if first and _begins_a_form_line(first, own):
        return _Row.OTHER
    if (
        said & {"sum", "total"}
        and not inputs & {"gain", "frequency"}
        and len(said - {"sum", "total", "power", "eirp"}) == 0
    ):
        return _Row.SUM
    if not named and not any(column.kind in SOURCES | {"frequency", "band"} for column, _ in typed):
        has_figures = inputs & SOURCES and any(c.kind == "power" and _holds_a_figure(s) for c, s in own)
        if not has_figures and not (inputs & {"gain"} and "power" not in {column.kind for column in columns}):
            return _Row.UNUSED if not first else _Row.OTHER
    results = any(column.kind in RESULTS and slot.amounts for column, slot in own)
    if inputs or (named and results):
        return _Row.MODE
    unread = [slot for column, slot in own if column.kind in INPUTS and len(slot.text) < 25]
    if named and len(own) > 1 and (len(unread) > 1 or any(c.kind in SOURCES for c, _ in own)) and not said & _SENTENCE:
        return _Row.MODE
    return _Row.NAME_ONLY if own[0][0].kind in NAMES and first and not said & _SENTENCE else _Row.OTHER


def _holds_a_figure(slot: Slot) -> bool:
    """Not what a template's formula makes of empty cells."""
    return bool(slot.amounts) and slot.amounts[0].value not in (0, 1, 0.001)


def _begins_a_form_line(text: str, own: list[tuple[Column, Slot]]) -> bool:
    label = read_label(text)
    if sum(bool(slot.amounts) for _, slot in own) > 2 and not label.unit:
        return False
    nouns = (
        "power",
        "eirp",
        "erp",
        "gain",
        "loss",
        "distance",
        "frequency",
        "duty",
        "density",
        "limit",
        "ratio",
        "sum",
    )
    is_label = label.kind in INPUTS | RESULTS and label.says(*nouns) and not label.band and not technologies(text)
    if is_label and not label.unit and len({column.kind for column, slot in own if slot.amounts}) > 1:
        return False  # a mode called "High power"
    return is_label or (text.rstrip().endswith((":", "：")) and len(own) <= 3)


def _is_unfinished_mode(page: Page, row: int, name: Slot, table: Table, sorts: dict[int, _Row]) -> bool:
    """A name with no figures: a mode that someone forgot to fill in, unless it is a subtitle or a note."""
    if page.merge_at(row, name.source.column) or len(name.text.split()) > 4 or name.text.endswith((":", "：", ".")):
        return False
    if (
        row - 1 != (table.columns[0].slots[-1].source.row if table.subtitles else 0)
        and sorts.get(row - 1) is not _Row.MODE
    ):
        return False
    if sorts.get(row + 1) is _Row.MODE:
        return not page.slot(row + 1, name.source.column).blank
    return bool(find_band(name.text) or technologies(name.text) or len(name.text.split()) <= 2) and not (
        read_label(name.text).kind
    )


def _glue(table: Table) -> None:
    """Join what one value spreads over several cells: `2402 | ~ | 2480`, `18 | ± | 1`, `20 | cm`."""
    kept: list[Column] = []
    connector = ""
    for column in table.columns:
        filled = [str(slot.cell.value).strip() for slot in column.slots if slot.cell]
        continues = bool(kept) and (not column.headers or column.headers[0] in kept[-1].headers)
        if (
            kept
            and filled
            and all(unit_in(slot.cell) for slot in column.slots if not slot.blank)
            and any(column.slots[i].text for i in range(len(table)))
        ):
            kept[-1].slots = list(map(_in_unit, kept[-1].slots, column.slots))
        elif (
            continues and filled and all(map(_CONNECTOR.fullmatch, filled)) and column.headers in ([], kept[-1].headers)
        ):
            connector = filled[0]
        elif continues and (connector or (column.amounts and all(amount.bound == "±" for amount in column.amounts))):
            ranges = connector in ("-", "~", "～", "–", "to")
            label = kept[-1].label if ranges else read_label("Tolerance (dB)")
            kept.append(replace(column, label=label, headers=column.headers or kept[-1].headers))
            connector = ""
        elif column.headers or filled:
            kept.append(column)
            connector = ""
    table.columns = kept


def _in_unit(slot: Slot, beside: Slot) -> Slot:
    unit = unit_in(beside.cell)
    amounts = tuple(amount._replace(unit=amount.unit or unit) for amount in slot.amounts)
    return slot._replace(amounts=amounts, unit_cell=beside.source)


def _quotes_limits(table: Table) -> bool:
    """The rule's own table, which has ranges of frequency and limits but no transmitter."""
    if table.kinds & {"power", "gain", "eirp", "erp", "measured_sar"}:
        return (
            any(_LAW.fullmatch(slot.text) for c in table.of_kind("eirp", "erp") for slot in c.slots if not slot.amounts)
            and "gain" not in table.kinds
        )
    if any(column.label.says("measured") or column.label.at_cm for column in table.columns):
        return False
    fields = table.of_kind("field", "magnetic")
    if any(column.label.unit and column.label.unit.decibels for column in fields):
        return False
    if (
        table.kinds & {"mode", "radio", "name"}
        or table.kinds >= {"field", "field_limit"}
        or table.kinds >= {"magnetic", "field_limit"}
    ):
        return False
    ranges = any(amount.last for column in table.of_kind("frequency") for amount in column.amounts)
    return ranges and not ({"density", "limit"} <= table.kinds or "distance" in table.kinds)


def _by_band(table: Table) -> Iterator[Table]:
    """Columns of power for several bands or radios are so many modes in each row."""

    def key(column: Column) -> object:
        return (column.label.band, technologies(column.label.text)) if column.kind in INPUTS | RESULTS else shared

    shared = (None, frozenset[str]())
    keys = list(dict.fromkeys(key(column) for column in table.of_kind("power", "eirp", "erp")))
    if len(keys) < 2 or shared in keys:
        yield table
        return
    for wanted in keys:
        columns = [replace(column) for column in table.columns if key(column) in (wanted, shared)]
        first = next(column for column in columns if key(column) == wanted)
        heading = Note(first.headers[0], str(first.headers[0].content))
        used = [any(not c.slots[i].blank for c in columns if key(c) == wanted) for i in range(len(table))]
        for column in columns:
            column.slots = [slot for slot, keep in zip(column.slots, used, strict=True) if keep]
        yield replace(table, columns=columns, subtitles=[heading] * sum(used), sums=[])
