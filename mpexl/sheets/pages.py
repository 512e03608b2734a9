"""The hidden names by which the copy of a document remembers that it is prose, and where its pages begin.

    mpexl_document            the sheet holds a text or a document
    mpexl_document_page_N     the first cell of page N, which follows when rows are inserted

Unlike the markers of our additions, they stay when a copy is annotated again.
"""

import re
from collections.abc import Iterable, Iterator

from mpexl.sheets.addresses import quoted_sheet
from mpexl.sheets.formulas import areas_in
from mpexl.sheets.grid import Sheet
from mpexl.sheets.package import DefinedName

_NAME = re.compile(r"mpexl_document(?:_page_(\d{1,6}))?", re.IGNORECASE)


def is_document_name(name: str) -> bool:
    return _NAME.fullmatch(name) is not None


def document_names(sheet: Sheet) -> Iterator[DefinedName]:
    if sheet.is_prose:
        yield DefinedName("mpexl_document", "1", sheet.name, hidden=True)
    for page, row in sheet.page_starts.items():
        yield DefinedName(
            f"mpexl_document_page_{page}", f"{quoted_sheet(sheet.name)}!$A${row}", sheet.name, hidden=True
        )


def restore_document(sheet: Sheet, names: Iterable[DefinedName]) -> None:
    for name in names:
        if name.sheet == sheet.name and (match := _NAME.fullmatch(name.name)):
            sheet.is_prose = True
            if match[1]:
                sheet.page_starts |= {int(match[1]): area.top for area in areas_in(name.formula)}
