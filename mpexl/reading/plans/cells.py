"""The rule that completes a column's cells: decimal commas, a tolerance in the header, and blanks that repeat."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.plans.plan import ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.quantities import INPUTS, NAMES, POWERS
from mpexl.reading.regions.table import Slot

_DECIMAL_COMMA = re.compile(r"-?(?:\d+,\d\d?|0,\d+)")
_DITTO_MARKS = ('"', "〃", "″", "''", "↑")
_LONGEST_DITTO = 14  # characters

_Slots = tuple[Slot, ...]


def filled_in(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """Give each row the values that a person would read for it."""
    decimal_commas = _has_decimal_commas(table)
    continuing = _continuing_rows(table)
    for column in table.columns:
        slots = column.slots
        if table.block.layout != "table":
            slots = _continued_line(column, table)
        elif column.kind == "distance" and setting.total_distance and not column.amounts:
            slots = (setting.total_distance,) * len(table)
        elif not all(slot.amounts for slot in slots):
            slots = _continued_column(column, table, continuing)
        if decimal_commas:
            slots = tuple(slot._replace(amounts=tuple(map(_as_decimal, slot.amounts))) for slot in slots)
        slots = _with_tolerance_of_header(column, slots)
        if slots is not column.slots:
            yield ColumnProposal(column, replace(column, slots=slots))


def _has_decimal_commas(table: TablePlan) -> bool:
    """Whether a table writes 2,5 and never 2.5, so that the comma in 1,250 is a decimal one too."""
    slots = (slot for column in table.columns if column.kind not in NAMES for slot in column.slots if slot.amounts)
    typed = [slot.cell.value for slot in slots if slot.cell and isinstance(slot.cell.value, str)]
    return any(map(_DECIMAL_COMMA.fullmatch, typed)) and not any("." in text for text in typed)


def _as_decimal(amount: Amount) -> Amount:
    return amount if amount.last is not None else with_decimal_comma(amount)


def with_decimal_comma(amount: Amount) -> Amount:
    """Read 1,250 as 1.25. Any other amount stays as it is."""
    return amount if amount.otherwise is None else amount._replace(value=amount.otherwise, digit=0.001, otherwise=None)


def _with_tolerance_of_header(column: ColumnPlan, slots: _Slots) -> _Slots:
    """The slots under a label such as "Target power ±1.5 dB", with that tolerance where they have none of their own."""
    label = column.label
    is_in = label.says("including") or label.concepts >= {"maximum", "tune_up"}
    if label.kind not in POWERS or not label.plus_db or is_in:
        return slots

    def with_tolerance(amount: Amount) -> Amount:
        return amount if amount.plus else amount._replace(plus=label.plus_db, plus_unit=units.DB)

    return tuple(slot._replace(amounts=tuple(map(with_tolerance, slot.amounts))) for slot in slots)


def _continuing_rows(table: TablePlan) -> frozenset[int]:
    """The rows that leave the first column of names blank, and so belong to the group above them."""
    leader = next((column for column in table.columns if column.kind in NAMES), None)
    return frozenset(row for row in range(1, len(table)) if leader and leader.slots[row].cell is None)


def _continued_column(column: ColumnPlan, table: TablePlan, continuing: frozenset[int]) -> _Slots:
    """The slots of a column with blanks and dittos filled in from above.

    Without merges, a name or a shared input stands only in the first row of its group.
    """
    kind, slots = column.kind, list(column.slots)
    only_in_first = _is_shared(column, table) and all(slots[row].cell is None for row in continuing)
    is_leader = column is next((each for each in table.columns if each.kind in NAMES), None)
    follows = is_leader or only_in_first or (kind in NAMES and kind != "channel")
    may_say_ditto = kind in INPUTS or kind in NAMES
    for row, slot in enumerate(column.slots[1:], start=1):
        if slot.cell:
            repeats = may_say_ditto and not slot.amounts and _is_ditto(str(slot.cell.value).strip())
        else:
            in_group = row in continuing and table.subtitles[row] == table.subtitles[row - 1]
            repeats = kind == "product" or (kind == "market" and column is table.columns[0]) or (follows and in_group)
        if repeats and not slots[row - 1].blank:
            slots[row] = slots[row - 1]
    return tuple(slots)


def _continued_line(column: ColumnPlan, table: TablePlan) -> _Slots:
    """The slots of a line of a transposed table, where one distance serves all modes and one gain all channels."""
    named = table.kinds & {"mode", "name", "radio", "antenna", "module", "product", "band"}
    is_shared = column.kind == "distance" or (column.kind in ("gain", "tolerance") and not named)
    if is_shared and all(slot.cell is None for slot in column.slots[1:]):
        return column.slots[:1] * len(table)
    return column.slots


def _is_shared(column: ColumnPlan, table: TablePlan) -> bool:
    """Whether a column is an input that a mode's channels have in common."""
    if column.kind == "power":
        return len(table.of_kind("power")) > 1 and column.label.says("tune_up", "target")
    if column.kind in ("duty", "loss"):  # these lower the exposure, so a row that has its own gain keeps its blank
        return all(any(slot.cell is None for slot in gain.slots) for gain in table.of_kind("gain"))
    return column.kind in ("gain", "distance", "tolerance")


def _is_ditto(text: str) -> bool:
    return text in _DITTO_MARKS or (len(text) <= _LONGEST_DITTO and concepts(text) == {"ditto"})
