"""The layout of tables that have a header, and one row for each mode."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace

from mpexl.model.calculation import Block, Note
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.quantities import RESULTS
from mpexl.reading.regions.by_band import by_band
from mpexl.reading.regions.headers import Header, find_headers
from mpexl.reading.regions.leftovers import leftovers, with_stray_modes
from mpexl.reading.regions.logs import without_logs
from mpexl.reading.regions.mode_places import WHOSE_LIMITS
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.places import regions_as_one_mode, with_probe_positions
from mpexl.reading.regions.quotes import QUOTED, quotes_a_rule, rules_rows
from mpexl.reading.regions.rows import SheetRow, Sort, sort_rows
from mpexl.reading.regions.split_values import glued, with_names_apart, with_unheaded
from mpexl.reading.regions.table import Column, Proposal, Slot, Table, positions_of


def propose_wide_tables(page: Page) -> Iterator[Proposal]:
    """Propose a table for each header that has a mode under it. It reaches down to the next header."""
    headers, numbers = find_headers(page), list(page.free_rows)
    for place, headed in enumerate(headers):
        later = (headers[index] for index in range(place + 1, len(headers)))
        end = next((other.top for other in later if _is_under(other, headed)), numbers[-1] + 1)
        below = numbers[bisect_right(numbers, headed.bottom) : bisect_left(numbers, end)]
        below = without_logs(page, headed, below)
        header = with_unheaded(page, headed, below)
        rows = with_stray_modes(header, sort_rows(page, header, below))
        if any(row.sort is Sort.MODE for row in rows):
            yield _proposal(page, header, rows)


def _is_under(lower: Header, upper: Header) -> bool:
    return lower.top > upper.bottom and lower.left <= upper.right and upper.left <= lower.right


def _proposal(page: Page, header: Header, rows: list[SheetRow]) -> Proposal:
    modes = [row for row in rows if row.sort is Sort.MODE]
    table = with_probe_positions(_table(page, header, rows, modes))
    if quotes_a_rule(by_ranges := _with_bands_as_frequencies(table)):
        table = by_ranges
        quoted = [modes[place] for place in rules_rows(table)]
        sources = [source for heading in header.headings for source in heading.sources]
        sources += [slot.source for row in quoted for slot in row.slots]
        return Proposal((table,), frozenset(), dict.fromkeys(positions_of(sources), QUOTED), quotes_a_rule=True)
    proposal = Proposal.of(by_band(_as_one_mode(table) or regions_as_one_mode(table) or table))
    return proposal._replace(set_aside=leftovers(page, header, rows, proposal.held))


def _with_bands_as_frequencies(table: Table) -> Table:
    """The table as a rule would mean it: "Band (MHz)" heads its ranges, if nothing else gives a frequency."""
    bands = [column for column in table.of_kind("band") if column.label.unit and "frequency" not in table.kinds]
    if not bands:
        return table
    renamed = {band: replace(band, label=band.label._replace(kind="frequency")) for band in bands}
    return replace(table, columns=tuple(renamed.get(column, column) for column in table.columns))


def _table(page: Page, header: Header, rows: list[SheetRow], modes: list[SheetRow]) -> Table:
    down = zip(*(row.slots for row in modes), strict=True)
    columns = [Column(each.label, each.sources, slots) for each, slots in zip(header.headings, down, strict=True)]
    table = Table(
        Block(page.sheet.name, "table", header.bottom, modes[-1].number, header.right),
        header.top,
        header.left,
        tuple(column.in_both_units() for column in with_names_apart(glued(columns))),
        tuple(_subtitles(rows)),
        page.title_above(header.top, header.left, header.right),
        tuple(each for row in rows if row.sort is Sort.SUM for each in _sums(header, row)),
    )
    total = next((row for row in rows if row.number == table.block.bottom + 1 and row.sort is Sort.SUM), None)
    if total is None or "+" in total.first or read_label(total.first).says("simultaneous"):
        return table
    return replace(table, footer={label.kind: slot for label, slot in _figures(header, total)})


def _as_one_mode(table: Table) -> Table | None:
    """Turn a table with nothing but a row of results for each regulator or tier into a form."""
    names, *results = table.columns
    if names.kind in RESULTS or not results or any(column.kind not in RESULTS for column in results):
        return None
    whose = [concepts(slot.text) & WHOSE_LIMITS for slot in names.slots]
    if not all(whose) or any(technologies(slot.text) for slot in names.slots):
        return None
    columns = tuple(
        Column(
            column.label._replace(concepts=column.label.concepts | whose[row]),
            (*names.headers, name.source, *column.headers),
            (column.slots[row],),
        )
        for row, name in enumerate(names.slots)
        for column in results
    )
    block = table.block._replace(layout="form", top=table.first_row)
    return replace(table, block=block, columns=columns, subtitles=(None,))


def _figures(header: Header, row: SheetRow) -> list[tuple[Label, Slot]]:
    return [(heading.label, slot) for heading, slot in zip(header.headings, row.slots, strict=True) if slot.amounts]


def _sums(header: Header, row: SheetRow) -> list[tuple[Label, Slot]]:
    """The sums of ratios in a row: under a heading of ratios, or beside a label of their own."""
    figures, label_of_row = _figures(header, row), read_label(row.first)
    if len(figures) == 1 and label_of_row.kind == "sum" and label_of_row.says("ratio"):
        [(heading, slot)] = figures
        if heading.kind not in RESULTS:
            return [(label_of_row, slot)]
    return [(label, slot) for label, slot in figures if label.kind in ("ratio", "sum")]


def _subtitles(rows: list[SheetRow]) -> Iterator[Note | None]:
    """For each mode, the lone text that it stands under."""
    subtitle = None
    for row in rows:
        if row.sort is Sort.MODE:
            yield subtitle
        elif row.sort in (Sort.NAME_ONLY, Sort.OTHER) and len(row.cells) == 1:
            subtitle = Note(row.cells[0].slot.source, row.cells[0].slot.text)
