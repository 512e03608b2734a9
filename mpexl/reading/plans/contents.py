"""Rules that tell a column's quantity from what its cells hold, and from the columns beside it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from mpexl.model.calculation import Unit
from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount, read_cell
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import concepts, words
from mpexl.reading.language.text import normalise
from mpexl.reading.plans.figure import RowEntry, figures_of
from mpexl.reading.plans.plan import ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.quantities import POWERS, RESULTS, SAR_TEST_LIMITS, SOURCES, Kind
from mpexl.reading.regions.table import Slot

_STEP_B_CM = 5  # farther away, the threshold of KDB 447498 starts from the one at this distance
_LOW_POWER_MW = 20  # the threshold that EN 62479 calls Pmax
_LARGEST_TOLERANCE_DB = 3  # under a label in dBm
_LARGEST_STEP_DB = 6  # under one in dB
_NAME_COLUMNS = 3  # a mode's name stands in one of the first so many
_KIND_OF_DIMENSION: Mapping[str, Kind] = {
    "power": "power",
    "gain": "gain",
    "frequency": "frequency",
    "density": "density",
    "electric": "field",
}
_LINEAR_UNITS: Mapping[Kind | None, Unit] = {"gain": units.NUMERIC, "power": units.MW, "eirp": units.MW}
_PLURAL = re.compile(r"\b(?:chains|ports|antennas|streams|elements)\b")
_BETWEEN_ANTENNAS = re.compile(r"between (?:the |two )*antennas(?! and)|antenna.to.antenna")
_MINUS = re.compile(r"\( ?-| -$|minus")
_DURING_A_PULSE, _OF_A_PULSE = re.compile(r"\bduring (?:a|the) pulse\b"), re.compile(r"\b(?:pulse|cap)\b")
_LICENCE_FREE_MHZ = ((433, 435), (863, 928), (2400, 2500), (5150, 7125))


def units_in_cells(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A header without a unit means what it would with the unit of its cells."""
    for column in table.columns:
        typed = {amount.unit.dimension: amount.unit for amount in column.amounts if amount.unit}
        if len(typed) != 1 or column.kind == "remark" or (column.kind == "antenna" and "gain" in table.kinds):
            continue
        [(dimension, unit)] = typed.items()
        label = column.label
        if not label.unit and label.says("on_time", "off_time", "period", "pulse_rate") and dimension != "percent":
            yield column.taken_as(read_label(label.text, unit).kind)
        elif label.kind in (None, "result", "name", "channel", "antenna") and dimension in _KIND_OF_DIMENSION:
            # Among "VHF" and "UHF", "900 MHz" is a name. Any other figure must not be lost in one.
            if dimension != "frequency" or len(column.amounts) * 2 >= sum(bool(slot.text) for slot in column.slots):
                yield column.taken_as(_KIND_OF_DIMENSION[dimension])
        elif label.text and not label.unit and dimension in ("power", "density") and label.kind != "cap":
            yield column.taken_as(read_label(label.text, unit).kind)


