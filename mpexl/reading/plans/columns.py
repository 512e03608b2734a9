"""Headers mislead, so each column is read again from what its cells hold."""

import re
from itertools import pairwise

from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.quantities import INPUTS, NAMES, SOURCES, Kind
from mpexl.reading.regions.table import Column, Table

SAR_TEST_LIMITS = {3.0, 7.5}  # of KDB 447498 D01 v06
_STEP_B_CM = 5  # farther away, its threshold starts from the one at this distance
_LOW_POWER_MW = 20  # the threshold that EN 62479 calls Pmax
_LARGEST_TOLERANCE_DB = 3  # under a label in dBm
_LARGEST_STEP_DB = 6  # under one in dB
_KIND_OF_DIMENSION: dict[str, Kind] = {
    "power": "power",
    "gain": "gain",
    "frequency": "frequency",
    "density": "density",
    "electric": "field",
}
_DECIMAL_COMMA = re.compile(r"-?(?:\d+,\d\d?|0,\d+)")
_PLURAL = re.compile(r"\b(?:chains|ports|antennas|streams|elements)\b")
_BETWEEN_ANTENNAS = re.compile(r"between (?:the |two )*antennas(?! and)|antenna.to.antenna")
_MINUS = re.compile(r"\( ?-| -$|minus")
_LICENCE_FREE_MHZ = ((433, 435), (863, 928), (2400, 2500), (5150, 7125))


def reread_columns(table: Table, per_chain: bool) -> None:
    """`per_chain` is whether a note says that of the power."""
    _decimal_commas(table)
    for column in table.columns:
        if column.kind != "antenna" or "gain" not in table.kinds:
            _by_unit_in_cells(column)
    _powers_and_tolerances(table)
    _tolerances_in_headers(table)
    _counts(table, per_chain)
    _thresholds(table)
    _gains(table)
    _spacings(table)
    _names(table)
    _fields(table)
    _densities(table)
    _sums(table)
    _continue_groups(table)


def _decimal_commas(table: Table) -> None:
    """Beside 2,5 and no 2.5, the comma in 1,250 is a decimal one too."""
    slots = (slot for column in table.columns if column.kind not in NAMES for slot in column.slots if slot.amounts)
    typed = [slot.cell.value for slot in slots if slot.cell and isinstance(slot.cell.value, str)]
    if not any(map(_DECIMAL_COMMA.fullmatch, typed)) or any("." in text for text in typed):
        return
    for column in table.columns:
        column.slots = [slot._replace(amounts=tuple(map(_as_decimal, slot.amounts))) for slot in column.slots]


def _as_decimal(amount: Amount) -> Amount:
    if amount.otherwise is None or amount.last is not None:
        return amount
    return amount._replace(value=amount.otherwise, digit=0.001, otherwise=None)


def _by_unit_in_cells(column: Column) -> None:
    """A header without a unit means what it would with the unit of its cells."""
    typed = {amount.unit.dimension: amount.unit for amount in column.amounts if amount.unit}
    if len(typed) != 1 or column.kind == "remark":
        return
    [(dimension, unit)] = typed.items()
    if column.kind in (None, "result", "name", "channel", "antenna") and dimension in _KIND_OF_DIMENSION:
        column.reread(_KIND_OF_DIMENSION[dimension])
    elif not column.label.unit and dimension in ("power", "density") and column.kind != "cap":
        column.reread(read_label(column.label.text, unit).kind if column.label.text else column.kind)


def _powers_and_tolerances(table: Table) -> None:
    for column in table.of_kind("power"):
        if column.amounts and _holds_tolerances(column, table):
            column.reread("tolerance")
    for column in table.of_kind("tolerance"):
        if column.amounts and _holds_powers(column, table):
            column.reread("power", "tune_up")
    tolerances = table.of_kind("tolerance")
    lower = [column for column in tolerances if column.label.says("low") or _MINUS.search(normalise(column.label.text))]
    for column in lower if len(lower) < len(tolerances) else ():
        column.reread("unused")


def _holds_tolerances(power: Column, table: Table) -> bool:
    """Such as 1.0 under "Tune-up (dB)", beside another power."""
    label = power.label
    if label.unit == units.DB and label.says("tune_up") and not label.says("power") and len(table.of_kind("power")) > 1:
        return all(amount.bound == "±" or _is_step(amount, _LARGEST_STEP_DB) for amount in power.amounts)
    return all(amount.bound == "±" for amount in power.amounts)


