"""The hidden names that mark our additions, and finding those additions again.

Every marker is local to a sheet, so it follows the sheet through a renaming and goes when the sheet is deleted.

    mpexl_v1_sheet         "role/name": the sheet is ours
    mpexl_v1_columns_N     the Nth block of columns that we added to a lab's sheet
    mpexl_v1_headings_N    fingerprints of the top cell of each of those columns
    mpexl_v1_cells_N       fingerprints of all that we wrote there, in as many names as it takes
    mpexl_v1_print         the print area that we gave a lab's sheet

Fingerprints tell our cells from what someone has since typed among them, which stays as the lab's.
"""

import re
import zlib
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from mpexl.sheets.addresses import column_letters, quoted_sheet, unquoted_sheet
from mpexl.sheets.formulas import areas_in, tokens
from mpexl.sheets.grid import Position, Sheet
from mpexl.sheets.limits import RefusalError
from mpexl.sheets.package import DefinedName, Package

FORMAT_VERSION = 1
RULE_MARK = '"mpexl"'  # in the formula of each conditional format that we put on a lab's sheet

_MARKER = re.compile(r"mpexl_v(\d+)_(\w+)", re.IGNORECASE)
_FINGERPRINT = re.compile(r"[0-9a-f]{8}")
_TRUTH_VALUES = ("TRUE()", "FALSE()")  # how LibreOffice saves a plain TRUE or FALSE
# Excel allows 255 characters in a string and 8,192 in a formula.
_FINGERPRINTS_A_STRING = 30
_FINGERPRINTS_A_NAME = 900
_LAST_ROW_OF_XLS = 65_536  # an area that reaches it stands for whole columns


def fingerprint(value: float | str | bool, formula: str | None, lab_sheets: Container[str]) -> str:
    """Give a checksum of what stays the same of a cell when it is moved, or saved by another program."""
    if formula and formula not in _TRUTH_VALUES:
        essence = "=" + (_skeleton(formula) or _link(formula, lab_sheets))
    elif isinstance(value, str):
        essence = "".join(value.split())
    else:
        essence = f"{value:.12g}"
    return f"{zlib.crc32(essence.encode(errors='replace')):08x}"


@lru_cache(maxsize=4096)  # workbooks from one template get the same formulas
def _skeleton(formula: str) -> str:
    """Give a formula's strings, functions and operators. References move, and programs respell the rest."""
    kept = []
    for token in tokens(formula):
        if token.lastgroup == "string" or token[0] in "+*/^&<=>,":
            kept.append(token[0])
        elif token.lastgroup == "function" and token["function"].upper() not in ("TRUE", "FALSE"):
            kept.append(token["function"].upper().removeprefix("_XLFN."))
    return "".join(kept)


def _link(formula: str, lab_sheets: Container[str]) -> str:
    """Give what tells a bare link to one of our sheets, whatever its name by now, from a lab's `=B2` or `=Data!B2`."""
    spelling, mark, _ = formula.rpartition("!")
    sheet = unquoted_sheet(spelling)
    return sheet + mark if sheet in lab_sheets else mark


def is_marker(name: str) -> bool:
    return _MARKER.fullmatch(name) is not None


def sheet_marker(sheet: str, role: str) -> DefinedName:
    return _marker("sheet", _string(f"{role}/{sheet}"), sheet)


def print_marker(sheet: str, print_area: str) -> DefinedName:
    return _marker("print", print_area, sheet)


def column_markers(sheet: str, blocks: Iterable[range], written: dict[Position, str]) -> Iterator[DefinedName]:
    """Give the names that mark our columns on a sheet. `written` has the fingerprint of each cell that we add."""
    headings = {column: mark for (_, column), mark in sorted(written.items(), reverse=True)}
    for number, block in enumerate(blocks, 1):
        yield _marker(f"columns_{number}", whole_columns(sheet, block), sheet)
        top_cells = [headings[column] for column in block if column in headings]
        yield _marker(f"headings_{number}", _strings(top_cells), sheet)
    marks = sorted(set(written.values()))
    for number, start in enumerate(range(0, len(marks), _FINGERPRINTS_A_NAME), 1):
        yield _marker(f"cells_{number}", _strings(marks[start : start + _FINGERPRINTS_A_NAME]), sheet)


def whole_columns(sheet: str, columns: range) -> str:
    return f"{quoted_sheet(sheet)}!${column_letters(columns[0])}:${column_letters(columns[-1])}"


