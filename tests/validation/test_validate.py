import json

import openpyxl
import pytest
from typer.testing import CliRunner

from mpexl import physics
from mpexl.cli import app
from mpexl.validation import checks
from mpexl.validation.checks import check_series
from mpexl.validation.formulas import FORMULAS
from mpexl.validation.quantities import QUANTITIES
from mpexl.validation.series import published
from tests.libreoffice import convert, needs_libreoffice

SERIES = published()
DENSITY = next(series for series in SERIES if series.quantity == "density" and "Reflection factor" in series.inputs)
LIMIT = next(series for series in SERIES if series.quantity == "limit")


def validate(folder, *arguments):
    return CliRunner().invoke(app, ["validate", "-o", str(folder), *arguments], catch_exceptions=False)


def results_in(path):
    rows = openpyxl.load_workbook(path, data_only=True).active.iter_rows(values_only=True)
    return [row[8] for row in rows if isinstance(row[3], int | float)]


@pytest.fixture
def with_a_wrong_formula(monkeypatch):
    monkeypatch.setattr(checks, "published", lambda: [LIMIT, DENSITY])
    right = physics.density_mw_cm2
    monkeypatch.setattr(physics, "density_mw_cm2", lambda eirp_mw, cm: right(eirp_mw, cm) * 0.999)


@pytest.mark.parametrize("series", SERIES, ids=lambda series: f"{series.quantity}-{series.rule}")
def test_every_published_figure_is_reproduced(series):
    assert [check for check in check_series(series) if not check.passed] == []


def test_every_quantity_has_a_published_figure():
    assert {series.quantity for series in SERIES} == {*QUANTITIES, *FORMULAS}


@pytest.mark.parametrize(("printed", "tolerance"), [("39", 0.5), ("9.2", 0.05), ("0.0020", 0.00005), ("-20.85", 0.005)])
def test_the_tolerance_is_half_of_the_last_digit(printed, tolerance):
    assert DENSITY.tolerance_for(printed) == tolerance


@pytest.mark.parametrize(
    ("quantity", "unit", "inputs", "filed", "right"),
    [
        ("near-field-end", "m", [14200, 2.4, 2.17, 49.2], "21.7", 68.21),
        ("far-field-start", "m", [14250, 1.5, 1, 0], "6.417", 64.17),
        ("far-field", "W/m²", [5800, 0.6096, 0.05, 30.1], "0.1602", 0.2188),
    ],
)
def test_figures_that_were_filed_wrongly_are_not_reproduced(quantity, unit, inputs, filed, right):
    headers = ["Frequency (MHz)", "Diameter (m)", "Power (W)", "Gain (dBi)"]
    update = {"quantity": quantity, "unit": unit, "inputs": headers, "rows": [[*inputs, filed]]}
    [check] = check_series(DENSITY.model_copy(update=update))
    assert (check.passed, check.computed) == (False, pytest.approx(right, rel=0.001))


def test_a_figure_that_cannot_be_computed_is_a_miss():
    found = check_series(LIMIT.model_copy(update={"quantity": "sar-threshold", "rule": "japan"}))
    assert {(check.passed, check.computed) for check in found} == {(False, None)}
    assert "Could not be computed" in found[0].note


def test_the_json_and_the_workbook_list_every_figure(tmp_path):
    done = validate(tmp_path, "--json")
    report = json.loads(done.stdout)
    assert (done.exit_code, report["schema"], report["passed"], len(report["checks"])) == (0, 1, True, 275)
    assert report["rules_not_covered"] == ["ised-4", "japan"]
    assert all(check["source"] and check["inputs"] for check in report["checks"])
    assert results_in(report["output"]) == ["PASS"] * 275


@pytest.mark.usefixtures("with_a_wrong_formula")
def test_a_miss_is_named_and_fails_the_command(tmp_path):
    done = validate(tmp_path)
    assert done.exit_code == 1
    assert "missed: Power density (any) for 146 MHz; Distance 1000 cm;" in done.output
    assert "published 0.06637, computed 0.0663" in done.output
    assert results_in(tmp_path / "validation.xlsx") == ["PASS"] * len(LIMIT.rows) + ["FAIL"]
    assert openpyxl.load_workbook(tmp_path / "validation.xlsx").active["A2"].value == "FAIL"


@needs_libreoffice
@pytest.mark.usefixtures("with_a_wrong_formula")
def test_the_workbooks_formulas_reach_the_same_results(tmp_path):
    validate(tmp_path)
    path = tmp_path / "validation.xlsx"
    stored = results_in(path)
    openpyxl.load_workbook(path).save(path)  # which drops the stored values
    assert results_in(convert(path, "xlsx", tmp_path / "again")) == stored
