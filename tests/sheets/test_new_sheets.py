"""The sheets that a graft appends."""

import pytest

from mpexl.sheets import Additions, Book
from tests.sheets.workbooks import STYLES, annotate, lab_file, loaded, parts, read


def grafted(write, **options):
    """The new sheet as openpyxl reads it, after `write` has had it and `add_format`."""
    additions = Additions(read(lab_file()))
    write(additions.new_sheet("results", "MPE Results"), additions.workbook.add_format)
    return loaded(additions.graft(), **options)["MPE Results"]


def test_our_sheets_come_last_and_the_first_is_the_only_selected_tab():
    workbook = loaded(annotate(lab_file(lambda workbook, _: workbook.add_worksheet("Notes").select())))
    assert workbook.sheetnames == ["MPE", "Notes", "MPE Results", "MPE Record"]
    assert workbook.active.title == "MPE Results"
    assert [sheet.title for sheet in workbook if sheet.sheet_view.tabSelected] == ["MPE Results"]


def test_a_name_that_the_lab_has_in_any_case_is_not_taken():
    assert loaded(annotate(lab_file(name="mpe results"))).sheetnames[:2] == ["mpe results", "MPE Results (2)"]


def test_recalculation_is_asked_for():
    assert loaded(annotate(lab_file())).calculation.fullCalcOnLoad


def test_the_same_calls_give_the_same_bytes_and_leave_the_book_as_it_was():
    book = read(lab_file())
    assert annotate(book) == annotate(book)


@pytest.mark.parametrize("result", [0.1 + 0.2, 1e-12, "a < b & c", True, "#N/A"])
def test_a_formula_has_its_stored_result(result):
    def write(sheet, _):
        sheet.write_formula(0, 0, '=IF(B1<2,"<"&C1,0)', None, result)

    assert grafted(write)["A1"].value == '=IF(B1<2,"<"&C1,0)'
    assert grafted(write, data_only=True)["A1"].value == result


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "https://example.com", " <µW> & "])
def test_text_stays_text_in_a_merge_too(text):
    cell = grafted(lambda sheet, _: sheet.merge_range(0, 0, 0, 2, text))["A1"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_characters_that_xml_cannot_hold_come_back():
    additions = Additions(read(lab_file()))
    additions.new_sheet("record", "Record").write_string(0, 0, "a\x01b\r\n_x0041_")
    assert read(additions.graft()).added["record"].cells[1, 1].value == "a\x01b\r\n_x0041_"


def test_what_exceeds_the_limits_of_excel_is_made_to_fit():
    def write(sheet, _):
        sheet.write_string(0, 0, "x" * 40_000)
        sheet.write_formula(1, 0, f'=B1="{"y" * 300}"', None, False)
        sheet.write_formula(2, 0, "=" + "+".join(["B1"] * 4000), None, 7)
        sheet.write_number(3, 0, float("inf"))

    text, comparison, long_sum, infinity = (cell.value for cell in grafted(write)["A"])
    assert len(text) == 32_767
    assert comparison == f'=B1=("{"y" * 127}"&"{"y" * 127}"&"{"y" * 46}")'
    assert (long_sum, infinity) == (7, "#NUM!")


def test_a_format_arrives_whole():
    look = {"bold": True, "font_color": "#112233", "bg_color": "#DDEEFF", "left": 2, "text_wrap": True}
    cell = grafted(lambda sheet, add: sheet.write_number(0, 0, 1, add(look | {"num_format": '0.0" dB"'})))["A1"]
    assert (cell.font.b, cell.font.color.rgb, cell.fill.fgColor.rgb) == (True, "FF112233", "FFDDEEFF")
    assert (cell.border.left.style, cell.alignment.wrap_text, cell.number_format) == ("medium", True, '0.0" dB"')


def test_a_link_does_not_take_its_colour_from_the_labs_theme():
    cell = grafted(lambda sheet, _: sheet.write_url(0, 0, "internal:'MPE'!B2", string="B2"))["A1"]
    assert (cell.value, cell.hyperlink.location) == ("B2", "'MPE'!B2")
    assert (cell.font.color.type, cell.font.scheme) == ("rgb", None)


def test_number_formats_do_not_collide_with_those_of_the_labs_rules():
    def extend(workbook, sheet):
        rule = {"type": "formula", "criteria": "=TRUE", "format": workbook.add_format({"num_format": "0.0%"})}
        sheet.conditional_format("C2", rule)

    workbook = loaded(annotate(lab_file(extend)))
    rules = {str(group.sqref): group.rules[0].dxf.numFmt for group in workbook["MPE"].conditional_formatting}
    assert (rules["C2"].formatCode, rules["B2"].formatCode) == ("0.0%", "0.0E+00")
    assert rules["C2"].numFmtId != rules["B2"].numFmtId
    assert workbook["MPE"]["E2"].number_format == "0.0000"


def test_a_format_that_is_never_used_is_not_added():
    additions = Additions(read(lab_file()))
    additions.workbook.add_format({"bg_color": "#ABCDEF"})
    assert b"ABCDEF" not in parts(additions.graft())[STYLES]


def test_layout_and_page_setup_arrive():
    def write(sheet, add):
        sheet.set_column(1, 1, None, None, {"hidden": True})
        sheet.set_row(4, 30, None, {"hidden": True, "level": 1})
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, 3, 2)
        sheet.repeat_rows(0)
        sheet.print_area(0, 0, 9, 2)
        sheet.set_landscape()
        sheet.conditional_format("A2", {"type": "cell", "criteria": ">", "value": 1, "format": add({"bold": True})})

    sheet = grafted(write)
    row = sheet.row_dimensions[5]
    assert (sheet.column_dimensions["B"].hidden, row.hidden, row.height, row.outlineLevel) == (True, True, 30, 1)
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.page_setup.orientation) == ("A2", "A1:C4", "landscape")
    assert (sheet.print_title_rows, sheet.print_area) == ("$1:$1", "'MPE Results'!$A$1:$C$10")
    assert sheet.conditional_formatting["A2"][0].dxf.font.b


def test_a_book_without_sheets_gives_a_file_of_ours_alone():
    additions = Additions(Book("summary", []))
    additions.new_sheet("results", "Summary").write_number(0, 0, 1)
    assert loaded(additions.graft()).sheetnames == ["Summary"]


def test_a_second_graft_is_refused_rather_than_empty():
    additions = Additions(read(lab_file()))
    additions.graft()
    with pytest.raises(ValueError, match="already"):
        additions.graft()
