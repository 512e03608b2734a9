"""What each printed figure of a mode should be. A header without a unit leaves several things open."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from mpexl import physics
from mpexl.audit import aperture, permitted
from mpexl.audit.chain import Chain
from mpexl.audit.comparison import Comparison
from mpexl.audit.steps import accepts, eirp_per, step_of
from mpexl.model.calculation import MOBILE_CM, Printed, Restated, Unit
from mpexl.model.tolerance import FIELD_CONSTANTS, PER_CENT, Span, exactly, over, through, times, value_of

_DENSITY_UNITS = (Unit("mW/cm²", "density"), Unit("W/m²", "density", 0.1))
_DB = Unit("dB", "db", 1, 10)
_MW = Unit("mW", "power")
_ROUNDED_DOWN = 0.95  # the least share of a tuned-up power that rounding leaves
_DECADES_PER_WRONG_LABEL = 0.7  # a wrong label is as unlikely as a figure that is off by so much
_ROUND_STEPS_CM = (1, 5, 10)
_TEST_LIMITS = (3.0, 7.5)  # of SAR test exclusion, for 1 g and for 10 g


class Expectation(NamedTuple):
    """One way of reading a printed figure, with all that it may then honestly be, and our own value."""

    meant: Printed  # the figure as one kind, in one unit
    spans: list[Span]
    ours: float
    convention: str | None = None  # a known way of calculating that is not the rule's

    def remoteness(self, labelled: Printed) -> float:
        """Give how unlikely it is that a wrong figure was meant in this way, in decades from our value.

        One slip is likelier than a slip and a misleading label as well.
        """
        shown = value_of(self.meant)
        if shown <= 0 or self.ours <= 0:
            return math.inf
        relabelled = abs(math.log10(self.meant.unit.factor / labelled.unit.factor)) + (self.meant.kind != labelled.kind)
        return abs(math.log10(shown / self.ours)) + _DECADES_PER_WRONG_LABEL * relabelled


_Meaning = Callable[[Chain, Printed], Iterator[Expectation]]


def compare(chain: Chain) -> Iterator[Comparison]:
    """Compare each printed figure of a mode with ours, in the order in which a lab works them out."""
    yield from _restatements(chain)
    mode = chain.mode
    figures = [*mode.printed, *(mode.aperture.printed if mode.aperture else ())]
    known = [] if mode.unreadable else [each for each in figures if each.kind in _MEANINGS]
    for printed in sorted(known, key=lambda each: _ORDER.index(each.kind)):
        tried = (each for expect in _meanings(chain, printed) for each in expect(chain, printed))
        expectations = [each for each in tried if each.spans and not math.isnan(each.ours)]
        right = next((each for each in expectations if accepts(each.meant, each.spans)), None)
        if not right and _may_be_unknown_to_us(chain, printed):
            chain.learn(step_of(printed, True, []))
        elif expectations:
            meant, spans, ours, convention = right or min(expectations, key=lambda each: each.remoteness(printed))
            chain.learn(step_of(meant, right is not None, spans))
            yield Comparison(meant, ours, right is not None, chain.index, cause=convention if right else None)


def _may_be_unknown_to_us(chain: Chain, printed: Printed) -> bool:
    """Tell whether a figure that is none of ours may follow from a service's cap, or from a rule that mpexl lacks."""
    if printed.kind == "max_gain":
        return not chain.mode.eirp_cap_mw and printed is not permitted.lowest(chain.mode) and not printed.authority
    if printed.kind == "power_limit":
        return not chain.references.is_among_thresholds(chain.index, printed)
    stated = chain.references.calculation.stated
    return printed.kind in ("limit", "field_limit", "threshold") and bool(stated.lacking) and not stated.rules


def _restatements(chain: Chain) -> Iterator[Comparison]:
    """Compare the inputs that are given twice. A radiated one may also follow from any radiated one before it."""
    eirps: list[Span] = []
    for printed, expected, other, agrees in sorted(chain.mode.restated, key=_worked_out_later):
        if printed.kind in ("eirp", "erp"):
            from_field = chain.mode.from_field and not eirps
            right = times(exactly(expected), [FIELD_CONSTANTS] if from_field else exactly(1.0))
            right += over(eirps, eirp_per(printed))
            agrees = agrees or accepts(printed, right)
            radiated = step_of(printed, agrees, right)
            eirps += times(radiated.carried + right, eirp_per(printed))
            chain.learn(radiated)
        yield Comparison(printed, expected, agrees, chain.index, other)


def _worked_out_later(restated: Restated) -> tuple[bool, bool]:
    """Give a key that sorts the EIRP before the ERP, and a level before its linear value."""
    return restated.printed.kind == "erp", not restated.printed.unit.decibels


