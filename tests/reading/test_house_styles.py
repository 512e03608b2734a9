"""Sheets whose labels or arrangement mislead, and whose cells or arithmetic put that right."""

import pytest

from tests.workbooks import HEADER, cells_with, grid, result_of

WLAN = [(22, 2412, 20)]
AT_20_CM = {
    "a total power that is the EIRP": """
        Frequency (MHz) | Power (dBm) | Gain (dBi) | Total power (mW) | Distance (cm) | Power density (mW/cm²)
        2412            | 20          | 2          | 158.49           | 20            | 0.0315""",
    "a gain that is worked back from the limit": """
        Frequency (MHz) | Power (dBm) | Gain (dBi) | S at 20 cm (mW/cm²) | Limit (mW/cm²) | Gain by S (dBi)
        2412            | 20          | 2          | 0.0315              | 1              | 17.01""",
    "units only in the cells": """
        Freq     | Radio setting | Antenna | Separation | Power dens.   | Allowed
        2412 MHz | 20 dBm        | 2 dBi   | 20 cm      | 0.0315 mW/cm2 | 1 mW/cm2""",
    "a field under a heading about the boundary": """
        Frequency (MHz) | EIRP (dBm) | Distance (cm) | Level at compliance boundary, H (A/m)
        2412            | 22         | 20            | 0.0289""",
    "a form in two halves": """
        Frequency (MHz) | 2412   | | Output power (W) | 0.1
        Distance (cm)   | 20     | | Gain (dBi)       | 2
        EIRP (mW)       | 158.49 | | ERP (mW)         | 96.6""",
    "a form that converts each input beside it": """
        Max power | 0.1  | W   | equals | Max power    | 100   | mW
        Gain      | 2    | dBi | equals | Gain numeric | 1.585 | numeric
        Frequency | 2412 | MHz
        Distance  | 20   | cm""",
    "a form that repeats its inputs": """
        Frequency (MHz)       | 2412
        Conducted power (dBm) | 20
        Gain (dBi)            | 2
        Evaluation
        Conducted power       | 100 mW
        Gain                  | 2 dBi
        Power density @ 20 cm | 0.0315 mW/cm2""",
    "a tolerance in the next cells": """
        Frequency                  | 2412 | MHz
        Target power and tolerance | 19   | dBm | ± | 1 | dB
        Gain                       | 2 dBi (numeric gain: 1.58)
        Distance                   | 20   | cm""",
    "a remark beside the unit": """
        Frequency | 2412 | MHz
        Max power | 22   | dBm (EIRP)
        Gain      | -3   | dBi
        r =       | 20   | cm (to people)""",
    "a legend over a typed form": """
        P = power into the antenna
        R = distance to the antenna
        Output power: 20 (dBm)
        Antenna gain: 2 (dBi)
        Directional gain (numeric): 1.59
        Frequency: 2412 (MHz)
        Distance: 20 (cm)
        Power density: 0.0315 (mW/cm2)""",
    "a quoted table of thresholds": """
        Frequency (MHz) | ≤ 5 mm (mW) | 10 mm (mW) | 15 mm (mW)
        2450            | 3           | 7          | 16

        Frequency (MHz) | EIRP (dBm) | Distance (cm)
        2412            | 22         | 20""",
    "a heading that looks like a verdict": """
        Table for Filed Antenna:
        Frequency (MHz) | EIRP (dBm) | Distance (cm)
        2412            | 22         | 20""",
    "a transposed table of targets under the measured powers": """
        Mode    | Frequency (MHz) | Conducted power (dBm)
        802.11b | 2412            | 19.2

        802.11b
        Channel         | Channel 1 | Channel 6 | Channel 11
        Target (dBm)    | 19        | 19        | 19
        Tolerance ±(dB) | 1         | 1         | 1

        Mode    | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm)
        802.11b | 2412            | 20          | 2          | 20""",
    "a gain in a sentence": """
        The antenna gain is 1.585 in linear scale.
        Frequency (MHz) | Power (dBm) | Power density at 20 cm (mW/cm²)
        2412            | 20          | 0.0315""",
    "two figures in a cell, and a limit that is called MPE": """
        Frequency | Power        | Gain        | Distance | S (mW/cm²) | MPE (mW/cm²)
        2412 MHz  | 20dBm(100mW) | 2dBi(1.585) | 20 cm    | 0.0315     | 1""",
    "a linear gain in milliwatts, and a largest tolerance": """
        Frequency (MHz) | Power (dBm) | Max. tolerance (dB) | Antenna gain (mW eq.) | Distance (cm)
        2412            | 19          | 1                   | 1.585                 | 20""",
    "a formula in a header": """
        Frequency (MHz) | ERP (dBm) | EIRP = ERP + 2.15 (dBm) | Distance (cm)
        2412            | 19.85     | 22                      | 20""",
    "one transmitter under each tier": """
                        | Controlled | Uncontrolled
        Frequency (MHz) | 2412       | 2412
        EIRP (dBm)      | 22         | 22
        Distance (cm)   | 20         | 20
        Limit (mW/cm²)  | 5          | 1""",
    "an S that is the limit, and a G that is linear": """
        Band (MHz) | P (W) | G     | S (W/m²) | d (m)
        2412       | 0.1   | 1.585 | 10       | 0.036""",
    "unused rows with a tolerance in them": """
        Mode    | Frequency (MHz) | Tune-up (dBm) |    | Gain (dBi) | Distance (cm)
        802.11b | 2412            | 19            | ±1 | 2          | 20
                |                 |               | ±1""",
    "a quoted limit that looks like a power": """
        At or above 6 GHz | 5 W
        Frequency (MHz)   | Power (dBm) | Gain (dBi) | Distance (cm)
        2412              | 20          | 2          | 20""",
    "an uncertainty, which is no tolerance": """
        Parameter       | Uncertainty
        Conducted power | ±0.8 dB

        Frequency (MHz) | Rated power (dBm) | Gain (num.) | Distance (cm)
        2412            | 20                | 1.585       | 20""",
    "a title with the frequencies": """
        For 2.4GHz (2 412-2 462 MHz):
        Power (dBm) | Gain (dBi) | Distance (cm)
        20          | 2          | 20""",
    "conducted results with their own limit": """
        Frequency (MHz) | Output power (dBm) | Limit (dBm)
        2412            | 19.5               | 30

        Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm)
        2412            | 20          | 2          | 20""",
    "a conclusion with a denial of something else": """
        Contains FCC ID | PD9AX210NG
        Frequency (MHz) | EIRP (dBm) | Distance (cm)
        2412            | 22         | 20
        The device complies with the limits without further evaluation.""",
    "one label for two units": """
        Frequency | 2412 MHz
        Power     | 20 dBm
        Power     | 100 mW
        Gain      | 2 dBi (G = 1.58)
        Distance  | 20 cm""",
    "a maximum beside a target": """
        Frequency (MHz) | Target power (dBm) | Max power (dBm) | Gain (dBi) | Distance (cm)
        2412            | 18                 | 20              | 2          | 20""",
}
PORTABLE = {
    "the greater of power and ERP, and its fraction": """
        Frequency (MHz) | Power (dBm) | Gain (dBi) | ERP (dBm) | Max(P, ERP) (mW) | d (mm) | Pth (mW) | P / Pth
        2480            | 2           | 1          | 0.85      | 1.58             | 5      | 2.72     | 0.583""",
    "a grid of thresholds right under the table": """
        Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (mm)
        BLE  | 2480            | 2           | 1          | 5
        MHz  | 5               | 10          | 15         | 20
        2450 | 3               | 10          | 22         | 38""",
    "the steps to a threshold": """
        f       | 2.48 | GHz
        d       | 0.5  | cm
        ERP20cm | 3060 | mW
        Pth     | 2.72 | mW
        Power   | 2    | dBm
        Gain    | 1    | dBi""",
}


