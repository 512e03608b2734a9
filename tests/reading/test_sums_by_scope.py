"""Sums where rows are for different markets or tiers. Above 2 GHz the public's limit is 1 mW/cm² under fcc and eu."""

import pytest

from tests.evaluation.products import SPHERE_CM2
from tests.workbooks import result_of

COLUMNS = ["Radio", "Frequency (MHz)", "Antenna gain (dBi)", "Tune-up power (mW)", "Distance (cm)"]


def totals(label, *rows, notes=(), **options):
    """Each row is its scope, its radio, its frequency and its density."""
    table = [[label, *COLUMNS], *([scope, radio, mhz, 0, s * SPHERE_CM2, 20] for scope, radio, mhz, s in rows)]
    (product,) = result_of([*table, [], *([note] for note in notes)], **options).products
    return {f"{total.rule} {total.exposure}": pytest.approx(total.ratio) for total in product.totals}


MARKETS = [("FCC", "WLAN", 2412, 0.5), ("FCC", "BT", 2402, 0.1), ("EU", "Wi-Fi", 2412, 0.2), ("EU", "BT", 2402, 0.02)]


def test_rows_for_different_markets_never_add():
    assert totals("Market", *MARKETS, rules="fcc,eu") == {"fcc general": 0.6, "eu general": 0.22}


def test_a_rule_with_no_rows_of_its_own_takes_the_worst_market():
    assert totals("Market", *MARKETS, rules="icnirp-2020") == {"icnirp-2020 general": 0.6}


def test_a_row_for_all_markets_is_in_the_sum_of_each():
    found = totals("Market", *MARKETS, ("All", "Zigbee", 2405, 0.05), rules="fcc,eu")
    assert found == {"fcc general": 0.65, "eu general": 0.27}


def test_a_declared_radio_that_one_market_does_not_have_is_no_gap_there():
    rows, note = [*MARKETS, ("FCC", "UWB", 6500, 0.01)], "WLAN, BT and UWB can transmit simultaneously."
    assert totals("Market", *rows, notes=[note], rules="fcc,eu") == {"fcc general": 0.61, "eu general": 0.22}


def test_a_row_that_another_market_has_too_counts_in_both():
    same = ["BT", 2402, 0, 0.3 * SPHERE_CM2, 20]
    sheets = {
        "FCC": [["FCC 47 CFR 1.1310"], COLUMNS, ["WLAN", 2412, 0, 0.1 * SPHERE_CM2, 20], same],
        "EU": [["EN IEC 62311"], COLUMNS, ["WLAN", 2412, 0, 0.8 * SPHERE_CM2, 20], same],
    }
    (product,) = result_of(sheets, rules="fcc,eu").products
    assert [total.ratio for total in product.totals] == pytest.approx([0.4, 1.1])


def test_a_radio_with_a_row_for_one_tier_is_in_the_sums_of_both():
    link = [("Occupational", "Link", 5800, 4.0), ("General population", "Link", 5800, 0.4)]
    found = totals("Exposure", *link, ("General population", "BT", 2402, 0.5), rules="fcc")
    assert found == {"fcc general": 0.9, "fcc occupational": 0.9}


DENIAL = "WLAN and LTE cannot transmit simultaneously."


def sheet(title, density, *notes):
    """Three radios, of which WLAN and LTE each have this density."""
    rows = [("WLAN", 2412, density), ("LTE", 2600, density), ("BT", 2402, 0.01)]
    table = [[radio, mhz, 0, s * SPHERE_CM2, 20] for radio, mhz, s in rows]
    return [[title], COLUMNS, *table, [], *([note] for note in notes)]


def two_markets(fcc_density, fcc_notes=(), eu_notes=(), eu_density=0.1):
    return {
        "FCC": sheet("FCC 47 CFR 1.1310", fcc_density, *fcc_notes),
        "EU": sheet("EN IEC 62311", eu_density, *eu_notes),
    }


@pytest.mark.parametrize(
    "sheets",
    [
        two_markets(0.6, eu_notes=[DENIAL]),
        dict(reversed(two_markets(0.6, eu_notes=[DENIAL]).items())),
        two_markets(0.6, eu_notes=["WLAN and BT can transmit simultaneously.", "LTE and BT can transmit together."]),
        two_markets(0.6, ["All radios can transmit simultaneously."], [DENIAL]),
        two_markets(0.6, eu_notes=[DENIAL], eu_density=0.6),
        {**two_markets(0.6), "EU sums": [[DENIAL]]},
        {"Public": sheet("General population", 0.6), "Workers": sheet("Occupational exposure", 2.0, DENIAL)},
    ],
    ids=["denial", "first sheet", "pairs", "narrowing", "same rows", "sheet of sums", "tier"],
)
def test_a_pass_that_needs_the_declaration_of_another_market_or_tier_is_asked_about(sheets):
    result = result_of(sheets, rules="fcc")
    assert result.verdict == "incomplete"
    assert [each.severity for each in result.findings if "one market or tier" in each.message] == ["error"]
    assert "simultaneous" in result.products[0].questions


def test_another_markets_declaration_is_reported_and_passes_with_margin():
    result = result_of(two_markets(0.4, eu_notes=[DENIAL]), rules="fcc")
    assert (result.verdict, result.products[0].totals[0].ratio) == ("pass", pytest.approx(0.41))
    assert [each.severity for each in result.findings if "one market or tier" in each.message] == ["info"]


@pytest.mark.parametrize(
    ("sheets", "options"),
    [
        (two_markets(0.6, [DENIAL], [DENIAL]), {}),
        ({"Cover": [[DENIAL]], **two_markets(0.6)}, {}),
        (two_markets(0.6, [DENIAL]), {"rules": "fcc"}),
        (two_markets(0.4, eu_notes=["WLAN, LTE and BT can transmit simultaneously."]), {}),
        (two_markets(0.6, eu_notes=[DENIAL]), {"simultaneous": "none"}),
    ],
    ids=["each sheet", "cover", "own sheet", "no relief", "option"],
)
def test_a_market_that_borrows_no_relief_is_in_no_doubt(sheets, options):
    result = result_of(sheets, **{"rules": "fcc,eu", **options})
    assert result.verdict == "pass"
    assert not [each for each in result.findings if "one market or tier" in each.message]


def test_a_note_about_hardware_on_one_markets_sheet_is_tried_on_the_other_market_too():
    plain, noted = (
        two_markets(0.4, eu_notes=notes, eu_density=0.01) for notes in ([], ["A 9 dBi panel can be ordered."])
    )
    assert [result_of(sheets, rules="fcc,eu").verdict for sheets in (plain, noted)] == ["pass", "incomplete"]
