"""Our exhibit's caution about a duty cycle by habit is harmless word for word, and no other remark on duty is."""

import pytest

from mpexl.choices import choose_options
from mpexl.pipeline import study
from mpexl.sheets import open_book
from mpexl.writing.exhibit.template import Template
from tests.exhibit.exhibits import SHA256
from tests.workbooks import HEADER, cells_with, result_of, studied

# Half of 38 dBm at 20 cm is 0.628 mW/cm², so neither 6 dB more nor a full duty cycle passes.
TABLE = [[*HEADER, "Duty cycle (%)"], ["Link", 2437, 5, 33, 20, 50], []]
CAUTION = (
    "The duty cycle of {} rests on how people use the device. For the general population only timing that is inherent "
    "in the device counts."
)


def test_an_exhibit_with_the_caution_reads_back_to_a_pass_with_the_same_warning():
    original = studied([["Push-to-talk radio"], *TABLE], rules="fcc")
    again = study(open_book(original.exhibit(SHA256, Template()), "exhibit.docx"), choose_options()).result
    for result in (original.result, again):
        assert (result.verdict, len(cells_with(result, "duty_by_habit"))) == ("pass", 1)


@pytest.mark.parametrize(
    "remark",
    [
        CAUTION.format("Link") + " It can also transmit continuously.",
        CAUTION.format("Link, which is up to 90 %,"),
        CAUTION.format("the booster amplifier"),
        "The duty cycle rests on how people use the device, and can reach 100 %.",
    ],
)
def test_a_remark_that_says_anything_else_is_still_tried(remark):
    assert result_of([*TABLE, [remark]], rules="fcc").verdict == "incomplete"
