"""A mode's distance to people: from its row, its table's headers, a caption, the lab's arithmetic or a default."""

from collections import Counter
from typing import Literal, NamedTuple

from mpexl.model.calculation import CONTACT_CM, MOBILE_CM, Shift, Source
from mpexl.reading.language import units
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.arithmetic import distances_in_headers, is_round_cm
from mpexl.reading.plans.figure import Figure, RowEntry, figures_of
from mpexl.reading.plans.plan import TablePlan
from mpexl.term import Term, smallest

FAR_AWAY_CM = 1e6  # stands for whatever distance passes
SAME_DISTANCE = 1.001  # a factor that a conversion from inches or feet may leave
_CM_UNDER_METRES = 5  # so many metres or more may be centimetres,
_MAST_MW = 2e4  # unless the EIRP is at least this
_REMEDY = "State the distance in the sheet, or give --distance."

Use = Literal["mobile", "portable"]


class Clues(NamedTuple):
    """What bears on the distance of all the rows of a table, besides their own cells."""

    in_table: bool  # it has a column or a header for the distance
    in_headers: dict[float, Source]
    captions: list[RowEntry]
    unproven: list[RowEntry]  # captions without the evidence that a longer distance needs
    shown: float | None  # by the lab's arithmetic
    overruled: tuple[float, Source] | None  # the shortest caption that gave way to it
    use: Use | None
    default_cm: float | None  # the profile's
    prints_results: bool
    source: Source | None  # the table's first header


def clues_for(
    table: TablePlan, captions: list[RowEntry], use: Use | None, default_cm: float | None, shown: float | None
) -> Clues:
    """Gather the clues.

    A caption gives way to the lab's arithmetic where that shows a shorter distance, or where the caption is not
    understood in full. A shorter one that gives way is still tried.
    """
    in_headers = {cm: column.headers[-1] for cm, column in distances_in_headers(table).items()}
    in_table = bool(in_headers) or "distance" in table.kinds
    stated = [
        (entry, figure.value) for entry in captions for figure in figures_of(entry, "distance") if _is_stated(figure)
    ]
    overruled = None
    if shown and all(cm > shown or (cm < shown and not entry.column.gives_relief) for entry, cm in stated):
        overruled = min(((cm, entry.slot.source) for entry, cm in stated if cm < shown), default=None)
        stated = []
    kept = [entry for entry, cm in stated if cm == shown] or [entry for entry, _ in stated]
    kept = list(dict.fromkeys(kept))
    proven = [entry for entry in kept if entry.column.gives_relief and not entry.is_struck]
    unproven = [] if in_table else [entry for entry in kept if not entry.column.gives_relief or entry.is_struck]
    prints_results = bool(table.kinds & {"density", "safe_distance"}) or shown is not None
    first = next(iter(table.columns[0].headers), None)
    return Clues(in_table, in_headers, proven, unproven, shown, overruled, use, default_cm, prints_results, first)


def _is_stated(figure: Figure) -> bool:
    """Whether a figure states a distance. "< 20 cm" does not, whereas "< 5 mm" is contact."""
    return bool(figure.value) and (figure.amount.bound != "<" or figure.value <= CONTACT_CM)


def shown_by_arithmetic(records: list[Record]) -> float | None:
    """The round distance at which most of the printed densities come out right."""
    votes = Counter(
        cm for record in records if record.eirp_mw for cm in record.witness.distances_implied(record.eirp_mw)
    )
    return votes.most_common(1)[0][0] if votes else None


def read_distance(record: Record, clues: Clues) -> None:
    """Set the mode's distance. A field that was measured farther away than people are may be stronger there."""
    _from_first_place(record, clues)
    mode = record.mode
    # Beside a field strength that gives the EIRP, the measuring distance is that of the test range.
    if mode.from_field or not any(each.quantity in ("electric", "magnetic") for each in mode.measurements):
        return
    if probe := max(record.figures("measuring_distance"), key=lambda figure: figure.value, default=None):
        people = mode.distance_cm if mode.distance_stated else None
        if people is None or people.value * SAME_DISTANCE < probe.value:
            mode.distance_cm, mode.distance_stated = record.use(probe), True
        if people is not None and people.value * SAME_DISTANCE < probe.value:
            assumed = f"The field was measured at {probe.value:g} cm, but people come as near as {people.value:g} cm."
            worse = Shift(distance_cm=max(people.value, CONTACT_CM))
            record.doubt("distances_differ", probe.source, assumed, "Measure there.", worse=worse, severity="warning")


def _from_first_place(record: Record, clues: Clues) -> None:
    """Take the distance from the first of the places that has one."""
    if _from_cells(record, clues.in_headers):
        return
    for entry in clues.captions:
        record.add(entry)
    if _from_cells(record, {}):
        return
    record.mode.distance_stated = False
    measured = record.mode.measured
    # A measurement holds where it was made, which no default can stand in for.
    if measured is None or (measured.quantity != "sar" and record.eirp_mw is not None):
        _assume(record, clues)


