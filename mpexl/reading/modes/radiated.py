"""EIRP from radiated figures: EIRP, ERP and field strength."""

import math

from mpexl import physics
from mpexl.model.calculation import Doubt, Shift
from mpexl.model.tolerance import FIELD_CONSTANTS
from mpexl.reading.modes.antenna import choose_gain
from mpexl.reading.modes.levels import Rank, choose_level, doubt_average, rank_of
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.arithmetic import TEST_RANGES_CM
from mpexl.reading.plans.figure import Figure, as_printed
from mpexl.reading.quantities import RADIATED
from mpexl.reading.witness import shows
from mpexl.term import Term

_EITHER_WAY = 1 / FIELD_CONSTANTS[1], FIELD_CONSTANTS[1]  # labs convert with 95.2 or 104.7 for 95.23
_NOTICEABLE = 1.005  # a printed EIRP that is higher than ours by less is the same

Radiated = list[tuple[Figure, Term]]  # each figure with its EIRP in mW


def from_radiated(record: Record, in_power_cells: list[Figure]) -> None:
    """Set power and gain from a figure that has the gain in it. The conducted power is the EIRP over the gain."""
    mode, figures = record.mode, radiated_figures(record)
    figures += [
        (power, record.use(power) * (physics.DIPOLE_GAIN if power.says("erp") else 1)) for power in in_power_cells
    ]
    unread = [entry for entry in record.without_figures(*RADIATED) if not entry.column.at_people]
    given = [(figure, eirp) for figure, eirp in figures if not _follows_from_a_field(figure, eirp, figures)]
    level = choose_level(record, given, [entry for entry in unread if not (figures and entry.slot.blank)])
    if level is None:
        record.gap("power", None)
        return
    record.refuse_unreadable("gain", "gain")
    gain = choose_gain(record, record.figures("gain"))
    record.doubts = [doubt for doubt in record.doubts if not _is_about_gain(doubt)]
    mode.gain = gain.linear if gain else Term(1.0)
    mode.power_mw = level.mw / mode.gain * mode.loss
    if level.figure.says("per_chain") and record.antennas > 1:
        mode.power_mw *= record.antennas
    for figure, eirp in figures:
        to_conducted = eirp.value / figure.value / mode.gain.value * mode.loss.value
        low, high = figure.span
        mode.powers_mw.append((low * to_conducted, high * to_conducted))
    doubt_average(record, level.figure)
    if level.figure.label.kind == "eirp" and level.figure.label.says("erp"):
        assumed, worse = "A figure that may be ERP or EIRP is taken as EIRP.", Shift(power=physics.DIPOLE_GAIN)
        record.doubt("unit_assumed", level.figure.source, assumed, "Give each a column of its own.", worse=worse)
    if fields := [(figure, eirp) for figure, eirp in figures if figure.label.kind in ("field", "magnetic")]:
        mode.from_field = True
        _restate_as_fields(record, figures, fields, mode.gain.value)


def _follows_from_a_field(figure: Figure, eirp: Term, figures: Radiated) -> bool:
    """Whether a radiated power is only the row's field strength, converted with a rounded constant."""
    fields = (mw.value for field, mw in figures if field.label.kind in ("field", "magnetic"))
    is_plain = figure.label.kind in ("eirp", "erp") and rank_of(figure.label) is Rank.MEASURED
    if not is_plain or figure.amount.plus is not None:
        return False
    return any(shows(figure, mw * figure.value / eirp.value, _EITHER_WAY) for mw in fields)


def _is_about_gain(doubt: Doubt) -> bool:
    return any(shift and shift.gain != 1 for shift in (doubt.milder, doubt.worse))


