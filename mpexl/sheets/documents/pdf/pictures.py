"""The pictures of a document that could hold a calculation, as against its logos, stamps and backgrounds."""

from collections import Counter
from collections.abc import Iterator

from mpexl.sheets.documents.pdf.drawn import Page, Picture, Rectangle, around

_LETTERHEAD = 0.15  # of the page's height
_PAGE_EDGE = 60  # points, nearer to the edge than a page's text begins
_GLYPHS_ON_A_BACKGROUND = 60
_MOST_TILES = 2000


def telling_pictures(pages: list[Page]) -> Iterator[list[Picture]]:
    """Give the pictures of each page that are sizeable, and are no part of the lab's stationery."""
    showings = Counter(identity for page in pages for identity in {picture.identity for picture in page.pictures})
    for page in pages:
        rare = [picture for picture in page.pictures if showings[picture.identity] < max(2, len(pages) / 2)]
        whole = _joined([picture for picture in rare if not _is_stationery(picture.extent, page)])
        yield [picture for picture in whole if picture.extent.is_sizeable and not _is_stationery(picture.extent, page)]


def _joined(tiles: list[Picture]) -> list[Picture]:
    """Give whole pictures from the strips or tiles into which printer drivers cut them."""
    if len(tiles) > _MOST_TILES:
        return [Picture(around(tile.extent for tile in tiles), None)]
    whole: list[Picture] = []
    for tile in tiles:
        for other in [other for other in whole if _abut(other.extent, tile.extent)]:
            whole.remove(other)
            tile = Picture(around((tile.extent, other.extent)), None, tile.is_photograph and other.is_photograph)
        whole.append(tile)
    return whole


def _abut(one: Rectangle, other: Rectangle) -> bool:
    return one.touches(other, 1) and (abs(one.left - other.left) < 1 or abs(one.top - other.top) < 1)


def _is_stationery(extent: Rectangle, page: Page) -> bool:
    """Tell whether a picture is in the letterhead or the footer, or is a background with text over it."""
    paper, band = page.extent, _LETTERHEAD * page.extent.height
    if extent.top < paper.top + _PAGE_EDGE and extent.bottom < paper.top + band:
        return True
    if extent.bottom > paper.bottom - _PAGE_EDGE and extent.top > paper.bottom - band:
        return True
    if not extent.is_sizeable:
        return False
    inner = extent._replace(top=max(extent.top, paper.top + band), bottom=min(extent.bottom, paper.bottom - band))
    over = sum(inner.holds(glyph.extent.centre) for glyph in page.glyphs if not glyph.text.isspace())
    return over >= _GLYPHS_ON_A_BACKGROUND