@pytest.mark.parametrize("style", AT_20_CM)
def test_a_mobile_device_is_read_in_each_house_style(reads, style):
    reads(grid(AT_20_CM[style]), WLAN)


@pytest.mark.parametrize("style", PORTABLE)
def test_a_portable_device_is_read_in_each_house_style(reads, style):
    reads(grid(PORTABLE[style]), [(3, 2480, 0.5)])


def test_two_forms_side_by_side_stay_two(reads):
    rows = grid("""
        Frequency (MHz) | 2412 | | Frequency (MHz) | 5180
        EIRP (dBm)      | 22   | | Power (dBm)     | 20
        Distance (cm)   | 20   | | Gain (dBi)      | 3
                        |      | | Distance (cm)   | 20""")
    reads(rows, [(22, 2412, 20), (23, 5180, 20)])


def test_the_total_of_two_chains_is_not_taken_for_the_eirp(reads):
    rows = grid("""
        Frequency (MHz) | Power (dBm) | Gain (dBi) | Total power (dBm) | Distance (cm) | Power density (mW/cm²)
        2412            | 20          | 3          | 23                | 20            | 0.0792""")
    reads(rows, [(26, 2412, 20)])


def test_channels_share_one_gain_and_distance(reads):
    rows = grid("Frequency (MHz) | 2412 | 2462\nPower (dBm) | 20 | 19\nGain (dBi) | 2\nDistance (cm) | 20")
    reads(rows, [(22, 2412, 20), (21, 2462, 20)])


def test_a_test_value_under_threshold_beside_the_limit_for_a_limb(reads):
    rows = grid("""
        Power (mW) | Distance (mm) | Frequency (GHz) | Exclusion threshold | Limit
        16         | 5             | 2.462           | 5.0                 | 7.5""")
    reads(rows, [(None, 2462, 0.5)], rules="fcc-v06")


