import csv
import random
from pathlib import Path

import openpyxl
import pytest

from mpexl.choices import choose_options
from mpexl.compare import compare_files
from tests.compare.gateway import BLE, LTE, NOTE, WIFI, annotate, density, edited, edits_of, figure_of, gateway, rows
from tests.workbooks import HEADER, save

SAMPLES = sorted((Path(__file__).parents[2] / "sample_workbooks").rglob("*.xlsx"))
LOUD_WIFI = ["Wi-Fi", 2437, 3, 35, 20]


@pytest.fixture
def old(tmp_path):
    return gateway(tmp_path / "old.xlsx")


@pytest.fixture
def new(tmp_path):
    return tmp_path / "new.xlsx"


def diff(old, new, **options):
    return compare_files(old, new, choose_options(**options))


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_an_annotated_copy_changes_nothing_of_the_labs(sample, tmp_path):
    found = diff(sample, annotate(sample, tmp_path / "copy.mpe.xlsx"))

    filled = [cell for sheet in openpyxl.load_workbook(sample) for row in sheet.values for cell in row]
    assert (found.status, found.cells, found.modes, found.sums) == ("same", [], [], [])
    assert found.cells_compared == len(filled) - filled.count(None)


def test_a_changed_input_is_shown_with_its_effect_on_ratios_sums_and_verdicts(old, new):
    found = diff(old, gateway(new, LTE, LOUD_WIFI, BLE))

    assert edits_of(found) == [("input", "changed", "MPE!D5", "20", "35")]
    assert [mode.name for mode in found.modes] == found.cells[0].modes == ["Wi-Fi"]
    ratio, total = figure_of(found.modes, "Wi-Fi", "fcc ratio"), figure_of(found.sums, "Worst case", "fcc ratio")
    others = density(26) / (780 / 1500) + density(6)
    assert (ratio.old, ratio.new) == pytest.approx((density(23), density(38)))
    assert (total.old, total.new) == pytest.approx((others + density(23), others + density(38)))
    assert {(each.old_verdict, each.new_verdict) for each in (ratio, total, found)} == {("pass", "fail")}


def test_modes_are_matched_after_rows_were_inserted_and_sorted(old, new):
    found = diff(old, gateway(new, BLE, ["Zigbee", 2440, 0, 10, 20], LOUD_WIFI, LTE))

    assert [(mode.kind, mode.name, mode.old_cell, mode.new_cell) for mode in found.modes] == [
        ("added", "Zigbee", None, "MPE!A5"),
        ("changed", "Wi-Fi", "MPE!A5", "MPE!A6"),
    ]
    assert [edit[1:3] for edit in edits_of(found)] == [("changed", "MPE!D6"), ("added", "MPE!A5:F5")]


@pytest.mark.parametrize("seed", range(10))
def test_one_edit_is_found_among_shuffled_channels_of_the_same_name(seed, tmp_path):
    chance = random.Random(seed)
    channels = [(name, mhz) for name in ("802.11b", "802.11g", "802.11n") for mhz in (2412, 2437, 2462)]
    modes = [[name, mhz, 2, chance.choice((17, 18)), 20] for name, mhz in channels]
    shuffled = [list(mode) for mode in chance.sample(modes, len(modes))]
    place = chance.randrange(len(modes))
    old_row, power = modes.index(shuffled[place]) + 4, shuffled[place][3]
    shuffled[place][3] += 3

    found = diff(gateway(tmp_path / "a.xlsx", *modes, note=None), gateway(tmp_path / "b.xlsx", *shuffled, note=None))

    assert edits_of(found) == [("input", "changed", f"MPE!D{place + 4}", str(power), str(power + 3))]
    assert [(mode.old_cell, mode.new_cell) for mode in found.modes] == [(f"MPE!A{old_row}", f"MPE!A{place + 4}")]


def test_sorting_alone_changes_only_the_layout(old, new):
    found = diff(old, gateway(new, BLE, LTE, WIFI))

    assert (found.status, found.cells, found.modes, found.sums) == ("different", [], [], [])
    assert found.layout == ["MPE: 3 rows moved, into another order."]


def test_a_removed_mode_leaves_the_sum(old, new):
    found = diff(old, gateway(new, LTE, BLE, note="LTE B13 can transmit simultaneously with BLE."))

    total = figure_of(found.sums, "Worst case", "fcc ratio")
    assert [(mode.kind, mode.name) for mode in found.modes] == [("removed", "Wi-Fi")]
    assert total.old - total.new == pytest.approx(density(23))


def test_a_renamed_mode_is_the_same_mode(old):
    found = diff(old, edited(old, {"A6": "Bluetooth LE"}), simultaneous="all")

    assert (edits_of(found), found.modes) == ([("input", "changed", "MPE!A6", "BLE", "Bluetooth LE")], [])


