"""The Answers sheet: each open question with a cell to answer in, and each answer that was given so far."""

from collections import Counter, defaultdict
from enum import Enum
from itertools import chain, groupby
from pathlib import PurePath
from typing import Any, NamedTuple

from mpexl.figures import counted
from mpexl.model.answers import Answer, without_state
from mpexl.model.findings import Verdict, place_of
from mpexl.model.results import OpenQuestion, WorkbookResult
from mpexl.writing.style import RULE, Styles
from mpexl.writing.summary import answer_columns as title
from mpexl.writing.summary.answer_columns import ALL_FILES, FORMAT, SHEET, THIS_FILE, AnswerRow
from mpexl.writing.summary.listing import HEADER_ROW, Column, Listing, Styled

_NOTE = (
    "Fill in the yellow cells and save. Then drop the files on the mpexl icon again, or repeat the command with "
    "--answers and this file. No workbook is changed."
)
_COLUMNS = [
    Column(title.FILE, 30, "wrapped"),
    Column(title.CELL, 16, "wrapped"),
    Column(title.ABOUT, 32, "wrapped"),
    Column(title.QUESTION, 60, "wrapped"),
    Column(title.REPLY, 24),
    Column(title.SCOPE, 12),
    Column(title.STATUS, 24, "wrapped"),
    Column(title.KEY, 40),
    Column(title.VERSION, 9),
]
_REPLY_COLUMN, _SCOPE_COLUMN, _HIDDEN_COLUMNS = 4, 5, (7, 8)
_FIELD = {"font_size": 10, "valign": "top", "border": 1, "border_color": RULE, "text_wrap": True, "indent": 1}
_MOST_NEEDED, _MOST_OPTIONAL = 25_000, 5000  # a sheet holds 65,534 drop-downs, and a row has two
_LONGEST_LIST = 255  # characters in a drop-down that holds its own choices
_TAB_COLOUR = "#FFC000"
_CHOICES_SHEET = "Choices"


class _Status(Enum):
    """In the order of the sheet, except that a file's first two sorts stand together."""

    NEEDED = "Open: the verdict waits for it"
    LATER = "Open: it may matter once the others are answered"
    IN_THE_WORKBOOK = "This can only be settled in the workbook: see its findings"
    UNUSABLE = "Not used: this answer does not settle it"
    NOT_GIVEN = "Not used: the run had no --answers with it"
    LAPSED = "Not used: the cell has changed, or the question is gone"
    USED = "Answered"
    ELSEWHERE = "Answered, for no file of this run"
    OPTIONAL = "Open, but no verdict waits for it"


class _Row(NamedTuple):
    status: _Status
    file: str
    answer: Answer  # with an empty reply if the question is open
    choices: tuple[str, ...] = ()
    is_open_ended: bool = True


