"""Printed directional gains against every way in which KDB 662911 D01 gives one from the antennas' gains."""

from collections.abc import Iterator
from itertools import filterfalse

from mpexl import physics
from mpexl.figures import figure
from mpexl.model.arrays import follows_from_its_antennas
from mpexl.model.calculation import PrintedArray
from mpexl.model.findings import Finding
from mpexl.model.tolerance import value_of


def check_arrays(arrays: list[PrintedArray]) -> Iterator[Finding]:
    """Give a finding for each directional gain that no formula gives from its antennas."""
    for printed, antennas in filterfalse(follows_from_its_antennas, arrays):
        gains = [value_of(each) for each in antennas]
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
