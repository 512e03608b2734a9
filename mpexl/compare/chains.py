"""What changed in the chains of a mode. The engineer types each chain's power and gain, and the totals follow."""

import math
from typing import NamedTuple

from mpexl import physics
from mpexl.compare.pairing import grouped
from mpexl.evaluation.headroom import decibels
from mpexl.figures import listed
from mpexl.model.calculation import Mode

_PART_OF = {"power": "chain", "gain": "antenna"}
_SAME = 1e-6  # the share by which two ways of working out one total may differ


class PartChange(NamedTuple):
    """A change of one chain or antenna, or of several that changed alike. None is a level that is not given."""

    name: str  # such as "chain 1 power" or "gain per antenna"
    old_db: float | None
    new_db: float | None


def changed_parts(quantity: str, old: Mode, new: Mode) -> list[PartChange]:
    """Give the changes of the chains' powers or of the antennas' gains, if both revisions list them."""
    before, after = _levels(quantity, old), _levels(quantity, new)
    names = list(before | after)
    if not (before and after and len(names) > 1):
        return []
    part, changes = _PART_OF[quantity], []
    for alike in grouped(names, lambda name: (before.get(name), after.get(name))).values():
        old_db, new_db = before.get(alike[0]), after.get(alike[0])
        if old_db != new_db:
            label = f"{quantity} per {part}" if alike == names else f"{part} {listed(alike)} {quantity}"
            changes.append(PartChange(label, old_db, new_db))
    return changes


def follows_from_parts(quantity: str, old: Mode, new: Mode) -> bool:
    """Tell whether the total power or gain moved only because a chain or an antenna did."""
    if quantity == "power":
        return bool(changed_parts("power", old, new)) and _is_sum_of_chains(old) and _is_sum_of_chains(new)
    if quantity == "gain" and (changed_parts("power", old, new) or changed_parts("gain", old, new)):
        before, after = _over_each_formula(old), _over_each_formula(new)
        return any(math.isclose(before[name], after[name], rel_tol=_SAME) for name in before.keys() & after.keys())
    return False


def _levels(quantity: str, mode: Mode) -> dict[str, float]:
    """Give the level of each chain or antenna, rounded as it is printed. Other quantities have no such parts."""
    parts = {"power": mode.chain_powers_mw, "gain": mode.antenna_gains}.get(quantity, ())
    return {name.upper(): round(decibels(linear), 2) + 0.0 for name, linear in parts if 0 < linear < math.inf}


def _is_sum_of_chains(mode: Mode) -> bool:
    total_mw = sum(power_mw for _, power_mw in mode.chain_powers_mw)
    return mode.power_mw is not None and math.isclose(mode.power_mw.value, total_mw, rel_tol=_SAME)


def _over_each_formula(mode: Mode) -> dict[str, float]:
    """Give a mode's gain over what each formula makes of its antennas. That of the formula in use stays the same."""
    gains = dict(mode.antenna_gains)
    if not (mode.gain and gains):
        return {}
    formulas = {"highest": max(gains.values()), "correlated": physics.correlated_gain(list(gains.values()))}
    formulas["mean"] = sum(gains.values()) / len(gains)
    if total_mw := sum(power_mw for _, power_mw in mode.chain_powers_mw):
        eirps_mw = [power_mw * gains.get(name, 0.0) for name, power_mw in mode.chain_powers_mw]
        formulas["powers added"] = sum(eirps_mw) / total_mw
        formulas["fields added"] = sum(map(math.sqrt, eirps_mw)) ** 2 / total_mw
    return {name: mode.gain.value / gain for name, gain in formulas.items() if gain}
