"""What an annotated copy shows, read with openpyxl."""

import zipfile
from io import BytesIO

import openpyxl
import pytest

from mpexl.choices import choose_options
from mpexl.figures import UNKNOWN
from mpexl.pipeline import study
from mpexl.sheets import open_book
from mpexl.writing.results.pages import PAGE_POINTS, ROW_POINTS, page_breaks
from tests.workbooks import HEADER, grid, studied, xlsx

WATTS = [*HEADER[:3], "Power (W)", HEADER[4]]
AT_THE_LIMIT_W = 5.026548245743669  # 4π × 20² mW


def annotated(rows, data_only=True, **options):
    data = studied(rows, **{"rules": "fcc", **options}).annotated("0" * 64)
    return openpyxl.load_workbook(BytesIO(data), data_only=data_only)


def filled(sheet):
    return [[value for value in row if value not in (None, "")] for row in sheet.values]


def cell_under(sheet, title):
    """Give the cell in the first row under the last header of that name."""
    header = [cell for row in sheet.iter_rows() for cell in row if cell.value == title][-1]
    return sheet.cell(header.row + 1, header.column)


def test_the_copy_opens_on_the_verdict_and_prints_one_page_wide():
    workbook = annotated([HEADER, ["A", 2412, 2, 18, 20]])

    results = workbook.active
    assert workbook.sheetnames == ["MPE", "MPE Results", "MPE Findings", "MPE Record"]
    assert (results.title, results["A4"].value) == ("MPE Results", "PASS")
    assert results["A6"].value.startswith("Meets FCC")
    assert (results.sheet_properties.pageSetUpPr.fitToPage, results.page_setup.fitToHeight) == (True, 0)


def test_modes_that_pass_alone_stand_over_the_failing_sum():
    rows = [WATTS, ["A", 2412, 0, 0.6 * AT_THE_LIMIT_W, 20], ["B", 5500, 0, 0.7 * AT_THE_LIMIT_W, 20]]

    workbook = annotated(rows, simultaneous="all")

    lab = filled(workbook["MPE"])
    assert [row[-1] for row in lab] == ["Remark", "PASS", "PASS", "FAIL"]
    assert lab[3] == ["Overall, with sums", pytest.approx(1.3), "FAIL"]
    shown = [row[:2] for row in filled(workbook["MPE Results"])]
    start = [row[:1] for row in shown].index(["Together: A + B"])
    assert shown[start + 1 : start + 4] == [[n, pytest.approx(v)] for n, v in (("A", 0.6), ("B", 0.7), ("Sum", 1.3))]


ACCESS_POINT = grid("""
Radio | Mode | Frequency (MHz) | Antenna gain (dBi) | Tune-up power (dBm) | Distance (cm)
WLAN 2.4 GHz | 802.11b | 2412 | 0 | 20 | 20
WLAN 2.4 GHz | 802.11ax | 2412 | 0 | 30 | 20
WLAN 5 GHz | 802.11ax | 5180 | 0 | 20 | 20
Zigbee | O-QPSK | 2405 | 0 | 3 | 20
""")


def test_each_term_of_a_sum_is_a_radio_beside_its_worst_mode():
    shown = filled(annotated(ACCESS_POINT).active)

    start = [row[:1] for row in shown].index(["Together: WLAN 2.4 GHz + WLAN 5 GHz + Zigbee"])
    assert [row[:3] for row in shown[start + 1 : start + 4]] == [
        ["WLAN 2.4 GHz", "802.11ax", pytest.approx(1 / AT_THE_LIMIT_W)],
        ["WLAN 5 GHz", "802.11ax", pytest.approx(0.1 / AT_THE_LIMIT_W)],
        ["Zigbee", "O-QPSK", pytest.approx(0.001995 / AT_THE_LIMIT_W, rel=1e-3)],
    ]


@pytest.mark.parametrize("title", ["Read from", "Decided by"])
def test_each_mode_has_its_radio_beside_it(title):
    results = annotated(ACCESS_POINT).active

    first = cell_under(results, title).row
    names = results.iter_rows(first - 1, first + 3, max_col=2, values_only=True)
    assert [list(row) for row in names] == [row[:2] for row in ACCESS_POINT]


def test_formulas_and_colours_allow_for_the_column_of_radios():
    results = annotated(ACCESS_POINT, data_only=False).active

    row = cell_under(results, "Read from").row
    assert results[f"K{row}"].value == f"=I{row}/(4*PI()*J{row}^2)"
    ruled = {str(each.sqref)[0] for each in results.conditional_formatting}
    assert ruled == {"A", cell_under(results, "Ratio").column_letter, cell_under(results, "Verdict").column_letter}
    assert "$A$1:$M$" in results.print_area


