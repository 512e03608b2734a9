"""Tables with one row for each mode, laid out as labs do. Printed results are from a calculator."""

import pytest

from tests.workbooks import HEADER, cells_with, modes_of, result_of


def test_a_table_may_sit_anywhere_and_have_empty_rows_inside(reads):
    rows = [[], ["", "Exposure assessment"], [], ["", "", *HEADER], ["", "", "A", 2412, 2, 18, 20], [], []]
    reads([*rows, ["", "", "B", 5180, 3, 15, 25]], [(20, 2412, 20), (18, 5180, 25)])


def test_a_sum_written_under_the_table_is_not_a_mode(reads):
    rows = [
        ["Frequency Band (MHz)", "Max Power (mW)", "Antenna Gain (dBi)", "Distance (cm)", "Power Density (mW/cm2)"],
        ["2412-2462", 500, 3, 20, 0.19847],
        ["5180-5240", 200, 5, 20, 0.12582],
        ["WLAN 2.4GHz + WLAN 5GHz = 0.19847 / 1 + 0.12582 / 1 = 0.324"],
    ]
    reads(rows, [(29.99, 2412, 20), (28.01, 5180, 20)])


def test_a_tolerance_column_between_two_eirps(reads):
    rows = [
        ["Mode", "DG (dBi)", "Power (dBm)", "EIRP (dBm)", "Tolerance (dB)", "Tune-up EIRP (dBm)", "Tune-up EIRP (W)",
         "Distance (cm)", "S (mW/cm2)", "S Limit (mW/cm2)"],
        ["2.4G;D1D", 3.2, 24.1, 27.3, 0.5, 27.8, 0.60256, 20, 0.11988, 1],
        ["5.8G;D1D", 5.5, 22, 27.5, 0.5, 28, 0.63096, 20, 0.12552, 1],
    ]  # fmt: skip
    reads(rows, [(27.8, 2400, 20), (28, 5725, 20)])


def test_the_gain_may_be_in_a_sentence_and_the_distance_in_a_header(reads):
    rows = [
        ["The maximum antenna gain measured in the chamber is 2dBi, or 1.58 in linear scale."],
        ["Channel", "Channel Frequency (MHz)", "Output Power to Antenna (mW)", "Power Density at R = 20 cm (mW/cm2)"],
        [1, 2412, 100, 0.0315],
        [6, 2437, 200, 0.0631],
    ]
    reads(rows, [(22, 2412, 20), (25.01, 2437, 20)])


def test_eirp_alone_is_enough(reads):
    rows = [
        ["Test Mode", "Frequency Band (MHz)", "Maximum EIRP (dBm)", "Power Density at R = 20 cm (mW/cm2)", "Limit"],
        ["802.11a", "5180 ~ 5240, 5745 ~ 5825", 25, 0.0629, 1],
    ]
    reads(rows, [(25, 5180, 20)])


def test_erp_is_raised_to_eirp_and_its_gain_is_not_added_again(reads):
    rows = [["Mode", "f (MHz)", "ERP (W)", "Gain (dBd)", "R (m)"], ["SRD", 868, 0.5, 3, 0.3]]
    reads(rows, [(29.14, 868, 30)])


def test_chains_in_rows_add_and_their_total_row_is_no_mode(reads):
    rows = [
        ["Band", "Mode", "Chain for MIMO", "Separation Distance (cm)", "Output Power (dBm)", "Antenna Gain (dBi)",
         "EIRP (mW)", "FCC Power Density (mW/cm^2)"],
        ["5 GHz", "WLAN", 0, None, 17, 3, 100],
        ["5 GHz", "WLAN", 1, None, 17, 3, 100],
        ["Combined", None, None, 20, None, None, 200, 0.04],
    ]  # fmt: skip
    result = reads(rows, [(20, 5150, 20), (20, 5150, 20)], simultaneous="none")
    assert round(result.products[0].totals[0].ratio, 4) == 0.0398


def test_units_in_the_cells_and_a_duty_without_one(reads):
    rows = [
        ["Radio", "Transmit Frequency (MHz)", "Conducted Output Power", "Power Tolerance (dB)", "Duty Cycle",
         "Antenna Assembly Gain (dBi)", "Minimum Separation Distance (cm)", "Calculated Power Density (mW/cm²)",
         "Limit (mW/cm²)", "Compliant"],
        ["BLE", 2402, "4 dBm", 1, (1, "0.0%"), 2, 20, 0.001, 1, "Yes"],
        ["LoRa", 915, "100 mW", 1, (0.5, "0.0%"), 2, 20, 0.0199, 0.61, "Yes"],
    ]  # fmt: skip
    reads(rows, [(7, 2402, 20), (19.99, 915, 20)])


