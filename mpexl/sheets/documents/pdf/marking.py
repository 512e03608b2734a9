"""Highlights and notes, added to a PDF as annotations. What its pages print stays as it is."""

import ctypes
import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from io import BytesIO
from typing import Any, NamedTuple

from mpexl.sheets import limits
from mpexl.sheets.grid import Box
from mpexl.sheets.isolation import read_apart

_CANNOT_BE_MARKED = "could not be marked. Its findings are in the annotated workbook."
_CORNER = Box(1, 8, 8, 28, 28)  # where the note about the whole document goes
_PADDING = 1  # points around a highlighted text
_TAIL_BYTES = 1000  # that hold the trailer
_ENDS_WITH_A_TRAILER = re.compile(rb">>\s*startxref\s+\d+\s+%%EOF\s*\Z")
_FILE_ID = re.compile(rb"<([0-9A-F]{32})>\s*\]")  # the second of the pair, which is that of the revision


class Mark(NamedTuple):
    boxes: tuple[Box, ...]  # without any, it is a note in the corner of the first page
    note: str
    colour: tuple[int, int, int]


def with_marks(data: bytes, marks: Sequence[Mark], name: str) -> bytes:
    """Give a PDF with `marks` in place of any earlier ones of ours. A problem is an InputError about `name`."""
    with limits.reporting_on(name, _CANNOT_BE_MARKED):
        return read_apart(partial(_marked, marks=marks), data, _CANNOT_BE_MARKED)


def _marked(data: bytes, marks: Sequence[Mark]) -> bytes:
    import pypdfium2 as pdfium

    from mpexl.sheets.documents.pdf.extraction import AUTHOR

    by_page: dict[int, list[Mark]] = defaultdict(list)
    for mark in marks:
        for number in sorted({box.page for box in mark.boxes} or {_CORNER.page}):
            by_page[number].append(mark._replace(boxes=tuple(box for box in mark.boxes if box.page == number)))
    was_marked = AUTHOR.encode() in data or AUTHOR.encode("utf-16-be") in data
    with pdfium.PdfDocument(data) as document:
        pages_to_change = range(1, len(document) + 1) if was_marked else list(by_page)
        for number in pages_to_change:
            page = document[number - 1]
            _remove_ours(page)
            for mark in by_page.get(number, ()):
                _add(page, mark)
            page.close()
        return _with_steady_id(_saved(document))


def _saved(document: Any) -> bytes:
    """Append to the original's bytes if that gives a sound file, and otherwise write all its objects anew.

    After an original whose index is a stream, PDFium appends an index that other programs cannot read.
    """
    import pypdfium2.raw as raw

    appended, anew = BytesIO(), BytesIO()
    document.save(appended, flags=raw.FPDF_INCREMENTAL)
    if _ENDS_WITH_A_TRAILER.search(appended.getvalue()[-_TAIL_BYTES:]):
        return appended.getvalue()
    document.save(anew, flags=raw.FPDF_NO_INCREMENTAL)
    return anew.getvalue()


def _remove_ours(page: Any) -> None:
    import pypdfium2.raw as raw

    from mpexl.sheets.documents.pdf.extraction import is_ours

    for index in reversed(range(raw.FPDFPage_GetAnnotCount(page))):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        is_earlier_mark = is_ours(annotation)
        raw.FPDFPage_CloseAnnot(annotation)
        if is_earlier_mark:
            raw.FPDFPage_RemoveAnnot(page, index)


def _add(page: Any, mark: Mark) -> None:
    import pypdfium2.raw as raw

    from mpexl.sheets.documents.pdf.extraction import AUTHOR

    annotation = raw.FPDFPage_CreateAnnot(page, raw.FPDF_ANNOT_HIGHLIGHT if mark.boxes else raw.FPDF_ANNOT_TEXT)
    quads = [_corners(page, box) for box in mark.boxes or (_CORNER,)]
    if mark.boxes:
        for quad in quads:
            raw.FPDFAnnot_AppendAttachmentPoints(
                annotation, raw.FS_QUADPOINTSF(*(number for point in quad for number in point))
            )
    xs, ys = zip(*(point for quad in quads for point in quad), strict=True)
    raw.FPDFAnnot_SetRect(annotation, raw.FS_RECTF(min(xs), max(ys), max(xs), min(ys)))
    raw.FPDFAnnot_SetColor(annotation, raw.FPDFANNOT_COLORTYPE_Color, *mark.colour, 255)
    raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_PRINT)
    for key, text in ((b"T", AUTHOR), (b"Contents", mark.note)):
        wide = ctypes.create_string_buffer(f"{text}\0".encode("utf-16-le", "replace"))
        raw.FPDFAnnot_SetStringValue(annotation, key, ctypes.cast(wide, raw.FPDF_WIDESTRING))
    raw.FPDFPage_CloseAnnot(annotation)


def _corners(page: Any, box: Box) -> list[tuple[float, float]]:
    """Give the corners of a box in the page's own coordinates, in the order that a highlight has them."""
    from mpexl.sheets.documents.pdf.extraction import display_matrix

    a, b, c, d, e, f = display_matrix(page).get()
    across, down = (box.left - _PADDING, box.right + _PADDING), (box.top - _PADDING, box.bottom + _PADDING)
    # The matrix only turns, mirrors and moves, so its transpose undoes it.
    return [(a * (x - e) + b * (y - f), c * (x - e) + d * (y - f)) for y in down for x in across]


def _with_steady_id(data: bytes) -> bytes:
    """Put a digest in place of PDFium's random identifier of a revision, so that one input gives one output."""
    start = data.rfind(b"trailer")
    body, trailer = data[:start], data[start:]
    file_id = _FILE_ID.search(trailer)
    if not file_id or b"/Encrypt" in trailer:  # the key of an encrypted file depends on its identifier
        return data
    digest = hashlib.sha256(body).hexdigest().upper().encode()
    return body + trailer.replace(file_id[1], digest[: len(file_id[1])])
