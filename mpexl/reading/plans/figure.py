"""The numbers in an input's cell that make sense for its quantity, each with its unit settled."""

from functools import lru_cache
from typing import NamedTuple

from mpexl import physics
from mpexl.model.calculation import Printed, Source, Tier, Unit
from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.labels import Label
from mpexl.reading.language.lexicon import Concept
from mpexl.reading.plans.cells import with_decimal_comma
from mpexl.reading.plans.plan import ColumnPlan
from mpexl.reading.quantities import POWERS, QUANTITIES, Kind
from mpexl.reading.regions.table import Slot

_DB_ROUNDING = 0.05  # the most that the rounding of a dB figure is taken to explain
_LINEAR_ROUNDING = 0.05  # the same of a linear figure, as a share of it
_COARSEST_FACTOR, _FINEST_FACTOR = 0.1, 0.01  # a numeric gain of "2" stands for no more than a tenth more or less
_MOST_DB = 99  # of a tolerance, beyond which its factor would overflow
_UNDERFLOW, _OVERFLOW = 1e-30, 1e9  # beyond these, squares and products of inputs leave the range of a float
_EXACT = 1e-9  # the last digit of a figure that was not rounded


class RowEntry(NamedTuple):
    """One cell, with the plan of its column."""

    column: ColumnPlan
    slot: Slot

    @property
    def label(self) -> Label:
        return self.column.label

    @property
    def is_struck(self) -> bool:
        return bool(self.slot.cell and self.slot.cell.struck)


class Figure(NamedTuple):
    """One number that makes sense, with its unit settled."""

    label: Label
    slot: Slot
    amount: Amount
    unit: Unit
    value: float  # in internal units; of a range, the end that gives more exposure
    others: tuple[float, ...] = ()  # what else it may mean
    at_people: bool = False  # as its column says

    @property
    def source(self) -> Source:
        return self.slot.source

    @property
    def printed(self) -> Printed:
        """The figure as the audit compares it."""
        number = chosen_end(self.amount, self.label.kind)
        return Printed(self.label.kind or "", number, self.unit, self.amount.digit, self.slot.source)

    @property
    def tolerance(self) -> float:
        """The factor by which a tolerance in its own cell, as in 18±1, raises it."""
        plus, unit = self.amount.plus, self.amount.plus_unit
        if plus is None:
            return 1.0
        if unit == units.PERCENT:
            return 1 + plus / 100
        if self.unit.decibels or unit == units.DB:
            return float(physics.from_db(min(plus, _MOST_DB)))
        return 1 + plus * (unit or self.unit).factor / self.value

    @property
    def with_tolerance(self) -> float:
        return self.value * self.tolerance

    @property
    def live(self) -> bool:
        """Whether its cell holds a number, which a formula can refer to."""
        return self.slot.cell is not None and isinstance(self.slot.cell.value, float)

    def says(self, *concepts: Concept) -> bool:
        """Whether its label or its own cell has any of the concepts."""
        return self.label.says(*concepts) or not self.amount.concepts.isdisjoint(concepts)

    @property
    def span(self) -> tuple[float, float]:
        """What may lie behind the digits shown. A figure in dB is exact."""
        if self.unit.decibels:
            return self.value, self.value
        hidden = min(self.amount.digit * self.unit.factor / 2, self.value * _LINEAR_ROUNDING)
        return self.value - hidden, self.value + hidden

    def agrees_with(self, value: float) -> bool:
        """Whether the two could be the same figure, rounded."""
        if self.unit.decibels:
            slack = value * (units.to_internal(min(self.amount.digit, _DB_ROUNDING), units.DB) - 1)
        else:
            slack = self.amount.digit * self.unit.factor
            if self.unit is units.NUMERIC:
                slack = min(slack, max(value * _COARSEST_FACTOR, _FINEST_FACTOR))
        return bool(abs(self.value - value) <= slack * (1 + 1e-9))

    @property
    def rounding(self) -> float:
        """The factor by which the digits of a figure in dB may have been rounded. A whole number was not."""
        digit = self.amount.digit
        return float(units.to_internal(min(digit / 2, _DB_ROUNDING) if digit < 1 else _DB_ROUNDING / 10, units.DB))


def chosen_end(amount: Amount, kind: Kind | None) -> float:
    """The number of an amount. Of a range, it is the end that gives more exposure."""
    if amount.last is None:
        return amount.value
    ends = (amount.value, amount.last)
    return min(ends) if kind and QUANTITIES[kind].less_is_worse else max(ends)


