"""Finding the figures in a sentence, each with its unit and the words that say what it is."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mpexl.model.calculation import Unit
from mpexl.reading.language import units
from mpexl.reading.language.amounts import NUMBER, Amount, read_amounts
from mpexl.reading.language.bands import find_band
from mpexl.reading.language.lexicon import Concepts, sure_concepts
from mpexl.reading.ledger.passages import Passage
from mpexl.reading.ledger.product import KnownModes, families

_CLAUSE_END = re.compile(r",(?!\d)|(?<!\d),| and | but | while | whereas ")
_FIGURE = re.compile(
    rf"(?<![a-z\d.])(?:[<≤>≥]=? ?)?[-+]?(?:{NUMBER})(?: ?(?:[-~±]|\+ ?/? ?-|to) ?[-+]?(?:{NUMBER}))? ?-?"
)
_INTRODUCES_A_VALUE = re.compile(r"(?:[:=]|\b(?:of|is|are))\s*$")
_FOLLOWS_A_FIGURE = re.compile(r"\d[^=<≤]{0,9}$")
_LEADS_TO_A_VALUE = re.compile(r"(?:^|[:=~≈]|\b(?:is|was|be|now|to|says|gives|loses|about|actually|really)) ?$")
_WORDS_AFTER = 4  # that may say what a figure is, as in "a 12 dBi antenna"
_LEAD_WORDS, _LEAD_CHARACTERS = 3, 20  # enough for "no closer than"
NOUNS: Concepts = frozenset({"power", "eirp", "erp", "gain", "antenna", "distance", "output", "tolerance", "density"})

_COUNTING = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_IN_WORDS: dict[str, float] = {word: number for number, word in enumerate(_COUNTING, 1)}
_IN_WORDS |= {"fifteen": 15, "twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "a": 1, "an": 1}
_IN_WORDS |= {"half a": 0.5, "half an": 0.5, "a few": 2, "a couple of": 2}
_SPELT_UNIT = r"foot|feet|inch(?:es)?|(?:centi|milli)met(?:er|re)s?|metres?|watts?|[cm]m"
_SPELT_NUMBER = re.compile(rf"\b({'|'.join(_IN_WORDS)})[ -](?=(?:{_SPELT_UNIT})\b)")


class Mention(NamedTuple):
    """A figure in a sentence."""

    amount: Amount
    unit: Unit | None
    lead: str  # the few words right before it
    words: str  # that say what it is
    sentence: str
    modes: tuple[int, ...]

    @property
    def value(self) -> float:
        """The figure in internal units. Of a range it is the worse end, and a tolerance is added."""
        amount, unit = self.amount, self.unit or units.BARE
        ends = (amount.value, amount.value if amount.last is None else amount.last)
        number = min(ends) if unit.dimension == "length" else max(ends) + (amount.plus or 0)
        return units.bounded_internal(number, unit)


def in_digits(sentence: str) -> str:
    """Put the numbers of a normalised sentence in digits, so that "half a metre" becomes "0.5 metre"."""
    return _SPELT_NUMBER.sub(lambda found: f"{_IN_WORDS[found[1]]:g} ", sentence)


def mentions_in(sentence: str, passage: Passage, known: KnownModes) -> Iterator[Mention]:
    """Give the figures of a normalised sentence, but for frequencies and for numbers that nothing gives a meaning."""
    clause_end = 0
    for clause in _CLAUSE_END.split(sentence):
        clause_start = sentence.index(clause, clause_end)
        clause_end = clause_start + len(clause)
        last_mention_end = 0
        for figure in _FIGURE.finditer(clause):
            unit, end = _unit_after(figure)
            before, after = clause[: figure.start()], _words_after(clause[end:])
            if not unit and passage.on and _is_a_new_value(before, after):
                unit = passage.on.unit
                is_a_value = unit is not None
            else:
                is_a_value = bool(unit) or figure[0].strip() == sentence or _is_given_as_a_value(before, after)
            is_compared_with = figure[0][0] in "<≤" and _FOLLOWS_A_FIGURE.search(before)  # the 3.0 of "0.6 < 3.0"
            amounts = read_amounts(figure[0].rstrip("- "))
            if not (amounts and is_a_value) or is_compared_with or (unit and unit.dimension == "frequency"):
                continue
            words = f"{before} {after}"
            if not sure_concepts(words) & NOUNS:
                words = f"{passage.label} {sentence[:clause_start]} {words}"
            radio = _first_to_name_a_radio(clause[last_mention_end : figure.start()], clause, passage.label, sentence)
            lead = " ".join(before[-_LEAD_CHARACTERS:].split()[-_LEAD_WORDS:])
            yield Mention(amounts[0], unit, lead, words, sentence, passage.modes or known.about(radio))
            last_mention_end = end


def _unit_after(figure: re.Match[str]) -> tuple[Unit | None, int]:
    """Give the unit that follows a figure, if there is one, and where the two end."""
    clause = figure.string
    spelling = units.UNIT.match(clause, figure.end())
    if not spelling or clause[spelling.end() :][:1].isdigit():  # the "1W3" of a postcode has none
        return None, figure.end()
    return units.unit_of(spelling), spelling.end()


def _words_after(rest: str) -> str:
    """Give the first few words of what follows a figure, as far as the next number."""
    return " ".join(re.split(r"\d", rest)[0].split()[:_WORDS_AFTER])


def _first_to_name_a_radio(*texts: str) -> str:
    return next((text for text in texts if families(text) or find_band(text, "band")), "")


def _is_given_as_a_value(before: str, after: str) -> bool:
    """Whether a bare number is stated as a value, as in "the gain is 3", and does not count what follows it."""
    return bool(_INTRODUCES_A_VALUE.search(before)) and after[:1] in ("", ")", ".", "(")


def _is_a_new_value(before: str, after: str) -> bool:
    """Whether a bare number in a comment on an input is another value for it, as in "the data sheet now says 10.5"."""
    return not after[:1].isalpha() and bool(_LEADS_TO_A_VALUE.search(before))
