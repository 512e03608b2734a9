"""CSV, TSV, xls, xlsb and ods files."""

import struct

import pytest

from mpexl.errors import InputError
from mpexl.sheets import Area, markup, open_book
from tests.libreoffice import convert, needs_libreoffice
from tests.sheets.workbooks import annotate, lab_file, read, values, zipped


def fields(data):
    return list(values(open_book(data, "lab.csv").sheets[0]).values())


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_the_separator_is_found(separator, line_end):
    lines = ["RF exposure", separator.join(["Mode", "Power"]), separator.join(['"Wi-Fi, 2.4"', "18.5"])]
    assert fields(line_end.join(lines).encode()) == ["RF exposure", "Mode", "Power", "Wi-Fi, 2.4", 18.5]


def test_decimal_commas_are_not_separators():
    assert fields(b"Mode;Power;Gain\nBLE;7,5;3,1\n")[3:] == ["BLE", "7,5", "3,1"]


def test_a_declared_separator_is_used():
    assert fields(b"sep=:\nMode:Power, dBm\n") == ["Mode", "Power, dBm"]


@pytest.mark.parametrize(
    ("encoding", "heading"),
    [
        *((encoding, "Density (µW/cm²)") for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        ("gb18030", "天线增益"),
        ("cp932", "アンテナ利得"),
        ("cp949", "안테나 이득"),
        ("cp950", "天線增益"),
    ],
)
def test_the_encoding_is_found(encoding, heading):
    assert fields(f"Mode,{heading}\nBLE,18±1\n".encode(encoding)) == ["Mode", heading, "BLE", "18±1"]


def test_codes_are_not_taken_for_numbers():
    assert fields(b"007,1e999,nan,-2.5E-3") == ["007", "1e999", "nan", -0.0025]


@needs_libreoffice
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_xls_and_ods_are_read_and_copied(suffix, tmp_path):
    def extend(workbook, sheet):
        sheet.merge_range("A5:B5", "Note")
        workbook.add_worksheet("Old").hide()

    (tmp_path / "lab.xlsx").write_bytes(lab_file(extend))
    data = convert(tmp_path / "lab.xlsx", suffix, tmp_path).read_bytes()
    book = open_book(data, "renamed.xlsx")
    assert values(book.sheets[0]) == values(read(lab_file(extend)).sheets[0])
    assert [(sheet.name, sheet.hidden) for sheet in book.sheets] == [("MPE", False), ("Old", True)]
    assert book.sheets[0].merges == ([Area(5, 1, 5, 2)] if suffix == "xls" else [])
    assert read(annotate(book)).sheets == book.sheets
    with pytest.raises(InputError, match="damaged"):
        open_book(data[: len(data) // 2], "cut")


@needs_libreoffice
def test_an_ods_file_with_a_far_cell_is_refused_with_the_reason(tmp_path):
    (tmp_path / "lab.xlsx").write_bytes(lab_file(lambda _, sheet: sheet.write("XFD1048576", 1)))
    with pytest.raises(InputError, match="too far apart"):
        open_book(convert(tmp_path / "lab.xlsx", "ods", tmp_path).read_bytes(), "lab.ods")


def test_xlsb_is_read():
    def record(kind, content=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(content)]) + content

    def text(string):
        return struct.pack("<I", len(string)) + string.encode("utf-16-le")

    def link(kind, target):
        item = f'<Relationship Id="rId1" Type="{markup.RELATIONSHIPS}/{kind}" Target="{target}"/>'
        return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{item}</Relationships>'

    tab, end_of_tabs, end_of_book = record(156, bytes(8) + text("rId1") + text("MPE")), record(144), record(132)
    dimension, start, row, end = record(148, bytes(16)), record(145), record(0, bytes(25)), record(146)
    number = record(5, struct.pack("<IId", 0, 0, 18.5))
    members = {
        "_rels/.rels": link("officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": link("worksheet", "worksheets/sheet1.bin"),
        "xl/workbook.bin": tab + end_of_tabs + end_of_book,
        "xl/worksheets/sheet1.bin": dimension + start + row + number + end,
    }
    assert values(open_book(zipped(members), "lab.xlsb").sheets[0]) == {(1, 1): 18.5}
