"""The SAR test exclusion of KDB 447498 D01 v06."""

import math
from typing import Literal

import numpy as np
from pydantic import PositiveFloat

from mpexl import physics
from mpexl.rules.routes import Check, Emission, Route, candidates, lowest
from mpexl.rules.tables import Checked, LawEntry
from mpexl.term import Values

_LEAST_BEYOND_MM = 1e-9  # stands for 0 mm in a divisor


class ExclusionValue(Route):
    """(P/d)·√f ≤ N, with P and d rounded first and the result after: KDB 447498 D01 v06, 4.3.1 a)."""

    kind: Literal["exclusion-value"]
    test_limit: PositiveFloat
    floor_mm: PositiveFloat
    sar_divisor: PositiveFloat  # the unrounded value over this is the estimated SAR in W/kg
    sar_limit_w_kg: PositiveFloat

    @property
    def formula(self) -> str:
        return (
            f"(P/d)·√f must be at most {self.test_limit:.1f}, with P in whole mW, d in whole mm and at least "
            f"{self.floor_mm:g}, f in GHz, and the result rounded to one decimal."
        )

    @property
    def sum_formula(self) -> str:
        return f"Its term in a sum is the estimated SAR, (P/d)·√f/{self.sar_divisor:g}, over {self.sar_limit_w_kg:g}."

    def unrounded(self, emission: Emission) -> Values:
        """Give (P/d)·√f with nothing rounded."""
        mm = np.maximum(emission.distance_cm * 10, self.floor_mm)
        return emission.power_mw / mm * np.sqrt(emission.high_mhz / 1000)

    def of_rounded_inputs(self, emission: Emission) -> Values:
        """Give (P/d)·√f from P in whole mW and d in whole mm."""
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

    @property
    def formula(self) -> str:
        mm, low_mhz = f"{self.from_mm:g}", f"{self.low_frequency_mhz:g}"
        return (
            f"Beyond {mm} mm the threshold is {self.test_limit:.1f}·{mm}/√(f/1000) mW, which alone grows for limbs, "
            f"plus {self.mw_per_mm_mhz.text} mW for each further mm, flat from {self.slope_flat_from_mhz:g} MHz. Below "
            f"{low_mhz} MHz it is that at {low_mhz} MHz times 1 + log({low_mhz}/f), halved up to {mm} mm "
            f"({self.low_frequency_checked})."
        )

    @property
    def sum_formula(self) -> str:
        return f"Its term in a sum is {self.estimated_share:g}."

    def check(self, emission: Emission) -> Check:
        # The limb factor raises only the 50 mm part, so it cannot be applied to the whole threshold.
        threshold = self._threshold(emission)
        return Check(self._applies(emission), emission.power_mw, threshold, self.estimated_share)

    def share(self, _emission: Emission, _fraction: Values) -> Values:
        return self.estimated_share

    def spare_in_sum(self, _check: Check, room: float) -> float:
        """Give infinity or 0: the estimate is the same at any power, so it fits or it does not."""
        return math.inf if self.estimated_share <= room else 0.0

    def marks(self, emission: Emission) -> list[Checked | None]:
        return [self.checked, self.low_frequency_checked if emission.low_mhz < self.low_frequency_mhz else None]

    def _applies(self, emission: Emission) -> Values:
        # At a low frequency it applies at any distance, even 0 mm.
        beyond_mm = physics.where(emission.high_mhz < self.low_frequency_mhz, -1, self.from_mm)
        return super()._applies(emission) & (emission.distance_cm * 10 > beyond_mm)

    def _threshold(self, emission: Emission) -> Values:
        at_one_ghz = self.test_limit * self._factor(emission) * self.from_mm
        beyond_mm = np.maximum(emission.distance_cm * 10 - self.from_mm, 0)
        halved = np.where(beyond_mm > 0, 1.0, 0.5)

        def at(frequency_mhz: Values) -> Values:
            f = np.maximum(frequency_mhz, self.low_frequency_mhz)
            slope = self.mw_per_mm_mhz.at(np.minimum(f, self.slope_flat_from_mhz))
            return (at_one_ghz / np.sqrt(f / 1000) + beyond_mm * slope) * (1 + np.log10(f / frequency_mhz)) * halved

        # One term falls with frequency and the other rises, so the threshold dips where their slopes cancel.
        rise = np.maximum(beyond_mm, _LEAST_BEYOND_MM) * self.mw_per_mm_mhz.coefficient
        dip_mhz = (at_one_ghz * math.sqrt(1000) / 2 / rise) ** (2 / 3)
        return lowest([at(f) for f in candidates(emission, [self.low_frequency_mhz, dip_mhz])])
