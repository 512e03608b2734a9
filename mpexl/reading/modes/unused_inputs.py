"""The inputs of a row that were not used. The audit and the live formulas both need to know of them."""

from mpexl import physics
from mpexl.reading.modes.record import Record, reference
from mpexl.reading.plans.plan import BY_CAPTION
from mpexl.reading.quantities import INPUTS, Kind
from mpexl.term import Term, largest

_JUST_OVER = 1.000001


def keep_starting_figures(record: Record) -> None:
    """Keep in the mode every power and gain that the lab may have started from."""
    mode = record.mode
    if mode.power_mw is None:
        return
    powers, gains = record.figures("power"), record.figures("gain")
    mode.powers_mw.append((mode.power_mw.value, mode.power_mw.value))
    # A power before its tolerance is none to calculate with.
    nominal = [power for power in powers if power.amount.plus or (power.says("target") and record.figures("tolerance"))]
    mode.nominal_mw = max((figure.value for figure in nominal), default=None)
    starts = (figure.span for figure in powers if figure not in nominal)
    mode.powers_mw += [(low * count, high * count) for low, high in starts for count in {1.0, record.antennas}]
    if mode.gain:
        mode.gains = [(mode.gain.value, mode.gain.value), *(figure.span for figure in gains)]
    if len(powers) > 1 or len(gains) > 1 or record.has("eirp") or not (powers and gains):
        _follow_the_unused(record, mode.power_mw)


def _follow_the_unused(record: Record, power_mw: Term) -> None:
    """Make the term that is 1 now, and passes 1 if an edit raises an unused figure over the one that was used."""
    gain = record.mode.gain
    used: dict[Kind, Term | None] = {"power": power_mw, "gain": gain, "eirp": gain and physics.eirp_mw(power_mw, gain)}
    excesses = [
        record.use(figure) / (term * max(1.0, figure.value / term.value * _JUST_OVER))
        for kind, term in used.items()
        for figure in record.figures(kind)
        if term and figure.live and not _refers_to(term, reference(figure.source))
    ]
    if excesses:
        record.mode.highest = largest(1, *excesses)


def watch_the_rest(record: Record) -> None:
    """Watch the row's own inputs that played no part, since an edit may give them one."""
    linked = record.mode.linked
    for kind, entries in record.entries.items():
        if kind in INPUTS:
            for column, slot in entries:
                if slot.source not in linked and not slot.is_formula and column.rule != BY_CAPTION:
                    record.watch(slot)


def _refers_to(term: Term, cell: str) -> bool:
    """Whether a term's formula has a cell in it, and not only one whose row begins with the same digits."""
    return any(not rest[:1].isdigit() for rest in term.formula.split(cell)[1:])
