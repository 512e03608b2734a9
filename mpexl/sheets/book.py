"""A lab's workbook, apart from what earlier runs added to it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from mpexl.sheets.grid import Sheet
from mpexl.sheets.markers import Traces, is_marker
from mpexl.sheets.naming import free_sheet_name
from mpexl.sheets.package import Package
from mpexl.sheets.pages import is_document_name


@dataclass(frozen=True)
class Source:
    """The package that a book was read from, and what in it is ours."""

    package: Package
    our_sheets: dict[str, str] = field(default_factory=dict)  # names by role
    traces: dict[str, Traces] = field(default_factory=dict)  # by the name of the lab's sheet
    beside: dict[str, Sheet] = field(default_factory=dict)
    read_added: Callable[[], dict[str, Sheet]] = dict


@dataclass
class Book:
    """The lab's worksheets in one file. Without a `source`, a graft copies their values into a new xlsx."""

    name: str
    sheets: list[Sheet]
    source: Source | None = field(default=None, repr=False, compare=False)

    def __post_init__(self) -> None:
        for sheet in self.sheets:
            sheet.asides.sort(key=lambda aside: aside.position)
        # Findings cite sheets by name, so the names must be those that the copy will have.
        if self.source is None:
            taken: list[str] = []
            for sheet in self.sheets:
                sheet.name = free_sheet_name(sheet.name, taken)
                taken.append(sheet.name)

    @property
    def sheet_names(self) -> list[str]:
        """The names of all the lab's sheets, chart sheets too."""
        if self.source is None:
            return [sheet.name for sheet in self.sheets]
        return [tab.name for tab in self.source.package.tabs if tab.name not in self.source.our_sheets.values()]

    @property
    def names(self) -> dict[str, str]:
        """What the lab's defined names stand for. One that is local to a sheet is spelt Sheet!Name."""
        if self.source is None:
            return {}
        return {
            f"{defined.sheet}!{defined.name}" if defined.sheet else defined.name: defined.formula
            for defined in self.source.package.names
            if _is_lab_name(defined.name)
        }

    @cached_property
    def added(self) -> dict[str, Sheet]:
        """The sheets of an earlier run by role, with their values as stored."""
        return self.source.read_added() if self.source else {}

    @property
    def beside(self) -> dict[str, Sheet]:
        """The cells that an earlier run put on each of the lab's sheets, with their values as stored."""
        return self.source.beside if self.source else {}

    @property
    def document(self) -> Sheet | None:
        """The sheet of a report or a text, also in its annotated copy. A workbook has none."""
        return next((sheet for sheet in self.sheets if sheet.is_prose), None)

    @property
    def converted(self) -> bool:
        """Whether the file is no xlsx package, so that its copy has only its values."""
        return self.source is None

    @property
    def rounds_to_formats(self) -> bool:
        """Whether the workbook, and so its copy, rounds the result of every formula to the cell's number format."""
        return self.source is not None and self.source.package.rounds_to_formats

    @property
    def suffix(self) -> str:
        """The suffix of the file that a graft gives."""
        return ".xlsm" if self.source and self.source.package.has_macros else ".xlsx"


def _is_lab_name(name: str) -> bool:
    """Tell the lab's defined names from ours and from Excel's, such as that of a print area."""
    return not (is_marker(name) or is_document_name(name) or name.lower().startswith("_xl"))
