"""The share of time that a mode transmits."""

import re

from mpexl.model.calculation import Shift
from mpexl.reading.language.text import normalise
from mpexl.reading.modes.printed import explains
from mpexl.reading.modes.record import Record
from mpexl.term import Term

GSM_SLOTS = 8
_SLOTS_IN_A_NAME = re.compile(r"(?<![\d.])([1-7]) ?-?(?:tx|ul|up\w*)? ?(?:time ?)?slots?\b|\b([1-7]) ?(?:ts|up)\b")


def read_duty(record: Record) -> None:
    """A blank duty cycle is 100 %, which can only overstate."""
    record.refuse_unreadable("duty", "duty" if record.has("duty") else "slots")
    figures = record.figures("duty")
    if not figures:
        if slots := record.figures("slots"):
            record.mode.duty = record.use(max(slots, key=lambda figure: figure.value)) / GSM_SLOTS
        return
    figure = max([f for f in figures if not f.unit.decibels] or figures, key=lambda f: f.value)
    if figure.value <= 1:
        record.mode.duty = record.use(figure)
        record.doubt_unit(figure, "duty")
    elif figure.unit.decibels:
        record.watch(figure.slot)
        assumed = "A positive duty factor in dB is neither added to the power nor taken from it."
        milder, worse = Shift(power=1 / figure.value), Shift(power=figure.value)
        remedy = "Give the duty cycle in per cent, beside the burst power."
        record.doubt("duty_direction", figure.source, assumed, remedy, milder=milder, worse=worse, severity="warning")
    else:
        record.gap("duty", record.entry_of(figure))


def read_slots_in_name(record: Record) -> None:
    """In "GPRS 850 (2 Tx slots)" the power may be the burst's or the frame's. The lab's own results tell which."""
    mode, eirp_mw = record.mode, record.eirp_mw
    found = _SLOTS_IN_A_NAME.search(normalise(" ".join(mode.labels.values())))
    if not (found and eirp_mw) or mode.duty.value < 1 or record.has("duty", "slots"):
        return
    share = int(found[1] or found[2]) / GSM_SLOTS
    distances = {None, *(at_cm for entries in record.entries.values() for e in entries if (at_cm := e.label.at_cm))}
    if any(explains(record, eirp_mw * share, cm) for cm in distances):
        mode.duty = Term(share)
    elif not any(figure.says("time_averaged") for figure in record.figures("power", "eirp", "erp")):
        assumed = "The slots in the mode's name are not applied as a duty cycle."
        record.doubt("duty_unknown", mode.source, assumed, "Add a Duty cycle column.", milder=Shift(power=share))
