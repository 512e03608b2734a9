import json
import math
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pytest

import mpexl
from tests.workbooks import HEADER, save

SPHERE_CM2 = 4 * math.pi * 20**2
ROWS = [["BLE", 2402, 2, 8, 20], ["LoRa", 915, 3, 27, 20]]  # 10 mW and 1 W of EIRP
RATIOS = [10 / SPHERE_CM2, 1000 / SPHERE_CM2 / (915 / 1500)]


@pytest.fixture
def frame():
    return pd.DataFrame(ROWS, columns=["mode", "frequency_mhz", "gain_dbi", "power_dbm", "distance_cm"])


def test_a_dataframe_gives_the_figures_of_the_formula(frame):
    results = mpexl.check(frame, rules="fcc", simultaneous="all")

    assert results.verdict == "pass"
    assert list(results.modes.ratio) == pytest.approx(RATIOS)
    assert list(results.totals.ratio) == pytest.approx([sum(RATIOS)])
    assert list(results.products.dominant_mode) == ["LoRa"]


def test_a_file_gives_the_same_and_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = mpexl.check(save(Path("lab.xlsx"), [HEADER, *ROWS]), rules=["fcc"])

    assert list(results.modes.ratio) == pytest.approx(RATIOS)
    assert list(results.modes.cell) == ["MPE!A2", "MPE!A3"]
    assert json.loads(results.to_json())["workbooks"][0]["file"] == "lab.xlsx"
    assert [path.name for path in tmp_path.iterdir()] == ["lab.xlsx"]


def test_run_writes_a_copy_and_says_where(tmp_path):
    results = mpexl.run([save(tmp_path / "lab.xlsx", [HEADER, *ROWS])], tmp_path / "out")

    assert list(results.products.output) == [str(tmp_path / "out" / "lab.mpe.xlsx")]
    assert "MPE Results" in pd.read_excel(results.products.output[0], sheet_name=None, engine="openpyxl")


@pytest.mark.parametrize("name", ["mode", None])
def test_an_index_of_names_names_the_modes(frame, name):
    results = mpexl.check(frame.set_index("mode").rename_axis(name), rules="fcc")
    assert list(results.modes["mode"]) == ["BLE", "LoRa"]


@pytest.mark.parametrize("gap", [None, math.nan, pd.NA, math.inf, "TBD", pd.Timestamp("2024-01-02"), [1, 2]])
def test_a_power_that_is_no_number_is_incomplete(frame, gap):
    frame["power_dbm"] = pd.Series([Decimal(8), gap], dtype=object)
    results = mpexl.check(frame, rules="fcc")

    assert list(results.modes.verdict) == ["pass", "incomplete"]
    assert math.isnan(results.products.ratio[0])
    assert "DataFrame!D3" in set(results.findings.cell)


def test_a_file_that_cannot_be_read_is_a_row_and_empty_tables_keep_their_columns(tmp_path):
    results = mpexl.check(tmp_path / "missing.xlsx")

    assert list(results.products.verdict) == ["error"] == [results.verdict]
    assert results.modes.empty
    assert results.modes.ratio.dtype == float


def test_results_cannot_be_taken_for_a_pass(frame):
    with pytest.raises(TypeError, match="verdict"):
        bool(mpexl.check(frame))


def test_a_wrong_call_raises(frame):
    with pytest.raises(mpexl.SettingsError, match="fcx"):
        mpexl.check(frame, rules="fcx")
    with pytest.raises(mpexl.SettingsError, match="no workbook to annotate"):
        mpexl.run(frame)
    with pytest.raises(mpexl.InputError, match="holds no calculation"):
        mpexl.check(frame[["mode"]])
    with pytest.raises(TypeError, match="distanse"):
        mpexl.check(frame, distanse=25)


def test_one_rules_file_needs_no_list(tmp_path):
    house = tmp_path / "house.toml"
    house.write_text('format = 1\nid = "house"\ntitle = "House"\nauthority = "House"\nbased_on = "fcc"')

    results = mpexl.check(save(tmp_path / "lab.xlsx", [HEADER, *ROWS]), rules="house", rules_files=str(house))

    assert list(results.totals.rule) == ["house"]
