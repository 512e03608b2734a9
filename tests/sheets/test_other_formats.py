"""CSV, TSV, xls, xlsb and ods files."""

import struct

import pytest

from mpexl.errors import InputError
from mpexl.sheets import Area, Aside, AsideKind, Cell, Origin, markup, open_book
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


def seen_file():
    """A workbook with one of each thing that a person sees."""

    def extend(workbook, sheet):
        struck, raised = workbook.add_format({"font_strikeout": True}), workbook.add_format({"font_script": 1})
        sheet.merge_range("A5:B5", "Note")
        sheet.write_rich_string("A6", "20", raised, "1")
        sheet.write_rich_string("B6", struck, "30", " 20 dBm")
        sheet.write("C6", 5, struck)
        sheet.write("A7", 0.5, workbook.add_format({"num_format": "0.0%"}))
        sheet.write_formula("B7", "=1/0", None, "#DIV/0!")
        sheet.write("C7", 45297, workbook.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.set_row(2, None, None, {"hidden": True})
        sheet.set_column("C:C", None, None, {"hidden": True})
        sheet.write_comment("B2", "Lab:\nper chain", {"author": "Lab"})
        sheet.insert_textbox("B9", "Worn on the wrist")
        sheet.set_footer("&LGain + 3 dB")
        workbook.add_worksheet("Old").hide()

    return lab_file(extend)


@needs_libreoffice
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_xls_and_ods_show_what_the_xlsx_does_and_so_does_their_copy(suffix, tmp_path):
    (tmp_path / "lab.xlsx").write_bytes(seen_file())
    data = convert(tmp_path / "lab.xlsx", suffix, tmp_path).read_bytes()
    book = open_book(data, "renamed.xlsx")
    sheet = book.sheets[0]
    assert values(sheet) == values(read(seen_file()).sheets[0])
    assert [sheet.cells[6, column] for column in (1, 2, 3)] == [Cell("20¹"), Cell("20 dBm"), Cell(5, struck=True)]
    assert [sheet.cells[7, column] for column in (1, 2)] == [Cell(0.5, "0.0%"), Cell("#DIV/0!", origin=Origin.ERROR)]
    assert [(aside.kind, aside.position, aside.text.removeprefix("Lab:\n")) for aside in sheet.asides] == [
        (AsideKind.MARGIN, (1, 1), "Gain + 3 dB"),
        (AsideKind.COMMENT, (2, 2), "per chain"),
        (AsideKind.STRUCK_OUT, (6, 2), "30 20 dBm"),
        (AsideKind.TEXT_BOX, (9, 2), "Worn on the wrist"),
    ]
    assert (sheet.merges, sheet.hidden_rows, sheet.hidden_columns) == ([Area(5, 1, 5, 2)], {3}, {3})
    assert [(sheet.name, sheet.hidden) for sheet in book.sheets] == [("MPE", False), ("Old", True)]
    copy = read(annotate(book))
    assert copy.sheets[0].cells[7, 3].value == "2024-01-06"
    copy.sheets[0].cells[7, 3] = sheet.cells[7, 3]  # only the copy has a format for it
    assert copy.sheets == book.sheets
    with pytest.raises(InputError, match="damaged"):
        open_book(data[: len(data) // 2], "cut")


@needs_libreoffice
def test_a_far_cell_of_an_ods_file_is_read(tmp_path):
    (tmp_path / "lab.xlsx").write_bytes(lab_file(lambda _, sheet: sheet.write("XFD1048576", 1)))
    sheet = open_book(convert(tmp_path / "lab.xlsx", "ods", tmp_path).read_bytes(), "lab.ods").sheets[0]
    assert sheet.cells[1_048_576, 16_384] == Cell(1)


def test_xlsb_shows_errors_superscripts_and_struck_out_cells():
    # The numbers are those of the records in [MS-XLSB], as `xlsb._Record` names them.
    def record(kind, content=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(content)]) + content

    def text(string):
        return struct.pack("<I", len(string)) + string.encode("utf-16-le")

    def links(**targets):
        items = "".join(
            f'<Relationship Id="{kind}" Type="{markup.RELATIONSHIPS}/{kind}" Target="{target}"/>'
            for kind, target in targets.items()
        )
        return f"<Relationships>{items}</Relationships>"

    fonts = [record(43, struct.pack("<4H", 220, flags, 400, script)) for flags, script in ((0, 0), (8, 0), (0, 1))]
    styles = [record(47, struct.pack("<3H", 0, number_format, font)) for number_format, font in ((0, 0), (9, 1))]
    cells = [
        record(5, struct.pack("<IId", 0, 0, 18.5)),
        record(2, struct.pack("<IIi", 1, 1, 50 << 2 | 3)),
        record(11, struct.pack("<IIB", 2, 0, 42)),
        record(7, struct.pack("<III", 3, 0, 0)),
    ]
    comment = record(635, bytes(20)) + record(637, b"\0" + text("per chain"))
    members = {
        "_rels/.rels": links(officeDocument="xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": links(worksheet="sheet.bin", styles="styles.bin", sharedStrings="strings.bin"),
        "xl/_rels/sheet.bin.rels": links(comments="comments.bin"),
        "xl/workbook.bin": record(156, bytes(8) + text("worksheet") + text("MPE")),
        "xl/styles.bin": b"".join([*fonts, record(617), *styles]),
        "xl/strings.bin": record(19, b"\1" + text("201") + struct.pack("<IHH", 1, 2, 2)),
        "xl/sheet.bin": b"".join([record(0, bytes(25)), *cells]),
        "xl/comments.bin": comment,
    }
    sheet = open_book(zipped(members), "lab.xlsb").sheets[0]
    expected = [Cell(18.5), Cell(0.5, "0%", struck=True), Cell("#N/A", origin=Origin.ERROR), Cell("20¹")]
    assert sheet.cells == {(1, column): cell for column, cell in enumerate(expected, 1)}
    assert sheet.asides == [Aside(AsideKind.COMMENT, (1, 1), "per chain")]
