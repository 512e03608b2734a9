"""The questions that one workbook raises, and which of them the user has answered."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mpexl.model.answers import Answer, Topic, without_state
from mpexl.model.calculation import Doubt
from mpexl.model.findings import Finding
from mpexl.model.source import Source

Cited = tuple[str, str | None]  # the code and the cell of a finding or a doubt
_DIGEST_LENGTH = 12


def cited(subject: Doubt | Finding) -> Cited:
    """What a question refers to a doubt or a finding by."""
    if isinstance(subject, Finding):
        return subject.code, subject.cell
    return subject.code, subject.source and str(subject.source)


@dataclass(frozen=True)
class Question:
    """Something that the user could settle. Its wording is no part of its key, and so may improve."""

    topic: Topic
    about: str  # the label or the text, which an answer for all files goes by
    text: str
    cells: tuple[Source, ...] = ()  # an answer lapses when one of them changes
    choices: tuple[str, ...] = ()
    is_open_ended: bool = False  # whether there are other replies than the choices
    meaning: object = ""  # what else must be alike for a reply to mean the same in another file
    state: object = ""  # what else must stay as it is
    settles: frozenset[Cited] = frozenset()

    @cached_property
    def key(self) -> str:
        """What ties an answer to this question. `Answer` describes its parts."""
        likeness = _digest(" ".join(self.about.casefold().split()), self.meaning)
        state = _digest([(str(cell), _as_saved(cell.content)) for cell in self.cells], self.state)
        return f"{self.topic}-{likeness}-{state}"

    @property
    def cell(self) -> str:
        return str(self.cells[0]) if self.cells else ""


def _as_saved(content: object) -> str:
    """A cell's content, without the last digits that differ between the programs that may save it."""
    return f"{content:.12g}" if isinstance(content, float) else " ".join(str(content).split())


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:_DIGEST_LENGTH]


class Settled(NamedTuple):
    """An answer that was used."""

    answer: Answer
    cell: str
    statement: str  # what it comes to, as an engineer would put it in a report
    gives_relief: bool  # it rules out a worse reading


class Interview:
    """Collects the open questions of one workbook, and the answers that were used."""

    def __init__(self, answers: Iterable[Answer] = ()) -> None:
        self.answers = tuple(answers)
        self._by_key = {answer.matches: answer for answer in self.answers}
        self.open: dict[str, Question] = {}
        self.settled: dict[tuple[str, str], Settled] = {}

    def answer_to(self, question: Question) -> Answer | None:
        """The answer to a question, if there is one. One for this file beats one for all files."""
        if not self._by_key:
            return None
        shared = without_state(question.key) if question.topic.may_be_shared else ""
        return self._by_key.get(question.key) or self._by_key.get(question.topic) or self._by_key.get(shared)

    def leave_open(self, question: Question) -> None:
        self.open.setdefault(question.key, question)

    def settle(self, settled: Settled) -> None:
        self.settled.setdefault((settled.answer.key, settled.statement), settled)

    @property
    def used(self) -> tuple[Answer, ...]:
        return tuple(dict.fromkeys(settled.answer for settled in self.settled.values()))

    @property
    def lapsed(self) -> list[Answer]:
        """The answers for this file alone that fit none of its questions, and that no later one has replaced."""
        used = set(self.used)
        settled = {(answer.topic, answer.cell) for answer in used}
        unused = (answer for answer in self.answers if not answer.for_all and answer not in used)
        return [answer for answer in unused if answer.key in self.open or (answer.topic, answer.cell) not in settled]
