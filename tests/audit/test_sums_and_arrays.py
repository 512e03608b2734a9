"""Sums beside a list of combinations, and directional gains beside their antennas."""

import pytest

from tests.audit.tables import LORA, RATIO, WLAN, table
from tests.workbooks import result_of

BLE = WLAN | {"Mode": "BLE", "Tune-up power (dBm)": 14, RATIO: 0.0079}
MODES = LORA | {RATIO: 0.3261}, WLAN | {RATIO: 0.0315}, BLE


def listed(*sums):
    header = [["Simultaneous transmission"], ["Combination", "Sum of ratios", "Limit"]]
    return table(*MODES, below=[*header, *([names, total, 1] for names, total in sums)])


def test_each_sum_is_of_the_combination_beside_it(mismatches):
    rows = listed(("LoRa + WLAN + BLE", 0.3655), ("WLAN + BLE", 0.0394))
    assert (mismatches(rows), result_of(rows).figures_checked) == ({}, 5)


def test_a_sum_that_drops_a_term_that_it_names_is_wrong(mismatches):
    found = mismatches(listed(("LoRa + WLAN + BLE", 0.334), ("LoRa + BLE", 0.334)))
    assert {cell: (each.recomputed, each.cause) for cell, each in found.items()} == {"B10": ("0.3656", "WLAN left out")}


def test_a_sum_may_have_more_terms_than_it_names(mismatches):
    assert mismatches(listed(("LoRa + WLAN", 0.3655))) == {}


def antennas(gain, label="Directional gain (dBi)"):
    header = ["Band", *(f"Ant {n} (dBi)" for n in range(1, 5)), label]
    return {"MPE": table(WLAN), "Antennas": [header, ["2.4 GHz", 1, 2, 4, 5, gain]]}


# Correlated, uncorrelated, the highest alone, and the highest with one stream and with two.
@pytest.mark.parametrize("gain", [9.16, 3.28, 5, 11.02, 11, 8.01, 6.2])
def test_each_way_to_a_directional_gain_is_accepted(mismatches, gain):
    assert mismatches(antennas(gain)) == {}


@pytest.mark.parametrize("gain", [8.61, 7.16, 4.2, 12.5])
def test_a_directional_gain_that_its_antennas_do_not_give_is_wrong(mismatches, gain):
    assert mismatches(antennas(gain))["F2"].recomputed.startswith("9.16")


def test_a_measured_directional_gain_follows_no_formula(mismatches):
    assert mismatches(antennas(7.16, "Measured directional gain (dBi)")) == {}


@pytest.mark.parametrize(("gain", "wrong"), [(6.07, []), (5.07, ["G3"])])
def test_a_directional_gain_in_a_table_of_modes_is_checked_too(mismatches, gain, wrong):
    mode = {key: value for key, value in WLAN.items() if "gain" not in key}
    gains = {"Ant 1 gain (dBi)": 2, "Ant 2 gain (dBi)": 4, "Directional gain (dBi)": gain}
    assert list(mismatches(table(mode | gains))) == wrong
