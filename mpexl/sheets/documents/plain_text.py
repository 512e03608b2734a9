"""A report as plain text, with tab-separated or Markdown tables."""

import re
from collections.abc import Iterator
from itertools import groupby

from mpexl.sheets import limits
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW
from mpexl.sheets.delimited import OFF_THE_SHEET, typed_cell
from mpexl.sheets.documents.blocks import SHEET_NAME
from mpexl.sheets.documents.headings import evident_merges
from mpexl.sheets.documents.marks import runs_of, without_emphasis, without_line_marks
from mpexl.sheets.grid import Sheet
from mpexl.sheets.limits import RefusalError
from mpexl.sheets.runs import put_wording, wording

_DISPLAYED_FORMULA = re.compile(r"\$\$(?:(?!\n\n)[^$])+\$\$|^\\\[(?:(?!\n\n|\\\[).)+?\\\]$", re.DOTALL | re.MULTILINE)
_RULE = re.compile(r"[-=_*|:+ ]+")  # under a heading, between paragraphs, or under a Markdown table's header
_PIPE = re.compile(r"(?<!\\)\|")


def read_plain_text(text: str) -> Sheet:
    """Give a sheet with a line of the text in each row."""
    text = re.sub(r"\r\n?|[\f\v]", "\n", text)
    limits.check_cell_count(text.count("\n") + text.count("\t") + text.count("|"))
    text = _DISPLAYED_FORMULA.sub(lambda match: f"$${' '.join(match[0][2:-2].split())}$$", text)
    sheet = Sheet(SHEET_NAME, is_prose=True)
    row = 1
    for is_table, group in groupby(_rows(text), key=lambda fields: len(fields) > 1):
        rows = list(group)
        width = max(map(len, rows))
        if row + len(rows) > LAST_ROW or width > LAST_COLUMN:
            raise RefusalError(OFF_THE_SHEET)
        for offset, fields in enumerate(rows):
            for column, field in enumerate(fields, 1):
                words = wording(runs_of(field))
                if shown := words.standing.strip():
                    put_wording(sheet, (row + offset, column), typed_cell(shown), words)
        if is_table:
            sheet.merges += evident_merges(sheet, range(row, row + len(rows)), width)
        row += len(rows)
    return sheet


def _rows(text: str) -> Iterator[list[str]]:
    """Give the fields of each line. A line of a paragraph has one, and a rule is left out."""
    for is_blank, group in groupby(text.split("\n"), key=lambda line: not line.strip()):
        if is_blank:
            yield from ([""] for _ in group)
            continue
        lines = without_emphasis("\n".join(group)).split("\n")
        has_header_rule = any(_is_rule(line) and "|" in line for line in lines)
        for line in lines:
            if not _is_rule(line):
                yield _fields(line, has_header_rule=has_header_rule)


def _is_rule(line: str) -> bool:
    """Tell whether a line is only a horizontal rule, typed with signs."""
    return bool(_RULE.fullmatch(line) and re.search(r"--|==|___|\*\*\*|:-|-:|\|-\|", line))


def _fields(line: str, *, has_header_rule: bool) -> list[str]:
    bare = line.strip()
    if bare.startswith("|") and bare.endswith("|") and len(bare) > 1:
        return _PIPE.split(bare[1:-1])
    if has_header_rule and "|" in bare:
        return _PIPE.split(bare.removeprefix("|"))
    return line.split("\t") if "\t" in line else [without_line_marks(line)]
