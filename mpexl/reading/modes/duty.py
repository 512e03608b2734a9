"""The share of time that a mode transmits."""

from mpexl.model.calculation import Shift
from mpexl.reading.modes.record import Record

GSM_SLOTS = 8


def read_duty(record: Record) -> None:
    """A blank duty cycle is 100 %, which can only overstate."""
    for entry in record.without_figures("duty") if record.has("duty") else record.without_figures("slots"):
        if not entry.slot.blank:
            record.gap("duty", entry)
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
        record.gap("duty", next(entry for entry in record.entries["duty"] if entry.slot is figure.slot))