def _marker(kind: str, formula: str, sheet: str) -> DefinedName:
    return DefinedName(f"mpexl_v{FORMAT_VERSION}_{kind}", formula, sheet, hidden=True)


def _string(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _strings(marks: list[str]) -> str:
    """Give a formula that holds these fingerprints, joined from strings that are short enough for Excel."""
    starts = range(0, len(marks) or 1, _FINGERPRINTS_A_STRING)
    return "&".join(_string("".join(marks[start : start + _FINGERPRINTS_A_STRING])) for start in starts)


@dataclass
class Traces:
    """What an earlier run left on one of the lab's sheets, besides conditional formats."""

    cells: set[Position] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    print_area: bool = False


class Markers:
    """The markers that a package has."""

    def __init__(self, package: Package) -> None:
        self._package = package
        self._by_sheet: dict[str, dict[str, str]] = defaultdict(dict)
        for name in package.names:
            if not (match := _MARKER.fullmatch(name.name)):
                continue
            if int(match[1]) > FORMAT_VERSION:
                raise RefusalError("was annotated by a newer mpexl. Upgrade mpexl, or use the lab's original workbook.")
            if name.sheet is not None:
                self._by_sheet[name.sheet][match[2].lower()] = name.formula

    def our_sheets(self) -> dict[str, str]:
        """Give the name of each role's sheet. A duplicate has the marker too, but someone made that to keep it."""
        by_role: dict[str, str] = {}
        for tab in self._package.tabs:
            if tab.is_worksheet and (marker := self._by_sheet.get(tab.name, {}).get("sheet")):
                role, _, first_name = marker[1:-1].replace('""', '"').partition("/")
                if role not in by_role or tab.name == first_name:
                    by_role[role] = tab.name
        return by_role

    def traces_on(self, sheet: Sheet) -> Traces | None:
        """Give what an earlier run left on one of the lab's sheets, or None if it left no marker there."""
        markers = self._by_sheet.get(sheet.name, {})
        if not markers.keys() - {"sheet"}:
            return None
        written = {
            mark for kind, text in markers.items() if kind.startswith("cells_") for mark in _FINGERPRINT.findall(text)
        }
        lab_sheets = {tab.name for tab in self._package.tabs} - set(self.our_sheets().values())
        matches: dict[int, dict[int, str]] = defaultdict(dict)
        for (row, column), cell in sheet.cells.items():
            if (mark := fingerprint(cell.value, cell.formula, lab_sheets)) in written:
                matches[column][row] = mark

        traces = Traces()
        for kind, formula in markers.items():
            if kind.startswith("columns_"):
                marked = [column for area in areas_in(formula) for column in range(area.left, area.right + 1)]
                headings = _FINGERPRINT.findall(markers.get(kind.replace("columns", "headings"), ""))
                traces.columns.update(_our_columns(sheet, marked, headings, matches))
        traces.cells = {(row, column) for column in traces.columns for row in matches.get(column, ())}
        if "print" in markers:
            traces.print_area = _outline(markers["print"]) == _outline(self._package.print_area(sheet.name) or "")
        return traces


def _our_columns(sheet: Sheet, marked: list[int], headings: list[str], matches: dict[int, dict[int, str]]) -> set[int]:
    """Give the marked columns that nobody inserted. `matches` has the cells that look like ours, by column."""
    contents = {column: set(matches[column].values()) for column in sorted(matches)}
    if not set(headings) <= {mark for column in marked for mark in contents.get(column, ())}:
        # Scripts move cells and leave names where they were.
        marked = _find_headings(headings, contents) or marked
    filled = {column for _, column in sheet.cells}

    def is_ours(column: int) -> bool:
        if column not in contents:
            return column not in filled
        links = ("!" in (sheet.cells[row, column].formula or "") for row in matches[column])
        return not contents[column].isdisjoint(headings) or any(links)

    return set(filter(is_ours, marked))


def _find_headings(headings: list[str], contents: dict[int, set[str]]) -> list[int]:
    """Give the rightmost columns that have all the headings in their order, or an empty list."""
    remaining = reversed(contents)
    columns = [next((column for column in remaining if mark in contents[column]), 0) for mark in reversed(headings)]
    return columns if all(columns) else []


def _outline(print_area: str) -> list[tuple[int, int, int, bool]]:
    """Give each area's sides and top, and whether it runs to the last row, on whose number programs differ."""
    return [(area.left, area.right, area.top, area.bottom >= _LAST_ROW_OF_XLS) for area in areas_in(print_area)]
