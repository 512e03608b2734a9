"""Rules for the columns of field strengths and their limits, as in the table of a charger."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from mpexl.reading.language.text import normalise
from mpexl.reading.plans.plan import ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.quantities import POWERS

_FROM_AFAR_CM = 100  # a field measured this far away gives the EIRP
_HALF_LIMIT = re.compile(r"(?:\b50 ?%|\bhalf\b).*limit|limit.*\b50 ?%")


def near_fields(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A field that is not the source of the EIRP is a measurement beside its limit, or one of the lab's results."""
    has_power, by_probe = bool(table.kinds & POWERS), _is_by_a_probe(table)
    on_a_range = "measuring_distance" in table.kinds and not by_probe
    for column in table.of_kind("field", "magnetic"):
        label, is_linear = column.label, _is_linear(column)
        from_afar = not is_linear or (label.at_cm or 0) >= _FROM_AFAR_CM or on_a_range
        beside_limit = table.kinds & {"field_limit", "measured_limit"}
        if from_afar and not (label.says("measured") and beside_limit and is_linear):
            continue
        if label.says("measured") or (not has_power and table.kinds & {"field_limit", "magnetic"}):
            yield ColumnProposal(column, replace(column, at_people=True))
        elif has_power:
            yield column.taken_as("e_field" if column.kind == "field" else "h_field")


def _is_linear(column: ColumnPlan) -> bool:
    unit = column.label.unit or next((amount.unit for amount in column.amounts if amount.unit), None)
    return unit is not None and not unit.decibels


def _is_by_a_probe(table: TablePlan) -> bool:
    """Whether a magnetic field was measured close to the product, and so not on a test range."""
    distances = [
        amount.value * unit.factor if (unit := amount.unit or column.label.unit) else _FROM_AFAR_CM
        for column in table.of_kind("measuring_distance")
        for amount in column.amounts
    ]
    is_close = max(distances, default=_FROM_AFAR_CM) < _FROM_AFAR_CM
    has_only_fields = "magnetic" in table.kinds and not table.kinds & POWERS
    return is_close and has_only_fields and all(map(_is_linear, table.of_kind("field", "magnetic")))


def half_limits(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """The "50 % limit" of a charger's table is a mark for further inquiry, and no limit."""
    for column in table.of_kind("field_limit", "limit", "measured_limit", "ratio", "field", "magnetic"):
        is_constant = column.kind != "ratio" or len(column.values) == 1
        if table.kinds & {"field", "magnetic"} and is_constant and _HALF_LIMIT.search(normalise(column.label.text)):
            yield column.taken_as("unused")


def limits_of_fields(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A bare "Limit" is in the unit of the field strength before it, if the table has no density."""
    for before, column in pairwise(table.columns):
        is_bare = column.kind == "limit" and not column.label.unit and not any(amount.unit for amount in column.amounts)
        unit = before.label.unit
        is_a_field = unit and unit.dimension in ("electric", "magnetic") and not unit.decibels
        if is_bare and is_a_field and "density" not in table.kinds:
            yield ColumnProposal(column, replace(column, label=column.label._replace(kind="field_limit", unit=unit)))
