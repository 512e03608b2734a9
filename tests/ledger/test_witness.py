"""The lab's own results bear witness to our reading, and one that is worse than ours is never overruled."""

import pytest

from tests.workbooks import HEADER, cells_with, modes_of, result_of

RESULTS = [*HEADER, "Power density (mW/cm²)", "Limit (mW/cm²)", "Result"]
INPUTS = ["WLAN", 2437, 5, 30, 20]  # 3162 mW at 20 cm is 0.6291 mW/cm²


@pytest.mark.parametrize(
    ("printed", "evidence"),
    [([0.629, 1], "confirmed"), ([None, 1], "unconfirmed"), ([0.0629, 1], "contradicted")],
)
def test_each_mode_has_its_evidence(printed, evidence):
    assert modes_of(result_of([RESULTS, INPUTS + printed], rules="fcc"))[0].evidence == evidence


@pytest.mark.parametrize(
    ("printed", "cell"),
    [([1.258, 1], "F2"), ([0.629, 0.1], "G2"), ([0.629, 1, "Fail"], "H2"), ([None, None, "NG"], "H2")],
)
def test_a_result_that_is_worse_than_ours_keeps_the_product_from_passing(printed, cell):
    found = result_of([RESULTS, INPUTS + printed], rules="fcc")
    assert (found.verdict, cells_with(found, "worse_in_the_sheet")) == ("incomplete", [cell])


def test_a_result_that_is_worse_but_within_the_limit_is_only_a_mistake():
    found = result_of([RESULTS, [*INPUTS, 0.9, 1]], rules="fcc")
    assert (found.verdict, [finding.code for finding in found.findings]) == ("pass", ["value_mismatch"])


def test_a_fail_on_the_cover_counts_and_that_of_another_test_does_not():
    def verdict(label):
        return result_of({"Cover": [[label, "Fail"]], "MPE": [HEADER, INPUTS]}, rules="fcc").verdict

    assert (verdict("Overall result"), verdict("Surge immunity")) == ("incomplete", "pass")


@pytest.mark.parametrize(
    "legend",
    [
        [["The sample meets the requirement", "Pass"], ["The sample does not meet it", "Fail"]],
        [["P: pass, F: fail"]],
        [["Short exposures may exceed the reference levels."]],
    ],
)
def test_a_legend_of_verdicts_is_no_verdict(legend):
    found = result_of([HEADER, INPUTS, [], *legend], rules="fcc")
    assert (found.verdict, found.findings) == ("pass", [])


def test_a_fail_that_the_inputs_explain_gives_way_to_a_longer_distance():
    rows = [RESULTS, ["WLAN", 2437, 8, 30, 20, 1.255, 1, "Fail"]]
    assert [result_of(rows, rules="fcc", distance=cm).verdict for cm in (None, "30cm")] == ["fail", "pass"]


@pytest.mark.parametrize(("factors", "cells"), [([0.5] * 4, ["F2"]), ([0.5, 0.5, 0.5, 0.7], ["F2", "F3", "F4", "F5"])])
def test_a_column_that_differs_in_one_way_is_one_finding(factors, cells):
    rows = [
        [f"Mode {dbm}", 2437, 0, dbm, 20, round(10 ** (dbm / 10) / 5026.55 * factor, 6)]
        for dbm, factor in zip((20, 21, 22, 23), factors, strict=True)
    ]
    assert cells_with(result_of([RESULTS[:6], *rows], rules="fcc"), "value_mismatch") == cells


def test_a_declared_fail_stays_one_beside_wording_that_is_not_understood():
    rows = [
        HEADER,
        INPUTS,
        ["LTE B2", 1880, 5, 30, 20],
        [],
        ["WLAN and LTE can transmit simultaneously in hotspot use."],
    ]
    rows += [["Co-location with foreign gear was not examined."]]
    assert result_of(rows, rules="fcc").verdict == "fail"


def test_a_rule_about_sums_is_no_declaration():
    rows = [["Transmitters that work simultaneously should comply with:"], ["Σ S/L ≤ 1"], [], HEADER]
    found = result_of([*rows, ["WLAN", 2437, 0, 20, 20], ["BLE", 2402, 0, 5, 20]], rules="fcc")
    assert (found.products[0].totals[0].basis, cells_with(found, "unmatched_name")) == ("assumed", [])
