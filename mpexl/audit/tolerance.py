"""How far a printed figure may be from ours and still be right.

A result is tried against every way in which the lab could honestly have reached it. Each way is an interval, since
the digits behind a shortened figure are not known.
"""

import math
from collections.abc import Callable, Iterable

from mpexl.model.calculation import Printed, Unit

Span = tuple[float, float]

CONSTANTS = 0.003  # π = 3.14, 377 for 120π, 1.64 for 2.15 dB
FIELD_CONSTANTS = 0.017  # 95.2, 95.23 or 104.7 from a field strength to an EIRP
DIPOLE_CONSTANTS = 0.006  # 2.17 dB for a dipole
COARSEST_LIMIT = 0.1  # 0.6 may stand for 0.55, but 1 may not
COARSEST_THRESHOLD = 0.5  # tables print 2.7 mW as 3
DIFFERENCES = 0.0001  # a margin left over hardly feels the constants
PER_CENT = Unit("%", "percent", 0.01)
_MOST_SPANS = 24


def exactly(*values: float) -> list[Span]:
    return [(value, value) for value in values]


def value_of(printed: Printed, number: float | None = None) -> float:
    """In internal units."""
    number, unit = printed.shown if number is None else number, printed.unit
    return float(10 ** max(-99, min(number / unit.decibels, 99)) if unit.decibels else number) * unit.factor


def behind(printed: Printed) -> Span:
    """What a later figure may have been computed from: this one as shown, or with its hidden digits."""
    hidden = min(printed.digit / 2, 0.05 if printed.unit.decibels else abs(printed.shown) * 0.05)
    return value_of(printed, printed.shown - hidden), value_of(printed, printed.shown + hidden)


def fits(printed: Printed, spans: Iterable[Span], slack: float = CONSTANTS, coarsest: float = math.inf) -> bool:
    """A full unit of the last digit is allowed, since labs also round up and truncate."""
    digit = min(printed.digit, abs(printed.shown) * coarsest if printed.shown else math.inf) * (1 + 1e-9)
    low, high = value_of(printed, printed.shown - digit), value_of(printed, printed.shown + digit)
    return any(low <= top + abs(top) * slack and bottom - abs(bottom) * slack <= high for bottom, top in spans)


def overlap(ones: list[Span], others: list[Span]) -> bool:
    """Or come within 2 % of it."""
    return any(a <= d * 1.02 and c <= b * 1.02 for a, b in ones for c, d in others)


def times(*factors: Iterable[Span]) -> list[Span]:
    spans = [(1.0, 1.0)]
    for factor in factors:
        spans = merged((a * c, b * d) for c, d in factor for a, b in spans)
    return spans


def over(numerators: Iterable[Span], denominators: Iterable[Span]) -> list[Span]:
    return times(numerators, [(1 / high, 1 / low) for low, high in denominators if low > 0])


def through(function: Callable[[float], float], spans: Iterable[Span]) -> list[Span]:
    """For a function that only rises or only falls."""
    ends = ((function(low), function(high)) for low, high in spans if low > 0)
    return [(min(pair), max(pair)) for pair in ends]


def merged(spans: Iterable[Span]) -> list[Span]:
    joined: list[Span] = []
    for low, high in sorted(spans):
        if joined and (low <= joined[-1][1] * 1.0001 or len(joined) == _MOST_SPANS):
            joined[-1] = (joined[-1][0], max(high, joined[-1][1]))
        else:
            joined.append((low, high))
    return joined
