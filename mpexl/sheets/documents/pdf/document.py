"""A PDF to a sheet, by the steps that the other modules of this package take."""

import re
from collections.abc import Iterator
from itertools import groupby

from mpexl.sheets import limits
from mpexl.sheets.documents.blocks import Block, Note, Table, Text, sheet_of
from mpexl.sheets.documents.pdf.breaks import mended, under_header
from mpexl.sheets.documents.pdf.damage import is_damaged
from mpexl.sheets.documents.pdf.decoration import decorated
from mpexl.sheets.documents.pdf.drawn import Page, Picture, Rectangle
from mpexl.sheets.documents.pdf.flow import read_flow, segments_of
from mpexl.sheets.documents.pdf.grids import find_grids, whole_rules
from mpexl.sheets.documents.pdf.lines import Line, lines_of
from mpexl.sheets.documents.pdf.margins import Item, running_items, wording_of
from mpexl.sheets.documents.pdf.pictures import telling_pictures
from mpexl.sheets.documents.pdf.ruled import PlacedTable, read_grid
from mpexl.sheets.grid import PHOTOGRAPH, AsideKind, Sheet
from mpexl.sheets.limits import RefusalError
from mpexl.sheets.runs import Run

_FEWEST_LETTERS = 20  # on the fullest page; a scan may have a page number or a stamp as text
_WIDEST_USUAL_MARGIN = 90  # points
_MOST_UNREADABLE = 0.1  # of the glyphs
_LONGEST_WATERMARK = 2000  # characters
_REPEATED = re.compile(r"^(.{4,}?)(?:\s*\1)+\s*$")

_Piece = Line | PlacedTable | Picture


def read_pdf(data: bytes) -> Sheet:
    from mpexl.sheets.documents.pdf.extraction import UNREADABLE, read_pages

    if is_damaged(data):
        raise RefusalError(limits.DAMAGED_PDF)
    pages = read_pages(data)
    if all(sum(glyph.text.isalnum() for glyph in page.glyphs) < _FEWEST_LETTERS for page in pages):
        raise RefusalError(limits.SCANNED)
    texts = [glyph.text for page in pages for glyph in page.glyphs]
    if texts.count(UNREADABLE) > _MOST_UNREADABLE * len(texts):
        raise RefusalError(limits.GARBLED)
    return sheet_of(_blocks(pages))


def _blocks(pages: list[Page]) -> Iterator[Block]:
    """Give the running headers, footers and watermarks once each, and then the body of all the pages."""
    pieces, notes = zip(*map(_pieces, pages), strict=True)
    items = [[_item(piece, page) for piece in on_page] for page, on_page in zip(pages, pieces, strict=True)]
    body: list[Block] = []
    margins: dict[str, Text] = {}
    for index, (running, pictures) in enumerate(zip(running_items(pages, items), telling_pictures(pages), strict=True)):
        page = pages[index]
        for text in (text for place in sorted(running) for text in items[index][place].texts):
            margins.setdefault(wording_of(Item(page.extent, [text]), page), text)
        if page.watermark.strip():
            once = _REPEATED.sub(r"\1", page.watermark[:_LONGEST_WATERMARK])
            margins.setdefault(once, Text((Run(once),), page.number))
        kept: list[_Piece] = [piece for place, piece in enumerate(pieces[index]) if place not in running]
        blocks = _with_bodies(_page_blocks([*kept, *pictures], page), kept)
        last = next((place for place in reversed(range(len(body))) if not _is_beside(body[place])), None)
        if blocks and last is not None and (whole := mended(body[last], blocks[0])):
            body[last], blocks = whole, blocks[1:]
        body += [*blocks, *notes[index]]
    yield from (Note(AsideKind.MARGIN, text) for text in margins.values())
    yield from body


def _with_bodies(blocks: Iterator[Block], pieces: list[_Piece]) -> list[Block]:
    """Join each ruled table that is only a header with the unruled table that follows it."""
    ruled = [piece.table for piece in pieces if isinstance(piece, PlacedTable)]
    joined: list[Block] = []
    for block in blocks:
        last = joined[-1] if joined else None
        is_pair = last in ruled and block not in ruled
        if is_pair and isinstance(last, Table) and isinstance(block, Table) and (whole := under_header(last, block)):
            joined[-1] = whole
        else:
            joined.append(block)
    return joined


def _is_beside(block: Block) -> bool:
    """Tell whether a block stands beside the text, as a comment does, and so does not interrupt it."""
    return isinstance(block, Note) and block.kind is not AsideKind.PICTURE


def _pieces(page: Page) -> tuple[list[Line | PlacedTable], list[Note]]:
    """Give the ruled tables and the other lines of a page from its top, and what is written beside them."""
    glyphs, rules = decorated(page.glyphs, whole_rules(page.rules))
    pieces: list[Line | PlacedTable] = []
    for grid in find_grids(rules):
        tables, glyphs = read_grid(grid, glyphs, page)
        pieces += tables
    pieces += lines_of(glyph for glyph in glyphs if not glyph.turns)
    notes = [Note(AsideKind.TEXT_BOX, line.text(page)) for line in lines_of(glyph for glyph in glyphs if glyph.turns)]
    notes += [Note(AsideKind.STRUCK_OUT, line.text(page)) for line in lines_of(page.covered)]
    notes += [Note(AsideKind.COMMENT, _text_at(extent, comment, page)) for extent, comment in page.comments]
    return sorted(pieces, key=_level), notes


def _level(piece: _Piece) -> float:
    return piece.baseline if isinstance(piece, Line) else piece.extent.top


def _item(piece: Line | PlacedTable, page: Page) -> Item:
    if isinstance(piece, Line):
        return Item(piece.extent, [segment.text(page) for segment in segments_of(piece)])
    return Item(piece.extent, [cell.text for cell in piece.table.cells if cell.text.characters])


def _text_at(extent: Rectangle, words: str, page: Page) -> Text:
    return Text((Run(words),), page.number, (page.box(extent),))


def _page_blocks(pieces: list[_Piece], page: Page) -> Iterator[Block]:
    """Give the pieces of a page as paragraphs, tables and pictures, from its top."""
    lines = [piece for piece in pieces if isinstance(piece, Line)]
    indent = max(min((line.left for line in lines), default=0) - page.extent.left, _WIDEST_USUAL_MARGIN)
    margin = max([page.extent.right - indent, *(line.right for line in lines)])
    for are_lines, group in groupby(sorted(pieces, key=_level), key=lambda piece: isinstance(piece, Line)):
        if are_lines:
            yield from read_flow([piece for piece in group if isinstance(piece, Line)], margin, page)
            continue
        for piece in group:
            if isinstance(piece, PlacedTable):
                yield piece.table
            elif isinstance(piece, Picture):
                yield Note(AsideKind.PICTURE, _text_at(piece.extent, PHOTOGRAPH if piece.is_photograph else "", page))
