"""Reading the Answers sheet of a summary that a user filled in, or a CSV file with its columns."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from mpexl.batch.inputs import Input
from mpexl.choices import choose_options
from mpexl.errors import SettingsError
from mpexl.figures import writable
from mpexl.model.options import Options
from mpexl.sheets import Cell, Origin, Sheet, address, open_book, read_file
from mpexl.writing.summary.answer import DISTANCE, FILE, FORMAT, SIMULTANEOUS, VERSION, Answer

_TITLES = {title.casefold(): title for title in (FILE, SIMULTANEOUS, DISTANCE, VERSION)} | {"distance": DISTANCE}


class Answers(NamedTuple):
    by_path: dict[Path, Answer]
    unused: list[Answer]  # those for files that are not in this run

    def options_for(self, path: Path, options: Options) -> Options:
        """An answer is about one file, so it beats an option, which is about all."""
        answer = self.by_path.get(path)
        if not answer:
            return options
        given = {"simultaneous": answer.simultaneous, "distance": answer.distance_cm}
        return options.model_copy(
            update={
                "simultaneous": answer.simultaneous or options.simultaneous,
                "distance_cm": answer.distance_cm or options.distance_cm,
                "answered": tuple(name for name, value in given.items() if value),
            }
        )


def read_answers(path: Path | None, inputs: list[Input]) -> Answers:
    """A row names its file by the path, or by as much of the path's end as tells it from the others."""
    answers = Answers({}, [])
    if path is None:
        return answers
    exact = {_parts(writable(each.path)): [each.path] for each in inputs}
    endings = defaultdict(list)
    for each in inputs:
        parts = _parts(writable(each.path.absolute()))
        for start in range(len(parts)):
            endings[parts[start:]].append(each.path)
    for place, answer in _rows(path):
        files = endings.get(_parts(answer.file), [])
        files = exact.get(_parts(answer.file), files) if len(files) != 1 else files
        if len(files) > 1:
            raise SettingsError(f'{place}: "{answer.file}" fits {len(files)} files. Put its folder in front.')
        if not files:
            answers.unused.append(answer)
        elif answers.by_path.setdefault(files[0], answer) != answer:
            raise SettingsError(f'{place}: "{answer.file}" has another answer above. Keep one row for each file.')
    return answers


def _parts(name: str) -> tuple[str, ...]:
    return PurePosixPath(name.replace("\\", "/").casefold()).parts


def _rows(path: Path) -> Iterator[tuple[str, Answer]]:
    """Those that answer something."""
    for sheet in open_book(read_file(path), str(path)).sheets:
        if header := _header(sheet):
            top, columns = header
            for row in sorted({row for row, _ in sheet.cells if row > top}):
                cells = {title: sheet.cells.get((row, column)) for title, column in columns.items()}
                places = {title: f"{path}, {sheet.name}!{address(row, column)}" for title, column in columns.items()}
                if answer := _answer(cells, places):
                    yield places[FILE], answer
            return
    raise SettingsError(
        f'{path} has no columns "{FILE}" and "{SIMULTANEOUS}" or "{DISTANCE}". '
        "Fill in the Answers sheet of summary.xlsx, and give that file."
    )


def _header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    rows: dict[int, dict[str, int]] = defaultdict(dict)
    for (row, column), cell in sheet.cells.items():
        if title := _TITLES.get(_text(cell).casefold()):
            rows[row][title] = column
    # Other sheets of the summary have a file and a distance too, but never a format or nothing else.
    for row, columns in rows.items():
        others = sum(at == row for at, _ in sheet.cells) - len(columns)
        if FILE in columns and (
            SIMULTANEOUS in columns or (DISTANCE in columns and (VERSION in columns or not others))
        ):
            return row, columns
    return None


def _answer(cells: dict[str, Cell | None], places: dict[str, str]) -> Answer | None:
    texts = {title: _text(cells.get(title)) for title in _TITLES.values()}
    if texts[VERSION] not in ("", str(FORMAT)):
        raise SettingsError(f"{places[VERSION]}: format {texts[VERSION]} needs a newer mpexl. Upgrade mpexl.")
    if not (texts[SIMULTANEOUS] or texts[DISTANCE]):
        return None
    if not texts[FILE]:
        raise SettingsError(f"{places[FILE]} is blank. Name the workbook that this row answers for.")
    distance = cells.get(DISTANCE)
    title = SIMULTANEOUS
    try:
        if (cell := cells.get(title)) and cell.origin is Origin.ERROR:
            raise SettingsError(f'"{texts[title]}" is no answer. Write none, all, or sums such as "A + B; A + C".')
        simultaneous = choose_options(simultaneous=texts[title] or None).simultaneous
        title = DISTANCE
        length = distance.value if distance and isinstance(distance.value, float) else texts[title] or None
        return Answer(texts[FILE], simultaneous, choose_options(distance=length).distance_cm)
    except SettingsError as error:
        raise SettingsError(f"{places[title]}: {error}") from error


def _text(cell: Cell | None) -> str:
    if cell is None:
        return ""
    return f"{cell.value:g}" if isinstance(cell.value, float) else str(cell.value).strip()
