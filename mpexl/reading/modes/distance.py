"""The distance to people, for all the modes of one table."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

from mpexl import physics
from mpexl.model.calculation import MOBILE_CM, Shift, Source
from mpexl.reading.language import units
from mpexl.reading.modes.figure import Entry, Figure, figures_of
from mpexl.reading.modes.printed import as_printed, densities_shown, explains
from mpexl.reading.modes.radiated import RADIATED, is_range_of_eirp, is_test_range
from mpexl.reading.modes.record import Record
from mpexl.reading.regions.table import Column, Table
from mpexl.reading.statements.captions import Caption
from mpexl.term import Term, smallest

CONTACT_CM = 0.5
FAR_AWAY_CM = 1e6  # stands for whatever distance passes
_REMEDY = "State the distance in the sheet, or give --distance."


Use = Literal["mobile", "portable"]


class Clues(NamedTuple):
    """What lies outside the table."""

    captions: list[Caption]
    use: Use | None
    default_cm: float | None  # the profile's


def mark_test_ranges(table: Table, records: list[Record]) -> bool:
    """Beside a field strength, "Distance: 3 m" is where that was measured. True if a column was read again."""
    fields = [c for c in table.of_kind("field", "magnetic") if not c.label.at_cm and not c.label.says("evaluation")]
    for column in table.of_kind("distance") if "measuring_distance" not in table.kinds else ():
        figures = _figures(column, records) if fields or is_range_of_eirp(column.label, table) else []
        if figures and all(is_test_range(figure) for _, figure in figures):
            column.reread("measuring_distance")
            return True
    return False


def read_distances(table: Table, records: list[Record], clues: Clues) -> None:
    placed = (c for c in table.columns if c.kind not in (*RADIATED, "unused"))  # a field's is where it was measured
    in_headers = {column.label.at_cm: column.headers[-1] for column in placed if column.label.at_cm}
    columns = table.of_kind("distance", "safe_distance")
    results = [column for column in columns if _is_a_result(column, table, records, bool(in_headers or clues.captions))]
    for column in columns:
        column.reread("safe_distance" if column in results else "distance")
    for record in records:
        for entry in record.entries.pop("distance", []) + record.entries.pop("safe_distance", []):
            record.entries[entry.label.kind].append(entry)
        record.forget("distance", "safe_distance")
        for entry in record.entries.get("safe_distance", ()):
            record.mode.printed += as_printed("safe_distance", entry.label, entry.slot)
    lacking = [record for record in records if not _from_cells(record, in_headers)]
    shown = _shown_by_arithmetic(lacking)
    for record in lacking:
        if _from_captions(record, clues.captions, shown):
            continue
        record.mode.distance_stated = False
        if not _is_only_measured(record):
            _assume(record, table, shown, clues)


def _is_only_measured(record: Record) -> bool:
    """A measurement holds where it was made, which no default can stand in for."""
    measured = record.mode.measured
    return measured is not None and (measured.quantity == "sar" or record.eirp_mw is None)


def _figures(column: Column, records: list[Record]) -> list[tuple[Record, Figure]]:
    return [(r, f) for r in records[:20] for f in r.figures(column.kind or "unused") if f.label is column.label]


def _is_a_result(column: Column, table: Table, records: list[Record], given_elsewhere: bool) -> bool:
    figures = [(record, figure) for record, figure in _figures(column, records) if figure.value]
    if column.label.fixed or not figures:
        return column.kind == "safe_distance"
    values = {figure.value for _, figure in figures}
    at_limit = sum(_is_where_the_limit_is_met(record, figure) for record, figure in figures) * 2 > len(figures)
    others = [other for other in table.of_kind("distance") if other is not column]
    if column.kind == "safe_distance" and (others or at_limit or column.label.tier):
        return True
    if not at_limit and any(explains(record, record.eirp_mw or 0, figure.value) for record, figure in figures):
        return False
    is_round = all(map(is_round_cm, values))
    if column.kind == "safe_distance":
        worked_out = column.label.says("calculated", "limit", "result") or any(f.slot.is_formula for _, f in figures)
        return given_elsewhere or worked_out or not is_round or max(values) > MOBILE_CM
    vague = column.label.says("minimum") or not column.label.concepts
    return vague and not is_round and (at_limit or given_elsewhere or bool(others))


def is_round_cm(cm: float) -> bool:
    return cm % 5 == 0 or cm in (0.5, 1, 1.5, 2.5)


def _is_where_the_limit_is_met(record: Record, figure: Figure) -> bool:
    eirp_mw, slack = record.eirp_mw, figure.amount.digit * figure.unit.factor
    met = (physics.distance_cm(eirp_mw, limit) for limit in _limits(record) or [1.0]) if eirp_mw else ()
    return figure.value != MOBILE_CM and any(abs(cm - figure.value) <= min(slack, cm * 0.1) + cm * 0.01 for cm in met)


def _from_cells(record: Record, in_headers: dict[float, Source]) -> bool:
    """False if neither the row nor its headers have a place for the distance."""
    mode = record.mode
    figures = record.figures("distance")
    for figure in figures:
        touching = figure.value == 0 and (figure.unit == units.MM or bool(record.figures("measured_sar")))
        if (figure.value == 0 and not touching) or (figure.amount.bound == "<" and figure.value > CONTACT_CM):
            record.gap("distance", record.entry_of(figure))
            return True
    unread = record.without_figures("distance")
    if unread and (not (figures or in_headers) or not all(entry.slot.blank for entry in unread)):
        record.gap("distance", next((entry for entry in unread if not entry.slot.blank), unread[0]))
        return True
    stated = {figure.value: figure.source for figure in figures}
    if len(in_headers) == 1 or not figures:
        stated |= in_headers
    if not stated:
        return False
    nearest = min(stated)
    if used := [figure for figure in figures if figure.value == nearest]:
        terms = [record.use(figure) for figure in figures]
        mode.distance_cm = smallest(*terms) if len(terms) > 1 else terms[0]
        record.doubt_unit(used[0], "distance")
        _doubt_scale(record, used[0])
    else:
        mode.distance_cm = Term(nearest)
        for figure in figures:
            record.watch(figure.slot)
    if max(stated) > nearest * 1.001:
        assumed = "Of the distances given for one mode, the shortest is used."
        record.doubt("distances_differ", stated[max(stated)], assumed, _REMEDY, milder=Shift(distance_cm=max(stated)))
    return True


def _doubt_scale(record: Record, figure: Figure) -> None:
    if figure.value == 0:
        record.warn("contact", figure.source, f"{record.mode.name}: 0 mm is taken as contact with the body.")
    elif figure.unit == units.CM and figure.value < CONTACT_CM:
        assumed = f"{figure.value:g} cm is implausible, but is taken as written."
        milder = Shift(distance_cm=figure.value * 100)
        record.doubt("implausible_input", figure.source, assumed, "Check its unit.", milder=milder, severity="warning")
    elif figure.unit == units.METRE and figure.value >= MOBILE_CM and (record.eirp_mw or 0) < 2e4:
        assumed = f"{figure.amount.value:g} m is implausible at this power, but is taken as written."
        worse = Shift(distance_cm=figure.amount.value) if figure.amount.value >= 5 else None
        record.doubt("implausible_input", figure.source, assumed, "Check its unit.", worse=worse, severity="warning")


def _from_captions(record: Record, captions: list[Caption], shown: float | None) -> bool:
    """A caption gives way to the sheet's arithmetic only where that shows a shorter distance."""
    entries = [Entry(caption.column(1), caption.slot) for caption in captions]
    stated = [
        (entry, figure.value)
        for entry in entries
        for figure in figures_of(entry, "distance")
        if figure.value and (figure.amount.bound != "<" or figure.value <= CONTACT_CM)
    ]
    if not stated or (shown and min(cm for _, cm in stated) > shown):
        return False
    record.entries["distance"] = [entry for entry, cm in stated if cm == shown] or [entry for entry, _ in stated]
    record.forget("distance")
    return _from_cells(record, {})


