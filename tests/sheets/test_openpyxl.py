"""Why `mpexl.sheets` does some things itself that openpyxl offers. If openpyxl learns one, use it and delete ours."""

import pytest
from openpyxl.formula.tokenizer import Tokenizer, TokenizerError
from openpyxl.formula.translate import Translator
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from mpexl.sheets.formulas import moved, tokens
from mpexl.sheets.number_formats import BUILT_IN_FORMATS, iso_date, shows_date


@pytest.mark.parametrize("formula", ["SUM(B2#)", "IFERROR(B2,#SPILL!)"])
def test_its_tokenizer_refuses_formulas_with_spilled_ranges(formula):
    assert "".join(token[0] for token in tokens(formula)) == formula
    with pytest.raises(TokenizerError):
        Tokenizer(f"={formula}")


@pytest.mark.parametrize(
    ("formula", "a_row_down"),
    [("SUM(B2:INDEX(B2:F2,3))", "SUM(B3:INDEX(B3:F3,3))"), ("SUM(Data!B2:Data!F2)", "SUM(Data!B3:Data!F3)")],
)
def test_its_translator_leaves_the_start_of_some_ranges_behind(formula, a_row_down):
    assert moved(formula, 1, 0) == a_row_down
    assert Translator(f"={formula}", "A2").translate_formula("A3") != f"={a_row_down}"


def test_it_takes_a_unit_without_quotes_for_a_date():
    assert (shows_date("0.0 dBm"), is_date_format("0.0 dBm")) == (False, True)


def test_it_lacks_the_built_in_formats_of_east_asian_dates():
    assert shows_date(BUILT_IN_FORMATS[31])
    assert 31 not in BUILTIN_FORMATS


@pytest.mark.parametrize(
    ("serial", "date_1904", "text"),
    [
        (45297, False, "2024-01-06"),
        (43835, True, "2024-01-06"),
        (45297 + 1 / 3, False, "2024-01-06T08:00:00"),
        (0, False, "00:00:00"),
        (0.75, False, "18:00:00"),
        (1, False, "1900-01-01"),
        (1e12, False, "########"),
    ],
)
def test_its_calendar_does_the_job(serial, date_1904, text):
    assert iso_date(serial, date_1904=date_1904) == text
