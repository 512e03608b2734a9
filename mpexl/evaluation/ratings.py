"""Each mode on its own under one rule and tier: density, limit, exemptions, ratio and verdict, a column at a time."""

import math
from functools import cache
from itertools import chain, islice
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from mpexl import physics
from mpexl.evaluation.apertures import density_at
from mpexl.evaluation.emissions import FIELDS, ModeInputs
from mpexl.model.calculation import MOBILE_CM, Tier
from mpexl.model.findings import Verdict
from mpexl.model.results import FieldRatio, Method
from mpexl.physics import Beam
from mpexl.rules import Check, Emission, Rule
from mpexl.rules.fields import FIELDS_UP_TO_MHZ, FieldLimit
from mpexl.term import Values

# While they are columns, a verdict and a method are their places in these tuples: numbers are faster than objects.
_VERDICTS = (Verdict.INCOMPLETE, Verdict.PASS, Verdict.FAIL, Verdict.NEEDS_EVALUATION)
_METHODS: tuple[Method, ...] = ("none", "measured", "density", "exemption", "aperture")


class Rating(NamedTuple):
    """One mode under one rule and tier.

    A figure that is not known is NaN. `share` is the mode's term in a sum, and is infinite if it can have none.
    """

    row: ModeInputs  # with its powers averaged over this rule's window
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
    pulse_factor: float  # by which the cap on pulses raises the ratio above density over limit; usually 1
    checks: tuple[Check, ...]  # one for each of the rule's routes
    beam: Beam | None = None  # of an aperture antenna, at the worse end of its band, with any reflection in its power
    field_ratios: tuple[FieldRatio, ...] = ()  # below 10 MHz. Then `share` is the term in the sum for heating

    def stimulation(self, quantity: str) -> float:
        """The mode's term in the sum for nerve stimulation by the electric or the magnetic field."""
        ratios = (each.ratio for each in self.field_ratios if (each.basis, each.quantity) == ("stimulation", quantity))
        return max(ratios, default=0.0)


_COLUMNS = Rating._fields[1 : Rating._fields.index("checks")]


def rate(rows: list[ModeInputs], rule: Rule, tier: Tier) -> list[Rating]:
    """Rate the rows of any number of workbooks at once."""
    rows = [row.averaged_by(rule, tier) if row.timing_s else row for row in rows]
    if not any(row.measurements for row in rows):
        return _rate(rows, rule, tier)
    variants = [row.variants() for row in rows]
    rated = iter(_rate(list(chain.from_iterable(variants)), rule, tier))
    return [_worst_of(list(islice(rated, len(of_one_mode)))) for of_one_mode in variants]


def field_limits(row: ModeInputs, rule: Rule, tier: Tier) -> list[FieldLimit]:
    """The rule's limits on the field that is being rated, if that is below 10 MHz."""
    if row.measured_quantity not in FIELDS:
        return []
    return rule.field_limits(tier, "e" if row.measured_quantity == "electric" else "h", row.low_mhz, row.high_mhz)


def lacks_stimulation(row: ModeInputs, rule: Rule, tier: Tier) -> bool:
    """Whether the rule limits nerve stimulation here and no field was measured. A SAR shows nothing about it."""
    table = rule.stimulation.get(tier)
    if not (table and row.low_mhz < table.mhz[1]):
        return False
    return not any(each.quantity in FIELDS for each in row.measurements)


def _worst_of(variants: list[Rating]) -> Rating:
    """One rating for a mode, from those of its measurements."""
    worst = min(variants, key=_leniency)
    field_ratios = tuple(each for variant in variants for each in variant.field_ratios)
    if not field_ratios:
        return worst
    share = max(variant.share for variant in variants if variant is worst or variant.method != "none")
    return worst._replace(field_ratios=field_ratios, share=share)


def _leniency(rating: Rating) -> tuple[bool, int, float]:
    """Rank a mode's measurements, the worst first. A SAR that the rule has no use for comes after any other."""
    unused = rating.row.measured_quantity == "sar" and math.isnan(rating.measured_limit)
    return unused, rating.verdict.rank, -(rating.ratio if rating.field_ratios else rating.share)


