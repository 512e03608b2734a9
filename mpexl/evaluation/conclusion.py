"""A product's verdict in sentences."""

from mpexl.evaluation.outcome import Assessment
from mpexl.evaluation.settings import Settings
from mpexl.figures import figure, listed, ratio, round_up
from mpexl.model.findings import Verdict
from mpexl.model.results import ModeResult, Total

TIER_NAMES = {"general": "general population", "occupational": "occupational"}
_GROUNDS = {
    "density": "calculated power density",
    "aperture": "the aperture method of OET Bulletin 65",
    "exemption": "exemption",
    "measured": "measurement",
}

_MOST_NAMED = 4
_ALL_DIGITS = 12  # so that a distance that was rounded up is not rounded again


def distances(modes: list[ModeResult]) -> str:
    """The distance really evaluated, as in "at 20 cm"."""
    distances_cm = sorted({mode.distance_cm for mode in modes if mode.distance_cm is not None})
    by_region = [mode.distance_cm is None and any(result.regions for result in mode.results) for mode in modes]
    if any(by_region):
        others = [mode for mode, is_by_region in zip(modes, by_region, strict=True) if not is_by_region]
        return "in the antenna's worst region" + (f" and otherwise {distances(others)}" if others else "")
    if not distances_cm:
        return "at the distance tested"
    return (
        f"at {distances_cm[0]:g} cm"
        if len(distances_cm) == 1
        else f"at each mode's distance ({distances_cm[0]:g} to {distances_cm[-1]:g} cm)"
    )


def conclusion(
    modes: list[ModeResult], totals: list[Total], assessments: list[Assessment], settings: Settings, caveats: list[str]
) -> str:
    """Word a product's conclusion: a sentence for each rule and tier, and then the caveats."""
    sentences = []
    for total, assessment in zip(totals, assessments, strict=True):
        sentences.append(_verdict_sentence(modes, total, assessment))
        if total.verdict in (Verdict.FAIL, Verdict.NEEDS_EVALUATION) and (passing_cm := assessment.passing_cm):
            sentences.append(f"It would pass from {figure(round_up(passing_cm), _ALL_DIGITS)} cm.")
    if left_out := [mode.name for mode in modes if not mode.results]:
        sentences.append(f"Not evaluated, being for another market or tier: {listed(left_out, _MOST_NAMED)}.")
    if settings.reflection and settings.reflection > 1:
        sentences.append(f"Densities include a reflection factor of {settings.reflection:g}.")
    return " ".join(sentences + caveats)


def _verdict_sentence(modes: list[ModeResult], total: Total, assessment: Assessment) -> str:
    judged = [(mode, result) for mode in modes if (result := mode.result_under(total))]
    scope = f"{assessment.rule.title} ({TIER_NAMES[assessment.tier]}) {distances([mode for mode, _ in judged])}"
    worst = f"{ratio(total.ratio)} ({listed(total.modes, _MOST_NAMED)})"
    if total.verdict is Verdict.PASS:
        grounds = dict.fromkeys(_GROUNDS[result.method] for _, result in judged)
        # An exempt mode's term in a sum can be less than its own fraction, which is then nearer to the limit.
        alone, name = max((result.ratio or 0.0, mode.name) for mode, result in judged)
        if alone > (total.ratio or 0.0):
            worst = f"{ratio(alone)} ({name}), and the worst sum is {worst}"
        return f"Meets {scope} by {listed(list(grounds))}: the worst ratio is {worst}."
    if total.verdict is Verdict.FAIL:
        return f"Exceeds {scope}: the worst ratio is {worst}." if total.ratio else f"Exceeds {scope}."
    if total.verdict is Verdict.INCOMPLETE and assessment.withholds_pass:
        return f"Not settled under {scope}: that is not all that the sheet asks for; see the findings."
    if total.verdict is Verdict.INCOMPLETE:
        return f"Not settled under {scope}: an input is missing or ambiguous; see the findings."
    return f"Calculation cannot settle {scope}: it needs evaluation; see the findings."
