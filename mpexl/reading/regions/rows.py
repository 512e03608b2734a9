"""What each row under a table's header is: a mode, a sum, a subtitle or something else."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import Concepts, concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.language.topics import region_in
from mpexl.reading.quantities import INPUTS, NAMES, RESULTS, SOURCES, Kind, Kinds
from mpexl.reading.regions.headers import Header
from mpexl.reading.regions.page import Page, text_of
from mpexl.reading.regions.table import FIGURES, Slot

_OF_A_SENTENCE: Concepts = frozenset(
    {"simultaneous", "remark", "result", "pass", "fail", "sum", "total", "not", "can", "limit"}
)
_OF_A_SUM: Concepts = frozenset({"sum", "total"})
_OF_THE_WORST_CASE: Concepts = frozenset({"maximum", "filler", "result", "value"})
_OF_THE_LAB: Concepts = frozenset({"signature", "unused", "instrument", "uncertainty"})
_OF_A_NAME: Concepts = frozenset({"mode", "radio", "module", "antenna"})
_HEADS_A_LIST: Concepts = frozenset({"simultaneous", "instrument", "uncertainty"})
_WITH_A_SOURCE: Kinds = frozenset({"frequency", "gain"})  # beside a power, either makes a row a transmitter's
_RATED = re.compile(r"\d ?(?:db[imd]|[mk]?w|watts?)\b")  # the name of a mode: "High power, 5 W"
_HEADS_A_GRID = re.compile(r"\D*hz", re.IGNORECASE)  # "Frequency (MHz)", before the distances of thresholds
_AWAITED = re.compile(r"\btb[acdm]\b|\?|pending|to be |to follow|unknown|待|未定|미정")
_FROM_EMPTY_CELLS = (0, 1, 0.001)  # what a template's formulas make of a blank power
_LEAST_FREQUENCY = 2  # below this, a number that strays under "Frequency" is a ratio
_MOST_FIGURES_OF_A_LINE = 2  # in decibels and linear
_MOST_CELLS_OF_A_LINE = 3  # a label, a value and a unit
_LONGEST_PLACEHOLDER = 25  # characters
_MOST_WORDS_OF_A_NAME = 4
_MOST_WORDS_OF_AN_UNKNOWN_NAME = 2
_FEWEST_STEPS = 3
_STEPS_OF_A_GRID = ({5}, {10})  # millimetres


class Sort(Enum):
    """What a row under a header is."""

    MODE = auto()
    NAME_ONLY = auto()
    SUM = auto()
    WORST_CASE = auto()  # the highest of the results above it
    UNUSED = auto()  # of a template, with no transmitter entered
    QUOTED = auto()  # of a rule's grid of thresholds
    OTHER = auto()


class Filled(NamedTuple):
    """A cell of a row, with the kind of the column that it stands in."""

    kind: Kind | None
    slot: Slot


class SheetRow(NamedTuple):
    """One row of the sheet, seen through the columns of a header."""

    number: int
    slots: tuple[Slot, ...]  # one for each heading
    sort: Sort
    inputs: Kinds  # those that it has figures for
    cells: tuple[Filled, ...] = ()  # without those merged down from above; not listed for a plain mode

    @property
    def first(self) -> str:
        """The words that it begins with."""
        return (text_of(self.cells[0].slot.cell) or "") if self.cells else ""


def sort_rows(page: Page, header: Header, numbers: Iterable[int]) -> list[SheetRow]:
    """Say what each of the sheet's rows under a header is."""
    rows = list(_without_grids(_without_lists(_without_afterwords(_each_by_itself(page, header, numbers)))))
    if not any(row.sort is Sort.MODE for row in rows) or rows[0].sort in (Sort.NAME_ONLY, Sort.OTHER):
        return rows  # its lone names are subtitles
    by_number = {row.number: row for row in rows}
    return [
        row._replace(sort=Sort.MODE) if row.sort is Sort.NAME_ONLY and _is_unfinished(page, row, by_number) else row
        for row in rows
    ]


