"""The power of a mode, from whichever figures its row gives."""

import math
import re
from functools import lru_cache

from mpexl.model.calculation import Band, Shift
from mpexl.reading.language.labels import CHAIN
from mpexl.reading.language.text import normalise
from mpexl.reading.modes.antenna import doubt_loss, is_after_the_loss, read_loss
from mpexl.reading.modes.gain import read_gain
from mpexl.reading.modes.levels import Level, choose_level, doubt_average, rank_of
from mpexl.reading.modes.radiated import compare_with_radiated, from_radiated
from mpexl.reading.modes.record import Record
from mpexl.reading.modes.unused_inputs import keep_starting_figures
from mpexl.reading.plans.figure import Figure, RowEntry
from mpexl.reading.quantities import RADIATED
from mpexl.term import Term, largest

# Above 2 GHz, 100 W in dBm is more often milliwatts under the wrong unit.
_IMPLAUSIBLE_MW, _IMPLAUSIBLE_FROM_MHZ = 1e5, 2000
_BELOW_THE_SUM = 0.9  # a power under this share of the chains' sum is not their total
_LONGEST_PORT = 2  # characters in the name of a chain, such as "1" or "J2"
_SAME_SUM = 0.025  # a tenth of a dB
_MULTIPLE = re.compile(r"(?:(?<![\da-z])(?<!\d )[x×] ?|(?<=\d)\*)([2-8])(?=\)?$)")
_CHAINS_IN_A_NAME = re.compile(r"(?<![\d.])([1-8]) ?(?:[x×*] ?[1-8]|t[1-8]r|tx)\b")

Chains = dict[str | None, Level]  # None stands for a power that belongs to no one chain


def read_power(record: Record, correlated: bool | None) -> None:
    """Set the mode's power, gain and loss. `correlated` is what the sheet says about chains, if anything."""
    read_loss(record)
    if record.has("antennas", "array"):
        record.antennas = max((figure.value for figure in record.figures("antennas")), default=1.0)
        record.refuse_unreadable("gain", "antennas", "array")
    figures = record.figures("power")
    conducted = [figure for figure in figures if not figure.amount.concepts & {"eirp", "erp"}]
    if record.has("loss"):
        conducted = [figure for figure in conducted if not is_after_the_loss(record, figure)]
    if conducted or _has_unreadable_power(record) or not (figures or _has_radiated(record)):
        _from_conducted(record, conducted, correlated)
    else:
        from_radiated(record, figures)
    record.mode.chains = record.antennas
    keep_starting_figures(record)


def _has_unreadable_power(record: Record) -> bool:
    return any(not entry.slot.blank for entry in record.without_figures("power"))


def _has_radiated(record: Record) -> bool:
    """Whether the row has a radiated figure to start from."""
    if not record.has("power"):
        return record.has(*RADIATED)
    figures = [figure for figure in record.figures(*RADIATED) if not figure.at_people]
    if any(entry.slot.cell is None for entry in record.entries["power"]):
        # Beside a blank power, a formula for the EIRP gives only the gain.
        return any(not figure.slot.is_formula for figure in figures)
    return bool(figures)


def _from_conducted(record: Record, figures: list[Figure], correlated: bool | None) -> None:
    """Set the mode's power from its conducted figures, and then the gain that goes with it."""
    mode, unread = record.mode, record.without_figures("power")
    chains = _level_of_each_chain(record, figures, unread)
    if "power" in mode.gaps or not chains:
        record.gap("power", None)
        return
    if unread:
        _doubt_blank_chains(record, chains, figures, unread)
    overall = chains.pop(None, None)
    record.antennas = max(record.antennas, len(chains))
    if overall and not chains:
        mode.power_mw = _total_of_antennas(record, overall)
    else:
        mode.power_mw = _sum_of_chains(record, overall, chains)
    mode.chain_powers_mw = tuple((chain, level.value) for chain, level in chains.items() if chain)
    read_gain(record, chains, per_chain=bool(overall and overall.figure.says("per_chain")), correlated=correlated)
    figure = (overall or next(iter(chains.values()))).figure
    doubt_average(record, figure)
    _doubt_multiple(record, figure)
    if is_implausible(figure, mode.power_mw.value, mode.band):
        message = f"{mode.name}: {figure.amount.value:g} {figure.unit.symbol} is implausible. Check its unit."
        record.warn("implausible_input", figure.source, message)
    compare_with_radiated(record)
    doubt_loss(record, figure)


def is_implausible(figure: Figure, power_mw: float, band: Band | None) -> bool:
    """Whether a power in dB is more likely to be milliwatts under the wrong unit."""
    return power_mw > _IMPLAUSIBLE_MW and bool(figure.unit.decibels and band and band.low_mhz > _IMPLAUSIBLE_FROM_MHZ)


