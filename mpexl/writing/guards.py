"""Formulas that notice the edits which the live results cannot follow.

Each cell of the lab's is either a live input, which its mode's row on the Results sheet keeps within bounds, or it is
watched here. Cells of one sort are watched together, a rectangle to a formula, and a count of all the filled cells of
each sheet shows that nothing was put anywhere else.
"""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum, auto
from itertools import chain
from typing import Any

from mpexl.model.calculation import Calculation, Source
from mpexl.model.ledger import Status
from mpexl.sheets import Additions, Area, Book, Cell, Origin, Position, Sheet, column_letters, quoted_sheet
from mpexl.sheets.addresses import LAST_COLUMN, LAST_ROW
from mpexl.sheets.pivots import pivot_areas
from mpexl.term import literal
from mpexl.writing.canvas import quoted, reference
from mpexl.writing.leeway import Leeway
from mpexl.writing.rectangles import all_but, halves, positions_in, rectangles, size_of

GUARD_COLUMN = 6  # of the Record sheet, counted from 1. It is hidden, and its first cell says whether all guards hold
_MOST_GUARDS = 50_000  # with more, a copy would be slow to open, so it always asks for a new run
_WATCHED_BEYOND = 100  # columns right of all that a sheet has. To watch them all costs LibreOffice much memory
_LONGEST_PART = 3500  # in characters, each of which may count twice towards the 8,192 of a formula
_LONGEST_LISTED = 120  # a text in an array cannot be joined from pieces, so it must fit one string
_ALWAYS_AFRESH = "+0*NOW()"  # adding or renaming a sheet need not recalculate a formula that refers to no cell

_SAME_NUMBER = 1e-9  # relative, for a cell that is compared alone
_FINEST = 1e-9  # a checksum takes the logarithm of each number, so that it sees a small one beside a large one
_SLACK_OF_A_NUMBER, _SLACK_OF_A_SUM = 1e-6, 1e-11  # programs differ in the last digits

