"""Each exemption: its threshold, what it compares, and both sides of each end of its range."""

import math

import numpy as np
import pytest
from pytest import approx

from mpexl.rules import Emission, catalogue
from mpexl.term import Term

ROUTES = [(rule, route) for rule in catalogue().rules.values() for route in rule.routes]
every_route = pytest.mark.parametrize("route", [route for _, route in ROUTES], ids=lambda route: route.clause)


def check(name, mhz, cm, power_mw=1.0, eirp_mw=1.0, limb=False, occupational=False):
    """Apply a route that is named like "fcc fcc-sar". Give None where it does not apply."""
    rule, route = name.split()
    emission = Emission(*(mhz if isinstance(mhz, tuple) else (mhz, mhz)), power_mw, eirp_mw, cm, limb, occupational)
    with np.errstate(all="ignore"):
        checks = [each.check(emission) for each in catalogue().find(rule).routes if each.id == route]
    applying = [each for each in checks if each.applies]
    assert checks and len(applying) <= 1
    return applying[0] if applying else None


def pth(ghz, cm):
    erp20 = 2040 * ghz if ghz < 1.5 else 3060
    return erp20 * (min(cm, 20) / 20) ** -math.log10(60 / (erp20 * math.sqrt(ghz)))


@pytest.mark.parametrize(
    ("name", "inside", "outside"),
    [
        ("fcc fcc-1mw", [(0.1, 0), (100e3, 1000)], [(0.099, 1), (100_001, 1)]),
        ("fcc fcc-sar", [(300, 0), (6000, 40)], [(299.9, 1), (6001, 1), (900, 40.1), ((5925, 6425), 1)]),
        (
            "fcc fcc-erp",
            [(0.3, 16_000), (239, 20), (13.56, 352), (100e3, 0.05)],
            [(0.29, 1e5), (238, 20), (13.56, 351), ((230, 250), 20), (100_001, 20), (2450, 0)],
        ),
        (
            "fcc-v06 kdb-v06",
            [(100, 0), (6000, 5), (6000, 5.01), (99, 0.5), (0.1, 19.9)],
            [(6001, 1), (6001, 10), (0.09, 1), (50, 20), ((88, 108), 0.5)],
        ),
        ("ised-6 ised-eirp", [(10, 20), (300e3, 1000)], [(9.9, 20), (2450, 19.9), (300_001, 20)]),
        ("ised-5 ised-eirp", [(10, 20), (300e3, 1000)], [(9.9, 20), (2450, 19.9), (300_001, 20)]),
        ("ised-4 ised-eirp", [(10, 20), (300e3, 1000)], [(9.9, 20), (2450, 19.9), (300_001, 20)]),
        ("ised-6 ised-sar", [(10, 0), (6000, 20)], [(9.9, 1), (6001, 1), (2450, 20.1)]),
        ("ised-5 ised-sar", [(10, 0), (6000, 20)], [(9.9, 1), (6001, 1), (2450, 20.1)]),
        ("ised-4 ised-sar", [(0.003, 0), (6000, 20)], [(0.002, 1), (6001, 1), (2450, 20.1)]),
        ("ised-6 ised-1mw", [(6000, 0), (30e3, 20)], [(5999, 1), ((5925, 6425), 1), (30_001, 1), (8000, 20.1)]),
        ("ised-5 ised-1mw", [(6000, 0), (30e3, 20)], [(5999, 1), (30_001, 1), (8000, 20.1)]),
        ("eu eu-low-power", [(10, 0), (300e3, 100)], [(9.9, 1), (300_001, 1)]),
    ],
)
def test_a_route_holds_only_within_its_range(name, inside, outside):
    assert [place for place in inside + outside if check(name, *place)] == inside