def _each_by_itself(page: Page, header: Header, numbers: Iterable[int]) -> Iterator[SheetRow]:
    """Sort each row by its own cells. One that is filled in just like the whole mode above it needs no reading."""
    places = [heading.column for heading in header.headings]
    kinds = [heading.label.kind for heading in header.headings]
    whole: SheetRow | None = None
    whole_shape = None
    for number in numbers:
        slots = tuple([page.slot(number, place) for place in places])
        shape = [(slot.source.row == number, slot.cell.formula is None) if slot.amounts and slot.cell else None
                 for slot in slots]  # fmt: skip
        if whole and whole.number == number - 1 and shape == whole_shape and not _HEADS_A_GRID.match(slots[0].text):
            row = whole = SheetRow(number, slots, Sort.MODE, whole.inputs)
        else:
            row = _Evidence(number, kinds, slots).row()
            typed = {kind for kind, slot in row.cells if slot.amounts and not slot.is_formula}
            is_whole = row.sort is Sort.MODE and typed & SOURCES and typed & _WITH_A_SOURCE
            whole, whole_shape = row if is_whole else None, shape
        yield row


class _Evidence:
    """What the cells of one row show, for a row that has to be read."""

    def __init__(self, number: int, kinds: list[Kind | None], slots: tuple[Slot, ...]) -> None:
        self._number, self._kinds, self._slots = number, kinds, slots
        by_column: dict[int, Filled] = {}
        for kind, slot in zip(kinds, slots, strict=True):
            if slot.source.row == number and not slot.blank:
                by_column.setdefault(slot.source.column, Filled(kind, slot))
        self._cells = tuple(by_column.values())
        self._entered = {each.kind for each in self._cells if self._is_entered(each)}
        self._first = (text_of(self._cells[0].slot.cell) or "") if by_column else ""
        self._said = concepts(self._first)
        self._inputs = frozenset(kind for kind, slot in self._cells if kind and kind in INPUTS and slot.amounts)
        self._has_results = any(kind in RESULTS and slot.amounts for kind, slot in self._cells)

    def row(self) -> SheetRow:
        return SheetRow(self._number, self._slots, self._sort(), self._inputs, self._cells)

    def _sort(self) -> Sort:
        if not self._entered and not self._has_power():
            return Sort.UNUSED
        if self._is_sum():
            return Sort.SUM
        if self._is_worst_case():
            return Sort.WORST_CASE
        if self._is_line_of_a_form() or self._is_about_the_lab():
            return Sort.OTHER
        named = bool(self._entered & NAMES) or ("market" in self._entered and region_in(self._first) is not None)
        if not named and not self._describes_a_transmitter():
            return Sort.OTHER if self._first else Sort.UNUSED
        if self._inputs or (named and self._has_results):
            return Sort.MODE
        if self._said & _OF_A_SENTENCE:
            return Sort.OTHER
        if named and self._has_placeholders():
            return Sort.MODE
        return Sort.NAME_ONLY if self._first and self._cells[0].kind in NAMES else Sort.OTHER

    def _is_entered(self, filled: Filled) -> bool:
        """Whether someone typed the cell or linked it to a filled one, as against what a template fills in."""
        kind, slot = filled
        formula = slot.cell.formula if slot.cell else None
        if formula is None:
            return kind != "unused" and not slot.text.startswith("±")
        if slot.amounts and slot.amounts[0].value in _FROM_EMPTY_CELLS:
            return False
        from_its_row = re.search(rf"(?<![!\w])\$?[A-Z]+\$?{self._number}\b", formula)
        is_a_link = "!" in formula and (kind in NAMES or kind == "frequency")
        return not from_its_row and (is_a_link or (kind in SOURCES and kind != "power"))

    def _has_power(self) -> bool:
        powers = (slot.amounts[0] for kind, slot in self._cells if kind == "power" and slot.amounts)
        return any(power.value not in _FROM_EMPTY_CELLS and power.bound != "±" for power in powers)

    def _is_sum(self) -> bool:
        """Whether the row adds up others, as "Total" or "WLAN + BT" does."""
        if self._inputs & SOURCES:
            only_a_total = self._said & _OF_A_SUM and self._said <= _OF_A_SUM | {"power", "eirp"}
            return bool(only_a_total) and not self._inputs & _WITH_A_SOURCE and not self._is_line_of_a_form()
        if "gain" in self._inputs or (_has_frequency(self._cells) and not self._has_results):
            return False  # "MIMO", with its power still to come
        adds_names = "+" in self._first and not self._inputs
        return bool(self._said & _OF_A_SUM) or "simultaneous" in self._said or adds_names

    def _is_worst_case(self) -> bool:
        only_that = self._said <= _OF_THE_WORST_CASE and not read_label(self._first).unknown_words
        return "maximum" in self._said and only_that and not self._inputs

    def _is_line_of_a_form(self) -> bool:
        """Whether the row is such as `Distance | 20 | cm`, under the table."""
        first, label = self._first, read_label(self._first)
        figures = [kind for kind, slot in self._cells if slot.amounts]
        if len(figures) > _MOST_FIGURES_OF_A_LINE and (not label.unit or _RATED.search(normalise(first))):
            return False
        if label.kind == "channel" and not figures and len(first.split()) == 1 and not label.unknown_words:
            return True  # the head of a transposed table
        of_tune_up = label.unit and label.says("target", "tolerance", "tune_up")
        is_worded = label.has_noun or label.says("threshold", "margin") or of_tune_up
        if label.kind in FIGURES and is_worded and not (label.band or technologies(first)):
            return bool(label.unit) or len(set(figures)) <= 1  # else a mode called "High power"
        return first.rstrip().endswith((":", "：")) and len(self._cells) <= _MOST_CELLS_OF_A_LINE

    def _is_about_the_lab(self) -> bool:
        """Whether the row gives a signature, the room's temperature, the supply or an instrument."""
        if not self._said & _OF_THE_LAB or technologies(self._first):
            return False
        could_be_a_name = self._said & _OF_A_NAME or read_label(self._first).unknown_words
        return not (self._inputs & (SOURCES | {"gain"}) and (len(self._inputs) > 1 or could_be_a_name))

    def _describes_a_transmitter(self) -> bool:
        """Whether a row without a name has what only a mode has."""
        if self._entered & (SOURCES | {"frequency", "band"}) or self._has_power():
            return True
        if "gain" in self._inputs:
            return "power" not in self._kinds
        return "distance" in self._entered & self._inputs and self._has_results and SOURCES.isdisjoint(self._kinds)

    def _has_placeholders(self) -> bool:
        """Whether the row has "TBD" or "See the module's report" where the inputs should be."""
        texts = [slot.text for kind, slot in self._cells[1:] if kind in INPUTS]
        refers = any("elsewhere" in concepts(text) for text in texts) and read_label(self._first).unknown_words
        if refers or (texts and technologies(self._first)):
            return True
        short = [kind for kind, slot in self._cells if kind in INPUTS and len(slot.text) < _LONGEST_PLACEHOLDER]
        return len(self._cells) > 1 and (len(short) > 1 or any(kind in SOURCES for kind, _ in self._cells))


