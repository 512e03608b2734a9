"""Blocks of bare numbers that no layout explains, but that could be a transmitter's."""

import math
from collections.abc import Iterator
from itertools import islice

from mpexl.reading.language.amounts import read_cell
from mpexl.reading.language.labels import read_label
from mpexl.reading.ledger.passages import Run
from mpexl.reading.ledger.product import families
from mpexl.reading.regions.page import text_of
from mpexl.sheets import Cell

# Where most products transmit, in MHz or in GHz. A wider net would catch every price list.
_USUAL_FREQUENCIES = (
    (2.4, 2.49), (13.55, 13.57), (314, 320), (433, 435), (699, 849), (863, 928), (1710, 1980), (2400, 2690),
    (3550, 3800), (5150, 5925),
)  # fmt: skip
_LOWEST_NAMED_MHZ = 100  # beside the name of a technology, any number above this may be its frequency
_LOWEST_DB, _HIGHEST_DB = -40, 60  # of a power or a gain
_LEAST_NUMBERS = 3  # a frequency, a power, and a gain or a distance
_MOST_ROWS = 200  # a longer list is a log or a trace
_KNOWN_LISTS = {"channel", "unused", "limit", "field_limit", "threshold", "ratio", "density", "sum", "report"}


def could_be_a_transmitter(run: Run) -> bool:
    """Whether most rows of a run, or its one column of values, have a radio frequency and two levels."""
    if len(run.rows) > _MOST_ROWS:
        return False
    rows = [list(cells.values()) for cells in run.rows.values()]
    if sum(len(cells) for cells in rows) < _LEAST_NUMBERS:
        return False
    texts = [text for cells in rows for cell in cells if (text := text_of(cell))]
    kinds = {read_label(text).kind for text in texts}
    if kinds & _KNOWN_LISTS and not kinds & {"power", "eirp", "erp", "field"}:
        return False
    is_named = any(map(families, texts))
    by_row = [numbers for cells in rows if len(numbers := list(_bare(cells))) > 1]
    if by_row and sum(_fits(numbers, is_named) for numbers in by_row) * 2 > len(by_row):
        return True
    is_a_form = not by_row and sum(kind is not None for kind in kinds) < _LEAST_NUMBERS
    return is_a_form and _fits([number for cells in rows for number in _bare(cells)], is_named)


def sample_of(run: Run) -> Run:
    """As many rows of a long run as are worth trying, spread evenly over it."""
    step = math.ceil(len(run.rows) / _MOST_ROWS)
    return run._replace(rows=dict(islice(run.rows.items(), 0, None, step)))


def _bare(cells: list[Cell]) -> Iterator[float]:
    return (amount.value for cell in cells for amount in read_cell(cell)[:1] if not amount.unit)


def _fits(numbers: list[float], is_named: bool) -> bool:
    """Whether some numbers could be a frequency and two levels. `is_named` says that a technology is named nearby."""
    has_a_frequency = any(
        (is_named and number > _LOWEST_NAMED_MHZ) or any(low <= number <= high for low, high in _USUAL_FREQUENCIES)
        for number in numbers
    )
    levels = [number for number in numbers if _LOWEST_DB <= number <= _HIGHEST_DB]
    return has_a_frequency and len(levels) >= _LEAST_NUMBERS - 1 and len(numbers) >= _LEAST_NUMBERS
