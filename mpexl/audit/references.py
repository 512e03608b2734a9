"""What the audit looks up: limits and thresholds that a printed one may stand for, and how near a mode is to them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from mpexl.evaluation.outcome import Outcome
from mpexl.evaluation.sums import terms_of
from mpexl.model.calculation import MOBILE_CM, Band, Printed, Shift, Tier
from mpexl.model.groups import companions
from mpexl.model.tolerance import Span, exactly, hull
from mpexl.rules import Emission, Rule, catalogue
from mpexl.rules.exclusion import ExclusionValue
from mpexl.rules.routes import Compared
from mpexl.rules.thresholds import SarTable

_NEIGHBOURING = 0.045  # channels of one band
_WIDEST_BAND = 1.5  # its top over its bottom
_LIMB_FACTOR = 2.5  # KDB 447498 D04 allows it, though the rule does not
# Doubts whose other reading is ours alone: the lab cannot have calculated with it.
_NOT_THE_LABS = ("concluded_distance", "correlation_assumed", "eirp_higher", "distance_assumed")


class Threshold(NamedTuple):
    span: Span  # from one end of the band to the other
    compares: Compared | None  # None for the 3.0 of SAR test exclusion; the others are in mW

    def on_a_limb(self) -> "Threshold":
        return self._replace(span=(self.span[0] * _LIMB_FACTOR, self.span[1] * _LIMB_FACTOR))


class Standing(NamedTuple):
    """A mode under one rule and tier."""

    rule: Rule
    tier: Tier
    ratio: float
    share: float  # its term in a sum
    others: float  # the rest of its worst sum

    def passes(self, factor: float) -> tuple[bool, bool]:
        """Alone and in its sum, if its exposure were so many times higher."""
        return self.ratio * factor <= 1, self.share * factor + self.others <= 1


class References:
    def __init__(self, outcome: Outcome) -> None:
        self._assessments = [assessment for product in outcome.assessments for assessment in product]
        self.calculation, self.settings = outcome.case.calculation, outcome.case.settings
        self.ratios = {
            index: max((r for a in product if (r := a.ratings.reported[index].ratio) >= 0), default=None)
            for product in outcome.assessments
            for index in product[0].product.modes
        }
        self.shifts: dict[int, list[Shift]] = defaultdict(list)
        for doubt in self.calculation.doubts:
            # Of what is unexplained, only a figure could have gone into the lab's arithmetic.
            if doubt.code not in _NOT_THE_LABS and (not doubt.quiet or doubt.code == "higher_elsewhere"):
                for index in doubt.modes:
                    self.shifts[index] += filter(None, (doubt.milder, doubt.worse))
        self._scopes: dict[tuple[object, ...], list[tuple[Rule, Tier]]] = {}
        self._limits: dict[tuple[object, ...], list[Span]] = {}
        self._thresholds: dict[tuple[object, ...], list[Threshold]] = {}

    @cached_property
    def _low_edges(self) -> list[float]:
        return sorted({mode.band.low_mhz for mode in self.calculation.modes[:500] if mode.band})

    @cached_property
    def _standings(self) -> dict[int, list[Standing]]:
        standings = defaultdict(list)
        for assessment in self._assessments:
            ratings, others = assessment.ratings.reported, dict.fromkeys(assessment.product.modes, 0.0)
            for combination in assessment.product.combinations.mildest:  # only sums that the lab declared
                for index, beside in companions(combination.root, terms_of(combination, ratings)):
                    others[index] = max(others[index], beside)
            for index, beside in others.items():
                if (ratio := ratings[index].ratio) >= 0:
                    share = ratings[index].share if beside else ratio
                    standings[index].append(Standing(assessment.rule, assessment.tier, ratio, share, beside))
        return standings

    def standings(self, index: int, printed: Printed) -> list[Standing]:
        """Under the rules and tiers that a figure is about."""
        own = self._standings[index]
        return [s for s in own if printed.authority in (None, s.rule.authority) and printed.tier in (None, s.tier)]

    def scopes(self, printed: Printed) -> list[tuple[Rule, Tier]]:
        """Those of the evaluation come first. Where the sheet is silent, an option does not say what the lab used."""
        whose = printed.authority, printed.tier
        if whose not in self._scopes:
            origins, everything = self.settings.origins, list(catalogue().rules.values())
            rules = self.settings.rules + (everything if origins["rules"] in ("default", "option") else [])
            if printed.authority:
                theirs = [rule for rule in rules if rule.authority == printed.authority]
                rules = theirs or [rule for rule in everything if rule.authority == printed.authority]
            usual: list[Tier] = ["general"] if origins["exposure"] == "option" else []
            tiers = [printed.tier] if printed.tier else self.settings.tiers + usual
            self._scopes[whose] = _distinct((rule, tier) for rule in rules for tier in tiers if tier in rule.limits)
        return self._scopes[whose]

    def bands(self, index: int) -> list[Band]:
        """Where the lab may have taken the limit: anywhere in the mode's range, or at the bottom of its band."""
        mode = self.calculation.modes[index]
        if mode.band is None:
            return []
        low = mode.band.low_mhz
        edges = [edge for edge in self._low_edges if low * (1 - _NEIGHBOURING) <= edge < low]
        edges += [mode.named_band.low_mhz] if mode.named_band and mode.named_band.overlaps(mode.band) else []
        others = (
            shift.band for shift in self.shifts[index] if shift.band and not _is_another_band(shift.band, mode.band)
        )
        return [mode.band, *others, *(Band(edge, edge) for edge in edges)]

    def limits(self, index: int, printed: Printed) -> list[Span]:
        """In mW/cm². The first is the strictest under the first scope."""
        key = (*self.bands(index), printed.authority, printed.tier)
        if key not in self._limits:
            found = (density_limits(*scope, band) for band in self.bands(index) for scope in self.scopes(printed))
            self._limits[key] = list(dict.fromkeys(filter(None, found)))
        return self._limits[key]

    def field_limits(self, index: int, printed: Printed, field: Literal["e", "h"]) -> list[Span]:
        values = [
            [float(rule.table(tier).field_limit(field, mhz, mhz)) for mhz in band]
            for band in self.bands(index)
            for rule, tier in self.scopes(printed)
        ]
        return [(min(ends), max(ends)) for ends in values if not np.isnan(ends).any()]

    def thresholds(self, index: int, printed: Printed, distance_cm: float | None) -> list[Threshold]:
        """Of every route that applies."""
        if distance_cm is None:
            return []
        bands = tuple(self.bands(index))
        key = (bands, distance_cm, printed.authority, printed.tier)
        if key not in self._thresholds:
            scopes = self.scopes(printed)
            if any(rule.authority == "FCC" for rule, _ in scopes):
                scopes = _distinct([*scopes, *((catalogue().find(name), "general") for name in ("fcc", "fcc-v06"))])
            found = [each for scope in scopes for band in bands for each in _thresholds(*scope, band, distance_cm)]
            found += [each.on_a_limb() for each in found if distance_cm < MOBILE_CM]
            self._thresholds[key] = list(dict.fromkeys(found))
        return self._thresholds[key]


