"""The xlsx that is made for a book from another format."""

from datetime import datetime

import pytest

from mpexl.sheets import Area, Book, Cell, Origin, Sheet, open_book
from tests.sheets.workbooks import annotate, loaded, read, values


def test_a_csv_file_is_copied_with_its_decimals_and_annotated():
    book = open_book(b"Mode,Power\nA mode with a long name,18.50\n", "lab.csv")
    sheet = loaded(annotate(book))["Sheet1"]
    assert (book.suffix, book.converted) == (".xlsx", True)
    assert (sheet["B2"].value, sheet["B2"].number_format, sheet["E1"].value) == (18.5, "0.00", "Ratio")
    assert sheet.column_dimensions["A"].width > len("A mode with a long name")


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "#N/A", "007"])
def test_text_stays_text(text):
    cell = loaded(annotate(Book("lab", [Sheet("S", {(1, 1): Cell(text)})])))["S"]["A1"]
    assert (cell.value, cell.data_type) == (text, "s")


def test_the_copy_reads_as_the_original_did():
    cells = [Cell(1.5, "0.0%"), Cell(True), Cell("#DIV/0!", origin=Origin.ERROR), Cell("under the merge")]
    first_row = {(1, column): cell for column, cell in enumerate(cells, 1)}
    first = Sheet("A", first_row, merges=[Area(1, 3, 2, 4)], hidden_rows={1, 7}, hidden_columns={2})
    book = Book("lab", [first, Sheet("B", {(1_048_576, 16_384): Cell(1.0)}, hidden=True)])
    assert read(annotate(book)).sheets == book.sheets


def test_dates_stay_dates():
    moments = ["2024-01-06", "2024-01-06T12:30:00", "08:15:00", "1 dayT2:00:00"]
    sheet = Sheet("S", {(row, 1): Cell(text, origin=Origin.DATE) for row, text in enumerate(moments, 1)})
    data = annotate(Book("lab", [sheet]))
    assert loaded(data)["S"]["A1"].value == datetime(2024, 1, 6)
    assert values(read(data).sheets[0]) == values(sheet)


def test_sheet_names_are_valid_and_unique_from_the_start():
    book = Book("lab", [Sheet(name) for name in ("2.4/5 GHz", "x" * 40, "X" * 41, "", "'a'", "History")])
    names = ["2.4_5 GHz", "x" * 31, "X" * 27 + " (2)", "Sheet", "a", "History (2)"]
    assert book.sheet_names == loaded(annotate(book)).sheetnames[:6] == names
