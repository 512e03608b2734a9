"""The blank workbooks of `mpexl template`.

They are read like any lab's workbook, where every text counts as a statement. So guidance is in input prompts and the
drop-down values are in the validations themselves, never in cells.
"""

from datetime import datetime
from io import BytesIO
from typing import Any, NamedTuple

import xlsxwriter

from mpexl.sheets import Book
from mpexl.writing.style import INK, RULE, SHADE, Styles, set_up_page

FORMAT = 1
_MODE_ROWS, _SUM_ROWS, _RULE_ROWS = 60, 20, 5
_HEADER_ROW, _HEADER_POINTS = 3, 44
_TITLE = "RF exposure inputs"
_MARK = "mpexl template, format "
_HINT = "Select a cell to see what goes in it. Light columns are optional."
_CREATED = datetime(2025, 1, 1)  # fixed, so that a release always writes the same bytes

_RULES = [
    "FCC",
    "FCC with KDB 447498 D01 v06",
    "ISED RSS-102 Issue 6",
    "ISED RSS-102 Issue 5",
    "ISED RSS-102 Issue 4",
    "EU",
    "UK",
    "ICNIRP 2020",
    "Japan",
    "China GB 8702",
]


class Field(NamedTuple):
    """A column of modes, or a labelled cell."""

    label: str
    prompt: str  # Excel shows at most 255 characters
    between: tuple[float, float] | None = None
    choices: list[str] | list[float] | None = None
    width: float = 12
    number_format: str = "General"

    @property
    def validation(self) -> dict[str, Any]:
        """Give XlsxWriter's options for the field's prompt, and for the check on what is typed."""
        check: dict[str, Any] = {"validate": "any"}
        if self.choices:
            check = {"validate": "list", "source": self.choices, "error_message": "Choose a value from the list."}
        elif self.between:
            low, high = self.between
            ends = (f"{end * 100:g}%" if "%" in self.number_format else f"{end:g}" for end in self.between)
            check = {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
            check["error_message"] = f"Enter a number from {' to '.join(ends)}, without its unit."
        return check | {"input_message": self.prompt}


def _text(label: str, prompt: str, width: float = 16) -> Field:
    return Field(label, prompt, width=width, number_format="@")  # as text, so that "1-2" does not become a date


_MHZ, _DBM, _DBI, _MEASURED = (0.003, 300_000), (-100, 100), (-60, 70), (0, 1e6)
_SECONDS = (1e-9, 1e7)

_IDENTITY = (
    # The mode comes first, since a row whose first name is blank continues the row above it.
    _text("Mode", "Such as 802.11n 2.4 GHz. Name every row: one without a name continues the row above.", 22),
    _text("Radio", "Such as WLAN. A radio sends one of its modes at a time.", 12),
    Field("Lowest frequency (MHz)", "The lower end of the band, or the one frequency.", _MHZ),
    Field("Highest frequency (MHz)", "The upper end of the band. Leave it blank for one frequency.", _MHZ),
)
_USE = (
    Field("Duty cycle", "Source-based, in per cent. Blank is 100%.", (1e-6, 1), width=9, number_format="0.0##%"),
    Field("Distance (cm)", "From the antenna to people. Closer than 20 cm, only an exemption or a measurement passes.",
          (0, 1e6), width=10),
)  # fmt: skip
_CONDITIONS = (
    Field("Exposure condition", "Limb has the 10 g limits. Each condition has a sum of its own, so give a mode a row "
          "for each one that it reaches. A blank counts as body, in every sum.",
          choices=["Body", "Head", "Limb"]),
    Field("Reflection factor", "On the density: 2.56 for the ground, 4 for full reflection.", choices=[1, 2.56, 4]),
    Field("Antenna size (cm)", "The largest dimension, which gives the far-field distance.", (0.01, 1e5)),
    Field("Service cap EIRP (dBm)", "The service's own cap. It bounds the largest gain and power.", _DBM),
    Field("Service cap ERP (dBm)", "The same, for a service that caps the ERP.", _DBM),
)  # fmt: skip
_MEASUREMENTS = (
    Field("Measured SAR (W/kg)", "The reported SAR, scaled to the tune-up maximum.", _MEASURED),
    Field("Measured power density (mW/cm²)", "Measured at this row's distance.", _MEASURED, width=14),
    Field("Measured E field at the user (V/m)", "Measured at this row's distance.", _MEASURED, width=14),
    Field("Measured H field at the user (A/m)", "Measured at this row's distance.", _MEASURED, width=14),
    Field(
        "Measured limit",
        "For a row with one measured value, in its unit. The lower of this and the rule's own counts.",
        (1e-6, 998),
    ),
    _text("Test report", "The report that the measured value comes from."),
)
_SCOPE = (
    Field("Market", "Only where powers or distances differ by market. A blank row is for every market.",
          choices=["FCC", "ISED", "FCC and ISED", "EU", "UK", "Australia", "Japan", "China"]),
    Field("Tier", "Only where workers and the public are at different distances. Give the mode a row for each.",
          choices=["General population", "Occupational"], width=18),
)  # fmt: skip
_TIMING = (
    Field("On time (s)", "With the period, in place of a duty cycle. Each rule averages over its own time.", _SECONDS),
    Field("Period (s)", "From the start of one transmission or pulse to the start of the next.", _SECONDS),
)
_DISH = Field("Dish diameter (m)", "For a dish only: OET Bulletin 65's aperture method then decides.", (0.01, 1000))


class Blank(NamedTuple):
    """One kind of blank workbook, with the columns of its modes."""

    file_name: str
    usual: tuple[Field, ...]
    optional: tuple[Field, ...]


CONDUCTED_POWER = Blank(
    "conducted_power.xlsx",
    (
        *_IDENTITY,
        Field("Tune-up power per chain (dBm)", "The maximum conducted power, with tolerance, before the duty cycle.",
              _DBM, width=14),
        Field("Antenna gain (dBi)", "The peak gain of one antenna; of several, the highest.", _DBI),
        *_USE,
    ),
    (
        Field("Cable loss (dB)", "Between the transmitter and the antenna.", (0, 60)),
        Field("Number of antennas", "The chains that send this mode at once. Blank is 1.", (1, 1024)),
        Field("Directional gain (dBi)", "Of all chains together, if it is known. It replaces the antenna gain.", _DBI),
        *_CONDITIONS,
        *_MEASUREMENTS,
        *_SCOPE,
        *_TIMING,
        _DISH,
    ),
)  # fmt: skip
FIELD_STRENGTH = Blank(
    "field_strength.xlsx",
    (
        *_IDENTITY,
        Field("Field strength (dBµV/m)", "The highest radiated level, with tolerance, before the duty cycle.",
              (0, 200), width=14),
        Field("Measuring distance (m)", "From the antenna to the test antenna, such as 3.", (0.01, 1000)),
        *_USE,
    ),
    (
        Field("Antenna gain (dBi)", "Already in the field; it only gives the conducted power. Blank is 0.", _DBI),
        *_CONDITIONS,
        *_MEASUREMENTS,
        *_SCOPE,
        *_TIMING,
    ),
)  # fmt: skip

_DETAILS = (
    _text("Product name", "What the product is, for the exhibit."),
    _text("Model", "The model number."),
    _text("Applicant", "The company that applies."),
    _text("FCC ID", "Such as 2ABCD-X1."),
    _text("IC number", "Such as 12345-X1."),
    _text("HVIN", "For ISED: the hardware version identification number."),
    _text("FVIN", "For ISED: the firmware version identification number."),
    _text("Laboratory", "The laboratory that signs the exhibit."),
    _text("Report number", "The exhibit's own number."),
    _text("Revision", "Of the exhibit, such as 01 or B."),
    _text("Date of issue", "As it is to be printed, such as 2026-03-04."),
    _text("Prepared by", "The name for the first signature line."),
    _text("Reviewed by", "The name for the second signature line."),
)
_SETTINGS = (
    *[Field("Rule", "One edition for each regulator. With none, FCC and Issue 6 apply.", choices=_RULES)] * _RULE_ROWS,
    Field("Exposure", "Blank is the general population.", choices=["General population", "Occupational"]),
    Field("MIMO signals", "For modes with several antennas. If blank, both are tried.",
          choices=["Correlated", "Uncorrelated"]),
)  # fmt: skip
_SUM = _text("Simultaneous", "Radios or modes that send together, such as WLAN + BLE; one sum to a row. "
             "If the list is empty, all radios send together.", 70)  # fmt: skip


def blank_workbook(template: Blank) -> bytes:
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": _TITLE, "created": _CREATED})
        form = _Form(workbook)
        form.modes(template)
        form.sums()
        form.product()
    return file.getvalue()


def is_template(book: Book) -> bool:
    """Tell whether a workbook began as one of these."""
    return any(str(cell.value).startswith(_MARK) for sheet in book.sheets for cell in sheet.cells.values())


class _Form:
    """The sheets of a blank workbook. Each public method writes one."""

    def __init__(self, workbook: Any) -> None:
        self._workbook, self._styles = workbook, Styles(workbook)
        self._cell = {"font_name": "Calibri", "font_size": 10, "valign": "vcenter", "border": 1, "border_color": RULE}

    def modes(self, template: Blank) -> None:
        fields = template.usual + template.optional
        sheet = self._sheet("Modes", [field.width for field in fields])
        sheet.write_string(0, 0, _TITLE, self._styles["title"])
        sheet.write_string(1, 0, f"{_MARK}{FORMAT}", self._styles["muted"])
        sheet.write_string(2, 0, _HINT, self._styles["muted"])
        sheet.set_row(_HEADER_ROW, _HEADER_POINTS)
        for column, field in enumerate(fields):
            sheet.write_string(_HEADER_ROW, column, field.label, self._head(light=field in template.optional))
            self._blanks(sheet, field, range(_HEADER_ROW + 1, _HEADER_ROW + 1 + _MODE_ROWS), column)
        sheet.freeze_panes(_HEADER_ROW + 1, 2)
        sheet.repeat_rows(_HEADER_ROW)
        sheet.repeat_columns(0)
        sheet.fit_to_pages(2, 0)  # on one, the optional columns would make all too small to read

    def sums(self) -> None:
        sheet = self._sheet(_SUM.label, [_SUM.width])
        sheet.write_string(0, 0, _SUM.label, self._head(light=False))
        self._blanks(sheet, _SUM, range(1, 1 + _SUM_ROWS), 0)

    def product(self) -> None:
        sheet = self._sheet("Product", [20, 50])
        for row, field in [*enumerate(_DETAILS), *enumerate(_SETTINGS, len(_DETAILS) + 1)]:
            sheet.write_string(row, 0, field.label, self._head(light=True, align="left"))
            self._blanks(sheet, field, range(row, row + 1), 1)

    def _sheet(self, name: str, widths: list[float]) -> Any:
        sheet = self._workbook.add_worksheet(name)
        set_up_page(sheet, widths)
        return sheet

    def _head(self, light: bool, align: str = "center") -> Any:
        colours = {"font_color": INK, "bg_color": SHADE} if light else {"font_color": "#FFFFFF", "bg_color": INK}
        return self._workbook.add_format(self._cell | colours | {"bold": True, "text_wrap": True, "align": align})

    def _blanks(self, sheet: Any, field: Field, rows: range, column: int) -> None:
        look = self._workbook.add_format(self._cell | {"num_format": field.number_format})
        for row in rows:
            sheet.write_blank(row, column, None, look)
        sheet.data_validation(rows[0], column, rows[-1], column, field.validation)
