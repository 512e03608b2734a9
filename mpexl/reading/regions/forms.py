"""The layout of forms and transposed tables, which have a line for each quantity. A form has one mode."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from mpexl.model.calculation import Block
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.topics import mentions
from mpexl.reading.language.units import SHORT_TIMES
from mpexl.reading.quantities import INPUTS, NAMES, SOURCES, Kinds
from mpexl.reading.regions.by_band import by_band, for_radio
from mpexl.reading.regions.line_groups import group_lines
from mpexl.reading.regions.lines import Line, Value
from mpexl.reading.regions.mode_places import HEADING_REACH, WHOSE_LIMITS, heading_over, mode_places
from mpexl.reading.regions.page import Page, text_of, unit_in
from mpexl.reading.regions.table import FIGURES, NUMBERS, Column, Proposal, Slot, Table, positions_of

_HELD: Kinds = FIGURES | (NAMES - {"product", "fcc_id"})  # the other lines of a form stay notes as well
_TELLING: Kinds = NUMBERS - {"sum", "ratio", "margin", "limit"}
_BETWEEN_RADIOS = re.compile(r"[;\n]|, (?=[^,:;]+:)")


def propose_forms(page: Page, lines: Sequence[Line]) -> Iterator[Proposal]:
    """Propose a table for each group of lines that is a calculation."""
    for group in group_lines(page, lines):
        entries = [line for line in group if line.kind != "sum"]
        if entries and (table := _table(page, entries)) and is_a_calculation(table.columns):
            tables = by_band(table)
            held = (column for part in tables for column in part.columns if column.kind in _HELD or len(part) > 1)
            yield Proposal(tuple(tables), frozenset(positions_of(at for column in held for at in column.sources())))


def is_a_calculation(columns: Sequence[Column]) -> bool:
    """Whether labelled values are those of a transmitter.

    Other workbooks have lines called "Power" or "g" too, and a list of uncertainties has "Power | ±1.5 dB".
    """
    filled = [column for column in columns if any(amount.bound != "±" for amount in column.amounts)]
    with_unit = [column for column in filled if column.label.unit or any(amount.unit for amount in column.amounts)]
    kinds = {column.kind for column in (*with_unit, *(worded for worded in filled if worded.label.concepts))}
    return len(kinds & _TELLING) > 1 or any(column.kind in SOURCES and column.label.unit for column in filled)


def _table(page: Page, lines: list[Line]) -> Table | None:
    first_row, left = lines[0].row, min(line.headers[0].column for line in lines)
    places = mode_places(page, lines)
    columns = [column.in_both_units() for line in lines for column in _columns(page, line, places, first_row)]
    if not any(column.kind in NUMBERS for column in columns):
        return None
    if len(places) > 1 and (names := _names_over(page, lines, places)):
        columns = [names, *(column for column in columns if column.slots != names.slots)]
        first_row = min(first_row, names.slots[0].source.row)
    right = max(slot.source.column for column in columns for slot in column.slots)
    block = Block(page.sheet.name, "transposed table" if len(places) > 1 else "form", first_row, lines[-1].row, right)
    return Table(
        block, first_row, left, tuple(columns), (None,) * len(places), page.title_above(first_row, left, right)
    )


def _columns(page: Page, line: Line, places: list[int], top: int) -> Iterator[Column]:
    """Give a column for each value that a line has for a mode, such as one in dBm and one in mW."""
    may_be_a_figure = line.kind is None or line.label.says("on_time", "off_time", "period", "pulse_rate")
    may_be_a_figure = may_be_a_figure or mentions(line.label.text, "side")
    if line.kind not in FIGURES and not (may_be_a_figure and line.values):
        filled = places if len(places) > 1 else line.filled[:1]
        if filled and line.kind:
            yield Column(line.label, line.headers, tuple(page.slot(line.row, column) for column in filled))
        return
    is_a_form = len(places) == 1
    if is_a_form and not line.values and line.words and (parts := _for_each_radio(page, line)):
        yield from parts
        return
    for offset, value in _offsets(line, places).items():
        label = _label(page, line, value, top, is_a_form)
        slots = tuple(_slot(page, line, (places[0] if offset < 0 else place) + offset, value) for place in places)
        yield Column(label, (*line.headers, value.unit_cell) if value.unit_cell else line.headers, slots)


def _offsets(line: Line, places: list[int]) -> dict[int, Value]:
    """How far right of a mode's first cell each of its values stands, with the first value that stands so."""
    spacing = min((after - before for before, after in pairwise(places)), default=None)
    offsets: dict[int, Value] = {}
    for value in line.values:
        offset = value.column - places[max(bisect_right(places, value.column) - 1, 0)]
        if spacing is None or offset < spacing:
            offsets.setdefault(offset, value)
    unreadable = line.words[0] - places[0] if spacing is None and line.words else 0
    return offsets or {unreadable: line.unit or Value(places[0])}


