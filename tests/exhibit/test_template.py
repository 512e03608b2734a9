"""Exhibits in a lab's own document."""

import zipfile

import docx
import pytest
from docx.oxml.ns import qn
from docx.shared import Inches, Pt

from mpexl.errors import MpexlError
from mpexl.writing.exhibit.template import Template
from tests.exhibit.exhibits import LOUD, QUIET, Exhibit, text_of
from tests.libreoffice import convert, needs_libreoffice
from tests.workbooks import xlsx

pytestmark = pytest.mark.usefixtures("blank_plots")

NAMED = [["Model:", "X-1"], ["Report number:", "R-7"], [], *QUIET]


def letterhead(path, lines=(), change=lambda document: None):
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.left_margin, section.right_margin = Inches(7), Inches(1), Inches(1)
    for piece in ("North Lab {", "{report_", "number}} {{ fcc_id }}"):  # as Word splits what was typed with pauses
        section.header.paragraphs[0].add_run(piece)
    section.footer.paragraphs[0].text = "Accredited"
    document.styles["Heading 1"].font.size = Pt(19)
    for line in lines:
        document.add_paragraph(line)
    change(document)
    document.save(path)
    return path


def rewritten(path, target, old, new):
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(target, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return target


def undefined_styles(exhibit):
    used = exhibit.body.xpath(".//w:pStyle/@w:val | .//w:rStyle/@w:val | .//w:tblStyle/@w:val")
    styles = exhibit.document.styles.element
    return {*used, *styles.xpath("w:style/w:basedOn/@w:val")} - set(styles.xpath("w:style/@w:styleId"))


def test_the_labs_header_footer_page_and_styles_are_kept(tmp_path):
    exhibit = Exhibit.of(NAMED, letterhead(tmp_path / "lab.docx"))
    section = exhibit.document.sections[0]
    assert text_of(section.header.part.element) == "North Lab R-7 [not given]"
    assert [text_of(line._p) for line in section.footer.paragraphs] == ["Accredited", "Page 1 of 1"]
    assert section.page_width == Inches(7)
    assert exhibit.document.styles["Heading 1"].font.size == Pt(19)
    assert max(sum(column.width for column in table.columns) for table in exhibit.document.tables) <= Inches(5)
    assert [shape.width for shape in exhibit.document.inline_shapes] == [Inches(5)] * 2
    assert undefined_styles(exhibit) == set()


def test_a_labs_own_page_number_is_not_doubled(tmp_path):
    def number(document):
        line = document.sections[0].footer.paragraphs[0]._p
        line.append(line.makeelement(qn("w:fldSimple"), {qn("w:instr"): "PAGE"}))

    footer = Exhibit.of(QUIET, letterhead(tmp_path / "lab.docx", change=number)).document.sections[0].footer
    assert [line.text for line in footer.paragraphs] == ["Accredited"]


def test_the_content_goes_to_its_placeholder_or_else_after_the_labs_text(tmp_path):
    placed = Exhibit.of(NAMED, letterhead(tmp_path / "a.docx", ["Cover of {{product}}", "{{exhibit}}", "Terms"]))
    assert placed.text.startswith("Cover of X-1\nRF exposure evaluation")
    assert placed.text.endswith("End of the evaluation.\n\nTerms")
    after = Exhibit.of(NAMED, letterhead(tmp_path / "b.docx", ["Cover", "", ""]))
    assert after.text.startswith("Cover\nRF exposure evaluation")


def test_a_failure_is_told_ahead_of_the_labs_cover(tmp_path):
    assert Exhibit.of(LOUD, letterhead(tmp_path / "lab.docx", ["Cover"])).text.startswith("FAIL. ")


def test_the_tables_fit_the_section_that_they_are_in(tmp_path):
    def wide_annex(document):
        document.add_section().page_width = Inches(14)

    exhibit = Exhibit.of(QUIET, letterhead(tmp_path / "lab.docx", ["{{exhibit}}"], wide_annex))
    assert Inches(4.9) < sum(column.width for column in exhibit.document.tables[0].columns) <= Inches(5)


def test_a_template_without_styles_or_lists_gets_ours(tmp_path):
    def strip(document):
        document.styles.element[:] = []
        (key,) = (key for key, link in document.part.rels.items() if link.reltype.endswith("/numbering"))
        del document.part.rels[key]

    exhibit = Exhibit.of(LOUD, letterhead(tmp_path / "lab.docx", change=strip))
    assert "Conclusion" in exhibit.styled("Heading 1")
    assert undefined_styles(exhibit) == set()
    lists = exhibit.document.part.numbering_part.element.xpath("w:num/@w:numId")
    assert set(exhibit.document.styles.element.xpath("w:style//w:numId/@w:val")) == set(lists)


def test_styles_are_found_by_name_in_a_word_of_another_language(tmp_path):
    german = rewritten(letterhead(tmp_path / "a.docx"), tmp_path / "b.docx", b'"Heading1"', b'"berschrift1"')
    assert "berschrift1" in Exhibit.of(QUIET, german).body.xpath(".//w:pStyle/@w:val")


def test_a_dotx_gives_a_document(tmp_path):
    dotx = rewritten(letterhead(tmp_path / "a.docx"), tmp_path / "a.dotx", b"document.main", b"template.main")
    assert "North Lab" in Exhibit.of(QUIET, dotx).document.sections[0].header.paragraphs[0].text


@needs_libreoffice
def test_a_template_saved_by_libreoffice_works(tmp_path):
    dotx = convert(letterhead(tmp_path / "lab.docx", ["Cover"]), "dotx", tmp_path)
    exhibit = Exhibit.of(NAMED, dotx)
    assert "North Lab R-7" in exhibit.document.sections[0].header.paragraphs[0].text
    assert undefined_styles(exhibit) == set()


def narrow(document):
    document.sections[0].left_margin = Inches(4)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda path: None, "does not exist"),
        (lambda path: path.write_bytes(b""), "save it as a .docx or .dotx"),
        (lambda path: path.write_bytes(xlsx(QUIET)), "save it as a .docx or .dotx"),
        (lambda path: path.write_bytes(letterhead(path).read_bytes()[:5000]), "save it as a .docx or .dotx"),
        (lambda path: letterhead(path, ["{{customer}}"]), "{{customer}}, which nothing would fill"),
        (lambda path: letterhead(path, ["See {{exhibit}} here"]), "on a line of its own"),
        (lambda path: letterhead(path, ["{{exhibit}}"] * 2), "at most once"),
        (lambda path: letterhead(path, change=narrow), "too little for the tables"),
        (lambda path: path.write_bytes(Exhibit.of(QUIET).data), "whose old result would be copied"),
    ],
)
def test_a_bad_template_is_refused_by_name(tmp_path, make, message):
    make(path := tmp_path / "lab.docx")
    with pytest.raises(MpexlError) as refusal:
        Template.read(path)
    assert str(refusal.value).startswith(str(path))
    assert message in str(refusal.value)


def test_tables_keep_the_font_that_their_columns_were_measured_for(tmp_path):
    def widen(document):
        document.styles["Normal"].font.name = "Verdana"

    styles = Exhibit.of(QUIET, letterhead(tmp_path / "lab.docx", change=widen)).document.styles

    assert (styles["Normal"].font.name, styles["Exhibit Cell"].font.name) == ("Verdana", "Calibri")
    assert styles["Exhibit Number"].base_style.name == "Exhibit Cell"
