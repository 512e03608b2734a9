"""Whether a picture in a document stands where a calculation should be."""

import re

from mpexl.reading.language.cues import cues
from mpexl.reading.language.lexicon import Concepts, sure_concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.ledger.product import families
from mpexl.reading.regions.page import Page, text_of
from mpexl.sheets import Aside

_REACH = 3  # rows from a picture up to its heading
_LONGEST_HEADING = 14  # words
_OF_A_CALCULATION: Concepts = frozenset({"result", "calculated", "evaluated", "mpe", "simultaneous", "power", "eirp"})
_OF_SOMETHING_ELSE = re.compile(
    r"formula|equation|method|procedure|photo|set-? ?up|diagram|\bfig|where|follow|[公算]式"
)


def heading_of_a_hidden_calculation(page: Page, picture: Aside) -> str | None:
    """Give the heading over a picture, if it announces results that no table under it gives.

    A picture that has a text is a photograph, and hides none.
    """
    row, _ = picture.position
    if picture.text or any(_is_in_a_table(page, number) for number in range(row - 1, row + _REACH + 1)):
        return None
    for number in range(row, row - _REACH - 1, -1):
        if cells := page.rows.get(number):
            heading = " ".join(text for cell in cells.values() if (text := text_of(cell)))
            return heading if _announces_results(heading) else None
    return None


def _is_in_a_table(page: Page, row: int) -> bool:
    return len(page.free(row)) < len(page.rows.get(row, ()))


def _announces_results(heading: str) -> bool:
    is_a_sentence = len(heading.split()) > _LONGEST_HEADING
    if is_a_sentence or _OF_SOMETHING_ELSE.search(normalise(heading)) or "law" in cues(heading):
        return False
    return bool(sure_concepts(heading) & _OF_A_CALCULATION or families(heading))
