"""Relief needs evidence: whatever lowers the exposure on a guess belongs to the mildest reading alone.

A row is first read without the cells that have no evidence behind them. Then it is read with them. They stay in if they
make nothing milder, or if the lab's printed results follow with them and not without. Otherwise each is a doubt.
"""

from collections.abc import Callable
from itertools import combinations

from mpexl.model.calculation import MOBILE_CM, Shift, Source
from mpexl.reading.language.text import one_line
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.evidence import RELIEVING
from mpexl.reading.plans.figure import RowEntry, figures_of
from mpexl.reading.quantities import QUANTITIES, SOURCES, Kind, Kinds
from mpexl.reading.witness import Testimony, best

_LIMB_FACTOR = 2.5  # by which every rule that knows limbs relaxes their thresholds
_SILENT = Shift(power=1e-12, measured=1e-12)  # a mode that is not there
_NONE: Kinds = frozenset()
_SAME = 1 - 1e-9


def withhold(record: Record, admitted: Kinds) -> None:
    """Set aside the cells that might give relief without evidence, but for those of the `admitted` kinds."""
    for kind in RELIEVING:
        if kind in record.entries and kind not in admitted:
            for entry in [entry for entry in record.entries[kind] if _lacks_evidence(entry, kind)]:
                record.set_aside(entry)


def _lacks_evidence(entry: RowEntry, kind: Kind) -> bool:
    """Whether a cell has something to apply, and is struck out or stands in a column that may give no relief."""
    if entry.column.gives_relief and not entry.is_struck:
        return False
    return bool(entry.slot.text if kind == "condition" else figures_of(entry, kind))


def with_proven_relief(read: Callable[[Kinds], Record]) -> Record:
    """A row with all the relief that has evidence. `read` reads it with the cells of some kinds admitted."""
    record = read(_NONE)
    if not record.withheld:
        return record
    harmless = frozenset(kind for kind in record.withheld if not _relief(record, read(frozenset({kind}))))
    claimed = [kind for kind in record.withheld if kind not in harmless]
    choices = [harmless.union(kinds) for count in range(len(claimed) + 1) for kinds in combinations(claimed, count)]
    readings = {admitted: read(admitted) for admitted in choices}
    struck = {kind for kind in claimed if any(entry.is_struck for entry in record.withheld[kind])}
    standing = [choice for choice in choices if not choice & struck]  # the results may be as old as what is struck out
    admitted = best(standing, lambda choice: _testimony(readings[choice]))[0]
    record = readings[admitted]
    for kind, entries in record.withheld.items():
        _doubt(record, entries[0], _relief(record, readings[admitted | {kind}]))
    return record


def _testimony(record: Record) -> Testimony:
    """How well the lab's printed results bear out one reading of a row."""
    distance_cm = record.mode.distance_cm
    return record.witness.hears(record.eirp_mw, distance_cm.value if distance_cm else None)


def _relief(strict: Record, relieved: Record) -> Shift | None:
    """What takes one reading of a row to the other, if that one is milder."""
    before, after = strict.mode, relieved.mode
    if before.distance_cm and after.distance_cm and before.distance_cm.value < after.distance_cm.value * _SAME:
        return Shift(distance_cm=after.distance_cm.value)
    if after.limb and not before.limb and not (before.distance_cm and before.distance_cm.value >= MOBILE_CM):
        return Shift(power=1 / _LIMB_FACTOR, measured=1 / _LIMB_FACTOR)
    power = after.duty.value / before.duty.value
    if before.power_mw and after.power_mw:
        power *= after.power_mw.value / before.power_mw.value
    eirp = relieved.eirp_mw / strict.eirp_mw if strict.eirp_mw and relieved.eirp_mw else power
    return Shift(power=power, gain=eirp / power) if min(power, eirp) < _SAME else None


def _doubt(record: Record, entry: RowEntry, milder: Shift | None) -> None:
    """Note that a cell is not applied, with the milder reading that it would give."""
    name, shown = QUANTITIES[entry.label.kind or "unused"].title, one_line(entry.slot.text, 30)
    if entry.is_struck:
        assumed = f'The {name.lower()} "{shown}" is struck out, and is not applied.'
        remedy = "Delete it, or restore it."
    else:
        assumed = f'"{shown}" is not applied as the {name.lower()}, since nothing shows that it is this mode\'s.'
        remedy = f'If it is, put it in the table under "{name}".'
    record.doubt("relief_unproven", entry.slot.source, assumed, remedy, milder=milder)


def doubt_struck_row(record: Record) -> None:
    """Try a row whose powers are all struck out as absent. It still counts, as the only word on that transmitter."""
    powers = [entry for kind in SOURCES & record.entries.keys() for entry in record.entries[kind] if entry.slot.cell]
    if powers and all(entry.is_struck for entry in powers):
        assumed = f"The power of {record.mode.name} is struck out, but is counted."
        first = min(entry.slot.source for entry in powers)
        doubt_presence(record, first, assumed, "Delete the row, or restore it.")


def doubt_presence(record: Record, source: Source, assumed: str, remedy: str) -> None:
    """Count a row as a mode, and leave it out of the mildest reading alone."""
    record.doubt("relief_unproven", source, assumed, remedy, milder=_SILENT, severity="warning")
