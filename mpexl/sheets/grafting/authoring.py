"""XlsxWriter, made to write for a package that exists already.

A format takes its number from the lab's stylesheet when it is first used, and a cell becomes XML as it is written,
so nothing is renumbered or parsed again. This module and `cell_formats` alone use its private methods.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from io import StringIO
from itertools import repeat
from typing import Any, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from mpexl.sheets.addresses import address, column_letters
from mpexl.sheets.grafting import cells
from mpexl.sheets.grafting.cell_formats import prepared
from mpexl.sheets.grafting.cells import Value
from mpexl.sheets.grafting.stamp import Stamp
from mpexl.sheets.grafting.stylesheet import Styling
from mpexl.sheets.grid import Position, Sheet
from mpexl.sheets.markers import fingerprint
from mpexl.sheets.package import PRINT_AREA, DefinedName

_WRITTEN, _OFF_THE_SHEET = 0, -1  # XlsxWriter's return codes
_NO_ROWS = "<sheetData/>"
_ROWS_A_CHUNK = 200
_HIDDEN_IN_A_LIST = 2  # where XlsxWriter 3.2 keeps that setting of a row or a column

Entry = tuple[int, int, Value | None, str | None]  # row and column, counted from 1, then value and formula


class GraftFormat(Format):  # type: ignore[misc]
    """A format for the lab's stylesheet. Its look is settled when it is made: the `set_` methods change nothing."""

    xf_index: int | None
    dxf_index: int | None

    def __init__(self, properties: dict[str, Any], stylesheet: Styling) -> None:
        attributes, look = prepared(tuple(properties.items()))
        self.__dict__ = attributes.copy()
        self._look, self._stylesheet = look, stylesheet

    def _get_xf_index(self) -> int:
        if self.xf_index is None:
            self.xf_index = self._stylesheet.cell_style(self._look)
        return self.xf_index

    def _get_dxf_index(self) -> int:
        if self.dxf_index is None:
            self.dxf_index = self._stylesheet.conditional_style(self._look)
        return self.dxf_index


class GraftWorkbook(Workbook):  # type: ignore[misc]
    """A workbook that only gives out sheets and formats. It is never closed: its sheets are packed one by one."""

    def __init__(self, stylesheet: Styling) -> None:
        self._stylesheet = stylesheet
        super().__init__()

    def add_format(self, properties: dict[str, Any] | None = None) -> GraftFormat:
        return GraftFormat(properties or {}, self._stylesheet)

    def _check_sheetname(self, sheetname: str, is_chartsheet: bool = False) -> str:
        """Accept any name. Ours are valid already, and an overlay has the lab's, whatever that is."""
        return sheetname


class _Numbered(NamedTuple):
    """All that XlsxWriter asks of a conditional format's look."""

    dxf_index: int

    def _get_dxf_index(self) -> int:
        return self.dxf_index


_Rule = tuple[tuple[Any, ...], tuple[tuple[str, Any], ...]]  # the cells and the options of `conditional_format`


@lru_cache(maxsize=64)  # tables of the same length get the same rules
def _xml_of(rules: tuple[_Rule, ...]) -> str:
    sheet, text = Worksheet(), StringIO()
    for area, options in rules:
        sheet.conditional_format(*area, dict(options))
    sheet._set_xml_writer(text)
    sheet._write_conditional_formats()
    return text.getvalue()


