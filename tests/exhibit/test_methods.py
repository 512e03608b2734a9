"""Markets, tiers, time averaging, dishes, chargers and modules in the exhibit."""

import math
import re

import pytest

from mpexl.writing.exhibit.columns import figures, ratios
from tests.exhibit.exhibits import LOUD, QUIET, RADIOS, Exhibit
from tests.workbooks import HEADER

pytestmark = pytest.mark.usefixtures("blank_plots")

MARKETS = {
    "FCC": [["FCC 47 CFR 1.1310"], HEADER, ["Wi-Fi high", 2437, 6, 31, 30]],
    "EU": [["EN IEC 62311"], HEADER, ["Wi-Fi low", 2437, 6, 14, 20]],
}
DISH = ["Mode", "Frequency (MHz)", "Antenna gain (dBi)", "Tune-up power (W)", "Dish diameter (m)"]
COILS = ["Mode", "Frequency (kHz)", "Measured E-field (V/m)", "Measured H-field (A/m)", "Distance (cm)"]
MODULE = [
    "Band",
    "Frequency (MHz)",
    "Tune-up power (dBm)",
    "Antenna gain (dBi)",
    "ERP/EIRP limit (dBm)",
    "Distance (cm)",
]


def module(gain):
    header = [*MODULE, "Max allowed gain (dBi)"]
    return [header, ["LTE B2", "1850-1910", 24, gain, 33, 20, 9], ["LTE B12", "699-716", 24, gain, 36.9, 20, 9.69]]


def test_each_market_has_a_chapter_with_its_own_modes_distance_and_statement():
    exhibit = Exhibit.of(MARKETS)
    assert exhibit.styled("Heading 1")[-2:] == ["FCC", "EU"]
    assert [row["Separation"] for row in exhibit.rows_with("Separation")] == ["30 cm", "20 cm"]
    assert "To meet the EU limits, install and use it with at least 20 cm" in exhibit.styled("Quote")[1]
    assert [[row["Mode"] for row in table] for table in exhibit.tables if "Duty (%)" in table[0]] == [
        ["Wi-Fi high"],
        ["Wi-Fi low"],
    ]
    assert [re.search(r"at least (\d+)", text)[1] for text in exhibit.styled("Quote")] == ["30", "20"]


def test_a_market_that_is_left_out_is_named_and_its_modes_are_not_listed():
    exhibit = Exhibit.of(MARKETS, rules="fcc")
    assert [row["Mode"] for row in exhibit.rows_with("Duty (%)")] == ["Wi-Fi high"]
    assert "The rows for EU (Wi-Fi low) are not evaluated" in exhibit.text
    assert "--" not in exhibit.text


@pytest.mark.parametrize(("public_cm", "distances"), [(150, ["150", "70"]), (100, [])])
def test_the_operator_gets_a_statement_only_if_the_bystanders_pass_too(public_cm, distances):
    # 50 W reach 1 mW/cm² at 63 cm, and 0.2 mW/cm² at 141 cm.
    rows = [
        ["Exposure", *HEADER],
        ["Occupational", "VHF", 150, 0, 47, 70],
        ["General population", "VHF", 150, 0, 47, public_cm],
    ]
    exhibit = Exhibit.of(rows, rules="fcc")
    assert exhibit.styled("Heading 1")[-2:] == ["General population exposure", "Occupational exposure"]
    assert [re.search(r"at least (\d+)", text)[1] for text in exhibit.styled("Quote")] == distances


def test_each_rule_averages_over_its_own_window():
    exhibit = Exhibit.of([[*HEADER, "On time (s)", "Period (s)"], ["Link", 2450, 0, 30, 20, 600, 1200]])
    rows = exhibit.rows_with("Averaging time (minutes)")[-2:]
    assert [list(row.values())[2:] for row in rows] == [["600", "1200", "30", "66.67"], ["600", "1200", "6", "100"]]


def test_a_pulse_is_shown_against_its_cap():
    exhibit = Exhibit.of([[*HEADER, "Duty cycle"], ["Radar", 9400, 30, 60, 200, "0.01%"]], rules="eu")
    (row,) = exhibit.rows_with("Pulse ratio")
    # 1 MW over 4π·2² m².
    assert list(row.values())[2:] == ["19894", "10000", "1.989"]
    assert "1000 times the limit (Recommendation 1999/519/EC" in exhibit.text


def test_a_dish_has_a_verdict_for_each_region_and_a_safe_distance():
    exhibit = Exhibit.of([DISH, ["Uplink", 14000, 41, 10, 1]], rules="fcc")
    rows = exhibit.rows_with("Region")
    assert float(rows[0]["Highest density (mW/cm²)"]) == pytest.approx(4e4 / (math.pi * 50**2), rel=1e-3)
    assert [row["Result in the region"] for row in rows] == ["FAIL"] * 4 + ["PASS"]
    far_m = math.sqrt(1e4 * 10**4.1 / (4 * math.pi)) / 100
    assert float(re.search(r"limit is met from ([\d.]+) m", exhibit.text)[1]) == pytest.approx(far_m, abs=0.01)
    assert exhibit.styled("Quote") == []


def test_a_weak_dish_passes_in_every_region():
    exhibit = Exhibit.of([DISH, ["Link", 14000, 41, 0.5, 1]], rules="fcc")
    assert "in every region" in exhibit.styled("Exhibit Passed")[0]
    assert "[not given]" not in exhibit.styled("Quote")[0]


