"""The rules of a workbook in which only the headers name any."""

import pytest

from tests.workbooks import HEADER, result_of

FCC, EU, BARE = ("FCC limit (mW/cm²)", 1), ("EU limit (W/m²)", 10), ("Limit (mW/cm²)", 1)


def table(name, *limits):
    return [[*HEADER, *(label for label, _ in limits)], [name, 2412, 2, 15, 20, *(limit for _, limit in limits)]]


def rules_of(sheets):
    return [total.rule for total in result_of(sheets).products[0].totals]


@pytest.mark.parametrize(
    ("limits", "rules"), [((FCC, EU), ["fcc", "eu"]), ((EU,), ["eu"]), ((BARE, EU), ["fcc", "ised-6", "eu"])]
)
def test_the_defaults_apply_only_if_a_limit_is_nobodys(limits, rules):
    assert rules_of(table("WLAN", *limits)) == rules


def test_another_table_without_limits_keeps_the_defaults():
    assert rules_of({"One": table("WLAN", FCC, EU), "Two": table("BLE")}) == ["fcc", "ised-6", "eu"]
