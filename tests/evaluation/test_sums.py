"""Modes that transmit together, and chains that do."""

import math

import pytest
from pytest import approx

from tests.evaluation.products import SPHERE_CM2, evaluated, mode, said, total_of
from tests.workbooks import modes_of, result_of

PTH_MW = 2.7438  # at 2450 MHz and 5 mm


@pytest.mark.parametrize(
    ("modes", "rule", "ratio", "verdict"),
    [
        ([mode(SPHERE_CM2 * 0.5), mode(SPHERE_CM2 * 0.4999)], "fcc", 0.9999, "pass"),
        ([mode(SPHERE_CM2 * 0.5), mode(SPHERE_CM2 * 0.5001)], "fcc", 1.0001, "fail"),
        ([mode(SPHERE_CM2 * 0.5), mode(SPHERE_CM2 * 0.5, 750, 40)], "fcc", 0.75, "pass"),
        ([mode(PTH_MW * 0.5, cm=0.5), mode(192 * 1.64 * 0.4, 24_000, 10)], "fcc", 0.9, "pass"),
        ([mode(PTH_MW * 0.6, cm=0.5)] * 2, "fcc", 1.2, "needs_evaluation"),
        ([mode(PTH_MW * 0.6, cm=0.5), mode(SPHERE_CM2 * 0.6)], "fcc", 1.2, "needs_evaluation"),
        ([mode(PTH_MW * 0.1, cm=0.5), *[mode(SPHERE_CM2 * 0.6)] * 2], "fcc", 1.3, "fail"),
        ([mode(99, cm=0.5, sar=1), mode(99, cm=0.5, sar=1)], "fcc", 1.25, "fail"),
        ([mode(0.4, 13.56, 0.5), mode(0.5, cm=0.5)], "fcc", 0.9, "pass"),
        ([mode(0.5, 13.56, 0.5), mode(0.5, cm=0.5)], "fcc", None, "needs_evaluation"),  # not strictly below 1 mW
        ([mode(0.01, 13.56, 0.5), mode(2, cm=0.5)], "fcc", None, "needs_evaluation"),
        ([mode(7, 4000, 0.5), mode(99, 4000, 6)], "fcc-v06", (7 / 5 * 2 / 7.5 + 0.4) / 1.6, "pass"),
        ([mode(7, 4000, 0.5)] * 5, "fcc-v06", 5 * 7 / 5 * 2 / 7.5 / 1.6, "needs_evaluation"),
        ([mode(3, cm=0.5), mode(1, 8000, 0.5)], "ised-6", 0.25 + 0.1, "pass"),
        ([mode(3.3, cm=0.5), mode(1, 8000, 0.5)], "ised-6", 1.1 + 0.1, "needs_evaluation"),
        ([mode(3, cm=0.5)] * 2, "ised-5", 2 * 0.25 * 3 / 4, "pass"),
        ([mode(12, cm=0.5)] * 2, "eu", 1.2, "needs_evaluation"),
        ([mode(1), mode(1, 6.78)], "ised-6", None, "needs_evaluation"),
        ([mode(1), mode(None)], "fcc", None, "incomplete"),
        ([mode(SPHERE_CM2 * 0.6), mode(SPHERE_CM2 * 0.6), mode(None)], "fcc", None, "fail"),
    ],
)
def test_the_sum_and_its_verdict(modes, rule, ratio, verdict):
    result = evaluated(*modes, rules=rule)
    assert (total_of(result).ratio, result.verdict) == (ratio and approx(ratio, rel=2e-5), verdict)
    assert bool(said(result, "needs_evaluation")) == (verdict == "needs_evaluation")


def test_each_rule_has_its_own_worst_combination():
    modes = mode(1000, 700, radio="A"), mode(2100, 1700, radio="A"), mode(100, radio="B")
    totals = evaluated(*modes, rules="fcc,ised", simultaneous=None).products[0].totals
    assert [total.modes for total in totals] == [["M1", "M3"], ["M2", "M3"]]


@pytest.mark.parametrize(("share", "verdict"), [(0.4, "pass"), (0.6, "incomplete"), (1.1, "fail")])
def test_a_sum_that_nobody_declared_neither_passes_nor_fails_on_an_assumption(share, verdict):
    result = evaluated(mode(SPHERE_CM2 * share), mode(SPHERE_CM2 * 0.5, 5500), simultaneous=None)
    assert (result.verdict, total_of(result).basis) == (verdict, "assumed")
    assert result.products[0].questions == (["simultaneous"] if verdict == "incomplete" else [])


def test_an_option_that_leaves_out_a_declared_sum_is_named():
    result = evaluated(mode(1), mode(1), notes=["M1 and M2 can transmit simultaneously."], simultaneous="none")
    assert "leaves out a sum that the sheet declares" in said(result, "relaxed")


COLUMNS = [
    [
        "Mode",
        "Frequency (MHz)",
        "Ant 1 power (mW)",
        "Ant 2 power (mW)",
        "Ant 1 gain (dBi)",
        "Ant 2 gain (dBi)",
        "R (cm)",
    ],
    ["802.11n", 2450, 100, 100, 0, 10, 20],
]
ROWS = [
    ["Mode", "Frequency (MHz)", "Power (mW)", "Gain (dBi)", "Distance (cm)"],
    ["802.11n chain 0", 2450, 100, 0, 20],
    ["802.11n chain 1", 2450, 100, 10, 20],
]
UNCORRELATED_MW, CORRELATED_MW = 200 * (1 + 10) / 2, 200 * (1 + math.sqrt(10)) ** 2 / 2  # by KDB 662911 D01


@pytest.mark.parametrize("chains", [COLUMNS, ROWS])
@pytest.mark.parametrize(("word", "eirp_mw"), [("uncorrelated", UNCORRELATED_MW), ("correlated", CORRELATED_MW)])
def test_chains_add_whatever_else_is_declared(chains, word, eirp_mw):
    result = result_of([*chains, [], [f"The signals are {word}."]], rules="fcc", simultaneous="none")
    assert total_of(result).ratio == approx(eirp_mw / SPHERE_CM2)


@pytest.mark.parametrize("chains", [COLUMNS, ROWS])
@pytest.mark.parametrize(("reflection", "verdict"), [(2.56, "pass"), (4, "incomplete")])
def test_without_a_word_on_correlation_both_are_tried(chains, reflection, verdict):
    assert result_of(chains, rules="fcc", reflection=reflection).verdict == verdict


def test_a_stated_directional_gain_is_not_raised_again():
    rows = [[*COLUMNS[0], "Directional gain (dBi)"], [*COLUMNS[1], 9.38], [], ["The signals are correlated."]]
    assert modes_of(result_of(rows))[0].eirp_mw == approx(200 * 10**0.938)


def test_a_sum_that_passes_only_under_the_reported_reading_is_incomplete():
    header = ["Mode", "Frequency (MHz)", "Power (mW)", "Gain (dBi)", "Number of antennas", "Distance (cm)"]
    shares = {"WLAN": (0.3, 2), "LTE": (0.6, 1), "BLE": (0.01, 1)}  # the WLAN's power may be that of each antenna
    rows = [[name, 2450, SPHERE_CM2 * share, 0, antennas, 20] for name, (share, antennas) in shares.items()]

    total = total_of(result_of([header, *rows], rules="fcc", simultaneous="WLAN + LTE; BLE + LTE"))

    assert [(each.ratio, each.verdict) for each in total.sums] == [(approx(0.9), "incomplete"), (approx(0.61), "pass")]
