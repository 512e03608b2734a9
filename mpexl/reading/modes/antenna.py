"""One antenna's gain, and the losses before it."""

import math
from itertools import combinations
from typing import NamedTuple

from mpexl.model.calculation import Shift, Source
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.figure import Figure
from mpexl.reading.witness import shows
from mpexl.term import Term, largest


class Gain(NamedTuple):
    """A gain as it is used, with the figure that it comes from."""

    linear: Term
    figure: Figure


def read_loss(record: Record) -> None:
    """Set the mode's loss. Labs write it with either sign. A blank one is no loss, which can only overstate."""
    if not record.has("loss"):
        return
    record.refuse_unreadable("loss", "loss")
    figures = [figure for figure in record.figures("loss") if not _is_added_back(record, figure)]
    in_db = [figure for figure in figures if figure.unit.decibels]
    totals = [figure for figure in in_db if figure.says("total")]
    # The same loss under the same label is one loss, given for each regulator or chain.
    largest_first = sorted(totals or in_db or figures[:1], key=_size, reverse=True)
    distinct = {figure.label.concepts: figure for figure in largest_first}
    for figure in distinct.values():
        term = record.use(figure)
        record.mode.loss *= term if figure.value >= 1 else 1 / term


def _is_added_back(record: Record, loss: Figure) -> bool:
    """Whether a loss is the test set-up's, which lies between a reading and the higher power that follows it."""
    pairs = combinations(record.figures("power"), 2)
    added = any(
        later.value > reading.value and later.agrees_with(reading.value * _size(loss))
        for reading, later in pairs
        if not later.says("tune_up", "target")
    )
    if added:
        record.watch(loss.slot)
    return added


def doubt_loss(record: Record, power: Figure) -> None:
    """Try the mode without its loss, where that may be in the power or the gain already, or be the test's."""
    if record.mode.loss.value <= 1:
        return
    eirp_mw, loss = record.eirp_mw, record.mode.loss.value
    if not eirp_mw or record.witness.hears(eirp_mw):
        return
    if record.witness.hears(eirp_mw * loss):
        reason = "the sheet's own results leave it out"
    elif power.says("reading"):
        reason, loss = "it may be that of the test set-up, which adds to a reading", loss**2
    elif power.says("antenna") and not power.says("per_chain") and not power.label.chain:
        reason = "that may be the power at the antenna"
    elif all(gain.says("including", "directional") for gain in record.figures("gain")):
        reason = "it may be in the gain already"
    else:
        return
    if not any(doubt.code == "eirp_higher" for doubt in record.doubts):
        assumed, remedy = f"The loss is taken off the power, although {reason}.", "Remove it, or add the EIRP."
        record.doubt("loss_applied", record.figures("loss")[0].source, assumed, remedy, worse=Shift(power=loss))


def is_after_the_loss(record: Record, power: Figure) -> bool:
    """Whether a power is an earlier one less the loss, as in "at the connector, cable loss, into the antenna"."""
    loss, powers = record.mode.loss.value, record.figures("power")
    if loss <= 1 or power.says("tune_up", "target"):
        return False
    earlier = (other for other in powers[: powers.index(power)] if other.label.chain == power.label.chain)
    return any(power.value < other.value and shows(power, other.value / loss) for other in earlier)


def doubt_counted_twice(record: Record, included: dict[str, Source]) -> None:
    """Try the mode without a duty cycle or a loss that, by the notes in `included`, is in another figure already."""
    mode = record.mode
    for kind, source in included.items():
        name, factor = ("duty cycle", 1 / mode.duty.value) if kind == "duty" else ("loss", mode.loss.value)
        code = f"{kind}_applied"
        if factor > 1 and all(doubt.code != code for doubt in record.doubts):
            assumed = f"The {name} is applied, although this says that it is included already."
            record.doubt(code, source, assumed, "Remove it, or add the EIRP.", worse=Shift(power=factor))


def _size(loss: Figure) -> float:
    """A loss as a factor of 1 or more, whichever sign it was written with."""
    return max(loss.value, 1 / loss.value)


def choose_gain(record: Record, figures: list[Figure]) -> Gain | None:
    """The highest of the gains. A linear figure that only repeats one in dB is dropped."""
    if not figures:
        return None
    if len(figures) == 1:
        _doubt_gain(record, figures[0])
        return Gain(record.use(figures[0]), figures[0])
    in_db = [figure for figure in figures if figure.unit.decibels]
    kept, at_odds = list(in_db or figures), None
    for linear in (figure for figure in figures if figure not in kept):
        twin = min(in_db, key=lambda other: abs(math.log(other.value / linear.value)))
        agrees = _restates(record, linear, twin)
        record.restate(linear, twin.value, twin.source, agrees)
        if not agrees:
            kept.append(linear)
            at_odds = (linear, twin)
    best = max(kept, key=lambda figure: figure.value)
    if at_odds and best in at_odds:
        milder = Shift(gain=min(figure.value for figure in at_odds) / best.value)
        assumed = "Two figures for one gain disagree, and the higher is used."
        record.doubt("figures_disagree", at_odds[0].source, assumed, "Correct the wrong one.", milder=milder)
    _doubt_gain(record, best)
    live = [record.use(figure) for figure in in_db if figure.live]
    return Gain(largest(*live) if len(live) > 1 and best.live and best in in_db else record.use(best), best)


def _doubt_gain(record: Record, figure: Figure) -> None:
    """Try what the cell adds to its gain, as in 6±1, and the other units that it may be in."""
    if figure.amount.plus:
        assumed, worse = "The gain is used without what its cell adds to it.", Shift(gain=figure.tolerance)
        record.doubt("gain_assumed", figure.source, assumed, "Enter the highest gain as one number.", worse=worse)
    record.doubt_unit(figure, "gain")


def _restates(record: Record, linear: Figure, in_db: Figure) -> bool:
    """Whether a linear gain repeats one in dB: as it is, after the loss, or for all antennas."""
    nearest = min(max(linear.value, in_db.value / in_db.rounding), in_db.value * in_db.rounding)
    return any(map(linear.agrees_with, (nearest, in_db.value / record.mode.loss.value, in_db.value * record.antennas)))