def _assume(record: Record, table: Table, shown: float | None, clues: Clues) -> None:
    mode, source = record.mode, table.columns[0].headers[0] if table.columns[0].headers else record.mode.source
    mode.distance_cm = Term(shown or clues.default_cm or MOBILE_CM)
    if clues.default_cm and not shown:
        return
    prints_density = bool(table.kinds & {"density", "safe_distance"}) or shown is not None
    if clues.use == "portable":
        assumed = (
            f"The sheet gives no distance, and calls the device portable; {mode.distance_cm.value:g} cm is assumed."
        )
        record.doubt("distance_assumed", source, assumed, _REMEDY, worse=Shift(distance_cm=CONTACT_CM))
    elif prints_density or clues.use == "mobile":
        how = f"its densities show {shown:g} cm" if shown else "20 cm is assumed, as for a mobile device"
        assumed, milder = f"The sheet gives no distance; {how}.", Shift(distance_cm=FAR_AWAY_CM)
        # A round "compliance distance" may be where people are, whatever the densities were worked out for.
        named = [f.value for f in record.figures("safe_distance") if f.value >= MOBILE_CM and f.value % 5 == 0]
        worse = Shift(distance_cm=min(named)) if shown and named and min(named) < shown else None
        record.doubt("distance_assumed", source, assumed, _REMEDY, milder=milder, worse=worse)
    else:
        assumed = "The sheet gives no distance, nor says that the device is mobile or fixed; 20 cm is assumed."
        record.doubt("distance_assumed", source, assumed, _REMEDY, worse=Shift(distance_cm=CONTACT_CM))


def _shown_by_arithmetic(records: list[Record]) -> float | None:
    """The round distance at which most of the printed densities come out right."""
    votes = Counter(cm for record in records[:50] for cm in _distances_implied(record))
    return votes.most_common(1)[0][0] if votes else None


def _distances_implied(record: Record) -> Iterator[float | None]:
    """For each printed density that is not just the limit, the round distance that gives it, if one does."""
    eirp_mw = (record.eirp_mw or 0) * record.mode.reflection
    for value, digit, _ in densities_shown(record) if eirp_mw else ():
        cm = physics.distance_cm(eirp_mw, value)
        if math.isfinite(cm) and not any(math.isclose(limit, value, rel_tol=0.02) for limit in _limits(record)):
            candidates = [MOBILE_CM, 5.0 * round(cm / 5), float(round(cm)) if digit < value * 0.03 else 0]
            yield next((each for each in candidates if each and explains(record, eirp_mw, each)), None)


def _limits(record: Record) -> list[float]:
    return [each.shown * each.unit.factor for each in record.mode.printed if each.kind == "limit" and each.shown > 0]
