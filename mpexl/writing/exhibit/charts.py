"""What the exhibit's two plots show. Each is given as PNG."""

from collections import Counter

import numpy as np

from mpexl.figures import ratio
from mpexl.model.calculation import MOBILE_CM
from mpexl.writing.exhibit import plots
from mpexl.writing.exhibit.canvas import can_draw
from mpexl.writing.exhibit.plots import Curve, Curves, Level, Part
from mpexl.writing.exhibit.subject import TIERS, Line, Scope
from mpexl.writing.exhibit.sweep import ratios_at
from mpexl.writing.exhibit.text import clean

_LINES = ("#1F3864", "#2A8C82")
_BARS = ("#9DB7DE", "#F2C078", "#9ED0C0", "#D9A5C0", "#C9C38C", "#B8A9D9", "#E8A598")
_LIMIT = Level("Limit", "#B71C1C", 1.2, y=1)
_DOTTED, _DASHED = (1.5, 2.5), (3.3, 1.4)
_POINTS = 60
_LONGEST_NAME, _LONGEST_RULE = 28, 48


def ratio_against_distance(scopes: list[Scope], declared_cm: list[float]) -> bytes | None:
    """One curve for each tier of a rule. None if no distance gives a ratio."""
    portable = declared_cm[0] < MOBILE_CM
    reach = [cm for scope in scopes if (cm := scope.total.min_distance_cm)]
    if not (portable or reach):
        return None  # outside the rule's frequencies, or an input is missing
    nearest = min(0.5, max(declared_cm[0], 0.1)) if portable else max(min([MOBILE_CM, *reach]) / 1.5, 0.5)
    farthest = 2.5 * max(MOBILE_CM, *declared_cm, *reach)
    # The method changes at 20 cm, and the curve may jump there.
    stretches = [np.geomspace(nearest, MOBILE_CM * 0.999, _POINTS)] * portable
    stretches.append(np.geomspace(MOBILE_CM, farthest, _POINTS))
    distances = sorted({*np.concatenate(stretches).tolist(), *(cm for cm in declared_cm if cm >= nearest)})
    swept = [list(zip(distances, ratios_at(scope.assessment, distances), strict=True)) for scope in scopes]
    if not any(value > 0 for values in swept for _, value in values):
        return None
    shown_cm, curves = [cm for cm in declared_cm if cm >= nearest], []
    for scope, values, colour in zip(scopes, swept, _LINES, strict=False):
        curves.append(Curve("", [each for each in values if each[0] < MOBILE_CM], colour))
        tier = TIERS[scope.assessment.tier].capitalize()
        curves.append(Curve(tier, [each for each in values if each[0] >= MOBILE_CM], colour))
        if not portable and (reach_cm := scope.total.min_distance_cm):
            inside = [(cm, (reach_cm / cm) ** 2) for cm in (nearest, MOBILE_CM)]
            curves.append(Curve("Extrapolated" * (scope is scopes[0]), inside, colour, dashes=_DOTTED))
        if len(declared_cm) == 1 and shown_cm and (value := scope.total.highest_ratio):
            curves.append(Curve(f"Ratio {ratio(value)}", [(shown_cm[0], value)], colour))
    declared = f"Declared, {declared_cm[0]:g} cm" if len(declared_cm) == 1 else "Declared distances"
    plot = Curves(
        x_title="Distance (cm)",
        y_title="Total ratio",
        x_range=(nearest / 1.1, farthest),
        curves=curves,
        levels=[_LIMIT, *(Level(declared, "black", 0.9, _DASHED, x=cm) for cm in shown_cm)],
        shade_label="Portable use, below 20 cm",
        shade_to_x=MOBILE_CM,
    )
    return plots.draw_curves(plot)


def shares_of_worst_sum(scopes: list[Scope]) -> bytes:
    """One bar for each scope, whose worst sum must be known and above 0."""
    shares = []
    for scope in scopes:
        worst = scope.assessment.worst_sum
        shares.append({index: term / worst.ratio for index, term in zip(worst.modes, worst.terms, strict=True)})
    weights: Counter[int] = Counter()
    for each in shares:
        weights.update(each)
    named = sorted(index for index, _ in weights.most_common(len(_BARS)))
    parts = [
        Part(
            _label(line := scopes[0].lines[index]),
            f"no. {line.number}: ",
            colour,
            [each.get(index, 0.0) for each in shares],
        )
        for index, colour in zip(named, _BARS, strict=False)
    ]
    if len(weights) > len(named):
        rest = [sum(share for index, share in each.items() if index not in named) for each in shares]
        parts.append(Part("Other modes", "", plots.GREY, rest))
    return plots.draw_shares([_scope_label(scope) for scope in scopes], parts, "Share of the worst sum")


def _label(line: Line) -> str:
    return f"No. {line.number}: {_drawable(line.name, '', _LONGEST_NAME)}".removesuffix(": ")


def _scope_label(scope: Scope) -> tuple[str, str]:
    rule, tier = scope.assessment.rule, TIERS[scope.assessment.tier]
    return _drawable(rule.title, rule.id, _LONGEST_RULE), f"{tier}, sum {ratio(scope.total.ratio)}"


def _drawable(text: str, otherwise: str, longest: int) -> str:
    """Give the text, shortened if need be, or `otherwise` if the plots' font cannot draw it."""
    text = clean(text)
    if not can_draw(text):
        return otherwise
    return text if len(text) <= longest else f"{text[: longest - 1]}…"
