"""Text to the concepts that it mentions, in any language of `words/` and in spite of spelling slips."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple, TypeAlias, cast

from rapidfuzz.distance import OSA

from mpexl.reading.language.label_concepts import LabelConcept
from mpexl.reading.language.sentence_concepts import SentenceConcept
from mpexl.reading.language.text import REMEMBERED_TEXTS, data_file, normalise

Concept: TypeAlias = LabelConcept | SentenceConcept
Concepts: TypeAlias = frozenset[Concept]

# Scripts that put no spaces between words give one token a character.
_TOKEN = re.compile(r"[a-z]+|\d+(?:\.\d+)*|[^\W\d]|[+&/,;±Σσπλ√@#\x00]")
_CODE = re.compile(r"(?<![a-z\d])[a-z]*\d[a-z\d]*")
_NEGATION_REACH = 4  # words
_NOTHING: Concepts = frozenset()
_NEVER_BY_A_SLIP = {"occupational", "limb"}  # these relax a limit, and a "controller" is not "controlled"

# The lengths of words, in letters, by which a slip is told from another word.
_SHORTEST_MENDED, _LONGEST_MENDED = 4, 40
_WRONG_LETTER_FROM = 5  # one letter turns a shorter word into another, so there only swapped letters are a slip
_TWO_SLIPS_FROM = 10
_LONGEST_RISKY = 10  # a longer word has no near neighbour that means something else
_SHORTEST_HEAD, _SHORTEST_TAIL = 2, 4  # of a compound
_TAIL_ALONE_FROM = 6  # a known tail this long makes a compound even after an unknown head


class Word(NamedTuple):
    text: str
    concepts: Concepts  # none if the word is not in the vocabulary
    mended: bool = False  # it was taken for a misspelling of `text`, which is a guess


class _Vocabulary:
    def __init__(self) -> None:
        meanings: dict[tuple[str, ...], set[Concept]] = defaultdict(set)
        for topic in ("labels", "sentences"):
            for file in files("mpexl.reading.language").joinpath("words", topic).iterdir():
                for concept, phrases in data_file("words", topic, file.name).items():
                    for phrase in phrases.split(","):
                        meanings[tuple(_TOKEN.findall(normalise(phrase)))].add(cast(Concept, concept))
        self.phrases = {phrase: frozenset(concepts) for phrase, concepts in meanings.items()}
        self.beginnings = {phrase[:length] for phrase in meanings for length in range(1, len(phrase) + 1)}
        self.tokens = {token for phrase in meanings for token in phrase}
        self.by_initial: dict[str, list[str]] = defaultdict(list)
        for token in sorted(self.tokens):
            is_risky = len(token) <= _LONGEST_RISKY and self.phrases.get((token,), _NOTHING) & _NEVER_BY_A_SLIP
            if len(token) >= _SHORTEST_MENDED and token.isalpha() and not is_risky:
                self.by_initial[token[0]].append(token)


_vocabulary = cache(_Vocabulary)


@lru_cache(maxsize=REMEMBERED_TEXTS)
def words(text: str) -> tuple[Word, ...]:
    """Cut normalised text into words and phrases. The longest phrase wins, so "power density" is not a power."""
    vocabulary = _vocabulary()
    spellings = [(known, token) for token in _TOKEN.findall(text) for known in _mended(token)]
    tokens = [known for known, _ in spellings]
    found, start = [], 0
    while start < len(tokens):
        end = reach = start + 1
        while reach <= len(tokens) and (phrase := tuple(tokens[start:reach])) in vocabulary.beginnings:
            end = reach if phrase in vocabulary.phrases else end
            reach += 1
        phrase = tuple(tokens[start:end])
        mended = any(_is_a_guess(*spelling) for spelling in spellings[start:end])
        found.append(Word(" ".join(phrase), vocabulary.phrases.get(phrase, _NOTHING), mended))
        start = end
    return tuple(found)


@lru_cache(maxsize=REMEMBERED_TEXTS)
def concepts(text: str) -> Concepts:
    """Give the concepts that a text mentions, misspelt or not. The text need not be normalised."""
    return _NOTHING.union(*(word.concepts for word in words(normalise(text))))


@lru_cache(maxsize=REMEMBERED_TEXTS)
def sure_concepts(text: str) -> Concepts:
    """The concepts of only those words of a text that are spelt right."""
    found = (concept for word in words(normalise(text)) if not word.mended for concept in word.concepts)
    return frozenset(found)


def says_it_passes(text: str, *passing: Concept) -> bool | None:
    """Whether a text says pass or fail, or None if it has no word of a verdict.

    The first such word decides, and only a "not" beside it turns it round. `passing` are further concepts that mean a
    pass. A code such as "AX210NG" has no such word.
    """
    text_words = [word for word in words(_CODE.sub(" ", normalise(text))) if word.text not in ",;"]
    for place, word in enumerate(text_words):
        if word.concepts & {"pass", "fail", *passing}:
            following = [each for each in text_words[place + 1 :][:_NEGATION_REACH] if not each.text.isascii()]
            denials = sum("not" in each.concepts for each in (*text_words[:place][-_NEGATION_REACH:], word, *following))
            return ("fail" in word.concepts) == bool(denials % 2)
    return None


def _is_a_guess(known: str, typed: str) -> bool:
    """Whether a known word is only a guess at what was typed. A plural or a part of a compound is none."""
    return known != typed and (len(_mended(typed)) == 1 and typed != f"{known}s")


@lru_cache(maxsize=REMEMBERED_TEXTS)
def _mended(token: str) -> tuple[str, ...]:
    """The known word or words that a token stands for: a plural, a slip or a compound."""
    vocabulary = _vocabulary()
    if token in vocabulary.tokens or not _SHORTEST_MENDED <= len(token) <= _LONGEST_MENDED or not token.isalpha():
        return (token,)
    if token.endswith("s") and token[:-1] in vocabulary.tokens:
        return (token[:-1],)
    allowed = 2 if len(token) >= _TWO_SLIPS_FROM else 1
    candidates = (
        (OSA.distance(token, known, score_cutoff=allowed), sorted(known) != sorted(token), known)
        for known in vocabulary.by_initial[token[0]]
    )
    slips, other_letters, nearest = min(candidates, default=(allowed + 1, True, token))  # "filed" is "field"
    if slips <= allowed and (max(len(token), len(nearest)) >= _WRONG_LETTER_FROM or not other_letters):
        return (nearest,)
    for cut in range(_SHORTEST_HEAD, len(token) - _SHORTEST_TAIL + 1):
        head, tail = token[:cut], token[cut:]
        if tail in vocabulary.tokens:
            stem = next((stem for stem in (head, head[:-1], head + "e") if stem in vocabulary.tokens), None)
            if stem or len(tail) >= _TAIL_ALONE_FROM:
                return stem or head, tail
    return (token,)
