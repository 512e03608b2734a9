"""The sample workbooks, against the figures that their reports published or our own arithmetic."""

import math
from pathlib import Path

import openpyxl
import pytest

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.sheets import open_book
from mpexl.writing.exhibit.template import Template
from sample_workbooks.make import REPORT, SAMPLES, filed_report, make
from tests.sheets.reports import sheet_of
from tests.workbooks import cells_with, modes_of

FOLDER = Path(__file__).parents[1] / "sample_workbooks"
PRODUCTS = [name for name in SAMPLES if not name.startswith("audit/")]


def sample(name, **options):
    return study(open_book((FOLDER / name).read_bytes(), name), choose_options(**options)).result


def published(*figures):
    """Within one unit of the last digit printed, or 0.4 %: the labs went on from gains rounded to three digits."""
    return [pytest.approx(float(text), rel=0.004, abs=10 ** -len(text.partition(".")[2])) for text in figures]


def totals(result):
    return [total.ratio for total in result.products[0].totals]


@pytest.mark.parametrize("name", PRODUCTS)
def test_every_product_passes_with_its_printed_figures_checked_and_right(name):
    result = sample(name)
    assert result.verdict == "pass"
    assert result.figures_checked > 0
    assert [finding for finding in result.findings if finding.severity == "error"] == []


def test_the_handheld_loop_gives_its_reports_densities_limits_and_sums():
    result = sample("products/handheld_loop.xlsx")
    assert [mode.density_mw_cm2 for mode in modes_of(result)] == published("0.0479", "0.0287", "0.0020")
    assert [mode.results[1].limit_mw_cm2 * 10 for mode in modes_of(result)] == published("5.36", "9.69", "5.35")
    assert totals(result) == published("0.0499", "0.0931")


def test_the_bluetooth_module_gives_its_reports_eirp_and_density_under_issue_5():
    (mode,) = modes_of(sample("products/bluetooth_module.xlsx"))
    assert [mode.eirp_mw, mode.density_mw_cm2] == published("21.1", "0.004")
    assert [result.rule for result in mode.results] == ["fcc", "ised-5"]


def test_the_periodic_transmitter_gives_its_reports_limits_and_margins_in_both_tiers():
    (mode,) = modes_of(sample("products/periodic_transmitter.xlsx", exposure="both"))
    assert [mode.density_mw_cm2 * 10] == published("0.001534")
    assert [result.limit_mw_cm2 for result in mode.results] == pytest.approx([0.213, 1.065, 0.1348, 1.153803], abs=1e-6)
    assert [result.margin_db for result in mode.results] == pytest.approx([31.43, 38.42, 29.44, 38.76], abs=0.01)


def test_the_wifi_nfc_device_gives_its_reports_ratios_and_worst_pair():
    result = sample("products/wifi_nfc_device.xlsx")
    ratios = [mode.results[0].ratio for mode in modes_of(result)]
    assert ratios == published("0.0207", "0.0012", "0.0023", "0.0125", "0.0102", "0.000002")
    assert result.products[0].totals[0].modes == ["2.4G Wi-Fi", "NFC"]


def test_the_gateway_gives_its_reports_densities_and_sum():
    result = sample("products/cellular_gateway.xlsx")
    densities = [mode.density_mw_cm2 for mode in modes_of(result)]
    assert densities == published("0.0629", "0.002443", "0.000131", "0.0878")
    assert totals(result) == published("0.26413", "0.26413")


def test_the_gateway_as_published_has_both_of_its_slips_found():
    result = sample("audit/cellular_gateway.xlsx")
    assert result.verdict == "incomplete"
    assert cells_with(result, "value_mismatch") == ["B22"]
    assert cells_with(result, "claim_contradicted") == ["A50"]


def test_the_access_point_is_judged_in_each_market_by_its_own_sheet():
    result = sample("made_up/access_point.xlsx")
    rules = [[each.rule for each in mode.results] for mode in modes_of(result)]
    assert rules == [["fcc", "ised-6"]] * 6 + [["eu"]] * 5
    assert totals(result)[2] == pytest.approx((100 + 1000 + 10**2.3 + 10) / (4 * math.pi * 20**2))


def test_the_cellular_module_gets_a_gain_for_each_band_and_none_for_the_hosts_radios():
    table = {line.band: line for line in sample("made_up/cellular_module.xlsx").products[0].gain_table}
    assert list(table) == ["LTE B2", "LTE B5", "LTE B12", "LTE B66", "NR n5", "NR n41", "NR n77"]
    assert (table["NR n77"].gain_dbi, table["NR n77"].binds) == (pytest.approx(30 - 26.5), "cap")
    assert table["LTE B12"].binds == "sums"


@pytest.mark.parametrize("name", ["made_up/access_point.xlsx", "made_up/cellular_module.xlsx"])
def test_the_exhibit_of_a_product_with_markets_or_a_gain_table_reads_back_to_its_sums(name):
    original = study(open_book((FOLDER / name).read_bytes(), name), choose_options())
    result = study(open_book(original.exhibit("0" * 64, Template()), "exhibit.docx"), choose_options()).result
    assert result.verdict == "pass"
    assert totals(result) == pytest.approx(totals(original.result), rel=1e-3)


def content(path, stored_values):
    cells = (cell for sheet in openpyxl.load_workbook(path, data_only=stored_values) for row in sheet for cell in row)
    return {(cell.parent.title, cell.coordinate): cell.value for cell in cells if cell.value is not None}


def test_the_script_makes_the_committed_workbooks(tmp_path):
    make(tmp_path)
    assert {path.relative_to(FOLDER).as_posix() for path in FOLDER.glob("*/*.xlsx")} == set(SAMPLES)
    for name in SAMPLES:
        assert content(tmp_path / name, False) == content(FOLDER / name, False)
        stored = content(FOLDER / name, True)
        close = {
            at: value if isinstance(value, str) else pytest.approx(value, rel=1e-9) for at, value in stored.items()
        }
        assert content(tmp_path / name, True) == close


def test_the_filed_report_is_what_the_script_makes_and_has_its_wrong_figure_found_on_page_2():
    assert sheet_of(filed_report()) == sheet_of((FOLDER / REPORT).read_bytes())
    (finding,) = sample(REPORT).findings
    assert (finding.page, finding.printed, finding.recomputed) == (2, "0.0397 mW/cm²", "0.1255 mW/cm²")
