"""Which rule, tier and band a printed figure is held to."""

import pytest

from tests.audit.tables import FCC, LIMIT, LORA, RATIO, WLAN, table
from tests.workbooks import cells_with, grid, result_of

B13 = LORA | {"Mode": "LTE B13", "Frequency (MHz)": 780}
B5 = LORA | {"Mode": "LTE B5", "Frequency (MHz)": 825}
INPUTS = "Mode | Frequency (MHz) | Tune-up power (dBm) | Antenna gain (dBi) | Distance (cm)"


@pytest.mark.parametrize(
    ("limits", "wrong"),
    [
        ((0.61, 0.52, 0.55), []),  # f/1500, as the FCC has it
        ((0.4575, 0.39, 0.4125), []),  # f/2000, as the EU has it
        ((0.4575, 0.52, 0.55), ["F3"]),
        ((0.4575, 0.39, 0.55), ["F5"]),
    ],
)
def test_a_table_that_names_no_rule_is_under_one_rule_as_a_whole(mismatches, limits, wrong):
    modes = (mode | {LIMIT: limit} for mode, limit in zip((LORA, B13, B5), limits, strict=True))
    assert list(mismatches(table(*modes, title="Results"))) == wrong


def test_a_sheet_that_names_its_rule_is_held_to_it(mismatches):
    assert list(mismatches(table(LORA | {LIMIT: 0.4575}, B13 | {LIMIT: 0.39}, title=FCC))) == ["F3", "F4"]


@pytest.mark.parametrize("header", ["Exemption limit (W)", "Limit (W)", "EIRP limit (W)"])
def test_a_threshold_of_another_band_is_named(mismatches, header):
    # 0.0131 × f^0.6834 W is 1.384 W at 915 MHz, and 2.703 W at 2437 MHz.
    found = mismatches(table(LORA | {header: 2.703}, WLAN | {header: 2.703}, title="RSS-102 Issue 5"))
    assert list(found) == ["F3"]
    assert (found["F3"].recomputed, found["F3"].cause) == ("1.384 W", "the threshold of another band (2437 MHz)")


def test_a_services_cap_is_no_threshold(mismatches):
    modes = LORA | {"EIRP limit (W)": 4}, WLAN | {"EIRP limit (W)": 4}
    assert mismatches(table(*modes, title="RSS-102 Issue 5")) == {}


def test_a_wrong_threshold_is_not_set_against_the_limb_or_the_1_mw_test(mismatches):
    rows = grid(f"FCC 1.1307\n{INPUTS} | Pth (mW)\nWLAN | 5800 | 0 | 0 | 0.5 | 2.72")
    assert mismatches(rows)["F3"].recomputed == "1.376 mW"


@pytest.mark.parametrize("title", ["EN 62311", "ICNIRP 2020", FCC])
@pytest.mark.parametrize(("limit", "ratio"), [(61, 0.1787), (61, 0.03194), (61.4, 0.1776), (61.4, 0.03153)])
def test_a_ratio_of_fields_may_be_plain_or_squared(mismatches, title, limit, ratio):
    # √(30 × 0.1585 W) / 0.2 m is 10.90 V/m.
    mode = WLAN | {"E-field (V/m)": 10.9, "E limit (V/m)": limit, RATIO: ratio}
    assert mismatches(table(mode, title=title)) == {}


def test_a_ratio_that_is_neither_is_wrong(mismatches):
    mode = WLAN | {"E-field (V/m)": 10.9, "E limit (V/m)": 61, RATIO: 0.12}
    assert list(mismatches(table(mode, title="EN 62311"))) == ["H3"]


def test_a_row_without_fields_has_no_plain_ratio(mismatches):
    assert list(mismatches(table(WLAN | {RATIO: 0.1776}))) == ["F3"]


def test_a_field_limit_of_another_band_is_named(mismatches):
    found = mismatches(table(LORA | {"E limit (V/m)": 61}, WLAN | {"E limit (V/m)": 61}, title="EN 62311"))
    assert {cell: each.cause for cell, each in found.items()} == {"F3": "the field limit of another band (2437 MHz)"}


@pytest.mark.parametrize(
    ("title", "limit", "share", "wrong"),
    [
        ("FCC KDB 680106", 1.63, 0.2454, []),
        ("FCC KDB 680106", 1.63, 0.0602, []),
        ("FCC KDB 680106", 1.63, 0.1454, ["F3"]),
        ("FCC KDB 680106", 0.815, 0.4908, []),  # the mark for an inquiry
        ("RSS-102 Issue 6", 90, 0.004444, []),
        ("RSS-102 Issue 6", 4.867, 0.08219, []),  # 0.73/f
    ],
)
def test_a_chargers_share_of_its_limit_is_checked(mismatches, title, limit, share, wrong):
    header = "Mode | Frequency (kHz) | Distance (cm) | Measured H-field (A/m) | H limit (A/m) | Ratio"
    assert list(mismatches(grid(f"{title}\n{header}\nCoil | 150 | 20 | 0.4 | {limit} | {share}"))) == wrong


