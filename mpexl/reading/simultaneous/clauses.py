"""Cutting a note into clauses that each say one thing, so that a "cannot" never spreads to a "can" beside it."""

import re
from collections.abc import Iterator

from mpexl.reading.language.lexicon import Concepts, concepts, words
from mpexl.reading.language.text import normalise

ABOUT_SUMS: Concepts = frozenset({"simultaneous", "exclusive"})
LONGEST_CLAUSE = 1000  # characters

_END = re.compile(r";|\.(?= |$)|\b(?:but|however|whereas|because|so|therefore|aber|jedoch|mais)\b|但是?|하지만")
_JOINTS = (re.compile(r",(?!\d)|(?<!\d),"), re.compile(r"\b(?:and|while|und|et)\b"))
_VERBS = ABOUT_SUMS | {"can", "not"}
# "Note 1:" or "2." before a sentence, but not the "2." of "2.4G".
_NUMBERING = re.compile(
    r"^\W*(?:(?:note|remark|注|[备備][注註]|hinweis)s?(?: ?\d(?= (?!g)))?\W*)?(?:\d{1,2}[.):](?:(?!\d)|(?=\d\.\d))\s*)?"
)
_ARITHMETIC = re.compile(r"[=:][\W\d]{0,200}$")  # "WLAN + BT = 0.12 + 0.03 < 1"
_FORMULA = re.compile(r":[^:+=]{0,30}/[^:]{0,200}[=<≤][^:]*$")  # "…: S1/L1 + S2/L2 < 1"
_EACH_OTHER = re.compile(r"with (?:each other|one another)")


def clauses_of(text: str) -> Iterator[str]:
    """The clauses of a note, normalised and without a formula at its end."""
    for sentence in _END.split(_FORMULA.sub("", normalise(text))):
        clauses = [sentence]
        if len(sentence) <= LONGEST_CLAUSE:
            for joint in _JOINTS:
                clauses = [part for clause in clauses for part in _cut(clause, joint)]
        yield from clauses


def bare(clause: str) -> str:
    """A clause without its number, its arithmetic, and words that add nothing to "together"."""
    return _EACH_OTHER.sub("", _ARITHMETIC.sub("", _NUMBERING.sub("", clause)))


def _cut(sentence: str, joint: re.Pattern[str]) -> Iterator[str]:
    """Cut a sentence at each joint that has a whole statement before it and a further verb after it."""
    start = 0
    for place in joint.finditer(sentence):
        before, after = sentence[start : place.start()], sentence[place.end() :]
        if not concepts(before) & ABOUT_SUMS:
            continue
        # In "can send together with A, B and C, D cannot", the names up to the last comma are still the first clause's.
        is_closed = bool(words(before)[-1].concepts & ABOUT_SUMS)
        is_whole = is_closed or concepts(before) & {"can", "not", "with"}
        if is_whole and concepts(after if is_closed else joint.split(after, maxsplit=1)[0]) & _VERBS:
            yield before
            start = place.end()
    yield sentence[start:]
