"""A picture is not read, so one that stands in place of results keeps a report from passing."""

import pytest

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.sheets import Aside, AsideKind, open_book
from tests.workbooks import HEADER, xlsx


@pytest.mark.parametrize(
    ("heading", "photograph", "verdict"),
    [
        ("5.2 Results of the calculation", "", "incomplete"),
        ("5.2 Results of the calculation", "photograph", "pass"),
        ("Calculation formula", "", "pass"),
        ("Limits for exposure", "", "pass"),
    ],
)
def test_a_picture_counts_by_its_heading(heading, photograph, verdict):
    book = open_book(xlsx([HEADER, ["BLE", 2402, 0, 5, 20], [], [], [], [heading]]), "report.xlsx")
    book.sheets[0].asides.append(Aside(AsideKind.PICTURE, (7, 1), photograph))
    found = study(book, choose_options(rules="fcc")).result
    assert (found.verdict, any(each.text.startswith("under ") for each in found.unexplained)) == (
        verdict,
        verdict == "incomplete",
    )
