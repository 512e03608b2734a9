"""Make the sample workbooks: `python sample_workbooks/make.py [FOLDER]`.

Five have the figures and layouts of public RF exposure reports, but not their words or product details. The access
point, the cellular module and the filed report are made up altogether. The report needs reportlab, which the extra
`test` installs.
"""

import sys
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

import formualizer
import xlsxwriter
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table
from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

Content = str | float | None
Look = dict[str, Any]

TITLE: Look = {"bold": True, "font_size": 13}
BOLD: Look = {"bold": True}
BOX: Look = {"border": 1, "align": "center"}
HEAD: Look = BOX | {"bold": True, "text_wrap": True, "bg_color": "#D9D9D9"}
LABEL: Look = {"align": "right"}
UNDERLINED: Look = {"bottom": 1, "align": "right"}


class LabSheet:
    """The sheet that was last started. Formulas are computed as they come, so each is saved with its result."""

    def __init__(self, workbook: xlsxwriter.Workbook) -> None:
        self._workbook, self._engine = workbook, formualizer.Workbook()

    def start(self, title: str, widths: Iterable[float], name: str = "MPE") -> None:
        self._engine.add_sheet(name)
        self.sheet = self._workbook.add_worksheet(name)
        self.sheet.set_paper(9)
        self.sheet.fit_to_pages(1, 1)
        self.sheet.hide_gridlines(2)
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        self.put("A1", title, TITLE)

    def put(self, area: str, content: Content, look: Look | None = None, number_format: str = "General") -> None:
        """`area` is a cell, or a range to merge."""
        style = {"font_name": "Arial", "font_size": 10, "valign": "vcenter", "num_format": number_format}
        cell_format = self._workbook.add_format(style | (look or {}))
        if ":" in area:
            self.sheet.merge_range(area, None, cell_format)
        row, column = xl_cell_to_rowcol(area.partition(":")[0])
        if isinstance(content, str) and content.startswith("="):
            self._engine.set_formula(self.sheet.name, row + 1, column + 1, content)
            # The last digits of a power or a logarithm differ between systems.
            result = float(f"{self._engine.evaluate_cell(self.sheet.name, row + 1, column + 1):.13g}")
            self.sheet.write_formula(row, column, content, cell_format, result)
        else:
            self._engine.set_value(self.sheet.name, row + 1, column + 1, content)
            self.sheet.write(row, column, content, cell_format)

    def row(self, number: int, cells: Iterable[Content | tuple[Content, str]], look: Look = BOX) -> None:
        """A cell may be (content, number format). In a formula, # stands for the row's number."""
        for column, cell in enumerate(cells):
            content, number_format = cell if isinstance(cell, tuple) else (cell, "General")
            if isinstance(content, str):
                content = content.replace("#", str(number))
            self.put(xl_rowcol_to_cell(number - 1, column), content, look, number_format)

    def headers(self, texts: dict[str, str]) -> None:
        for area, text in texts.items():
            self.put(area, text, HEAD)
            self.sheet.set_row(xl_cell_to_rowcol(area.partition(":")[0])[0], 28)

    def details(self, top: int, texts: dict[str, str]) -> None:
        for row, (label, text) in enumerate(texts.items(), top):
            self.put(f"A{row}", label, BOLD)
            self.put(f"B{row}", text)

    def cover(self, description: str, model: str, number: str, revision: str, issued: str) -> None:
        """A sheet of its own, with all that the front of an exhibit needs."""
        self.start("RF exposure evaluation", [18, 34], "Cover")
        product = {"Product name:": description, "Model:": model, "HVIN:": model, "FVIN:": "1.2.0"}
        filing = {"Applicant:": "(example applicant)", "FCC ID:": "EXAMPLE-FCC-ID", "IC:": "00000-EXAMPLE"}
        report = {"Laboratory:": "(example laboratory)", "Report number:": number, "Revision:": revision}
        issue = {"Date of issue:": issued, "Prepared by:": "Test engineer", "Reviewed by:": "Technical manager"}
        self.details(3, product | filing | report | issue)

    def two_row_headers(self, top: int, frequency: str, power: str) -> None:
        """The seven columns that two of the labs have in common."""
        low = top + 1
        self.headers({f"A{top}:A{low}": "Mode", f"B{top}:B{low}": frequency, f"C{top}:D{top}": "Antenna gain"})
        self.headers({f"E{top}:F{top}": power, f"G{top}:G{low}": "Evaluation distance (cm)"})
        self.headers({f"C{low}": "(dBi)", f"D{low}": "(numeric)", f"E{low}": "(dBm)", f"F{low}": "(mW)"})


