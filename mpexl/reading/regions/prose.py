"""The layout of a report that calculates in its sentences, and has no table of results.

The powers, frequencies and results in the sentences make a form for each radio. Gains and distances are left to the
captions, which know when a sentence is understood well enough to give relief.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mpexl.model.calculation import Block
from mpexl.model.source import Source
from mpexl.reading.language.amounts import NUMBER, read_amounts
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.language.lexicon import Concepts, concepts, sure_concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.language.units import DBM, UNIT, bounded_internal, unit_of
from mpexl.reading.quantities import SOURCES
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.relations import is_among
from mpexl.reading.regions.table import Column, Proposal, Slot, Table

_SENTENCE_END = re.compile(r"(?<!max)(?<!min)(?<!ant)(?<!\.[a-z])\. (?![^()]*\))")
_FIGURE = re.compile(rf"(?<![a-z\d.])-?(?:{NUMBER})(?: ?(?:[mg]hz)? ?(?:[-~±]|to|\+/-) ?(?:{NUMBER}))? ?")
_ADDED = re.compile(r" ?\(?(?:±|\+ ?/? ?-) ?[\d.]+ ?db\b\)?| ?\(?(?:at|@) ?[\d.]+ ?m\b\)?")
_TEST_VALUE = re.compile(
    r"(?:=|\bis|^) ?(\d+(?:\.\d+)?),? ?(?:[<≤]=?|(?:(?:which )?is )?less than) ?(3(?:\.0+)?|7\.5)(?!\.?\d| ?[md])"
)
_THRESHOLD_FORMULA = re.compile(r"= ?(?:3(?:\.0)?|7\.5) ?[*×x] ?(\d\d?) ?(?:mm)? ?/ ?(?:sqrt|√)")
_COMPARES = re.compile(r"[<≤]=? ?$|\b(?:less|lower|smaller|no more|not more) than\b|\b(?:below|under)\b(?! ?:)")
_CLAUSE = re.compile(r"[,;] | and | so | with | which ")
_WITH_A_COMMA = re.compile(r"\([^()]*,[^()]*\)")
_OPERATOR_BEFORE, _OPERATOR_AFTER = re.compile(r"[×*/·] ?\(?$"), re.compile(r"\)? ?[×*/·]")
_PLUS_A_GAIN = re.compile(r" ?[-+] ?\(?-?[\d.]+ ?db")
_BAND_NAME = re.compile(r"(?<![\d.])(?:2\.4|5\.[1-8]|[56]) ?g(?:hz)?(?![a-z]| ?[-~]| to )")
# A longer distance is relief, and is left to the captions.
_NEARBY = re.compile(r"(?:\bat|@) ?(?:a distance of )?(20|1\d|[1-9]) ?cm")
_CALLED_AFTERWARDS = re.compile(r"(?: ?\([^()]*\)|\))? \(?(e\.?(?:i\.?)?r\.?p)\b(?!\.? ?(?:=|is|of))")
_WHOSE = re.compile(r"(?: ?\([^()]*\))? (?:for|in) ([^\s,;]+(?: (?!and )[^\s,;]+)?)")
_LEVELS: Concepts = frozenset({"power", "eirp", "erp", "tune_up"})
_LIMITS: Concepts = frozenset({"limit", "threshold", "exemption", "allowed"})
_OF_A_RULE = re.compile(
    r"\b(?:if|when|unless|except|provided|whether|whose|or less|shall|must|should|where [a-z]+ (?:=|is))\b"
)
_OF_ANY_DEVICE = re.compile(
    r"(?:an?y? |all )?(?:low.power )?"
    r"(?:equipment|apparatus|(?:device|transmitter|product)s?) (?:with|that|which|having)"
)
_OF_EXPOSURE: Concepts = frozenset({"exposure", "mpe", "sar", "density", "exemption", "threshold", "limit", "EU"})
_WORDS_OF_A_LABEL, _WORDS_AFTER = 12, 3
_WORDS_OF_A_HEADING = 5
_LONGEST_PARAGRAPH = 2000  # characters
_WIDEST_BAND = 3  # times its lowest frequency; a wider range is a rule's


class _Mention(NamedTuple):
    """A figure in a sentence."""

    column: Column
    radio: str  # the words that name its radio, if any do
    restates: bool = False  # it follows another figure with no words of its own: "10 dBm = 10 mW"


@dataclass
class _Form:
    """The figures of one radio so far."""

    radio: str = ""
    columns: list[Column] = field(default_factory=list)

    @property
    def sources(self) -> list[Column]:
        return [column for column in self.columns if column.kind in SOURCES]

    def has_another(self, column: Column) -> bool:
        """Whether it has a figure under the same label already, of another size or for another frequency."""
        alike = [other for other in self.sources if _meaning(other.label) == _meaning(column.label)]
        has_own_frequency = any(other.kind == "frequency" for other in self._in_paragraph_of(column))
        return bool(alike) and (has_own_frequency or not is_among(_internal(column), map(_internal, alike)))

    def split_at(self, column: Column) -> "_Form":
        """The next form, which takes what a new paragraph has said before its power."""
        moved = self._in_paragraph_of(column)
        self.columns = [other for other in self.columns if other not in moved]
        return _Form(self.radio, moved)

    def _in_paragraph_of(self, column: Column) -> list[Column]:
        """The figures before a column in its paragraph, unless the form's power is among them."""
        earlier = [other for other in self.columns if other.headers == column.headers]
        return [] if any(other.kind in SOURCES for other in earlier) else earlier


