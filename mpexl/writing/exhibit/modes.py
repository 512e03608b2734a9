"""A product's modes and what transmits together: all that a reviewer needs to do the calculation again."""

import math
from collections.abc import Callable, Iterator

from mpexl import physics
from mpexl.evaluation.headroom import decibels
from mpexl.figures import UNKNOWN, figure, listed
from mpexl.model.calculation import Band
from mpexl.model.groups import Node, is_sum, modes_of
from mpexl.term import Term
from mpexl.writing.exhibit.paper import Column, Paper, text_column
from mpexl.writing.exhibit.subject import Line, Subject
from mpexl.writing.exhibit.text import MISSING, Text

Cells = dict[str, Callable[[Line], Text]]  # how each column is filled, by its title

MEASURED = {
    "sar": ("SAR", "W/kg"),
    "density": ("power density", "mW/cm²"),
    "electric": ("electric field", "V/m"),
    "magnetic": ("magnetic field", "A/m"),
}
_CLASSES = {
    "Portable": "is evaluated as a portable device, at the distances in the table.",
    "Mobile or fixed": "is evaluated as a mobile or fixed device, at the distances in the table.",
    "": "cannot be classed as mobile or portable, since no distance is given.",
}
_FCC_CLAUSES = {"Portable": "47 CFR §2.1093", "Mobile or fixed": "47 CFR §2.1091 and §1.1307(b)"}
_BASES = {
    "option": "This was given for the evaluation, and is not from the workbook.",
    "list": "This is as the workbook lists it.",
    "note": "This is as the workbook states it.",
    "radios": "This follows from the radios that the workbook names.",
    "assumed": "This is assumed, since the workbook does not say.",
}
_LINEAR = ("power (mw)", "gain (numeric)")  # these only repeat a level, and give way in a wide table
_MOST_COLUMNS = 8  # beside the number and the name
_NOTICEABLE = 1.002  # a hundredth of a dB
_FIELD_AT_CM = 300.0


def write_table(paper: Paper, lines: list[Line], columns: list[Column], caption: str, note: Text = "") -> None:
    """Write a table with a row for each line, after the columns that say which mode it is."""
    names = [Column("No.", [str(line.number) for line in lines]), text_column("Mode", [line.name for line in lines])]
    if any(line.product for line in lines):
        names.insert(1, text_column("Product", [line.product for line in lines]))
    paper.table([*names, *columns], caption, note)


def columns_of(lines: list[Line], cells: Cells) -> list[Column]:
    return [Column(title, [cell(line) for line in lines]) for title, cell in cells.items()]


def write_modes(paper: Paper, subject: Subject) -> None:
    lines, kind = subject.lines, subject.device_class
    paper.heading("Equipment and modes")
    under_fcc = kind and any(scope.assessment.rule.authority == "FCC" for scope in subject.scopes)
    clause = f" For the FCC it falls under {_FCC_CLAUSES[kind]}." if under_fcc else ""
    ids = list(dict.fromkeys(filter(None, (line.mode.labels.get("fcc_id") for line in lines))))
    paper.say([f"{subject.name} {_CLASSES[kind]}{clause}", f" FCC ID: {listed(ids, len(ids))}." * bool(ids)], keep=True)
    figures = columns_of(lines, _inputs(subject) | _measurements(lines))
    columns = [*_labels(subject), *(column for column in figures if set(column.cells) != {UNKNOWN})]
    if len(columns) > _MOST_COLUMNS:
        columns = [column for column in columns if not column.title.lower().endswith(_LINEAR)]
    if len(lines) > 1:
        for sentence in _declarations(subject):
            paper.say(sentence, keep=True)
        paper.note(_BASES[subject.scopes[0].total.basis])
    write_table(paper, lines, columns, "Modes of operation", " ".join(_notes(lines)))


def _labels(subject: Subject) -> Iterator[Column]:
    lines = subject.lines
    if _has_radios(lines):
        yield text_column("Radio", [line.mode.radio for line in lines])
    conditions = [line.mode.labels.get("condition") or "Limb" * subject.is_for_limbs(line) for line in lines]
    if any(conditions):
        yield text_column("Condition", [each or UNKNOWN for each in conditions])


def _has_radios(lines: list[Line]) -> bool:
    return any("radio" in line.mode.labels for line in lines)


