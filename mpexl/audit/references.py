"""What the audit looks up: limits and thresholds that a printed one may stand for, and how near a mode is to them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np

from mpexl import physics
from mpexl.evaluation.outcome import Outcome
from mpexl.evaluation.sums import terms_of
from mpexl.model.calculation import CONTACT_CM, MOBILE_CM, Band, Printed, Shift, Tier
from mpexl.model.groups import companions
from mpexl.model.scope import Scope
from mpexl.model.tolerance import Span, exactly, fits, hull, through
from mpexl.rules import Emission, Rule, catalogue
from mpexl.rules.exclusion import ExclusionValue
from mpexl.rules.routes import Compared
from mpexl.rules.thresholds import SarTable

_NEIGHBOURING = 0.045  # channels of one band
_WIDEST_BAND = 1.5  # its top over its bottom
_MOST_SEARCHED = 500  # modes
_MOST_OF_A_COLUMN = 60  # modes
_TWO_DIGITS = 0.05  # a coarser figure would fit too many bands
_LIMB_FACTOR = 2.5  # KDB 447498 D04 allows it, though the rule does not
# Doubts whose other reading is ours alone: the lab cannot have calculated with it.
_NOT_THE_LABS = ("concluded_distance", "correlation_assumed", "eirp_higher", "distance_assumed")
_WHOLE_V_M = 61.0  # as ICNIRP 1998 tabulates the 61.4 V/m of 10 W/m²

Field = Literal["e", "h"]
PLANE_WAVE: dict[Field, Callable[[float], float]] = {"e": physics.electric_field_v_m, "h": physics.magnetic_field_a_m}


class Threshold(NamedTuple):
    """The threshold of one exemption for one band."""

    span: Span  # from one end of the band to the other
    compares: Compared | None  # None for the 3.0 of SAR test exclusion; the others are in mW
    is_fallback: bool = False  # it is accepted, but is not what a wrong figure should have been

    def on_a_limb(self, is_stated: bool) -> "Threshold":
        low, high = self.span
        return Threshold((low * _LIMB_FACTOR, high * _LIMB_FACTOR), self.compares, not is_stated)


class Standing(NamedTuple):
    """A mode under one rule and tier."""

    rule: Rule
    tier: Tier
    ratio: float
    share: float  # its term in a sum
    others: float  # the rest of its worst sum
    pulse_factor: float  # by which a cap on pulses has raised its ratio

    def passes(self, factor: float) -> tuple[bool, bool]:
        """Tell whether the mode would pass alone, and whether in its sum, if its exposure were so many times higher."""
        return self.ratio * factor <= 1, self.share * factor + self.others <= 1


class References:
    """The limits, thresholds and standings of one workbook's modes. Each is looked up once."""

    def __init__(self, outcome: Outcome) -> None:
        self._assessments = [assessment for product in outcome.assessments for assessment in product]
        self.calculation, self.settings = outcome.case.calculation, outcome.case.settings
        self.rules = self.settings.rules  # those that the printed figures are tried against
        self.shifts: dict[int, list[Shift]] = defaultdict(list)
        for doubt in self.calculation.doubts:
            # Of what is unexplained, only a figure could have gone into the lab's arithmetic.
            if doubt.code not in _NOT_THE_LABS and (not doubt.quiet or doubt.code == "higher_elsewhere"):
                for index in doubt.modes:
                    self.shifts[index] += filter(None, (doubt.milder, doubt.worse))
        self._scopes: dict[tuple[object, ...], list[tuple[Rule, Tier]]] = {}
        self._limits: dict[tuple[object, ...], list[Span]] = {}
        self._thresholds: dict[tuple[object, ...], list[Threshold]] = {}

    def under(self, rules: list[Rule]) -> Self:
        """Give the same references, for a lab that calculated with other rules than those of the evaluation."""
        other = copy(self)
        other.rules, other._scopes, other._limits, other._thresholds = rules, {}, {}, {}
        return other

    @cached_property
    def _low_edges(self) -> list[float]:
        return sorted({mode.band.low_mhz for mode in self.calculation.modes[:_MOST_SEARCHED] if mode.band})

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
                    standings[index].append(
                        Standing(assessment.rule, assessment.tier, ratio, share, beside, ratings[index].pulse_factor)
                    )
        return standings

    def standings(self, index: int, printed: Printed) -> list[Standing]:
        """Give how a mode stands under each rule and tier that a figure is about."""
        return [
            standing
            for standing in self._standings[index]
            if printed.authority in (None, standing.rule.authority) and printed.tier in (None, standing.tier)
        ]

    def evaluated_ratio(self, index: int, printed: Printed) -> float | None:
        """Give the highest ratio that the evaluation gave a mode, under the rules that a figure is about."""
        return max((each.ratio for each in self.standings(index, printed) or self._standings[index]), default=None)

    def _scope(self, index: int | None) -> Scope:
        return Scope() if index is None else self.calculation.modes[index].scope

    def scopes(self, index: int | None, printed: Printed) -> list[tuple[Rule, Tier]]:
        """Give the rules and tiers that a figure of a mode, or a sum, may be for. Its label beats the mode's scope."""
        scope = self._scope(index)
        authorities = frozenset([printed.authority]) if printed.authority else scope.authorities
        tier = printed.tier or scope.tier
        if (authorities, tier) not in self._scopes:
            rules = [rule for rule in self.rules if not authorities or rule.authority in authorities]
            lacking = authorities - {rule.authority for rule in rules}
            rules += [rule for rule in catalogue().rules.values() if rule.authority in lacking]
            # Where the sheet is silent, an option does not say what the lab used.
            usual: list[Tier] = ["general"] if self.settings.origins["exposure"] == "option" else []
            tiers = [tier] if tier else self.settings.tiers + usual
            scopes = ((rule, each) for rule in rules for each in tiers if each in rule.limits)
            self._scopes[authorities, tier] = _distinct(scopes)
        return self._scopes[authorities, tier]

    def bands(self, index: int) -> list[Band]:
        """Give where the lab may have taken the limit: anywhere in the mode's range, or at the bottom of its band."""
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
        """Give the density limits that a figure may be, in mW/cm². The first is the strictest under the first scope."""
        key = (*self.bands(index), self._scope(index), printed.authority, printed.tier)
        if key not in self._limits:
            scopes = self.scopes(index, printed)
            spans = (density_limits(*scope, band) for band in self.bands(index) for scope in scopes)
            self._limits[key] = list(dict.fromkeys(filter(None, spans)))
        return self._limits[key]

    def field_limits(self, index: int, printed: Printed, field: Field) -> list[Span]:
        """Give the field limits that a figure may be, in V/m or A/m.

        First come the tabulated ones, then those of a plane wave at the density limit, as 61.4 V/m is.
        """
        values = [
            [float(rule.table(tier).field_limit(field, mhz, mhz)) for mhz in band]
            for band in self.bands(index)
            for rule, tier in self.scopes(index, printed)
        ]
        tabulated = [(min(ends), max(ends)) for ends in values if not np.isnan(ends).any()]
        tabulated += exactly(*self._below_10_mhz(index, printed, field))
        of_plane_wave = through(PLANE_WAVE[field], self.limits(index, printed))
        if field == "e":
            of_plane_wave += [(_WHOLE_V_M, _WHOLE_V_M) for low, _ in of_plane_wave if round(low) == _WHOLE_V_M]
        return tabulated + of_plane_wave

    def _below_10_mhz(self, index: int, printed: Printed, field: Field) -> Iterator[float]:
        """Give the limits against stimulation and heating, and the mark for an inquiry, at either end of a band."""
        for mhz in {mhz for band in self.bands(index) for mhz in band}:
            for rule, tier in self.scopes(index, printed):
                shares = (1.0, rule.inquiry.share) if rule.inquiry and mhz < rule.inquiry.below_mhz else (1.0,)
                yield from (each.limit * share for each in rule.field_limits(tier, field, mhz, mhz) for share in shares)

    def thresholds(self, index: int, printed: Printed, distance_cm: float | None) -> list[Threshold]:
        """Give the thresholds of every route that applies to a mode at a distance."""
        if distance_cm is None:
            return []
        bands, limb = tuple(self.bands(index)), self.calculation.modes[index].limb
        key = (bands, distance_cm, limb, self._scope(index), printed.authority, printed.tier)
        if key not in self._thresholds:
            scopes = self.scopes(index, printed)
            if any(rule.authority == "FCC" for rule, _ in scopes):
                scopes = _distinct([*scopes, *((catalogue().find(name), "general") for name in ("fcc", "fcc-v06"))])
            thresholds = [each for scope in scopes for band in bands for each in _thresholds(*scope, band, distance_cm)]
            thresholds += [
                each.on_a_limb(limb) for each in thresholds if distance_cm < MOBILE_CM and not each.is_fallback
            ]
            self._thresholds[key] = list(dict.fromkeys(thresholds))
        return self._thresholds[key]

    def is_among_thresholds(self, index: int, printed: Printed) -> bool:
        """Tell whether a "limit" in units of power is an exemption's threshold, as the rest of its column shows.

        A round figure shows nothing, since a cap of 1 W or 30 dBm may equal a threshold by chance.
        """
        modes = self.calculation.modes
        return any(
            fits(each, [known.span for known in self.thresholds(other, each, mode.distance_cm.value)])
            for other, mode in enumerate(modes[:_MOST_OF_A_COLUMN])
            if other != index and mode.block == modes[index].block and mode.distance_cm
            for each in mode.printed
            if each.kind == printed.kind and _in_line(each, printed) and not _is_round(each)
        )

    def band_of(self, index: int, printed: Printed) -> Band | None:
        """Give the band of another mode whose threshold or field limit a figure is."""
        modes = self.calculation.modes
        others = {mode.band: other for other, mode in enumerate(modes[:_MOST_SEARCHED]) if mode.band}
        others.pop(modes[index].band or Band(0, 0), None)
        for band, other in others.items():
            if printed.kind == "field_limit":
                spans = self.field_limits(other, printed, "e" if printed.unit.dimension == "electric" else "h")
            else:
                cm = modes[other].distance_cm
                spans = [each.span for each in self.thresholds(other, printed, cm.value if cm else None)]
            if fits(printed, spans, coarsest=_TWO_DIGITS):
                return band
        return None


