"""A product's modes, and its figures under each rule."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator

from mpexl import physics
from mpexl.evaluation.headroom import decibels
from mpexl.evaluation.sums import Summed
from mpexl.figures import UNKNOWN, at_least, at_most, figure, listed, ratio
from mpexl.model.calculation import Band
from mpexl.model.groups import is_sum
from mpexl.term import Term
from mpexl.writing.exhibit.equations import Math, indexed, over, summed, words
from mpexl.writing.exhibit.paper import Column, Paper, text_column
from mpexl.writing.exhibit.subject import Line, Scope, Subject
from mpexl.writing.exhibit.text import MISSING, Text, strong, verdict_text

_MEASURED = {
    "sar": "SAR (W/kg)",
    "density": "Power density (mW/cm²)",
    "electric": "Electric field (V/m)",
    "magnetic": "Magnetic field (A/m)",
}
_CLASSES = {
    "Portable": "is evaluated as a portable device: an antenna can be closer than 20 cm to a person.",
    "Mobile or fixed": "is evaluated as a mobile or fixed device: its antennas stay at least 20 cm from people.",
    "": "cannot be classed as mobile or portable, since no distance is given.",
}
_FCC_CLAUSES = {"Portable": "47 CFR §2.1093", "Mobile or fixed": "47 CFR §2.1091 and §1.1307(b)"}
_BASES = {
    "option": " This was given for the evaluation, and is not from the workbook.",
    "list": " This is as the workbook lists it.",
    "note": " This is as the workbook states it.",
    "radios": " This follows from the radios that the workbook names.",
    "assumed": "",  # the assumptions say so
}
_TERMS_ON_A_LINE = 4
_NOTICEABLE = 1.002  # a hundredth of a dB
_FIELD_AT_CM = 300.0


def _table(paper: Paper, lines: list[Line], columns: list[Column], caption: str, note: Text = "") -> None:
    names = [Column("No.", [str(line.number) for line in lines]), text_column("Mode", [line.name for line in lines])]
    paper.table([*names, *columns], caption, note)


def _columns(lines: list[Line], cells: dict[str, Callable[[Line], Text]]) -> list[Column]:
    return [Column(title, [cell(line) for line in lines]) for title, cell in cells.items()]


def _linear(term: Term | None) -> str:
    return figure(term.value) if term else UNKNOWN


def _level(term: Term | None) -> str:
    level_db = decibels(term.value) if term else math.nan
    return UNKNOWN if math.isnan(level_db) else f"{level_db:z.2f}"


def _band(band: Band | None) -> str:
    return "–".join(dict.fromkeys(figure(mhz, 8) for mhz in band)) if band else UNKNOWN


def write_modes(paper: Paper, subject: Subject) -> None:
    lines, kind = subject.lines, subject.device_class
    paper.heading("Equipment and modes")
    under_fcc = kind and any(scope.assessment.rule.authority == "FCC" for scope in subject.scopes)
    clause = f" For the FCC it falls under {_FCC_CLAUSES[kind]}." if under_fcc else ""
    ids = list(dict.fromkeys(filter(None, (line.mode.labels.get("fcc_id") for line in lines))))
    paper.say([f"{subject.name} {_CLASSES[kind]}{clause}", f" FCC ID: {listed(ids, len(ids))}." * bool(ids)], keep=True)
    cells: dict[str, Callable[[Line], Text]] = {
        "Frequency (MHz)": lambda line: _band(line.mode.band),
        "Power (dBm)": lambda line: _level(line.mode.power_mw),
        "Power (mW)": lambda line: _linear(line.mode.power_mw),
        "Gain (dBi)": lambda line: _level(line.mode.gain),
        "Gain (numeric)": lambda line: _linear(line.mode.gain),
    }
    if any(line.mode.loss.value != 1 for line in lines):
        cells["Loss (dB)"] = lambda line: _level(line.mode.loss)
    cells["Duty (%)"] = lambda line: figure(line.record.duty * 100)
    cells["EIRP (mW)"] = lambda line: figure(line.record.eirp_mw)
    cells["Distance (cm)"] = lambda line: figure(subject.distance_cm(line), 8)
    columns = [column for column in _columns(lines, cells) if set(column.cells) != {UNKNOWN}]
    _table(paper, lines, columns, "Modes of operation", _notes_on_modes(subject))
    if len(lines) > 1:
        basis = subject.scopes[0].total.basis
        paper.say([strong("Simultaneous transmission. "), subject.result.simultaneous, _BASES[basis]])
        if any(line.mode.radio != line.mode.name for line in lines):
            paper.note(f"Of the radios, {'; '.join(_radios(lines))}.")


def _radios(lines: list[Line]) -> list[str]:
    numbers: dict[str, list[str]] = defaultdict(list)
    for line in lines:
        numbers[line.mode.radio].append(str(line.number))
    return [f"{radio} is no. {listed(own, len(own))}" for radio, own in numbers.items()]


def _notes_on_modes(subject: Subject) -> str:
    lines = subject.lines
    notes = ["Power is the maximum, with any tune-up tolerance that the workbook gives. EIRP is averaged over time."]
    if any(line.mode.gain and not line.mode.gain.live and line.mode.gain.value == 1 for line in lines):
        notes.append("A radiated power without a gain is shown with 0 dBi.")
    notes.append(f"Read from {listed([line.record.cell for line in lines], 8)}.")
    for line in lines:
        mode = line.mode
        if mode.from_field and mode.power_mw and mode.gain and mode.power_mw.value:
            eirp_mw = mode.peak_eirp_mw
            level = decibels(eirp_mw / physics.eirp_mw_from_field(1e-6, _FIELD_AT_CM))
            notes.append(
                f"The power of no. {line.number} is from a field strength, equal to {level:.2f} dBµV/m at 3 m."
            )
    notes += _notes_on_chains(lines)
    if limbs := [str(line.number) for line in lines if subject.is_for_limbs(line)]:
        notes.append(f"Evaluated for a limb: no. {listed(limbs, 20)}.")
    for factor in sorted({line.rating.row.reflection for line in lines} - {1}):
        numbers = [str(line.number) for line in lines if line.rating.row.reflection == factor]
        notes.append(f"Reflection factor {factor:g}: no. {listed(numbers, 20)}.")
    return " ".join(notes)


def _notes_on_chains(lines: list[Line]) -> Iterator[str]:
    """So that a reviewer can get from the data sheets to the table."""
    for line in lines:
        mode = line.mode
        if mode.chains > 1 and mode.power_mw:
            each = _level(mode.power_mw / mode.chains)
            yield f"The power of no. {line.number} is that of {mode.chains:g} chains, on average {each} dBm each."
        if mode.array_gain > _NOTICEABLE and mode.gain:
            antenna, array = _level(mode.gain / mode.array_gain), _level(Term(mode.array_gain))
            yield f"The gain of no. {line.number} is directional: {antenna} dBi, and {array} dB for the array."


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


def _write_densities(paper: Paper, scope: Scope, lines: list[Line]) -> None:
    unit, scale = scope.unit
    cells: dict[str, Callable[[Line], Text]] = {
        "Limit at (MHz)": lambda line: figure(line.result.frequency_mhz, 8),
        f"Density ({unit})": lambda line: figure(line.rating.density_mw_cm2 * scale),
        f"Limit ({unit})": lambda line: figure(line.rating.limit_mw_cm2 * scale),
        "Ratio": lambda line: ratio(line.result.ratio),
        "Margin (dB)": lambda line: at_most(line.result.margin_db),
        "Ratio is 1 at (cm)": lambda line: at_least(line.result.min_distance_cm),
        "Result": lambda line: verdict_text(line.result.verdict),
    }
    _table(paper, lines, _columns(lines, cells), "Power density of each mode on its own")
    if with_fields := [(line, fields) for line in lines if (fields := line.result.fields)]:
        columns = [
            Column("E (V/m)", [figure(fields.e_v_m) for _, fields in with_fields]),
            Column("E limit (V/m)", [figure(fields.e_limit_v_m) for _, fields in with_fields]),
            Column("H (A/m)", [figure(fields.h_a_m) for _, fields in with_fields]),
            Column("H limit (A/m)", [figure(fields.h_limit_a_m) for _, fields in with_fields]),
        ]
        _table(paper, [line for line, _ in with_fields], columns, "Field strengths of each mode on its own")


def _write_exemptions(paper: Paper, scope: Scope) -> None:
    lines, routes, checks = (list(column) for column in zip(*scope.exemptions, strict=True))
    used = [
        line.result.method == "exemption" and scope.assessment.rule.routes[line.rating.route] is route
        for line, route in zip(lines, routes, strict=True)
    ]
    fractions = [check.value / check.threshold for check in checks]
    columns = [
        text_column("Exemption", [route.title for route in routes]),
        Column("Value", [figure(check.value) for check in checks]),
        Column("Threshold", [figure(check.threshold) for check in checks]),
        Column("Unit", [route.unit or UNKNOWN for route in routes]),
        Column("Ratio", [ratio(fraction) for fraction in fractions]),
    ]
    if scope.has_sums and any(used):
        terms = [ratio(line.result.share) if own else UNKNOWN for line, own in zip(lines, used, strict=True)]
        columns.append(Column("Term in a sum", terms))
    met = [
        "no" if fraction > 1 else strong("yes, claimed") if own else "yes"
        for fraction, own in zip(fractions, used, strict=True)
    ]
    note = "The power density decides at 20 cm or more; an exemption there is given for information."
    beside = any(line.result.method == "density" for line in lines)
    _table(paper, lines, [*columns, Column("Met", met)], "Exemptions of each mode on its own", note * beside)


def _write_measurements(paper: Paper, scope: Scope) -> None:
    lines = scope.measurements
    several = any(line.mode.also_measured for line in lines)
    note = "Of a mode's measurements, the one that is nearest to its limit is shown."
    cells: dict[str, Callable[[Line], Text]] = {
        "Quantity": lambda line: _MEASURED[line.rating.row.measured_quantity],
        "Measured": lambda line: figure(line.rating.row.measured),
        "Limit": lambda line: figure(line.rating.measured_limit),
        "Ratio": lambda line: ratio(line.result.ratio) if line.result.method == "measured" else "not used",
        "Test report": lambda line: (line.rating.row.measurement and line.rating.row.measurement.report) or MISSING,
    }
    _table(paper, lines, _columns(lines, cells), "Measured values", note * several)


def _write_sum(paper: Paper, scope: Scope, worst: Summed) -> None:
    lines = [scope.lines[index] for index in worst.modes]
    names = listed([line.reference for line in lines], len(lines))
    basis = ", each with its power over the threshold of the blanket exemption" * worst.blanket
    paper.say([strong(f"Together: {worst.combination.label}. "), f"The worst case is {names}{basis}:"], keep=True)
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
