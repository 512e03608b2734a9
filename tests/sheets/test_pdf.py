"""PDF files with a text layer."""

import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.lib.utils import ImageReader
from reportlab.platypus import PageBreak

from mpexl.errors import InputError
from mpexl.sheets import Area, Cell, isolation, limits, open_book
from mpexl.sheets.documents.pdf import graphics
from tests.sheets.reports import (
    READ,
    ROWS,
    RULED,
    asides_of,
    drawn,
    flowed,
    paragraph,
    picture,
    rows_of,
    sheet_of,
    table,
)
from tests.sheets.workbooks import annotate, read

SENTENCE = "The lamp is fixed to a wall, and people keep well away from its antenna in normal use. " * 3
SHADED = [("BACKGROUND", (0, 0), (-1, 0), "navy"), ("TEXTCOLOR", (0, 0), (-1, 0), "white")]


def write(canvas, y, *texts, step=110):
    for index, text in enumerate(texts):
        canvas.drawString(72 + step * index, y, text)


def test_a_report_is_one_sheet_whose_copy_reads_the_same():
    book = open_book(flowed(paragraph(SENTENCE), table(), PageBreak(), paragraph("End")), "report.pdf")
    (sheet,) = book.sheets
    assert rows_of(sheet) == [[SENTENCE.strip()], *READ, ["End"]]
    assert sorted({row for row, _ in sheet.cells}) == [1, 2, 4, 5, 6, 8]
    assert (sheet.is_prose, sheet.cells[5, 2]) == (True, Cell(18.5, "0.00"))
    assert [sheet.page_of(position) for position in ((6, 3), (8, 1))] == [1, 2]
    assert read(annotate(book)).sheets == book.sheets


def test_a_cell_knows_its_box():
    sheet = sheet_of(drawn(lambda canvas: canvas.drawString(100, 700, "88")))
    (box,) = sheet.boxes[2, 1]
    assert box == pytest.approx((1, 100, 841.9 - 708, 100 + 2 * 5.56, 841.9 - 698), abs=0.2)


@pytest.mark.parametrize(
    "style",
    [
        RULED + SHADED,
        SHADED,
        [],
        [("ALIGN", (0, 0), (-1, -1), "RIGHT")],
        [("LINEBELOW", (0, 0), (-1, -1), 1, "black")],
        [("INNERGRID", (0, 0), (-1, -1), 1, "black")],
        [("BOX", (0, 0), (-1, -1), 1, "black")],
        [("GRID", (0, 0), (-1, -1), 0.5, "black", None, None, None, 2, 1.5)],
        [("BOX", (0, 0), (-1, 0), 1, "black"), ("LINEBEFORE", (0, 0), (-1, -1), 1, "black")],
        [("GRID", (0, 0), (-1, 0), 1, "black")],
    ],
    ids=["ruled", "shaded", "bare", "right-aligned", "lined", "open", "framed", "double", "columns", "ruled header"],
)
def test_a_table_reads_the_same_however_it_is_ruled(style):
    assert sheet_of(flowed(table(style=style))).cells == sheet_of(flowed(table())).cells


def test_a_printed_worksheet_has_its_numbers_under_their_headings():
    def draw(canvas):
        write(canvas, 700, "Mode", "Power", "Gain", "Result")
        for y, mode in ((686, "Wi-Fi"), (672, "Thread")):
            write(canvas, y, mode, "", "", "Pass")
            canvas.drawRightString(290, y, "18")
            canvas.drawRightString(400.5, y, "2")

    expected = [["Mode", "Power", "Gain", "Result"], ["Wi-Fi", 18, 2, "Pass"], ["Thread", 18, 2, "Pass"]]
    assert rows_of(sheet_of(drawn(draw))) == expected


def test_a_column_without_rules_between_its_figures_is_not_one_cell():
    style = [
        ("LINEBEFORE", (0, 0), (-1, -1), 1, "black"),
        ("GRID", (0, 0), (1, -1), 1, "black"),
        ("GRID", (0, 0), (-1, 0), 1, "black"),
    ]
    assert rows_of(sheet_of(flowed(table(style=style)))) == READ


def test_merged_cells_are_merges():
    rows = [["Mode", "Gain", ""], ["", "dBi", "linear"], ["Wi-Fi", "3", "2"], ["", "0", "1"]]
    spans = [("SPAN", (0, 0), (0, 1)), ("SPAN", (1, 0), (2, 0)), ("SPAN", (0, 2), (0, 3))]
    assert sheet_of(flowed(table(rows, RULED + spans))).merges == [Area(3, 1, 4, 1), Area(3, 2, 3, 3), Area(5, 1, 6, 1)]


def test_a_word_that_is_broken_in_a_narrow_cell_is_mended():
    rows = [[paragraph("Frequency in MHz"), paragraph("Gain in dBi")], [paragraph("2412.0000"), "3"]]
    assert rows_of(sheet_of(flowed(table(rows, colWidths=47)))) == [["Frequency in MHz", "Gain in dBi"], [2412, 3]]


