"""The changes since the previous issue, in words."""

import math

import pytest

from mpexl.compare.history import changes_in_words
from tests.exhibit.exhibits import MEASURED, RADIOS
from tests.workbooks import HEADER, grid, studied

WIFI, BLE, B13 = ["802.11n", 2437, 3, 20, 20], ["BLE", 2402, 0, 0, 20], ["LTE Band 13", 777, 0, 23, 20]


def changes(old, new):
    return changes_in_words(studied(old, rules="fcc"), studied(new, rules="fcc"))


def density(eirp_dbm, cm=20):
    return 10 ** (eirp_dbm / 10) / (4 * math.pi * cm**2)


def test_a_raised_power_and_a_new_band_come_with_their_effect():
    was, now = density(23), density(24) + density(23) / (777 / 1500)
    assert changes([HEADER, WIFI], [HEADER, ["802.11n", 2437, 3, 21, 20], B13]) == (
        f"802.11n power raised from 20 to 21 dBm; LTE Band 13 added; highest FCC ratio {was:.4g} → {now:.4g}."
    )


@pytest.mark.parametrize(
    ("rows", "beginning"),
    [
        ([BLE, WIFI], "No change to the inputs or the results."),
        ([WIFI], "BLE removed; highest"),
        ([WIFI, ["Bluetooth LE", *BLE[1:]]], "BLE renamed Bluetooth LE."),
        ([["802.11n", 2437, 2.5, 20, 20], BLE], "802.11n gain lowered from 3 to 2.5 dBi; highest"),
        ([["802.11n", "2412-2462", 3, 20, 20], BLE], "802.11n frequency changed from 2437 to 2412–2462 MHz."),
        ([[*WIFI[:4], 25], [*BLE[:4], 25]], "Distance of all modes raised from 20 to 25 cm; highest"),
        ([WIFI, BLE, [], ["802.11n and BLE cannot transmit simultaneously."]], "Simultaneous transmission changed; "),
        ([["802.11n", 2437, 3, None, 20], BLE], "802.11n power removed; FCC result PASS → INCOMPLETE."),
    ],
)
def test_each_kind_of_change_has_its_words(rows, beginning):
    assert changes([HEADER, WIFI, BLE], [HEADER, *rows]).startswith(beginning)


def test_a_verdict_that_turns_is_named():
    sentence = changes([HEADER, WIFI], [HEADER, ["802.11n", 2437, 3, 36, 20]])
    assert sentence.endswith(f"→ {density(39):.4g} (PASS → FAIL).")


def test_a_duty_cycle_is_no_change_of_power():
    header = [*HEADER, "Duty cycle (%)"]
    sentence = changes([header, [*WIFI, 100]], [header, [*WIFI, 50]])
    assert sentence.startswith("802.11n duty cycle lowered from 100 to 50 %; highest")


CHAINS = "Mode | MHz | Ant 1 power (dBm) | Ant 2 power (dBm) | Ant 1 gain (dBi) | Ant 2 gain (dBi) | Distance (cm)"


@pytest.mark.parametrize("note", ["The chains are correlated.", "The chains are uncorrelated."])
@pytest.mark.parametrize(
    ("levels", "words"),
    [
        ("23 | 20 | 5 | 2", "chain 1 power raised from 20 to 23 dBm"),
        ("21 | 21 | 5 | 2", "power per chain raised from 20 to 21 dBm"),
        ("20 | 20 | 5 | 1", "antenna 2 gain lowered from 2 to 1 dBi"),
    ],
)
def test_a_change_of_one_chain_is_told_as_it_was_typed(levels, words, note):
    old, new = (grid(f"{CHAINS}\nHT20 | 2437 | {each} | 20\n\n{note}") for each in ("20 | 20 | 5 | 2", levels))
    assert changes(old, new).startswith(f"HT20 {words}; highest")


def test_a_typed_directional_gain_is_told_beside_a_chain():
    head = f"{CHAINS} | Directional gain (dBi)"
    old, new = (grid(f"{head}\nHT20 | 2437 | {dbm} | 20 | 5 | 2 | 20 | {dbi}") for dbm, dbi in ((20, 7), (21, 8)))
    assert changes(old, new).startswith("HT20 chain 1 power raised from 20 to 21 dBm; HT20 gain raised from 7 to 8 dBi")


def test_a_new_measurement_is_a_change():
    new = [MEASURED[0], [*MEASURED[1][:6], 1.1, "SAR-15"], MEASURED[2]]
    assert changes(MEASURED, new).startswith("LTE B2 SAR raised from 0.92 to 1.1 W/kg")


def test_modes_of_one_name_are_told_apart():
    old = [HEADER, ["Wi-Fi", 2412, 3, 20, 20], ["Wi-Fi", 5180, 3, 20, 20]]
    assert changes(old, [*old[:2], ["Wi-Fi", 5180, 3, 19, 20]]).startswith("Wi-Fi (5180 MHz) power lowered")


def test_new_firmware_and_a_new_rule_are_named():
    covers = (("1.0.4", "FCC 47 CFR §1.1310"), ("1.1.0", "FCC 47 CFR §1.1310 and RSS-102 Issue 6"))
    old, new = (studied([["FVIN:", fvin], [rules], [], HEADER, BLE]) for fvin, rules in covers)
    assert changes_in_words(old, new) == "FVIN changed from 1.0.4 to 1.1.0; ISED RSS-102 Issue 6 added."


def test_two_hundred_changes_are_counted():
    def rows(numbers, step):
        return [RADIOS, *(["WWAN", f"Mode {n}", 1800 + n, 2, 10 + n / 50 + step(n), 20] for n in numbers)]

    sentence = changes(rows(range(210), lambda n: 0), rows(range(10, 230), lambda n: (0.5, 1, 2, -1)[n % 4]))
    assert sentence.startswith(
        "Power raised by up to 2 dB in 150 modes and lowered by 1 dB in 50 modes; 20 modes added; 10 modes removed; "
        "highest FCC ratio "
    )
    assert len(sentence) < 160
