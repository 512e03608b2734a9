"""The layout of two kinds of plot: curves on logarithmic axes, and bars of shares. They know nothing of exposure."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mpexl.writing.exhibit.drawing import Drawing, Point, width_of

GREY = "#D9D9D9"
_FRAME, _SHADE = "#808080", "#F0F0F0"

# In points of 1/72 inch.
_WIDTH, _CURVES_HEIGHT, _BAR_PITCH = 432, 166, 30
_EDGE, _GAP, _TICK, _SMALL_TICK = 3, 4, 3.5, 2
_LINE_OF_TEXT, _LINE_OF_LEGEND, _KEY, _BETWEEN_LEGENDS = 10, 12, 16, 16
_AXIS_PEN, _SMALL_TICK_PEN, _GRID_PEN, _DIVIDER_PEN = 0.8, 0.6, 0.5, 0.4  # the widths of lines
_BELOW_FRAME = _TICK + 2 * (_GAP + _LINE_OF_TEXT) - _EDGE  # for the numbers and the title of an axis

_HEADROOM = 0.05  # above and below the curves, as a share of their height
_BAR_THICKNESS = 0.7  # as a share of the pitch
_FEWEST_NUMBERS, _MOST_NUMBERS = 3, 9  # along one axis
_PERCENT_MARKS = range(0, 101, 20)


class Curve(NamedTuple):
    """A line through some values. One value alone is a dot."""

    label: str  # for the legend, which lists each label once, and no empty one
    values: Sequence[Point]
    colour: str
    width: float = 1.5
    dashes: Sequence[float] = ()


class Level(NamedTuple):
    """A straight line across the whole plot, at one x or at one y."""

    label: str
    colour: str
    width: float
    dashes: Sequence[float] = ()
    x: float | None = None
    y: float | None = None


class Curves(NamedTuple):
    """A plot of curves, whose background is shaded from its left edge up to `shade_to_x`."""

    x_title: str
    y_title: str
    x_range: tuple[float, float]
    curves: Sequence[Curve]
    levels: Sequence[Level]
    shade_label: str
    shade_to_x: float


class Part(NamedTuple):
    """One colour of the bars, with its share of each."""

    label: str
    prefix: str  # of the percentage, where that fits into the bar
    colour: str
    shares: Sequence[float]


class _LogAxis(NamedTuple):
    """The values from `low` to `high`, which lie on the drawing from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def place(self, value: float) -> float:
        """Give where a value lies on the drawing. One without a logarithm gives NaN, for a gap in the curve."""
        if not 0 < value < math.inf:
            return math.nan
        share = (math.log(value) - math.log(self.low)) / (math.log(self.high) - math.log(self.low))
        return self.start + share * (self.end - self.start)

    def multiples(self, digits: Sequence[int]) -> list[float]:
        """Give the values on the axis that are one of the digits times a power of ten."""
        powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        values = (float(f"{digit}e{power}") for power in powers for digit in digits)
        return [value for value in values if self.low <= value <= self.high]

    def numbered(self) -> list[float]:
        """Give the values that get a number: 1, 2, 5, 10 and so on, with more on a short axis and fewer on a long."""
        if len(usual := self.multiples((1, 2, 5))) < _FEWEST_NUMBERS:
            return self.multiples((1, 2, 3, 4, 5, 7))
        if len(usual) <= _MOST_NUMBERS:
            return usual
        decades = self.multiples((1,))
        step = math.ceil(len(decades) / _MOST_NUMBERS)
        return [value for value in decades if round(math.log10(value)) % step == 0]


def draw_curves(plot: Curves) -> bytes:
    """Give the plot as PNG, with its legend to the right."""
    lines: list[Curve | Level] = [*plot.curves, *plot.levels]
    keys = {line.label: line for line in lines if line.label}
    y = _LogAxis(*_y_range(plot), _EDGE + _BELOW_FRAME, _CURVES_HEIGHT - _EDGE - _GAP)
    left = _EDGE + _LINE_OF_TEXT + 2 * _GAP + max(width_of(f"{value:g}") for value in y.numbered()) + _TICK
    legend = _WIDTH - _EDGE - max(map(width_of, [*keys, plot.shade_label])) - _GAP - _KEY
    x = _LogAxis(*plot.x_range, left, legend - 2 * _GAP)

    drawing = Drawing(_WIDTH, _CURVES_HEIGHT)
    drawing.box((x.start, y.start), (x.place(max(plot.shade_to_x, x.low)), y.end), _SHADE)
    _draw_scales(drawing, x, y)
    for line in lines:
        _stroke(drawing, line, _points(line, x, y))
    _draw_frame(drawing, (x.start, y.start), (x.end, y.end), plot.x_title)
    drawing.text_upwards((_EDGE + _LINE_OF_TEXT / 2, (y.start + y.end) / 2), plot.y_title)

    height = y.end - _LINE_OF_LEGEND / 2
    for label, line in keys.items():
        is_dot = isinstance(line, Curve) and len(line.values) == 1
        _stroke(drawing, line, [(legend + _KEY / 2, height)] if is_dot else [(legend, height), (legend + _KEY, height)])
        drawing.text((legend + _KEY + _GAP, height), label)
        height -= _LINE_OF_LEGEND
    _draw_key(drawing, (legend, height), _SHADE, plot.shade_label)
    return drawing.png()


def _y_range(plot: Curves) -> tuple[float, float]:
    values = [y for curve in plot.curves for _, y in curve.values if 0 < y < math.inf]
    values += [level.y for level in plot.levels if level.y]
    headroom = max(max(values) / min(values), 10) ** _HEADROOM
    return min(values) / headroom, max(values) * headroom