def propose_sentences(page: Page) -> Iterator[Proposal]:
    """Propose a form for each radio whose power a sentence gives, as in "The EIRP is 9 dBm, which is below 20 mW".

    It holds no cell, since the rest of the paragraph may give a gain or a distance, or say something else.
    """
    notes = [note for note in page.loose_notes() if len(note.text) <= _LONGEST_PARAGRAPH]
    forms, heading = [_Form()], ""
    for note in notes:
        figures = [each for text in _SENTENCE_END.split(normalise(note.text)) for each in _facts(text, note.source)]
        if len(note.text.split()) <= _WORDS_OF_A_HEADING and not figures and len(page.rows[note.source.row]) == 1:
            heading = _radio_in(normalise(note.text))
        has_source = any(each.column.kind in SOURCES for each in figures)
        has_result = any(each.column.kind != "frequency" for each in figures)
        if not (has_source or (has_result and forms[-1].sources)):
            continue
        for mention in figures:
            _form_for(mention._replace(radio=mention.radio or heading), forms).columns.append(mention.column)
    compares = any(column.kind == "threshold" for form in forms for column in form.columns)
    if compares or any(concepts(note.text) & _OF_EXPOSURE for note in notes):
        yield from (_proposal(page, form) for form in forms if form.sources)


def _form_for(mention: _Mention, forms: list[_Form]) -> _Form:
    """The form that a figure belongs to, which is moved to the end of the list or added there."""
    form = forms[-1]
    is_first_name = not form.radio and bool(form.sources) and mention.column.kind in SOURCES
    if mention.radio and (is_first_name or not _is_same_radio(mention.radio, form.radio)):
        form = next((other for other in forms if other.radio and _is_same_radio(mention.radio, other.radio)), _Form())
    if mention.column.kind in SOURCES and not mention.restates and form.has_another(mention.column):
        form = form.split_at(mention.column)
    if not form.sources:
        form.radio = form.radio or mention.radio
    forms[:] = [*(other for other in forms if other is not form), form]
    return form


def _facts(sentence: str, source: Source) -> list[_Mention]:
    """The figures of a sentence that states no rule. "When the power is 9 dBm, S is ..." states none."""
    figures = list(_figures(sentence, source))
    kinds = {each.column.kind for each in figures}
    works_it_out = "density" in kinds and kinds & SOURCES
    if _OF_ANY_DEVICE.match(sentence):
        return []
    return figures if set(_OF_A_RULE.findall(sentence)) <= ({"when"} if works_it_out else set()) else []


def _figures(sentence: str, source: Source) -> Iterator[_Mention]:
    """The powers, frequencies and results of a normalised sentence."""
    end, subject, radio, before = 0, "", "", ""
    for number in _FIGURE.finditer(sentence):
        spelt = UNIT.match(sentence, number.end())
        if not spelt or number.start() < end or _BAND_NAME.match(sentence, number.start()):
            continue
        added = _ADDED.match(sentence, spelt.end())
        lead, end = sentence[end : number.start()], (added or spelt).end()
        text, rest, dimension = sentence[number.start() : end], sentence[end:], unit_of(spelt).dimension
        subject_here = _subject(lead, rest if dimension == "power" else "", is_first=not subject)
        if subject_here and (dimension != "frequency" or sure_concepts(subject_here) & _LEVELS):
            subject = subject_here
        whose = _WHOSE.match(rest)
        radio = _radio_in(whose[1] if whose else "") or _radio_in(lead) or radio
        is_an_operand = _OPERATOR_BEFORE.search(lead) or _OPERATOR_AFTER.match(rest)
        label = _label(dimension, subject, text, rest)
        if label and label.kind == "density" and (place := _NEARBY.search(sentence)):
            label = label._replace(at_cm=float(place[1]))
        if label and read_amounts(text) and not is_an_operand:
            yield _Mention(
                Column(label, (source,), (Slot.part(source, text),)), radio, not subject_here and before == dimension
            )
        before = dimension
    if formula := _THRESHOLD_FORMULA.search(sentence):
        yield _Mention(Column(read_label("Distance (mm)"), (source,), (Slot.part(source, formula[1]),)), radio)
    if compared := _TEST_VALUE.search(sentence):
        for title, text in zip(("Calculated exclusion value", "Limit"), compared.groups(), strict=True):
            yield _Mention(Column(read_label(title), (source,), (Slot.part(source, text),)), radio)


