"""A copy in format 1, as release 1.0.0 wrote it. Users keep such files, so never make this one again."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from mpexl.choices import choose_options
from mpexl.compare import compare_files, verify_file
from tests.compare.gateway import annotate, density, edited, edits_of, figure_of


@pytest.fixture
def copy(tmp_path):
    """The gateway, run with --rules fcc --distance 25cm and a profile whose default exposure is occupational."""
    return Path(shutil.copy(Path(__file__).with_name("format-1.mpe.xlsx"), tmp_path))


def test_it_verifies(copy):
    found = verify_file(copy)

    assert (found.status, found.new_verdict, found.run.version) == ("same", "pass", "1.0.0")


def test_an_edit_is_recomputed_under_its_options_and_profile(copy):
    found = verify_file(edited(copy, {"D5": 35}))

    ratio = figure_of(found.modes, "Wi-Fi", "fcc ratio, occupational")
    assert edits_of(found) == [("input", "changed", "MPE!D5", "20", "35")]
    assert (ratio.old, ratio.new) == pytest.approx((density(23, 25) / 5, density(38, 25) / 5))


def test_a_new_run_replaces_its_additions(copy, tmp_path):
    again = annotate(copy, tmp_path / "again.xlsx")

    workbook = openpyxl.load_workbook(again)
    assert workbook.sheetnames == ["MPE", "MPE Results", "MPE Findings", "MPE Record"]
    assert [cell.value for cell in workbook["MPE"][3]].count("Verdict") == 1
    assert compare_files(copy, again, choose_options()).cells_compared == 27
    assert verify_file(again, copy).status == "same"
