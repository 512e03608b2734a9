"""One antenna's gain, and the losses before it."""

import math
from itertools import combinations
from typing import NamedTuple

from mpexl import physics
from mpexl.model.calculation import Shift
from mpexl.reading.modes.figure import Figure
from mpexl.reading.modes.printed import explains
from mpexl.reading.modes.record import Record
from mpexl.term import Term, largest


class Gain(NamedTuple):
    linear: Term
    figure: Figure


def read_loss(record: Record) -> None:
    """Labs write a loss with either sign. A blank one is no loss, which can only overstate."""
    record.refuse_unreadable("loss", "loss")
    figures = [figure for figure in record.figures("loss") if not _is_added_back(record, figure)]
    in_db = [figure for figure in figures if figure.unit.decibels]
    totals = [figure for figure in in_db if figure.says("total")]
    # The same loss under the same label is one loss, given for each regulator or chain.
    distinct = {
        figure.label.concepts: figure for figure in sorted(totals or in_db or figures[:1], key=_size, reverse=True)
    }
    for figure in distinct.values():
        term = record.use(figure)
        record.mode.loss *= term if figure.value >= 1 else 1 / term


def _is_added_back(record: Record, loss: Figure) -> bool:
    """The loss of the test set-up lies between a reading and the higher power that follows it."""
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
    """A loss may be in the power or the gain already, or may not lie before the antenna."""
    eirp_mw, loss = record.eirp_mw, record.mode.loss.value
    if not (eirp_mw and loss > 1) or explains(record, eirp_mw):
        return
    if explains(record, eirp_mw * loss):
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


def _size(loss: Figure) -> float:
    return max(loss.value, 1 / loss.value)


def choose_gain(record: Record, figures: list[Figure]) -> Gain | None:
    """The highest. A linear figure that only repeats one in dB is dropped."""
    if not figures:
        return None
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
    if plus := best.amount.plus:
        worse = Shift(gain=physics.from_db(min(plus, 99)) if best.unit.decibels else 1 + plus / best.value)
        assumed = "The gain is used without what its cell adds to it."
        record.doubt("gain_assumed", best.source, assumed, "Enter the highest gain as one number.", worse=worse)
    record.doubt_unit(best, "gain")
    live = [record.use(figure) for figure in in_db if figure.live]
    return Gain(largest(*live) if len(live) > 1 and best.live and best in in_db else record.use(best), best)


def _restates(record: Record, linear: Figure, in_db: Figure) -> bool:
    """As it is, after the loss, or for all antennas."""
    nearest = min(max(linear.value, in_db.value / in_db.rounding), in_db.value * in_db.rounding)
    return any(map(linear.agrees_with, (nearest, in_db.value / record.mode.loss.value, in_db.value * record.antennas)))
