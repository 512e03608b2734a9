"""How far a printed figure may be from ours and still be right.

A result is tried against every way in which the lab could honestly have reached it. Each way is an interval, since
the digits behind a shortened figure are not known.
"""

import math
from collections.abc import Callable, Iterable

from mpexl.model.calculation import Printed, Unit

Span = tuple[float, float]

CONSTANTS = 0.003  # π = 3.14, 377 for 120π, and the digits behind a figure in hundredths of a dB
FIELD_CONSTANTS: Span = (0.993, 1.017)  # on an EIRP from a field strength: 95.2, 95.23, 104.7 or 104.8
DIPOLE: Span = (1.64, 1.649)  # up to 2.17 dB
DIFFERENCES = 0.0001  # a margin left over hardly feels the constants
COARSEST_LIMIT = 0.1  # 0.6 may stand for 0.55, but 1 may not
COARSEST_THRESHOLD = 0.5  # tables print 2.7 mW as 3
PER_CENT = Unit("%", "percent", 0.01)
_MOST_SPANS = 24
_TOUCHING = 1.0001  # spans that are nearer than this factor are one
_LARGEST_EXPONENT, _SMALLEST_VALUE = 99, 1e-99  # these keep absurd decibels from overflowing
_MOST_HIDDEN_DB, _MOST_HIDDEN_SHARE = 0.05, 0.05  # however few digits a figure shows
_BINARY_NOISE = 1e-9


def exactly(*values: float) -> list[Span]:
    return [(value, value) for value in values]


def value_of(printed: Printed, number: float | None = None) -> float:
    """Give a printed figure, or another number in its unit, in internal units."""
    if number is None:
        number = printed.shown
    unit = printed.unit
    if unit.decibels:
        number = 10 ** max(-_LARGEST_EXPONENT, min(number / unit.decibels, _LARGEST_EXPONENT))
    return float(number) * unit.factor


def number_of(printed: Printed, value: float) -> float:
    """Give a value in the unit of a printed figure."""
    unit = printed.unit
    linear = value / unit.factor
    return unit.decibels * math.log10(max(linear, _SMALLEST_VALUE)) if unit.decibels else linear


def around(printed: Printed, reach: float) -> Span:
    """Give the values within `reach` of a printed figure. The reach is in the figure's own unit."""
    return value_of(printed, printed.shown - reach), value_of(printed, printed.shown + reach)


def behind(printed: Printed) -> Span:
    """What a later figure may have been computed from: this one as shown, or with its hidden digits."""
    most_hidden = _MOST_HIDDEN_DB if printed.unit.decibels else abs(printed.shown) * _MOST_HIDDEN_SHARE
    return around(printed, min(printed.digit / 2, most_hidden))


def rounded_like(printed: Printed, spans: Iterable[Span]) -> list[Span]:
    """What values become when they are cut to the digits of a printed figure, up or down."""

    def cut(value: float, to_whole: Callable[[float], int]) -> float:
        return value_of(printed, to_whole(number_of(printed, value) / printed.digit) * printed.digit) or value

    return [(cut(low, math.floor), cut(high, math.ceil)) for low, high in spans if math.isfinite(high / printed.digit)]


def fits(printed: Printed, spans: Iterable[Span], slack: float = CONSTANTS, coarsest: float = math.inf) -> bool:
    """Whether a printed figure could stand for a value in one of the spans.

    A full unit of its last digit is allowed, since labs also round up and truncate, but no more than the share
    `coarsest` of the figure. `slack` widens the spans by a share.
    """
    digit = min(printed.digit, abs(printed.shown) * coarsest if printed.shown else math.inf)
    return overlap([around(printed, digit * (1 + _BINARY_NOISE))], spans, slack)


def overlap(ones: list[Span], others: Iterable[Span], slack: float) -> bool:
    """Whether any of the ones meets any of the others, with those widened by the share `slack`."""
    return any(
        low <= other_high + abs(other_high) * slack and other_low - abs(other_low) * slack <= high
        for other_low, other_high in others
        for low, high in ones
    )


def hull(spans: list[Span]) -> Span:
    return min(low for low, _ in spans), max(high for _, high in spans)


def times(*factors: Iterable[Span]) -> list[Span]:
    """Multiply factors, each of which may lie in any of its spans."""
    spans = [(1.0, 1.0)]
    for factor in factors:
        spans = [(low * least, high * most) for least, most in factor for low, high in spans]
        if len(spans) > 1:
            spans = _merged(spans)
    return spans


def over(numerators: Iterable[Span], denominators: Iterable[Span]) -> list[Span]:
    return times(numerators, [(1 / high, 1 / low) for low, high in denominators if low > 0])


def through(function: Callable[[float], float], spans: Iterable[Span]) -> list[Span]:
    """Apply a function that only rises or only falls to those spans that are positive."""
    ends = ((function(low), function(high)) for low, high in spans if low > 0)
    return [(min(pair), max(pair)) for pair in ends]


def _merged(spans: Iterable[Span]) -> list[Span]:
    """Join the spans that touch. If there are still too many, the last one takes in the rest."""
    joined: list[Span] = []
    for low, high in sorted(spans):
        if joined:
            last_low, last_high = joined[-1]
            if low <= last_high * _TOUCHING or len(joined) == _MOST_SPANS:
                joined[-1] = last_low, max(high, last_high)
                continue
        joined.append((low, high))
    return joined
