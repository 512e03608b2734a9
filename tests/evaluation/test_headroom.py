"""What would pass."""

import math

import pytest
from pytest import approx

from tests.evaluation.products import SPHERE_CM2, alone, evaluated, mode, said, total_of
from tests.workbooks import modes_of


def db(ratio):
    return 10 * math.log10(ratio)


def largest(result):
    return [
        (rated.max_gain_together_dbi, rated.max_power_together_dbm) for m in modes_of(result) for rated in m.results
    ]


@pytest.mark.parametrize("reserve", [0, 0.3])
def test_each_mode_gets_what_the_others_and_the_host_leave(reserve):
    modes = [mode(SPHERE_CM2 * share, radio=radio) for share, radio in ((0.4, "A"), (0.1, "A"), (0.2, "B"))]
    result = evaluated(*modes, simultaneous=None, reserve=reserve)
    rooms = [(0.8 - reserve, 0.4), (0.8 - reserve, 0.1), (0.6 - reserve, 0.2)]
    assert largest(result) == [approx((db(room / share), db(room * SPHERE_CM2))) for room, share in rooms]
    total = total_of(result)
    assert (total.ratio, total.min_distance_cm, total.dominant_mode) == (approx(0.6), approx(20 * 0.6**0.5), "M1")


@pytest.mark.parametrize("other", [mode(SPHERE_CM2 * 1.1), mode(None), mode(5, 0.125)])
def test_nothing_would_pass_beside_a_mode_that_takes_all_or_is_unknown(other):
    assert largest(evaluated(mode(1), other))[0] == (None, None)


def test_the_largest_power_is_before_the_duty_cycle():
    assert alone(mode(100, dbi=3, duty=10)).max_power_together_dbm == approx(db(SPHERE_CM2) + 10 - 3)


@pytest.mark.parametrize(("cap_dbm", "gain_dbi"), [(33, 13), (50, db(SPHERE_CM2 / 50))])
def test_the_lower_of_the_services_cap_and_the_limit_bounds_the_gain(cap_dbm, gain_dbi):
    rated = alone(mode(100, duty=50, cap_dbm=cap_dbm))
    assert (rated.max_gain_together_dbi, rated.max_gain_dbi) == approx((gain_dbi, db(SPHERE_CM2 / 50)))


@pytest.mark.parametrize(("dbi", "over"), [(10, False), (10.1, True)])
def test_an_eirp_over_the_cap_is_a_warning(dbi, over):
    result = evaluated(mode(100, dbi=dbi, cap_dbm=30))
    assert (result.verdict, bool(said(result, "over_service_cap"))) == ("pass", over)


@pytest.mark.parametrize("rule", ["fcc", "fcc-v06", "ised-6", "ised-5", "eu"])
@pytest.mark.parametrize(
    "others", [[], [mode(1.5, 900, 1)], [mode(99, 900, 1, sar=1.3)]], ids=["alone", "exempt", "measured"]
)
@pytest.mark.parametrize("first", [mode(1.2, cm=1), mode(1.2, cm=4, dbi=-10), mode(100)], ids=["1", "4", "20 cm"])
def test_the_largest_figures_pass_and_half_a_decibel_more_does_not(rule, others, first):
    gain_dbi, power_dbm = largest(evaluated(first, *others, rules=rule))[0]
    assert (gain_dbi is None) == (rule in ("fcc-v06", "eu") and first["cm"] < 20)  # where the gain plays no part
    for step_db, passes in ((-1e-6, True), (0.5, False)):
        edits = [{"mw": 10 ** ((power_dbm + step_db) / 10)}]
        if gain_dbi is not None:
            edits.append({"dbi": gain_dbi + step_db})
        for edit in edits:
            assert (evaluated(first | edit, *others, rules=rule).verdict == "pass") == passes, edit


@pytest.mark.parametrize(
    ("modes", "cm"),
    [([mode(SPHERE_CM2), mode(SPHERE_CM2, cm=25)], 28.29), ([mode(100, cm=1)], 20), ([mode(SPHERE_CM2 * 3)], 34.65)],
)
def test_the_conclusion_names_a_distance_that_passes(modes, cm):
    assert f"It would pass from {cm} cm." in evaluated(*modes).products[0].conclusion
    assert evaluated(*modes, distance=cm).verdict == "pass"


@pytest.mark.parametrize("one", [mode(5, 0.125), mode(99, cm=1, sar=2)])
def test_the_conclusion_names_no_distance_where_none_would_settle_it(one):
    assert "would pass" not in evaluated(one).products[0].conclusion
