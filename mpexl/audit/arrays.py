"""Printed directional gains against every way in which KDB 662911 D01 gives one from the antennas' gains."""

import math
from collections.abc import Iterator

from mpexl import physics
from mpexl.figures import figure
from mpexl.model.calculation import PrintedArray
from mpexl.model.findings import Finding
from mpexl.model.tolerance import Span, exactly, fits, value_of

_WHOLE_DB = 0.012  # on a gain, from taking 3 dB for two chains and 9 dB for eight
_MOST_BY_CYCLIC_DELAY = 2.0  # the 3 dB that more than four chains add in a narrow channel


def check_arrays(arrays: list[PrintedArray]) -> Iterator[Finding]:
    for printed, antennas in arrays:
        gains = [value_of(each) for each in antennas]
        if fits(printed, _directional_gains(gains), _WHOLE_DB):
            continue
        correlated, uncorrelated = physics.correlated_gain(gains), sum(gains) / len(gains)
        shown, most, least = (
            f"{figure(physics.to_db(gain), 4)} dBi" for gain in (value_of(printed), correlated, uncorrelated)
        )
        cells = f"{antennas[0].source.address} to {antennas[-1].source.address}"
        message = (
            f"The directional gain is printed as {shown}, but the antennas in {cells} give {most} if correlated and "
            f"{least} if not. No other formula of KDB 662911 gives it either. Correct the cell, or head it "
            '"Measured directional gain".'
        )
        cell = str(printed.source)
        yield Finding(
            code="value_mismatch", severity="error", cell=cell, message=message, printed=shown, recomputed=most
        )


def _directional_gains(gains: list[float]) -> list[Span]:
    """Linear, for any number of spatial streams. Cross-polarised pairs come to the same as two streams."""
    count, mean, highest = len(gains), sum(gains) / len(gains), max(gains)
    correlated = physics.correlated_gain(gains)
    spans = exactly(correlated, mean * count)
    for streams in range(1, count + 1):
        spans += exactly(highest * count / streams, highest * min(math.sqrt(count / streams), _MOST_BY_CYCLIC_DELAY))
        if 1 < streams < count:  # it depends on which antennas share a stream
            spans.append((correlated / streams, mean * math.ceil(count / streams)))
    return [*spans, *exactly(mean)]
