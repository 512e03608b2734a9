"""Inputs that stand outside the tables: in a title, a note or a lone line."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mpexl.model.calculation import Band, Note, Unit
from mpexl.reading.language.amounts import NUMBER, read_amounts
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.language.units import DB, UNIT, unit_of
from mpexl.reading.quantities import INPUTS
from mpexl.reading.regions.lines import Line
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.table import Column, Slot, Table
from mpexl.sheets import Cell

_CLAUSE_END = re.compile(r";|,(?!\d)|(?<!\d),|\.(?= |$)(?<!max\.)(?<!min\.)(?<!ant\.)| and ")
_FIGURE = re.compile(rf"(?<![a-z\d.])(?:[<≤>≥]=? ?)?-?(?:{NUMBER})(?: ?(?:[-~±/:]|\+/?-) ?(?:{NUMBER}))? ?")
_BARE_KINDS = {"duty", "antennas", "reflection"}  # these make sense without a unit
_NOUNS = {"power", "eirp", "erp", "gain", "loss", "duty", "distance", "field", "tolerance", "reflection", "tune_up"}
_NOUNS |= {"array"}


class Caption(NamedTuple):
    label: Label
    slot: Slot
    headers: tuple[Note, ...]
    band: Band | None  # that it is for
    technologies: frozenset[str]
    plain: bool  # a label and a value, as against a sentence

    def column(self, size: int) -> Column:
        return Column(self.label, [note.source for note in self.headers] or [self.slot.source], [self.slot] * size)


def captions_on(page: Page, lines: list[Line], notes: list[Note]) -> list[Caption]:
    found = []
    for line in lines:
        if line.kind in INPUTS | {"safe_distance"} and (line.row, line.column) not in page.taken:
            text = " ".join(line.texts)
            headers = tuple(Note(source, text) for source in line.headers)
            for value in line.values:
                label = page.label(line.texts, value.unit) if value.unit else line.label
                band = None if line.kind == "frequency" else find_band(text, "band")
                found.append(Caption(label, page.slot(line.row, value.column), headers, band, technologies(text), True))
    labelled = {caption.slot.source for caption in found if caption.label.kind == "distance"}
    loose = (note for note in notes if len(note.text) < 1000 and note.source not in labelled)
    return found + [caption for note in loose for caption in captions_in(note) if _is_named(caption, note)]


def _is_named(caption: Caption, note: Note) -> bool:
    """A figure alone in its cell, such as "±0.8 dB", means what the cell before it says, unless it is a length."""
    return caption.label.kind == "distance" or bool(concepts(note.text) - {"tolerance"}) or not read_amounts(note.text)


def captions_in(note: Note) -> Iterator[Caption]:
    if not any(character.isdigit() for character in note.text):
        return
    quoted = "quoting" in concepts(note.text)
    noun = ""  # of the figure before: "the gain is 2 dBi at 2.4 GHz and 3 dBi at 5 GHz"
    for clause in _CLAUSE_END.split(normalise(note.text)):
        start = 0
        for begin, end, unit in _figures_in(clause):
            before = clause[start:begin]
            after = " ".join(clause[end:].split()[:3]) if not re.search(r"\d", clause[end : end + 8]) else ""
            words = next((text for text in (before, after, noun) if concepts(text) & _NOUNS), before)
            label = _label_in(clause, before, words, unit)
            makes_sense = unit or (label.kind in _BARE_KINDS and label.concepts) or before.rstrip().endswith((":", "="))
            if makes_sense and label.kind in ({"distance"} if quoted else INPUTS | {"safe_distance"}):
                slot = Slot(note.source, Cell(clause[begin:end]), read_amounts(clause[begin:end]))
                plain = not label.unknown_words and len(before.split()) <= 6 and not quoted
                yield Caption(label, slot, (), find_band(clause, "band"), technologies(clause), plain)
                noun, start = words, end


def _figures_in(clause: str) -> Iterator[tuple[int, int, Unit | None]]:
    """Where each figure begins and ends with its unit. Frequencies and names such as "11b" are left out."""
    end = 0
    while figure := _FIGURE.search(clause, end):
        found = UNIT.match(clause, figure.end())
        unit, end = (unit_of(found), found.end()) if found else (None, figure.end())
        in_a_name = not unit and clause[end : end + 1].isalpha() and not figure[0].endswith(" ")
        if (
            read_amounts(clause[figure.start() : end])
            and not in_a_name
            and not (unit and unit.dimension == "frequency")
        ):
            yield figure.start(), end, unit


def _label_in(clause: str, before: str, words: str, unit: Unit | None) -> Label:
    label = read_label(words.replace("=", " "), unit)._replace(band=None)
    said = concepts(before.rstrip("+ "))
    if unit == DB and "tolerance" in said and said >= {"not", "including"}:
        return read_label("Tolerance", unit)
    if unit is None or unit.dimension != "length":
        return label
    if concepts(clause) & {"field", "measuring", "measured"} or "dbuv" in clause:
        return label._replace(kind="measuring_distance")
    return label._replace(kind=None) if "within" in concepts(before) else label


def within_reach(table: Table, tables: list[Table], captions: list[Caption]) -> Iterator[list[Caption]]:
    """Captions by how surely they are the table's own: above it, below it, on its sheet, elsewhere.

    `tables` are those of the whole workbook.
    """
    block = table.block
    neighbours = [other for other in tables if other.block.sheet == block.sheet]
    beside = any(
        o.left != table.left and o.first_row <= block.bottom and table.first_row <= o.block.bottom for o in neighbours
    )
    start = max((other.block.bottom for other in neighbours if other.block.bottom < table.first_row), default=0)
    end = min((other.first_row for other in neighbours if other.first_row > block.bottom), default=None)
    first, last = min(other.first_row for other in neighbours), max(other.block.bottom for other in neighbours)
    titles = {other.title.source for other in neighbours if other.title and other is not table}
    here = [caption for caption in captions if caption.slot.source.sheet == block.sheet]
    own = [c for c in here if not beside or table.left - 1 <= c.slot.source.column <= block.right]
    # A line that touches the table before this one is that table's footnote.
    yield [c for c in own if start + (0 < start < table.first_row - 2) < c.slot.source.row <= block.bottom]
    yield [
        c
        for c in own
        if block.bottom < c.slot.source.row and (end is None or c.slot.source.row == block.bottom + 1 < end - 1)
    ]
    shared = [c for c in here if not first <= c.slot.source.row <= last]
    yield [c for c in shared if c.slot.source not in titles or c.label.kind == "distance"]
    with_tables = {other.block.sheet for other in tables}
    yield [c for c in captions if c.plain and (c.slot.source.sheet not in with_tables or c.label.kind == "distance")]
