"""Telling a rule's own tables of limits and thresholds from a lab's tables."""

import re

from mpexl.reading.language.bands import technologies
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.units import MW
from mpexl.reading.quantities import NAMES, SOURCES
from mpexl.reading.regions.table import FIGURES, Column, Slot, Table

QUOTED = "a quoted table of limits"

# A limit as a rule prints it: "f/1500", "(100)*", "*180/f²".
_LAW = re.compile(r".*(?<![a-z])f(?![a-z]).*|\W*\(?[\d.]+\)?\W*\*.*|\*.*", re.IGNORECASE)
_NARROWEST_RANGE = 2  # a rule's ranges end at twice their lowest frequency or more, and a radio's do not
_NARROWEST_LONE_RANGE = 20  # in a table of one row, where nothing else speaks of a rule
_LEAST_MHZ = 1e-6  # for a range that begins at 0
_RANGE = re.compile(r"\d\D*[-–—~～]|[<>≤≥＜＞]|\bto\b|above|below|hz", re.IGNORECASE)
_LOW_POWER_THRESHOLDS_MW = {20, 40, 100, 200}  # of EN 62479


def quotes_a_rule(table: Table) -> bool:
    """Whether a table has limits or thresholds, but no transmitter."""
    kinds, powers = table.kinds, table.of_kind("power")
    if len(powers) > 1 and "gain" not in kinds and not any(column.label.has_noun for column in powers):
        return sum(bool(column.label.at_cm) for column in powers) > 1  # a threshold for each distance
    if not kinds & (SOURCES | NAMES) and len({column.label.at_cm for column in table.of_kind("threshold")}) > 2:
        return True
    if "measured_limit" in kinds and not kinds & {"measured_sar", "measured_density", "frequency", "band", "gain"}:
        return True
    if kinds & {"power", "gain", "eirp", "erp", "measured_sar"}:
        texts = (slot.text for column in table.of_kind("eirp", "erp") for slot in column.slots if not slot.amounts)
        return "gain" not in kinds and (any(map(_LAW.fullmatch, texts)) or _lists_thresholds(table))
    measured = any(column.label.says("measured") or column.label.at_cm for column in table.columns)
    fields = table.of_kind("field", "magnetic")
    in_decibels = any(column.label.unit and column.label.unit.decibels for column in fields)
    compares = (fields and "field_limit" in kinds) or kinds >= {"density", "limit"}
    if measured or in_decibels or compares or kinds & {"mode", "radio", "name", "distance"}:
        return False
    widest = max((_width(slot) for column in _ranges(table) for slot in column.slots), default=1)
    is_marked = len(table) > 1 or _is_titled(table) or any(_LAW.fullmatch(each.slots[0].text) for each in table.columns)
    return widest >= (_NARROWEST_RANGE if is_marked else _NARROWEST_LONE_RANGE)


def rules_rows(table: Table) -> list[int]:
    """The rows of a quoted table that are the rule's, and not a transmitter that someone added beneath it."""
    frequencies = [column.slots for column in _ranges(table)[:1]]
    by_ranges = [slots for slots in frequencies if any(_width(slot) > 1 for slot in slots)]
    return [
        row
        for row in range(len(table))
        if not any(technologies(column.slots[row].text) for column in table.columns if not column.slots[row].amounts)
        and all(slots[row].blank or slots[row].amounts or _RANGE.search(slots[row].text) for slots in frequencies)
        and all(slots[row].blank or _RANGE.search(slots[row].text) for slots in by_ranges)
    ]


def _ranges(table: Table) -> list[Column]:
    """The columns that could hold a rule's ranges of frequency. With a unit, they may be called bands."""
    return table.of_kind("frequency") or [column for column in table.of_kind("band") if column.label.unit]


def _lists_thresholds(table: Table) -> bool:
    """Whether its only figures are powers for conditions of use, under a title or with values that mark thresholds."""
    figures = [column for column in table.columns if column.kind in FIGURES - {"frequency", "distance"}]
    if len(figures) != 1 or figures[0].kind not in SOURCES or table.kinds & (NAMES - {"condition"}):
        return False
    [powers] = figures
    frequencies = [slot for column in table.of_kind("frequency") for slot in column.slots]
    if len(table) == 1 or not all(_RANGE.search(slot.text) for slot in frequencies):
        return False
    in_mw = powers.label.unit == MW and "condition" in table.kinds and not frequencies
    of_low_power = in_mw and {amount.value for amount in powers.amounts} <= _LOW_POWER_THRESHOLDS_MW
    return of_low_power or (_is_titled(table) and not powers.label.has_noun)


def _is_titled(table: Table) -> bool:
    return table.title is not None and not concepts(table.title.text).isdisjoint({"threshold", "limit"})


def _width(slot: Slot) -> float:
    """The highest frequency of a range over its lowest, or 1 for what is no range."""
    return max((amount.last / (amount.value or _LEAST_MHZ) for amount in slot.amounts if amount.last), default=1)