def _rate(rows: list[ModeInputs], rule: Rule, tier: Tier) -> list[Rating]:
    """Rate rows that have at most one measurement each. Every step adds columns that later steps use."""
    modes = pd.DataFrame(rows, columns=list(ModeInputs._fields))
    with np.errstate(all="ignore"):  # NaN marks what is unknown, and is dealt with below
        _add_density(modes, rule, tier)
        beams = _add_apertures(modes, rows)
        _add_pulse_cap(modes, rule)
        _add_measured(modes, rule, tier)
        field_ratios = _add_fields(modes, rows, rule, tier)
        checks = _add_exemptions(modes, rule, tier)
        _decide(modes, rule)
    columns = {name: modes[name].tolist() for name in _COLUMNS}
    columns["method"] = [_METHODS[code] for code in columns["method"]]
    columns["verdict"] = [_VERDICTS[code] for code in columns["verdict"]]
    by_route = [map(Check, *(np.broadcast_to(part, len(rows)).tolist() for part in check)) for check in checks]
    by_row = zip(*by_route, strict=True) if checks else [()] * len(rows)
    ratings = list(map(Rating, rows, *columns.values(), by_row))
    for place, beam in beams.items():
        ratings[place] = ratings[place]._replace(beam=beam)
    for place, ratios in field_ratios.items():
        if ratings[place].method != "none":
            ratings[place] = ratings[place]._replace(field_ratios=ratios)
    return ratings


def _add_density(modes: pd.DataFrame, rule: Rule, tier: Tier) -> None:
    table, band = rule.table(tier), (modes["low_mhz"].to_numpy(), modes["high_mhz"].to_numpy())
    modes["limit_mw_cm2"], modes["frequency_mhz"], modes["piece"] = table.density_limit(*band)
    radiated_mw = modes["eirp_mw"] * modes["reflection"]
    modes["density_mw_cm2"] = physics.density_mw_cm2(radiated_mw, modes["distance_cm"].replace(0, np.nan))
    modes["min_distance_cm"] = physics.distance_cm(radiated_mw, modes["limit_mw_cm2"])
    modes["e_limit_v_m"] = table.field_limit("e", *band) if rule.shows_fields else np.nan
    modes["h_limit_a_m"] = table.field_limit("h", *band) if rule.shows_fields else np.nan


def _add_apertures(modes: pd.DataFrame, rows: list[ModeInputs]) -> dict[int, Beam]:
    """Replace the density and the minimum distance of aperture antennas, and give their beams by row."""
    beams = {}
    for place, row in enumerate(rows):
        if row.antenna:
            limit = modes["limit_mw_cm2"].iloc[place]
            powers_mw = row.power_mw * row.reflection, row.eirp_mw * row.reflection
            low_beam, high_beam = (row.antenna.beam(*powers_mw, mhz) for mhz in (row.low_mhz, row.high_mhz))
            at_low, at_high = (
                (density_at(beam, row.distance_cm), float(beam.safe_distance_cm(limit)))
                for beam in (low_beam, high_beam)
            )
            densities, distances_cm = zip(at_low, at_high, strict=True)
            beams[place] = high_beam if at_high > at_low else low_beam
            is_known = not math.isnan(limit * beams[place].far_field_density)
            modes.loc[place, "density_mw_cm2"] = max(densities)
            modes.loc[place, "min_distance_cm"] = max(distances_cm) if is_known else np.nan
    return beams


def _add_pulse_cap(modes: pd.DataFrame, rule: Rule) -> None:
    """Add the factor by which a cap on pulses raises each ratio, and raise the minimum distances with it.

    A cap of 1000 times the limit on a pulse is a limit on the mean in which no duty cycle counts as under 1/1000.
    """
    if not rule.pulse_cap:
        modes["pulse_factor"] = 1.0
        return
    duty = (modes["duty"] * modes["window_factor"]).to_numpy()
    capped = (modes["high_mhz"].to_numpy() > rule.pulse_cap.above_mhz) & (duty > 0)
    modes["pulse_factor"] = factor = np.where(capped, np.maximum(1 / (rule.pulse_cap.times * duty), 1.0), 1.0)
    for place in np.flatnonzero(factor > 1).tolist():
        row = modes.iloc[place]
        if row["antenna"]:
            powers_mw = row[["power_mw", "eirp_mw"]] * row["reflection"] * factor[place]
            ends = (row["antenna"].beam(*powers_mw, mhz) for mhz in row[["low_mhz", "high_mhz"]])
            cm = max(float(beam.safe_distance_cm(row["limit_mw_cm2"])) for beam in ends)
        else:
            cm = row["min_distance_cm"] * math.sqrt(factor[place])
        modes.loc[place, "min_distance_cm"] = np.maximum(cm, row["min_distance_cm"])


