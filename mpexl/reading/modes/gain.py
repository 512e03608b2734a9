"""The gain that goes with a mode's total conducted power, over all its chains."""

import math

from mpexl import physics
from mpexl.model.calculation import Shift
from mpexl.reading.language import units
from mpexl.reading.language.lexicon import Concept
from mpexl.reading.modes.antenna import Gain, choose_gain
from mpexl.reading.modes.levels import Level, Rank, choose_level, rank_of
from mpexl.reading.modes.radiated import radiated_figures
from mpexl.reading.modes.record import Record
from mpexl.reading.quantities import RADIATED
from mpexl.term import Term, largest

_OF_THE_WHOLE: tuple[Concept, ...] = ("directional", "total", "correlated", "uncorrelated", "including", "array")
_THREE_DB_AS_TWO = 0.02  # the share by which a figure in whole dB may differ from the count that it stands for
_ROUNDED = 0.99  # a total gain this near to one antenna's is that gain
_LEAST_GAIN_OF_TUNE_UP = 0.5  # an EIRP within 3 dB below the tune-up power is what that power was declared for
_ABOVE_MEASURED = 1.01  # a tune-up power that is higher by less is the measured one, rounded
_JUST_OVER = 1 + 1e-9  # the error of floats

_Gains = dict[str | None, Gain]  # by chain; None stands for every chain


def read_gain(record: Record, chains: dict[str | None, Level], per_chain: bool, correlated: bool | None) -> None:
    """Set the mode's gain. An array's is counted once, however many ways it is given."""
    figures = record.figures("gain")
    is_one_antenna = record.antennas == 1 and not chains and not record.has("array")
    if is_one_antenna and len(figures) == 1 == len(record.entries["gain"]) and (only := choose_gain(record, figures)):
        record.mode.gain = only.linear
        return
    whole = [figure for figure in figures if figure.says(*_OF_THE_WHOLE)]
    of_one = [figure for figure in figures if figure not in whole]
    singles: _Gains = {}
    for chain in dict.fromkeys(figure.label.chain for figure in figures):
        if gain := choose_gain(record, [figure for figure in of_one if figure.label.chain == chain]):
            singles[chain] = gain
    stated = choose_gain(record, whole)
    for entry in record.without_figures("gain"):
        unreadable = not entry.slot.blank and not (figures and entry.label.is_linear)
        needed = entry.label.chain in chains and not (stated or None in singles)
        if unreadable or needed or not (figures or record.figures("eirp", "erp")):
            record.gap("gain", entry)
            return
    if singles:
        record.mode.antenna_gains = tuple((chain, gain.linear.value) for chain, gain in singles.items() if chain)
        apart, in_phase = _apart_and_in_phase(singles, chains, record.antennas)
        record.mode.gain = _gain_of_array(record, singles, apart, in_phase, stated, per_chain, correlated)
        record.mode.array_gain = max(record.mode.gain.value / apart.value, 1.0)
    elif stated:
        record.mode.gain = stated.linear
    else:
        _from_eirp(record)


def _gain_of_array(
    record: Record,
    singles: _Gains,
    apart: Term,
    in_phase: Term,
    stated: Gain | None,
    per_chain: bool,
    correlated: bool | None,
) -> Term:
    """The gain of all antennas together: the one stated, or theirs with an array gain, or what their chains give."""
    if stated:
        return _stated_or_antennas(record, stated, apart)
    if arrays := [figure for figure in record.figures("array") if figure.value >= 1]:
        array = max(arrays, key=lambda figure: figure.value)
        # "Contribution of the antennas: 3 dB" beside a power per chain is the second chain's power, in dB.
        counts_chains = (
            per_chain and record.antennas > 1 and math.isclose(array.value, record.antennas, rel_tol=_THREE_DB_AS_TWO)
        )
        if not counts_chains or array.says("correlated") or "gain" in array.label.text.lower():
            gain = apart * record.use(array)
            # If only the user called it an array gain, it may be some other addition, which says nothing of the chains.
            if array.label.fixed and array.value > 1 and correlated is not False:
                _doubt_correlation(record, singles, in_phase.value / gain.value)
            return gain
    if correlated is None:
        _doubt_correlation(record, singles, in_phase.value / apart.value)
    return in_phase if correlated else apart


