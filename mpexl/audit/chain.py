"""What the lab may have had in hand at each step of one mode, from power to ratio.

Each figure may follow from the inputs or from the figures printed before it. So only the first wrong one is flagged.
"""

import math

from mpexl import physics
from mpexl.audit import aperture
from mpexl.audit.references import PLANE_WAVE, Field, References, Threshold
from mpexl.audit.steps import Step, accepts, eirp_per, step_of
from mpexl.model.calculation import MOBILE_CM, Printed
from mpexl.model.tolerance import DIPOLE, FIELD_CONSTANTS, Span, exactly, over, overlap, through, times, value_of
from mpexl.rules.routes import Compared

_SAME_FIGURE = 0.02  # two powers this near to each other are one
_NEAREST_CM, _FARTHEST_CM = 1e-3, 1e9  # nothing follows from a printed distance beyond these
_WINDOWS_S = (360.0, 1800.0)
_FIELDS: dict[Field, str] = {"e": "electric", "h": "magnetic"}


class Chain:
    """Methods in the singular give our own figure, and those in the plural all that the lab's may honestly be."""

    def __init__(self, index: int, references: References) -> None:
        self.index, self.references = index, references
        self.mode = mode = references.calculation.modes[index]
        self.distance_cm = references.settings.distance_cm or (mode.distance_cm.value if mode.distance_cm else None)
        self.is_near = self.distance_cm is not None and self.distance_cm < MOBILE_CM
        self.steps: list[Step] = []
        self.power_mw = mode.power_mw.value * mode.duty.value if mode.power_mw else math.nan
        self.eirp_mw = mode.peak_eirp_mw * mode.duty.value

        shifts = references.shifts[index]
        duties = exactly(mode.duty.value, *(mode.duty.value * shift.power for shift in shifts), *self._window_duties())
        other_gains = exactly(1 / mode.loss.value, *(shift.gain / mode.loss.value for shift in shifts))
        powers = self._starts("power", mode.powers_mw)
        if mode.from_field:
            powers = times(powers, [FIELD_CONSTANTS])
        self.powers = times(powers, duties)
        self.peak_eirps = times(powers, self._starts("gain", mode.gains), other_gains)
        self.eirps = times(self.peak_eirps, duties)
        self.beams = aperture.beams_of(mode)
        self.at_the_feed = times(self.powers, exactly(1 / mode.loss.value)) if self.beams else []

    def _window_duties(self) -> list[float]:
        """The duty cycles over the worst window, of the rules in question and of the usual lengths."""
        timing, band = self.mode.timing, self.mode.band
        if not (timing and band and timing.period_s.value > 0):
            return []
        own = (rule.window_s(tier, *band) for rule in self.references.rules for tier in rule.limits)
        return [float(physics.window_duty(timing.on_s.value, timing.period_s.value, s)) for s in {*own, *_WINDOWS_S}]

    def _starts(self, kind: str, given: list[Span]) -> list[Span]:
        """Also the linear figure that the lab printed, or else may have rounded to two places."""
        term = self.mode.power_mw if kind == "power" else self.mode.gain
        if not term:
            return []
        own = (each for each in self.mode.restated if each.printed.kind == kind)
        linear = [span for each in own for span in step_of(each.printed, each.agrees, exactly(each.expected)).carried]
        return given + (linear or exactly(round(term.value, 2) or term.value))

    @property
    def is_sound(self) -> bool:
        """Whether there is one reading of the inputs, and no figure so far is wrong."""
        agree = all(each.agrees for each in self.mode.restated) and all(step.agrees for step in self.steps)
        return agree and not any(shift.power != 1 or shift.gain != 1 for shift in self.references.shifts[self.index])

    def learn(self, step: Step) -> None:
        """Later figures may follow from this one, right or wrong."""
        self.steps.append(step)
        if step.printed.kind not in ("eirp", "erp"):
            return
        eirps = times(step.carried, eirp_per(step.printed))
        if not step.agrees:
            eirps += step.carried  # a wrong ERP may be the EIRP
        is_peak, is_average = (overlap(eirps, known, _SAME_FIGURE) for known in (self.peak_eirps, self.eirps))
        if is_average or not is_peak or not step.agrees:
            self.eirps += eirps
        if is_peak or not is_average or not step.agrees:
            self.eirps += times(eirps, exactly(self.mode.duty.value))
            self.peak_eirps += eirps

    def earlier(self, kind: str, like: Printed) -> list[Step]:
        """The figures of a kind that are for the same distance, or else for the same rule and tier."""
        attributes = ("at_cm",) if kind == "density" else ("authority", "tier")
        return [
            step
            for step in self.steps
            if step.printed.kind == kind
            and all(len({getattr(step.printed, name), getattr(like, name)} - {None}) < 2 for name in attributes)
        ]

    def carried(self, kind: str, like: Printed) -> list[Span]:
        return [span for step in self.earlier(kind, like) for span in step.carried]

    def distances(self, printed: Printed) -> list[float]:
        others = [shift.distance_cm for shift in self.references.shifts[self.index]]
        return [printed.at_cm] if printed.at_cm else [cm for cm in (self.distance_cm, *others) if cm]

    def density(self, printed: Printed) -> float:
        cm = next(iter(self.distances(printed)), math.nan)
        if self.beams:
            beam = self.beams[0]._replace(power_mw=self.power_mw / self.mode.loss.value)
            return float(beam.density_from(cm) if printed.at_cm or self.mode.distance_stated else beam.worst_density)
        return float(physics.density_mw_cm2(self.eirp_mw * self.mode.reflection, cm))

    def densities(self, printed: Printed) -> list[Span]:
        per_mw = exactly(*(physics.density_mw_cm2(self.mode.reflection, cm) for cm in self.distances(printed)))
        steps = [step for step in self.steps if step.printed.kind == "density"]
        if printed.kind == "density":  # it can only be a conversion of the same density
            steps = [s for s in steps if s.printed.unit != printed.unit and s.printed.at_cm == printed.at_cm]
        spans = times(self.eirps, per_mw) + [span for step in steps for span in step.carried]
        for kind in aperture.REGIONS if self.beams else ():  # an unlabelled density, or a ratio, may be of any
            spans += self.region_densities(printed._replace(kind=kind))
            spans += [span for step in self.steps if step.printed.kind == kind for span in step.carried]
        return spans

    def region_density(self, printed: Printed) -> float:
        return self.power_mw / self.mode.loss.value * aperture.density(self.beams[0], printed.kind, printed.at_cm)

    def region_densities(self, printed: Printed) -> list[Span]:
        """They may follow from the edges of the regions that the lab printed, and from its near-field density."""
        edges = [value_of(step.printed) for step in self.steps if step.printed.kind == "far_field_start"]
        named = [
            cm
            for cm in (*self.distances(printed), *edges, self.mode.far_field_cm)
            if cm and _NEAREST_CM < cm < _FARTHEST_CM
        ]
        per_mw = aperture.densities(self.beams, printed.kind, named, printed.at_cm)
        spans = [(low * least, high * most) for low, high in per_mw for least, most in self.at_the_feed]
        if printed.kind == "transition_density" and (near := self.carried("near_field_density", printed)):
            most = max(high for _, high in near)  # the lab's own efficiency is in it
            spans = near + [(low, min(high, most)) for low, high in spans if low <= most]
        if printed.kind == "off_axis_density":
            on_axis = self.carried("near_field_density", printed) + self.carried("far_field_density", printed)
            spans += over(on_axis, exactly(physics.OFF_AXIS_FACTOR))
        return spans

    def limit(self, printed: Printed) -> float:
        """Of the sheet's rules, the one that its own limit column shows."""
        limits = [low for low, _ in self.references.limits(self.index, printed)]
        shown = self.carried("limit", printed)
        return min(limits, key=lambda limit: abs(limit - shown[0][0]) if shown else 0, default=math.nan)

    def limits(self, printed: Printed) -> list[Span]:
        """Those that the row's own limit stands for. If it has none, those of every rule in question."""
        known, steps = self.references.limits(self.index, printed), self.earlier("limit", printed)
        shown = [span for span in known if any(not step.agrees or accepts(step.printed, [span]) for step in steps)]
        return known and (shown or known) + self.carried("limit", printed)

    def compared_power(self, what: Compared) -> float:
        """The power that an exemption compares with its threshold."""
        values = {"power": self.power_mw, "eirp": self.eirp_mw, "erp": self.eirp_mw / physics.DIPOLE_GAIN}
        return max(values[name] for name in what.split(" or "))

    def compared_powers(self, what: Compared) -> list[Span]:
        """A lab may compare a higher power than the rule asks for, but not a lower one."""
        spans = {"power": self.powers, "eirp": self.eirps, "erp": over(self.eirps, [DIPOLE])}
        if not (self.mode.gain and self.mode.gain.live) and self.power_mw == self.eirp_mw:
            spans["power"] = spans["power"] + spans["erp"]  # without a gain, the conducted power is our assumption
        least = max(min(spans[name], default=(0.0, 0.0))[0] for name in what.split(" or "))
        return [span for each in spans.values() for span in each if span[1] >= least * (1 - _SAME_FIGURE)]

    def test_value(self) -> float:
        return self.power_mw * self._root_ghz_per_mm()[1]

    def test_values(self) -> list[Span]:
        """KDB 447498's mW / mm × √GHz, with or without its rounding to a whole mW."""
        whole = [float(physics.round_half_up(end)) for span in self.powers for end in span]
        powers = self.compared_powers("power") + exactly(*whole, *(max(mw, 1.0) for mw in whole))
        return times(powers, [self._root_ghz_per_mm()]) if self.mode.band and self.is_near else []

    def _root_ghz_per_mm(self) -> Span:
        mm = max((self.distance_cm or 0) * 10, 5)
        low, high = (math.sqrt(mhz / 1000) / mm for mhz in self.mode.band or (math.nan, math.nan))
        return low, high

    def thresholds(self, printed: Printed) -> list[Threshold]:
        """Those of the routes that the row's own threshold shows. If it shows none, those of every route."""
        known = self.references.thresholds(self.index, printed, self.distance_cm)
        steps = self.earlier("threshold", printed)
        return [each for each in known if any(accepts(step.printed, [each.span]) for step in steps)] or known

    def ratio(self, printed: Printed) -> float:
        evaluated = self.references.evaluated_ratio(self.index, printed)
        by_density = self.density(printed) / self.limit(printed)
        if self._is_exemption(printed):
            return self._fraction(self.thresholds(printed)[0])
        return evaluated if evaluated is not None and (self.mode.measured or math.isnan(by_density)) else by_density

    def ratios(self, printed: Printed) -> list[Span]:
        """Of density, of an exemption, of a measurement, or of fields, plain or squared."""
        spans = [] if self._is_exemption(printed) else over(self.densities(printed), self.limits(printed))
        shown = self.carried("threshold", printed)
        if shown or self.is_near or self.references.calculation.stated.claims_exemption:
            for threshold in self.thresholds(printed):
                if threshold.compares:
                    values = self.compared_powers(threshold.compares)
                else:
                    values = self.test_values() + self.carried("test_value", printed)
                spans += over(values, [threshold.span, *shown])
        if caps := self.carried("power_limit", printed):
            spans += over(self.compared_powers("erp") + self.powers, caps)
        if self._is_exemption(printed):  # its term in a sum, which some rules weight
            spans += exactly(*(each.share for each in self.references.standings(self.index, printed)))
        if self.mode.measured or self.is_near or self.mode.aperture:
            spans += exactly(*(each.ratio for each in self.references.standings(self.index, printed)))
            spans += exactly(*filter(None, [self.references.evaluated_ratio(self.index, printed)]))
        of_fields = self.field_ratios(printed)
        return spans + of_fields + [(low * low, high * high) for low, high in of_fields]

    def field_ratios(self, printed: Printed) -> list[Span]:
        """Each field that the row shows over its limit, not squared."""
        spans = []
        for field, quantity in _FIELDS.items():
            measured = [each for each in self.mode.measurements if each.quantity == quantity]
            calculated = self.carried(f"{field}_field", printed)
            shown = [step for step in self.earlier("field_limit", printed) if step.printed.unit.dimension == quantity]
            if measured or calculated or shown:
                values = exactly(*(each.value.value for each in measured)) + calculated
                values += through(PLANE_WAVE[field], self.densities(printed))
                limits = self.references.field_limits(self.index, printed, field)
                limits += exactly(*(each.limit for each in measured if each.limit))
                spans += over(values, limits + [span for step in shown for span in step.carried])
        return spans

    def _is_exemption(self, printed: Printed) -> bool:
        """Whether the row shows a threshold, and nothing else that a ratio could come from."""
        others = self.mode.measured or self.earlier("density", printed) or self.earlier("limit", printed)
        return bool(self.earlier("threshold", printed) and not others and self.thresholds(printed))

    def _fraction(self, threshold: Threshold) -> float:
        return (self.compared_power(threshold.compares) if threshold.compares else self.test_value()) / threshold.span[
            0
        ]
