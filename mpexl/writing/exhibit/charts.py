"""What the exhibit's two plots show. Each is given as PNG."""

from collections import Counter

import numpy as np

from mpexl.figures import ratio
from mpexl.model.calculation import CONTACT_CM, MOBILE_CM
from mpexl.writing.exhibit import plots
from mpexl.writing.exhibit.drawing import can_draw
from mpexl.writing.exhibit.plots import Curve, Curves, Level, Part
from mpexl.writing.exhibit.subject import TIERS, ModeLine, ScopeResults
from mpexl.writing.exhibit.sweep import ratios_at
from mpexl.writing.exhibit.text import clean

_LINES = ("#1F3864", "#2A8C82")
_BARS = ("#9DB7DE", "#F2C078", "#9ED0C0", "#D9A5C0", "#C9C38C", "#B8A9D9", "#E8A598")
_LIMIT = Level("Limit", "#B71C1C", 1.2, y=1)
_DOTTED, _DASHED = (1.5, 2.5), (3.3, 1.4)
_POINTS = 60
_NEAREST_CM, _JUST_PORTABLE_CM = 0.1, MOBILE_CM * 0.999
# Factors on a distance: how far a curve goes on past those that matter, and how far the axis past the curve.
_ROOM_BEFORE, _ROOM_BEYOND, _AXIS_MARGIN = 1.5, 2.5, 1.1
_LONGEST_NAME, _LONGEST_RULE = 28, 48


def ratio_against_distance(scopes: list[ScopeResults], declared_cm: list[float]) -> bytes | None:
    """Plot the ratio against the distance, with a curve for each tier of a rule. Give None if no distance has one."""
    portable = declared_cm[0] < MOBILE_CM
    reach = [cm for scope in scopes if (cm := scope.total.min_distance_cm)]
    if not (portable or reach):
        return None  # outside the rule's frequencies, or an input is missing
    if portable:
        nearest = min(CONTACT_CM, max(declared_cm[0], _NEAREST_CM))
    else:
        nearest = max(min([MOBILE_CM, *reach]) / _ROOM_BEFORE, CONTACT_CM)
    farthest = _ROOM_BEYOND * max(MOBILE_CM, *declared_cm, *reach)
    stretches = [np.geomspace(MOBILE_CM, farthest, _POINTS)]
    if portable:  # the method changes at 20 cm, and the curve may jump there
        stretches.append(np.geomspace(nearest, _JUST_PORTABLE_CM, _POINTS))
    distances = sorted({*np.concatenate(stretches).tolist(), *(cm for cm in declared_cm if cm >= nearest)})
    swept = [list(zip(distances, ratios_at(scope.assessment, distances), strict=True)) for scope in scopes]
    if not any(value > 0 for values in swept for _, value in values):
        return None
    shown_cm, curves = [cm for cm in declared_cm if cm >= nearest], []
    for scope, values, colour in zip(scopes, swept, _LINES, strict=False):
        curves.append(Curve("", [(cm, value) for cm, value in values if cm < MOBILE_CM], colour))
        tier = TIERS[scope.assessment.tier].capitalize()
        curves.append(Curve(tier, [(cm, value) for cm, value in values if cm >= MOBILE_CM], colour))
        if not portable and (reach_cm := scope.total.min_distance_cm):
            inside = [(cm, (reach_cm / cm) ** 2) for cm in (nearest, MOBILE_CM)]
            curves.append(Curve("Extrapolated" if scope is scopes[0] else "", inside, colour, dashes=_DOTTED))
        if len(declared_cm) == 1 and shown_cm and (value := scope.total.highest_ratio):
            curves.append(Curve(f"Ratio {ratio(value)}", [(shown_cm[0], value)], colour))
    declared = f"Declared, {declared_cm[0]:g} cm" if len(declared_cm) == 1 else "Declared distances"
    plot = Curves(
        x_title="Distance (cm)",
        y_title="Total ratio",
        x_range=(nearest / _AXIS_MARGIN, farthest),
        curves=curves,
        levels=[_LIMIT, *(Level(declared, "black", 0.9, _DASHED, x=cm) for cm in shown_cm)],
        shade_label="Portable use, below 20 cm",
        shade_to_x=MOBILE_CM,
    )
    return plots.draw_curves(plot)


def shares_of_worst_sum(scopes: list[ScopeResults]) -> bytes:
    """Plot each mode's share of the worst sum, with a bar for each scope. Those sums must be known and above 0."""
    shares = []
    for scope in scopes:
        worst = scope.assessment.worst_sum
        shares.append({index: term / worst.ratio for index, term in zip(worst.modes, worst.terms, strict=True)})
    weights: Counter[int] = Counter()
    for bar in shares:
        weights.update(bar)
    named = sorted(index for index, _ in weights.most_common(len(_BARS)))
    parts = []
    for index, colour in zip(named, _BARS, strict=False):
        line = scopes[0].lines[index]
        parts.append(Part(_label(line), f"no. {line.number}: ", colour, [bar.get(index, 0.0) for bar in shares]))
    if len(weights) > len(named):
        rest = [sum(share for index, share in bar.items() if index not in named) for bar in shares]
        parts.append(Part("Other modes", "", plots.GREY, rest))
    return plots.draw_shares([_scope_label(scope) for scope in scopes], parts, "Share of the worst sum")


def _label(line: ModeLine) -> str:
    return f"No. {line.number}: {_drawable(line.name, '', _LONGEST_NAME)}".removesuffix(": ")


def _scope_label(scope: ScopeResults) -> tuple[str, str]:
    rule, tier = scope.assessment.rule, TIERS[scope.assessment.tier]
    return _drawable(rule.title, rule.id, _LONGEST_RULE), f"{tier}, sum {ratio(scope.total.ratio)}"


def _drawable(text: str, otherwise: str, longest: int) -> str:
    """Give the text, shortened if need be, or `otherwise` if the plots' font cannot draw it."""
    text = clean(text)
    if not can_draw(text):
        return otherwise
    return text if len(text) <= longest else f"{text[: longest - 1]}…"
