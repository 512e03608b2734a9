import json
import math
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.batch.archive import FLIPS, LOUD, PAIR, QUIET, fill, listing, visible
from tests.workbooks import HEADER, save

PRODUCTS = Path(__file__).parents[2] / "sample_workbooks" / "products"
MISPRINTED = [[*HEADER, "Power density (mW/cm2)"], [*QUIET[1], 0.0199]]


def test_the_sample_products_pass_and_are_skipped_the_second_time(mpexl):
    samples = len(list(PRODUCTS.glob("*.xlsx")))
    status, out, errors = mpexl("run", PRODUCTS)

    assert (status, errors) == (0, "")
    assert f"{samples} products in {samples} files: {samples} pass." in out
    assert len(visible("mpexl-out")) == samples + 1
    assert f"Skipped {samples} unchanged workbooks" in mpexl("run", PRODUCTS)[1]


@pytest.mark.parametrize(
    ("rows", "options", "status"),
    [
        (QUIET, [], 0),
        (LOUD, [], 1),
        (PAIR, [], 1),
        (PAIR, ["--simultaneous", "none"], 0),
        (LOUD, ["--distance", "0.3 m"], 0),
        (LOUD, ["--exposure", "occupational"], 0),
        (FLIPS, ["--reflection", "2.56"], 1),
        (MISPRINTED, [], 0),
        (MISPRINTED, ["--strict"], 1),
        ([["Invoice", 12]], [], 2),
    ],
)
def test_the_exit_status_follows_the_verdict(mpexl, rows, options, status):
    fill(a=rows)
    assert mpexl("check", "in", "--rules", "fcc", *options)[0] == status
    assert visible(".") == ["in/a.xlsx"]


@pytest.mark.parametrize(
    "options",
    [["--rules", "fcx"], ["--distance", "far"], ["--jobs", "0"], ["--profile", "x.toml"], ["--rules-file", "x.toml"]],
)
def test_a_wrong_call_gets_one_line_and_writes_nothing(mpexl, options):
    fill(a=QUIET)
    status, out, errors = mpexl("run", "in", "--json", *options)

    assert (status, out, errors.count("\n")) == (2, "", 1)
    assert options[1] in errors
    assert not Path("mpexl-out").exists()


def test_json_is_all_that_is_printed(mpexl):
    fill(a=QUIET)
    printed = json.loads(mpexl("run", "in", "--json", "--rules", "fcc")[1])

    assert printed["schema"] == 1
    (product,) = printed["workbooks"][0]["products"]
    assert product["modes"][0]["cell"] == "MPE!A2"
    assert product["totals"][0]["ratio"] == pytest.approx(10 / (4 * math.pi * 20**2), rel=1e-12)


def test_one_workbook_shows_its_modes_and_findings(mpexl):
    fill(a=MISPRINTED)
    lines = mpexl("check", "in/a.xlsx", "--rules", "fcc")[1].splitlines()

    assert ["BLE", "2450", "10", "20", "0.001989", "0.001989", "PASS"] in [line.split() for line in lines]
    assert any(line.startswith("error: MPE!F2: ") for line in lines)


def test_many_workbooks_show_the_changed_verdicts_first(mpexl):
    fill(a=LOUD, b=FLIPS)
    status, out, _ = mpexl("check", "in/*.xlsx", "in/missing.xlsx", "--rules", "ised-6", "--baseline", "ised-4")

    rows = [line.split() for line in out.splitlines()]
    assert rows[2][:5] == ["b.xlsx", "FAIL", "PASS", "1.46", "0.792"]
    assert rows[3][:2] == ["a.xlsx", "FAIL"]
    assert "missing.xlsx does not exist" in out
    assert "1 verdict changed from ised-4." in out
    assert status == 2


def test_a_name_is_never_markup_or_a_control_code(mpexl):
    fill(a=[HEADER, ["[red]BLE\x1b[2J", 2450, 0, 10, 20]])
    out = mpexl("check", "in")[1]

    assert "[red]BLE" in out
    assert "\x1b" not in out


def python(*arguments, **environment):
    return subprocess.run([sys.executable, *arguments], capture_output=True, env=os.environ | environment, check=True)


