import csv
import math
from pathlib import Path

import openpyxl
import pytest

from tests.batch.archive import FLIPS, LOUD, PAIR, QUIET, fill, listing
from tests.libreoffice import convert, needs_libreoffice
from tests.workbooks import HEADER

SPHERE_CM2 = 4 * math.pi * 20**2


def test_products_stand_worst_first_with_their_figures(run):
    fill(a=QUIET, b=FLIPS, c=PAIR, d=LOUD)
    Path("in/e.xlsx").write_bytes(b"%PDF")
    run()

    products = listing("Products")
    assert [(row["Product"], row["Verdict"]) for row in products] == [
        *[("e.xlsx", "ERROR"), ("d", "FAIL"), ("c", "INCOMPLETE"), ("b", "PASS"), ("a", "PASS")]
    ]
    loud = products[1]
    assert loud["fcc ratio"] == pytest.approx(10_000 / SPHERE_CM2)
    assert loud["Margin dB"] == -2.99  # -2.987, rounded down
    assert loud["Ratio is 1 at cm"] == 28.21  # 28.2095, rounded up
    assert loud["Dominant mode"] == "Link"
    assert [row["Mode"] for row in listing("Modes")] == ["BLE", "WLAN", "Alpha", "Beta", "Link"]
    assert "is damaged" in listing("Errors")[0]["Why, and what to do"]
    assert {Path(row["File"]).stem for row in listing("Findings") if row["Severity"] == "error"} >= {"c", "e"}


def test_the_summary_can_be_filtered_and_links_to_the_copies(run):
    fill("in/sub", a=QUIET)
    run()

    summary = openpyxl.load_workbook("out/summary.xlsx")
    products = summary["Products"]
    assert products.auto_filter.ref.startswith("A4:")
    assert products.freeze_panes == "B5"
    (link,) = [cell.hyperlink.target for cell in products[5] if cell.hyperlink]
    assert Path("out", link.replace("\\", "/")).is_file()
    assert len(summary["Margins"]._charts) == 1


def test_with_a_baseline_the_verdicts_that_change_come_first(run):
    fill(a=QUIET, b=LOUD, c=FLIPS)
    run(rules="ised-6", baseline="ised-4")

    flipped, *others = listing("Products")
    assert (flipped["Product"], flipped["Changed from"], flipped["Verdict"]) == ("c", "PASS", "FAIL")
    assert flipped["Baseline ised-4 ratio"] == pytest.approx(10**3.6 / SPHERE_CM2)
    assert flipped["ised-6 ratio"] == pytest.approx(10**3.6 / SPHERE_CM2 / (0.002619 * 2450**0.6834))
    assert [(row["Product"], row["Changed from"]) for row in others] == [("b", None), ("a", None)]


def read_csv(table):
    with Path(f"out/summary.{table}.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_csv_tables_hold_unrounded_numbers_and_the_files_that_were_not_read(run):
    fill(a=LOUD)
    Path("in/b.xlsx").write_bytes(b"")
    run(csv=True)

    loud, empty = read_csv("products")
    assert float(loud["margin_db"]) == pytest.approx(-10 * math.log10(10_000 / SPHERE_CM2), rel=1e-12)
    assert (empty["verdict"], empty["ratio"]) == ("error", "")


@pytest.mark.parametrize("name", ["=SUM(1)", "+BLE", "-BLE", "@BLE"])
def test_a_name_like_a_formula_stays_text(run, name):
    workbook = openpyxl.Workbook()
    for row in (HEADER, [name, 2450, 0, 10, 20]):
        workbook.active.append(row)
    workbook.active["A2"].data_type = "s"
    Path("in").mkdir()
    workbook.save("in/a.xlsx")
    run(csv=True)

    assert read_csv("modes")[0]["mode"] == f"'{name}"
    cell = openpyxl.load_workbook("out/summary.xlsx")["Modes"]["B5"]
    assert (cell.value, cell.data_type) == (name, "s")


@needs_libreoffice
def test_libreoffice_opens_the_summary(run):
    fill(**{"a & b #1": QUIET, "无线": LOUD})
    run()

    saved = convert("out/summary.xlsx", "xlsx", "saved")
    assert [row["Product"] for row in listing("Products", saved)] == ["无线", "a & b #1"]


def test_comparing_two_editions_of_one_rule_warns_of_no_other_rule_that_a_sheet_names(run):
    fill(a=[["Evaluation by FCC 47 CFR 1.1310 and RSS-102 Issue 6"], *QUIET])

    alone, compared = (run(rules="ised-6", baseline=baseline).findings for baseline in (None, "ised-4"))
    assert list(alone.query("code == 'relaxed'").severity) == ["warning"]
    assert list(compared.severity) == ["info"]
