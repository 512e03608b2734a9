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
_NEAREST_TEST_MM = 5  # SAR test exclusion takes any shorter distance as this
_WINDOWS_S = (360.0, 1800.0)
_FIELDS: dict[Field, str] = {"e": "electric", "h": "magnetic"}


class Chain:
    """The steps of one mode's calculation, as far as the audit has come.

    Methods in the singular give our own figure, and those in the plural all that the lab's may honestly be.
    """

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
        """Give the duty cycles over the worst window, of the rules in question and of the usual lengths."""
        timing, band = self.mode.timing, self.mode.band
        if not (timing and band and timing.period_s.value > 0):
            return []
        of_the_rules = (rule.window_s(tier, *band) for rule in self.references.rules for tier in rule.limits)
        return [
            float(physics.window_duty(timing.on_s.value, timing.period_s.value, seconds))
            for seconds in {*of_the_rules, *_WINDOWS_S}
        ]

    def _starts(self, kind: str, given: list[Span]) -> list[Span]:
        """Give what the lab may have begun with as a power or a gain.

        That is what was `given`, and also the linear figure that the lab printed, or else may have rounded to two
        places.
        """
        term = self.mode.power_mw if kind == "power" else self.mode.gain
        if not term:
            return []
        restated = (each for each in self.mode.restated if each.printed.kind == kind)
        linear = [
            span for each in restated for span in step_of(each.printed, each.agrees, exactly(each.expected)).carried
        ]
        return given + (linear or exactly(round(term.value, 2) or term.value))

    @property
    def is_sound(self) -> bool:
        """Tell whether there is one reading of the inputs, and no figure so far is wrong."""
        agree = all(each.agrees for each in self.mode.restated) and all(step.agrees for step in self.steps)
        return agree and not any(shift.power != 1 or shift.gain != 1 for shift in self.references.shifts[self.index])

    def learn(self, step: Step) -> None:
        """Add a step, so that later figures may follow from it, right or wrong."""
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
        """Give the figures of a kind that are for the same distance, or else for the same rule and tier."""
        attributes = ("at_cm",) if kind == "density" else ("authority", "tier")
        return [
            step
            for step in self.steps
            if step.printed.kind == kind
            and all(_may_be_equal(getattr(step.printed, name), getattr(like, name)) for name in attributes)
        ]

    def carried(self, kind: str, like: Printed) -> list[Span]:
        """Give what the lab may have gone on with after its earlier figures of a kind."""
        return [span for step in self.earlier(kind, like) for span in step.carried]

    def distances(self, printed: Printed) -> list[float]:
        """Give the distances in cm that a figure may be for, ours first."""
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
            steps = [
                step for step in steps if step.printed.unit != printed.unit and step.printed.at_cm == printed.at_cm
            ]
        spans = times(self.eirps, per_mw) + [span for step in steps for span in step.carried]
        if self.beams:
            for kind in aperture.REGIONS:  # an unlabelled density, or a ratio, may be that of any region
                spans += self.region_densities(printed._replace(kind=kind))
                spans += [span for step in self.steps if step.printed.kind == kind for span in step.carried]
        return spans

    def region_density(self, printed: Printed) -> float:
        return self.power_mw / self.mode.loss.value * aperture.density(self.beams[0], printed.kind, printed.at_cm)

    def region_densities(self, printed: Printed) -> list[Span]:
        """Give all that the density of a region before an aperture may be.

        It may follow from the edges of the regions that the lab printed, and from its near-field density.
        """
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
        """Give our limit. Of those of the sheet's rules, it is the one that the row's own limit column shows."""
        limits = [low for low, _ in self.references.limits(self.index, printed)]
        shown = self.carried("limit", printed)
        return min(limits, key=lambda limit: abs(limit - shown[0][0]) if shown else 0, default=math.nan)

    def limits(self, printed: Printed) -> list[Span]:
        """Give the limits that the row's own limit stands for. If it has none, give those of every rule in question."""
        known, steps = self.references.limits(self.index, printed), self.earlier("limit", printed)
        shown = [span for span in known if any(not step.agrees or accepts(step.printed, [span]) for step in steps)]
        if not known:
            return []
        return (shown or known) + self.carried("limit", printed)

    def compared_power(self, what: Compared) -> float:
        """Give the power that an exemption compares with its threshold."""
        values = {"power": self.power_mw, "eirp": self.eirp_mw, "erp": self.eirp_mw / physics.DIPOLE_GAIN}
        return max(values[name] for name in what.split(" or "))

    def compared_powers(self, what: Compared) -> list[Span]:
        """Give all that an exemption's power may be.

        A lab may compare a higher one than the rule asks for, but no lower.
        """
        spans = {"power": self.powers, "eirp": self.eirps, "erp": over(self.eirps, [DIPOLE])}
        if not (self.mode.gain and self.mode.gain.live) and self.power_mw == self.eirp_mw:
            spans["power"] = spans["power"] + spans["erp"]  # without a gain, the conducted power is our assumption
        lowest = [min((low for low, _ in spans[name]), default=0.0) for name in what.split(" or ")]
        least = max(lowest) * (1 - _SAME_FIGURE)
        return [(low, high) for of_a_kind in spans.values() for low, high in of_a_kind if high >= least]

    def test_value(self) -> float:
        _, at_the_upper_end = self._root_ghz_per_mm()
        return self.power_mw * at_the_upper_end

    def test_values(self) -> list[Span]:
        """Give kDB 447498's mW / mm × √GHz, with or without its rounding to a whole mW."""
        whole = [float(physics.round_half_up(end)) for span in self.powers for end in span]
        powers = self.compared_powers("power") + exactly(*whole, *(max(mw, 1.0) for mw in whole))
        return times(powers, [self._root_ghz_per_mm()]) if self.mode.band and self.is_near else []

    def _root_ghz_per_mm(self) -> Span:
        """Give √GHz ÷ mm at the lower and at the upper end of the band."""
        mm = max((self.distance_cm or 0) * 10, _NEAREST_TEST_MM)
        low, high = (math.sqrt(mhz / 1000) / mm for mhz in self.mode.band or (math.nan, math.nan))
        return low, high

    def thresholds(self, printed: Printed) -> list[Threshold]:
        """Give the thresholds of the routes that the row's own threshold shows, or else those of every route."""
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
        """Give all that a ratio may be: of a density, an exemption or a measurement, or of fields, plain or squared."""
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
        if self.mode.measured or self.is_near or self.mode.aperture or self.pulse_factors(printed):
            spans += exactly(*(each.ratio for each in self.references.standings(self.index, printed)))
            spans += exactly(*filter(None, [self.references.evaluated_ratio(self.index, printed)]))
        by_field = self.field_ratios(printed)
        return spans + by_field + [(low * low, high * high) for low, high in by_field]

    def pulse_factors(self, printed: Printed) -> list[float]:
        """Give the factors by which a rule's cap on pulses raises the mode's ratio, where one does."""
        return [each.pulse_factor for each in self.references.standings(self.index, printed) if each.pulse_factor > 1]

    def field_ratios(self, printed: Printed) -> list[Span]:
        """Give each field that the row shows over its limit, not squared."""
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
        """Tell whether the row shows a threshold, and nothing else that a ratio could come from."""
        others = self.mode.measured or self.earlier("density", printed) or self.earlier("limit", printed)
        return bool(self.earlier("threshold", printed) and not others and self.thresholds(printed))

    def _fraction(self, threshold: Threshold) -> float:
        value = self.compared_power(threshold.compares) if threshold.compares else self.test_value()
        lowest, _ = threshold.span
        return value / lowest


def _may_be_equal(one: object, other: object) -> bool:
    """Tell whether two labels agree, where None is a label that does not say."""
    return one is None or other is None or one == other
