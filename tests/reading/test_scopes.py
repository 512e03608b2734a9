"""Rows for one market or one tier, and the rules that a sheet names."""

import pytest

from tests.reading.sheets import read
from tests.workbooks import grid, result_of

HEAD = "Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm)"
STRONG, WEAK = "WLAN | 2412 | 30 | 6 | 35", "WLAN | 2412 | 14 | 6 | 20"
VHF = "Frequency (MHz) | Power (W) | Gain (dBi)"


def markets(calculation):
    return [" ".join(sorted(mode.scope.authorities)) for mode in calculation.modes]


def tiers(calculation):
    return [(mode.scope.tier, mode.distance_cm.value) for mode in calculation.modes]


@pytest.mark.parametrize(
    "sheets",
    [
        {"FCC_ISED": [HEAD, STRONG], "EU": [HEAD, WEAK]},
        {"US & Canada": [HEAD, STRONG], "CE": [HEAD, WEAK]},
        {"One": ["MPE to FCC 2.1091 and RSS-102", HEAD, STRONG], "Two": ["EN 62311 assessment", "", HEAD, WEAK]},
        {"MPE": ["North America", HEAD, STRONG, "", "Europe", HEAD, WEAK]},
        {"MPE": [HEAD, "FCC / ISED", STRONG, "EU", WEAK]},
        {"MPE": [f"Market | {HEAD}", f"US / CA | {STRONG}", f"EU | {WEAK}"]},
        {"MPE": [f"{HEAD} | Standard", f"{STRONG} | FCC 2.1091, RSS-102 Issue 6", f"{WEAK} | EN IEC 62311:2020"]},
        {"MPE": ["Region | FCC/IC | CE", "Mode | WLAN | WLAN", "Frequency (MHz) | 2412 | 2412", "Power (dBm) | 30 | 14",
                 "Gain (dBi) | 6 | 6", "Distance (cm) | 35 | 20"]},
    ],
)  # fmt: skip
def test_rows_for_different_markets_keep_their_own_rules_and_distances(sheets):
    calculation = read(**sheets)
    assert markets(calculation) == ["FCC ISED", "EU"]
    assert [mode.distance_cm.value for mode in calculation.modes] == [35, 20]
    assert {rule.split("-")[0] for rule in calculation.stated.rules} == {"fcc", "ised", "eu"}


@pytest.mark.parametrize(
    "sheets",
    [
        {"FCC": [HEAD, STRONG, WEAK]},
        {"FCC": [HEAD, STRONG], "ISED": [HEAD, STRONG]},
        {"MPE": [f"Antenna | {HEAD}", f"US | {STRONG}", f"EU | {WEAK}"]},
        {"MPE": [f"SKU | {HEAD}", f"US | {STRONG}", f"EU | {WEAK}"]},
        {"MPE": ["FCC 15.247", HEAD, STRONG, "", "RSS-132", HEAD, "LTE | 836 | 24 | 2 | 20"]},
        {"EU": [HEAD, WEAK], "non-EU": [HEAD, STRONG]},
    ],
)
def test_without_evidence_every_row_is_for_every_market(sheets):
    assert markets(read(**sheets)) == ["", ""]


def test_a_row_for_all_markets_stays_so_beside_rows_for_one():
    rows = [f"Market | {HEAD}", f"FCC | {STRONG}", f"EU | {WEAK}", "Global | BLE | 2402 | 4 | 0 | 20"]
    assert markets(read(*rows)) == ["FCC", "EU", ""]


def test_a_conclusion_on_one_markets_sheet_is_not_tried_on_the_other():
    calculation = read(FCC=[HEAD, STRONG], EU=[HEAD, WEAK, "", "The device complies at a distance of 20 cm."])
    assert not [doubt for doubt in calculation.doubts if doubt.worse and 0 in doubt.modes]


@pytest.mark.parametrize(
    ("conclusion", "is_tried"),
    [
        ("The radio complies at 90 cm for the operator and 190 cm for bystanders.", False),
        ("Operators and bystanders must keep 90 cm (36 inches) from the antenna.", True),
    ],
)
def test_the_operators_distance_is_tried_on_bystanders_only_if_a_note_gives_it_to_them(conclusion, is_tried):
    head = f"{VHF} | Operator distance (cm) | Bystander distance (cm)"
    doubts = read(head, "150 | 50 | 2 | 90 | 190", "", conclusion).doubts
    assert any(doubt.worse and doubt.worse.distance_cm == 90 and 1 in doubt.modes for doubt in doubts) is is_tried


@pytest.mark.parametrize(
    "lines",
    [
        [f"Exposure | {VHF} | Distance (cm)", "Controlled | 150 | 50 | 2 | 90", "Uncontrolled | 150 | 50 | 2 | 190"],
        [f"Person | {VHF} | Distance (cm)", "Operator | 150 | 50 | 2 | 90", "Bystander | 150 | 50 | 2 | 190"],
        [f"{VHF} | Operator distance (cm) | Bystander distance (cm)", "150 | 50 | 2 | 90 | 190"],
        [f"{VHF} | Distance, occupational (m) | Distance, general population (m)", "150 | 50 | 2 | 0.9 | 1.9"],
        ["Frequency | 150 | MHz", "Power | 50 | W", "Gain | 2 | dBi", "Distance to operator | 90 | cm",
         "Distance to bystanders | 190 | cm"],
        ["Operator distance: 90 cm", "Bystander distance: 190 cm", "", f"Mode | {VHF}", "FM | 150 | 50 | 2"],
        ["Occupational exposure", f"{VHF} | Distance (cm)", "150 | 50 | 2 | 90", "",
         "General population", f"{VHF} | Distance (cm)", "150 | 50 | 2 | 190"],
    ],
)  # fmt: skip
def test_each_tier_has_its_own_distance(lines):
    calculation = read(*lines)
    assert tiers(calculation) == [("occupational", 90), ("general", 190)]
    assert calculation.stated.exposure == "both"


