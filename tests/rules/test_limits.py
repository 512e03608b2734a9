"""The limit tables against the rules' own formulas, written out again here in W/m²."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from mpexl.rules import catalogue

NAN = math.nan


def plane_wave(e, h):
    return min(e**2 / 377, 377 * h**2)


def of_tesla(microtesla):
    return microtesla / (0.4 * math.pi)


# The lowest frequency, then each row's highest frequency and its limit.
FCC = {
    "general": (0.3, {1.34: 1000, 30: lambda f: 1800 / f**2, 300: 2, 1500: lambda f: f / 150, 100e3: 10}),
    "occupational": (0.3, {3: 1000, 30: lambda f: 9000 / f**2, 300: 10, 1500: lambda f: f / 30, 100e3: 50}),
}
SAFETY_CODE_6 = {
    "general": (10, {20: 2, 48: lambda f: 8.944 / f**0.5, 300: 1.291, 6000: lambda f: 0.02619 * f**0.6834,
                     150e3: 10, 300e3: lambda f: 6.67e-5 * f}),
    "occupational": (10, {20: 10, 48: lambda f: 44.72 / f**0.5, 100: 6.455, 6000: lambda f: 0.6455 * f**0.5,
                          150e3: 50, 300e3: lambda f: 3.33e-4 * f}),
}  # fmt: skip
LIMITS = {
    "fcc": FCC,
    "fcc-v06": FCC,
    "ised-6": SAFETY_CODE_6,
    "ised-5": SAFETY_CODE_6,
    "ised-4": {
        "general": (10, {30: lambda f: plane_wave(28, 2.19 / f), 100: plane_wave(28, 0.073), 300: 2,
                         1500: lambda f: f / 150, 150e3: 10, 300e3: lambda f: 6.67e-5 * f}),
        "occupational": (10, {30: lambda f: plane_wave(60, 4.9 / f), 100: plane_wave(60, 0.163), 300: 10,
                              1500: lambda f: f / 30, 150e3: 50, 300e3: lambda f: 3.33e-4 * f}),
    },
    "eu": {
        "general": (10, {400: 2, 2000: lambda f: f / 200, 300e3: 10}),
        "occupational": (10, {400: plane_wave(61, of_tesla(0.2)),
                              2000: lambda f: plane_wave(3 * f**0.5, of_tesla(0.01 * f**0.5)),
                              6000: plane_wave(140, of_tesla(0.45)), 300e3: 50}),
    },
    "icnirp-2020": {
        "general": (30, {400: 2, 2000: lambda f: f / 200, 300e3: 10}),
        "occupational": (30, {400: 10, 2000: lambda f: f / 40, 300e3: 50}),
    },
    "japan": {
        "general": (10, {30: lambda f: plane_wave(824 / f, 2.18 / f), 300: 2, 1500: lambda f: f / 150, 300e3: 10}),
        "occupational": (30, {300: 10, 1500: lambda f: f / 30, 300e3: 50}),
    },
    "china": {"general": (0.1, {3: 4, 30: lambda f: 12 / f, 3000: 0.4, 15e3: lambda f: f / 7500, 300e3: 2})},
}  # fmt: skip
LIMITS["uk"] = LIMITS["eu"]
every_table = pytest.mark.parametrize(("rule", "tier"), [(rule, tier) for rule in LIMITS for tier in LIMITS[rule]])


def limit_w_m2(rule, tier, low_mhz, high_mhz=None):
    return float(catalogue().find(rule).table(tier).density_limit(low_mhz, high_mhz or low_mhz).limit) * 10


def test_every_rule_is_written_out_here():
    assert set(LIMITS) == set(catalogue().rules)


@every_table
def test_each_row_holds_from_just_inside_one_edge_to_just_inside_the_other(rule, tier):
    lowest, rows = LIMITS[rule][tier]
    for low, high in pairwise([lowest, *rows]):
        for f in (low * 1.000001, math.sqrt(low * high), high * 0.999999):
            expected = rows[high](f) if callable(rows[high]) else rows[high]
            assert limit_w_m2(rule, tier, f) == approx(expected, rel=1e-4 if rule in ("eu", "uk") else 1e-9), f


@every_table
def test_there_is_no_limit_outside_the_table_or_for_a_range_that_leaves_it(rule, tier):
    lowest, rows = LIMITS[rule][tier]
    below, above = lowest * 0.999999, max(rows) * 1.000001
    for band in ((below, below), (above, above), (below, 2450), (2450, above), (NAN, NAN)):
        assert math.isnan(limit_w_m2(rule, tier, *band)), band
    assert limit_w_m2(rule, tier, max(rows)) > 0


@pytest.mark.parametrize(
    ("rule", "tier", "mhz", "expected"),
    [
        ("fcc", "general", 0.3, 1000),
        ("fcc", "general", 1.34, 1000),  # the rule is silent, so the lower of 1000 and 1002.4
        ("ised-6", "general", 10, 2),
        ("ised-6", "general", 48, 8.944 / 48**0.5),
        ("ised-6", "general", 6000, 10),
        ("ised-6", "occupational", 150e3, 49.95),
        ("ised-4", "general", 100, 2),
        ("eu", "occupational", 400, plane_wave(60, of_tesla(0.2))),  # its rows include their lower edge
        ("eu", "occupational", 6000, 50),
        ("icnirp-2020", "general", 30, NAN),  # its rows include their upper edge
        ("japan", "general", 30, plane_wave(824 / 30, 2.18 / 30)),
    ],
)
def test_an_edge_belongs_to_the_row_that_the_rule_says(rule, tier, mhz, expected):
    assert limit_w_m2(rule, tier, mhz) == approx(expected, rel=1e-4 if rule == "eu" else 1e-9, nan_ok=True)


@every_table
def test_a_range_has_the_lowest_limit_of_all_its_frequencies(rule, tier):
    lowest, rows = LIMITS[rule][tier]
    table, random = catalogue().find(rule).table(tier), np.random.default_rng(1)
    for low, high in np.sort(np.exp(random.uniform(math.log(lowest), math.log(max(rows)), (30, 2)))):
        sides = [edge * side for edge in rows for side in (1 - 1e-9, 1, 1 + 1e-9) if low < edge < high]
        inside = np.array([*np.geomspace(low, high, 200), *sides])
        found = table.density_limit(low, high)
        assert found.limit == approx(table.density_limit(inside, inside).limit.min(), rel=1e-6)
        assert low <= found.frequency_mhz <= high


def test_the_fields_of_each_row_agree_with_its_density():
    """The rules round the three columns separately, by up to 5 % (China 11 %). A mistyped field is farther off."""
    for rule in catalogue().rules.values():
        for table in [*rule.limits.values(), *rule.local_limits.values()]:
            for row in (row for row in table.rows if row.e and row.h and row.s):
                f = math.sqrt(math.prod(row.mhz))
                density = row.s.at(f) * (10 if table.unit == "mW/cm2" else 1)
                assert (row.e.at(f) ** 2 / 377, row.h.at(f) ** 2 * 377) == approx(
                    (density, density), rel=0.11 if rule.id == "china" else 0.05
                ), row


@pytest.mark.parametrize(
    ("rule", "field", "band", "expected"),
    [
        ("eu", "e", (0.127, 0.127), 87),
        ("eu", "h", (0.127, 0.127), 5),
        ("eu", "h", (0.11, 0.205), 0.73 / 0.205),
        ("eu", "e", (6.78, 6.78), 87 / 6.78**0.5),
        ("icnirp-2020", "e", (13.56, 13.56), 300 / 13.56**0.7),
        ("icnirp-2020", "h", (13.56, 13.56), 2.2 / 13.56),
        ("japan", "e", (1, 1), 275),
        ("fcc", "h", (13.56, 13.56), 2.19 / 13.56),
        ("fcc", "e", (200, 400), NAN),
        ("ised-6", "h", (6.78, 6.78), NAN),
    ],
)
def test_a_field_has_its_lowest_limit_in_a_band_or_none(rule, field, band, expected):
    assert catalogue().find(rule).table("general").field_limit(field, *band) == approx(expected, nan_ok=True)


@pytest.mark.parametrize("tier", ["general", "occupational"])
def test_the_local_limits_are_never_below_those_that_decide(tier):
    rule, f = catalogue().find("arpansa"), np.geomspace(31, 300e3, 500)
    assert (rule.local_limits[tier].density_limit(f, f).limit > rule.table(tier).density_limit(f, f).limit).all()
