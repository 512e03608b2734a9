"""A product's modes and what transmits together: all that a reviewer needs to do the calculation again."""

from collections.abc import Iterator

from mpexl import physics
from mpexl.evaluation.headroom import decibels
from mpexl.figures import UNKNOWN, figure, listed
from mpexl.model.calculation import Band, PrintedArray
from mpexl.writing.exhibit.antennas import NOTICEABLE, has_own_chains, write_antennas, write_chains
from mpexl.writing.exhibit.apertures import aperture_columns
from mpexl.writing.exhibit.columns import AS_GIVEN, column_of, distances, figures, levels, write_table
from mpexl.writing.exhibit.combinations import declarations
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import COIL, ModeLine, Subject
from mpexl.writing.exhibit.tables import Column, text_column
from mpexl.writing.exhibit.text import MISSING

MEASURED = {
    "sar": ("SAR", "W/kg"),
    "density": ("power density", "mW/cm²"),
    "electric": ("electric field", "V/m"),
    "magnetic": ("magnetic field", "A/m"),
}
_CLASSES = {
    "Portable": "is evaluated as a portable device",
    "Mobile or fixed": "is evaluated as a mobile or fixed device",
    COIL: "is evaluated by its electric and magnetic fields",
    "": "cannot be classed as mobile or portable, since no distance is given",
}
_FCC_CLAUSES = {"Portable": "47 CFR §2.1093", "Mobile or fixed": "47 CFR §2.1091 and §1.1307(b)"}
_LINEAR = ("power (mw)", "gain (numeric)")  # these only repeat a level, and give way in a wide table
_MOST_COLUMNS = 8  # beside the number and the name
_DUTY_DIGITS = 6
_MICROVOLT_V, _FIELD_AT_CM = 1e-6, 300.0


def write_modes(paper: Paper, subject: Subject, arrays: list[PrintedArray]) -> None:
    lines, kind = subject.lines, subject.device_class
    paper.heading("Equipment and modes")
    under_fcc = kind in _FCC_CLAUSES and any(scope.assessment.rule.authority == "FCC" for scope in subject.scopes)
    clause = f" For the FCC it falls under {_FCC_CLAUSES[kind]}." if under_fcc else ""
    where = ", at the distances in the table" if subject.distances_cm else ""
    ids = list(dict.fromkeys(filter(None, (line.mode.labels.get("fcc_id") for line in lines))))
    fcc_ids = f" FCC ID: {listed(ids, len(ids))}." if ids else ""
    paper.say(f"{subject.name} {_CLASSES[kind]}{where}.{clause}{fcc_ids}", keep=True)
    columns = [*_conditions(subject), *_inputs(subject), *aperture_columns(lines), *_measurements(lines)]
    columns = [column for column in columns if set(column.cells) != {UNKNOWN}]
    has_radios = any(line.radio != line.name for line in lines)
    if len(columns) > (_MOST_COLUMNS - 1 if has_radios else _MOST_COLUMNS):
        columns = [column for column in columns if not column.title.lower().endswith(_LINEAR)]
    if subject.is_coil and len(lines) > 1 and not subject.scopes[0].has_sums:
        paper.say("Each row is a measurement of its own. The modes are not simultaneous.", keep=True)
    elif len(lines) > 1:
        for sentence in declarations(subject.scopes[0]):
            paper.say(sentence, keep=True)
    caption = f"Modes of operation{subject.for_audience}"
    note = " ".join(_notes(lines))
    unnamed = [" " if note else "", "Test report of the measured values: ", MISSING]
    write_table(paper, lines, columns, caption, [note, unnamed] if _lacks_test_reports(lines) else note)
    write_chains(paper, lines)
    write_antennas(paper, lines, arrays)


def _conditions(subject: Subject) -> Iterator[Column]:
    """Give the condition of use, and what else tells rows of one name apart, such as a state of charge."""
    lines = subject.lines
    if not subject.is_coil:  # its conditions are the sides that were measured, and those are in the names
        yield text_column("Condition", [_condition(subject, line) for line in lines])
    variants = [line.mode.labels.get("variant") or UNKNOWN for line in lines]
    rows = [(line.radio, line.name, line.mode.band) for line in lines]
    if len(set(zip(rows, variants, strict=True))) > len(set(rows)):
        yield text_column("Variant", variants)


