"""The modes of all tables as one calculation."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from mpexl import physics
from mpexl.model.arrays import follows_from_its_antennas
from mpexl.model.calculation import MOBILE_CM, Block, Calculation, Claim, Doubt, Mode, Note, Shift, Understanding
from mpexl.model.scope import Scope
from mpexl.model.tolerance import value_of
from mpexl.reading.language.markets import markets_in
from mpexl.reading.language.people import tier_of
from mpexl.reading.modes import ReadTable
from mpexl.reading.modes.name import radio_name
from mpexl.reading.modes.printed import stated_verdict
from mpexl.reading.modes.record import Record
from mpexl.reading.simultaneous.radios import chain_groups
from mpexl.reading.statements.scopes import share_scopes
from mpexl.reading.statements.settings import with_markets, with_v06

_LIMB_TEST_LIMIT = 7.5  # KDB 447498 compares with this only for 10 g of a limb
_ONE_OF_SEVERAL = re.compile(r"(?i)(?!ch|mcs|note|sample|test)[a-z]{2,12} ?#?(?:[1-8]|(?<= )[a-d])")  # "Board B"
_SAME_DISTANCE = 1.001
_SAME_GAIN = 0.012  # the share by which a gain differs when it is copied to a tenth of a dB


def assemble(
    calculation: Calculation, tables: list[ReadTable], details: dict[str, list[Note]], correlated: bool | None
) -> None:
    """Give a calculation the modes of its tables, with their doubts. `correlated` is what it says of its chains."""
    # Rows that have the same doubt share one, which lists them all.
    first: dict[tuple[object, ...], Doubt] = {}
    concerned: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for table in (table for table in tables if table.records):
        calculation.blocks.append(table.plan.block)
        for record in table.records:
            for doubt in record.doubts:
                key = doubt.code, doubt.source, doubt.assumed, doubt.milder, doubt.worse
                first.setdefault(key, doubt)
                concerned[key].append(len(calculation.modes))
            _add_mode(calculation, record, details)
    calculation.doubts += [replace(first[key], modes=tuple(indices)) for key, indices in concerned.items()]
    _mark_repeats(calculation.modes)
    _state_scopes(calculation)
    calculation.doubts += _correlate_rows(calculation.modes, correlated)
    calculation.doubts += _doubt_directional_gains(calculation)
    for claim in calculation.claims:
        if cm := claim.distance_cm:
            calculation.understood.append(Understanding(claim.source, f"Concludes compliance at {cm:g} cm"))
            calculation.doubts += _doubt_concluded_distance(claim, cm, calculation.modes)
    stated = calculation.stated
    if stated.cites_v06 and any(mode.distance_cm and mode.distance_cm.value < MOBILE_CM for mode in calculation.modes):
        stated.rules = with_v06(stated.rules)


def _state_scopes(calculation: Calculation) -> None:
    """Add each market and tier that has rows of its own to those that the workbook asks for."""
    stated, scopes = calculation.stated, {mode.scope for mode in calculation.modes}
    if scopes == {Scope()}:
        return
    stated.rules = with_markets(stated.rules, {authority for scope in scopes for authority in scope.authorities})
    share_scopes(calculation.modes)
    if {mode.scope.tier for mode in calculation.modes} >= {"general", "occupational"}:
        stated.exposure = "both"


def _add_mode(calculation: Calculation, record: Record, details: dict[str, list[Note]]) -> None:
    """Add a row's mode to the calculation, with its product, its findings and the verdicts that it prints."""
    mode, index = record.mode, len(calculation.modes)
    mode.block = len(calculation.blocks) - 1
    for kind in ("product", "fcc_id"):
        if kind not in mode.labels and (named := _one_of_several(details.get(kind, []), calculation.blocks[-1])):
            mode.labels[kind] = named
    mode.limb = mode.limb or _has_limb_limit(record)
    unread = (entry.slot.text for kind in (None, "remark") for entry in record.entries.get(kind, ()))
    mode.hardware = " ".join(filter(_ONE_OF_SEVERAL.fullmatch, unread))
    mode.radio = radio_name(mode)
    calculation.modes.append(mode)
    calculation.findings += record.findings
    for entry in record.entries.get("result", ()):
        passes = None if entry.slot.amounts else stated_verdict(entry.label, entry.slot.text)
        if passes is not None:
            calculation.claims.append(Claim(entry.slot.source, passes, mode=index, authority=entry.label.authority))


def _one_of_several(names: list[Note], block: Block) -> str | None:
    """The name of a table's product, where a workbook names several: it is the last one above the table."""
    above = [note.text for note in names if note.source.sheet == block.sheet and note.source.row <= block.bottom]
    return above[-1] if above and len({note.text for note in names}) > 1 else None


def _has_limb_limit(record: Record) -> bool:
    """Whether the only limit in a row is the one that KDB 447498 has for a limb."""
    entries = [*record.entries.get("limit", ()), *record.entries.get("threshold", ())]
    values = {amount.value for entry in entries if not entry.label.unit for amount in entry.slot.amounts}
    return values == {_LIMB_TEST_LIMIT}