@pytest.mark.parametrize(
    "lines",
    [
        [f"Person | {VHF} | Distance (cm) | Limit (mW/cm²)", "Operator | 150 | 50 | 2 | 90 | 0.2",
         "Bystander | 150 | 50 | 2 | 190 | 0.2"],
        [f"Exposure | {VHF} | Distance (cm)", "Occupational | 150 | 50 | 2 | 90", "General | 2412 | 0.1 | 2 | 190"],
    ],
)  # fmt: skip
def test_an_operator_gets_no_milder_limit_unless_the_public_has_its_own_row_and_limit(lines):
    calculation = read(*lines)
    assert tiers(calculation) == [(None, 90), (None, 190)]
    assert calculation.stated.exposure == "general"


@pytest.mark.parametrize(
    ("title", "rules", "lacking"),
    [
        ("Assessment to GB 8702-2014", ["china"], []),
        ("UKCA assessment", ["uk"], []),
        ("Standard: AS/NZS 2772.2:2016", ["icnirp-2020"], []),
        ("Evaluated to SanPiN 2.1.8", [], ["Russia"]),
        ("RF exposure limits of Korea", [], ["Korea"]),
        ("FCC 2.1091 and ANATEL Ato 458", ["fcc"], ["Brazil"]),
        ("IEEE C95.1-2019", [], ["IEEE C95.1"]),
        ("FCC 1.1310, IEEE C95.1", ["fcc"], []),
        ("Address: 1 Harbour Road, Taipei, Taiwan", [], []),
        ("Made in China", [], []),
    ],
)
def test_a_sheet_names_rules_that_we_have_and_rules_that_we_lack(title, rules, lacking):
    stated = read(title, HEAD, WEAK).stated
    assert (stated.rules, [note.text for note in stated.lacking]) == (rules, lacking)


def test_a_quoted_rule_gives_no_modes_and_no_hint_of_a_tier():
    limits = ["Band (MHz) | S (mW/cm²)", "30-300 | 1.0", "300-1500 | f/300", "1500-100000 | 5"]
    explained = "Occupational limits are for those who know of their exposure at work. They are not applied here."
    calculation = read(MPE=[HEAD, WEAK], Rule=[explained, "", *limits])
    assert [mode.name for mode in calculation.modes] == ["WLAN"]
    assert not calculation.findings


BY_MARKET = "Mode | Frequency (MHz) | FCC power (mW) | EU power (mW) | Gain (dBi) | Distance (cm)"


def test_a_power_for_each_market_gives_a_mode_for_each():
    modes = read(BY_MARKET, "Link | 2440 | 400 | 50 | 2 | 20").modes
    assert [(*mode.scope.authorities, mode.power_mw.value) for mode in modes] == [("FCC", 400), ("EU", 50)]


@pytest.mark.parametrize(("label", "cells"), [("", "400 | - | 2 | 20"), (" | Ratio", "400 | 50 | 2 | 20 | 0.126")])
def test_powers_by_market_stay_together_beside_a_gap_or_a_result_that_is_nobodys(label, cells):
    [mode] = read(BY_MARKET + label, f"Link | 2440 | {cells}").modes
    assert not mode.scope.authorities


def test_powers_by_market_do_not_narrow_another_table_that_cites_a_rule():
    other = ["EN 62311", "Mode | Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm)", "Tag | 2440 | 9 | 0 | 20"]
    assert not read(*other, "", BY_MARKET, "Link | 2440 | 400 | 50 | 2 | 20").modes[0].scope.authorities


@pytest.mark.parametrize(
    ("line", "tier"),
    [
        ("This assessment is based on the occupational / controlled limits.", "occupational"),
        ("Occupational exposure limits are applied.", "occupational"),
        ("Occupational exposure limits are applied where persons know of their exposure.", None),
        ("This assessment does not use the occupational limits.", None),
    ],
)
def test_a_sheet_may_say_that_it_uses_the_limits_for_workers(line, tier):
    assert read(line, "", BY_MARKET, "Link | 2440 | 400 | 50 | 2 | 20").stated.exposure == tier


@pytest.mark.parametrize(("rules", "verdict"), [({}, "incomplete"), ({"rules": "fcc"}, "pass")])
def test_rows_for_a_market_whose_rule_we_lack_do_not_pass_under_another_unasked(rules, verdict):
    lines = ["Market | Mode | Frequency (MHz) | EIRP (mW) | Distance (cm)", "FCC | Link | 915 | 100 | 20"]
    assert result_of(grid("\n".join([*lines, "Brazil | Link | 920 | 200 | 20"])), **rules).verdict == verdict


def test_a_sheet_may_be_named_after_a_market_whose_rule_we_lack():
    table = ["Mode | Frequency (MHz) | EIRP (mW) | Distance (cm)", "Link | 920 | 100 | 20"]
    assert read(US=["FCC 2.1091", *table], Korea=table).stated.lacking_with_rows == {"Korea"}
