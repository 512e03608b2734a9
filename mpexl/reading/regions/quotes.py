"""Telling a rule's own tables of limits and thresholds from a lab's tables."""

import re

from mpexl.reading.language.bands import technologies
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.quantities import NAMES, SOURCES
from mpexl.reading.regions.table import FIGURES, Slot, Table

QUOTED = "a quoted table of limits"

# A limit as a rule prints it: "f/1500", "(100)*", "*180/f²".
_LAW = re.compile(r".*(?<![a-z])f(?![a-z]).*|\W*\(?[\d.]+\)?\W*\*.*|\*.*", re.IGNORECASE)
_NARROWEST_RANGE = 2  # a rule's ranges end at twice their lowest frequency or more, and a radio's do not
_LOW_POWER_THRESHOLDS_MW = {20, 40, 100, 200}  # of EN 62479


def quotes_a_rule(table: Table) -> bool:
    """Whether a table has limits or thresholds, but no transmitter."""
    kinds, powers = table.kinds, table.of_kind("power")
    if len(powers) > 1 and "gain" not in kinds and not any(column.label.has_noun for column in powers):
        return sum(bool(column.label.at_cm) for column in powers) > 1  # a threshold for each distance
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
    return any(_is_a_rules_range(slot) for column in table.of_kind("frequency") for slot in column.slots)


def is_a_rules_row(table: Table, place: int) -> bool:
    """Whether a row of a quoted table is the rule's, and not a transmitter that someone added beneath it."""
    slots = [column.slots[place] for column in table.columns]
    if any(technologies(slot.text) for slot in slots if not slot.amounts):
        return False
    frequencies = [column.slots[place] for column in table.of_kind("frequency") if not column.slots[place].blank]
    return all(any(character.isdigit() for character in slot.text) for slot in frequencies)


def _lists_thresholds(table: Table) -> bool:
    """Whether its only figures are powers for conditions of use, under a title or with values that mark thresholds."""
    figures = [column for column in table.columns if column.kind in FIGURES - {"frequency", "distance"}]
    if len(figures) != 1 or figures[0].kind not in SOURCES or table.kinds & (NAMES - {"condition"}):
        return False
    [powers] = figures
    titled = table.title is not None and not concepts(table.title.text).isdisjoint({"threshold", "limit"})
    by_tier = "condition" in table.kinds and "frequency" not in table.kinds
    of_low_power = by_tier and {amount.value for amount in powers.amounts} <= _LOW_POWER_THRESHOLDS_MW
    return len(table) > 1 and ((titled and not powers.label.has_noun) or of_low_power)


def _is_a_rules_range(slot: Slot) -> bool:
    return any(amount.last and amount.last >= amount.value * _NARROWEST_RANGE for amount in slot.amounts)
