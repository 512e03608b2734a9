"""Where things land in a plot, read from its pixels."""

import math
from io import BytesIO

import numpy as np
import pytest
from PIL import Image, ImageColor

from mpexl.writing.exhibit.drawing import Drawing
from mpexl.writing.exhibit.plots import Curve, Curves, Level, Part, draw_curves, draw_shares


def pixels(png, colour):
    """Give the columns and the rows of the pixels of one colour."""
    rows, columns = np.nonzero((np.array(Image.open(BytesIO(png))) == ImageColor.getrgb(colour)).all(axis=2))
    return columns, rows


def plotted(curves, levels=()):
    return draw_curves(Curves("x", "y", (0.5, 200), curves, levels, "Shade", 20))


def test_both_axes_are_logarithmic_and_the_levels_share_them():
    dots = [Curve("", [at], colour) for at, colour in (((1, 100), "red"), ((10, 1), "lime"), ((100, 0.1), "blue"))]
    png = plotted(dots, [Level("", "magenta", 1, y=1), Level("", "cyan", 1, x=10)])
    first, second, third = (np.mean(pixels(png, dot.colour), axis=1) for dot in dots)
    assert first[0] < third[0]
    assert first[1] < third[1]
    assert (second - first) / (third - first) == pytest.approx([1 / 2, 2 / 3], abs=0.01)
    assert [pixels(png, "cyan")[0].mean(), pixels(png, "magenta")[1].mean()] == pytest.approx(second, abs=2)


def test_the_number_on_an_axis_stands_beside_its_value(monkeypatch):
    written, dots = [], []
    monkeypatch.setattr(Drawing, "text", lambda _, at, text, *align: written.append((text, at)))
    monkeypatch.setattr(Drawing, "dot", lambda _, at, colour: dots.append(at))
    plotted([Curve("", [(50, 0.1)], "red")], [Level("", "blue", 1, y=1)])
    assert (dict(written)["50"][0], dict(written)["0.1"][1]) == pytest.approx(dots[0])


@pytest.mark.parametrize("unknown", [math.nan, 0, math.inf])
def test_a_curve_has_a_gap_where_its_value_cannot_be_shown(unknown):
    columns, _ = pixels(plotted([Curve("", [(1, 2), (2, 2), (10, unknown), (50, 2), (100, 2)], "red")]), "red")
    drawn = len(set(columns)) / (columns.max() - columns.min())
    assert drawn == pytest.approx(2 * math.log(2) / math.log(100), abs=0.02)


def test_the_parts_of_a_bar_are_as_long_as_their_shares():
    png = draw_shares([["Rule"]], [Part("A", "", "red", [0.25]), Part("B", "", "blue", [0.75])], "Share")
    red, blue = (np.sum(rows == rows.min()) for _, rows in (pixels(png, "red"), pixels(png, "blue")))
    assert red / (red + blue) == pytest.approx(0.25, abs=0.005)


def test_a_short_axis_still_has_numbers_to_read_a_value_by(monkeypatch):
    written = []
    monkeypatch.setattr(Drawing, "text", lambda _, at, text, *align: written.append(text))
    draw_curves(Curves("x", "y", (11, 75), [Curve("", [(30, 0.5)], "red")], [Level("", "blue", 1, y=1)], "Shade", 20))
    assert {"20", "30", "40", "50"} <= set(written)
