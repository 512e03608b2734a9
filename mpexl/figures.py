"""Numbers in sentences and tables, rounded so that they never look safer than they are."""

import math
import re

UNKNOWN = "–"

_USUAL_DIGITS = 4
_MOST_DIGITS = 17  # tell any two floats apart
_TINY = 1e-6


def figure(value: float | None, digits: int = _USUAL_DIGITS) -> str:
    """Write a number to so many significant digits, without an exponent unless it is tiny."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    if value == 0 or abs(value) < _TINY:
        return f"{value:.{digits}g}"
    text = f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def ratio(value: float | None) -> str:
    """Write a ratio. One that is over 1 gets as many digits as it takes to show that."""
    digits = _USUAL_DIGITS
    while value is not None and value > 1 and figure(value, digits) == "1" and digits < _MOST_DIGITS:
        digits += 1
    return figure(value, digits)


def round_up(value: float, places: int = 2) -> float:
    # The inner rounding drops binary noise, which would otherwise lift 20 to 20.01.
    return float(math.ceil(round(value * 10**places, 9)) / 10**places)


def round_down(value: float, places: int = 2) -> float:
    return -round_up(-value, places) + 0.0  # the addition turns -0.0 into 0.0


def at_least(value: float | None, places: int = 2) -> str:
    """Write a minimum, such as a distance, rounded up."""
    return UNKNOWN if value is None else f"{round_up(value, places):.{places}f}"


def at_most(value: float | None, places: int = 2) -> str:
    """Write a maximum or a margin, rounded down."""
    return UNKNOWN if value is None else f"{round_down(value, places):.{places}f}"


def listed(names: list[str], most: int = 6) -> str:
    """Join names as in "A, B and C", or as in "A, B and 5 more" if there are more than `most`."""
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    return " and ".join([", ".join(names[:-1]), names[-1]] if len(names) > 1 else names)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def one_line(text: str, most: int = 80) -> str:
    """A user's text as a message quotes it."""
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"


def writable(text: object) -> str:
    """A path or a message without what JSON and XML cannot hold: the bytes of a name in a foreign encoding."""
    return re.sub(r"[\ud800-\udfff]", "\ufffd", str(text))
