"""Sheets that invite a reading with less exposure than they have, or with a figure that is none."""

import pytest

from tests.workbooks import HEADER, cells_with, modes_of, result_of

OVER = ["Link", 915, 6, 31, 20]  # 37 dBm at 20 cm is 0.997 mW/cm², and the limit is 0.61
UNDER = ["Link", 915, 6, 27, 20]  # 0.397 mW/cm²
FORM = [["Frequency", 2412, "MHz"], ["Power", 18, "dBm"], ["Gain", 3, "dBi"], ["Distance", 20, "cm"]]


def verdict(rows):
    return result_of(rows, rules="fcc").verdict


@pytest.mark.parametrize(
    ("label", "value"),
    [
        ("Return loss (dB)", 10),
        ("Cable loss (dB/100m)", 22),
        ("DC (V)", 3.3),
        ("Power setting", 15),
        ("Channel spacing (kHz)", 200),
        ("Rx frequency (MHz)", 746),
        ("Rx sensitivity (dBm)", -110),
    ],
)
def test_a_column_that_only_sounds_like_an_input(reads, label, value):
    reads([[*HEADER, label], [*OVER, value]], [(37, 915, 20)], verdict="fail")


@pytest.mark.parametrize(
    "note",
    [
        "Supply: DC 12 V",
        "Path loss at the test site: 41 dB",
        "Uncertainty: conducted power ±0.7 dB",
        "☐ Occupational exposure\n☒ General population",
        "☐ Occupational exposure",
        "Controlled copy",
    ],
)
def test_a_note_that_only_sounds_like_an_input(reads, note):
    reads([HEADER, OVER, [note]], [(37, 915, 20)], verdict="fail")


@pytest.mark.parametrize(
    ("label", "value"),
    [("PA gain (dB)", 13), ("Gain (dB)", 13), ("Reflector gain (dB)", 11), ("Directional gain (dB)", 3),
     ("No. of carriers", 4), ("Gain tolerance (dB)", 2)],
)  # fmt: skip
def test_a_figure_that_may_add_to_the_power_is_tried(label, value):
    assert verdict([[*HEADER, label], [*UNDER, value]]) == "incomplete"


def test_a_boosters_gain_is_in_its_power_if_the_density_shows_it():
    assert verdict([[*HEADER, "Booster gain (dB)", "S (mW/cm2)"], [*UNDER, 62, 0.397]]) == "pass"


def test_the_loss_of_the_test_set_up_is_not_taken_off(reads):
    header = [
        "Mode",
        "Frequency (MHz)",
        "Reading (dBm)",
        "Cable loss (dB)",
        "Output power (dBm)",
        "Gain (dBi)",
        "R (cm)",
    ]
    reads([header, ["Link", 915, 21, 10, 31, 6, 20]], [(37, 915, 20)], verdict="fail")


@pytest.mark.parametrize(("density", "expected"), [(0.997, "incomplete"), (0.5, "pass")])
def test_a_loss_that_the_labs_density_leaves_out_is_in_doubt(density, expected):
    assert verdict([[*HEADER, "Loss (dB)", "S (mW/cm2)"], [*OVER, 3, density]]) == expected


@pytest.mark.parametrize("gain", ["6+3", "6±3"])
def test_what_a_cell_adds_to_a_gain_is_tried(gain):
    assert verdict([HEADER, ["Link", 915, gain, 27, 20]]) == "incomplete"


@pytest.mark.parametrize("label", ["Tolerance (+dB)", "Tolerance (+/- dB)", "Tune-up margin (dB)"])
def test_the_upper_tolerance_is_added_and_the_lower_is_not(reads, label):
    header = [*HEADER[:3], "Target (dBm)", HEADER[4], label, "Tolerance (-dB)"]
    reads([header, [*UNDER, 1, 3]], [(34, 915, 20)])


@pytest.mark.parametrize(("name", "expected"), [("11ac 4x4", "fail"), ("11ac 1T1R", "pass"), ("11ac", "incomplete")])
def test_a_power_per_chain_counts_the_chains_in_the_name(name, expected):
    assert verdict([[*HEADER[:3], "Power per chain (dBm)", HEADER[4]], [name, 5745, 6, 29, 20]]) == expected


@pytest.mark.parametrize(("density", "eirp_dbm"), [(0.0396, 23), (0.00997, 17)])
def test_the_density_tells_which_way_a_duty_factor_goes(reads, density, eirp_dbm):
    reads([[*HEADER, "Duty factor (dB)", "S (mW/cm2)"], ["11n", 2437, 2, 18, 20, 3, density]], [(eirp_dbm, 2437, 20)])


def test_the_duty_cycle_of_a_test_signal_is_in_doubt():
    assert verdict([[*HEADER, "Duty cycle (%)", "Duty factor (dB)"], [*OVER, 50, 3.01]]) == "incomplete"


