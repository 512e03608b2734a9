"""How far a mode's figures in a report may be from the workbook's, given the digits that the report prints."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from mpexl.model.calculation import Mode
from mpexl.model.tolerance import Span
from mpexl.physics import DIPOLE_GAIN_DBI, from_db
from mpexl.sheets import Sheet

EXACT: Span = (1.0, 1.0)

_NUMBER = re.compile(r"(\d+)(?:[.,](\d+))?(?:[eE]([-+]?\d{1,2}))?")
_NOISE = 1e-9
_COARSEST_PART_DB = 0.1  # a figure that is added up from several is taken to be at least this fine
_LARGEST_LEVEL = 300  # dB

Form = Callable[[float], float]  # from a number as it is printed to internal units


class _Number(NamedTuple):
    value: float
    digit: float  # one unit in its last place


def _scaled(*factors: float) -> list[Form]:
    return [factor.__mul__ for factor in factors]


def _levels(*offsets_db: float) -> list[Form]:
    def level(offset_db: float) -> Form:
        return lambda number: float(from_db(min(number + offset_db, _LARGEST_LEVEL)))

    return list(map(level, offsets_db))


_POWER = [*_levels(0, 30), *_scaled(1.0, 1e3, 1e-3)]  # dBm, dBW, mW, W and µW
_GAIN = [*_levels(0, DIPOLE_GAIN_DBI), *_scaled(1.0)]  # dBi, dBd and numeric
_DUTY = [*_levels(0), *_scaled(0.01, 1.0)]  # dB, per cent and a fraction
_DISTANCE = _scaled(1.0, 0.1, 100.0, 2.54)  # cm, mm, m and inches
_FREQUENCY = _scaled(1.0, 1e3, 1e-3)  # MHz, GHz and kHz


def hidden_by_rounding(mode: Mode, sheet: Sheet) -> dict[str, Span | None]:
    """Give for each quantity, and for "ratio", the least and greatest factor that rounding can hide.

    It is None for what the report does not print, such as the gain where it gives only an EIRP.
    """
    numbers = list(_numbers(mode, sheet))
    part_db = min([_COARSEST_PART_DB, *(each.digit for each in numbers if each.value >= 1)])
    added_up = float(from_db(-part_db)), float(from_db(part_db))

    def hidden(value: float, forms: Sequence[Form], otherwise: Span = EXACT) -> Span:
        return _hidden(value, forms, numbers) or otherwise

    def of_factor(value: float, forms: Sequence[Form]) -> Span:
        return EXACT if value == 1 else hidden(value, forms, added_up)

    power = hidden(mode.power_mw.value, _POWER, added_up) if mode.power_mw else EXACT
    has_gain = bool(mode.gain and (mode.gain.live or mode.gain.value != 1 or any(n.value == 0 for n in numbers)))
    gain = hidden(mode.gain.value, _GAIN, added_up) if mode.gain and has_gain else EXACT
    duty, loss = of_factor(mode.duty.value, _DUTY), of_factor(mode.loss.value, _levels(0))
    near, far = hidden(mode.distance_cm.value, _DISTANCE) if mode.distance_cm else EXACT
    low, high = (hidden(mhz, _FREQUENCY) for mhz in mode.band) if mode.band else (EXACT, EXACT)
    least_loss, most_loss = loss
    eirp = _product(power, gain, duty, (1 / most_loss, 1 / least_loss))
    # No limit changes faster than the square of the frequency.
    frequency = max(1 / least for least, _ in (low, high)) ** 2
    return {
        "f_low_mhz": low,
        "f_high_mhz": high,
        "power_mw": _product(power, duty) if has_gain else None,
        "gain_dbi": gain if has_gain else None,
        "duty": duty if mode.duty.value != 1 else None,  # else it shows in the EIRP
        "eirp_mw": eirp,
        "distance_cm": (near, far),
        "ratio": _product(eirp, (far**-2, near**-2), (1 / frequency, frequency)),
    }


def within(exact: float | None, printed: float | None, factors: Span) -> bool:
    """Whether an exact value is a printed one, times a factor that rounding can hide."""
    if exact is None or printed is None:
        return exact is printed
    least, greatest = factors
    return printed * least * (1 - _NOISE) <= exact <= printed * greatest * (1 + _NOISE)


def _numbers(mode: Mode, sheet: Sheet) -> Iterator[_Number]:
    """Give the numbers in the cells that a mode was read from, without their signs."""
    for source in (*mode.linked, *mode.parsed):
        if source.sheet != sheet.name or not (cell := sheet.cells.get((source.row, source.column))):
            continue
        text, decimals = str(cell.value), re.fullmatch(r"0\.(0+)(%?)", cell.number_format)
        if not isinstance(cell.value, str):
            value = cell.value * (100 if cell.number_format.endswith("%") else 1)
            text = f"{value:.{len(decimals[1])}f}" if decimals else f"{value:.12g}"
        for whole, fraction, exponent in _NUMBER.findall(text):
            yield _Number(float(f"{whole}.{fraction}e{exponent or 0}"), 10.0 ** (int(exponent or 0) - len(fraction)))


def _hidden(value: float, forms: Sequence[Form], numbers: list[_Number]) -> Span | None:
    """Find the printed number that gives a value, and give what it hides. Of several, the finest counts."""
    spans = [
        (form(signed - digit / 2) / value, form(signed + digit / 2) / value)
        for number, digit in numbers
        for signed in (number, -number)
        for form in forms
        if value > 0 and math.isclose(form(signed), value, rel_tol=_NOISE)
    ]
    return min(spans, key=lambda span: span[1] - span[0], default=None)


def _product(*spans: Span) -> Span:
    return math.prod(low for low, _ in spans), math.prod(high for _, high in spans)
