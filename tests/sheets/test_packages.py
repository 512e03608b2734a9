"""Whatever else a package holds, and however it spells its XML, comes through a graft."""

import re
from io import BytesIO

import pytest

from mpexl.errors import InputError
from mpexl.sheets import markup
from tests.libreoffice import convert_all, needs_libreoffice
from tests.sheets.workbooks import (
    MAIN,
    SHEET,
    STYLES,
    WORKBOOK,
    annotate,
    edited,
    lab_file,
    loaded,
    parts,
    read,
    zipped,
)

TYPES = "[Content_Types].xml"
LINKS = "xl/_rels/workbook.xml.rels"


def chart(workbook):
    made = workbook.add_chart({"type": "line"})
    made.add_series({"values": "=MPE!$B$2:$B$3"})
    return made


def strict(members):
    def convert(part):
        part = part.replace(MAIN.encode(), markup.STRICT_MAIN.encode())
        return part.replace(markup.RELATIONSHIPS.encode(), markup.STRICT_RELATIONSHIPS.encode())

    return {name: convert(part) for name, part in members.items()}


def prefixed(members):
    def convert(part):
        return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", part).replace(b"xmlns=", b"xmlns:x=")

    return members | {name: convert(members[name]) for name in (WORKBOOK, SHEET, STYLES)}


def without_styles(members):
    kept = {name: part for name, part in members.items() if name != STYLES}
    return kept | {SHEET: re.sub(rb' s="\d+"', b"", members[SHEET])}


def with_empty_styles(members):
    return without_styles(members) | {STYLES: f'<styleSheet xmlns="{MAIN}"/>'}


def without_addresses(members):
    return members | {SHEET: re.sub(rb' r="\w+"', b"", members[SHEET])}


def without_views(members):
    return members | {
        name: re.sub(rb"<(\w+Views)>.*</\1>|<calcPr.*?>", b"", members[name]) for name in (WORKBOOK, SHEET)
    }


def in_utf_16(members):
    return members | {SHEET: members[SHEET].decode().replace("UTF-8", "UTF-16").encode("utf-16")}


SPELLINGS = [strict, prefixed, without_styles, with_empty_styles, without_addresses, without_views, in_utf_16]


@pytest.mark.parametrize("respell", SPELLINGS)
def test_any_spelling_is_read_and_annotated_and_annotated_again(respell):
    lab = zipped(respell(parts(lab_file())))
    annotated = annotate(lab)
    book = read(annotated)
    assert book.sheets == read(lab).sheets == read(lab_file()).sheets
    assert book.added["results"].cells[2, 1].number_format == book.beside["MPE"].cells[2, 5].number_format == "0.0000"
    assert parts(annotate(annotated))[SHEET] == parts(annotated)[SHEET]
    assert b"tabSelected" not in parts(annotated)[SHEET]


@needs_libreoffice
@pytest.mark.filterwarnings("ignore:Print area")  # openpyxl cannot read one of whole columns
def test_libreoffice_opens_every_spelling_and_sees_our_formats(tmp_path):
    paths = [tmp_path / f"{respell.__name__}.xlsx" for respell in SPELLINGS]
    for path, respell in zip(paths, SPELLINGS, strict=True):
        path.write_bytes(annotate(zipped(respell(parts(lab_file())))))
    for path in convert_all(paths, "xlsx", tmp_path / "saved"):
        sheet = loaded(path.read_bytes())["MPE"]
        seen = (sheet["A2"].value, sheet["E2"].value, sheet["E1"].fill.fgColor.rgb)
        assert seen == ("Wi-Fi", "='MPE Results'!A2", "FFDDEEFF"), path.name


def test_a_strict_package_stays_strict():
    members = parts(annotate(zipped(strict(parts(lab_file())))))
    assert not any(MAIN.encode() in part or markup.RELATIONSHIPS.encode() in part for part in members.values())
    assert b'<start style="thin">' in members[STYLES]


def test_a_missing_styles_part_is_linked_and_declared_once():
    members = parts(annotate(zipped(without_styles(parts(lab_file())))))
    assert (members[LINKS].count(b"styles.xml"), members[TYPES].count(b"styles.xml")) == (1, 1)


def test_other_parts_are_copied_byte_for_byte():
    def extend(workbook, sheet):
        sheet.insert_chart("A8", chart(workbook))
        sheet.write_comment("A2", "Checked")
        workbook.add_worksheet("Data").add_table("A1:B3")
        workbook.add_chartsheet("Plot").set_chart(chart(workbook))

    lab = lab_file(extend)
    before, after = parts(lab), parts(annotate(lab))
    assert {name for name in before if before[name] != after[name]} == {TYPES, LINKS, WORKBOOK, STYLES, SHEET}


def test_a_selected_chart_sheet_stays_the_only_selected_tab():
    def extend(workbook, _):
        plot = workbook.add_chartsheet("Plot")
        plot.set_chart(chart(workbook))
        plot.activate()

    members = parts(annotate(lab_file(extend)))
    assert [name for name, part in members.items() if b"tabSelected" in part] == ["xl/chartsheets/sheet1.xml"]
    assert b'activeTab="1"' in members[WORKBOOK]


def test_a_package_that_cannot_take_a_graft_is_named():
    with pytest.raises(InputError, match=r"lab\.xlsx was read, but a copy cannot be annotated"):
        annotate(edited(lab_file(), WORKBOOK, 'sheetId="1"', 'sheetId="one"'))


def test_macros_are_kept():
    lab = lab_file(lambda workbook, _: workbook.add_vba_project(BytesIO(b"macros"), is_stream=True))
    annotated = annotate(lab)
    assert (read(lab).suffix, read(annotated).suffix) == (".xlsm", ".xlsm")
    assert parts(annotated)["xl/vbaProject.bin"] == b"macros"


def test_a_template_becomes_a_workbook():
    assert not loaded(annotate(edited(lab_file(), TYPES, r"sheet\.main", "template.main"))).template


def test_the_order_of_calculation_is_left_for_excel_to_make_anew():
    link = f'<Relationship Id="rId99" Type="{markup.RELATIONSHIPS}/calcChain" Target="calcChain.xml"/></Relationships>'
    lab = edited(lab_file(), LINKS, "</Relationships>", link)
    lab = edited(lab, TYPES, "</Types>", '<Override PartName="/xl/calcChain.xml" ContentType="c"/></Types>')
    members = parts(annotate(zipped(parts(lab) | {"xl/calcChain.xml": "<calcChain/>"})))
    assert not any("calcChain" in name or b"calcChain" in part for name, part in members.items())


def test_a_sheet_name_that_needs_quoting_is_marked_and_found_again():
    annotated = annotate(lab_file(name='Bob\'s <5 GHz> & "6E"!'))
    assert len(read(annotated).sheets[0].cells) == 9
    assert annotate(annotated) == annotated


@pytest.mark.parametrize(
    ("name", "has_macros", "copy"),
    [("a.xls", True, "a.xls.mpe.xlsm"), ("a.xlsx", True, "a.xlsx.mpe.xlsm"), ("a.xlsm", False, "a.xlsm.mpe.xlsx")],
)
def test_the_suffix_of_a_copy_fits_its_content(name, has_macros, copy, mpexl, tmp_path):
    def extend(workbook, _):
        if has_macros:
            workbook.add_vba_project(BytesIO(b"macros"), is_stream=True)

    rows = [["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)"], ["Wi-Fi", 2412, 18, 2]]
    (tmp_path / name).write_bytes(lab_file(extend, rows))
    mpexl("run", name, "-o", "out")
    assert [path.name for path in (tmp_path / "out").glob("a.*")] == [copy]
