"""A user's rules file goes through the same strict loader as ours."""

import re
from pathlib import Path

import pytest
from pytest import approx

from mpexl.errors import SettingsError
from mpexl.rules import catalogue
from mpexl.toml_files import Document
from tests.workbooks import HEADER, cells_with, result_of

HOUSE = """format = 1
id = "house"
title = "House limits"
authority = "House"

[limits.general]
clause = "Policy 7"
source = "The policy"
checked = "primary"
unit = "W/m2"
rows = [{ mhz = [10, 400], s = 1 }, { mhz = [400, 6000], s = "f/400" }]
"""
ROUTE = """
[[routes]]
id = "house-sar"
kind = "sar-table"
title = "SAR exemption"
clause = "Policy 8"
source = "The policy"
checked = "primary"
compares = "power"
mhz = [10, 6000]
interpolate_distance = false
columns_mm = [5, 10]
rows = [[300, 40, 80], [5800, 4, 8]]
"""
WLAN = [HEADER, ["WLAN", 2400, 0, 30, 20]]


def load(text):
    return catalogue((Document(name="house.toml", text=text),))


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "house.toml"
        path.write_text(text, encoding=encoding)
        return path

    return write


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "", "has no format version"),
        ("format = 1", "format = true", "has no format version"),
        ("format = 1", "format = 2", "needs a newer mpexl"),
        ('id = "house"', "id = house", "is not valid TOML"),
        ('id = "house"', 'id = "ised"', 'the name "ised" is taken'),
        ('id = "house"', 'id = "House rule"', "id: String should match"),
        ('id = "house"', 'id = "house"\nbased_on = "ncc"', "based_on must be one of fcc, "),
        ('id = "house"', 'id = "house"\nsuperseded_by = "ncc"', "superseded_by must be one of fcc, "),
        ('clause = "Policy 7"', "", "limits.general.clause: Field required"),
        ('clause = "Policy 7"', 'claus = "Policy 7"', "unknown key limits.general.claus. Allowed here: clause, source"),
        ("[limits.general]", "[limits.public]", "'general' or 'occupational'"),
        ('"W/m2"', '"W/cm2"', "'mW/cm2' or 'W/m2'"),
        ("s = 1 ", "s = 0 ", "limits.general.rows.1.s: 0 is no limit"),
        ("s = 1 ", "s = -1 ", "-1 is no limit"),
        ("s = 1 ", "s = inf ", "inf is no limit"),
        ("s = 1 ", "s = true ", "True is no limit"),
        ("s = 1 ", "e = 1e200, h = 1 ", "is no limit"),
        (", s = 1 ", " ", "a row needs a limit"),
        ('"f/400"', '"f/0"', "'f/0' is no limit"),
        ('"f/400"', '"f^999"', "is no limit"),
        ('"f/400"', '"max(f, 2)"', "is no limit"),
        ("[400, 6000]", "[500, 6000]", "a row ends at 400 MHz but the next begins at 500 MHz"),
        ("[400, 6000]", "[300, 6000]", "a row ends at 400 MHz but the next begins at 300 MHz"),
        ("[400, 6000]", "[400, 60]", "must run from low to high"),
        ("{ mhz = [400, 6000],", "{ mhz = [400, 500], e = 9 }, { mhz = [500, 6000],", "no limit from 400 to 500 MHz"),
        ('"sar-table"', '"lookup"', "'power-table', 'sar-curve'"),
        ("columns_mm", "column_mm", "unknown key routes.1.sar-table.column_mm. Allowed here: .*columns_mm"),
        ("[5800, 4, 8]", "[5800, 4]", "one power for each of columns_mm"),
        ("[5, 10]", "[10, 5]", "distances and frequencies must rise"),
        ("mhz = [10, 6000]\n", "mhz = [10, 60000]\n", "reaches too far past the last row"),
        ("mhz = [10, 6000]\n", "mhz = [10, 6000]\nfrom_cm = 5\nto_cm = 1\n", "must run from low to high"),
    ],
)
def test_a_mistake_is_refused_with_its_place(old, new, message):
    assert (HOUSE + ROUTE).count(old) == 1
    with pytest.raises(SettingsError, match=f"^house.toml: .*{message}"):
        load((HOUSE + ROUTE).replace(old, new))


@pytest.mark.parametrize(
    ("entry", "at_100_mhz"),
    [("f", 100), ("f/1500", 1 / 15), ("180 / f^2", 0.018), ("6.67e-5*f", 6.67e-3), ("f^0.5/237.8", 10 / 237.8)],
)
def test_a_limit_may_be_any_power_law_of_the_frequency(entry, at_100_mhz):
    table = load(HOUSE.replace("s = 1 ", f's = "{entry}" ')).find("house").table("general")
    assert table.density_limit(100, 100).limit * 10 == approx(at_100_mhz)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_rule_is_evaluated_beside_the_usual_ones(file, encoding):
    totals = result_of(WLAN, rules_files=[file(HOUSE, encoding)]).products[0].totals
    assert [total.rule for total in totals] == ["fcc", "ised-6", "house"]
    assert totals[2].ratio == approx(totals[0].ratio * 10 / 6)


def test_a_file_that_cannot_be_read_says_why(file, tmp_path):
    with pytest.raises(SettingsError, match="is not UTF-8 text"):
        Document.read(file("# 10 µT", "cp1252"))
    with pytest.raises(SettingsError, match="cannot be read"):
        Document.read(tmp_path / "none.toml")


def test_a_tier_that_the_rule_lacks_is_refused(file):
    with pytest.raises(SettingsError, match="house has no occupational limits"):
        result_of(WLAN, rules_files=[file(HOUSE)], exposure="both")


def test_a_rule_based_on_another_takes_what_it_does_not_give():
    known = load(HOUSE.replace('authority = "House"', 'based_on = "ised-6"'))
    house, ised = known.find("house"), known.find("ised")
    assert (house.routes, house.authority, house.aliases, list(house.limits)) == (ised.routes, "ISED", (), ["general"])


def test_the_example_in_the_manual_works(file):
    manual = (Path(__file__).parents[2] / "docs" / "own-rules.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    result = result_of([*WLAN, ["BLE", 2400, 0, 0, 1]], rules="house", rules_files=[file(example)], simultaneous="none")
    assert [mode.results[0].method for mode in result.products[0].modes] == ["density", "exemption"]
    assert (result.verdict, cells_with(result, "unchecked_figure")) == ("pass", [])
