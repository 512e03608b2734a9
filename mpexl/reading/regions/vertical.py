"""Forms and transposed tables. A form is a transposed table with one mode."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from mpexl.model.calculation import Block
from mpexl.reading.language.labels import AUTHORITIES, Label, read_label
from mpexl.reading.language.units import bounded_internal
from mpexl.reading.quantities import INPUTS, NAMES, SOURCES
from mpexl.reading.regions.lines import FIGURES, Line, Value
from mpexl.reading.regions.page import Page, text_of, unit_in
from mpexl.reading.regions.table import Column, Slot, Table

_DEFINING = SOURCES | {"frequency", "gain"}  # a second one of these is another mode's
_HINTS = frozenset({*AUTHORITIES, "general", "occupational"})
_NOT_A_MODE = {"limit", "threshold", "remark", "margin", "sum", "total"}


def find_vertical_tables(page: Page, lines: list[Line]) -> list[Table]:
    starts = sorted({line.column for line in lines if line.kind in SOURCES and line.values})
    starts = [start for before, start in zip([-9, *starts], starts, strict=False) if start - before > 1]
    starts = starts[:1] + [start for start in starts[1:] if not _continues_a_form(page, lines, start)]
    panels: dict[int, list[Line]] = defaultdict(list)
    for line in lines:
        panels[max(bisect_right(starts, line.column + (line.kind in FIGURES)) - 1, 0)].append(line)
    blocks = [block for panel in panels.values() for block in _joined(page, _blocks(_runs(panel)))]
    return [_read_block(page, block) for block in blocks if _is_calculation(block)]


def _continues_a_form(page: Page, lines: list[Line], start: int) -> bool:
    """Whether the lines from this column on are the second half of the form to their left, and no form of their own."""
    right = [line for line in lines if line.column >= start and line.values]
    left = [line for line in lines if line.column < start and line.values]
    here, before = _kinds(right), _kinds(left)
    if "power" in before and here & _DEFINING <= {"eirp", "erp"}:
        return True  # its results
    if here & before & {"frequency", "density", "mode"}:
        return False
    powers = [[line for line in side if line.kind == "power"] for side in (left, right)]
    if powers[0] and powers[1]:  # its inputs again, in other units
        first, again = (side[0] for side in powers)
        return first.row == again.row and first.label.unit != again.label.unit and _same_figure(page, first, again)
    radiated = [line.row for line in left if line.kind in SOURCES]
    return bool(powers[1]) and "gain" not in before and min(radiated, default=0) > powers[1][0].row


def _same_figure(page: Page, *lines: Line) -> bool:
    values = []
    for line in lines:
        amount = page.slot(line.row, line.values[0].column).amounts[0] if line.values else None
        unit = amount and (amount.unit or line.label.unit)
        values.append(bounded_internal(amount.value, unit) if amount and unit else math.nan)
    return math.isclose(*values, rel_tol=0.01)


def _is_entry(line: Line) -> bool:
    """Not a title. A label whose value is missing still counts, so that the gap is reported."""
    if line.values or line.unit:
        return True
    if line.words:
        return line.kind is not None and line.kind != "simultaneous"
    is_a_legend = "=" in line.texts[0]  # "f = frequency in MHz"
    waits = (line.label.unit and not is_a_legend) or line.texts[0].rstrip().endswith((":", "：", "="))
    return line.kind in INPUTS and bool(waits) and not any(character.isdigit() for character in line.texts[0])


def _runs(panel: list[Line]) -> list[list[Line]]:
    """Unbroken stretches of lines, cut again where the labels start over."""
    runs: list[list[Line]] = []
    title: Line | None = None
    for line in panel:
        if not _is_entry(line):
            title = line
            continue
        if title and title.label.tier and not line.label.tier and line.kind not in INPUTS:
            line.label = line.label._replace(concepts=line.label.concepts | {title.label.tier})
        if not runs or line.row > runs[-1][-1].row + 1 or _starts_over(line, runs[-1]):
            runs.append([])
        runs[-1].append(line)
    return runs


def _starts_over(line: Line, run: list[Line]) -> bool:
    if line.kind not in INPUTS | NAMES or line.headers == run[-1].headers:
        return False
    repeated = any(earlier.label[:3] == line.label[:3] and not _converts(earlier, line, run) for earlier in run[:60])
    return repeated and (line.kind in SOURCES or any(earlier.kind in SOURCES for earlier in run[:60]))


def _converts(earlier: Line, line: Line, run: list[Line]) -> bool:
    """The line before again, typed in another unit."""
    return earlier is run[-1] and earlier.typed_unit != line.typed_unit


def _blocks(runs: list[list[Line]]) -> list[list[Line]]:
    """The runs that make up each form, although empty rows or subtitles may lie between them."""
    blocks: list[list[Line]] = []
    waiting: list[Line] = []  # the name, frequency or gain of the next form
    for run, after in pairwise([*runs, []]):
        kinds, following, held = (_kinds(lines) for lines in (run, after, blocks[-1] if blocks else []))
        identity = kinds & {"mode", "frequency", "gain"}
        if kinds & SOURCES:
            if blocks and not waiting and not _repeats(run, blocks[-1]):
                blocks[-1] += run
            else:
                blocks.append(waiting + run)
            waiting = []
        elif following & SOURCES and identity - following and (not blocks or identity & held):
            waiting = run
        elif (identity - {"mode"}) & held and len(kinds & INPUTS) > 1:
            blocks.append(run)  # a mode whose power line is missing
        elif blocks and kinds & (FIGURES - {"sum"}):
            blocks[-1] += run
    return blocks


def _joined(page: Page, blocks: list[list[Line]]) -> list[list[Line]]:
    """A long form may list its inputs, and repeat them where it works out its result."""
    joined = blocks[:1]
    for block in blocks[1:]:
        powers = [line for each in (joined[-1], block) for line in [x for x in each if x.kind == "power"][:1]]
        goes_on = "density" not in _kinds(joined[-1]) and _kinds(block) & {"density", "frequency", "mode"} == {
            "density"
        }
        if goes_on and "frequency" in _kinds(joined[-1]) and len(powers) == 2 and _same_figure(page, *powers):
            joined[-1] = joined[-1] + block
        else:
            joined.append(block)
    return joined


def _kinds(lines: list[Line]) -> set[str | None]:
    return {line.kind for line in lines}


def _repeats(run: list[Line], block: list[Line]) -> bool:
    def defining(lines: list[Line]) -> set[object]:
        return {line.label[1:3] if line.kind in SOURCES else line.kind for line in lines if line.kind in _DEFINING}

    return bool(defining(run) & defining(block))


def _is_calculation(block: list[Line]) -> bool:
    """Other workbooks have lines called "Power" or "g" too."""
    worded = [line for line in block if line.values and (line.label.concepts or line.label.unit)]
    kinds = {line.kind for line in worded} & FIGURES - {"result", "sum", "ratio", "margin", "limit"}
    return len(kinds) > 1 or any(line.kind in SOURCES and line.values and line.label.unit for line in block)


def _read_block(page: Page, lines: list[Line]) -> Table:
    top, left = lines[0].row, min(line.headers[0].column for line in lines)
    places = _mode_columns(page, lines)
    columns = [column for line in lines if line.kind != "sum" for column in _columns(page, line, places, top)]
    first_row = top
    if len(places) > 1 and (names := _heading_column(page, lines, places)):
        columns = [names, *(column for column in columns if column.slots != names.slots)]
        first_row = min(top, names.slots[0].source.row)
        page.taken |= page.between(names.slots[0].source.row, left, places[-1])
    used = [line for line in lines if line.kind != "sum"]
    right = max(slot.source.column for column in columns for slot in column.slots)
    block = Block(page.sheet.name, "transposed table" if len(places) > 1 else "form", first_row, used[-1].row, right)
    title = page.title_above(first_row, left, right)
    for column in columns:
        if column.kind in FIGURES | NAMES - {"product", "fcc_id"} or len(places) > 1:
            sources = column.headers + [slot.source for slot in column.slots]
            page.taken |= {(source.row, source.column) for source in sources}
    return Table(block, first_row, left, columns, [None] * len(places), title)


def _mode_columns(page: Page, lines: list[Line]) -> list[int]:
    """The columns that each hold a mode. A value in another unit than the line's first repeats that one."""
    kinds: dict[int, set[str | None]] = defaultdict(set)
    for line in lines:
        if line.kind in _DEFINING:
            units = [_unit(page, line, value, lines[0].row) for value in line.values]
            for value, unit in zip(line.values, units, strict=True):
                if (
                    unit == units[0]
                    and not _after_connector(page, line, value)
                    and not _restates(page, lines, line, value)
                ):
                    kinds[value.column].add(line.kind)
    firsts = {line.values[0].column for line in lines if line.kind in _DEFINING and line.values}
    several = any(sum(value.column in kinds for value in line.values) > 1 for line in lines if line.kind in _DEFINING)
    places = [
        column
        for column, found in sorted(kinds.items())
        if (found & SOURCES or len(found) > 1 or _is_named(page, lines, column))
        and not _heading(page, lines[0], column, lines[0].row).concepts & _NOT_A_MODE
    ]
    headings = [_heading(page, lines[0], column, lines[0].row) for column in places]
    if all(each.concepts & _HINTS and not each.band for each in headings) and _same_inputs(page, lines, places):
        several = False  # one transmitter, under each tier or regulator
    return places if several and places else [min(firsts, default=lines[0].column + 1)]


