"""A sum is called by its radios, however many modes each has."""

import pytest

from tests.evaluation.products import SPHERE_CM2
from tests.workbooks import HEADER, result_of

WIFI = [f"802.11{each}" for each in ("n HT20", "n HT40", "ax HE20", "ax HE40", "be EHT20", "be EHT40")]
ROUTER = [*((name, mhz) for mhz in (2412, 5180) for name in WIFI), ("Zigbee", 2405)]
MODEM = [*((f"LTE B{band}", 1850) for band in (2, 4, 5, 12, 13, 25, 26, 41, 66)), ("NR n5", 824), ("NR n77", 3700)]


def labels(modes, simultaneous=None):
    rows = [HEADER, *([name, mhz, 0, 10, 20] for name, mhz in modes)]
    [product] = result_of(rows, rules="fcc", simultaneous=simultaneous).products
    return [each.label for each in product.totals[0].sums if each.label != "Each on its own"]


@pytest.mark.parametrize(
    ("modes", "declared", "label"),
    [
        (ROUTER, "WLAN 2.4 GHz + WLAN 5 GHz + Zigbee", "WLAN 2.4 GHz + WLAN 5 GHz + Zigbee"),
        (ROUTER, "WLAN + Zigbee", "(WLAN 2.4 GHz or WLAN 5 GHz) + Zigbee"),
        (ROUTER, "802.11n HT20 + Zigbee", "802.11n HT20 + Zigbee"),
        ([*MODEM, ("BLE", 2402), ("BT EDR", 2402)], "WWAN + Bluetooth", "(LTE or NR) + Bluetooth"),
        ([*MODEM, ("BLE", 2402)], "LTE B2 or LTE B4 + BLE", "(LTE B2 or LTE B4) + BLE"),
        ([*((f"Link {n}", 902 + n) for n in range(9)), ("BLE", 2402)], "Link + BLE", "902–910 MHz + BLE"),
    ],
)
def test_a_term_is_named_after_the_radio_that_all_its_modes_belong_to(modes, declared, label):
    assert labels(modes, declared) == [label]


def test_a_radios_name_never_stands_for_modes_that_the_sum_lacks():
    most = " or ".join(name for name, _ in MODEM[:8])
    assert labels([*MODEM, ("BLE", 2402)], f"{most} + BLE") == ["LTE without LTE B66 + BLE"]


def test_modes_of_one_name_are_told_apart_by_their_band():
    assert labels([("802.11ax", 2412), ("802.11ax", 5180)], "2.4 GHz + 5 GHz") == ["WLAN 2.4 GHz + WLAN 5 GHz"]


def test_the_sum_of_everything_names_its_radios():
    assert labels([("WLAN", 2412), ("BLE", 2402)]) == ["WLAN + BLE"]
    assert labels([("BLE", 2402), *MODEM[:9]]) == ["BLE + LTE + LTE"]


BY_BAND = [
    ["Band", *HEADER],
    ["2.4 GHz Wi-Fi", "802.11b", 2412, 0, 20, 20],
    ["2.4 GHz Wi-Fi", "802.11ax HE20", 2412, 0, 20, 20],
    ["6 GHz Wi-Fi", "802.11ax U-NII-5", 5955, 0, 20, 20],
    ["BLE", "GFSK", 2402, 0, 20, 20],
]


@pytest.mark.parametrize(
    ("declared", "label", "terms"),
    [
        ("2.4 GHz Wi-Fi + 6 GHz Wi-Fi + BLE", "2.4 GHz Wi-Fi + 6 GHz Wi-Fi + BLE", 3),
        ("802.11b + GFSK", "802.11b + BLE", 2),
        (None, "802.11b + 802.11ax HE20 + 6 GHz Wi-Fi + BLE", 4),
    ],
)
def test_a_band_column_that_names_radios_names_the_terms_and_changes_no_sum(declared, label, terms):
    [product] = result_of(BY_BAND, rules="fcc", simultaneous=declared).products
    total = product.totals[0]
    assert (total.sums[0].label, total.ratio) == (label, pytest.approx(terms * 100 / SPHERE_CM2))
