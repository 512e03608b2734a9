"""An outcome as the result records."""

import math

from mpexl import physics
from mpexl.evaluation import apertures, sums
from mpexl.evaluation.headroom import Headroom, decibels, headroom, together
from mpexl.evaluation.outcome import Assessment, Case
from mpexl.evaluation.ratings import Rating
from mpexl.model.calculation import Mode
from mpexl.model.results import Exemption, Fields, ModeResult, Result, Sum, Total


def known(value: float) -> float | None:
    """Give a figure as the records hold it, with None for NaN and infinity."""
    return value if math.isfinite(value) else None


def mode_results(assessments: list[Assessment], case: Case) -> list[ModeResult]:
    """The modes of one product, each with a result under the rules and tiers that it is for."""
    rooms = [together(assessment, case) for assessment in assessments]
    records = []
    for index in assessments[0].whole.modes:
        mode, rating = case.calculation.modes[index], assessments[0].ratings.reported[index]
        in_window = rating.row.window_factor  # belongs to one rule, so it is taken out of the mode's own figures
        records.append(
            ModeResult(
                name=mode.name,
                radio=mode.radio,
                cell=str(mode.source),
                f_low_mhz=known(rating.row.low_mhz),
                f_high_mhz=known(rating.row.high_mhz),
                power_mw=known(rating.row.power_mw / in_window),
                eirp_mw=known(rating.row.eirp_mw / in_window),
                distance_cm=known(rating.row.distance_cm),
                density_mw_cm2=known(rating.density_mw_cm2 / in_window),
                gain_dbi=decibels(mode.gain.value) if mode.gain else None,
                duty=mode.duty.value,
                results=[
                    _result(mode, index, assessment, room[index])
                    for assessment, room in zip(assessments, rooms, strict=True)
                    if index in room
                ],
            )
        )
    return records


def total(assessment: Assessment, modes: list[Mode]) -> Total:
    """Give the record of one product's worst case and sums under one rule and tier."""
    worst, ratings = assessment.worst_sum, assessment.ratings.reported
    combinations = assessment.product.combinations.reported
    dominant_mode = None
    if known(worst.ratio):
        dominant_mode = modes[worst.modes[worst.terms.index(max(worst.terms))]].name
    ratios_alone = [known(ratings[index].ratio) or 0.0 for index in assessment.product.modes]
    return Total(
        rule=assessment.rule.id,
        exposure=assessment.tier,
        ratio=known(worst.ratio),
        modes=[modes[index].name for index in worst.modes],
        basis=assessment.product.basis,
        min_distance_cm=known(sums.min_distance_cm(combinations, ratings)),
        verdict=assessment.verdict,
        margin_db=known(-decibels(worst.ratio)),
        dominant_mode=dominant_mode,
        sums=[
            Sum(
                label=summed.combination.label,
                ratio=known(summed.ratio),
                modes=[modes[index].name for index in summed.modes],
                terms=[known(term) for term in summed.terms],
                verdict=assessment.sum_verdict(summed),
                basis=summed.basis,
            )
            for summed in assessment.sums.reported
        ],
        highest_ratio=known(max(worst.ratio, *ratios_alone)),
    )


def fields(rating: Rating, assessment: Assessment) -> Fields | None:
    """Give the plane-wave fields of a mode's density, with their limits, under a rule that shows fields."""
    if not assessment.rule.shows_fields or math.isnan(rating.density_mw_cm2):
        return None
    return Fields(
        e_v_m=physics.electric_field_v_m(rating.density_mw_cm2),
        h_a_m=physics.magnetic_field_a_m(rating.density_mw_cm2),
        e_limit_v_m=known(rating.e_limit_v_m),
        h_limit_a_m=known(rating.h_limit_a_m),
    )


def _result(mode: Mode, index: int, assessment: Assessment, room: Headroom) -> Result:
    rating, rule = assessment.ratings.reported[index], assessment.rule
    by_pulse = rating.pulse_factor > 1 and rating.method in ("density", "aperture")
    beam = rating.beam if rating.method == "aperture" else None
    return Result(
        rule=rule.id,
        exposure=assessment.tier,
        frequency_mhz=known(rating.frequency_mhz),
        limit_mw_cm2=known(rating.limit_mw_cm2),
        ratio=known(rating.ratio),
        margin_db=known(-decibels(rating.ratio)),
        min_distance_cm=known(rating.min_distance_cm),
        max_gain_dbi=known(headroom(mode, rating, rule, assessment.tier).gain_dbi),
        verdict=assessment.mode_verdict(index),
        exemptions=[
            Exemption(
                route=route.id,
                value=check.value,
                threshold=check.threshold,
                unit=route.unit,
                exempt=check.value <= check.threshold,
                clause=route.clause,
            )
            for route, check in zip(rule.routes, rating.checks, strict=True)
            if check.applies
        ],
        method=rating.method,
        share=known(rating.share),
        max_gain_together_dbi=known(room.gain_dbi),
        max_power_together_dbm=known(room.power_dbm),
        fields=fields(rating, assessment),
        duty=rating.row.duty * rating.row.window_factor if mode.timing else None,
        pulse_ratio=known(rating.ratio) if by_pulse else None,
        regions=list(apertures.regions(beam, rating.limit_mw_cm2 / rating.pulse_factor)) if beam else [],
        field_ratios=list(rating.field_ratios),
    )