@pytest.mark.parametrize(
    ("h_a_m", "stands"),
    [(0.326, "20 % of its limit, which is below"), (0.978, "60 % of its limit, which is not below")],
)
def test_a_charger_shows_both_fields_and_the_inquiry_mark(h_a_m, stands):
    exhibit = Exhibit.of([COILS, ["Pad", 140, 6.14, h_a_m, 20]], rules="fcc")
    (row,) = exhibit.rows_with("H ratio")
    assert (float(row["E ratio"]), float(row["H ratio"])) == pytest.approx((1e-4, (h_a_m / 1.63) ** 2))
    assert f"{stands} the 50 % mark" in exhibit.between("Conclusion", "Statement for")
    assert "between the equipment and" in exhibit.styled("Quote")[0]


def test_coils_have_a_sum_for_stimulation_and_one_for_heating():
    rows = [
        COILS,
        ["Coil A", 146, 1, 2, 20],
        ["Coil B", 146, 1, 1, 20],
        [],
        ["Coil A and Coil B transmit simultaneously."],
    ]
    text = Exhibit.of(rows, rules="eu").text
    # Both limits are 5 A/m at 146 kHz.
    assert re.search(r"Sum for nerve stimulation.*\n.*0.4\+0.2=0.6≤1", text)
    assert re.search(r"Sum for heating.*\n.*0.16\+0.04=0.2≤1", text)


@pytest.mark.parametrize("gain", [2, None])
def test_a_gain_table_says_what_binds_and_only_a_known_gain_passes(gain):
    exhibit = Exhibit.of(module(gain), rules="fcc", simultaneous="none", gain_table=True)
    found = [
        (row["Band"], row["Maximum permitted gain (dBi)"], row["Limited by"]) for row in exhibit.rows_with("Limited by")
    ]
    # 0.466 mW/cm² at 20 cm is 33.696 dBm.
    assert found == [("LTE B2", "9.00", "Service limit"), ("LTE B12", "9.69", "FCC exposure")]
    assert "The antenna gain must not exceed" in exhibit.styled("Quote")[0]
    assert bool(re.search(r"complies|PASS", exhibit.text)) is (gain is not None)
    assert not re.search(r"blank|xemption", exhibit.text)


@pytest.mark.parametrize(
    ("rule", "clause", "limit"), [("uk", "1999/519/EC", "10"), ("china", "GB 8702-2014, Table 1", "0.4")]
)
def test_other_markets_cite_their_own_limits(rule, clause, limit):
    exhibit = Exhibit.of(QUIET, rules=rule)
    assert clause in exhibit.styled("Caption")[0]
    assert list(exhibit.rows_with("Ratio")[0].values())[3] == limit


def test_a_plain_product_sees_none_of_the_methods():
    text = Exhibit.of(LOUD, distance="30cm").text
    assert not re.search(r"window|pulse|aperture|stimulation|heating|permitted|[Cc]hain|Separation\n", text)


def test_a_sum_names_its_radios_once_and_one_within_another_is_left_out():
    rows = [RADIOS, *(["WLAN", f"Rate {n}", 2412, 2, 10 + n, 20] for n in range(9))]
    rows += [["Zigbee", "O-QPSK", 2405, 0, 8, 20], ["LoRa", "SF7", 915, 0, 14, 20]]
    exhibit = Exhibit.of(rows, rules="fcc", simultaneous="WLAN + Zigbee; WLAN + Zigbee + LoRa")
    assert re.findall(r"Sum: (.*?)\. ", exhibit.text) == ["WLAN + Zigbee + LoRa"]
    assert exhibit.text.count("can transmit simultaneously") == 1
    assert [row["Radio"] for row in exhibit.rows_with("Ratio")][-2:] == ["Zigbee", "LoRa"]


def test_two_bands_of_one_radio_are_both_named_in_their_sum():
    rows = [
        RADIOS,
        ["WWAN", "LTE B2", 1880, 2, 23, 20],
        ["WWAN", "NR n5", 836, 1, 23, 20],
        ["BT", "BLE", 2402, 0, 8, 20],
    ]
    exhibit = Exhibit.of(rows, rules="fcc", simultaneous="LTE B2 + NR n5 + BT")
    assert "Sum: LTE B2 + NR n5 + BT." in exhibit.text


def test_a_wristband_is_neither_kept_away_nor_advised_to_move():
    def wristband(dbm):
        return Exhibit.of([[*HEADER, "Condition"], ["BLE", 2450, 0, dbm, 0.5, "Limb"]], rules="fcc")

    assert "in contact with the limbs" in wristband(0).styled("Quote")[0]
    assert "A separation of" not in wristband(15).text


def test_an_unchecked_figure_is_a_comment_and_no_part_of_the_text():
    exhibit = Exhibit.of([HEADER, ["BLE", 2450, 0, 0, 0.5]], rules="ised")
    assert "not checked against" in exhibit.comments
    assert "not checked against" not in exhibit.text


@pytest.mark.parametrize(
    ("values", "cells"),
    [
        ([0.25, 0.00121, None], ["0.25000", "0.00121", "–"]),
        ([20.0, 22.5], ["20.0", "22.5"]),
        ([794.33, 0.0000123], ["794.33", "0.0000123"]),
    ],
)
def test_a_column_has_even_decimals_but_shows_no_figure_as_zero(values, cells):
    assert figures("", values).cells == cells


def test_no_ratio_over_1_looks_like_1_in_a_column():
    assert ratios("", [1.00001, 0.25]).cells == ["1.00001", "0.25"]
