"""What each row under a table's header is: a mode, a sum, a subtitle or something else."""

import re
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.quantities import INPUTS, NAMES, RESULTS, SOURCES
from mpexl.reading.regions.page import Page, text_of
from mpexl.reading.regions.table import Column, Slot

_SENTENCE = {"simultaneous", "remark", "result", "pass", "fail", "sum", "total", "not", "can", "limit"}
_RATED = re.compile(r"\d ?(?:db[imd]|[mk]?w|watts?)\b")  # the name of a mode: "High power, 5 W"
_FROM_EMPTY_CELLS = (0, 1, 0.001)  # what a template's formulas make of a blank power
_LEAST_FREQUENCY = 2  # below this, a number that strays under "Frequency" is a ratio


class Sort(Enum):
    MODE = auto()
    NAME_ONLY = auto()
    SUM = auto()
    UNUSED = auto()  # of a template, with nothing entered
    OTHER = auto()


class Filled(NamedTuple):
    kind: str | None
    slot: Slot


class Row:
    """One row, seen through the columns of a table."""

    def __init__(self, number: int, columns: list[Column], slots: list[Slot]) -> None:
        self.number, self.slots = number, slots
        self._has_power_column = any(column.kind == "power" for column in columns)
        own: dict[int, Filled] = {}
        for column, slot in zip(columns, slots, strict=True):
            if slot.source.row == number and not slot.blank:  # not the lower part of a merge
                own.setdefault(slot.source.column, Filled(column.kind, slot))
        self.own = list(own.values())
        entered = (each for each in self.own if not each.slot.is_formula and each.kind != "unused")
        self.typed = [each for each in entered if not each.slot.text.startswith("±")]  # templates fill that in
        self.first = (text_of(self.own[0].slot.cell) or "") if self.own else ""
        self.said = concepts(self.first)
        self.inputs = {kind for kind, slot in self.own if kind in INPUTS and slot.amounts}
        self.sort = self._sort()

    def _sort(self) -> Sort:
        if not self.typed and not self._has_power():
            return Sort.UNUSED
        if self._is_sum():
            return Sort.SUM
        if self._is_form_line() or self._is_signature() or self._is_worst_case():
            return Sort.OTHER
        named = any(kind in NAMES for kind, _ in self.typed)
        if not named and not self._describes_a_transmitter():
            return Sort.OTHER if self.first else Sort.UNUSED
        if self.inputs or (named and any(kind in RESULTS and slot.amounts for kind, slot in self.own)):
            return Sort.MODE
        if self.said & _SENTENCE:
            return Sort.OTHER
        if named and self._has_placeholders():
            return Sort.MODE
        return Sort.NAME_ONLY if self.first and self.own[0].kind in NAMES else Sort.OTHER

    def _has_power(self) -> bool:
        powers = (slot.amounts[0] for kind, slot in self.own if kind == "power" and slot.amounts)
        return any(power.value not in _FROM_EMPTY_CELLS and power.bound != "±" for power in powers)

    def _is_sum(self) -> bool:
        has_results = any(kind in RESULTS and slot.amounts for kind, slot in self.own)
        if not self.inputs & SOURCES and ("gain" in self.inputs or (self.has_frequency() and not has_results)):
            return False  # "MIMO", with its power still to come
        if not self.inputs & SOURCES:
            return bool(self.said & {"sum", "total", "simultaneous"}) or ("+" in self.first and not self.inputs)
        only_a_total = self.said & {"sum", "total"} and self.said <= {"sum", "total", "power", "eirp"}
        return bool(only_a_total) and not self.inputs & {"gain", "frequency"} and not self._is_form_line()

    def _is_form_line(self) -> bool:
        """Such as `Distance | 20 | cm`, under the table."""
        label = read_label(self.first)
        figures = [kind for kind, slot in self.own if slot.amounts]
        if len(figures) > 2 and (not label.unit or _RATED.search(normalise(self.first))):
            return False
        if label.kind == "channel" and not figures and len(self.first.split()) == 1 and not label.unknown_words:
            return True  # the head of a transposed table
        of_tune_up = label.unit and label.says("target", "tolerance", "tune_up")
        is_worded = label.has_noun or label.says("threshold", "margin") or of_tune_up
        if label.kind in INPUTS | RESULTS and is_worded and not (label.band or technologies(self.first)):
            return bool(label.unit) or len(set(figures)) <= 1  # else a mode called "High power"
        return self.first.rstrip().endswith((":", "：")) and len(self.own) <= 3

    def _is_signature(self) -> bool:
        return "signature" in self.said and not self.inputs & (SOURCES | {"gain"}) and not technologies(self.first)

    def _is_worst_case(self) -> bool:
        """The highest of the results above it."""
        only_that = self.said <= {"maximum", "filler", "result", "value"} and not read_label(self.first).unknown_words
        return "maximum" in self.said and only_that and not self.inputs

    def _describes_a_transmitter(self) -> bool:
        typed = any(kind in SOURCES | {"frequency", "band"} for kind, _ in self.typed)
        return typed or self._has_power() or ("gain" in self.inputs and not self._has_power_column)

    def _has_placeholders(self) -> bool:
        """Such as "TBD" or "See the module's report" where the inputs should be."""
        texts = [slot.text for kind, slot in self.own[1:] if kind in INPUTS]
        refers = any("elsewhere" in concepts(text) for text in texts) and read_label(self.first).unknown_words
        if refers or (texts and technologies(self.first)):
            return True
        short = [kind for kind, slot in self.own if kind in INPUTS and len(slot.text) < 25]
        return len(self.own) > 1 and (len(short) > 1 or any(kind in SOURCES for kind, _ in self.own))

    def has_frequency(self) -> bool:
        amounts = (amount for kind, slot in self.own if kind == "frequency" for amount in slot.amounts)
        return any(amount.value >= _LEAST_FREQUENCY for amount in amounts)


