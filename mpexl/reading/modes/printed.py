"""The lab's own results, kept for the audit."""

import math
from collections.abc import Iterator

from mpexl import physics
from mpexl.model.calculation import Printed
from mpexl.reading.language import units
from mpexl.reading.language.labels import Label
from mpexl.reading.language.lexicon import concepts, says_it_passes
from mpexl.reading.language.text import normalise
from mpexl.reading.modes.record import Record
from mpexl.reading.regions.table import Slot

_AUDITED = ["density", "limit", "field_limit", "threshold", "test_value", "ratio", "margin", "max_gain", "result"]
_AUDITED += ["e_field", "h_field", "compared"]
_CHECK_MARKS = {"✓": True, "✔": True, "√": True, "✗": False, "✘": False}


def as_printed(kind: str, label: Label, slot: Slot) -> Iterator[Printed]:
    """A figure with a bound or a range claims no exact value."""
    for amount in slot.amounts:
        if not (amount.bound or amount.last or (len(slot.amounts) > 1 and not amount.unit)):
            shown, digit = (amount.value, amount.digit) if amount.otherwise is None else (amount.otherwise, 0.001)
            if amount.otherwise is not None and kind in ("threshold", "eirp", "erp"):
                continue
            unit, at_cm = amount.unit or label.unit or units.BARE, amount.at_cm or label.at_cm
            tuned_up = label.says("tune_up")
            yield Printed(kind, shown, unit, digit, slot.source, label.authority, label.tier, at_cm, tuned_up)


def read_printed(record: Record) -> None:
    for kind in _AUDITED:
        for entry in record.entries.get(kind, ()):
            # An "EIRP limit" is as likely to be a service's cap as an exemption's threshold.
            vague = kind == "threshold" and not entry.label.says("threshold", "exemption")
            record.mode.printed += as_printed("power_limit" if vague else kind, entry.label, entry.slot)


def densities_shown(record: Record) -> Iterator[tuple[float, float, float | None]]:
    """Each printed density and its last digit, in mW/cm², and the distance that its label names."""
    for kind in ("density", "result"):
        for entry in record.entries.get(kind, ()):
            for printed in as_printed(kind, entry.label, entry.slot):
                if printed.unit.dimension in ("", "density") and printed.shown > 0:
                    yield printed.shown * printed.unit.factor, printed.digit * printed.unit.factor, printed.at_cm


def explains(record: Record, eirp_mw: float, distance_cm: float | None = None) -> bool:
    """Whether a printed density, or without a distance a printed EIRP, follows from this EIRP."""
    if distance_cm is None and any(math.isclose(f.value, eirp_mw, rel_tol=0.015) for f in record.figures("eirp")):
        return True
    return explains_density(record, eirp_mw, distance_cm)


def explains_density(record: Record, eirp_mw: float, distance_cm: float | None = None) -> bool:
    stated = [figure.value for figure in record.figures("distance")]
    return any(
        abs(physics.density_mw_cm2(eirp_mw, cm) - value) <= min(digit, value * 0.15) + value * 0.015
        for value, digit, at_cm in densities_shown(record)
        for cm in ([distance_cm] if distance_cm else [at_cm] if at_cm else stated)
        if cm and at_cm in (None, cm)
    )


def stated_verdict(label: Label, text: str) -> bool | None:
    """Whether a cell of a result column says that the mode passes."""
    said = concepts(text)
    if text in _CHECK_MARKS:
        return _CHECK_MARKS[text]
    if said & {"pass", "fail", "exemption"}:
        return says_it_passes(text, "exemption")
    if said in ({"yes"}, {"not", "number"}) and len(normalise(text)) <= 3 and label.says("exemption", "pass"):
        return ("yes" in said) != label.says("safe")  # "SAR test required: no"
    return None
