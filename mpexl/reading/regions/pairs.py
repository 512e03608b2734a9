"""Two layouts of forms whose values are not beside their labels: under them, or typed in the same cell."""

import re
from collections.abc import Iterable, Iterator

from mpexl.model.calculation import Block
from mpexl.reading.language.amounts import read_amounts, read_cell
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import Concepts
from mpexl.reading.language.units import only_unit
from mpexl.reading.quantities import INPUTS, SOURCES, Kinds
from mpexl.reading.regions.by_band import by_band, for_radio
from mpexl.reading.regions.forms import is_a_calculation
from mpexl.reading.regions.page import Page, text_of, unit_in
from mpexl.reading.regions.table import FIGURES, NUMBERS, Column, Proposal, Slot, Table

_TYPED: Kinds = (FIGURES - {"sum"}) | {"mode", "radio", "band"}
_OF_A_SENTENCE: Concepts = frozenset({"can", "must", "within", "conditional", "quoting", "not"})
_OF_A_TITLE: Concepts = frozenset({"mpe", "calculated", "evaluated", "exposure", "output", "filler"})
_LABEL_AND_VALUE = re.compile(r"([^:：=]+)[:：=](?:.*=)?([^=]*)")
_LABEL_AND_FIGURE = re.compile(r"([^\d:：=]+) ([-+<>≤≥]?\d[^=]*)")  # "Antenna gain 2 dBi"
_OWN_VALUE = re.compile(r"[:：=]\s*[-+]?\d")
_BETWEEN_PAIRS = re.compile(r"\s*(?:\n|[;,] (?=[^\d,;:=][^,;:=]*[:=] ?[-+]?\d))")
_BETWEEN_FIGURES = re.compile(r"[;,] ")
_LONGEST_TYPED = 1000  # characters of one cell


def propose_stacked_forms(page: Page) -> Iterator[Proposal]:
    """Propose forms that have each value under its label, down one column of the sheet."""
    by_column: dict[int, list[Column]] = {}
    for row, cells in page.worded_rows():
        below = page.free(row + 1)
        for column, cell in cells.items():
            stands_alone = column + 1 not in cells and column - 1 not in cells and column - 1 not in below
            if stands_alone and read_cell(below.get(column)) and (text := text_of(cell)) and not unit_in(cell):
                slot, beside = page.slot(row + 1, column), page.slot(row + 1, column + 1)
                unit = unit_in(beside.cell)
                label = page.label([text], unit)
                if label.kind in NUMBERS and (unit or beside.cell is None) and not _OWN_VALUE.search(text):
                    headers = (page.slot(row, column).source, *([beside.source] if unit else []))
                    by_column.setdefault(column, []).append(Column(label, headers, (slot,)))
    for pairs in by_column.values():
        yield from (_proposal(page, form) for form in _forms(pairs) if _has_source(form) and is_a_calculation(form))


def propose_typed_forms(page: Page) -> Iterator[Proposal]:
    """Propose forms that are typed as text, such as `Antenna gain: 2 dBi`, if any of them gives a power."""
    forms = _forms(_typed_pairs(page))
    if any(map(_has_source, forms)):
        yield from (_proposal(page, form) for form in forms if len(form) > 1)


def _has_source(form: list[Column]) -> bool:
    return any(pair.kind in SOURCES and pair.amounts for pair in form)


def _forms(pairs: Iterable[Column]) -> list[list[Column]]:
    """Begin another form wherever a label comes again."""
    forms: list[list[Column]] = []
    seen: set[object] = set()
    for pair in pairs:
        label = pair.label
        meaning = (label.kind, label.unit, label.concepts, label.band, label.chain, technologies(label.text))
        if not forms or meaning in seen:
            forms.append([])
            seen = set()
        forms[-1].append(pair)
        seen.add(meaning)
    return forms


def _typed_pairs(page: Page) -> Iterator[Column]:
    """Read each cell that is nothing but labels with their values."""
    for row, cells in page.worded_rows():
        for column, cell in cells.items():
            if (text := text_of(cell)) and len(text) <= _LONGEST_TYPED:
                yield from _pairs_in(page, row, column, text.strip())


def _pairs_in(page: Page, row: int, column: int, text: str) -> list[Column]:
    """Read a cell as a list of pairs, as such a list for one band, or else as one pair."""
    parts = _BETWEEN_PAIRS.split(text)
    if len(parts) > 1 and _is_a_plain_title(parts[0]):
        parts = parts[1:]
    if all(pairs := [_typed_pair(page, row, column, part) for part in parts]):
        return [pair for pair in pairs if pair]
    name, _, rest = text.partition(":")
    if find_band(name) or technologies(name):
        pairs = [_typed_pair(page, row, column, part.strip()) for part in _BETWEEN_FIGURES.split(rest)]
        if all(pairs):
            return [for_radio(pair, name) for pair in pairs if pair]
    return [pair] if (pair := _typed_pair(page, row, column, text)) else []


def _is_a_plain_title(text: str) -> bool:
    label = read_label(text)
    return label.exact and label.concepts <= _OF_A_TITLE and not any(character.isdigit() for character in text)


def _typed_pair(page: Page, row: int, column: int, text: str) -> Column | None:
    """Read one label with its value, unless it is a legend, a verdict or a sentence."""
    marked = _LABEL_AND_VALUE.fullmatch(text)
    if not (parts := marked or _LABEL_AND_FIGURE.fullmatch(text)):
        return None
    label, value = page.label([parts[1]]), parts[2].strip()
    amounts = read_amounts(value)
    if not marked:
        is_plain = label.exact and not label.concepts & _OF_A_SENTENCE and bool(amounts and amounts[0].unit)
    elif amounts:
        is_plain = not read_amounts(parts[1])  # "20 mW = 13 dBm" only converts
    else:
        is_a_legend = "=" in text and (" " in value or not label.concepts or only_unit(value.lower()))
        is_plain = label.kind != "result" and not (is_a_legend and label.kind in FIGURES)
    if not is_plain or label.kind not in _TYPED:
        return None
    source = page.slot(row, column).source
    return Column(label, (source,), (Slot.part(source, _with_earlier_figure(text, value, label.kind in INPUTS)),))


def _with_earlier_figure(text: str, value: str, is_an_input: bool) -> str:
    """In "G = 2 dBi = 1.585" the value is both figures, since only the first has a unit."""
    both = "=".join(text.split("=")[-2:]).rpartition(":")[2].strip()
    amounts = read_amounts(both)
    return both if is_an_input and len(amounts) == 2 and amounts[0].unit else value


def _proposal(page: Page, pairs: list[Column]) -> Proposal:
    sources = [source for pair in pairs for source in pair.sources()]
    rows, columns = [source.row for source in sources], [source.column for source in sources]
    top, left, right = min(rows), min(columns), max(columns)
    block = Block(page.sheet.name, "form", top, max(rows), right)
    return Proposal.of(by_band(Table(block, top, left, tuple(pairs), (None,), page.title_above(top, left, right))))
