"""Units that the headers leave out, from magnitudes and from the sheet's own arithmetic."""

import math
from collections import Counter
from dataclasses import replace
from itertools import product

from mpexl import physics
from mpexl.model.calculation import MOBILE_CM, Mode, Unit
from mpexl.reading.language import units
from mpexl.reading.layouts.table import Column, Table
from mpexl.reading.modes.figure import Entry
from mpexl.reading.modes.printed import densities_shown
from mpexl.reading.modes.record import Record

_ROWS_TRIED = 8
_MOST_GUESSES = 100


def infer_units(table: Table) -> None:
    open_columns = [(column, found) for column in table.columns if (found := _candidates(column))]
    guesses = (
        list(product(*(found for _, found in open_columns)))
        if math.prod(len(f) for _, f in open_columns) <= _MOST_GUESSES
        else []
    )
    scores = (
        [_score(table, [column for column, _ in open_columns], guess) for guess in guesses] if len(guesses) > 1 else []
    )
    best = [guess for guess, score in zip(guesses, scores, strict=False) if score == max(scores)]
    for place, (column, found) in enumerate(open_columns):
        first, *others = [unit for unit in found if not best or any(guess[place] == unit for guess in best)]
        column.label, column.other_units = column.label._replace(unit=first), tuple(others)


def _candidates(column: Column) -> list[Unit]:
    """The units that its bare numbers may be in, the likeliest first. None if that is not in question."""
    label = column.label
    bare = [amount.value for amount in column.amounts if not amount.unit]
    if not bare:
        return []
    if column.kind == "duty" and label.unit in (None, units.PERCENT):
        if min(bare) < 0 and not label.unit:
            return [units.DB]
        if max(bare) > 1 or (label.fixed and label.unit):
            return [units.PERCENT]
        return [units.NUMERIC, units.PERCENT] if label.unit else [units.NUMERIC]
    if label.unit:
        return []
    typed = [unit for unit, _ in Counter(amount.unit for amount in column.amounts if amount.unit).most_common()]
    if typed:
        return [unit for unit in typed if unit]
    if column.kind in ("power", "eirp", "erp", "cap"):
        if min(bare) <= 0 or any(amount.plus is not None for amount in column.amounts):
            return [units.DBM]
        if max(bare) > 70:
            return [units.MW, units.WATT]
        return [units.DBM, units.MW] if label.says("tune_up", "target") else [units.DBM, units.MW, units.WATT]
    if column.kind == "gain":
        return [units.DBI] if min(bare) <= 0 else [units.NUMERIC] if max(bare) > 70 else [units.DBI, units.NUMERIC]
    if column.kind in ("distance", "safe_distance"):
        if set(bare) == {MOBILE_CM}:
            return [units.CM]
        return [units.CM, units.MM, *([units.METRE] if max(bare) < 5 else [])]
    defaults = {"field": [units.DBUV_M], "measuring_distance": [units.METRE], "loss": [units.DB], "array": [units.DB]}
    return defaults.get(column.kind or "", [units.MW_CM2] if column.kind == "measured_density" else [])


def _score(table: Table, columns: list[Column], guess: tuple[Unit, ...]) -> int:
    """How many of the sheet's own figures come out right in these units."""
    guessed = {
        id(column): replace(column, label=column.label._replace(unit=unit))
        for column, unit in zip(columns, guess, strict=True)
    }
    score = 0
    for row in range(min(len(table), _ROWS_TRIED)):
        entries = [Entry(guessed.get(id(column), column), column.slots[row]) for column in table.columns]
        record = Record(Mode("", entries[0].slot.source, 0), entries)
        for kind in ("power", "gain", "eirp"):
            figures = record.figures(kind)
            score += any(
                a.unit.decibels and not b.unit.decibels and _close(a.value, b.value) for a in figures for b in figures
            )
        duty_matters = any(column.kind == "duty" for column in columns)
        duties = [figure.value for figure in record.figures("duty")] + ([] if duty_matters else [1.0])
        losses = [1.0, *(max(figure.value, 1 / figure.value) for figure in record.figures("loss"))]
        powers = [
            f.value * units.to_internal(f.amount.plus or 0, units.DB)
            for f in record.figures("power")
            if (f.amount.plus or 0) < 99
        ]
        peaks = [p * g.value / loss for p in powers for g in record.figures("gain") for loss in losses]
        shown = [figure.value for figure in record.figures("eirp")]
        score += any(_close(peak * duty, eirp) for peak in peaks for duty in (*duties, 1) for eirp in shown)
        distances = [figure.value for figure in record.figures("distance") if figure.value]
        score += any(
            abs(physics.density_mw_cm2(peak * duty, cm) - value) <= min(digit, value * 0.15) + value * 0.02
            for value, digit, at_cm in densities_shown(record)
            for cm in ([at_cm] if at_cm else distances or [MOBILE_CM])
            for peak in peaks or shown
            for duty in duties or [1.0]
        )
    return score


def _close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=0.02)
