"""A wrong figure in words: its likely cause, and what it does to the exposure."""

import math
from collections import defaultdict
from collections.abc import Iterator

from mpexl.audit.aperture import HALF_SURFACE, REGION_EDGES, REGIONS
from mpexl.audit.causes import causes
from mpexl.audit.comparison import Comparison
from mpexl.audit.permitted import OVER_THE_CAP
from mpexl.audit.references import References
from mpexl.figures import figure
from mpexl.model.calculation import Printed
from mpexl.model.findings import Finding
from mpexl.model.tolerance import exactly, fits, number_of, value_of

_LEAST_FOR_A_PATTERN = 4  # figures
_SAME_FACTOR = 0.02
_FEWEST_DIGITS, _MOST_DIGITS = 4, 7  # of a figure in a message
_NAMES = {
    "eirp": "EIRP",
    "erp": "ERP",
    "compared": "greater of power and ERP",
    "density": "power density",
    "e_field": "electric field",
    "h_field": "magnetic field",
    "field_limit": "field limit",
    "test_value": "SAR test value",
    "safe_distance": "minimum distance",
    "max_gain": "largest gain",
    "near_field_end": "end of the near field",
    "far_field_start": "start of the far field",
} | REGIONS
_CONVENTIONS = {
    HALF_SURFACE: (
        "half_surface_density",
        "The density at the surface is printed as {shown}, which is the 2P/A of a common template. OET Bulletin 65 "
        "has 4P/A, which gives {ours}, and mpexl uses that.",
    ),
    OVER_THE_CAP: (
        "gain_over_cap",
        "A gain of {shown} meets the exposure limit, but the row's cap on the radiated power allows only {ours}. "
        "State the lower gain.",
    ),
}


def explain_all(mistakes: list[Comparison], figures: list[Comparison], references: References) -> list[Finding]:
    """Give a finding for each wrong figure, but only one for a whole column that differs from ours in the same way."""

    def column_of(each: Comparison) -> object:
        block = None if each.mode is None else references.calculation.modes[each.mode].block
        return block, each.printed.kind, each.printed.unit, each.printed.authority, each.printed.tier

    with_a_right_one = {column_of(each) for each in figures if each.agrees}
    columns: dict[object, list[Comparison]] = defaultdict(list)
    for each in mistakes:
        columns[column_of(each)].append(each)
    alike = {key for key, column in columns.items() if key not in with_a_right_one and _differ_alike(column)}
    findings = []
    for each in mistakes:
        key = column_of(each)
        if key not in alike:
            findings.append(explain(each, figures, references))
        elif each is columns[key][0]:
            finding = explain(each, figures, references)
            rest = (
                f" All {len(columns[key])} such figures of this table differ by the same factor, so first look for a"
                " convention of the lab's, or an input that mpexl did not read (see mpexl inspect)."
            )
            findings.append(finding.model_copy(update={"message": finding.message + rest}))
    return findings


def _differ_alike(column: list[Comparison]) -> bool:
    """Tell whether one factor on our figures would give every printed one."""
    if len(column) < _LEAST_FOR_A_PATTERN or any(not each.expected > 0 for each in column):
        return False
    finest = max(column, key=lambda each: abs(each.printed.shown) / each.printed.digit)
    factor = value_of(finest.printed) / finest.expected
    return all(fits(each.printed, exactly(each.expected * factor), slack=_SAME_FACTOR) for each in column)


def explain(wrong: Comparison, figures: list[Comparison], references: References) -> Finding:
    """Give the finding for one wrong figure. `figures` are all those of the workbook."""
    printed = wrong.printed
    shown, recomputed = _in_its_unit(printed, value_of(printed)), _in_its_unit(printed, wrong.expected)
    cause = wrong.cause or next(causes(wrong, figures, references), None)
    basis = f"{wrong.other.address} gives" if wrong.other else "the inputs give"
    name = _NAMES.get(printed.kind, printed.kind)
    subject = "The sum" if wrong.mode is None else f"{references.calculation.modes[wrong.mode].name}: the {name}"
    sentences = [f"{subject} is printed as {shown}, but {basis} {recomputed}."]
    if cause:
        sentences.append(f"Likely cause: {cause}.")
    if printed.kind not in REGION_EDGES:
        sentences.append(_effect(wrong, references))
    sentences.append("Correct whichever is wrong." if wrong.other else "Correct the cell.")
    if cause == "the occupational limit" and not references.calculation.stated.exposure:
        sentences.append("If the product is for trained workers only, give --exposure occupational.")
    return Finding(
        code="value_mismatch",
        severity="error",
        cell=str(printed.source),
        message=" ".join(sentences),
        printed=shown,
        recomputed=recomputed,
        cause=cause,
    )


def name_conventions(figures: list[Comparison]) -> Iterator[Finding]:
    """Give a warning for each figure that is no slip, but is not the one to rely on."""
    for each in figures:
        if each.agrees and each.cause:
            code, text = _CONVENTIONS[each.cause]
            shown, ours = (_in_its_unit(each.printed, value) for value in (value_of(each.printed), each.expected))
            message = text.format(shown=shown, ours=ours)
            yield Finding(code=code, severity="warning", cell=str(each.printed.source), message=message)


def _in_its_unit(printed: Printed, value: float) -> str:
    """Give a value as text, in the unit of a printed figure and with about as many digits."""
    symbol = "" if printed.unit.symbol == "numeric" else printed.unit.symbol
    as_per_cent = symbol == "%" and printed.unit.factor == 1
    number = number_of(printed, value) * (100 if as_per_cent else 1)
    printed_digits = round(math.log10(abs(printed.shown) / printed.digit)) + 1 if printed.shown else 0
    digits = max(_FEWEST_DIGITS, min(_MOST_DIGITS, printed_digits))
    return f"{figure(number, digits)} {symbol}".strip()


def _effect(wrong: Comparison, references: References) -> str:
    direction = "understates" if (value_of(wrong.printed) < wrong.expected) == (wrong.exponent > 0) else "overstates"
    changes = _changes_verdict(wrong, references)
    effect = {None: "", True: ", and changes the verdict", False: ", but does not change the verdict"}[changes]
    return f"It {direction} the exposure{effect}."


def _changes_verdict(wrong: Comparison, references: References) -> bool | None:
    """Tell whether a wrong figure changes the verdict of its mode or of its worst sum. None is not known."""
    printed, shown = wrong.printed, value_of(wrong.printed)
    if printed.kind == "margin" and not printed.unit.decibels:
        return (shown < 0) != (wrong.expected < 0)
    if wrong.mode is None:
        return (shown <= 1) != (wrong.expected <= 1)
    standings = references.standings(wrong.mode, printed)
    if not standings or shown < 0 or wrong.expected <= 0:
        return None
    factor = wrong.implied_factor
    if wrong.other:  # of two figures for one input, the higher was used
        factor = min(factor, 1 / factor)
    return any(each.passes(factor) != each.passes(1) for each in standings)