def _add_fields(
    modes: pd.DataFrame, rows: list[ModeInputs], rule: Rule, tier: Tier
) -> dict[int, tuple[FieldRatio, ...]]:
    """Rate the fields below 10 MHz against the rule's own limits, not the sheet's. Give their ratios by row."""
    by_row = {}
    modes["measured_share"], modes["lacks_stimulation"] = modes["measured_ratio"], False
    for place in np.flatnonzero(modes["low_mhz"].to_numpy() < FIELDS_UP_TO_MHZ).tolist():
        row = rows[place]
        modes.loc[place, "lacks_stimulation"] = lacks_stimulation(row, rule, tier)
        ratios = tuple(
            FieldRatio(
                quantity="electric" if row.measured_quantity == "electric" else "magnetic",
                basis=each.basis,
                value=row.measured,
                limit=each.limit,
                ratio=(row.measured / each.limit) ** (2 if each.basis == "heating" else 1),
            )
            for each in field_limits(row, rule, tier)
        )
        if ratios:
            by_row[place], highest = ratios, max(ratios, key=lambda each: each.ratio)
            modes.loc[place, ["own_measured_limit", "measured_limit"]] = highest.limit
            modes.loc[place, "measured_ratio"] = highest.ratio
            modes.loc[place, "measured_share"] = sum(each.ratio for each in ratios if each.basis == "heating")
            modes.loc[place, "lacks_limit"] = False
    return by_row


def _add_measured(modes: pd.DataFrame, rule: Rule, tier: Tier) -> None:
    """Add each measurement's ratio to the lower of two limits: the one that the sheet gives, and the rule's."""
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
    modes["own_measured_limit"] = rule_limit = np.select(kinds, [sar_limit, density, e_limit, h_limit], np.nan)
    modes["measured_limit"] = np.where(relevant, np.fmin(stated, rule_limit), np.nan)
    modes["lacks_limit"] = relevant & modes["measured_limit"].isna()
    exponent = np.where(quantity.isin(FIELDS), 2, 1)
    modes["measured_ratio"] = (modes["measured"] / modes["measured_limit"]) ** exponent


def _add_exemptions(modes: pd.DataFrame, rule: Rule, tier: Tier) -> list[Check]:
    """Add each mode's best exemption, its fraction of that threshold and its share. Give every route's check."""
    inputs = (modes[name].to_numpy() for name in ("low_mhz", "high_mhz", "power_mw", "eirp_mw", "distance_cm", "limb"))
    emission = Emission._make(
        [*inputs, tier == "occupational", modes["implant"].to_numpy(), modes["charger"].to_numpy()]
    )
    near, pulse_factor = emission.distance_cm < MOBILE_CM, modes["pulse_factor"].to_numpy()
    fraction, share = np.full(len(modes), np.inf), np.full(len(modes), np.inf)
    best, checks = np.full(len(modes), -1), []
    for index, route in enumerate(rule.routes):
        check = route.check(emission)
        # A low mean exempts no pulse that would be over the cap.
        pulse_is_over = (pulse_factor > 1) & (check.value * pulse_factor > check.threshold)
        check = check._replace(applies=check.applies & ~np.isnan(check.value / check.threshold) & ~pulse_is_over)
        checks.append(check)
        # Far away, an exemption cannot stand in for a limit that the rule does not have, unless it is a blanket one.
        counts = check.applies & (near | route.blanket | modes["limit_mw_cm2"].notna().to_numpy())
        of_route = np.where(counts, check.value / check.threshold, np.inf)
        best, fraction = np.where(of_route < fraction, index, best), np.minimum(of_route, fraction)
        if not route.blanket:
            # A source that misses its exemption has no estimated share: it counts with all that it exceeds by.
            share = np.minimum(share, np.where(of_route <= 1, check.share, of_route))
    modes["route"], modes["exempt_fraction"], modes["exempt_share"] = best, fraction, share
    return checks