_CONTROLS = re.compile(r"[\x00-\x1f]")  # programs differ on line ends, so texts are compared after CLEAN
_UNPORTABLE = re.compile(r"[\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# A formula whose result depends on the day, the computer, its language or another file.
_UNSTEADY = re.compile(r"\b(?:TODAY|NOW|RAND\w*|CELL|INFO|TEXT|FIXED|DOLLAR)\(|&|\[\d+\]", re.IGNORECASE)


class _Sort(Enum):
    """How a cell is watched."""

    NUMBER = auto()
    TRUTH = auto()
    TEXT = auto()
    LONG_TEXT = auto()
    EMPTY_TEXT = auto()  # which one program counts as filled and another does not
    NO_TEXT = auto()  # a date or an error, whose content a formula cannot compare
    FILLED = auto()  # any other such content
    LIVE = auto()
    NUMBER_FORMULA = auto()  # a result that was read. It may change only with a live input
    TEXT_FORMULA = auto()
    FORMULA = auto()  # any other. What it draws on is watched
    DOWNSTREAM = auto()  # it may draw on our verdicts, so a guard that looked at it would be circular


class Guards:
    """What is watched in one workbook."""

    def __init__(self, book: Book, calculation: Calculation) -> None:
        self._book, self._calculation = book, calculation
        self._top, self._pivots = 1, pivot_areas(book)
        self.leeway = Leeway(book, calculation)
        self._sheets = {sheet.name: sheet for sheet in book.sheets}
        self._live: dict[str, set[Position]] = {name: set() for name in self._sheets}
        for source in chain.from_iterable(mode.linked for mode in calculation.modes):
            self._live[source.sheet].add((source.row, source.column))

    def is_plain(self, source: Source) -> bool:
        """Tell whether a formula can compare the cell's content, which it cannot for an error, a date or a pivot."""
        if any(pivot.holds((source.row, source.column)) for pivot in self._pivots.get(source.sheet, ())):
            return False
        cell = self._sheets[source.sheet].cells.get((source.row, source.column))
        return cell is not None and cell.origin in (Origin.STORED, Origin.COMPUTED) and not isinstance(cell.value, bool)

    def unchanged(self, sources: Iterable[Source]) -> Iterator[str]:
        """Give the conditions that these cells keep their values, for those that the other guards let change."""
        for source in sources:
            position = source.row, source.column
            cell = self._sheets[source.sheet].cells.get(position)
            if not (cell and (cell.formula or position in self._live[source.sheet]) and self.is_plain(source)):
                continue
            if isinstance(source.content, str):
                yield from _same_long_text(reference(source), source.content)
            elif source.content is not None:
                slack = abs(source.content) * _SAME_NUMBER
                yield f"ABS({reference(source)}-({literal(source.content)}))<={literal(slack)}"

    def reserve(self, record: Any) -> str:
        """Choose the guards' place, below all that the Record sheet shows. Give the cell that says if all hold."""
        self._top = record.dim_rowmax + 2
        return f"{quoted_sheet(record.name)}!${column_letters(GUARD_COLUMN)}${self._top}"

    def write(self, record: Any, additions: Additions) -> None:
        """Write the guards on the Record sheet, once our cells beside the lab's tables are there."""
        column = _Column(self._top)
        sheets = len(self._book.sheet_names) + len(additions.sheets)
        fixed, inputs, results = [f"_xlfn.SHEETS(){_ALWAYS_AFRESH}={sheets}"], [], []
        feeds_on_us = self._refers_to([sheet.name for sheet in additions.sheets.values()])
        for name, sheet in self._sheets.items():
            overlay = additions.overlays.get(name)
            sorts = self._sorts(sheet, feeds_on_us, self._pivots.get(name, []))
            watch = _Watch(sheet, overlay.entries() if overlay else [], sorts, self._pivots.get(name, []))
            fixed += [f"ISNUMBER(_xlfn.SHEET({quoted(name)}){_ALWAYS_AFRESH})", *watch.fixed]
            fixed.append(f"{column.total(watch.counts)}={watch.filled}")
            inputs += watch.inputs
            results += watch.results
        if len(fixed) + len(inputs) + len(results) > _MOST_GUARDS:
            column, fixed = _Column(self._top), ["FALSE"]
        elif results:
            same_inputs, same_results = column.every(inputs), column.every(results)
            fixed.append(f"IF({same_inputs},{same_results},TRUE)")
        column.write(record, f"IFERROR({column.every(fixed)},FALSE)")

    def _refers_to(self, names: list[str]) -> bool:
        """Tell whether a formula of the lab's names one of these sheets. Only in an earlier copy can it do so."""
        if not (self._book.source and self._book.source.our_sheets):
            return False
        formulas = (cell.formula for sheet in self._book.sheets for cell in sheet.cells.values() if cell.formula)
        return any(name in formula for formula in chain(formulas, self._book.names.values()) for name in names)

    def _sorts(self, sheet: Sheet, feeds_on_us: bool, pivots: list[Area]) -> Iterator[tuple[Position, _Sort]]:
        """Give the sort of each cell, but for those of pivot tables that are no inputs: their sources are watched."""
        live, converted = self._live[sheet.name], self._book.converted
        used = (entry for entry in self._calculation.ledger.of_status(Status.USED) if entry.source.sheet == sheet.name)
        read = set(chain.from_iterable(entry.cells for entry in used))
        parsed = (each for mode in self._calculation.modes for each in mode.parsed if each.sheet == sheet.name)
        inputs = live.union((each.row, each.column) for each in parsed) if pivots else live
        for position, cell in sheet.cells.items():
            if pivots and position not in inputs and any(pivot.holds(position) for pivot in pivots):
                continue
            if cell.formula and not converted:
                is_downstream = feeds_on_us and position not in live
                yield position, _Sort.DOWNSTREAM if is_downstream else _sort_of_formula(cell, position in read)
            else:
                yield position, _Sort.LIVE if position in live else _sort_of_value(cell, converted)


def _sort_of_value(cell: Cell, converted: bool) -> _Sort:
    if cell.origin in (Origin.DATE, Origin.ERROR):
        return _Sort.FILLED if converted else _Sort.NO_TEXT
    if not isinstance(cell.value, str):
        return _Sort.TRUTH if isinstance(cell.value, bool) else _Sort.NUMBER
    text = cell.plain or cell.value
    if _UNPORTABLE.search(text):
        return _Sort.FILLED
    if not _CONTROLS.sub("", text):
        return _Sort.EMPTY_TEXT
    return _Sort.TEXT if len(text) <= _LONGEST_LISTED else _Sort.LONG_TEXT


def _sort_of_formula(cell: Cell, was_read: bool) -> _Sort:
    if not was_read or _UNSTEADY.search(cell.formula or ""):
        return _Sort.FORMULA
    by_value = {_Sort.NUMBER: _Sort.NUMBER_FORMULA, _Sort.TEXT: _Sort.TEXT_FORMULA}
    return by_value.get(_sort_of_value(cell, converted=False), _Sort.FORMULA)


class _Watch:
    """The conditions on one of the lab's sheets."""

    def __init__(
        self, sheet: Sheet, ours: list[Any], sorts: Iterable[tuple[Position, _Sort]], pivots: list[Area]
    ) -> None:
        """Work out the conditions. `ours` are the row, column, value and formula of each cell that we add."""
        self.fixed: list[str] = []  # that must always hold
        self.inputs: list[str] = []  # that hold until a live input is edited
        self.results: list[str] = []  # that must hold as long as those do
        self.counts: list[str] = []  # terms that add up to `filled`
        self.filled = 0
        self._prefix = f"{quoted_sheet(sheet.name)}!"
        self._pivots = pivots
        self._unseen, texts = _split_ours(ours)
        for area, sort in rectangles(sorts):
            self._add(area, sort, sheet.cells)
        sorts_of_ours = ((position, _sort_of_value(cell, converted=True)) for position, cell in texts.items())
        for area, sort in rectangles(sorts_of_ours):
            self._add(area, sort, texts)
        holes = self._unseen + pivots
        columns = chain((column for _, column in chain(sheet.cells, texts)), (hole.right for hole in holes))
        last = min(max(columns, default=0) + _WATCHED_BEYOND, LAST_COLUMN)
        # In LibreOffice 7.4, COUNTA of columns past the last used one counts that one instead.
        self.counts += [f'COUNTIF({self._range(area)},"<>")' for area in all_but(holes, last)]

    def _range(self, area: Area) -> str:
        left, right = column_letters(area.left), column_letters(area.right)
        if (area.left, area.right) == (1, LAST_COLUMN):  # as programs respell it when they save
            return f"{self._prefix}${area.top}:${area.bottom}"
        if (area.top, area.bottom) == (1, LAST_ROW):
            return f"{self._prefix}${left}:${right}"
        first = f"{self._prefix}${left}${area.top}"
        return first if size_of(area) == 1 else f"{first}:${right}${area.bottom}"

    def _add(self, area: Area, sort: _Sort, cells: Mapping[Position, Cell]) -> None:
        cell_range, size = self._range(area), size_of(area)
        if sort not in (_Sort.DOWNSTREAM, _Sort.EMPTY_TEXT):
            self.filled += size - self._count_in_pivots(area)
        match sort:
            case _Sort.DOWNSTREAM:
                self._unseen.append(area)
            case _Sort.EMPTY_TEXT:
                self.counts.append(f'-COUNTIF({cell_range},"<>")')
                self.fixed.append(f"SUMPRODUCT(LEN(CLEAN({cell_range})))=0")
            case _Sort.NUMBER | _Sort.TRUTH:
                count = "COUNT" if sort is _Sort.NUMBER else "COUNTA"
                self.fixed.append(f"AND({count}({cell_range})={size},{_same_numbers(cell_range, area, cells)})")
            case _Sort.TEXT:
                self.fixed += self._same_texts(area, cells)
            case _Sort.LONG_TEXT:
                for at in positions_in(area):
                    self.fixed += _same_long_text(self._range(Area(*at, *at)), _text(cells[at]))
            case _Sort.NO_TEXT:
                self.fixed.append(f"AND(COUNTA({cell_range})={size},SUMPRODUCT(--ISTEXT({cell_range}))=0)")
            case _Sort.FILLED:
                self.fixed.append(f"COUNTA({cell_range})={size}")
            case _Sort.LIVE:
                self.fixed.append(
                    _true_of_each(f"ISNUMBER({cell_range})*(1-_xlfn.ISFORMULA({cell_range}))", cell_range, area)
                )
                self.inputs.append(_same_numbers(cell_range, area, cells))
            case _:
                self.fixed.append(_true_of_each(f"_xlfn.ISFORMULA({cell_range})", cell_range, area))
                if sort is _Sort.NUMBER_FORMULA:
                    self.results.append(_same_numbers(cell_range, area, cells))
                elif sort is _Sort.TEXT_FORMULA:
                    self.results += self._same_texts(area, cells)

    def _count_in_pivots(self, area: Area) -> int:
        if not self._pivots:
            return 0
        return sum(any(pivot.holds(position) for pivot in self._pivots) for position in positions_in(area))

    def _same_texts(self, area: Area, cells: Mapping[Position, Cell]) -> Iterator[str]:
        """Compare short texts with a list of them, halving the area until the list fits a formula."""
        columns, rows = range(area.left, area.right + 1), range(area.top, area.bottom + 1)
        if len(rows) * len(columns) < _LONGEST_PART // len('"a",'):
            listed = ";".join(",".join(quoted(_text(cells[row, column])) for column in columns) for row in rows)
            if len(listed) <= _LONGEST_PART:
                cell_range = self._range(area)
                yield _true_of_each(f"EXACT(CLEAN({cell_range}),{{{listed}}})", cell_range, area)
                return
        for half in halves(area):
            yield from self._same_texts(half, cells)


def _split_ours(ours: list[Any]) -> tuple[list[Area], dict[Position, Cell]]:
    """Give the areas of our formulas, which depend on the guards, and our other cells, which can be watched."""
    formulas = sorted((row, column) for row, column, _, formula in ours if formula)
    areas = [area for area, _ in rectangles((position, _Sort.DOWNSTREAM) for position in formulas)]
    others = {(row, column): Cell(value) for row, column, value, formula in ours if not formula}
    return areas, dict(sorted(others.items()))


def _text(cell: Cell) -> str:
    return _CONTROLS.sub("", cell.plain or str(cell.value))


def _true_of_each(test: str, cell_range: str, area: Area) -> str:
    """Give the condition that a test holds in every cell of an area, and that the area has not moved."""
    rows_and_columns = size_of(area) * (area.top + area.bottom + area.left + area.right) // 2  # added over its cells
    return f"SUMPRODUCT({test}*(ROW({cell_range})+COLUMN({cell_range})))={rows_and_columns}"


def _same_numbers(cell_range: str, area: Area, cells: Mapping[Position, Cell]) -> str:
    """Give the condition that a checksum of the numbers, each weighted by its place, is what it was."""
    total = size = 0.0
    floor = math.log(_FINEST)
    for row, column in positions_in(area):
        value = float(cells[row, column].value)
        term = (math.log(abs(value) + _FINEST) - floor) * math.sqrt(row + column * math.pi)
        total, size = total + math.copysign(term, value), size + term
    slack = _SLACK_OF_A_NUMBER * math.sqrt(area.bottom + area.right * math.pi) + _SLACK_OF_A_SUM * size
    finest = literal(_FINEST)
    weights = f"SQRT(ROW({cell_range})+COLUMN({cell_range})*PI())"
    terms = f"SIGN({cell_range})*(LN(ABS({cell_range})+{finest})-LN({finest}))*{weights}"
    return f"ABS(SUMPRODUCT({terms})-({literal(total)}))<{literal(float(f'{slack:.1e}'))}"


def _same_long_text(cell: str, text: str) -> Iterator[str]:
    """Compare a text of any length, a piece to a formula."""
    text = _CONTROLS.sub("", text)
    if len(quoted(text)) <= _LONGEST_PART:
        yield f"EXACT(CLEAN({cell}),{quoted(text)})"
        return
    # Programs count characters differently, so the pieces are searched for and not cut out.
    step = _LONGEST_PART // 2
    pieces = [quoted(text[start : start + step]) for start in range(0, len(text), step)]
    yield from (f"ISNUMBER(FIND({piece},CLEAN({cell})))" for piece in pieces)
    yield f"LEN(CLEAN({cell}))<={len(text.encode('utf-16-le', 'replace')) // 2}"


class _Column:
    """The hidden column of guards, while it is filled."""

    def __init__(self, top: int) -> None:
        self._top = top
        self._formulas: list[str] = []

    def every(self, conditions: list[str]) -> str:
        """Give a formula that is true if all the conditions are, however many there are."""
        first, letters = self._top + len(self._formulas) + 1, column_letters(GUARD_COLUMN)
        self._formulas += conditions or ["TRUE"]
        return f"AND({letters}{first}:{letters}{self._top + len(self._formulas)})"

    def total(self, terms: list[str]) -> str:
        """Give a formula for the sum of some counts. If it would be too long, its parts go into cells."""
        joined = "+".join(terms)
        if len(joined) <= _LONGEST_PART:
            return joined
        cells = []
        for half in (terms[: len(terms) // 2], terms[len(terms) // 2 :]):
            self._formulas.append(self.total(half))
            cells.append(f"{column_letters(GUARD_COLUMN)}{self._top + len(self._formulas)}")
        return "+".join(cells)

    def write(self, sheet: Any, whole: str) -> None:
        sheet.set_column(GUARD_COLUMN - 1, GUARD_COLUMN - 1, None, None, {"hidden": True})
        for row, formula in enumerate([whole, *self._formulas], self._top - 1):
            sheet.write_formula(row, GUARD_COLUMN - 1, formula, None, True)