def _doubt_correlation(record: Record, singles: _Gains, factor: float) -> None:
    """Try the gain as so many times higher, as it is if the chains' fields add."""
    if factor > _JUST_OVER:
        assumed = "The chains are taken as uncorrelated, so that their EIRPs add."
        remedy = 'Add a note that says "uncorrelated" or "correlated", or a Directional gain column.'
        source = next(iter(singles.values())).figure.source
        record.doubt("correlation_assumed", source, assumed, remedy, worse=Shift(gain=factor))


def _apart_and_in_phase(singles: _Gains, chains: dict[str | None, Level], antennas: float) -> tuple[Term, Term]:
    """The gain when the chains' powers add, and when their fields do (KDB 662911)."""
    pairs = [
        (level.mw, gain.linear) for chain, level in chains.items() if (gain := singles.get(chain) or singles.get(None))
    ]
    if pairs and len(pairs) == len(chains):
        total = sum((mw for mw, _ in pairs), Term(0.0))
        apart = sum((mw * gain for mw, gain in pairs), Term(0.0)) / total if len(pairs) > 1 else pairs[0][1]
        fields = sum(((mw * gain) ** 0.5 for mw, gain in pairs), Term(0.0))
        return apart, largest(physics.correlated_gain([gain for _, gain in pairs]), fields**2 / total)
    gains = [gain.linear for gain in singles.values()]
    highest = largest(*gains) if len(gains) > 1 else gains[0]
    if len(gains) > 1 and None not in singles:
        return highest, largest(highest, physics.correlated_gain(gains))
    return highest, highest * antennas


def _stated_or_antennas(record: Record, stated: Gain, of_antennas: Term) -> Term:
    """The gain that the sheet states for the whole array, unless that is less than one antenna has."""
    mode, figure = record.mode, stated.figure
    loss = mode.loss.value
    if not figure.unit.decibels and figure.agrees_with(of_antennas.value):
        return of_antennas
    if stated.linear.value >= of_antennas.value * _ROUNDED:
        if loss > 1 and figure.agrees_with(of_antennas.value * record.antennas / loss):
            mode.loss = Term(1.0)  # it is in the stated gain
        return stated.linear
    if figure.agrees_with(of_antennas.value / loss) or figure.says("correlated", "uncorrelated"):
        return of_antennas if loss > 1 else stated.linear
    assumed = "The antenna's gain is used, since the total gain is lower than the losses explain."
    milder = Shift(gain=stated.linear.value / of_antennas.value * loss)
    # In dB, and not dBi, it may be what the array adds.
    worse = Shift(gain=stated.linear.value) if figure.label.unit == units.DB and stated.linear.value > 1 else None
    record.doubt(
        "figures_disagree", figure.source, assumed, "Correct it, or give the loss.", milder=milder, worse=worse
    )
    return of_antennas


def _is_no_real_gain(record: Record, gain: float) -> bool:
    """Whether a row that asks for its largest gain has the EIRP of that gain, or of a blank one."""
    allowed = [units.bounded_internal(printed.shown, printed.unit) for printed in record.printed("max_gain")]
    duties = {1.0, record.mode.duty.value}
    tried = (other * duty for other in (1.0, *allowed) for duty in duties)
    return record.has("max_gain") and any(math.isclose(gain, other, rel_tol=_THREE_DB_AS_TWO) for other in tried)


def _from_eirp(record: Record) -> None:
    """Set the gain to what lies between the conducted power and the EIRP, or else note that it is missing."""
    mode = record.mode
    level = choose_level(record, radiated_figures(record), []) if record.figures(*RADIATED) else None
    if not (level and mode.power_mw) or _is_no_real_gain(record, level.mw.value / mode.power_mw.value):
        record.gap("gain", next(iter(record.entries.get("gain", ())), None))
        return
    mode.gain, mode.loss = level.mw / mode.power_mw, Term(1.0)
    powers = record.figures("power")
    above_measured = mode.power_mw.value / min(figure.value for figure in powers)
    only_tune_up = all(rank_of(figure.label) > Rank.MEASURED and not figure.says("output") for figure in powers)
    if only_tune_up and level.rank < Rank.TUNE_UP and _LEAST_GAIN_OF_TUNE_UP < mode.gain.value < 1:
        mode.gain = Term(1.0)  # the tune-up power is that of the radiated figure
    elif level.rank < Rank.TUNE_UP and above_measured > _ABOVE_MEASURED:
        assumed = "The EIRP is taken as it stands, although the tune-up power is above the measured one."
        worse = Shift(gain=above_measured)
        record.doubt("tune_up_used", level.figure.source, assumed, "Add the antenna gain.", worse=worse)
