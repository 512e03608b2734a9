"""A product's figures under each rule."""

import math

from mpexl.evaluation.sums import Summed
from mpexl.figures import UNKNOWN, at_least, at_most, figure, listed, ratio
from mpexl.model.groups import is_sum
from mpexl.writing.exhibit.equations import Math, indexed, over, summed, words
from mpexl.writing.exhibit.modes import MEASURED, Cells, columns_of, write_table
from mpexl.writing.exhibit.paper import Column, Paper, text_column
from mpexl.writing.exhibit.subject import Line, Scope, Subject
from mpexl.writing.exhibit.text import plain, strong, verdict_text

_TERMS_ON_A_LINE = 4


def write_results(paper: Paper, subject: Subject) -> None:
    paper.heading("Results")
    for scope in subject.scopes:
        paper.heading(scope.title, 2)
        if lines := scope.decided_by("density"):
            _write_densities(paper, scope, lines)
        if scope.exemptions:
            _write_exemptions(paper, scope)
        if scope.measurements:
            _write_measurements(paper, scope)
        for line in scope.decided_by("exemption", "measured", "none"):
            if line.result.verdict != "pass":
                paper.say([f"{line.reference}: ", verdict_text(line.result.verdict), "."], "List Bullet")
        for each in scope.assessment.sums.reported:
            if is_sum(each.combination.root):
                _write_sum(paper, scope, each)
        highest = (
            "" if scope.total.highest_ratio is None else f" The highest ratio is {ratio(scope.total.highest_ratio)}"
        )
        if highest and scope.total.verdict == "incomplete":
            highest += " as the workbook was read, but another reading changes the result"
        paper.say([strong("Result: "), verdict_text(scope.total.verdict), ".", highest, "." * bool(highest)])


def _whose(scope: Scope) -> str:
    """Whose limit a column holds, so that a table says it even on a page without its heading."""
    return scope.assessment.rule.authority + " occupational" * (scope.assessment.tier == "occupational")


def _distances(lines: list[Line]) -> Column:
    return Column("Distance (cm)", [figure(line.record.distance_cm, 8) for line in lines])


def _write_densities(paper: Paper, scope: Scope, lines: list[Line]) -> None:
    unit, scale = scope.unit
    whose = _whose(scope)
    cells: Cells = {
        "Limit at (MHz)": lambda line: figure(line.result.frequency_mhz, 8),
        f"Density ({unit})": lambda line: figure(line.rating.density_mw_cm2 * scale),
        f"{whose} limit ({unit})": lambda line: figure(line.rating.limit_mw_cm2 * scale),
        "Ratio": lambda line: ratio(line.result.ratio),
        "Margin (dB)": lambda line: at_most(line.result.margin_db),
        "Distance to limit (cm)": lambda line: at_least(line.result.min_distance_cm),
        f"{scope.assessment.rule.authority} result": lambda line: verdict_text(line.result.verdict),
    }
    note = ""
    if len(scope.lines) == 1:  # one figure needs no column, where it could be taken for the mode's only frequency
        note = f"The limit is that at {plain(cells.pop('Limit at (MHz)')(lines[0]))} MHz."
    differ = len({line.record.distance_cm for line in scope.lines.values()}) > 1
    columns = [*[_distances(lines)] * differ, *columns_of(lines, cells)]
    write_table(paper, lines, columns, "Power density of each mode on its own", note)
    if with_fields := [(line, fields) for line in lines if (fields := line.result.fields)]:
        columns = [
            Column("E (V/m)", [figure(fields.e_v_m) for _, fields in with_fields]),
            Column("E limit (V/m)", [figure(fields.e_limit_v_m) for _, fields in with_fields]),
            Column("H (A/m)", [figure(fields.h_a_m) for _, fields in with_fields]),
            Column("H limit (A/m)", [figure(fields.h_limit_a_m) for _, fields in with_fields]),
        ]
        write_table(paper, [line for line, _ in with_fields], columns, "Field strengths of each mode on its own")


def _write_exemptions(paper: Paper, scope: Scope) -> None:
    lines, routes, checks = (list(column) for column in zip(*scope.exemptions, strict=True))
    used = [
        line.result.method == "exemption" and scope.assessment.rule.routes[line.rating.route] is route
        for line, route in zip(lines, routes, strict=True)
    ]
    fractions = [check.value / check.threshold for check in checks]
    columns = [
        text_column("Exemption", [route.title for route in routes]),
        _distances(lines),
        Column("Exemption value", [figure(check.value) for check in checks]),
        Column("Threshold", [figure(check.threshold) for check in checks]),
        Column("Unit", [route.unit or UNKNOWN for route in routes]),
        Column("Ratio", [ratio(fraction) for fraction in fractions]),
    ]
    if scope.has_sums and any(used):
        terms = [ratio(line.result.share) if own else UNKNOWN for line, own in zip(lines, used, strict=True)]
        columns.append(Column("Share", terms))
    met = [
        "no" if fraction > 1 else strong("yes, claimed") if own else "yes"
        for fraction, own in zip(fractions, used, strict=True)
    ]
    notes = ["The share is the term in a sum."] * (scope.has_sums and any(used))
    if any(line.result.method == "density" for line in lines):
        notes.append("Where the power density decides, an exemption is given for information.")
    write_table(paper, lines, [*columns, Column("Met", met)], "Exemptions of each mode on its own", " ".join(notes))


def _write_measurements(paper: Paper, scope: Scope) -> None:
    for quantity, (name, unit) in MEASURED.items():
        lines = [line for line in scope.measurements if line.rating.row.measured_quantity == quantity]
        cells: Cells = {
            f"Limit ({unit})": lambda line: figure(line.rating.measured_limit),
            "Ratio": lambda line: ratio(line.result.ratio) if line.result.method == "measured" else "not used",
        }
        note = "The measured values are in the table of modes."
        if any(line.mode.also_measured for line in lines):
            note += " Of a mode's measurements, the one that is nearest to its limit counts."
        if lines:
            write_table(paper, lines, columns_of(lines, cells), f"Measured {name} against its limit", note)


def _write_sum(paper: Paper, scope: Scope, worst: Summed) -> None:
    lines = [scope.lines[index] for index in worst.modes]
    names = listed([line.reference for line in lines], len(lines))
    basis = ", each with its power over the threshold of the blanket exemption" * worst.blanket
    paper.say([strong(f"Sum: {worst.combination.label}. "), f"The worst case is {names}{basis}:"], keep=True)
    terms = [_term(line, term, scope, worst.blanket) for line, term in zip(lines, worst.terms, strict=True)]
    known = math.isfinite(worst.ratio)
    total: Math = f"= {ratio(worst.ratio)} {'≤' if worst.ratio <= 1 else '>'} 1" if known else ""
    for start in range(0, len(terms), _TERMS_ON_A_LINE):
        first, *others = terms[start : start + _TERMS_ON_A_LINE]
        last = start + _TERMS_ON_A_LINE >= len(terms)
        opening: Math = words("+ ") if start else [summed(indexed("r", "i")), "="]
        paper.equation([opening, first, [["+", term] for term in others], total if last else ""], keep=True)
    if not known:
        paper.note("A mode with a question mark has no term, so the sum cannot be shown to be within the limit.")


def _term(line: Line, term: float, scope: Scope, blanket: bool) -> Math:
    if not math.isfinite(term):
        return "?"
    if line.result.method != "density" or blanket:
        return ratio(term)
    scale = scope.unit[1]
    return over(figure(line.rating.density_mw_cm2 * scale), figure(line.rating.limit_mw_cm2 * scale))
