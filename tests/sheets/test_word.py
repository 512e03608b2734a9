"""Word files."""

import random

import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt

from mpexl.errors import InputError
from mpexl.sheets import Area, Cell, markup, open_book
from tests.libreoffice import convert, needs_libreoffice
from tests.sheets.reports import (
    READ,
    RULED,
    TITLE,
    add_table,
    asides_of,
    flowed,
    paragraph,
    picture,
    rows_of,
    sheet_of,
    table,
    word_file,
)
from tests.sheets.workbooks import annotate, edited, parts, read, zipped

COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)
COMPATIBILITY = 'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def file_with_paragraphs(*contents):
    def fill(document):
        for content in contents:
            document.element.body.insert(-1, parse_xml(f"<w:p {nsdecls('w', 'm')} {COMPATIBILITY}>{content}</w:p>"))

    return word_file(fill)


def test_a_report_is_one_sheet_whose_copy_reads_the_same():
    def fill(document):
        document.sections[0].header.paragraphs[0].text = "Report 17"
        document.add_comment(document.add_paragraph("Scope").runs, "Ask for the gain")
        add_table(document)
        for step in ("Measure", "Compare"):
            document.add_paragraph(step, "List Number")

    book = open_book(word_file(fill), "report.docx")
    (sheet,) = book.sheets
    assert rows_of(sheet) == [["Scope"], *READ, ["1. Measure"], ["2. Compare"]]
    assert asides_of(sheet) == [("MARGIN", "Report 17"), ("COMMENT", "Ask for the gain")]
    assert (sheet.is_prose, sheet.page_of((1, 1))) == (True, None)
    assert read(annotate(book)).sheets == book.sheets


def test_merged_cells_are_merges():
    def fill(document):
        added = add_table(document, [["Mode", "Gain", ""], ["", "dBi", "linear"], ["Wi-Fi", "3", "2"]])
        added.cell(0, 0).merge(added.cell(1, 0))
        added.cell(0, 1).merge(added.cell(0, 2))

    assert sheet_of(word_file(fill)).merges == [Area(1, 1, 2, 1), Area(1, 2, 1, 3)]


def test_a_table_in_a_frame_is_a_table():
    def fill(document):
        frame = document.add_table(1, 1).cell(0, 0)
        frame.text = "Results"
        add_table(frame)

    assert rows_of(sheet_of(word_file(fill))) == [["Results"], *READ]


def test_tracked_deletions_are_struck_out_and_hidden_text_is_left_out():
    deleted = "<w:del><w:r><w:delText>30</w:delText></w:r></w:del>"
    sheet = sheet_of(
        file_with_paragraphs(f"{deleted}<w:ins>{run('20')}</w:ins>", deleted, run("5") + run("0", "<w:vanish/>"))
    )
    assert list(sheet.cells.values()) == [Cell(20, "0"), Cell(30, "0", struck=True), Cell(5, "0")]
    assert asides_of(sheet) == [("STRUCK_OUT", "3020")]


def test_a_deleted_row_is_struck_out():
    data = edited(word_file(add_table), "word/document.xml", "(.*)<w:tr>", r"\1<w:tr><w:trPr><w:del/></w:trPr>")
    assert {row for (row, _), cell in sheet_of(data).cells.items() if cell.struck} == {3}


def math(text):
    return f"<m:r><m:t>{text}</m:t></m:r>"


@pytest.mark.parametrize(
    ("content", "seen"),
    [
        (run("20") + run("1", '<w:vertAlign w:val="superscript"/>'), "20¹"),
        (run("5 ") + run("m", '<w:rFonts w:ascii="Symbol"/>') + run("W"), "5 μW"),
        ('<w:r><w:sym w:font="Wingdings" w:char="F0FE"/></w:r>' + run(" Mobile"), "☑ Mobile"),
        ("<w:r><w:fldChar><w:ffData><w:checkBox><w:checked/></w:checkBox></w:ffData></w:fldChar></w:r>", "☒"),
        (
            f"<w:r><w:instrText>REF gain</w:instrText></w:r><w:sdt><w:sdtContent>{run('2 dBi')}</w:sdtContent></w:sdt>",
            "2 dBi",
        ),
        (
            f"<m:oMath>{math('S=')}<m:f><m:num>{math('PG')}</m:num><m:den>{math('4π')}"
            f"<m:sSup><m:e>{math('R')}</m:e><m:sup>{math('2')}</m:sup></m:sSup></m:den></m:f></m:oMath>",
            "S=PG/(4πR²)",
        ),
    ],
)
def test_a_paragraph_is_what_a_person_sees(content, seen):
    assert rows_of(sheet_of(file_with_paragraphs(content))) == [[seen]]


def test_a_text_box_is_read_once():
    box = f"<w:pict><w:txbxContent><w:p>{run('Worn on the wrist')}</w:p></w:txbxContent></w:pict>"
    both = f"<mc:AlternateContent><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback></mc:AlternateContent>"
    sheet = sheet_of(file_with_paragraphs(f"{run('Use')}<w:r>{both}</w:r>"))
    assert (rows_of(sheet), asides_of(sheet)) == ([["Use"]], [("TEXT_BOX", "Worn on the wrist")])