def guessed_relief(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A word that only resembles "loss" or "duty" is not understood, unless a unit bears the guess out."""
    for column in table.of_kind("loss", "duty", "slots"):
        known = [word for word in words(normalise(column.label.text)) if word.concepts]
        has_unit = column.label.unit or any(amount.unit for amount in column.amounts)
        if known and all(word.mended for word in known) and not has_unit:
            yield column.taken_as(None)


def tolerances_as_powers(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """±1 is a tolerance under any label, and so is 1.0 under "Tune-up (dB)" beside another power."""
    powers = table.of_kind("power")
    for column in powers:
        label = column.label
        of_steps = label.unit == units.DB and label.says("tune_up") and not label.says("power") and len(powers) > 1
        if column.amounts and all(
            amount.bound == "±" or (of_steps and _is_step(amount, _LARGEST_STEP_DB)) for amount in column.amounts
        ):
            yield column.taken_as("tolerance")


def powers_as_tolerances(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """18±1 is a power under any label, and so is 19 under "Tune-up tolerance (dBm)"."""
    for column in table.of_kind("tolerance"):
        if column.amounts and _holds_powers(column, table):
            yield column.taken_as("power", "tune_up")


def _holds_powers(tolerance: ColumnPlan, table: TablePlan) -> bool:
    """Whether the figures under a tolerance's label are too large, or of the wrong form, to be tolerances."""
    amounts, dimension = tolerance.amounts, tolerance.label.unit and tolerance.label.unit.dimension
    if any(amount.bound == "±" for amount in amounts):
        return False
    if any(amount.plus is not None for amount in amounts):
        return True
    if dimension == "percent" or not (dimension == "power" or tolerance.label.says("tune_up", "power")):
        return False
    largest = _LARGEST_TOLERANCE_DB if dimension == "power" else _LARGEST_STEP_DB
    return not table.kinds & (POWERS | {"field"}) or not all(_is_step(amount, largest) for amount in amounts)


def _is_step(amount: Amount, largest_db: float) -> bool:
    """Whether an amount is a plain number of dB that is small enough for a tolerance."""
    return amount.plus is None and amount.last is None and 0 <= amount.value <= largest_db


def lower_tolerances(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """Of an upper and a lower tolerance, only the upper one bears on the exposure."""
    tolerances = table.of_kind("tolerance")
    lower = [column for column in tolerances if column.label.says("low") or _MINUS.search(normalise(column.label.text))]
    if len(lower) < len(tolerances):
        yield from (column.taken_as("unused") for column in lower)


def counts(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A 2 under "Chains" counts them, whereas one under "Chain" names one."""
    for column in table.of_kind("antenna"):
        whole = [amount for amount in column.amounts if amount.value.is_integer() and not amount.unit]
        if _PLURAL.search(normalise(column.label.text)) and len(whole) == len(table):
            yield column.taken_as("antennas")


def only_powers(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """The "greater of power and ERP" is the input, if the table gives no other."""
    if not table.kinds & SOURCES:
        for column in table.of_kind("compared"):
            yield column.taken_as("erp" if column.label.says("erp") else "eirp")


def exemptions(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """Tell an exemption's threshold from the value that is compared with it, since labs give both the same names."""
    limits = {value for column in table.of_kind("limit") for value in column.values}
    stated = [
        column
        for column in table.of_kind("test_value")
        if column.label.says("threshold") and column.values <= SAR_TEST_LIMITS
    ]
    if len(table.of_kind("test_value", "result")) > 1:
        yield from (column.taken_as("threshold") for column in stated)
        for column in table.of_kind("result"):  # "1-g SAR" over 3.0
            if column.label.says("sar") and column.values and column.values <= SAR_TEST_LIMITS and not limits:
                yield column.taken_as("limit")
    for column in table.of_kind("power")[1:]:
        label = column.label
        if "pmax" in normalise(label.text) and column.values == {_LOW_POWER_MW} and label.unit == units.MW:
            yield column.taken_as("threshold")
    # "RF exposure" over numbers, beside a limit of 3.0, is the test value.
    exposures = [
        column for column in table.of_kind("condition") if column.label.says("exposure") and _is_numbers(column)
    ]
    if limits and limits <= SAR_TEST_LIMITS:
        yield from (column.taken_as("test_value") for column in exposures)
    has_value = "test_value" in table.kinds or exposures or any(column.amounts for column in table.of_kind("result"))
    thresholds = table.of_kind("threshold")
    for column in thresholds:
        label, bare = column.label, {amount.value for amount in column.amounts if not amount.unit}
        is_unnamed = label.says("exemption") and not (has_value or label.unit)
        if label.at_cm == _STEP_B_CM and "distance" in table.kinds and len(thresholds) > 1:
            yield column.taken_as("unused")  # a step on the way to the threshold
        elif is_unnamed and limits <= SAR_TEST_LIMITS and bare - SAR_TEST_LIMITS:
            yield column.taken_as("result")  # an "exclusion threshold" of 1.3


def _is_numbers(column: ColumnPlan) -> bool:
    return all(slot.amounts and not slot.text[-1].isalpha() for slot in column.slots)


def amplifier_gains(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """An amplifier's gain may or may not be in the power already. Left unexplained, it is tried both ways."""
    gains = table.of_kind("gain")
    in_dbi = any(column.label.unit and column.label.unit.dimension == "gain" for column in gains)
    for column in gains:
        label = column.label
        unexplained = in_dbi and not (label.chain or label.says("antenna", "directional", "total"))
        if label.unit == units.DB and (unexplained or (label.says("amplifier") and not label.says("antenna"))):
            yield column.taken_as(None)


def spacings(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """The distance between two antennas is no distance to people."""
    for column in table.of_kind("distance"):
        if _BETWEEN_ANTENNAS.search(normalise(column.label.text)):
            yield column.taken_as("unused")


def antenna_names(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A "Type" that is mostly dipoles and panels names antennas, and so does a "Model" right after such a column."""
    for column in table.of_kind("name"):
        if _names_antennas(column):
            yield column.taken_as("antenna")
    for before, column in pairwise(table.columns):
        follows_types = (
            column.kind == "product" and before.kind in ("antenna", "name") and table.block.layout == "table"
        )
        if follows_types and all("antenna_type" in concepts(slot.text) for slot in before.slots):
            yield column.taken_as("antenna")


def _names_antennas(column: ColumnPlan) -> bool:
    antennas = sum("antenna_type" in concepts(slot.text) for slot in column.slots)
    return antennas * 2 > len(column.slots) and not any(technologies(slot.text) for slot in column.slots)


def channel_frequencies(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """In a table without frequencies, a "channel" of 2412 is one."""
    for column in table.of_kind("channel"):
        in_a_band = [any(low <= value <= high for low, high in _LICENCE_FREE_MHZ) for value in column.values]
        if "frequency" not in table.kinds and in_a_band and all(in_a_band):
            yield column.taken_as("frequency", "channel")


def mode_names(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """Without a column for them, the modes are named by a "Model" that lists technologies, or by the first words."""
    if "mode" in table.kinds:
        return
    models = [
        column
        for column in table.of_kind("product")
        if all(technologies(slot.text) or find_band(slot.text) for slot in column.slots if slot.text)
    ]
    yield from (column.taken_as("mode") for column in models)
    if models or "radio" in table.kinds or table.block.layout != "table":
        return
    if all(map(_names_antennas, table.of_kind("name"))):
        for column in table.columns[:_NAME_COLUMNS]:
            filled = sum(bool(slot.text) for slot in column.slots)
            if column.kind in (None, "description") and len(column.amounts) * 2 < filled:
                yield column.taken_as("mode")
                return


def pulse_caps(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """The density during a pulse, and the cap on it, are not those of the mean. A ratio over 1 is still heard."""
    densities = table.of_kind("density")
    if table.kinds & SOURCES or not (densities and _DURING_A_PULSE.search(normalise(densities[0].label.text))):
        return
    for column in table.of_kind("density", "ratio"):
        if _OF_A_PULSE.search(normalise(column.label.text)) and (column.kind == "density" or _is_met(column)):
            yield column.taken_as("unused")


def _is_met(ratios: ColumnPlan) -> bool:
    return all(value <= 1 for value in ratios.values)


def limits_as_densities(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """Beside "S at 20 cm", a plain "S" is the limit."""
    densities = table.of_kind("density")
    placed = [column for column in densities if column.label.at_cm]
    if placed and "limit" not in table.kinds:
        for column in densities:
            label = column.label
            if not label.at_cm and not label.says("density") and label.unit == placed[0].label.unit:
                yield column.taken_as("limit")


def ratios_as_sums(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A "ratio for co-location" that differs from row to row is each mode's own."""
    for column in table.of_kind("sum"):
        differs_in_each_row = len(column.values) == len(table) > 1
        if "ratio" not in table.kinds and not column.label.says("sum", "total") and differs_in_each_row:
            yield column.taken_as("ratio")


def powers_per_chain(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """A note that the power is per chain holds for every power whose label does not say otherwise."""
    if setting.per_chain and "antenna" not in table.kinds:
        for column in table.of_kind("power"):
            if not (column.label.chain or column.label.says("total") or column.label.fixed):
                yield column.taken_as("power", "per_chain")


def scopes(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """Results are under the regulator that their sheet is named after, and for the tier that their title names.

    That says what to audit them against. It does not choose the limits that the product is held to.
    """
    tier = read_label(table.title.text).tier if table.title else None
    for column in table.of_kind(*RESULTS):
        label = column.label
        added = [setting.authority] if setting.authority and not label.authority else []
        if tier and not label.says("general", "occupational"):
            added.append(tier)
        if added:
            yield column.taken_as(column.kind, *added)


def linear_twins(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """In "3 | dBi | 2.0", the bare number is the same gain or power in linear terms, and not another one in dB."""
    for first, second in pairwise(table.columns):
        unit, linear = second.label.unit, _LINEAR_UNITS.get(second.kind)
        is_same_line = first.label.text == second.label.text and first.headers[:1] == second.headers[:1]
        if linear and unit and unit.decibels and is_same_line:
            slots = tuple(map(_without_unit_of, first.slots, second.slots))
            twin = replace(second, label=second.label._replace(unit=linear), slots=slots)
            if second.amounts and all(_is_linear_form(first, twin, row) for row in range(len(table))):
                yield ColumnProposal(second, twin)


def _without_unit_of(first: Slot, second: Slot) -> Slot:
    """The second slot as it was typed, if it only borrowed the unit of the first."""
    return second._replace(amounts=read_cell(second.cell)) if second.unit_cell in (None, first.unit_cell) else second


def _is_linear_form(in_db: ColumnPlan, linear: ColumnPlan, row: int) -> bool:
    ones, others = (
        figures_of(RowEntry(column, column.slots[row]), column.kind or "unused") for column in (in_db, linear)
    )
    return any(not other.unit.decibels and other.agrees_with(one.value) for one in ones for other in others)