def _decide(modes: pd.DataFrame, rule: Rule) -> None:
    """Add each mode's method, ratio, share and verdict. Arrays are several times faster at this than pandas."""

    @cache
    def column(name: str) -> Values:
        return modes[name].to_numpy()

    # The ratio by density, where a density may decide.
    in_far_field = (column("low_mhz") > (rule.far_field_counts_above_mhz or np.inf)) & (
        column("distance_cm") >= np.maximum(column("far_field_cm"), physics.reactive_field_cm(column("low_mhz")))
    )
    implant, is_aperture = column("implant"), pd.notna(column("antenna"))
    has_no_distance = np.isnan(column("distance_cm"))
    # An implant is inside the body, whatever distance its row gives.
    away = ((column("distance_cm") >= MOBILE_CM) | (is_aperture & has_no_distance)) & ~implant
    by_density = column("density_mw_cm2") / column("limit_mw_cm2") * column("pulse_factor")
    calculated = np.where(away | (in_far_field & ~implant), by_density, np.nan)
    is_calculated = ~np.isnan(calculated)

    # Whether an input is lacking that the mode needs.
    unplaced = has_no_distance & ~is_aperture & ~implant
    missing = np.isnan(column("low_mhz")) | np.isnan(column("power_mw")) | np.isnan(column("eirp_mw")) | unplaced
    # SAR test exclusion does without the gain, so a missing one is not what keeps such a mode from passing.
    gain_unused = all(route.compares == "power" for route in rule.routes) & (column("route") >= 0)
    density_wanted = ~np.isnan(column("limit_mw_cm2")) & away
    # An exclusion by power alone that holds at any distance needs no density, if there is no gain to work one out.
    at_any_distance = all(route.compares == "power" and route.to_cm is None for route in rule.routes)
    density_wanted &= ~(at_any_distance & np.isnan(column("eirp_mw")) & (column("exempt_fraction") <= 1))
    lacking = missing & ~(gain_unused & ~density_wanted)

    # What was measured farther away can still fail, but shows nothing about a shorter distance.
    holds = ~column("measured_farther") | (column("measured_ratio") > 1) | is_calculated
    by_measurement = ~np.isnan(column("measured_ratio")) & holds & ~(calculated > column("measured_ratio"))
    # With an input missing, a fraction over 1 may only be that of the one route that can do without it.
    by_exemption = (column("route") >= 0) & ~density_wanted & ~(lacking & (column("exempt_fraction") > 1))
    by_exemption &= ~unplaced  # or else it is not known whether the density decides
    # A measurement that nothing can be compared with must not pass by being skipped.
    unknown = column("unreadable") | (column("lacks_limit") & ~(calculated > 1))

    # In each list the first case that holds decides.
    cases = [unknown, by_measurement, is_calculated, by_exemption]
    none, measured, density, exemption, aperture = range(len(_METHODS))
    modes["method"] = np.select(cases, [none, measured, np.where(is_aperture, aperture, density), exemption], none)
    modes["ratio"] = np.select(cases, [np.nan, column("measured_ratio"), calculated, column("exempt_fraction")], np.nan)
    modes["share"] = np.select(
        cases, [np.inf, np.fmax(column("measured_share"), calculated), calculated, column("exempt_share")], np.inf
    )
    within = column("ratio") <= 1
    verdicts: list[tuple[Values, Verdict]] = [
        (unknown, Verdict.INCOMPLETE),
        (within & column("lacks_stimulation"), Verdict.NEEDS_EVALUATION),
        (within, Verdict.PASS),
        (by_measurement | is_calculated, Verdict.FAIL),
        (lacking, Verdict.INCOMPLETE),
    ]
    codes: Values = [_VERDICTS.index(verdict) for _, verdict in verdicts]
    modes["verdict"] = np.select([case for case, _ in verdicts], codes, _VERDICTS.index(Verdict.NEEDS_EVALUATION))
