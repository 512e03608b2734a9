"""The lab's own arithmetic as the witness of how its sheet is to be read.

Which column is the gain, which unit or distance is meant, whether a loss applies: the candidate that reproduces the
results that the lab printed wins. Every such question is put here, and is answered with the tolerance of the audit.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import NamedTuple, TypeVar

from mpexl import physics
from mpexl.model.calculation import MOBILE_CM, Printed
from mpexl.model.tolerance import FIELD_CONSTANTS, Span, behind, exactly, fits, over, through, times, value_of
from mpexl.reading.plans.figure import Figure
from mpexl.reading.plans.row import PlannedRow

T = TypeVar("T")

# Any figure is within one digit of "0.001". Such a one bears witness only to values within this share of it.
_COARSEST = 0.15
_COARSEST_DB = 0.1
_ROUNDED_GAIN = 0.025  # an allowed gain is printed in tenths of a dB, rounded down
_LINEAR_PLACES = 2  # a lab may round a gain to so many, whether or not it prints that
_PLAIN_LIMIT_MW_CM2 = 1.0  # what a safe distance is tried against if the row prints no limit
_MOST_CANDIDATES = 4  # for one input, since their products multiply
_ROUND_CM = 5  # people are placed at a multiple of this
_TELLS_WHOLE_CM = 0.03  # a density whose last digit is less than this share of it tells 21 cm from 22


class Testimony(NamedTuple):
    """Which of a row's printed results follow from one reading of it. The better of two compares as the greater."""

    exposure: bool  # a density, a field, a ratio or a safe distance
    eirp: bool  # an EIRP or an ERP, which labs print before or after the duty cycle

    def __bool__(self) -> bool:
        return self.exposure or self.eirp


def best(candidates: Iterable[T], score: Callable[[T], tuple[int, ...]]) -> list[T]:
    """The candidates that reproduce most of what the lab printed, in their order. If none does, that is all of them."""
    scored = [(candidate, score(candidate)) for candidate in candidates]
    most = max((points for _, points in scored), default=())
    return [candidate for candidate, points in scored if points == most]


def shows(figure: Figure, value: float, leeway: Span = (1.0, 1.0)) -> bool:
    """Whether a figure is what a lab would print for `value`, in internal units, or for `leeway` times that."""
    low, high = leeway
    spans = [(value * low, value * high)]
    if figure.unit.decibels:
        return fits(figure.printed._replace(digit=min(figure.amount.digit, _COARSEST_DB)), spans)
    return fits(figure.printed, spans, coarsest=_COARSEST)


class Witness:
    """The results that are printed in one row."""

    def __init__(self, row: PlannedRow) -> None:
        self._row = row
        densities = (each for each in row.printed("density", "result") if each.unit.dimension in ("", "density"))
        self._printed_densities = [each for each in densities if each.shown > 0]
        self._limits = [behind(each) for each in row.printed("limit") if each.shown > 0]
        self._ratios = [each for each in row.printed("ratio") if each.shown > 0 and not each.unit.decibels]
        self._fields = [each for each in row.printed("e_field") if each.shown > 0 and each.unit.dimension == "electric"]
        self._reflection = row.reflection
        self.leeway = _leeway(row)

    def hears(self, eirp_mw: float | None, distance_cm: float | None = None) -> Testimony:
        """Say which printed results follow from a time-averaged EIRP, at a distance or else at the row's own."""
        if not eirp_mw:
            return Testimony(False, False)
        safe = (figure for figure in self._row.figures("safe_distance") if figure.value != MOBILE_CM)
        exposure = self.at_distance(eirp_mw, distance_cm) or any(self.meets_limit(eirp_mw, each) for each in safe)
        return Testimony(exposure, self.shows_eirp(eirp_mw))

    def favours(self, eirp_mw: float, other_mw: float) -> bool:
        """Whether the printed results follow from the first EIRP, and not from the second."""
        return self.hears(eirp_mw) > self.hears(other_mw)

    def shows_eirp(self, eirp_mw: float) -> bool:
        """Whether the row prints this EIRP, or the ERP that goes with it."""
        return any(
            shows(figure, eirp_mw / (physics.DIPOLE_GAIN if figure.label.kind == "erp" else 1), self.leeway)
            for figure in self._row.figures("eirp", "erp")
        )

    def at_distance(self, eirp_mw: float, distance_cm: float | None = None) -> bool:
        """Whether a printed density, field or ratio follows from this EIRP, at a distance or the row's own."""
        stated = [distance_cm] if distance_cm else [figure.value for figure in self._row.figures("distance")]
        for printed in self._printed_densities + self._fields + self._ratios:
            if distance_cm and printed.at_cm not in (None, distance_cm):
                continue
            spans = self._densities(eirp_mw, [printed.at_cm] if printed.at_cm else stated or [MOBILE_CM])
            if printed.kind == "ratio":
                spans = over(spans, self._limits)
            elif printed.kind == "e_field":
                spans = through(physics.electric_field_v_m, spans)
            if fits(printed, spans, coarsest=_COARSEST):
                return True
        return False

    def is_density(self, figure: Figure, eirp_mw: float) -> bool:
        """Whether a figure is the density that this EIRP gives at the row's distance."""
        distances = [each.value for each in self._row.figures("distance")] + [figure.label.at_cm or MOBILE_CM]
        return fits(figure.printed, self._densities(eirp_mw, distances), coarsest=2 * _COARSEST)

    def meets_limit(self, eirp_mw: float, figure: Figure) -> bool:
        """Whether a figure is the distance at which the density of this EIRP falls to the row's limit."""
        eirps = times(exactly(eirp_mw * self._reflection), [self.leeway])
        ratios = over(eirps, self._limits or exactly(_PLAIN_LIMIT_MW_CM2))
        distances = through(lambda ratio: physics.distance_cm(ratio, 1), ratios)
        return fits(figure.printed, distances, coarsest=_COARSEST)

    def reaches_limit(self, factor: float) -> bool:
        """Whether a printed density, times the factor, is the printed limit."""
        spans = over(self._limits, times(exactly(factor), [self.leeway]))
        return any(fits(printed, spans, slack=_ROUNDED_GAIN, coarsest=_COARSEST) for printed in self._printed_densities)

    def distances_implied(self, eirp_mw: float) -> Iterator[float | None]:
        """Give the round distance, or None, behind each printed field and each density that is not the limit."""
        densities = [(each, value_of(each)) for each in self._printed_densities if not self._is_the_limit(each)]
        fields = (each for each in self._fields if not each.at_cm)
        densities += [(each, (value_of(each) / physics.electric_field_v_m(1.0)) ** 2) for each in fields]
        for printed, density in densities:
            cm = physics.distance_cm(eirp_mw * self._reflection, density) if density else math.inf
            if math.isfinite(cm):
                rounded = [MOBILE_CM, float(_ROUND_CM * round(cm / _ROUND_CM))]
                if printed.digit < printed.shown * _TELLS_WHOLE_CM:
                    rounded.append(float(round(cm)))
                yield next((each for each in rounded if each and self.at_distance(eirp_mw, each)), None)

    def _is_the_limit(self, density: Printed) -> bool:
        return fits(density, self._limits, coarsest=_COARSEST)

    def _densities(self, eirp_mw: float, distances_cm: list[float]) -> list[Span]:
        values = (physics.density_mw_cm2(eirp_mw * self._reflection, cm) for cm in distances_cm if cm)
        low, high = self.leeway
        return [(value * low, value * high) for value in values]


