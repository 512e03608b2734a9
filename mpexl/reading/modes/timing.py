"""A duty cycle from an on-time with a period or an off-time, or from a pulse's width and rate."""

import math
import re

from mpexl.model.calculation import Shift, Timing
from mpexl.reading.language.text import normalise
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.figure import Figure
from mpexl.term import Term

_HZ_PER_MHZ = 1e6
_SAME_DUTY = 0.02  # the share by which a stated duty cycle may differ from its timing by rounding
_NOT_THE_WORST = re.compile(r"\b(?:typ|typical|usual|expected|averag\w+|mean|test|measured)\b")
_REMEDY = "Give the worst duty cycle in per cent, under that label."


def apply_timing(record: Record) -> None:
    """Set the mode's timing and duty cycle, once its power is known. A stated duty cycle that is higher stands."""
    if not record.has("on_time") or not (timed := _timing(record)):
        return
    mode = record.mode
    timing, figures = timed
    duty, source = timing.on_s / timing.period_s, figures[0].source
    stated = record.figures("duty")
    if duty.value > 1 + _SAME_DUTY:
        record.gap("duty", record.entry_of(figures[0]))
    elif duty.value > 1 or any(figure.unit.decibels and figure.value > 1 for figure in stated):
        return  # with a factor that takes an average up to the burst, the timing is the test signal's
    elif not (stated or record.figures("slots")):
        if _has_evidence(record, figures, duty.value):
            mode.timing, mode.duty = timing, duty
        else:
            assumed = "The timing is not applied, since nothing shows that it is the product's worst."
            record.doubt("relief_unproven", source, assumed, _REMEDY, milder=Shift(power=duty.value))
    elif _agrees(stated, mode.duty.value, duty.value):
        mode.timing, mode.duty = timing, duty
        record.doubts = [doubt for doubt in record.doubts if doubt.source not in {figure.source for figure in stated}]
    else:
        low, high = sorted((mode.duty.value, duty.value))
        assumed = f"The duty cycle is given as {mode.duty.value:.3g} and its timing gives {duty.value:.3g}."
        assumed, milder = f"{assumed} The higher is used.", Shift(power=low / high)
        record.doubt("figures_disagree", source, assumed, "Make the two agree.", milder=milder, severity="warning")
        if duty.value == high:
            mode.timing, mode.duty = timing, duty


def _agrees(stated: list[Figure], used: float, timed: float) -> bool:
    """Whether the stated duty cycle is the timing's, rounded, in any unit that it may have."""
    values = [used, *(other for figure in stated for other in figure.others)]
    rounded = any(figure.agrees_with(timed) and figure.value < 2 * timed for figure in stated)
    return rounded or any(math.isclose(value, timed, rel_tol=_SAME_DUTY) for value in values)


def _timing(record: Record) -> tuple[Timing, list[Figure]] | None:
    """The longest on-time in the shortest period, with the two figures that give them."""
    on = max(record.figures("on_time"), key=lambda figure: figure.value, default=None)
    if on is None:
        return None
    on_s = record.use(on)
    periods: list[tuple[Term, Figure]] = [(record.use(figure), figure) for figure in record.figures("period")]
    periods += [(on_s + record.use(figure), figure) for figure in record.figures("off_time")]
    periods += [(1 / (record.use(figure) * _HZ_PER_MHZ), figure) for figure in record.figures("pulse_rate")]
    if not periods:
        return None
    period_s, figure = min(periods, key=lambda pair: pair[0].value)
    return Timing(on_s, period_s), [on, figure]


def _has_evidence(record: Record, figures: list[Figure], duty: float) -> bool:
    """Whether the lab's results need the timing, or its labels are exactly known and nothing speaks against it."""
    entries, eirp_mw = [record.entry_of(figure) for figure in figures], record.eirp_mw
    if any(entry.is_struck for entry in entries):
        return False
    if eirp_mw and record.witness.favours(eirp_mw * duty, eirp_mw):
        return True
    if eirp_mw and record.witness.favours(eirp_mw, eirp_mw * duty):
        return False
    powers = record.figures("power", "eirp", "erp")
    if powers and all(figure.says("average", "time_averaged") for figure in powers):
        return False
    on, between = (entry.label for entry in entries)
    is_mild_end = on.says("minimum") or between.says("minimum" if between.kind == "pulse_rate" else "maximum")
    is_known = all(entry.column.gives_relief and entry.label.exact for entry in entries)
    return is_known and not is_mild_end and not _NOT_THE_WORST.search(normalise(f"{on.text} {between.text}"))
