"""Inputs that stand outside the tables: in a title, a note or a lone line."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from mpexl.model.calculation import Band, Note, Unit
from mpexl.reading.language.amounts import NUMBER, read_amounts
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import Label, everyday_words, read_label
from mpexl.reading.language.lexicon import Concepts, concepts, words
from mpexl.reading.language.text import normalise
from mpexl.reading.language.units import DB, UNIT, unit_of
from mpexl.reading.plans.evidence import RELIEVING, is_exactly_named
from mpexl.reading.plans.figure import RowEntry
from mpexl.reading.plans.plan import BY_CAPTION, ColumnPlan
from mpexl.reading.quantities import INPUTS, TIMING, Kind, Kinds
from mpexl.reading.regions.lines import Line
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.table import Slot
from mpexl.sheets import Cell

_CLAUSE_END = re.compile(r";|,(?!\d)|(?<!\d),|\.(?= |$)(?<!max\.)(?<!min\.)(?<!ant\.)| and ")
_FIGURE = re.compile(rf"(?<![a-z\d.])(?:[<≤>≥]=? ?)?-?(?:{NUMBER})(?: ?(?:[-~±/:]|\+/?-) ?(?:{NUMBER}))? ?")
_OPERATOR = re.compile(r" ?[×*/·x] ?[\d(]")
_CALCULATES = re.compile(r"gain (?:is|of|=) ?-?[\d.]+ ?dbi.*(?:\bis|=) ?[\d.]+ ?m?w ?/ ?c?m")
_HEDGE = re.compile(r"\b(?:can|could|may|up to)\b")
_OF_ONE_ROW = re.compile(r"\b(?:of|in|for) (?:no\.|row|line) ?\d", re.IGNORECASE)  # so it is no caption of a table
_AS_A_RULE = re.compile(r"\b(?:typ|usual|normal|average|about|approx|test)")
_TIME = r"[\d.]+ ?(?:[mun]?s|m?sec(?:ond)?s?|minutes?|hours?)\b"
_EVERY = re.compile(rf"(?P<on>{_TIME})(?: on| bursts?| pulses?)? (?:in |once )?(?:every|each|any) (?P<period>{_TIME})")
_RATE = re.compile(r"(?P<label>\D+)(?P<rate>[\d.]+ ?(?:k?hz|pps))\.?")
_OF_A_DISH = re.compile(r"\d ?(?:c?m|ft|foot) (?:diameter )?(?:parabolic|dish|reflector)")
_TWO_IN_ONE = re.compile(r"\d[- ]?in[- ]?\d")
_KINDS: Kinds = INPUTS | {"safe_distance"}
_MAY_RELIEVE: Kinds = frozenset({*RELIEVING, *TIMING})
_BARE_KINDS: Kinds = frozenset({"duty", "antennas", "reflection"})  # these make sense without a unit
_NOUNS: Concepts = frozenset(
    {"power", "eirp", "erp", "gain", "loss", "duty", "distance", "field", "tolerance", "reflection", "tune_up", "array",
     "on_time", "off_time", "period"}
)  # fmt: skip
_NO_FACT: Concepts = frozenset({"not", "conditional", "quoting"})
_OF_THE_CALCULATION: Concepts = frozenset({"result", "report", "mpe", "exposure", "calculated", "product"})
_LONGEST_NOTE = 1000  # characters
_LONGEST_LABEL = 6  # words before a figure; more make a sentence
_HEADING_REACH = 8  # rows
_SECTION_NUMBER = 3  # characters at the start of a heading that may be digits
_WORDS_AFTER = 3  # a figure, that may name it
_NEXT_FIGURE_REACH = 8  # characters; the words before a figure that is this near are that one's


class Caption(NamedTuple):
    """One input outside the tables."""

    label: Label
    slot: Slot
    headers: tuple[Note, ...]
    band: Band | None  # that it is for
    technologies: frozenset[str]
    plain: bool  # a label and a value, as against a sentence
    # Whether it may lower the exposure, if its label is exactly known. Half a sentence may not, nor a test's set-up.
    trusted: bool = True
    in_prose: bool = False

    def entry(self) -> RowEntry:
        """The caption as the one cell of a column."""
        headers = tuple(note.source for note in self.headers) or (self.slot.source,)
        column = ColumnPlan(self.label, headers, (self.slot,), rule=BY_CAPTION)
        if self.label.kind in _MAY_RELIEVE and not (self.trusted and is_exactly_named(column)):
            column = replace(column, gives_relief=False)
        return RowEntry(column, self.slot)

    def taken_as(self, kind: Kind) -> "Caption":
        """The same caption as another quantity."""
        return self._replace(label=self.label._replace(kind=kind))

    def from_afar(self) -> "Caption":
        """The caption as a table sees it whose block of inputs it is not in."""
        return self._replace(trusted=False)


def captions_on(page: Page, lines: list[Line], notes: list[Note]) -> list[Caption]:
    """The inputs in the lines that no table took, and in the notes."""
    captions = []
    for line in lines:
        if line.kind in _KINDS and (line.row, line.column) not in page.taken:
            text = " ".join(line.texts)
            headers = tuple(Note(source, text) for source in line.headers)
            for value in line.values:
                label = page.label(line.texts, value.unit) if value.unit else line.label
                band = None if line.kind == "frequency" else find_band(text, "band")
                captions.append(
                    Caption(label, page.slot(line.row, value.column), headers, band, technologies(text), True)
                )
    labelled = {caption.slot.source for caption in captions if caption.label.kind == "distance"}
    loose = (note for note in notes if len(note.text) < _LONGEST_NOTE and note.source not in labelled)
    captions += [caption for note in loose for caption in captions_in(note) if _is_named(caption, note)]
    return [_in_its_place(caption, page) for caption in captions]


def _in_its_place(caption: Caption, page: Page) -> Caption:
    """Withdraw the trust in a caption that is struck out, or that stands in the description of a test."""
    source = caption.slot.source
    cell = page.sheet.cells.get((source.row, source.column))
    is_doubtful = caption.label.kind in _MAY_RELIEVE and ((cell and cell.struck) or _is_about_a_test(page, source.row))
    if page.sheet.is_prose and caption.label.kind in ("gain", "frequency") and not caption.technologies:
        caption = caption._replace(technologies=technologies(page.radio_over(source.row)))
    return caption._replace(trusted=caption.trusted and not is_doubtful, in_prose=page.sheet.is_prose)


def _is_about_a_test(page: Page, row: int) -> bool:
    """Whether the nearest heading above a row, such as "Conducted test set-up", is that of a measurement."""
    for above in range(row - 1, row - 1 - _HEADING_REACH, -1):
        cells = list(page.rows.get(above, {}).values())
        if (
            len(cells) == 1
            and isinstance(text := cells[0].value, str)
            and not any(map(str.isdigit, text[_SECTION_NUMBER:]))
        ):
            said = concepts(text)
            return bool(said & {"test", "measuring"}) and not said & _OF_THE_CALCULATION
    return False


def _is_named(caption: Caption, note: Note) -> bool:
    """Whether a caption's own cell says what it is. A lone "±0.8 dB" does not, whereas a lone length needs no words."""
    return caption.label.kind == "distance" or bool(concepts(note.text) - {"tolerance"}) or not read_amounts(note.text)


