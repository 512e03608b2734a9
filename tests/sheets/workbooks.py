"""Small workbooks for the tests, a typical annotation of them, and ways to look inside."""

import re
import zipfile
from io import BytesIO

import openpyxl
import xlsxwriter

from mpexl.sheets import Additions, free_columns, open_book, quoted_sheet

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
SHEET = "xl/worksheets/sheet1.xml"
WORKBOOK = "xl/workbook.xml"
STYLES = "xl/styles.xml"
TABLE = [["Mode", "Power (dBm)", "Gain (dBi)"], ["Wi-Fi", 18.5, 2], ["BLE", 7, 3.1]]


def lab_file(extend=None, rows=TABLE, name="MPE"):
    """Give a small lab workbook. `extend` is given XlsxWriter's workbook and its first sheet, to add to them."""
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet(name)
        heading = workbook.add_format({"italic": True, "bottom": 1})
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row, None if index else heading)
        if extend:
            extend(workbook, sheet)
    return file.getvalue()


def file_with_rows(xml):
    return edited(lab_file(), SHEET, "<sheetData>.*</sheetData>", f"<sheetData>{xml}</sheetData>")


def read(data):
    return open_book(data, "lab.xlsx")


def values(sheet):
    return {position: cell.value for position, cell in sheet.cells.items()}


def annotate(book, rows=2):
    """Give a copy with a results sheet, a record, and three columns beside the first sheet: E to G for `TABLE`."""
    book = read(book) if isinstance(book, bytes) else book
    additions, lab = Additions(book), book.sheets[0]
    add_format = additions.workbook.add_format
    heading = add_format({"bold": True, "bg_color": "#DDEEFF", "border": 1, "align": "center"})
    ratio = add_format({"num_format": "0.0000"})
    wrong = add_format({"font_color": "#9C0006", "bg_color": "#FFC7CE", "num_format": "0.0E+00"})

    results = additions.new_sheet("results", "MPE Results")
    results.write_string(0, 0, "Ratio", heading)
    results.print_area(0, 0, rows, 0)
    additions.new_sheet("record", "MPE Record").write_string(0, 0, "Version")

    columns = free_columns(lab, after=3, width=3)
    overlay = additions.beside(lab.name, columns)
    first = columns[0] - 1
    overlay.write_row(0, first, ["Ratio", "Remark", "Exempt"], heading)
    overlay.set_column(first, first + 2, 20)
    overlay.conditional_format(1, 1, 1, 1, {"type": "formula", "criteria": "=$B$2>18", "format": wrong})
    for row in range(1, rows + 1):
        results.write_formula(row, 0, f"={quoted_sheet(lab.name)}!B{row + 1}/100", ratio, 0.185)
        overlay.write_formula(row, first, f"={quoted_sheet(results.name)}!A{row + 1}", ratio, 0.185)
        overlay.write_string(row, first + 1, f"Remark {row}")
        overlay.write_boolean(row, first + 2, row == 1)
    return additions.graft()


def loaded(data, **options):
    return openpyxl.load_workbook(BytesIO(data), **options)


def saved(workbook):
    file = BytesIO()
    workbook.save(file)
    return file.getvalue()


def parts(data):
    with zipfile.ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(members):
    file = BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(data, part, pattern, replacement):
    members = parts(data)
    members[part], changes = re.subn(pattern, replacement, members[part].decode(), flags=re.DOTALL)
    assert changes, f"{part} has no {pattern}"
    return zipped(members)
