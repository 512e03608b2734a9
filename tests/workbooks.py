"""Workbooks from lists of rows, for tests."""

from io import BytesIO

import xlsxwriter

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.sheets import open_book

HEADER = ["Mode", "Frequency (MHz)", "Antenna gain (dBi)", "Tune-up power (dBm)", "Distance (cm)"]


def xlsx(sheets, merges=()):
    """`sheets` is one sheet's rows, or rows by sheet name. A cell may be (value, number format); "=…" is a formula."""
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "strings_to_urls": False}) as workbook:
        for name, rows in (sheets if isinstance(sheets, dict) else {"MPE": sheets}).items():
            sheet = workbook.add_worksheet(name)
            for area in merges:
                sheet.merge_range(area, None)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, look = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(row, column, value, look and workbook.add_format({"num_format": look}))
    return file.getvalue()


def grid(text):
    """Rows from lines, with "|" between cells. What reads as a number is stored as one."""

    def cell(typed):
        try:
            return float(typed)
        except ValueError:
            return typed or None

    return [[cell(typed.strip()) for typed in line.split("|")] for line in text.strip().splitlines()]


def save(path, sheets, merges=()):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(xlsx(sheets, merges))
    return path


def studied(sheets, merges=(), **options):
    """The options are those of `choose_options`."""
    return study(open_book(xlsx(sheets, merges), "lab.xlsx"), choose_options(**options))


def result_of(sheets, merges=(), **options):
    return studied(sheets, merges, **options).result


def modes_of(result):
    return [mode for product in result.products for mode in product.modes]


def cells_with(result, code):
    """The addresses, without the sheet's name, of the findings that have a code."""
    return [(finding.cell or "").rpartition("!")[2] for finding in result.findings if finding.code == code]
