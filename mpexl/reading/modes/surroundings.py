"""Inputs that a table takes from around it: captions, and tables that only list antennas."""

from dataclasses import dataclass

from mpexl.model.calculation import Note, Shift, Source
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import SOURCES
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.layouts.captions import Caption, within_reach
from mpexl.reading.layouts.table import Table
from mpexl.reading.modes.figure import Entry
from mpexl.reading.modes.printed import explains
from mpexl.reading.modes.record import Record

_BORROWED = ("gain", "duty", "loss", "tolerance", "antennas", "reflection", "measuring_distance", "size", "far_field")
_REDUCING = ("duty", "loss")


@dataclass(slots=True)
class Surroundings:
    zones: list[list[Caption]]  # the nearest first
    texts: list[Note]  # that may name the table's band

    @classmethod
    def of(cls, table: Table, tables: list[Table], captions: list[Caption], notes: list[Note]) -> "Surroundings":
        block = table.block
        neighbours = [other for other in tables if other.block.sheet == block.sheet]
        start = max((other.block.bottom for other in neighbours if other.block.bottom < table.first_row), default=0)
        above = [n for n in notes if n.source.sheet == block.sheet and start < n.source.row <= block.bottom]
        below = [
            n for n in notes if n.source.sheet == block.sheet and n.source.row > block.bottom and len(neighbours) == 1
        ]
        zones = list(within_reach(table, tables, captions))
        labelled = [
            Note(
                caption.slot.source, f"{caption.slot.text} {caption.label.unit.symbol if caption.label.unit else 'MHz'}"
            )
            for caption in _nearest(zones, "frequency")
        ]
        in_headers = [
            Note(c.headers[-1], c.label.text) for c in table.columns if c.label.band and c.kind != "gain" and c.headers
        ]
        stated = [note for note in [*reversed(above), *below] if len(note.text) < 120 and _states_a_band(note.text)]
        sheet = Note(Source(block.sheet, 0, 0, "", None), block.sheet)
        return cls(zones, [*in_headers, *labelled, *stated, sheet])

    def nearest(self, *kinds: str) -> list[Caption]:
        return _nearest(self.zones, *kinds)

    def lend_sources(self, table: Table) -> None:
        """A table of antennas may have its power in a caption."""
        if not table.kinds & SOURCES:
            found = [caption for zone in self.zones[:3] for caption in _of_kind(zone, "power", "eirp", "erp", "field")]
            table.columns += [caption.column(len(table)) for caption in found if caption.plain]

    def lend(self, record: Record) -> list[Caption]:
        """Give a record the inputs that its table has no column for."""
        lent = []
        for kind in _BORROWED:
            own = record.entries.get(kind, [])
            only_linear = kind == "gain" and own and all(entry.label.is_linear for entry in own)
            if (own and not only_linear) or (kind == "duty" and record.has("slots")):
                continue
            fitting = _fitting(self.nearest(kind), record)
            if only_linear and len(fitting) > 1:
                continue
            if kind == "tolerance" and any(figure.label.says("tune_up") for figure in record.figures("power")):
                continue
            for caption in fitting:
                record.entries[kind].append(Entry(caption.column(1), caption.slot))
            record.forget(kind)
            lent += fitting
        return lent


def doubt_lent(record: Record, lent: list[Caption]) -> None:
    """A sentence that lowers the exposure may not be meant for this mode. A choice of gains may go another way."""
    mode, eirp_mw = record.mode, record.eirp_mw
    for caption in lent:
        if caption.label.kind in _REDUCING and not caption.plain and not (eirp_mw and explains(record, eirp_mw)):
            factor = 1 / mode.duty.value if caption.label.kind == "duty" else mode.loss.value
            assumed = f"The {caption.label.kind} in a note is applied to the table."
            worse = Shift(power=factor) if factor > 1 else None
            record.doubt("note_applied", caption.slot.source, assumed, "Give it a column of its own.", worse=worse)
    gains = [figure for figure in record.figures("gain") if any(figure.slot is caption.slot for caption in lent)]
    lowest, highest = (pick((figure.value for figure in gains), default=1.0) for pick in (min, max))
    if lowest < highest and not any(figure.label.chain for figure in gains):
        assumed, milder = "Of the gains given outside the table, the highest is used.", Shift(gain=lowest / highest)
        record.doubt("gain_assumed", gains[0].source, assumed, "Add a gain column.", milder=milder)


def as_captions(table: Table) -> list[Caption]:
    """The gains of a table that lists antennas, each with the band that it is for."""
    captions = []
    for column in table.of_kind("gain"):
        for row, slot in enumerate(column.slots):
            names = " ".join(
                other.slots[row].text for other in table.of_kind("mode", "name", "radio", "band", "antenna")
            )
            ranges = [
                f"{c.slots[row].text} {c.label.unit.symbol if c.label.unit else ''}" for c in table.of_kind("frequency")
            ]
            band = find_band(" ".join(ranges)) or find_band(names, "band") or column.label.band
            if slot.amounts:
                headers = tuple(Note(source, column.label.text) for source in column.headers)
                captions.append(Caption(column.label, slot, headers, band, technologies(names), True))
    return captions


def _of_kind(captions: list[Caption], *kinds: str) -> list[Caption]:
    return [caption for caption in captions if caption.label.kind in kinds]


def _nearest(zones: list[list[Caption]], *kinds: str) -> list[Caption]:
    return next((found for zone in zones if (found := _of_kind(zone, *kinds))), [])


def _states_a_band(text: str) -> bool:
    return find_band(text) is not None and "+" not in text and not concepts(text) & {"simultaneous", "quoting", "limit"}


def _fitting(captions: list[Caption], record: Record) -> list[Caption]:
    """Those that name this mode's band or technology; failing that, those that name none."""
    mode = record.mode
    ours = technologies(" ".join(mode.labels.values()))
    in_band = [c for c in captions if c.band and mode.band and c.band.overlaps(mode.band, 0.02)]
    same = [c for c in captions if c.technologies & ours and (c in in_band or not c.band)]
    unnamed = [c for c in captions if not c.band and (not c.technologies or (not ours and len(captions) == 1))]
    return same or in_band or unnamed
