"""The quick way of writing a list's rows gives the same file as XlsxWriter's own."""

from zipfile import ZipFile

from xlsxwriter import Workbook

from mpexl.writing.summary import listing
from mpexl.writing.summary.listing import Column, Listing, Styled, list_styles

CONTENTS = [
    *("WLAN", "", None, "R&D", "a < b", " padded", "line\nbreak", "bell\a", "_x0041_", "=1+1", "蓝牙", "x" * 2000),
    *(0.0, -1.5, 1 / 3, 1e-30, 2412.0, 7, Styled("fail", "verdict")),
]


def parts(path):
    with Workbook(path, {"constant_memory": True, "tmpdir": path.parent}) as workbook:
        columns = [Column("Name", 10), Column("Value", 10, "small"), Column("Last", 10, "right")]
        rows = Listing(workbook, list_styles(workbook), "List", columns, "A note.")
        for content in [*CONTENTS, "last"]:
            rows.add("first", content, 1.0)
        rows.close()
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.startswith("xl/")}


def test_plain_rows_are_written_exactly_as_xlsxwriter_writes_them(tmp_path, monkeypatch):
    quick = parts(tmp_path / "quick.xlsx")
    monkeypatch.setattr(listing, "write_plain_row", lambda *_: False)
    assert quick == parts(tmp_path / "usual.xlsx")