def test_a_footnote_follows_its_paragraph():
    data = file_with_paragraphs(run("20") + '<w:r><w:footnoteReference w:id="7"/></w:r>', run("End"))
    link = f'<Relationship Id="n" Type="{markup.RELATIONSHIPS}/footnotes" Target="notes.xml"/></Relationships>'
    members = parts(edited(data, "word/_rels/document.xml.rels", "</Relationships>", link))
    note = f'<w:footnote w:id="7"><w:p>{run("Per chain")}</w:p></w:footnote>'
    members["word/notes.xml"] = f"<w:footnotes {nsdecls('w')}>{note}</w:footnotes>"
    assert rows_of(sheet_of(zipped(members))) == [["20¹"], ["¹ Per chain"], ["End"]]


def test_labels_and_values_are_two_cells_but_headings_and_contents_are_one():
    def fill(document):
        for line in ("2.1\tProduct", "Gain\t\t: 2 dBi", "Bands:\t2402 MHz", "\t5180 MHz", "Contents", "3\tResults\t4"):
            document.add_paragraph(line)

    expected = [
        ["2.1 Product"],
        ["Gain:", "2 dBi"],
        ["Bands:", "2402 MHz\n5180 MHz"],
        ["Contents"],
        ["3 Results ..... 4"],
    ]
    assert rows_of(sheet_of(word_file(fill))) == expected


def test_pages_are_those_that_word_last_laid_out():
    sheet = sheet_of(file_with_paragraphs(run("One"), "<w:r><w:lastRenderedPageBreak/></w:r>" + run("Two")))
    assert [sheet.page_of((row, 1)) for row in (1, 2)] == [1, 2]


def test_sizeable_pictures_are_asides():
    def fill(document):
        document.add_paragraph(TITLE)
        for width, is_photograph in ((100, False), (400, False), (400, True)):
            document.add_picture(picture(is_photograph=is_photograph), width=Pt(width))

    assert asides_of(sheet_of(word_file(fill))) == [("PICTURE", ""), ("PICTURE", "photograph")]


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (COMPOUND_FILE + "WordDocument\0".encode("utf-16-le"), "old format"),
        (b"{\\rtf1 Report}", "old format"),
        (COMPOUND_FILE + "EncryptedPackage\0".encode("utf-16-le"), "password-protected"),
        (word_file(add_table)[:5000], "damaged or cut short"),
        (word_file(lambda document: document.add_picture(picture(), width=Pt(400))), "is a scan"),
    ],
    ids=["doc", "rtf", "password", "cut short", "scan"],
)
def test_an_unreadable_word_file_is_refused_in_one_line(data, reason):
    with pytest.raises(InputError, match=rf"\Areport\.docx .*{reason}.*\. [A-Z](?!.*Excel and).*\.\Z"):
        open_book(data, "report.docx")


def random_report(seed):
    """Some sentences and a table."""
    choice = random.Random(seed)
    words = "the antenna of this lamp is fixed at 20 cm from people, with 3.5 dBi gain and no more".split()  # noqa: SIM905
    sentences = [f"So {' '.join(choice.choices(words, k=choice.randint(2, 60)))} here." for _ in range(2)]
    headings = choice.sample(["Power (dBm)", "Gain (dBi)", "Distance", "Limit", "Ratio"], choice.randint(2, 5))
    figures = [
        [f"{choice.uniform(-9, 99):.{choice.randint(1, 3)}f}" for _ in headings] for _ in range(choice.randint(1, 50))
    ]
    return sentences, [["Mode", *headings], *([f"Band {number}", *row] for number, row in enumerate(figures))]


def as_word(sentences, rows):
    def fill(document):
        document.add_paragraph(TITLE)
        document.add_paragraph(sentences[0])
        add_table(document, rows).style = "Table Grid"
        document.add_paragraph(sentences[1])

    return word_file(fill)


@pytest.mark.parametrize("seed", range(8))
def test_a_report_reads_the_same_as_text_word_and_pdf(seed):
    sentences, rows = random_report(seed)
    text = "\n".join([TITLE, sentences[0], "", *map("\t".join, rows), "", f"<b>{sentences[1]}</b>"])
    pdf = flowed(paragraph(sentences[0]), table(rows, RULED if seed % 2 else [], repeatRows=1), paragraph(sentences[1]))
    cells = open_book(text.encode(), "report.txt").sheets[0].cells
    assert sheet_of(as_word(sentences, rows)).cells == cells
    assert sheet_of(pdf).cells == cells


@needs_libreoffice
def test_a_word_file_reads_the_same_when_it_is_printed(tmp_path):
    (tmp_path / "report.docx").write_bytes(data := as_word(*random_report(5)))
    assert sheet_of(convert(tmp_path / "report.docx", "pdf", tmp_path).read_bytes()).cells == sheet_of(data).cells
