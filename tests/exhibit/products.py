"""Products of every kind that an exhibit can be about, each as its rows and options."""

from tests.exhibit.exhibits import LOUD, MEASURED, PORTABLE_PAIR, QUIET, RADIOS, TWO_PRODUCTS
from tests.workbooks import HEADER

PRODUCTS = {
    "one mode": (QUIET, {}),
    "two radios": (LOUD, {}),
    "exempt": (PORTABLE_PAIR, {}),
    "excluded": ([HEADER, ["BLE", "2402-2480", 1, 4, 0.5]], {"rules": "fcc-v06"}),
    "measured": (MEASURED, {}),
    "chains": ([[*HEADER, "Number of antennas"], ["Wi-Fi MIMO", "5180-5240", 4, 20, 20, 2]], {}),
    "loss and duty": ([[*HEADER, "Cable loss (dB)", "Duty cycle (%)"], ["LoRa", 915, 8, 33, 20, 1.5, 25]], {}),
    "fields": (LOUD, {"rules": "eu"}),
    "both tiers": (LOUD, {"exposure": "both"}),
    "two products": (TWO_PRODUCTS, {}),
    "workers": (LOUD, {"exposure": "occupational"}),
    "reflection": (QUIET, {"reflection": 2.56}),
    "two distances": ([RADIOS, ["BT", "BLE", 2450, 0, 0, 0.5], ["WWAN", "LTE B2", 1880, 2, 24, 25]], {}),
    "limb": ([[*HEADER, "Condition"], ["BLE", 2450, 0, 8, 0.5, "Limb"]], {"rules": "ised"}),
    "two of three": (
        [HEADER, ["BLE", 2402, 2, 8, 20], ["Wi-Fi", 2412, 2, 20, 20], ["LoRa", 915, 2, 14, 20]],
        {"simultaneous": "BLE + LoRa"},
    ),
    "radios apart": (
        [["Radio", *HEADER], ["WWAN", "LTE B2", 1880, 2, 23, 20], ["WLAN", "802.11n", 2412, 2, 20, 20]],
        {"simultaneous": "none"},
    ),
    "directional": (
        [[*HEADER, "Number of antennas"], ["Wi-Fi", 5180, 4, 23, 20, 2], [], ["The chains are correlated."]],
        {},
    ),
    "chains beside one antenna": (
        [
            [*RADIOS, "Number of antennas"],
            ["WLAN", "802.11ax", 5180, 4.2, 14.4, 20, 4],
            ["BT", "BLE", 2402, 2, 8, 20, 1],
            [],
            ["The chains are correlated."],
        ],
        {},
    ),
    "markets": (
        {
            "FCC": [["FCC 47 CFR 1.1310"], HEADER, ["Wi-Fi high", 2437, 6, 31, 30]],
            "EU": [["EN IEC 62311"], HEADER, ["Wi-Fi low", 2437, 6, 14, 20]],
        },
        {},
    ),
    "cover": (
        {
            "Cover": [
                ["Product name:", "Sensor hub"],
                ["Model:", "R-50"],
                ["HVIN:", "R-50B"],
                ["FVIN:", "1.0.4"],
                ["Revision:", "01"],
                ["Date of issue:", "2026-03-04"],
                ["Prepared by:", "Test engineer"],
            ],
            "MPE": QUIET,
        },
        {},
    ),
    "unequal chains": (
        [
            [*HEADER[:2], *(f"Ant {n} {what}" for what in ("power (dBm)", "gain (dBi)") for n in (1, 2)), HEADER[4]],
            ["802.11n", 2437, 20, 17, 3, 5, 20],
            [],
            ["The chains are correlated."],
        ],
        {},
    ),
    "failing": ([HEADER, ["Wi-Fi", 2437, 12, 30, 20]], {}),
    "twenty modes": (
        [RADIOS, *([("WLAN", "WWAN")[n % 2], f"Mode {n}", 1800 + 37 * n, 2, 10 + n / 3, 20] for n in range(20))],
        {},
    ),
}
