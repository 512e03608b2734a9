"""Long blocks of bare numbers under a table, such as an instrument's log, which are no rows of that table."""

from collections.abc import Iterator

from mpexl.reading.quantities import NAMES
from mpexl.reading.regions.headers import Header
from mpexl.reading.regions.page import Page, text_of

SHORTEST_LOG = 2000  # rows
_LONGEST_SWEEP = 20_000  # rows


def without_logs(page: Page, header: Header, numbers: list[int]) -> list[int]:
    """Give the rows under a header without those of any log. The ledger then has a log to explain.

    A log stands apart, and has numbers in a column where the table has names. If it keeps to the table's columns it
    may be a sweep over numbered channels, unless it is far too long for one.
    """
    if len(numbers) < SHORTEST_LOG:
        return numbers
    first = page.free(numbers[0])
    named = [
        heading.column
        for heading in header.headings
        if heading.label.kind in NAMES and text_of(first.get(heading.column))
    ]
    in_logs: set[int] = set()
    for block in _blocks_of_numbers(page, numbers):
        cells = page.free(block[0])
        is_wider = header.left - 1 in cells or header.right + 1 in cells
        is_long = len(block) >= (SHORTEST_LOG if is_wider else _LONGEST_SWEEP)
        if is_long and not cells.keys().isdisjoint(named):
            in_logs.update(block)
    return [number for number in numbers if number not in in_logs]


def _blocks_of_numbers(page: Page, numbers: list[int]) -> Iterator[list[int]]:
    """Give each run of rows without text that has an empty row, or a heading after one, above it."""
    block: list[int] = []
    for number in numbers:
        if block and (number in page.worded or number > block[-1] + 1):
            yield block
            block = []
        is_apart = number - 1 not in page.rows or number - 2 not in page.rows
        if number not in page.worded and (block or is_apart):
            block.append(number)
    if block:
        yield block