def handheld_loop(page: LabSheet) -> None:
    """Two header rows under a quoted limit table, with a note on what transmits together."""
    page.start("Maximum permissible exposure: FCC §1.1310, §2.1091 and RSS-102", [24, 14, 12, 12, 11, 9, 12, *[11] * 4])
    page.sheet.set_landscape()
    page.put("A3", "FCC limits for general population/uncontrolled exposure", BOLD)
    titles = ["Frequency range (MHz)", "Electric field strength (V/m)", "Magnetic field strength (A/m)"]
    page.row(4, [*titles, "Power density (mW/cm²)", "Averaging time (minutes)"], HEAD)
    page.sheet.set_row(3, 54)
    page.row(5, ["0.3-1.34", 614, 1.63, "*(100)", 30])
    page.row(6, ["1.34-30", "824/f", "2.19/f", "*(180/f²)", 30])
    page.row(7, ["30-300", 27.5, 0.073, 0.2, 30])
    page.row(8, ["300-1500", "/", "/", "f/1500", 30])
    page.row(9, ["1500-100,000", "/", "/", (1, "0.0"), 30])

    page.put("A11", "Calculation", BOLD)
    page.two_row_headers(12, "Frequency (MHz)", "Tune-up power")
    page.headers({"H12:I12": "Power density", "J12:K12": "MPE limit", "H13": "(mW/cm²)", "I13": "(W/m²)"})
    page.headers({"J13": "FCC (mW/cm²)", "K13": "RSS-102 (W/m²)"})
    modes = [("2.4G FHSS", 2408, 2475.5, 2.81, 21), ("5.8G NII", 5727, 5845, 4.59, 17), ("BLE", 2402, 2480, 3.12, 7)]
    for row, (name, low_mhz, high_mhz, gain_dbi, power_dbm) in enumerate(modes, 14):
        inputs = [name, f"{low_mhz}-{high_mhz}", gain_dbi, ("=10^(C#/10)", "0.00"), power_dbm, ("=10^(E#/10)", "0.00")]
        # The report's 0.0479 comes out only with 3.14 for π.
        densities = [("=F#*D#/(4*3.14*G#^2)", "0.0000"), ("=H#*10", "0.000")]
        page.row(row, [*inputs, (20, "0.00"), *densities, (1, "0.0"), (f"=0.02619*{low_mhz}^0.6834", "0.00")])
    page.put("A18", "Either 2.4G FHSS or 5.8G NII can transmit simultaneously with BLE.")
    page.put("A19", "Sum of ratios (FCC):")
    page.put("B19", "=H14/J14+H16/J16", UNDERLINED, "0.0000")
    page.put("A20", "Sum of ratios (RSS-102):")
    page.put("B20", "=I14/K14+I16/K16", UNDERLINED, "0.0000")
    page.put("A22", "Result: the device complies at 20 cm.", BOLD)


