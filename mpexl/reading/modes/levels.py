"""Choosing one power from the several that a row gives: measured, target, tolerance, tune-up, in dB and linear."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from mpexl import physics
from mpexl.figures import figure as shown
from mpexl.model.calculation import Shift
from mpexl.reading.language.labels import Label
from mpexl.reading.language.lexicon import Concepts
from mpexl.reading.modes.duty import GSM_SLOTS
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.figure import Figure, RowEntry
from mpexl.term import Term, largest

_MAXIMUM: Concepts = frozenset({"maximum", "tune_up"})
_WHOLE_SLOTS_DB = 0.2  # a frame average this near to a whole number of slots stands for them
_COARSEST_DB = 0.1  # the most that rounding is taken to move a maximum
_WITH_SLACK, _JUST_OVER = 1.000001, 1 + 1e-9  # for the error of floats, on a last digit and on a power


class Rank(IntEnum):
    """How near a power is to the tune-up maximum, by its label."""

    MEASURED = 0
    TARGET = 1
    TUNE_UP = 2


class Level(NamedTuple):
    """One figure as a power."""

    figure: Figure
    mw: Term
    rank: Rank
    bare_mw: float  # before a tolerance was added
    with_tolerance: bool = False

    @property
    def value(self) -> float:
        return self.mw.value


def rank_of(label: Label) -> Rank:
    if label.says("tune_up", "tolerance"):
        return Rank.TUNE_UP
    return Rank.TARGET if label.says("target") else Rank.MEASURED


def choose_level(record: Record, figures: list[tuple[Figure, Term]], unread: list[RowEntry]) -> Level | None:
    """The tune-up maximum, from each figure and its power in mW. `unread` are cells of the same kinds without one."""
    if len(figures) == 1 and not unread and not record.has("tolerance"):
        [(only, mw)] = figures
        record.doubt_unit(only, "power")
        return _level(only, mw)
    levels = _add_tolerance(record, [_level(figure, mw) for figure, mw in figures])
    if levels is None:
        return None
    levels, disagreeing = _without_restatements(record, levels)
    top = max((level.rank for level in levels), default=Rank.MEASURED)
    for entry in unread:
        if not levels or _matters(entry, top):
            record.gap("power", entry)
            return None
    if not levels:
        return None
    pool = [level for level in levels if level.rank == top or (top is Rank.TARGET and _is_a_ceiling(level.figure))]
    best = max(pool, key=lambda level: (round(level.value / pool[0].value, 9), level.mw.live))
    _doubt_lower(record, best, pool, disagreeing)
    _doubt_higher(record, best, levels)
    record.doubt_unit(best.figure, "power")
    equals = [level.mw for level in pool if level.mw.live and level not in disagreeing]
    return best._replace(mw=largest(*equals)) if best.mw.live and len(equals) > 1 and best not in disagreeing else best


def _is_a_ceiling(figure: Figure) -> bool:
    """Whether a figure is a "maximum power", which beside a target with no tolerance tops the tune-up range."""
    return figure.says("maximum") and not figure.says("measured", "peak")


def _matters(unread: RowEntry, top: Rank) -> bool:
    """Whether a cell without a figure might have given a higher power. A dash says that there is none."""
    if rank_of(unread.label) > top:
        return not unread.slot.blank or unread.slot.cell is None
    return rank_of(unread.label) == top and not unread.slot.blank and not unread.label.is_linear


def doubt_average(record: Record, figure: Figure) -> None:
    """Try the mode without its duty cycle, if the label of the power says that it has been applied."""
    duty = record.mode.duty.value
    if duty >= 1:
        return
    is_average = figure.says("average", "time_averaged") and not figure.says("peak")
    has_it_in = figure.says("duty") and not figure.says("not")
    if (is_average or has_it_in) and record.has("duty", "slots"):
        reason = "is already called an average" if is_average else "has it in its label"
        assumed = f"The duty cycle is applied, although the power {reason}."
        remedy = 'Label it "burst power" if it is that, or else remove the duty cycle.'
        record.doubt("duty_applied", figure.source, assumed, remedy, worse=Shift(power=1 / duty))


def _level(figure: Figure, mw: Term) -> Level:
    """A figure as a level, with any tolerance that its own cell has."""
    if figure.amount.plus is None:
        return Level(figure, mw, rank_of(figure.label), mw.value)
    return Level(figure, mw * figure.tolerance, Rank.TUNE_UP, mw.value, with_tolerance=True)


def _add_tolerance(record: Record, levels: list[Level]) -> list[Level] | None:
    """The levels with the row's tolerance added, or None if that is needed and not known.

    A tolerance column goes with the target, or else with whatever is not yet the maximum.
    """
    if not record.has("tolerance") or not levels:
        return levels

    def complete(level: Level) -> bool:
        label = level.figure.label
        return level.with_tolerance or label.says("including", "tolerance") or label.concepts >= _MAXIMUM

    tolerances = record.figures("tolerance")
    if not tolerances:
        entry = record.without_figures("tolerance")[0]
        if any(map(complete, levels)) or (entry.slot.blank and entry.slot.cell):
            return levels
        record.gap("power", entry)
        return None
    tolerance = max(tolerances, key=lambda figure: figure.value)
    if tolerance.unit.decibels:
        factor = record.use(tolerance) if tolerance.value >= 1 else Term(1.0)
    else:
        factor = 1 + record.use(tolerance)
    open_levels = [level for level in levels if not complete(level)]
    targets = [level for level in open_levels if level.figure.label.says("target")]
    if not targets:
        sums = [level.value * factor.value for level in open_levels if factor.value > 1]
        done = [level for level in levels if complete(level) or any(map(level.figure.agrees_with, sums))]
        bases = [
            level for level in levels if any(other.figure.agrees_with(level.value * factor.value) for other in done)
        ]
        nominal = [level for level in open_levels if level.rank is Rank.TUNE_UP and level not in done]
        targets = bases or nominal or ([] if done else open_levels)
    if any(level.figure.unit.decibels for level in targets):
        targets = [level for level in targets if level.figure.unit.decibels]
    return [
        level._replace(mw=level.mw * factor, rank=Rank.TUNE_UP, with_tolerance=True) if level in targets else level
        for level in levels
    ]


def _without_restatements(record: Record, levels: list[Level]) -> tuple[list[Level], list[Level]]:
    """Drop each linear figure that only repeats one in dB. One that disagrees stays, and is also returned."""
    in_db = [level for level in levels if level.figure.unit.decibels]
    kept, disagreeing = list(in_db), []
    for level in (level for level in levels if level not in in_db):
        to_its_kind = level.figure.value / level.bare_mw
        if repeated := next(_repeated_by(record, level, in_db), None):
            original, mw = repeated
            record.restate(level.figure, mw * to_its_kind, original.source, agrees=True)
        elif twin := _twin_of(level, in_db):
            record.restate(level.figure, twin.value * to_its_kind, twin.figure.source, agrees=False)
            disagreeing.append(level._replace(rank=twin.rank))
            kept.append(disagreeing[-1])
        else:
            kept.append(level)
    return kept, disagreeing + [level for level in in_db if _misstates_the_maximum(record, level, in_db)]


def _repeated_by(record: Record, linear: Level, in_db: list[Level]) -> Iterator[tuple[Figure, float]]:
    """Each figure in dB that gives the linear one, perhaps after the duty cycle, the antennas or a loss."""
    losses = (min(loss.value, 1 / loss.value) for loss in record.figures("loss"))
    factors = dict.fromkeys([1.0, record.mode.duty.value, record.antennas, *losses])
    figure = linear.figure
    digit_mw = figure.amount.digit * figure.unit.factor * linear.bare_mw / figure.value
    maxima = [other for other in in_db if other.rank is Rank.TUNE_UP and figure.label.concepts >= _MAXIMUM]
    for other in maxima or in_db:
        values = [other.value] if maxima else [other.value, other.bare_mw]
        for mw in (value * factor for value in values for factor in factors):
            if abs(linear.bare_mw - mw) <= digit_mw * _WITH_SLACK + mw * (other.figure.rounding - 1):
                yield other.figure, mw


def _twin_of(linear: Level, in_db: list[Level]) -> Level | None:
    """The figure in dB that a linear one should have repeated."""
    label = linear.figure.label
    peers = in_db
    if label.says("tune_up", "target", "measured"):
        peers = [other for other in in_db if linear.rank in (rank_of(other.figure.label), other.rank)]
    if not peers or peers[0].figure.label.kind != label.kind:
        return None
    alike = [other for other in peers if other.figure.label.concepts == label.concepts]
    return max(alike or peers, key=lambda other: (other.rank, other.value))


def _misstates_the_maximum(record: Record, level: Level, in_db: list[Level]) -> bool:
    """Whether a "maximum tune-up power" is not the target plus the tolerance. The audit is told either way."""
    figure, sums = level.figure, [other for other in in_db if other.with_tolerance]
    is_maximum = figure.label.concepts >= _MAXIMUM and not figure.says("time_averaged")
    if not sums or level.with_tolerance or not is_maximum:
        return False
    twin = min(sums, key=lambda other: abs(other.value - level.value))
    agrees = bool(abs(physics.to_db(twin.value / level.value)) <= min(figure.amount.digit, _COARSEST_DB) * _WITH_SLACK)
    record.restate(figure, twin.value, twin.figure.source, agrees)
    return not agrees


def _doubt_lower(record: Record, best: Level, pool: list[Level], disagreeing: list[Level]) -> None:
    """Try the lower of two figures that disagree, and a time-averaged power that no duty cycle explains."""
    if at_odds := [level for level in disagreeing if level in pool]:
        rest = [level.value for level in pool if level not in at_odds]
        lower = max(rest) if best in at_odds and rest else min(level.value for level in at_odds)
        assumed = "Two figures for one power disagree, and the higher is used."
        milder = Shift(power=lower / best.value)
        record.doubt("figures_disagree", at_odds[0].figure.source, assumed, "Correct the wrong one.", milder=milder)
    averaged = [level for level in pool if level.figure.says("time_averaged") and level.value < best.value]
    if averaged and not record.has("duty", "slots") and not best.figure.says("time_averaged"):
        share = max(level.value for level in averaged) / best.value
        slots = round(share * GSM_SLOTS)
        if slots and abs(physics.to_db(share * GSM_SLOTS / slots)) < _WHOLE_SLOTS_DB:
            record.mode.duty = Term(slots / GSM_SLOTS)
        else:
            assumed = "The higher power is used, and not the time-averaged one, since no duty cycle is given."
            record.doubt(
                "duty_unknown", best.figure.source, assumed, "Add a Duty cycle column.", milder=Shift(power=share)
            )


def _doubt_higher(record: Record, best: Level, levels: list[Level]) -> None:
    """Try a measured power that is above the tune-up one, and the sum of several powers under one label."""
    highest = max(levels, key=lambda level: level.value)
    if highest.value > best.value * _JUST_OVER:
        source, name = highest.figure.source, record.mode.name
        assumed = "The tune-up power is used, although a measured one is higher."
        record.doubt(
            "tune_up_used", source, assumed, "Raise the tune-up power.", worse=Shift(power=highest.value / best.value)
        )
        if not highest.figure.says("peak") or best.figure.says("peak"):
            measured, tune_up = (shown(physics.to_db(level.value)) for level in (highest, best))
            message = f"{name}: the measured {measured} dBm is above the tune-up maximum of {tune_up} dBm. Correct one."
            record.warn("tune_up_below_measured", source, message)
    label = best.figure.label
    alike = [
        peer for peer in levels if peer.figure.label.concepts == label.concepts and peer.figure.unit == best.figure.unit
    ]
    by_band = len({level.figure.label.band for level in alike}) == 1 and label.band  # its channels
    if len(alike) > 1 and not label.says("channel", "frequency", "low", "high") and not by_band:
        assumed = "Of several powers under the same label, the highest is used."
        remedy = 'Give each transmitter a row of its own, or label chains "Ant 1", "Ant 2".'
        total = sum(level.value for level in alike)
        record.doubt("several_powers", best.figure.source, assumed, remedy, worse=Shift(power=total / best.value))