def captions_in(note: Note) -> Iterator[Caption]:
    """The inputs in one sentence or title."""
    if not any(character.isdigit() for character in note.text) or _OF_ONE_ROW.search(note.text):
        return
    quoted = "quoting" in concepts(note.text)
    # "According to the formula, ..." may go on to calculate.
    quotable: Kinds = frozenset({"distance", "gain"} if _CALCULATES.search(normalise(note.text)) else {"distance"})
    noun = ""  # of the figure before: "the gain is 2 dBi at 2.4 GHz and 3 dBi at 5 GHz"
    for clause in _CLAUSE_END.split(normalise(note.text)):
        start = 0
        if bursts := _bursts_in(clause, note):
            yield from bursts
            continue
        for begin, end, unit in _figures_in(clause):
            before = clause[start:begin]
            is_before_a_figure = re.search(r"\d", clause[end : end + _NEXT_FIGURE_REACH])
            after = "" if is_before_a_figure else " ".join(clause[end:].split()[:_WORDS_AFTER])
            naming = next((text for text in (before, after, noun if unit else "") if concepts(text) & _NOUNS), before)
            label = _label_in(clause, before, naming, unit)
            makes_sense = unit or (label.kind in _BARE_KINDS and label.concepts) or before.rstrip().endswith((":", "="))
            is_an_operand = not unit and _OPERATOR.match(clause, end)
            if makes_sense and not is_an_operand and label.kind in (quotable if quoted else _KINDS):
                slot = Slot(note.source, Cell(clause[begin:end]), read_amounts(clause[begin:end]))
                plain = not label.unknown_words and len(before.split()) <= _LONGEST_LABEL and not quoted
                trusted = _is_understood(clause, note.text, label.kind)
                yield Caption(label, slot, (), find_band(clause, "band"), technologies(clause), plain, trusted)
                noun, start = naming, end


