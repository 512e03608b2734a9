"""A product's figures under each rule."""

from mpexl.figures import UNKNOWN, at_least, at_most, figure, ratio
from mpexl.writing.exhibit.apertures import write_regions
from mpexl.writing.exhibit.averaging import PULSE_NOTE, write_averaging, write_pulses
from mpexl.writing.exhibit.columns import AS_GIVEN, column_of, distances, figures, ratios, verdicts, write_table
from mpexl.writing.exhibit.fields import write_fields
from mpexl.writing.exhibit.modes import MEASURED
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import ModeLine, ScopeResults, Subject
from mpexl.writing.exhibit.sums import write_sums
from mpexl.writing.exhibit.tables import Column, text_column
from mpexl.writing.exhibit.text import Text, strong, verdict_text


def write_results(paper: Paper, subject: Subject) -> None:
    paper.heading("Results")
    for scope in subject.scopes:
        paper.heading(scope.title, 2)
        write_averaging(paper, scope)
        if lines := scope.decided_by("density"):
            _write_densities(paper, scope, lines)
        for line in scope.decided_by("aperture"):
            write_regions(paper, subject, scope, line)
        write_pulses(paper, scope)
        write_fields(paper, scope)
        if subject.seeks_gains:
            _write_limits_of_bands(paper, scope)
            continue
        if scope.exemptions:
            _write_exemptions(paper, scope)
        if scope.measurements:
            _write_measurements(paper, scope)
        for line in scope.decided_by("exemption", "measured", "none"):
            if line.result.verdict != "pass":
                paper.say([f"{line.reference}: ", verdict_text(line.result.verdict), "."], "List Bullet")
        write_sums(paper, scope)
        _write_result(paper, scope)


def _write_result(paper: Paper, scope: ScopeResults) -> None:
    total, highest = scope.total, ""
    if total.highest_ratio is not None:
        doubt = ", on inputs that have yet to be confirmed" if total.verdict == "incomplete" else ""
        highest = f" The highest ratio is {ratio(total.highest_ratio)}{doubt}."
    paper.say([strong("Result: "), verdict_text(total.verdict), ".", highest])


def _write_limits_of_bands(paper: Paper, scope: ScopeResults) -> None:
    """Write the limits from which the gains of a module without antennas follow."""
    lines, (unit, scale) = [line for line in scope.lines.values() if not line.mode.gain], scope.unit
    columns = [
        column_of("Limit at (MHz)", lines, lambda line: figure(line.result.frequency_mhz, AS_GIVEN)),
        figures(f"{scope.whose} limit ({unit})", [line.rating.limit_mw_cm2 * scale for line in lines]),
    ]
    write_table(paper, lines, columns, "Limit of each mode whose antenna is not specified")


def _distances(lines: list[ModeLine]) -> Column:
    return distances([line.record.distance_cm for line in lines])


def _write_densities(paper: Paper, scope: ScopeResults, lines: list[ModeLine]) -> None:
    unit, scale = scope.unit
    columns = [
        column_of("Limit at (MHz)", lines, lambda line: figure(line.result.frequency_mhz, AS_GIVEN)),
        figures(f"Density ({unit})", [line.rating.density_mw_cm2 * scale for line in lines]),
        figures(f"{scope.whose} limit ({unit})", [line.rating.limit_mw_cm2 * scale for line in lines]),
        ratios("Ratio", [line.result.ratio for line in lines]),
        column_of("Margin (dB)", lines, lambda line: at_most(line.result.margin_db)),
        column_of("Distance to limit (cm)", lines, lambda line: at_least(line.result.min_distance_cm)),
        verdicts(f"{scope.assessment.rule.authority} result", lines),
    ]
    notes = [PULSE_NOTE] if any(line.result.pulse_ratio for line in lines) else []
    if len(scope.lines) == 1:  # one figure needs no column, where it could be taken for the mode's only frequency
        notes.insert(0, f"The limit is that at {columns.pop(0).cells[0]} MHz.")
    if len({line.record.distance_cm for line in scope.lines.values()}) > 1:
        columns.insert(0, _distances(lines))
    write_table(paper, lines, columns, "Power density of each mode on its own", " ".join(notes))
    if with_fields := [(line, fields) for line in lines if (fields := line.result.fields)]:
        columns = [
            figures("E (V/m)", [fields.e_v_m for _, fields in with_fields]),
            figures("E limit (V/m)", [fields.e_limit_v_m for _, fields in with_fields]),
            figures("H (A/m)", [fields.h_a_m for _, fields in with_fields]),
            figures("H limit (A/m)", [fields.h_limit_a_m for _, fields in with_fields]),
        ]
        write_table(paper, [line for line, _ in with_fields], columns, "Field strengths of each mode on its own")


def _write_exemptions(paper: Paper, scope: ScopeResults) -> None:
    lines, routes, checks = (list(column) for column in zip(*scope.exemptions, strict=True))
    used = [
        line.result.method == "exemption" and scope.assessment.rule.routes[line.rating.route] is route
        for line, route in zip(lines, routes, strict=True)
    ]
    fractions = [check.value / check.threshold for check in checks]
    columns = [
        text_column("Exemption", [route.title for route in routes]),
        _distances(lines),
        figures("Exemption value", [check.value for check in checks]),
        figures("Threshold", [check.threshold for check in checks]),
        Column("Unit", [route.unit or UNKNOWN for route in routes]),
        ratios("Ratio", fractions),
    ]
    notes = []
    if scope.has_sums and any(used):
        terms = [line.result.share if is_used else None for line, is_used in zip(lines, used, strict=True)]
        columns.append(ratios("Share", terms))
        notes.append("The share is the term in a sum.")
    met = list(map(_met, fractions, used))
    if any(line.result.method == "density" for line in lines):
        notes.append("Where the power density decides, an exemption is given for information.")
    write_table(paper, lines, [*columns, Column("Met", met)], "Exemptions of each mode on its own", " ".join(notes))


def _met(fraction: float, is_used: bool) -> Text:
    if fraction > 1:
        return "no"
    return strong("yes, claimed") if is_used else "yes"


def _write_measurements(paper: Paper, scope: ScopeResults) -> None:
    for quantity, (name, unit) in MEASURED.items():
        lines = [line for line in scope.measurements if line.rating.row.measured_quantity == quantity]
        used = [line.result.ratio if line.result.method == "measured" else None for line in lines]
        columns = [figures(f"Limit ({unit})", [line.rating.measured_limit for line in lines]), ratios("Ratio", used)]
        note = "The measured values are in the table of modes."
        if None in used:
            note += " A measurement without a ratio is not used."
        if any(line.mode.also_measured for line in lines):
            note += " Of a mode's measurements, the one that is nearest to its limit counts."
        if lines:
            write_table(paper, lines, columns, f"Measured {name} against its limit", note)
