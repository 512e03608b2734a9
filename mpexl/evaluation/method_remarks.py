"""Findings about the special methods: apertures, duty cycles, the 1 mW test and wireless chargers."""

from collections.abc import Iterator

from mpexl.evaluation import apertures
from mpexl.evaluation.outcome import Assessment
from mpexl.evaluation.ratings import Rating
from mpexl.evaluation.settings import Settings
from mpexl.figures import figure, listed, ratio
from mpexl.model.calculation import Mode
from mpexl.model.findings import Finding, Verdict
from mpexl.model.groups import modes_of, worst

_MOST_NAMED = 4
_NOTICEABLY_MORE = 1.1  # filers round an efficiency, or assume a usual one


def method_remarks(assessment: Assessment, modes: list[Mode], settings: Settings) -> Iterator[Finding]:
    rated = [(modes[index], assessment.ratings.reported[index]) for index in assessment.product.modes]
    for index, (mode, rating) in zip(assessment.product.modes, rated, strict=True):
        if mode.aperture or settings.aperture:
            yield from _aperture_efficiency(mode, rating, assessment.mode_verdict(index), settings.aperture)
        if rating.beam:
            yield from _over_at_the_surface(mode, rating, assessment)
        if rating.pulse_factor > 1 and rating.method in ("density", "aperture"):
            yield _pulse_decides(mode, rating, assessment)
    yield from _duty_by_habit([mode for mode, _ in rated], assessment)
    yield from _radiated_alone(rated, assessment)
    yield from _inquiry(assessment, modes)
    if settings.aperture and not any(mode.aperture or mode.size_cm for mode, _ in rated):
        message = "--aperture needs the antenna's size, and the sheet gives none, so the far-field formula is used. "
        message += "Add an Antenna diameter (m) column."
        yield Finding(code="aperture_unused", severity="warning", cell=str(rated[0][0].source), message=message)


def _aperture_efficiency(mode: Mode, rating: Rating, verdict: Verdict, by_option: bool) -> Iterator[Finding]:
    antenna = apertures.claimed_antenna(mode, by_option)
    if not antenna:
        return
    implied = apertures.implied_efficiency(mode, antenna)
    implies = f"its gain and size imply an aperture efficiency of {figure(implied, 2)}"
    if implied < apertures.LEAST_EFFICIENCY:
        message = f"{implies}, too little for a dish or a panel, so the far-field formula is used."
        yield mode.finding("aperture_unused", f"{message} Check the gain, the size and their units.")
    elif implied > _NOTICEABLY_MORE:
        yield mode.finding("aperture_efficiency", f"{implies}, which cannot be. Check the gain and the size.")
    elif implied > antenna.efficiency:
        decides = verdict is Verdict.INCOMPLETE and rating.verdict is Verdict.PASS
        if decides or implied > antenna.efficiency * _NOTICEABLY_MORE:
            message = f"{implies}, where the sheet says {antenna.efficiency:g}. Both are tried. Correct the wrong one."
            yield mode.finding("aperture_efficiency", message, "error" if decides else "info")


def _over_at_the_surface(mode: Mode, rating: Rating, assessment: Assessment) -> Iterator[Finding]:
    if rating.beam and rating.verdict is Verdict.PASS and rating.beam.worst_density > rating.limit_mw_cm2:
        message = f"it passes {assessment.rule.title} at {rating.row.distance_cm:g} cm, but not at the antenna itself."
        yield mode.finding("aperture_region", f"{message} People must be kept at that distance.", "info")


def _pulse_decides(mode: Mode, rating: Rating, assessment: Assessment) -> Finding:
    cap = assessment.rule.pulse_cap
    assert cap
    message = (
        f"under {assessment.rule.title} the pulse decides, not the mean: it may be at most {cap.times:g} times the "
        f"limit, and its ratio to that is {ratio(rating.ratio)}."
    )
    return mode.finding("pulse_cap", message, "info" if rating.ratio <= 1 else "warning")


def _duty_by_habit(modes: list[Mode], assessment: Assessment) -> Iterator[Finding]:
    by_habit = [mode for mode in modes if mode.duty_by_habit and mode.duty.value < 1]
    if by_habit and assessment.tier == "general":
        message = (
            f"The duty cycle of {listed([mode.name for mode in by_habit], _MOST_NAMED)} rests on how people use the "
            "device. For the general population only timing that is inherent in the device counts. Check that the "
            "regulator accepts it, or enter 100 %."
        )
        yield Finding(code="duty_by_habit", severity="warning", cell=str(by_habit[0].source), message=message)


def _radiated_alone(rated: list[tuple[Mode, Rating]], assessment: Assessment) -> Iterator[Finding]:
    """Warn of a pass by the 1 mW test on a radiated figure.

    That test is on the available power, which an inefficient antenna hides.
    """
    for mode, rating in rated:
        if rating.method != "exemption" or rating.verdict is not Verdict.PASS:
            continue
        checks = zip(assessment.rule.routes, rating.checks, strict=True)
        met = [route for route, check in checks if check.applies and check.value <= check.threshold]
        if _is_radiated(mode) and all(route.blanket and route.compares == "power" for route in met):
            message = f"the {met[0].title} is on the power available to the antenna, and the row has a radiated figure."
            yield mode.finding("radiated_only", f"{message} Enter the conducted power, or check that it is no higher.")


def _is_radiated(mode: Mode) -> bool:
    """Whether the power comes from a field strength, or from an EIRP beside which 0 dBi only stands in for a gain."""
    stands_in = mode.gain is not None and mode.gain.value == 1 and not mode.gain.live and len(mode.gains) <= 1
    return mode.from_field or stands_in


def _inquiry(assessment: Assessment, modes: list[Mode]) -> Iterator[Finding]:
    """Warn if the fields of all coils that are on together, added as they are, reach the mark for an inquiry."""
    mark, ratings = assessment.rule.inquiry, assessment.ratings.reported
    if not (mark and any(ratings[index].field_ratios for index in assessment.product.modes)):
        return

    def share(rating: Rating, quantity: str) -> float:
        shares = (each.value / each.limit for each in rating.field_ratios if each.quantity == quantity)
        return max(shares, default=0.0) if rating.row.low_mhz < mark.below_mhz else 0.0

    for quantity in ("magnetic", "electric"):
        roots = [combination.root for combination in assessment.product.combinations.reported]
        shares = {index: share(ratings[index], quantity) for root in roots for index in modes_of(root)}
        total, members = max(worst(root, shares) for root in roots)
        if total >= mark.share:
            names = listed([modes[index].name for index in members if shares[index]], _MOST_NAMED)
            message = (
                f"The {quantity} field of {names} is {figure(total * 100, 3)} % of the limit, not under the "
                f"{mark.share * 100:g} % of {mark.clause}. That alone is no failure, but a wireless charger then needs "
                "an inquiry to the regulator."
            )
            yield Finding(code="inquiry_mark", severity="warning", cell=str(modes[members[0]].source), message=message)
