import pytest
from pytest import approx

from tests.evaluation.products import SPHERE_CM2, alone, evaluated, mode, said, total_of


def measured(mhz=2450, cm=0.5, mw=200, **values):
    return mode(mw, mhz, cm, **{"limit": None, "report": "R-1"} | values)


@pytest.mark.parametrize(
    ("one", "options", "ratio"),
    [
        (measured(sar=1.6), {}, 1),
        (measured(sar=1.61), {}, 1.61 / 1.6),
        (measured(sar=2, mw=0.1), {}, 2 / 1.6),  # although it would be exempt
        (measured(sar=1, mw=None, dbi=None), {}, 1 / 1.6),
        (measured(sar=1), {"rules": "eu"}, 1 / 2),
        (measured(sar=1), {"exposure": "occupational"}, 1 / 8),
        (measured(sar=1), {"rules": "japan", "exposure": "occupational"}, 1 / 2),
        (measured(sar=1, condition="Limb"), {}, 1 / 4),
        (measured(sar=1, limit=1.25), {}, 1 / 1.25),
        (measured(sar=3, limit=4), {}, 3 / 1.6),
        (measured(sar_10g=3), {}, 3 / 4),
        (measured(sar_10g=3), {"rules": "eu"}, 3 / 2),  # where the body is averaged over 10 g too
        (measured(sar_10g=3, condition="Body"), {}, 3 / 1.6),
        (measured(sar_limb=3), {"rules": "eu"}, 3 / 4),
        (measured(60_000, density=0.7), {}, 0.7),
        (measured(13.56, e=30), {}, (30 / (824 / 13.56)) ** 2),
        (measured(13.56, h=0.1), {"rules": "ised"}, (0.1 / 0.0728) ** 2),
        (measured(900, e=30), {}, 30**2 / 377 / 6),  # the table has only a density there
    ],
)
def test_a_measurement_counts_against_the_lower_of_the_sheets_limit_and_the_rules(one, options, ratio):
    rated = alone(one, **options)
    assert (rated.method, rated.ratio, rated.verdict) == ("measured", approx(ratio), "pass" if ratio <= 1 else "fail")


@pytest.mark.parametrize(
    ("one", "rule", "ratio"),
    [
        (measured(sar_1g=1.8, sar_10g=2), "fcc", 1.8 / 1.6),
        (measured(sar_1g=0.4, sar_10g=2), "fcc", 2 / 4),
        (measured(1, e=100, h=0.5), "fcc", (0.5 / 1.63) ** 2),
        (measured(1, e=100, h=0.5), "eu", (100 / 87) ** 2),
        (measured(7000, sar=1.5, density=0.3), "fcc", 0.3),
        (measured(7000, sar=1.5, density=0.3), "eu", 1.5 / 2),
    ],
)
def test_of_several_measurements_each_rule_takes_its_worst(one, rule, ratio):
    assert alone(one, rules=rule).ratio == approx(ratio)


@pytest.mark.parametrize(
    ("one", "options", "verdict", "code"),
    [
        (measured(7000, sar=0.1), {}, "needs_evaluation", "measurement_unused"),
        (measured(cm=1.5, sar=0.1), {"distance": "5mm"}, "needs_evaluation", "measurement_unused"),
        (measured(0.002, h=0.1), {}, "incomplete", "no_measured_limit"),
        (measured(0.002, h=0.1, mw=0.5), {}, "incomplete", "no_measured_limit"),
        (measured(0.002, h=0.1, limit=1.63), {}, "pass", "measured_limit"),
        (measured(sar=1, limit=2), {}, "pass", "measured_limit"),
        (measured(sar=1, report=None), {}, "pass", "no_test_report"),
        (measured(density=0.2), {}, "pass", "measurement_not_sar"),
        (measured(13.56, e=3), {}, "pass", "one_field_measured"),
        (measured(sar="pending", mw=0.5), {}, "incomplete", "unreadable_input"),
    ],
)
def test_a_measurement_that_is_unused_or_needs_checking_gets_a_finding(one, options, verdict, code):
    result = evaluated(one, **options)
    assert (result.verdict, bool(said(result, code))) == (verdict, True)


@pytest.mark.parametrize("one", [measured(sar=-1), measured(sar=1, mhz=None)])
def test_a_measurement_that_makes_no_sense_is_no_pass(one):
    assert evaluated(mode(1), one).verdict == "incomplete"


def test_a_measurement_from_farther_away_can_still_fail():
    assert evaluated(measured(cm=1.5, sar=1.7), distance="5mm").verdict == "fail"


@pytest.mark.parametrize(("density", "method", "ratio"), [(0.1, "density", 0.5), (0.9, "measured", 0.9)])
def test_from_20_cm_the_higher_of_measurement_and_calculation_counts(density, method, ratio):
    rated = alone(measured(cm=20, mw=SPHERE_CM2 / 2, density=density))
    assert (rated.method, rated.ratio) == (method, approx(ratio))


def test_a_measured_field_settles_a_portable_with_nfc():
    radio, nfc = mode(1.372, cm=0.5), mode(5, 13.56, 0.5)
    assert evaluated(radio, nfc).verdict == "needs_evaluation"
    result = evaluated(radio, nfc | {"e": 824 / 13.56 / 2, "h": 0.01, "limit": None, "report": "R-1"})
    assert (result.verdict, total_of(result).sums[0].terms) == ("pass", approx([0.5, 0.25], abs=1e-4))
    assert not result.findings
