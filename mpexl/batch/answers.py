"""Which answers belong to which files of a run, and which ones of the last summary the run would leave unused."""

import os
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from mpexl.batch.answer_files import answered_rows, answers_in
from mpexl.batch.inputs import identity
from mpexl.errors import MpexlError, SettingsError
from mpexl.figures import counted, listed, writable
from mpexl.model.answers import Answer
from mpexl.model.options import Options
from mpexl.writing.summary.answer_columns import FILE, AnswerRow


@dataclass
class Answers:
    by_path: dict[Path, list[Answer]] = field(default_factory=dict)
    for_all: list[Answer] = field(default_factory=list)
    rows: list[AnswerRow] = field(default_factory=list)  # all, for the next summary, named as this run names files
    strangers: list[str] = field(default_factory=list)  # the files of the answers that fit no file
    left_in: Path | None = None  # a summary with answers that this run was not given

    def options_for(self, paths: list[Path], options: Options) -> Options:
        """The options with the answers for some files. Of two answers to one question, the later file's counts."""
        answers = (*(answer for path in paths for answer in self.by_path.get(path, ())), *self.for_all)
        return options.model_copy(update={"answers": answers}) if answers else options

    @property
    def notices(self) -> list[str]:
        notices = []
        if self.strangers:
            files = listed(list(dict.fromkeys(self.strangers)))
            notices.append(f"{counted(len(self.strangers), 'answer')} fitted no file of this run: {files}.")
        if self.left_in:
            answers = counted(sum(not row.is_given for row in self.rows), "answer")
            remedy = f'Add --answers "{self.left_in}" to the command.'
            notices.append(f"{self.left_in} holds {answers} that this run did not use. {remedy}")
        return notices


def read_answers(path: Path | None, inputs: list[Path], options: Options, summary: Path | None = None) -> Answers:
    """The answers in `path`. Those in the `summary` that the run will replace are kept, but not used."""
    answers = Answers()
    has_summary = summary and os.path.isfile(summary) and not (path and identity(path) == identity(summary))  # noqa: PTH113
    if not (path or has_summary):
        return answers
    names = _Names(inputs)
    given: dict[tuple[str, str], Answer] = {}
    for row in answered_rows(path) if path else ():
        for name, answer, _ in answers_in(row, options):
            file = None if answer.for_all else names.find(name, row.places[FILE])
            own = AnswerRow(writable(file or name), answer)
            if (earlier := given.setdefault(_question_of(own), answer)) is answer:
                _add(answers, own, file)
            elif earlier.reply != answer.reply:
                whose = "This question" if answer.for_all else f'"{name}"'
                raise SettingsError(f"{row.places[FILE]}: {whose} has another answer above. Keep one of them.")
    if summary and has_summary:
        left = [row for row in _earlier_answers(summary, names, options) if _question_of(row) not in given]
        answers.rows += left
        answers.left_in = summary if left else None
    return answers


def _add(answers: Answers, row: AnswerRow, file: Path | None) -> None:
    answers.rows.append(row)
    if row.answer.for_all:
        answers.for_all.append(row.answer)
    elif file:
        answers.by_path.setdefault(file, []).append(row.answer)
    elif not os.path.isfile(row.file):  # noqa: PTH113 - a file that is only not in this run is no news
        answers.strangers.append(row.file)


def _question_of(row: AnswerRow) -> tuple[str, str]:
    return "" if row.answer.for_all else row.file, row.answer.matches


def _earlier_answers(summary: Path, names: "_Names", options: Options) -> list[AnswerRow]:
    """What cannot be read of them is not lost, since a summary that was edited is kept under another name."""
    found = []
    with suppress(MpexlError):
        for row in answered_rows(summary):
            with suppress(SettingsError):
                for name, answer, _ in answers_in(row, options):
                    found.append(AnswerRow(writable(names.find(name, "") or name), answer, is_given=False))
    return found


class _Names:
    """A row names its file by the path, or by as much of the path's end as tells it from the others."""

    def __init__(self, inputs: list[Path]) -> None:
        self._exact = {_parts(writable(path)): [path] for path in inputs}
        self._endings = defaultdict(list)
        for path in inputs:
            parts = _parts(writable(path.absolute()))
            for start in range(len(parts)):
                self._endings[parts[start:]].append(path)

    def find(self, name: str, place: str) -> Path | None:
        files = self._endings.get(_parts(name), [])
        files = self._exact.get(_parts(name), files) if len(files) != 1 else files
        if len(files) > 1:
            raise SettingsError(f'{place}: "{name}" fits {len(files)} files. Put its folder in front.')
        return files[0] if files else None


def _parts(name: str) -> tuple[str, ...]:
    return PurePosixPath(name.replace("\\", "/").casefold()).parts
