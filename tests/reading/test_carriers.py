"""Lists of cellular bands that are on at once. Each mode's ratio is a power of two, so a sum names its modes."""

import pytest

from tests.reading.test_simultaneous import rows, sums
from tests.workbooks import HEADER, cells_with, result_of

MODULE = {"LTE Band 2": 1850, "LTE Band 66": 1710, "5G NR n41": 2496, "5G NR n77": 3700, "WLAN": 2412}


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["DC_2A_n41A"], [5]),
        (["Supported EN-DC: DC_2A_n77A, DC_66A_n41A"], [6, 9]),
        (["Uplink CA", "CA_2A-66A", "CA_n41A-n77A"], [3, 12]),
        (["DC_2A-66A_n77C"], [10]),  # one LTE band at a time
        (["CA_66C"], []),  # two carriers in one band share its power
        (["Downlink CA", "CA_2A-66A", [], "Uplink CA", "CA_n41A-n77A"], [12]),
        (["Simultaneous transmission", "DC_2A_n41A + WLAN"], [21]),
        (["DC_66A_n77A can transmit simultaneously with WLAN."], [26]),
    ],
)
def test_a_code_is_a_sum_of_bands(lines, expected):
    assert sums(*lines, modes=MODULE) == expected


def test_a_listed_pair_transmits_with_whatever_the_cellular_radio_does():
    note = "WWAN can transmit simultaneously with WLAN."
    assert sums("DC_2A_n41A", "DC_66A_n77A", note, modes=MODULE) == [21, 24, 26]


@pytest.mark.parametrize("names", [("LTE FDD 2", "NR Band 41"), ("LTE B2", "NR SA n41"), ("LTE2", "n41")])
def test_a_row_may_write_its_band_in_any_way(names):
    assert sums("DC_2A_n41A", modes=dict(zip(names, (1850, 2496), strict=True))) == [3]


def test_the_option_takes_codes():
    assert sums(modes=MODULE, simultaneous="DC_2A_n77A") == [9]


def verdict(*lines, modes=MODULE, unit):
    return result_of([*rows(modes, unit), *([line] for line in lines)], rules="fcc").verdict


def test_only_the_listed_pairs_are_tried():
    bands = dict(list(MODULE.items())[:4])
    assert verdict("EN-DC", "DC_2A_n77A", modes=bands, unit=0.1) == "pass"  # n41 with n77 would be 1.2
    assert verdict("EN-DC", "DC_2A_n77A", "CA_n41A-n77A", modes=bands, unit=0.1) == "fail"


def test_a_list_of_pairs_leaves_open_what_the_other_radios_do():
    assert verdict("DC_66A_n77A", unit=0.04) == "incomplete"  # 1.04 with WLAN, which 0.96 without the pair is not


def test_a_code_with_a_band_that_has_no_row_is_not_passed_over():
    assert cells_with(result_of([*rows(MODULE), ["DC_13A_n77A"]]), "partly_understood") == ["A8"]


def test_a_supply_current_is_no_code():
    assert not any(finding.code == "unmatched_name" for finding in result_of([*rows(MODULE), ["DC 2A"]]).findings)


def test_all_wifi_bands_at_once_are_added():
    bands = {"WLAN 2.4G": 2412, "WLAN 5G": 5180, "WLAN 6G": 5955}
    assert sums("MLO allows all three Wi-Fi bands to transmit simultaneously.", modes=bands) == [7]


@pytest.mark.parametrize(
    ("note", "expected"), [("Uplink carrier aggregation", "pass"), ("MLO is supported.", "incomplete")]
)
def test_a_note_on_cellular_pairs_does_not_let_wifi_send_two_bands(note, expected):
    table = [["Radio", *HEADER], *(["WLAN", f"802.11ax {mhz}", mhz, 0, 35, 20] for mhz in (2412, 5180))]  # 0.63 each
    assert result_of([*table, [], [note]], rules="fcc").verdict == expected
