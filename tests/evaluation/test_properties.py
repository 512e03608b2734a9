"""What must hold for any product."""

import math
from itertools import combinations, count, product

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from mpexl.model.findings import Verdict
from mpexl.model.groups import Group, companions, modes_of, worst
from mpexl.rules import catalogue
from tests.evaluation.products import SPHERE_CM2, evaluated, mode, total_of
from tests.workbooks import result_of

EVERYTHING = {"rules": list(catalogue().rules), "simultaneous": None}
seeded = settings(derandomize=True, database=None, deadline=None)

MODES = st.lists(
    st.builds(
        mode,
        mw=st.integers(-100, 400).map(lambda tenths: 10 ** (tenths / 100)),
        mhz=st.sampled_from([2450, 915, 5500, 433.92, 146, 13.56, 6.78, 8000, 60_000]),
        cm=st.sampled_from([20, 0.5, 1.5, 6, 19, 40]),
        dbi=st.integers(-5, 10),
        radio=st.sampled_from(["R1", "R2", "R3"]),
    ),
    min_size=1,
    max_size=5,
)
# A tree's shape: None for a mode, or the members and how many of them are on at once.
SHAPES = st.recursive(
    st.none(), lambda inner: st.tuples(st.lists(inner, min_size=2, max_size=3), st.integers(1, 3)), max_leaves=9
)
TERMS = st.lists(st.sampled_from([0, 0.125, 0.25, 0.5, 0.75, 1, 3, math.inf]), min_size=9, max_size=9)


def totals(result):
    return [(total.verdict, total.ratio) for total in result.products[0].totals]


def nearly(found):
    return [(verdict, ratio and approx(ratio)) for verdict, ratio in found]


@settings(seeded, max_examples=20)
@given(MODES, st.sampled_from(["mw", "dbi"]), st.sampled_from([0.1, 3, 20]))
def test_more_power_or_gain_never_improves_a_verdict(modes, key, more_db):
    first = modes[0]
    raised = first | {key: first["mw"] * 10 ** (more_db / 10) if key == "mw" else first["dbi"] + more_db}
    before, after = (totals(evaluated(one, *modes[1:], **EVERYTHING)) for one in (first, raised))
    assert all(new.rank <= old.rank for (old, _), (new, _) in zip(before, after, strict=True))


@settings(seeded, max_examples=15)
@given(MODES, st.sampled_from(["mw", "mhz", "dbi", "cm"]))
def test_a_blank_or_one_more_radio_never_makes_a_pass(modes, blank):
    before = totals(evaluated(*modes, **EVERYTHING))
    added = totals(evaluated(*modes, mode(1, radio="R4") | {blank: None}, **EVERYTHING))
    assert Verdict.PASS not in [verdict for verdict, _ in added]
    assert all(new is Verdict.FAIL for (old, _), (new, _) in zip(before, added, strict=True) if old is Verdict.FAIL)


@settings(seeded, max_examples=15)
@given(MODES, st.randoms(use_true_random=False))
def test_the_order_of_the_rows_and_the_units_change_nothing(modes, random):
    header = ["Distance (mm)", "Gain (numeric)", "Mode", "Radio", "Power (dBm)", "Frequency (kHz)"]
    rows = [
        [m["cm"] * 10, 10 ** (m["dbi"] / 10), f"M{number}", m["radio"], 10 * math.log10(m["mw"]), m["mhz"] * 1000]
        for number, m in enumerate(modes)
    ]
    random.shuffle(rows)
    assert totals(result_of([header, *rows], **EVERYTHING)) == nearly(totals(evaluated(*modes, **EVERYTHING)))


def tree(shape, numbers):
    if shape is None:
        return next(numbers)
    members, at_once = shape
    return Group(tuple(tree(member, numbers) for member in members), min(at_once, len(members)))


def choices(node):
    """Every set of modes that can be on."""
    if isinstance(node, int):
        return [(node,)]
    chosen = combinations(map(choices, node.members), node.at_once)
    return [sum(parts, ()) for members in chosen for parts in product(*members)]


@settings(seeded, max_examples=200)
@given(SHAPES, TERMS)
def test_the_worst_combination_and_each_modes_companions_equal_brute_force(shape, terms):
    root, values = tree(shape, count()), dict(enumerate(terms))
    total, chosen = worst(root, values)
    assert total == max(sum(terms[index] for index in choice) for choice in choices(root))
    assert sum(terms[index] for index in chosen) == total and sorted(chosen) in map(sorted, choices(root))
    assert dict(companions(root, values)) == {
        index: max(
            sum(terms[other] for other in choice if other != index) for choice in choices(root) if index in choice
        )
        for index in modes_of(root)
    }


def test_twelve_radios_of_twenty_modes():
    """There are 20¹² choices, so this would not end if they were tried."""
    powers = {(radio, number): 1 + (7 * radio + 3 * number) % 20 + radio for radio in range(12) for number in range(20)}
    result = evaluated(*(mode(mw, radio=f"R{radio}") for (radio, _), mw in powers.items()), simultaneous=None)
    assert total_of(result).ratio == approx(sum(20 + radio for radio in range(12)) / SPHERE_CM2)
    assert (len(total_of(result).modes), result.verdict) == (12, "pass")