def _from_cells(record: Record, in_headers: dict[float, Source]) -> bool:
    """Take the shortest distance in the row and its headers. Returns False if they have no place for one."""
    mode, figures = record.mode, record.figures("distance")
    if unusable := _unusable(record, figures, bool(in_headers)):
        record.gap("distance", unusable)
        return True
    stated = {figure.value: figure.source for figure in figures}
    if len(in_headers) == 1 or not figures:
        stated |= in_headers
    if not stated:
        return False
    nearest, farthest = min(stated), max(stated)
    if used := [figure for figure in figures if figure.value == nearest]:
        terms = [record.use(figure) for figure in figures]
        mode.distance_cm = smallest(*terms) if len(terms) > 1 else terms[0]
        record.doubt_unit(used[0], "distance")
        _doubt_scale(record, used[0])
    else:
        mode.distance_cm = Term(nearest)
        for figure in figures:
            record.watch(figure.slot)
    if farthest > nearest * SAME_DISTANCE:
        assumed = "Of the distances given for one mode, the shortest is used."
        record.doubt("distances_differ", stated[farthest], assumed, _REMEDY, milder=Shift(distance_cm=farthest))
    return True


def _unusable(record: Record, figures: list[Figure], in_headers: bool) -> RowEntry | None:
    """The cell that leaves the distance unknown, if one does. Only 0 mm, or 0 beside a SAR, is contact."""
    for figure in figures:
        touching = figure.value == 0 and (figure.unit == units.MM or record.figures("measured_sar"))
        if not (touching or _is_stated(figure)):
            return record.entry_of(figure)
    unread = record.without_figures("distance")
    if filled := next((entry for entry in unread if not entry.slot.blank), None):
        return filled
    return unread[0] if unread and not (figures or in_headers) else None


def is_ordinary_distance(figure: Figure) -> bool:
    """Whether a distance is neither contact, nor perhaps metres under centimetres or the other way round."""
    return figure.value >= CONTACT_CM and not (figure.unit == units.METRE and figure.amount.value >= _CM_UNDER_METRES)


def _doubt_scale(record: Record, figure: Figure) -> None:
    """Try metres that were typed under centimetres, and the other way round."""
    if figure.value == 0:
        record.warn("contact", figure.source, f"{record.mode.name}: 0 mm is taken as contact with the body.")
    elif figure.value < CONTACT_CM and figure.unit == units.CM:
        assumed = f"{figure.value:g} cm is implausible, but is taken as written."
        milder = Shift(distance_cm=figure.value * units.METRE.factor)
        record.doubt("implausible_input", figure.source, assumed, "Check its unit.", milder=milder, severity="warning")
    elif figure.unit == units.METRE and figure.amount.value >= _CM_UNDER_METRES and (record.eirp_mw or 0) < _MAST_MW:
        assumed = f"{figure.amount.value:g} m is implausible at this power, but is taken as written."
        worse = Shift(distance_cm=figure.amount.value)
        record.doubt("implausible_input", figure.source, assumed, "Check its unit.", worse=worse, severity="warning")


def _assume(record: Record, clues: Clues) -> None:
    """Take the distance that the lab's densities show, or else the default, and try the others."""
    mode, shown, source = record.mode, clues.shown, clues.source or record.mode.source
    cm = shown or clues.default_cm or MOBILE_CM
    mode.distance_cm = Term(cm)
    if mode.aperture or (clues.default_cm and not shown):
        return  # of an aperture antenna the worst region decides
    if clues.overruled:
        shorter_cm, caption = clues.overruled
        assumed = f"The lab's results are for {cm:g} cm, which is used."
        record.doubt("distances_differ", caption, assumed, "Make the two agree.", worse=Shift(distance_cm=shorter_cm))
    if clues.use == "portable":
        assumed = f"The sheet gives no distance, and calls the device portable; {cm:g} cm is assumed."
        record.doubt("distance_assumed", source, assumed, _REMEDY, worse=Shift(distance_cm=CONTACT_CM))
    elif clues.prints_results or clues.use == "mobile":
        how = f"its results show {shown:g} cm" if shown else "20 cm is assumed, as for a mobile device"
        assumed, milder = f"The sheet gives no distance; {how}.", Shift(distance_cm=FAR_AWAY_CM)
        # A round "compliance distance" may be where people are, whatever the densities were worked out for.
        named = [
            safe.value
            for safe in record.figures("safe_distance")
            if MOBILE_CM <= safe.value < cm and is_round_cm(safe.value)
        ]
        worse = Shift(distance_cm=min(named)) if shown and named else None
        record.doubt("distance_assumed", source, assumed, _REMEDY, milder=milder, worse=worse)
    else:
        assumed = "The sheet gives no distance, nor says that the device is mobile or fixed; 20 cm is assumed."
        record.doubt("distance_assumed", source, assumed, _REMEDY, worse=Shift(distance_cm=CONTACT_CM))
