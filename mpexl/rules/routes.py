"""What all exemptions share. Each kind is one formula, for columns and terms alike; its figures are in the editions."""

import math
from functools import reduce
from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import NonNegativeFloat, PositiveFloat, model_validator

from mpexl import physics
from mpexl.rules.tables import Checked, Cited
from mpexl.term import Term, Values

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
    implant: Values = False
    charger: Values = False


class Check(NamedTuple):
    """A route applied to an emission: it is exempt if the route applies and `value` is at most `threshold`."""

    applies: Values
    value: Values
    threshold: Values
    share: Values  # its term in a simultaneous sum


class Route(Cited):
    """One way to be exempt. A subclass gives the threshold, and an edition gives the figures."""

    id: str
    title: str
    compares: Compared
    mhz: tuple[PositiveFloat, PositiveFloat]
    from_cm: NonNegativeFloat = 0.0
    to_cm: PositiveFloat | None = None
    unit: str = "mW"
    limb_factor: PositiveFloat = 1.0
    limb_checked: Checked | None = None  # where the factor was checked less far than the route
    limb_up_to_mhz: PositiveFloat | None = None  # above this, limbs get no more than the trunk
    occupational_limb_up_to_mhz: PositiveFloat | None = None
    implants: Literal["no", "also", "only"] = "no"  # whether a medical implant may use it
    chargers: bool = True  # whether a wireless charger may use it
    occupational_factor: PositiveFloat = 1.0
    factors_multiply: bool = False  # otherwise a limb-worn occupational device gets the larger of the two
    sum_weight: PositiveFloat = 1.0  # a term is this times value ÷ threshold
    sum_checked: Checked | None = None  # where the sum was checked less far than the route
    # A blanket exemption holds where the rule has no limit, takes no part in the usual sum, and covers
    # several sources only if their total power is below the threshold.
    blanket: bool = False
    sum_advice: str = ""  # what to do where a source that only this route exempts is in a sum

    @property
    def formula(self) -> str:
        """How the threshold is found, in words."""
        raise NotImplementedError

    @property
    def sum_formula(self) -> str:
        if self.blanket:
            return "Several sources are exempt together only if their total is below the threshold."
        weight = f"{self.sum_weight:g} × " if self.sum_weight != 1 else ""
        return f"Its term in a sum is {weight}value ÷ threshold."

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

    def marks(self, emission: Emission) -> list[Checked | None]:
        """How far each figure that this emission meets was checked."""
        return [self.checked, self.limb_checked if emission.limb else None]

    @model_validator(mode="after")
    def _ranges_rise(self) -> Self:
        if self.mhz[0] >= self.mhz[1] or (self.to_cm is not None and self.from_cm > self.to_cm):
            raise ValueError("a route's frequencies and distances must run from low to high")
        return self

    def _threshold(self, emission: Emission) -> Values:
        raise NotImplementedError

    def _value(self, emission: Emission) -> Values:
        """Give the power that is compared with the threshold."""
        if self.compares == "power":
            return emission.power_mw
        radiated = emission.eirp_mw / physics.DIPOLE_GAIN if self.compares.endswith("erp") else emission.eirp_mw
        return np.maximum(emission.power_mw, radiated) if self.compares.startswith("power") else radiated

    def share(self, _emission: Emission, fraction: Values) -> Values:
        """An exempt source's term in a sum, from its value over the threshold."""
        return fraction * self.sum_weight

    def _applies(self, emission: Emission) -> Values:
        applies = (emission.low_mhz >= self.mhz[0]) & (emission.high_mhz <= self.mhz[1])
        if self.implants != "also":
            applies = applies & (emission.implant == (self.implants == "only"))
        if not self.chargers:
            applies = applies & np.logical_not(emission.charger)
        if self.from_cm:
            applies = applies & (emission.distance_cm >= self.from_cm)
        return applies if self.to_cm is None else applies & (emission.distance_cm <= self.to_cm)

    def _factor(self, emission: Emission) -> Values:
        """Give the factor by which the tier and use on a limb raise the threshold."""
        tier = self.occupational_factor if emission.occupational else 1.0
        on_limb = tier * self.limb_factor if self.factors_multiply else max(tier, self.limb_factor)
        up_to_mhz = (emission.occupational and self.occupational_limb_up_to_mhz) or self.limb_up_to_mhz
        limb = emission.limb & (emission.high_mhz <= up_to_mhz) if up_to_mhz else emission.limb
        return tier + (on_limb - tier) * limb  # a product and no `if`, since `limb` may be a column


def candidates(emission: Emission, knots: list[Values]) -> list[Values]:
    """The frequencies at which a threshold can be lowest: the ends of the range, and any knot inside it."""
    low, high = emission.low_mhz, emission.high_mhz
    if np.ndim(low) == 0:  # one mode, whose spreadsheet formula should try no more frequencies than it must
        moving: list[Values] = [knot for knot in knots if isinstance(knot, Term) and low < high]
        fixed = {low, high, *(knot for knot in knots if not isinstance(knot, Term) and low < knot < high)}
        return [*sorted(fixed), *(np.minimum(np.maximum(knot, low), high) for knot in moving)]
    return [low, high, *(np.clip(knot, low, high) for knot in knots)]


def lowest(values: list[Values]) -> Values:
    return reduce(np.minimum, values)
