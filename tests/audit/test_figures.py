"""Each kind of printed figure, the habits that are no error, and chains of figures."""

import pytest

from tests.audit.tables import BLE, DENSITY, FCC, ISED, LIMIT, LORA, RATIO, WLAN, table
from tests.workbooks import cells_with, result_of

KDB = "SAR test exclusion, KDB 447498 D01 v06"
EXEMPTION = "Exemption under 47 CFR 1.1307(b)(3)"
TOGETHER = ["All radios can transmit simultaneously."]


@pytest.mark.parametrize(
    ("title", "mode", "header", "right", "wrong"),
    [
        (FCC, LORA, "Tune-up power (mW)", 501.2, 481.3),
        (FCC, LORA, "Antenna gain (numeric)", 1.995, 1.895),
        (FCC, LORA, "EIRP (dBm)", 30.0, 28.5),
        (FCC, LORA, "EIRP (W)", 1.0, 0.962),
        (FCC, LORA, "ERP (mW)", 609.8, 589.1),
        (FCC, LORA, DENSITY, 0.1989, 0.1939),
        (FCC, LORA, "Power density (W/m²)", 1.989, 2.049),
        (FCC, LORA, "Calculated electric field (V/m)", 27.39, 26.39),
        (FCC, LORA, "Calculated magnetic field (A/m)", 0.0726, 0.0706),
        (FCC, LORA, LIMIT, 0.61, 0.65),
        (ISED, LORA, "Limit (W/m²)", 2.767, 2.867),
        (ISED, LORA, "Limit (V/m)", 32.29, 34.29),
        (FCC, LORA, RATIO, 0.3261, 0.3161),
        (FCC, LORA, "MPE ratio (%)", 32.61, 33.61),
        (FCC, LORA, "Margin (dB)", 4.87, 5.17),
        (FCC, LORA, "Margin (dB)", -4.87, -5.17),
        (FCC, LORA, "Margin (mW/cm²)", 0.4111, 0.4311),
        (FCC, LORA, "Safe distance (cm)", 11.42, 11.02),
        (FCC, LORA, "Max allowed gain (dBi)", 7.86, 8.36),
        (EXEMPTION, LORA, "Exemption threshold (mW)", 468.5, 488.5),
        (EXEMPTION, BLE, "Exemption threshold (mW)", 2.717, 2.917),
        (KDB, BLE, "Calculated exclusion value", 2.502, 2.402),
        (KDB, BLE | {"Calculated value": 2.5}, "Limit", 3.0, 3.5),
    ],
)
def test_each_kind_of_figure_is_checked(title, mode, header, right, wrong):
    good, bad = (result_of(table(mode | {header: value}, title=title)) for value in (right, wrong))
    assert cells_with(good, "value_mismatch") == []
    assert good.figures_checked == bad.figures_checked == len(mode) - 4
    assert cells_with(bad, "value_mismatch") == [f"{'ABCDEFG'[len(mode)]}3"]


@pytest.mark.parametrize(
    "printed",
    [
        {DENSITY: 0.19904},  # π = 3.14
        {DENSITY: 0.198},
        {DENSITY: 0.2},
        {DENSITY: 0.1995},  # from 501.19 mW and a gain of 2.00, neither of them printed
        {"ERP (dBm)": 27.83},
        {LIMIT: 0.6, RATIO: 0.3316},
        {DENSITY: 0.2, LIMIT: 0.61, RATIO: 0.3279},
        {"Safe distance (cm)": 20},
        {"Safe distance (cm)": 12},
        {"Frequency (MHz)": "902-928", LIMIT: 0.6187},
    ],
    ids=str,
)
def test_a_habit_is_no_error(mismatches, printed):
    assert mismatches(table(LORA | printed)) == {}


def test_the_tolerance_follows_the_digits_shown(mismatches):
    assert mismatches(table(LORA | {DENSITY: "0.19"})) == {}
    assert list(mismatches(table(LORA | {DENSITY: "0.1900"}))) == ["F3"]


