"""A stylesheet that is remembered from an earlier workbook is the one that would be made afresh."""

import random

from mpexl.sheets import markup
from mpexl.sheets.grafting.cell_formats import prepared
from mpexl.sheets.grafting.stylesheet import Stylesheet, Styling

PART = f'<styleSheet xmlns="{markup.MAIN}"/>'.encode()
PROPERTIES = [("bold", True), ("bg_color", "#FF0000"), ("num_format", "0.000")]
LOOKS = [look for _, look in (prepared((setting,)) for setting in PROPERTIES)]


def test_workbooks_that_ask_for_other_looks_get_their_own_numbers_and_styles():
    chance = random.Random(0)
    for _ in range(100):
        fresh, remembered = Stylesheet(markup.parse(PART)), Styling(PART)
        for _ in range(chance.randrange(5)):
            ask, look = chance.choice(["cell_style", "conditional_style"]), chance.choice(LOOKS)
            assert getattr(remembered, ask)(look) == getattr(fresh, ask)(look)
        assert remembered.to_bytes() == markup.serialise(fresh.root)
