"""The chain of one mode's printed figures, from power to margin.

Each figure may follow from the inputs or from the figures printed before it. So only the first wrong one is flagged.
"""

import math
from collections.abc import Callable, Iterator

from mpexl import physics
from mpexl.audit import tolerance
from mpexl.audit.references import References
from mpexl.audit.tolerance import Span, behind, exactly, fits, over, through, times, value_of
from mpexl.audit.mismatch import Comparison
from mpexl.model.calculation import MOBILE_CM, Printed, Unit

_ORDER = ("eirp", "erp", "density", "limit", "threshold", "power_limit", "test_value", "result")
_PER_CENT = Unit("%", "percent", 0.01)
_DENSITY_UNITS = (Unit("mW/cm²", "density"), Unit("W/m²", "density", 0.1))

Expectation = tuple[Printed, list[Span], float]  # the figure in the unit meant, what it may be, and what we make it


class ModeAudit:
    def __init__(self, index: int, references: References) -> None:
        self.index, self._references = index, references
        self.mode = mode = references.calculation.modes[index]
        self._distance_cm = references.settings.distance_cm or (mode.distance_cm.value if mode.distance_cm else None)
        self._slack = tolerance.FIELD_CONSTANTS if mode.from_field else tolerance.CONSTANTS
        self._earlier: list[Printed] = []
        self._peak_eirps: list[Span] = []
        self._eirps: list[Span] = []
        self._powers: list[Span] = []
        self._eirp_mw = self._power_mw = math.nan
        if mode.power_mw and mode.printed:
            self._start_from_inputs(mode.power_mw.value)

    def _start_from_inputs(self, power_mw: float) -> None:
        mode, shifts = self.mode, self._references.shifts[self.index]
        restated = {
            kind: [behind(r.printed) for r in mode.restated if r.printed.kind == kind] for kind in ("power", "gain")
        }
        powers = [*mode.powers_mw, *restated["power"], *exactly(round(power_mw, 2) or power_mw)]
        self._power_mw = power_mw * mode.duty.value
        other_duties = exactly(1.0, *(shift.power for shift in shifts))
        self._powers = times(powers, other_duties, exactly(mode.duty.value))
        if mode.gain:
            gains = [*mode.gains, *restated["gain"], *exactly(round(mode.gain.value, 2) or mode.gain.value)]
            other_gains = exactly(1 / mode.loss.value, *(shift.gain / mode.loss.value for shift in shifts))
            self._peak_eirps = times(powers, gains, other_gains)
            self._eirps = times(self._peak_eirps, other_duties, exactly(mode.duty.value))
            self._eirp_mw = self._power_mw * mode.gain.value / mode.loss.value

    def compare(self) -> Iterator[Comparison]:
        for restated in self.mode.restated:
            yield Comparison(restated.printed, restated.expected, restated.agrees, self.index, restated.other)
        if self.mode.unreadable:
            return
        for printed in sorted(self.mode.printed, key=lambda p: _ORDER.index(p.kind) if p.kind in _ORDER else 99):
            expectations = [found for found in self._expectations(printed) if found[1] and not math.isnan(found[2])]
            if not expectations:
                continue
            right = next((found for found in expectations if self._fits(*found[:2])), None)
            meant, _, expected = right or min(expectations, key=_distance_apart)
            self._learn(meant)
            if right or printed.kind != "power_limit":
                yield Comparison(meant, expected, right is not None, self.index)

    def _fits(self, printed: Printed, spans: list[Span]) -> bool:
        if printed.kind in ("limit", "threshold", "field_limit"):
            return fits(
                printed,
                spans,
                coarsest=math.inf
                if printed.unit.decibels
                else tolerance.COARSEST_LIMIT + (printed.kind == "threshold") * 0.4,
            )
        if printed.kind == "margin" and printed.unit.dimension != "db":
            return fits(printed, spans, 0.0001)
        return fits(printed, spans, self._slack + tolerance.DIPOLE_CONSTANTS * (printed.kind == "erp"))

    def _learn(self, printed: Printed) -> None:
        """Later figures may follow from this one, right or wrong."""
        if printed.kind in ("eirp", "erp"):
            own = times(
                [behind(printed)],
                exactly(1.0, physics.DIPOLE_GAIN)
                if printed.kind == "erp"
                and not self._fits(printed, over(self._eirps + self._peak_eirps, exactly(physics.DIPOLE_GAIN)))
                else exactly(physics.DIPOLE_GAIN if printed.kind == "erp" else 1.0),
            )
            peak, averaged = (
                any(a <= d * 1.02 and c <= b * 1.02 for a, b in own for c, d in spans)
                for spans in (self._peak_eirps, self._eirps)
            )
            self._eirps += (own if averaged or not peak else []) + (
                times(own, exactly(self.mode.duty.value)) if peak or not averaged else []
            )
            self._peak_eirps += own if peak or not averaged else []
        self._earlier.append(printed)

    def _printed(self, kind: str, like: Printed) -> list[Span]:
        return [
            behind(earlier)
            for earlier in self._earlier
            if earlier.kind == kind
            and (kind != "density" or not (earlier.at_cm and like.at_cm) or earlier.at_cm == like.at_cm)
            and (
                kind == "density"
                or all(
                    None in pair or pair[0] == pair[1]
                    for pair in ((earlier.authority, like.authority), (earlier.tier, like.tier))
                )
            )
        ]

    def _expectations(self, printed: Printed) -> Iterator[Expectation]:
        """One for each thing that the figure may be. A header without a unit leaves several open."""
        kind, dimension = printed.kind, printed.unit.dimension
        if kind in ("eirp", "erp") and dimension == "power":
            scale = exactly(physics.DIPOLE_GAIN if kind == "erp" else 1.0)
            peak = self._eirp_mw / self.mode.duty.value
            nearest = min((self._eirp_mw, peak), key=lambda mw: abs(mw - value_of(printed)))
            yield printed, over(self._eirps + self._peak_eirps, scale), nearest / scale[0][0]
        if kind in ("density", "result") and dimension in ("", "density"):
            yield from ((p, self._densities(p), self._density(p)) for p in _as(printed, "density", _DENSITY_UNITS))
        if (
            kind == "limit"
            and dimension in ("", "density")
            and (limits := self._references.limits(self.index, printed))
        ):
            spans = limits + self._printed("limit", printed) * (
                dimension == "density" and any(e.unit != printed.unit for e in self._earlier if e.kind == "limit")
            )
            yield from ((p, spans, limits[0][0]) for p in _as(printed, "limit", _DENSITY_UNITS))
        if kind == "limit" and not dimension and printed.shown in (1, 100) and self._has_a_ratio():
            yield printed._replace(kind="ratio_limit"), exactly(printed.shown), printed.shown
        if kind in ("threshold", "power_limit") or (
            kind in ("limit", "test_value") and not dimension and self._is_near
        ):
            yield from self._threshold(printed)
        if kind in ("test_value", "result") and not dimension and self._is_near:
            yield from self._test_value(printed)
        if (
            kind == "ratio"
            or (kind in ("result", "density") and dimension == "percent")
            or (kind == "result" and not dimension)
        ):
            units = (printed.unit,) if dimension == "percent" else (printed.unit, _PER_CENT)
            yield from (
                (printed._replace(kind="ratio", unit=unit), self.ratios(printed), self.ratio(printed)) for unit in units
            )
        if kind in ("e_field", "h_field"):
            field: Callable[[float], float] = (
                physics.electric_field_v_m if kind == "e_field" else physics.magnetic_field_a_m
            )
            yield printed, through(field, self._densities(printed)), field(self._density(printed))
        if kind == "field_limit" and (
            limits := self._references.field_limits(self.index, printed, "e" if dimension == "electric" else "h")
        ):
            yield printed, limits, limits[0][0]
        if kind in ("margin", "safe_distance", "max_gain") and self._limits(printed):
            yield from {"margin": self._margin, "safe_distance": self._safe_distance, "max_gain": self._max_gain}[kind](
                printed
            )

    @property
    def _is_near(self) -> bool:
        return self._distance_cm is not None and self._distance_cm < MOBILE_CM

    def _has_a_ratio(self) -> bool:
        return any(printed.kind in ("ratio", "result") for printed in self.mode.printed)

    def _distances(self, printed: Printed) -> list[float]:
        others = [shift.distance_cm for shift in self._references.shifts[self.index] if shift.distance_cm]
        return [printed.at_cm] if printed.at_cm else [cm for cm in (self._distance_cm, *others) if cm]

    def _density(self, printed: Printed) -> float:
        distances = self._distances(printed)
        return (
            float(physics.density_mw_cm2(self._eirp_mw * self.mode.reflection, distances[0])) if distances else math.nan
        )

    def _densities(self, printed: Printed) -> list[Span]:
        per_mw = [physics.density_mw_cm2(self.mode.reflection, cm) for cm in self._distances(printed)]
        earlier = [
            e for e in self._earlier if e.kind == "density" and (printed.kind != "density" or e.unit != printed.unit)
        ]
        same_place = [behind(e) for e in earlier if e.at_cm == printed.at_cm or printed.kind != "density"]
        return times(self._eirps, exactly(*per_mw)) + same_place

    def _limits(self, printed: Printed) -> list[Span]:
        limits = self._references.limits(self.index, printed)
        return limits and [*limits, *self._printed("limit", printed)]

    def _limit(self, printed: Printed) -> float:
        """Of the sheet's rules, the one that its own limit column shows."""
        limits = self._references.limits(self.index, printed)
        shown = self._printed("limit", printed)
        return min(limits, key=lambda span: abs(span[0] - shown[0][0]) if shown else 0)[0] if limits else math.nan

    def ratio(self, printed: Printed) -> float:
        own = self._references.ratios.get(self.index)
        by_density = self._density(printed) / self._limit(printed)
        exempt = self._printed("threshold", printed) and not self._printed("density", printed)
        return (
            own
            if own is not None and (self.mode.measured or math.isnan(by_density) or (exempt and self._is_near))
            else by_density
        )

    def ratios(self, printed: Printed) -> list[Span]:
        """Every ratio that the lab may have meant: of density, of an exemption, or of a measurement."""
        if not self._powers and self.mode.power_mw:
            self._start_from_inputs(self.mode.power_mw.value)
        spans = over(self._densities(printed._replace(kind="ratio")), self._limits(printed))
        thresholds = self._printed("threshold", printed) + self._printed("power_limit", printed)
        if self._distance_cm and (thresholds or self._is_near or self._references.calculation.stated.claims_exemption):
            thresholds = thresholds or self._references.thresholds(self.index, printed, self._distance_cm)
            compared = (
                self._powers
                + self._eirps
                + over(self._eirps, exactly(physics.DIPOLE_GAIN))
                + self._printed("test_value", printed)
            )
            spans += [span for threshold in thresholds for span in over(compared, [threshold])]
        own = self._references.ratios.get(self.index)
        return spans + (exactly(own) if own is not None and (self.mode.measured or self._is_near) else [])

    def carried(self, like: Printed) -> list[Span]:
        """What the lab may have carried from this row into a sum."""
        limit = self._limit(like)
        limits = [
            span for span in self._printed("limit", like) if like.authority is None or abs(span[0] / limit - 1) < 0.12
        ]
        return self._printed("ratio", like) or over(self._printed("density", like), limits or exactly(limit))

    def _threshold(self, printed: Printed) -> Iterator[Expectation]:
        if self._distance_cm is not None and (
            spans := self._references.thresholds(self.index, printed, self._distance_cm)
        ):
            nearest = min(spans, key=lambda span: abs(math.log(span[0] / max(value_of(printed), 1e-30))))
            yield printed._replace(kind="threshold"), spans, nearest[0]

    def _test_value(self, printed: Printed) -> Iterator[Expectation]:
        if self.mode.band and self._distance_cm is not None:
            mm = max(self._distance_cm * 10, 5)
            root = (math.sqrt(self.mode.band.low_mhz / 1000) / mm, math.sqrt(self.mode.band.high_mhz / 1000) / mm)
            rounded = exactly(*(float(physics.round_half_up(end)) for span in self._powers for end in span))
            yield (
                printed._replace(kind="test_value"),
                times(self._powers + rounded + self._eirps, [root]),
                self._power_mw * root[1],
            )

    def _margin(self, printed: Printed) -> Iterator[Expectation]:
        ratios, ratio = self.ratios(printed) + self._printed("ratio", printed), self.ratio(printed)
        room = through(lambda value: 1 / value, ratios)
        if printed.unit.dimension in ("db", ""):
            in_db = printed._replace(unit=Unit("dB", "db", 1, 10))
            yield in_db, room + (ratios if (printed.shown < 0) == (ratio < 1) else []), 1 / ratio
        if printed.unit.dimension in ("percent", ""):
            yield printed, through(lambda value: 1 - value, ratios) + room, 1 - ratio
        if printed.unit.dimension in ("density", ""):
            left = [
                (low - most, high - least)
                for low, high in self._limits(printed)
                for least, most in self._densities(printed)
            ]
            yield printed, left + [(-high, -low) for low, high in left], self._limit(printed) - self._density(printed)

    def _safe_distance(self, printed: Printed) -> Iterator[Expectation]:
        eirps = times(self._eirps, exactly(self.mode.reflection))
        spans = through(lambda value: physics.distance_cm(value, 1), over(eirps, self._limits(printed)))
        needed = physics.distance_cm(self._eirp_mw * self.mode.reflection, self._limit(printed))
        if spans and not math.isnan(needed):
            # A floor at 20 cm or at the declared distance, or a step up to a round figure.
            shown, least = value_of(printed), min(low for low, _ in spans)
            floors = (
                MOBILE_CM,
                self._distance_cm,
                math.ceil(needed),
                5 * math.ceil(needed / 5),
                10 * math.ceil(needed / 10),
            )
            spans += exactly(*(floor for floor in floors if floor and floor >= least and math.isclose(floor, shown)))
        yield printed, spans, needed

    def _max_gain(self, printed: Printed) -> Iterator[Expectation]:
        if not (distances := self._distances(printed)):
            return
        area = 4 * math.pi * distances[0] ** 2 * self.mode.loss.value / self.mode.reflection
        spans = over(times(self._limits(printed), exactly(area)), self._powers)
        if self.mode.eirp_cap_mw or len(self._references.calculation.modes) > 1:
            spans = [(0.0, high) for _, high in spans]  # a cap or another radio may leave less
        meant = printed if printed.unit.dimension else printed._replace(unit=Unit("dBi", "gain", 1, 10))
        yield meant, spans, self._limit(printed) * area / self._power_mw


def _as(printed: Printed, kind: str, units: tuple[Unit, ...]) -> list[Printed]:
    return [printed._replace(kind=kind, unit=unit) for unit in ((printed.unit,) if printed.unit.dimension else units)]


def _distance_apart(expectation: Expectation) -> float:
    """For choosing what a wrong figure was meant to be: a slip of ten is likelier than another unit as well."""
    printed, _, expected = expectation
    shown = value_of(printed)
    return abs(math.log10(shown / expected)) + (printed.unit.factor != 1) * 0.7 if shown > 0 and expected > 0 else 99
