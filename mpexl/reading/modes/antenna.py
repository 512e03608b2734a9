"""Gain, losses and the gain of an array."""

import math
from typing import NamedTuple

from mpexl import physics
from mpexl.model.calculation import Shift, Source
from mpexl.reading.modes.record import Figure, Record
from mpexl.term import Term, largest


class Gain(NamedTuple):
    linear: Term
    figure: Figure


def read_loss(record: Record) -> None:
    """Labs write a loss with either sign. A blank one is no loss, which can only overstate."""
    for entry in record.without_figures("loss"):
        if not entry.slot.blank:
            record.gap("loss", entry)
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
    kept, at_odds = list(in_db), None
    for figure in figures:
        if figure in in_db:
            continue
        if not in_db:
            kept.append(figure)
            continue
        twin = min(in_db, key=lambda other: abs(math.log(other.value / figure.value)))
        hidden = physics.from_db(min(twin.amount.digit / 2, 0.05 if twin.amount.digit < 1 else 0.005))
        agrees = figure.agrees_with(min(max(figure.value, twin.value / hidden), twin.value * hidden))
        agrees = (
            agrees
            or figure.agrees_with(twin.value / record.mode.loss.value)
            or figure.agrees_with(twin.value * record.antennas)
        )
        record.restate(figure, "gain", twin.value, twin.source, agrees)
        if not agrees:
            kept.append(figure)
            at_odds = (figure, twin)
    best = max(kept, key=lambda figure: figure.value)
    if at_odds and best in at_odds:
        milder = Shift(gain=min(figure.value for figure in at_odds) / best.value)
        assumed = "Two figures for one gain disagree, and the higher is used."
        record.doubt("figures_disagree", at_odds[0].source, assumed, "Correct the wrong one.", milder=milder)
    record.doubt_unit(best, "gain")
    live = [record.use(figure) for figure in kept if figure.live and figure.unit.decibels]
    return Gain(largest(*live) if len(live) > 1 and best.live and best.unit.decibels else record.use(best), best)


def with_array(record: Record, single: Gain | None, stated: Gain | None, per_chain: bool) -> Term | None:
    """The gain that goes with the total power. An array's gain is counted once, however many ways it is given."""
    mode, count = record.mode, record.antennas
    if stated and single and stated.linear.value < single.linear.value * 0.99:
        if stated.figure.agrees_with(single.linear.value / mode.loss.value) or stated.figure.says(
            "correlated", "uncorrelated"
        ):
            return single.linear if mode.loss.value > 1 else stated.linear
        assumed = "The antenna's gain is used, since the total gain is lower than the losses explain."
        milder = Shift(gain=stated.linear.value / single.linear.value * mode.loss.value)
        record.doubt("figures_disagree", stated.figure.source, assumed, "Add a Loss column.", milder=milder)
        return single.linear
    if stated:
        if single and mode.loss.value > 1 and stated.figure.agrees_with(single.linear.value * count / mode.loss.value):
            mode.loss = Term(1.0)  # it is in the stated gain
        return stated.linear
    if single is None:
        return None
    if arrays := record.figures("array"):
        array = max(arrays, key=lambda figure: figure.value)
        # "Contribution of the antennas: 3 dB" beside a power per chain is the second chain's power, in dB.
        counts_chains = per_chain and count > 1 and math.isclose(array.value, count, rel_tol=0.02)
        if not counts_chains or array.says("correlated") or "gain" in array.label.text.lower():
            return single.linear * record.use(array)
    return single.linear


def correlate(record: Record, gain: Term, correlated: Term, source: Source, statement: bool | None) -> Term:
    """Chains add their EIRPs, unless the sheet says that they are correlated. If it says nothing, both are tried."""
    if statement:
        return correlated
    if statement is None and correlated.value > gain.value * (1 + 1e-9):
        assumed = "The chains are taken as uncorrelated, so that their EIRPs add."
        remedy = 'Add a note that says "uncorrelated" or "correlated", or a Directional gain column.'
        record.doubt("correlation_assumed", source, assumed, remedy, worse=Shift(gain=correlated.value / gain.value))
    return gain
