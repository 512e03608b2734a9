"""The same run gives the same bytes, and a run on an annotated copy replaces what the last one added."""

import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from mpexl.choices import choose_options
from mpexl.compare import compare_files, verify_file
from mpexl.pipeline import Job, process
from mpexl.sheets import open_book
from mpexl.writing.provenance import read_record
from tests.compare.gateway import BLE, LTE, WIFI, annotate, density, edited, gateway, rows
from tests.editing import edit_all, type_in
from tests.libreoffice import needs_libreoffice
from tests.workbooks import HEADER, modes_of, save

ROOT = Path(__file__).parents[2]
OURS = ["MPE Results", "MPE Findings", "MPE Record"]
LOUD = ["Wi-Fi", 2437, 3, 35, 20]
ZIGBEE = ["Zigbee", 2440, 0, 10, 20]
# What is done in LibreOffice, and the modes that the sheet has afterwards.
EDITS = {
    "saved": ([], [LTE, WIFI, BLE]),
    "power": ([type_in("D5", 35)], [LTE, LOUD, BLE]),
    "inserted": (
        ["sheet.Rows.insertByIndex(4, 1)", *map(type_in, ("A5", "B5", "C5", "D5", "E5"), ZIGBEE)],
        [LTE, ZIGBEE, WIFI, BLE],
    ),
    "deleted": (["sheet.Rows.removeByIndex(4, 1)", type_in("A7", "LTE and BLE can transmit together.")], [LTE, BLE]),
    "sorted": (['SortRows(sheet.getCellRangeByName("A4:F6"))'], [BLE, LTE, WIFI]),
    "column": (["sheet.Columns.insertByIndex(1, 1)"], [LTE, WIFI, BLE]),
    "renamed": (['sheet.Name = "Calc 1"'], [LTE, WIFI, BLE]),
    "no results sheet": (['book.Sheets.removeByName("MPE Results")'], [LTE, WIFI, BLE]),
}


@pytest.fixture(autouse=True)
def _fixed_time(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edits")
    statements = {name: edit for name, (edit, _) in EDITS.items()}
    return edit_all(annotate(gateway(folder / "gateway.xlsx")), statements, folder)


def contents(path, sheet):
    return list(openpyxl.load_workbook(path)[sheet].values)


def test_two_processes_write_the_same_bytes(tmp_path):
    source = tmp_path / "in" / "lab.csv"
    gateway(source.with_suffix(".xlsx"))
    source.write_text("\n".join(",".join(map(str, row)) for row in (HEADER, WIFI, BLE)))
    script = (
        "import sys, pathlib; from tests.compare.gateway import annotate\n"
        "for path in sys.argv[2:]: annotate(pathlib.Path(path), pathlib.Path(sys.argv[1], pathlib.Path(path).name))"
    )
    sources = [source, source.with_suffix(".xlsx"), ROOT / "sample_workbooks/audit/cellular_gateway.xlsx"]

    for seed, zone in (("1", "UTC0"), ("2", "JST-9")):
        settings = os.environ | {"PYTHONHASHSEED": seed, "TZ": zone}
        subprocess.run([sys.executable, "-c", script, tmp_path / seed, *sources], check=True, env=settings, cwd=ROOT)

    for each in sources:
        assert (tmp_path / "1" / each.name).read_bytes() == (tmp_path / "2" / each.name).read_bytes(), each


def test_the_folder_that_a_file_is_in_leaves_no_trace(tmp_path):
    first = gateway(tmp_path / "here" / "gateway.xlsx")
    second = tmp_path / "gateway.xlsx"
    second.write_bytes(first.read_bytes())

    assert annotate(first).read_bytes() == annotate(second).read_bytes()


def test_another_time_changes_only_the_record(tmp_path, monkeypatch):
    source = gateway(tmp_path / "gateway.xlsx")
    early = annotate(source, tmp_path / "early.xlsx")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1800000000")
    late = annotate(source, tmp_path / "late.xlsx")

    assert [name for name in ("MPE", *OURS) if contents(early, name) != contents(late, name)] == ["MPE Record"]


def test_a_time_that_is_no_number_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "yesterday")

    (result,) = process([Job(gateway(tmp_path / "gateway.xlsx"), choose_options(), tmp_path / "out.xlsx")])

    assert 'SOURCE_DATE_EPOCH is "yesterday"' in result.findings[0].message
    assert not (tmp_path / "out.xlsx").exists()


def test_a_second_run_leaves_nothing_of_the_first(tmp_path):
    source = gateway(tmp_path / "gateway.xlsx")
    wide = annotate(source, tmp_path / "wide" / source.name, rules="fcc,ised,eu", exposure="both")

    again, direct = (annotate(each, rules="fcc", exposure="general") for each in (wide, source))

    assert openpyxl.load_workbook(again).sheetnames == ["MPE", *OURS]
    assert [contents(again, name) for name in ("MPE", *OURS[:2])] == [
        contents(direct, name) for name in ("MPE", *OURS[:2])
    ]
    assert verify_file(again, wide).status == "same"


def test_a_copy_that_lost_its_hidden_names_is_refused(tmp_path):
    workbook = openpyxl.load_workbook(annotate(gateway(tmp_path / "gateway.xlsx")))
    for owner in (workbook, *workbook):
        owner.defined_names.clear()
    workbook.save(tmp_path / "cleaned.xlsx")

    (result,) = process([Job(tmp_path / "cleaned.xlsx", choose_options())])

    assert result.verdict == "error"
    assert "is an annotated copy without the hidden names" in result.findings[0].message


def test_the_labs_own_sheet_called_mpe_results_outlives_two_runs(tmp_path):
    source = save(tmp_path / "lab.xlsx", {"MPE": rows(), "MPE Results": [["Ours, thank you"]]})

    again = annotate(annotate(source), tmp_path / "again.xlsx")

    assert len(openpyxl.load_workbook(again).sheetnames) == 5
    assert contents(again, "MPE Results") == [("Ours, thank you",)]


def test_a_second_run_forgets_what_was_deleted_since_the_first(tmp_path):
    first = annotate(gateway(tmp_path / "gateway.xlsx"))
    again = annotate(edited(first, {"A9": None}), tmp_path / "again.xlsx")

    records = (read_record(open_book(path.read_bytes(), path.name))[0] for path in (first, again))
    assert ["Checked in May" in record.model_dump_json() for record in records] == [True, False]


@needs_libreoffice
@pytest.mark.parametrize("edit", EDITS)
def test_a_run_after_an_edit_in_libreoffice_replaces_our_additions(saved, edit, tmp_path):
    again, modes = tmp_path / "again.xlsx", EDITS[edit][1]

    (result,) = process([Job(saved[edit], choose_options(), again)])

    workbook = openpyxl.load_workbook(again, data_only=True)
    shown = [value for row in workbook.worksheets[0].values for value in row]
    assert workbook.sheetnames[1:] == OURS
    assert [mode.name for mode in modes_of(result)] == [mode[0] for mode in modes]
    assert [mode.density_mw_cm2 for mode in modes_of(result)] == pytest.approx([density(m[2] + m[3]) for m in modes])
    assert (shown.count("Verdict"), shown.count("PASS") + shown.count("FAIL")) == (1, len(modes) + 1)  # and overall
    assert not {"RUN AGAIN", "#REF!"} & set(shown)
    assert compare_files(saved[edit], again, choose_options()).status == "same"
    assert verify_file(again, saved[edit]).status == "same"