def _meanings(chain: Chain, printed: Printed) -> list[_Meaning]:
    """Give what a figure may be. In a row of SAR test exclusion, either bare figure shows what the other is."""
    if printed.kind == "density" and not chain.beams and _may_be_the_limit(chain, printed):
        return [_density, _limit, _ratio]
    if not chain.is_near or printed.unit.dimension:
        return _MEANINGS[printed.kind]
    bare = [each for each in chain.mode.printed if not each.unit.dimension]
    results = [each for each in bare if each.kind in ("result", "test_value")]
    limits = {each.shown for each in bare if each.kind in ("limit", "threshold")}
    if printed.kind == "limit" and any(accepts(each, chain.test_values()) for each in results):
        return [_test_limit]
    if results == [printed] and limits.intersection(_TEST_LIMITS):
        return [_test_value]
    return _MEANINGS[printed.kind]


def _may_be_the_limit(chain: Chain, printed: Printed) -> bool:
    """Tell whether a density may be the limit, in a row that has none.

    Such are an "MPE" beside an "S", and an "S" from which a safe distance is worked out.
    """
    kinds = {each.kind for each in chain.mode.printed}
    if "safe_distance" in kinds and "limit" not in kinds and not printed.at_cm:
        return True
    alike = [each for each in chain.mode.printed if (each.unit, each.at_cm) == (printed.unit, printed.at_cm)]
    return [each.kind for each in alike] == ["density", "density"]