def bluetooth_module(page: LabSheet) -> None:
    """Product details above a table of one row, which names its band and gives no frequency."""
    page.start("RF exposure: FCC Part 1 Subpart I, Part 2 Subpart J and RSS-102 Issue 5", [16, *[13] * 8])
    page.sheet.set_landscape()
    details = {
        "Model:": "EXAMPLE-BT1",
        "Product name:": "Bluetooth module",
        "Applicant:": "(example applicant)",
        "Laboratory:": "(example laboratory)",
        "FCC ID:": "EXAMPLE-FCC-ID",
        "IC:": "00000-EXAMPLE",
        "Report number:": "EXAMPLE-003",
        "Test report:": "EXAMPLE-001 and EXAMPLE-002",
    }
    page.details(3, details)
    page.put("A12:I12", "One transmitter with one chain", HEAD)
    titles = ["Band", "Mode", "Separation distance (cm)", "Peak output power (dBm)", "Antenna gain (dBi)"]
    results = ["EIRP (mW)", "FCC power density (mW/cm²)", "IC power density (W/m²)"]
    page.row(13, [*titles, "Duty cycle (%)", *results], HEAD)
    page.sheet.set_row(12, 42)
    formulas = [("=10^((D#+E#)/10)*F#/100", "0.0"), ("=G#/(4*PI()*C#^2)", "0.000"), ("=H#*10", "0.00")]
    page.row(14, ["2.4 GHz", "Bluetooth", 20, 10.52, 2.72, (100, "0.0"), *formulas])


def periodic_transmitter(page: LabSheet) -> None:
    """A form that starts from a field strength, with FCC and ISED side by side for both tiers."""
    page.start("MPE of a single transmitter, from its radiated field", [48, 12, 10, 12, 10])

    def line(row: int, label: str | None, contents: list[Content], unit: str | None, number_format: str) -> None:
        page.put(f"A{row}", label, LABEL)
        for (column, beside), content in zip(("BC", "DE"), contents, strict=False):
            formula = content.replace("#", column) if isinstance(content, str) else content
            page.put(f"{column}{row}", formula, UNDERLINED, number_format)
            page.put(f"{beside}{row}", unit)

    line(3, "Prediction frequency:", [319.5], "MHz", "0.0")
    line(4, "Highest measured field strength at 3 m:", [94.1], "dBμV/m", "0.00")
    line(5, "Duty cycle:", [100], "%", "0")
    line(6, "Calculated average field strength:", ["=B4+20*LOG10(B5/100)"], "dBμV/m", "0.00")
    line(7, "Single antenna gain:", [-14], "dBi", "0.00")
    line(8, "Number of antennas:", [1], None, "0")
    line(9, "Total system gain:", ["=B7+10*LOG10(B8)"], "dBi", "0.00")
    page.put("B11:C11", "FCC calculations", HEAD)
    page.put("D11:E11", "ISED calculations", HEAD)
    tiers: dict[int, tuple[str, list[Content]]] = {
        12: ("Uncontrolled environment", ["=B3/1500", "=0.002619*B3^0.6834"]),
        21: ("Controlled environment", ["=B3/300", "=0.06455*B3^0.5"]),
    }
    for top, (name, limits) in tiers.items():
        distance, density, limit = (f"#{top + offset}" for offset in (1, 2, 4))
        page.put(f"A{top}", name, BOLD)
        line(top + 1, "Declared distance:", [20, 20], "cm", "0")
        from_field = f"=10^((B6-95.23)/10)/(4*PI()*{distance}^2)"
        line(top + 2, "Average power density at that distance:", [from_field] * 2, "mW/cm²", "0.000000")
        line(top + 3, None, [f"={density}*10"] * 2, "W/m²", "0.000000")
        line(top + 4, "MPE limit:", limits, "mW/cm²", "0.000000")
        line(top + 5, None, [f"={limit}*10"] * 2, "W/m²", "0.000000")
        nearest = f"=MAX(20,{distance}*SQRT({density}/{limit}))"
        line(top + 6, "Minimum distance for compliance:", [nearest] * 2, "cm", "0")
        line(top + 7, "Margin:", [f"=10*LOG10({limit}/{density})"] * 2, "dB", "0.00")
    details = {
        "Model:": "EXAMPLE-GB2",
        "Product name:": "Glass-break detector",
        "Applicant:": "(example applicant)",
        "Laboratory:": "(example laboratory)",
        "FCC ID:": "EXAMPLE-FCC-ID",
        "IC:": "00000-EXAMPLE",
        "Report number:": "EXAMPLE-005",
        "Test report:": "EXAMPLE-004",
    }
    page.details(31, details)


