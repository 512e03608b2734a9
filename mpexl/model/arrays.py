"""Whether a printed directional gain is one that KDB 662911 D01 gives from the antennas' gains."""

import math

from mpexl import physics
from mpexl.model.calculation import PrintedArray
from mpexl.model.tolerance import Span, exactly, fits, value_of

_WHOLE_DB = 0.012  # on a gain, from taking 3 dB for two chains and 9 dB for eight
_MOST_BY_CYCLIC_DELAY = 2.0  # the 3 dB that more than four chains add in a narrow channel


def follows_from_its_antennas(array: PrintedArray) -> bool:
    """Whether any of the accepted formulas gives the printed gain, within its rounding."""
    return fits(array.printed, _directional_gains([value_of(antenna) for antenna in array.antennas]), _WHOLE_DB)


def _directional_gains(gains: list[float]) -> list[Span]:
    """The linear gains that antennas may have together, for any number of spatial streams.

    Cross-polarised pairs come to the same as two streams.
    """
    count, mean, highest = len(gains), sum(gains) / len(gains), max(gains)
    correlated = physics.correlated_gain(gains)
    spans = exactly(correlated, mean * count)
    for streams in range(1, count + 1):
        spans += exactly(highest * count / streams, highest * min(math.sqrt(count / streams), _MOST_BY_CYCLIC_DELAY))
        if 1 < streams < count:  # it depends on which antennas share a stream
            spans.append((correlated / streams, mean * math.ceil(count / streams)))
    return [*spans, *exactly(mean)]
