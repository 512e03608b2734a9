"""One antenna's gain, and the losses before it."""

import math
from typing import NamedTuple

from mpexl.model.calculation import Shift
from mpexl.reading.modes.figure import Figure
from mpexl.reading.modes.record import Record
from mpexl.term import Term, largest


class Gain(NamedTuple):
    linear: Term
    figure: Figure


def read_loss(record: Record) -> None:
    """Labs write a loss with either sign. A blank one is no loss, which can only overstate."""
    record.refuse_unreadable("loss", "loss")
    figures = record.figures("loss")
    in_db = [figure for figure in figures if figure.unit.decibels]
    totals = [figure for figure in in_db if figure.says("total")]
    # The same loss under the same label is one loss, given for each regulator or chain.
    distinct = {
        figure.label.concepts: figure for figure in sorted(totals or in_db or figures[:1], key=_size, reverse=True)
    }
    for figure in distinct.values():
        term = record.use(figure)
        record.mode.loss *= term if figure.value >= 1 else 1 / term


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
    record.doubt_unit(best, "gain")
    live = [record.use(figure) for figure in in_db if figure.live]
    return Gain(largest(*live) if len(live) > 1 and best.live and best in in_db else record.use(best), best)


def _restates(record: Record, linear: Figure, in_db: Figure) -> bool:
    """As it is, after the loss, or for all antennas."""
    nearest = min(max(linear.value, in_db.value / in_db.rounding), in_db.value * in_db.rounding)
    return any(map(linear.agrees_with, (nearest, in_db.value / record.mode.loss.value, in_db.value * record.antennas)))
