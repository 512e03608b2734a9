"""The cues in a sentence that tell whether it can raise the exposure, in any language of `words/cues`.

Unlike concepts, cues may overlap and are never guessed from a misspelling: a wrong one could make a sentence harmless.
"""

import re
from collections import defaultdict
from functools import cache, lru_cache
from importlib.resources import files
from typing import Literal, TypeAlias, cast

from mpexl.reading.language.text import REMEMBERED_TEXTS, data_file, normalise

Cue: TypeAlias = Literal[
    "transmitter", "worn", "more", "several", "copies", "unsettled", "omitted", "adds", "continuous", "closer",
    "negation", "verb", "this_product", "rf", "generic", "citation", "law", "definition", "limit_table",
    "equipment", "supply", "rating", "receiver", "uncertainty_of_test", "dimension", "test_range", "worked_out",
    "keep_away", "provenance", "worst_case", "method", "counted", "off", "test_mode", "terms", "built_in",
    "accreditation", "legend", "contents", "not_a_carrier", "consumer", "a_share", "in_another", "needs_sar",
    "deducted", "part", "hardware", "assumes", "single", "exceeded",
]  # fmt: skip
Cues: TypeAlias = frozenset[Cue]

_TOKEN = re.compile(r"[a-z]+|\d+(?:\.\d+)*|[^\W\d]|[§+]")
_SHORTEST_STEM = 4  # letters
_PATTERNS: dict[Cue, re.Pattern[str]] = {
    "citation": re.compile(r"§|\b(?:1|2|15|22|24|27|90|95|96)\.\d{3,4}\b(?! ?(?:[dmgkw%]|v ?/))|\ben ?(?:iec )?\d{5}"),
    "several": re.compile(r"(?<![\d.])[2-8] ?(?:x ?[2-8](?! ?(?:[x\d.]|[cm]m))|t[1-8]r|tx\b)|(?<![\w.])x ?[2-8]\b"),
    "transmitter": re.compile(r"\b(?:b\d\d?|n\d{1,3}|[345]g)\b"),
    "supply": re.compile(r"\d ?(?:v(?: ?[ad]c)?|mah?|va)\b(?! ?/ ?m|\.? ?\d)|\b(?:50|60) ?hz"),
    "dimension": re.compile(r"\d ?(?:[cm]m)? ?[x×*] ?\d+(?:\.\d+)? ?(?:[cm]m\b|[x×*] ?\d)|λ|ø"),
    "worn": re.compile(
        r"\b(?:beneath|under(?:neath)?|against|touch(?:es|ing)) (?:the|an?) (?:\w+ )?"
        r"(?:patient|person|wearer|sleeper|infant|baby|child|occupant)"
    ),
    "in_another": re.compile(r"\bafter (?:\S+ ){0,4}(?:cable|coax|feeder|feedline)"),
    "needs_sar": re.compile(r"\b(?:submit|provide|send|request(?:s|ed)|ask(?:s|ed) for) (?:\w+ )?sar\b"),
    "exceeded": re.compile(
        r"\b(?:read|reads|readings?|measured|show(?:s|ed)|found|gave|came|was|were) (?:\w+ ){0,3}"
        r"(?:over|above|beyond|higher than|in excess of|exceed\w*) the (?:\w+ ){0,2}(?:limit|level)"
    ),
    "definition": re.compile(
        r"^(?:[a-z ]+, )?(?:portable|mobile) (?:equipment|apparatus|transmitters|products) (?:is|are|must|shall)\b"
        r"|^(?:use in |any |an? )*portable (?:host|use|configuration)s? (?:will )?(?:require|need)s? (?:an? )?separate"
    ),
}


class _Phrases:
    """The cues of each phrase and of each stem, from all the files in `words/cues`."""

    def __init__(self) -> None:
        self.whole: dict[tuple[str, ...], set[Cue]] = defaultdict(set)
        self.stems: dict[str, set[Cue]] = defaultdict(set)
        for file in files("mpexl.reading.language").joinpath("words", "cues").iterdir():
            for cue, phrases in data_file("words", "cues", file.name).items():
                for phrase in phrases.split(","):
                    self._add(cast(Cue, cue), phrase.strip())
        self.beginnings = {phrase[:length] for phrase in self.whole for length in range(1, len(phrase) + 1)}

    def _add(self, cue: Cue, phrase: str) -> None:
        tokens = tuple(_TOKEN.findall(normalise(phrase)))
        if phrase.endswith("*") and len(tokens) == 1:
            self.stems[tokens[0]].add(cue)
        else:
            self.whole[tokens].add(cue)
            self.whole[(*tokens[:-1], f"{tokens[-1]}s")].add(cue)


_phrases = cache(_Phrases)


@lru_cache(maxsize=REMEMBERED_TEXTS)
def cues(text: str) -> Cues:
    """Every cue that a text has."""
    phrases, plain = _phrases(), normalise(text)
    tokens = _TOKEN.findall(plain)
    cued = {cue for cue, pattern in _PATTERNS.items() if pattern.search(plain)}
    for start, token in enumerate(tokens):
        for length in range(_SHORTEST_STEM, len(token) + 1):
            cued.update(phrases.stems.get(token[:length], ()))
        end = start + 1
        while end <= len(tokens) and (phrase := tuple(tokens[start:end])) in phrases.beginnings:
            cued.update(phrases.whole.get(phrase, ()))
            end += 1
    return frozenset(cued)
