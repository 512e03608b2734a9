"""Permitted gains that are right for each band alone, held to the sums.

At 20 cm the FCC's limit is an EIRP of 37.01 dBm, so 24 dBm may have 13.01 dBi alone. The host's 31 dBm takes a quarter
of the limit and leaves 11.76 dBi, or 8.75 dBi for each of two bands.
"""

from pathlib import Path

import pytest

from mpexl.choices import choose_options
from mpexl.pipeline import Job, process
from tests.workbooks import cells_with, grid, result_of

HEAD = (
    "Radio | Mode | Frequency (MHz) | Tune-up power (dBm) | Antenna gain (dBi) | Distance (cm) | EIRP limit (dBm)"
    " | Max allowed gain (dBi)"
)
WITH_THE_HOST = "WWAN can transmit simultaneously with WLAN."
ALL_THREE = "LTE B2, NR n41 and Wi-Fi can transmit simultaneously."


def module(lte_dbi, nr_dbi, note, nr_radio="WWAN"):
    rows = (
        f"WWAN | LTE B2 | 1850 | 24 | 2 | 20 | 40 | {lte_dbi}\n"
        f"{nr_radio} | NR n41 | 2496 | 24 | 2 | 20 | 40 | {nr_dbi}\n"
        "WLAN | Wi-Fi | 2412 | 28 | 3 | 20 | - | -"
    )
    return result_of(grid(f"{HEAD}\n{rows}\n\n{note}"), rules="fcc")


def warnings(result):
    return [finding for finding in result.findings if finding.code == "gain_over_sums"]


def test_gains_that_overfill_a_declared_sum_get_one_warning_with_both_figures():
    result = module(13.01, 12.51, ALL_THREE, "NR")
    [warning] = warnings(result)

    assert (result.verdict, warning.severity, warning.cell) == ("pass", "warning", "MPE!H2")
    assert "LTE B2 at 13.01 dBi (the sums leave 8.75) and NR n41 at 12.51 dBi (the sums leave 8.75)" in warning.message
    assert cells_with(result, "value_mismatch") == []


def test_a_band_within_its_share_is_not_named():
    [warning] = warnings(module(13.01, 5.01, ALL_THREE, "NR"))
    assert "NR n41" not in warning.message


@pytest.mark.parametrize("gains", [(8.75, 8.75), (10.72, 5.01)])  # the second is 0.59 + 0.158 + 0.25
def test_the_lab_may_share_out_the_limit_in_its_own_way(gains):
    assert warnings(module(*gains, ALL_THREE, "NR")) == []


@pytest.mark.parametrize("note", ["", "WWAN and WLAN cannot transmit simultaneously."])
def test_sums_that_the_workbook_does_not_declare_contradict_no_gain(note):
    assert warnings(module(13.01, 13.01, note)) == []


def test_a_gain_that_is_wrong_alone_is_reported_once():
    result = module(15.01, 5.01, WITH_THE_HOST)
    assert (cells_with(result, "value_mismatch"), warnings(result)) == (["H2"], [])


def test_the_sample_modules_own_gains_hold_in_its_sums():
    sample = Path(__file__).parents[2] / "sample_workbooks/made_up/cellular_module.xlsx"
    [result] = process([Job(sample, choose_options())])
    assert (result.verdict, result.findings) == ("pass", [])
