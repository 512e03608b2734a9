"""CSV and TSV, with whichever separator."""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterator
from io import StringIO
from itertools import islice
from typing import NamedTuple

from mpexl.sheets import limits
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW
from mpexl.sheets.grid import Cell, Sheet
from mpexl.sheets.limits import RefusalError

OFF_THE_SHEET = "has more rows or columns than a worksheet can hold. Copy the calculation into a workbook."

_SAMPLE_BYTES = 65_536
_SAMPLE_ROWS = 200

_SEPARATORS = "\t;|,"  # in order of preference, as a comma may be a decimal mark
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_MARKDOWN_RULE = re.compile(r"^[ :|-]*(?:--:? ?\||\| ?:?--)[ :|-]*\r?$", re.MULTILINE)
_TAG = re.compile(r"</[a-z]+>")
_TITLE_LINES = 2  # that a table saved as text may have without a tab
_CLAUSES = 3  # that many sentences in a row may have
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
# No leading zeros and no more digits than a float keeps: those are codes, not numbers.
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.([0-9]{1,20}))?([eE][-+]?[0-9]{1,3})?")


def is_delimited(text: str) -> bool:
    """Tell a table that was saved as text from a report that has paragraphs between its tables."""
    sample = text[:_SAMPLE_BYTES]
    if _SEPARATOR_LINE.match(sample):
        return True
    if _MARKDOWN_RULE.search(sample):
        return False
    separator = _separator(sample)
    rows = [fields for fields in islice(_rows(sample, separator), _SAMPLE_ROWS) if fields]
    split = [fields for fields in rows if len(fields) > 1]
    if separator == "\t":
        return len(split) >= len(rows) - _TITLE_LINES and len(split) > len(rows) / 2 and not _TAG.search(sample)
    # In a sentence, a space follows each comma.
    widths = Counter(len(fields) for fields in split if len(fields) > _CLAUSES or not fields[1].startswith(" "))
    return max(widths.values(), default=0) > len(rows) / 2


def read_delimited(text: str) -> Sheet:
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:_SAMPLE_BYTES])
    _check_size(text, separator)
    sheet = Sheet("Sheet1")
    for row, fields in enumerate(_rows(text, separator), 1):
        sheet.cells.update(((row, column), typed_cell(field)) for column, field in enumerate(fields, 1) if field)
    return sheet


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(StringIO(text, newline=""), delimiter=separator)


def _check_size(text: str, separator: str) -> None:
    """Refuse a text that is too large for a sheet. It is counted before any cell is made, which is quicker."""
    filled = 0
    for row, fields in enumerate(_rows(text, separator), 1):
        filled += len(fields) - fields.count("")
        limits.check_cell_count(filled)
        if row > LAST_ROW or len(fields) > LAST_COLUMN:
            raise RefusalError(OFF_THE_SHEET)


def typed_cell(field: str) -> Cell:
    """Give a plain number as a number whose format shows the same digits, and anything else as text."""
    match = _PLAIN_NUMBER.fullmatch(field.strip(" "))
    if not match or not math.isfinite(number := float(field)):
        return Cell(field)
    decimals, exponent = match.groups()
    digits = "0." + "0" * len(decimals) if decimals else "0"
    return Cell(number, f"{digits}E+00" if exponent else digits)


class _Score(NamedTuple):
    """How well a separator splits some rows."""

    regular_splits: int  # in the rows of the one width that has the most
    split_rows: int


def _score(sample: str, separator: str) -> _Score:
    widths = Counter(len(fields) for fields in islice(_rows(sample, separator), _SAMPLE_ROWS) if len(fields) > 1)
    return _Score(max(((width - 1) * rows for width, rows in widths.items()), default=0), widths.total())


def _separator(sample: str) -> str:
    """Give the separator that splits the most rows into the same number of fields."""
    scores = {separator: _score(sample, separator) for separator in _SEPARATORS}
    best = max(_SEPARATORS, key=scores.__getitem__)
    rival = max(_SEPARATORS.replace(",", ""), key=scores.__getitem__)
    # Decimal commas can outnumber the semicolons between them, but they are not in the rows of text.
    if best == "," and scores[rival].split_rows >= scores[","].split_rows > 0:
        other_commas = _DECIMAL_COMMA.sub("", sample).count(",")
        return rival if other_commas <= sample.count(rival) else best
    return best if scores[best].regular_splits else ","