def wifi_nfc_device(page: LabSheet) -> None:
    """One mode merged over two bands, and NFC, which is on beside any one of the others."""
    page.start("Maximum permissible exposure: FCC §1.1310 and §2.1091", [14, 14, 9, 11, 9, 10, *[12] * 4])
    page.sheet.set_landscape()
    page.two_row_headers(3, "Frequency range (MHz)", "Tune-up output power")
    page.headers({"H3:H4": "Power density (mW/cm²)", "I3:I4": "MPE limit (mW/cm²)", "J3:J4": "MPE ratio"})
    modes = [
        ("2.4G Wi-Fi", "2412-2462", 0.69, 19.5),
        ("BLE", "2402-2480", 0.69, 7),
        ("BT", "2402-2480", 0.69, 10),
        ("5G Wi-Fi", "5150-5250", 0.96, 17),
        (None, "5725-5850", 1.11, 16),
        ("NFC", 13.56, 0, -20.5),
    ]
    page.put("A8:A9", None, BOX)
    for row, (name, mhz, gain_dbi, power_dbm) in enumerate(modes, 5):
        power, small, limit = ("0.0000", "0.000000", "=180/B#^2") if name == "NFC" else ("0.00", "0.0000", 1)
        inputs = [gain_dbi, ("=ROUND(10^(C#/10),2)", "0.00"), (power_dbm, "0.0"), ("=10^(E#/10)", power), 20]
        page.row(row, [name, mhz, *inputs, ("=F#*D#/(4*PI()*G#^2)", small), (limit, "0.00"), ("=H#/I#", small)])
    page.put("A12", "Notes", BOLD)
    page.put("A13", "1. The NFC power is an EIRP: its field of 74.35 dBµV/m at 3 m comes to -20.85 dBm.")
    page.put("A14", "2. NFC can transmit simultaneously with 2.4G Wi-Fi/5G Wi-Fi/BT/BLE.")
    page.put("A16", "Result: the device complies.", BOLD)


def cellular_gateway(page: LabSheet, wifi_density_mw_cm2: float = 0.002443, concluded_cm: int = 50) -> None:
    """One form for each radio, with typed results. The defaults put right the two slips of the report."""
    page.start("RF exposure: FCC §2.1091 and RSS-102 Issue 4", [62, 14])
    page.put("A2", "Note: All of the following modules can transmit simultaneously.")
    labels = [
        "Peak output power at the antenna input (dBm):",
        "Peak output power at the antenna input (mW):",
        "Prediction distance (cm):",
        "Prediction frequency (MHz):",
        "Antenna gain (dBi):",
        "Antenna gain (numeric):",
        "Power density at the prediction distance (mW/cm²):",
        "MPE limit for uncontrolled exposure (mW/cm²):",
        "MPE percentage:",
    ]
    radios = {
        "902-928 MHz": [29.96, 990.83, 50, 927.6, 3, 1.99, 0.0629, 0.6184, 0.1017],
        "2.4 GHz Wi-Fi": [14.85, 30.549, 50, 2412, 4, 2.511, wifi_density_mw_cm2, 1, 0.0024],
        "2.4 GHz BT": [2.16, 1.644, 50, 2402, 4, 2.511, 0.000131, 1, 0.00013],
        "Cellular band": [30.49, 1119.438, 50, 824.2, 3.92, 2.466, 0.0878, 0.549, 0.1599],
    }
    for top, (name, figures) in zip(range(4, 48, 11), radios.items(), strict=True):
        page.put(f"A{top}", f"{name}:", BOLD)
        for row, (label, figure) in enumerate(zip(labels, figures, strict=True), top + 1):
            page.put(f"A{row}", label, LABEL)
            page.put(f"B{row}", figure, UNDERLINED, "0.00%" if label == labels[-1] else "General")
    page.put("A48", "Co-location MPE:", LABEL | BOLD)
    page.put("B48", "=B13+B24+B35+B46", UNDERLINED | BOLD, "0.00%")
    page.put("A50", f"Result: the device complies at {concluded_cm} cm.", BOLD)


