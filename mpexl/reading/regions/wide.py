"""Tables that have one row for each mode."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace

from mpexl.model.calculation import Block, Note
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.labels import read_label
from mpexl.reading.quantities import INPUTS, RESULTS
from mpexl.reading.regions.headers import Header, find_headers
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.rows import Row, Sort, sort_rows
from mpexl.reading.regions.split_values import glued, with_unheaded
from mpexl.reading.regions.table import Column, Table

# A limit as a rule prints it: "f/1500", "(100)*", "*180/f²".
_LAW = re.compile(r".*(?<![a-z])f(?![a-z]).*|\W*\(?[\d.]+\)?\W*\*.*|\*.*", re.IGNORECASE)


def find_wide_tables(page: Page) -> tuple[list[Table], list[Table]]:
    """The lab's own, and those that quote a rule's limits."""
    headers, numbers = find_headers(page), list(page.rows)
    tables: list[Table] = []
    quoted: list[Table] = []
    for place, header in enumerate(headers):
        end = next((other.top for other in headers[place + 1 :] if _is_under(other, header)), numbers[-1] + 1)
        below = numbers[bisect_right(numbers, header.bottom) : bisect_left(numbers, end)]
        table = _read_table(page, with_unheaded(page, header, below[:5]), below)
        if table and _quotes_limits(table):
            quoted.append(table)
        elif table:
            tables += _by_band(table)
    return tables, quoted


def _is_under(lower: Header, upper: Header) -> bool:
    return lower.top > upper.bottom and lower.left <= upper.right and upper.left <= lower.right


def _read_table(page: Page, header: Header, numbers: list[int]) -> Table | None:
    columns = [Column(heading.label, heading.sources, []) for heading in header.headings]
    rows = sort_rows(page, columns, [heading.column for heading in header.headings], numbers)
    modes = [row for row in rows if row.sort is Sort.MODE]
    if not modes:
        return None
    for place, column in enumerate(columns):
        column.slots = [row.slots[place] for row in modes]
    block = Block(page.sheet.name, "table", header.bottom, modes[-1].number, header.right)
    title = page.title_above(header.top, header.left, header.right)
    table = Table(block, header.top, header.left, glued(columns), list(_subtitles(rows)), title)
    taken = set()
    for number in range(header.top, header.bottom + 1):
        taken |= page.between(number, header.left, header.right)
    for row in rows:
        if row.sort in (Sort.MODE, Sort.UNUSED):
            taken |= page.between(row.number, header.left, header.right)
        elif row.sort is Sort.SUM:
            cells = [(column.label, slot) for column, slot in zip(columns, row.slots, strict=True) if slot.amounts]
            table.sums += [(label, slot) for label, slot in cells if label.kind in ("ratio", "sum")]
            own = read_label(row.first)
            if len(cells) == 1 and cells[0][0].kind not in RESULTS and own.kind == "sum" and own.says("ratio"):
                table.sums.append((own, cells[0][1]))  # it stands beside its label, under no matter which header
            results = [slot for kind, slot in row.own[1:] if slot.amounts or kind == "result"]
            taken.update((row.number, slot.source.column) for slot in results)
            if row.number == block.bottom + 1 and "+" not in row.first and "simultaneous" not in row.said:
                table.footer = {label.kind: slot for label, slot in cells}
    page.taken |= taken
    return table


def _subtitles(rows: list[Row]) -> Iterator[Note | None]:
    """For each mode, the lone text that it stands under."""
    subtitle = None
    for row in rows:
        if row.sort is Sort.MODE:
            yield subtitle
        elif row.sort is not Sort.SUM and len(row.own) == 1:
            subtitle = Note(row.own[0].slot.source, row.own[0].slot.text)


def _quotes_limits(table: Table) -> bool:
    """The rule's own table, which has ranges of frequency and limits but no transmitter."""
    kinds, powers = table.kinds, table.of_kind("power")
    if len(powers) > 1 and "gain" not in kinds and not any(column.label.has_noun for column in powers):
        return sum(bool(column.label.at_cm) for column in powers) > 1  # a threshold for each distance
    if "measured_limit" in kinds and not kinds & {"measured_sar", "measured_density", "frequency", "band", "gain"}:
        return True
    if kinds & {"power", "gain", "eirp", "erp", "measured_sar"}:
        texts = (slot.text for column in table.of_kind("eirp", "erp") for slot in column.slots if not slot.amounts)
        return "gain" not in kinds and any(map(_LAW.fullmatch, texts))
    measured = any(column.label.says("measured") or column.label.at_cm for column in table.columns)
    fields = table.of_kind("field", "magnetic")
    in_decibels = any(column.label.unit and column.label.unit.decibels for column in fields)
    compares = (fields and "field_limit" in kinds) or kinds >= {"density", "limit"}
    if measured or in_decibels or compares or kinds & {"mode", "radio", "name", "distance"}:
        return False
    return any(amount.last for column in table.of_kind("frequency") for amount in column.amounts)


def _by_band(table: Table) -> Iterator[Table]:
    """Columns of power for several bands or radios are so many modes in each row."""
    shared = (None, frozenset[str]())

    def key(column: Column) -> object:
        return (column.label.band, technologies(column.label.text)) if column.kind in INPUTS | RESULTS else shared

    keys = list(dict.fromkeys(map(key, table.of_kind("power", "eirp", "erp"))))
    if len(keys) < 2 or shared in keys:
        yield table
        return
    for wanted in keys:
        own = [column for column in table.columns if key(column) == wanted]
        used = [row for row in range(len(table)) if any(not column.slots[row].blank for column in own)]
        columns = [
            replace(column, slots=[column.slots[row] for row in used])
            for column in table.columns
            if key(column) in (wanted, shared)
        ]
        heading = Note(own[0].headers[0], str(own[0].headers[0].content))
        yield replace(table, columns=columns, subtitles=[heading] * len(used), sums=[])
