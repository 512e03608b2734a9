"""The pages of a PDF as PDFium finds them. It is given no script engine, and follows no link."""

import ctypes
import math
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from mpexl.sheets import limits
from mpexl.sheets.documents.pdf.drawn import DESCENT, Glyph, Page
from mpexl.sheets.documents.pdf.graphics import Graphics, Matrix, address_of, colour_of, placed, read_graphics
from mpexl.sheets.documents.symbols import shown_in
from mpexl.sheets.isolation import allow_for_pages
from mpexl.sheets.limits import RefusalError

UNREADABLE = "\ufffd"
AUTHOR = "mpexl"  # of the annotations in a marked copy, which are no part of the report

_STRAIGHT = 0.05  # of a quarter turn, by which a line of text may slope
_WATERMARK_SIZE = 28  # points, from which pale text is no heading
_PALE = 170  # of 255
_SAMPLED_GLYPHS = 100  # that tell which way up a page is
_FONT_NAME_BYTES = 128
_FIRST_LIGATURE = 0xFB00  # the italic letters of equations come later still
_LINE_END_HYPHEN = ("\x02", "\xad", "\ufffe")
_SHOWN_ON_THE_PAGE = (raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_STRIKEOUT, raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_LINE)
_NO_COMMENTS = (raw.FPDF_ANNOT_WIDGET, raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)


class _Lettering(NamedTuple):
    """What the glyphs of one text object share."""

    font: str
    size: float
    turns: int
    is_watermark: bool
    is_white: bool
    is_invisible: bool
    order: int  # its place among all that is painted


def read_pages(data: bytes) -> list[Page]:
    try:
        document = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        is_locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise RefusalError(limits.PROTECTED_DOCUMENT if is_locked else limits.DAMAGED_PDF) from None
    with document:
        if len(document) > limits.MAX_PAGES:
            raise RefusalError(limits.TOO_MANY_PAGES)
        allow_for_pages(len(document))
        photographs: dict[object, bool] = {}
        return [_read_page(document, index, photographs) for index in range(len(document))]


def _read_page(document: Any, index: int, photographs: dict[object, bool]) -> Page:
    source = document[index]
    annotations = list(_annotations(source))
    if any(kind in _SHOWN_ON_THE_PAGE and not text for kind, _, text in annotations):
        # What was typed into a form, or drawn over the page, becomes part of the page. The file stays as it is.
        raw.FPDFPage_Flatten(source, raw.FLAT_NORMALDISPLAY)
        source.close()
        source = document[index]
    text_page = source.get_textpage()
    displayed = display_matrix(source)
    turns = _prevailing_turns(text_page, displayed)
    matrix = displayed.rotate(90 * turns, ccw=True)  # anticlockwise with y upwards is clockwise with y downwards
    page = Page(index + 1, placed(source.get_bbox(), matrix), turns)
    graphics = read_graphics(source, matrix, page.extent, photographs)
    page.rules, page.pictures = graphics.rules, graphics.pictures
    page.comments = [(placed(corners, matrix), text) for _, corners, text in annotations if text.strip()]
    _read_glyphs(text_page, matrix, graphics, page)
    for square, is_ticked in graphics.check_boxes():
        baseline = square.bottom - DESCENT * square.height
        page.glyphs.append(Glyph("☒" if is_ticked else "☐", square.left, square.right, baseline, square.height))
    text_page.close()
    source.close()
    return page


def display_matrix(source: Any) -> Matrix:
    """Give the matrix from the PDF's coordinates to those of the displayed page, whose y runs downwards."""
    matrix = pdfium.PdfMatrix().scale(1, -1).rotate(source.get_rotation(), ccw=True)
    extent = placed(source.get_bbox(), matrix)
    return matrix.translate(-extent.left, -extent.top)


def _annotations(source: Any) -> Iterator[tuple[int, tuple[float, float, float, float], str]]:
    """Give the kind, the corners and the comment of each annotation."""
    for index in range(raw.FPDFPage_GetAnnotCount(source)):
        annotation, corners = raw.FPDFPage_GetAnnot(source, index), raw.FS_RECTF()
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        raw.FPDFAnnot_GetRect(annotation, corners)
        comment = "" if kind in _NO_COMMENTS or is_ours(annotation) else _text_of(annotation, b"Contents")
        raw.FPDFPage_CloseAnnot(annotation)
        yield kind, (corners.left, corners.bottom, corners.right, corners.top), comment


def is_ours(annotation: Any) -> bool:
    """Tell whether an annotation is one that an earlier run added."""
    is_a_mark = raw.FPDFAnnot_GetSubtype(annotation) in (raw.FPDF_ANNOT_HIGHLIGHT, raw.FPDF_ANNOT_TEXT)
    return is_a_mark and _text_of(annotation, b"T") == AUTHOR


