"""Which captions and notes stand around each table of a workbook, and how surely they are its own."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator

from mpexl.model.calculation import Note, Source
from mpexl.reading.language.amounts import read_amounts
from mpexl.reading.language.bands import bounds_a_range, find_band, technologies
from mpexl.reading.language.labels import Label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.modes.surroundings import Surroundings, Zone
from mpexl.reading.quantities import RESULTS, Kind
from mpexl.reading.regions.table import Slot, Table
from mpexl.reading.statements.captions import Caption

_BLOCK_ROWS = 20  # a caption that is farther from a table is not in its block of inputs
_LONGEST_BAND_NOTE = 120  # characters
_OPERATES = re.compile(r"\b(?:operat|transmit|work)\w* (?:at|in|on|from|between|within|frequenc)", re.IGNORECASE)
_MOST_WORDS = 8  # of a label with its band, or of the heading over a radio's description
_DESCRIPTION_ROWS = 6  # from such a heading to the radio's band
_MOST_CAPTIONS = 100  # of one kind in one zone. The rest stay unused, and so are tried at their worst


class Neighbourhood:
    """The captions and notes of a workbook, indexed so that each table finds those around it quickly."""

    def __init__(self, tables: list[Table], captions: list[Caption], notes: list[Note]) -> None:
        tables_on: dict[str, list[Table]] = defaultdict(list)
        captions_on: dict[str, list[Caption]] = defaultdict(list)
        notes_on: dict[str, list[Note]] = defaultdict(list)
        for table in tables:
            tables_on[table.block.sheet].append(table)
        for caption in captions:
            captions_on[caption.slot.source.sheet].append(caption)
        for note in notes:
            notes_on[note.source.sheet].append(note)
        self._sheets = {name: _Sheet(tables_on[name], captions_on[name], notes_on[name]) for name in tables_on}
        # A sheet with tables keeps its captions to itself, but for its distances.
        self._elsewhere = _zone(
            caption.from_afar()
            for caption in captions
            if caption.plain and (caption.slot.source.sheet not in tables_on or caption.label.kind == "distance")
        )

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
        outside = (caption for caption in captions if not first <= _row(caption) <= last)
        shared = (each for each in outside if each.slot.source not in titles or each.label.kind == "distance")
        self._shared = _zone(_by_reach(caption, first, last) for caption in shared)
        # A document describes its product long before it calculates, with other tables in between.
        described = [each for table in tables if _only_describes(table) for each in _description(table)]
        self._described = _zone(map(Caption.from_afar, described + [c for c in captions if c.plain and c.in_prose]))

    def zones_of(self, table: Table) -> tuple[Zone, ...]:
        """The captions above a table, below it, at the head or foot of the sheet, and in a description."""
        top, bottom = table.first_row, table.block.bottom
        start, after = self._end_before(table), bisect_right(self._tops, bottom)
        # A line that touches the table before this one is that table's footnote.
        if 0 < start < top - 2:
            start += 1
        above = self._between(table, start, bottom)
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
        captions = self._captions[bisect_right(self._captions, after, key=_row) : end]
        if bisect_right(self._tops, bottom) - bisect_left(self._bottoms, top) > 1:
            captions = [
                candidate
                for candidate in captions
                if table.left - 1 <= candidate.slot.source.column <= table.block.right
            ]
        return [_by_reach(caption, top, bottom) for caption in captions]

    def bands_around(self, table: Table) -> list[Note]:
        """The notes that name a band, upwards to the table before. Those below count if it is alone on its sheet."""
        rows = (self._end_before(table), table.block.bottom)
        start, end = (bisect_right(self._bands, row, key=lambda note: note.source.row) for row in rows)
        return self._bands[start:end][::-1] + (self._bands[end:] if len(self._tops) == 1 else [])


def _row(caption: Caption) -> int:
    return caption.slot.source.row


def _by_reach(caption: Caption, top: int, bottom: int) -> Caption:
    """The caption as a table in those rows sees it: from afar, unless it is in that table's block of inputs."""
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
    return table.block.layout == "form" and not any(
        column.kind in RESULTS or column.kind == "distance" for column in table.columns
    )


def _description(form: Table) -> list[Caption]:
    """The gains in a form that describes the product, and its frequency if it gives only one band."""
    lines = [column for column in form.of_kind("frequency") if column.slots[0].amounts]
    named = technologies(" ".join(column.slots[0].text for column in form.of_kind("mode", "radio")))
    captions = [Caption(line.label, line.slots[0], (), None, named, True) for line in lines]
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
    parts = (part[start.start() :][: _LONGEST_BAND_NOTE - 1] for part in sentences if (start := _OPERATES.search(part)))
    of_a_rule = concepts(note.text) & {"quoting", "limit", "threshold", "conditional"}
    return [] if of_a_rule else [Note(note.source, part) for part in parts if _states_a_band(part)]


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
        kinds: tuple[Kind, ...] = ("gain", "tolerance", "distance") if names.strip() else ("gain",)
        for column in table.of_kind(*kinds):
            band = find_band(ranges) or find_band(names, "band") or column.label.band
            headers = tuple(Note(source, column.label.text) for source in column.headers)
            if column.slots[row].amounts:
                captions.append(Caption(column.label, column.slots[row], headers, band, technologies(names), True))
    return captions


def _frequency(slot: Slot, label: Label) -> str:
    """The text of a frequency with its unit, which is MHz unless its label gives one."""
    return f"{slot.text} {label.unit.symbol if label.unit else 'MHz'}"