def test_a_changed_note_is_an_input_and_moves_the_sum(old, new):
    note = "LTE B13 or Wi-Fi can transmit simultaneously with BLE."
    found = diff(old, gateway(new, note=note))

    assert edits_of(found) == [("input", "changed", "MPE!A8", NOTE, note)]
    assert figure_of(found.sums, "Worst case", "fcc ratio").new == pytest.approx(density(26) / 0.52 + density(6))


def test_a_changed_unit_in_a_header_changes_every_mode(old):
    found = diff(old, edited(old, {"D3": "Tune-up power (mW)"}))

    assert [edit[:3] for edit in edits_of(found)] == [("input", "changed", "MPE!D3")]
    assert [figure_of(found.modes, mode[0], "Average power (mW)").new for mode in (LTE, WIFI, BLE)] == [24, 20, 5]


@pytest.mark.parametrize(
    ("cell", "content", "kind", "shown"),
    [
        ("A9", "Checked in June", "changed", "Checked in June"),
        ("A9", None, "removed", None),
        ("K9", 3, "added", "3"),
        ("F5", "=10^((C5+D5)/10)/(4*3.14*E5^2)", "changed", "=10^((C5+D5)/10)/(4*3.14*E5^2)"),
        ("F5", "=10^((C5+D5)/10)/(4*PI()*E4^2)", "changed", "=10^((C5+D5)/10)/(4*PI()*E4^2)"),  # the same result
        ("F5", 0.0397, "changed", "0.0397"),
    ],
)
def test_any_other_changed_cell_is_listed(old, cell, content, kind, shown):
    found = diff(old, edited(old, {cell: content}))

    assert (found.status, found.modes, found.sums) == ("different", [], [])
    assert [(*edit[:3], edit[4]) for edit in edits_of(found)] == [("other", kind, f"MPE!{cell}", shown)]


def test_a_formula_that_is_only_respelt_is_no_change(old):
    assert diff(old, edited(old, {"F5": "=10.0^((c5+d5)/10) / ((4*pi()*MPE!E5^2))"})).status == "same"


def test_a_number_that_became_text_is_a_change(old):
    assert edits_of(diff(old, edited(old, {"D5": "20"}))) == [("input", "changed", "MPE!D5", "20", "20 (as text)")]


def test_renamed_added_and_hidden_parts_are_told(old, new):
    workbook = openpyxl.load_workbook(old)
    workbook["MPE"].row_dimensions[5].hidden = True
    workbook["MPE"].title = "Exposure"
    workbook.create_sheet("Notes")["A1"] = "Draft"
    workbook.save(new)

    found = diff(old, new)

    assert found.layout == [
        'The sheet "Notes" was added.',
        'The sheet "MPE" is now called "Exposure".',
        "Exposure: now hidden: row 5.",
    ]
    assert (edits_of(found), found.modes) == ([("other", "added", "Notes!A1", None, "Draft")], [])


def test_modes_of_one_name_are_matched_within_their_product(tmp_path):
    def products(name, *lines):
        return save(tmp_path / name, [["Model", *HEADER], *lines])

    found = diff(
        products("a.xlsx", ["X1", *WIFI], ["X2", *LOUD_WIFI]), products("b.xlsx", ["X2", *WIFI], ["X1", *LOUD_WIFI])
    )

    assert [(mode.product, mode.figures[-1].new_verdict) for mode in found.modes] == [("X2", "pass"), ("X1", "fail")]


def test_the_options_hold_for_both_sides(old, new):
    found = diff(old, gateway(new, LTE, LOUD_WIFI, BLE), rules="fcc", distance="40cm")

    ratio = figure_of(found.modes, "Wi-Fi", "fcc ratio")
    assert (ratio.old, ratio.new) == pytest.approx((density(23, 40), density(38, 40)))
    assert found.new_verdict == "pass"


def test_a_csv_is_compared_by_its_values(tmp_path):
    source = tmp_path / "lab.csv"
    with source.open("w", newline="") as file:
        csv.writer(file).writerows([HEADER, WIFI])

    found = diff(source, annotate(source))

    assert (found.status, found.cells_compared) == ("same", 10)
    assert "Only values were compared" in found.message


def test_workbooks_without_a_calculation_are_compared_cell_by_cell(tmp_path):
    found = diff(save(tmp_path / "a.xlsx", [["Price", 3]]), save(tmp_path / "b.xlsx", [["Price", 4]]))

    assert edits_of(found) == [("other", "changed", "MPE!B1", "3", "4")]
    assert "holds no calculation" in found.message


def test_a_table_that_is_no_longer_read_does_not_keep_its_verdict(old, new):
    found = diff(old, save(new, rows()[:1]))

    assert (found.status, found.old_verdict, found.new_verdict) == ("different", "pass", None)
    assert [mode.kind for mode in found.modes] == ["removed"] * 3
