"""Apertures, averaging windows, pulses, implants, fields below 10 MHz, and what a verdict does not cover."""

import math

import numpy as np
import pytest
from pytest import approx

from mpexl import physics
from mpexl.choices import choose_options
from mpexl.evaluation.outcome import Case, evaluate
from mpexl.evaluation.settings import resolve
from mpexl.evaluation.workbook import workbook_result
from mpexl.model.calculation import Aperture, Note, Timing
from mpexl.model.interview import Interview
from mpexl.model.options import Options
from mpexl.model.scope import Scope
from mpexl.pipeline import read
from mpexl.reading import declare
from mpexl.rules import catalogue
from mpexl.sheets import open_book
from mpexl.term import Term
from tests.evaluation.products import HEADERS, SPHERE_CM2, alone, evaluated, mode, said, total_of
from tests.workbooks import result_of, xlsx


def built(*modes, stated=None, **options):
    """Evaluate modes after setting on each, and on what the sheet states, the attributes under "set" and `stated`."""
    keys = [key for key in HEADERS if any(key in each for each in modes)]
    rows = [[f"M{number}", *map(each.get, keys)] for number, each in enumerate(modes, 1)]
    chosen = choose_options(**{"rules": "fcc", "simultaneous": "all"} | options)
    calculation = read(open_book(xlsx([["Mode", *map(HEADERS.get, keys)], *rows]), "lab.xlsx"), chosen)
    changes = [*zip(calculation.modes, (each.get("set", {}) for each in modes), strict=True)]
    for target, values in [*changes, (calculation.stated, stated or {})]:
        for name, value in values.items():
            setattr(target, name, value)
    case = Case(calculation, declare(calculation, chosen.simultaneous), resolve(chosen, calculation, Options()))
    return workbook_result("lab.xlsx", evaluate([case])[0], Interview(), [], [], {}, None, None)


def results_of(result, place=0):
    return result.products[0].modes[place].results


# A dish of 1 m at a wavelength of 3 cm. Its near field ends at 8.33 m, and its far field begins at 20 m.
MHZ, AREA_CM2, GAIN = 29979.2458 / 3, math.pi * 50**2, 0.6 * (math.pi * 100 / 3) ** 2
NEAR_CM, FAR_CM = 100**2 / 12, 2000


def dish(mw, cm=None, efficiency=None, gain=GAIN):
    aperture = Aperture(Term(100.0), efficiency=efficiency and Term(efficiency))
    return mode(mw, MHZ, cm or 20, 10 * math.log10(gain), set={"aperture": aperture, "distance_stated": bool(cm)})


def test_with_no_distance_the_worst_region_of_a_dish_decides():
    result = built(dish(2500))
    (rated,), surface = results_of(result), 4 * 2500 / AREA_CM2
    far = 2500 * GAIN / (4 * math.pi * FAR_CM**2)
    assert (rated.method, rated.ratio, result.verdict) == ("aperture", approx(surface), "fail")
    assert [each.ratio for each in rated.regions] == approx(
        [surface, 0.6 * surface, 0.6 * surface, far, 0.006 * surface]
    )
    assert [each.verdict for each in rated.regions] == ["fail", "pass", "pass", "pass", "pass"]
    assert (rated.regions[2].from_cm, rated.regions[2].to_cm, rated.min_distance_cm) == approx((NEAR_CM, FAR_CM, 0))
    assert "worst region" in result.products[0].conclusion


@pytest.mark.parametrize(
    ("cm", "per_mw"),
    [
        (300, 2.4 / AREA_CM2),
        (1500, 2.4 / AREA_CM2 * NEAR_CM / 1500),
        (1990, GAIN / (4 * math.pi * FAR_CM**2)),  # the far field begins above the end of the transition
        (5000, GAIN / (4 * math.pi * 5000**2)),
    ],
)
def test_at_a_distance_the_highest_density_from_there_on_decides(cm, per_mw):
    assert results_of(built(dish(1000, cm)))[0].ratio == approx(1000 * per_mw)


