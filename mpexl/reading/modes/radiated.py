"""EIRP from radiated figures: EIRP, ERP and field strength."""

import math

from mpexl import physics
from mpexl.model.calculation import Doubt, Shift
from mpexl.reading.language import units
from mpexl.reading.language.labels import Label
from mpexl.reading.modes.antenna import choose_gain
from mpexl.reading.modes.figure import Figure
from mpexl.reading.modes.levels import Rank, choose_level, doubt_average, rank_of
from mpexl.reading.modes.printed import as_printed, explains
from mpexl.reading.modes.record import Record
from mpexl.reading.quantities import Kind
from mpexl.reading.regions.table import Table
from mpexl.term import Term

RADIATED: tuple[Kind, ...] = ("eirp", "erp", "field", "magnetic")
USUAL_RANGE_CM = 300.0
_FIELD_CONSTANTS = 0.017  # 95.2 or 104.7 for 95.23
_TEST_RANGES_CM = (USUAL_RANGE_CM, 100.0, 1000.0, 3000.0)

Radiated = list[tuple[Figure, Term]]  # each figure with its EIRP in mW


def from_radiated(record: Record, in_power_cells: list[Figure]) -> None:
    """The gain is in the figure already. The conducted power is the EIRP over the gain."""
    mode, figures = record.mode, radiated_figures(record)
    figures += [(f, record.use(f) * (physics.DIPOLE_GAIN if f.says("erp") else 1)) for f in in_power_cells]
    unread = [entry for entry in record.without_figures(*RADIATED) if not entry.label.says("evaluation")]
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
        mode.powers_mw.append((figure.span[0] * to_conducted, figure.span[1] * to_conducted))
    doubt_average(record, level.figure)
    if level.figure.label.kind == "eirp" and level.figure.label.says("erp"):
        assumed, worse = "A figure that may be ERP or EIRP is taken as EIRP.", Shift(power=physics.DIPOLE_GAIN)
        record.doubt("unit_assumed", level.figure.source, assumed, "Give each a column of its own.", worse=worse)
    if fields := [(figure, eirp) for figure, eirp in figures if figure.label.kind in ("field", "magnetic")]:
        mode.from_field = True
        _restate_as_fields(record, figures, fields, mode.gain.value)


def _follows_from_a_field(figure: Figure, eirp: Term, figures: Radiated) -> bool:
    """Whether a radiated power is only the row's field strength, converted with a rounded constant."""
    fields = (mw.value for each, mw in figures if each.label.kind in ("field", "magnetic"))
    is_plain = figure.label.kind in ("eirp", "erp") and rank_of(figure.label) is Rank.MEASURED
    return (
        is_plain
        and figure.amount.plus is None
        and any(
            math.isclose(eirp.value, mw, rel_tol=_FIELD_CONSTANTS) or figure.agrees_with(mw * figure.value / eirp.value)
            for mw in fields
        )
    )


def _is_about_gain(doubt: Doubt) -> bool:
    return any(shift and shift.gain != 1 for shift in (doubt.milder, doubt.worse))


def _restate_as_fields(record: Record, figures: Radiated, fields: Radiated, gain: float) -> None:
    """An EIRP beside a field strength should follow from it, perhaps after the duty cycle or the gain."""
    duty, done = record.mode.duty.value, {restated.printed.source for restated in record.mode.restated}
    for figure, eirp in figures:
        if (
            figure.label.kind in ("eirp", "erp")
            and rank_of(figure.label) is Rank.MEASURED
            and figure.source not in done
        ):
            field, of_field = min(fields, key=lambda pair: abs(math.log(pair[1].value / eirp.value)))
            expected = of_field.value * figure.value / eirp.value
            agrees = record.has("tolerance") or any(
                figure.agrees_with(expected * factor)
                or math.isclose(figure.value, expected * factor, rel_tol=_FIELD_CONSTANTS)
                for factor in (1.0, duty, duty**2, gain, 1 / gain)
            )
            record.restate(figure, expected, field.source, agrees)


