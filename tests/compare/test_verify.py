import re
import zipfile

import openpyxl
import pytest

from mpexl.compare import verify_file
from mpexl.writing import annotated
from tests.compare.gateway import BLE, HOUSE_RULE, LTE, WIFI, annotate, density, edited, edits_of, figure_of, gateway
from tests.workbooks import HEADER, save

LOUD = (LTE, ["Wi-Fi", 2437, 3, 35, 20], BLE)
PROFILE = 'format = 1\n[labels]\n"Widget level" = "power (dBm)"\n[defaults]\nexposure = "occupational"\n'


@pytest.fixture
def source(tmp_path):
    return gateway(tmp_path / "gateway.xlsx")


@pytest.fixture
def copy(source):
    return annotate(source)


def where(path, sheet, value):
    """The first cell that shows a value."""
    cells = (cell for row in openpyxl.load_workbook(path, data_only=True)[sheet].iter_rows() for cell in row)
    return next(cell.coordinate for cell in cells if cell.value == value)


def patched(path, pattern, replacement):
    """Give a copy of a workbook with its XML changed, which leaves every other stored result as it is."""
    target, count = path.with_name(f"patched {path.name}"), 0
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            part, made = re.subn(pattern, replacement, old.read(name))
            new.writestr(name, part)
            count += made
    assert count
    return target


def test_an_untouched_copy_verifies_against_its_input(source, copy):
    found = verify_file(copy, source)

    assert (found.status, found.new_verdict, found.run.file) == ("same", "pass", "gateway.xlsx")
    assert found.against.same_file


def test_a_save_that_drops_every_stored_result_is_no_change(copy):
    assert verify_file(edited(copy, {})).status == "same"


def test_an_edited_input_is_shown_with_its_effect(copy):
    found = verify_file(edited(copy, {"D5": 35}))

    assert (found.status, found.old_verdict, found.new_verdict) == ("different", "pass", "fail")
    assert edits_of(found) == [("input", "changed", "MPE!D5", "20", "35")]
    assert figure_of(found.modes, "Wi-Fi", "fcc ratio").new == pytest.approx(density(38))


@pytest.mark.parametrize("sheet", ["MPE", "MPE Results"])
def test_a_verdict_that_was_typed_over_is_an_edited_result(tmp_path, sheet):
    copy = annotate(gateway(tmp_path / "loud.xlsx", *LOUD))
    cell = where(copy, sheet, "FAIL")

    found = verify_file(edited(copy, {cell: "PASS"}, sheet))

    assert [(each.part, each.new_cell, each.old_result, each.new) for each in found.cells] == [
        ("result", f"{sheet}!{cell}", "FAIL", "PASS")
    ]
    assert (found.status, found.new_verdict) == ("different", "fail")


@pytest.mark.parametrize("cover", [False, True], ids=["alone", "with a harmless edit"])
def test_a_false_result_stored_under_an_untouched_formula_is_found(tmp_path, cover):
    copy = annotate(gateway(tmp_path / "loud.xlsx", *LOUD))
    forged = patched(copy, rb"<v>FAIL</v>", b"<v>PASS</v>")

    found = verify_file(patched(forged, b"Checked in May", b"Checked in June") if cover else forged)

    banner = f"MPE Results!{where(copy, 'MPE Results', 'FAIL')}"
    assert ("result", "stored", banner, "FAIL", "PASS") in edits_of(found)


def test_a_deleted_finding_is_found(tmp_path):
    copy = annotate(save(tmp_path / "lab.xlsx", [[*HEADER, "Power density (mW/cm2)"], [*WIFI, 0.00397]]))
    workbook = openpyxl.load_workbook(copy)
    findings = workbook["MPE Findings"]
    findings.delete_rows(findings[where(copy, "MPE Findings", "value_mismatch")].row)
    workbook.save(copy)

    ((part, kind, _, old, _),) = edits_of(verify_file(copy))

    assert (part, kind) == ("result", "removed")
    assert "value_mismatch" in old


def test_an_edit_of_the_record_sheet_is_found(copy):
    cell = where(copy, "MPE Record", "gateway.xlsx")

    found = verify_file(edited(copy, {cell: "other.xlsx"}, "MPE Record"))

    assert edits_of(found) == [("record", "changed", f"MPE Record!{cell}", "gateway.xlsx", "other.xlsx")]


