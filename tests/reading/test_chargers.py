"""Fields that were measured around a wireless charger."""

import pytest

from tests.reading.sheets import read


def highest(calculation):
    found = {}
    for each in (each for mode in calculation.modes for each in mode.measurements):
        found[each.quantity] = max(found.get(each.quantity, 0), each.value.value)
    return found


@pytest.mark.parametrize(
    ("lines", "fields"),
    [
        (["Side | Frequency (kHz) | Distance (cm) | E (V/m) | H (A/m)", "Top | 128 | 15 | 3 | 0.4"],
         {"electric": 3, "magnetic": 0.4}),
        (["Position | Frequency (kHz) | Distance (cm) | B-field (µT)", "Top | 128 | 15 | 0.5027"], {"magnetic": 0.4}),
        (["Frequency (kHz) | Distance (cm) | Position A | Position B | Top | 50% limit (A/m) | Limit (A/m)",
          "128 | 15 | 0.1 | 0.4 | 0.2 | 0.815 | 1.63"], {"magnetic": 0.4}),
        (["E-field strength at 15 cm (V/m)", "Load | Frequency (kHz) | Distance (cm) | Front | Rear | Left | Right",
          "Full | 111-205 | 15 | 1 | 3 | 2 | 1"], {"electric": 3}),
        (["Frequency | 128 | kHz", "Distance | 15 | cm", "E-field | 3 | V/m", "H-field | 0.4 | A/m",
          "H-field limit | 1.63 | A/m"], {"electric": 3, "magnetic": 0.4}),
        (["Operating frequency: 128 kHz", "", "Test position | Distance (cm) | H-field (A/m) | 50 % of limit (A/m)",
          "Top | 15 | 0.4 | 0.815", "Left | 15 | 0.2 | 0.815"], {"magnetic": 0.4}),
    ],
)  # fmt: skip
def test_every_field_counts_as_measured_and_half_a_limit_is_no_limit(lines, fields):
    calculation = read(*lines)
    assert highest(calculation) == pytest.approx(fields, rel=1e-3)
    assert all(mode.band.high_mhz < 0.3 and mode.distance_cm.value == 15 for mode in calculation.modes)
    assert {each.limit for mode in calculation.modes for each in mode.measurements} <= {None, 1.63}
