"""Telling a file's format from its content, and handing it to the right reader."""

import re

from mpexl.sheets import limits
from mpexl.sheets.archive import Archive
from mpexl.sheets.book import Book
from mpexl.sheets.delimited import decode_text, is_delimited, read_delimited
from mpexl.sheets.documents.pdf.document import read_pdf
from mpexl.sheets.documents.plain_text import read_plain_text
from mpexl.sheets.isolation import read_apart
from mpexl.sheets.limits import RefusalError
from mpexl.sheets.other_formats.ods import read_ods
from mpexl.sheets.other_formats.xls import read_xls
from mpexl.sheets.other_formats.xlsb import read_xlsb
from mpexl.sheets.package import main_part, open_package
from mpexl.sheets.xlsx import read_xlsx

_ZIP = b"PK\x03\x04"
_PDF = re.compile(rb"%PDF|.{1,1024}?%PDF-\d\.\d[\r\n]", re.DOTALL)  # a mail program may put something before it
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_OPEN_SPREADSHEET = b"application/vnd.oasis.opendocument.spreadsheet"
# The records BOF, perhaps WriteProtect, and FilePass, with which an encrypted xls begins.
_ENCRYPTED_XLS = re.compile(rb"\x09\x08\x10\0\0\x06\x05\0.{12}(\x86\0\0\0)?\x2f\0", re.DOTALL)
_TABLE_SUFFIXES = (".csv", ".tsv", ".xls", ".xlsx", ".xlsm", ".xlsb", ".ods")
_MANIFEST = "META-INF/manifest.xml"
_OTHER_FILES = {
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"GIF8": "an image",
    b"II*\0": "an image",
    b"{\\rtf": "a Word document",
    b"\x1f\x8b": "an archive",
    b"7z\xbc\xaf": "an archive",
    b"Rar!": "an archive",
    b"PK\x05\x06": "an archive",
}
_OTHER_PACKAGES = {"word": "a Word document", "ppt": "a presentation"}


def open_book(data: bytes, name: str) -> Book:
    """Read a workbook or a CSV file. Any problem is an InputError that begins with `name`."""
    with limits.reporting_on(name):
        if len(data) > limits.MAX_FILE_BYTES:
            raise RefusalError(limits.TOO_LARGE)
        if not data or data.isspace():
            raise RefusalError("is empty. Copy or save it again.")
        if _ZIP.startswith(data[:4]):
            return _open_archive(data, name)
        if _PDF.match(data):
            return Book(name, [read_apart(read_pdf, data, limits.DAMAGED_DOCUMENT)])
        if data.startswith(_COMPOUND_FILE):
            return _open_compound_file(data, name)
        for signature, kind in _OTHER_FILES.items():
            if data.startswith(signature):
                raise _not_a_workbook(kind)
        return _open_text(decode_text(data), name)


def _open_text(text: str, name: str) -> Book:
    if not (name.lower().endswith(_TABLE_SUFFIXES) or is_delimited(text)):
        return Book(name, [read_plain_text(text)])
    sheet = read_delimited(text)
    if name.lower().endswith((".xlsx", ".xlsm")) and all(column == 1 for _, column in sheet.cells):
        raise _not_a_workbook("plain text")
    return Book(name, [sheet])


def _open_archive(data: bytes, name: str) -> Book:
    archive = Archive.from_bytes(data)
    if "mimetype" in archive and archive.read("mimetype").startswith(_OPEN_SPREADSHEET):
        if _MANIFEST in archive and b"encryption-data" in archive.read(_MANIFEST):
            raise RefusalError(limits.PROTECTED)
        return Book(name, read_ods(archive))
    part = main_part(archive)
    if part is None:
        raise RefusalError(limits.DAMAGED) if "xl/workbook.xml" in archive else _not_a_workbook("an archive")
    if kind := _OTHER_PACKAGES.get(part.partition("/")[0]):
        raise _not_a_workbook(kind)
    if part.endswith(".bin"):
        return Book(name, read_xlsb(archive, part))
    package = open_package(archive, part)
    if not package.tabs:
        raise RefusalError(limits.DAMAGED)
    return read_xlsx(package, name)


def _open_compound_file(data: bytes, name: str) -> Book:
    def has_stream(stream: str) -> bool:
        return f"{stream}\0".encode("utf-16-le") in data

    if has_stream("EncryptedPackage") or _ENCRYPTED_XLS.search(data):
        raise RefusalError(limits.PROTECTED)
    if has_stream("WordDocument") and not has_stream("Workbook"):
        raise _not_a_workbook("a Word document")
    return Book(name, read_apart(read_xls, data, limits.DAMAGED))


def _not_a_workbook(kind: str) -> RefusalError:
    return RefusalError(f"is {kind}, not a workbook. Give the Excel or CSV file that holds the calculation.")
