"""What tells a picture that could hold a calculation from a logo, a signature, a stamp or a photograph."""

from collections import Counter
from collections.abc import Sequence

SAMPLES_A_SIDE = 40  # of the pixels that are looked at

_NARROWEST, _LOWEST = 200, 20  # points; a signature or a stamp is narrower
_LARGE_AREA = 40_000  # square points, at which any shape is sizeable
_DARKEST_PAPER, _MOST_TINT = 128, 50  # of 255
_FLAT_COLOURS = 5


def is_sizeable(width: float, height: float) -> bool:
    return (width >= _NARROWEST and height >= _LOWEST) or width * height >= _LARGE_AREA


def is_photograph(pixels: Sequence[tuple[int, ...]]) -> bool:
    """A picture of text or of a table is mostly paper, or mostly of a few flat colours. A photograph is neither."""
    paper = sum(min(pixel) >= _DARKEST_PAPER and max(pixel) - min(pixel) < _MOST_TINT for pixel in pixels)
    flat = sum(count for _, count in Counter(pixels).most_common(_FLAT_COLOURS))
    return max(paper, flat) < len(pixels) / 2
