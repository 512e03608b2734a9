"""Annotating a copy that is annotated already."""

import pytest

from mpexl.errors import InputError
from mpexl.sheets import Additions
from tests.libreoffice import convert, needs_libreoffice
from tests.sheets.workbooks import (
    SHEET,
    WORKBOOK,
    annotate,
    edited,
    lab_file,
    loaded,
    parts,
    read,
    saved,
    values,
    zipped,
)

LAB = lab_file()
ANNOTATED = annotate(LAB)


def changed(change):
    workbook = loaded(ANNOTATED)
    change(workbook)
    return saved(workbook)


def assert_replaced(data):
    """A shorter annotation leaves nothing of the longer one."""
    assert values(read(data).sheets[0]) == values(read(LAB).sheets[0])
    workbook = loaded(annotate(data, rows=1))
    sheet = workbook["MPE"]
    assert workbook.sheetnames == ["MPE", "MPE Results", "MPE Record"]
    assert [cell.value for cell in sheet["F"]][:3] == ["Remark", "Remark 1", None]
    assert (sheet.max_column, len(sheet.conditional_formatting["B2"])) == (7, 1)
    assert sheet.print_area == "'MPE'!$A$1:$C$1048576"


def test_reading_sets_our_additions_apart():
    book = read(ANNOTATED)
    assert book.sheets == read(LAB).sheets
    assert book.added["record"].cells[1, 1].value == "Version"
    assert book.beside["MPE"].cells[2, 6].value == "Remark 1"


def test_a_second_run_gives_the_same_bytes():
    assert annotate(ANNOTATED) == ANNOTATED


def test_additions_are_replaced():
    assert_replaced(ANNOTATED)


def test_additions_are_replaced_after_a_save_by_openpyxl():
    assert_replaced(changed(lambda _: None))


@needs_libreoffice
def test_additions_are_replaced_after_a_save_by_libreoffice(tmp_path):
    (tmp_path / "lab.xlsx").write_bytes(ANNOTATED)
    data = convert(tmp_path / "lab.xlsx", "xlsx", tmp_path / "saved").read_bytes()
    assert read(data).source.traces["MPE"].print_area
    assert_replaced(data)


def test_additions_are_replaced_after_our_sheet_was_deleted():
    assert_replaced(changed(lambda workbook: workbook.remove(workbook["MPE Results"])))


def test_grafting_nothing_leaves_nothing_of_ours():
    data = Additions(read(annotate(LAB, rows=5))).graft()
    sheet = loaded(data).active
    assert parts(data).keys() == parts(LAB).keys()
    assert (sheet.title, sheet.dimensions, sheet.print_area, len(sheet.column_dimensions)) == ("MPE", "A1:C3", "", 0)
    assert parts(data)[SHEET].count(b"<row ") == 3
    assert not any(b"mpexl" in part or b"sheet2" in part for part in parts(data).values())


@pytest.mark.parametrize("typed", ["Checked by JS", 42, "=B2*2", "=B2", "=Data!A1"])
@pytest.mark.parametrize("cell", ["E2", "F9"])
def test_what_the_lab_typed_among_our_columns_stays(cell, typed):
    def change(workbook):
        workbook.create_sheet("Data")
        workbook["MPE"][cell] = typed

    sheet = loaded(annotate(changed(change)))["MPE"]
    assert sheet[cell].value == typed
    assert [heading.value for heading in sheet[1]].count("Remark") == 1


def test_our_columns_are_found_after_a_script_has_moved_them():
    def change(workbook):
        workbook["MPE"].insert_cols(2, 2)
        workbook["MPE"]["B1"] = "Band"

    assert {column for _, column in read(changed(change)).sheets[0].cells} == {1, 2, 4, 5}


def test_local_names_follow_a_sheet_that_the_lab_added_after_ours():
    def change(workbook):
        workbook.create_sheet("Later").print_area = "A1:B9"

    workbook = loaded(annotate(changed(change)))
    assert workbook.sheetnames == ["MPE", "Later", "MPE Results", "MPE Record"]
    assert workbook["Later"].print_area == "'Later'!$A$1:$B$9"
    assert workbook["MPE Results"].print_area == "'MPE Results'!$A$1:$A$3"


def test_a_renamed_sheet_of_ours_is_replaced_under_its_new_name():
    def change(workbook):
        workbook["MPE Record"].title = "Log"

    assert loaded(annotate(changed(change))).sheetnames == ["MPE", "MPE Results", "Log"]


def test_a_print_area_that_the_lab_has_since_set_stays():
    def change(workbook):
        workbook["MPE"].print_area = "A1:B3"

    assert loaded(annotate(changed(change)))["MPE"].print_area == "'MPE'!$A$1:$B$3"


def test_parts_that_only_our_sheet_linked_to_go_with_it():
    def links(*targets):
        items = (f'<Relationship Id="{target}" Type="x/printerSettings" Target="../{target}"/>' for target in targets)
        return f'<Relationships xmlns="urn:links">{"".join(items)}</Relationships>'

    extra = {
        "xl/worksheets/_rels/sheet1.xml.rels": links("shared.bin"),
        "xl/worksheets/_rels/sheet2.xml.rels": links("shared.bin", "own.bin"),
        "xl/shared.bin": "",
        "xl/own.bin": "",
    }
    left = parts(annotate(zipped(parts(ANNOTATED) | extra))).keys() & extra.keys()
    assert left == {"xl/worksheets/_rels/sheet1.xml.rels", "xl/shared.bin"}


def test_a_rule_that_excel_moved_into_the_extensions_is_removed():
    extension = (
        '<extLst><ext uri="u" xmlns:x="urn:x14"><x:conditionalFormattings><x:conditionalFormatting><x:cfRule>'
        "<x:f>AND(1,&quot;mpexl&quot;&lt;&gt;0)</x:f></x:cfRule><x:sqref>B2</x:sqref>"
        "</x:conditionalFormatting></x:conditionalFormattings></ext></extLst></worksheet>"
    )
    assert parts(annotate(edited(ANNOTATED, SHEET, "</worksheet>", extension))) == parts(ANNOTATED)


def test_a_copy_annotated_by_a_newer_version_is_refused():
    with pytest.raises(InputError, match="newer mpexl"):
        read(edited(ANNOTATED, WORKBOOK, "mpexl_v1", "mpexl_v2"))