@pytest.mark.parametrize(
    ("name", "mhz", "cm", "mw"),
    [
        ("fcc fcc-1mw", 13.56, 0, 1),
        *(("fcc fcc-sar", f, cm, pth(f / 1000, cm)) for f in (300, 1499, 1501, 6000) for cm in (0.5, 19.9, 20.1, 40)),
        ("fcc fcc-erp", 1.339, 1e4, 1920e7),
        ("fcc fcc-erp", 1.341, 1e4, 3450e7 / 1.341**2),
        ("fcc fcc-erp", 29.9, 1000, 3450e5 / 29.9**2),
        ("fcc fcc-erp", 30, 1000, 3.83e5),
        ("fcc fcc-erp", 300, 100, 3830),
        ("fcc fcc-erp", 301, 100, 12.8 * 301),
        ("fcc fcc-erp", 1499, 100, 12.8 * 1499),
        ("fcc fcc-erp", 1501, 20, 768),
        ("fcc-v06 kdb-v06", 900, 10, 150 / 0.9**0.5 + 50 * 900 / 150),
        ("fcc-v06 kdb-v06", 1499, 10, 150 / 1.499**0.5 + 50 * 1499 / 150),
        ("fcc-v06 kdb-v06", 1501, 10, 150 / 1.501**0.5 + 50 * 10),
        ("fcc-v06 kdb-v06", 10, 10, (150 / 0.1**0.5 + 50 * 100 / 150) * 2),
        ("fcc-v06 kdb-v06", 10, 5, 150 / 0.1**0.5),
        *(
            (f"{rule} ised-eirp", mhz, 20, mw)
            for rule in ("ised-5", "ised-6")
            for mhz, mw in {
                19.9: 1000,
                20: 4490 / 20**0.5,
                47.9: 4490 / 47.9**0.5,
                48: 600,
                299.9: 600,
                300: 13.1 * 300**0.6834,
                5999: 13.1 * 5999**0.6834,
                6000: 5000,
            }.items()
        ),
        *(("ised-4 ised-eirp", mhz, 20, mw) for mhz, mw in {1499: 2500, 1500: 5000}.items()),
        *(
            ("ised-4 ised-sar", mhz, 1, mw)
            for mhz, mw in {1000: 200, 1001: 100, 2200: 100, 2201: 20, 3000: 20, 3001: 10}.items()
        ),
        ("ised-6 ised-sar", 13.56, 0, 45),
        ("ised-6 ised-sar", 2175, 0.5, (6 + 3) / 2),
        ("ised-6 ised-sar", 2450, 1.25, (7 + 16) / 2),
        ("ised-6 ised-sar", 2450, 19, 245),
        ("ised-6 ised-sar", (1900, 3500), 1.5, 15),
        ("ised-6 ised-sar", 6000, 0.5, 1 - 200 / 2300),
        ("ised-5 ised-sar", 2450, 1.49, 7),  # the smaller distance's column
        ("ised-5 ised-sar", 2450, 1.5, 15),
        ("ised-5 ised-sar", (450, 2450), 5, 130),  # the row inside the range
        ("ised-6 ised-1mw", 24_000, 1, 1),
        ("eu eu-low-power", 2450, 1, 20),
    ],
)
def test_each_threshold_is_that_of_the_rules_formula(name, mhz, cm, mw):
    assert check(name, mhz, cm).threshold == approx(mw)


@pytest.mark.parametrize(
    ("name", "cm", "weak_antenna", "strong_antenna"),
    [
        ("fcc fcc-1mw", 1, 10, 10),
        ("fcc fcc-sar", 1, 10, 100 / 1.64),
        ("fcc fcc-erp", 20, 1 / 1.64, 100 / 1.64),
        ("fcc-v06 kdb-v06", 10, 10, 10),
        ("ised-6 ised-eirp", 20, 1, 100),
        *((name, 1, 10, 100) for name in ("ised-6 ised-sar", "ised-5 ised-sar", "ised-4 ised-sar", "ised-6 ised-1mw")),
        ("eu eu-low-power", 1, 10, 10),
    ],
)
def test_each_route_compares_the_power_that_its_rule_names(name, cm, weak_antenna, strong_antenna):
    values = [check(name, 6000, cm, power_mw=10, eirp_mw=eirp_mw).value for eirp_mw in (1, 100)]
    assert values == approx([weak_antenna, strong_antenna])


