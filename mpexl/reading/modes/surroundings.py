"""Inputs that a table takes from around it: from captions, from lists of antennas, and from a product's description."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from mpexl.model.calculation import Band, Note, Shift
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.arithmetic import is_range_of_eirp, is_test_range
from mpexl.reading.plans.figure import RowEntry, figures_of
from mpexl.reading.plans.plan import ColumnPlan
from mpexl.reading.plans.scopes import has_both_tiers
from mpexl.reading.quantities import SOURCES, TIMING, Kind
from mpexl.reading.regions.table import Table
from mpexl.reading.statements.captions import Caption

_BORROWED: tuple[Kind, ...] = (
    "gain", "duty", "loss", "tolerance", "antennas", "reflection", "measuring_distance", "size", "far_field",
    *TIMING,
)  # fmt: skip
_BAND_SLACK = 0.02  # the share by which a mode may lie outside the band that a caption is for
_ZONES_OF_ITS_SHEET = 3  # above a table, below it, and at the head or foot

Zone: TypeAlias = Mapping[Kind | None, list[Caption]]


@dataclass(frozen=True)
class Surroundings:
    """The captions around one table."""

    # By how surely they are its own: above it, below it, at the head or foot of its sheet, and anywhere else.
    zones: tuple[Zone, ...]
    texts: list[Note]  # that may name the table's band, the most likely first
    kinds: frozenset[Kind | None]  # of the table's own columns
    _lent: dict[tuple[Kind, Band | None, frozenset[str]], list[RowEntry]] = field(default_factory=dict)

    def _nearest(self, kind: Kind) -> list[Caption]:
        """The captions of one kind in the first zone that has any."""
        return next((captions for zone in self.zones if (captions := self._in_zone(zone, kind))), [])

    def _in_zone(self, zone: Zone, kind: Kind) -> list[Caption]:
        """The captions of one kind in a zone. The range of a test site counts as a measuring distance."""
        if kind == "distance":
            return [caption for caption in zone.get(kind, ()) if not self._is_test_range(caption)]
        if kind == "measuring_distance":
            ranges = filter(self._is_test_range, zone.get("distance", ()))
            return [*zone.get(kind, ()), *(caption.taken_as(kind) for caption in ranges)]
        return zone.get(kind, [])

    def _is_test_range(self, caption: Caption) -> bool:
        """Whether a caption, such as "Test distance: 3 m" beside a field strength, says where that was measured."""
        is_radiated = self.kinds & {"field", "magnetic"} or is_range_of_eirp(caption.label, self.kinds)
        return bool(is_radiated) and any(map(is_test_range, figures_of(caption.entry(), "distance")))

    def entries(self, kind: Kind) -> list[RowEntry]:
        """The nearest captions of one kind, as cells."""
        return [caption.entry() for caption in self._nearest(kind)]

    @cached_property
    def distances(self) -> list[RowEntry]:
        """The nearest distances. Failing any, a plain "safe distance" says where people are."""
        safe = (caption.taken_as("distance").entry() for caption in self._nearest("safe_distance") if caption.plain)
        return self.entries("distance") or list(safe)

    def sources_for(self, table: Table) -> list[ColumnPlan]:
        """Columns for a table of antennas or bands that has its power in a caption on its sheet."""
        if self.kinds & SOURCES:
            return []
        kinds: tuple[Kind, ...] = ("power", "eirp", "erp", "field")
        captions = (
            caption for zone in self.zones[:_ZONES_OF_ITS_SHEET] for kind in kinds for caption in zone.get(kind, ())
        )
        return [
            replace(source.entry().column, slots=(source.slot,) * len(table)) for source in captions if source.plain
        ]

    def distances_by_tier(self, table: Table) -> list[ColumnPlan]:
        """Columns for a table that has no distance, and one for each tier in the captions around it."""
        columns = [] if "distance" in self.kinds else [entry.column for entry in self.entries("distance")]
        if not has_both_tiers(columns) or not all(column.gives_relief for column in columns):
            return []
        return [replace(column, slots=column.slots * len(table)) for column in columns]

    @cached_property
    def _to_lend(self) -> dict[Kind, list[Caption]]:
        by_kind = {kind: [caption for caption in self._nearest(kind) if _may_be_lent(caption)] for kind in _BORROWED}
        return {kind: captions for kind, captions in by_kind.items() if captions}

    @property
    def lends_only_gains(self) -> bool:
        """Whether a table with a gain of its own takes nothing from here."""
        return self._to_lend.keys() <= {"gain"}

    def lend(self, record: Record) -> None:
        """Give a record the inputs that its table has no column for."""
        for kind in self._to_lend:
            cells = record.entries.get(kind, [])
            only_linear = kind == "gain" and cells and all(entry.label.is_linear for entry in cells)
            if (cells and not only_linear) or (kind == "duty" and record.has("slots")):
                continue
            if kind == "tolerance" and any(
                power.says("tune_up") and not power.says("target") for power in record.figures("power")
            ):
                continue
            lent = self._fitting_entries(record, kind)
            if only_linear and len(lent) > 1:
                continue
            for entry in lent:
                record.add(entry)
            if kind == "gain":
                _doubt_choice_of_gains(record, lent)

    def _fitting_entries(self, record: Record, kind: Kind) -> list[RowEntry]:
        """The captions of one kind that are for a record's band and technologies, as cells."""
        key = kind, record.mode.band, record.technologies
        if key not in self._lent:
            entries = (caption.entry() for caption in _fitting(self._to_lend[kind], record))
            # Words that make no sense as a loss or a duty cycle, and may not be this table's, leave no gap in it.
            self._lent[key] = [entry for entry in entries if entry.column.gives_relief or figures_of(entry, kind)]
        return self._lent[key]


def _may_be_lent(caption: Caption) -> bool:
    """Whether a table may use a caption. A far field lets a density count up close, so it must be in its own block."""
    if caption.label.kind in ("size", "far_field"):
        return caption.trusted
    return not caption.label.says("uncertainty")


def _doubt_choice_of_gains(record: Record, lent: list[RowEntry]) -> None:
    """Try the lowest of several gains that captions give for one antenna."""
    gains = [figure for entry in lent for figure in figures_of(entry, "gain")]
    lowest, highest = (pick((figure.value for figure in gains), default=1.0) for pick in (min, max))
    if lowest < highest and not any(figure.label.chain for figure in gains):
        assumed, milder = "Of the gains given outside the table, the highest is used.", Shift(gain=lowest / highest)
        record.doubt("gain_assumed", gains[0].source, assumed, "Add a gain column.", milder=milder)


def _fitting(captions: list[Caption], record: Record) -> list[Caption]:
    """The captions that name this mode's band or technology; failing that, those that name none."""
    band, radios = record.mode.band, record.technologies

    def in_band(caption: Caption) -> bool:
        return bool(caption.band and band and caption.band.overlaps(band, _BAND_SLACK))

    same = [
        candidate
        for candidate in captions
        if candidate.technologies & radios and (in_band(candidate) or not candidate.band)
    ]
    unnamed = (
        candidate
        for candidate in captions
        if not candidate.band and (not candidate.technologies or (not radios and len(captions) == 1))
    )
    return same or list(filter(in_band, captions)) or list(unnamed)
