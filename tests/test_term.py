"""A term's formula must give its value in a spreadsheet, whose precedence differs from Python's."""

import numpy as np
import openpyxl
import pytest
from pytest import approx

from mpexl.rules import Emission, catalogue
from mpexl.term import PLACEHOLDER, Term, largest, step
from tests.libreoffice import convert, needs_libreoffice

A, B, C = Term(2.0, "A1"), Term(3.0, "B1"), Term(1.25, "C1")
CASES = [
    (A + B * C, "A1+B1*C1", 5.75),
    ((A + B) * C, "(A1+B1)*C1", 6.25),
    (A - (B - C), "A1-(B1-C1)", 0.25),
    (A / (B * C), "A1/(B1*C1)", 2 / 3.75),
    (A ** (B**A), "A1^(B1^A1)", 512),
    ((A**B) ** A, "(A1^B1)^A1", 64),
    ((-2) ** A, "(-2)^A1", 4),
    (10 ** (B / 10), "10^(B1/10)", 1.9952623),
    (1 - A, "1-A1", -1),
    (1 / A, "1/A1", 0.5),
    (1 * (A + 0) / 1, "A1", 2),
    (Term(2.0) * 3 * A, "6*A1", 12),
    (np.float64(1e-9) * A, "1E-09*A1", 2e-9),
    (np.sqrt(np.maximum(A, 9)), "SQRT(MAX(A1,9))", 3),
    (largest(A, B, C), "MAX(A1,B1,C1)", 3),
    (np.floor(0 - C), "INT(0-C1)", -2),
    (np.where((A < B) & (C >= 2), A, B), "IF(AND(A1<B1,C1>=2),A1,B1)", 3),
    (np.where(True & (A < B), A, B), "IF(A1<B1,A1,B1)", 2),
    (np.where((A < B) & False, A, B), "B1", 3),
    (step(B, [1, 3, 5], [10, 20, 30]), "LOOKUP(B1,{1,3,5},{10,20,30})", 20),
]


@pytest.mark.parametrize(("term", "formula", "value"), CASES, ids=[formula for _, formula, _ in CASES])
def test_a_term_has_its_formula_and_its_value(term, formula, value):
    assert (term.formula, term.value) == (formula, approx(value))


def test_a_step_on_a_column_changes_at_each_edge():
    assert step(np.array([1, 2.99, 3, 9]), [1, 3, 5], [10, 20, 30]).tolist() == [10, 10, 20, 30]


@needs_libreoffice
def test_a_spreadsheet_gets_the_same_values_also_for_every_exemption(tmp_path):
    terms = [term for term, _, _ in CASES]
    for route in (route for rule in catalogue().rules.values() for route in rule.routes):
        low, high = route.mhz[0] * 1.01, route.mhz[1]
        for band in ((low, high), (low, low), (high, high)):
            for distance_cm, limb in ((C / 5, False), (C, True), (C * 7, False), (C * 20, True)):
                terms += map(Term.of, route.check(Emission(*band, A * 4.3, B * 7, distance_cm, limb, False)))
    workbook = openpyxl.Workbook()
    for row in [[A.value, B.value, C.value], *([f"=1*({term.formula})"] for term in terms if term.live)]:
        workbook.active.append(row)
    workbook.save(tmp_path / "terms.xlsx")
    sheet = openpyxl.load_workbook(convert(tmp_path / "terms.xlsx", "xlsx", tmp_path / "again"), data_only=True).active
    assert [float(cell.value) for cell in sheet["A"][1:]] == approx([float(term.value) for term in terms if term.live])


@pytest.mark.parametrize("left", [Term(2.0), Term(2.0, "A1")])
def test_a_comparison_refuses_to_be_a_bool(left):
    with pytest.raises(TypeError, match="comparison"):
        bool(left < 1)
    with pytest.raises(TypeError, match="comparison"):
        max(left, Term(3.0))


def test_any_other_term_is_true_even_if_it_is_zero():
    assert Term(0.0, "A1")


def test_a_formula_built_on_the_placeholder_serves_any_cell():
    term = (Term(1.0, PLACEHOLDER) + 3).filled_in(8.0, "B7") * 2
    assert (term.value, term.formula) == (16, "(B7+3)*2")