def test_a_density_at_the_safe_distance_is_not_one_at_20_cm(reads):
    rows = [
        ["Freq. Band (MHz)", "Ant Gain (dBi)", "Numeric Gain (numeric)", "Peak Output Power (dBm)",
         "Peak Output Power (mW)", "Calculated Power Density (mW/cm2) @ 20cm", "Power Density Limit (mW/cm2)",
         "Min Calculated safe distance for Limit (cm)", "Calculated Power Density (mW/cm2) @ Safe Distance"],
        ["5725.0 - 5850.0", 6, 3.98, 27, 501.19, 0.397, 1, 12.6, 1],
    ]  # fmt: skip
    reads(rows, [(33, 5725, 20)])


def test_an_exemption_table_in_watts_and_metres(reads):
    rows = [
        ["Mode", "Frequency (MHz)", "λ/2π (mm)", "Distance (m)", "Exemption ERP (W)", "Max tune-up power (dBm)",
         "Antenna gain (dBi)", "Antenna gain (dBd)", "ERP (dBm)", "ERP (W)", "MPE-based exemption"],
        ["Wi-Fi", "2412-2462", 19.8, 0.2, 0.768, 20, 3.15, 1, 21, 0.126, "Compliant"],
        ["LTE B13", "777-787", 61.4, 0.2, 0.398, 24, 2.15, 0, 24, 0.251, "Compliant"],
    ]  # fmt: skip
    reads(rows, [(23.15, 2412, 20), (26.15, 777, 20)])


def test_a_sar_exclusion_table_is_recognised_without_being_told(reads):
    rows = [
        ["Mode", "Frequency (MHz)", "Max tune-up conducted power", None, "Distance (mm)", "Calculated value",
         "Threshold (1-g SAR)", "SAR Test Exclusion"],
        [None, None, "(dBm)", "(mW)"],
        ["BLE", "2402-2480", 6, 3.98, 5, 1.3, 3, "Yes"],
    ]  # fmt: skip
    result = reads(rows, [(None, 2402, 0.5)], rules=None)
    assert [total.rule for total in result.products[0].totals] == ["fcc-v06"]


def test_a_manual_gives_only_safe_distances(reads):
    rows = [
        ["Transmit power: 5 W"],
        ["Frequency: 156 MHz"],
        ["Antenna", "Gain (dBi)", "Safe distance (m)"],
        ["Whip", 3, 0.63],
        ["Collinear", 6, 0.89],
    ]
    reads(rows, [(39.99, 156, 20), (42.99, 156, 20)], verdict="incomplete")


def test_a_field_strength_with_its_measuring_distance_in_a_column(reads):
    rows = [
        ["Frequency (MHz)", "Field strength (dBuV/m)", "Distance (m)", "EIRP (mW)", "Power density at 20 cm (mW/cm²)"],
        [433.92, 90, 10, 3.333, 0.00066],
    ]
    reads(rows, [(5.23, 433.92, 20)])


def test_a_range_in_low_and_high_columns_and_a_tolerance_in_its_own(reads):
    rows = [
        ["Mode", "Frequency (MHz)", None, "Tune-up power (dBm)", None, None, "Gain", None, "Distance", None],
        [None, "Low", "High"],
        ["Wi-Fi", 2412, 2462, 18, "±", 1.5, 2, "dBi", 8, "in"],
    ]
    result = reads(rows, [(21.5, 2412, 20.32)], merges=["A1:A2", "B1:C1", "D1:F2", "G1:H2", "I1:J2"])
    assert modes_of(result)[0].f_high_mhz == 2462


def test_target_tolerance_and_maximum_under_one_heading(reads):
    rows = [
        ["Mode", "Freq. MHz", "Measured dBm", "Tune-up power (dBm)", None, None, "Gain dBi", "Cable loss dB", "d cm"],
        [None, None, None, "Target", "Tolerance", "Max"],
        ["LTE", 1900, 22.7, 23, 2, 25, 4, -1.5, 20],
    ]
    reads(rows, [(27.5, 1900, 20)], merges=["D1:F1"])