def _subject(lead: str, rest: str, is_first: bool) -> str:
    """The words that say what a figure is: those before it or, failing any, those after it. A conversion has none."""
    clause = _CLAUSE.split(_WITH_A_COMMA.sub(" ", lead))[-1]
    if _COMPARES.search(clause):
        said = sure_concepts(clause)
        return "a bound" if is_first and said & _LEVELS and not said & _LIMITS else "limit"
    before = " ".join(clause.split("=")[0].split()[-_WORDS_OF_A_LABEL:])
    if sure_concepts(before) - {"filler", "or", "can", "at", "high"} or re.search(r"\b[sep]d? ?=", clause):
        return before
    after = " ".join(re.sub(r"^ ?\([^()]*\)", "", rest).split()[:_WORDS_AFTER])
    return after if is_first and sure_concepts(after) & _LEVELS else ""


def _label(dimension: str, subject: str, text: str, rest: str) -> Label | None:
    """What a figure is, by its unit and the words about it, or None for one that a form does not take."""
    said = sure_concepts(subject)
    is_a_limit = bool(said & _LIMITS)
    if dimension == "frequency":
        band = find_band(text)
        return read_label("Frequency") if band and band.high_mhz < band.low_mhz * _WIDEST_BAND else None
    if dimension == "density":
        if said & {"sum", "total", "simultaneous"}:
            return None
        return read_label("Limit" if is_a_limit else "Power density")
    if dimension == "electric":
        if text.startswith(tuple("0123456789")) and "db" not in text:
            return read_label("Field limit" if is_a_limit else "Calculated electric field")
        return None if is_a_limit else read_label("Field strength")
    if dimension != "power" or said & {"unused", "receive", "not"}:
        return None
    if is_a_limit or "pmax" in subject:
        return read_label("Threshold")
    if not said & _LEVELS and subject != "p":
        return None
    if _PLUS_A_GAIN.match(rest) and said & {"eirp", "erp"}:
        return read_label("Power")
    if called := _CALLED_AFTERWARDS.match(rest):
        said, subject = said | sure_concepts(called[1]), called[1]
    kind = _kind_of_power(said)
    reads_back = read_label(subject, DBM).kind == kind.lower()
    return read_label(kind)._replace(text=subject if reads_back else kind, concepts=said - {"gain", "antenna"})


def _kind_of_power(said: Concepts) -> str:
    if "erp" in said:
        return "ERP"
    return "EIRP" if said & {"eirp", "radiated"} else "Power"


def _radio_in(text: str) -> str:
    """The words of a text that name a technology or a band."""
    named = [word.strip(",.:;()") for word in text.split() if technologies(word)] or sorted(technologies(text))
    return " ".join([*named, *_BAND_NAME.findall(text)]).upper().replace("GHZ", "GHz")


def _is_same_radio(one: str, other: str) -> bool:
    """Whether nothing in two names tells their radios apart."""
    radios, other_radios = technologies(one), technologies(other)
    band, other_band = find_band(one, "band"), find_band(other, "band")
    is_elsewhere = band and other_band and not band.overlaps(other_band)
    return not (is_elsewhere or (radios and other_radios and radios.isdisjoint(other_radios)))


def _meaning(label: Label) -> object:
    return label.kind, label.concepts & {"tune_up", "target", "measured", "peak", "average", "time_averaged"}


def _internal(column: Column) -> float:
    amount = column.amounts[0]
    return bounded_internal(amount.value, amount.unit) if amount.unit else amount.value


def _remark(paragraph: Slot) -> Slot:
    """A paragraph without the working of a threshold, whose result would look like a power."""
    kept = [
        sentence
        for sentence in _SENTENCE_END.split(paragraph.text)
        if not _THRESHOLD_FORMULA.search(normalise(sentence))
    ]
    return Slot.part(paragraph.source, ". ".join(kept))


def _proposal(page: Page, form: _Form) -> Proposal:
    """Propose one radio's form. Each paragraph is also a remark of it, so that whatever else it says is still tried."""
    cells = list(dict.fromkeys(column.slots[0].source for column in form.columns))
    first = form.sources[0].slots[0].source
    remarks = [Column(read_label("Remark"), (), (_remark(page.slot(cell.row, cell.column)),)) for cell in cells]
    names = [Column(read_label("Mode"), (first,), (Slot.part(first, form.radio),))] if form.radio else []
    top, bottom = min(cell.row for cell in cells), max(cell.row for cell in cells)
    block = Block(page.sheet.name, "form", top, bottom, first.column)
    return Proposal((Table(block, top, first.column, (*remarks, *names, *form.columns), (None,)),), frozenset())