@pytest.mark.parametrize(
    ("name", "factors"),
    [
        ("fcc fcc-sar", (2.5, 1, 2.5)),
        ("fcc-v06 kdb-v06", (2.5, 1, 2.5)),
        ("ised-6 ised-sar", (2.5, 5, 5)),
        ("ised-5 ised-sar", (2.5, 5, 5)),
        ("ised-4 ised-sar", (1, 5, 5)),
        ("eu eu-low-power", (2, 5, 10)),
    ],
)
def test_the_factors_for_limbs_for_workers_and_for_both(name, factors):
    cases = ({"limb": True}, {"occupational": True}, {"limb": True, "occupational": True})
    assert [check(name, 2450, 1, **case).threshold / check(name, 2450, 1).threshold for case in cases] == approx(
        factors
    )


def test_beyond_50_mm_only_the_first_part_of_the_exclusion_grows_for_limbs():
    assert check("fcc-v06 kdb-v06", 4000, 10, limb=True).threshold == approx(7.5 * 50 / 2 + 50 * 10)


@pytest.mark.parametrize(
    ("mhz", "mm", "mw", "value"),
    [
        (2412, 5, 7.94, 2.5),
        (1000, 5, 2.5, 0.6),  # half a milliwatt goes up
        (1000, 20, 61, 3.1),  # and so does 3.05
        (1000, 25, 76, 3.0),
        (1000, 10.4, 30.4, 3.0),
        (1000, 2, 15, 3.0),
        ((1000, 4000), 10, 10, 2.0),
    ],
)
def test_sar_test_exclusion_rounds_as_the_guidance_says(mhz, mm, mw, value):
    assert check("fcc-v06 kdb-v06", mhz, mm / 10, mw).value == value


@pytest.mark.parametrize(
    ("name", "mhz", "cm", "limb", "share"),
    [
        ("fcc fcc-sar", 2450, 20, False, 1 / 3060),
        ("fcc-v06 kdb-v06", 4000, 0.5, False, 1 / 5 * 2 / 7.5 / 1.6),
        ("fcc-v06 kdb-v06", 4000, 0.5, True, 1 / 5 * 2 / 18.75 / 4),
        ("fcc-v06 kdb-v06", 4000, 6, False, 0.4 / 1.6),
        ("ised-6 ised-sar", 2450, 0.5, False, 0.25 / 3),
        ("ised-5 ised-sar", 2450, 0.5, False, 0.25 / 4),
        ("ised-6 ised-1mw", 8000, 0.5, False, 0.1),
    ],
)
def test_the_term_of_one_milliwatt_in_a_sum(name, mhz, cm, limb, share):
    assert check(name, mhz, cm, limb=limb).share == approx(share)


def ranges_in(route):
    random = np.random.default_rng(2)
    bands = np.sort(np.exp(random.uniform(*np.log(route.mhz), (40, 2))))
    return zip(bands, random.uniform(route.from_cm, route.to_cm or 2000, 40), strict=True)


@every_route
def test_a_range_is_never_more_lenient_than_a_frequency_in_it(route):
    for (low, high), cm in ranges_in(route):
        inside = np.geomspace(low, high, 300).clip(low, high)
        whole = route.check(Emission(np.array([low]), np.array([high]), 5.0, 5.0, cm, False, False))
        each = route.check(Emission(inside, inside, 5.0, 5.0, cm, False, False))
        assert np.max(whole.value / whole.threshold) >= np.max(each.value / each.threshold) * (1 - 1e-9)


@every_route
def test_a_routes_formula_has_the_value_of_its_column(route):
    for (low, high), cm in ranges_in(route):
        columns = route.check(Emission(*np.array([[low], [high], [5.0], [9.0], [cm]]), False, False))
        terms = route.check(Emission(low, high, Term(5.0, "A1"), Term(9.0, "B1"), Term(cm, "C1"), False, False))
        assert [float(Term.of(term).value) for term in terms] == approx([float(np.max(part)) for part in columns])
