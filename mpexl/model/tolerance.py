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


def exactly(*values: float) -> list[Span]:
    return [(value, value) for value in values]


def value_of(printed: Printed, number: float | None = None) -> float:
    """In internal units."""
    number, unit = printed.shown if number is None else number, printed.unit
    return float(10 ** max(-99, min(number / unit.decibels, 99)) if unit.decibels else number) * unit.factor


def number_of(printed: Printed, value: float) -> float:
    """A value in the unit of a printed figure."""
    unit = printed.unit
    return unit.decibels * math.log10(max(value / unit.factor, 1e-99)) if unit.decibels else value / unit.factor


def around(printed: Printed, reach: float) -> Span:
    """`reach` is in the figure's own unit."""
    return value_of(printed, printed.shown - reach), value_of(printed, printed.shown + reach)


def behind(printed: Printed) -> Span:
    """What a later figure may have been computed from: this one as shown, or with its hidden digits."""
    return around(printed, min(printed.digit / 2, 0.05 if printed.unit.decibels else abs(printed.shown) * 0.05))


def rounded_like(printed: Printed, spans: Iterable[Span]) -> list[Span]:
    """What values become when they are cut to the digits of a printed figure, up or down."""

    def cut(value: float, to_whole: Callable[[float], int]) -> float:
        return value_of(printed, to_whole(number_of(printed, value) / printed.digit) * printed.digit) or value

    return [(cut(low, math.floor), cut(high, math.ceil)) for low, high in spans if math.isfinite(high / printed.digit)]


def fits(printed: Printed, spans: Iterable[Span], slack: float = CONSTANTS, coarsest: float = math.inf) -> bool:
    """A full unit of the last digit is allowed, since labs also round up and truncate."""
    digit = min(printed.digit, abs(printed.shown) * coarsest if printed.shown else math.inf)
    return overlap([around(printed, digit * (1 + 1e-9))], spans, slack)


def overlap(ones: list[Span], others: Iterable[Span], slack: float) -> bool:
    return any(a <= d + abs(d) * slack and c - abs(c) * slack <= b for c, d in others for a, b in ones)


def hull(spans: list[Span]) -> Span:
    return min(low for low, _ in spans), max(high for _, high in spans)


def times(*factors: Iterable[Span]) -> list[Span]:
    spans = [(1.0, 1.0)]
    for factor in factors:
        spans = [(a * c, b * d) for c, d in factor for a, b in spans]
        if len(spans) > 1:
            spans = _merged(spans)
    return spans


def over(numerators: Iterable[Span], denominators: Iterable[Span]) -> list[Span]:
    return times(numerators, [(1 / high, 1 / low) for low, high in denominators if low > 0])


def through(function: Callable[[float], float], spans: Iterable[Span]) -> list[Span]:
    """For a function that only rises or only falls."""
    ends = ((function(low), function(high)) for low, high in spans if low > 0)
    return [(min(pair), max(pair)) for pair in ends]


def _merged(spans: Iterable[Span]) -> list[Span]:
    joined: list[Span] = []
    for low, high in sorted(spans):
        if joined and (low <= joined[-1][1] * 1.0001 or len(joined) == _MOST_SPANS):
            joined[-1] = (joined[-1][0], max(high, joined[-1][1]))
        else:
            joined.append((low, high))
    return joined
