"""What would pass: each mode's largest gain and power, given the others in its worst combination."""

import math
from typing import NamedTuple

from mpexl.evaluation.outcome import Assessment, Case
from mpexl.evaluation.ratings import Rating
from mpexl.evaluation.sums import terms_of
from mpexl.model.calculation import MOBILE_CM, Mode, Tier
from mpexl.model.groups import companions
from mpexl.physics import DIPOLE_GAIN
from mpexl.rules import Emission, Rule


class Headroom(NamedTuple):
    """A mode's largest gain and power. Each is NaN where nothing would pass, or where it plays no part."""

    gain_dbi: float
    power_dbm: float  # tune-up power, before the duty cycle


_NONE = Headroom(math.nan, math.nan)
_CALCULATED = ("density", "aperture", "exemption")  # the methods whose result follows from the power


def decibels(ratio: float) -> float:
    """Give a ratio in dB, or NaN if it is not positive and finite."""
    return 10 * math.log10(ratio) if 0 < ratio < math.inf else math.nan


def emission_of(rating: Rating, tier: Tier) -> Emission:
    row = rating.row
    inputs = (row.low_mhz, row.high_mhz, row.power_mw, row.eirp_mw, row.distance_cm, row.limb)
    return Emission(*inputs, occupational=tier == "occupational", implant=row.implant, charger=row.charger)


def together(assessment: Assessment, case: Case) -> dict[int, Headroom]:
    """Give each mode's headroom beside the others of its worst combination, and within its service's cap."""
    ratings = assessment.ratings.reported
    others = dict.fromkeys(assessment.product.modes, 0.0)
    for combination in assessment.product.combinations.reported:
        for index, beside in companions(combination.root, terms_of(combination, ratings)):
            if index in others:
                others[index] = max(others[index], beside)
    modes, free = case.calculation.modes, 1 - case.settings.reserve
    return {
        index: headroom(modes[index], ratings[index], assessment.rule, assessment.tier, free - beside, capped=True)
        for index, beside in others.items()
    }


def headroom(mode: Mode, rating: Rating, rule: Rule, tier: Tier, room: float = 1.0, capped: bool = False) -> Headroom:
    """Give the largest gain and power at which a mode takes no more than `room`, its share of the limit.

    With `capped` they also stay within its service's EIRP cap.
    """
    if not (mode.power_mw and mode.power_mw.value and room > 0) or rating.method not in _CALCULATED:
        return _NONE
    if rating.method == "density":
        power_factor = gain_factor = room / rating.ratio if rating.ratio else math.inf
    elif rating.method == "aperture":  # another gain would be another antenna
        power_factor, gain_factor = room / rating.ratio, 0.0
    else:
        power_factor, gain_factor = _exempt_factors(rating, rule, tier, room)
    if capped and mode.eirp_cap_mw and mode.gain and mode.gain.value:
        to_cap = mode.eirp_cap_mw / mode.peak_eirp_mw
        power_factor, gain_factor = min(power_factor, to_cap), min(gain_factor, to_cap)
    gain = mode.gain.value if mode.gain else math.nan
    return Headroom(decibels(gain * gain_factor), decibels(mode.power_mw.value * power_factor))


def _exempt_factors(rating: Rating, rule: Rule, tier: Tier, room: float) -> tuple[float, float]:
    """By how much the power and the gain may rise, each on its best route. 0 if none passes, infinite if any does."""
    row, emission = rating.row, emission_of(rating, tier)
    is_in_a_sum = room < 1
    power_factor = gain_factor = 0.0
    for route, check in zip(rule.routes, rating.checks, strict=True):
        # A blanket exemption takes no part in a sum, and any other decides only near the body.
        can_decide = not is_in_a_sum if route.blanket else row.distance_cm < MOBILE_CM
        if not (check.applies and can_decide):
            continue
        factor = route.spare(emission, check)
        if is_in_a_sum:
            factor = min(factor, route.spare_in_sum(check, room))
        factor /= rating.pulse_factor
        power_factor = max(power_factor, factor)
        if route.compares == "power":
            gain_factor = math.inf if factor >= 1 else gain_factor
        elif row.eirp_mw and not (route.compares.startswith("power") and row.power_mw > check.value * factor):
            allowed_eirp_mw = check.value * factor * (DIPOLE_GAIN if route.compares.endswith("erp") else 1)
            gain_factor = max(gain_factor, allowed_eirp_mw / row.eirp_mw)
    return power_factor, gain_factor
