"""The share of time that a mode transmits."""

import re
from functools import lru_cache

from mpexl.model.calculation import Shift
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.text import normalise
from mpexl.reading.language.units import units_in
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.figure import Figure
from mpexl.term import Term

GSM_SLOTS = 8
_LARGEST_FACTOR = 10
_SLOTS = re.compile(r"(?<![\d.])([1-7]) ?-?(?:(?:tx|ul|up\w*)? ?(?:time ?)?slots?|ts|up)\b")
_GSM_SLOTS = re.compile(r"\b([1-7]) ?tx\b")  # of other technologies, these are chains


def read_duty(record: Record) -> None:
    """Set the mode's duty cycle. A blank one is 100 %, which can only overstate."""
    if not record.has("duty", "slots"):
        return
    record.refuse_unreadable("duty", "duty" if record.has("duty") else "slots")
    figures = record.figures("duty")
    if shares := [figure for figure in figures if not _is_a_correction(figure)]:
        figure = max([share for share in shares if not share.unit.decibels] or shares, key=lambda share: share.value)
        if figure.value > 1:
            record.gap("duty", record.entry_of(figure))
        else:
            record.mode.duty = record.use(figure)
            record.doubt_unit(figure, "duty")
    elif slots := record.figures("slots"):
        record.mode.duty = record.use(max(slots, key=lambda figure: figure.value)) / GSM_SLOTS


def settle_duty(record: Record) -> None:
    """Apply or doubt a factor in dB or a count of slots. Once the power is known, the lab's results tell which."""
    if record.mode.timing:
        return
    if not record.has("duty", "slots"):
        _apply_slots_in_name(record)
    elif corrections := [figure for figure in record.figures("duty") if _is_a_correction(figure)]:
        _apply_correction(record, max(corrections, key=lambda figure: figure.value))
    else:
        for figure in filter(_may_be_a_factor, record.figures("duty")[:1]):
            if not record.witness.hears(record.eirp_mw):
                assumed, worse = "The duty has no unit, and is taken in per cent.", Shift(power=1 / figure.value)
                record.doubt("unit_assumed", figure.source, assumed, "Add its unit.", worse=worse, severity="warning")


def _may_be_a_factor(figure: Figure) -> bool:
    """Whether a figure is such as a "duty factor" of 1.05, which may be the inverse of the duty cycle, or in dB."""
    text = normalise(figure.label.text)
    return (
        "factor" in text
        and not units_in(text)
        and not figure.amount.unit
        and 1 < figure.amount.value <= _LARGEST_FACTOR
    )


def _is_a_correction(figure: Figure) -> bool:
    """Whether a duty figure is a positive number of dB, and so no share of the time."""
    return bool(figure.unit.decibels) and figure.value > 1


def _apply_correction(record: Record, figure: Figure) -> None:
    """Apply a positive duty factor in dB as the lab's results do, or else try it both ways.

    It may take an average up to the burst power, or the burst power down to an average.
    """
    mode, remedy = record.mode, "Give only the duty cycle in per cent, beside the burst power."
    record.watch(figure.slot)
    if mode.duty.value < 1:
        if not record.witness.hears(record.eirp_mw):
            assumed = "The duty cycle is applied, although it may only be that of the test signal."
            record.doubt("duty_direction", figure.source, assumed, remedy, worse=Shift(power=1 / mode.duty.value))
    elif mode.power_mw and _gives_the_results(record, figure.value):
        mode.power_mw *= record.use(figure)
    elif _gives_the_results(record, 1 / figure.value):
        mode.duty = 1 / record.use(figure)
    else:
        assumed = "A positive duty factor in dB is neither added to the power nor taken from it."
        milder, worse = Shift(power=1 / figure.value), Shift(power=figure.value)
        record.doubt("duty_direction", figure.source, assumed, remedy, milder=milder, worse=worse, severity="warning")


def _apply_slots_in_name(record: Record) -> None:
    """Apply the slots of a name such as "GPRS 850 (2 Tx slots)" if the lab did, and otherwise try them."""
    mode = record.mode
    share = slots_in(" ".join(mode.labels.values())) / GSM_SLOTS
    if not (share and record.eirp_mw) or mode.duty.value < 1:
        return
    if _gives_the_results(record, share):
        mode.duty = Term(share)
    elif not any(figure.says("time_averaged") for figure in record.figures("power", "eirp", "erp")):
        assumed = "The slots in the mode's name are not applied as a duty cycle."
        record.doubt("duty_unknown", mode.source, assumed, "Add a Duty cycle column.", milder=Shift(power=share))


@lru_cache(maxsize=4096)
def slots_in(names: str) -> int:
    """The number of time slots that a mode's names give, or 0."""
    name = normalise(names)
    count = _SLOTS.search(name) or ("gsm" in technologies(name) and _GSM_SLOTS.search(name))
    return int(count[1]) if count else 0


def _gives_the_results(record: Record, factor: float) -> bool:
    """Whether the lab's results follow from our EIRP times the factor, and not without it."""
    eirp_mw = record.eirp_mw
    return bool(eirp_mw and record.witness.favours(eirp_mw * factor, eirp_mw))
