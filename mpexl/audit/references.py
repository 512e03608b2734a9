"""The limits and thresholds that a printed one may stand for."""

from collections import defaultdict
from functools import cached_property
from typing import Literal

import numpy as np

from mpexl.audit.tolerance import Span, exactly
from mpexl.evaluation.outcome import Outcome
from mpexl.model.calculation import Band, Printed, Shift, Tier
from mpexl.rules import Emission, Rule, catalogue
from mpexl.rules.exclusion import ExclusionValue
from mpexl.rules.thresholds import SarTable

_NEIGHBOURING = 0.045  # channels of one band
_LIMB_FACTOR = 2.5  # KDB 447498 D04 allows it, though the rule does not


class References:
    def __init__(self, outcome: Outcome) -> None:
        self.calculation, self.settings = outcome.case.calculation, outcome.case.settings
        self.ratios = {
            index: max((r for a in product if (r := a.ratings.reported[index].ratio) >= 0), default=None)
            for product in outcome.assessments
            for index in product[0].product.modes
        }
        self.shifts: dict[int, list[Shift]] = defaultdict(list)
        for doubt in self.calculation.doubts:
            if doubt.code not in ("concluded_distance", "correlation_assumed", "eirp_higher", "distance_assumed"):
                for index in doubt.modes:
                    self.shifts[index] += filter(None, (doubt.milder, doubt.worse))
        self._thresholds: dict[tuple[object, ...], list[Span]] = {}

    @cached_property
    def _low_edges(self) -> list[float]:
        return sorted({mode.band.low_mhz for mode in self.calculation.modes[:500] if mode.band})

    def scopes(self, printed: Printed) -> list[tuple[Rule, Tier]]:
        """The sheet's own come first. If nobody named a rule, the lab may have used any."""
        named, everything = self.settings.rules, list(catalogue().rules.values())
        rules = [*named, *everything] if self.settings.origins["rules"] == "default" else named
        if printed.authority:
            theirs = [rule for rule in rules if rule.authority == printed.authority]
            rules = theirs or [rule for rule in everything if rule.authority == printed.authority]
        tiers = [printed.tier] if printed.tier else self.settings.tiers
        return [(rule, tier) for rule in rules for tier in tiers if tier in rule.limits]

    def bands(self, index: int) -> list[Band]:
        """Where the lab may have taken the limit: anywhere in the mode's range, or at the bottom of its band."""
        mode = self.calculation.modes[index]
        if mode.band is None:
            return []
        low = mode.band.low_mhz
        edges = [edge for edge in self._low_edges if low * (1 - _NEIGHBOURING) <= edge < low]
        edges += [mode.named_band.low_mhz] if mode.named_band and mode.named_band.overlaps(mode.band) else []
        return [mode.band, *(shift.band for shift in self.shifts[index] if shift.band), *(Band(e, e) for e in edges)]

    def limits(self, index: int, printed: Printed) -> list[Span]:
        """In mW/cm². The first is the strictest under the first scope."""
        found = (density_limits(rule, tier, band) for band in self.bands(index) for rule, tier in self.scopes(printed))
        return list(dict.fromkeys(span for span in found if span))

    def field_limits(self, index: int, printed: Printed, field: Literal["e", "h"]) -> list[Span]:
        values = [
            [float(rule.table(tier).field_limit(field, mhz, mhz)) for mhz in band]
            for band in self.bands(index)
            for rule, tier in self.scopes(printed)
        ]
        return [(min(ends), max(ends)) for ends in values if not np.isnan(ends).any()]

    def thresholds(self, index: int, printed: Printed, distance_cm: float) -> list[Span]:
        """Of every route, in mW; for SAR test exclusion also its 3.0 and 7.5."""
        bands = tuple(self.bands(index))
        key = (bands, distance_cm, printed.authority, printed.tier)
        if key not in self._thresholds:
            scopes = self.scopes(printed)
            if any(rule.authority == "FCC" for rule, _ in scopes):
                scopes += [(catalogue().find(name), "general") for name in ("fcc", "fcc-v06")]
            distinct = {(rule.id, tier): (rule, tier) for rule, tier in scopes}.values()
            self._thresholds[key] = [
                s for scope in distinct for b in bands for s in _thresholds(*scope, b, distance_cm)
            ]
        return self._thresholds[key]


def density_limits(rule: Rule, tier: Tier, band: Band) -> Span | None:
    """The lowest and the highest limit within a range."""
    values = [
        piece.law.at(mhz)
        for piece in rule.table(tier).density_pieces
        if piece.low_mhz <= band.high_mhz and band.low_mhz <= piece.high_mhz
        for mhz in (max(piece.low_mhz, band.low_mhz), min(piece.high_mhz, band.high_mhz))
    ]
    return (min(values), max(values)) if values else None


def _thresholds(rule: Rule, tier: Tier, band: Band, distance_cm: float) -> list[Span]:
    spans = []
    for route in rule.routes:
        rows = [row[0] for row in route.rows] if isinstance(route, SarTable) else []
        # Labs read a table at the row on either side, without interpolating.
        nearby = [mhz for mhz in rows if mhz <= band.high_mhz][-1:] + [mhz for mhz in rows if mhz >= band.low_mhz][:1]
        mhz = np.array([*band, *nearby])
        emission = Emission(mhz, mhz, 1.0, 1.0, max(distance_cm, 0.5), False, tier == "occupational")
        with np.errstate(all="ignore"):
            check = route.check(emission)
        values = np.broadcast_to(check.threshold, mhz.shape).tolist()
        if not np.broadcast_to(check.applies, mhz.shape)[:2].all():
            continue
        found = [(min(values[:2]), max(values[:2])), *exactly(*values[2:])]
        if isinstance(route, ExclusionValue):
            allowed = values[0] / route.unrounded(emission)
            found.append((float(allowed.min()), float(allowed.max())))
        spans += found + [(low * _LIMB_FACTOR, high * _LIMB_FACTOR) for low, high in found if distance_cm < 20]
    return spans