def access_point(page: LabSheet) -> None:
    """A cover, a sheet for FCC and ISED, with two chains for each Wi-Fi radio, and one for the EU at other powers."""
    together = "2.4 GHz Wi-Fi, 5 GHz Wi-Fi, 6 GHz Wi-Fi and BLE can transmit simultaneously."
    page.cover("Tri-band access point", "EXAMPLE-AP3", "EXAMPLE-006", "01", "2026-03-04")
    page.start("MPE: FCC §1.1310 and RSS-102 Issue 6", [15, 17, 12, *[10] * 6, *[11] * 5], "FCC and ISED")
    page.sheet.set_landscape()
    page.headers({"A3:A4": "Radio", "B3:B4": "Mode", "C3:C4": "Frequency (MHz)", "D3:E3": "Tune-up power (dBm)"})
    page.headers({"D4": "Chain 0", "E4": "Chain 1", "F3:G3": "Antenna gain (dBi)", "F4": "Chain 0", "G4": "Chain 1"})
    page.headers({"H3:H4": "Directional gain (dBi)", "I3:I4": "Distance (cm)", "J3:J4": "EIRP (mW)"})
    page.headers({"K3:K4": "Power density (mW/cm²)", "L3:L4": "FCC ratio", "M3:M4": "ISED limit (W/m²)"})
    page.headers({"N3:N4": "ISED ratio"})
    highest, correlated = "=MAX(F#:G#)", "=ROUND(10*LOG10((10^(F#/20)+10^(G#/20))^2/2),1)"
    modes = [
        ("2.4 GHz Wi-Fi", "802.11b", 2412, 2462, (24, 24), (3.5, 3.4), highest),
        ("2.4 GHz Wi-Fi", "802.11ax HE20", 2412, 2462, (22, 22), (3.5, 3.4), correlated),
        ("5 GHz Wi-Fi", "802.11ax U-NII-1", 5180, 5240, (21, 21), (4.7, 4.3), correlated),
        ("5 GHz Wi-Fi", "802.11ax U-NII-3", 5745, 5825, (23, 22.5), (4.7, 4.3), correlated),
        ("6 GHz Wi-Fi", "802.11ax U-NII-5", 5955, 6415, (16, 16), (5, 4.6), correlated),
        ("BLE", "GFSK", 2402, 2480, (8, "-"), (2.5, "-"), "=F#"),
    ]
    for row, (radio, name, low_mhz, high_mhz, powers_dbm, gains_dbi, directional) in enumerate(modes, 5):
        levels = [(level, "0.0") for level in (*powers_dbm, *gains_dbi, directional)]
        total_mw = "10^(D#/10)" if "-" in powers_dbm else "(10^(D#/10)+10^(E#/10))"
        fcc = [(f"={total_mw}*10^(H#/10)", "0.0"), ("=J#/(4*PI()*I#^2)", "0.0000"), ("=K#/1", "0.0000")]
        ised = [(f"=0.02619*{low_mhz}^0.6834", "0.00"), ("=K#*10/M#", "0.0000")]
        page.row(row, [radio, name, f"{low_mhz}-{high_mhz}", *levels, 30, *fcc, *ised])
    page.put("A12", together)
    for row, (name, at) in enumerate({"FCC": "L", "ISED": "N"}.items(), 13):
        page.put(f"A{row}:B{row}", f"Sum of ratios ({name}):")
        page.put(f"C{row}", f"=MAX({at}5:{at}6)+MAX({at}7:{at}8)+{at}9+{at}10", UNDERLINED, "0.0000")
    page.put("A16", "Result: the device complies at 30 cm.", BOLD)

    page.start("Assessment to EN IEC 62311", [15, 17, *[12] * 6], "EU")
    page.sheet.set_landscape()
    titles = ["Radio", "Mode", "Frequency (MHz)", "Maximum EIRP (dBm)", "Distance (m)", "Power density (W/m²)"]
    page.row(3, [*titles, "Limit (W/m²)", "Ratio"], HEAD)
    page.sheet.set_row(2, 42)
    european = [
        ("2.4 GHz Wi-Fi", "802.11ax HE20", "2412-2472", 20),
        ("5 GHz Wi-Fi", "802.11ax, low band", "5180-5320", 23),
        ("5 GHz Wi-Fi", "802.11ax, high band", "5500-5700", 30),
        ("6 GHz Wi-Fi", "802.11ax HE160", "5955-6415", 23),
        ("BLE", "GFSK", "2402-2480", 10),
    ]
    for row, given in enumerate(european, 4):
        page.row(row, [*given, (0.2, "0.00"), ("=10^(D#/10)/1000/(4*PI()*E#^2)", "0.000"), 10, ("=F#/G#", "0.0000")])
    page.put("A10", together)
    page.put("A11:B11", "Sum of ratios:")
    page.put("C11", "=H4+MAX(H5:H6)+H7+H8", UNDERLINED, "0.0000")
    page.put("A13", "Result: the device complies.", BOLD)


