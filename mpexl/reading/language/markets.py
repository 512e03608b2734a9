"""The markets and the rules that a text names."""

import re
from collections.abc import Mapping
from functools import lru_cache

from mpexl.reading.language.labels import AUTHORITIES
from mpexl.reading.language.lexicon import Concepts, Word, concepts, words
from mpexl.reading.language.text import data_file, normalise


def _whole(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z\d])(?:{pattern})(?![a-z])")


_DATA = data_file("markets.toml")
RULES: Mapping[str, str] = _DATA["rules"]
_SHORT = {authority: _whole(pattern) for authority, pattern in _DATA["short"].items()}
_LACKING_NAMES = {rule: _whole(each["names"]) for rule, each in _DATA["lacking"].items()}
_LACKING_PLACES = {rule: _whole(each["places"]) for rule, each in _DATA["lacking"].items() if "places" in each}

_IDENTIFIER = re.compile(r"\b(?:ic|ised|fcc) ?(?:: ?(?=\d|$)|id\b)")
_BRITISH_EDITION = re.compile(r"\bbs en (?:iec )?\d+")
_OF_A_CITATION = re.compile(r"\b(?:part|issue|en|iec|bs|as|nzs|only|rf|emf)\b")
_WITH_A_MARKET: Concepts = frozenset(
    {*AUTHORITIES, "and", "or", "rules", "market", "mpe", "exposure", "calculated", "evaluated", "result", "filler"}
)
_TURNS_IT_ROUND: Concepts = frozenset({"not", "except", "others"})
_LONGEST_MARKET = 80  # characters


def _authorities(text_words: tuple[Word, ...]) -> set[str]:
    return {
        authority for word in text_words if not word.mended for authority in word.concepts.intersection(AUTHORITIES)
    }


@lru_cache(maxsize=4096)
def markets_in(text: str) -> frozenset[str]:
    """The authorities that a title or a name is for. There are none in "outside the EU", or in an FCC ID."""
    plain = _IDENTIFIER.sub(" ", normalise(text))
    if concepts(text) & _TURNS_IT_ROUND or "outside" in plain:
        return frozenset()
    if "UK" in concepts(text):
        plain = _BRITISH_EDITION.sub(" ", plain)
    named = _authorities(words(plain))
    short = {authority for authority, pattern in _SHORT.items() if pattern.search(plain)}
    if not (named or is_only_markets(text)):  # amid other words, a short name such as "US" proves nothing alone
        return frozenset()
    return frozenset(named | short)


@lru_cache(maxsize=4096)
def is_only_markets(text: str) -> bool:
    """Whether a text names markets or their rules and nothing else, as "US / Canada" or "RSS-102 Issue 6" do."""
    if len(text) > _LONGEST_MARKET:
        return False
    plain = rest = normalise(text)
    for pattern in _SHORT.values():
        rest = pattern.sub(" ", rest)
    text_words = words(_OF_A_CITATION.sub(" ", rest))
    is_clean = all(word.concepts & _WITH_A_MARKET or not word.text[0].isalpha() for word in text_words)
    is_a_channel_plan = rest != plain and not _authorities(text_words) and any(map(str.isdigit, plain))  # "US 915"
    return is_clean and not is_a_channel_plan and bool(rest != plain or _authorities(text_words))


def lacking_in(text: str, about_rules: bool) -> list[str]:
    """The rules that a text names and mpexl does not have. A country counts only if the text is `about_rules`."""
    plain = normalise(text)
    patterns = list(_LACKING_NAMES.items())
    if about_rules:
        patterns += _LACKING_PLACES.items()
    return list(dict.fromkeys(rule for rule, pattern in patterns if pattern.search(plain)))
