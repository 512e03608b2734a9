"""Sums for each market and tier, where the rows of one product are for different ones."""

from collections.abc import Callable
from dataclasses import replace
from typing import get_args

from mpexl.model.calculation import Doubt
from mpexl.model.scope import Scope, Tier
from mpexl.reading.simultaneous.declaration import Sums, side_by_side
from mpexl.reading.simultaneous.own_sheets import Audience, OwnSheets
from mpexl.reading.simultaneous.radios import Radios

Rows = tuple[int, ...]
_TIERS: tuple[Tier, ...] = get_args(Tier)


def by_scope(
    radios: Radios, indices: list[int], sheets: OwnSheets, sums_for: Callable[[list[int], list[Audience]], Sums]
) -> Sums:
    """The sums of a product, with a set in `scoped` for each market and tier. Rows of different ones never add.

    `sums_for` is given some modes, and the markets and tiers that have just those.
    """
    modes = radios.modes
    if all(modes[index].scope == Scope() for index in indices):
        repeating: list[str | None] = [*sorted(sheets.markets)]  # by sheets that repeat each other's rows
        return sums_for(indices, [(market, tier) for market in repeating or [None] for tier in _TIERS])
    markets: list[str | None] = [
        *sorted({authority for index in indices for authority in modes[index].scope.authorities})
    ]
    rows = {(market, tier): _rows_for(radios, indices, market, tier) for market in markets or [None] for tier in _TIERS}
    by_rows = {
        members: sums_for(list(members), [key for key in rows if rows[key] == members])
        for members in dict.fromkeys(rows.values())
    }
    _share_doubts(list(by_rows.values()))

    def together(keys: list[Audience]) -> tuple[list[int], Sums]:
        distinct = list(dict.fromkeys(rows[key] for key in keys))
        named = {_prefix([key for key in keys if rows[key] == members], keys): by_rows[members] for members in distinct}
        return sorted({index for members in distinct for index in members}), side_by_side(named)

    scoped = {key: together([key]) for key in rows}
    # A rule that has no rows of its own is tried with those of each market in turn.
    scoped |= {(None, tier): together([key for key in rows if key[1] == tier]) for tier in _TIERS}
    _, whole = together(list(rows))
    return replace(whole, scoped=scoped) if len(by_rows) > 1 else whole


def _rows_for(radios: Radios, indices: list[int], market: str | None, tier: Tier) -> Rows:
    """The modes of one market and tier. A tier with no rows of its own has all of the market's."""
    scopes = {index: radios.modes[index].scope for index in indices}
    of_market = [index for index in indices if scopes[index]._replace(tier=None).covers(market, tier)]
    if not any(scopes[index].tier == tier for index in of_market):
        return tuple(of_market)
    return tuple(index for index in of_market if scopes[index].covers(market, tier))


def _prefix(some: list[Audience], keys: list[Audience]) -> str:
    """What sets some of the markets and tiers apart from the rest, as it goes before the label of a sum."""
    parts = []
    for chosen, every in zip(zip(*some, strict=True), zip(*keys, strict=True), strict=True):  # markets, then tiers
        names = dict.fromkeys(name or "" for name in chosen)
        if len(names) < len(set(every)):
            parts.append(" and ".join(names))
    return f"{', '.join(parts)}: " if parts else ""


def _share_doubts(all_sums: list[Sums]) -> None:
    """Make equal doubts of different sets of sums one object, so that each is reported once."""
    known: list[Doubt] = []
    for sums in all_sums:
        known += [doubt for doubt in sums.doubts if doubt not in known]
        sums.doubts = [known[known.index(doubt)] for doubt in sums.doubts]
