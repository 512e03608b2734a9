"""Rules for the sheet of a dish or a panel, whose lengths and densities are mostly those of OET 65's regions."""

from collections.abc import Iterator

from mpexl.reading.language.text import normalise
from mpexl.reading.language.topics import mentions, region_in
from mpexl.reading.plans.plan import ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.quantities import Kind

_ROWS_TRIED = 50


def shows_an_aperture(table: TablePlan, setting: Setting) -> bool:
    """Whether the table's labels, its title or the notes around it speak of an aperture antenna or of its regions."""
    of_regions = {region_in(column.label.text) for column in table.of_kind("density", "region")} - {None}
    labels = (column.label.text for column in table.columns)
    return setting.aperture or len(of_regions) > 1 or any(mentions(text, "aperture") for text in labels)


def aperture_lines(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """Beside an aperture antenna, the extent of a region is no distance to people, and its density is its own."""
    names = (slot.text for column in table.of_kind("antenna", "name") for slot in column.slots[:_ROWS_TRIED])
    if not (shows_an_aperture(table, setting) or any(mentions(text, "aperture") for text in names)):
        return
    sides = [column for column in table.columns if _is_a_length(column) and _is_a_side(column)]
    if not (setting.size_nearby or "size" in table.kinds or len(sides) == 2 or _diameters(table)):
        return
    for column in table.columns:
        kind = "size" if column in _diameters(table) or (column in sides and len(sides) == 2) else _kind_of(column)
        if kind and kind != column.kind:
            yield column.taken_as(kind)


def _diameters(table: TablePlan) -> list[ColumnPlan]:
    """The lengths under a label such as "Dish (m)", "Reflector" or "Dia."."""
    return [
        column
        for column in table.of_kind("distance", "antenna", None)
        if _is_a_length(column)
        and not column.label.says("distance", "evaluated", "safe", "field")
        and (mentions(column.label.text, "aperture") or normalise(column.label.text).startswith("dia"))
        and not mentions(column.label.text, "feed")
    ]


def _is_a_length(column: ColumnPlan) -> bool:
    unit = column.label.unit or next((amount.unit for amount in column.amounts if amount.unit), None)
    return unit is not None and unit.dimension == "length"


def _is_a_side(column: ColumnPlan) -> bool:
    """Whether a label is that of an antenna's width or height, and not of its mounting or its beam."""
    plain = normalise(column.label.text)
    return mentions(plain, "side") and not any(word in plain for word in ("above", "mount", "beam", "ground", "centre"))


def _kind_of(column: ColumnPlan) -> Kind | None:
    """What a column holds beside an aperture antenna, or None if it keeps its meaning."""
    text = column.label.text
    if column.kind == "region":
        return None
    if column.kind == "size":
        return "unused" if mentions(text, "feed") else None
    if _is_a_length(column) or column.kind == "far_field":
        if column.kind == "safe_distance" and column.label.says("safe", "pass", "mpe"):
            return None
        if region_in(text) in ("near_field_density", "far_field_density", "transition_density"):
            return "region"
        return "unused" if "radius" in normalise(text) and column.label.says("antenna", "antenna_type") else None
    if column.kind in ("density", "measured_density"):
        return "region" if region_in(text) and not column.label.says("measured") else None
    if column.kind in ("gain", "eirp") and region_in(text) == "off_axis_density":
        return "unused"
    return "efficiency" if mentions(text, "efficiency") and column.amounts else None