def test_a_plain_product_gets_no_column_for_radios_and_no_chains():
    results = annotated([HEADER, ["WLAN", 2412, 2, 18, 20], ["BLE", 2402, 2, 4, 20]]).active

    first = cell_under(results, "Read from").row
    assert [results.cell(row, 1).value for row in range(first - 1, first + 3)] == ["Mode", "WLAN", "BLE", None]
    assert ["Chains"] not in filled(results)


@pytest.mark.parametrize(
    ("note", "gains"), [("The chains are correlated.", [3, 3.01, 6.01]), ("The chains are uncorrelated.", [])]
)
def test_chains_show_how_the_power_and_the_gain_come_about(note, gains):
    head = "Mode | MHz | Ant 1 power (dBm) | Ant 2 power (dBm) | Ant 1 gain (dBi) | Ant 2 gain (dBi) | Distance (cm)"
    shown = filled(annotated(grid(f"{head}\n802.11n | 2437 | 20 | 20 | 3 | 3 | 20\n\n{note}")).active)

    name, *figures = shown[shown.index(["Chains"]) + 3]
    assert (name, figures) == ("802.11n", pytest.approx([2, 20, 23.01, *gains], abs=0.001))


def formats_under(sheet, title, rows):
    """Give the number formats of a column's first rows, for figures that need no exponent."""
    first = cell_under(sheet, title)
    return {sheet.cell(first.row + step, first.column).number_format.rpartition(";")[2] for step in range(rows)}


@pytest.mark.parametrize(("title", "decimals"), [("Tune-up\npower (mW)", 2), ("Ratio", 6), ("Limit\n(mW/cm²)", 3)])
def test_the_figures_of_a_column_have_the_same_decimals(title, decimals):
    results = annotated([row[1:] for row in ACCESS_POINT]).active

    assert formats_under(results, title, 4) == {"0." + "0" * decimals}


@pytest.mark.parametrize(("duties", "shown"), [((50, 0.5), "0.000%"), ((100, 50), "0.0%")])
def test_the_duty_cycles_of_the_inputs_have_the_same_decimals(duties, shown):
    rows = [[name, 2440, 0, 20, 20, f"{duty} %"] for name, duty in zip("AB", duties, strict=True)]
    results = annotated([[*HEADER, "Duty cycle"], *rows]).active

    assert formats_under(results, "Duty\ncycle", 2) == {shown}


def test_our_columns_beside_the_table_have_the_decimals_of_the_results_down_to_the_overall_ratio():
    lab = annotated(ACCESS_POINT)["MPE"]

    assert formats_under(lab, "FCC limit (mW/cm²)", 4) == {"0.000"}
    assert formats_under(lab, "S (mW/cm²)", 4) == formats_under(lab, "FCC ratio", 5) == {"0.000000"}


PORTABLE = [HEADER, ["A", 2412, 0, 0, 0.5], ["B", 2412, 0, 13, 0.5]]
TIMED = [[*HEADER, "On time (s)", "Period (s)"], ["A", 2440, 0, 30, 25, 600, 1200], ["B", 2440, 0, 30, 25, 0.5, 100]]
DISH = [["Aperture antenna method"], [*HEADER[:4], "Dish diameter (m)"], ["Uplink", "14000-14500", 41, 30, 1]]


@pytest.mark.parametrize(
    ("rows", "title", "shown"),
    [
        (PORTABLE, "Value", "0.00"),  # 1.00 and 19.95 mW
        (PORTABLE, "Fraction", "0.0000"),
        (TIMED, "Average\npower (mW)", "0.00"),  # 666.67 and 5.00 mW
        (TIMED, "Duty in the\nworst window", "0.000%"),  # 66.667 and 0.500 %
        (DISH, "Power at the\nfeed (mW)", "0.0"),
        (DISH, "Density\n(mW/cm²)", "0.00000"),  # from 0.50930 at the surface to about 0.003 off the axis
    ],
)
def test_the_tables_of_exemptions_averaging_and_apertures_have_even_decimals(rows, title, shown):
    assert formats_under(annotated(rows).active, title, 2) == {shown}