def test_a_turned_header_is_read():
    def draw(canvas):
        canvas.grid([72, 130, 190], [600, 620, 700])
        write(canvas, 606, " 18", " 2", step=60)
        canvas.rotate(90)
        canvas.drawString(625, -100, "Power (dBm)")
        canvas.drawString(625, -160, "Gain (dBi)")

    assert rows_of(sheet_of(drawn(draw))) == [["Power (dBm)", "Gain (dBi)"], [18, 2]]


@pytest.mark.parametrize("angle", [90, 180, 270])
@pytest.mark.parametrize("is_displayed_upright", [True, False])
def test_a_turned_page_is_read(angle, is_displayed_upright):
    def draw(canvas):
        canvas.showPage()
        canvas.setPageRotation(angle if is_displayed_upright else 0)
        canvas.translate(300, 300)
        canvas.rotate(angle)
        added = table()
        added.wrapOn(canvas, 400, 400)
        added.drawOn(canvas, 0, 0)

    sheet = sheet_of(drawn(draw))
    assert rows_of(sheet) == READ
    (box,) = sheet.boxes[3, 2]
    assert min(box) > 0
    assert (box.right - box.left > box.bottom - box.top) == (is_displayed_upright or angle == 180)


@pytest.mark.parametrize("repeated", [0, 1])
@pytest.mark.parametrize("style", [RULED, []], ids=["ruled", "bare"])
def test_a_table_over_page_breaks_is_one_and_the_running_lines_are_asides(repeated, style):
    def on_page(canvas, document):
        canvas.drawString(72, 800, "Report 17 of the lamp")
        canvas.drawString(280, 30, f"Page {document.page} of 3")

    rows = [ROWS[0], *([f"Channel {number}", "18", "2"] for number in range(90))]
    sheet = sheet_of(flowed(table(rows, style, repeatRows=repeated), on_page=on_page))
    assert rows_of(sheet) == [ROWS[0], *([f"Channel {number}", 18, 2] for number in range(90))]
    assert (max(sheet.cells), sheet.page_of((93, 1))) == ((93, 3), 3)
    assert asides_of(sheet) == [("MARGIN", "Report 17 of the lamp"), ("MARGIN", "Page 1 of 3")]


def test_another_table_on_the_next_page_stays_apart():
    other = [["Mode", "Limit", "Ratio"], ["Wi-Fi", "1", "0.2"]]
    sheet = sheet_of(flowed(table(colWidths=90), PageBreak(), table(other, colWidths=90)))
    assert sorted({row for row, _ in sheet.cells}) == [1, 3, 4, 5, 7, 8]


def test_a_form_that_every_page_repeats_is_no_header():
    def draw(canvas):
        for power in ("18", "7"):
            write(canvas, 740, "Distance (cm):", "20")
            write(canvas, 726, "Power (dBm):", power)
            canvas.showPage()

    assert rows_of(sheet_of(drawn(draw))).count(["Distance (cm):", 20]) == 2


def test_labels_and_values_are_two_cells_but_headings_and_contents_are_one():
    def draw(canvas):
        write(canvas, 720, "2.1", "Product", step=40)
        write(canvas, 700, "Antenna gain", ":  2 dBi")
        write(canvas, 686, "Bands:", "2402 to 2480 MHz")
        write(canvas, 672, "", "5180 to 5240 MHz")
        write(canvas, 658, "Distance (cm)..............: 20")
        write(canvas, 600, "3. Results.................................. 4")

    assert rows_of(sheet_of(drawn(draw))) == [
        ["2.1 Product"],
        ["Antenna gain:", "2 dBi"],
        ["Bands:", "2402 to 2480 MHz\n5180 to 5240 MHz"],
        ["Distance (cm):", 20],
        ["3. Results ..... 4"],
    ]


@pytest.mark.parametrize(
    ("marked", "seen"),
    [
        ("20<super>1</super> dBm in mW/cm<super>2</super>", "20¹ dBm in mW/cm²"),
        ("P<sub>max</sub> is 2 f<super>0.5</super>", "Pmax is 2 f^0.5"),
        ("5 <greek>m</greek>W ≤ π", "5 μW ≤ π"),
    ],
)
def test_scripts_and_symbols_are_what_a_person_sees(marked, seen):
    assert rows_of(sheet_of(flowed(paragraph(marked))))[0][0].replace("µ", "μ") == seen


def test_struck_out_text_is_told_from_what_stands():
    sheet = sheet_of(
        flowed(table([[paragraph("<strike>30</strike> 20"), paragraph("<strike>5</strike>"), paragraph("<u>7</u>")]]))
    )
    assert [sheet.cells[3, column] for column in (1, 2, 3)] == [Cell(20, "0"), Cell(5, "0", struck=True), Cell(7, "0")]
    assert asides_of(sheet) == [("STRUCK_OUT", "30 20")]


@pytest.mark.parametrize("offset", [0, 0.3])
def test_glyphs_printed_twice_to_look_bold_are_read_once(offset):
    def draw(canvas):
        for shift in (0, offset):
            canvas.drawString(72 + shift, 700, "Full 1100 mW")

    assert rows_of(sheet_of(drawn(draw))) == [["Full 1100 mW"]]


