import hashlib
import shlex

import openpyxl
import pytest

from mpexl.choices import choose_options
from mpexl.pipeline import Job, process
from mpexl.version import __version__
from tests.compare.gateway import BLE, HOUSE_RULE, NOTE, WIFI, annotate, gateway
from tests.workbooks import HEADER, save


@pytest.fixture
def source(tmp_path):
    return gateway(tmp_path / "gateway.xlsx")


def record(path):
    """Give the visible rows, by their first cell."""
    sheet = openpyxl.load_workbook(path, data_only=True)["MPE Record"]
    rows = (row for number, row in enumerate(sheet.values, 1) if not sheet.row_dimensions[number].hidden)
    return {first: [value for value in rest if value is not None] for first, *rest in rows if first}


def test_the_record_names_the_input_the_time_and_the_program(source, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")

    rows_by_name = record(annotate(source))

    assert [rows_by_name[name] for name in ("Input", "SHA-256", "Run", "Program", "Options", "Profile")] == [
        ["gateway.xlsx"],
        [hashlib.sha256(source.read_bytes()).hexdigest()],
        ["1970-01-02 00:00:00 UTC"],
        [f"mpexl {__version__}, record format 1"],
        ["none"],
        ["none"],
    ]
    assert any(text.startswith("At 20 cm or more") and "unrounded" in text for text in rows_by_name)


def test_each_rule_is_named_with_its_edition_and_clause(source):
    rows_by_name = record(annotate(source))

    assert "1.1310(e)(1)" in rows_by_name["Rule fcc"][0]
    assert "RSS-102 Issue 6" in rows_by_name["Rule ised-6"][0]


def test_settings_come_from_the_defaults_or_the_workbook(source, tmp_path):
    plain = record(annotate(source))
    titled = record(annotate(save(tmp_path / "titled.xlsx", [["MPE under RSS-102 Issue 5"], HEADER[:4], WIFI[:4]])))

    assert [plain[name][-1] for name in ("Rule fcc", "Exposure", "Distance", "Simultaneous")] == [
        *("The default", "The default", "The workbook", "A note in the workbook")
    ]
    assert (titled["Rule ised-5"][-1], titled["Distance"]) == ("The workbook", ["20 cm", "Assumed"])


def test_options_are_recorded_as_they_can_be_typed_again(source):
    options = {"rules": "eu", "exposure": "both", "distance": "0.25m", "simultaneous": "Wi-Fi + BLE", "reflection": 4}

    rows_by_name = record(annotate(source, reserve="30%", **options))

    assert shlex.split(rows_by_name["Options"][0]) == [
        *("--rules", "eu", "--exposure", "both", "--distance", "25cm", "--simultaneous", "Wi-Fi + BLE"),
        *("--reflection", "4", "--reserve", "30%"),
    ]
    assert {
        rows_by_name[name][-1] for name in ("Rule eu", "Exposure", "Distance", "Reflection factor", "Simultaneous")
    } == {"An option"}


def test_a_profile_and_a_rules_file_are_named_with_what_they_gave(tmp_path):
    profile, rules = tmp_path / "lab.toml", tmp_path / "house.toml"
    profile.write_text('format = 1\n[defaults]\nrules = ["eu"]\ndistance = "30cm"\nsimultaneous = "all"\n')
    rules.write_text(HOUSE_RULE)
    source = save(tmp_path / "lab.xlsx", [HEADER[:4], WIFI[:4], BLE[:4]])

    rows_by_name = record(annotate(source, profile=profile, rules_files=[rules]))

    assert (rows_by_name["Profile"], rows_by_name["Options"]) == (
        ["lab.toml"],
        ["--profile lab.toml --rules-file house.toml"],
    )
    assert [rows_by_name[name][-1] for name in ("Rule eu", "Distance", "Simultaneous")] == ["The profile"] * 3
    assert rows_by_name["Rule house"] == ["House limits\nLimits: Table 1", "A rules file"]


def test_an_answer_is_told_from_an_option(source, tmp_path):
    options = choose_options(distance="25cm", simultaneous="none").model_copy(update={"answered": ("distance",)})
    process([Job(source, options, tmp_path / "out.xlsx")])

    rows_by_name = record(tmp_path / "out.xlsx")

    assert (rows_by_name["Distance"], rows_by_name["Simultaneous"][-1]) == (["25 cm", "The answers file"], "An option")


def test_each_header_and_note_is_listed_with_its_meaning(source):
    rows_by_name = record(annotate(source))

    assert [rows_by_name[f"MPE!{column}3"][0] for column in "ABCDE"] == HEADER
    assert rows_by_name["MPE!D3"][1] == "Power, tune-up (dBm)"
    assert rows_by_name["MPE!A8"][:2] == [NOTE, "Together: LTE B13 + Wi-Fi + BLE."]


def test_a_file_name_that_looks_like_a_formula_stays_text(tmp_path):
    sheet = openpyxl.load_workbook(annotate(gateway(tmp_path / "=1+1.xlsx")))["MPE Record"]

    assert [cell.data_type for cell in sheet["B"] if cell.value == "=1+1.xlsx"] == ["s"]