def test_a_ratio_that_barely_fails_is_shown_as_over_one():
    results = annotated([WATTS, ["A", 2412, 0, AT_THE_LIMIT_W * 1.00002, 20]])["MPE Results"]

    ratio = cell_under(results, "Ratio")
    formats = [
        rule.dxf.numFmt for each in results.conditional_formatting if ratio.coordinate in each for rule in each.rules
    ]
    assert [look.formatCode for look in formats] == ['">"0.0000']
    assert cell_under(results, "Margin\n(dB)").value == -0.01
    assert cell_under(results, "Minimum\ndistance (cm)").value == 20.01


def test_a_tiny_ratio_keeps_its_digits():
    ratio = cell_under(annotated([HEADER, ["NFC", 2412, 0, -40, 20]])["MPE Results"], "Ratio")

    assert ratio.value == pytest.approx(1e-4 / 1000 / AT_THE_LIMIT_W)
    assert ratio.number_format.startswith("[<0.001]0.000E+00")


def test_formulas_read_like_the_textbook():
    results = annotated([HEADER, ["A", 900, 2, 18, 20]], data_only=False)["MPE Results"]

    row = cell_under(results, "Read from").row
    assert cell_under(results, "Tune-up\npower (mW)").value == "=10^('MPE'!$D$2/10)"
    assert results[f"J{row}"].value == f"=H{row}/(4*PI()*I{row}^2)"


def test_routes_are_shown_only_where_they_decide():
    mobile, portable = (filled(annotated([HEADER, ["A", 2412, 0, 3, cm]])["MPE Results"]) for cm in (20, 0.5))

    assert [any("Route" in row for row in rows) for rows in (mobile, portable)] == [False, True]


@pytest.mark.parametrize("name", ['=HYPERLINK("x")', "<r><t>x</t></r>", 'a "b" & <c>', "+1", "http://example.com"])
def test_a_name_stays_text_on_every_sheet(name):
    file = BytesIO()
    lab = openpyxl.Workbook()
    for row in (HEADER, [name, 2412, 2, 18, 20], ["B", 915, 2, None, 20]):
        lab.active.append(row)
    lab.active["A2"].data_type = "s"
    lab.save(file)

    copy = study(open_book(file.getvalue(), "lab.xlsx"), choose_options()).annotated("0" * 64)

    cells = [cell for row in openpyxl.load_workbook(BytesIO(copy))["MPE Results"].iter_rows() for cell in row]
    assert {(cell.data_type, cell.hyperlink) for cell in cells if cell.value == name} == {("s", None)}


def test_a_finding_links_to_its_cell_and_is_told_beside_its_row():
    workbook = annotated({"Wi-Fi, 5 GHz": [HEADER, ["A", 2412, 2, "TBD", 20]]})

    assert cell_under(workbook["MPE Findings"], "Cell").hyperlink.location == "'Wi-Fi, 5 GHz'!D2"
    assert filled(workbook.worksheets[0])[1][-2:] == ["INCOMPLETE", 'D2: A: power "TBD" is not a number.']
    assert "D2" in [str(each.sqref) for each in workbook.worksheets[0].conditional_formatting]


def test_manual_calculation_is_turned_off_since_it_would_leave_a_stale_pass():
    lab, file = openpyxl.load_workbook(BytesIO(xlsx([HEADER, ["A", 2412, 2, 18, 20]]))), BytesIO()
    lab.calculation.calcMode = "manual"
    lab.save(file)

    copy = study(open_book(file.getvalue(), "lab.xlsx"), choose_options()).annotated("0" * 64)

    modes = [b'calcMode="manual"' in zipfile.ZipFile(each).read("xl/workbook.xml") for each in (file, BytesIO(copy))]
    assert modes == [True, False]


def test_a_section_that_would_be_cut_begins_a_new_page():
    rows = PAGE_POINTS // ROW_POINTS

    assert page_breaks([10, rows - 3], rows, {}) == []
    assert page_breaks([10, rows - 3], rows + 2, {}) == [rows - 3]
    assert page_breaks([10], 10 * rows, {}) == []


def test_a_measured_sar_is_shown_without_a_density_that_plays_no_part():
    results = annotated([[*HEADER, "Measured SAR (W/kg)"], ["LTE", 1850, 2, 24, 0, 0.8]]).active
    shown = [cell_under(results, title).value for title in ("Limit\n(mW/cm²)", "Ratio", "Minimum\ndistance (cm)")]
    assert shown == [UNKNOWN, 0.5, UNKNOWN]
    assert ["Limits used"] not in filled(results)
