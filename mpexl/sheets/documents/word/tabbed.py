"""The paragraphs of a Word document that are laid out with tabs, as tables."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from mpexl.sheets.documents.blocks import Block, Table, TableCell, Text, is_figure
from mpexl.sheets.documents.tabs import CONTENTS_LINE, LEADER, LIST_MARK
from mpexl.sheets.runs import Run

_TAB_STOP = 100  # points; only the order of the columns matters
_GAP = re.compile(rf"\t| {{4,}}|{LEADER.pattern}")


def with_tabbed_tables(blocks: Iterable[Block]) -> Iterator[Block]:
    """Give each line as a paragraph, but the lines that have several fields as the rows of a table."""
    rows: list[list[Text]] = []
    for block in _line_by_line(blocks):
        fields = _fields(block) if isinstance(block, Text) else []
        filled = _filled(fields)
        if len(filled) > 1:
            rows.append(fields)
        elif filled and rows and not fields[0].characters and len(_filled(rows[-1])) == 2:
            value = rows[-1][-1]  # of a label; this indented line carries it on
            rows[-1][-1] = value.joined(filled[0], "\n")._replace(notes=value.notes + fields[0].notes)
        else:
            if rows:
                yield _table(rows)
            rows = []
            yield block
    if rows:
        yield _table(rows)


def _line_by_line(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Text):
            yield from _split(block, "\n")
        else:
            yield block


def _filled(fields: list[Text]) -> list[Text]:
    return [field for field in fields if field.characters]


def _split(text: Text, pattern: str | re.Pattern[str]) -> list[Text]:
    """Cut a text wherever a pattern matches. Its notes stay with the first part."""
    letters = [run._replace(text=letter) for run in text.runs for letter in run.text]
    parts, start = [], 0
    for match in re.finditer(pattern, "".join(run.text for run in text.runs)):
        parts.append(letters[start : match.start()])
        start = match.end()
    if not parts:
        return [text]
    return [
        Text(_runs(part), text.page, notes=() if index else text.notes)
        for index, part in enumerate([*parts, letters[start:]])
    ]


def _runs(letters: list[Run]) -> tuple[Run, ...]:
    groups = groupby(letters, key=lambda letter: (letter.raised, letter.struck))
    return tuple(Run("".join(letter.text for letter in group), *style) for style, group in groups)


def _fields(line: Text) -> list[Text]:
    """Give what stands between the tabs of a line, with a colon put with its label and a number with its heading."""
    if CONTENTS_LINE.search(line.characters):
        return [line]
    fields = _split(line, _GAP)
    filled = _filled(fields)
    if len(filled) > 1 and filled[1].characters[0] in ":：":
        value = _split(filled[1], r"^\s*[:：]")[-1]
        label = filled[0].joined(Text((Run(":"),)), "")._replace(notes=line.notes)
        fields = filled = [label, *_filled([value, *filled[2:]])]
    if len(filled) == 2 and LIST_MARK.fullmatch(filled[0].characters) and not is_figure(filled[1].characters):
        return [line]
    return fields


def _table(rows: list[list[Text]]) -> Table:
    """Give rows of fields as a table.

    People type as many tabs as it takes. A second tab means a blank only where all rows have as many tabs, and
    some have fewer values.
    """
    filled = [[field for field in row if field.characters or field.notes] for row in rows]
    is_regular = len(set(map(len, rows))) == 1 and len(set(map(len, filled))) > 1
    cells = (
        TableCell(field, number, _TAB_STOP * column, _TAB_STOP * (column + 1))
        for number, row in enumerate(rows if is_regular else filled)
        for column, field in enumerate(row)
    )
    return Table(tuple(cells))