def _leeway(row: PlannedRow) -> Span:
    """The factors between which the lab's EIRP may lie from ours, since it may have gone on from rounded figures."""
    low, high = FIELD_CONSTANTS if row.has("field", "magnetic") else (1.0, 1.0)
    for figures in (row.figures("power"), row.figures("gain"), row.figures("eirp", "erp")):
        factor = max(map(_rounding, figures), default=1.0)
        low, high = low / factor, high * factor
    return low, high


def _rounding(figure: Figure) -> float:
    """The factor by which a figure may differ from what the lab calculated with."""
    if not figure.unit.decibels:
        _, highest = figure.span
        return highest / figure.value if figure.amount.digit < 1 else 1.0
    if figure.label.kind == "gain":
        return max(figure.rounding, 1 + min(10**-_LINEAR_PLACES / 2 / figure.value, _COARSEST))
    return 1.0 if figure.label.kind == "power" else figure.rounding


def possible_eirps_mw(row: PlannedRow, with_duty: bool = False) -> set[float]:
    """Every EIRP that a lab may have formed from a row's inputs, for use before the row has been read as a mode.

    A tolerance, a count of antennas and a loss may each be applied or not. So may the duty cycle, unless `with_duty`.
    """
    figures = row.figures("power")
    powers = {figure.with_tolerance for figure in figures}
    of_chains = {figure.label.chain: figure.with_tolerance for figure in figures if figure.label.chain}
    if len(of_chains) > 1:
        powers.add(sum(of_chains.values()))
    tolerances = (each.value if each.unit.decibels else 1 + each.value for each in row.figures("tolerance"))
    raised = {1.0, *tolerances}
    counts = {1.0, *(figure.value for figure in row.figures("antennas", "array"))}
    gains = {figure.value for figure in row.figures("gain")}
    losses = {1.0, *(max(figure.value, 1 / figure.value) for figure in row.figures("loss"))}
    duties = {figure.value for figure in row.figures("duty")}
    if not (duties and with_duty):
        duties.add(1.0)
    peaks = {
        physics.eirp_mw(power * tolerance * count, gain, loss)
        for power, tolerance, count, gain, loss in product(*map(_largest_few, (powers, raised, counts, gains, losses)))
    }
    if not peaks:
        peaks = {figure.with_tolerance for figure in row.figures("eirp")}
        peaks |= {figure.with_tolerance * physics.DIPOLE_GAIN for figure in row.figures("erp")}
    return {peak * duty for peak in peaks for duty in _largest_few(duties)}


def _largest_few(values: set[float]) -> list[float]:
    return sorted(values)[-_MOST_CANDIDATES:]