def compare_with_radiated(record: Record) -> None:
    """Power and gain decide. A printed EIRP is a result to audit, and is tried too if it is higher."""
    mode = record.mode
    if not (mode.power_mw and mode.gain and record.figures("gain")):
        return
    ours = mode.power_mw.value * mode.gain.value / mode.loss.value
    # Under "ERP/EIRP" it is whichever fits better.
    either = [figure for figure in record.figures("eirp") if figure.says("erp")]
    as_erp = [figure.slot for figure in either if figure.value < ours / math.sqrt(physics.DIPOLE_GAIN)]
    radiated = radiated_figures(record)
    measured = [figure.slot for figure, eirp in radiated if _follows_from_a_field(figure, eirp, radiated)]
    for kind in ("eirp", "erp"):
        for entry in (entry for entry in record.entries.get(kind, ()) if entry.slot not in measured):
            mode.printed += as_printed("erp" if entry.slot in as_erp else kind, entry.label, entry.slot)
    tried = ours * math.prod(doubt.worse.power * doubt.worse.gain for doubt in record.doubts if doubt.worse)
    higher = {
        eirp.value: figure
        for figure, eirp in radiated
        if eirp.value > max(ours, tried) * 1.005 and not figure.agrees_with(ours * figure.value / eirp.value)
    }
    if higher:
        assumed = "Power and gain are used, although the radiated figure in the sheet is higher."
        worse = Shift(gain=max(higher) / tried)
        record.doubt("eirp_higher", higher[max(higher)].source, assumed, "Correct whichever is wrong.", worse=worse)


def radiated_figures(record: Record) -> Radiated:
    stated = [(figure, record.use(figure)) for figure in record.figures("eirp")]
    stated += [(figure, record.use(figure) * physics.DIPOLE_GAIN) for figure in record.figures("erp")]
    fields = [figure for figure in record.figures("field", "magnetic") if not figure.says("evaluation")]
    return stated + [(figure, _from_field(record, figure, [mw.value for _, mw in stated])) for figure in fields]


def _from_field(record: Record, figure: Figure, stated_mw: list[float]) -> Term:
    field_v_m = record.use(figure) * (physics.FREE_SPACE_OHM if figure.label.kind == "magnetic" else 1)
    eirp_mw: Term = physics.eirp_mw_from_field(field_v_m, _measured_at(record, figure, field_v_m.value, stated_mw))
    return eirp_mw


def _measured_at(record: Record, figure: Figure, field_v_m: float, stated_mw: list[float]) -> Term:
    labelled = [cm for each in (figure, *record.figures("field")) if (cm := each.amount.at_cm or each.label.at_cm)]
    if labelled:
        return Term(labelled[0])
    if given := record.figures("measuring_distance"):
        return record.use(max(given, key=lambda distance: distance.value))
    for cm in _TEST_RANGES_CM:
        if any(math.isclose(physics.eirp_mw_from_field(field_v_m, cm), mw, rel_tol=0.05) for mw in stated_mw):
            return Term(cm)
    for cm in _TEST_RANGES_CM:
        if explains(record, physics.eirp_mw_from_field(field_v_m, cm) * record.mode.duty.value):
            return Term(cm)
    message = "The field strength is taken as measured at 3 m. If it was not, put the distance in its header."
    record.warn("range_assumed", figure.source, message)
    return Term(USUAL_RANGE_CM)


def is_test_range(figure: Figure) -> bool:
    """Whether a distance beside a field strength is where that was measured, and not where people are."""
    return figure.unit == units.METRE and figure.value in _TEST_RANGES_CM


def is_range_of_eirp(label: Label, table: Table) -> bool:
    """Whether a distance may be that at which the table's radiated powers were measured."""
    return label.says("test") and bool(table.kinds & {"eirp", "erp"}) and not table.kinds & {"power", "threshold"}
