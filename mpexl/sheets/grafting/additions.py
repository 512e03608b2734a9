"""All that one run adds to a workbook."""

import codecs
import re

from mpexl.sheets import limits, markers, markup
from mpexl.sheets.book import Book, Source
from mpexl.sheets.grafting.authoring import GraftSheet, GraftWorkbook, Overlay
from mpexl.sheets.grafting.copying import package_with
from mpexl.sheets.grafting.draft import Draft, read_stylesheet
from mpexl.sheets.grafting.lab_sheet import LabSheet, last_row_touched
from mpexl.sheets.grafting.placement import print_area_without
from mpexl.sheets.markers import Traces
from mpexl.sheets.naming import free_sheet_name
from mpexl.sheets.package import PRINT_AREA, DefinedName, Tab

_UNUSUAL = "was read, but a copy cannot be annotated. Open it in Excel, save it as a new .xlsx and try that."
_SELECTED = re.compile(rb"""(<(?:\w+:)?sheetView\b[^>]*?)\s+tabSelected\s*=\s*["'](?:1|true)["']""")
_RULE_MARK = markers.RULE_MARK.strip('"').encode()  # programs differ on whether they escape quotes


class Additions:
    """The sheets and columns that one run adds. Write on them as on any of XlsxWriter's, and then call `graft`.

    They take no charts, images, comments, tables or links to other files, all of which need parts of their own.
    """

    def __init__(self, book: Book) -> None:
        self._book = book
        with limits.reporting_on(book.name, _UNUSUAL):
            self._source = book.source or Source(package_with(book.sheets))
            self._stylesheet = read_stylesheet(self._source.package)
        self.workbook = GraftWorkbook(self._stylesheet)
        self.sheets: dict[str, GraftSheet] = {}  # by role
        self.overlays: dict[str, Overlay] = {}  # by the name of the lab's sheet
        self._grafted = False

    def new_sheet(self, role: str, name: str) -> GraftSheet:
        """Give a new sheet after the lab's, with its final name. The workbook opens on the first such sheet.

        It keeps the name of the sheet that it replaces, since the lab's formulas may refer to that.
        """
        if role in self.sheets:
            raise ValueError(f"there is a sheet for {role!r} already")
        taken = [tab.name for tab in self._source.package.tabs] + [sheet.name for sheet in self.sheets.values()]
        final_name = self._source.our_sheets.get(role) or free_sheet_name(name, taken)
        self.sheets[role] = self.workbook.add_worksheet(final_name, GraftSheet)
        return self.sheets[role]

    def beside(self, lab_sheet_name: str, columns: range) -> Overlay:
        """Give the overlay of a lab's sheet. It takes cells and widths in `columns` (from 1), and rules anywhere."""
        if lab_sheet_name not in self.overlays:
            self.overlays[lab_sheet_name] = self.workbook.add_worksheet(lab_sheet_name, Overlay)
            self.overlays[lab_sheet_name].lab_sheets = {sheet.name: sheet for sheet in self._book.sheets}
        overlay = self.overlays[lab_sheet_name]
        overlay.claim(columns)
        return overlay

    def graft(self) -> bytes:
        """Give the lab's file with these additions in place of earlier ones. It uses the sheets up: call it once."""
        if self._grafted:
            raise ValueError("these additions have been grafted already")
        self._grafted = True
        with limits.reporting_on(self._book.name, _UNUSUAL):
            draft = Draft(self._source.package)
            draft.remove_names(self._is_our_name)
            draft.remove_sheets(self._source.our_sheets.values())
            active = self._sheet_to_open_on(draft)
            lab_tabs = [tab for tab in draft.tabs if tab.is_worksheet]
            for role, sheet in self.sheets.items():
                sheet.selected = sheet.name == active
                draft.add_sheet(sheet)
                draft.add_names([markers.sheet_marker(sheet.name, role)])
            for tab in lab_tabs:
                self._update_lab_sheet(draft, tab, deselect=active is not None)
            if active is not None:
                draft.activate(active)
            return draft.finish(self._stylesheet).to_bytes()

    def _is_our_name(self, name: str, sheet: str | None) -> bool:
        if name.lower() == PRINT_AREA.lower():
            return self._traces_on(sheet or "").print_area
        return markers.is_marker(name)

    def _traces_on(self, sheet: str) -> Traces:
        return self._source.traces.get(sheet) or Traces()

    def _sheet_to_open_on(self, draft: Draft) -> str | None:
        """Give the name of the sheet to select, or None to leave the selection as it is."""
        for tab in draft.tabs:
            # A chart sheet is never rewritten, so it stays selected. A second selected tab would be grouped with it.
            is_chart = not tab.is_worksheet and tab.link.part in draft.archive
            if is_chart and _SELECTED.search(draft.archive.read(tab.link.part)):
                return tab.name
        if self.sheets:
            return next(iter(self.sheets.values())).name
        if self._source.our_sheets:  # they are gone, and one of them may have been selected
            return next((tab.name for tab in draft.tabs if not tab.hidden), None)
        return None

    def _update_lab_sheet(self, draft: Draft, tab: Tab, *, deselect: bool) -> None:
        part, deselected = _in_utf_8(draft.archive.read(tab.link.part)), 0
        if deselect and b"tabSelected" in part:
            part, deselected = _SELECTED.subn(rb"\1", part)
        original = part
        overlay = self.overlays.get(tab.name)
        if overlay or tab.name in self._source.traces or _RULE_MARK in part:
            lab_sheet = LabSheet(part, last_row_touched(self._traces_on(tab.name), overlay))
            lab_sheet.lift(self._traces_on(tab.name))
            if overlay:
                lab_sheet.lay(overlay)
                draft.add_names(self._names_for(overlay, lab_sheet))
            part = lab_sheet.to_bytes()
        if deselected or part != original:
            draft.archive.write(tab.link.part, part)

    def _names_for(self, overlay: Overlay, lab_sheet: LabSheet) -> list[DefinedName]:
        """Give the markers of an overlay's columns, and a print area that leaves them out if the lab has set none."""
        if not overlay.blocks:
            return []
        sheet = overlay.name
        names = list(markers.column_markers(sheet, overlay.blocks, overlay.fingerprints))
        has_lab_area = self._source.package.print_area(sheet) is not None and not self._traces_on(sheet).print_area
        if not has_lab_area and (area := print_area_without(overlay.lab_sheet, overlay.columns, lab_sheet.widths)):
            names += [DefinedName(PRINT_AREA, area, sheet), markers.print_marker(sheet, area)]
        return names


def _in_utf_8(part: bytes) -> bytes:
    """Give a part in UTF-8. A package may also use UTF-16, in which no pattern of bytes would be found."""
    if part.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return markup.serialise(markup.parse(part, any_size=True))
    return part
