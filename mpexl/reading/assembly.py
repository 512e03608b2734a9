"""The modes of all tables as one calculation."""

import math
from collections import defaultdict
from dataclasses import replace

from mpexl import physics
from mpexl.model.calculation import MOBILE_CM, Calculation, Claim, Doubt, Note, Shift, Understanding
from mpexl.reading.language import units
from mpexl.reading.language.text import one_line
from mpexl.reading.modes.printed import explains, stated_verdict
from mpexl.reading.modes.record import Record
from mpexl.reading.regions.table import Table
from mpexl.reading.simultaneous.radios import chain_groups
from mpexl.reading.statements.settings import with_v06


class Assembly:
    def __init__(self, calculation: Calculation, correlated: bool | None) -> None:
        self._calculation = calculation
        self._correlated = correlated
        self._tables: list[tuple[Table, list[Record]]] = []
        self._doubts: dict[tuple[object, ...], list[tuple[Doubt, int]]] = defaultdict(list)

    def add(self, table: Table, records: list[Record]) -> None:
        self._tables.append((table, records))

    def finish(self, details: dict[str, list[Note]]) -> None:
        calculation = self._calculation
        for table, records in self._tables:
            if records:
                calculation.blocks.append(table.block)
            for record in records:
                self._add_mode(record, table, details)
        for alike in self._doubts.values():
            calculation.doubts.append(replace(alike[0][0], modes=tuple(index for _, index in alike)))
        self._mark_repeats()
        self._correlate_rows()
        self._doubt_concluded_distances()
        stated = calculation.stated
        if stated.cites_v06 and any(m.distance_cm and m.distance_cm.value < MOBILE_CM for m in calculation.modes):
            stated.rules = with_v06(stated.rules)

    def _add_mode(self, record: Record, table: Table, details: dict[str, list[Note]]) -> None:
        calculation, mode = self._calculation, record.mode
        index, mode.block = len(calculation.modes), len(calculation.blocks) - 1
        for kind in ("product", "fcc_id"):
            if kind not in mode.labels and (named := _one_of_several(details.get(kind, []), table)):
                mode.labels[kind] = named
        mode.limb = mode.limb or _has_limb_limit(record)
        mode.radio = mode.labels.get("radio", mode.name)
        calculation.modes.append(mode)
        calculation.findings += record.findings
        _doubt_unknown_figures(record)
        for doubt in record.doubts:
            self._doubts[doubt.code, doubt.source, doubt.assumed, doubt.milder, doubt.worse].append((doubt, index))
        for entry in record.entries.get("result", ()):
            passes = None if entry.slot.amounts else stated_verdict(entry.label, entry.slot.text)
            if passes is not None:
                calculation.claims.append(Claim(entry.slot.source, passes, mode=index, authority=entry.label.authority))

    def _mark_repeats(self) -> None:
        first: dict[tuple[object, ...], int] = {}
        modes = self._calculation.modes
        for index, mode in enumerate(modes):
            if mode.power_mw and mode.band:
                measured = mode.measured and mode.measured.value
                terms = (mode.power_mw, mode.gain, mode.loss, mode.duty, mode.distance_cm, measured)
                names = (mode.labels.get(kind) for kind in ("named", "product", "module", "antenna", "radio", "fcc_id"))
                key = (*names, mode.limb, mode.band, *(term and f"{term.value:.9g}" for term in terms))
                earlier = first.setdefault(key, index)
                if modes[earlier].block != mode.block:
                    mode.repeats = earlier

    def _correlate_rows(self) -> None:
        """Chains in rows of their own. Each is raised by the factor by which their fields add."""
        modes = self._calculation.modes
        for chains in chain_groups(modes):
            known = [[modes[i] for i in chain if modes[i].power_mw and modes[i].gain] for chain in chains]
            eirps = [
                max(m.power_mw.value * m.gain.value for m in chain if m.power_mw and m.gain) for chain in known if chain
            ]
            if len(eirps) < 2 or self._correlated is False:
                continue
            factor = sum(map(math.sqrt, eirps)) ** 2 / sum(eirps)
            indices = tuple(index for chain in chains for index in chain)
            if self._correlated:
                for mode in (mode for chain in known for mode in chain):
                    mode.array_gain = len(eirps) if len(set(eirps)) == 1 else factor
                    mode.gain = mode.gain and mode.gain * mode.array_gain
            else:
                assumed = "The chains are taken as uncorrelated, so that their EIRPs add."
                remedy = 'Add a note that says "uncorrelated" or "correlated".'
                source = modes[indices[0]].source
                self._calculation.doubts.append(
                    Doubt("correlation_assumed", source, assumed, remedy, indices, worse=Shift(gain=factor))
                )

    def _doubt_concluded_distances(self) -> None:
        calculation = self._calculation
        for claim in calculation.claims:
            if not (cm := claim.distance_cm):
                continue
            calculation.understood.append(Understanding(claim.source, f"Concludes compliance at {cm:g} cm"))
            distances = {i: mode.distance_cm.value for i, mode in enumerate(calculation.modes) if mode.distance_cm}
            assumed = f"The conclusion names {cm:g} cm, but the calculation is for another distance, which is used."
            remedy = "Make the two agree, or give --distance."
            # A mobile distance in a conclusion says nothing about the modes that are used on the body.
            if farther := tuple(index for index, own in distances.items() if own > cm * 1.001):
                calculation.doubts.append(
                    Doubt("concluded_distance", claim.source, assumed, remedy, farther, worse=Shift(distance_cm=cm))
                )
            if nearer := tuple(index for index, own in distances.items() if own < cm / 1.001 and own >= MOBILE_CM):
                calculation.doubts.append(
                    Doubt("concluded_distance", claim.source, assumed, remedy, nearer, milder=Shift(distance_cm=cm))
                )


def _one_of_several(names: list[Note], table: Table) -> str | None:
    """Where a workbook names several products, a table is for the last one above it."""
    above = [n.text for n in names if n.source.sheet == table.block.sheet and n.source.row <= table.block.bottom]
    return above[-1] if above and len({note.text for note in names}) > 1 else None


def _has_limb_limit(record: Record) -> bool:
    """KDB 447498 compares with 7.5 only for 10 g of a limb."""
    entries = (entry for kind in ("limit", "threshold") for entry in record.entries.get(kind, ()))
    return {amount.value for entry in entries if not entry.label.unit for amount in entry.slot.amounts} == {7.5}


def _doubt_unknown_figures(record: Record) -> None:
    """A figure in dB that is not understood may add to the power, and a count may multiply it."""
    for entry in record.entries.get(None, ()):
        label, value = entry.label, entry.slot.amounts[0].value if entry.slot.amounts else 0
        if label.says("gain") and record.eirp_mw and explains(record, record.eirp_mw):
            continue  # an amplifier's, which the sheet's results show to be in the power
        if label.unit == units.DB and 0 < value < 120:
            factor = physics.from_db(value)
        elif label.says("count") and 1 < value <= 64:
            factor = value
        else:
            continue
        record.watch(entry.slot)
        assumed = f'"{one_line(label.text, 40)}" is not understood, and is not applied to the power.'
        remedy = "Name it in a profile, or map it to Ignore."
        record.doubt("not_understood", entry.slot.source, assumed, remedy, worse=Shift(power=factor))