def _has_frequency(cells: Iterable[Filled]) -> bool:
    amounts = (amount for kind, slot in cells if kind == "frequency" for amount in slot.amounts)
    return any(amount.value >= _LEAST_FREQUENCY for amount in amounts)


def _without_afterwords(rows: Iterable[SheetRow]) -> Iterator[SheetRow]:
    """Demote the rows between an empty row and the next mode, unless they could be a transmitter's."""
    last_mode, is_apart, before = None, False, 0
    for row in rows:
        if row.sort is not Sort.UNUSED or row.cells:
            is_apart, before = is_apart or (last_mode is not None and row.number > before + 1), row.number
        if row.sort is Sort.MODE and is_apart and row.cells and not _could_transmit(row):
            yield row._replace(sort=Sort.OTHER)
            continue
        if row.sort is Sort.MODE:
            last_mode, is_apart = row, False
        yield row


def _could_transmit(row: SheetRow) -> bool:
    """Whether a row names a radio, awaits its figures, or has a figure that suits its column."""
    texts = " ".join(slot.text for _, slot in row.cells)
    if technologies(texts) or find_band(texts) or _AWAITED.search(normalise(texts)) or "elsewhere" in concepts(texts):
        return True
    units = [slot.amounts[0].unit for kind, slot in row.cells if kind in FIGURES and slot.amounts]
    has_errors = any(slot.is_formula or slot.text.startswith("#") for _, slot in row.cells)
    return has_errors or any(
        unit is None or unit.dimension not in ("length", "unused", "time", "percent") for unit in units
    )


