"""The structure of an xlsx package: its parts, its sheets and its defined names."""

import posixpath
import re
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import unquote

from mpexl.sheets import markup
from mpexl.sheets.archive import Archive
from mpexl.sheets.markup import Element
from mpexl.sheets.text import unescape

CONTENT_TYPES = "[Content_Types].xml"
PRINT_AREA = "_xlnm.Print_Area"
_MACRO_ENABLED = re.compile(rb"ms-excel\.(sheet|template)\.macroEnabled\.main\+xml")


class Link(NamedTuple):
    """A relationship to another part of the package."""

    id: str
    kind: str  # the last word of its type, which Strict and Transitional files share
    part: str


class Tab(NamedTuple):
    """A sheet of any kind, as the workbook lists it."""

    name: str
    link: Link
    hidden: bool

    @property
    def is_worksheet(self) -> bool:
        return self.link.kind == "worksheet"


class DefinedName(NamedTuple):
    name: str
    formula: str
    sheet: str | None = None  # the sheet to which it is local
    hidden: bool = False


@dataclass(frozen=True)
class Package:
    archive: Archive
    workbook_part: str
    links: list[Link]
    tabs: list[Tab]
    names: list[DefinedName]
    strict: bool
    date_1904: bool
    rounds_to_formats: bool = False  # Excel's "Set precision as displayed"

    def part(self, kind: str) -> str | None:
        """Give the name of the workbook's part of one kind, such as "styles", or None."""
        return next((link.part for link in self.links if link.kind == kind and link.part in self.archive), None)

    @property
    def namespace(self) -> str:
        return markup.STRICT_MAIN if self.strict else markup.MAIN

    @property
    def has_macros(self) -> bool:
        return has_macros(self.archive)

    def print_area(self, sheet: str) -> str | None:
        wanted = (sheet, PRINT_AREA.lower())
        return next((name.formula for name in self.names if (name.sheet, name.name.lower()) == wanted), None)


def open_package(archive: Archive, workbook_part: str) -> Package:
    root = markup.parse(archive.read(workbook_part))
    links = links_of(archive, workbook_part)
    by_id = {link.id: link for link in links}
    tabs = [_tab(sheet, by_id) for sheet in markup.children(root, "sheets", "sheet")]
    scopes = {str(index): tab.name for index, tab in enumerate(tabs)}
    names = [
        DefinedName(name.get("name", ""), name.text or "", scopes.get(name.get("localSheetId", "")))
        for name in markup.children(root, "definedNames", "definedName")
    ]
    date_1904 = any(markup.is_set(options, "date1904") for options in markup.children(root, "workbookPr"))
    rounds = any(options.get("fullPrecision") in ("0", "false") for options in markup.children(root, "calcPr"))
    is_strict = markup.namespace(root) == markup.STRICT_MAIN
    return Package(archive, workbook_part, links, tabs, names, is_strict, date_1904, rounds)


def _tab(sheet: Element, links: dict[str, Link]) -> Tab:
    link_id = sheet.get(f"{{{markup.RELATIONSHIPS}}}id") or sheet.get(f"{{{markup.STRICT_RELATIONSHIPS}}}id")
    # Macro modules of Excel 5 are listed as sheets that have no part.
    link = links[link_id] if link_id else Link("", "module", "")
    return Tab(unescape(sheet.get("name", "")), link, sheet.get("state", "visible") != "visible")


def has_macros(archive: Archive) -> bool:
    """Tell whether it is a workbook or a template of the kind that Excel opens only as .xlsm or .xltm."""
    return bool(_MACRO_ENABLED.search(archive.read(CONTENT_TYPES)))


def main_part(archive: Archive) -> str | None:
    return next((link.part for link in links_of(archive, "") if link.kind == "officeDocument"), None)


def links_part(part: str) -> str:
    """Give the name of the part that holds a part's relationships. The package itself is the part with no name."""
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def links_of(archive: Archive, part: str) -> list[Link]:
    if links_part(part) not in archive:
        return []
    links = []
    for link in markup.children(markup.parse(archive.read(links_part(part))), "Relationship"):
        if link.get("TargetMode") != "External":
            path = posixpath.join("/", posixpath.dirname(part), link.get("Target", "").replace("\\", "/"))
            target = posixpath.normpath(path).lstrip("/")
            kind = link.get("Type", "").rpartition("/")[2]
            links.append(Link(link.get("Id", ""), kind, target if target in archive else unquote(target)))
    return links
