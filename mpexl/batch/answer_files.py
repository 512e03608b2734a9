"""Reading the Answers sheet of a summary that a user filled in, or a workbook or CSV file with its columns."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from mpexl.choices import choose_options, distance_cm
from mpexl.errors import SettingsError
from mpexl.model.answers import AS_READ, Answer, Topic
from mpexl.model.options import Options
from mpexl.rules import catalogue
from mpexl.sheets import Cell, Origin, Sheet, address, open_book, read_file
from mpexl.sheets.one_sheet import open_sheet
from mpexl.writing.summary import answer_columns as title
from mpexl.writing.summary.answer_columns import ALL_FILES, FORMAT, SHEET, THIS_FILE, AnswerRow

_TITLES = {
    each.casefold(): each
    for each in (
        *(title.FILE, title.CELL, title.ABOUT, title.QUESTION, title.REPLY, title.SCOPE, title.KEY, title.VERSION),
        *(title.SIMULTANEOUS, title.DISTANCE),
    )
} | {"distance": title.DISTANCE}
_OF_FORMAT_1 = {title.SIMULTANEOUS: Topic.SIMULTANEOUS, title.DISTANCE: Topic.DISTANCE}
_KEY = re.compile(rf"(?:{'|'.join(Topic)})-[0-9a-f]+-[0-9a-f]+|{'|'.join(_OF_FORMAT_1.values())}")
_WORDS_FOR_SUMS = ("none", "all", AS_READ)


class Row(NamedTuple):
    """One row of the file, by the titles of its columns."""

    texts: dict[str, str]  # empty for a column that the file does not have
    places: dict[str, str]  # as an error names them
    errors: frozenset[str]  # the columns that hold an error value


def answered_rows(path: Path) -> list[Row]:
    """The rows that answer something, not yet checked."""
    data = read_file(path)
    own = open_sheet(data, str(path), SHEET)
    for sheet in [own] if own and _header(own) else open_book(data, str(path)).sheets:
        if header := _header(sheet):
            top, columns = header
            numbers = sorted({number for number, _ in sheet.cells if number > top})
            rows = (_row(sheet, number, columns, path) for number in numbers)
            return [row for row in rows if _is_newer(row) or any(map(row.texts.get, (title.REPLY, *_OF_FORMAT_1)))]
    raise SettingsError(
        f'{path} has no columns "{title.FILE}" and "{title.REPLY}". '
        "Fill in the Answers sheet of summary.xlsx, and give that file."
    )


def _header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    """The row of the titles, and the column of each."""
    rows: dict[int, dict[str, int]] = defaultdict(dict)
    for (row, column), cell in sheet.cells.items():
        if known := _TITLES.get(_text(cell).casefold()):
            rows[row][known] = column
    for row, columns in rows.items():
        if title.FILE in columns and columns.keys() & {title.REPLY, title.SIMULTANEOUS}:
            return row, columns
        # Other sheets of a summary have a file and a distance too, but never a format or nothing else.
        is_alone = title.VERSION in columns or sum(at == row for at, _ in sheet.cells) == len(columns)
        if columns.keys() >= {title.FILE, title.DISTANCE} and is_alone:
            return row, columns
    return None


def _row(sheet: Sheet, number: int, columns: dict[str, int], path: Path) -> Row:
    cells = {name: sheet.cells.get((number, column)) for name, column in columns.items()}
    return Row(
        {name: _text(cells.get(name)) for name in _TITLES.values()},
        {name: f"{path}, {sheet.name}!{address(number, column)}" for name, column in columns.items()},
        frozenset(name for name, cell in cells.items() if cell and cell.origin in (Origin.ERROR, Origin.DATE)),
    )


def _text(cell: Cell | None) -> str:
    if cell is None:
        return ""
    if not isinstance(cell.value, float):
        return str(cell.value).strip()
    return f"{cell.value * 100:.12g} %" if "%" in (cell.number_format or "") else f"{cell.value:.12g}"


def _is_newer(row: Row) -> bool:
    return row.texts[title.VERSION] not in ("", *map(str, range(1, FORMAT + 1)))


def answers_in(row: Row, options: Options) -> Iterator[AnswerRow]:
    """A row's answers. Raises SettingsError with the cell of whatever is wrong."""
    texts, places = row.texts, row.places
    if _is_newer(row):
        version = texts[title.VERSION]
        raise SettingsError(f"{places[title.VERSION]}: format {version} needs a newer mpexl. Upgrade mpexl.")
    for_all = _is_for_all(row)
    if not (texts[title.FILE] or for_all):
        raise SettingsError(f"{places[title.FILE]} is blank. Name the workbook that this row answers for.")
    for column, topic in _OF_FORMAT_1.items():
        if texts[column]:
            reply = _reply(row, column, topic, options)
            yield AnswerRow(texts[title.FILE], Answer(key=topic.value, reply=reply, about=topic.capitalize()))
    if not texts[title.REPLY]:
        return
    if not _KEY.fullmatch(key := texts[title.KEY]):
        raise SettingsError(
            f"{places[title.REPLY]}: this row is none that mpexl wrote, since its hidden Key is missing or changed. "
            "Clear the cell, and answer in the row of the question."
        )
    asked = {"cell": texts[title.CELL], "about": texts[title.ABOUT], "question": texts[title.QUESTION]}
    answer = Answer(key=key, reply="", for_all=for_all, **asked)
    if for_all and not (answer.topic.may_be_shared and "-" in key):
        raise SettingsError(f'{places[title.SCOPE]}: this answer can be for one file only. Write "{THIS_FILE}".')
    reply = _reply(row, title.REPLY, answer.topic, options)
    yield AnswerRow(texts[title.FILE], answer.model_copy(update={"reply": reply}))


def _is_for_all(row: Row) -> bool:
    scope = " ".join(row.texts[title.SCOPE].casefold().split())
    if scope not in ("", THIS_FILE, ALL_FILES):
        raise SettingsError(f'{row.places[title.SCOPE]}: write "{THIS_FILE}" or "{ALL_FILES}".')
    return scope == ALL_FILES


def _reply(row: Row, column: str, topic: Topic, options: Options) -> str:
    text = row.texts[column]
    try:
        if column in row.errors:
            raise SettingsError(f'"{text}" is no answer. Format the cell as text, and type the answer again.')
        return _checked(topic, text, options)
    except (SettingsError, ValueError) as error:
        raise SettingsError(f"{row.places[column]}: {error}") from error


def _checked(topic: Topic, text: str, options: Options) -> str:
    """The reply in the one spelling that the reader takes."""
    match topic:
        case Topic.SIMULTANEOUS:
            choose_options(simultaneous=text)
            return text.casefold() if text.casefold() in _WORDS_FOR_SUMS else text
        case Topic.DISTANCE:
            return f"{distance_cm(f'{text} cm' if text[-1].isdigit() else text):.10g} cm"
        case Topic.RULES:
            known = catalogue(options.rule_files)
            return ",".join(known.find(name).id for name in text.replace(",", " ").split() or [text])
        case Topic.EXPOSURE:
            return choose_options(exposure=text).exposure or ""
    from mpexl.reading.questions.replies import checked_reply  # only now, since a run's parent needs no reader

    return checked_reply(topic, text)
