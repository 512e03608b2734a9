"""A report against its workbook."""

import json

import openpyxl
import pytest

from mpexl.choices import choose_options
from mpexl.compare.filing import compare_filing
from mpexl.pipeline import study
from mpexl.sheets import Book, open_book
from tests.reports.filings import HEADER, ROWS, as_pdf, as_word, as_workbook, changed, density, saved
from tests.sheets.reports import sheet_of

# The report rounds the workbook's 19.96 dBm, 3.04 dBi and density.
EXACT = [HEADER, ["Wi-Fi", "2412", "19.96", "3.04", "20", repr(density(19.96, 3.04, 20))], ROWS[2]]


def compared(filed, calculated=EXACT, **options):
    books = open_book(as_workbook(calculated), "calc.xlsx"), Book("filed", [sheet_of(as_word(filed, **options))])
    return compare_filing(*(study(book, choose_options()) for book in books))


def quantities(found):
    return {figure.quantity for change in found.modes for figure in change.figures}


@pytest.mark.parametrize(
    "filed",
    [ROWS, changed(1, 0, "WLAN"), changed(1, 2, "20.0 dBm"), [HEADER, ROWS[2], ROWS[1]], [row[:5] for row in ROWS]],
    ids=["rounded", "renamed", "with a unit", "in another order", "without results"],
)
def test_a_report_that_only_rounds_or_rearranges_is_the_same(filed):
    assert compared(filed).status == "same"


def test_a_report_may_give_only_the_eirp():
    rows = [["Mode", "Frequency (MHz)", "EIRP (dBm)", "Distance (cm)"], ["Wi-Fi", "2412", "23.0", "20"]]
    rows.append(["LoRa", "915", "16.0", "20"])
    assert compared(rows).status == "same"
    assert "eirp_mw" in quantities(compared(changed(1, 2, "22.9", rows)))


@pytest.mark.parametrize(
    ("column", "text", "quantity"),
    [
        (1, "2417", "f_low_mhz"),
        (2, "19.9", "power_mw"),
        (2, "20.00", "power_mw"),
        (3, "3.1", "gain_dbi"),
        (4, "21", "distance_cm"),
        (5, "0.0398", "printed_density"),
    ],
)
def test_a_figure_that_is_out_in_its_last_digit_is_a_difference(column, text, quantity):
    found = compared(changed(1, column, text))
    assert (found.status, [change.name for change in found.modes]) == ("different", ["Wi-Fi"])
    assert quantity in quantities(found)


def test_a_wrong_result_differs_unless_the_workbook_prints_it_too():
    wrong = changed(1, 5, "0.0199")
    assert compared(wrong, wrong).status == "same"
    assert quantities(compared(wrong, [row[:5] for row in ROWS])) == {"printed_density"}
    assert quantities(compared(ROWS, wrong)) == {"printed_density"}


def test_a_report_may_print_the_true_margin_where_the_workbook_rounded_up():
    def with_margin(text):  # it is 14.013 dB
        return [[*HEADER[:5], "Margin (dB)"], [*ROWS[1][:5], text]]

    assert compared(with_margin("14.01"), with_margin("14.02")).status == "same"
    assert quantities(compared(with_margin("14.00"), with_margin("14.02"))) == {"printed_margin"}


def test_a_report_may_show_more_digits_than_the_workbook_has():
    assert compared(changed(1, 5, "0.03969"), changed(1, 5, "0.04")).status == "same"


def test_a_text_that_puts_the_verdict_in_doubt_is_a_difference_but_in_no_mode():
    found = compared(ROWS, notes=["All radios can transmit simultaneously.", "A 29 dBi panel can be ordered."])
    assert (found.status, found.new_verdict, found.modes) == ("different", "incomplete", [])


def test_another_declaration_of_what_transmits_together_is_a_difference():
    found = compared(ROWS, notes=["The radios cannot transmit simultaneously."])
    assert (found.status, found.modes, [change.name for change in found.sums]) == ("different", [], ["Worst case"])


def test_the_command_takes_either_order_and_lists_no_cells(mpexl, tmp_path):
    saved(tmp_path / "calc.xlsx", as_workbook(EXACT))
    saved(tmp_path / "same.pdf", as_pdf())
    saved(tmp_path / "other.pdf", as_pdf(changed(1, 5, "0.0199")[:2]))
    status, out, _ = mpexl("diff", "calc.xlsx", "same.pdf")
    assert (status, "carries the workbook's modes and figures" in out) == (0, True)
    status, out, _ = mpexl("diff", "other.pdf", "calc.xlsx", "--json", "-o", "both.xlsx")
    (found,) = json.loads(out)["workbooks"]
    assert (status, found["old_file"], found["cells"]) == (1, "other.pdf", [])
    assert [(each["kind"], each["page"]) for each in found["modes"]] == [("changed", 2), ("added", None)]
    assert found["modes"][0]["figures"][0]["old"] == 0.0199
    assert openpyxl.load_workbook("both.xlsx")["Cells"]["E5"].value == "0.0199"
