"""What a row may add to power and gain: a measurement, reflection, the antenna's size and a service's cap."""

from typing import Literal

from mpexl import physics
from mpexl.model.calculation import Measured, Shift
from mpexl.reading.language import units
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.modes.figure import Figure
from mpexl.reading.modes.printed import as_printed
from mpexl.reading.modes.record import Record
from mpexl.term import Term

_QUANTITIES: dict[str | None, Literal["sar", "density", "electric", "magnetic"]] = {
    "measured_sar": "sar",
    "measured_density": "density",
    "field": "electric",
    "magnetic": "magnetic",
}
_FIELD_FACTORS = {1.6: 2.56, 0.6: 2.56}  # the ground reflection of OET Bulletin 65, given for the field


def read_conditions(record: Record) -> None:
    mode = record.mode
    for entry in record.without_figures("reflection", "measured_sar", "measured_density"):
        if not entry.slot.blank:
            record.gap(entry.label.kind or "reflection", entry)
    for figure in record.figures("reflection", "size", "far_field", "cap"):
        record.watch(figure.slot)
    for figure in record.figures("reflection"):
        mode.reflection = max(mode.reflection, _FIELD_FACTORS.get(figure.value, figure.value))
    far_fields = [figure.value for figure in record.figures("far_field")]
    if mode.band:
        far_fields += [physics.far_field_cm(figure.value, mode.band.high_mhz) for figure in record.figures("size")]
    mode.far_field_cm = max(far_fields, default=None)
    caps = [figure.value * (physics.DIPOLE_GAIN if figure.says("erp") else 1) for figure in record.figures("cap")]
    mode.eirp_cap_mw = min(caps, default=None)
    _read_measurement(record)


def _read_measurement(record: Record) -> None:
    figures = record.figures("measured_sar") + [
        f for f in record.figures("measured_density") if record.has("measured_limit") or not _is_calculated(record, f)
    ]
    figures += [figure for figure in record.figures("field", "magnetic") if figure.says("evaluation")]
    if not figures:
        return

    first, *others = figures
    record.mode.measured = _measured(record, first, record.use(first))
    record.mode.also_measured = tuple(_measured(record, other, Term(other.value)) for other in others)
    for other in others:
        record.watch(other.slot)
    if first.label.kind == "measured_sar" and not any(figure.says("scaled") for figure in figures):
        _doubt_scaling(record, first)


def _doubt_scaling(record: Record, sar: Figure) -> None:
    """A SAR counts as scaled to the tune-up maximum, which the row may show to be above the power of the test."""
    power_mw, unknown = record.mode.power_mw, record.entries.get(None, ())
    factors = [amount.value for entry in unknown if entry.label.says("scaled") for amount in entry.slot.amounts]
    factors += [power_mw.value / each.value for each in record.figures("power") if power_mw and each.says("measured")]
    if max(factors, default=1) > 1:
        assumed, remedy = "The SAR is taken as scaled to the tune-up maximum.", 'If it is, head it "Reported SAR".'
        record.doubt("sar_scaling", sar.source, assumed, remedy, worse=Shift(measured=max(factors)))


def _measured(record: Record, figure: Figure, value: Term) -> Measured:
    report = " ".join(record.texts("report"))
    measured = Measured(_QUANTITIES[figure.label.kind], value, _limit(record, figure), report)
    if "limb" in concepts(f"{figure.label.text} {figure.slot.text}"):
        return measured._replace(taken_on="limb")
    # A label has the concept "limb" also for "10 g", which a row's own condition overrules.
    return measured._replace(taken_on="10 g") if figure.says("limb") and not record.texts("condition") else measured


def _is_calculated(record: Record, figure: Figure) -> bool:
    """Some labs head their calculated density "measured". It must not settle a portable device."""
    eirp_mw = record.eirp_mw
    distances = [distance.value for distance in record.figures("distance")] + [figure.label.at_cm or 20.0]
    slack = figure.value * 0.03 + min(figure.amount.digit * figure.unit.factor, figure.value * 0.3)
    if eirp_mw and any(abs(physics.density_mw_cm2(eirp_mw, cm) - figure.value) <= slack for cm in distances if cm):
        record.mode.printed += as_printed("density", figure.label, figure.slot)
        return True
    return False


def _limit(record: Record, figure: Figure) -> float | None:
    limits = []
    for kind in ("measured_limit", "field_limit", "limit"):
        for entry in record.entries.get(kind, ()):
            for amount in entry.slot.amounts:
                unit = amount.unit or entry.label.unit or (figure.unit if kind == "measured_limit" else units.BARE)
                if unit.dimension == figure.unit.dimension and 0 < amount.value < 999:
                    limits.append(float(units.to_internal(amount.value, unit)))
                    record.watch(entry.slot)
    return min(limits, default=None)
