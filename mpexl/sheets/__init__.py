"""Files to sparse cell grids, and grafting onto an xlsx package."""

from mpexl.sheets.addresses import address, column_letters, quoted_sheet
from mpexl.sheets.book import Book
from mpexl.sheets.files import read_file, write_atomically
from mpexl.sheets.grafting import Additions, free_columns
from mpexl.sheets.grid import PHOTOGRAPH, Area, Aside, AsideKind, Box, Cell, Origin, Position, Sheet
from mpexl.sheets.opening import copy_suffix, open_book
from mpexl.sheets.references import referenced_areas

__all__ = [
    "PHOTOGRAPH",
    "Additions",
    "Area",
    "Aside",
    "AsideKind",
    "Book",
    "Box",
    "Cell",
    "Origin",
    "Position",
    "Sheet",
    "address",
    "column_letters",
    "copy_suffix",
    "free_columns",
    "open_book",
    "quoted_sheet",
    "read_file",
    "referenced_areas",
    "write_atomically",
]
