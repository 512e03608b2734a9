"""A module's gain table: for each band the largest antenna gain, such that all of the gains hold at once.

A band's gain is the lowest of three: what exposure allows it alone, what its service's cap allows, and what its sums
leave it. Bands that transmit together get equal shares of the limit, and what one cannot use goes to the others.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from mpexl import physics
from mpexl.evaluation.headroom import decibels
from mpexl.evaluation.outcome import Assessment, Case
from mpexl.evaluation.ratings import Rating
from mpexl.model.calculation import MOBILE_CM, Mode
from mpexl.model.groups import Node, companions, is_sum, worst
from mpexl.model.results import PermittedGain

_ONE_BAND = 1.1  # rows of one name are channels of one band if each starts below this many times the last one's end
_ROUNDING = 1e-9  # binary noise, within which a sum counts as full and not as over


@dataclass(eq=False)
class _Band:
    """One line of the table while it is worked out. Gains are linear, and 0 means that none would pass."""

    name: str
    modes: list[int]
    by_rule: dict[str, float] = field(default_factory=dict)
    by_cap: float = math.inf
    gain: float | None = None  # None until it is settled

    @property
    def by_exposure(self) -> float:
        return min(self.by_rule.values())

    @property
    def ceiling(self) -> float:
        return min(self.by_exposure, self.by_cap)


class _Sums(NamedTuple):
    """What transmits together under one rule and tier."""

    roots: list[Node]
    ratios: dict[int, float]  # of the table's modes at 0 dBi
    shares: dict[int, float]  # of all modes, as the sheet has them

    def terms(self, gains: dict[int, float]) -> dict[int, float]:
        """Give every mode's term in a sum, with the table's modes at these gains."""
        return self.shares | {index: ratio * gains.get(index, 0.0) for index, ratio in self.ratios.items()}


class _ModeInSum(NamedTuple):
    """The largest sum that one mode is part of."""

    total: float
    mode: int
    root: Node
    terms: dict[int, float]


def gain_table(assessments: list[Assessment], case: Case) -> list[PermittedGain]:
    """Work out the table of one product from its assessments under every rule and tier."""
    return list({id(line): line for line in lines_by_mode(assessments, case).values()}.values())


def lines_by_mode(assessments: list[Assessment], case: Case) -> dict[int, PermittedGain]:
    """Give each mode's line of the gain table, by the mode's index. The host's modes have none."""
    modes = case.calculation.modes
    indices = sorted({index for assessment in assessments for index in assessment.product.modes})
    bands = _bands(modes, _modes_of_the_module(modes, indices))
    sums = [_sums_under(assessment, bands, modes) for assessment in assessments]
    for band in bands:
        band.by_cap = min(_gain_at_the_cap(modes[index]) for index in band.modes)
    bands = [band for band in bands if band.by_rule]
    free = 1 - case.settings.reserve
    _share_out(bands, sums, free)
    left = _left_by_sums(bands, sums, free)
    lines = {band: _line(band, left.get(band), modes) for band in bands}
    return {index: line for band, line in lines.items() for index in band.modes}


def over_in_sums(assessment: Assessment, modes: list[Mode], gains: dict[int, float], most: float) -> set[int]:
    """Give those of the modes with these linear gains that are then in a sum of more than `most`.

    The other modes keep the sheet's gains. Only what is sure counts: the mildest reading, and no unknown term.
    """
    ratings = assessment.ratings.mildest
    terms = {index: ratings[index].share for index in assessment.product.modes}
    for index in terms.keys() & gains.keys():
        terms[index] = gains[index] * _ratio_at_unit_gain(modes[index], ratings[index])
    terms = {index: term if math.isfinite(term) else 0.0 for index, term in terms.items()}
    return {
        index
        for combination in assessment.product.combinations.mildest
        for index, beside in companions(combination.root, terms)
        if index in gains and beside and terms[index] + beside > most
    }


def _modes_of_the_module(modes: list[Mode], indices: list[int]) -> list[int]:
    """The modes whose gain is sought. The others are the host's radios, which keep the gain that the sheet gives."""
    calculated = [index for index in indices if modes[index].power_mw and not modes[index].measured]
    marked = [index for index in calculated if not modes[index].gain or modes[index].eirp_cap_mw]
    radios = {modes[index].radio for index in marked}
    return [index for index in calculated if modes[index].radio in radios] or calculated


def _bands(modes: list[Mode], indices: list[int]) -> list[_Band]:
    """Group the modes into the table's lines, by their name and by frequencies that adjoin."""
    by_name: dict[str, list[_Band]] = defaultdict(list)
    for index in sorted(indices, key=lambda index: modes[index].band or ()):
        mode = modes[index]
        name = mode.labels.get("band", "")
        name = name if any(map(str.isalpha, name)) else mode.name
        earlier = by_name[name]
        last = modes[earlier[-1].modes[-1]].band if earlier else None
        if last and mode.band and mode.band.low_mhz < last.high_mhz * _ONE_BAND:
            earlier[-1].modes.append(index)
        else:
            earlier.append(_Band(name, [index]))
    return sorted((band for bands in by_name.values() for band in bands), key=lambda band: min(band.modes))


