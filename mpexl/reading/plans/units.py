"""Units that the headers leave out, from magnitudes and from the sheet's own arithmetic."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from mpexl import physics
from mpexl.model.calculation import MOBILE_CM, Mode, Unit
from mpexl.reading.language import units
from mpexl.reading.language.labels import Label
from mpexl.reading.modes.figure import Entry
from mpexl.reading.modes.printed import densities_shown
from mpexl.reading.modes.record import Record
from mpexl.reading.quantities import QUANTITIES
from mpexl.reading.regions.table import Column, Table

_ROWS_TRIED = 8
_MOST_GUESSES = 100
_MOST_DECIBELS = 70  # a larger number is linear


def infer_units(table: Table, portable: bool) -> None:
    """Each column takes its likeliest unit among the guesses that explain most. The others stay in doubt."""
    columns = [column for column in table.columns if _candidates(column, portable)]
    candidates = [_candidates(column, portable) for column in columns]
    if all(column.label.is_linear for column in table.of_kind("power")):  # then a bare "G" is that of S = PG/4πR²
        for found in (
            own for own, c in zip(candidates, columns, strict=True) if c.kind == "gain" and not c.label.concepts
        ):
            found.sort(key=lambda unit: unit.decibels)
    if 1 < math.prod(map(len, candidates)) <= _MOST_GUESSES:
        scores = {guess: _score(table, columns, guess) for guess in product(*candidates)}
        best = [guess for guess, score in scores.items() if score == max(scores.values())]
        chosen = zip(candidates, zip(*best, strict=True), strict=True)
        candidates = [[unit for unit in found if unit in kept] for found, kept in chosen]
    for column, (first, *others) in zip(columns, candidates, strict=True):
        column.label, column.other_units = column.label._replace(unit=first), tuple(others)


def _candidates(column: Column, portable: bool) -> list[Unit]:
    """The units that its bare numbers may be in, the likeliest first. None if that is not in question."""
    label = column.label
    bare = [amount.value for amount in column.amounts if not amount.unit]
    if bare and column.kind == "duty" and label.unit in (None, units.PERCENT):
        return _of_duty(label, bare)
    if label.unit or not bare:
        return []
    if typed := Counter(amount.unit for amount in column.amounts if amount.unit):
        return [unit for unit, _ in typed.most_common()]
    if column.kind in ("power", "eirp", "erp", "cap"):
        has_tolerance = any(amount.plus is not None for amount in column.amounts)
        return [units.DBM] if has_tolerance else _of_power(label, bare)
    if column.kind == "gain":
        return _of_gain(label, bare)
    if column.kind in ("distance", "safe_distance"):
        return _of_distance(bare, portable)
    usual = QUANTITIES[column.kind].usual_unit if column.kind else None
    return [usual] if usual else []


def _of_duty(label: Label, values: list[float]) -> list[Unit]:
    if min(values) < 0 and not label.unit:
        return [units.DB]
    if max(values) > 1 or (label.fixed and label.unit):
        return [units.PERCENT]
    return [units.NUMERIC, units.PERCENT] if label.unit else [units.NUMERIC]


def _of_power(label: Label, values: list[float]) -> list[Unit]:
    if min(values) <= 0:
        return [units.DBM]
    if max(values) > _MOST_DECIBELS:
        return [units.MW, units.WATT]
    return [units.DBM, units.MW] if label.says("tune_up", "target") else [units.DBM, units.MW, units.WATT]


def _of_gain(label: Label, values: list[float]) -> list[Unit]:
    if min(values) <= 0:
        return [units.DBI]
    return [units.NUMERIC] if max(values) > _MOST_DECIBELS or label.says("ratio") else [units.DBI, units.NUMERIC]


def _of_distance(values: list[float], portable: bool) -> list[Unit]:
    if set(values) == {MOBILE_CM} and not portable:
        return [units.CM]
    return [units.CM, units.MM, units.METRE] if max(values) < 5 else [units.CM, units.MM]


def _score(table: Table, columns: list[Column], guess: tuple[Unit, ...]) -> int:
    """How many of the sheet's own figures come out right in these units."""
    guessed = {
        id(column): replace(column, label=column.label._replace(unit=unit))
        for column, unit in zip(columns, guess, strict=True)
    }
    duty_matters = any(column.kind == "duty" for column in columns)
    score = 0
    for row in range(min(len(table), _ROWS_TRIED)):
        entries = [Entry(guessed.get(id(column), column), column.slots[row]) for column in table.columns]
        score += sum(_checks(Record(Mode("", entries[0].slot.source, 0), entries), duty_matters))
    return score


def _checks(record: Record, duty_matters: bool) -> Iterator[bool]:
    """Does a linear figure repeat one in dB? Does the EIRP follow? Does the density?"""
    for kind in ("power", "gain", "eirp"):
        pairs = product(record.figures(kind), repeat=2)
        yield any(a.unit.decibels and not b.unit.decibels and _close(a.value, b.value) for a, b in pairs)

    duties = [figure.value for figure in record.figures("duty")] + ([] if duty_matters else [1.0])
    losses = [1.0, *(max(figure.value, 1 / figure.value) for figure in record.figures("loss"))]
    powers = [f.value * physics.from_db(min(f.amount.plus or 0, 99)) for f in record.figures("power")]
    peaks = [power * gain.value / loss for power, gain, loss in product(powers, record.figures("gain"), losses)]
    eirps = [figure.value for figure in record.figures("eirp")]
    yield any(_close(peak * duty, eirp) for peak, duty, eirp in product(peaks, (*duties, 1), eirps))

    distances = [figure.value for figure in record.figures("distance") if figure.value] or [MOBILE_CM]
    yield any(
        abs(physics.density_mw_cm2(peak * duty, at_cm or cm) - value) <= min(digit, value * 0.15) + value * 0.02
        for value, digit, at_cm in densities_shown(record)
        for peak, duty, cm in product(peaks or eirps, duties or [1.0], distances)
    )


def _close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=0.02)
