"""Exemptions. Each kind is one formula that runs on pandas columns and on terms; its figures are in the rule files."""

import math
from functools import reduce
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from mpexl import physics
from mpexl.rules.tables import Checked, Cited, Edges, LawEntry, Piece, Span, check_sequence, strictest
from mpexl.term import Term, Values, step

Compared = Literal["power", "eirp", "erp", "power or eirp", "power or erp"]


class Emission(NamedTuple):
    """What an exemption looks at. Powers are time-averaged tune-up maxima."""

    low_mhz: Values
    high_mhz: Values
    power_mw: Values
    eirp_mw: Values
    distance_cm: Values
    limb: Values
    occupational: bool


class Check(NamedTuple):
    """A route applied to an emission: it is exempt if the route applies and `value` is at most `threshold`."""

    applies: Values
    value: Values
    threshold: Values
    share: Values  # its term in a simultaneous sum


class Route(Cited):
    id: str
    title: str
    compares: Compared
    mhz: tuple[PositiveFloat, PositiveFloat]
    from_cm: NonNegativeFloat = 0.0
    to_cm: PositiveFloat | None = None
    unit: str = "mW"
    limb_factor: PositiveFloat = 1.0
    occupational_factor: PositiveFloat = 1.0
    factors_multiply: bool = False  # otherwise a limb-worn occupational device gets the larger of the two
    sum_weight: PositiveFloat = 1.0  # a term is this times value ÷ threshold
    sum_checked: Checked | None = None  # where the sum was checked less far than the route
    # A blanket exemption holds where the rule has no limit, takes no part in the usual sum, and covers
    # several sources only if their total power is below the threshold.
    blanket: bool = False

    def check(self, emission: Emission) -> Check:
        threshold = self._threshold(emission) * self._factor(emission)
        value = self._value(emission)
        return Check(self._applies(emission), value, threshold, self.share(emission, value / threshold))

    def allowed_mw(self, emission: Emission) -> float:
        """The most power that passes."""
        return float(self.check(emission).threshold)

    def spare(self, _emission: Emission, check: Check) -> float:
        """The factor by which the compared power may rise."""
        return float(check.threshold / check.value) if check.value else math.inf

    def spare_in_sum(self, check: Check, room: float) -> float:
        """The factor by which it may rise before its term in a sum is `room`."""
        return float(room / check.share) if check.share else math.inf

    def marks(self, _emission: Emission) -> list[Checked | None]:
        """How far each figure that this emission meets was checked."""
        return [self.checked]

    @model_validator(mode="after")
    def _ranges_rise(self) -> Self:
        if self.mhz[0] >= self.mhz[1] or (self.to_cm is not None and self.from_cm > self.to_cm):
            raise ValueError("a route's frequencies and distances must run from low to high")
        return self

    def _threshold(self, emission: Emission) -> Values:
        raise NotImplementedError

    def _value(self, emission: Emission) -> Values:
        if self.compares == "power":
            return emission.power_mw
        radiated = emission.eirp_mw / physics.DIPOLE_GAIN if self.compares.endswith("erp") else emission.eirp_mw
        return np.maximum(emission.power_mw, radiated) if self.compares.startswith("power") else radiated

    def share(self, _emission: Emission, fraction: Values) -> Values:
        """An exempt source's term in a sum, from its value over the threshold."""
        return fraction * self.sum_weight

    def _applies(self, emission: Emission) -> Values:
        applies = (emission.low_mhz >= self.mhz[0]) & (emission.high_mhz <= self.mhz[1])
        if self.from_cm:
            applies = applies & (emission.distance_cm >= self.from_cm)
        return applies if self.to_cm is None else applies & (emission.distance_cm <= self.to_cm)

    def _factor(self, emission: Emission) -> Values:
        tier = self.occupational_factor if emission.occupational else 1.0
        on_limb = tier * self.limb_factor if self.factors_multiply else max(tier, self.limb_factor)
        return tier + (on_limb - tier) * emission.limb


def _candidates(emission: Emission, knots: list[Values]) -> list[Values]:
    """The frequencies at which a threshold can be lowest: the ends of the range, and any knot inside it."""
    low, high = emission.low_mhz, emission.high_mhz
    if np.ndim(low) == 0:
        moving: list[Values] = [knot for knot in knots if isinstance(knot, Term) and low < high]
        fixed = {low, high, *(knot for knot in knots if not isinstance(knot, Term) and low < knot < high)}
        return [*sorted(fixed), *(np.minimum(np.maximum(knot, low), high) for knot in moving)]
    return [low, high, *(np.clip(knot, low, high) for knot in knots)]