def _points(line: Curve | Level, x: _LogAxis, y: _LogAxis) -> list[Point]:
    if isinstance(line, Curve):
        return [(x.place(across), y.place(up)) for across, up in line.values]
    if line.x is not None:
        return [(x.place(line.x), y.start), (x.place(line.x), y.end)]
    return [] if line.y is None else [(x.start, y.place(line.y)), (x.end, y.place(line.y))]


def _stroke(drawing: Drawing, line: Curve | Level, points: list[Point]) -> None:
    if len(points) == 1:
        drawing.dot(points[0], line.colour)
    elif points:
        drawing.line(points, line.colour, line.width, line.dashes)


def _draw_scales(drawing: Drawing, x: _LogAxis, y: _LogAxis) -> None:
    """Draw the grid, the ticks and the numbers of both axes."""
    for value in x.numbered():
        drawing.line([(x.place(value), y.start), (x.place(value), y.end)], GREY, _GRID_PEN)
        _draw_number_below(drawing, (x.place(value), y.start), f"{value:g}")
    for value in y.numbered():
        drawing.line([(x.start, y.place(value)), (x.end, y.place(value))], GREY, _GRID_PEN)
        drawing.line([(x.start - _TICK, y.place(value)), (x.start, y.place(value))], "black", _AXIS_PEN)
        drawing.text((x.start - _TICK - _GAP, y.place(value)), f"{value:g}", "right")
    for across in _small_ticks(x):
        drawing.line([(across, y.start - _SMALL_TICK), (across, y.start)], "black", _SMALL_TICK_PEN)
    for up in _small_ticks(y):
        drawing.line([(x.start - _SMALL_TICK, up), (x.start, up)], "black", _SMALL_TICK_PEN)


def _small_ticks(axis: _LogAxis) -> list[float]:
    is_crowded = len(axis.multiples((1,))) > _MOST_NUMBERS
    return [] if is_crowded else [axis.place(value) for value in axis.multiples(range(2, 10))]


def draw_shares(bars: Sequence[Sequence[str]], parts: Sequence[Part], title: str) -> bytes:
    """Give a PNG with a bar of 100 % for each of `bars`, which are the lines of their labels, and a legend below."""
    legend_rows = math.ceil(len(parts) / 2)
    bottom = _EDGE + legend_rows * _LINE_OF_LEGEND + _GAP + _BELOW_FRAME
    top = bottom + _BAR_PITCH * len(bars)
    left = _EDGE + max(width_of(line) for lines in bars for line in lines) + _GAP + _TICK
    length = _WIDTH - _EDGE - width_of("100%") / 2 - left

    drawing = Drawing(_WIDTH, top + _EDGE)
    for place, lines in enumerate(bars):
        middle = top - (place + 0.5) * _BAR_PITCH
        for number, line in enumerate(lines):
            drawing.text((left - _TICK - _GAP, middle + ((len(lines) - 1) / 2 - number) * _LINE_OF_TEXT), line, "right")
        drawing.line([(left - _TICK, middle), (left, middle)], "black", _AXIS_PEN)
        _draw_bar(drawing, (left, middle), length, [(part, part.shares[place]) for part in parts])
    for percent in _PERCENT_MARKS:
        _draw_number_below(drawing, (left + length * percent / 100, bottom), f"{percent}%")
    _draw_frame(drawing, (left, bottom), (left + length, top), title)

    column = _KEY + _GAP + max(width_of(part.label) for part in parts) + _BETWEEN_LEGENDS
    for place, part in enumerate(parts):
        across = _WIDTH / 2 + (place // legend_rows - 1) * column + _BETWEEN_LEGENDS / 2
        up = _EDGE + (legend_rows - place % legend_rows - 0.5) * _LINE_OF_LEGEND
        _draw_key(drawing, (across, up), part.colour, part.label)
    return drawing.png()


def _draw_bar(drawing: Drawing, start: Point, length: float, shares: list[tuple[Part, float]]) -> None:
    (left, middle), half = start, _BAR_PITCH * _BAR_THICKNESS / 2
    for part, share in shares:
        right = left + share * length
        drawing.box((left, middle - half), (right, middle + half), part.colour)
        drawing.line([(left, middle - half), (left, middle + half)], "white", _DIVIDER_PEN)
        labels = (f"{part.prefix}{share:.1%}", f"{share:.1%}")
        if fitting := next((label for label in labels if width_of(label) + _EDGE <= right - left), None):
            drawing.text(((left + right) / 2, middle), fitting, "centre")
        left = right


def _draw_number_below(drawing: Drawing, at: Point, number: str) -> None:
    drawing.line([at, (at[0], at[1] - _TICK)], "black", _AXIS_PEN)
    drawing.text((at[0], at[1] - _TICK - _GAP - _EDGE), number, "centre")


def _draw_frame(drawing: Drawing, corner: Point, opposite: Point, title_below: str) -> None:
    (left, bottom), (right, top) = corner, opposite
    drawing.line([corner, (right, bottom), opposite, (left, top), corner], _FRAME, _AXIS_PEN)
    drawing.text(((left + right) / 2, bottom - _BELOW_FRAME + _LINE_OF_TEXT / 2), title_below, "centre")


def _draw_key(drawing: Drawing, at: Point, colour: str, label: str) -> None:
    drawing.box((at[0], at[1] - _EDGE), (at[0] + _KEY, at[1] + _EDGE), colour)
    drawing.text((at[0] + _KEY + _GAP, at[1]), label)