def figures_of(entry: RowEntry, kind: Kind) -> list[Figure]:
    """The figures in a cell, taken as `kind`. There are none unless all of its numbers make sense."""
    column, slot = entry
    label = column.label
    return [
        Figure(label, slot, *read, column.at_people)
        for read in _read(slot.amounts, kind, label.unit, column.other_units)
    ]


@lru_cache(maxsize=8192)
def _read(
    amounts: tuple[Amount, ...], kind: Kind, of_column: Unit | None, other_units: tuple[Unit, ...]
) -> tuple[tuple[Amount, Unit, float, tuple[float, ...]], ...]:
    """Each amount with its unit, its value and the other values that it may have."""
    quantity = QUANTITIES[kind]
    if not quantity.scale:
        return ()
    allowed, least, most = quantity.scale
    amounts = _as_duty(amounts) if kind == "duty" else amounts
    if len(amounts) == 2 and amounts[1].bound == "<" and not amounts[0].bound and kind in POWERS:
        amounts = amounts[:1]  # "9 dBm < 13 dBm" compares a power with its threshold
    read = []
    for written in amounts:
        given = _unit_given(written, amounts, kind, of_column)
        if given.dimension not in allowed or (written.bound == "±" and kind != "tolerance"):
            return ()
        unit = allowed[given.dimension] or given
        amount = with_decimal_comma(written) if unit.decibels else written
        number = chosen_end(amount, kind)
        value = units.bounded_internal(number, unit)
        overflows = 0 < value < _UNDERFLOW or (amount.plus or 0) > _OVERFLOW
        if overflows or not least <= value <= most or (amount.bound == ">" and not quantity.less_is_worse):
            return ()
        others = [units.bounded_internal(number, other) for other in other_units if not amount.unit]
        if amount.otherwise is not None:
            others.append(units.bounded_internal(amount.otherwise, unit))
        sane = tuple(other for other in others if 0 < other <= (1 if kind == "duty" else most) and other != value)
        read.append((amount, unit, value, sane))
    return tuple(read)


def _as_duty(amounts: tuple[Amount, ...]) -> tuple[Amount, ...]:
    """The amounts of a duty cycle's cell, where 1/8 is one share and "> 98 %" is at most all the time."""
    if len(amounts) == 2 and amounts[1].value > 0 and not (amounts[0].unit or amounts[1].unit):
        return (Amount(amounts[0].value / amounts[1].value, _EXACT, units.NUMERIC),)
    if len(amounts) == 1 and amounts[0].bound == ">":
        return (Amount(1.0, _EXACT, units.NUMERIC),)
    return amounts


def _unit_given(amount: Amount, amounts: tuple[Amount, ...], kind: Kind, of_column: Unit | None) -> Unit:
    """The unit that one of a cell's amounts is written in, by its own, its neighbour's or its column's."""
    given = amount.unit or of_column or units.BARE
    typed = amounts[0].unit or amounts[-1].unit
    if len(amounts) == 2 and not amount.unit and typed and typed.decibels and given in (typed, units.BARE):
        return units.NUMERIC if kind == "gain" else units.MW  # in "3 dBi (2.0)" the bare number is the linear one
    return units.NUMERIC if kind == "gain" and given == units.MW else given  # "mW equivalent"


def as_printed(kind: str, label: Label, slot: Slot) -> list[Printed]:
    """The results in a cell, for the audit. A figure with a bound, a range or a tolerance claims no exact value."""
    results = []
    for written in slot.amounts:
        is_vague = written.bound or written.last or written.plus or (len(slot.amounts) > 1 and not written.unit)
        if is_vague or (written.otherwise is not None and kind in ("threshold", "eirp", "erp")):
            continue
        amount = with_decimal_comma(written)
        unit, at_cm = amount.unit or label.unit or units.BARE, amount.at_cm or label.at_cm
        authority, tier, tuned_up = _whose(label)
        results.append(Printed(kind, amount.value, unit, amount.digit, slot.source, authority, tier, at_cm, tuned_up))
    return results


@lru_cache(maxsize=1024)
def _whose(label: Label) -> tuple[str | None, Tier | None, bool]:
    """The authority and the tier that a label names, and whether it says that the tolerance is included."""
    return label.authority, label.tier, label.says("tune_up")
