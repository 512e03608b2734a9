"""A module's gain table. Above 1500 MHz the FCC's limit is 1 mW/cm², so a power of SPHERE_CM2 mW at 0 dBi fills it."""

import math
import random

import pytest

from mpexl.evaluation.gain_table import gain_table
from tests.evaluation.products import HEADERS, SPHERE_CM2, evaluated, mode, total_of
from tests.workbooks import studied


def band(ratio, name, **more):
    """A mode that has this ratio at 0 dBi, and no gain."""
    return mode(ratio * SPHERE_CM2, **{"mhz": 1900, "dbi": None, "name": name} | more)


def table(*modes, **options):
    keys = [key for key in HEADERS if any(key in each for each in modes)]
    rows = [[HEADERS[key] for key in keys], *([each.get(key) for key in keys] for each in modes)]
    outcome = studied(rows, **{"rules": "fcc", "simultaneous": "all"} | options).outcome
    return {line.band: line for line in gain_table(outcome.assessments[0], outcome.case)}


def db(ratio):
    return pytest.approx(10 * math.log10(ratio))


def test_a_band_alone_may_fill_the_limit():
    line = table(band(0.1, "Alpha"))["Alpha"]
    assert (line.gain_dbi, line.binds, line.by_cap_dbi, line.by_sums_dbi) == (db(10), "fcc", None, None)


def test_the_strictest_rule_binds():
    line = table(band(0.1, "Alpha"), rules="fcc,ised")["Alpha"]
    assert (line.gain_dbi, line.binds) == (db(10 * 0.002619 * 1900**0.6834), "ised-6")
    assert line.by_exposure_dbi["fcc"] == db(10)


def test_a_cap_is_on_the_peak_power():
    line = table(mode(200, mhz=1900, dbi=None, name="Alpha", duty=25, cap_dbm=30))["Alpha"]
    assert (line.gain_dbi, line.binds) == (db(5), "cap")
    assert line.by_exposure_dbi["fcc"] == db(SPHERE_CM2 / 50)


def test_bands_that_transmit_together_share_what_the_host_leaves():
    lines = table(band(0.1, "Alpha"), band(0.05, "Beta"), band(0.2, "Host", dbi=0))
    assert {name: (line.gain_dbi, line.binds) for name, line in lines.items()} == {
        "Alpha": (db(4), "sums"),
        "Beta": (db(8), "sums"),
    }


def test_what_a_capped_band_cannot_use_goes_to_the_other():
    cap_dbm = 10 * math.log10(0.2 * SPHERE_CM2)
    lines = table(band(0.1, "Alpha", cap_dbm=cap_dbm), band(0.1, "Beta"))
    assert [(line.gain_dbi, line.binds) for line in lines.values()] == [(db(2), "cap"), (db(8), "sums")]


def test_a_band_in_no_sum_is_not_held_back_by_those_that_are():
    lines = table(band(0.1, "Alpha"), band(0.1, "Beta"), band(0.1, "Gamma"), simultaneous="Alpha + Beta; Gamma")
    assert [line.gain_dbi for line in lines.values()] == [db(5), db(5), db(10)]


def test_a_reserve_is_kept_free():
    assert table(band(0.1, "Alpha"), reserve=0.2)["Alpha"].gain_dbi == db(8)


def test_no_gain_passes_beside_a_host_that_fills_the_limit():
    lines = table(band(0.1, "Alpha"), band(0.1, "Beta"), band(1.2, "Host", dbi=0), simultaneous="Alpha + Host; Beta")
    assert [line.gain_dbi for line in lines.values()] == [None, db(10)]


def test_no_gain_is_given_where_a_density_shows_nothing():
    assert table(band(0.1, "Alpha", cm=5))["Alpha"].gain_dbi is None


def test_the_channels_of_a_band_are_one_line():
    (line,) = table(band(0.1, "Alpha", mhz=1850), band(0.2, "Alpha", mhz=1910), simultaneous="none").values()
    assert (line.f_low_mhz, line.f_high_mhz, line.gain_dbi) == (1850, 1910, db(5))


@pytest.mark.parametrize("seed", range(6))
def test_all_gains_hold_at_once_and_none_can_rise(seed):
    draw = random.Random(seed)
    names = ["Alpha", "Beta", "Gamma", "Delta"]
    bands = [band(draw.uniform(0.01, 0.3), name, mhz=draw.choice([700, 1900, 3700])) for name in names]
    host = band(0.05, "Host", dbi=0)
    pairs = "; ".join(" + ".join([*draw.sample(names, 2), "Host"]) for _ in range(3))
    options = {"rules": "ised,fcc", "simultaneous": f"{pairs}; {'; '.join(names)}"}
    lines = table(*bands, host, **options)

    def worst_ratio(raised=None):
        fitted = [each | {"dbi": lines[each["name"]].gain_dbi + (0.01 if each is raised else 0)} for each in bands]
        return total_of(evaluated(*fitted, host, **options)).ratio

    assert worst_ratio() == pytest.approx(1)
    assert all(worst_ratio(each) > 1.00001 for each in bands)