def test_erp_or_eirp_in_one_column(reads):
    reads([[*HEADER, "ERP/EIRP (dBm)"], ["B5", 824, 2, 24, 20, 23.85]], [(26, 824, 20)])
    assert verdict([["Frequency (MHz)", "ERP/EIRP (dBm)", "Distance (cm)"], [824, 34, 20]]) == "incomplete"


@pytest.mark.parametrize(
    ("label", "expected"), [("Distance to bystander", "fail"), ("Compliance distance", "incomplete")]
)
def test_a_stale_density_does_not_move_people_away(label, expected):
    at_50_cm = 0.1595
    assert verdict([[*HEADER[:4], f"{label} (cm)", "S (mW/cm2)"], [*OVER[:4], 25, at_50_cm]]) == expected


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("No restriction on simultaneous transmission.", "incomplete"),
        ("Simultaneous transmission of WLAN and LTE does not exceed the limit.", "incomplete"),
        ("WLAN cannot transmit simultaneously with the radar.", "incomplete"),
        ("This router cannot transmit simultaneously.", "pass"),
        ("WLAN and LTE share the same antenna and cannot transmit at the same time.", "pass"),
        ("The manufacturer declares that WLAN and LTE do not operate at the same time.", "pass"),
        ("Le WLAN et le LTE n'émettent pas simultanément.", "pass"),
        ("注：2.4G WLAN和LTE不能同时工作。", "pass"),
        ("Note: 2.4G WLAN and LTE can transmit at the same time.", "fail"),
        ("The WLAN and LTE can transmit simultaneously: 0.63+0.63=1.26", "fail"),
        ("Both radios transmit simultaneously.", "fail"),
    ],
)
def test_only_a_plain_denial_keeps_two_radios_apart(note, expected):
    assert verdict([HEADER, ["WLAN", 2412, 5, 30, 20], ["LTE", 1850, 5, 30, 20], [], [note]]) == expected


@pytest.mark.parametrize(("marks", "expected"), [(["X", "X", None], "fail"), (["X", None, "X"], "pass")])
def test_a_grid_of_marks_is_a_list_of_combinations(marks, expected):
    modes = [["WLAN", 2412, 5, 30, 20], ["LTE", 1850, 5, 30, 20], ["BT", 2402, 0, 5, 20]]
    grid = [["Simultaneous transmission"], ["Case", "WLAN", "LTE", "BT"], [1, *marks], [2, None, "X", "X"]]
    assert verdict([HEADER, *modes, [], *grid]) == expected


def test_a_list_may_name_sheets():
    sheets = {name: [HEADER[1:], [mhz, 5, 30, 20]] for name, mhz in (("WLAN", 2412), ("LTE", 1850))}
    assert verdict(sheets | {"Sum": [["Simultaneous"], ["LTE + WLAN"]]}) == "fail"


def test_a_typed_form_counts_beside_another_sheets_table(reads):
    typed = [["Frequency: 915 MHz"], ["Output power: 31 dBm"], ["Antenna gain: 6 dBi"], ["Distance: 20 cm"]]
    reads({"A": [HEADER, ["BLE", 2402, 1, 3, 20]], "B": typed}, [(4, 2402, 20), (37, 915, 20)], verdict="fail")


def test_a_description_of_the_product_is_no_second_mode(reads):
    typed = [["Frequency: 2402-2480 MHz"], ["Output power: 3 dBm"], ["Antenna gain: 1 dBi"]]
    form = [["EUT", "Speaker"], ["Frequency band", "2402-2480 MHz"], ["Power", "3 dBm"], ["Antenna gain", "1 dBi"]]
    for cover in (typed, form):
        reads({"Cover": cover, "MPE": [HEADER, ["BLE", 2402, 1, 3, 20]]}, [(4, 2402, 20)])


def test_results_beside_a_form_are_no_second_mode(reads):
    results = [["EIRP", 125.9, "mW"], ["Power density", 0.025, "mW/cm²"], ["Limit", 1, "mW/cm²"], []]
    reads([[*line, None, *result] for line, result in zip(FORM, results, strict=True)], [(21, 2412, 20)])


def test_a_power_typed_again_in_another_unit_is_no_second_mode(reads):
    reads([FORM[0], ["Power", "18 dBm", "63.1 mW"], *FORM[2:]], [(21, 2412, 20)])


def test_a_worst_case_row_is_no_mode(reads):
    rows = [[*HEADER, "S (mW/cm2)"], [*UNDER, 0.397], ["Worst case", None, None, None, None, 0.397]]
    reads(rows, [(33, 915, 20)])


def test_a_total_row_is_no_mode_unless_it_has_a_modes_inputs(reads):
    reads([HEADER, UNDER, ["Total", None, None, 27]], [(33, 915, 20)])
    reads([HEADER, UNDER, ["Total link", *OVER[1:]]], [(33, 915, 20), (37, 915, 20)], verdict="fail")


