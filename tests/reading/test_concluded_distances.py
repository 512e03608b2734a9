"""A sheet that calculates at 50 cm and concludes at another distance. 36 dBm EIRP at 915 MHz needs 22.8 cm."""

import pytest

from tests.workbooks import HEADER, result_of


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
