"""Inputs that a table takes from around it: captions, and tables that only list antennas."""

from dataclasses import dataclass
from functools import cached_property

from mpexl.model.calculation import Note, Shift, Source
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import Label
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.modes.figure import Entry, figures_of
from mpexl.reading.modes.printed import explains
from mpexl.reading.modes.radiated import is_range_of_eirp, is_test_range
from mpexl.reading.modes.record import Record
from mpexl.reading.quantities import SOURCES, Kind
from mpexl.reading.regions.table import Slot, Table
from mpexl.reading.statements.captions import Caption, within_reach

_BORROWED: tuple[Kind, ...] = (
    "gain",
    "duty",
    "loss",
    "tolerance",
    "antennas",
    "reflection",
    "measuring_distance",
    "size",
    "far_field",
)
_REDUCING = ("duty", "loss")


@dataclass
class Surroundings:
    zones: list[list[Caption]]  # the nearest first
    texts: list[Note]  # that may name the table's band

    @classmethod
    def of(cls, table: Table, tables: list[Table], captions: list[Caption], notes: list[Note]) -> "Surroundings":
        zones = [[_as_test_range(each, table) for each in zone] for zone in within_reach(table, tables, captions)]
        with_bands = (column for column in table.columns if column.label.band and column.kind != "gain")
        in_headers = [Note(column.headers[-1], column.label.text) for column in with_bands if column.headers]
        labelled = [Note(each.slot.source, _frequency(each.slot, each.label)) for each in _nearest(zones, "frequency")]
        stated = [note for note in _notes_around(table, tables, notes) if _states_a_band(note.text)]
        sheet = Note(Source(table.block.sheet, 0, 0, "", None), table.block.sheet)
        return cls(zones, [*in_headers, *labelled, *stated, sheet])

    def nearest(self, *kinds: str) -> list[Caption]:
        return _nearest(self.zones, *kinds)

    @cached_property
    def _to_lend(self) -> dict[Kind, list[Caption]]:
        found = {kind: [c for c in self.nearest(kind) if not c.label.says("uncertainty")] for kind in _BORROWED}
        return {kind: captions for kind, captions in found.items() if captions}

    def lend_sources(self, table: Table) -> None:
        """A table of antennas may have its power in a caption."""
        if not table.kinds & SOURCES:
            found = [caption for zone in self.zones[:3] for caption in _of_kind(zone, "power", "eirp", "erp", "field")]
            table.columns += [caption.column(len(table)) for caption in found if caption.plain]

    def lend(self, record: Record) -> list[Caption]:
        """Give a record the inputs that its table has no column for."""
        lent = []
        for kind, captions in self._to_lend.items():
            own = record.entries.get(kind, [])
            only_linear = kind == "gain" and own and all(entry.label.is_linear for entry in own)
            if (own and not only_linear) or (kind == "duty" and record.has("slots")):
                continue
            own_captions = fitting(captions, record)
            if only_linear and len(own_captions) > 1:
                continue
            if kind == "tolerance" and any(f.says("tune_up") and not f.says("target") for f in record.figures("power")):
                continue
            for caption in own_captions:
                record.entries[kind].append(Entry(caption.column(1), caption.slot))
            record.forget(kind)
            lent += own_captions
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
    """The inputs of a table that only lists antennas, tolerances or distances, each with the band that it is for."""
    captions = []
    for row in range(len(table)):
        names = " ".join(column.slots[row].text for column in table.of_kind("mode", "name", "radio", "band", "antenna"))
        ranges = " ".join(_frequency(column.slots[row], column.label) for column in table.of_kind("frequency"))
        for column in table.of_kind("gain", *(("tolerance", "distance") if names.strip() else ())):
            band = find_band(ranges) or find_band(names, "band") or column.label.band
            headers = tuple(Note(source, column.label.text) for source in column.headers)
            if column.slots[row].amounts:
                captions.append(Caption(column.label, column.slots[row], headers, band, technologies(names), True))
    return captions


def _as_test_range(caption: Caption, table: Table) -> Caption:
    """Beside a field strength, "Test distance: 3 m" is where that was measured."""
    label = caption.label
    if label.kind != "distance" or not (table.kinds & {"field", "magnetic"} or is_range_of_eirp(label, table)):
        return caption
    is_a_range = any(map(is_test_range, figures_of(Entry(caption.column(1), caption.slot), "distance")))
    return caption._replace(label=label._replace(kind="measuring_distance")) if is_a_range else caption


def _frequency(slot: Slot, label: Label) -> str:
    return f"{slot.text} {label.unit.symbol if label.unit else 'MHz'}"


def _notes_around(table: Table, tables: list[Table], notes: list[Note]) -> list[Note]:
    """Upwards to the table before it. Those below count only if it is alone on its sheet."""
    block = table.block
    bottoms = [other.block.bottom for other in tables if other.block.sheet == block.sheet]
    start = max((bottom for bottom in bottoms if bottom < table.first_row), default=0)
    here = [note for note in notes if note.source.sheet == block.sheet and len(note.text) < 120]
    above = [note for note in reversed(here) if start < note.source.row <= block.bottom]
    return above + [note for note in here if note.source.row > block.bottom and len(bottoms) == 1]


def _of_kind(captions: list[Caption], *kinds: str) -> list[Caption]:
    return [caption for caption in captions if caption.label.kind in kinds]


def _nearest(zones: list[list[Caption]], *kinds: str) -> list[Caption]:
    return next((found for zone in zones if (found := _of_kind(zone, *kinds))), [])


def _states_a_band(text: str) -> bool:
    return find_band(text) is not None and "+" not in text and not concepts(text) & {"simultaneous", "quoting", "limit"}


def fitting(captions: list[Caption], record: Record) -> list[Caption]:
    """Those that name this mode's band or technology; failing that, those that name none."""
    mode = record.mode
    ours = technologies(" ".join(mode.labels.values()))
    in_band = [c for c in captions if c.band and mode.band and c.band.overlaps(mode.band, 0.02)]
    same = [c for c in captions if c.technologies & ours and (c in in_band or not c.band)]
    unnamed = [c for c in captions if not c.band and (not c.technologies or (not ours and len(captions) == 1))]
    return same or in_band or unnamed
