"""All that is painted on a page but its text: rules, shading, check boxes and pictures."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from mpexl.sheets.documents.pdf.drawn import Picture, Rectangle, around
from mpexl.sheets.documents.pictures import SAMPLES_A_SIDE, is_photograph

Matrix: TypeAlias = Any  # a PdfMatrix
Point = tuple[float, float]

MOST_OBJECTS = 60_000  # on a page. One with more holds a drawing, and its strokes are not looked at.
_MOST_SEGMENTS = 20_000  # in a path
_DEEPEST = 15  # drawings within drawings
_SEGMENTS_OF_A_RECTANGLE = 5  # the move to its first corner, and its sides
# These are in points.
_THICKEST_RULE = 3.2
_LEVEL = 0.5  # how far the ends of a straight rule may differ
_SMALLEST_CHECK_BOX, _LARGEST_CHECK_BOX = 5, 15
_GAP_BETWEEN_DRAWINGS = 15

_SHAPES_OF_A_PICTURE = 40  # curved ones, as when text has been turned into outlines
_WHITE = 248


class Colour(NamedTuple):
    """Each part goes up to 255."""

    red: int
    green: int
    blue: int
    opacity: int

    @property
    def darkest(self) -> int:
        return min(self.red, self.green, self.blue)

    @property
    def is_white(self) -> bool:
        return self.darkest >= _WHITE


@dataclass
class Graphics:
    rules: list[Rectangle] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    shades: list[Rectangle] = field(default_factory=list)
    white_rules: list[Rectangle] = field(default_factory=list)
    white_patches: list[tuple[int, Rectangle]] = field(default_factory=list)  # each with its place in the painting
    squares: list[Rectangle] = field(default_factory=list)
    shapes: list[Rectangle] = field(default_factory=list)  # whatever is slanted or curved
    text_order: dict[int, int] = field(default_factory=dict)  # each text object's place in the painting, by address
    count: int = 0

    def check_boxes(self) -> Iterator[tuple[Rectangle, bool]]:
        """Give each small square, and whether it has a mark in it."""
        by_corner = {(round(square.left), round(square.top)): square for square in self.squares}
        for square in by_corner.values():
            marks = (mark for mark in (*self.shapes, *self.shades) if mark.width < 2 * square.width)
            yield square, any(square.holds(mark.centre) for mark in marks)

    def is_coloured_at(self, point: Point) -> bool:
        grounds = (*self.shades, *self.shapes, *(picture.extent for picture in self.pictures))
        return any(ground.holds(point) for ground in grounds)

    def is_painted_over(self, point: Point, order: int) -> bool:
        for later, patch in reversed(self.white_patches):
            if later < order:
                break
            if patch.holds(point):
                return True
        return False


def read_graphics(source: Any, matrix: Matrix, extent: Rectangle, photographs: dict[object, bool]) -> Graphics:
    """Give what is painted on a page. `photographs` remembers which pictures are such, so none is decoded twice."""
    graphics = Graphics()
    for handle, outer in _objects(source.raw, matrix, 0):
        graphics.count += 1
        if graphics.count > MOST_OBJECTS:
            return Graphics(pictures=[Picture(extent, object())])
        kind = raw.FPDFPageObj_GetType(handle)
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            graphics.text_order[address_of(handle)] = graphics.count
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(graphics, handle, outer)
        elif kind == raw.FPDF_PAGEOBJ_SHADING:
            graphics.shades.append(_bounds(handle, outer))
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            _add_image(graphics, handle, _bounds(handle, outer), photographs)
    for rule in graphics.white_rules:
        if any(rule.touches(shade, 1) for shade in graphics.shades):  # it shows only against a colour
            graphics.rules.append(rule)
    graphics.pictures += _drawings(graphics.shapes)
    return graphics


def address_of(handle: Any) -> int:
    return ctypes.addressof(handle.contents)


def placed(corners: tuple[float, float, float, float], matrix: Matrix) -> Rectangle:
    return Rectangle(*matrix.on_rect(*corners))


def colour_of(handle: Any, *, is_stroke: bool) -> Colour:
    red, green, blue, opacity = ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(255)
    get = raw.FPDFPageObj_GetStrokeColor if is_stroke else raw.FPDFPageObj_GetFillColor
    get(handle, red, green, blue, opacity)
    return Colour(red.value, green.value, blue.value, opacity.value)


def _objects(parent: Any, matrix: Matrix, depth: int) -> Iterator[tuple[Any, Matrix]]:
    """Give the objects of a page in the order of their painting, each with the matrix of what it is part of."""
    count, get = raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject
    if depth:
        count, get = raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject
    for index in range(count(parent)):
        handle = get(parent, index)
        yield handle, matrix
        if raw.FPDFPageObj_GetType(handle) == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST:
            yield from _objects(handle, _page_matrix(handle, matrix), depth + 1)


def _page_matrix(handle: Any, outer: Matrix) -> Matrix:
    """Give the matrix from an object's coordinates to the page's."""
    inner = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, inner)
    return pdfium.PdfMatrix.from_raw(inner).multiply(outer)


def _bounds(handle: Any, outer: Matrix) -> Rectangle:
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    raw.FPDFPageObj_GetBounds(handle, left, bottom, right, top)
    return placed((left.value, bottom.value, right.value, top.value), outer)


def _is_thin(extent: Rectangle) -> bool:
    return min(extent.width, extent.height) <= _THICKEST_RULE


def _add_path(graphics: Graphics, handle: Any, outer: Matrix) -> None:
    """Add a path as what it is on the page: rules, a shape, a check box, shading or a white patch."""
    is_filled, is_stroked = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(handle, is_filled, is_stroked)
    colour = colour_of(handle, is_stroke=bool(is_stroked))
    rules = graphics.white_rules if colour.is_white else graphics.rules
    bounds, segments = _bounds(handle, outer), raw.FPDFPath_CountSegments(handle)
    if not (is_filled or is_stroked) or not colour.opacity:
        return
    if segments > _MOST_SEGMENTS:
        graphics.pictures.append(Picture(bounds, segments))
        return
    if _is_thin(bounds) and segments <= _SEGMENTS_OF_A_RECTANGLE:  # most paths are one rule, and need no closer look
        rules.append(bounds)
        return
    fill = colour_of(handle, is_stroke=False)
    for points in _subpaths(handle, _page_matrix(handle, outer)):
        sides = [Rectangle(min(x, u), min(y, v), max(x, u), max(y, v)) for (x, y), (u, v) in pairwise(points)]
        straight = [side for side in sides if min(side.width, side.height) <= _LEVEL]
        extent = around(sides)
        if _is_thin(extent):
            rules.append(extent)
        elif len(straight) < len(sides):
            graphics.shapes.append(extent)
        elif is_stroked and len(sides) >= 4 and _is_check_box(extent):
            graphics.squares.append(extent)
        else:
            if is_stroked:
                rules += straight
            if is_filled and not fill.is_white:
                graphics.shades.append(extent)
            elif is_filled and segments <= _SEGMENTS_OF_A_RECTANGLE and not raw.FPDFPageObj_HasTransparency(handle):
                graphics.white_patches.append((graphics.count, extent))


def _is_check_box(extent: Rectangle) -> bool:
    return _SMALLEST_CHECK_BOX <= extent.width <= _LARGEST_CHECK_BOX and abs(extent.width - extent.height) < 1


def _subpaths(handle: Any, matrix: Matrix) -> list[list[Point]]:
    subpaths: list[list[Point]] = [[]]
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(raw.FPDFPath_CountSegments(handle)):
        segment = raw.FPDFPath_GetPathSegment(handle, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        if raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            subpaths.append([])
        subpaths[-1].append(matrix.on_point(x.value, y.value))
    return [points for points in subpaths if len(points) > 1]


def _drawings(shapes: list[Rectangle]) -> Iterator[Picture]:
    """Give each band of the page that is dense with curved shapes as a picture."""
    bands: list[list[Rectangle]] = []
    bottom = float("-inf")
    for shape in sorted(shapes, key=lambda shape: shape.top):
        if shape.top > bottom + _GAP_BETWEEN_DRAWINGS:
            bands.append([])
        bands[-1].append(shape)
        bottom = max(bottom, shape.bottom)
    return (Picture(around(band), len(band)) for band in bands if len(band) >= _SHAPES_OF_A_PICTURE)


def _add_image(graphics: Graphics, handle: Any, extent: Rectangle, photographs: dict[object, bool]) -> None:
    if _is_thin(extent):  # some programs draw dotted borders so
        graphics.rules.append(extent)
        return
    size = raw.FPDFImageObj_GetImageDataRaw(handle, None, 0)
    data = ctypes.create_string_buffer(size)
    raw.FPDFImageObj_GetImageDataRaw(handle, data, size)
    identity = hash(data.raw)
    if extent.is_sizeable and identity not in photographs:
        photographs[identity] = _shows_photograph(handle)
    graphics.pictures.append(Picture(extent, identity, photographs.get(identity, False)))


def _shows_photograph(handle: Any) -> bool:
    bitmap_handle = raw.FPDFImageObj_GetBitmap(handle)
    if not bitmap_handle:
        return False
    bitmap = pdfium.PdfBitmap.from_raw(bitmap_handle)
    rows, columns = (range(0, side, side // SAMPLES_A_SIDE + 1) for side in (bitmap.height, bitmap.width))
    starts = (row * bitmap.stride + column * bitmap.n_channels for row in rows for column in columns)
    pixels = [tuple(bitmap.buffer[start : start + min(bitmap.n_channels, 3)]) for start in starts]
    return is_photograph(pixels)
