"""Page breaks that keep each section of a sheet together."""

from itertools import pairwise

PAGE_POINTS = 560  # of rows on an A4 page in landscape, once the Results sheet is shrunk to its width
ROW_POINTS = 15
_WORTH_BEGINNING = 120  # a section longer than a page begins where there is this much room
_MOST_BREAKS = 1000  # a sheet may have 1,023


def page_breaks(starts: list[int], end: int, heights: dict[int, float], page_points: float = PAGE_POINTS) -> list[int]:
    """Give the rows that begin a page. `starts` are those that begin a section, and `heights` those that were set."""
    breaks, used = [], 0.0
    for start, stop in pairwise([0, *starts, end]):
        height = sum(heights.get(row, ROW_POINTS) for row in range(start, stop))
        needed = height if height <= page_points else _WORTH_BEGINNING
        if used and used + needed > page_points:
            breaks.append(start)
            used = 0
        used = (used + height) % page_points
    return breaks[:_MOST_BREAKS]