def _same_inputs(page: Page, lines: list[Line], places: list[int]) -> bool:
    defining = (line for line in lines if line.kind in _DEFINING)
    return all(len({page.slot(line.row, place).text for place in places} - {""}) < 2 for line in defining)


def _is_named(page: Page, lines: list[Line], column: int) -> bool:
    return any(line.kind in ("mode", "radio") and not page.slot(line.row, column).blank for line in lines)


def _after_connector(page: Page, line: Line, value: Value) -> bool:
    before = page.rows[line.row].get(value.column - 1)
    own = page.slot(line.row, value.column).amounts[0]
    return own.bound == "±" or (before is not None and str(before.value).strip() in ("=", "~", "±", "to"))


def _restates(page: Page, lines: list[Line], line: Line, value: Value) -> bool:
    """The line's first figure again, typed in another unit: `3 dBm | 2 mW`. A wrong one stands under no frequency."""
    first, own = (page.slot(line.row, each.column).amounts[0] for each in (line.values[0], value))
    if not (first.unit and own.unit) or first.unit == own.unit:
        return False
    frequencies = [page.slot(each.row, value.column) for each in lines if each.kind == "frequency"]
    if frequencies and all(slot.blank for slot in frequencies) and not _is_named(page, lines, value.column):
        return True
    return math.isclose(bounded_internal(first.value, first.unit), bounded_internal(own.value, own.unit), rel_tol=0.05)


