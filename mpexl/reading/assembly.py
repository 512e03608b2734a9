"""The modes of all tables as one calculation: which tables only support others, and which rows repeat."""

import math
from collections import defaultdict
from dataclasses import replace

from mpexl import physics
from mpexl.model.calculation import MOBILE_CM, Calculation, Claim, Doubt, Mode, Note, Shift, Understanding
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.labels import SOURCES
from mpexl.reading.language.text import normalise, one_line
from mpexl.reading.layouts.table import Table
from mpexl.reading.modes.printed import stated_verdict
from mpexl.reading.modes.record import Record
from mpexl.reading.simultaneous.radios import chain_groups

_CALCULATES = {"gain", "distance", "density", "ratio", "safe_distance", "threshold", "test_value", "measured_sar"}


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
        main = [record for table, records in self._tables if _calculates(table) for record in records]
        for table, records in self._tables:
            if main and not _calculates(table):
                records[:] = [record for record in records if not _supports(record, main)]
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
            stated.rules = list(dict.fromkeys(["fcc-v06", *(rule for rule in stated.rules if rule != "fcc")]))

    def _add_mode(self, record: Record, table: Table, details: dict[str, list[Note]]) -> None:
        calculation, mode = self._calculation, record.mode
        index, mode.block = len(calculation.modes), len(calculation.blocks) - 1
        for kind in ("product", "fcc_id"):
            if len({note.text for note in details.get(kind, ())}) > 1 and kind not in mode.labels:
                above = [
                    n
                    for n in details[kind]
                    if n.source.sheet == table.block.sheet and n.source.row <= table.block.bottom
                ]
                mode.labels |= {kind: above[-1].text} if above else {}
        limits = [
            amount.value
            for entries in map(record.entries.get, ("limit", "threshold"))
            for e in entries or ()
            for amount in e.slot.amounts
            if not e.label.unit
        ]
        mode.limb = mode.limb or (bool(limits) and set(limits) == {7.5})
        mode.radio = mode.labels.get("radio", mode.name)
        calculation.modes.append(mode)
        calculation.findings += record.findings
        _doubt_unknown_decibels(record)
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
                terms = (
                    mode.power_mw,
                    mode.gain,
                    mode.loss,
                    mode.duty,
                    mode.distance_cm,
                    mode.measured and mode.measured.value,
                )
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
                    mode.gain = mode.gain and mode.gain * (len(eirps) if len(set(eirps)) == 1 else factor)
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


def _calculates(table: Table) -> bool:
    """As against a table of measured powers, or one that only sums up results."""
    return bool(
        table.kinds & SOURCES
        and (table.kinds & _CALCULATES or table.kinds & {"eirp", "erp"} and "power" in table.kinds)
    )


def _supports(record: Record, main: list[Record]) -> bool:
    """Whether a row only backs a mode of the calculation. Then its power is tried, if that is higher."""
    mode = record.mode
    matches = [other for other in main if _same_transmitter(mode, other.mode)]
    named = [other for other in matches if normalise(other.mode.name) == normalise(mode.name)]
    if not matches:
        return False
    best = max(named or matches, key=lambda other: other.mode.power_mw.value if other.mode.power_mw else 0)
    if (
        mode.power_mw
        and best.mode.power_mw
        and record.figures("power")
        and mode.power_mw.value > best.mode.power_mw.value * 1.005
    ):
        factor = mode.power_mw.value / best.mode.power_mw.value
        earlier = [doubt for doubt in best.doubts if doubt.code == "power_elsewhere"]
        if not earlier or (earlier[0].worse and earlier[0].worse.power < factor):
            best.doubts = [doubt for doubt in best.doubts if doubt.code != "power_elsewhere"]
            assumed = f"The power of {best.mode.name} is taken from its own row, although this table has a higher one."
            source = record.figures("power")[0].source
            best.doubt(
                "power_elsewhere", source, assumed, "Make the two agree.", worse=Shift(power=factor), severity="warning"
            )
    best.mode.parsed += [source for source in mode.linked + mode.parsed if source not in best.mode.parsed][:40]
    return True


def _same_transmitter(one: Mode, other: Mode) -> bool:
    ours, theirs = (technologies(" ".join(mode.labels.values())) for mode in (one, other))
    if one.labels.get("product") != other.labels.get("product") or (ours and theirs and ours.isdisjoint(theirs)):
        return False
    if one.band and other.band:
        return one.band.overlaps(other.band, 0.035) and (bool(ours & theirs) or not (ours and theirs))
    return normalise(one.name) in normalise(" ".join(other.labels.values())) or bool(ours & theirs)


def _doubt_unknown_decibels(record: Record) -> None:
    """A figure in dB that is not understood may add to the power."""
    for entry in record.entries.get(None, ()):
        unit = entry.label.unit
        if unit and unit.dimension == "db" and entry.slot.amounts and 0 < entry.slot.amounts[0].value < 60:
            record.watch(entry.slot)
            assumed = f'"{one_line(entry.label.text, 40)}" is not understood, and is not added to the power.'
            worse = Shift(power=physics.from_db(entry.slot.amounts[0].value))
            record.doubt(
                "not_understood", entry.slot.source, assumed, "Name it in a profile, or map it to Ignore.", worse=worse
            )
