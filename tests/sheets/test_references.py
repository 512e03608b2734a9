"""The areas that a lab's workbook refers to."""

import pytest

from mpexl.sheets import referenced_areas
from mpexl.sheets.addresses import parse_area
from tests.sheets.workbooks import annotate, lab_file, read


def referenced(extend):
    def with_more_sheets(workbook, sheet):
        workbook.add_worksheet("Antenna's")
        workbook.add_worksheet("Last")
        extend(workbook, sheet)

    by_sheet = referenced_areas(read(lab_file(with_more_sheets)))
    return {name: set(read_areas) for name, read_areas in by_sheet.items() if read_areas}


def areas(text):
    return set(map(parse_area, text.split()))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("MIN(B2:Z2)+$C$3", {"MPE": "B2:Z2 C3"}),
        ("SUM(2:3)+MAX(H:J)", {"MPE": "2:3 H:J"}),
        ("MAX('antenna''s'!A1:K9)", {"Antenna's": "A1:K9"}),
        ("SUM(MPE:Last!K1)", {"MPE": "K1", "Antenna's": "K1", "Last": "K1"}),
        ("SUM('Antenna''s:Last'!K1)", {"Antenna's": "K1", "Last": "K1"}),
        ("SUM(B2:INDEX(K2:M2,2))", {"MPE": "B2:M2"}),
        ('SUM(INDIRECT("Last!F2:Z2"))', {"Last": "F2:Z2"}),
        ('[1]MPE!K2&"B2"', {}),
    ],
)
def test_a_formula_refers_to_the_areas_that_it_names(formula, expected):
    by_sheet = referenced(lambda _, sheet: sheet.write_formula("A9", formula))
    assert by_sheet == {sheet: areas(text) for sheet, text in expected.items()}


def test_names_count_but_print_settings_do_not():
    def extend(workbook, sheet):
        workbook.define_name("Gains", "=Last!$F$2:$Z$2")
        workbook.define_name("InThisRow", "=MPE!$K1")
        sheet.print_area("A1:H9")
        sheet.repeat_rows(0)

    assert referenced(extend) == {"Last": areas("F2:Z2"), "MPE": areas("K:K")}


def test_charts_and_sparklines_refer_to_their_series():
    def extend(workbook, sheet):
        for place, series in ((sheet, "=MPE!$B$2:$Z$2"), (workbook.add_chartsheet(), "=Last!$A$1:$A$5")):
            chart = workbook.add_chart({"type": "line"})
            chart.add_series({"values": series})
            if place is sheet:
                place.insert_chart("A9", chart)
            else:
                place.set_chart(chart)
        sheet.add_sparkline("A8", {"range": "B3:Y3"})

    assert referenced(extend) == {"MPE": areas("B2:Z2 B3:Y3"), "Last": areas("A1:A5")}


def test_a_rule_refers_to_what_it_reads_from_each_of_its_cells():
    def extend(workbook, sheet):
        sheet.conditional_format("B2:C4", {"type": "formula", "criteria": "=K2>$M$1", "format": workbook.add_format()})
        sheet.conditional_format("B7:Z7", {"type": "2_color_scale"})
        sheet.data_validation("A2:A3", {"validate": "list", "source": "=Last!$H$1:$H$5"})

    assert referenced(extend) == {"MPE": areas("K2:L4 M1 B7:Z7"), "Last": areas("H1:H5")}


def test_what_an_earlier_run_added_refers_to_nothing():
    assert referenced_areas(read(annotate(lab_file()))) == {"MPE": []}
