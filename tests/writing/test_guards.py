"""An edited copy never shows PASS where a new run would not pass, and harmless edits to its inputs keep it."""

from random import Random

import openpyxl
import pytest

import mpexl
from mpexl.sheets import open_book
from tests.editing import edit_all, type_in
from tests.libreoffice import convert_all, needs_libreoffice
from tests.workbooks import HEADER
from tests.writing.random_edits import clear, on, random_edit, type_table, type_true
from tests.writing.test_live import annotate, without_stored_results

pytestmark = needs_libreoffice


def density(row):
    return f"=10^((C{row}+D{row})/10)*F{row}/100/(4*PI()*E{row}^2)"


GATEWAY = {
    "Cover": [["Product", "Yard gateway"], ["Device category", "Mobile"], ["Drawn up for the spring release."]],
    "MPE": [
        [*HEADER, "Duty (%)", "Power density (mW/cm²)"],
        ["Wi-Fi", 2412, 5, 26, 20, 100, density(2)],
        ["LoRa", 915, 2, 27, 20, 50, density(3)],
        ["BLE", 2402, 0, 7, 20, 100, density(4)],
        [],
        ["Wi-Fi, LoRa and BLE can transmit simultaneously."],
    ],
    "Spare": [],
}
# Its densities are typed, and a note repeats its gain.
BRIDGE = {
    "MPE": [
        [*HEADER, "Power density (mW/cm²)"],
        ["Uplink", 5500, 6, 28, 20, 0.4997],
        ["Service", 2440, 1, 10, 20, 0.0025],
        [],
        ["Max. antenna gain: 6 dBi"],
    ]
}
HARMLESS = {
    "no edit": [],
    "more power": on("MPE", type_in("D2", 27)),
    "less power": on("MPE", type_in("D3", 20)),
    "less gain and more power": on("MPE", type_in("C2", -1), type_in("D2", 30)),
    "farther": on("MPE", type_in("E2", 45)),
    "more duty": on("MPE", type_in("F3", 75)),
}
NOT_FOLLOWED = {
    "new sheet": ['book.Sheets.insertNewByName("Added", 0)', *on("Added", *type_table())],
    "duplicated sheet": ['book.Sheets.copyByName("MPE", "Again", 0)'],
    "renamed sheet": on("MPE", 'sheet.Name = "ISED"'),
    "spare sheet filled": on("Spare", *type_table()),
    "cover changed": on("Cover", type_in("B2", "Portable")),
    "unread note overwritten": on("Cover", type_in("A3", "Drawn up for a worn body camera.")),
    "one added and one cleared": on("Cover", clear("A3"), type_in("D9", "It is worn on the body.")),
    "note under our columns": on("MPE", type_in("J9", "A 15 dBi panel can be ordered.")),
    "true for a power": on("MPE", type_true("D4")),
    "absurd power": on("MPE", type_in("D4", -400)),
    "negative distance": on("MPE", type_in("E4", -20)),
    "duty over all the time": on("MPE", type_in("F4", 150)),
    "result overtyped": on("MPE", type_in("G2", 3)),
    "formula changed": on("MPE", type_in("G2", density(2) + "*8")),
    "blank row inserted": on("MPE", "sheet.Rows.insertByIndex(2, 1)"),
}
EDITS_OF_THE_BRIDGE = {
    "a little more power": on("MPE", type_in("D2", 29)),
    "far more power": on("MPE", type_in("D2", 35)),
    "gain traded for power": on("MPE", type_in("C2", 0), type_in("D2", 34)),
    "printed figure changed": on("MPE", type_in("F2", 4.997)),
}
RANDOM_EDITS = 12  # of each workbook


