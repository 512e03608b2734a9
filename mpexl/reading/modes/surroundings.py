"""Inputs that a table takes from around it: from captions, from lists of antennas, and from a product's description."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from mpexl.model.calculation import Band, Note, Shift, Source
from mpexl.reading.language.amounts import read_amounts
from mpexl.reading.language.bands import bounds_a_range, find_band, technologies
from mpexl.reading.language.labels import Label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.arithmetic import is_range_of_eirp, is_test_range
from mpexl.reading.plans.figure import Entry, figures_of
from mpexl.reading.plans.plan import ColumnPlan
from mpexl.reading.plans.scopes import has_both_tiers
from mpexl.reading.quantities import RESULTS, SOURCES, TIMING, Kind
from mpexl.reading.regions.table import Slot, Table
from mpexl.reading.statements.captions import Caption

_BORROWED: tuple[Kind, ...] = (
    "gain", "duty", "loss", "tolerance", "antennas", "reflection", "measuring_distance", "size", "far_field",
    *TIMING,
)  # fmt: skip
_BLOCK_ROWS = 20  # a caption that is farther from a table is not in its block of inputs
_LONGEST_BAND_NOTE = 120  # characters
_OPERATES = re.compile(r"\b(?:operat|transmit|work)\w* (?:at|in|on|from|between|within|frequenc)", re.IGNORECASE)
_MOST_WORDS = 8  # of a label with its band, or of the heading over a radio's description
_DESCRIPTION_ROWS = 6  # from such a heading to the radio's band
_BAND_SLACK = 0.02  # the share by which a mode may lie outside the band that a caption is for
_MOST_CAPTIONS = 100  # of one kind in one zone. The rest stay unused, and so are tried at their worst

Zone: TypeAlias = Mapping[Kind | None, list[Caption]]


@dataclass(frozen=True)
class Surroundings:
    """The captions around one table."""

    # By how surely they are its own: above it, below it, at the head or foot of its sheet, and anywhere else.
    zones: tuple[Zone, ...]
    texts: list[Note]  # that may name the table's band, the most likely first
    kinds: frozenset[Kind | None]  # of the table's own columns
    _lent: dict[tuple[Kind, Band | None, frozenset[str]], list[Entry]] = field(default_factory=dict)

    def _nearest(self, kind: Kind) -> list[Caption]:
        """The captions of one kind in the first zone that has any."""
        return next((found for zone in self.zones if (found := self._in(zone, kind))), [])

    def _in(self, zone: Zone, kind: Kind) -> list[Caption]:
        if kind == "distance":
            return [each for each in zone.get(kind, ()) if not self._is_test_range(each)]
        if kind == "measuring_distance":
            ranges = filter(self._is_test_range, zone.get("distance", ()))
            return [*zone.get(kind, ()), *(each.taken_as(kind) for each in ranges)]
        return zone.get(kind, [])

    def _is_test_range(self, caption: Caption) -> bool:
        """Beside a field strength, "Test distance: 3 m" is where that was measured."""
        is_radiated = self.kinds & {"field", "magnetic"} or is_range_of_eirp(caption.label, self.kinds)
        return bool(is_radiated) and any(map(is_test_range, figures_of(caption.entry(), "distance")))

    def entries(self, kind: Kind) -> list[Entry]:
        """The nearest captions of one kind, as cells."""
        return [caption.entry() for caption in self._nearest(kind)]

    @cached_property
    def distances(self) -> list[Entry]:
        """The nearest distances. Failing any, a plain "safe distance" says where people are."""
        safe = (caption.taken_as("distance").entry() for caption in self._nearest("safe_distance") if caption.plain)
        return self.entries("distance") or list(safe)

    def sources_for(self, table: Table) -> list[ColumnPlan]:
        """Columns for a table of antennas or bands that has its power in a caption on its sheet."""
        if self.kinds & SOURCES:
            return []
        kinds: tuple[Kind, ...] = ("power", "eirp", "erp", "field")
        found = (caption for zone in self.zones[:3] for kind in kinds for caption in zone.get(kind, ()))
        return [replace(each.entry().column, slots=(each.slot,) * len(table)) for each in found if each.plain]

    def distances_by_tier(self, table: Table) -> list[ColumnPlan]:
        """Columns for a table that has no distance, and one for each tier in the captions around it."""
        columns = [] if "distance" in self.kinds else [entry.column for entry in self.entries("distance")]
        if not has_both_tiers(columns) or not all(column.gives_relief for column in columns):
            return []
        return [replace(column, slots=column.slots * len(table)) for column in columns]

    @cached_property
    def _to_lend(self) -> dict[Kind, list[Caption]]:
        found = {kind: [c for c in self._nearest(kind) if _may_be_lent(c)] for kind in _BORROWED}
        return {kind: captions for kind, captions in found.items() if captions}

    @property
    def lends_only_gains(self) -> bool:
        """Whether a table with a gain of its own takes nothing from here."""
        return self._to_lend.keys() <= {"gain"}

    def lend(self, record: Record) -> None:
        """Give a record the inputs that its table has no column for."""
        for kind in self._to_lend:
            own = record.entries.get(kind, [])
            only_linear = kind == "gain" and own and all(entry.label.is_linear for entry in own)
            if (own and not only_linear) or (kind == "duty" and record.has("slots")):
                continue
            if kind == "tolerance" and any(f.says("tune_up") and not f.says("target") for f in record.figures("power")):
                continue
            lent = self._for(record, kind)
            if only_linear and len(lent) > 1:
                continue
            for entry in lent:
                record.add(entry)
            if kind == "gain":
                _doubt_choice_of_gains(record, lent)

    def _for(self, record: Record, kind: Kind) -> list[Entry]:
        key = kind, record.mode.band, record.technologies
        if key not in self._lent:
            entries = (caption.entry() for caption in _fitting(self._to_lend[kind], record))
            # Words that make no sense as a loss or a duty cycle, and may not be this table's, leave no gap in it.
            self._lent[key] = [each for each in entries if each.column.gives_relief or figures_of(each, kind)]
        return self._lent[key]


def _may_be_lent(caption: Caption) -> bool:
    """The far field lets a density count close to the product, so only the table's own block can give it."""
    if caption.label.kind in ("size", "far_field"):
        return caption.trusted
    return not caption.label.says("uncertainty")