def _bursts_in(clause: str, note: Note) -> list[Caption]:
    """The two times of a clause such as "transmits for 40 ms every 2 s", or a pulse's rate."""
    parts: list[tuple[str, str]] = []
    if timing := _EVERY.search(clause):
        parts = [("On time", timing["on"]), ("Period", timing["period"])]
    elif "pulse_rate" in concepts(clause) and (timing := _RATE.fullmatch(clause.strip())):
        parts = [(timing["label"].replace("=", " "), timing["rate"])]
    trusted = not (_HEDGE.search(clause) or _AS_A_RULE.search(clause) or concepts(note.text) & _NO_FACT)
    slots = [(label, Slot.part(note.source, text)) for label, text in parts]
    return [
        Caption(read_label(label, slot.amounts[0].unit), slot, (), None, technologies(clause), False, trusted)
        for label, slot in slots
        if slot.amounts
    ]


def _is_understood(clause: str, sentence: str, kind: Kind | None) -> bool:
    """Whether every word of a clause is known, and nothing in its sentence denies it or makes it a case."""
    rest = UNIT.sub(" ", clause)
    unknown = (word for word in words(rest) if word.text.isalpha() and len(word.text) > 1 and not word.concepts)
    is_usual = all(technologies(word.text) or word.text in everyday_words(kind) for word in unknown)
    is_known = is_usual and not any(word.mended for word in words(rest))
    return is_known and not _HEDGE.search(clause) and not concepts(sentence) & _NO_FACT


def _figures_in(clause: str) -> Iterator[tuple[int, int, Unit | None]]:
    """Where each figure begins and ends with its unit. Frequencies and names such as "11b" are left out."""
    end = 0
    while figure := _FIGURE.search(clause, end):
        spelt = UNIT.match(clause, figure.end())
        unit, end = (unit_of(spelt), spelt.end()) if spelt else (None, figure.end())
        in_a_name = not unit and clause[end : end + 1].isalpha() and not figure[0].endswith(" ")
        in_a_name = in_a_name or bool(_TWO_IN_ONE.match(clause, figure.start()))
        is_a_frequency = unit and unit.dimension == "frequency"
        if read_amounts(clause[figure.start() : end]) and not (in_a_name or is_a_frequency):
            yield figure.start(), end, unit


def _label_in(clause: str, before: str, naming: str, unit: Unit | None) -> Label:
    """The label of a figure in a clause, from the words that name it and those `before` it."""
    label = read_label(naming.replace("=", " "), unit)._replace(band=None)
    said = concepts(before.rstrip("+ "))
    if unit == DB and "tolerance" in said and said >= {"not", "including"}:
        return read_label("Tolerance", unit)
    if unit is None or unit.dimension != "length":
        return label
    if _OF_A_DISH.search(clause) and not concepts(clause) & {"distance", "keep", "safe", "field", "evaluated"}:
        return read_label("Dish diameter", unit)
    if concepts(clause) & {"field", "measuring", "measured"} or "dbuv" in clause:
        return label._replace(kind="measuring_distance")
    return label._replace(kind=None) if "within" in concepts(before) else label