@pytest.mark.parametrize(("limits", "wrong"), [((1, 0.2), []), ((1, 1), ["G4"]), ((0.2, 0.2), ["G3"])])
def test_each_row_is_held_to_its_own_tier(mismatches, limits, wrong):
    rows = grid(f"""{FCC}
        Exposure | {INPUTS} | {LIMIT}
        Occupational | VHF | 155 | 44 | 2 | 80 | {limits[0]}
        General population | VHF | 155 | 44 | 2 | 180 | {limits[1]}""")
    assert list(mismatches(rows)) == wrong


def markets(eu_limit=0.434, eu_sum=0.04881, eu_cm=20):
    """The EU's rows are 39.81 mW at 868 MHz and 153.5 mW at 2.4 GHz. The FCC's pass only from 33.3 cm."""
    together = "LoRa and WLAN can transmit simultaneously."
    fcc = f"""{FCC}
        {INPUTS} | {LIMIT}
        LoRa | 915 | 30 | 6 | 40 | 0.61
        WLAN | 2437 | 30 | 8.6 | 40 | 1

        {together}
        Conclusion: the device complies at 40 cm."""
    eu = f"""EN IEC 62311
        {INPUTS} | {LIMIT}
        LoRa | 868 | 14 | 2 | 20 | {eu_limit}
        WLAN | 2437 | 18 | 3.862 | 20 | 1

        {together}
        Sum of MPE ratios | {eu_sum}
        Conclusion: the device complies at {eu_cm} cm."""
    return {"USA": grid(fcc), "Europe": grid(eu)}


def test_each_market_is_audited_by_its_own_rows():
    result = result_of(markets())
    assert (cells_with(result, "value_mismatch"), cells_with(result, "claim_contradicted")) == ([], [])
    assert result.figures_checked == 5


def test_one_markets_limit_is_wrong_on_the_others_sheet(mismatches):
    assert "F3" in mismatches(markets(eu_limit=0.5787))


def test_a_markets_sum_is_of_its_own_rows(mismatches):
    assert mismatches(markets(eu_sum=0.0388))["B7"].recomputed.startswith("0.0487")


GAINS = f"{INPUTS} | FCC limit (mW/cm²) | ISED limit (mW/cm²) | EIRP limit (dBm)"
GAINS += " | Max gain by MPE (dBi) | Max allowed gain (dBi)"


@pytest.mark.parametrize(
    ("cap", "allowed", "ours"),
    [(40, 9.5, None), (40, 6, None), (40, 12, "9.522 dBi"), (30, 6, None), (30, 9.5, "6 dBi")],
)
def test_a_permitted_gain_must_hold_under_every_limit_of_its_row(mismatches, cap, allowed, ours):
    # At 24 dBm and 20 cm, the FCC's limit allows 13.01 dBi and ISED's 9.52 dBi.
    rows = grid(f"FCC and ISED\n{GAINS}\nLTE B2 | 1850 | 24 | 2 | 20 | 1 | 0.4476 | {cap} | 13.01 | {allowed}")
    assert {cell: each.recomputed for cell, each in mismatches(rows).items()} == ({"J3": ours} if ours else {})


def module(gains):
    """At 24 dBm, 824 MHz and 20 cm, exposure allows 10.41 dBi. The cap is 38.45 dBm of ERP, or 30 dBm of EIRP."""
    return table(LORA | {"Frequency (MHz)": 824, "Tune-up power (dBm)": 24} | gains)


def test_the_gain_that_a_cap_allows_may_be_above_what_exposure_does(mismatches):
    gains = {"ERP limit (dBm)": 38.45, "Max gain by ERP (dBi)": 16.6, "Max gain by MPE (dBi)": 10.41}
    assert mismatches(module(gains | {"Max allowed gain (dBi)": 10.41})) == {}
    assert list(mismatches(module({"ERP limit (dBm)": 38.45, "Max allowed gain (dBi)": 16.6}))) == ["G3"]


def test_a_rows_only_gain_is_warned_of_if_it_is_over_the_cap():
    result = result_of(module({"EIRP limit (dBm)": 30, "Max gain by MPE (dBi)": 10.41}))
    assert (cells_with(result, "gain_over_cap"), cells_with(result, "value_mismatch")) == (["G3"], [])
