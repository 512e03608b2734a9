"""A row that is stamped is the row that the code would have written."""

import random
import zipfile
from io import BytesIO

import pytest

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.sheets import open_book
from mpexl.sheets.grafting.authoring import GraftSheet
from mpexl.writing.results.stamping import Stamps
from tests.workbooks import HEADER, studied
from tests.writing import test_live, test_methods

MADE = test_live.MADE | test_methods.MADE
AT_THE_LIMIT_DBM = 37.01269855350059  # 1 mW/cm² at 20 cm
NAMES = ["LTE <B2> & {0}", '"Wi-Fi" _x000D_', "\ue001 BLE", "=1+1", "0", "蓝牙"]


@pytest.fixture(autouse=True)
def fixed_time(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")


def parts(found):
    with zipfile.ZipFile(BytesIO(found.annotated("0" * 64))) as copy:
        return {name: copy.read(name).split(b"<c ") for name in copy.namelist()}


def assert_same_both_ways(found, monkeypatch):
    stamped = parts(found)
    monkeypatch.setattr(Stamps, "enabled", False)
    assert stamped == parts(found)


@pytest.mark.parametrize("path", test_live.SAMPLES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_sample_is_the_same_with_and_without_stamps(path, monkeypatch):
    assert_same_both_ways(study(open_book(path.read_bytes(), path.name), choose_options()), monkeypatch)


@pytest.mark.parametrize("name", MADE)
def test_each_method_is_the_same_with_and_without_stamps(name, monkeypatch):
    rows, options = MADE[name]
    assert_same_both_ways(studied(rows, **options), monkeypatch)


@pytest.mark.parametrize("seed", range(6))
def test_rows_that_pass_fail_or_lack_inputs_are_the_same_with_and_without_stamps(seed, monkeypatch):
    pick = random.Random(seed).choice
    rows = [
        [
            f"{pick(NAMES)} {number}".lstrip("="),
            pick([14, 160, 915, "824-849", 2440, 2440, 28000]),
            pick([0, 0, -3, 6.5, "2 dBi", None]),
            pick([0, 20, 50, AT_THE_LIMIT_DBM, AT_THE_LIMIT_DBM + 1e-12, "23±1", None]),
            pick([20, 20, 20, 150, 5]),
            pick([100, 100, 25, 0.05]),
        ]
        for number in range(40)
    ]
    options = [{}, {"reflection": 2.56, "exposure": "both"}, {"rules": "fcc,eu,japan", "distance": "30 cm"}][seed % 3]
    sheet = [[*HEADER, "Duty cycle (%)"], *rows]
    if seed % 2 == 0:  # half of the sheets have no column for the duty cycle
        sheet = [row[:-1] for row in sheet]
    assert_same_both_ways(studied({"It's {1} & \ue000": sheet}, **options), monkeypatch)


def test_every_row_of_a_plain_table_is_stamped(monkeypatch):
    written, write_stamp = [], GraftSheet.write_stamp
    monkeypatch.setattr(GraftSheet, "write_stamp", lambda *given: written.append(given[0].name) or write_stamp(*given))
    studied([HEADER, ["A", 2412, 2, 18, 20], ["B", 915, 2, 40, 20]], rules="fcc,ised").annotated("0" * 64)
    assert written == ["MPE Results"] * 6 + ["MPE"] * 2