@pytest.mark.parametrize("mw", [4000, 7700, 7800, 50_000])
def test_a_dish_passes_just_beyond_its_safe_distance_and_fails_just_inside(mw):
    safe_cm = total_of(built(dish(mw))).min_distance_cm
    assert [built(dish(mw, safe_cm * side)).verdict for side in (0.999, 1.001)] == ["fail", "pass"]


def test_a_dish_adds_to_another_radio_and_their_distance_follows_the_beam():
    modes = dish(2500, 100), mode(0.5 * 4 * math.pi * 100**2, cm=100)
    total, near_field = total_of(built(*modes)), 2.4 * 2500 / AREA_CM2
    assert (total.ratio, total.verdict) == (approx(near_field + 0.5), "fail")
    assert total.min_distance_cm == approx(100 * math.sqrt(0.5 / (1 - near_field)))


def test_a_stated_efficiency_below_that_of_the_gain_cannot_earn_a_pass():
    result = built(dish(4000, 300, efficiency=0.4))
    assert (results_of(result)[0].ratio, result.verdict) == (approx(1.6 * 4000 / AREA_CM2), "incomplete")
    assert "Both are tried" in said(result, "aperture_efficiency")


def test_an_antenna_with_too_little_gain_for_its_size_is_no_aperture():
    result = built(dish(1500, 20, gain=4))
    assert (results_of(result)[0].method, result.verdict) == ("density", "fail")
    assert said(result, "aperture_unused")


def test_the_aperture_option_takes_the_size_or_says_that_there_is_none():
    sized = mode(1000, MHZ, 300, 10 * math.log10(GAIN), set={"size_cm": Term(100.0)})
    assert [results_of(built(sized, aperture=on))[0].method for on in (False, True)] == ["density", "aperture"]
    assert "gives none" in said(evaluated(mode(1), aperture=True), "aperture_unused")
    assert choose_options(aperture=True).flags() == {"aperture": "--aperture"}


def test_a_beam_gives_the_same_on_terms_as_on_arrays():
    figures, distances = (9000.0, GAIN, MHZ, 100.0, AREA_CM2, 0.6), [100.0, 1500.0, 4000.0]
    live, plain = physics.Beam(*(Term(each, "A1") for each in figures)), physics.Beam(*figures)
    assert [live.density_from(Term(cm, "B1")).value for cm in distances] == approx(
        plain.density_from(np.array(distances))
    )
    assert live.safe_distance_cm(Term(1.0, "C1")).value == approx(plain.safe_distance_cm(1.0))


def timed(mw, on_s, period_s, **more):
    return mode(mw, **more, set={"timing": Timing(Term(on_s), Term(period_s)), "duty": Term(on_s / period_s)})


def test_each_rule_and_tier_averages_over_its_own_worst_window():
    result = built(timed(SPHERE_CM2, 600, 1200), rules="fcc,eu", exposure="both")
    assert [each.duty for each in results_of(result)] == approx([2 / 3, 1, 1, 1])
    assert (results_of(result)[0].ratio, result.products[0].modes[0].power_mw) == approx((2 / 3, SPHERE_CM2 / 2))


def test_an_exemption_compares_the_power_in_the_worst_window():
    assert [built(timed(30, on_s, 10 * on_s, cm=1), rules="eu").verdict for on_s in (1, 300)] == [
        "pass",
        "needs_evaluation",
    ]


@pytest.mark.parametrize(("rule", "minutes"), [("eu", 68 / 60**1.05), ("ised", 616000 / 60000**1.2), ("fcc", 30)])
def test_at_60_ghz_each_rule_has_its_own_averaging_time(rule, minutes):
    assert catalogue().find(rule).window_s("general", 57000, 60000) == approx(60 * minutes, rel=1e-4)


