"""The power of each chain and the gain of each antenna, and how a mode's directional gain follows from them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mpexl import physics
from mpexl.evaluation.headroom import decibels
from mpexl.figures import UNKNOWN, listed
from mpexl.model.calculation import Mode, PrintedArray
from mpexl.model.tolerance import value_of
from mpexl.term import Term
from mpexl.writing.exhibit.columns import levels, write_table
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import ModeLine
from mpexl.writing.exhibit.tables import Column, text_column

NOTICEABLE = 1.002  # a hundredth of a dB
_ROUNDED = ", rounded"
_EXACT_DB = 0.0051  # half of the last digit that a workbook usually shows
_SAME_DB = 0.051  # a gain that was copied to a tenth of a dB is still that gain
_FORMULAS = {
    "correlated": "Correlated is 10 log[(Σ√G)²/N], for N antennas with the numeric gains G (KDB 662911 D01).",
    "mean": "Mean is 10 log(ΣG/N), for N antennas with the numeric gains G (KDB 662911 D01).",
    "powers added": "Powers added is 10 log(ΣPG/ΣP), where P is the power into the antenna with the numeric gain G.",
    "fields added": "Fields added is 10 log[(Σ√(PG))²/ΣP], where P is the power into the antenna with the gain G.",
}

_Gains = tuple[tuple[str, float], ...]  # linear, by the antenna's name


class _Array(NamedTuple):
    """Antennas that some modes of one radio use in the same way."""

    radio: str
    gains: _Gains
    combined: str
    gain_dbi: float


def has_own_chains(line: ModeLine) -> bool:
    """Tell whether the workbook gives the power of each of several chains."""
    return len(line.mode.chain_powers_mw) > 1


def write_chains(paper: Paper, lines: list[ModeLine]) -> None:
    """Write the power of each chain, for the modes whose workbook gives them."""
    lines = list(filter(has_own_chains, lines))
    if not lines:
        return
    columns = _by_name("Chain {} (dBm)", [dict(line.mode.chain_powers_mw) for line in lines])
    note = "The total is the sum of the chains in mW."
    if above := [str(line.number) for line in lines if _is_above_its_chains(line.mode)]:
        opening = "The" if len(above) == len(lines) else f"For no.\u00a0{listed(above, len(above))} the"
        note = f"{opening} total is the declared maximum, which is above the sum of the chains."
    columns.append(levels("Total power (dBm)", [line.mode.power_mw for line in lines]))
    write_table(paper, lines, columns, "Transmit chains", f"Powers include any tune-up tolerance. {note}")


def _is_above_its_chains(mode: Mode) -> bool:
    return bool(mode.power_mw and mode.power_mw.value > NOTICEABLE * sum(mw for _, mw in mode.chain_powers_mw))


def _by_name(title: str, rows: Sequence[Mapping[str, float]]) -> list[Column]:
    """Give a column of levels for each chain or antenna. All have the same number of decimals."""
    names = sorted({name for row in rows for name in row}, key=lambda name: (len(name), name))
    cells = levels("", [Term(row[name]) if name in row else None for name in names for row in rows]).cells
    return [
        Column(title.format(name.upper()), cells[place * len(rows) : (place + 1) * len(rows)])
        for place, name in enumerate(names)
    ]


def write_antennas(paper: Paper, lines: list[ModeLine], printed: list[PrintedArray]) -> None:
    """Write how the directional gain of each mode with several antennas comes about."""
    gains = _antennas_of(lines, printed)
    arrays: dict[_Array, list[ModeLine]] = defaultdict(list)
    for line in lines:
        if line.number in gains and line.mode.gain:
            gains_of_line, dbi = gains[line.number], decibels(line.mode.gain.value)
            arrays[_Array(line.radio, gains_of_line, _combined(line.mode, gains_of_line, dbi), dbi)].append(line)
    if arrays:
        _write_arrays(paper, arrays)
    if alike := [line for line in lines if line.number not in gains and line.mode.array_gain > NOTICEABLE]:
        _write_alike(paper, alike)


def _write_arrays(paper: Paper, arrays: dict[_Array, list[ModeLine]]) -> None:
    columns = [
        text_column("No.", [", ".join(str(line.number) for line in sharing) for sharing in arrays.values()]),
        text_column("Radio", [array.radio for array in arrays]),
        *_by_name("Antenna {} gain (dBi)", [dict(array.gains) for array in arrays]),
        text_column("Formula", [array.combined for array in arrays]),
        levels("Directional gain (dBi)", [sharing[0].mode.gain for sharing in arrays.values()]),
    ]
    used = {array.combined.removesuffix(_ROUNDED) for array in arrays}
    formulas = [sentence for name, sentence in _FORMULAS.items() if name in used]
    paper.table(columns, "Antennas", " ".join(formulas))


def _write_alike(paper: Paper, lines: list[ModeLine]) -> None:
    """Write the modes for which one gain stands for all antennas."""
    modes = [line.mode for line in lines]
    antenna = levels("Antenna gain (dBi)", [mode.gain and mode.gain / mode.array_gain for mode in modes])
    array = levels("", [Term(mode.array_gain) for mode in modes])
    whole = levels("", [mode.gain for mode in modes])
    sums = [
        UNKNOWN if total == UNKNOWN else f"{of_antenna} + {more} = {total}"
        for of_antenna, more, total in zip(antenna.cells, array.cells, whole.cells, strict=True)
    ]
    write_table(paper, lines, [antenna, Column("Directional gain (dBi)", sums)], "Antennas")


def _antennas_of(lines: list[ModeLine], printed: list[PrintedArray]) -> dict[int, _Gains]:
    """Give the gains of each mode's antennas, by its number: from its own row, or else from a list of antennas.

    A mode uses a line of that list if it has the line's directional gain. Another mode of that radio with as many
    chains uses it too, if it has the line's highest gain.
    """
    listed_gains = {(value_of(each.printed), _numbered(each)) for each in printed}
    by_number = {line.number: line.mode.antenna_gains for line in lines if len(line.mode.antenna_gains) > 1}
    of_radios: dict[tuple[str, str], set[_Gains]] = defaultdict(set)
    for line in lines:
        fitting = {gains for whole, gains in listed_gains if _fits(line.mode, gains, whole)}
        if line.number not in by_number and len(fitting) == 1:
            by_number[line.number] = fitting.pop()
            of_radios[line.product, line.radio].add(by_number[line.number])
    for line in lines:
        of_its_radio = of_radios.get((line.product, line.radio), ())
        fitting = {gains for gains in of_its_radio if line.mode.chains > 1 and _fits(line.mode, gains, _highest(gains))}
        if line.number not in by_number and len(fitting) == 1:
            by_number[line.number] = fitting.pop()
    return by_number


def _numbered(array: PrintedArray) -> _Gains:
    return tuple((str(number), value_of(each)) for number, each in enumerate(array.antennas, 1))


def _highest(gains: _Gains) -> float:
    return max(gain for _, gain in gains)


def _fits(mode: Mode, gains: _Gains, whole: float) -> bool:
    """Tell whether a mode has this gain, and no other number of chains than there are antennas."""
    if not mode.gain or mode.chains not in (1, len(gains)) or len(mode.chain_powers_mw) == 1:
        return False
    return abs(decibels(mode.gain.value) - decibels(whole)) < _SAME_DB


def _combined(mode: Mode, gains: _Gains, gain_dbi: float) -> str:
    """Name the formula that gives a mode's gain from its antennas. A gain that none gives is only declared."""
    off_by_db = {name: abs(decibels(gain) - gain_dbi) for name, gain in _candidates(mode, gains)}
    for tolerance_db, words in ((_EXACT_DB, ""), (_SAME_DB, _ROUNDED)):
        if fitting := [name for name, off in off_by_db.items() if off < tolerance_db]:
            return fitting[0] + words
    return "declared"


def _candidates(mode: Mode, gains: _Gains) -> Iterator[tuple[str, float]]:
    """Give the usual ways of combining antennas, the simplest first."""
    linear, highest = [gain for _, gain in gains], _highest(gains)
    yield "highest", highest
    yield "correlated", physics.correlated_gain(linear)
    yield "mean", sum(linear) / len(linear)
    for streams in range(1, len(linear)):
        yield f"highest + {decibels(len(linear) / streams):.2f} dB", highest * len(linear) / streams
    powers_mw = dict(mode.chain_powers_mw)
    if (total_mw := sum(powers_mw.values())) and powers_mw.keys() <= dict(gains).keys():
        eirps_mw = [powers_mw[name] * gain for name, gain in gains if name in powers_mw]
        yield "powers added", sum(eirps_mw) / total_mw
        yield "fields added", sum(map(math.sqrt, eirps_mw)) ** 2 / total_mw