def test_a_legacy_code_page_shows_what_it_can(tmp_path):
    fill(tmp_path, 无线=[HEADER, ["Gerät 蓝牙", 2450, 0, 10, 20]])
    done = python("-m", "mpexl", "run", tmp_path, "-o", tmp_path / "out", PYTHONIOENCODING="cp1252")

    assert "Gerät ??" in done.stdout.decode("cp1252")
    assert (tmp_path / "out" / "无线.mpe.xlsx").is_file()


@pytest.mark.parametrize("command", [[], ["run"]])
def test_help_imports_no_pandas(command):
    done = python("-X", "importtime", "-m", "mpexl", *command, "--help")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}

    assert "typer" in imported
    assert not imported & {"pandas", "numpy", "openpyxl"}


def test_a_run_on_a_copy_names_the_options_that_it_leaves_out(mpexl):
    save(Path("lab.xlsx"), QUIET)
    assert mpexl("run", "lab.xlsx", "--distance", "5mm", "--rules", "fcc", "--baseline", "fcc-v06")[0] == 1

    status, out, _ = mpexl("check", "mpexl-out/lab.mpe.xlsx", "--rules", "ised")

    assert status == 0
    assert "warning: The workbook was annotated with --distance 0.5cm, which this run leaves out." in out
    assert "leaves out" not in mpexl("check", "mpexl-out/lab.mpe.xlsx", "--rules", "fcc", "--distance", "1cm")[1]


def test_a_setting_that_does_not_suit_a_file_names_the_file(mpexl):
    save(Path("lab.xlsx"), QUIET)
    Path("house.toml").write_text(
        'format = 1\nid = "house"\ntitle = "House"\nauthority = "House"\n[limits.general]\nclause = "1"\n'
        'source = "Policy"\nchecked = "primary"\nunit = "mW/cm2"\nrows = [{ mhz = [30, 6000], s = 0.1 }]'
    )

    status, out, _ = mpexl("check", "lab.xlsx", "--rules-file", "house.toml", "--exposure", "both")

    assert status == 2
    assert "error: lab.xlsx: The rule house has no occupational limits." in out


def test_an_empty_name_is_not_the_working_folder(mpexl):
    save(Path("lab.xlsx"), QUIET)

    assert mpexl("check", "") == (2, "", "mpexl: An input's name is empty. Name a file, a folder or a pattern.\n")


def test_a_sum_of_small_terms_does_not_hide_a_mode_near_its_threshold(mpexl):
    """RSS-102 Issue 6 exempts 3 mW at 2450 MHz and 5 mm, and counts a quarter of each fraction in a sum."""
    save(Path("tag.xlsx"), [[*HEADER[:3], "Power (mW)", HEADER[4]], ["A", 2450, 0, 2.7, 0.5], ["B", 2450, 0, 0.3, 0.5]])
    options = ("--rules", "ised", "--simultaneous", "all")

    out = " ".join(mpexl("run", "tag.xlsx", *options)[1].split())

    assert "Worst case 0.9 PASS Margin, dB 0.45" in out
    assert "Ratio is 1 at" not in out  # that distance is of densities, which decide nothing here
    (product,) = json.loads(mpexl("check", "tag.xlsx", "--json", *options)[1])["workbooks"][0]["products"]
    assert (product["totals"][0]["ratio"], product["totals"][0]["highest_ratio"]) == pytest.approx((0.25, 0.9))
    (row,) = listing("Products", "mpexl-out/summary.xlsx")
    assert (row["ised-6 ratio"], row["Margin dB"], row["Ratio is 1 at cm"]) == (pytest.approx(0.9), 0.45, "–")
    results = openpyxl.load_workbook("mpexl-out/tag.mpe.xlsx", data_only=True)["MPE Results"]
    assert [cell.value for cell in results[10][5:8]] == [pytest.approx(0.9), 0.45, "–"]


def test_many_rules_break_no_figure_in_two(mpexl):
    save(Path("lab.xlsx"), [HEADER, ["A", 2450, 0, 0, 20]])

    out = mpexl("check", "lab.xlsx", "--rules", "fcc,fcc-v06,ised-4,eu,japan,icnirp-2020", "--exposure", "both")[1]

    rows = [line.split()[1:-1] for line in out.splitlines() if line.startswith("A ")]
    assert len(rows) > 1
    assert [cell for row in rows for cell in row][::2] == ["0.0001989"] * 6  # 1 mW over 4π × 20² cm², against 1
