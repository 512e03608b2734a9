"""What a row may add to power and gain: a measurement, reflection, the antenna's size and a service's cap."""

import math
from typing import Literal

from mpexl import physics
from mpexl.model.calculation import Measured, Shift
from mpexl.reading.language import units
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.figure import Figure, as_printed
from mpexl.reading.plans.row import yes_or_no
from mpexl.reading.quantities import Kind, Kinds
from mpexl.term import Term

_QUANTITIES: dict[Kind | None, Literal["sar", "density", "electric", "magnetic"]] = {
    "measured_sar": "sar",
    "measured_density": "density",
    "field": "electric",
    "magnetic": "magnetic",
}
_KINDS: Kinds = frozenset({"condition", "reflection", "size", "far_field", "cap", *filter(None, _QUANTITIES)})
_SAME_GAIN_DB = 0.06
_NO_LIMIT = 999  # what labs enter where none applies


def read_conditions(record: Record) -> None:
    """Set what the row says of the mode besides its power, gain and distance."""
    if _KINDS.isdisjoint(record.entries):
        return
    mode = record.mode
    mode.limb = concepts(" ".join(record.texts("condition"))) & {"limb", "trunk", "not"} == {"limb"}
    for entry in record.without_figures("reflection", "measured_sar", "measured_density"):
        if entry.label.kind == "reflection" and yes_or_no(entry) is not None:
            record.watch(entry.slot)
        elif not entry.slot.blank:
            record.gap(entry.label.kind or "reflection", entry)
    for figure in record.figures("reflection", "size", "far_field", "cap"):
        record.watch(figure.slot)
    mode.reflection = record.reflection
    far_fields = [figure.value for figure in record.figures("far_field")]
    if mode.band:
        far_fields += [physics.far_field_cm(figure.value, mode.band.high_mhz) for figure in record.figures("size")]
    mode.far_field_cm = max(far_fields, default=None)
    caps = [cap.value * (physics.DIPOLE_GAIN if _caps_the_erp(record, cap) else 1) for cap in record.figures("cap")]
    mode.eirp_cap_mw = min(caps, default=None)
    _read_measurement(record)


def _caps_the_erp(record: Record, cap: Figure) -> bool:
    """Whether a cap is on the ERP, by its cell, its neighbour, its label or the gain that the lab found from it.

    Where none of them tells, it is on the EIRP, which is the stricter.
    """
    for words in (cap.amount.concepts, *map(concepts, record.texts("remark")), cap.label.concepts):
        if len(named := words & {"erp", "eirp"}) == 1:
            return "erp" in named
    power_mw = record.mode.power_mw
    gains = (printed.shown for printed in record.printed("max_gain") if printed.unit.symbol == units.DBI.symbol)
    by_erp = physics.to_db(cap.value * physics.DIPOLE_GAIN / power_mw.value) if power_mw else math.inf
    return cap.says("erp") and any(abs(gain - by_erp) < _SAME_GAIN_DB for gain in gains)


def _read_measurement(record: Record) -> None:
    """Set the mode's measurements: its SAR, a density that is not calculated, and fields where people are."""
    densities = record.figures("measured_density")
    if not record.has("measured_limit"):
        densities = [density for density in densities if not _is_calculated(record, density)]
    figures = record.figures("measured_sar") + densities
    figures += [figure for figure in record.figures("field", "magnetic") if figure.at_people]
    for struck in (figure for figure in figures if record.entry_of(figure).is_struck):
        record.warn("relief_unproven", struck.source, f"{record.mode.name}: a struck-out measurement is not used.")
    figures = [figure for figure in figures if not record.entry_of(figure).is_struck]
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
    """Try a SAR scaled up, where the row shows the tune-up maximum to be above the power of the test."""
    power_mw, unknown = record.mode.power_mw, record.entries.get(None, ())
    factors = [amount.value for entry in unknown if entry.label.says("scaled") for amount in entry.slot.amounts]
    factors += [
        power_mw.value / power.value for power in record.figures("power") if power_mw and power.says("measured")
    ]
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
    """Whether a "measured" density only follows from the EIRP. If so, it is kept as a result for the audit.

    Some labs head their calculated density that way, and it must not settle a portable device.
    """
    eirp_mw = record.eirp_mw
    if eirp_mw and record.witness.is_density(figure, eirp_mw):
        record.mode.printed += as_printed("density", figure.label, figure.slot)
        return True
    return False


def _limit(record: Record, figure: Figure) -> float | None:
    """The lowest limit that the row prints in the dimension of a measurement."""
    limits = []
    kinds: tuple[Kind, ...] = ("measured_limit", "field_limit", "limit")
    for kind in kinds:
        for entry in record.entries.get(kind, ()):
            for amount in entry.slot.amounts:
                unit = amount.unit or entry.label.unit or (figure.unit if kind == "measured_limit" else units.BARE)
                if unit.dimension == figure.unit.dimension and 0 < amount.value < _NO_LIMIT:
                    limits.append(float(units.to_internal(amount.value, unit)))
                    record.watch(entry.slot)
    return min(limits, default=None)
