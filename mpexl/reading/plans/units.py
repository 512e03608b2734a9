"""The rule that finds the units that headers leave out, from magnitudes and from the sheet's own arithmetic."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from mpexl.model.calculation import MOBILE_CM, Unit
from mpexl.reading.language import units
from mpexl.reading.language.labels import Label
from mpexl.reading.plans.arithmetic import sample_rows
from mpexl.reading.plans.plan import ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.plans.row import PlannedRow
from mpexl.reading.quantities import QUANTITIES
from mpexl.reading.witness import Witness, best, possible_eirps_mw, shows

_ROWS_TRIED = 8
_MOST_GUESSES = 100
_MOST_DECIBELS = 70  # a larger number is linear
_MOST_METRES = 5  # a bare distance from here on is in cm or mm


def likeliest_units(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """Each column takes its likeliest unit among the guesses that explain most. The others stay in doubt."""
    open_units = {
        column: candidates for column in table.columns if (candidates := _candidates(column, table, setting.portable))
    }
    guesses = list(open_units.values())
    if 1 < math.prod(map(len, guesses)) <= _MOST_GUESSES:

        def score(guess: tuple[Unit, ...]) -> tuple[int]:
            plan = table.with_columns(dict(zip(open_units, map(_in_unit, open_units, guess), strict=True)))
            with_duty = any(column.kind == "duty" for column in open_units)
            return (sum(sum(_checks(row, with_duty)) for row in sample_rows(plan, setting, _ROWS_TRIED)),)

        kept = zip(*best(product(*guesses), score), strict=True)
        guesses = [
            [unit for unit in candidates if unit in fitting] for candidates, fitting in zip(guesses, kept, strict=True)
        ]
    for column, (first, *others) in zip(open_units, guesses, strict=True):
        yield ColumnProposal(column, _in_unit(column, first, *others))


def _in_unit(column: ColumnPlan, unit: Unit, *others: Unit) -> ColumnPlan:
    return replace(column, label=column.label._replace(unit=unit), other_units=others)


def _candidates(column: ColumnPlan, table: TablePlan, portable: bool) -> list[Unit]:
    """The units that a column's bare numbers may be in, the likeliest first. It is empty if that is not in question."""
    label = column.label
    if label.unit and column.kind != "duty":
        return []
    bare = [amount.value for amount in column.amounts if not amount.unit]
    if bare and column.kind == "duty" and label.unit in (None, units.PERCENT):
        return _duty_units(label, bare)
    if label.unit or not bare:
        return []
    if typed := Counter(amount.unit for amount in column.amounts if amount.unit):
        return [unit for unit, _ in typed.most_common()]
    if column.kind in ("power", "eirp", "erp", "cap"):
        has_tolerance = any(amount.plus is not None for amount in column.amounts)
        return [units.DBM] if has_tolerance else _power_units(label, bare)
    if column.kind == "gain":
        # Beside linear powers, a bare "G" is that of S = PG/4πR².
        is_symbol = not label.concepts and all(power.label.is_linear for power in table.of_kind("power"))
        return sorted(_gain_units(label, bare), key=lambda unit: unit.decibels if is_symbol else 0)
    if column.kind in ("distance", "safe_distance"):
        return _distance_units(bare, portable)
    usual = QUANTITIES[column.kind].usual_unit if column.kind else None
    return [usual] if usual else []


def _duty_units(label: Label, values: list[float]) -> list[Unit]:
    if min(values) < 0 and not label.unit:
        return [units.DB]
    if max(values) > 1 or (label.fixed and label.unit):
        return [units.PERCENT]
    return [units.NUMERIC, units.PERCENT] if label.unit else [units.NUMERIC]


def _power_units(label: Label, values: list[float]) -> list[Unit]:
    if min(values) <= 0:
        return [units.DBM]
    if max(values) > _MOST_DECIBELS:
        return [units.MW, units.WATT]
    return [units.DBM, units.MW] if label.says("tune_up", "target") else [units.DBM, units.MW, units.WATT]


def _gain_units(label: Label, values: list[float]) -> list[Unit]:
    if min(values) <= 0:
        return [units.DBI]
    return [units.NUMERIC] if max(values) > _MOST_DECIBELS or label.says("ratio") else [units.DBI, units.NUMERIC]


def _distance_units(values: list[float], portable: bool) -> list[Unit]:
    if set(values) == {MOBILE_CM} and not portable:
        return [units.CM]
    return [units.CM, units.MM, units.METRE] if max(values) < _MOST_METRES else [units.CM, units.MM]


def _checks(row: PlannedRow, with_duty: bool) -> Iterator[bool]:
    """Whether a linear figure repeats one in dB, whether the EIRP follows, and whether the density does."""
    for figures in (row.figures("power"), row.figures("gain"), row.figures("eirp")):
        pairs = ((a, b) for a, b in product(figures, repeat=2) if a.unit.decibels and not b.unit.decibels)
        yield any(shows(linear, in_db.value, (1 / in_db.rounding, in_db.rounding)) for in_db, linear in pairs)
    witness = Witness(row)
    yield bool(row.figures("power") and row.figures("gain")) and any(map(witness.shows_eirp, possible_eirps_mw(row)))
    yield any(map(witness.at_distance, possible_eirps_mw(row, with_duty)))
