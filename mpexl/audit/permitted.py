"""The largest antenna gains that a row prints.

A row may print several: what exposure allows, what its service's cap allows, and what is permitted in the end. The
lowest is taken as that last one, and must hold under every limit of the row. The others are steps on the way.
"""

import math

from mpexl import physics
from mpexl.audit.chain import Chain
from mpexl.audit.steps import Step, accepts
from mpexl.model.calculation import Mode, Printed, Unit
from mpexl.model.tolerance import DIPOLE, Span, behind, exactly, over, times, value_of

OVER_THE_CAP = "by exposure alone"
_DBI = Unit("dBi", "gain", 1, 10)


def as_gain(printed: Printed) -> Printed:
    """Give a printed figure as a gain. One without a unit is in dBi."""
    return printed if printed.unit.dimension else printed._replace(unit=_DBI)


def _gains_of(mode: Mode) -> list[Printed]:
    return [each for each in mode.printed if each.kind == "max_gain"]


def lowest(mode: Mode) -> Printed:
    """Give the lowest of the largest gains that a row prints. Of equal ones, it is the last."""
    return min(reversed(_gains_of(mode)), key=lambda each: value_of(as_gain(each)))


def gains(chain: Chain, printed: Printed) -> tuple[list[Span], float, str | None]:
    """Give what a printed gain may be, what ours is, and `OVER_THE_CAP` if it is right only for exposure."""
    mode, meant = chain.mode, as_gain(printed)
    area = mode.loss.value / physics.density_mw_cm2(mode.reflection, chain.distances(printed)[0])
    spans = by_exposure = over(times(chain.limits(printed), exactly(area)), chain.powers)
    ours = chain.limit(printed) * area / chain.power_mw
    is_capped = mode.eirp_cap_mw or any(each.kind == "power_limit" for each in mode.printed)
    if is_capped or len(chain.references.calculation.modes) > 1 or len(_gains_of(mode)) > 1:
        spans = [(0.0, high) for _, high in spans]  # a cap or another radio may leave less
    caps = exactly(mode.eirp_cap_mw * mode.loss.value) if mode.eirp_cap_mw else []
    by_cap = over(caps, chain.powers)
    if printed is not lowest(mode):  # the lab may have taken the cap for an ERP or for an EIRP
        return spans + by_cap + times(by_cap, [DIPOLE]) + over(by_cap, [DIPOLE]), ours, None

    if markets := [behind(step.printed)[1] * area for step in chain.earlier("limit", printed) if _binds(step, printed)]:
        spans = _at_most(spans, over(exactly(min(markets)), chain.powers))
        ours = min(ours, min(markets) / chain.power_mw)
    if by_cap and not accepts(meant, within_cap := _at_most(spans, by_cap)):
        ours = min(ours, caps[0][0] / chain.power_mw)
        may_be_a_step = len(_gains_of(mode)) == 1 or printed.authority
        if may_be_a_step and accepts(meant, by_exposure):
            return spans, ours, OVER_THE_CAP
        return within_cap, ours, None
    return spans, ours, None


def _binds(limit: Step, gain: Printed) -> bool:
    """Tell whether a printed limit is one market's, and is for the tier of a gain."""
    return limit.agrees and bool(limit.printed.authority) and limit.printed.tier in (None, gain.tier or "general")


def _at_most(spans: list[Span], ceilings: list[Span]) -> list[Span]:
    highest = max((high for _, high in ceilings), default=math.inf)
    return [(min(low, highest), min(high, highest)) for low, high in spans]