def test_antenna_types_are_options_and_not_radios():
    header = ["Type", *HEADER[1:]]
    assert verdict([header, ["Omni", 2437, 6, 29, 20], ["Panel", 2437, 12, 23, 20]]) == "pass"


def test_distances_under_one_merged_heading(reads):
    rows = [
        [*HEADER[1:4], "Power density (mW/cm2) at"],
        [None, None, None, "20 cm", "50 cm"],
        [2412, 3, 24, 0.0997, 0.016],
    ]
    reads(rows, [(27, 2412, 20)], merges=["D1:E1"])


def test_a_field_strength_with_its_distance_in_the_cell(reads):
    # 100 dBµV/m is 0.1 V/m, and (0.1 × 10)² / 30 W is 15.23 dBm.
    reads([FORM[0], ["Field strength", "100 dBµV/m @ 10m"], FORM[3]], [(15.23, 2412, 20)])


def test_a_tune_up_power_beside_only_a_radiated_one_is_radiated(reads):
    reads([["Frequency (MHz)", "EIRP (dBm)", "Tune-up (dBm)", "R (cm)"], [915, -2, "-2±1", 20]], [(-1, 915, 20)])


def test_the_greater_of_two_powers_is_no_third(reads):
    header = ["Frequency (MHz)", "d (mm)", "Conducted (mW)", "Gain (dBi)", "EIRP (mW)", "Power level (mW)", "Pth (mW)"]
    reads([header, [2450, 10, 2, 2, 3.17, 3.17, 10.3]], [(5.01, 2450, 1)])


@pytest.mark.parametrize("more", [{"Exclusion threshold": 1.3}, {"(P/d)×√f(GHz)": 1.3, "Limit": 3}])
def test_the_test_value_under_other_names(reads, more):
    reads(
        [[*HEADER[:4], "Distance (mm)", *more], ["BT", 2480, 0, 6, 5, *more.values()]],
        [(6, 2480, 0.5)],
        rules="fcc-v06",
    )


def test_a_measured_sar_is_given_no_distance():
    result = result_of([["Mode", "Frequency (MHz)", "Power (dBm)", "Measured SAR (W/kg)"], ["LTE B2", 1850, 24, 1.12]])
    assert (result.verdict, modes_of(result)[0].distance_cm) == ("pass", None)
    assert "20 cm" not in result.model_dump_json()


@pytest.mark.parametrize(("other", "cells"), [("Limit", ["F1"]), ("General limit", [])])
def test_occupational_limits_alone_do_not_choose_the_tier(other, cells):
    result = result_of([[*HEADER, "Occupational limit (mW/cm2)", other], [*OVER, 3.05]], rules="fcc")
    assert (result.verdict, cells_with(result, "tier_not_stated")) == ("fail", cells)


@pytest.mark.parametrize(("gain", "expected"), [("6,5", "pass"), (6.5, "incomplete")])
def test_other_cells_tell_whether_a_comma_is_a_decimal_one(gain, expected):
    assert verdict([[*HEADER[:3], "Power (mW)", HEADER[4]], ["Link", 915, gain, "1,250", 20]]) == expected


@pytest.mark.parametrize(
    "note", ["Duty cycle > 98%.", "Note: compliance is judged on the results, not on their uncertainty."]
)
def test_a_test_reports_stock_phrases_change_nothing(reads, note):
    reads([HEADER, UNDER, [note]], [(33, 915, 20)])


def test_a_cable_in_decibels_is_a_loss_and_a_pulse_rate_is_no_frequency(reads):
    reads([[*HEADER, "Cable (dB)", "PRF (Hz)"], [*OVER, 3, 1000]], [(34, 915, 20)])


def test_a_target_with_its_tolerance_and_both_ends_in_one_cell(reads):
    power = ["Target power & tolerance", "2.00 dBm ± 1.00 dB (Max. 3.00 dBm & Min. 1.00 dBm)"]
    reads([FORM[0], power, *FORM[2:]], [(6, 2412, 20)])


def test_slots_in_a_name_count_when_the_arithmetic_shows_it(reads):
    rows = [
        ["Band", "Frequency (MHz)", "Antenna Gain (dBi)", "Maximum Power (dBm)", "Maximum EIRP (dBm)",
         "Average EIRP (mW)", "Power Density at 20cm (mW/cm^2)", "Limit (mW/cm^2)", "Power Density / Limit"],
        ["GPRS 850 (1 Tx slot)", 824.2, 3, 33, 36, 501.19, 0.1, 0.549, 0.182],
        ["GPRS 850 (2 Tx slots)", 824.2, 3, 32, 35, 794.33, 0.158, 0.549, 0.288],
        ["LTE Band 2", 1850, 3, 24, 27, 501.19, 0.1, 1, 0.1],
    ]  # fmt: skip
    reads(rows, [(26.97, 824.2, 20), (28.98, 824.2, 20), (27, 1850, 20)])
