"""Each mode on its own under one rule and tier: density, limit, exemptions, ratio and verdict, a column at a time."""

import math
from itertools import chain, islice
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from mpexl import physics
from mpexl.evaluation.emissions import Row
from mpexl.model.calculation import MOBILE_CM, Tier
from mpexl.model.findings import Verdict
from mpexl.model.results import Method
from mpexl.rules import Check, Emission, Rule
from mpexl.term import Values

_VERDICTS = (Verdict.INCOMPLETE, Verdict.PASS, Verdict.FAIL, Verdict.NEEDS_EVALUATION)
_METHODS: tuple[Method, ...] = ("none", "measured", "density", "exemption")


class Rating(NamedTuple):
    """NaN is unknown. `share` is the mode's term in a sum, and is infinite if it can have none."""

    row: Row
    frequency_mhz: float
    limit_mw_cm2: float
    piece: int  # of the limit table
    density_mw_cm2: float
    min_distance_cm: float
    e_limit_v_m: float  # these two only under a rule that shows fields
    h_limit_a_m: float
    own_measured_limit: float  # the rule's, for the quantity that was measured
    measured_limit: float
    ratio: float
    share: float
    method: Method
    route: int  # the exemption with the most room, or -1
    verdict: Verdict
    checks: tuple[Check, ...]  # one for each of the rule's routes


def rate(rows: list[Row], rule: Rule, tier: Tier) -> list[Rating]:
    """Rate the rows of any number of workbooks at once."""
    if not any(row.measurements for row in rows):
        return _rate(rows, rule, tier)
    variants = [row.variants() for row in rows]
    rated = iter(_rate(list(chain.from_iterable(variants)), rule, tier))
    return [min(islice(rated, len(own)), key=_leniency) for own in variants]


def _leniency(rating: Rating) -> tuple[bool, int, float]:
    """Of a mode's measurements the worst counts. A SAR that the rule has no use for gives way to any other."""
    unused = rating.row.measured_quantity == "sar" and math.isnan(rating.measured_limit)
    return unused, rating.verdict.rank, -rating.share


def _rate(rows: list[Row], rule: Rule, tier: Tier) -> list[Rating]:
    modes = pd.DataFrame(rows, columns=list(Row._fields))
    with np.errstate(all="ignore"):  # NaN marks what is unknown, and is dealt with below
        _add_density(modes, rule, tier)
        _add_measured(modes, rule, tier)
        checks = _add_exemptions(modes, rule, tier)
        _decide(modes, rule)
    columns = {name: modes[name].tolist() for name in Rating._fields[1:-1]}
    columns["method"] = [_METHODS[code] for code in columns["method"]]
    columns["verdict"] = [_VERDICTS[code] for code in columns["verdict"]]
    by_route = [map(Check, *(np.broadcast_to(part, len(rows)).tolist() for part in check)) for check in checks]
    by_row = zip(*by_route, strict=True) if checks else [()] * len(rows)
    return list(map(Rating, rows, *columns.values(), by_row))


def _add_density(modes: pd.DataFrame, rule: Rule, tier: Tier) -> None:
    found = rule.table(tier).density_limit(modes["low_mhz"], modes["high_mhz"])
    modes["limit_mw_cm2"], modes["frequency_mhz"], modes["piece"] = found
    radiated_mw = modes["eirp_mw"] * modes["reflection"]
    modes["density_mw_cm2"] = physics.density_mw_cm2(radiated_mw, modes["distance_cm"].replace(0, np.nan))
    modes["min_distance_cm"] = physics.distance_cm(radiated_mw, modes["limit_mw_cm2"])
    table, band = rule.table(tier), (modes["low_mhz"].to_numpy(), modes["high_mhz"].to_numpy())
    modes["e_limit_v_m"] = table.field_limit("e", *band) if rule.shows_fields else np.nan
    modes["h_limit_a_m"] = table.field_limit("h", *band) if rule.shows_fields else np.nan


def _add_measured(modes: pd.DataFrame, rule: Rule, tier: Tier) -> None:
    """A measurement counts against the lower of the limit that the sheet gives and the rule's own."""
    quantity, stated = modes["measured_quantity"], modes["measured_limit"]
    modes["own_measured_limit"] = modes["measured_ratio"] = np.nan
    modes["lacks_limit"] = False
    if modes["measured"].isna().all():
        return
    table, band = rule.table(tier), (modes["low_mhz"].to_numpy(), modes["high_mhz"].to_numpy())
    density, sar_limit = modes["limit_mw_cm2"], np.full(len(modes), np.nan)
    relevant = modes["measured"].notna() & modes["low_mhz"].notna()
    if rule.sar:
        sar = rule.sar.of(tier)
        on_limb = modes["measured_on"].isin(["limb", "10 g"] if rule.sar.body_grams == 1 else ["limb"])
        sar_limit = np.where(modes["limb"] | on_limb, sar.limb_w_kg, sar.body_w_kg)
        relevant &= (quantity != "sar") | (modes["high_mhz"] <= sar.up_to_mhz)

    def field_limit(field: Literal["e", "h"], of_plane_wave: Values) -> Values:
        tabulated = table.field_limit(field, *band)
        return np.where(np.isnan(tabulated), of_plane_wave, tabulated)

    e_limit = field_limit("e", physics.electric_field_v_m(density))
    h_limit = field_limit("h", physics.magnetic_field_a_m(density))
    kinds = [quantity == name for name in ("sar", "density", "electric", "magnetic")]
    modes["own_measured_limit"] = own = np.select(kinds, [sar_limit, density, e_limit, h_limit], np.nan)
    modes["measured_limit"] = np.where(relevant, np.fmin(stated, own), np.nan)
    modes["lacks_limit"] = relevant & modes["measured_limit"].isna()
    exponent = np.where(quantity.isin(["electric", "magnetic"]), 2, 1)
    modes["measured_ratio"] = (modes["measured"] / modes["measured_limit"]) ** exponent