def _lowest(values: list[Values]) -> Values:
    return reduce(np.minimum, values)


class ThresholdRow(Span):
    watts: LawEntry


class PowerTable(Route):
    """A power that depends on frequency, and perhaps on the square of the distance in metres."""

    kind: Literal["power-table"]
    rows: list[ThresholdRow] = Field(min_length=1)
    edges: Edges = "both"
    per_square_metre: bool = False  # then it holds only from λ/2π

    @model_validator(mode="after")
    def _rows_cover_the_range(self) -> Self:
        check_sequence(self.rows)
        if (self.rows[0].mhz[0], self.rows[-1].mhz[1]) != self.mhz:
            raise ValueError("the rows must begin and end where the route's mhz does")
        return self

    def marks(self, emission: Emission) -> list[Checked | None]:
        met = (row for row in self.rows if emission.low_mhz < row.mhz[1] and emission.high_mhz >= row.mhz[0])
        return [self.checked, *(row.checked for row in met)]

    def _threshold(self, emission: Emission) -> Values:
        pieces = [Piece(*row.mhz, row.watts.scaled(1000), index) for index, row in enumerate(self.rows)]
        threshold = strictest(pieces, self.edges, emission.low_mhz, emission.high_mhz).limit[()]
        return threshold * (emission.distance_cm / 100) ** 2 if self.per_square_metre else threshold

    def _applies(self, emission: Emission) -> Values:
        applies = super()._applies(emission)
        if self.per_square_metre:
            return applies & (emission.distance_cm >= physics.reactive_field_cm(emission.low_mhz))
        return applies


class SarCurve(Route):
    """Pth = ERP20·(d/20)^x, with x = −log(60 / (ERP20·√f)) and f in GHz: 47 CFR 1.1307(b)(3)(i)(B)."""

    kind: Literal["sar-curve"]
    erp20_mw_per_ghz: PositiveFloat
    erp20_flat_from_mhz: PositiveFloat
    reference_mw: PositiveFloat
    flat_from_cm: PositiveFloat

    def _threshold(self, emission: Emission) -> Values:
        nearness = np.minimum(emission.distance_cm, self.flat_from_cm) / self.flat_from_cm

        def at(frequency_mhz: Values) -> Values:
            erp20 = self.erp20_mw_per_ghz * np.minimum(frequency_mhz, self.erp20_flat_from_mhz) / 1000
            return erp20 * nearness ** -np.log10(self.reference_mw / (erp20 * np.sqrt(frequency_mhz / 1000)))

        return _lowest([at(f) for f in _candidates(emission, [self.erp20_flat_from_mhz])])


class SarTable(Route):
    """A power by frequency and distance, linear between frequencies."""

    kind: Literal["sar-table"]
    columns_mm: list[PositiveFloat] = Field(min_length=2)
    rows: list[list[PositiveFloat]] = Field(min_length=2)  # a frequency in MHz, then a power in mW for each column
    interpolate_distance: bool  # otherwise the smaller distance's column

    @model_validator(mode="after")
    def _is_a_sorted_grid(self) -> Self:
        if any(len(row) != len(self.columns_mm) + 1 for row in self.rows):
            raise ValueError("each row needs a frequency and one power for each of columns_mm")
        if any(a >= b for axis in (self.columns_mm, [row[0] for row in self.rows]) for a, b in pairwise(axis)):
            raise ValueError("distances and frequencies must rise")
        return self

    @property
    def last_row_mhz(self) -> float:
        return self.rows[-1][0]

    def _threshold(self, emission: Emission) -> Values:
        grid = np.array(self.rows)
        if self.mhz[1] > self.last_row_mhz:
            # Past the last row: that row or the extrapolation, whichever is lower.
            beyond = grid[-1] + (grid[-1] - grid[-2]) * (self.mhz[1] - grid[-1, 0]) / (grid[-1, 0] - grid[-2, 0])
            grid = np.vstack([grid, [self.mhz[1], *np.minimum(beyond, grid[-1])[1:]]])
        edges = self.columns_mm
        mm = np.maximum(emission.distance_cm * 10, edges[0])

        def at(frequency_mhz: Values) -> Values:
            powers = [np.interp(frequency_mhz, grid[:, 0], column) for column in grid.T[1:]]
            if not self.interpolate_distance:
                return step(mm, edges, powers)
            slopes = [(q - p) / (b - a) for (a, p), (b, q) in pairwise(zip(edges, powers, strict=True))]
            return step(mm, edges, powers) + step(mm, edges, [*slopes, 0.0]) * (mm - step(mm, edges, edges))

        return _lowest([at(f) for f in _candidates(emission, list(grid[:, 0]))])