def _restate_as_fields(record: Record, figures: Radiated, fields: Radiated, gain: float) -> None:
    """Tell the audit whether each EIRP follows from a field strength, perhaps after the duty cycle or the gain."""
    duty, done = record.mode.duty.value, {restated.printed.source for restated in record.mode.restated}
    for figure, eirp in figures:
        is_plain = figure.label.kind in ("eirp", "erp") and rank_of(figure.label) is Rank.MEASURED
        if is_plain and figure.source not in done:
            field, of_field = min(fields, key=lambda pair: abs(math.log(pair[1].value / eirp.value)))
            expected = of_field.value * figure.value / eirp.value
            factors = (1.0, duty, duty**2, gain, 1 / gain)
            agrees = record.has("tolerance") or any(shows(figure, expected * by, _EITHER_WAY) for by in factors)
            record.restate(figure, expected, field.source, agrees)


def compare_with_radiated(record: Record) -> None:
    """Keep a printed EIRP as a result to audit, and try it too if it is higher than power and gain give."""
    mode = record.mode
    if not (record.has(*RADIATED) and mode.power_mw and mode.gain and record.figures("gain")):
        return
    calculated = physics.eirp_mw(mode.power_mw.value, mode.gain.value, mode.loss.value)
    # Under "ERP/EIRP" it is whichever fits better.
    either = [figure for figure in record.figures("eirp") if figure.says("erp")]
    as_erp = [figure.slot for figure in either if figure.value < calculated / math.sqrt(physics.DIPOLE_GAIN)]
    radiated = radiated_figures(record)
    measured = [figure.slot for figure, eirp in radiated if _follows_from_a_field(figure, eirp, radiated)]
    for entry in (*record.entries.get("eirp", ()), *record.entries.get("erp", ())):
        if entry.slot not in measured:
            is_erp = entry.label.kind == "erp" or entry.slot in as_erp
            mode.printed += as_printed("erp" if is_erp else "eirp", entry.label, entry.slot)
    tried = calculated * math.prod(doubt.worse.power * doubt.worse.gain for doubt in record.doubts if doubt.worse)
    higher = {
        eirp.value: figure
        for figure, eirp in radiated
        if eirp.value > max(calculated, tried) * _NOTICEABLE
        and not figure.agrees_with(calculated * figure.value / eirp.value)
    }
    if higher:
        assumed = "Power and gain are used, although the radiated figure in the sheet is higher."
        worse = Shift(gain=max(higher) / tried)
        record.doubt("eirp_higher", higher[max(higher)].source, assumed, "Correct whichever is wrong.", worse=worse)


def radiated_figures(record: Record) -> Radiated:
    """Each EIRP, ERP and field strength in the row, with the EIRP that it stands for."""
    stated = [(figure, record.use(figure)) for figure in record.figures("eirp")]
    stated += [(figure, record.use(figure) * physics.DIPOLE_GAIN) for figure in record.figures("erp")]
    fields = [figure for figure in record.figures("field", "magnetic") if not figure.at_people]
    return stated + [(figure, _from_field(record, figure)) for figure in fields]


def _from_field(record: Record, figure: Figure) -> Term:
    """The EIRP in mW that gives a field strength where it was measured."""
    field_v_m = record.use(figure) * (physics.FREE_SPACE_OHM if figure.label.kind == "magnetic" else 1)
    eirp_mw: Term = physics.eirp_mw_from_field(field_v_m, _measured_at(record, figure, field_v_m.value))
    return eirp_mw


def _measured_at(record: Record, figure: Figure, field_v_m: float) -> Term:
    """Where a field was measured: by its label, by a column, by the lab's results, or else at 3 m."""
    labelled = [cm for field in (figure, *record.figures("field")) if (cm := field.amount.at_cm or field.label.at_cm)]
    if labelled:
        return Term(labelled[0])
    if given := record.figures("measuring_distance"):
        return record.use(max(given, key=lambda distance: distance.value))
    for cm in TEST_RANGES_CM:
        peak_mw = physics.eirp_mw_from_field(field_v_m, cm)
        if record.witness.hears(peak_mw) or record.witness.hears(peak_mw * record.mode.duty.value):
            return Term(cm)
    message = "The field strength is taken as measured at 3 m. If it was not, put the distance in its header."
    record.warn("range_assumed", figure.source, message)
    return Term(TEST_RANGES_CM[0])
