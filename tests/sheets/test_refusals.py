"""Files that cannot be read or written are named in one line, with what to do."""

import subprocess
import sys

import pytest

from mpexl.errors import InputError, OutputError
from mpexl.sheets import limits, open_book, read_file, write_atomically
from tests.sheets.workbooks import SHEET, edited, file_with_rows, lab_file, parts, zipped
from tests.workbooks import modes_of, result_of

LAB = lab_file()
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)
WORD_LINK = '<Relationships><Relationship Type="x/officeDocument" Target="word/document.xml"/></Relationships>'
UNREADABLE = {
    "empty": (b"", "is empty"),
    "blank": (b" \r\n", "is empty"),
    "cut short": (LAB[: len(LAB) // 2], "damaged or cut short"),
    "two bytes": (b"PK", "damaged or cut short"),
    "broken XML": (edited(LAB, SHEET, "</sheetData>", ""), "damaged"),
    "missing sheet": (zipped({name: part for name, part in parts(LAB).items() if name != SHEET}), "damaged"),
    "entities": (edited(LAB, SHEET, "<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet'), "damaged"),
    "row off the sheet": (file_with_rows('<row r="2000000"/>'), "damaged"),
    "password": (COMPOUND_FILE + "EncryptedPackage\0".encode("utf-16-le"), "password-protected"),
    "xls password": (
        COMPOUND_FILE + bytes.fromhex("0908 1000 0006 0500") + bytes(12) + b"\x2f\0",
        "password-protected",
    ),
    "ods password": (
        zipped(
            {
                "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
                "META-INF/manifest.xml": "<encryption-data/>",
            }
        ),
        "password-protected",
    ),
    "broken xls": (COMPOUND_FILE, "damaged"),
    "pdf": (b"%PDF-1.7", "damaged or cut short"),
    "docx": (zipped({"_rels/.rels": WORD_LINK}), "damaged"),
    "zip": (zipped({"readme.txt": "text"}), "is an archive"),
    "html": (b"<html><table></table></html>", "web page"),
    "binary": (bytes(range(256)), "not a workbook"),
    "too wide": (b"," * 20_000 + b"1", "more rows or columns"),
}


@pytest.mark.parametrize(("data", "reason"), UNREADABLE.values(), ids=UNREADABLE)
def test_an_unreadable_file_is_refused_in_one_line(data, reason):
    with pytest.raises(InputError, match=rf"\Alab\.xlsx .*{reason}.*\. [A-Z].*\.\Z"):
        open_book(data, "lab.xlsx")


@pytest.mark.parametrize(
    ("limit", "data", "reason"),
    [
        ("MAX_FILE_BYTES", LAB, "is larger than"),
        ("MAX_UNPACKED_BYTES", LAB, "unpacks to more than"),
        ("MAX_FILLED_CELLS", LAB, "filled cells"),
        ("MAX_FILLED_CELLS", b"1,2,3\n4,5,6", "filled cells"),
    ],
    ids=["file", "unpacked", "cells", "cells of a CSV file"],
)
def test_an_oversized_file_is_refused(limit, data, reason, monkeypatch):
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(InputError, match=reason):
        open_book(data, "lab.xlsx")


@pytest.mark.parametrize(("name", "reason"), [("missing.xlsx", "does not exist"), ("", "is a folder")])
def test_a_path_that_is_no_file_is_refused(name, reason, tmp_path):
    with pytest.raises(InputError, match=reason):
        read_file(tmp_path / name)


def test_writing_makes_the_folder_and_leaves_only_the_file(tmp_path):
    path = tmp_path / "out" / "lab.xlsx"
    write_atomically(path, b"old")
    write_atomically(path, b"new")
    assert (list(path.parent.iterdir()), read_file(path)) == ([path], b"new")


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "lab.xlsx").mkdir()
    with pytest.raises(OutputError, match=r"lab\.xlsx cannot be written"):
        write_atomically(tmp_path / "lab.xlsx", b"new")
    assert len(list(tmp_path.iterdir())) == 1


def test_importing_sheets_loads_no_heavy_library():
    script = "import sys, mpexl.sheets; print({'pandas', 'openpyxl', 'formualizer'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_too_many_modes_are_refused_before_their_table_is_read(monkeypatch):
    rows = [["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)"], *[["Wi-Fi", 2412, 18, 2]] * 300]
    monkeypatch.setattr("mpexl.reading.workbook._CELLS_OF_A_LONG_SHEET", 1)
    monkeypatch.setattr("mpexl.reading.workbook.MAX_MODES", 300)
    assert len(modes_of(result_of({"MPE": rows}))) == 300
    monkeypatch.setattr("mpexl.reading.workbook.MAX_MODES", 299)
    monkeypatch.delattr("mpexl.reading.workbook._regions_of")
    with pytest.raises(InputError, match="more than 299 modes"):
        result_of({"MPE": rows})