class GraftSheet(Worksheet):  # type: ignore[misc]
    """A sheet of ours. Only `write_formula` makes a formula, and a cell has only the format that it is given."""

    name: str

    def __init__(self) -> None:
        super().__init__()
        self._rows: dict[int, dict[int, str]] = {}  # the XML by row and column. A stamp's is all under its first
        self._letters: dict[int, str] = {}  # of each column that has a cell
        self._entries: list[Entry] = []
        self._stamp_styles: dict[Stamp, list[str]] = {}
        self._rules: list[_Rule] = []
        self._namespace = ""

    def _write_token_as_string(self, token: str, row: int, col: int, *args: Any) -> int:
        return self._write_string(row, col, *args) if token else self._write_blank(row, col, *args)

    def _write_string(self, row: int, col: int, string: str, cell_format: Format = None) -> int:
        text = cells.fitted_text(string)
        return self._put(row, col, cell_format, cells.text_cell(text), text)

    def _write_number(self, row: int, col: int, number: float, cell_format: Format = None) -> int:
        return self.write_value(row, col, float(number) if math.isfinite(number) else "#NUM!", cell_format)

    def _write_boolean(self, row: int, col: int, boolean: bool, cell_format: Format = None) -> int:
        return self.write_value(row, col, bool(boolean), cell_format)

    def _write_blank(self, row: int, col: int, _: object, cell_format: Format = None) -> int:
        return _WRITTEN if cell_format is None else self._put(row, col, cell_format, cells.BLANK)

    def _write_formula(self, row: int, col: int, formula: str, cell_format: Format = None, value: Value = 0) -> int:
        formula = cells.fitted_formula(formula)
        if len(formula) > cells.MAX_FORMULA_LENGTH:
            # The result alone is better than a file that Excel will not open.
            return int(self.write(row, col, value, cell_format))
        return self._put(row, col, cell_format, cells.value_cell(value, formula), value, formula)

    # These take a row and a column only, which spares each call the search for an address such as "A1".
    write_string, write_number, write_blank, write_formula = _write_string, _write_number, _write_blank, _write_formula

    def write_value(self, row: int, col: int, value: Value, cell_format: Format = None) -> int:
        """Write a number, a truth value or one of `cells.ERRORS`."""
        return self._put(row, col, cell_format, cells.value_cell(value), value)

    def _put(
        self, row: int, col: int, cell_format: Format, xml: str, value: Value | None = None, formula: str | None = None
    ) -> int:
        written = self._rows.get(row)
        if written is None or col not in self._letters:
            if self._check_dimensions(row, col):
                return _OFF_THE_SHEET
            written, self._letters[col] = self._rows.setdefault(row, {}), column_letters(col + 1)
        if col in written and not written[col].endswith(cells.BLANK):
            self._entries = [entry for entry in self._entries if entry[:2] != (row + 1, col + 1)]
        style = 0 if cell_format is None else cell_format.xf_index or cell_format._get_xf_index()
        written[col] = f'<c r="{self._letters[col]}{row + 1}" s="{style}"{xml}'
        if value is not None:
            self._entries.append((row + 1, col + 1, value, formula))
        return _WRITTEN

    def conditional_format(self, *arguments: Any) -> None:
        """Take a rule as XlsxWriter does, but no data bars or icons. It is written when the sheet is packed."""
        *area, options = arguments
        if look := options.get("format"):
            options = options | {"format": _Numbered(look._get_dxf_index())}
        self._rules.append((tuple(area), tuple(options.items())))

    def write_stamp(
        self, row: int, stamp: Stamp, formats: Any, values: Sequence[Value], fills: Sequence[str]
    ) -> list[str | None]:
        """Write a stamp's cells, which must not be written before or after, and give its formulas filled in.

        `formats` has a format under each of the stamp's looks.
        """
        if stamp not in self._stamp_styles:
            self._stamp_styles[stamp] = [str(formats[look]._get_xf_index()) for look in stamp.looks]
            self._check_dimensions(row, stamp.columns[-1] - 1)
        first = stamp.columns[0] - 1
        if self._check_dimensions(row, first):
            raise ValueError(f"row {row + 1} is off the sheet")
        xml, formulas = stamp.filled(row + 1, self._stamp_styles[stamp], values, fills)
        self._rows.setdefault(row, {})[first] = xml
        self._entries += zip(repeat(row + 1), stamp.columns, values, formulas)
        return formulas

    def entries(self) -> list[Entry]:
        """Give the cells that are not blank."""
        return list(self._entries)

    @property
    def last_row(self) -> int:
        """The lowest row that has a cell, counted from 1."""
        return max(self._rows, default=-1) + 1

    def rows_hidden(self) -> list[int]:
        return [row + 1 for row, settings in self._row_settings.items() if _is_hidden(settings)]

    def columns_hidden(self) -> list[int]:
        return [column + 1 for column, settings in self.col_info.items() if _is_hidden(settings)]

    @property
    def _row_settings(self) -> Any:
        return self.row_info if hasattr(self, "row_info") else self.set_rows  # its name in XlsxWriter 3.2

    def local_names(self) -> Iterator[DefinedName]:
        if self.autofilter_area:
            yield DefinedName("_xlnm._FilterDatabase", self.autofilter_area, self.name, hidden=True)
        if self.print_area_range:
            yield DefinedName(PRINT_AREA, self.print_area_range, self.name)
        if titles := ",".join(filter(None, (self.repeat_col_range, self.repeat_row_range))):
            yield DefinedName("_xlnm.Print_Titles", titles, self.name)

    def chunks(self, namespace: str) -> Iterator[bytes]:
        """Give the worksheet part, some rows at a time. Each row is forgotten once it is given, to spare memory."""
        self._namespace = namespace
        head, _, tail = self._output_of(self._assemble_xml_file).partition(_NO_ROWS)
        yield f"{head}<sheetData>".encode()
        settings = self._row_settings
        self._entries.clear()
        rows = sorted(self._rows.keys() | settings.keys())
        for first in range(0, len(rows), _ROWS_A_CHUNK):
            pieces = []
            for row in rows[first : first + _ROWS_A_CHUNK]:
                if row in settings:
                    start = self._output_of(self._write_row, row, None, settings[row])
                else:
                    start = f'<row r="{row + 1}">'
                written = self._rows.pop(row, {})
                pieces += [start, *map(written.__getitem__, sorted(written)), "</row>"]
            yield "".join(pieces).encode()
        yield f"</sheetData>{tail}".encode()

    def _output_of(self, write: Callable[..., None], *arguments: object) -> str:
        text = StringIO()
        self._set_xml_writer(text)
        write(*arguments)
        return text.getvalue()

    def _write_worksheet(self) -> None:
        self._xml_start_tag("worksheet", [("xmlns", self._namespace)])

    def _write_conditional_formats(self) -> None:
        self.fh.write(_xml_of(tuple(self._rules)))

    def _write_sheet_data(self) -> None:
        self.fh.write(_NO_ROWS)