def _for_each_radio(page: Page, line: Line) -> list[Column]:
    """Read a value such as "WLAN: 20 dBm; LoRa: 27 dBm". Every part must name a radio or a band and give a figure."""
    slot = page.slot(line.row, line.words[0])
    columns = []
    for part in filter(str.strip, _BETWEEN_RADIOS.split(text_of(slot.cell) or "")):
        name, _, value = (text.strip() for text in part.rpartition(":"))
        figure = Slot.part(slot.source, value)
        if line.kind not in INPUTS or not figure.amounts or not (technologies(name) or find_band(name)):
            return []
        columns.append(for_radio(Column(line.label, line.headers, (figure,)), name))
    return columns


def _label(page: Page, line: Line, value: Value, top: int, is_a_form: bool) -> Label:
    """The label of one value: its line's, with what its unit, the cells beside it and the heading over it add."""
    cells = page.rows[line.row]
    before, *after = (
        str(cells[at].value).strip() if at in cells else "" for at in (value.column + step for step in (-1, 1, 2))
    )
    if before == "±":
        return read_label("Tolerance (dB)")
    heading = heading_over(page, line, value.column, top)
    unit = value.unit or (heading.unit if not heading.concepts and not line.label.unit else None)
    if not unit and line.label.says("on_time", "off_time", "period"):
        unit = SHORT_TIMES.get(after[0])
    label = page.label(line.texts, unit) if unit and unit != line.label.unit else line.label
    if is_a_form and heading.says("limit", "threshold"):
        is_a_limit = label.kind == "density"
        label = read_label(f"{label.text} limit", label.unit) if is_a_limit else label._replace(kind="unused")
    if line.kind in SOURCES and any(text.startswith("±") for text in after):
        label = label.as_target()
    whose = (line.label.concepts | (heading.concepts if is_a_form else frozenset())) & WHOSE_LIMITS
    return label._replace(concepts=label.concepts | whose)


def _slot(page: Page, line: Line, column: int, first: Value) -> Slot:
    """The value in a column of a line. It carries its own unit if that is not the one of the label."""
    slot = page.slot(line.row, column)
    value = next((value for value in line.values if value.column == column), first)
    if value.unit and value.unit != first.unit:
        return slot.in_unit(value.unit, value.unit_cell)
    return slot._replace(cell=None) if unit_in(slot.cell) else slot._replace(unit_cell=value.unit_cell)


def _names_over(page: Page, lines: list[Line], places: list[int]) -> Column | None:
    """The row of names or of bands over a transposed table, if its label does not say what they are."""
    first_figures = next(line.row for line in lines if line.kind in NUMBERS or line is lines[-1])
    has_frequencies = any(line.kind == "frequency" for line in lines)
    labelled = {line.row for line in lines if line.kind in NAMES - {"name"} | {"market"}}
    for row in range(first_figures - 1, max(lines[0].row - HEADING_REACH - 1, 0), -1):
        slots = tuple(page.slot(row, place) for place in places)
        are_bands = not has_frequencies and all(_is_a_frequency(slot) for slot in slots)
        distinct = {slot.source for slot in slots if are_bands or text_of(slot.cell)}
        if row not in labelled and len(distinct) > 1 and (row, places[0]) not in page.taken:
            corner = (
                page.slot(row, at).source for at, cell in page.free(row).items() if at < places[0] and text_of(cell)
            )
            return Column(
                Label("Column heading", "frequency" if are_bands else "mode"), (*corner, slots[0].source), slots
            )
    return None


def _is_a_frequency(slot: Slot) -> bool:
    return any(amount.unit and amount.unit.dimension == "frequency" for amount in slot.amounts)