def _without_lists(rows: Iterable[SheetRow]) -> Iterator[SheetRow]:
    """Demote the rows under a heading such as "Simultaneous" or "Instruments", unless they have a mode's inputs."""
    usual: Kinds = frozenset()
    heading: frozenset[str] = frozenset()
    for row in rows:
        if row.sort is not Sort.MODE and (said := concepts(row.first) & _HEADS_A_LIST):
            heading = said if usual else heading
        elif heading and row.cells and not row.inputs >= usual and not _breaks_out(row, heading):
            yield row._replace(sort=Sort.OTHER) if row.sort in (Sort.MODE, Sort.NAME_ONLY) else row
            continue
        elif row.sort is Sort.MODE and row.inputs & SOURCES:
            usual = row.inputs
        yield row


def _breaks_out(row: SheetRow, heading: frozenset[str]) -> bool:
    """Whether a row is a transmitter's after all. A list of sums names radios, and one of instruments frequencies."""
    return _has_frequency(row.cells) if "simultaneous" in heading else bool(technologies(row.first))


def _without_grids(rows: Iterable[SheetRow]) -> Iterator[SheetRow]:
    """Mark the rows of a quoted grid of thresholds: "MHz" before distances in even steps, then each frequency."""
    last, width = None, 0  # of the grid
    for row in rows:
        numbers = [slot.amounts[0].value for _, slot in row.cells if slot.amounts]
        steps = {after - before for before, after in pairwise(numbers)}
        if len(numbers) >= _FEWEST_STEPS and steps in _STEPS_OF_A_GRID and read_label(row.first).kind == "frequency":
            last, width = row.number, len(numbers)
        elif last == row.number - 1 and not row.first and len(numbers) > width and numbers[1:] == sorted(numbers[1:]):
            last = row.number
        yield row._replace(sort=Sort.QUOTED) if last == row.number else row


def _is_unfinished(page: Page, row: SheetRow, by_number: dict[int, SheetRow]) -> bool:
    """Whether a name with no figures is a mode that someone forgot to fill in, and not a subtitle or a note."""
    above, below = by_number.get(row.number - 1), by_number.get(row.number + 1)
    name = row.cells[0].slot
    length = len(name.text.split())
    is_a_text = length > _MOST_WORDS_OF_A_NAME or name.text.endswith((":", "：", "."))
    if above is None or above.sort is not Sort.MODE or is_a_text or page.merge_at(row.number, name.source.column):
        return False
    if below and below.sort is Sort.MODE:
        return not page.slot(below.number, name.source.column).blank
    could_be_a_radio = find_band(name.text) or technologies(name.text) or length <= _MOST_WORDS_OF_AN_UNKNOWN_NAME
    return bool(could_be_a_radio) and not read_label(name.text).kind
