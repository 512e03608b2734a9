"""The formulas of an annotated copy, recalculated and edited in LibreOffice."""

import math
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

from mpexl.choices import choose_options
from mpexl.pipeline import Job, process
from tests.editing import edit_all, type_in
from tests.libreoffice import convert_all, needs_libreoffice
from tests.workbooks import HEADER, save

pytestmark = needs_libreoffice

SAMPLES = sorted(Path(__file__).parents[2].glob("sample_workbooks/*/*.xlsx"))
EVERY_RULE = "fcc,fcc-v06,ised-6,ised-5,ised-4,eu,icnirp-2020,japan"
PORTABLE = [
    [*HEADER[:4], "Distance (mm)", "Exposure condition", "Measured SAR (W/kg)"],
    ["BLE", "2402-2480", 1.5, 2, 5, "Body"],
    ["LoRa", 915, -2, 11.5, 12, "Body"],
    ["Wi-Fi", 5500, 3, 17, 8, "Body", 0.62],
    ["UWB", 7987, 2, -4, 5, "Hand"],
    ["NFC", 13.56, 0, -20, 5, "Hand"],
    ["VHF", 160, 0, 20, 150, "Hand"],
]
CHAINS = [
    ["Mode", "MHz", "Ant 1 power (dBm)", "Ant 2 power (dBm)", "Ant 1 gain (dBi)", "Ant 2 gain (dBd)", "Loss (dB)"],
    ["802.11n", 2437, 20, 19, 3, 2, 0.5],
    ["LTE B2", 1850, "23±1", "-", 2, "-", 1],
    ["LTE B5", 824, 23, "-", 1, "-", 1],
    ["LTE B12", 699, 22, "-", 1, "-", 1],
    [],
    ["Distance: 0.25 m. The chains are correlated."],
]
MADE = {
    "portable": (PORTABLE, {"rules": EVERY_RULE, "simultaneous": "all"}),
    "chains": (CHAINS, {"rules": EVERY_RULE, "exposure": "both", "reflection": 2.56}),
    "exemptions at 20 cm": ([[*HEADER, "Threshold (mW)"], ["Link", 2440, 2, 20, 20, 3060]], {}),
    "blank power": ([HEADER, ["A", 2412, 2, 18, 20], ["B", 915, 2, None, 20]], {}),
}


def annotate(source, copy, **options):
    (result,) = process([Job(source, choose_options(**options), copy)])
    assert result.output, result.findings
    return result


def without_stored_results(path, stripped):
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(stripped, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"(?<=</f>)<v>[^<]*</v>", b"", old.read(name)))
    return stripped


def formula_results(path, values_from):
    formulas, values = openpyxl.load_workbook(path), openpyxl.load_workbook(values_from, data_only=True)
    cells = (cell for sheet in formulas for row in sheet.iter_rows() for cell in row if cell.data_type == "f")
    return {(cell.parent.title, cell.coordinate): values[cell.parent.title][cell.coordinate].value for cell in cells}


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """Give, by name, the annotated copy, the same without stored results, and what LibreOffice made of that."""
    folder = tmp_path_factory.mktemp("recalculated")
    jobs = {f"{path.parent.name} {path.stem}": (path, {}) for path in SAMPLES}
    jobs |= {name: (save(folder / "in" / f"{name}.xlsx", rows), options) for name, (rows, options) in MADE.items()}
    copies = {name: folder / f"{name}.mpe.xlsx" for name in jobs}
    for name, (source, options) in jobs.items():
        annotate(source, copies[name], **options)
    stripped = [without_stored_results(copy, folder / f"{name}.xlsx") for name, copy in copies.items()]
    converted = convert_all(stripped, "xlsx", folder / "out")
    return dict(zip(jobs, zip(copies.values(), stripped, converted, strict=True), strict=True))


@pytest.mark.parametrize("name", [*(f"{path.parent.name} {path.stem}" for path in SAMPLES), *MADE])
def test_libreoffice_computes_the_results_that_we_stored(recalculated, name):
    copy, stripped, converted = recalculated[name]

    ours = formula_results(copy, values_from=copy)

    assert len(ours) > 30
    assert not any(formula_results(copy, values_from=stripped).values())
    assert formula_results(copy, values_from=converted) == {
        cell: pytest.approx(value, rel=1e-9) if isinstance(value, float) else value for cell, value in ours.items()
    }


