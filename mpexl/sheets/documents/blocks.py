"""The paragraphs, tables and asides of a document, and the sheet that they make."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import groupby
from typing import NamedTuple

from mpexl.sheets import limits
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW
from mpexl.sheets.asides import A1, asides_of
from mpexl.sheets.delimited import OFF_THE_SHEET, typed_cell
from mpexl.sheets.documents.tabs import CONTENTS_HEADING, CONTENTS_LINE, DOTS
from mpexl.sheets.grid import Area, Aside, AsideKind, Box, Position, Sheet
from mpexl.sheets.runs import Run, put_wording, wording

SHEET_NAME = "Report"

_NARROWEST_COLUMN = 14  # points; rows whose edges differ by less were meant to have the same columns
_FIGURE = re.compile(r"[-−+<>≤≥*(\s]*\d(?:[\d.,\s~–±/-]*\d)?(?:[eE][-+]?\d+)?\)?(?:\s?[^\W\d]{1,3}|\s?%)?\*?")


class Text(NamedTuple):
    """A paragraph, or what a cell or an aside says."""

    runs: tuple[Run, ...] = ()
    page: int | None = None
    boxes: tuple[Box, ...] = ()
    notes: tuple["Note", ...] = ()  # the asides that belong to it

    @property
    def characters(self) -> str:
        return "".join(run.text for run in self.runs).strip()

    def joined(self, other: "Text", between: str) -> "Text":
        """Give this text and then another, with `between` unless either is empty."""
        runs = (*self.runs, Run(between), *other.runs) if self.runs and other.runs else self.runs + other.runs
        return Text(runs, self.page or other.page, self.boxes + other.boxes, self.notes + other.notes)


class Note(NamedTuple):
    """An aside that has no cell yet."""

    kind: AsideKind
    text: Text


class TableCell(NamedTuple):
    """A cell of a table. Its sides are in points."""

    text: Text
    row: int
    left: float
    right: float
    height: int = 1  # in rows


class Table(NamedTuple):
    cells: tuple[TableCell, ...]


Block = Text | Table | Note


def all_joined(texts: Iterable[Text], between: str) -> Text:
    return reduce(lambda text, other: text.joined(other, between), texts, Text())


def is_figure(text: str) -> bool:
    """Tell whether a text is a number or a range, with at most a short unit."""
    return bool(_FIGURE.fullmatch(text.strip()))


def sheet_of(blocks: Iterable[Block]) -> Sheet:
    """Give a sheet with each paragraph in a row, and each table from column A between two empty rows."""
    sheet = Sheet(SHEET_NAME, is_prose=True)
    row, is_after_table = 1, False
    for block in _with_contents_lines(blocks):
        if isinstance(block, Table):
            top = row if row == 1 or is_after_table else row + 1
            if height := _put_table(sheet, top, block):
                row, is_after_table = top + height + 1, True
        elif isinstance(block, Note) and block.kind is AsideKind.MARGIN:
            _put_note(sheet, A1, block)
        else:
            text = block if isinstance(block, Text) else Text(page=block.text.page, notes=(block,))
            if text.characters or text.notes:
                _put_text(sheet, (row, 1), text)
                row, is_after_table = row + 1, False
        limits.check_cell_count(len(sheet.cells))
        if row > LAST_ROW:
            raise limits.RefusalError(OFF_THE_SHEET)
    return sheet


def _with_contents_lines(blocks: Iterable[Block]) -> Iterator[Block]:
    """Give each line of a table of contents as one text, so that its page is never taken for a value."""
    is_after_heading = False
    for block in blocks:
        if isinstance(block, Table) and is_after_heading:
            rows = [[cell.text for cell in row] for _, row in groupby(_filled(block), key=lambda cell: cell.row)]
            entries = rows[1:] or rows  # the first row may be a header
            if all(len(row) > 1 and row[-1].characters.isdecimal() for row in entries):
                for *words, page in rows:
                    yield all_joined(words, " ").joined(page, DOTS)
                continue
        yield block
        if not isinstance(block, Text) or block.characters:
            is_after_heading = isinstance(block, Text) and bool(CONTENTS_HEADING.fullmatch(block.characters))


def _filled(table: Table) -> list[TableCell]:
    """Give the cells that hold something, row by row. A colon that has a cell of its own joins its label."""
    filled: list[TableCell] = []
    for cell in sorted(table.cells, key=lambda cell: (cell.row, cell.left)):
        if cell.text.characters in (":", "：") and filled and filled[-1].row == cell.row:
            filled[-1] = filled[-1]._replace(text=filled[-1].text.joined(cell.text, ""))
        elif cell.text.characters or cell.text.notes:
            filled.append(cell)
    return filled


def _aligned(cells: list[TableCell]) -> list[TableCell]:
    """Give the cells with edges that are close together made one, unless a cell lies between them."""
    spans = {(cell.left, cell.right) for cell in cells}
    aligned_edges: dict[float, float] = {}
    group: list[float] = []
    for edge in sorted({edge for span in spans for edge in span}):
        if not group or edge - group[0] >= _NARROWEST_COLUMN or any((left, edge) in spans for left in group):
            group = []
        group.append(edge)
        aligned_edges[edge] = group[0]
    return [cell._replace(left=aligned_edges[cell.left], right=aligned_edges[cell.right]) for cell in cells]


def _put_table(sheet: Sheet, top: int, table: Table) -> int:
    """Put a table without the rows and columns in which no text begins, and give its height."""
    filled = _aligned(_filled(table))
    rows, lefts = sorted({cell.row for cell in filled}), sorted({cell.left for cell in filled})
    if len(lefts) > LAST_COLUMN:
        raise limits.RefusalError(OFF_THE_SHEET)
    for cell in filled:
        first, last = top + bisect_left(rows, cell.row), top + bisect_left(rows, cell.row + cell.height) - 1
        area = Area(first, bisect_left(lefts, cell.left) + 1, last, bisect_left(lefts, cell.right))
        _put_text(sheet, (area.top, area.left), cell.text)
        if area.bottom > area.top or area.right > area.left:
            sheet.merges.append(area)
    return len(rows)


def _put_text(sheet: Sheet, position: Position, text: Text) -> None:
    if text.page is not None and text.page > max(sheet.page_starts, default=0):
        sheet.page_starts[text.page] = position[0]
    words = wording(text.runs)
    if shown := _tidied(words.standing):
        put_wording(sheet, position, typed_cell(shown), words._replace(whole=words.whole and _tidied(words.whole)))
        if text.boxes:
            sheet.boxes[position] = text.boxes
            if words.whole:
                sheet.boxes[sheet.asides[-1]] = text.boxes
    for note in text.notes:
        _put_note(sheet, position, note)


def _put_note(sheet: Sheet, position: Position, note: Note) -> None:
    if note.kind is AsideKind.PICTURE:
        asides = [Aside(note.kind, position, _tidied(note.text.characters))]
    else:
        asides = [aside._replace(text=_tidied(aside.text)) for aside in asides_of(note.kind, position, note.text.runs)]
    for aside in asides:
        if note.kind is not AsideKind.MARGIN or aside not in sheet.asides:
            sheet.asides.append(aside)
            if note.text.boxes:
                sheet.boxes[aside] = note.text.boxes


def _tidied(text: str) -> str:
    """Give a text with single spaces and no empty lines. A minus sign is the one that numbers are typed with."""
    if CONTENTS_LINE.search(text.rstrip()):
        text = re.sub(r"[.·…][.·… ]+(?=\d+\s*$)", DOTS, text)
    text = re.sub(r"^\s*[−–](?=\d[\d.]*\s*$)", "-", text)
    lines = (" ".join(line.split()) for line in text.split("\n"))
    return "\n".join(filter(None, lines))