@lru_cache(maxsize=4096)
def count_in(text: str) -> re.Match[str] | None:
    """The "x2" at the end of a name or a power."""
    return _MULTIPLE.search(normalise(text))


def _doubt_blank_chains(record: Record, chains: Chains, figures: list[Figure], unread: list[RowEntry]) -> None:
    """Try each chain whose power is blank as if it had the mean power of the others."""
    top, count = max(level.rank for level in chains.values()), len(chains.keys() - {None})
    given = {figure.label.chain for figure in figures}
    for entry in unread:
        if count and entry.slot.cell is None and entry.label.chain not in given and rank_of(entry.label) >= top:
            assumed = "A chain whose power is blank is taken to be off."
            remedy, worse = 'Enter its power, or "-" if it is off.', Shift(power=1 + 1 / count)
            record.doubt("blank_chain", entry.slot.source, assumed, remedy, worse=worse, severity="warning")


def _doubt_multiple(record: Record, figure: Figure) -> None:
    """Try a count as in "Module (x2)", or "0.8*2", where the 2 may also be a footnote's."""
    texts = {record.mode.source: record.mode.name}
    if not (figure.unit.decibels or figure.live):
        texts[figure.source] = figure.slot.text
    for source, text in texts.items():
        if count := count_in(text):
            assumed = f'"{count[0]}" is not taken to multiply the power.'
            remedy = "Enter the total power, and remove it."
            record.doubt("total_power_assumed", source, assumed, remedy, worse=Shift(power=int(count[1])))


def _level_of_each_chain(record: Record, figures: list[Figure], unread: list[RowEntry]) -> Chains:
    if len(figures) == 1 and not unread:
        only = choose_level(record, [(figures[0], record.use(figures[0]))], unread)
        return {figures[0].label.chain: only} if only else {}
    labels = [*(figure.label for figure in figures), *(entry.label for entry in unread if not entry.slot.blank)]
    chains: Chains = {}
    for chain in dict.fromkeys([label.chain for label in labels] or [None]):
        of_chain = [(figure, record.use(figure)) for figure in figures if figure.label.chain == chain]
        unread_of_chain = [entry for entry in unread if entry.label.chain == chain or not figures]
        if level := choose_level(record, of_chain, unread_of_chain):
            chains[chain] = level
    return chains


def _sum_of_chains(record: Record, overall: Level | None, chains: Chains) -> Term:
    """The total power of the chains. A further power beside theirs is their total, or the tune-up power of each."""
    levels = list(chains.values())
    summed = sum((level.mw for level in levels), Term(0.0))
    if overall is None:
        return summed
    figure = overall.figure
    if not figure.says("total", "sum") and (figure.says("per_chain") or overall.value < summed.value * _BELOW_THE_SUM):
        return largest(overall.mw * len(levels), summed)
    if overall.rank <= max(level.rank for level in levels):
        agrees = math.isclose(overall.value, summed.value, rel_tol=_SAME_SUM) or overall.rank < levels[0].rank
        record.restate(figure, summed.value, levels[0].figure.source, agrees)
    return largest(overall.mw, summed)


def _total_of_antennas(record: Record, level: Level) -> Term:
    """The total from one power, for however many antennas the row counts."""
    counts, figure = record.figures("antennas"), level.figure
    if figure.says("per_chain"):
        return level.mw * (record.use(max(counts, key=lambda count: count.value)) if counts else _named_chains(record))
    for count in counts:
        record.watch(count.slot)
    if record.antennas > 1 and not figure.says("total"):
        assumed = "The power is taken as the total of all antennas."
        remedy = 'Put "total" or "per chain" in the header of the power.'
        record.doubt("total_power_assumed", figure.source, assumed, remedy, worse=Shift(power=record.antennas))
    return level.mw


def _named_chains(record: Record) -> Term:
    """The count for a power per chain that has none beside it, such as the 4 of "802.11ac 4x4"."""
    labels = record.mode.labels
    antenna = normalise(labels.get("antenna", ""))
    if CHAIN.search(antenna) or 0 < len(antenna) <= _LONGEST_PORT:  # each chain has a row of its own
        return Term(1.0)
    unknown = [entry.slot.text for entry in record.entries.get(None, ())]
    if count := _CHAINS_IN_A_NAME.search(normalise(" ".join([*labels.values(), *unknown]))):
        record.antennas = float(count[1])
    elif not record.has("antennas"):
        assumed, remedy = "The power is per chain, and one chain is assumed.", "Add a Number of antennas column."
        record.doubt("total_power_assumed", record.mode.source, assumed, remedy, worse=Shift(power=2))
    return Term(record.antennas)