def saved(path, sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(path)
    return path


def banner(path):
    return open_book(path.read_bytes(), path.name).added["results"].cells[4, 1].value


@pytest.fixture(scope="module")
def edited(tmp_path_factory):
    folder, random, copies = tmp_path_factory.mktemp("guards"), Random(7), {}
    for name, sheets, edits in (("gateway", GATEWAY, HARMLESS | NOT_FOLLOWED), ("bridge", BRIDGE, EDITS_OF_THE_BRIDGE)):
        source, copy = saved(folder / f"{name}.xlsx", sheets), folder / f"{name}.mpe.xlsx"
        assert annotate(source, copy, rules="fcc").verdict == "pass"
        book = open_book(source.read_bytes(), source.name)
        at_random = {f"{name} {number}": random_edit(random, book) for number in range(RANDOM_EDITS)}
        copies |= edit_all(copy, edits | at_random, folder)
    return copies


def test_no_edit_leaves_a_pass_that_a_new_run_denies(edited):
    denied = [name for name, path in edited.items() if mpexl.check(path, rules="fcc").verdict != "pass"]

    assert len(denied) > RANDOM_EDITS
    assert [name for name in denied if banner(edited[name]) == "PASS"] == []


@pytest.mark.parametrize("edit", [*HARMLESS, "a little more power"])
def test_a_harmless_edit_of_a_live_input_keeps_the_pass(edited, edit):
    assert banner(edited[edit]) == "PASS"


@pytest.mark.parametrize("edit", [*NOT_FOLLOWED, "gain traded for power", "printed figure changed"])
def test_any_other_edit_asks_for_a_new_run(edited, edit):
    assert banner(edited[edit]) == "RUN AGAIN"


def test_an_edit_that_fails_shows_fail_beside_typed_results(edited):
    assert banner(edited["far more power"]) == "FAIL"


ONE_MODE = [HEADER, ["Link", 2440, 2, 20, 20]]
MANY_SHEETS = {"MPE": ONE_MODE} | {f"Spare sheet {number} of the set": [["Checked"]] for number in range(89)}
ODD_TEXTS = [["word " * 2000], ['a "quoted"\nline', "😀", " ", True, "#N/A", 1e300, -1e-12], ["=TODAY()", '=""']]
UNTOUCHED = {
    "odd texts": {"MPE": ONE_MODE, "Lab's notes": ODD_TEXTS},
    "many sheets": MANY_SHEETS,
    "wide range": {"MPE": ONE_MODE, "Tally": [["=COUNTA(MPE!A2:Z2)"]]},
    "whole row": {"MPE": ONE_MODE, "Tally": [["=COUNTA(MPE!2:2)"]]},
    # 41,800 mW × 12.04 % over 4π × 400 cm² is 1.0012 mW/cm², but at the 12.0 % that our sheet shows it would pass.
    "rounding": {
        "MPE": [
            [*HEADER[:3], "Tune-up power (mW)", HEADER[4], "Duty (%)"],
            ["Link", 2440, 0, 41800, 20, 12.04],
        ]
    },
}


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    folder, stripped = tmp_path_factory.mktemp("untouched"), {}
    for name, sheets in UNTOUCHED.items():
        source = saved(folder / f"{name}.in.xlsx", sheets)
        if name == "rounding":
            workbook = openpyxl.load_workbook(source)
            workbook.calculation.fullPrecision = False
            workbook.save(source)
        annotate(source, folder / f"{name}.mpe.xlsx", rules="fcc", simultaneous="none")
        stripped[name] = without_stored_results(folder / f"{name}.mpe.xlsx", folder / f"{name}.xlsx")
    workbook = openpyxl.load_workbook(stripped["many sheets"])
    workbook.worksheets[89].append(["A 15 dBi panel can be ordered."])
    workbook.save(stripped.setdefault("many sheets and a new note", folder / "added.xlsx"))
    return dict(zip(stripped, convert_all(stripped.values(), "xlsx", folder / "out"), strict=True))


@pytest.mark.parametrize("name", ["odd texts", "many sheets", "wide range", "whole row"])
def test_the_guards_of_an_untouched_copy_hold(recalculated, name):
    assert banner(recalculated[name]) == "PASS"


def test_the_last_of_many_sheets_is_watched_too(recalculated):
    assert banner(recalculated["many sheets and a new note"]) == "RUN AGAIN"


@pytest.mark.parametrize(("name", "verdict_columns"), [("wide range", ["AE"]), ("whole row", [])])
def test_our_columns_keep_out_of_what_the_labs_formulas_read(recalculated, name, verdict_columns):
    sheet, tally, *_ = openpyxl.load_workbook(recalculated[name], data_only=True)

    assert tally["A1"].value == len(HEADER)
    assert [cell.column_letter for cell in sheet[1] if cell.value == "Verdict"] == verdict_columns


def test_precision_as_displayed_does_not_round_a_fail_into_a_pass(recalculated):
    assert banner(recalculated["rounding"]) == "FAIL"
    copy = recalculated["rounding"].parents[1] / "rounding.mpe.xlsx"
    assert openpyxl.load_workbook(copy).calculation.fullPrecision is False
