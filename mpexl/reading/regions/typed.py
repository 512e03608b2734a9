"""Forms that are typed as text, each label and its value in one cell: `Antenna gain: 2 dBi`."""

import re
from collections.abc import Iterator

from mpexl.model.calculation import Block
from mpexl.reading.language.amounts import read_amounts
from mpexl.reading.quantities import INPUTS, RESULTS, SOURCES
from mpexl.reading.regions.page import Page, text_of
from mpexl.reading.regions.table import Column, Slot, Table
from mpexl.sheets import Cell

_KINDS = INPUTS | (RESULTS - {"sum"}) | {"mode", "radio", "band"}
_LABEL_AND_VALUE = re.compile(r"([^:：=]+)[:：=](?:.*=)?([^=]*)")


def find_typed_forms(page: Page, tables: list[Table], last_resort: bool) -> list[Table]:
    """Cover sheets and captions have such lines too, so a form counts only if it is whole, or as the last resort."""
    forms: list[list[Column]] = []
    for line in _lines(page):
        if not forms or any(_same_label(line, earlier) for earlier in forms[-1]):
            forms.append([])
        forms[-1].append(line)
    if not any(line.kind in SOURCES and line.amounts for form in forms for line in form):
        return []
    return [_as_table(page, form) for form in forms if len(form) > 1 and (last_resort or _is_whole(form, tables))]


def _same_label(line: Column, other: Column) -> bool:
    return (line.kind, line.label.unit, line.label.concepts) == (other.kind, other.label.unit, other.label.concepts)


def _is_whole(form: list[Column], tables: list[Table]) -> bool:
    """It has a result of its own or, on a sheet without tables, every input."""
    kinds = {line.kind for line in form if line.amounts}
    has_a_result = "density" in kinds and bool(kinds & {"frequency", "gain", "eirp", "erp"} or not tables)
    return bool(kinds & SOURCES) and (has_a_result or (not tables and kinds >= {"frequency", "gain", "distance"}))


def _lines(page: Page) -> Iterator[Column]:
    for row in page.rows:
        for column, cell in page.free(row).items():
            if found := _LABEL_AND_VALUE.fullmatch(text_of(cell) or ""):
                label, value, source = page.label([found[1]]), found[2].strip(), page.slot(row, column).source
                is_a_legend = "=" in found[0] and not read_amounts(value) and (" " in value or not label.concepts)
                is_a_verdict = label.kind == "result" and not read_amounts(value)
                if label.kind in _KINDS and not is_a_verdict and not (is_a_legend and label.kind in INPUTS | RESULTS):
                    yield Column(label, [source], [Slot(source, Cell(value) if value else None, read_amounts(value))])


def _as_table(page: Page, lines: list[Column]) -> Table:
    sources = [line.headers[0] for line in lines]
    top, columns = sources[0].row, [source.column for source in sources]
    title = page.title_above(top, min(columns), max(columns))
    page.taken |= {(source.row, source.column) for source in sources}
    block = Block(page.sheet.name, "form", top, sources[-1].row, max(columns))
    return Table(block, top, min(columns), lines, [None], title)
