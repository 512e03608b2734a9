"""A package while it is being changed: its list of sheets, its defined names and its styles."""

from collections.abc import Callable, Collection, Iterable

from lxml import etree

from mpexl.sheets import markup
from mpexl.sheets.archive import Archive
from mpexl.sheets.grafting.authoring import GraftSheet
from mpexl.sheets.grafting.parts import Parts
from mpexl.sheets.grafting.stylesheet import Styling
from mpexl.sheets.markup import Element
from mpexl.sheets.package import DefinedName, Package, Tab
from mpexl.sheets.text import escape_characters

_ORDER = (
    *("fileVersion", "fileSharing", "workbookPr", "workbookProtection", "bookViews", "sheets"),
    *("functionGroups", "externalReferences", "definedNames", "calcPr"),
)


def read_stylesheet(package: Package) -> Styling:
    part = package.part("styles")
    empty = f'<styleSheet xmlns="{package.namespace}"/>'.encode()
    return Styling(package.archive.read(part) if part else empty)


class Draft:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._parts = Parts(package)
        self._root = markup.parse(package.archive.read(package.workbook_part))
        self._sheets = markup.section(self._root, "sheets", _ORDER)
        self._names = markup.section(self._root, "definedNames", _ORDER)
        self.archive = self._parts.archive
        self.tabs = list(package.tabs)
        # The order of calculation lists every formula, so it will no longer hold. Excel makes a new one.
        self._parts.remove([link for link in package.links if link.kind == "calcChain"])

    def remove_sheets(self, names: Collection[str]) -> None:
        """Remove sheets with their local names. Those of later sheets are renumbered, as they go by place."""
        self.remove_names(lambda _, sheet: sheet in names)
        kept = [tab for tab in self.tabs if tab.name not in names]
        places = {tab.name: str(place) for place, tab in enumerate(kept)}
        for name in self._names:
            if (sheet := self._scope(name)) is not None:
                name.set("localSheetId", places[sheet])
        for tab, element in zip(self.tabs, markup.children(self._sheets, "sheet"), strict=True):
            if tab.name in names:
                markup.remove(element)
        self._parts.remove([tab.link for tab in self.tabs if tab.name in names])
        self.tabs = kept

    def add_sheet(self, sheet: GraftSheet) -> None:
        link = self._parts.add("worksheet", "worksheets/sheet", sheet.chunks(self._package.namespace))
        sheet_id = max((int(other.get("sheetId", 0)) for other in self._sheets.iterchildren("*")), default=0) + 1
        attributes = {"name": escape_characters(sheet.name), "sheetId": str(sheet_id)}
        if sheet.hidden:
            attributes["state"] = "hidden"
        attributes[f"{{{self._parts.relationships}}}id"] = link.id
        tag = f"{{{self._package.namespace}}}sheet"
        etree.SubElement(self._sheets, tag, attributes, nsmap={"r": self._parts.relationships})
        self.tabs.append(Tab(sheet.name, link, bool(sheet.hidden)))
        self.add_names(sheet.local_names())

    def remove_names(self, is_unwanted: Callable[[str, str | None], bool]) -> None:
        """Remove the defined names that `is_unwanted` picks by their name and the sheet to which they are local."""
        for name in markup.children(self._names, "definedName"):
            if is_unwanted(name.get("name", ""), self._scope(name)):
                markup.remove(name)

    def add_names(self, names: Iterable[DefinedName]) -> None:
        places = {tab.name: str(place) for place, tab in enumerate(self.tabs)}
        for name in names:
            element = markup.append(self._names, "definedName", {"name": name.name})
            element.text = escape_characters(name.formula)
            if name.sheet is not None:
                element.set("localSheetId", places[name.sheet])
            if name.hidden:
                element.set("hidden", "1")

    def activate(self, sheet: str) -> None:
        views = markup.section(self._root, "bookViews", _ORDER)
        place = [tab.name for tab in self.tabs].index(sheet)
        for view in markup.children(views, "workbookView") or [markup.append(views, "workbookView")]:
            view.set("activeTab", str(place))
            if int(view.get("firstSheet", 0)) > place:
                view.set("firstSheet", "0")

    def finish(self, stylesheet: Styling) -> Archive:
        calculation = markup.section(self._root, "calcPr", _ORDER)
        calculation.set("fullCalcOnLoad", "1")
        if calculation.get("calcMode") == "manual":  # a pass would stay on show after an edit
            del calculation.attrib["calcMode"]
        if not len(self._names):
            markup.remove(self._names)
        self.archive.write(self._package.workbook_part, markup.serialise(self._root))
        self._write_styles(stylesheet.to_bytes())
        return self._parts.finish()

    def _write_styles(self, styles: bytes) -> None:
        if part := self._package.part("styles"):
            self.archive.write(part, styles)
        else:
            self._parts.remove([link for link in self._package.links if link.kind == "styles"])
            self._parts.add("styles", "styles", [styles])

    def _scope(self, name: Element) -> str | None:
        """Give the sheet to which a defined name is local, or None."""
        place = name.get("localSheetId", "")
        return self.tabs[int(place)].name if place.isdecimal() and int(place) < len(self.tabs) else None