def test_tables_side_by_side_give_their_own_modes(reads):
    rows = [[*HEADER, None, *HEADER], ["A", 2412, 2, 18, 20, None, "B", 5180, 3, 15, 25]]
    reads(rows, [(20, 2412, 20), (18, 5180, 25)])


def test_columns_for_each_band_are_modes_of_their_own(reads):
    rows = [
        ["Mode", "2.4 GHz", None, "5 GHz", None, "Distance (cm)"],
        [None, "Power (dBm)", "Gain (dBi)", "Power (dBm)", "Gain (dBi)"],
        ["Wi-Fi", 20, 2, 17, 4, 20],
    ]
    reads(rows, [(22, 2400, 20), (21, 5150, 20)], merges=["A1:A2", "B1:C1", "D1:E1", "F1:F2"])


def test_subtitles_inside_a_table_give_the_band(reads):
    rows = [
        ["Mode", "Power (dBm)", "Gain (dBi)", "Distance (cm)"],
        ["2.4 GHz band"],
        ["802.11n", 20, 2, 20],
        ["5 GHz band"],
        ["802.11n", 17, 4, 20],
    ]
    reads(rows, [(22, 2400, 20), (21, 5150, 20)])


def test_each_table_takes_the_inputs_of_its_own_caption(reads):
    header = ["Mode", "Power (dBm)", "Power density (mW/cm²)"]
    rows = [
        ["Evaluation distance:", 25, "cm"],
        [],
        ["902-928 MHz, antenna gain 3 dBi"],
        header,
        ["FSK", 20, 0.0254],
        [],
        ["2400-2483.5 MHz, antenna gain -1 dBi"],
        header,
        ["GFSK", 10, 0.00101],
    ]
    reads(rows, [(23, 902, 25), (9, 2400, 25)])


def test_tables_of_measured_power_and_of_antennas_only_support_the_calculation(reads):
    sheets = {
        "Power": [["Mode", "Frequency (MHz)", "Peak power (dBm)"], ["802.11b", 2412, 16.2], ["802.11b", 2462, 16.4]],
        "Antennas": [["Antenna", "Frequency (MHz)", "Gain (dBi)"], ["PCB", "2400-2500", 2], ["PIFA", "5150-5850", 4]],
        "MPE": [["Mode", "Frequency (MHz)", "Tune-up (dBm)", "Distance (cm)"], ["802.11b", 2412, 17, 20]],
    }
    reads(sheets, [(19, 2412, 20)])


def test_a_radio_that_is_measured_but_never_calculated_is_not_dropped():
    sheets = {
        "Power": [["Mode", "Frequency (MHz)", "Power (dBm)"], ["Wi-Fi", 2412, 16], ["LoRa", 915, 27]],
        "MPE": [HEADER, ["Wi-Fi", 2412, 2, 17, 20]],
    }
    result = result_of(sheets)
    assert result.verdict == "incomplete"
    assert [mode.name for mode in modes_of(result)] == ["LoRa", "Wi-Fi"]


def test_a_summary_row_with_no_calculation_behind_it_is_incomplete():
    summary = [["Mode", "Power density (mW/cm²)", "Limit (mW/cm²)"], ["Wi-Fi", 0.0158, 1], ["LTE module", 0.5, 0.55]]
    assert result_of([HEADER, ["Wi-Fi", 2412, 2, 17, 20], [], *summary]).verdict == "incomplete"


def test_merges_lost_in_an_export_are_filled_down(reads):
    rows = [
        ["Mode", "Frequency (MHz)", "Measured power (dBm)", "Tune-up power (dBm)", "Gain (dBi)", "Distance (cm)"],
        ["GFSK", 2402, 3.1, 4, 1, 20],
        [None, 2441, 3.4],
        ["8DPSK", 2402, 1.1, 2, 1, 20],
        [None, 2441, 1.2],
    ]
    reads(rows, [(5, 2402, 20), (5, 2441, 20), (3, 2402, 20), (3, 2441, 20)])


def test_unused_template_rows_with_formulas_are_skipped(reads):
    header = ["No.", *HEADER, "Power (mW)"]
    unused = [[number, None, None, None, None, 20, f"=10^(E{number + 1}/10)"] for number in (2, 3)]
    reads([header, [1, "A", 2412, 2, 18, 20, "=10^(E2/10)"], *unused], [(20, 2412, 20)])


def test_a_name_without_figures_is_an_unfinished_mode():
    result = result_of([HEADER, ["Wi-Fi", 2412, 2, 18, 20], ["Zigbee"], ["BLE", 2402, 2, 4, 20]])
    assert result.verdict == "incomplete"
    assert "D3" in cells_with(result, "missing_input")