def _mark_repeats(modes: list[Mode]) -> None:
    """Point each mode that another table has already, with the same names and figures, at that one."""
    if modes and modes[0].block == modes[-1].block:
        return
    first: dict[tuple[object, ...], int] = {}
    for index, mode in enumerate(modes):
        if mode.power_mw and mode.band:
            measured = mode.measured and mode.measured.value
            terms = (mode.power_mw, mode.gain, mode.loss, mode.duty, mode.distance_cm, measured)
            names = (mode.labels.get(kind) for kind in ("named", "product", "module", "antenna", "radio", "fcc_id"))
            key = (*names, mode.limb, mode.band, *(term and f"{term.value:.9g}" for term in terms))
            earlier = first.setdefault(key, index)
            if modes[earlier].block != mode.block:
                mode.repeats = earlier


def _correlate_rows(modes: list[Mode], correlated: bool | None) -> list[Doubt]:
    """Raise chains that have rows of their own by the factor by which their fields add, or doubt them by it."""
    doubts = []
    for chains in chain_groups(modes):
        known = [[modes[i] for i in chain if modes[i].power_mw and modes[i].gain] for chain in chains]
        eirps = [
            max(row.power_mw.value * row.gain.value for row in chain_modes if row.power_mw and row.gain)
            for chain_modes in known
            if chain_modes
        ]
        if len(eirps) < 2 or correlated is False:
            continue
        factor = sum(map(math.sqrt, eirps)) ** 2 / sum(eirps)
        if correlated:
            for mode in (mode for chain in known for mode in chain):
                mode.array_gain = len(eirps) if len(set(eirps)) == 1 else factor
                mode.gain = mode.gain and mode.gain * mode.array_gain
        else:
            indices = tuple(index for chain in chains for index in chain)
            assumed = "The chains are taken as uncorrelated, so that their EIRPs add."
            remedy, source = 'Add a note that says "uncorrelated" or "correlated".', modes[indices[0]].source
            doubts.append(Doubt("correlation_assumed", source, assumed, remedy, indices, worse=Shift(gain=factor)))
    return doubts


def _doubt_directional_gains(calculation: Calculation) -> Iterator[Doubt]:
    """Try the modes that use a directional gain which no formula gives with what their antennas give in phase."""
    for array in calculation.printed_arrays:
        printed, in_phase = value_of(array.printed), physics.correlated_gain(list(map(value_of, array.antennas)))
        if not 0 < printed < in_phase or follows_from_its_antennas(array):
            continue
        source, modes = array.printed.source, dict(enumerate(calculation.modes))
        gains = {index: mode.gain.value for index, mode in modes.items() if mode.gain}
        using = [index for index in gains if source in (*modes[index].linked, *modes[index].parsed)]
        using = using or [index for index, gain in gains.items() if math.isclose(gain, printed, rel_tol=_SAME_GAIN)]
        assumed = "The directional gain is used as it stands, although its antennas give more if they are correlated."
        remedy = 'Correct it, or head it "Measured directional gain".'
        for index in (index for index in using if gains[index] < in_phase):
            worse = Shift(gain=in_phase / gains[index])
            yield Doubt("figures_disagree", source, assumed, remedy, (index,), worse=worse, quiet=True)


def _modes_concluded_about(claim: Claim, modes: list[Mode]) -> list[tuple[int, Mode]]:
    """The modes that a conclusion's shortest distance is about: those of its own market and tier."""
    text = str(claim.source.content)
    on_its_sheet = [mode.scope.authorities for mode in modes if mode.source.sheet == claim.source.sheet]
    markets = markets_in(text) or (frozenset().union(*on_its_sheet) if all(on_its_sheet) else frozenset())
    tiers = {tier_of(word) for word in text.split()}
    tier = next((name for name in ("occupational", "general") if name in tiers), None)
    concerned = [
        (index, mode)
        for index, mode in enumerate(modes)
        if not (markets and mode.scope.authorities and markets.isdisjoint(mode.scope.authorities))
        and not (tier and mode.scope.tier and tier != mode.scope.tier)
    ]
    return concerned or list(enumerate(modes))


def _doubt_concluded_distance(claim: Claim, cm: float, modes: list[Mode]) -> Iterator[Doubt]:
    """Try the modes at the distance that a conclusion names. A mobile one says nothing of modes used on the body."""
    distances = {
        index: mode.distance_cm.value for index, mode in _modes_concluded_about(claim, modes) if mode.distance_cm
    }
    assumed = f"The conclusion names {cm:g} cm, but the calculation is for another distance, which is used."
    remedy = "Make the two agree, or give --distance."
    if farther := tuple(index for index, mode_cm in distances.items() if mode_cm > cm * _SAME_DISTANCE):
        yield Doubt("concluded_distance", claim.source, assumed, remedy, farther, worse=Shift(distance_cm=cm))
    if nearer := tuple(index for index, mode_cm in distances.items() if MOBILE_CM <= mode_cm < cm / _SAME_DISTANCE):
        yield Doubt("concluded_distance", claim.source, assumed, remedy, nearer, milder=Shift(distance_cm=cm))