class ExclusionValue(Route):
    """(P/d)·√f ≤ N, with P and d rounded first and the result after: KDB 447498 D01 v06, 4.3.1 a)."""

    kind: Literal["exclusion-value"]
    test_limit: PositiveFloat
    floor_mm: PositiveFloat
    sar_divisor: PositiveFloat  # the unrounded value over this is the estimated SAR in W/kg
    sar_limit_w_kg: PositiveFloat

    def unrounded(self, emission: Emission) -> Values:
        mm = np.maximum(emission.distance_cm * 10, self.floor_mm)
        return emission.power_mw / mm * np.sqrt(emission.high_mhz / 1000)

    def of_rounded_inputs(self, emission: Emission) -> Values:
        whole_mw, whole_mm = physics.round_half_up(emission.power_mw), physics.round_half_up(emission.distance_cm * 10)
        return self.unrounded(emission._replace(power_mw=whole_mw, distance_cm=whole_mm / 10))

    def allowed_mw(self, emission: Emission) -> float:
        per_mw = self.of_rounded_inputs(emission._replace(power_mw=1.0))
        return float(math.floor(self.test_limit * self._factor(emission) / per_mw))

    def spare(self, emission: Emission, _check: Check) -> float:
        return float(self.allowed_mw(emission) / emission.power_mw) if emission.power_mw else math.inf

    def _value(self, emission: Emission) -> Values:
        return physics.round_half_up(self.of_rounded_inputs(emission), 1)

    def _threshold(self, _emission: Emission) -> Values:
        return self.test_limit

    def share(self, emission: Emission, _fraction: Values) -> Values:
        # For 10 g, both the divisor and the SAR limit grow by the limb factor.
        return self.unrounded(emission) / self.sar_divisor / self.sar_limit_w_kg / self._factor(emission) ** 2


class ExclusionPower(Route):
    """The power thresholds beyond 50 mm and below 100 MHz: KDB 447498 D01 v06, 4.3.1 b) and c)."""

    kind: Literal["exclusion-power"]
    test_limit: PositiveFloat
    from_mm: PositiveFloat
    low_frequency_mhz: PositiveFloat
    low_frequency_checked: Checked
    mw_per_mm_mhz: LawEntry  # the slope beyond from_mm
    slope_flat_from_mhz: PositiveFloat
    estimated_share: PositiveFloat

    def check(self, emission: Emission) -> Check:
        # The limb factor raises only the 50 mm part, so it cannot be applied to the whole threshold.
        threshold = self._threshold(emission)
        return Check(self._applies(emission), emission.power_mw, threshold, self.estimated_share)

    def share(self, _emission: Emission, _fraction: Values) -> Values:
        return self.estimated_share

    def spare_in_sum(self, _check: Check, room: float) -> float:
        """The estimate is the same at any power, so it fits or it does not."""
        return math.inf if self.estimated_share <= room else 0.0

    def marks(self, emission: Emission) -> list[Checked | None]:
        return [self.checked, self.low_frequency_checked if emission.low_mhz < self.low_frequency_mhz else None]

    def _applies(self, emission: Emission) -> Values:
        below = emission.high_mhz < self.low_frequency_mhz
        return super()._applies(emission) & (emission.distance_cm * 10 > np.where(below, -1, self.from_mm)[()])

    def _threshold(self, emission: Emission) -> Values:
        at_one_ghz = self.test_limit * self._factor(emission) * self.from_mm
        beyond_mm = np.maximum(emission.distance_cm * 10 - self.from_mm, 0)
        halved = np.where(beyond_mm > 0, 1.0, 0.5)

        def at(frequency_mhz: Values) -> Values:
            f = np.maximum(frequency_mhz, self.low_frequency_mhz)
            slope = self.mw_per_mm_mhz.at(np.minimum(f, self.slope_flat_from_mhz))
            return (at_one_ghz / np.sqrt(f / 1000) + beyond_mm * slope) * (1 + np.log10(f / frequency_mhz)) * halved

        # One term falls with frequency and the other rises, so the threshold dips where their slopes cancel.
        rise = np.maximum(beyond_mm, 1e-9) * self.mw_per_mm_mhz.coefficient
        dip_mhz = (at_one_ghz * math.sqrt(1000) / 2 / rise) ** (2 / 3)
        return _lowest([at(f) for f in _candidates(emission, [self.low_frequency_mhz, dip_mhz])])


AnyRoute = Annotated[
    PowerTable | SarCurve | SarTable | ExclusionValue | ExclusionPower,
    Field(discriminator="kind"),
]