def _doubt_choice_of_gains(record: Record, lent: list[Entry]) -> None:
    gains = [figure for entry in lent for figure in figures_of(entry, "gain")]
    lowest, highest = (pick((figure.value for figure in gains), default=1.0) for pick in (min, max))
    if lowest < highest and not any(figure.label.chain for figure in gains):
        assumed, milder = "Of the gains given outside the table, the highest is used.", Shift(gain=lowest / highest)
        record.doubt("gain_assumed", gains[0].source, assumed, "Add a gain column.", milder=milder)


def _fitting(captions: list[Caption], record: Record) -> list[Caption]:
    """The captions that name this mode's band or technology; failing that, those that name none."""
    band, ours = record.mode.band, record.technologies

    def in_band(caption: Caption) -> bool:
        return bool(caption.band and band and caption.band.overlaps(band, _BAND_SLACK))

    same = [c for c in captions if c.technologies & ours and (in_band(c) or not c.band)]
    unnamed = (c for c in captions if not c.band and (not c.technologies or (not ours and len(captions) == 1)))
    return same or list(filter(in_band, captions)) or list(unnamed)


class Neighbourhood:
    """The captions and notes of a workbook, indexed so that each table finds those around it quickly."""

    def __init__(self, tables: list[Table], captions: list[Caption], notes: list[Note]) -> None:
        parts: dict[str, tuple[list[Table], list[Caption], list[Note]]] = defaultdict(lambda: ([], [], []))
        for table in tables:
            parts[table.block.sheet][0].append(table)
        afar = (c for c in captions if c.plain and (c.slot.source.sheet not in parts or c.label.kind == "distance"))
        self._elsewhere = _zone(map(Caption.from_afar, afar))
        for caption in captions:
            parts[caption.slot.source.sheet][1].append(caption)
        for note in notes:
            parts[note.source.sheet][2].append(note)
        self._sheets = {name: _Sheet(*own) for name, own in parts.items() if own[0]}

    def of(self, table: Table) -> Surroundings:
        """What stands around one table."""
        sheet = self._sheets[table.block.sheet]
        zones = (*sheet.zones_of(table), self._elsewhere)
        with_bands = (column for column in table.columns if column.label.band and column.kind != "gain")
        in_headers = [Note(column.headers[-1], column.label.text) for column in with_bands if column.headers]
        frequencies = next((zone["frequency"] for zone in zones if "frequency" in zone), [])
        labelled = [
            Note(each.slot.source, " ".join([_frequency(each.slot, each.label), *sorted(each.technologies)]))
            for each in frequencies
        ]
        name = Note(Source(table.block.sheet, 0, 0, "", None), table.block.sheet)
        kinds = frozenset(column.kind for column in table.columns)
        return Surroundings(
            zones, [*in_headers, *labelled, *sheet.bands_around(table), name, *sheet.bands_of_radios], kinds
        )


