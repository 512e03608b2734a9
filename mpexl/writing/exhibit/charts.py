"""The plots, as PNG. Nothing else in mpexl imports matplotlib."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

import matplotlib.style
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, PercentFormatter

from mpexl.figures import ratio
from mpexl.model.calculation import MOBILE_CM
from mpexl.writing.exhibit.subject import TIERS, Line, Scope
from mpexl.writing.exhibit.sweep import ratios_at
from mpexl.writing.exhibit.text import clean

_LOOK = {"font.size": 8, "text.parse_math": False, "legend.frameon": False, "axes.edgecolor": "#808080"}
_LINES = ("#1F3864", "#2A8C82")
_BARS = ("#9DB7DE", "#F2C078", "#9ED0C0", "#D9A5C0", "#C9C38C", "#B8A9D9", "#E8A598")
_LIMIT, _GREY = "#B71C1C", "#D9D9D9"
_WIDTH_INCHES, _DPI, _POINTS = 6.0, 200, 60
_LONGEST_NAME = 28


@contextmanager
def _chart(file: BytesIO, height_inches: float) -> Iterator[Axes]:
    with matplotlib.style.context(["default", _LOOK]):  # whatever the user's own settings are
        figure = Figure(figsize=(_WIDTH_INCHES, height_inches), layout="constrained")
        yield figure.add_subplot()
        figure.savefig(file, format="png", dpi=_DPI)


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
    curves = [np.array(ratios_at(scope.assessment, distances)) for scope in scopes]
    if not any((curve > 0).any() for curve in curves):
        return None
    file, x = BytesIO(), np.array(distances)
    with _chart(file, 2.3) as axes:
        axes.set(xscale="log", yscale="log", xlim=(nearest / 1.1, farthest))
        for scope, curve, colour in zip(scopes, curves, _LINES, strict=False):
            near = x < MOBILE_CM
            axes.plot(x[near], curve[near], color=colour)
            axes.plot(x[~near], curve[~near], color=colour, label=TIERS[scope.assessment.tier].capitalize())
            if not portable and (reach_cm := scope.total.min_distance_cm):
                inside = np.array([nearest, MOBILE_CM])
                axes.plot(inside, (reach_cm / inside) ** 2, color=colour, linestyle=":")
            if len(declared_cm) == 1 and (value := scope.total.highest_ratio):
                axes.plot(declared_cm, [value], "o", color=colour, label=f"Ratio {ratio(value)}")
        _mark(axes, [cm for cm in declared_cm if cm >= nearest])
    return file.getvalue()


def _mark(axes: Axes, declared_cm: list[float]) -> None:
    axes.axhline(1, color=_LIMIT, linewidth=1.2, label="Limit")
    for place, cm in enumerate(declared_cm):
        label = f"Declared, {cm:g} cm" if len(declared_cm) == 1 else "Declared distances"
        axes.axvline(cm, color="black", linestyle="--", linewidth=0.9, label=None if place else label)
    axes.axvspan(axes.get_xlim()[0], MOBILE_CM, color="#F0F0F0", zorder=0, label="Portable use, below 20 cm")
    for axis, (low, high), span in ((axes.xaxis, axes.get_xlim(), 2000), (axes.yaxis, axes.get_ylim(), 200)):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < span else (1,)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())
    axes.set(xlabel="Distance (cm)", ylabel="Total ratio")
    axes.grid(color=_GREY, linewidth=0.5)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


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
        (
            _label(line := scopes[0].lines[index]),
            f"no. {line.number}: ",
            colour,
            [each.get(index, 0.0) for each in shares],
        )
        for index, colour in zip(named, _BARS, strict=False)
    ]
    if len(weights) > len(named):
        rest = [sum(share for index, share in each.items() if index not in named) for each in shares]
        parts.append(("Other modes", "", _GREY, rest))
    file, places, left = BytesIO(), range(len(scopes)), np.zeros(len(scopes))
    with _chart(file, 0.7 + 0.42 * len(scopes) + 0.17 * ((len(parts) + 1) // 2)) as axes:
        for label, prefix, colour, widths in parts:
            bars = axes.barh(places, widths, 0.7, left, color=colour, edgecolor="white", linewidth=0.4, label=label)
            axes.bar_label(bars, [f"{prefix}{w:.1%}" if w >= 0.2 else "" for w in widths], label_type="center")
            left += widths
        axes.set_yticks(places, [_scope_label(scope) for scope in scopes])
        axes.set(xlim=(0, 1), ylim=(len(scopes) - 0.5, -0.5), xlabel="Share of the worst sum")
        axes.xaxis.set_major_formatter(PercentFormatter(1))
        axes.figure.legend(loc="outside lower center", ncols=2)
    return file.getvalue()


def _label(line: Line) -> str:
    return f"No. {line.number}: {_drawable(line.name, '', _LONGEST_NAME)}".removesuffix(": ")


def _scope_label(scope: Scope) -> str:
    rule = scope.assessment.rule
    return f"{_drawable(rule.title, rule.id, 48)}\n{TIERS[scope.assessment.tier]}, sum {ratio(scope.total.ratio)}"


def _drawable(text: str, otherwise: str, longest: int) -> str:
    """The font that comes with matplotlib has no East Asian characters, and would draw boxes."""
    text, glyphs = clean(text), font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    if not all(glyphs.get_char_index(ord(character)) for character in text):
        return otherwise
    return text if len(text) <= longest else f"{text[: longest - 1]}…"