def _radiated(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    if printed.unit.dimension == "power":
        averaged = chain.compared_power("erp" if printed.kind == "erp" else "eirp")
        nearest = min(averaged, averaged / chain.mode.duty.value, key=lambda mw: abs(mw - value_of(printed)))
        spans = over(chain.eirps + chain.peak_eirps, eirp_per(printed))
        if printed.tuned_up and chain.is_sound:  # then it cannot start from a measured power
            spans = [span for span in spans if span[1] >= averaged * _ROUNDED_DOWN]
        yield Expectation(printed, spans, nearest)


def _compared(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    if printed.unit.dimension == "power":
        yield Expectation(printed, chain.compared_powers("power or erp"), chain.compared_power("power or erp"))


def _in_density_units(printed: Printed, kind: str) -> list[Printed]:
    units = {"": _DENSITY_UNITS, "density": (printed.unit,)}.get(printed.unit.dimension, ())
    return [printed._replace(kind=kind, unit=unit) for unit in units]


def _density(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    for meant in _in_density_units(printed, "density"):
        yield Expectation(meant, chain.densities(meant), chain.density(meant))


def _region_density(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    if not chain.beams:
        return
    for meant in _in_density_units(printed, printed.kind):
        spans, ours = chain.region_densities(meant), chain.region_density(meant)
        yield Expectation(meant, spans, ours)
        if printed.kind == "surface_density":
            yield Expectation(meant, times(spans, exactly(0.5)), ours, aperture.HALF_SURFACE)


def _region_edge(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    if (spans := aperture.edges(chain.beams, printed.kind)) and printed.unit.dimension == "length":
        yield Expectation(printed, spans, spans[0][0])


def _limit(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    if limits := chain.references.limits(chain.index, printed):
        converts = any(each.printed.unit != printed.unit for each in chain.earlier("limit", printed))
        spans = limits + (chain.carried("limit", printed) if converts and printed.unit.dimension else [])
        yield from (Expectation(meant, spans, limits[0][0]) for meant in _in_density_units(printed, "limit"))


def _limit_of_a_ratio(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    has_ratio = any(each.kind in ("ratio", "result") for each in chain.mode.printed)
    if has_ratio and not printed.unit.dimension and printed.shown in (1, 100):
        yield Expectation(printed._replace(kind="ratio_limit"), exactly(printed.shown), printed.shown)


def _threshold(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    if printed.kind in ("threshold", "power_limit") or (chain.is_near and not printed.unit.dimension):
        known = chain.references.thresholds(chain.index, printed, chain.distance_cm)
        known = [each for each in known if each.compares or not printed.unit.dimension]
        likely = [each for each in known if not each.is_fallback] or known
        ours = _nearest(printed, [each.span[0] for each in likely])
        yield Expectation(printed._replace(kind="threshold"), [each.span for each in known], ours)


def _test_limit(_: Chain, printed: Printed) -> Iterator[Expectation]:
    meant = printed._replace(kind="threshold", digit=min(printed.digit, 0.01))  # nobody rounds these
    yield Expectation(meant, exactly(*_TEST_LIMITS), _nearest(printed, _TEST_LIMITS))


def _nearest(printed: Printed, values: Sequence[float]) -> float:
    shown = max(value_of(printed), 1e-30)
    return min(values, key=lambda value: abs(math.log(value / shown)), default=math.nan)


def _test_value(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    if not printed.unit.dimension:
        yield Expectation(printed._replace(kind="test_value"), chain.test_values(), chain.test_value())


def _exempted_power(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    """Expect the power in mW that stands beside an exemption's threshold."""
    if not printed.unit.dimension and chain.earlier("threshold", printed):
        for what in dict.fromkeys(filter(None, (each.compares for each in chain.thresholds(printed)))):
            meant = printed._replace(kind="compared", unit=_MW)
            yield Expectation(meant, chain.compared_powers(what), chain.compared_power(what))


def _ratio(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    if printed.unit.dimension == "percent":
        units = [printed.unit]
    elif printed.kind == "ratio" or (printed.kind == "result" and not printed.unit.dimension):
        units = [printed.unit, PER_CENT]
    else:
        return
    spans, ours = chain.ratios(printed), chain.ratio(printed)
    yield from (Expectation(printed._replace(kind="ratio", unit=unit), spans, ours) for unit in units)


def _field(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    field = physics.electric_field_v_m if printed.kind == "e_field" else physics.magnetic_field_a_m
    yield Expectation(printed, through(field, chain.densities(printed)), field(chain.density(printed)))


def _field_limit(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    is_electric = printed.unit.dimension == "electric"
    if limits := chain.references.field_limits(chain.index, printed, "e" if is_electric else "h"):
        yield Expectation(printed, limits, limits[0][0])


def _margin(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    """Expect a margin in dB with either sign, as a factor, as a share, or as a density."""
    limits, dimension = chain.limits(printed), printed.unit.dimension
    if not limits:
        return
    ratios, ratio = chain.ratios(printed) + chain.carried("ratio", printed), chain.ratio(printed)
    room = through(lambda value: 1 / value, ratios)
    if dimension in ("db", ""):
        yield Expectation(printed._replace(unit=_DB), room, 1 / ratio)
        if (printed.shown < 0) == (ratio < 1):
            yield Expectation(printed._replace(kind="ratio", unit=_DB), ratios, ratio)
    if dimension in ("percent", ""):
        yield Expectation(printed, through(lambda value: 1 - value, ratios) + room, 1 - ratio)
    if dimension in ("density", ""):
        left = [(low - most, high - least) for low, high in limits for least, most in chain.densities(printed)]
        turned = [(-high, -low) for low, high in left]
        yield Expectation(printed, left + turned, chain.limit(printed) - chain.density(printed))


def _safe_distance(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    reflection = chain.mode.reflection
    spans = through(lambda share: physics.distance_cm(share * reflection, 1), over(chain.eirps, chain.limits(printed)))
    spans += times(spans, exactly(*map(math.sqrt, chain.pulse_factors(printed))))
    needed = physics.distance_cm(chain.eirp_mw * reflection, chain.limit(printed))
    if chain.beams and chain.power_mw > 0:
        spans += aperture.safe_distances(chain.beams, over(chain.limits(printed), chain.at_the_feed))
        needed = float(chain.beams[0].safe_distance_cm(chain.limit(printed) * chain.mode.loss.value / chain.power_mw))
    if spans and not math.isnan(needed):
        # A floor at 20 cm or at the declared distance, or a step up to a round figure.
        floors = [MOBILE_CM, chain.distance_cm or 0, *(step * math.ceil(needed / step) for step in _ROUND_STEPS_CM)]
        least = min(low for low, _ in spans)
        spans += exactly(*(floor for floor in floors if floor >= least and math.isclose(floor, value_of(printed))))
        yield Expectation(printed, spans, needed)


def _max_gain(chain: Chain, printed: Printed) -> Iterator[Expectation]:
    if chain.distances(printed) and chain.power_mw > 0 and not chain.beams:
        yield Expectation(permitted.as_gain(printed), *permitted.gains(chain, printed))


# For each kind of label, what its figure may be. In the order in which a lab works them out.
_MEANINGS: dict[str, list[_Meaning]] = {
    "eirp": [_radiated],
    "erp": [_radiated],
    "compared": [_compared],
    "near_field_end": [_region_edge],
    "far_field_start": [_region_edge],
    **{kind: [_region_density] for kind in aperture.REGIONS},
    "density": [_density, _ratio],
    "limit": [_limit, _limit_of_a_ratio, _threshold],
    "threshold": [_threshold],
    "power_limit": [_threshold],
    "test_value": [_threshold, _test_value, _exempted_power],
    "result": [_density, _test_value, _ratio],
    "e_field": [_field],
    "h_field": [_field],
    "field_limit": [_field_limit],
    "ratio": [_ratio],
    "margin": [_margin],
    "safe_distance": [_safe_distance],
    "max_gain": [_max_gain],
}
_ORDER = list(_MEANINGS)
