"""Formulas whose stored results are missing, false or out of date."""

import pytest

from mpexl.sheets import Origin
from tests.sheets.workbooks import WORKBOOK, edited, file_with_rows, lab_file, read


def formula_cells(*formulas):
    """Each is a formula and its stored result. They stand in column D, beside B2 = 18.5 and B3 = 7."""

    def extend(workbook, sheet):
        workbook.define_name("Power", "=MPE!$B$2")
        for row, (formula, stored) in enumerate(formulas):
            sheet.write_formula(row, 3, formula, None, stored)

    return [cell for cell in read(lab_file(extend)).sheets[0].cells.values() if cell.formula]


@pytest.mark.parametrize("stored", ["", 0], ids=["missing", "false zero"])
@pytest.mark.parametrize(
    ("formula", "result"),
    [("=10^(B3/10)", 5.011872), ("=SUM(B2:B3)", 25.5), ("=Power+1", 19.5), ('=IF(B2>1,"Fail","Pass")', "Fail")],
)
def test_a_formula_without_a_true_result_is_computed(formula, result, stored):
    (cell,) = formula_cells((formula, stored))
    assert (cell.value, cell.origin) == (pytest.approx(result), Origin.COMPUTED)


def test_a_stored_result_that_holds_is_kept_and_so_is_a_true_zero():
    cells = formula_cells(("=B2+1", 19.5), ("=B2-B2", 0))
    assert [(cell.value, cell.origin, cell.stale) for cell in cells] == [
        (19.5, Origin.STORED, None),
        (0, Origin.STORED, None),
    ]


def test_a_result_that_is_out_of_date_is_replaced_and_remembered():
    (cell,) = formula_cells(("=B2+1", 12))
    assert (cell.value, cell.stale) == (19.5, 12)


@pytest.mark.parametrize(
    "formula", ["=[1]Other!A1", "=NOSUCH(B2)", "=IFERROR(NOSUCH(B2),1)", "=D2", "=B2/0", "=RAND()"]
)
def test_what_cannot_be_computed_is_an_error_and_so_is_what_reads_it(formula):
    assert [cell.origin for cell in formula_cells((formula, 0), ("=D1+1", 0))] == [Origin.ERROR, Origin.ERROR]


def test_the_stored_result_of_a_link_to_another_file_is_used():
    assert [cell.value for cell in formula_cells(("=[1]Other!A1", 4), ("=D1+1", ""))] == [4, 5]


def test_a_shared_formula_is_moved_to_each_of_its_cells():
    data = file_with_rows(
        '<row><c><v>2</v></c><c><f t="shared" si="0" ref="B1:B2">A1*$A$1</f></c></row>'
        '<row><c><v>3</v></c><c><f t="shared" si="0"/></c></row>'
    )
    cell = read(data).sheets[0].cells[2, 2]
    assert (cell.formula, cell.value) == ("A2*$A$1", 6)


@pytest.mark.parametrize(
    ("formula", "stored"),
    [
        ("=FLOOR(-B3,-4)", -4),
        ("=IFERROR(FLOOR(-B3,-4),0)", -4),
        ("=FLOOR(B3/10,0.1)", 0.7),
        ("=IF(0.1+0.2=0.3,1,2)", 1),
        ("=BESSELJ(B3,1)", 123),
    ],
)
def test_the_stored_result_stands_where_the_engine_is_not_known_to_agree_with_excel(formula, stored):
    cells = formula_cells((formula, stored), ("=D1+1", stored + 1))
    assert [(cell.value, cell.stale) for cell in cells] == [(stored, None), (stored + 1, None)]


def rounding_book(*formulas):
    """Each is a formula, its number format and its stored result, in a workbook with precision as displayed."""

    def extend(workbook, sheet):
        for row, (formula, number_format, stored) in enumerate(formulas):
            sheet.write_formula(row, 3, formula, workbook.add_format({"num_format": number_format}), stored)

    return read(edited(lab_file(extend), WORKBOOK, "<calcPr", '<calcPr fullPrecision="0"'))


def test_results_that_the_workbook_rounds_to_their_formats_are_not_out_of_date():
    formulas = [
        ("=10^(B2/10)", "#,##0", 71),
        ("=D1/7", '0.00" mW"', 10.14),
        ("=D2/70", "0.0%", 0.145),
        ("=D1/9", "0.0E+00", 7.9),
        ("=D4*D2", "General", 80.106),
        ("=B3/3", "0.0", 7 / 3),
    ]
    book = rounding_book(*formulas)
    cells = [cell for cell in book.sheets[0].cells.values() if cell.formula]
    assert [(cell.value, cell.stale) for cell in cells] == [(stored, None) for *_, stored in formulas]
    assert (book.rounds_to_formats, read(lab_file()).rounds_to_formats) == (True, False)


def test_a_result_is_still_found_out_of_date_in_a_workbook_that_rounds():
    cell = rounding_book(("=10^(B2/10)", "0.0", 50.1)).sheets[0].cells[1, 4]
    assert (cell.value, cell.stale) == (70.8, 50.1)


def test_a_formula_reads_cells_far_below_it():
    rows = "<row><c><f>SUM(A2:A3)+SUM(B:B)</f></c></row>" + "<row><c><v>1</v></c><c><v>10</v></c></row>" * 9
    assert read(file_with_rows(rows)).sheets[0].cells[1, 1].value == 92
