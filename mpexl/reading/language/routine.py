"""Whether an English sentence is put together from the words of a report's standing text."""

import re
from functools import cache, lru_cache
from importlib.resources import files

from mpexl.reading.language.cues import cues
from mpexl.reading.language.lexicon import sure_concepts

_WORD = re.compile(r"(?<![\w-])[a-z]{3,}(?![\w])")
_NAME = re.compile(r"(?<=[\w,:] )[A-Z]\w+|\b\w+[A-Z]\w*")
_ENDINGS = ("", "s", "es", "d", "ed", "ing", "ly", "er", "est", "r", "st", "al", "ally")
_ENGLISH = frozenset({"the", "of", "and", "to", "is", "are", "with", "for", "at", "it", "by", "be", "this", "has"})
_WORDS_FOR_EACH_STRANGE_ONE = 14


@cache
def _routine() -> frozenset[str]:
    lines = files("mpexl.reading.language").joinpath("words", "routine.txt").read_text(encoding="utf-8").splitlines()
    return frozenset(word for line in lines if not line.startswith("#") for word in line.split())


def is_english(text: str) -> bool:
    return not _ENGLISH.isdisjoint(text.lower().split())


def is_routine(text: str, typed: str) -> bool:
    """Whether a normalised sentence has next to no word that boilerplate would not have.

    Names and abbreviations do not count. They are told by their capitals in the text as it was `typed`.
    """
    names = {word.lower() for word in _NAME.findall(typed)}
    found = [word for word in _WORD.findall(text) if word not in names]
    return sum(not _is_known(word) for word in found) <= 1 + len(found) // _WORDS_FOR_EACH_STRANGE_ONE


@lru_cache(maxsize=8192)
def _is_known(word: str) -> bool:
    stems = [word.removesuffix(ending) for ending in _ENDINGS if word.endswith(ending)]
    stems += [f"{stem}e" for stem in stems] + [stem[:-1] for stem in stems] + [f"{stem[:-1]}y" for stem in stems]
    return not _routine().isdisjoint(stems) or bool(sure_concepts(word) or cues(word))