def test_a_pulse_over_the_cap_fails_although_its_mean_passes():
    eu, fcc = results_of(built(mode(2000 * SPHERE_CM2, 9400, set={"duty": Term(1e-4)}), rules="eu,fcc"))
    assert (eu.ratio, eu.pulse_ratio, eu.min_distance_cm) == approx((2, 2, 20 * math.sqrt(2)))
    assert (eu.verdict, fcc.verdict, fcc.ratio, fcc.pulse_ratio) == ("fail", "pass", approx(0.2), None)


def test_a_low_mean_does_not_exempt_a_strong_pulse():
    pulses = (mode(mw, 9400, 5, set={"duty": Term(1e-5)}) for mw in (15e3, 1.5e6))
    assert [built(each, rules="eu").verdict for each in pulses] == ["pass", "needs_evaluation"]


@pytest.mark.parametrize(("exposure", "warns"), [("general", True), ("occupational", False)])
def test_a_duty_by_habit_is_questioned_for_the_public(exposure, warns):
    result = built(mode(100, set={"duty": Term(0.5), "duty_by_habit": True}), exposure=exposure)
    assert (result.verdict, bool(said(result, "duty_by_habit"))) == ("pass", warns)


@pytest.mark.parametrize("rule", ["fcc", "fcc-v06", "ised-6", "ised-5"])
@pytest.mark.parametrize("cm", [0.5, 20])
def test_an_implant_has_only_one_milliwatt(rule, cm):
    verdicts = [built(mode(mw, 403, cm, set={"implant": True}), rules=rule).verdict for mw in (1, 1.1)]
    assert verdicts == ["pass", "needs_evaluation"]


@pytest.mark.parametrize(
    ("mhz", "exposure", "mw"),
    [(9000, "general", 40), (24000, "general", 20), (5000, "occupational", 200), (9000, "occupational", 100)],
)
def test_the_eu_allowance_for_limbs_ends_with_their_sar_limit(mhz, exposure, mw):
    assert alone(mode(10, mhz, 1, condition="Extremity"), rules="eu", exposure=exposure).ratio == approx(10 / mw)


def test_the_fcc_factor_for_limbs_is_used_and_marked_as_unchecked():
    result = evaluated(mode(6, 2480, 0.5, condition="Extremity"))
    assert total_of(result).ratio == approx(6 / 6.793, rel=1e-3)
    assert said(result, "unchecked_figure")


def test_australia_excludes_low_power():
    assert [evaluated(mode(mw, cm=1), rules="arpansa").verdict for mw in (20, 21)] == ["pass", "needs_evaluation"]


def test_the_one_milliwatt_test_is_questioned_for_a_radiated_figure_and_closed_to_a_charger():
    assert not any(said(evaluated(mode(0.5, 13.56, 1, dbi)), "radiated_only") for dbi in (0, "0 dBi", None))
    assert said(built(mode(0.5, 13.56, 1, set={"from_field": True})), "radiated_only")
    radiated = [["Mode", "Frequency (MHz)", "EIRP (mW)", "Distance (cm)"], ["Tag", 13.56, 0.5, 1]]
    assert said(result_of(radiated, rules="fcc"), "radiated_only")
    verdicts = [evaluated(mode(0.5, 0.13, 1, name=name)).verdict for name in ("Tag reader", "Qi coil")]
    assert verdicts == ["pass", "needs_evaluation"]


def test_nfc_beside_another_radio_is_told_of_the_older_guidance():
    assert "--rules fcc-v06" in said(evaluated(mode(0.1, 13.56, 0.5), mode(2, cm=0.5)), "needs_evaluation")


def coil(mhz, **fields):
    return {"mhz": mhz, "cm": 20, "report": "R-1"} | fields