@pytest.mark.parametrize(
    ("sheet", "wrong"),
    [
        ("Frequency | 2412 MHz\nPower | 20 dBm | 100 mW\nGain | 2 dBi\nEIRP | 22 dBm | 185 mW\nDistance | 20 cm", "C4"),
        (
            "Frequency (MHz) | Power (dBm) | Tolerance (dB) | Gain (dBi) | Tune-up EIRP (dBm) | Distance (cm)\n"
            "2412 | 18.5 | 1.5 | 2 | 20.5 | 20",
            "E2",
        ),
        ("Frequency (MHz) | Power (mW) | Distance (mm) | (mW/mm)·√GHz\n514 | 14 | 8 | 2.1", "D2"),
        ("Power = 2 mW\nFrequency = 2.48 GHz\nDistance = 5 mm\nResult = (2 / 5) * √2.48 = 0.36 < 3.0", "A4"),
        ("Frequency (MHz) | Tune-up (dBm) | Max tune-up (mW) | Distance (mm)\n2402 | 3.5±1 | 2.24 | 5", "C2"),
        ("f (GHz) | √f (GHz) | P (mW) | Distance (mm) | P(mW)/d(mm) × √f(GHz)\n2.48 | 1.575 | 4 | 5 | 0.8", "E2"),
    ],
)
def test_a_wrong_figure_is_audited_and_makes_no_second_mode(sheet, wrong):
    result = result_of(grid(sheet), rules="fcc-v06")
    assert (len(result.products[0].modes), cells_with(result, "value_mismatch")) == (1, [wrong])


def test_an_eirp_that_only_converts_the_field_strength_gives_way_to_it():
    rows = grid("Frequency (MHz) | Field at 3 m (dBµV/m) | EIRP (dBm) | Distance (cm)\n433.92 | 100 | 4.8 | 20")
    assert result_of(rows).products[0].modes[0].eirp_mw == pytest.approx(3)  # (0.1 V/m × 3 m)² ÷ 30


def test_the_lower_of_power_and_erp_is_not_the_one_to_compare():
    rows = grid("""
        Frequency (MHz) | Distance (mm) | Power (mW) | Gain (dBi) | ERP (mW) | Greater of power or ERP (mW) | Pth (mW)
        2480            | 5             | 2.00       | -2.4       | 0.70     | 0.702                        | 2.72""")
    [finding] = result_of(rows, rules="fcc").findings
    assert (finding.cell, finding.cause) == ("MPE!F2", "the lower of conducted and radiated power compared")


def test_each_regulators_sheet_is_audited_under_its_own_rule():
    def sheet(title):
        return grid(f"{title}\nFrequency (MHz) | EIRP (dBm) | Distance (cm) | Limit (W/m²)\n2412 | 22 | 20 | 10")

    result = result_of({"FCC": sheet("47 CFR 1.1310"), "ISED": sheet("RSS-102 Issue 5")})
    assert [finding.cell for finding in result.findings if finding.code == "value_mismatch"] == ["ISED!D3"]


@pytest.mark.parametrize("name", ["High power, 5 W", "High-gain antenna (14 dBi)", "Max power", "Total", "Limit mode"])
def test_a_whole_row_is_a_mode_whatever_it_is_called(reads, name):
    reads([HEADER, ["BLE", 2402, 0, 3, 20], [name, 2412, 6, 33, 20]], [(3, 2402, 20), (39, 2412, 20)], verdict="fail")


def test_a_mimo_row_without_its_power_is_no_total():
    result = result_of([HEADER, ["SISO", 2412, 3, 20, 20], ["MIMO", 2412, 6, "TBD", 20]])
    assert (result.verdict, cells_with(result, "unreadable_input")) == ("incomplete", ["D3"])


def test_a_legend_under_a_form_is_none_of_its_lines():
    form = "Frequency (MHz) | 2412\nPower (dBm) | 20\nGain (dBi) | 0\nDistance (cm) | 20"
    assert result_of(grid(f"{form}\n\nf = frequency in MHz")).verdict == "pass"


def test_a_threshold_with_a_subscript_is_no_power():
    rows = grid("Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (mm) | P_th (mW)\n2480 | 0 | 0 | 5 | 2.72")
    found = result_of(rows, rules="fcc")
    assert (found.products[0].modes[0].power_mw, cells_with(found, "value_mismatch")) == (1, [])


@pytest.mark.parametrize(("printed", "wrong"), [(1.12, []), (0.71, ["D2"])])  # 3.55 mW / 5 mm × √2.48 is 1.12
def test_a_sar_test_value_called_rf_exposure(printed, wrong):
    rows = grid(f"Frequency (MHz) | Power (mW) | Distance (mm) | RF exposure | Limit\n2480 | 3.55 | 5 | {printed} | 3")
    assert cells_with(result_of(rows), "value_mismatch") == wrong
