"""The bytes of a text file to its text, in whichever encoding it was saved."""

import codecs
import re
from itertools import islice

from mpexl.sheets.limits import RefusalError

_NOT_TEXT = "is not a workbook or a CSV file. Save the calculation from Excel as .xlsx."
_MARKUP = "is a web page or XML, not a workbook. Open it in Excel and save it as .xlsx."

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
_WESTERN_PAIRS = ("öß", "üß", "éé", "çã", "çõ")
_MOST_SIGNS_IN_A_ROW = 3
_CONVINCING_SHARE = 0.8  # of the characters beyond ASCII, that must be everyday ones in an encoding
_FEWEST_ZEROS_IN_UTF_16 = 1 / 8  # of the bytes
_MOST_STRAY_ZEROS = 1 / 4  # on the wrong side of a UTF-16 unit, for each on the right side
_SAMPLE_BYTES = 65_536
_SAMPLE_LINES = 200

_END_OF_FILE = "\x1a"  # as DOS programs mark it
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# A converted report may begin with a tag too, but only with one for emphasis, a heading, a picture or a comment.
_START_OF_MARKUP = re.compile(r"\s*(<(?!(?:[biu]|em|strong|h[1-6])>|img |!-- )[!?A-Za-z]|MIME-Version:)")


def decode_text(data: bytes) -> str:
    """Give the text of a file, or refuse a file that is no text."""
    text = _decode(data).rstrip(_END_OF_FILE)
    if _CONTROL_CHARACTER.search(text):
        raise RefusalError(_NOT_TEXT)
    if _START_OF_MARKUP.match(text):
        raise RefusalError(_MARKUP)
    return text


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
        fewer, more = sorted((even, odd))
        if more < _FEWEST_ZEROS_IN_UTF_16 * len(sample) or fewer > _MOST_STRAY_ZEROS * more:
            raise RefusalError(_NOT_TEXT)
        return "utf-16-be" if even > odd else "utf-16-le"
    if _decodes(data, "utf-8"):
        return "utf-8"
    lines = b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), _SAMPLE_LINES))
    scores = {"cp1252": _western_share(lines)} if _decodes(data, "cp1252") else {}
    scores |= {encoding: _everyday_share(lines, encoding) for encoding in _EVERYDAY_CODES if _decodes(data, encoding)}
    if scores and max(scores.values()) >= _CONVINCING_SHARE:
        return max(scores, key=scores.__getitem__)
    return _guessed_encoding(lines)


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _western_share(sample: bytes) -> float:
    """Give the share of the characters beyond ASCII that stand as in Western text: mostly one at a time."""
    runs = re.findall(r"[^\x00-\x7f]+", sample.decode("cp1252"))
    likely = [run for run in runs if len(run) == 1 or run in _WESTERN_PAIRS or _are_signs(run)]
    return sum(map(len, likely)) / sum(map(len, runs))


def _are_signs(run: str) -> bool:
    return len(run) <= _MOST_SIGNS_IN_A_ROW and "\xa0" in run and all(sign in _WESTERN_SIGNS for sign in run)


def _everyday_share(sample: bytes, encoding: str) -> float:
    """Give the share of the characters beyond ASCII that are everyday ones in an East Asian encoding."""
    codes = [letter.encode(encoding, "replace") for letter in sample.decode(encoding) if not letter.isascii()]
    return sum(bool(_EVERYDAY_CODES[encoding].fullmatch(code)) for code in codes) / max(len(codes), 1)


def _guessed_encoding(sample: bytes) -> str:
    """Give the guess of a general detector. It is asked last, as it needs more prose than a table has."""
    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=["cp1252", *_EVERYDAY_CODES, "cp1251", "cp1250"]).best()
    return guess.encoding if guess else "cp1252"