class _Sheet:
    """The tables, captions and notes of one sheet, in the order of their rows."""

    def __init__(self, tables: list[Table], captions: list[Caption], notes: list[Note]) -> None:
        self._captions = sorted(captions, key=_row)
        self._bands = sorted((each for note in notes for each in _about_bands(note)), key=lambda note: note.source.row)
        self.bands_of_radios = list(_under_their_radios(sorted(notes, key=lambda note: note.source.row)))
        self._tops = sorted(table.first_row for table in tables)
        self._bottoms = sorted(table.block.bottom for table in tables)
        first, last = self._tops[0], self._bottoms[-1]
        titles = {table.title.source for table in tables if table.title}
        outside = (c for c in captions if not first <= _row(c) <= last)
        shared = (c for c in outside if c.slot.source not in titles or c.label.kind == "distance")
        self._shared = _zone(_by_reach(caption, first, last) for caption in shared)
        # A document describes its product long before it calculates, with other tables in between.
        described = [each for table in tables if _only_describes(table) for each in _description(table)]
        self._described = _zone(map(Caption.from_afar, described + [c for c in captions if c.plain and c.in_prose]))

    def zones_of(self, table: Table) -> tuple[Zone, ...]:
        """The captions above a table, below it, at the head or foot of the sheet, and in a description."""
        top, bottom = table.first_row, table.block.bottom
        start, after = self._end_before(table), bisect_right(self._tops, bottom)
        # A line that touches the table before this one is that table's footnote.
        above = self._between(table, start + (0 < start < top - 2), bottom)
        if after == len(self._tops):
            below = self._between(table, bottom, None)
        else:
            below = self._between(table, bottom, bottom + 1) if bottom + 2 < self._tops[after] else []
        return _zone(above), _zone(below), self._shared, {} if _only_describes(table) else self._described

    def _end_before(self, table: Table) -> int:
        """The last row of the table before it, or 0."""
        before = bisect_left(self._bottoms, table.first_row)
        return self._bottoms[before - 1] if before else 0

    def _between(self, table: Table, after: int, last: int | None) -> list[Caption]:
        """The captions in some rows. Where tables stand side by side, each has only those in its own columns."""
        top, bottom = table.first_row, table.block.bottom
        end = None if last is None else bisect_right(self._captions, last, key=_row)
        found = self._captions[bisect_right(self._captions, after, key=_row) : end]
        if bisect_right(self._tops, bottom) - bisect_left(self._bottoms, top) > 1:
            found = [each for each in found if table.left - 1 <= each.slot.source.column <= table.block.right]
        return [_by_reach(caption, top, bottom) for caption in found]

    def bands_around(self, table: Table) -> list[Note]:
        """The notes that name a band, upwards to the table before. Those below count if it is alone on its sheet."""
        rows = (self._end_before(table), table.block.bottom)
        start, end = (bisect_right(self._bands, row, key=lambda note: note.source.row) for row in rows)
        return self._bands[start:end][::-1] + (self._bands[end:] if len(self._tops) == 1 else [])


