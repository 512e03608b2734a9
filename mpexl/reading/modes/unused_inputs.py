"""The inputs of a row that were not used. The audit and the live formulas both need to know of them."""

from mpexl.reading.modes.record import Record
from mpexl.reading.quantities import INPUTS
from mpexl.term import Term, largest


def leave_trail(record: Record) -> None:
    mode = record.mode
    if not mode.power_mw:
        return
    powers, gains = record.figures("power"), record.figures("gain")
    mode.powers_mw.append((mode.power_mw.value, mode.power_mw.value))
    # A power before its tolerance is none to calculate with.
    nominal = [f for f in powers if f.amount.plus or (f.says("target") and record.figures("tolerance"))]
    mode.nominal_mw = max((figure.value for figure in nominal), default=None)
    starts = (figure.span for figure in powers if figure not in nominal)
    mode.powers_mw += [(low * count, high * count) for low, high in starts for count in {1.0, record.antennas}]
    if mode.gain:
        mode.gains = [(mode.gain.value, mode.gain.value), *(figure.span for figure in gains)]
    eirp = mode.power_mw * mode.gain if mode.gain else None
    # Each of these is at most 1 now, and passes 1 if an edit raises its cell over the figure that we used.
    excesses = [
        record.use(figure) / (ours * max(1.0, figure.value / ours.value * 1.000001))
        for figures, ours in ((powers, mode.power_mw), (gains, mode.gain), (record.figures("eirp"), eirp))
        for figure in figures
        if ours and figure.live and not _refers_to(ours, record.number(figure))
    ]
    mode.highest = largest(1, *excesses) if excesses else Term(1.0)


def watch_the_rest(record: Record) -> None:
    """An edit to an input that played no part may give it one."""
    for kind, entries in record.entries.items():
        for slot in (entry.slot for entry in entries if kind in INPUTS):
            if not slot.is_formula and slot.source not in record.mode.linked:
                record.watch(slot)


def _refers_to(term: Term, cell: Term) -> bool:
    return any(not rest[:1].isdigit() for rest in term.formula.split(cell.formula)[1:])
