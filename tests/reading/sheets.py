"""Reading a few typed lines as a workbook."""

from mpexl.reading import read_book
from mpexl.reading.profile import Profile
from mpexl.sheets import open_book
from tests.workbooks import grid, xlsx


def read(*lines, **sheets):
    """The calculation in one sheet of these lines, or in sheets of lines by their names."""
    sheets = {name: grid("\n".join(own)) for name, own in (sheets or {"MPE": lines}).items()}
    return read_book(open_book(xlsx(sheets), "lab.xlsx"), Profile(), "lab")
