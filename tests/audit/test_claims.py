"""Conclusions that the figures contradict, and the warnings that go with an audit."""

import re
from pathlib import Path

import pytest
import xlsxwriter

from mpexl.choices import choose_options
from mpexl.pipeline import Job, process
from tests.audit.tables import BLE, DENSITY, ISED, LORA, RATIO, WLAN, table
from tests.workbooks import cells_with, result_of

SAMPLE = Path(__file__).parents[2] / "sample_workbooks/audit/cellular_gateway.xlsx"
STRONG = LORA | {"Tune-up power (dBm)": 33}  # a ratio of 1.298, which is 1 at 22.79 cm


def only(result, code):
    [finding] = [each for each in result.findings if each.code == code]
    return finding


@pytest.mark.parametrize(
    ("mode", "claimed", "objection"),
    [
        (STRONG, "Pass", "LoRa passes, but its ratio under FCC 47 CFR §1.1310 is 1.298"),
        (LORA, "Fail", "LoRa fails, but its ratio under FCC 47 CFR §1.1310 is 0.3261"),
    ],
)
def test_a_rows_wrong_verdict_is_contradicted(mode, claimed, objection):
    finding = only(result_of(table(mode | {"Result": claimed})), "claim_contradicted")
    assert finding.cell == "MPE!F3"
    assert objection in finding.message


def test_right_verdicts_stand():
    rows = table(STRONG | {"Result": "Fail"}, WLAN | {"Result": "Pass"})
    assert cells_with(result_of(rows), "claim_contradicted") == []


def test_the_products_verdict_counts_its_sums():
    modes = LORA | {"Tune-up power (dBm)": 31}, WLAN | {"Tune-up power (dBm)": 30}  # 0.819 and 0.315
    conclusion = ["Conclusion: the device complies."]
    assert cells_with(result_of(table(*modes, below=[conclusion])), "claim_contradicted") == []
    together = table(*modes, below=[conclusion, ["LoRa and WLAN can transmit simultaneously."]])
    assert cells_with(result_of(together), "claim_contradicted") == ["A7"]


@pytest.mark.parametrize("conclusion", ["Result: pass", "The device complies at 5 mm."])
def test_a_missed_exemption_contradicts_a_pass(conclusion):
    rows = table(BLE | {"Threshold (mW)": 2.717}, below=[[conclusion]])
    assert "is 2.923" in only(result_of(rows), "claim_contradicted").message


@pytest.mark.parametrize(("cm", "verdict", "cells"), [(20, "incomplete", ["A6"]), (25, "pass", [])])
def test_a_concluded_distance_is_also_a_reading_of_the_input(cm, verdict, cells):
    result = result_of(table(STRONG | {"Distance (cm)": 50}, below=[[f"The device complies at {cm} cm."]]))
    assert (result.verdict, cells_with(result, "claim_contradicted")) == (verdict, cells)


@pytest.mark.parametrize("other", [WLAN | {"Tune-up power (dBm)": None}, WLAN | {"Distance (cm)": 0.5}])
def test_a_row_that_does_not_scale_does_not_save_a_concluded_distance(other):
    result = result_of(table(STRONG | {"Distance (cm)": 50}, other, below=[["The device complies at 20 cm."]]))
    assert "is 1.298 there" in only(result, "claim_contradicted").message


def test_a_wrong_concluded_distance_is_one_error_and_is_still_asked_about():
    [result] = process([Job(SAMPLE, choose_options())])

    assert [finding.code for finding in result.findings if finding.cell == "MPE!A50"] == ["claim_contradicted"]
    assert result.verdict == "incomplete"
    assert any(question.decides and question.cell == "MPE!A50" for question in result.open_questions)


def test_a_second_distance_in_the_conclusion_keeps_its_own_error():
    conclusion = "The device complies at 20 cm. It is worn on a belt."
    result = result_of(table(STRONG | {"Distance (cm)": 50}, below=[[conclusion]]))
    assert cells_with(result, "claim_contradicted") == ["A6"]
    assert "A6" in cells_with(result, "distances_differ")


def test_the_advised_distance_passes():
    [printed] = process([Job(SAMPLE, choose_options())])
    advised = re.search(r"It passes from (\S+ cm)", only(printed, "claim_contradicted").message)[1]
    [followed] = process([Job(SAMPLE, choose_options(distance=advised))])
    assert (printed.verdict, advised, followed.verdict) == ("incomplete", "26.9 cm", "pass")


@pytest.mark.parametrize(("total", "cells"), [(0.3576, []), (0.3281, ["B9"])])
def test_a_sum_that_is_not_the_worst_combination_is_contradicted(total, cells):
    ble = WLAN | {"Mode": "BLE", "Tune-up power (dBm)": 8, RATIO: 0.002}
    below = [["WLAN or BLE can transmit simultaneously with LoRa."], ["Sum of MPE ratios", total]]
    result = result_of(table(LORA | {RATIO: 0.3261}, WLAN | {RATIO: 0.0315}, ble, below=below))
    assert (cells_with(result, "claim_contradicted"), cells_with(result, "value_mismatch")) == (cells, [])


def test_a_claim_under_no_named_rule_stands_if_one_rule_bears_it_out():
    mode = LORA | {"Tune-up power (dBm)": 30, "Result": "Pass"}  # 0.65 for the FCC, 1.43 for ISED
    assert cells_with(result_of(table(mode, title="Results")), "claim_contradicted") == []
    assert cells_with(result_of(table(mode, title=ISED)), "claim_contradicted") == ["F3"]


def test_a_typed_number_among_formulas_is_reported():
    densities = ["=10^((C3+D3)/10)/(4*PI()*E3^2)", 0.1989, "=10^((C5+D5)/10)/(4*PI()*E5^2)"]
    result = result_of(table(*(LORA | {"Mode": f"LoRa {n}", DENSITY: each} for n, each in enumerate(densities))))
    assert cells_with(result, "typed_over_formula") == ["F4"]


def test_a_stale_result_is_reported_with_the_fresh_one(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "lab.xlsx") as workbook:
        sheet = workbook.add_worksheet("MPE")
        for row, cells in enumerate(table(LORA | {DENSITY: None})):
            sheet.write_row(row, 0, cells)
        sheet.write_formula("F3", "=10^((C3+D3)/10)/(4*PI()*E3^2)", None, 0.0997)
    [result] = process([Job(tmp_path / "lab.xlsx", choose_options())])
    finding = only(result, "stale_result")
    assert finding.cell == "MPE!F3"
    assert "0.0997 is stale: the formula now gives 0.1989" in finding.message


def test_a_tune_up_below_the_measured_power_is_reported():
    assert cells_with(result_of(table(LORA | {"Measured power (dBm)": 27.4})), "tune_up_below_measured") == ["F3"]
    assert cells_with(result_of(table(LORA | {"Measured power (dBm)": 26.4})), "tune_up_below_measured") == []


def test_a_superseded_edition_comes_with_the_ratio_under_the_current_one():
    message = only(result_of(table(LORA, title="ISED RSS-102 Issue 4")), "superseded_rule").message
    assert "Under ISED RSS-102 Issue 6 the worst ratio is 0.719" in message
    assert cells_with(result_of(table(LORA, title=ISED)), "superseded_rule") == []