def _holds_powers(tolerance: Column, table: Table) -> bool:
    """Such as 18±1, or 19 under "Tune-up tolerance (dBm)"."""
    amounts, dimension = tolerance.amounts, tolerance.label.unit and tolerance.label.unit.dimension
    if any(amount.bound == "±" for amount in amounts):
        return False
    if any(amount.plus is not None for amount in amounts):
        return True
    if dimension == "percent" or not (dimension == "power" or tolerance.label.says("tune_up", "power")):
        return False
    largest = _LARGEST_TOLERANCE_DB if dimension == "power" else _LARGEST_STEP_DB
    return not table.kinds & {"power", "eirp", "erp", "field"} or not all(_is_step(a, largest) for a in amounts)


def _is_step(amount: Amount, largest_db: float) -> bool:
    return amount.plus is None and amount.last is None and 0 <= amount.value <= largest_db


def _tolerances_in_headers(table: Table) -> None:
    for column in table.of_kind("power", "eirp", "erp"):
        label = column.label
        if label.plus_db and not label.says("including") and not label.concepts >= {"maximum", "tune_up"}:
            for row, slot in enumerate(column.slots):
                amounts = (a if a.plus else a._replace(plus=label.plus_db, plus_unit=units.DB) for a in slot.amounts)
                column.slots[row] = slot._replace(amounts=tuple(amounts))


def _counts(table: Table, per_chain: bool) -> None:
    """A 2 under "Chains" counts them, and one under "Chain" names one."""
    for column in table.of_kind("antenna"):
        whole = [amount for amount in column.amounts if amount.value.is_integer() and not amount.unit]
        if _PLURAL.search(normalise(column.label.text)) and len(whole) == len(column.slots):
            column.reread("antennas")
    for column in table.of_kind("power") if per_chain and "antenna" not in table.kinds else ():
        if not (column.label.chain or column.label.says("total")):
            column.reread("power", "per_chain")


def _thresholds(table: Table) -> None:
    """An "exclusion threshold" of 1.3 is itself the test value, unless the table has one. One at 50 mm is a step."""
    for column in table.of_kind("compared") if not table.kinds & SOURCES else ():
        column.reread("erp" if column.label.says("erp") else "eirp")  # it is all that the table gives
    for column in table.of_kind("test_value") if len(table.of_kind("test_value", "result")) > 1 else ():
        if column.label.says("threshold") and {amount.value for amount in column.amounts} <= SAR_TEST_LIMITS:
            column.reread("threshold")
    for column in table.of_kind("power")[1:]:
        if "pmax" in normalise(column.label.text) and {amount.value for amount in column.amounts} == {_LOW_POWER_MW}:
            column.reread("threshold" if column.label.unit == units.MW else "power")
    limits = {amount.value for column in table.of_kind("limit") for amount in column.amounts}
    for column in table.of_kind("condition") if limits and limits <= SAR_TEST_LIMITS else ():
        if column.label.says("exposure") and all(slot.amounts and not slot.text[-1].isalpha() for slot in column.slots):
            column.reread("test_value")  # "RF exposure", beside a limit of 3.0
    has_value = "test_value" in table.kinds or any(column.amounts for column in table.of_kind("result"))
    for column in table.of_kind("threshold"):
        label, values = column.label, {amount.value for amount in column.amounts if not amount.unit}
        if label.at_cm == _STEP_B_CM and "distance" in table.kinds and len(table.of_kind("threshold")) > 1:
            column.reread("unused")
        elif not (has_value or label.unit) and label.says("exemption") and limits <= SAR_TEST_LIMITS:
            column.reread("result" if values - SAR_TEST_LIMITS else column.kind)


def _gains(table: Table) -> None:
    """An amplifier's gain may or may not be in the power already. Left unread, it is tried both ways."""
    gains = table.of_kind("gain")
    in_dbi = any(column.label.unit and column.label.unit.dimension == "gain" for column in gains)
    for column in gains:
        label = column.label
        unexplained = in_dbi and not (label.chain or label.says("antenna", "directional", "total"))
        if label.unit == units.DB and (unexplained or (label.says("amplifier") and not label.says("antenna"))):
            column.reread(None)


def _spacings(table: Table) -> None:
    for column in table.of_kind("distance"):
        if _BETWEEN_ANTENNAS.search(normalise(column.label.text)):
            column.reread("unused")