def sort_rows(page: Page, columns: list[Column], places: list[int], numbers: list[int]) -> list[Row]:
    """`places` are the sheet's columns that `columns` stand in."""
    rows = [Row(number, columns, [page.slot(number, place) for place in places]) for number in numbers]
    _set_lists_aside(rows)
    _set_grids_aside(rows)
    has_modes = any(row.sort is Sort.MODE for row in rows)
    if has_modes and rows[0].sort not in (Sort.NAME_ONLY, Sort.OTHER):  # else its lone names are subtitles
        by_number = {row.number: row for row in rows}
        for row in rows:
            if _is_unfinished_mode(page, row, by_number.get(row.number - 1), by_number.get(row.number + 1)):
                row.sort = Sort.MODE
    return rows


def _set_lists_aside(rows: list[Row]) -> None:
    """What stands under a "Simultaneous" heading is no mode, unless it has the inputs of one."""
    usual: set[str | None] = set()
    in_a_list = False
    for row in rows:
        if "simultaneous" in row.said and row.sort is not Sort.MODE:
            in_a_list = bool(usual)
        elif in_a_list and not row.has_frequency() and not row.inputs >= usual:
            row.sort = Sort.OTHER if row.sort in (Sort.MODE, Sort.NAME_ONLY) else row.sort
        elif row.sort is Sort.MODE and row.inputs & SOURCES:
            usual = {*row.inputs}


def _set_grids_aside(rows: list[Row]) -> None:
    """A quoted table of thresholds: "MHz" before distances in even steps, and then a row for each frequency."""
    last = None  # of the grid
    for row in rows:
        numbers = [slot.amounts[0].value for _, slot in row.own if slot.amounts]
        steps = {after - before for before, after in pairwise(numbers)}
        is_head = len(numbers) > 2 and steps in ({5}, {10}) and read_label(row.first).kind == "frequency"
        if is_head or (last == row.number - 1 and row.own and row.own[0].slot.amounts):
            row.sort, last = Sort.UNUSED, row.number


def _is_unfinished_mode(page: Page, row: Row, above: Row | None, below: Row | None) -> bool:
    """A name with no figures: a mode that someone forgot to fill in, unless it is a subtitle or a note."""
    if row.sort is not Sort.NAME_ONLY or above is None or above.sort is not Sort.MODE:
        return False
    name = row.own[0].slot
    length = len(name.text.split())
    if page.merge_at(row.number, name.source.column) or length > 4 or name.text.endswith((":", "：", ".")):
        return False
    if below and below.sort is Sort.MODE:
        return not page.slot(below.number, name.source.column).blank
    return bool(find_band(name.text) or technologies(name.text) or length <= 2) and not read_label(name.text).kind
