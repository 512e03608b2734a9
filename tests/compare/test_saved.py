"""Annotated copies that LibreOffice has saved, with and without edits."""

from pathlib import Path

import pytest

from mpexl.choices import choose_options
from mpexl.compare import compare_files, verify_file
from tests.compare.gateway import WIFI, annotate, edits_of, gateway
from tests.editing import edit_all, type_in
from tests.libreoffice import convert_all, needs_libreoffice
from tests.workbooks import HEADER, save

pytestmark = needs_libreoffice

SAMPLES = Path(__file__).parents[2] / "sample_workbooks"
ODDITIES = [[True, "=#N/A", "=1/0", "=TODAY()"], ["two\nlines", " spaced ", 0.1 + 0.2, "=IF(A1,  1.50, FALSE)"]]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edits")
    edits = {
        "recalculated": [],
        "power": [type_in("D5", 35)],
        "rows": ["sheet.Rows.insertByIndex(0, 2)"],
        "columns": ["sheet.Columns.insertByIndex(1, 1)"],
        "sorted": ['SortRows(sheet.getCellRangeByName("A4:Z6"))'],
        "renamed": ['sheet.Name = "Calc 1"'],
    }
    return edit_all(annotate(gateway(folder / "gateway.xlsx")), edits, folder)


def test_opening_and_saving_is_no_change(tmp_path):
    odd = save(tmp_path / "odd.xlsx", {"MPE": [HEADER, WIFI], "It's odd": ODDITIES})
    sources = [odd, *sorted(SAMPLES.rglob("*.xlsx"))]
    copies = [annotate(source, tmp_path / f"{number}.mpe.xlsx") for number, source in enumerate(sources)]

    for source, copy in zip(sources, convert_all(copies, "xlsx", tmp_path / "saved"), strict=True):
        for found in (verify_file(copy, source), compare_files(source, copy, choose_options())):
            assert (found.status, found.cells) == ("same", []), source


def test_recalculating_is_no_change(saved):
    found = verify_file(saved["recalculated"])

    assert (found.status, found.cells) == ("same", [])


def test_results_that_followed_an_edit_are_no_edits(saved):
    found = verify_file(saved["power"])

    assert edits_of(found) == [("input", "changed", "MPE!D5", "20", "35")]
    assert ("followed", "PASS", "FAIL") in [(cell.kind, cell.old, cell.new) for cell in found.cells]


@pytest.mark.parametrize(
    ("edit", "told"),
    [
        ("rows", "MPE: 8 rows moved."),
        ("columns", "columns moved."),
        ("sorted", "MPE: 3 rows moved, into another order."),
        ("renamed", 'The sheet "MPE" is now called "Calc 1".'),
    ],
)
def test_formulas_that_moved_along_are_no_edits(saved, edit, told):
    found = verify_file(saved[edit])

    assert (found.status, edits_of(found), found.modes, found.sums) == ("different", [], [], [])
    assert [line.endswith(told) for line in found.layout] == [True]