class Questions:
    """Answers are carried over whether they were used or not, so that the newest summary holds them all."""

    def __init__(self, workbook: Any, styles: Styles, answers: list[AnswerRow]) -> None:
        # As text, or Excel would take "+ BLE" for a formula and "1/8" for a date.
        styles["asked"] = workbook.add_format(_FIELD | {"num_format": "@", "bg_color": "#FFF9DB"})
        styles["answered"] = workbook.add_format(_FIELD | {"num_format": "@"})
        self._workbook = workbook
        self._listing = Listing(workbook, styles, SHEET, _COLUMNS, _NOTE)
        self._listing.sheet.set_column(*_HIDDEN_COLUMNS, None, None, {"hidden": True})
        self._rows: dict[_Status, list[_Row]] = {status: [] for status in _Status}
        self._shared = {row.answer.matches: row for row in answers if row.answer.for_all}
        self._own: dict[str, list[AnswerRow]] = defaultdict(list)
        for row in (row for row in answers if not row.answer.for_all):
            self._own[row.file].append(row)
        self._by_key = {row.answer.key: row for row in answers}
        self._uses: Counter[str] = Counter()
        self._long_lists: dict[tuple[str, ...], str] = {}

    def add(self, result: WorkbookResult) -> None:
        own, asked = self._own.pop(result.file, []), {each.key: each for each in result.open_questions}
        used = {each.key for each in result.answers}
        self._uses.update(without_state(key) for key in used - {row.answer.key for row in own})
        replaced = {(row.answer.topic, row.answer.cell) for row in own if row.answer.key in used}
        for row in own:
            answer, status = row.answer, _status_of(row, result, used)
            if question := asked.pop(answer.key, None):
                self._keep(_asked(result.file, question, status, answer.reply))
            elif status is not _Status.LAPSED or (answer.topic, answer.cell) not in replaced:
                self._keep(_Row(status, result.file, answer))
        is_incomplete = any(product.verdict is Verdict.INCOMPLETE for product in result.products)
        of_the_others = _Status.LATER if is_incomplete else _Status.OPTIONAL
        for question in asked.values():
            waiting = self._shared.get(without_state(question.key))
            if not waiting or waiting.is_given:
                status = _Status.NEEDED if question.decides else of_the_others
                self._keep(_asked(result.file, self._with_precedent(question), status))
        if is_incomplete and not any(question.decides for question in result.open_questions):
            self._keep(_Row(_Status.IN_THE_WORKBOOK, result.file, Answer(key="", reply="")))

    def _with_precedent(self, question: OpenQuestion) -> OpenQuestion:
        """Add what was answered about the very same cells of another file, such as an earlier revision."""
        if not (earlier := self._by_key.get(question.key)):
            return question
        text = f'{question.question} For {PurePath(earlier.file).name} the answer was "{earlier.answer.reply}".'
        return question.model_copy(update={"question": text})

    def _keep(self, row: _Row) -> None:
        place = _Status.NEEDED if row.status is _Status.LATER else row.status
        most = {_Status.NEEDED: _MOST_NEEDED, _Status.OPTIONAL: _MOST_OPTIONAL}.get(place)
        if most is None or len(self._rows[place]) < most:
            self._rows[place].append(row)

    def close(self) -> None:
        for file, answer, is_given in chain(self._shared.values(), *self._own.values()):
            status = _Status.USED if answer.for_all and self._uses[answer.matches] else _Status.ELSEWHERE
            self._keep(_Row(status if is_given else _Status.NOT_GIVEN, file, answer))
        rows = [row for own in self._rows.values() for row in own]
        for row in rows:
            self._write(row)
        self._offer(_REPLY_COLUMN, [(row.choices, row.is_open_ended) for row in rows])
        self._offer(_SCOPE_COLUMN, [((THIS_FILE, ALL_FILES) if _may_be_shared(row) else (), False) for row in rows])
        if self._rows[_Status.NEEDED]:
            self._listing.sheet.set_tab_color(_TAB_COLOUR)
        self._listing.close()

    def _write(self, row: _Row) -> None:
        answer, status = row.answer, row.status.value
        if row.status is _Status.USED and answer.for_all:
            status += f", for {counted(self._uses[answer.matches], 'file')}"
        look = "asked" if row.status is _Status.UNUSABLE or not answer.reply else "answered"
        scope = Styled(ALL_FILES if answer.for_all else THIS_FILE, "answered" if _may_be_shared(row) else "wrapped")
        fields = (Styled(answer.reply, look), scope) if answer.key else ("", "")
        self._listing.add(row.file, answer.cell, answer.about, answer.question, *fields, status, answer.key, FORMAT)

    def _offer(self, column: int, lists: list[tuple[tuple[str, ...], bool]]) -> None:
        """Give each row of a column its drop-down, and say whether something else may be typed there."""
        top = HEADER_ROW + 1
        for (choices, is_open_ended), alike in groupby(lists):
            bottom = top + len(list(alike)) - 1
            if choices:
                rule = {"validate": "list", "source": self._source(choices), "show_error": not is_open_ended}
                self._listing.sheet.data_validation(top, column, bottom, column, rule)
            top = bottom + 1

    def _source(self, choices: tuple[str, ...]) -> list[str] | str:
        """Choices that a drop-down cannot hold itself stand on a hidden sheet."""
        if len(",".join(choices)) <= _LONGEST_LIST and not any("," in choice for choice in choices):
            return list(choices)
        if choices not in self._long_lists:
            sheet = self._workbook.get_worksheet_by_name(_CHOICES_SHEET) or self._workbook.add_worksheet(_CHOICES_SHEET)
            sheet.hide()
            top = sum(map(len, self._long_lists))
            for row, choice in enumerate(choices, top):
                sheet.write_string(row, 0, choice)
            self._long_lists[choices] = f"={_CHOICES_SHEET}!$A${top + 1}:$A${top + len(choices)}"
        return self._long_lists[choices]


def _asked(file: str, question: OpenQuestion, status: _Status, reply: str = "") -> _Row:
    cell = place_of(question.cell, question.page)
    answer = Answer(key=question.key, reply=reply, cell=cell, about=question.about, question=question.question)
    return _Row(status, file, answer, tuple(question.choices), question.open_ended)


def _status_of(row: AnswerRow, result: WorkbookResult, used: set[str]) -> _Status:
    if not row.is_given:
        return _Status.NOT_GIVEN
    if row.answer.key in used:
        return _Status.USED
    if any(question.key == row.answer.key for question in result.open_questions):
        return _Status.UNUSABLE
    return _Status.ELSEWHERE if result.verdict is Verdict.ERROR else _Status.LAPSED


def _may_be_shared(row: _Row) -> bool:
    return "-" in row.answer.key and row.answer.topic.may_be_shared
