"""Tables about places around one source: the regions before a dish, and the sides of a charger."""

from dataclasses import replace

from mpexl.model.calculation import Unit
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.topics import mentions, region_in
from mpexl.reading.quantities import SOURCES, Kinds
from mpexl.reading.regions.table import Column, Table

_OF_A_REGION: Kinds = frozenset({"density", "distance", "safe_distance", "far_field"})
# "E limit" and "B ratio" begin like the name of a position, but hold no reading.
_NO_READINGS: Kinds = frozenset({"field_limit", "limit", "measured_limit", "threshold", "ratio", "margin", "sum"})
_FIELDS = ("electric", "magnetic")


def regions_as_one_mode(table: Table) -> Table | None:
    """Turn a table with a row for each region before an aperture antenna into a form, with a line for each figure."""
    if "density" not in table.kinds or table.kinds & (SOURCES | {"frequency", "gain"}):
        return None
    names = next((column for column in table.columns if not column.amounts), None)
    if names is None or len({region_in(slot.text) for slot in names.slots} - {None}) < 2:
        return None
    columns = []
    for row, name in enumerate(names.slots):
        for column in (column for column in table.columns if column is not names):
            label = column.label
            if column.kind in _OF_A_REGION and region_in(name.text):
                label = label._replace(text=f"{name.text} {label.text}", kind="region")
            elif column.kind != "limit" and region_in(name.text):
                label = label._replace(kind="unused")
            columns.append(Column(label, (*names.headers, name.source, *column.headers), (column.slots[row],)))
    block = table.block._replace(layout="form", top=table.first_row)
    return replace(table, block=block, columns=tuple(columns), subtitles=(None,))


def with_probe_positions(table: Table) -> Table:
    """Read columns such as "Top" and "Position A" as measured fields, in their own unit, the limit's or the title's."""
    positions = [column for column in table.columns if _is_a_position(column)]
    if len(positions) < 2 or table.kinds & {"power", "eirp", "erp", "gain"}:
        return table
    labels = [column.label for column in table.of_kind("field_limit")]
    labels += [read_label(table.title.text)] if table.title else []
    units = {label.unit for label in labels if label.unit and label.unit.dimension in _FIELDS}
    shared = units.pop() if len(units) == 1 else None
    return replace(
        table, columns=tuple(_measured(each, shared) if each in positions else each for each in table.columns)
    )


def _is_a_position(column: Column) -> bool:
    if column.kind in _NO_READINGS:
        return False
    unit = column.label.unit
    is_a_field = unit is None or (unit.dimension in _FIELDS and not unit.decibels)
    return is_a_field and mentions(column.label.text, "probe_position") and bool(column.amounts)


def _measured(column: Column, shared: Unit | None) -> Column:
    """The column as a measured field, in its own unit or the shared one. Without a linear unit it stays as it is."""
    unit = column.label.unit or shared
    if unit is None or unit.decibels or column.label.fixed:
        return column
    label = read_label("Measured", unit)
    return replace(column, label=label._replace(text=column.label.text))
