"""Sums for each market and tier, where the rows of one product are for different ones."""

from collections.abc import Callable
from dataclasses import replace
from typing import get_args

from mpexl.model.calculation import Doubt
from mpexl.model.scope import Scope, Tier
from mpexl.reading.simultaneous.declaration import Plan, side_by_side
from mpexl.reading.simultaneous.radios import Radios

Rows = tuple[int, ...]
_TIERS: tuple[Tier, ...] = get_args(Tier)


def by_scope(radios: Radios, indices: list[int], plan_for: Callable[[list[int]], Plan]) -> Plan:
    """The plan of a product, with one in `scoped` for each market and tier. Rows of different ones never add."""
    modes = radios.modes
    if all(modes[index].scope == Scope() for index in indices):
        return plan_for(indices)
    markets: list[str | None] = [*sorted({each for index in indices for each in modes[index].scope.authorities})]
    rows = {(market, tier): _rows_for(radios, indices, market, tier) for market in markets or [None] for tier in _TIERS}
    plans = {own: plan_for(list(own)) for own in dict.fromkeys(rows.values())}
    _share_doubts(list(plans.values()))

    def together(keys: list[tuple[str | None, Tier]]) -> tuple[list[int], Plan]:
        distinct = list(dict.fromkeys(rows[key] for key in keys))
        named = {_prefix([key for key in keys if rows[key] == own], keys): plans[own] for own in distinct}
        return sorted({index for own in distinct for index in own}), side_by_side(named)

    scoped = {key: together([key]) for key in rows}
    # A rule that has no rows of its own is tried with those of each market in turn.
    scoped |= {(None, tier): together([key for key in rows if key[1] == tier]) for tier in _TIERS}
    whole = together(list(rows))[1]
    return replace(whole, scoped=scoped) if len(plans) > 1 else whole


def _rows_for(radios: Radios, indices: list[int], market: str | None, tier: Tier) -> Rows:
    """A tier with no rows of its own has all of the market's."""
    scopes = {index: radios.modes[index].scope for index in indices}
    of_market = [index for index in indices if scopes[index]._replace(tier=None).covers(market, tier)]
    if not any(scopes[index].tier == tier for index in of_market):
        return tuple(of_market)
    return tuple(index for index in of_market if scopes[index].covers(market, tier))


def _prefix(own: list[tuple[str | None, Tier]], keys: list[tuple[str | None, Tier]]) -> str:
    """What sets some of the markets and tiers apart from the rest, as it goes before the label of a sum."""
    parts = []
    for place in range(2):
        names = dict.fromkeys(key[place] or "" for key in own)
        if len(names) < len({key[place] for key in keys}):
            parts.append(" and ".join(names))
    return f"{', '.join(parts)}: " if parts else ""


def _share_doubts(plans: list[Plan]) -> None:
    """Make equal doubts of different plans one object, so that each is reported once."""
    known: list[Doubt] = []
    for plan in plans:
        known += [doubt for doubt in plan.doubts if doubt not in known]
        plan.doubts = [known[known.index(doubt)] for doubt in plan.doubts]
