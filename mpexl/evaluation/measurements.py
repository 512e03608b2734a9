"""Findings about measured values: those that could not be used, and what to check of those that were."""

import math
from collections.abc import Iterator

from mpexl import physics
from mpexl.evaluation.emissions import FIELDS
from mpexl.evaluation.outcome import Assessment
from mpexl.evaluation.ratings import Rating
from mpexl.figures import counted
from mpexl.model.calculation import MOBILE_CM, Mode
from mpexl.model.findings import Finding
from mpexl.rules import Rule
from mpexl.rules.edition import TierSar

_SAR_METHODS_FROM_MHZ = 100.0  # below this, regulators take field measurements near the body too


def measurement_remarks(assessment: Assessment, modes: list[Mode]) -> Iterator[Finding]:
    rule = assessment.rule
    sar = rule.sar.of(assessment.tier) if rule.sar else None
    unreported, one_field = [], []
    for index in assessment.product.modes:
        mode, rating = modes[index], assessment.ratings.reported[index]
        if not mode.measured or rating.row.unreadable or math.isnan(rating.row.low_mhz):
            continue
        if rating.method != "measured":
            yield from _why_unused(mode, rating, rule, sar)
            continue
        yield from _what_to_check(mode, rating, rule, sar)
        if not any(measurement.report for measurement in mode.measurements):
            unreported.append(mode)
        if _needs_both_fields(mode, rating):
            one_field.append(mode)
    if unreported:
        message = f"the measured value names no test report.{_and_others(unreported)} Add a Test report column."
        yield unreported[0].finding("no_test_report", message)
    yield from _missing_fields(one_field, [modes[index] for index in assessment.product.modes])


def _and_others(modes: list[Mode]) -> str:
    return f" The same goes for {counted(len(modes) - 1, 'more mode')}." if len(modes) > 1 else ""


def _needs_both_fields(mode: Mode, rating: Rating) -> bool:
    row = rating.row
    is_reactive = row.measured_quantity in FIELDS and row.distance_cm < physics.reactive_field_cm(row.low_mhz)
    return is_reactive and all(each.quantity != "sar" for each in mode.measurements)


def _missing_fields(needing: list[Mode], modes: list[Mode]) -> Iterator[Finding]:
    """Name the modes that lack one of the two fields. Another row of the same frequency and distance may have it."""

    def place(mode: Mode) -> tuple[object, ...]:
        return mode.band, mode.distance_cm and mode.distance_cm.value

    measured = {(place(mode), each.quantity) for mode in modes for each in mode.measurements}
    for field in FIELDS:
        if lacking := [mode for mode in needing if (place(mode), field) not in measured]:
            message = f"inside λ/2π one field does not give the other, and the sheet has no {field} field for it."
            remedy = "Enter it too, or check that the test report covers it."
            yield lacking[0].finding("one_field_measured", f"{message}{_and_others(lacking)} {remedy}")


def _why_unused(mode: Mode, rating: Rating, rule: Rule, sar: TierSar | None) -> Iterator[Finding]:
    row = rating.row
    if sar and row.measured_quantity == "sar" and row.high_mhz > sar.up_to_mhz:
        message = f"{rule.title} sets no SAR limit above {sar.up_to_mhz:g} MHz, so the measured SAR is not used."
        yield mode.finding("measurement_unused", f"{message} Enter the measured power density.")
    elif math.isnan(rating.measured_limit):
        message = f"{rule.title} has no limit here for what was measured. Add a Measured limit column."
        yield mode.finding("no_measured_limit", message, "error")
    elif row.measured_farther:
        yield mode.finding("measurement_unused", f"the measured value does not hold at {row.distance_cm:g} cm.")


def _what_to_check(mode: Mode, rating: Rating, rule: Rule, sar: TierSar | None) -> Iterator[Finding]:
    row, quantities = rating.row, {each.quantity for each in mode.measurements}
    if math.isnan(rating.own_measured_limit):
        message = f"the verdict rests on the sheet's own limit, since mpexl has none of {rule.title} to compare."
        yield mode.finding("measured_limit", f"{message} Check it before filing.")
    elif row.measured_quantity == "sar" and row.measured_limit > rating.own_measured_limit:
        limits = f"{rating.own_measured_limit:g} W/kg of {rule.title}, not the sheet's {row.measured_limit:g}"
        message = f"the SAR counts against the {limits}. Check the body part and the averaging mass (1 g or 10 g)."
        yield mode.finding("measured_limit", message)
    if "sar" in quantities:
        return
    if sar and row.distance_cm < MOBILE_CM and _SAR_METHODS_FROM_MHZ <= row.low_mhz < sar.up_to_mhz:
        message = f"at {row.distance_cm:g} cm {rule.title} normally asks for SAR, not a measured field or density."
        yield mode.finding("measurement_not_sar", f"{message} Check that the regulator accepts it.")
