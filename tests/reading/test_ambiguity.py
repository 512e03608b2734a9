"""Cells that are doubtful, absurd or implausible. At 20 cm the FCC's limit is an EIRP of 37.01 dBm."""

import math

import pytest

from tests.workbooks import HEADER, cells_with, modes_of, result_of


def judged(header, row, *notes, **options):
    result = result_of([header, row, *([note] for note in notes)], **{"rules": "fcc", **options})
    eirp_mw = modes_of(result)[0].eirp_mw
    return result.verdict, eirp_mw and round(10 * math.log10(eirp_mw), 1)


@pytest.mark.parametrize(
    ("more", "gain", "power", "values", "expected"),
    [
        (["Power (mW)"], 6, 30, [1001], ("pass", 36)),
        (["Tune-up power (mW)"], 6, 30, [2000], ("incomplete", 39)),
        (["Tune-up power (mW)"], 0, 30, [2000], ("pass", 33)),
        (["Gain (numeric)"], 6, 30, [6], ("incomplete", 37.8)),
        (["Measured power (dBm)"], 6, 30, [32], ("incomplete", 36)),
        (["Measured power (dBm)"], 6, "30±1", [29], ("pass", 37)),
        (["EIRP (dBm)"], 6, 30, [38], ("incomplete", 36)),
        (["EIRP (dBm)"], 8, 30, [30], ("fail", 38)),
        (["Duty (%)"], 12, 30, [0.5], ("incomplete", 39)),
        (["Duty (%)"], 12, 30, ["0.5 %"], ("pass", 19)),
        (["Duty (%)"], 12, 30, [(0.5, "0%")], ("fail", 39)),
        (["Duty cycle"], 12, 30, ["1:8"], ("pass", 33)),
        (["Duty factor (dB)"], 12, 30, [-9.03], ("pass", 33)),
        (["Tx slots"], 12, 30, [2], ("pass", 36)),
        (["Duty (%)"], 6, 30, [None], ("pass", 36)),
        (["Number of antennas"], 5, 30, [2], ("incomplete", 35)),
        (["Tolerance (dB)"], 6, 30, [None], ("incomplete", None)),
        (["Beamforming gain (dB)"], 5, 30, [3], ("fail", 38)),
    ],
)
def test_each_reading_must_agree(more, gain, power, values, expected):
    assert judged([*HEADER, *more], ["A", 2450, gain, power, 20, *values]) == expected


def test_a_duty_cycle_beside_an_average_power_may_be_in_it_already():
    header = ["Mode", "Frequency (MHz)", "Gain (dBi)", "Average power (dBm)", "Distance (cm)", "Duty (%)"]
    assert judged(header, ["A", 2450, 9, 30, 20, 50]) == ("incomplete", 36)


@pytest.mark.parametrize(
    ("notes", "expected"), [((), ("incomplete", 36)), (("Chains are uncorrelated",), ("pass", 36))]
)
def test_chains_are_tried_as_correlated_unless_the_sheet_says(notes, expected):
    header = ["Mode", "Frequency (MHz)", "Gain (dBi)", "Chain 0 (dBm)", "Chain 1 (dBm)", "Distance (cm)"]
    assert judged(header, ["A", 2450, 6, 27, 27, 20], *notes) == expected


def test_a_prediction_frequency_is_tried_at_the_strictest_of_its_band():
    header = ["Mode", "Band (MHz)", "Prediction frequency (MHz)", "EIRP (dBm)", "Distance (cm)"]
    assert judged(header, ["A", "699-960", 950, 34.5, 20]) == ("incomplete", 34.5)


@pytest.mark.parametrize(
    ("name", "title", "power", "verdict"),
    [
        ("Sheet1", "", 8, "incomplete"),
        ("Sheet1", "", -5, "pass"),
        ("Sheet1", "Mobile device", 8, "pass"),
        ("MPE", "", 40, "incomplete"),
    ],
)
def test_a_missing_distance_is_assumed_and_the_other_case_tried(name, title, power, verdict):
    assert result_of({name: [[title], HEADER[:4], ["BT", 2402, 0, power]]}, rules="fcc").verdict == verdict


def test_a_missing_distance_comes_from_the_printed_densities():
    result = result_of([[*HEADER[:4], "S (mW/cm²)"], ["A", 2450, 10, 30, 0.6496]], rules="fcc")
    assert (result.verdict, modes_of(result)[0].distance_cm) == ("pass", 35)