def _sums_under(assessment: Assessment, bands: list[_Band], modes: list[Mode]) -> _Sums:
    """Give the sums under one rule and tier, and note in each band what that rule allows it alone.

    The sums are those of the worst reading too, so that no gain in the table rests on a doubt about them.
    """
    ratings, in_scope, rule = assessment.ratings.reported, set(assessment.product.modes), assessment.rule.id
    ratios = {}
    for band in bands:
        for index in band.modes:
            ratio = _ratio_at_unit_gain(modes[index], ratings[index])
            if index in in_scope:
                band.by_rule[rule] = min(band.by_rule.get(rule, math.inf), 1 / ratio)
            if math.isfinite(ratio):
                ratios[index] = ratio
    combinations = assessment.product.combinations
    roots = dict.fromkeys(combination.root for combination in (*combinations.reported, *combinations.worst))
    sought = {index for band in bands for index in band.modes}
    shares = {index: math.inf if index in sought else rating.share for index, rating in enumerate(ratings)}
    return _Sums(list(roots), ratios, shares)


def _ratio_at_unit_gain(mode: Mode, rating: Rating) -> float:
    """Give a mode's ratio at 0 dBi. It is infinite where a density cannot decide, or an input is not known."""
    row = rating.row
    if not row.distance_cm >= MOBILE_CM or row.implant or mode.unreadable - {"gain", "distance"}:
        return math.inf
    radiated_mw = physics.eirp_mw(row.power_mw, 1.0, mode.loss.value) * row.reflection
    ratio = float(physics.density_mw_cm2(radiated_mw, row.distance_cm)) / rating.limit_mw_cm2 * rating.pulse_factor
    return ratio if ratio > 0 else math.inf


def _gain_at_the_cap(mode: Mode) -> float:
    """Give the gain at which the EIRP meets the service's cap. That is on the peak, so no duty cycle counts."""
    if not (mode.eirp_cap_mw and mode.power_mw and mode.power_mw.value):
        return math.inf
    return mode.eirp_cap_mw / float(physics.eirp_mw(mode.power_mw.value, 1.0, mode.loss.value))


def _share_out(bands: list[_Band], sums: list[_Sums], free: float) -> None:
    """Raise the share of all unsettled bands alike, and settle each one as its ceiling or a full sum stops it."""
    for band in bands:
        band.gain = None if band.ceiling else 0.0
    while rising := [band for band in bands if band.gain is None]:
        first = min(rising, key=lambda band: band.ceiling / band.by_exposure)
        share, stopped = first.ceiling / first.by_exposure, [first]
        while share > 0:
            total, terms = _fullest(sums, _gains_at(bands, share), rising)
            if total <= free + _ROUNDING:
                break
            stopped = [band for band in rising if not terms.keys().isdisjoint(band.modes)]
            stopped_total = sum(terms.get(index, 0.0) for band in stopped for index in band.modes)
            # Scale their part down to what the rest leaves. If the rest fills the sum, no gain passes.
            share = max(0.0, share * (free - total + stopped_total) / stopped_total)
        for band in stopped:
            band.gain = share * band.by_exposure


def _gains_at(bands: list[_Band], share: float) -> dict[int, float]:
    """Give each mode's gain, with the unsettled bands at this share of what exposure allows them."""
    return {
        index: share * band.by_exposure if band.gain is None else band.gain for band in bands for index in band.modes
    }


def _fullest(sums: list[_Sums], gains: dict[int, float], bands: list[_Band]) -> tuple[float, dict[int, float]]:
    """The largest sum that one of the bands is part of, with its terms by mode."""
    wanted = {index for band in bands for index in band.modes}
    candidates = []
    for under_rule in sums:
        terms = under_rule.terms(gains)
        candidates += [
            _ModeInSum(terms[index] + beside, index, root, terms)
            for root in under_rule.roots
            for index, beside in companions(root, terms)
            if index in wanted and index in under_rule.ratios
        ]
    fullest = max(candidates, key=lambda candidate: candidate.total)
    _, members = worst(fullest.root, fullest.terms | {fullest.mode: math.inf})  # the infinity keeps this mode in it
    return fullest.total, {mode: fullest.terms[mode] for mode in {fullest.mode, *members}}


def _left_by_sums(bands: list[_Band], sums: list[_Sums], free: float) -> dict[_Band, float]:
    """The gain that would fill each band's fullest sum, with the others as in the table. A band in no sum has none."""
    band_of = {index: band for band in bands for index in band.modes}
    left = {band: band.gain or 0.0 for band in bands if (band.gain or 0.0) < band.ceiling * (1 - _ROUNDING)}
    unbound = set(bands) - set(left)
    for under_rule in sums:
        terms = under_rule.terms(_gains_at(bands, 0.0))
        for index, beside in (pair for root in under_rule.roots if is_sum(root) for pair in companions(root, terms)):
            if beside and index in under_rule.ratios and (band := band_of.get(index)) in unbound:
                left[band] = min(
                    left.get(band, math.inf), max((free - beside) / under_rule.ratios[index], band.ceiling)
                )
    return left


def _line(band: _Band, by_sums: float | None, modes: list[Mode]) -> PermittedGain:
    members = [modes[index] for index in sorted(band.modes)]
    gains = band.by_rule | {"cap": band.by_cap, "sums": math.inf if by_sums is None else by_sums}
    binds = min(gains, key=gains.__getitem__)
    return PermittedGain(
        band=band.name,
        modes=[mode.name for mode in members],
        f_low_mhz=min((mode.band.low_mhz for mode in members if mode.band), default=None),
        f_high_mhz=max((mode.band.high_mhz for mode in members if mode.band), default=None),
        power_dbm=_level_db(max(mode.power_mw.value for mode in members if mode.power_mw)),
        by_exposure_dbi={rule: _level_db(gain) for rule, gain in band.by_rule.items()},
        by_cap_dbi=_level_db(band.by_cap),
        by_sums_dbi=_level_db(gains["sums"]),
        gain_dbi=_level_db(gains[binds]),
        binds=binds,
    )


def _level_db(linear: float) -> float | None:
    level = decibels(linear)
    return None if math.isnan(level) else level
