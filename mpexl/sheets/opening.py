"""Telling a file's format from its content, and handing it to the right reader."""

import re
from pathlib import Path

from mpexl.sheets import limits
from mpexl.sheets.archive import ZIP_SIGNATURE, Archive
from mpexl.sheets.book import Book
from mpexl.sheets.decoding import decode_text
from mpexl.sheets.delimited import is_delimited, read_delimited
from mpexl.sheets.documents.pdf.document import read_pdf
from mpexl.sheets.documents.plain_text import read_plain_text
from mpexl.sheets.documents.word.document import read_word
from mpexl.sheets.encryption import decrypt
from mpexl.sheets.files import read_file
from mpexl.sheets.isolation import read_apart
from mpexl.sheets.limits import RefusalError
from mpexl.sheets.other_formats.ods import read_ods
from mpexl.sheets.other_formats.xls import read_xls
from mpexl.sheets.other_formats.xlsb import read_xlsb
from mpexl.sheets.package import has_macros, main_part, open_package
from mpexl.sheets.xlsx import read_xlsx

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
    b"\x1f\x8b": "an archive",
    b"7z\xbc\xaf": "an archive",
    b"Rar!": "an archive",
    b"PK\x05\x06": "an archive",
}


def open_book(data: bytes, name: str) -> Book:
    """Read a workbook, a CSV file or a report. Any problem is an InputError that begins with `name`."""
    with limits.reporting_on(name, limits.DAMAGED_DOCUMENT if _is_called_document(name) else limits.DAMAGED):
        if len(data) > limits.MAX_FILE_BYTES:
            raise RefusalError(limits.TOO_LARGE)
        if not data or data.isspace():
            raise RefusalError(limits.EMPTY)
        if ZIP_SIGNATURE.startswith(data[: len(ZIP_SIGNATURE)]):  # also a file that is cut short within it
            return _open_archive(data, name)
        if _PDF.match(data):
            return Book(name, [read_apart(read_pdf, data, limits.DAMAGED_PDF)])
        if data.startswith(_COMPOUND_FILE):
            return _open_compound_file(data, name)
        if data.startswith(b"{\\rtf"):
            raise RefusalError(limits.OLD_WORD)
        for signature, kind in _OTHER_FILES.items():
            if data.startswith(signature):
                raise _not_a_workbook(kind)
        if _is_called_document(name):
            raise RefusalError(limits.DAMAGED_DOCUMENT)
        return _open_text(decode_text(data), name)


def copy_suffix(path: Path) -> str | None:
    """Give the `Book.suffix` of a zipped file without reading its sheets, or None for any other or a damaged file."""
    try:
        data = read_file(path)
        if not data.startswith(ZIP_SIGNATURE):
            return None
        return ".xlsm" if has_macros(Archive.from_bytes(data)) else ".xlsx"
    except Exception:  # opening it will say what is wrong
        return None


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
        if "xl/workbook.xml" in archive:
            raise RefusalError(limits.DAMAGED)
        raise _not_a_workbook("an archive")
    if part.startswith("word/"):
        return Book(name, [read_apart(read_word, data, limits.DAMAGED_DOCUMENT)])
    if part.startswith("ppt/"):
        raise _not_a_workbook("a presentation")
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
        if _is_called_document(name):
            raise RefusalError(limits.PROTECTED_DOCUMENT)
        data = read_apart(decrypt, data, limits.PROTECTED)
        if data.startswith(ZIP_SIGNATURE):
            return _open_archive(data, name)
    # Either kind of file may have one of the other embedded in it.
    if has_stream("WordDocument") and (_is_called_document(name) or not has_stream("Workbook")):
        raise RefusalError(limits.OLD_WORD)
    return Book(name, read_apart(read_xls, data, limits.DAMAGED))


def _is_called_document(name: str) -> bool:
    """Tell whether a name is that of a report. The remedy for a damaged file depends on what it was meant to be."""
    return name.lower().endswith((".pdf", ".doc", ".docx", ".docm"))


def _not_a_workbook(kind: str) -> RefusalError:
    return RefusalError(
        f"is {kind}, not a workbook. Give the workbook, or the PDF or Word file, that holds the calculation."
    )