def _names(table: Table) -> None:
    for column in table.of_kind("name"):
        antennas = sum("antenna_type" in concepts(slot.text) for slot in column.slots)
        if antennas * 2 > len(column.slots) and not any(technologies(slot.text) for slot in column.slots):
            column.reread("antenna")
    for before, column in pairwise(table.columns):
        is_its_model = before.kind == "antenna" and all("antenna_type" in concepts(s.text) for s in before.slots)
        if column.kind == "product" and is_its_model and table.block.layout == "table":
            column.reread("antenna")
    for column in table.of_kind("channel"):
        in_a_band = [any(low <= a.value <= high for low, high in _LICENCE_FREE_MHZ) for a in column.amounts]
        if "frequency" not in table.kinds and in_a_band and all(in_a_band):
            column.reread("frequency", "channel")
    if "mode" not in table.kinds:
        for column in table.of_kind("product"):
            if all(technologies(slot.text) or find_band(slot.text) for slot in column.slots if slot.text):
                column.reread("mode")
    if not table.kinds & {"mode", "name", "radio"} and table.block.layout == "table":
        worded = [
            c for c in table.of_kind(None, "description") if len(c.amounts) * 2 < sum(bool(s.text) for s in c.slots)
        ]
        if worded and table.columns.index(worded[0]) < 3:
            worded[0].reread("mode")


def _fields(table: Table) -> None:
    """A field is the source of the EIRP, a measurement beside its limit, or one of the lab's results."""
    has_power = bool(table.kinds & {"power", "eirp", "erp"})
    for column in table.of_kind("field", "magnetic"):
        label = column.label
        unit = label.unit or next((amount.unit for amount in column.amounts if amount.unit), None)
        from_afar = (
            unit is None or bool(unit.decibels) or (label.at_cm or 0) >= 100 or "measuring_distance" in table.kinds
        )
        beside_limit = table.kinds & {"field_limit", "measured_limit"}
        if from_afar and not (label.says("measured") and beside_limit and unit and not unit.decibels):
            continue
        if label.says("measured") or (not has_power and ("field_limit" in table.kinds or column.kind == "magnetic")):
            column.label = label._replace(concepts=label.concepts | {"evaluation"})
        elif has_power:
            column.reread("e_field" if column.kind == "field" else "h_field")


def _densities(table: Table) -> None:
    """Beside "S at 20 cm", a plain "S" that differs from it is the limit."""
    densities = table.of_kind("density")
    placed = [column for column in densities if column.label.at_cm]
    if placed and "limit" not in table.kinds:
        for column in densities:
            label = column.label
            if not label.at_cm and not label.says("density") and label.unit == placed[0].label.unit:
                column.reread("limit")


def _sums(table: Table) -> None:
    """A "ratio for co-location" that differs from row to row is each mode's own."""
    for column in table.of_kind("sum") if "ratio" not in table.kinds else ():
        if not column.label.says("sum", "total") and len({amount.value for amount in column.amounts}) == len(table) > 1:
            column.reread("ratio")


def _continue_groups(table: Table) -> None:
    """Without merges, a name or a shared input stands only in the first row of its group, or in its total."""
    if table.block.layout != "table":
        _continue_lines(table)
        return
    leader = next((column for column in table.columns if column.kind in NAMES), None)
    continuing = {row for row in range(1, len(table)) if leader and leader.slots[row].cell is None}
    shared = [column for column in table.columns if _is_shared(column, table)]
    for column in table.columns:
        if column.kind == "distance" and "distance" in table.footer and not column.amounts:
            column.slots = [table.footer["distance"]] * len(table)
        only_in_first = column in shared and all(column.slots[row].cell is None for row in continuing)
        follows = column is leader or column.kind in NAMES - {"channel"} or only_in_first
        for row, slot in enumerate(column.slots[1:], start=1):
            if slot.cell:
                repeats = column.kind in INPUTS | NAMES and not slot.amounts and _is_ditto(slot.text)
            else:
                in_group = row in continuing and table.subtitles[row] == table.subtitles[row - 1]
                repeats = column.kind == "product" or (follows and in_group)
            if repeats and not column.slots[row - 1].blank:
                column.slots[row] = column.slots[row - 1]


def _continue_lines(table: Table) -> None:
    """In a transposed table, one distance serves all columns, and one gain or tolerance all channels."""
    named = table.kinds & {"mode", "name", "radio", "antenna", "module", "product", "band"}
    for column in table.of_kind("distance", *(() if named else ("gain", "tolerance"))):
        if all(slot.cell is None for slot in column.slots[1:]):
            column.slots = column.slots[:1] * len(table)


def _is_shared(column: Column, table: Table) -> bool:
    """An input that a mode's channels have in common."""
    if column.kind == "power":
        return len(table.of_kind("power")) > 1 and column.label.says("tune_up", "target")
    if column.kind in ("duty", "loss"):  # these lower the exposure, so a row that has its own gain keeps its blank
        return all(any(slot.cell is None for slot in gain.slots) for gain in table.of_kind("gain"))
    return column.kind in ("gain", "distance", "tolerance")


def _is_ditto(text: str) -> bool:
    return text in ('"', "〃", "″", "''", "↑") or (len(text) < 15 and concepts(text) == {"ditto"})