ROUTER = [
    [*HEADER, "Duty (%)"],
    ["Wi-Fi", 2412, 5, 26, 20, 100],
    ["LoRa", 915, 2, 27, 20, 50],
    ["BLE", 2402, 0, "7±1", 20, 100],
    [],
    ["Wi-Fi, LoRa and BLE can transmit simultaneously."],
    ["Any chains are uncorrelated."],
    ["Max. antenna gain: 5 dBi"],
]


def fcc_sum(wifi_dbm=31, wifi_cm=20, lora_duty=0.5):
    def density(eirp_dbm, cm=20):
        return 10 ** (eirp_dbm / 10) / (4 * math.pi * cm**2)

    return density(wifi_dbm, wifi_cm) + density(29) * lora_duty / (915 / 1500) + density(8)


FOLLOWED = {
    "more power": ([type_in("D2", 27)], fcc_sum(wifi_dbm=32), "PASS"),
    "too much for the sum": ([type_in("D2", 31.7)], fcc_sum(wifi_dbm=36.7), "FAIL"),
    "too much gain": ([type_in("C2", 15)], fcc_sum(wifi_dbm=41), "FAIL"),
    "duty": ([type_in("F3", 80)], fcc_sum(lora_duty=0.8), "PASS"),
    "distance": ([type_in("E2", 35)], fcc_sum(wifi_cm=35), "PASS"),
}
NOT_FOLLOWED = {
    "frequency": [type_in("B2", 400)],
    "portable distance": [type_in("E4", 5)],
    "text for a number": [type_in("D2", "TBD")],
    "emptied power": ['sheet.getCellRangeByName("D2").clearContents(23)'],
    "typed tolerance": [type_in("D4", "37±1")],
    "duty that may be a fraction": [type_in("F3", 1)],
    "unit in a header": [type_in("D1", "Tune-up power (W)")],
    "note": [type_in("A6", "Nothing transmits simultaneously.")],
    "note on chains": [type_in("A7", "Any chains are correlated.")],
    "gain in a note": [type_in("A8", "Max. antenna gain: 15 dBi")],
    "new mode": [type_in(f"{column}5", value) for column, value in zip("ABCDE", ["5G", 5500, 9, 33, 20], strict=True)],
    "inserted row": ["sheet.Rows.insertByIndex(2, 1)", type_in("A3", "5G"), type_in("D3", 40)],
    "deleted row": ["sheet.Rows.removeByIndex(2, 1)"],
}


@pytest.fixture(scope="module")
def edited(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edited")
    annotate(save(folder / "router.xlsx", ROUTER), folder / "router.mpe.xlsx", rules="fcc")
    edits = {name: statements for name, (statements, *_) in FOLLOWED.items()} | NOT_FOLLOWED
    copies = edit_all(folder / "router.mpe.xlsx", edits, folder)
    return {name: openpyxl.load_workbook(copy, data_only=True) for name, copy in copies.items()}


def overall_row(workbook):
    """Give the last row of our columns beside the lab's table."""
    row = next(row for row in workbook["MPE"].values if "Overall, with sums" in row)
    return [value for value in row[row.index("Overall, with sums") + 1 :] if value is not None]


@pytest.mark.parametrize("edit", FOLLOWED)
def test_an_edited_input_updates_the_sum_and_the_verdict(edited, edit):
    _, ratio, verdict = FOLLOWED[edit]

    assert edited[edit]["MPE Results"]["A4"].value == verdict
    assert overall_row(edited[edit]) == [pytest.approx(ratio), verdict]
    assert "Inputs were edited" in edited[edit]["MPE Results"]["A6"].value


@pytest.mark.parametrize("edit", NOT_FOLLOWED)
def test_an_edit_that_formulas_cannot_follow_leaves_no_pass(edited, edit):
    assert edited[edit]["MPE Results"]["A4"].value == "RUN AGAIN"
    assert overall_row(edited[edit])[-1] == "RUN AGAIN"
    assert "Run mpexl again" in edited[edit]["MPE Results"]["A6"].value
