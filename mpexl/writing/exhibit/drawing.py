"""A picture on which lines, boxes and text are drawn, and which is saved as PNG.

Shapes go straight to matplotlib's renderer, and text to Pillow's. A matplotlib `Figure` takes several times as long
to lay out its ticks, legends and text, and a family of products has hundreds of plots: see `benchmarks/exhibits.py`.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from io import BytesIO
from typing import Any, Literal

from matplotlib import font_manager, get_data_path
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image, ImageDraw, ImageFont

Point = tuple[float, float]  # in points of 1/72 inch, from the lower left corner, as are all lengths here

_DPI = 200
_PIXELS_PER_POINT = _DPI / 72
_TO_PIXELS = Affine2D().scale(_PIXELS_PER_POINT)
_FONT_FILE = f"{get_data_path()}/fonts/ttf/DejaVuSans.ttf"
_FONT = ImageFont.truetype(_FONT_FILE, round(8 * _PIXELS_PER_POINT))
_LINE_HEIGHT, _BASELINE = 32, 24  # in pixels, with the capitals in the middle of the line
_PART_BEFORE = {"left": 0.0, "centre": 0.5, "right": 1.0}
_DOT_RADIUS = 3.5
_QUICK_COMPRESSION = 3  # of zlib's nine levels


class Drawing:
    def __init__(self, width: float, height: float) -> None:
        self._size = round(width * _PIXELS_PER_POINT), round(height * _PIXELS_PER_POINT)
        self._renderer: Any = RendererAgg(*self._size, _DPI)  # type: ignore[no-untyped-call]
        self._texts: list[tuple[Image.Image, tuple[int, int]]] = []
        self.box((-1, -1), (width + 1, height + 1), "white")

    def line(self, points: Sequence[Point], colour: str, width: float, dashes: Sequence[float] = ()) -> None:
        """Join the points, leaving a gap at each that is NaN. `dashes` are the lengths of a dash and of a space."""
        pen = self._pen(colour, width)
        pen.set_dashes(0, list(dashes) or None)
        self._renderer.draw_path(pen, Path(points), _TO_PIXELS)

    def box(self, corner: Point, opposite: Point, colour: str) -> None:
        (left, bottom), (right, top) = corner, opposite
        self._fill(Path([corner, (right, bottom), opposite, (left, top), corner], closed=True), colour)

    def dot(self, centre: Point, colour: str) -> None:
        self._fill(Path.circle(centre, _DOT_RADIUS), colour)

    def text(self, at: Point, text: str, align: Literal["left", "centre", "right"] = "left") -> None:
        """Write one line whose capitals have their middle at the height of `at`."""
        self._write(_lettering(text), at, _PART_BEFORE[align])

    def text_upwards(self, centre: Point, text: str) -> None:
        self._write(_lettering(text).transpose(Image.Transpose.ROTATE_90), centre, _PART_BEFORE["centre"])

    def png(self) -> bytes:
        """Give the picture, with the text on top of the shapes."""
        picture, file = Image.frombytes("RGB", self._size, self._renderer.buffer_rgba(), "raw", "RGBX"), BytesIO()
        for lettering, corner in self._texts:
            picture.paste("black", corner, lettering)
        picture.save(file, "PNG", dpi=(_DPI, _DPI), compress_level=_QUICK_COMPRESSION)
        return file.getvalue()

    def _write(self, lettering: Image.Image, at: Point, part_before: float) -> None:
        left = at[0] * _PIXELS_PER_POINT - part_before * lettering.width
        top = self._size[1] - at[1] * _PIXELS_PER_POINT - lettering.height / 2
        self._texts.append((lettering, (round(left), round(top))))

    def _fill(self, path: Path, colour: str) -> None:
        self._renderer.draw_path(self._pen(colour, 0), path, _TO_PIXELS, to_rgba(colour))

    def _pen(self, colour: str, width: float) -> GraphicsContextBase:
        pen = GraphicsContextBase()
        pen.set_foreground(colour)
        pen.set_linewidth(width)
        return pen


@lru_cache(maxsize=1024)
def _lettering(text: str) -> Image.Image:
    """Give a line of text as a mask. Most lines recur from plot to plot."""
    mask = Image.new("L", (math.ceil(_FONT.getlength(text)) + 1, _LINE_HEIGHT))
    ImageDraw.Draw(mask).text((0, _BASELINE), text, fill="white", font=_FONT, anchor="ls")
    return mask


def width_of(text: str) -> float:
    return _lettering(text).width / _PIXELS_PER_POINT


def can_draw(text: str) -> bool:
    """Tell whether the font has every character. It has no East Asian ones, and would draw boxes."""
    glyphs = font_manager.get_font(_FONT_FILE)
    return all(glyphs.get_char_index(ord(character)) for character in text)
