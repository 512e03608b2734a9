"""A workbook as sparse grids of cells. Rows and columns count from 1."""

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

Position = tuple[int, int]


class Origin(Enum):
    """Where a cell's value came from."""

    STORED = "stored"
    COMPUTED = "computed"  # a formula with no stored result, or with the false 0 that scripts leave
    ERROR = "error"  # an error value, or a formula that cannot be computed; the value is text that says which
    DATE = "date"  # a number shown as a date or time; the value is ISO text


class Cell(NamedTuple):
    """A cell that holds a value or a formula."""

    value: float | str | bool
    number_format: str = "General"
    formula: str | None = None  # without the "="
    origin: Origin = Origin.STORED
    # Set only for an xlsx file's rich text with a superscript, a subscript or a struck-out part: the characters as a
    # formula sees them ("201"), while `value` is what stands, in Unicode superscript characters ("20¹", "mW/cm²").
    plain: str | None = None
    # Set only when the stored result is not what the formula gives now. `value` is then the fresh result.
    stale: float | None = None
    struck: bool = False  # all of it is struck out


class AsideKind(Enum):
    COMMENT = "comment"
    TEXT_BOX = "text box"
    MARGIN = "page header or footer"
    STRUCK_OUT = "partly struck-out text"  # the whole text of a cell whose value holds only what is left standing
    PICTURE = "picture"  # in a document; its text is what it is called there, or PHOTOGRAPH, or empty


PHOTOGRAPH = "photograph"  # the text of a picture whose colours show that it is no picture of text or of a table


class Aside(NamedTuple):
    """Something that a person sees on a sheet, but that is no cell's value."""

    kind: AsideKind
    position: Position  # the cell that it belongs to or begins over; A1 for a page header or footer
    text: str


class Area(NamedTuple):
    """A rectangle of cells, edges included."""

    top: int
    left: int
    bottom: int
    right: int

    def holds(self, position: Position) -> bool:
        return self.top <= position[0] <= self.bottom and self.left <= position[1] <= self.right


def area_around(areas: list[Area]) -> Area:
    """Give the smallest area that holds all of these."""
    tops, lefts, bottoms, rights = zip(*areas, strict=True)
    return Area(min(tops), min(lefts), max(bottoms), max(rights))


class Box(NamedTuple):
    """A rectangle on a page of a PDF, in points from the top left corner of the page as it is displayed."""

    page: int
    left: float
    top: float
    right: float
    bottom: float


@dataclass(slots=True)
class Sheet:
    """One worksheet. `cells` is in row order, then column order."""

    name: str
    cells: dict[Position, Cell] = field(default_factory=dict)
    merges: list[Area] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # What added columns must stay clear of, besides cells and merges: drawings, controls, tables, the print area.
    obstacles: list[Area] = field(default_factory=list)
    asides: list[Aside] = field(default_factory=list)
    is_prose: bool = False  # it holds a text or a document, with a paragraph in a row, and not a worksheet
    page_starts: dict[int, int] = field(default_factory=dict)  # the first row of each page of a document, by page
    # Where each cell and aside is printed, with a box for each line. Only a PDF has them, and its copy does not.
    boxes: dict[Position | Aside, tuple[Box, ...]] = field(default_factory=dict, compare=False, repr=False)

    def page_of(self, item: Position | Aside) -> int | None:
        """Give the page of a document on which a cell or an aside begins, or None if the file does not tell."""
        row = item.position[0] if isinstance(item, Aside) else item[0]
        if boxes := self.boxes.get(item):
            return boxes[0].page
        return max((page for page, first_row in self.page_starts.items() if first_row <= row), default=None)
