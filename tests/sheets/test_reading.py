"""The cells and layout of an xlsx file."""

from datetime import date

import pytest

from mpexl.sheets import Area, Cell, Origin, address, free_columns, quoted_sheet
from tests.sheets.workbooks import SHEET, edited, file_with_rows, lab_file, loaded, read, values


def first_sheet(extend):
    return read(lab_file(extend)).sheets[0]


def test_values_are_those_that_openpyxl_reads_in_a_sheet_too_large_for_one_tree():
    data = lab_file(rows=[[f"Mode {row}", row / 7, row % 2 == 0] for row in range(3000)])
    expected = {(cell.row, cell.column): cell.value for row in loaded(data).active for cell in row}
    assert values(read(data).sheets[0]) == expected


def test_a_false_dimension_and_a_far_cell_hide_nothing():
    data = edited(lab_file(lambda _, sheet: sheet.write("XFD1048576", 1)), SHEET, 'ref="A1:XFD1048576"', 'ref="A1"')
    assert list(read(data).sheets[0].cells)[-2:] == [(3, 3), (1_048_576, 16_384)]


@pytest.mark.parametrize(
    ("xml", "cell"),
    [
        ('<c t="inlineStr"><is><t>a_x000A_b</t><rPh><t>sound</t></rPh></is></c>', Cell("a\nb")),
        ('<c t="b"><v>0</v></c>', Cell(False)),
        ('<c t="e"><v>#REF!</v></c>', Cell("#REF!", origin=Origin.ERROR)),
        ("<c><v>NaN</v></c>", Cell("#NUM!", origin=Origin.ERROR)),
        ('<c t="d"><v>2024-01-06</v></c>', Cell("2024-01-06", origin=Origin.DATE)),
        ("<c><v/></c>", None),
    ],
)
def test_each_kind_of_cell_is_read(xml, cell):
    assert read(file_with_rows(f"<row>{xml}</row>")).sheets[0].cells.get((1, 1)) == cell


@pytest.mark.parametrize(("text", "raised", "shown"), [("20", "1", "20¹"), ("mW/cm", "2", "mW/cm²"), ("5", "†", "5*")])
def test_a_superscript_does_not_join_what_it_follows(text, raised, shown):
    def extend(workbook, sheet):
        sheet.write_rich_string("A5", text, workbook.add_format({"font_script": 1}), raised)

    cell = first_sheet(extend).cells[5, 1]
    assert (cell.value, cell.plain) == (shown, text + raised)


def test_a_date_is_not_a_number_but_a_number_with_a_unit_is():
    def extend(workbook, sheet):
        sheet.write_datetime("A5", date(2024, 1, 6), workbook.add_format({"num_format": "d-mmm"}))
        sheet.write_number("B5", 18, workbook.add_format({"num_format": "0.0 dBm"}))

    cells = first_sheet(extend).cells
    assert (cells[5, 1], cells[5, 2]) == (Cell("2024-01-06", "d-mmm", origin=Origin.DATE), Cell(18.0, "0.0 dBm"))


def test_merges_and_whatever_is_hidden_are_reported():
    def extend(workbook, sheet):
        sheet.merge_range("A5:C6", "Note")
        sheet.set_row(1, None, None, {"hidden": True})
        sheet.set_column("B:C", None, None, {"hidden": True})
        workbook.add_worksheet("Old").hide()

    first, second = read(lab_file(extend)).sheets
    assert (first.merges, first.hidden_rows, first.hidden_columns) == ([Area(5, 1, 6, 3)], {2}, {2, 3})
    assert (first.hidden, second.hidden) == (False, True)


@pytest.mark.parametrize(
    "extend",
    [
        lambda _, sheet: sheet.insert_textbox("E2", "Note", {"width": 150}),
        lambda _, sheet: sheet.insert_button("E2", {"width": 150}),
        lambda _, sheet: sheet.add_table("E1:G4", {"header_row": False}),
        lambda _, sheet: sheet.print_area("A1:G9"),
    ],
    ids=["drawing", "control", "table", "print area"],
)
def test_our_columns_stay_clear_of_what_is_not_a_cell(extend):
    assert free_columns(first_sheet(extend), after=3, width=2) == range(9, 11)


def test_addresses_and_sheet_names_are_spelt_as_in_a_formula():
    assert (address(7, 28), address(1, 16_384), quoted_sheet("Bob's")) == ("AB7", "XFD1", "'Bob''s'")