def _condition(subject: Subject, line: ModeLine) -> str:
    if condition := line.mode.labels.get("condition"):
        return condition
    return "Limb" if subject.is_for_limbs(line) else UNKNOWN


def _inputs(subject: Subject) -> Iterator[Column]:
    lines = subject.lines
    modes = [line.mode for line in lines]
    power = "Total power" if any(mode.chains > 1 for mode in modes) else "Power"
    gain = "Directional gain" if any(mode.chains > 1 or mode.array_gain > NOTICEABLE for mode in modes) else "Gain"
    yield column_of("Frequency (MHz)", lines, lambda line: band_text(line.mode.band))
    if any(mode.chains > 1 for mode in modes):
        yield figures("Number of chains", [mode.chains for mode in modes])
    if any(map(_has_equal_chains, lines)):
        shares = [None if has_own_chains(line) else line.mode.power_mw for line in lines]
        yield levels("Power per chain (dBm)", [mw and mw / mode.chains for mw, mode in zip(shares, modes, strict=True)])
    yield levels(f"{power} (dBm)", [mode.power_mw for mode in modes])
    yield figures(f"{power} (mW)", [mode.power_mw.value if mode.power_mw else None for mode in modes])
    yield levels(f"{gain} (dBi)", [mode.gain for mode in modes])
    yield figures(f"{gain} (numeric)", [mode.gain.value if mode.gain else None for mode in modes])
    if any(mode.loss.value != 1 for mode in modes):
        yield levels("Loss (dB)", [mode.loss for mode in modes])
    if any(mode.power_mw for mode in modes):
        yield figures("Duty (%)", [line.record.duty * 100 for line in lines], _DUTY_DIGITS)
    yield figures("EIRP (mW)", [line.record.eirp_mw for line in lines])
    yield distances([subject.distance_cm(line) for line in lines])
    if any(line.rating.row.reflection != 1 for line in lines):
        yield figures("Reflection factor", [line.rating.row.reflection for line in lines])


def _has_equal_chains(line: ModeLine) -> bool:
    """Tell whether the workbook gives one power for several chains."""
    return line.mode.chains > 1 and not has_own_chains(line)


def _measurements(lines: list[ModeLine]) -> Iterator[Column]:
    """Give a column for each quantity that was measured, with each mode's highest value, and one for the reports."""
    values: dict[str, dict[int, float]] = {}
    for line in lines:
        for each in line.mode.measurements:
            name, unit = MEASURED[each.quantity]
            part = f"{each.taken_on} " if each.taken_on else ""
            by_number = values.setdefault(
                f"{'Reported' if each.quantity == 'sar' else 'Measured'} {part}{name} ({unit})", {}
            )
            by_number[line.number] = max(each.value.value, by_number.get(line.number, 0))
    for title, by_number in values.items():
        yield figures(title, [by_number.get(line.number) for line in lines], AS_GIVEN)
    reports = [line.mode.measured for line in lines]
    if any(each and each.report for each in reports):
        yield Column("Test report", [(each.report or MISSING) if each else UNKNOWN for each in reports])


def _lacks_test_reports(lines: list[ModeLine]) -> bool:
    """Tell whether there are measurements and none names its report, so that one mark can stand for all."""
    measured = [line.mode.measured for line in lines if line.mode.measured]
    return bool(measured) and not any(each.report for each in measured)


def band_text(band: Band | None) -> str:
    return "–".join(dict.fromkeys(figure(mhz, AS_GIVEN) for mhz in band)) if band else UNKNOWN


def _notes(lines: list[ModeLine]) -> Iterator[str]:
    """Give what a reviewer needs to get from the data sheets to the table."""
    if any(line.mode.power_mw for line in lines):
        yield "Power is the maximum, including any tune-up tolerance. EIRP is averaged over time."
    if any(map(_has_equal_chains, lines)):
        yield "The power per chain is an equal share of the total."
    if any(line.mode.gain and not line.mode.gain.live and line.mode.gain.value == 1 for line in lines):
        yield "A radiated power without a gain is shown with 0\u00a0dBi."
    for line in lines:
        mode = line.mode
        if mode.from_field and mode.power_mw and mode.gain and mode.power_mw.value:
            level = decibels(mode.peak_eirp_mw / physics.eirp_mw_from_field(_MICROVOLT_V, _FIELD_AT_CM))
            yield f"The power of no. {line.number} is from a field strength, equal to {level:.2f} dBµV/m at 3 m."