def _row(caption: Caption) -> int:
    return caption.slot.source.row


def _by_reach(caption: Caption, top: int, bottom: int) -> Caption:
    return caption if top - _BLOCK_ROWS <= _row(caption) <= bottom + _BLOCK_ROWS else caption.from_afar()


def _zone(captions: Iterable[Caption]) -> Zone:
    zone: dict[Kind | None, list[Caption]] = {}
    for caption in captions:
        alike = zone.setdefault(caption.label.kind, [])
        if len(alike) < _MOST_CAPTIONS:
            alike.append(caption)
    return zone


def _only_describes(table: Table) -> bool:
    """Whether it is a form with neither a distance nor a result, such as the data of the product."""
    return table.block.layout == "form" and not any(c.kind in RESULTS or c.kind == "distance" for c in table.columns)


def _description(form: Table) -> list[Caption]:
    """The gains in a form that describes the product, and its frequency if it gives only one band."""
    lines = [column for column in form.of_kind("frequency") if column.slots[0].amounts]
    named = technologies(" ".join(column.slots[0].text for column in form.of_kind("mode", "radio")))
    captions = [Caption(each.label, each.slots[0], (), None, named, True) for each in lines]
    return as_captions(form) + (captions if len(captions) == 1 else [])


def _under_their_radios(notes: list[Note]) -> Iterator[Note]:
    """The first range of frequencies under each heading that names one radio, with that heading before it."""
    heading = None
    for note in notes:
        if heading and note.source.row > heading.source.row + _DESCRIPTION_ROWS:
            heading = None
        if len(note.text.split()) > _MOST_WORDS:
            continue
        if len(technologies(note.text)) == 1:
            heading = note
        elif heading and read_amounts(note.text) and (band := find_band(note.text)) and band.low_mhz < band.high_mhz:
            yield Note(note.source, f"{note.text} {' '.join(technologies(heading.text))}")
            heading = None


def _about_bands(note: Note) -> list[Note]:
    """A short note that states a band, or the sentences of a long one that say where the product operates."""
    if len(note.text) < _LONGEST_BAND_NOTE:
        return [note] if _states_a_band(note.text) and not bounds_a_range(note.text) else []
    sentences = note.text.split(". ")
    found = (each[start.start() :][: _LONGEST_BAND_NOTE - 1] for each in sentences if (start := _OPERATES.search(each)))
    of_a_rule = concepts(note.text) & {"quoting", "limit", "threshold", "conditional"}
    return [] if of_a_rule else [Note(note.source, each) for each in found if _states_a_band(each)]


def _states_a_band(text: str) -> bool:
    if len(text) >= _LONGEST_BAND_NOTE or "+" in text:
        return False
    return find_band(text) is not None and not concepts(text) & {"simultaneous", "quoting", "limit"}


def as_captions(table: Table) -> list[Caption]:
    """The inputs of a table that only lists antennas, tolerances or distances, each with the band that it is for."""
    captions = []
    naming, frequencies = table.of_kind("mode", "name", "radio", "band", "antenna"), table.of_kind("frequency")
    for row in range(len(table)):
        names = " ".join(column.slots[row].text for column in naming)
        ranges = " ".join(_frequency(column.slots[row], column.label) for column in frequencies)
        for column in table.of_kind("gain", "tolerance", "distance") if names.strip() else table.of_kind("gain"):
            band = find_band(ranges) or find_band(names, "band") or column.label.band
            headers = tuple(Note(source, column.label.text) for source in column.headers)
            if column.slots[row].amounts:
                captions.append(Caption(column.label, column.slots[row], headers, band, technologies(names), True))
    return captions


def _frequency(slot: Slot, label: Label) -> str:
    return f"{slot.text} {label.unit.symbol if label.unit else 'MHz'}"