@pytest.mark.parametrize(
    ("column", "value", "code"),
    [
        (3, 400, "absurd_input"),
        (3, "NaN", "unreadable_input"),
        (3, "18 dBx", "unreadable_input"),
        (3, "18 cm", "absurd_input"),
        (3, True, "unreadable_input"),
        (3, "1e999", "unreadable_input"),
        (2, "inf", "unreadable_input"),
        (2, None, "missing_input"),
        (1, 0, "absurd_input"),
        (1, -2412, "absurd_input"),
        (1, (45000, "d-mmm"), "unreadable_input"),
        (4, 0, "absurd_input"),
        (4, -20, "absurd_input"),
        (4, "<20", "absurd_input"),
        (5, 150, "absurd_input"),
        (5, 0, "absurd_input"),
    ],
)
def test_an_input_that_cannot_be_right_is_a_finding_at_its_cell(column, value, code):
    row = ["Link", 2412, 2, 18, 20, 100]
    row[column] = value
    result = result_of([[*HEADER, "Duty (%)"], row])
    assert result.verdict == "incomplete"
    assert cells_with(result, code) == [f"{'ABCDEF'[column]}2"]


def test_gigahertz_under_megahertz_is_mended_for_a_named_band_and_doubted_otherwise():
    named = result_of([HEADER, ["Wi-Fi", 2.4, 8, 30, 20]], rules="fcc")
    assert (named.verdict, cells_with(named, "implausible_input")) == ("fail", ["B2"])
    assert result_of([HEADER, ["Link", 2.4, 8, 30, 20]], rules="fcc").verdict == "incomplete"


def test_metres_under_centimetres_are_doubted():
    result = result_of([HEADER, ["Router", 2412, 3, 20, 0.2]], rules="fcc")
    assert (result.verdict, cells_with(result, "implausible_input")) == ("incomplete", ["E2"])


@pytest.mark.parametrize(
    ("title", "rules", "exposure"),
    [
        ("RF exposure", ["fcc", "ised-6"], "general"),
        ("FCC ID: 2ABCD-X1, IC: 1234-X1", ["fcc", "ised-6"], "general"),
        ("RSS-102 Issue 5, March 2015", ["ised-5"], "general"),
        ("EN IEC 62311:2020", ["eu"], "general"),
        ("47 CFR 2.1091, exposure category: occupational/controlled", ["fcc"], "occupational"),
        ("Not for occupational use", ["fcc", "ised-6"], "general"),
        ("(A) Limits for occupational/controlled exposure", ["fcc", "ised-6"], "general"),
        (
            "Occupational/controlled limits apply where persons are exposed as a consequence of their employment.",
            ["fcc", "ised-6"],
            "general",
        ),
        ("The gain is controlled by software", ["fcc", "ised-6"], "general"),
    ],
)
def test_rules_and_tier_come_from_explicit_statements(title, rules, exposure):
    totals = result_of([[title], HEADER, ["A", 2412, 2, 18, 20]]).products[0].totals
    assert [(total.rule, total.exposure) for total in totals] == [(rule, exposure) for rule in rules]


def test_each_edition_that_a_sheet_names_is_evaluated():
    totals = result_of([["RSS-102 Issue 6"], ["RSS-102 Issue 4"], HEADER, ["A", 2412, 2, 18, 20]]).products[0].totals
    assert [total.rule for total in totals] == ["ised-6", "ised-4"]


def test_a_measured_density_far_over_the_calculated_one_is_not_taken_for_it():
    rows = [[*HEADER, "Measured power density (mW/cm²)"], ["A", 900, 2, 18, 20, 1]]
    assert result_of(rows, rules="fcc").verdict == "fail"


@pytest.mark.parametrize(("gain", "duty"), [(None, 0.1), (2, 1)])
def test_a_nameless_row_shares_a_duty_cycle_only_if_it_shares_the_gain(gain, duty):
    rows = [[*HEADER, "Duty (%)"], ["A", 2412, 2, 18, 20, 10], [None, 2462, gain, 18, 20]]
    assert [mode.duty for mode in result_of(rows).products[0].modes] == pytest.approx([0.1, duty])
