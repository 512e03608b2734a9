"""What a header or a form's label means: its kind of figure, its unit, and any input that it carries."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from mpexl.model.calculation import Band, Tier, Unit
from mpexl.reading.language.bands import find_band
from mpexl.reading.language.lexicon import Concept, Concepts, Word, words
from mpexl.reading.language.text import REMEMBERED_TEXTS, data_file, normalise
from mpexl.reading.language.units import SHORT_TIMES, unit_of, units_in
from mpexl.reading.quantities import QUANTITIES, RESULTS, SOURCES, Kind, Kinds

AUTHORITIES: tuple[Concept, ...] = ("FCC", "ISED", "EU", "UK", "ICNIRP", "MIC", "China")
NOT_UNDERSTOOD = "not understood"

CHAIN = re.compile(
    r"(?<![a-z])(?:(ant(?:enna|enne)?|chain|port|tx|core|path|天[线線]|アンテナ|안테나)[ .#-]*"
    r"(\d\d?|(?<![a-z])[a-d])(?![a-z\d]|\.\d)"
    r"|(main|aux)(?![a-z]))"
)
_NO_CONCEPTS: Concepts = frozenset()
_NOUNS: Concepts = frozenset(
    {"power", "eirp", "erp", "gain", "loss", "distance", "frequency", "duty", "density", "limit", "ratio", "sum"}
)
_RELIEF: Concepts = frozenset({"loss", "cable", "duty", "slots", "distance", "limb", "occupational"})
# A length in the label of one of these is that of a cable or a dish, and no distance to people.
_OF_HARDWARE: Kinds = frozenset({"loss", "gain", "array", "size", "unused"})
_QUALIFIED: Kinds = frozenset({"power", "eirp", "erp", "field", "magnetic", "gain", "frequency"})
_NUMBER_BEFORE = re.compile(r"(?<![a-z\d.,])(\d+(?:[.,]\d+)?) ?-?$")
_FORMULA = re.compile(r"=.*(?:[*/^π×]|\+ ?\d).*")
_SIGN = re.compile(r"\+(?= *(?:\)|$))")  # of "Tolerance (+dB)", which adds no two things
_TOLERANCE = re.compile(r"(?<=[^\d ]) ?(?:±|\+ ?/ ?-) ?(\d(?:[.,]\d\d?)?) ?db(?![a-z])")
_PER_LENGTH = re.compile(r"(?:\bper|/) ?\d* ?(?:m|ft|f[oe]{2}t|met(?:er|re)s?)\b")  # a property of the cable
_TIMES: Concepts = frozenset({"on_time", "off_time", "period"})
_SHORT_TIME = re.compile(rf"(?<![a-z])({'|'.join(SHORT_TIMES)})\)?:?$")
_TEN_GRAM = re.compile(r"\b10[- ]?g\b")
_MOST_CHARACTERS, _MOST_WORDS = 300, 20  # anything longer is a sentence
_MOST_WORDS_WITH_A_SYMBOL = 2

# A kind and its clauses, all of which must hold. A clause lists facts, each with whether it must be present or absent.
_Rule = tuple[Kind, list[list[tuple[str, bool]]]]


class Label(NamedTuple):
    """What a header or a form's label was read as."""

    text: str
    kind: Kind | None
    unit: Unit | None = None
    concepts: Concepts = _NO_CONCEPTS
    at_cm: float | None = None  # "Power density at 20 cm"
    band: Band | None = None  # "Gain, 5 GHz"
    chain: str | None = None  # "Ant 2 power"
    unknown_words: int = 0
    plus_db: float | None = None  # "Target power ±1.5 dB"
    fixed: bool = False  # by a profile, so that the cells beneath cannot overrule it
    mended: bool = False  # one of its words was taken for a misspelling

    @property
    def exact(self) -> bool:
        """Whether the label is known word for word, or from a profile. Only such a label may lower the exposure."""
        return self.fixed or not (self.mended or self.unknown_words)

    def says(self, *concepts: Concept) -> bool:
        """Whether it has any of these concepts."""
        return not self.concepts.isdisjoint(concepts)

    def as_target(self) -> "Label":
        """The label of a power whose tolerance is in the next cell, and so not in it, whatever the label says."""
        if self.kind not in SOURCES | {"tolerance"}:
            return self
        kind = "power" if self.kind == "tolerance" else self.kind
        return self._replace(kind=kind, concepts=self.concepts - {"tolerance", "including", "maximum"} | {"target"})

    @property
    def is_linear(self) -> bool:
        return bool(self.unit and not self.unit.decibels)

    @property
    def has_noun(self) -> bool:
        """Whether it names its quantity in words, and not only by a unit."""
        return not self.concepts.isdisjoint(_NOUNS)

    @property
    def authority(self) -> str | None:
        named = [authority for authority in AUTHORITIES if authority in self.concepts]
        return named[0] if len(named) == 1 else None

    @property
    def tier(self) -> Tier | None:
        if self.says("general") == self.says("occupational"):
            return None
        return "general" if self.says("general") else "occupational"

    @property
    def meaning(self) -> str:
        """What it means, in words of our own that read back as the same label."""
        if self.kind is None:
            return NOT_UNDERSTOOD
        kinds = _kinds()
        parts = [QUANTITIES[self.kind].title]
        if self.kind in _QUALIFIED:
            parts += [word for concept, word in kinds.qualifiers.items() if concept in self.concepts]
            parts += [f"chain {self.chain}"] if self.chain else []
        elif self.kind == "cap":
            parts.append("ERP" if self.says("erp") else "EIRP")
        elif self.kind in RESULTS:
            parts += filter(None, (self.authority, self.tier))
        at = f" at {self.at_cm:g} cm" if self.at_cm else ""
        return ", ".join(parts) + at + (f" ({self.unit.symbol})" if self.unit and self.unit.symbol else "")


