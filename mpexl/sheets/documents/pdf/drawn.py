"""What is drawn on a page. Measures are in points, from the top left corner of the page with its text upright."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from mpexl.sheets.documents.pictures import is_sizeable
from mpexl.sheets.grid import Box

ASCENT, DESCENT = 0.8, 0.2  # the parts of a font's size that are above and below its baseline


class Rectangle(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    @property
    def is_sizeable(self) -> bool:
        return is_sizeable(self.width, self.height)

    def holds(self, point: tuple[float, float]) -> bool:
        return self.left <= point[0] <= self.right and self.top <= point[1] <= self.bottom

    def touches(self, other: "Rectangle", slack: float) -> bool:
        across = max(self.left, other.left) - min(self.right, other.right)
        return max(across, max(self.top, other.top) - min(self.bottom, other.bottom)) <= slack

    def turned(self, turns: int) -> "Rectangle":
        """Give the rectangle after some clockwise quarter turns about the origin."""
        left, top, right, bottom = self
        for _ in range(turns % 4):
            left, top, right, bottom = -bottom, left, -top, right
        return Rectangle(left, top, right, bottom)


def around(rectangles: Iterable[Rectangle]) -> Rectangle:
    lefts, tops, rights, bottoms = zip(*rectangles, strict=True)
    return Rectangle(min(lefts), min(tops), max(rights), max(bottoms))


class Glyph(NamedTuple):
    """A character. One that is turned has the measures that it would have if the page were turned to read it."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    turns: int = 0  # the clockwise quarter turns of the page that make it upright
    piece: int = 0  # the same for glyphs that were printed in one go
    struck: bool = False

    @property
    def extent(self) -> Rectangle:
        """Where it is on the page."""
        upright = Rectangle(
            self.left, self.baseline - ASCENT * self.size, self.right, self.baseline + DESCENT * self.size
        )
        return upright.turned(-self.turns) if self.turns else upright


class Picture(NamedTuple):
    extent: Rectangle
    identity: object  # equal for two showings of one picture
    is_photograph: bool = False


@dataclass
class Page:
    number: int
    extent: Rectangle
    turns: int = 0  # the clockwise quarter turns by which the page as displayed has been set upright
    glyphs: list[Glyph] = field(default_factory=list)
    rules: list[Rectangle] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    watermark: str = ""
    covered: list[Glyph] = field(default_factory=list)  # painted over
    comments: list[tuple[Rectangle, str]] = field(default_factory=list)

    def box(self, extent: Rectangle) -> Box:
        """Give a place on the page as it is displayed."""
        return Box(self.number, *(round(side, 1) for side in extent.turned(-self.turns)))
