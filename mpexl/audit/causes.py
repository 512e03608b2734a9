"""Known mistakes that would give a wrong figure."""

import math
from collections.abc import Iterator

from mpexl import physics
from mpexl.audit.aperture import REGION_EDGES, REGIONS
from mpexl.audit.comparison import Comparison
from mpexl.audit.references import References, density_limits
from mpexl.model.calculation import Band, Mode, Printed, Tier
from mpexl.model.tolerance import Span, exactly, fits, number_of
from mpexl.rules import Rule, catalogue

_FROM_THE_POWER = ("eirp", "erp", "density", "ratio", "test_value", "e_field", "h_field", "safe_distance", *REGIONS)
_LOWER_COMPARED = "the lower of conducted and radiated power compared"
_TIERS: tuple[Tier, ...] = ("general", "occupational")
_MOST_SEARCHED = 2000
_COARSEST = 0.05  # a figure of one digit would fit too many causes


def causes(wrong: Comparison, figures: list[Comparison], references: References) -> Iterator[str]:
    """Give each mistake that would explain a wrong figure, the likeliest first. `figures` are all the workbook's."""
    printed = wrong.printed
    mode = None if wrong.mode is None else references.calculation.modes[wrong.mode]
    yield from (cause for factor, cause in _scales(printed) if _gives(printed, wrong.expected * factor))
    if mode and mode.band and printed.kind == "limit":
        limits = _other_limits(wrong, mode.band, references)
        yield from (cause for limit, cause in limits if limit and fits(printed, [limit], coarsest=_COARSEST))
    is_looked_up = printed.kind in ("threshold", "field_limit")
    if wrong.mode is not None and is_looked_up and (band := references.band_of(wrong.mode, printed)):
        yield f"the {printed.kind.replace('_', ' ')} of another band ({band} MHz)"
    if printed.kind == "gain" and _gives(printed, physics.to_db(wrong.expected)):
        yield "the gain in dBi used as a factor"
    if mode and mode.gain and printed.kind == "compared":
        to_erp = mode.gain.value / mode.loss.value / physics.DIPOLE_GAIN
        if _gives(printed, wrong.expected * min(to_erp, 1 / to_erp)):
            yield _LOWER_COMPARED
    if mode and printed.kind in _FROM_THE_POWER:
        for factor, cause in _slips(printed, mode):
            if factor > 0 and factor != 1 and _gives(printed, wrong.expected * factor ** (1 / wrong.exponent)):
                yield cause
    if _swaps_digits(printed, number_of(printed, wrong.expected)):
        yield "two digits swapped"
    for other in figures[:_MOST_SEARCHED]:
        alike = other.printed.kind == printed.kind and other.printed.unit == printed.unit
        if alike and other.agrees and other.mode != wrong.mode and other.printed.shown == printed.shown:
            yield f"copied from {other.printed.source.address}"


def _gives(printed: Printed, value: float) -> bool:
    return fits(printed, exactly(value), coarsest=_COARSEST)


def _scales(printed: Printed) -> Iterator[tuple[float, str]]:
    """Give the factors by which a unit or a decimal point may have slipped, each with its name."""
    if printed.unit.symbol == "mW/cm²":
        yield 10, "a factor of ten, as from W/m² taken for mW/cm²"
    if printed.unit.symbol == "W/m²":
        yield 0.1, "a factor of ten, as from mW/cm² taken for W/m²"
    if printed.kind in REGION_EDGES:
        yield from ((factor, "a factor of π") for factor in (math.pi, 1 / math.pi))
    for factor, name in ((10, "ten"), (100, "100"), (1000, "1000")):
        yield factor, f"a factor of {name}"
        yield 1 / factor, f"a factor of {name}"


def _slips(printed: Printed, mode: Mode) -> Iterator[tuple[float, str]]:
    """Give the usual slips in a calculation, each after the factor by which it changes the exposure."""
    if printed.kind in ("density", "ratio") and mode.distance_cm:
        cm = mode.distance_cm.value
        yield from ((factor, "the distance not squared") for factor in (cm, cm / 100))
    if printed.kind == "ratio" and mode.gain and any(each.kind == "threshold" for each in mode.printed):
        net_gain = mode.gain.value / mode.loss.value
        for radiated in (net_gain, net_gain / physics.DIPOLE_GAIN):
            yield min(radiated, 1 / radiated), _LOWER_COMPARED
    yield 1 / physics.DIPOLE_GAIN, "ERP used as EIRP"
    yield physics.DIPOLE_GAIN, "EIRP used as ERP"
    yield 1 / mode.duty.value, "the duty cycle left out"
    yield mode.duty.value, "the duty cycle applied twice"
    yield mode.loss.value, "the loss left out"
    if mode.gain and mode.power_mw:
        gain, power_mw = mode.gain.value, mode.power_mw.value
        yield (mode.nominal_mw or power_mw) / power_mw, "the tune-up tolerance left out"
        yield physics.to_db(gain) / gain, "the gain in dBi used as a factor"
        yield physics.to_db(power_mw) / power_mw, "the power in dBm used as mW"
        yield 1 / gain, "the gain left out"
        yield gain, "the gain applied twice"


def _other_limits(wrong: Comparison, band: Band, references: References) -> Iterator[tuple[Span | None, str]]:
    """Give the limits of other tiers, bands and editions that the lab may have taken, each with its name."""

    def limit(rule: Rule, tier: Tier, band: Band) -> Span | None:
        return density_limits(rule, tier, band) if tier in rule.limits else None

    rule, tier = references.scopes(wrong.mode, wrong.printed)[0]
    for other_tier in _TIERS:
        yield limit(rule, other_tier, band), f"the {other_tier} limit"
    for mode in references.calculation.modes[:_MOST_SEARCHED]:
        yield mode.band and limit(rule, tier, mode.band), f"the limit of another band ({mode.band} MHz)"
    top = rule.table(tier).density_pieces[-1]
    top_limit = top.law.at(top.low_mhz)
    editions = catalogue().rules.values()
    for edition in editions:
        if edition.authority == rule.authority:
            yield limit(edition, tier, band), f"the limit of {edition.title}"
    yield (top_limit, top_limit), f"the limit of another band (above {top.low_mhz:g} MHz)"
    for edition in editions:
        yield limit(edition, tier, band), f"the limit of {edition.title}"


def _swaps_digits(printed: Printed, expected: float) -> bool:
    """Tell whether the printed figure is ours, rounded either way, with two neighbouring digits swapped."""
    shown = f"{abs(printed.shown) / printed.digit:.0f}"
    if len(shown.strip("0")) < 2:  # a single digit would fit too much
        return False
    for ours in {f"{math.floor(abs(expected) / printed.digit) + up:0{len(shown)}d}" for up in (0, 1)}:
        for place in range(len(ours) - 1):
            if ours[:place] + ours[place + 1] + ours[place] + ours[place + 2 :] == shown.zfill(len(ours)):
                return True
    return False
