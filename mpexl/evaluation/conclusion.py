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


def distances(modes: list[ModeResult]) -> str:
    """The distance really evaluated, as in "at 20 cm"."""
    found = sorted({mode.distance_cm for mode in modes if mode.distance_cm is not None})
    by_region = [mode.distance_cm is None and any(each.regions for each in mode.results) for mode in modes]
    if any(by_region):
        others = [mode for mode, is_by_region in zip(modes, by_region, strict=True) if not is_by_region]
        return "in the antenna's worst region" + (f" and otherwise {distances(others)}" if others else "")
    if not found:
        return "at the distance tested"
    return f"at {found[0]:g} cm" if len(found) == 1 else f"at each mode's distance ({found[0]:g} to {found[-1]:g} cm)"


def conclusion(
    modes: list[ModeResult], totals: list[Total], assessments: list[Assessment], settings: Settings, caveats: list[str]
) -> str:
    """A sentence for each rule and tier, and then the caveats."""
    sentences = []
    for total, assessment in zip(totals, assessments, strict=True):
        judged = [(mode, result) for mode in modes if (result := mode.result_under(total))]
        scope = f"{assessment.rule.title} ({TIER_NAMES[assessment.tier]}) {distances([mode for mode, _ in judged])}"
        worst = f"{ratio(total.ratio)} ({listed(total.modes, 4)})"
        if total.verdict is Verdict.PASS:
            grounds = dict.fromkeys(_GROUNDS[result.method] for _, result in judged)
            # An exempt mode's term in a sum can be less than its own fraction, which is then nearer to the limit.
            alone, name = max((result.ratio or 0.0, mode.name) for mode, result in judged)
            if alone > (total.ratio or 0.0):
                worst = f"{ratio(alone)} ({name}), and the worst sum is {worst}"
            sentences.append(f"Meets {scope} by {listed(list(grounds))}: the worst ratio is {worst}.")
        elif total.verdict is Verdict.FAIL:
            sentences.append(f"Exceeds {scope}" + (f": the worst ratio is {worst}." if total.ratio else "."))
        elif total.verdict is Verdict.INCOMPLETE and assessment.withholds_pass:
            sentences.append(f"Not settled under {scope}: that is not all that the sheet asks for; see the findings.")
        elif total.verdict is Verdict.INCOMPLETE:
            sentences.append(f"Not settled under {scope}: an input is missing or ambiguous; see the findings.")
        else:
            sentences.append(f"Calculation cannot settle {scope}: it needs evaluation; see the findings.")
        if total.verdict in (Verdict.FAIL, Verdict.NEEDS_EVALUATION) and (passing_cm := assessment.passing_cm):
            sentences.append(f"It would pass from {figure(round_up(passing_cm), 12)} cm.")
    if left_out := [mode.name for mode in modes if not mode.results]:
        sentences.append(f"Not evaluated, being for another market or tier: {listed(left_out, 4)}.")
    if settings.reflection and settings.reflection > 1:
        sentences.append(f"Densities include a reflection factor of {settings.reflection:g}.")
    return " ".join(sentences + caveats)
