"""Columns and marks on the lab's own sheet."""

import re

import pytest
from lxml import etree

from mpexl.sheets import Additions, Area, Cell, Sheet, free_columns
from tests.sheets.workbooks import SHEET, TABLE, annotate, file_with_rows, lab_file, loaded, parts, read


def test_our_cells_stand_beside_the_labs():
    sheet = loaded(annotate(lab_file()), data_only=True)["MPE"]
    assert [cell.value for cell in sheet[2]] == ["Wi-Fi", 18.5, 2, None, 0.185, "Remark 1", True]
    assert (sheet["A1"].font.i, sheet["E1"].font.b) == (True, True)


def test_the_labs_cells_stay_identical():
    def cells(data):
        return set(re.findall(rb"<c .*?</c>", parts(data)[SHEET]))

    lab = lab_file()
    assert cells(lab) < cells(annotate(lab))


def test_rows_and_cells_stay_in_order_and_inside_the_dimension():
    lab = lab_file(lambda _, sheet: sheet.write_column("K3", ["far", None, None, "below"]), rows=[[], *TABLE[1:]])
    data = annotate(lab, rows=4)
    order = [(int(row), column) for column, row in re.findall(r'<c r="(\w)(\d)"', parts(data)[SHEET].decode())]
    assert order == sorted(set(order))
    assert loaded(data, read_only=True)["MPE"].calculate_dimension() == "A1:K6"


def test_an_empty_formatted_cell_gives_way_to_ours():
    data = annotate(lab_file(lambda workbook, sheet: sheet.write_blank("E1", None, workbook.add_format({"top": 1}))))
    assert parts(data)[SHEET].count(b'r="E1"') == 1
    assert loaded(data)["MPE"]["E1"].value == "Ratio"


def test_cells_without_addresses_keep_their_places():
    lab = file_with_rows(f"<row><c><v>1</v></c></row><row>{'<c/>' * 9}<c><v>2</v></c></row>")
    sheet = loaded(annotate(annotate(lab)))["MPE"]
    assert [sheet[cell].value for cell in ("A1", "J2", "F2", "F3")] == [1, 2, "Remark 1", "Remark 2"]


def test_a_range_of_column_widths_is_split_around_ours():
    data = annotate(lab_file(lambda _, sheet: sheet.set_column("B:K", 5)))
    spans = re.findall(r'<col min="(\d+)" max="(\d+)" width="(\d+)', parts(data)[SHEET].decode())
    assert spans == [("2", "4", "5"), ("5", "5", "20"), ("6", "6", "20"), ("7", "7", "20"), ("8", "11", "5")]


def test_our_rules_are_marked_and_rank_after_the_labs():
    def extend(workbook, sheet):
        sheet.conditional_format("C2:C3", {"type": "data_bar"})

    rules = loaded(annotate(lab_file(extend)))["MPE"].conditional_formatting
    assert (rules["C2:C3"][0].priority, rules["B2"][0].priority) == (1, 2)
    assert rules["B2"][0].formula == ['AND($B$2>18,"mpexl"<>"")']


def test_elements_keep_the_order_of_the_schema():
    def extend(_, sheet):
        sheet.merge_range("A5:B5", "Note")
        sheet.data_validation("B2", {"validate": "decimal", "criteria": ">", "value": 0})
        sheet.protect()

    names = " ".join(
        etree.QName(child).localname for child in etree.fromstring(parts(annotate(lab_file(extend)))[SHEET])
    )
    assert "sheetFormatPr cols sheetData sheetProtection mergeCells conditionalFormatting dataValidations" in names


def test_blocks_accumulate_on_one_overlay():
    additions = Additions(read(lab_file()))
    overlay = additions.beside("MPE", range(5, 7))
    assert additions.beside("MPE", range(9, 10)) is additions.beside("MPE", range(5, 7)) is overlay
    overlay.write("E1", "one")
    overlay.write("I1", "two")
    assert list(read(additions.graft()).beside["MPE"].cells) == [(1, 5), (1, 9)]


@pytest.mark.parametrize("cell", ["C2", "D2"])
def test_a_labs_cell_or_an_unclaimed_column_cannot_be_written(cell):
    overlay = Additions(read(lab_file())).beside("MPE", range(3, 4))
    with pytest.raises(ValueError, match=f"MPE!{cell}"):
        overlay.write(cell, 1)


@pytest.mark.parametrize(
    ("extend", "area"),
    [
        (None, "'MPE'!$A$1:$C$1048576"),
        (lambda _, sheet: sheet.print_area("A1:B2"), "'MPE'!$A$1:$B$2"),
        (lambda _, sheet: sheet.write("A5", "A note that runs on. " * 5), "'MPE'!$A$1:$D$1048576"),
        (lambda _, sheet: sheet.write("K1", 1), "'MPE'!$A$1:$C$1048576,'MPE'!$K$1:$K$1048576"),
    ],
    ids=["none", "the lab's own", "a long note", "cells beyond ours"],
)
def test_the_print_area_has_the_labs_columns_only(extend, area):
    assert sorted(loaded(annotate(lab_file(extend)))["MPE"].print_area.split(",")) == area.split(",")


@pytest.mark.parametrize(
    ("sheet", "first"),
    [
        (Sheet("S"), 5),
        (Sheet("S", {(900, 4): Cell(1.0)}), 6),
        (Sheet("S", {(900, 7): Cell(1.0)}), 9),
        (Sheet("S", {(900, 8): Cell(1.0)}), 5),
        (Sheet("S", {(1_048_576, 16_384): Cell(1.0)}), 5),
        (Sheet("S", merges=[Area(1, 1, 1, 6)]), 8),
        (Sheet("S", hidden_columns={5}), 7),
        (Sheet("S", obstacles=[Area(40, 6, 50, 12)]), 14),
    ],
)
def test_free_columns_are_the_first_that_are_clear_with_their_spacer(sheet, first):
    assert free_columns(sheet, after=3, width=3) == range(first, first + 3)


def test_there_are_no_free_columns_beyond_the_last():
    assert free_columns(Sheet("S"), after=16_380, width=3) == range(16_382, 16_385)
    assert not free_columns(Sheet("S"), after=16_381, width=3)


def test_rules_alone_can_be_laid_and_lifted_where_there_is_no_room():
    additions = Additions(read(lab_file()))
    rule = {"type": "formula", "criteria": "=TRUE", "format": additions.workbook.add_format({"bold": True})}
    additions.beside("MPE", range(0)).conditional_format("B2", rule)
    marked = additions.graft()
    assert len(loaded(marked)["MPE"].conditional_formatting) == 1
    assert len(loaded(Additions(read(marked)).graft())["MPE"].conditional_formatting) == 0
