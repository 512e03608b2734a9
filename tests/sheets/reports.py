"""Small PDF and Word files for the tests, and a way to look at their sheets."""

from io import BytesIO

import docx
from PIL import Image
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

from mpexl.sheets.documents.pdf.document import read_pdf
from mpexl.sheets.documents.word.document import read_word

TITLE = "Assessment of a garden lamp with a radio"
ROWS = [["Mode", "Power (dBm)", "Gain (dBi)"], ["Wi-Fi", "18.50", "2"], ["Thread", "7", "-3.1"]]
READ = [["Mode", "Power (dBm)", "Gain (dBi)"], ["Wi-Fi", 18.5, 2], ["Thread", 7, -3.1]]
RULED = [("GRID", (0, 0), (-1, -1), 0.5, "black")]


def paragraph(text):
    return Paragraph(text, getSampleStyleSheet()["BodyText"])


def table(rows=ROWS, style=RULED, **options):
    return Table(rows, style=style, spaceBefore=8, spaceAfter=8, **options)


def flowed(*story, on_page=lambda *_: None):
    """A PDF of the title and some of reportlab's flowables."""
    file = BytesIO()
    SimpleDocTemplate(file).build([paragraph(TITLE), *story], onFirstPage=on_page, onLaterPages=on_page)
    return file.getvalue()


def drawn(draw, title=TITLE, **options):
    """A PDF on which `draw` is given the canvas, under the title."""
    file = BytesIO()
    canvas = Canvas(file, **{"pagesize": A4} | options)
    canvas.setFont("Helvetica", 10)
    canvas.drawString(72, 760, title)
    draw(canvas)
    canvas.save()
    return file.getvalue()


def word_file(fill):
    document, file = docx.Document(), BytesIO()
    fill(document)
    document.save(file)
    return file.getvalue()


def add_table(document, rows=ROWS):
    added = document.add_table(len(rows), len(rows[0]))
    for row, texts in zip(added.rows, rows, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    return added


def picture(*, is_photograph=False):
    image = Image.new("RGB", (80, 60), "white")
    if is_photograph:
        image.putdata([(x, y, 160) for y in range(60) for x in range(80)])
    file = BytesIO()
    image.save(file, "PNG")
    file.seek(0)
    return file


def sheet_of(data):
    """Read a report in this process, which is quicker than `open_book`."""
    return read_pdf(data) if data.startswith(b"%PDF") else read_word(data)


def rows_of(sheet):
    """The filled rows without the title, with None for an empty cell."""
    rows = {}
    for (row, column), cell in sheet.cells.items():
        values = rows.setdefault(row, [])
        values += [None] * (column - 1 - len(values)) + [cell.value]
    return [values for values in rows.values() if values != [TITLE]]


def asides_of(sheet):
    return [(aside.kind.name, aside.text) for aside in sheet.asides]
