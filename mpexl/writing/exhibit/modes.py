"""A product's modes and what transmits together: all that a reviewer needs to do the calculation again."""

from collections.abc import Iterator

from mpexl import physics
from mpexl.evaluation.headroom import decibels
from mpexl.figures import UNKNOWN, figure, listed
from mpexl.model.calculation import Band
from mpexl.term import Term
from mpexl.writing.exhibit.apertures import aperture_columns
from mpexl.writing.exhibit.columns import AS_GIVEN, column_of, figures, levels, write_table
from mpexl.writing.exhibit.combinations import declarations
from mpexl.writing.exhibit.paper import Column, Paper, text_column
from mpexl.writing.exhibit.subject import COIL, Line, Subject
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
_NOTICEABLE = 1.002  # a hundredth of a dB
_FIELD_AT_CM = 300.0


def write_modes(paper: Paper, subject: Subject) -> None:
    lines, kind = subject.lines, subject.device_class
    paper.heading("Equipment and modes")
    under_fcc = kind in _FCC_CLAUSES and any(scope.assessment.rule.authority == "FCC" for scope in subject.scopes)
    clause = f" For the FCC it falls under {_FCC_CLAUSES[kind]}." if under_fcc else ""
    where = ", at the distances in the table" * bool(subject.distances_cm)
    ids = list(dict.fromkeys(filter(None, (line.mode.labels.get("fcc_id") for line in lines))))
    fcc_ids = f" FCC ID: {listed(ids, len(ids))}." * bool(ids)
    paper.say(f"{subject.name} {_CLASSES[kind]}{where}.{clause}{fcc_ids}", keep=True)
    columns = [*_conditions(subject), *_inputs(subject), *aperture_columns(lines), *_measurements(lines)]
    columns = [column for column in columns if set(column.cells) != {UNKNOWN}]
    if len(columns) + any(line.radio != line.name for line in lines) > _MOST_COLUMNS:
        columns = [column for column in columns if not column.title.lower().endswith(_LINEAR)]
    if len(lines) > 1:
        for sentence in declarations(subject.scopes[0]):
            paper.say(sentence, keep=True)
    caption = f"Modes of operation for {subject.audience}" if subject.audience else "Modes of operation"
    write_table(paper, lines, columns, caption, " ".join(_notes(lines)))
    _write_antennas(paper, lines)


def _conditions(subject: Subject) -> Iterator[Column]:
    conditions = [line.mode.labels.get("condition") or "Limb" * subject.is_for_limbs(line) for line in subject.lines]
    yield text_column("Condition", [each or UNKNOWN for each in conditions])


def _inputs(subject: Subject) -> Iterator[Column]:
    lines = subject.lines
    modes = [line.mode for line in lines]
    power = "Total power" if any(mode.chains > 1 for mode in modes) else "Power"
    gain = "Directional gain" if any(mode.chains > 1 or mode.array_gain > _NOTICEABLE for mode in modes) else "Gain"
    yield column_of("Frequency (MHz)", lines, lambda line: band_text(line.mode.band))
    if any(mode.chains > 1 for mode in modes):
        yield figures("Number of chains", [mode.chains for mode in modes])
        yield levels("Power per chain (dBm)", [mode.power_mw and mode.power_mw / mode.chains for mode in modes])
    yield levels(f"{power} (dBm)", [mode.power_mw for mode in modes])
    yield figures(f"{power} (mW)", [mode.power_mw.value if mode.power_mw else None for mode in modes])
    yield levels(f"{gain} (dBi)", [mode.gain for mode in modes])
    yield figures(f"{gain} (numeric)", [mode.gain.value if mode.gain else None for mode in modes])
    if any(mode.loss.value != 1 for mode in modes):
        yield levels("Loss (dB)", [mode.loss for mode in modes])
    if any(mode.power_mw for mode in modes):
        yield figures("Duty (%)", [line.record.duty * 100 for line in lines], AS_GIVEN - 2)
    yield figures("EIRP (mW)", [line.record.eirp_mw for line in lines])
    yield figures("Distance (cm)", [subject.distance_cm(line) for line in lines], AS_GIVEN)
    if any(line.rating.row.reflection != 1 for line in lines):
        yield figures("Reflection factor", [line.rating.row.reflection for line in lines])


def _measurements(lines: list[Line]) -> Iterator[Column]:
    """A column for each quantity that was measured, with the highest value of each mode, and one for the reports."""
    values: dict[str, dict[int, float]] = {}
    for line in lines:
        for each in line.mode.measurements:
            name, unit = MEASURED[each.quantity]
            part = f"{each.taken_on} " if each.taken_on else ""
            own = values.setdefault(f"{'Reported' if each.quantity == 'sar' else 'Measured'} {part}{name} ({unit})", {})
            own[line.number] = max(each.value.value, own.get(line.number, 0))
    for title, own in values.items():
        yield figures(title, [own.get(line.number) for line in lines], AS_GIVEN)
    reports = [line.mode.measured for line in lines]
    yield Column("Test report", [(each.report or MISSING) if each else UNKNOWN for each in reports])


def band_text(band: Band | None) -> str:
    return "–".join(dict.fromkeys(figure(mhz, AS_GIVEN) for mhz in band)) if band else UNKNOWN


def _notes(lines: list[Line]) -> Iterator[str]:
    """What a reviewer needs to get from the data sheets to the table."""
    if any(line.mode.power_mw for line in lines):
        yield "Power is the maximum, including any tune-up tolerance. EIRP is averaged over time."
    if any(line.mode.chains > 1 for line in lines):
        yield "Each chain is shown with an equal share of the total."
    if any(line.mode.gain and not line.mode.gain.live and line.mode.gain.value == 1 for line in lines):
        yield "A radiated power without a gain is shown with 0 dBi."
    for line in lines:
        mode = line.mode
        if mode.from_field and mode.power_mw and mode.gain and mode.power_mw.value:
            level = decibels(mode.peak_eirp_mw / physics.eirp_mw_from_field(1e-6, _FIELD_AT_CM))
            yield f"The power of no. {line.number} is from a field strength, equal to {level:.2f} dBµV/m at 3 m."


def _write_antennas(paper: Paper, lines: list[Line]) -> None:
    """Write how the directional gain of each mode with an array comes about."""
    arrays = [line for line in lines if line.mode.gain and line.mode.array_gain > _NOTICEABLE]
    if not arrays:
        return
    modes = [line.mode for line in arrays]
    antenna = levels("Antenna gain (dBi)", [mode.gain and mode.gain / mode.array_gain for mode in modes])
    array = levels("", [Term(mode.array_gain) for mode in modes])
    whole = levels("", [mode.gain for mode in modes])
    sums = [
        f"{own} + {more} = {total}" for own, more, total in zip(antenna.cells, array.cells, whole.cells, strict=True)
    ]
    write_table(paper, arrays, [antenna, Column("Directional gain (dBi)", sums)], "Antennas")