def test_drawn_check_boxes_show_their_state():
    def draw(canvas):
        canvas.rect(72, 699, 9, 9)
        canvas.drawString(85, 700, "Portable")
        canvas.rect(72, 679, 9, 9)
        canvas.lines([(72, 679, 81, 688), (72, 688, 81, 679)])
        canvas.drawString(85, 680, "Mobile")

    assert rows_of(sheet_of(drawn(draw))) == [["☐ Portable"], ["☒ Mobile"]]


def test_a_fraction_is_one_line():
    def draw(canvas):
        canvas.drawString(72, 700, "S =")
        canvas.line(92, 703, 125, 703)
        canvas.drawString(96, 707, "P+Q")
        canvas.drawString(100, 692, "A")

    assert rows_of(sheet_of(drawn(draw))) == [["S = (P+Q)/A"]]


def test_what_is_not_seen_is_no_value():
    def draw(canvas):
        write(canvas, 700, "Gain:", "12")
        canvas.setFillColor("white")
        canvas.rect(180, 696, 30, 14, stroke=0, fill=1)
        write(canvas, 650, "white on white")
        canvas.setFillColor("black")
        write(canvas, 700, "", "3")
        canvas.rotate(45)
        canvas.drawString(560, 380, "DRAFT")

    sheet = sheet_of(drawn(draw))
    assert (rows_of(sheet), asides_of(sheet)) == ([["Gain:", 3]], [("MARGIN", "DRAFT"), ("STRUCK_OUT", "12")])


def test_comments_and_form_fields_are_read():
    def draw(canvas):
        canvas.drawString(72, 700, "Gain:")
        canvas.acroForm.textfield(value="6", x=180, y=694, height=18, fontSize=10, borderWidth=0)
        canvas.textAnnotation("Per chain", Rect=(300, 600, 320, 620))

    sheet = sheet_of(drawn(draw))
    assert (rows_of(sheet), asides_of(sheet)) == ([["Gain:", 6]], [("COMMENT", "Per chain")])


def test_sizeable_pictures_are_asides_but_logos_and_stamps_are_not():
    def draw(canvas):
        canvas.drawImage(ImageReader(picture()), 72, 780, 250, 40)
        canvas.drawImage(ImageReader(picture()), 72, 600, 400, 100)
        canvas.drawImage(ImageReader(picture(is_photograph=True)), 72, 300, 300, 200)
        canvas.drawImage(ImageReader(picture()), 72, 150, 110, 110)

    assert asides_of(sheet_of(drawn(draw))) == [("PICTURE", ""), ("PICTURE", "photograph")]


def test_a_page_with_too_many_strokes_keeps_its_text_and_counts_as_a_picture(monkeypatch):
    def draw(canvas):
        for x in range(60):
            canvas.line(x, 0, x, 9)
        write(canvas, 700, "End")

    monkeypatch.setattr(graphics, "MOST_OBJECTS", 50)
    sheet = sheet_of(drawn(draw))
    assert (rows_of(sheet), asides_of(sheet)) == ([["End"]], [("PICTURE", "")])


def test_a_file_that_only_forbids_changes_is_read():
    data = drawn(lambda canvas: write(canvas, 700, "End"), encrypt=StandardEncryption("", "owner", canModify=0))
    assert rows_of(sheet_of(data)) == [["End"]]


def scan(canvas):
    canvas.drawImage(ImageReader(picture()), 0, 0, 595, 842)
    recognised = canvas.beginText(72, 700)
    recognised.setTextRenderMode(3)
    recognised.textLine(SENTENCE[:80])
    canvas.drawText(recognised)


def with_a_broken_stream():
    packed = b"<< /Filter /FlateDecode /Length 8 >>\nstream\n\x78\x9c\xff\xff\xff\xff\xff\xff\nendstream"
    return flowed().replace(b"xref", b"99 0 obj\n" + packed + b"\nendobj\nxref", 1)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: drawn(scan, title=""), "is a scan"),
        (lambda: drawn(lambda _: None, encrypt="secret"), "password-protected"),
        (lambda: flowed(table())[:-200], "damaged or cut short"),
        (with_a_broken_stream, "damaged or cut short"),
        (lambda: b"Not found", "damaged or cut short"),
        (lambda: drawn(lambda canvas: [canvas.showPage() for _ in range(limits.MAX_PAGES + 1)]), "more than 500 pages"),
    ],
    ids=["scan", "password", "cut short", "broken stream", "no PDF", "too long"],
)
def test_an_unreadable_pdf_is_refused_in_one_line(make, reason):
    with pytest.raises(InputError, match=rf"\Areport\.pdf .*{reason}.*\. [A-Z].*\.\Z"):
        open_book(make(), "report.pdf")


def test_a_file_that_takes_too_long_is_given_up(monkeypatch):
    monkeypatch.setattr(isolation, "TIME_LIMIT_SECONDS", 0)
    with pytest.raises(InputError, match="could not be read within"):
        open_book(flowed(), "report.pdf")