@pytest.mark.parametrize(
    ("one", "rule", "ratio"),
    [
        (coil(0.14, e=100, limit=614), "ised", 100 / 83),
        (coil(0.14, e=100), "fcc", (100 / 614) ** 2),
        (coil(0.14, h=2, limit=1.63), "ised", (2 / (0.73 / 0.14)) ** 2),
        (coil(0.085, h=45), "fcc", 0.5),
        (coil("0.09-0.2", h=1), "fcc", (1 / 1.63) ** 2),
        (coil("0.09-0.2", e=50), "fcc", 50 / 83),
        (coil(6.78, h=0.1), "eu", (0.1 * 6.78 / 0.73) ** 2),
        (coil(6.78, h=0.1), "fcc", (0.1 * 6.78 / 2.19) ** 2),
        (coil(0.14, e=50), "china", (50 / 40) ** 2),
    ],
)
def test_a_field_below_10_mhz_counts_against_the_rules_own_limits(one, rule, ratio):
    assert alone(one, rules=rule).ratio == approx(ratio)


def test_stimulation_adds_linearly_beside_the_squares_for_heating():
    total = total_of(evaluated(coil(0.12, h=3), coil(0.12, h=3), mode(0.1 * SPHERE_CM2), rules="eu"))
    heating = 2 * (3 * 0.12 / 0.73) ** 2 + 0.1
    found = [(each.basis, each.ratio, each.verdict) for each in total.sums]
    assert found == [("heating", approx(heating), "pass"), ("stimulation", approx(1.2), "fail")]
    assert (total.ratio, total.verdict) == (approx(1.2), "fail")


def test_electric_and_magnetic_stimulation_add_apart():
    total = total_of(evaluated(coil(0.05, e=60, h=0.5), coil(0.05, e=5, h=3.5), rules="eu"))
    assert (total.ratio, total.verdict) == (approx(4 / 5), "pass")


def test_a_sar_alone_shows_nothing_about_stimulation():
    assert evaluated(coil(6.78, sar=0.1, cm=1), rules="ised").verdict == "needs_evaluation"


@pytest.mark.parametrize(("fields", "warns"), [([0.8], False), ([0.9], True), ([0.45, 0.45], True)])
def test_half_of_the_fcc_limit_calls_for_an_inquiry_and_is_no_failure(fields, warns):
    result = evaluated(*(coil(0.13, h=h, e=1) for h in fields))
    assert (result.verdict, bool(said(result, "inquiry_mark"))) == ("pass", warns)


def markets():
    for_us, for_eu = ({"scope": Scope(frozenset({name}))} for name in ("FCC", "EU"))
    return mode(0.6 * SPHERE_CM2, set=for_us), mode(0.7 * SPHERE_CM2, set=for_eu)


def test_each_market_is_judged_by_its_own_rows():
    result = built(*markets(), rules="fcc,eu")
    assert [total.ratio for total in result.products[0].totals] == approx([0.6, 0.7])
    assert [[each.rule for each in results_of(result, place)] for place in (0, 1)] == [["fcc"], ["eu"]]


def test_a_rule_with_no_rows_of_its_own_judges_all():
    assert total_of(built(*markets(), rules="japan")).ratio == approx(0.7)


@pytest.mark.parametrize(("option", "verdict"), [("fcc", "pass"), (None, "incomplete")])
def test_rows_that_nothing_judges_are_named_and_pass_only_by_the_users_choice(option, verdict):
    result = built(*markets(), rules=option, stated={"rules": ["fcc"]})
    assert (result.verdict, results_of(result, 1)) == (verdict, [])
    assert "M2" in said(result, "not_judged")
    assert "Not evaluated" in result.products[0].conclusion


@pytest.mark.parametrize(
    ("option", "named", "verdict"), [(None, [], "incomplete"), ("fcc", [], "pass"), (None, ["fcc"], "pass")]
)
def test_a_sheet_that_names_only_a_rule_that_we_lack_does_not_pass_under_another(option, named, verdict):
    lacking = [Note("MPE!A1", "Decree 12 of Elsewhere")]
    result = built(mode(1), rules=option, stated={"lacking": lacking, "rules": named})
    assert result.verdict == verdict
    assert "Decree 12" in said(result, "rule_lacking")