def _is_another_band(wider: Band, own: Band) -> bool:
    """Whether a doubted range only spans a row's frequency and the far band that its name suggests."""
    return wider.overlaps(own) and wider.high_mhz > wider.low_mhz * _WIDEST_BAND


def _distinct(scopes: Iterable[tuple[Rule, Tier]]) -> list[tuple[Rule, Tier]]:
    return list({(rule.id, tier): (rule, tier) for rule, tier in scopes}.values())


def density_limits(rule: Rule, tier: Tier, band: Band) -> Span | None:
    """The lowest and the highest limit within a range."""
    values = [
        piece.law.at(mhz)
        for piece in rule.table(tier).density_pieces
        if piece.low_mhz <= band.high_mhz and band.low_mhz <= piece.high_mhz
        for mhz in (max(piece.low_mhz, band.low_mhz), min(piece.high_mhz, band.high_mhz))
    ]
    return (min(values), max(values)) if values else None


def _thresholds(rule: Rule, tier: Tier, band: Band, distance_cm: float) -> Iterator[Threshold]:
    for route in rule.routes:
        rows = [row[0] for row in route.rows] if isinstance(route, SarTable) else []
        # Labs read a table at the row on either side, without interpolating.
        nearby = [mhz for mhz in rows if mhz <= band.high_mhz][-1:] + [mhz for mhz in rows if mhz >= band.low_mhz][:1]
        mhz = np.array([*band, *nearby])
        emission = Emission(mhz, mhz, 1.0, 1.0, max(distance_cm, 0.5), False, tier == "occupational")
        with np.errstate(all="ignore"):
            check = route.check(emission)
        if not np.broadcast_to(check.applies, mhz.shape)[:2].all():
            continue
        values = np.broadcast_to(check.threshold, mhz.shape).tolist()
        if isinstance(route, ExclusionValue):
            yield Threshold((values[0], values[0]), None)
            values = (values[0] / route.unrounded(emission)).tolist()
        for span in (hull(exactly(*values[:2])), *exactly(*values[2:])):
            yield Threshold(span, route.compares)