def test_a_first_row_of_placeholders_is_no_header():
    result = result_of([HEADER, ["Wi-Fi", "TBD", "TBD", "TBD", "TBD"], ["BLE", 2402, 2, 4, 20]])
    assert result.verdict == "incomplete"
    assert "D2" in cells_with(result, "unreadable_input")


def test_signature_lines_under_a_table_are_not_modes(reads):
    rows = [HEADER, ["A", 2412, 2, 18, 20], [], ["Tested by", "XY", "Date", "2024-05-06"], ["Page", 1], ["Total", 1]]
    reads(rows, [(20, 2412, 20)])


def test_quoted_tables_of_limits_and_thresholds_are_skipped(reads):
    rows = [
        ["RF source frequency (MHz)", "Threshold ERP (watts)"],
        ["0.3-1.34", "1,920 R²"],
        ["1,500-100,000", "19.2 R²"],
        [],
        ["Limits for occupational/controlled exposure"],
        ["Frequency range (MHz)", "Electric field (V/m)", "Magnetic field (A/m)", "Power density (mW/cm²)"],
        ["30-300", 61.4, 0.163, 1],
        ["1500-100000", "--", "--", 5],
        [],
        ["MHz", 5, 10, 15, "mm"],
        [2450, 10, 19, 29, "SAR test exclusion threshold (mW)"],
        [],
        HEADER,
        ["A", 2412, 2, 18, 20],
    ]
    assert reads(rows, [(20, 2412, 20)]).products[0].totals[0].exposure == "general"


def test_a_column_that_is_not_understood_is_reported_and_tried_if_it_is_in_decibels():
    result = result_of([[*HEADER, "Booster (dB)"], ["A", 2412, 5, 28, 20, 10]], rules="fcc")
    assert result.verdict == "incomplete"
    assert cells_with(result, "higher_elsewhere") == ["F2"]


def test_a_table_is_read_with_headers_in_each_language(reads):
    for header in (
        ["工作模式", "頻率範圍(MHz)", "天線增益(dBi)", "最大發射功率(dBm)", "評估距離(cm)"],
        ["モード", "周波数 [MHz]", "アンテナ利得 [dBi]", "最大出力 [dBm]", "距離 [cm]"],
        ["모드", "주파수 (㎒)", "안테나 이득 (dBi)", "최대 출력 (dBm)", "이격 거리 (㎝)"],
        ["Betriebsart", "Sendefrequenz in MHz", "Antennengewinn / dBi", "Sendeleistung / dBm", "Abstand in cm"],
        ["Mode", "Fréquence (MHz)", "Gain d'antenne (dBi)", "Puissance conduite (dBm)", "Distance (cm)"],
        ["mode", "frequency_mhz", "gain_dbi", "power_dbm", "distance_cm"],
        ["Mdoe", "Frequncy(Mhz)", "Antena Gian(dbi)", "Turn-up Powr(dbm)", "Seperation(CM)"],
    ):
        assert modes_of(reads([header, ["A", 2412, 2, 18, 20]], [(20, 2412, 20)]))[0].name == "A"


def test_units_that_the_headers_lack_come_from_the_arithmetic(reads):
    rows = [["Mode", "Frequency", "P", "G", "R", "S (mW/cm²)"], ["A", 2.45, 50, 2, 200, 0.01989]]
    reads(rows, [(20, 2450, 20)])


def test_channel_holds_the_frequency_and_band_a_number(reads):
    reads([["Channel", "Power (dBm)", "Gain (dBi)", "Distance (cm)"], [2437, 18, 2, 20]], [(20, 2437, 20)])
    reads([["Mode", "Band", "Power (dBm)", "Gain (dBi)", "Distance (cm)"], ["LTE", 13, 23, 2, 20]], [(25, 777, 20)])
    reads([["Mode", "Band", "Power (dBm)", "Gain (dBi)", "Distance (cm)"], ["GSM", 850, 23, 2, 20]], [(25, 824, 20)])


@pytest.mark.parametrize("frequency", [0, -1])
def test_a_channel_frequency_that_is_none_is_a_finding_at_its_cell(frequency):
    result = result_of([["Mode", "Channel frequency (MHz)", *HEADER[2:]], ["WLAN", frequency, 2, 18, 20]])
    assert result.verdict == "incomplete"
    assert "MPE!B2" in [finding.cell for finding in result.findings]
