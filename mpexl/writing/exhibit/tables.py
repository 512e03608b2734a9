"""The columns of a table, and the widths and the size of type with which they fit a page. Widths are in twips."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from mpexl.writing.exhibit.text import Text, plain

_CHARACTER, _CELL_MARGINS = 92, 170  # a character is one of the font that the style Exhibit Cell names
_WIDE_CHARACTER = 108  # so that no word is broken where a wider font stands in for ours
# In half points: the type of the style Exhibit Cell, that of a table with little room to spare, and the least.
CELL_SIZE, _CROWDED_SIZE, _SMALLEST_SIZE = 18, 16, 14
_LONGEST_WORD, _LONGEST_LINE = 16, 60  # in characters: beyond these, a cell gets no more room
_TITLE_ON_TWO_LINES = 0.6  # the share of its length that the longer line takes
# The widths of some characters, where that of a plain digit is 1.
_BOLD, _CAPITAL, _M_OR_W, _EAST_ASIAN = 1.12, 1.2, 1.6, 2
_FIRST_EAST_ASIAN = "\u2e80"


class Column(NamedTuple):
    title: str
    cells: Sequence[Text]
    style: str = "Exhibit Number"
    room: int = 0  # in characters, where it is to be wider than its cells


def text_column(title: str, cells: Sequence[Text], room: int = 0) -> Column:
    return Column(title, cells, "Exhibit Cell", room)


def fitted(columns: Sequence[Column], total: int) -> tuple[list[int], int]:
    """Give the widths of the columns, and a size of type in which each has room for its longest word."""
    needs = list(zip(*map(_needs, columns), strict=True))
    room = total - _CELL_MARGINS * len(columns)
    for_words, for_lines = (int(CELL_SIZE * room / sum(step)) for step in needs[:2])
    is_crowded = for_words <= CELL_SIZE + 1 and for_lines < CELL_SIZE
    size = max(min(for_words, _CROWDED_SIZE), _SMALLEST_SIZE) if is_crowded else CELL_SIZE
    return _widths([[need * size / CELL_SIZE + _CELL_MARGINS for need in step] for step in needs], total), size


def may_wrap(text: str, width: int, size: int) -> bool:
    """Tell whether a text of several words may need more than one line of its cell."""
    return " " in text and _length(text) * _WIDE_CHARACTER * size / CELL_SIZE + _CELL_MARGINS > width


def _widths(steps: list[list[float]], total: int) -> list[int]:
    """Give the widths of the columns, which get each of their needs in turn as far as the page goes."""
    met = [0.0] * len(steps[0])
    for needs in steps:
        if sum(needs) >= total:
            part = (total - sum(met)) / (sum(needs) - sum(met))
            return [int(low + (high - low) * part) for low, high in zip(met, needs, strict=True)]
        met = needs
    return [int(width * total / sum(met)) for width in met]


def _needs(column: Column) -> list[float]:
    """Give the width of text for a column's longest word, for its longest cell, and for its title on two lines."""
    cells = [plain(cell) for cell in column.cells]
    in_title = max(map(_length, column.title.split(" "))) * _BOLD
    word = min(max([in_title, 1, *(_length(word) for text in cells for word in text.split(" "))]), _LONGEST_WORD)
    lines = (max([column.room, *map(_length, cells)]), _TITLE_ON_TWO_LINES * _length(column.title))
    return list(accumulate([word * _WIDE_CHARACTER, *(min(line, _LONGEST_LINE) * _CHARACTER for line in lines)], max))


def _length(text: str) -> float:
    """Give the width of a text, in digits."""
    return sum(map(_width_of, text))


def _width_of(character: str) -> float:
    if character >= _FIRST_EAST_ASIAN:
        return _EAST_ASIAN
    if character in "MWm":
        return _M_OR_W
    return _CAPITAL if character.isupper() else 1
