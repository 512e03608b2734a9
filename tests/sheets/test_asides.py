"""What a person sees on an xlsx sheet besides the values of its cells."""

import pytest

from mpexl.sheets import Aside, AsideKind, Book, Cell, Sheet, markup, open_book
from tests.libreoffice import convert, needs_libreoffice
from tests.sheets.workbooks import SHEET, annotate, edited, lab_file, loaded, parts, read, zipped

LINKS = "xl/worksheets/_rels/sheet1.xml.rels"
DRAWING = "xl/drawings/drawing1.xml"
THREAD_NOTICE = (
    "[Threaded comment]\n\nYour version of Excel allows you to read this threaded comment. Learn more: "
    "https://go.microsoft.com/fwlink/?linkid=870924\n\nComment:\n    Per chain?\nReply:\n    Yes."
)


def asides(data):
    return read(data).sheets[0].asides


def with_comment(text):
    return lab_file(lambda _, sheet: sheet.write_comment("B2", text, {"author": "Lab"}))


@pytest.mark.parametrize(
    ("stored", "expected"),
    [("Lab:\nPer chain", "Per chain"), ("Gain:\n5 dBi", "Gain:\n5 dBi"), (THREAD_NOTICE, "Per chain?\nYes.")],
)
def test_a_comment_is_read_without_what_excel_put_before_it(stored, expected):
    assert asides(with_comment(stored)) == [Aside(AsideKind.COMMENT, (2, 2), expected)]


def test_a_thread_is_read_once():
    link = f'<Relationship Id="t" Type="{markup.RELATIONSHIPS}/threadedComment" Target="../thread.xml"/>'
    members = parts(edited(with_comment(THREAD_NOTICE), LINKS, "</Relationships>", f"{link}</Relationships>"))
    replies = "".join(f'<threadedComment ref="B2"><text>{text}</text></threadedComment>' for text in ("One?", "Two."))
    members["xl/thread.xml"] = f"<ThreadedComments>{replies}</ThreadedComments>"
    assert [aside.text for aside in asides(zipped(members))] == ["One?", "Two."]


def test_each_shape_of_a_group_is_read():
    data = lab_file(lambda _, sheet: sheet.insert_textbox("B6", "Worn on\nthe wrist"))
    grouped = edited(data, DRAWING, "<xdr:sp .*</xdr:sp>", r"<xdr:grpSp>\g<0>\g<0></xdr:grpSp>")
    assert asides(grouped) == 2 * [Aside(AsideKind.TEXT_BOX, (6, 2), "Worn on\nthe wrist")]


def test_a_check_box_shows_its_state():
    box = (
        '<v:shape id="b"><v:textbox><div>Body worn</div></v:textbox><x:ClientData ObjectType="Checkbox">'
        "<x:Anchor>1, 0, 4, 0, 2, 0, 5, 0</x:Anchor><x:Checked>1</x:Checked></x:ClientData></v:shape></xml>"
    )
    data = edited(with_comment("Note"), "xl/drawings/vmlDrawing1.vml", "</xml>", box)
    assert asides(data)[1] == Aside(AsideKind.TEXT_BOX, (5, 2), "☒ Body worn")


def test_page_headers_are_read_without_their_codes():
    def extend(_, sheet):
        sheet.set_header('&L&"Arial,Bold"&12R&&D lab&C&KFF0000Limit in W/m&X2&X&R&P')
        sheet.set_footer("&LR&&D lab")

    assert asides(lab_file(extend)) == [Aside(AsideKind.MARGIN, (1, 1), text) for text in ("R&D lab", "Limit in W/m²")]


def test_struck_out_cells_and_runs_are_told_from_what_stands():
    def extend(workbook, sheet):
        struck, standing = workbook.add_format({"font_strikeout": True}), workbook.add_format({"bold": True})
        sheet.write("A5", 30, struck)
        sheet.write_rich_string("B5", struck, "30", " 20")
        sheet.write_rich_string("C5", "30", standing, " 20", struck)

    sheet = read(lab_file(extend)).sheets[0]
    assert [sheet.cells[5, column] for column in (1, 2, 3)] == [Cell(30, struck=True), *2 * [Cell("20", plain="30 20")]]
    assert sheet.asides == [Aside(AsideKind.STRUCK_OUT, (5, column), "30 20") for column in (2, 3)]


def test_a_cell_without_a_style_is_struck_out_with_its_row_or_column():
    def extend(workbook, sheet):
        sheet.set_row(1, None, workbook.add_format({"font_strikeout": True}))
        sheet.set_column("C:C", None, workbook.add_format({"font_strikeout": True}))

    sheet = read(edited(lab_file(extend), SHEET, r'(<c r="\w[23]") s="\d+"', r"\1")).sheets[0]
    assert [position for position, cell in sheet.cells.items() if cell.struck] == [(2, 1), (2, 2), (2, 3), (3, 3)]


def test_annotating_adds_no_aside():
    assert asides(annotate(annotate(with_comment("Note")))) == [Aside(AsideKind.COMMENT, (2, 2), "Note")]


def document():
    cells = {(1, 1): Cell("A long paragraph. " * 20), (3, 1): Cell("Gain"), (3, 2): Cell(2, "0.0", struck=True)}
    seen = [Aside(kind, (1, 1), f"One\n<{kind.name}>") for kind in AsideKind] + [Aside(AsideKind.PICTURE, (5, 1), "")]
    return Book("report", [Sheet("Report", cells, asides=seen, is_prose=True, page_starts={1: 1, 2: 3})])


def test_the_copy_of_a_document_reads_as_the_document_did_however_often_it_is_annotated():
    copy = read(annotate(annotate(document())))
    assert (copy.sheets, copy.names) == (document().sheets, {})
    assert [copy.sheets[0].page_of((row, 1)) for row in (1, 2, 3, 4)] == [1, 1, 2, 2]


def test_the_copy_of_a_document_shows_whole_paragraphs():
    sheet = loaded(annotate(document()))["Report"]
    assert sheet["A1"].alignment.wrap_text
    assert sheet.row_dimensions[1].height / 15 * sheet.column_dimensions["A"].width > len(sheet["A1"].value)


@needs_libreoffice
def test_the_copy_of_a_document_stays_one_when_another_program_saves_it(tmp_path):
    (tmp_path / "copy.xlsx").write_bytes(annotate(document()))
    sheet = open_book(convert(tmp_path / "copy.xlsx", "xlsx", tmp_path / "out").read_bytes(), "copy").sheets[0]
    assert (sheet.asides, sheet.is_prose, sheet.page_starts) == (document().sheets[0].asides, True, {1: 1, 2: 3})