@pytest.mark.parametrize(
    ("wrong", "printed"),
    [
        ("F3", {"EIRP (mW)": 800.5, DENSITY: 0.1593, LIMIT: 0.61, RATIO: 0.2611, "Margin (dB)": 5.83}),
        ("G3", {"EIRP (mW)": 1000, DENSITY: 0.1593, LIMIT: 0.61, RATIO: 0.2611, "Margin (dB)": 5.83}),
        ("G3", {"EIRP (mW)": 1000, DENSITY: 0.1593, LIMIT: 0.61, RATIO: 0.3261, "Margin (dB)": 4.87}),
        ("H3", {"EIRP (mW)": 1000, DENSITY: 0.1989, LIMIT: 0.76, RATIO: 0.2617, "Margin (dB)": 5.82}),
    ],
)
def test_only_the_first_wrong_cell_of_a_chain_is_reported(mismatches, wrong, printed):
    assert list(mismatches(table(LORA | printed))) == [wrong]


def test_a_second_error_in_a_chain_is_reported_too(mismatches):
    assert list(mismatches(table(LORA | {"EIRP (mW)": 800.5, DENSITY: 0.1593, RATIO: 0.2211}))) == ["F3", "H3"]


def test_a_chain_may_start_from_a_field_strength(mismatches):
    def remote(dbm, mw):
        inputs = {"Mode": "Remote", "Frequency (MHz)": 433.92, "Field strength at 3 m (dBµV/m)": 90.5}
        return table(inputs | {"EIRP (dBm)": dbm, "EIRP (mW)": mw, "Distance (cm)": 20})

    assert mismatches(remote(-4.7, 0.3388)) == mismatches(remote(-4.66, 0.3422)) == {}
    assert list(mismatches(remote(-7.4, 0.182))) == list(mismatches(remote(-7.4, 0.3388))) == ["D3"]


@pytest.mark.parametrize(
    ("ratios", "total", "wrong"),
    [
        ((0.3261, 0.0315), 0.3576, []),
        ((0.33, 0.04), 0.37, []),  # of terms that were rounded up
        ((0.3261, 0.0315), 0.3376, ["B8"]),
        ((0.2261, 0.0315), 0.2576, ["F3"]),
    ],
)
def test_a_sum_is_held_to_its_terms(mismatches, ratios, total, wrong):
    modes = LORA | {RATIO: ratios[0]}, WLAN | {RATIO: ratios[1]}
    assert list(mismatches(table(*modes, below=[TOGETHER, ["Sum of MPE ratios", total]]))) == wrong


def test_a_sum_right_under_the_table_is_checked_in_whichever_column(mismatches):
    rows = table(LORA | {RATIO: 0.3261}, WLAN | {RATIO: 0.0315})[:4]
    assert list(mismatches([*rows, ["Sum of MPE ratios", 0.3376], TOGETHER])) == ["B5"]


def test_a_merged_figure_is_right_if_it_is_right_for_one_of_its_modes():
    rows = table(LORA | {DENSITY: 0.1989}, LORA | {"Tune-up power (dBm)": 25})
    result = result_of(rows, merges=["F3:F4"])
    assert (cells_with(result, "value_mismatch"), result.figures_checked) == ([], 1)


def test_figures_are_audited_under_the_sheets_own_settings(mismatches):
    rows = table(LORA | {DENSITY: 0.1989, LIMIT: 0.61})
    assert mismatches(rows, rules="ised", distance="50cm", exposure="occupational") == {}


def test_an_option_does_not_say_which_rule_a_silent_sheet_used(mismatches):
    assert mismatches(table(LORA | {LIMIT: 0.61, RATIO: 0.3261}, title="Results"), rules="ised-6") == {}


@pytest.mark.parametrize(("printed", "verdict"), [(0.01989, "pass"), (0.25, "pass"), (1.989, "incomplete")])
def test_a_wrong_result_changes_our_verdict_only_if_it_is_over_the_limit(printed, verdict):
    result = result_of(table(LORA | {DENSITY: printed}))
    assert (cells_with(result, "value_mismatch"), result.verdict) == (["F3"], verdict)


@pytest.mark.parametrize("absurd", [0, -5.5, 1e-300, 1e300])
def test_absurd_figures_are_findings_like_any_other(mismatches, absurd):
    headers = [
        "ERP (mW)",
        DENSITY,
        "Calculated electric field (V/m)",
        LIMIT,
        RATIO,
        "Margin (dB)",
        "Safe distance (cm)",
    ]
    for header in [*headers, "Exemption threshold (mW)", "Max allowed gain (dBi)", "Sum of MPE ratios"]:
        cells = {RATIO: 0.3261} | {header: (absurd, "0.000")}
        assert len(mismatches(table(LORA | cells, title=f"{FCC}, exemption"))) == 1, header
