"""The distance to people, for all the modes of one table."""

import math
from collections import Counter
from typing import NamedTuple

from mpexl import physics
from mpexl.model.calculation import MOBILE_CM, Shift, Source
from mpexl.reading.language import units
from mpexl.reading.layouts.captions import Caption
from mpexl.reading.layouts.table import Column, Table
from mpexl.reading.modes.printed import as_printed, densities_shown, explains
from mpexl.reading.modes.radiated import is_test_range
from mpexl.reading.modes.record import Entry, Figure, Record
from mpexl.term import Term, smallest

CONTACT_CM = 0.5
FAR_AWAY_CM = 1e6  # stands for whatever distance passes
_REMEDY = "State the distance in the sheet, or give --distance."


class Clues(NamedTuple):
    """What lies outside the table."""

    captions: list[Caption]
    says_mobile: bool
    default_cm: float | None  # the profile's


def mark_test_ranges(table: Table, records: list[Record]) -> bool:
    """Beside a field strength, "Distance: 3 m" is where that was measured. True if a column was read again."""
    fields = [c for c in table.of_kind("field", "magnetic") if not c.label.at_cm and not c.label.says("evaluation")]
    if not fields or "measuring_distance" in table.kinds:
        return False
    for column in table.of_kind("distance"):
        figures = _figures(column, records)
        if figures and all(is_test_range(figure) for _, figure in figures):
            column.reread("measuring_distance")
            return True
    return False


def read_distances(table: Table, records: list[Record], clues: Clues) -> None:
    in_headers = {
        c.label.at_cm: c.headers[-1]
        for c in table.columns
        if c.label.at_cm and c.kind not in ("field", "magnetic", "eirp", "erp")
    }
    columns = table.of_kind("distance", "safe_distance")
    results = [column for column in columns if _is_a_result(column, table, records, bool(in_headers or clues.captions))]
    for column in columns:
        column.reread("safe_distance" if column in results else "distance")
    lacking = []
    for record in records:
        entries = record.entries.pop("distance", []) + record.entries.pop("safe_distance", [])
        for entry in entries:
            record.entries[entry.label.kind].append(entry)
        record.forget("distance", "safe_distance")
        for entry in record.entries.get("safe_distance", ()):
            record.mode.printed += as_printed("safe_distance", entry.label, entry.slot)
        if not _from_cells(record, in_headers):
            lacking.append(record)
    if lacking:
        _from_elsewhere(table, lacking, clues)


def _figures(column: Column, records: list[Record]) -> list[tuple[Record, Figure]]:
    return [(r, f) for r in records[:20] for f in r.figures(column.kind or "") if f.label is column.label]


def _is_a_result(column: Column, table: Table, records: list[Record], given_elsewhere: bool) -> bool:
    figures = [(record, figure) for record, figure in _figures(column, records) if figure.value]
    if column.label.fixed or not figures:
        return column.kind == "safe_distance"
    values = {figure.value for _, figure in figures}
    at_limit = sum(_is_where_the_limit_is_met(record, figure) for record, figure in figures) * 2 > len(figures)
    others = [other for other in table.of_kind("distance") if other is not column]
    if column.kind == "safe_distance" and (others or at_limit):
        return True
    if not at_limit and any(explains(record, record.eirp_mw or 0, figure.value) for record, figure in figures):
        return False
    is_round = all(value % 5 == 0 or value in (0.5, 1, 1.5, 2.5) for value in values)
    if column.kind == "safe_distance":
        worked_out = column.label.says("calculated", "limit", "result") or any(
            f.slot.cell and f.slot.cell.formula for _, f in figures
        )
        return given_elsewhere or worked_out or not is_round or max(values) > MOBILE_CM
    vague = column.label.says("minimum") or not column.label.concepts
    return vague and not is_round and (at_limit or given_elsewhere or bool(others))