class _Kinds:
    """The contents of kinds.toml."""

    def __init__(self) -> None:
        data = data_file("kinds.toml")
        self.rules: list[_Rule] = [
            (kind, [[(term.lstrip("!"), term[0] != "!") for term in clause.split("|")] for clause in rule.split()])
            for kind, rule in data["rules"]
        ]
        self.symbols: dict[str, Kind] = data["symbols"]
        self.everyday = {kind: frozenset(text.split()) for kind, text in data["everyday"].items()}
        self.qualifiers: dict[Concept, str] = data["qualifiers"]


_kinds = cache(_Kinds)


@lru_cache(maxsize=REMEMBERED_TEXTS)
def read_label(text: str, unit: Unit | None = None) -> Label:
    """Say what a header or a form's label means. `unit` is one that stands elsewhere, such as in the next cell."""
    if len(text) > _MOST_CHARACTERS:
        return Label(text, None)
    tolerance = _TOLERANCE.search(normalise(text))
    rest, own_unit, at_cm = _take_units(_TOLERANCE.sub(" ", normalise(text)))
    rest = _SIGN.sub(" ", _FORMULA.sub(" √" if "√" in rest else "", rest)).replace("+/-", "±")
    unit = unit or own_unit
    label_words = [_without_guessed_relief(word) for word in words(rest)]
    if sum(len(word.text) > 1 for word in label_words) > _MOST_WORDS:
        return Label(text, None)
    concepts = _NO_CONCEPTS.union(*(word.concepts for word in label_words))
    if _TEN_GRAM.search(rest):
        concepts |= {"limb"}
    if not unit and concepts & _TIMES and (short := _SHORT_TIME.search(rest)):
        return read_label(rest[: short.start()], SHORT_TIMES[short[1]])._replace(text=text)
    kind = _kind(concepts, unit.dimension if unit else "") or _kind_of_symbol(label_words)
    if kind == "test_value" and "root" in concepts:
        unit = None  # the units of its terms are not the result's
        if len(label_words) <= 1:
            kind = "unused"
    if kind == "loss" and _PER_LENGTH.search(normalise(text)):
        kind = "unused"
    return Label(
        text,
        kind,
        unit,
        concepts,
        at_cm=None if kind in _OF_HARDWARE else at_cm,
        band=find_band(text) if kind else None,
        chain=_chain_in(rest),
        unknown_words=_count_unknown(label_words, kind),
        plus_db=float(tolerance[1].replace(",", ".")) if tolerance else None,
        mended=any(word.mended for word in label_words),
    )


def _chain_in(text: str) -> str | None:
    """Give the number or letter of the chain that a label names, as "Ant 2" and "aux" do."""
    match = CHAIN.search(text)
    if not match:
        return None
    _, number, name = match.groups()
    return number or {"main": "1", "aux": "2"}[name]


def _count_unknown(label_words: list[Word], kind: Kind | None) -> int:
    usual = everyday_words(kind)
    unknown = (word.text for word in label_words if not word.concepts)
    return sum(text.isalpha() and len(text) > 1 and text not in usual for text in unknown)


def everyday_words(kind: Kind | None) -> frozenset[str]:
    """The words outside the vocabulary that count as known in a label of this kind."""
    return _kinds().everyday.get(kind, frozenset())


def _without_guessed_relief(word: Word) -> Word:
    """Leave a word unknown if only a guess at its spelling would lower the exposure: "attestation" is no loss."""
    return word._replace(concepts=_NO_CONCEPTS) if word.mended and word.concepts & _RELIEF else word


def _kind_of_symbol(label_words: list[Word]) -> Kind | None:
    """The quantity that a label such as "G" or "Pt max" stands for."""
    if len(label_words) > _MOST_WORDS_WITH_A_SYMBOL or any(word.text[0].isdigit() for word in label_words):
        return None
    symbols = _kinds().symbols
    return next((symbols[word.text] for word in label_words if word.text in symbols), None)


def _take_units(text: str) -> tuple[str, Unit | None, float | None]:
    """The text without its units, the unit of the figures, and a distance that the label names."""
    unit = at_cm = None
    for spelling in reversed(units_in(text)):
        start, named = spelling.start(), unit_of(spelling)
        number = _NUMBER_BEFORE.search(text, 0, start)
        if (
            number
            and named.dimension in ("length", "frequency", "percent")
            and not CHAIN.search(text[:start][-len("antenna 1") :])
        ):
            start = number.start()
            if named.dimension == "length" and not text[:start].rstrip().endswith(("<", "≤")):
                at_cm = float(number[1].replace(",", ".")) * named.factor or None
        elif number and named.dimension == "density" and text[: number.start()].rstrip().endswith(("@", " at", " for")):
            start = number.start()  # "Distance for 1 mW/cm²"
        elif unit is None or unit.dimension in (named.dimension, "numeric", "unused", "time"):
            unit = named
        text = f"{text[:start]} {text[spelling.end() :]}"
    return text, unit, at_cm


@lru_cache(maxsize=4096)
def _kind(concepts: frozenset[str], dimension: str) -> Kind | None:
    """The kind of the first rule of kinds.toml that fits."""
    facts = {*concepts, f"[{dimension}]"}
    for kind, clauses in _kinds().rules:
        if all(any((fact in facts) == wanted for fact, wanted in clause) for clause in clauses):
            return kind
    return None