def test_a_number_format_that_changes_a_reading_is_found(tmp_path):
    copy = annotate(save(tmp_path / "lab.xlsx", [[*HEADER, "Duty cycle (%)"], [*WIFI, (0.5, "0%")], [*BLE, 100]]))
    workbook = openpyxl.load_workbook(copy)
    workbook["MPE"]["F2"].number_format = "General"
    workbook.save(copy)

    found = verify_file(copy)

    duty = figure_of(found.modes, "Wi-Fi", "Duty cycle")
    assert (found.status, found.cells, duty.old, duty.new) == ("different", [], 0.5, 0.005)
    assert "No cell was edited" in found.message


def test_another_source_is_told_with_its_cells(tmp_path, copy):
    found = verify_file(copy, gateway(tmp_path / "loud.xlsx", *LOUD))

    assert (found.status, found.cells, found.against.same_file) == ("different", [], False)
    assert edits_of(found.against) == [("input", "changed", "MPE!D5", "20", "35")]


def test_a_source_that_was_saved_again_is_another_file_with_the_same_cells(source, copy):
    found = verify_file(copy, edited(source, {}))

    assert (found.status, found.against.same_file, found.against.cells) == ("different", False, [])


def test_the_recorded_options_are_used(source):
    copy = annotate(source, rules="fcc", exposure="occupational", distance="40cm", reflection=2.56, simultaneous="none")

    found = verify_file(edited(copy, {"D5": 35}))

    assert verify_file(copy).status == "same"
    assert figure_of(found.sums, "Worst case", "fcc ratio, occupational").new == pytest.approx(
        2.56 * density(38, 40) / 5
    )


def test_the_recorded_profile_is_used_without_its_file(tmp_path):
    profile = tmp_path / "lab.toml"
    profile.write_text(PROFILE)
    copy = annotate(save(tmp_path / "lab.xlsx", [[*HEADER[:3], "Widget level", HEADER[4]], WIFI]), profile=profile)
    profile.unlink()

    found = verify_file(edited(copy, {"D2": 30}))

    assert verify_file(copy).status == "same"
    assert figure_of(found.modes, "Wi-Fi", "fcc ratio, occupational").new == pytest.approx(density(33) / 5)


def test_the_recorded_rules_file_is_used_without_its_file(tmp_path, source):
    rules = tmp_path / "house.toml"
    rules.write_text(HOUSE_RULE)
    copy = annotate(source, rules="house", rules_files=[rules])
    rules.unlink()

    found = verify_file(edited(copy, {"D5": 30}))

    assert verify_file(copy).status == "same"
    assert figure_of(found.modes, "Wi-Fi", "house ratio").new == pytest.approx(density(33) / 0.1)


def test_a_copy_with_another_results_layout_verifies(source, monkeypatch):
    write_results = annotated.write_results

    def with_more(sheet, *arguments):
        sheet.write_string(90, 2, "A line of another release")
        return write_results(sheet, *arguments)

    with monkeypatch.context() as other_release:
        other_release.setattr(annotated, "write_results", with_more)
        copy = annotate(source)

    assert verify_file(copy).status == "same"
    assert [edit[:2] for edit in edits_of(verify_file(edited(copy, {"C91": None}, "MPE Results")))] == [
        ("result", "removed")
    ]


@pytest.mark.parametrize(
    ("pattern", "replacement", "message"),
    [
        (rb"format 1, version [^<]+", b"format 2, version 9.0", "annotated by mpexl 9.0.*Upgrade mpexl"),
        (rb"mpexl_v1_", b"mpexl_v2_", "annotated by a newer mpexl. Upgrade mpexl"),
        (rb"mpexl record, format", b"", "its record was deleted"),
        (rb">eA[A-Za-z0-9+/]{40}", b">eAAA", "the hidden rows of its Record sheet were changed"),
    ],
    ids=["newer record", "newer markers", "no marker", "damaged"],
)
def test_a_record_that_cannot_be_read_is_trouble_with_a_reason(copy, pattern, replacement, message):
    found = verify_file(patched(copy, pattern, replacement))

    assert found.status == "error"
    assert re.search(message, found.message)


def test_a_workbook_that_was_never_annotated_is_trouble(source):
    found = verify_file(source)

    assert found.status == "error"
    assert "gateway.xlsx has no record of a run" in found.message


def test_a_record_longer_than_a_cell_verifies(tmp_path):
    log = [[f"{number**7 % 999_983:x}", number**5 % 99_991 / 7] for number in range(3000)]
    copy = annotate(save(tmp_path / "lab.xlsx", {"MPE": [HEADER, WIFI], "Log": log}))

    found = verify_file(edited(copy, {"B3000": 1}, "Log"))

    assert sum(row.hidden for row in openpyxl.load_workbook(copy)["MPE Record"].row_dimensions.values()) > 2
    assert [edit[2] for edit in edits_of(found)] == ["Log!B3000"]