def _is_where_the_limit_is_met(record: Record, figure: Figure) -> bool:
    limits = [p.shown * p.unit.factor for p in record.mode.printed if p.kind == "limit" and p.shown > 0]
    eirp_mw, slack = record.eirp_mw, figure.amount.digit * figure.unit.factor
    met = (physics.distance_cm(eirp_mw, limit) for limit in limits or [1.0]) if eirp_mw else ()
    return figure.value != MOBILE_CM and any(abs(cm - figure.value) <= min(slack, cm * 0.1) + cm * 0.01 for cm in met)


def _from_cells(record: Record, in_headers: dict[float, Source]) -> bool:
    """False if neither the row nor its headers have a place for the distance."""
    mode = record.mode
    figures = record.figures("distance")
    for figure in figures:
        touching = figure.value == 0 and figure.unit == units.MM
        if (figure.value == 0 and not touching) or (figure.amount.bound == "<" and figure.value > CONTACT_CM):
            record.gap("distance", next(e for e in record.entries["distance"] if e.slot is figure.slot))
            return True
    unread = record.without_figures("distance")
    if unread and (not (figures or in_headers) or not all(entry.slot.blank for entry in unread)):
        record.gap("distance", next((entry for entry in unread if not entry.slot.blank), unread[0]))
        return True
    stated = {figure.value: figure.source for figure in figures} | (
        {} if len(in_headers) > 1 and figures else in_headers
    )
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


def _from_elsewhere(table: Table, records: list[Record], clues: Clues) -> None:
    shown = _shown_by_arithmetic(records)
    for record in records:
        record.entries["distance"] += [Entry(caption.column(1), caption.slot) for caption in clues.captions]
        record.forget("distance")
        figures = [
            figure
            for figure in record.figures("distance")
            if figure.value and (figure.amount.bound != "<" or figure.value <= CONTACT_CM)
        ]
        if figures and (
            shown is None or any(figure.value == shown for figure in figures) or min(f.value for f in figures) < shown
        ):
            chosen = [figure for figure in figures if figure.value == shown] or figures
            record.entries["distance"] = [
                e for e in record.entries["distance"] if any(e.slot is f.slot for f in chosen)
            ]
            record.forget("distance")
            _from_cells(record, {})
        else:
            _assume(record, table, shown, clues)


def _assume(record: Record, table: Table, shown: float | None, clues: Clues) -> None:
    mode, source = record.mode, table.columns[0].headers[0] if table.columns[0].headers else record.mode.source
    mode.distance_cm, mode.distance_stated = Term(shown or clues.default_cm or MOBILE_CM), False
    if clues.default_cm and not shown:
        return
    prints_density = bool(table.kinds & {"density", "safe_distance"}) or shown is not None
    if prints_density or clues.says_mobile:
        how = f"its densities show {shown:g} cm" if shown else "20 cm is assumed, as for a mobile device"
        assumed, milder = f"The sheet gives no distance; {how}.", Shift(distance_cm=FAR_AWAY_CM)
        record.doubt("distance_assumed", source, assumed, _REMEDY, milder=milder)
    else:
        assumed = "The sheet gives no distance, nor says that the device is mobile or fixed; 20 cm is assumed."
        record.doubt("distance_assumed", source, assumed, _REMEDY, worse=Shift(distance_cm=CONTACT_CM))


def _shown_by_arithmetic(records: list[Record]) -> float | None:
    """The round distance at which most of the printed densities come out right."""
    votes: Counter[float] = Counter()
    for record in records[:50]:
        if eirp_mw := record.eirp_mw:
            for value, digit, _ in densities_shown(record):
                cm = physics.distance_cm(eirp_mw * record.mode.reflection, value)
                exact = digit < value * 0.03
                candidates = (MOBILE_CM, 5.0 * round(cm / 5), *([float(round(cm))] if exact else []))
                met = (
                    c
                    for c in candidates
                    if c and math.isfinite(c) and explains(record, eirp_mw * record.mode.reflection, c)
                )
                if not any(
                    math.isclose(p.shown * p.unit.factor, value, rel_tol=0.02)
                    for p in record.mode.printed
                    if p.kind == "limit"
                ):
                    votes[next(met, 0.0)] += 1
    return (votes.most_common(1)[0][0] or None) if votes else None