def cellular_module(page: LabSheet) -> None:
    """Bands with their caps and the largest gain that each allows, a host's radios, and lists of DC and CA pairs."""
    page.cover("Cellular module", "EXAMPLE-NR5", "EXAMPLE-007", "A", "2026-04-15")
    page.start("Maximum antenna gain of a module: FCC §2.1091 and RSS-102 Issue 6", [14, 16, *[12] * 8])
    page.sheet.set_landscape()
    titles = ["Radio", "Mode", "Frequency (MHz)", "Tune-up power (dBm)", "Antenna gain (dBi)", "Distance (cm)"]
    results = ["Power density (mW/cm²)", "FCC limit (mW/cm²)", "ERP/EIRP limit (dBm)", "Max allowed gain (dBi)"]
    page.row(3, [*titles, *results], HEAD)
    page.sheet.set_row(2, 42)
    modes = [  # The caps are of the EIRP: 7 W and 3 W of ERP are 40.6 and 36.92 dBm.
        ("WWAN", "LTE B2", 1850, 1910, 24, 3, 33),
        ("WWAN", "LTE B5", 824, 849, 24, 1, 40.6),
        ("WWAN", "LTE B12", 699, 716, 24, 1, 36.92),
        ("WWAN", "LTE B66", 1710, 1780, 24, 3, 30),
        ("WWAN", "NR n5", 824, 849, 24, 1, 40.6),
        ("WWAN", "NR n41", 2496, 2690, 26.5, 3, 33),
        ("WWAN", "NR n77", 3700, 3980, 26.5, 2, 30),
        ("WLAN", "2.4 GHz Wi-Fi", 2412, 2462, 18, 3, None),
        ("WLAN", "5 GHz Wi-Fi", 5180, 5825, 17, 4, None),
        ("BT", "Bluetooth", 2402, 2480, 10, 3, None),
    ]
    # These hold under the caps and in every sum at once.
    allowed_dbi = {
        "LTE B2": 6.2,
        "LTE B5": 6.8,
        "LTE B12": 3.3,
        "LTE B66": 6,
        "NR n5": 3.8,
        "NR n41": 4.6,
        "NR n77": 3.5,
    }
    for row, (radio, band, low_mhz, high_mhz, power_dbm, gain_dbi, cap_dbm) in enumerate(modes, 4):
        inputs = [radio, band, f"{low_mhz}-{high_mhz}", (power_dbm, "0.0"), (gain_dbi, "0.0"), 20]
        limit = (f"={low_mhz}/1500" if low_mhz < 1500 else 1, "0.000")
        capped = [(cap_dbm, "0.00"), (allowed_dbi[band], "0.0")] if cap_dbm else ["-", "-"]
        page.row(row, [*inputs, ("=10^((D#+E#)/10)/(4*PI()*F#^2)", "0.0000"), limit, *capped])
    page.put("A15:B15", "Simultaneous transmission", HEAD)
    for row, pair in enumerate(["DC_2A_n5A", "DC_2A_n41A", "DC_12A_n77A", "DC_66A_n5A", "CA_2A-12A"], 16):
        page.put(f"A{row}:B{row}", pair, BOX)
    page.put("A22", "WWAN can transmit simultaneously with WLAN and BT.")


