"""The audit as the annotated workbook shows it."""

from io import BytesIO

import openpyxl
import pytest

from tests.audit.tables import DENSITY, LIMIT, LORA, WLAN, table
from tests.workbooks import studied


def annotated(wlan_density):
    rows = table(LORA | {DENSITY: 0.1989, LIMIT: 0.61}, WLAN | {DENSITY: wlan_density, LIMIT: 1})
    return openpyxl.load_workbook(BytesIO(studied(rows).annotated("0" * 64)))


def marked(sheet):
    """Give the areas with a conditional format among the lab's seven columns."""
    return [str(area) for each in sheet.conditional_formatting for area in each.sqref.ranges if area.min_col <= 7]


@pytest.fixture(scope="module")
def workbook():
    return annotated(0.3153)


def test_the_wrong_cell_is_marked_and_keeps_its_value(workbook):
    assert marked(workbook["MPE"]) == ["F4"]
    assert workbook["MPE"]["F4"].value == 0.3153


def test_its_row_has_a_remark(workbook):
    remark = [cell.value for cell in workbook["MPE"][4] if cell.value][-1]
    assert remark.startswith("F4: printed 0.3153 mW/cm², recomputed 0.03153 mW/cm² (a factor of ten")


def test_the_findings_sheet_has_printed_recomputed_and_cause_side_by_side(workbook):
    sheet = workbook["MPE Findings"]
    rows = list(sheet.iter_rows(values_only=True))
    first = dict(zip(rows[3], rows[4], strict=True))
    assert rows[1][0] == "4 printed figures checked; 1 wrong beyond rounding."
    assert (first["Cell"], first["Printed"], first["Recomputed"]) == ("MPE!F4", "0.3153 mW/cm²", "0.03153 mW/cm²")
    assert first["Likely cause"].startswith("a factor of ten")
    assert sheet["B5"].hyperlink.location.replace("'", "") == "MPE!F4"


def test_a_right_sheet_has_no_mark():
    workbook = annotated(0.03153)
    assert marked(workbook["MPE"]) == []
    assert workbook["MPE Findings"]["A2"].value == "4 printed figures checked; none wrong beyond rounding."
