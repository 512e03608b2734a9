"""Fields that were measured around a wireless charger."""

import pytest

from tests.reading.sheets import read
from tests.workbooks import grid, result_of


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


FIELD = "Position | Frequency (kHz) | Distance (cm) | {} | Test report"


def codes(result):
    return [each.code for each in result.findings if each.severity != "info"]


@pytest.mark.parametrize(
    ("sheet", "title", "row", "is_charger"),
    [
        ("RF", "Wireless fast charger", "Coil | 0.13", True),
        ("RF", "Kabelloses Ladegerät", "Spule | 0.13", True),
        ("WPT", "Exemption", "Coil | 6.78", True),
        ("RF", "Exemption", "Inductive charging | 13.56", True),
        ("RF", "Wireless charger", "NFC | 13.56", False),
        ("RF", "Wireless charger", "BLE | 2402", False),
        ("RF", "Car key", "LF | 0.125", False),
    ],
)
def test_a_coil_is_a_chargers_wherever_the_workbook_says_so(sheet, title, row, is_charger):
    lines = [title, "", "Mode | Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm)", f"{row} | 0.4 | 0 | 1"]
    assert read(**{sheet: lines}).modes[0].charger is is_charger


@pytest.mark.parametrize(("second_cm", "warnings"), [(15, 0), (20, 2)])
def test_the_other_field_may_stand_in_another_table_for_the_same_distance(second_cm, warnings):
    electric = [FIELD.format("Measured E (V/m)"), "Top | 140 | 15 | 6 | R-1", "Left | 140 | 15 | 2 | R-1"]
    magnetic = [FIELD.format("Measured H (A/m)"), f"Top | 140 | {second_cm} | 0.3 | R-1"]
    result = result_of(grid("\n".join([*electric, "", *magnetic])), rules="fcc")
    assert codes(result).count("one_field_measured") == warnings


@pytest.mark.parametrize(
    ("use", "a_m", "verdict"),
    [([], 0.5, "pass"), ([], 1.7, "fail"), (["Separation distance | 2 | cm"], 0.5, "incomplete")],
)
def test_a_probe_close_by_measures_the_exposure_at_its_own_distance(use, a_m, verdict):
    lines = ["Frequency | 140 | kHz", "Measuring distance | 15 | cm", "E-field | 6 | V/m", f"H-field | {a_m} | A/m"]
    assert result_of(grid("\n".join([*lines, *use])), rules="fcc").verdict == verdict


@pytest.mark.parametrize(
    ("names", "squares"), [(("Full load", "No load"), 0.36), (("Pad 10 %", "Pad 90 %"), 0.36), (("Pad", "Dock"), 0.45)]
)
def test_the_loads_of_one_coil_are_alternatives_and_coils_add(names, squares):
    rows = [f"{name} | 140 | 15 | 1 | {a_m}" for name, a_m in zip(names, (0.6, 0.3), strict=True)]
    lines = ["Wireless charger", "Mode | Frequency (kHz) | Distance (cm) | E (V/m) | H (A/m)", *rows]
    [total] = result_of(grid("\n".join(lines)), rules="fcc").products[0].totals
    assert total.ratio == pytest.approx(squares / 1.63**2, rel=1e-2)


@pytest.mark.parametrize(("cm", "verdict"), [(15, "pass"), (3, "incomplete")])
def test_a_field_does_not_hold_much_nearer_than_it_was_measured(cm, verdict):
    lines = ["Side | Frequency (kHz) | Distance (cm) | E (V/m) | H (A/m)", "Top | 140 | 20 | 6 | 0.3", ""]
    rows = grid("\n".join([*lines, f"Result: the product complies at {cm} cm."]))
    assert result_of(rows, rules="fcc").verdict == verdict


@pytest.mark.parametrize(
    ("note", "verdict"),
    [
        ("Transfer distance: 4 mm", "pass"),
        ("The separation between the pad and the receiver is 2 mm.", "pass"),
        ("The separation between the phone and the user is 2 mm.", "incomplete"),
    ],
)
def test_the_gap_between_coils_is_no_distance_to_people(note, verdict):
    lines = ["Qi charger", "Side | Frequency (kHz) | Distance (cm) | E (V/m) | H (A/m)", "Top | 140 | 20 | 6 | 0.3"]
    assert result_of(grid("\n".join([*lines, "", note])), rules="fcc").verdict == verdict


MEASURED = "Frequency (kHz) | Distance (cm) | E (V/m) | H (A/m)"


@pytest.mark.parametrize("header", ["Position", "Test position", "Side", "Measurement point", "Probe location"])
def test_rows_are_named_by_their_positions_which_never_add(header):
    rows = grid(f"{header} | {MEASURED}\nTop | 140 | 15 | 1 | 0.6\nSide A | 140 | 15 | 1 | 0.3")
    [product] = result_of(rows, rules="fcc").products
    assert [mode.name for mode in product.modes] == ["Top", "Side A"]
    assert product.totals[0].ratio == pytest.approx(0.36 / 1.63**2, rel=1e-2)


def test_the_worst_positions_of_two_coils_add():
    fields = ["Pad | Top | 0.6", "Pad | Left | 0.1", "Dock | Top | 0.1", "Dock | Left | 0.3"]
    lines = ["Mode | Side | H (A/m) | Frequency (kHz) | Distance (cm)", *(f"{each} | 140 | 15" for each in fields)]
    [product] = result_of(grid("\n".join(lines)), rules="fcc", simultaneous="Pad + Dock").products
    assert [mode.name for mode in product.modes] == ["Pad, Top", "Pad, Left", "Dock, Top", "Dock, Left"]
    assert product.simultaneous == "These transmit together: Pad + Dock."
    assert product.totals[0].ratio == pytest.approx(0.45 / 1.63**2, rel=1e-2)


def test_coils_that_are_named_like_positions_still_add():
    rows = grid(f"Coil | {MEASURED}\nLeft | 140 | 15 | 1 | 0.6\nRight | 140 | 15 | 1 | 0.3")
    assert result_of(rows, rules="fcc").products[0].totals[0].ratio == pytest.approx(0.45 / 1.63**2, rel=1e-2)


@pytest.mark.parametrize("label", ["E limit (V/m)", "E Limit", "E-limit (V/m)"])
def test_a_limit_that_begins_like_a_probe_position_is_no_reading(label):
    header = ["Mode", "Frequency (MHz)", "Distance (cm)", "E (V/m)", label, "H (A/m)", "H limit (A/m)"]
    result = result_of([header, ["Coil", 0.3, 20, 61.4, 614, 0.0815, 1.63]], rules="fcc")
    assert result.products[0].totals[0].ratio == pytest.approx((61.4 / 614) ** 2)
