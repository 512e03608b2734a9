import math

import pytest

from mpexl.figures import at_least, at_most, counted, figure, listed, ratio


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.00204519, "0.002045"), (3060.4, "3060"), (123456, "123456"), (20.0, "20"), (-1.23456, "-1.235"), (0, "0"),
     (1.77e-9, "1.77e-09"), (None, "–"), (math.nan, "–"), (math.inf, "–")],
)  # fmt: skip
def test_a_figure_keeps_its_significant_digits(value, text):
    assert figure(value) == text


@pytest.mark.parametrize(("value", "text"), [(1.0, "1"), (1.00004, "1.00004"), (1 + 1e-9, "1.000000001"), (None, "–")])
def test_a_failing_ratio_never_shows_as_one(value, text):
    assert ratio(value) == text


def test_a_minimum_is_rounded_up_and_a_maximum_down():
    assert [at_least(value) for value in (25.681, 0.1 + 0.2, None)] == ["25.69", "0.30", "–"]
    assert [at_most(value) for value in (16.649, -0.001, 0.001, 0.29)] == ["16.64", "-0.01", "0.00", "0.29"]


def test_names_and_counts_in_a_sentence():
    assert [listed(list(names), 3) for names in ("", "A", "AB", "ABC", "ABCD")] == [
        "",
        "A",
        "A and B",
        "A, B and C",
        "A, B and 2 more",
    ]
    assert [counted(number, "mode") for number in (0, 1, 2)] == ["0 modes", "1 mode", "2 modes"]