def _add_exemptions(modes: pd.DataFrame, rule: Rule, tier: Tier) -> list[Check]:
    inputs = (modes[name].to_numpy() for name in ("low_mhz", "high_mhz", "power_mw", "eirp_mw", "distance_cm", "limb"))
    emission = Emission._make([*inputs, tier == "occupational", False])
    near = emission.distance_cm < MOBILE_CM
    fraction, share = np.full(len(modes), np.inf), np.full(len(modes), np.inf)
    best, checks = np.full(len(modes), -1), []
    for index, route in enumerate(rule.routes):
        check = route.check(emission)
        check = check._replace(applies=check.applies & ~np.isnan(check.value / check.threshold))
        checks.append(check)
        # Far away, an exemption cannot stand in for a limit that the rule does not have, unless it is a blanket one.
        counts = check.applies & (near | route.blanket | modes["limit_mw_cm2"].notna().to_numpy())
        own = np.where(counts, check.value / check.threshold, np.inf)
        best, fraction = np.where(own < fraction, index, best), np.minimum(own, fraction)
        if not route.blanket:
            # A source that misses its exemption has no estimated share: it counts with all that it exceeds by.
            share = np.minimum(share, np.where(own <= 1, check.share, own))
    modes["route"], modes["exempt_fraction"], modes["exempt_share"] = best, fraction, share
    return checks


def _decide(modes: pd.DataFrame, rule: Rule) -> None:
    in_far_field = (modes["low_mhz"] > (rule.far_field_counts_above_mhz or np.inf)) & (
        modes["distance_cm"] >= np.maximum(modes["far_field_cm"], physics.reactive_field_cm(modes["low_mhz"]))
    )
    calculated = (modes["density_mw_cm2"] / modes["limit_mw_cm2"]).where(
        (modes["distance_cm"] >= MOBILE_CM) | in_far_field
    )
    missing = modes[["low_mhz", "power_mw", "eirp_mw", "distance_cm"]].isna().any(axis=1)
    # SAR test exclusion does without the gain, so a missing one is not what keeps such a mode from passing.
    gain_unused = all(route.compares == "power" for route in rule.routes) & (modes["route"] >= 0)
    density_wanted = (modes["distance_cm"] >= MOBILE_CM) & modes["limit_mw_cm2"].notna()
    # An exclusion by power alone that holds at any distance needs no density, if there is no gain to work one out.
    at_any_distance = all(route.compares == "power" and route.to_cm is None for route in rule.routes)
    density_wanted &= ~(at_any_distance & modes["eirp_mw"].isna() & (modes["exempt_fraction"] <= 1))

    # What was measured farther away can still fail, but shows nothing about a shorter distance.
    holds = ~modes["measured_farther"] | (modes["measured_ratio"] > 1) | calculated.notna()
    by_measurement = modes["measured_ratio"].notna() & holds & ~(calculated > modes["measured_ratio"])
    lacking = missing & ~(gain_unused & ~density_wanted)
    # With an input missing, a fraction over 1 may only be that of the one route that can do without it.
    by_exemption = (modes["route"] >= 0) & ~density_wanted & ~(lacking & (modes["exempt_fraction"] > 1))
    by_exemption &= modes["distance_cm"].notna()  # or else it is not known whether the density decides
    # A measurement that nothing can be compared with must not pass by being skipped.
    unknown = modes["unreadable"] | (modes["lacks_limit"] & ~(calculated > 1))
    cases = [unknown, by_measurement, calculated.notna(), by_exemption]
    modes["method"] = np.select(cases, range(len(_METHODS)), 0)
    modes["ratio"] = np.select(cases, [np.nan, modes["measured_ratio"], calculated, modes["exempt_fraction"]], np.nan)
    modes["share"] = np.select(cases, [np.inf, modes["measured_ratio"], calculated, modes["exempt_share"]], np.inf)
    modes["verdict"] = np.select(
        [unknown, modes["ratio"] <= 1, by_measurement | calculated.notna(), lacking], [0, 1, 2, 0], 3
    )