def _is_hidden(settings: Any) -> bool:
    """Tell whether the settings of a row or a column hide it."""
    return bool(settings.hidden if hasattr(settings, "hidden") else settings[_HIDDEN_IN_A_LIST])


class Overlay(GraftSheet):
    """Cells, column widths and conditional formats to be laid over one of the lab's sheets."""

    lab_sheets: dict[str, Sheet]

    def __init__(self) -> None:
        super().__init__()
        self.blocks: list[range] = []
        self.columns: set[int] = set()
        self.fingerprints: dict[Position, str] = {}
        self._stamp_fingerprints: dict[Stamp, list[str | None]] = {}

    @property
    def lab_sheet(self) -> Sheet:
        return self.lab_sheets[self.name]

    def claim(self, columns: range) -> None:
        if columns and columns not in self.blocks:
            self.blocks.append(columns)
            self.columns.update(columns)

    def _put(
        self, row: int, col: int, cell_format: Format, xml: str, value: Value | None = None, formula: str | None = None
    ) -> int:
        position = self._checked_position(row + 1, col + 1)
        if value is None:
            self.fingerprints.pop(position, None)
        else:
            self.fingerprints[position] = fingerprint(value, formula, self.lab_sheets)
        return super()._put(row, col, cell_format, xml, value, formula)

    def write_stamp(
        self, row: int, stamp: Stamp, formats: Any, values: Sequence[Value], fills: Sequence[str]
    ) -> list[str | None]:
        """Write a stamp's cells, and keep their fingerprints.

        The fills must be addresses. A fingerprint leaves those out, so that of a formula is the same in each row.
        """
        positions = [self._checked_position(row + 1, column) for column in stamp.columns]
        formulas = super().write_stamp(row, stamp, formats, values, fills)
        if stamp not in self._stamp_fingerprints:
            self._stamp_fingerprints[stamp] = [
                formula and fingerprint("", formula, self.lab_sheets) for formula in formulas
            ]
        for position, value, known in zip(positions, values, self._stamp_fingerprints[stamp], strict=True):
            self.fingerprints[position] = known or fingerprint(value, None, self.lab_sheets)
        return formulas

    def _checked_position(self, row: int, column: int) -> Position:
        if column not in self.columns or (row, column) in self.lab_sheets[self.name].cells:
            raise ValueError(f"{self.name}!{address(row, column)} is the lab's cell, and must not be written")
        return row, column
