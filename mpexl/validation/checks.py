"""Each published figure against ours.

Its inputs go into a workbook, which is read and evaluated like a lab's, or into one of the formulas in `formulas.py`.
"""

import math
import platform
from importlib.metadata import version
from io import BytesIO

import xlsxwriter
from pydantic import BaseModel

from mpexl.model.calculation import Tier
from mpexl.model.options import Options
from mpexl.pipeline import study
from mpexl.rules import catalogue
from mpexl.sheets import open_book
from mpexl.validation.formulas import FORMULAS, Given
from mpexl.validation.quantities import QUANTITIES, Evaluated, in_unit
from mpexl.validation.series import Series, published
from mpexl.version import __version__
from mpexl.writing.provenance import run_time

BINARY_NOISE = 1e-12  # relative; it lets an exact table cell pass after a change of unit

Inputs = dict[str, float | list[float]]


class Check(BaseModel):
    """One published figure against ours. This is the JSON: add to it freely, but rename and remove nothing."""

    quantity: str
    rule: str | None
    exposure: Tier | None
    inputs: Inputs
    published: float
    computed: float | None
    tolerance: float
    unit: str
    passed: bool
    source: str
    note: str

    @property
    def scope(self) -> str:
        return f"{self.rule}, {self.exposure}" if self.rule else "any"

    @property
    def inputs_text(self) -> str:
        parts = []
        for label, value in self.inputs.items():
            name, _, unit = label.removesuffix(")").partition(" (")
            terms = " + ".join(f"{term:g}" for term in (value if isinstance(value, list) else [value]))
            parts.append(f"{name.removeprefix('Frequency')} {terms} {unit}".strip())
        return "; ".join(parts)


class Validation(BaseModel):
    version: str
    time: str
    installation: str
    passed: bool
    rules_not_covered: list[str]
    checks: list[Check]

    @property
    def conclusion(self) -> str:
        met = sum(check.passed for check in self.checks)
        text = f"mpexl {self.version} reproduces {met} of {len(self.checks)} published figures."
        return f"{text} None covers {', '.join(self.rules_not_covered)}." if self.rules_not_covered else text


def validate() -> Validation:
    checks = [check for series in published() for check in check_series(series)]
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "pandas"))
    return Validation(
        version=__version__,
        time=f"{run_time():%Y-%m-%d %H:%M:%S} UTC",
        installation=f"Python {platform.python_version()}, {libraries}, on {platform.platform()}",
        passed=all(check.passed for check in checks),
        rules_not_covered=[rule for rule in catalogue().rules if all(check.rule != rule for check in checks)],
        checks=checks,
    )


def check_series(series: Series) -> list[Check]:
    cases = [
        {label: value for label, value in zip(series.inputs, row[:-1], strict=True) if not isinstance(value, str)}
        for row in series.rows
    ]
    note = series.note
    try:
        computed = _compute(series, cases)
    except Exception as error:  # a broken installation is what the report is there to show
        computed, note = [math.nan] * len(cases), f"Could not be computed ({type(error).__name__}: {error})."
    checks = []
    for inputs, row, value in zip(cases, series.rows, computed, strict=True):
        published_value, tolerance = float(str(row[-1])), series.tolerance_for(str(row[-1]))
        checks.append(
            Check(
                quantity=(FORMULAS.get(series.quantity) or QUANTITIES[series.quantity]).title,
                rule=series.rule,
                exposure=series.exposure if series.rule else None,
                inputs=inputs,
                published=published_value,
                computed=value if math.isfinite(value) else None,
                tolerance=tolerance,
                unit=series.unit,
                passed=abs(value - published_value) <= tolerance + abs(published_value) * BINARY_NOISE,
                source=series.source,
                note=note,
            )
        )
    return checks


def _compute(series: Series, cases: list[Inputs]) -> list[float]:
    if formula := FORMULAS.get(series.quantity):
        rule = catalogue().find(series.rule or "fcc")
        numbers = ({label: value for label, value in case.items() if not isinstance(value, list)} for case in cases)
        return [in_unit(formula.of(Given(inputs, rule, series.exposure)), series.unit) for inputs in numbers]
    quantity = QUANTITIES[series.quantity]
    if series.quantity == "sum":
        evaluated = [_evaluate(series, _modes_of_sum(inputs), "all")[0] for inputs in cases]
    else:
        evaluated = _evaluate(series, [quantity.fillers | inputs for inputs in cases], "none")
    return [math.nan if value is None else in_unit(value, series.unit) for value in map(quantity.of, evaluated)]


def _modes_of_sum(inputs: Inputs) -> list[Inputs]:
    """Give the inputs of each term of a sum. An input that is no list is the same for all of them."""
    lists = {label: value for label, value in inputs.items() if isinstance(value, list)}
    return [inputs | dict(zip(lists, values, strict=True)) for values in zip(*lists.values(), strict=True)]


def _evaluate(series: Series, modes: list[Inputs], simultaneous: str) -> list[Evaluated]:
    """Write the modes into a workbook, and read and evaluate that as a lab's."""
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["Mode", *modes[0]])
        for number, inputs in enumerate(modes, 1):
            sheet.write_row(number, 0, [f"Case {number}", *inputs.values()])
    options = Options(rules=(series.rule or "fcc",), exposure=series.exposure, simultaneous=simultaneous)
    studied = study(open_book(file.getvalue(), "check.xlsx"), options)
    (product,), ((assessment,),) = studied.result.products, studied.outcome.assessments
    pairs = zip(product.modes, range(len(modes)), strict=True)  # raises if a mode was not read
    return [Evaluated(mode, product.totals[0], assessment, place) for mode, place in pairs]
