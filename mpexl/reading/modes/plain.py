"""A short cut for the commonest table, which has one power, one gain and one distance, each as a plain number.

It gives exactly what the general steps give, at a fraction of their cost, and leaves to them any row that is in any way
unusual.
"""

from typing import NamedTuple

from mpexl.reading.modes.distance import is_ordinary_distance
from mpexl.reading.modes.duty import slots_in
from mpexl.reading.modes.power import count_in, is_implausible
from mpexl.reading.modes.record import Record, linked_term
from mpexl.reading.plans.figure import Figure, RowEntry, figures_of
from mpexl.reading.plans.plan import BY_CAPTION, ColumnPlan, TablePlan
from mpexl.reading.quantities import INPUTS, Kind

_KINDS: tuple[Kind, ...] = ("power", "gain", "distance")


class _Input(NamedTuple):
    """One input column, and what each distinct number in it was found to be."""

    kind: Kind
    column: ColumnPlan
    known: dict[object, Figure | None]

    def figure(self, row: int) -> Figure | None:
        """A figure equal to the one in a row, if that is an ordinary number."""
        slot = self.column.slots[row]
        cell = slot.cell
        if cell is None or cell.struck or slot.unit_cell or not isinstance(cell.value, float):
            return None
        if slot.amounts not in self.known:
            figures = figures_of(RowEntry(self.column, slot), self.kind)
            is_ordinary = len(figures) == 1 and not figures[0].others and figures[0].amount.plus is None
            if is_ordinary and self.kind == "distance":
                is_ordinary = is_ordinary_distance(figures[0])
            self.known[slot.amounts] = figures[0] if is_ordinary else None
        return self.known[slot.amounts]


def _is_plain(column: ColumnPlan) -> bool:
    is_per_chain = column.label.chain or column.label.says("per_chain")
    return not is_per_chain and column.gives_relief and column.rule != BY_CAPTION


class PlainTable(NamedTuple):
    """The three inputs of such a table."""

    power: _Input
    gain: _Input
    distance: _Input

    @classmethod
    def of(cls, plan: TablePlan) -> "PlainTable | None":
        """The short cut for a plan, or None if it has any other input or a label that says more than its quantity."""
        columns = plan.of_kind(*_KINDS)
        has_only_these = plan.kinds & INPUTS - {"frequency"} == set(_KINDS) and len(columns) == len(_KINDS)
        if not has_only_these or "condition" in plan.kinds or not all(map(_is_plain, columns)):
            return None
        return cls(*(_Input(kind, plan.by_kind[kind][0], {}) for kind in _KINDS))

    def read(self, record: Record, row: int) -> bool:
        """Set the mode's power, gain and distance. Returns False, and sets nothing, if the row is not plain."""
        mode = record.mode
        power, gain, distance = self.power.figure(row), self.gain.figure(row), self.distance.figure(row)
        if not (power and gain and distance) or is_implausible(power, power.value, mode.band):
            return False
        if count_in(mode.name) or slots_in(" ".join(mode.labels.values())):
            return False
        mode.linked = cells = [one.column.slots[row].source for one in self]
        mode.power_mw, mode.gain, mode.distance_cm = map(linked_term, (power, gain, distance), cells)
        mode.powers_mw = [(power.value, power.value), power.span]
        mode.gains = [(gain.value, gain.value), gain.span]
        return True
