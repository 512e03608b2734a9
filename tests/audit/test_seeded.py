"""The audit against a model lab: quiet about its habits, and right about its slips."""

from random import Random

from mpexl.audit import audit
from mpexl.evaluation.outcome import Case, evaluate
from mpexl.evaluation.settings import resolve
from mpexl.model.options import Options
from mpexl.pipeline import read
from mpexl.reading import declare
from mpexl.sheets import column_letters
from tests.audit.lab import Habits, Slip
from tests.audit.lab_tables import write

SEEDS = range(1000)


def audits(desks):
    """Audit the sheets all at once, which is far quicker than one by one."""
    options = Options()
    calculations = [read(desk.book(), options) for desk in desks]
    cases = [Case(each, declare(each), resolve(options, each, options)) for each in calculations]
    return [audit(outcome) for outcome in evaluate(cases)]


def honest(seed):
    return write(seed, Habits.drawn(Random(f"habits {seed}")))


def with_a_slip(seed):
    """One result is 2 % to ten times too high or low, evenly on a log scale. Half of the slips spread."""
    random, right, exact = Random(f"slip {seed}"), honest(seed), write(seed, Habits())
    while True:
        place = random.choice(list(right.results))
        factor = (1 + 0.02 * 450 ** random.random()) ** random.choice([1, -1])
        desk = write(seed, right.habits, Slip(place, factor, spreads=random.random() < 0.5))
        if all(desk.results[place].is_far_from(other.results[place]) for other in (right, exact)):
            return desk


def planted_cell(desk):
    row, column = desk.position(desk.slip.place)
    return f"MPE!{column_letters(column)}{row}"


def test_habits_raise_no_false_alarm():
    desks = [honest(seed) for seed in SEEDS]
    found = audits(desks)
    assert {seed: each.findings for seed, each in zip(SEEDS, found, strict=True) if each.findings} == {}
    assert all(each.figures_checked >= len(desk.results) for desk, each in zip(desks, found, strict=True))


def test_99_in_100_slips_are_found_at_their_cell_and_nowhere_else():
    desks = [with_a_slip(seed) for seed in SEEDS]
    missed = [
        (seed, desk.slip)
        for seed, desk, found in zip(SEEDS, desks, audits(desks), strict=True)
        if [finding.cell for finding in found.findings] != [planted_cell(desk)]
    ]
    assert len(missed) <= len(SEEDS) / 100, missed
