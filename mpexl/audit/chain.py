"""What the lab may have had in hand at each step of one mode, from power to ratio.

Each figure may follow from the inputs or from the figures printed before it. So only the first wrong one is flagged.
"""

import math

from mpexl import physics
from mpexl.audit import tolerance
from mpexl.audit.references import References
from mpexl.audit.tolerance import Span, behind, exactly, fits, over, overlap, times
from mpexl.model.calculation import MOBILE_CM, Printed


class Chain:
    """Methods in the singular give our own figure, and those in the plural all that the lab's may honestly be."""

    def __init__(self, index: int, references: References) -> None:
        self.index, self.references = index, references
        self.mode = mode = references.calculation.modes[index]
        self.distance_cm = references.settings.distance_cm or (mode.distance_cm.value if mode.distance_cm else None)
        self.is_near = self.distance_cm is not None and self.distance_cm < MOBILE_CM
        self.earlier: list[Printed] = []
        self.power_mw = mode.power_mw.value * mode.duty.value if mode.power_mw else math.nan
        self.eirp_mw = self.power_mw * mode.gain.value / mode.loss.value if mode.gain else math.nan

        shifts = references.shifts[index]
        duties = exactly(mode.duty.value, *(mode.duty.value * shift.power for shift in shifts))
        other_gains = exactly(1 / mode.loss.value, *(shift.gain / mode.loss.value for shift in shifts))
        powers = self._starts("power", mode.powers_mw)
        self.powers = times(powers, duties)
        self.peak_eirps = times(powers, self._starts("gain", mode.gains), other_gains)
        self.eirps = times(self.peak_eirps, duties)

    def _starts(self, kind: str, given: list[Span]) -> list[Span]:
        """Also the linear figure that the lab printed, or else may have rounded to two places."""
        term = self.mode.power_mw if kind == "power" else self.mode.gain
        restated = [behind(each.printed) for each in self.mode.restated if each.printed.kind == kind]
        return [*given, *restated, *exactly(round(term.value, 2) or term.value)] if term else []

    def accepts(self, printed: Printed, spans: list[Span]) -> bool:
        if printed.kind in ("limit", "threshold", "field_limit"):
            coarsest = tolerance.COARSEST_THRESHOLD if printed.kind == "threshold" else tolerance.COARSEST_LIMIT
            return fits(printed, spans, coarsest=math.inf if printed.unit.decibels else coarsest)
        if printed.kind == "margin" and printed.unit.dimension != "db":
            return fits(printed, spans, tolerance.DIFFERENCES)
        slack = tolerance.FIELD_CONSTANTS if self.mode.from_field else tolerance.CONSTANTS
        return fits(printed, spans, slack + (tolerance.DIPOLE_CONSTANTS if printed.kind == "erp" else 0))

    def learn(self, printed: Printed) -> None:
        """Later figures may follow from this one, right or wrong."""
        if printed.kind in ("eirp", "erp"):
            self._learn_eirp(printed)
        self.earlier.append(printed)

    def _learn_eirp(self, printed: Printed) -> None:
        scales = [physics.DIPOLE_GAIN if printed.kind == "erp" else 1.0]
        if not self.accepts(printed, over(self.eirps + self.peak_eirps, exactly(*scales))):
            scales.append(1.0)  # a wrong ERP may be the EIRP
        own = times([behind(printed)], exactly(*scales))
        is_peak, is_average = overlap(own, self.peak_eirps), overlap(own, self.eirps)
        if is_average or not is_peak:
            self.eirps += own
        if is_peak or not is_average:
            self.eirps += times(own, exactly(self.mode.duty.value))
            self.peak_eirps += own

    def shown(self, kind: str, like: Printed) -> list[Span]:
        """The earlier figures of a kind that are for the same distance, or else the same rule and tier."""
        attributes = ("at_cm",) if kind == "density" else ("authority", "tier")
        return [
            behind(each)
            for each in self.earlier
            if each.kind == kind
            and all(len({getattr(each, name), getattr(like, name)} - {None}) < 2 for name in attributes)
        ]

    def distances(self, printed: Printed) -> list[float]:
        others = [shift.distance_cm for shift in self.references.shifts[self.index]]
        return [printed.at_cm] if printed.at_cm else [cm for cm in (self.distance_cm, *others) if cm]

    def density(self, printed: Printed) -> float:
        cm = next(iter(self.distances(printed)), math.nan)
        return float(physics.density_mw_cm2(self.eirp_mw * self.mode.reflection, cm))

    def densities(self, printed: Printed) -> list[Span]:
        per_mw = exactly(*(physics.density_mw_cm2(self.mode.reflection, cm) for cm in self.distances(printed)))
        earlier = [each for each in self.earlier if each.kind == "density"]
        if printed.kind == "density":  # it can only be a conversion of the same density
            earlier = [each for each in earlier if each.unit != printed.unit and each.at_cm == printed.at_cm]
        return times(self.eirps, per_mw) + [behind(each) for each in earlier]

    def limit(self, printed: Printed) -> float:
        """Of the sheet's rules, the one that its own limit column shows."""
        limits = [low for low, _ in self.references.limits(self.index, printed)]
        shown = self.shown("limit", printed)
        return min(limits, key=lambda limit: abs(limit - shown[0][0]) if shown else 0, default=math.nan)

    def limits(self, printed: Printed) -> list[Span]:
        limits = self.references.limits(self.index, printed)
        return limits and [*limits, *self.shown("limit", printed)]

    def ratio(self, printed: Printed) -> float:
        evaluated, by_density = self.references.ratios.get(self.index), self.density(printed) / self.limit(printed)
        exempt = self.is_near and self.shown("threshold", printed) and not self.shown("density", printed)
        if evaluated is not None and (self.mode.measured or exempt or math.isnan(by_density)):
            return evaluated
        return by_density

    def ratios(self, printed: Printed) -> list[Span]:
        """Of density, of an exemption, or of a measurement."""
        spans = over(self.densities(printed._replace(kind="ratio")), self.limits(printed))
        thresholds = self.shown("threshold", printed) + self.shown("power_limit", printed)
        if self.distance_cm and (thresholds or self.is_near or self.references.calculation.stated.claims_exemption):
            erps = over(self.eirps, exactly(physics.DIPOLE_GAIN))
            compared = self.powers + self.eirps + erps + self.shown("test_value", printed)
            for threshold in thresholds or self.references.thresholds(self.index, printed, self.distance_cm):
                spans += over(compared, [threshold])
        evaluated = self.references.ratios.get(self.index)
        return spans + (exactly(evaluated) if evaluated is not None and (self.mode.measured or self.is_near) else [])

    def carried(self, like: Printed) -> list[Span]:
        """What the lab may have carried from this row into a sum."""
        limit = self.limit(like)
        limits = [span for span in self.shown("limit", like) if not like.authority or abs(span[0] / limit - 1) < 0.12]
        return self.shown("ratio", like) or over(self.shown("density", like), limits or exactly(limit))
