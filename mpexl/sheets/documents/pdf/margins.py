"""The running headers and footers of a document."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from mpexl.sheets.documents.blocks import Text
from mpexl.sheets.documents.pdf.drawn import Page, Rectangle

_ZONE = 0.17  # of a page's height, at its top and at its foot
_OUTSIDE = 66  # points from the edge, where only headers and footers are
_CLEARANCE = 8  # points between a header further in and the text
_SHARE_OF_PAGES = 0.4
_PAGE_NUMBER = re.compile(
    r"(?:\b(?:Page|Seite|Página|Pagina|페이지)(?: No\.?)?\s*[:：]?\s*\d+(?:\s*(?:of|/|von|sur|de|di)\s*\d+)?)"
    r"|[第共]\s*\d+\s*[页頁]",
    re.IGNORECASE,
)


class Item(NamedTuple):
    """A line or a ruled table, with the text of each of its parts."""

    extent: Rectangle
    texts: list[Text]


def running_items(pages: list[Page], items: list[list[Item]]) -> Iterator[set[int]]:
    """Give the places of the headers and footers among the items of each page, which are in order from its top."""
    wordings = [[wording_of(item, page) for item in on_page] for page, on_page in zip(pages, items, strict=True)]
    showings: Counter[str] = Counter()  # the pages that have each wording near an edge
    for page, on_page, page_wordings in zip(pages, items, wordings, strict=True):
        worded = zip(on_page, page_wordings, strict=True)
        showings.update({wording for item, wording in worded if min(_depths(item, page)) < _zone(page)})
    often = max(2, _SHARE_OF_PAGES * len(pages))
    for page, on_page, page_wordings in zip(pages, items, wordings, strict=True):
        repeats = [
            showings[wording] >= often or wording == "#" or _has_page_number(item)
            for item, wording in zip(on_page, page_wordings, strict=True)
        ]
        yield _at_edge(page, on_page, repeats, at_top=True) | _at_edge(page, on_page, repeats, at_top=False)


def wording_of(item: Item, page: Page) -> str:
    """Give what an item says, without its spaces and the number of its page."""
    texts = (_PAGE_NUMBER.sub("#", text.characters) for text in item.texts)
    bare = re.compile(rf"[-–\s]*(?:{page.number}|{page.number - 1})(?:\s*(?:/|of)\s*\d+)?[-–\s]*")
    return "".join("".join("#" if bare.fullmatch(text) else text for text in texts).split())


def _has_page_number(item: Item) -> bool:
    """Tell whether an item numbers its page: with the count of pages, or alone. A sentence only cites a page."""
    matches = (match for text in item.texts for match in _PAGE_NUMBER.finditer(text.characters))
    return any(len(re.findall(r"\d+", match[0])) > 1 or match[0] == match.string for match in matches)


def _zone(page: Page) -> float:
    return _ZONE * page.extent.height


def _depths(item: Item, page: Page) -> tuple[float, float]:
    """Give how far an item reaches into the page, from its top and from its foot."""
    return item.extent.bottom - page.extent.top, page.extent.bottom - item.extent.top


def _at_edge(page: Page, items: list[Item], repeats: list[bool], *, at_top: bool) -> set[int]:
    """Give the places of a page's headers, or of its footers.

    A line that opens the text of every page, such as a table's header, repeats too, but has text close by.
    """
    places = list(range(len(items)))
    if not at_top:
        places.reverse()
    running: set[int] = set()
    pending: set[int] = set()
    for place, following in zip(places, [*places[1:], None], strict=False):
        from_top, from_foot = _depths(items[place], page)
        depth = from_top if at_top else from_foot
        if depth > _zone(page) or (depth > _OUTSIDE and not repeats[place]):
            break
        if repeats[place]:
            pending.add(place)
            strip = items[place].extent._replace(left=page.extent.left, right=page.extent.right)
            is_clear = following is None or not strip.touches(items[following].extent, _CLEARANCE)
            if depth <= _OUTSIDE or is_clear or _has_page_number(items[place]):
                running |= pending
    return running