def filed_report() -> bytes:
    """Two pages as a lab files them. The density of 5 GHz Wi-Fi leaves out the antenna gain: it should be 0.1255."""
    styles = getSampleStyleSheet()
    title, heading, text = (partial(Paragraph, style=styles[name]) for name in ("Title", "Heading2", "BodyText"))
    ruled = [("GRID", (0, 0), (-1, -1), 0.5, "grey"), ("FONTSIZE", (0, 0), (-1, -1), 9)]
    headed = [*ruled, ("BACKGROUND", (0, 0), (-1, 0), "#E8EDF2"), ("ALIGN", (1, 0), (-1, -1), "CENTER")]
    details = [["Applicant", "Example Devices Ltd (fictitious)"], ["Product", "Garden hub"], ["Model", "GH-1"]]
    titles = ["Frequency\n(MHz)", "Tune-up power\n(dBm)", "Antenna gain\n(dBi)", "Distance\n(cm)"]
    results = [
        ["Mode", *titles, "Power density\n(mW/cm²)", "Limit\n(mW/cm²)"],
        ["2.4 GHz Wi-Fi", "2412", "22.0", "3.0", "20", "0.0629", "1.0"],
        ["5 GHz Wi-Fi", "5180", "23.0", "5.0", "20", "0.0397", "1.0"],
        ["Bluetooth LE", "2402", "8.0", "3.0", "20", "0.0025", "1.0"],
    ]
    story = [
        title("RF exposure report"),
        heading("1 General information"),
        Table(details, style=ruled, hAlign="LEFT"),
        heading("2 Requirement"),
        text("The limits are those of FCC 47 CFR §1.1310 for the general population."),
        PageBreak(),
        heading("3 Calculation"),
        Table(results, style=headed, hAlign="LEFT", spaceAfter=6),
        text("All radios can transmit simultaneously."),
        heading("4 Conclusion"),
        text("The device complies at 20 cm."),
    ]
    file = BytesIO()
    # Without compression, the bytes do not depend on the system's zlib.
    SimpleDocTemplate(file, title="RF exposure report", author="", invariant=True, pageCompression=0).build(story)
    return file.getvalue()


REPORT = "reports/garden_hub.pdf"
SAMPLES: dict[str, Callable[[LabSheet], None]] = {
    "products/handheld_loop.xlsx": handheld_loop,
    "products/bluetooth_module.xlsx": bluetooth_module,
    "products/periodic_transmitter.xlsx": periodic_transmitter,
    "products/wifi_nfc_device.xlsx": wifi_nfc_device,
    "products/cellular_gateway.xlsx": cellular_gateway,
    "made_up/access_point.xlsx": access_point,
    "made_up/cellular_module.xlsx": cellular_module,
    "audit/cellular_gateway.xlsx": partial(cellular_gateway, wifi_density_mw_cm2=0.02443, concluded_cm=20),
}


def make(folder: Path) -> None:
    for name, fill in SAMPLES.items():
        file = BytesIO()
        with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
            workbook.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})  # the same bytes every time
            fill(LabSheet(workbook))
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(file.getvalue())
    (folder / REPORT).parent.mkdir(exist_ok=True)
    (folder / REPORT).write_bytes(filed_report())


if __name__ == "__main__":
    make(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