def _is_another_band(wider: Band, own: Band) -> bool:
    """Tell whether a doubted range only spans a row's frequency and the far band that its name suggests."""
    return wider.overlaps(own) and wider.high_mhz > wider.low_mhz * _WIDEST_BAND


def _is_round(printed: Printed) -> bool:
    """Tell whether a figure has at most two significant digits."""
    return float(f"{printed.shown:.2g}") == printed.shown


def _in_line(one: Printed, other: Printed) -> bool:
    """Tell whether two figures have one unit, and stand in one column or one row."""
    return one.unit == other.unit and (one.source.column == other.source.column or one.source.row == other.source.row)


def _distinct(scopes: Iterable[tuple[Rule, Tier]]) -> list[tuple[Rule, Tier]]:
    return list({(rule.id, tier): (rule, tier) for rule, tier in scopes}.values())


def density_limits(rule: Rule, tier: Tier, band: Band) -> Span | None:
    """Give the lowest and the highest limit within a range."""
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
        row_below = [mhz for mhz in rows if mhz <= band.high_mhz][-1:]
        row_above = [mhz for mhz in rows if mhz >= band.low_mhz][:1]
        mhz = np.array([*band, *row_below, *row_above])  # the first two are the ends of the band
        emission = Emission(mhz, mhz, 1.0, 1.0, max(distance_cm, CONTACT_CM), False, tier == "occupational")
        with np.errstate(all="ignore"):
            check = route.check(emission)
        if not np.broadcast_to(check.applies, mhz.shape)[:2].all():
            continue
        values = np.broadcast_to(check.threshold, mhz.shape).tolist()
        if isinstance(route, ExclusionValue):
            yield Threshold((values[0], values[0]), None)
            values = (values[0] / route.unrounded(emission)).tolist()
        for span in (hull(exactly(*values[:2])), *exactly(*values[2:])):
            yield Threshold(span, route.compares, route.blanket)
