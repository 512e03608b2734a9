"""A sheet that calculates at 50 cm and concludes at another distance. 36 dBm EIRP at 915 MHz needs 22.8 cm."""

import pytest

from tests.workbooks import HEADER, cells_with, grid, result_of


def verdict(*cells):
    return result_of([HEADER, ["LoRa", 915, 3, 33, 50], [], list(cells)], rules="fcc").verdict


@pytest.mark.parametrize(
    "cells",
    [
        ["Conclusion: the safe distance is {} cm."],
        ["The device complies with the limits at {} cm with all radios transmitting simultaneously."],
        ["Conclusion: compliance distance", "{} cm"],
    ],
)
def test_the_concluded_distance_must_hold(cells):
    assert verdict(*(cell.format(20) for cell in cells)) == "incomplete"
    assert verdict(*(cell.format(48) for cell in cells)) == "pass"


def test_the_workers_safe_distance_is_not_tried_on_the_public():
    assert verdict("The safe distance for occupational exposure is 20 cm.") == "pass"


HEAD = " | ".join(HEADER)
LORA = "LoRa | 915 | 3 | 33 | 50"
FORM = "Frequency (MHz) | 915\nPower (dBm) | 33\nGain (dBi) | 3\nDistance (cm) | 50"
# At 20 cm these have 0.651 and 0.5 of their limits.
PAIR = "LoRa | 915 | 3 | 30 | 50 | {0}\nWLAN | 2412 | 3 | 31 | 50 | {0}\n\nLoRa and WLAN can transmit simultaneously."


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (f"{HEAD}\n{LORA}\n\nSafe distance (cm) | {{0}}", "A4"),
        (f"{HEAD}\n{LORA}\n\nCompliance distance | {{0}} | cm", "A4"),
        (f"{FORM}\nSafe distance (cm) | {{0}}", "B5"),
        (f"{HEAD} | Safe distance (cm)\n{LORA} | {{0}}", "F2"),
        (f"{HEAD} | Safe distance (cm)\n{PAIR}", "F2"),
    ],
)
def test_a_printed_safe_distance_is_a_conclusion_too(text, cell):
    wrong, right = (result_of(grid(text.format(cm)), rules="fcc") for cm in (20, 25))

    assert (wrong.verdict, cells_with(wrong, "claim_contradicted")) == ("incomplete", [cell])
    assert cell not in cells_with(wrong, "value_mismatch")
    assert (right.verdict, cells_with(right, "claim_contradicted")) == ("pass", [])


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD} | Safe distance (cm)\n{LORA} | 25\nBLE | 2402 | 0 | 0 | 20 | 20",
        f"{HEAD}\n{LORA}\n\nSafe distance (cm) | 25\n\n{HEAD}\nBLE | 2402 | 0 | 0 | 20\n\nSafe distance (cm) | 20",
        f"{HEAD} | Occupational safe distance (cm)\n{LORA} | 20",
        f"{HEAD} | Safe distance (m)\nLoRa | 915 | 3 | 36 | 50 | 0.3",  # 32.2 cm
    ],
)
def test_a_safe_distance_for_one_radio_for_workers_or_from_a_calculation_is_no_conclusion(text):
    result = result_of(grid(text), rules="fcc")
    assert (result.verdict, cells_with(result, "claim_contradicted")) == ("pass", [])


def test_a_farther_safe_distance_lifts_no_fail():
    rows = grid(f"{HEAD} | Safe distance (cm)\nLoRa | 915 | 3 | 33 | 20 | 25")
    assert result_of(rows, rules="fcc").verdict == "fail"
