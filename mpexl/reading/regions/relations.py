"""How one proposed table bears on another: it completes that one, or it only repeats it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from mpexl.reading.language.bands import technologies
from mpexl.reading.language.units import bounded_internal
from mpexl.reading.quantities import INPUTS, NAMES, RESULTS, SOURCES, Kind, Kinds
from mpexl.reading.regions.table import NUMBERS, OUTCOMES, RADIATED_POWERS, Column, Slot, Table

_OF_A_RADIO: Kinds = frozenset({"mode", "name", "radio", "band", "module"})
_SAME_FIGURE = 0.015  # the share by which a summary's rounding may move a figure


def completed(upper: Table, lower: Table) -> Table | None:
    """A block of inputs joined to the table under it that has the rest of its calculation, or None if they are two."""
    above, below = upper.kinds, lower.kinds
    apart = upper.block.bottom >= lower.first_row or upper.left > lower.block.right or lower.left > upper.block.right
    has_concluded = above & OUTCOMES or (upper.block.layout == "table" and "field_limit" in above)
    if apart or len(upper) > 1 or has_concluded or not (above | below) & SOURCES:
        return None
    if not (_goes_on(upper, lower) if len(lower) == 1 and not below & _OF_A_RADIO else _varies(upper, lower)):
        return None
    shared = (column for column in upper.columns if column.kind not in below & (NAMES | {"frequency"}))
    lent = tuple(replace(column, slots=column.slots * len(lower)) for column in shared)
    columns = lent + lower.columns if lower.block.layout == "form" else lower.columns + lent
    return replace(lower, first_row=upper.first_row, columns=columns, title=upper.title or lower.title)


def _goes_on(upper: Table, lower: Table) -> bool:
    """Whether one row or form gives only what the one before it lacks, or the EIRP that follows from that one."""
    above, below = upper.kinds, lower.kinds
    has_frequency = "frequency" in below and not _spans(upper, lower)
    if above & SOURCES and below & SOURCES:
        is_its_eirp = below & SOURCES <= RADIATED_POWERS and "frequency" not in below and _has_eirp(upper, lower)
        return is_its_eirp and not above & below & (INPUTS - SOURCES)
    return not above & below & (INPUTS - {"frequency"}) and not has_frequency


def _varies(upper: Table, lower: Table) -> bool:
    """Whether a table gives results for several frequencies, antennas or distances, of the one power above it."""
    above, below = upper.kinds, lower.kinds
    worked_out = RADIATED_POWERS if "power" in above and "gain" in below else frozenset[Kind]()
    has_own_inputs = below & (SOURCES - worked_out) or above & below & (INPUTS - {"frequency"})
    if not above & SOURCES or has_own_inputs or not below & OUTCOMES:
        return False
    if not _same_radio(upper, lower):
        return False
    return _spans(upper, lower) if "frequency" in below else not ("frequency" in above and below & _OF_A_RADIO)


def _spans(upper: Table, lower: Table) -> bool:
    """Whether the upper table has no frequency, or a range that holds all those of the lower."""
    above, below = ([*_figures(table, "frequency")] for table in (upper, lower))
    return "frequency" not in upper.kinds or (bool(above) and all(min(above) <= mhz <= max(above) for mhz in below))


def _has_eirp(upper: Table, lower: Table) -> bool:
    """Whether the lower table's EIRP is the upper one's own, or may be its result. A wrong one is for the audit."""
    return upper.kinds >= {"power", "gain"} or any(
        is_among(mw, _figures(upper, "eirp")) for mw in _figures(lower, "eirp")
    )


def repeated_columns(form: Table, tables: Sequence[Table]) -> list[Column]:
    """Give the columns of a summary that repeat one of the tables, or none if the form is a transmitter of its own.

    A summary has no frequency, names no other radio, and has no power or gain that the table lacks.
    """
    if form.block.layout != "form" or form.kinds & {"frequency", "band"} or not form.kinds & SOURCES:
        return []
    for table in (table for table in tables if table.block.layout != "form" and _same_radio(form, table)):
        adds_the_results = form.kinds & RESULTS and not table.kinds & (RESULTS | {"gain", "eirp", "erp"})
        if adds_the_results or not _modules(form) <= _modules(table):
            continue
        repeated = [column for column in form.columns if column.kind in NUMBERS and _repeats(column, table)]
        if all(column in repeated for column in form.of_kind(*SOURCES, "gain", "tolerance", "antennas", "array")):
            return repeated
    return []


def _repeats(column: Column, table: Table) -> bool:
    """Whether a table has every figure of a form's line. It has an EIRP also as a power times its gain."""
    listed = [*_figures(table, column.kind)]
    if column.kind == "eirp":
        pairs = ((power, gain) for power in table.of_kind("power") for gain in table.of_kind("gain"))
        for power, gain in pairs:
            slots = zip(power.slots, gain.slots, strict=True)
            listed += [mw * factor for p, g in slots for mw in _internal(power, p) for factor in _internal(gain, g)]
    summed_up = [*_internal(column, column.slots[0])]
    return bool(summed_up) and all(is_among(figure, listed) for figure in summed_up)


def _same_radio(block: Table, table: Table) -> bool:
    """Whether the radios that a block names, if any, may be those of a table."""
    named, listed = _radios(block), _radios(table)
    return not (named and listed) or named <= listed


def _modules(table: Table) -> set[str]:
    """The names of its modules and radios that are no technology's, such as "XB-2"."""
    kinds = ("module", "radio") if table.block.layout == "form" else _OF_A_RADIO
    texts = {slot.text for column in table.of_kind(*kinds) for slot in column.slots}
    return {text.casefold() for text in texts if text and not technologies(text)}


def _radios(table: Table) -> set[str]:
    texts = {slot.text for column in table.of_kind(*_OF_A_RADIO) for slot in column.slots}
    return {name for text in (*texts, table.title.text if table.title else "") for name in technologies(text)}


def powers_in(tables: Iterable[Table]) -> list[float]:
    """Every conducted or radiated power of some tables, in mW."""
    return [mw for table in tables for kind in ("power", "eirp", "erp") for mw in _figures(table, kind)]


def is_among(figure: float, others: Iterable[float]) -> bool:
    """Whether a figure is one of the others, apart from rounding."""
    return any(math.isclose(figure, other, rel_tol=_SAME_FIGURE) for other in others)


def _figures(table: Table, kind: Kind | None) -> Iterator[float]:
    return (figure for column in table.of_kind(kind) for slot in column.slots for figure in _internal(column, slot))


def _internal(column: Column, slot: Slot) -> Iterator[float]:
    """The figures of a slot whose unit is known, in internal units. A range gives both ends, and "18±1" gives 19."""
    for amount in slot.amounts:
        if unit := amount.unit or column.label.unit:
            yield bounded_internal(amount.value + (amount.plus or 0), unit)
            if amount.last is not None:
                yield bounded_internal(amount.last, unit)
