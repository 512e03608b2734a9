"""How familiar a sentence's words are: those of a report's standing text, other English ones, or none of ours."""

import re
from functools import cache, lru_cache
from importlib.resources import files

from mpexl.reading.language.cues import cues
from mpexl.reading.language.lexicon import sure_concepts

_WORD = re.compile(r"(?<![\w-])[a-z]{3,}(?![\w])")
_NAME = re.compile(r"(?<=[\w,:] )[A-Z]\w+|\b\w+[A-Z]\w*")
_ENDINGS = ("", "s", "es", "d", "ed", "ing", "ly", "er", "est", "r", "st", "al", "ally")
_ENGLISH = frozenset({"the", "of", "and", "to", "is", "are", "with", "for", "at", "it", "by", "be", "this", "has"})
_OTHER_SCRIPT = re.compile(r"[\u0400-\u0e7f]{4}")  # Cyrillic, Hebrew, Arabic, the Indic scripts and Thai
_SHORTEST_SENTENCE = 6  # words
_LEAST_KNOWN_SHARE = 0.1  # of its words; short ones, such as "on", belong to many languages and do not count
_WORDS_FOR_EACH_STRANGE_ONE = 14


@cache
def _routine() -> frozenset[str]:
    lines = files("mpexl.reading.language").joinpath("words", "routine.txt").read_text(encoding="utf-8").splitlines()
    return frozenset(word for line in lines if not line.startswith("#") for word in line.split())


def is_english(text: str) -> bool:
    return not _ENGLISH.isdisjoint(text.lower().split())


def is_foreign(text: str) -> bool:
    """Whether a text is a sentence in a language that we do not have, so that it could be about anything."""
    if _OTHER_SCRIPT.search(text):
        return True
    typed = [word for word in text.split() if word.strip(".,:").isalpha()]
    if len(typed) < _SHORTEST_SENTENCE or sum(map(str.islower, typed)) * 2 <= len(typed) or is_english(text):
        return False
    known = sum(bool(cues(word) or sure_concepts(word)) for word in typed if len(word) > 2)
    return known < len(typed) * _LEAST_KNOWN_SHARE


def is_routine(text: str, typed: str) -> bool:
    """Whether a normalised sentence has next to no word that boilerplate would not have.

    Names and abbreviations do not count. They are told by their capitals in the text as it was `typed`.
    """
    names = {word.lower() for word in _NAME.findall(typed)}
    ordinary = [word for word in _WORD.findall(text) if word not in names]
    return sum(not _is_known(word) for word in ordinary) <= 1 + len(ordinary) // _WORDS_FOR_EACH_STRANGE_ONE


@lru_cache(maxsize=8192)
def _is_known(word: str) -> bool:
    stems = [word.removesuffix(ending) for ending in _ENDINGS if word.endswith(ending)]
    stems += [f"{stem}e" for stem in stems] + [stem[:-1] for stem in stems] + [f"{stem[:-1]}y" for stem in stems]
    return not _routine().isdisjoint(stems) or bool(sure_concepts(word) or cues(word))