def _inputs(subject: Subject) -> Cells:
    lines = subject.lines
    power = "Total power" if any(line.mode.chains > 1 for line in lines) else "Power"
    gain = "Directional gain" if any(line.mode.array_gain > _NOTICEABLE for line in lines) else "Gain"
    cells: Cells = {
        "Frequency (MHz)": lambda line: _band(line.mode.band),
        f"{power} (dBm)": lambda line: _level(line.mode.power_mw),
        f"{power} (mW)": lambda line: _linear(line.mode.power_mw),
        f"{gain} (dBi)": lambda line: _level(line.mode.gain),
        f"{gain} (numeric)": lambda line: _linear(line.mode.gain),
    }
    if any(line.mode.loss.value != 1 for line in lines):
        cells["Loss (dB)"] = lambda line: _level(line.mode.loss)
    cells["Duty (%)"] = lambda line: figure(line.record.duty * 100)
    cells["EIRP (mW)"] = lambda line: figure(line.record.eirp_mw)
    cells["Distance (cm)"] = lambda line: figure(subject.distance_cm(line), 8)
    if any(line.rating.row.reflection != 1 for line in lines):
        cells["Reflection factor"] = lambda line: figure(line.rating.row.reflection)
    return cells


def _measurements(lines: list[Line]) -> Cells:
    """A column for each quantity that was measured, with the highest value of each mode, and one for the reports."""
    values: dict[str, dict[int, float]] = {}
    for line in lines:
        for each in line.mode.measurements:
            name, unit = MEASURED[each.quantity]
            part = f"{each.taken_on} " if each.taken_on else ""
            own = values.setdefault(f"{'Reported' if each.quantity == 'sar' else 'Measured'} {part}{name} ({unit})", {})
            own[line.number] = max(each.value.value, own.get(line.number, 0))

    def shown(own: dict[int, float]) -> Callable[[Line], Text]:
        return lambda line: figure(own.get(line.number), 8)

    cells: Cells = {title: shown(own) for title, own in values.items()}
    cells["Test report"] = lambda line: (line.mode.measured.report or MISSING) if line.mode.measured else UNKNOWN
    return cells


def _linear(term: Term | None) -> str:
    return figure(term.value) if term else UNKNOWN


def _level(term: Term | None) -> str:
    """A level in dB with two decimals, or with three if it has more, so that the results follow from what is shown."""
    level_db = decibels(term.value) if term else math.nan
    return UNKNOWN if math.isnan(level_db) else f"{level_db:z.3f}".removesuffix("0")


def _band(band: Band | None) -> str:
    return "–".join(dict.fromkeys(figure(mhz, 8) for mhz in band)) if band else UNKNOWN


def _notes(lines: list[Line]) -> Iterator[str]:
    """What a reviewer needs to get from the data sheets to the table."""
    yield "Power is the maximum, with any tune-up tolerance that the workbook gives. EIRP is averaged over time."
    if any(line.mode.gain and not line.mode.gain.live and line.mode.gain.value == 1 for line in lines):
        yield "A radiated power without a gain is shown with 0 dBi."
    yield f"Read from {listed([line.record.cell for line in lines], 8)}."
    for line in lines:
        mode = line.mode
        if mode.from_field and mode.power_mw and mode.gain and mode.power_mw.value:
            level = decibels(mode.peak_eirp_mw / physics.eirp_mw_from_field(1e-6, _FIELD_AT_CM))
            yield f"The power of no. {line.number} is from a field strength, equal to {level:.2f} dBµV/m at 3 m."
        if mode.chains > 1 and mode.power_mw:
            each = _level(mode.power_mw / mode.chains)
            yield f"The power of no. {line.number} is that of {mode.chains:g} chains, on average {each} dBm each."
        if mode.array_gain > _NOTICEABLE and mode.gain:
            antenna, array = _level(mode.gain / mode.array_gain), _level(Term(mode.array_gain))
            yield f"The gain of no. {line.number} includes {array} dB for the array, and {antenna} dBi."


def _declarations(subject: Subject) -> list[str]:
    """A sentence for each sum, and one for each radio that is in none."""
    scope = subject.scopes[0]
    roots = [each.root for each in scope.assessment.product.combinations.reported if is_sum(each.root)]
    if not roots:
        return ["The modes cannot transmit simultaneously."]
    sums = [" + ".join(_either(_names(slot, scope.lines)) for slot in _slots(root)) for root in roots]
    alone = _names(set(scope.lines).difference(*map(modes_of, roots)), scope.lines)
    return [
        *(f"{each} can transmit simultaneously." for each in dict.fromkeys(sums)),
        *(f"{name} cannot transmit simultaneously." for name in alone),
    ]


def _slots(node: Node) -> list[set[int]]:
    """The terms of a sum, each as the modes that can fill it."""
    if isinstance(node, int):
        return [{node}]
    if node.at_once == len(node.members):
        return [slot for member in node.members for slot in _slots(member)]
    return [set(modes_of(node))] * node.at_once


def _names(modes: set[int], lines: dict[int, Line]) -> list[str]:
    """What some modes are called. A radio's name stands for all of its modes."""
    split = {line.mode.radio for index, line in lines.items() if index not in modes}
    own = (line for index, line in lines.items() if index in modes)
    return list(dict.fromkeys(line.name if line.mode.radio in split else line.mode.radio for line in own))


def _either(names: list[str]) -> str:
    return f"({' or '.join(names)})" if len(names) > 1 else names[0]
