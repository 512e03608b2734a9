"""A wrong figure in words: its likely cause, and what it does to the exposure."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from mpexl import physics
from mpexl.audit.references import References, density_limits
from mpexl.audit.tolerance import exactly, fits, value_of
from mpexl.figures import figure
from mpexl.model.calculation import Mode, Printed, Source, Tier
from mpexl.model.findings import Finding
from mpexl.rules import catalogue

_NAMES = {
    "eirp": "EIRP",
    "erp": "ERP",
    "density": "power density",
    "e_field": "electric field",
    "h_field": "magnetic field",
    "field_limit": "field limit",
    "test_value": "SAR test value",
    "safe_distance": "minimum distance",
    "max_gain": "largest gain",
}
# How the exposure that a reader infers goes with each figure.
_EXPONENTS = {"limit": -1, "threshold": -1, "margin": -1, "max_gain": -1, "field_limit": -2}
_EXPONENTS |= {"safe_distance": 2, "e_field": 2, "h_field": 2}
_TIERS: tuple[Tier, ...] = ("general", "occupational")
_ROWS_SEARCHED = 2000


class Comparison(NamedTuple):
    printed: Printed
    expected: float  # in internal units
    agrees: bool
    mode: int | None  # None for a sum
    other: Source | None = None  # for an input that is given twice, the other cell


def explain(wrong: Comparison, all_figures: list[Comparison], references: References) -> Finding:
    printed = wrong.printed
    mode = None if wrong.mode is None else references.calculation.modes[wrong.mode]
    shown, recomputed = _in_its_unit(printed, value_of(printed)), _in_its_unit(printed, wrong.expected)
    cause = next(_causes(wrong, mode, all_figures, references), None)
    basis = f"{wrong.other.address} gives" if wrong.other else "the inputs give"
    subject = f"{mode.name}: the {_NAMES.get(printed.kind, printed.kind)}" if mode else "The sum"
    sentences = [f"{subject} is printed as {shown}, but {basis} {recomputed}."]
    sentences += [f"Likely cause: {cause}."] if cause else []
    sentences += [_effect(wrong, references), "Correct the cell."]
    return Finding(
        code="value_mismatch",
        severity="error",
        cell=str(printed.source),
        message=" ".join(sentences),
        printed=shown,
        recomputed=recomputed,
        cause=cause,
    )


def _number(printed: Printed, value: float) -> float:
    unit = printed.unit
    return unit.decibels * math.log10(max(value / unit.factor, 1e-99)) if unit.decibels else value / unit.factor


def _in_its_unit(printed: Printed, value: float) -> str:
    symbol = "" if printed.unit.symbol == "numeric" else printed.unit.symbol
    as_per_cent = symbol == "%" and printed.unit.factor == 1
    number = _number(printed, value) * (100 if as_per_cent else 1)
    digits = max(4, min(7, round(math.log10(abs(printed.shown) / printed.digit)) + 1 if printed.shown else 0))
    return f"{figure(number, digits)} {symbol}".strip()


def _effect(wrong: Comparison, references: References) -> str:
    shown = value_of(wrong.printed)
    exponent = _EXPONENTS.get(wrong.printed.kind, 1)
    direction = "understates" if (shown < wrong.expected) == (exponent > 0) else "overstates"
    ratio = wrong.expected if wrong.mode is None else references.ratios.get(wrong.mode)
    if ratio is None or shown <= 0 or wrong.expected <= 0:
        return f"It {direction} the exposure."
    theirs = ratio * (shown / wrong.expected) ** exponent
    if wrong.other and shown > wrong.expected:  # of two figures for one input, the higher was used
        theirs = ratio * wrong.expected / shown
    change = "and changes the verdict" if (theirs <= 1) != (ratio <= 1) else "but does not change the verdict"
    return f"It {direction} the exposure, {change}."


def _causes(
    wrong: Comparison, mode: Mode | None, all_figures: list[Comparison], references: References
) -> Iterator[str]:
    printed, expected = wrong.printed, wrong.expected

    def would_give(value: float) -> bool:
        return fits(printed, exactly(value), coarsest=0.05)

    if printed.kind == "density" and would_give(expected * (10 if printed.unit.factor == 1 else 0.1)):
        meant, given = ("mW/cm²", "W/m²") if printed.unit.factor == 1 else ("W/m²", "mW/cm²")
        yield f"a factor of ten, as from {given} taken for {meant}"
    for power in (1, -1, 2, -2, 3, -3):
        if would_give(expected * 10.0**power):
            yield "a factor of ten" if abs(power) == 1 else f"a factor of {10 ** abs(power)}"
    if mode and printed.kind == "limit":
        yield from _other_limits(printed, mode, references)
    if mode and printed.kind == "gain" and would_give(physics.to_db(expected)):
        yield "the gain in dBi used as a factor"
    if mode and printed.kind in ("eirp", "erp", "density", "ratio", "test_value"):
        yield from (cause for factor, cause in _slips(printed, mode) if factor > 0 and would_give(expected * factor))
    if _swaps_digits(printed, _number(printed, expected)):
        yield "two digits swapped"
    for other in all_figures[:_ROWS_SEARCHED]:
        alike = other.printed.kind == printed.kind and other.printed.unit == printed.unit and other.mode != wrong.mode
        if alike and other.agrees and other.printed.shown == printed.shown:
            yield f"copied from {other.printed.source.address}"


def _slips(printed: Printed, mode: Mode) -> Iterator[tuple[float, str]]:
    """Known mistakes, each with the factor by which it changes a result."""
    if printed.kind in ("density", "ratio") and mode.distance_cm:
        cm = mode.distance_cm.value
        yield from ((factor, "the distance not squared") for factor in (cm, cm / 100))
    yield 1 / physics.DIPOLE_GAIN, "ERP used as EIRP"
    yield physics.DIPOLE_GAIN, "EIRP used as ERP"
    if (duty := mode.duty.value) < 1:
        yield 1 / duty, "the duty cycle left out"
        yield duty, "the duty cycle applied twice"
    if mode.loss.value > 1:
        yield mode.loss.value, "the loss left out"
    if mode.gain and mode.power_mw:
        yield physics.to_db(mode.gain.value) / mode.gain.value, "the gain in dBi used as a factor"
        yield physics.to_db(mode.power_mw.value) / mode.power_mw.value, "the power in dBm used as mW"
        yield 1 / mode.gain.value, "the gain left out"
        yield mode.gain.value, "the gain applied twice"


def _other_limits(printed: Printed, mode: Mode, references: References) -> Iterator[str]:
    def is_limit(span: tuple[float, float] | None) -> bool:
        return span is not None and fits(printed, [span], coarsest=0.05)

    own = references.scopes(printed)
    if mode.band is None or not own:
        return
    rule, tier = own[0]
    for other_tier in _TIERS:
        if other_tier != tier and other_tier in rule.limits and is_limit(density_limits(rule, other_tier, mode.band)):
            yield f"the {other_tier} limit"
    for other in references.calculation.modes[:_ROWS_SEARCHED]:
        if other.band and is_limit(density_limits(rule, tier, other.band)):
            yield f"the limit of another band ({other.band} MHz)"
    editions = sorted(catalogue().rules.values(), key=lambda edition: edition.authority != rule.authority)
    yield from (
        f"the limit of {e.title}" for e in editions if tier in e.limits and is_limit(density_limits(e, tier, mode.band))
    )
    top = rule.table(tier).density_pieces[-1]
    if is_limit((top.law.at(top.low_mhz),) * 2):
        yield f"the limit of another band (above {top.low_mhz:g} MHz)"


def _swaps_digits(printed: Printed, expected: float) -> bool:
    shown = f"{abs(printed.shown) / printed.digit:.0f}"
    for ours in {f"{math.floor(abs(expected) / printed.digit) + up:0{len(shown)}d}" for up in (0, 1)}:
        for place in range(len(ours) - 1):
            if ours[:place] + ours[place + 1] + ours[place] + ours[place + 2 :] == shown.zfill(len(ours)):
                return True
    return False
