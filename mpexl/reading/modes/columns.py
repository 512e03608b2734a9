"""Headers mislead, so each column is read again from what its cells hold."""

from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import INPUTS, NAMES
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.layouts.table import Column, Table

_LARGEST_TOLERANCE_DB = 3
_LICENCE_FREE_MHZ = ((433, 435), (863, 928), (2400, 2500), (5150, 7125))


def reread_columns(table: Table) -> None:
    for column in table.columns:
        if column.label.kind in (None, "result", "name", "channel") and column.amounts:
            _by_unit_in_cells(column)
    _powers_and_tolerances(table)
    _names(table)
    _fields(table)
    _densities(table)
    _continue_groups(table)


def _by_unit_in_cells(column: Column) -> None:
    dimensions = {amount.unit.dimension for amount in column.amounts if amount.unit}
    kinds = {"power": "power", "gain": "gain", "frequency": "frequency", "density": "density", "electric": "field"}
    if len(dimensions) == 1 and (kind := kinds.get(dimensions.pop())):
        column.reread(kind)


def _powers_and_tolerances(table: Table) -> None:
    def is_step(amount: Amount) -> bool:
        return amount.bound == "±" or (amount.plus is None and amount.last is None and 0 <= amount.value <= 6)

    for column in table.of_kind("power"):
        in_db = column.label.unit == units.DB and column.label.says("tune_up") and not column.label.says("power")
        alone = all(amount.bound == "±" for amount in column.amounts)
        if column.amounts and (
            alone or (in_db and len(table.of_kind("power")) > 1 and all(map(is_step, column.amounts)))
        ):
            column.reread("tolerance")
    for column in table.of_kind("tolerance"):
        amounts, unit = column.amounts, column.label.unit
        signed = any(amount.bound == "±" for amount in amounts)
        in_dbm = unit is not None and unit.dimension == "power"
        if signed or not amounts:
            continue
        if any(amount.plus is not None for amount in amounts) or (
            (in_dbm or column.label.says("tune_up", "power"))
            and (unit is None or unit.dimension != "percent")
            and (
                not table.kinds & {"power", "eirp", "erp", "field"}
                or any(not 0 <= a.value <= (_LARGEST_TOLERANCE_DB if in_dbm else 6) or a.last for a in amounts)
            )
        ):
            column.reread("power", "tune_up")


def _names(table: Table) -> None:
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
            if (
                not column.label.at_cm
                and not column.label.says("density")
                and column.label.unit == placed[0].label.unit
            ):
                column.reread("limit")


def _continue_groups(table: Table) -> None:
    """Without merges, a name or a shared input stands only in the first row of its group."""
    if table.block.layout != "table":
        return
    names = [column for column in table.columns if column.kind in NAMES]
    leader = names[0] if names else None
    continued = [bool(leader and row and leader.slots[row].cell is None) for row in range(len(table))]
    for column in table.columns:
        is_name = column.kind in NAMES - {"channel"}
        shared = column.kind in ("gain", "distance", "duty", "loss", "tolerance") or (
            column.kind == "power" and len(table.of_kind("power")) > 1 and column.label.says("tune_up", "target")
        )
        only_in_first = shared and all(
            slot.cell is None for slot, more in zip(column.slots, continued, strict=True) if more
        )
        for row in range(1, len(table)):
            slot = column.slots[row]
            if slot.cell is None:
                repeats = (
                    column is leader or (continued[row] and (is_name or only_in_first)) or column.kind == "product"
                )
                repeats = repeats and table.subtitles[row] == table.subtitles[row - 1] or column.kind == "product"
            else:
                repeats = column.kind in INPUTS | NAMES and not slot.amounts and _is_ditto(slot.text)
            if repeats and not column.slots[row - 1].blank:
                column.slots[row] = column.slots[row - 1]


def _is_ditto(text: str) -> bool:
    return text in ('"', "〃", "″", "''", "↑") or (len(text) < 15 and concepts(text) == {"ditto"})