def _text_of(annotation: Any, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    text = (ctypes.c_ushort * (size // 2))()
    raw.FPDFAnnot_GetStringValue(annotation, key, text, size)
    return bytes(text).decode("utf-16-le", "replace").rstrip("\0")


def _direction(text_page: Any, index: int, matrix: Matrix) -> tuple[float, float]:
    """Give the clockwise quarter turns that would make a glyph upright, and how much its font is enlarged."""
    glyph_matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(text_page, index, glyph_matrix)
    whole = pdfium.PdfMatrix.from_raw(glyph_matrix).multiply(matrix)
    height = abs(whole.a * whole.d - whole.b * whole.c) / (math.hypot(whole.a, whole.b) or 1)
    return -math.atan2(whole.b, whole.a) / (math.pi / 2), height


def _prevailing_turns(text_page: Any, matrix: Matrix) -> int:
    """Give the quarter turns that set most of a page's text upright. A wide table is often printed sideways."""
    count = text_page.count_chars()
    step = count // _SAMPLED_GLYPHS + 1
    sample = (index for index in range(0, count, step) if not raw.FPDFText_IsGenerated(text_page, index))
    directions = (_direction(text_page, index, matrix)[0] for index in sample)
    tally = Counter(round(turns) % 4 for turns in directions if abs(turns - round(turns)) < _STRAIGHT)
    return max(range(4), key=tally.__getitem__)


def _lettering(text_page: Any, index: int, handle: Any, matrix: Matrix, graphics: Graphics) -> _Lettering:
    turns, scale = _direction(text_page, index, matrix)
    size = abs(raw.FPDFText_GetFontSize(text_page, index)) * scale
    name = ctypes.create_string_buffer(_FONT_NAME_BYTES)
    raw.FPDFText_GetFontInfo(text_page, index, name, len(name), None)
    mode = raw.FPDFTextObj_GetTextRenderMode(handle)
    colour = colour_of(handle, is_stroke=mode == raw.FPDF_TEXTRENDERMODE_STROKE)
    is_pale = (colour.darkest > _PALE and not colour.is_white) or colour.opacity < _PALE
    return _Lettering(
        font=name.value.decode(errors="replace"),
        size=size,
        turns=round(turns) % 4,
        is_watermark=abs(turns - round(turns)) >= _STRAIGHT or (size >= _WATERMARK_SIZE and is_pale),
        is_white=colour.is_white,
        is_invisible=mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE or not size,
        order=graphics.text_order.get(address_of(handle), graphics.count + index),
    )


def _read_glyphs(text_page: Any, matrix: Matrix, graphics: Graphics, page: Page) -> None:
    letterings: dict[int, _Lettering] = {}
    matrices = [matrix.rotate(90 * turns, ccw=True) for turns in range(4)]
    corners, x, y = raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    handle_of_page = text_page.raw
    for index in range(text_page.count_chars()):
        handle = raw.FPDFText_GetTextObject(handle_of_page, index)
        if not handle or raw.FPDFText_IsGenerated(handle_of_page, index):
            continue
        key = address_of(handle)
        if key not in letterings:
            letterings[key] = _lettering(text_page, index, handle, matrix, graphics)
        lettering = letterings[key]
        if lettering.is_invisible or not (text := _character(handle_of_page, index, lettering.font)):
            continue
        if lettering.is_watermark:
            page.watermark += text
            continue
        raw.FPDFText_GetLooseCharBox(handle_of_page, index, corners)
        raw.FPDFText_GetCharOrigin(handle_of_page, index, x, y)
        upright = matrices[lettering.turns]
        left, baseline = upright.on_point(x.value, y.value)
        ends = upright.on_point(corners.left, corners.top)[0], upright.on_point(corners.right, corners.bottom)[0]
        glyph = Glyph(text, left, max(left, *ends), baseline, lettering.size, lettering.turns, lettering.order)
        _add_if_seen(glyph, lettering, graphics, page)


def _add_if_seen(glyph: Glyph, lettering: _Lettering, graphics: Graphics, page: Page) -> None:
    centre = glyph.extent.centre
    if not page.extent.holds(centre) or (lettering.is_white and not graphics.is_coloured_at(centre)):
        return
    if graphics.is_painted_over(centre, lettering.order):
        page.covered.append(glyph)
    else:
        page.glyphs.append(glyph)


def _character(text_page: Any, index: int, font: str) -> str:
    code = raw.FPDFText_GetUnicode(text_page, index)
    if 0xDC00 <= code <= 0xDFFF:  # the second half of the character before
        return ""
    if 0xD800 <= code <= 0xDBFF:
        code = 0x10000 + ((code & 0x3FF) << 10) + (raw.FPDFText_GetUnicode(text_page, index + 1) & 0x3FF)
    return _shown(code, font)


@lru_cache(maxsize=4096)
def _shown(code: int, font: str) -> str:
    if chr(code) in _LINE_END_HYPHEN:
        return "-"
    text = shown_in(font, chr(code))
    if code >= _FIRST_LIGATURE and text.isalnum():
        return unicodedata.normalize("NFKC", text)
    if text.isprintable():
        return text
    is_formatting = unicodedata.category(text) == "Cf"  # such as a space of no width
    return "" if is_formatting else UNREADABLE
