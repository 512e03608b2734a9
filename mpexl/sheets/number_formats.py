"""The number format of each cell style, the styles that strike text out, and numbers that are shown as dates."""

import re
from functools import lru_cache
from typing import NamedTuple

from mpexl.sheets import markup
from mpexl.sheets.package import Package
from mpexl.sheets.text import is_struck

GENERAL = "General"
SECONDS_A_DAY = 86_400

# openpyxl's table lacks the East Asian dates, which would then be read as numbers (tests/sheets/test_openpyxl.py).
BUILT_IN_FORMATS = {
    **dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy-mm-dd"),  # East Asian dates, which vary by locale
    **dict.fromkeys([3, 5, 6, 37, 38, 41, 42], "#,##0"),  # currency and accounting: only their digits matter here
    **dict.fromkeys([4, 7, 8, 39, 40, 43, 44], "#,##0.00"),
    1: "0",
    2: "0.00",
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    14: "mm-dd-yy",
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: "m/d/yy h:mm",
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mmss.0",
    48: "##0.0E+0",
    49: "@",
}
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|(?<=s)\.0+', re.IGNORECASE)
_FIXED_POINT = re.compile(r"[-+( ]*[#,0]*[#0](?:\.(?P<decimals>[#0]*))? ?(?P<percent>%?)[) ]*")


class CellStyles(NamedTuple):
    """What each value of a cell's `s` attribute means."""

    number_formats: dict[str | None, str]
    struck: set[str]


def read_cell_styles(package: Package) -> CellStyles:
    part = package.part("styles")
    if part is None:
        return CellStyles({}, set())
    root = markup.parse(package.archive.read(part))
    codes = dict(BUILT_IN_FORMATS)
    for custom in markup.children(root, "numFmts", "numFmt"):
        code = custom.get("formatCode", GENERAL)
        codes[int(custom.get("numFmtId", 0))] = GENERAL if code.lower() == "general" else code
    formats: dict[str | None, str] = {}
    struck = set()
    struck_fonts = _struck_fonts(root)
    for index, entry in enumerate(markup.children(root, "cellXfs", "*")):
        style = next(entry.iter("{*}xf"), entry)  # some programs wrap a style in AlternateContent
        formats[str(index)] = codes.get(int(style.get("numFmtId", 0)), GENERAL)
        if style.get("fontId") in struck_fonts:
            struck.add(str(index))
    formats[None] = formats.get("0", GENERAL)
    return CellStyles(formats, struck)


def _struck_fonts(root: markup.Element) -> set[str]:
    """Give the numbers of the fonts that strike text out. Most workbooks have none, which is quick to see."""
    if next(root.iter("{*}strike"), None) is None:
        return set()
    fonts = [next(entry.iter("{*}font"), entry) for entry in markup.children(root, "fonts", "*")]
    return {str(index) for index, font in enumerate(fonts) if is_struck(font)}


@lru_cache(maxsize=1024)
def shows_date(number_format: str) -> bool:
    """Tell whether a number format shows a date or a time.

    One with a digit placeholder does not: scripts write `0.0 dBm` without quoting the unit, and openpyxl sees a date.
    """
    bare = _DECORATION.sub("", number_format).lower()
    return not re.search(r"[0#?@]|general", bare) and bool(re.search(r"[ymdhs]", bare))


def decimals_shown(number_format: str) -> int | None:
    """Give the decimals that a format rounds every number to, or None if it is not as plain as `0.00` or `0.0%`."""
    sections = _DECORATION.sub("", number_format).split(";")[:2]  # for positive and for negative numbers
    decimals = set(map(_decimals_of_section, sections))
    return decimals.pop() if len(decimals) == 1 else None


def _decimals_of_section(section: str) -> int | None:
    match = _FIXED_POINT.fullmatch(section)
    if not match:
        return None
    decimals = len(match["decimals"] or "")
    return decimals + 2 if match["percent"] else decimals


def iso_date(serial: float, *, date_1904: bool) -> str:
    """Give the date, the time or both as ISO text. A number outside the calendar is given as Excel shows it."""
    # Only a workbook that has a date pays the tenth of a second that it takes to load openpyxl.
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    try:
        whole_seconds = round(serial * SECONDS_A_DAY) / SECONDS_A_DAY
        moment = from_excel(whole_seconds, MAC_EPOCH if date_1904 else WINDOWS_EPOCH)
    except OverflowError:
        return "########"
    return str(moment).removesuffix(" 00:00:00").replace(" ", "T")
