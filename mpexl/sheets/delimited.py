"""CSV and TSV, in whichever encoding and with whichever separator."""

import codecs
import csv
import math
import re
from collections import Counter
from collections.abc import Iterator
from io import StringIO
from itertools import islice

from mpexl.sheets import limits
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW
from mpexl.sheets.grid import Cell, Sheet
from mpexl.sheets.limits import RefusalError

_NOT_TEXT = "is not a workbook or a CSV file. Save the calculation from Excel as .xlsx."
_MARKUP = "is a web page or XML, not a workbook. Open it in Excel and save it as .xlsx."
OFF_THE_SHEET = "has more rows or columns than a worksheet can hold. Copy the calculation into a workbook."

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# For each East Asian encoding, the two-byte codes of its everyday characters: symbols, kana, hangul, common hanzi.
# Text in one of them often decodes in the others too, but into rare characters.
_EVERYDAY_CODES = {
    "cp949": re.compile(rb"[\xa1-\xa3\xa5\xa7\xb0-\xc8][\xa1-\xfe]"),
    "gb18030": re.compile(rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]"),
    "cp932": re.compile(rb"[\x81-\x83\x87-\x98]."),
    "cp950": re.compile(rb"[\xa1-\xc6]."),
}
_WESTERN_SIGNS = "±µ²³°×·–—‘’“”„«»§®©™€½…\xa0"
_SAMPLE_BYTES = 65_536
_SAMPLE_ROWS = 200

_SEPARATORS = "\t;|,"  # in order of preference, as a comma may be a decimal mark
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_MARKDOWN_RULE = re.compile(r"^[ :|-]*(?:--:? ?\||\| ?:?--)[ :|-]*\r?$", re.MULTILINE)
_TAG = re.compile(r"</[a-z]+>")
_TITLE_LINES = 2  # that a table saved as text may have without a tab
_CLAUSES = 3  # that many sentences in a row may have
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
# No leading zeros and no more digits than a float keeps: those are codes, not numbers.
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.([0-9]{1,20}))?([eE][-+]?[0-9]{1,3})?")


def decode_text(data: bytes) -> str:
    """Give the text of a file, or refuse a file that is no text."""
    text = _decode(data).rstrip("\x1a")
    if _CONTROL_CHARACTER.search(text):
        raise RefusalError(_NOT_TEXT)
    if re.match(r"\s*(<(?!(?:[biu]|em|strong|h[1-6])>|img |!-- )[!?A-Za-z]|MIME-Version:)", text):
        raise RefusalError(_MARKUP)
    return text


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
    """Count before any cell is made, so that a refusal is quick."""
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
    return Cell(number, "0" + ("." + "0" * len(decimals) if decimals else "") + ("E+00" if exponent else ""))


def _separator(sample: str) -> str:
    """The one that splits the most rows into the same number of fields."""

    def score(separator: str) -> tuple[int, int]:
        widths = Counter(len(fields) for fields in islice(_rows(sample, separator), _SAMPLE_ROWS) if len(fields) > 1)
        width, rows = max(widths.items(), key=lambda item: (item[0] - 1) * item[1], default=(1, 0))
        return (width - 1) * rows, sum(widths.values())

    scores = {separator: score(separator) for separator in _SEPARATORS}
    best = max(_SEPARATORS, key=scores.__getitem__)
    rival = max(_SEPARATORS[:-1], key=scores.__getitem__)
    # Decimal commas can outnumber the semicolons between them, but they are not in the rows of text.
    if best == "," and scores[rival][1] >= scores[","][1] > 0:
        other_commas = _DECIMAL_COMMA.sub("", sample).count(",")
        return rival if other_commas <= sample.count(rival) else best
    return best if scores[best][0] else ","


def _decode(data: bytes) -> str:
    try:
        return data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        raise RefusalError(_NOT_TEXT) from error


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    if b"\0" in sample:
        # Separators, digits and line ends have a zero byte in UTF-16, and always on the same side.
        even, odd = sample[::2].count(0), sample[1::2].count(0)
        if max(even, odd) < len(sample) / 8 or min(even, odd) > max(even, odd) / 4:
            raise RefusalError(_NOT_TEXT)
        return "utf-16-be" if even > odd else "utf-16-le"
    if _decodes(data, "utf-8"):
        return "utf-8"
    lines = b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), _SAMPLE_ROWS))
    scores = {"cp1252": _western_share(lines)} if _decodes(data, "cp1252") else {}
    scores |= {encoding: _everyday_share(lines, encoding) for encoding in _EVERYDAY_CODES if _decodes(data, encoding)}
    if scores and max(scores.values()) >= 0.8:
        return max(scores, key=scores.__getitem__)
    return _guessed_encoding(lines)


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _western_share(sample: bytes) -> float:
    """Western text has its accents and signs mostly one at a time, between ASCII characters."""
    runs = re.findall(r"[^\x00-\x7f]+", sample.decode("cp1252"))
    likely = [run for run in runs if len(run) == 1 or run in ("öß", "üß", "éé", "çã", "çõ") or _are_signs(run)]
    return sum(map(len, likely)) / sum(map(len, runs))


def _are_signs(run: str) -> bool:
    return len(run) <= 3 and "\xa0" in run and all(sign in _WESTERN_SIGNS for sign in run)


def _everyday_share(sample: bytes, encoding: str) -> float:
    codes = [letter.encode(encoding, "replace") for letter in sample.decode(encoding) if not letter.isascii()]
    return sum(bool(_EVERYDAY_CODES[encoding].fullmatch(code)) for code in codes) / max(len(codes), 1)


def _guessed_encoding(sample: bytes) -> str:
    """The general detector comes last, as it needs more prose than a table has."""
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=["cp1252", *_EVERYDAY_CODES, "cp1251", "cp1250"]).best()
    return guess.encoding if guess else "cp1252"