def _unit(page: Page, line: Line, value: Value, top: int) -> object:
    return value.unit or _heading(page, line, value.column, top).unit


def _heading(page: Page, line: Line, column: int, top: int) -> Label:
    """The nearest text above a column of values, in a row that has no figures."""
    for row in range(line.row - (line.kind in FIGURES), max(top - 3, line.row - 40, 0), -1):
        slot = page.slot(row, column)
        if slot.source.column > line.column and (text := text_of(slot.cell)) and _is_heading_row(page, row):
            return read_label(text)
    return Label("", None)


def _is_heading_row(page: Page, row: int) -> bool:
    """All text, and not the line of an input whose values are typed with their units."""
    cells = list(page.rows.get(row, {}).values())
    text = text_of(cells[0]) if cells and not unit_in(cells[0]) else None
    is_input = text and read_label(text).kind in FIGURES - {"result"}
    return not is_input and all(isinstance(cell.value, str) for cell in cells)


def _columns(page: Page, line: Line, places: list[int], top: int) -> Iterator[Column]:
    if line.kind not in FIGURES and not (line.kind is None and line.values):
        start = places if len(places) > 1 else line.filled[:1]
        if start and line.kind:
            yield Column(line.label, line.headers, [page.slot(line.row, column) for column in start])
        return
    spacing = min((after - before for before, after in pairwise(places)), default=None)
    offsets: dict[int, Value] = {}
    for value in line.values:
        offset = value.column - places[max(bisect_right(places, value.column) - 1, 0)]
        if spacing is None or offset < spacing:
            offsets.setdefault(offset, value)
    if not offsets:
        offset = line.words[0] - places[0] if spacing is None and line.words else 0
        offsets[offset] = line.unit or Value(places[0])
    for offset, value in offsets.items():
        label = _label(page, line, value, top, spacing is None)
        slots = [_slot(page, line, places[0] + offset if offset < 0 else place + offset, value) for place in places]
        yield Column(label, line.headers + ([value.unit_cell] if value.unit_cell else []), slots)


def _label(page: Page, line: Line, value: Value, top: int, single: bool) -> Label:
    heading = _heading(page, line, value.column, top)
    before = page.rows[line.row].get(value.column - 1)
    if before and str(before.value).strip() == "±":
        return read_label("Tolerance (dB)")
    unit = value.unit or (heading.unit if not heading.concepts and not line.label.unit else None)
    label = page.label(line.texts, unit) if unit and unit != line.label.unit else line.label
    if heading.says("limit", "threshold") and single:
        label = (
            read_label(f"{label.text} limit", label.unit) if label.kind == "density" else label._replace(kind="unused")
        )
    if _has_tolerance(page, line, value):
        label = label.as_target()
    hints = (line.label.concepts | (heading.concepts if single else frozenset())) & _HINTS
    return label._replace(concepts=label.concepts | hints)


def _has_tolerance(page: Page, line: Line, value: Value) -> bool:
    beside = (page.rows[line.row].get(value.column + step) for step in (1, 2))
    return any(cell and str(cell.value).strip().startswith("±") for cell in beside) and line.kind in SOURCES


def _slot(page: Page, line: Line, column: int, first: Value) -> Slot:
    slot = page.slot(line.row, column)
    value = next((value for value in line.values if value.column == column), first)
    if value.unit and value.unit != first.unit:
        return slot.in_unit(value.unit, value.unit_cell)
    return slot._replace(cell=None) if unit_in(slot.cell) else slot


def _heading_column(page: Page, lines: list[Line], places: list[int]) -> Column | None:
    """The row of names over a transposed table, if its label does not say what they are."""
    first_figures = next(line.row for line in lines if line.kind in FIGURES - {"result"})
    labelled = {line.row for line in lines if line.kind in NAMES - {"name"}}
    for row in range(first_figures - 1, max(lines[0].row - 3, 0), -1):
        slots = [page.slot(row, place) for place in places]
        distinct = Counter(slot.source for slot in slots if text_of(slot.cell))
        if row not in labelled and len(distinct) > 1 and (row, places[0]) not in page.taken:
            return Column(Label("Column heading", "mode"), [slots[0].source], slots)
    return None
