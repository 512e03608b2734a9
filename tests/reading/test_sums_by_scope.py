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
