"""The numbers in an input's cell that make sense for its quantity, each with its unit settled."""

from collections.abc import Iterator
from typing import NamedTuple

from mpexl.model.calculation import Source, Unit
from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.labels import Label
from mpexl.reading.quantities import QUANTITIES, Kind
from mpexl.reading.regions.table import Column, Slot

_DB_ROUNDING = 0.05  # the most that the rounding of a dB figure is taken to explain


class Entry(NamedTuple):
    column: Column
    slot: Slot

    @property
    def label(self) -> Label:
        return self.column.label


class Figure(NamedTuple):
    """One number that makes sense, with its unit settled."""

    label: Label
    slot: Slot
    amount: Amount
    unit: Unit
    value: float  # in internal units; of a range, the end that gives more exposure
    others: tuple[float, ...] = ()  # what else it may mean

    @property
    def source(self) -> Source:
        return self.slot.source

    @property
    def live(self) -> bool:
        return self.slot.cell is not None and isinstance(self.slot.cell.value, float)

    def says(self, *concepts: str) -> bool:
        return self.label.says(*concepts) or not self.amount.concepts.isdisjoint(concepts)

    @property
    def span(self) -> tuple[float, float]:
        """What may lie behind the digits shown. A figure in dB is exact."""
        hidden = 0.0 if self.unit.decibels else min(self.amount.digit * self.unit.factor / 2, self.value * 0.05)
        return self.value - hidden, self.value + hidden

    def agrees_with(self, value: float) -> bool:
        """Whether the two could be the same figure, rounded."""
        if self.unit.decibels:
            slack = value * (units.to_internal(min(self.amount.digit, _DB_ROUNDING), units.DB) - 1)
        else:
            slack = self.amount.digit * self.unit.factor
            slack = slack if self.unit is not units.NUMERIC else min(slack, max(value * 0.1, 0.01))
        return bool(abs(self.value - value) <= slack * (1 + 1e-9))

    @property
    def rounding(self) -> float:
        """Of a figure in dB: the factor by which its digits may have been rounded. A whole number was not."""
        digit = self.amount.digit
        return float(units.to_internal(min(digit / 2, _DB_ROUNDING) if digit < 1 else _DB_ROUNDING / 10, units.DB))


def chosen_end(amount: Amount, kind: Kind | None) -> float:
    ends = (amount.value, amount.value if amount.last is None else amount.last)
    return min(ends) if kind and QUANTITIES[kind].less_is_worse else max(ends)


def figures_of(entry: Entry, kind: Kind) -> Iterator[Figure]:
    if not (scale := QUANTITIES[kind].scale):
        return
    allowed, least, most = scale
    amounts = entry.slot.amounts
    if kind == "duty" and len(amounts) == 2 and amounts[1].value > 0 and not (amounts[0].unit or amounts[1].unit):
        amounts = (Amount(amounts[0].value / amounts[1].value, 1e-9, units.NUMERIC),)  # 1/8
    elif kind == "duty" and len(amounts) == 1 and amounts[0].bound == ">":
        amounts = (Amount(1.0, 1e-9, units.NUMERIC),)  # "> 98 %" is at most all the time
    figures = []
    for amount in amounts:
        given = amount.unit or entry.label.unit or units.BARE
        typed = amounts[0].unit or amounts[-1].unit
        if len(amounts) == 2 and not amount.unit and typed and typed.decibels and given in (typed, units.BARE):
            given = units.NUMERIC if kind == "gain" else units.MW  # in "3 dBi (2.0)" the bare number is the linear one
        elif kind == "gain" and given == units.MW:
            given = units.NUMERIC  # "mW equivalent"
        if given.dimension not in allowed or (amount.bound == "±" and kind != "tolerance"):
            return
        unit = allowed[given.dimension] or given
        if unit.decibels and amount.otherwise is not None:
            amount = amount._replace(value=amount.otherwise, digit=0.001, otherwise=None)
        number = chosen_end(amount, kind)
        value = units.bounded_internal(number, unit)
        overflows = 0 < value < 1e-30 or (amount.plus or 0) > 1e9
        if overflows or not least <= value <= most or (amount.bound == ">" and not QUANTITIES[kind].less_is_worse):
            continue
        others = [units.bounded_internal(number, other) for other in entry.column.other_units if not amount.unit]
        others += [] if amount.otherwise is None else [units.bounded_internal(amount.otherwise, unit)]
        sane = tuple(other for other in others if 0 < other <= (1 if kind == "duty" else most) and other != value)
        figures.append(Figure(entry.label, entry.slot, amount, unit, value, sane))
    if len(figures) == len(amounts):
        yield from figures
