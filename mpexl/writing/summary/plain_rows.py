"""A quick way to write rows of plain numbers and texts, which most rows of a summary are.

XlsxWriter takes about ten calls for a cell, and the list of modes has a dozen cells for each mode. This writes the
same XML a row at a time. It uses private methods of a sheet in `constant_memory` mode, so a test compares the two.
"""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from mpexl.sheets import column_letters

_NEEDS_CARE = re.compile(r"[\x00-\x1f<>\ufffe\uffff]|_x|^\s|\s$")
_LONGEST_PLAIN = 1000  # characters


def write_plain_row(sheet: Any, row: int, contents: Sequence[object], looks: Sequence[Any]) -> bool:
    """Write the next row of a sheet, counted from 0, if all of it is plain. Say whether it was written."""
    ends = [_after_the_style(content) for content in contents]
    if None in ends or not sheet.constant_memory:
        return False
    sheet._write_single_row(row)  # the one that XlsxWriter still holds
    sheet._check_dimensions(row, len(ends) - 1)
    cells = [
        f'<c r="{column_letters(column)}{row + 1}" s="{look._get_xf_index()}"{end}'
        for column, (look, end) in enumerate(zip(looks, ends, strict=True), 1)
    ]
    sheet.fh.write(f'<row r="{row + 1}">{"".join(cells)}</row>')
    return True


def _after_the_style(content: object) -> str | None:
    """The rest of a cell's XML, or None if the content is not plain."""
    if type(content) is float:
        return f"><v>{content:.16G}</v></c>" if math.isfinite(content) else None
    return _of_text(content) if isinstance(content, str) and len(content) <= _LONGEST_PLAIN else None


@lru_cache(maxsize=1024)
def _of_text(text: str) -> str | None:
    if _NEEDS_CARE.search(text):
        return None
    return f' t="inlineStr"><is><t>{text.replace("&", "&amp;")}</t></is></c>' if text else "/>"
