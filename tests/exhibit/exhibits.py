"""Making exhibits, and reading them back."""

from io import BytesIO

import docx
from docx.oxml.ns import qn

from mpexl.writing.exhibit.template import Template
from tests.workbooks import HEADER, studied

SHA256 = "0" * 64
RADIOS = ["Radio", *HEADER]
QUIET = [HEADER, ["BLE", "2402-2480", 2, 8, 20]]
LOUD = [RADIOS, ["WWAN", "LTE B13", "777-787", 6, 27, 20], ["WLAN", "Wi-Fi", "2412-2462", 3, 20, 20]]
PORTABLE_PAIR = [RADIOS, ["BT", "BLE", 2450, 0, 8, 1], ["Sub-GHz", "LoRa", 915, 0, 11.5, 1]]
MEASURED = [
    [*RADIOS, "Measured SAR (W/kg)", "Test report"],
    ["WWAN", "LTE B2", "1850-1910", 1, 24, 0.5, 0.92, "SAR-14"],
    ["BT", "BLE", "2402-2480", 0, -2, 0.5, None, None],
]
TWO_PRODUCTS = [["Product", *HEADER], ["AP-1", "Wi-Fi", 2412, 5, 30, 20], ["AP-2", "Wi-Fi", 5180, 5, 30, 20]]


class Exhibit:
    def __init__(self, data):
        self.data, self.document = data, docx.Document(BytesIO(data))
        self.body = self.document.element.body
        self.text = "\n".join(map(text_of, self.body.iter(qn("w:p"))))

    @classmethod
    def of(cls, rows, template=None, **options):
        return cls(studied(rows, **options).exhibit(SHA256, Template.read(template) if template else Template()))

    def styled(self, style):
        return [text_of(each._p) for each in self.document.paragraphs if each.style.name == style]

    def between(self, start, end):
        """Give the text up to `end` from the last line that is `start`, which skips the table of contents."""
        return self.text.rpartition(f"\n{start}\n")[2].partition(end)[0]

    @property
    def tables(self):
        """Give each table as its rows, and a row as its cells by title."""
        grids = [[[text_of(cell._tc) for cell in row.cells] for row in table.rows] for table in self.document.tables]
        return [[dict(zip(titles, row, strict=True)) for row in rows] for titles, *rows in grids]

    def rows_with(self, title):
        return [row for table in self.tables for row in table if title in row]

    @property
    def comments(self):
        return "\n".join(comment.text for comment in self.document.comments)

    @property
    def details(self):
        (table,) = (table for table in self.document.tables if table.cell(0, 0).text == "Model:")
        return {row.cells[0].text.removesuffix(":"): row.cells[1].text for row in table.rows}


def text_of(element):
    pieces = element.iter(qn("w:t"), qn("m:t"), hyphen := qn("w:noBreakHyphen"))
    return "".join("-" if piece.tag == hyphen else piece.text or "" for piece in pieces).replace("\u00a0", " ")
