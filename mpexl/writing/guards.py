"""Formulas that notice the edits which the live results cannot follow."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from mpexl.model.calculation import Source
from mpexl.sheets import Book, Origin, Sheet, column_letters, quoted_sheet
from mpexl.sheets.addresses import LAST_COLUMN
from mpexl.term import literal
from mpexl.writing.canvas import quoted

_WATCHED_BEYOND = 30  # columns to the right of all that a sheet has


def reference(source: Source) -> str:
    return f"{quoted_sheet(source.sheet)}!${column_letters(source.column)}${source.row}"


class Guards:
    def __init__(self, book: Book) -> None:
        self._book = book

    @cached_property
    def _sheets(self) -> dict[str, Sheet]:
        return {sheet.name: sheet for sheet in self._book.sheets}

    def is_plain(self, source: Source) -> bool:
        """An error or a date has no content that a formula could compare. Its mode does not pass anyway."""
        cell = self._sheets[source.sheet].cells.get((source.row, source.column))
        return cell is not None and cell.origin in (Origin.STORED, Origin.COMPUTED) and not isinstance(cell.value, bool)

    def unchanged(self, sources: Iterable[Source]) -> Iterator[str]:
        for source in sources:
            if not self.is_plain(source):
                continue
            if isinstance(source.content, str):
                yield f"EXACT({reference(source)},{quoted(source.content)})"
            elif source.content is not None:
                yield f"ABS({reference(source)}-({literal(source.content)}))<={literal(abs(source.content) * 1e-9)}"

    def nothing_added(self, sheet_name: str, ours: list[range]) -> str:
        """The count leaves our own columns out: they depend on it."""
        cells = self._sheets[sheet_name].cells
        filled = [column for _, column in cells]
        near = [column for column in filled if column < LAST_COLUMN // 2]
        last = min(max([*near, *(block[-1] for block in ours)], default=1) + _WATCHED_BEYOND, LAST_COLUMN)
        edges = [0, *(edge for block in sorted(ours, key=min) for edge in (block[0], block[-1])), last + 1]
        spans = [
            (after + 1, before - 1) for after, before in zip(edges[::2], edges[1::2], strict=True) if before - after > 1
        ]
        ranges = [f"{quoted_sheet(sheet_name)}!${column_letters(a)}:${column_letters(b)}" for a, b in spans]
        count = sum(any(a <= column <= b for a, b in spans) for column in filled)
        # In LibreOffice 7.4, COUNTA of columns past the last used one counts that one instead.
        counts = [*(f"COUNTA({each})" for each in ranges[:-1]), f'COUNTIF({ranges[-1]},"<>")']
        return f"{'+'.join(counts)}={count}"
