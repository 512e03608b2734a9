"""Whether the permitted gains that a lab prints, each right for its band alone, also hold in the declared sums.

A lab may share out the limit in another way than the gain table does, so a gain above ours is no finding by itself.
"""

import math
from collections.abc import Iterator, Set

from mpexl import physics
from mpexl.audit.permitted import as_gain
from mpexl.evaluation.gain_table import lines_by_mode, over_in_sums
from mpexl.evaluation.headroom import decibels
from mpexl.evaluation.outcome import Assessment, Case, Outcome
from mpexl.figures import at_most, listed
from mpexl.model.calculation import Mode, Printed, Source
from mpexl.model.findings import Finding
from mpexl.model.results import PermittedGain
from mpexl.model.tolerance import behind, value_of

_FULL_SUM = 1.005  # a lab that fills a sum may pass 1 by this much, through rounded constants
_MOST_NAMED = 8  # bands
_UNDECLARED = ("radios", "assumed")  # the bases of sums that nobody has stated


def check_gains_together(outcome: Outcome, reported: Set[Source]) -> Iterator[Finding]:
    """Give one warning for each product whose printed gains take a declared sum over the limit.

    `reported` are the cells that have a finding already.
    """
    modes = outcome.case.calculation.modes
    for assessments in outcome.assessments:
        product = assessments[0].whole
        if product.basis in _UNDECLARED or not any(_printed_gains(modes[index]) for index in product.modes):
            continue
        too_high = [(gain, line) for gain, line in _too_high(assessments, outcome.case) if gain.source not in reported]
        if too_high:
            bands = list(dict.fromkeys(_both_gains(gain, line) for gain, line in too_high))
            message = (
                "The sheet's permitted gains hold for each band alone, but take its sums over the limit: "
                f"{listed(bands, _MOST_NAMED)}. State lower gains, such as those of mpexl's gain table."
            )
            yield Finding(code="gain_over_sums", severity="warning", cell=str(too_high[0][0].source), message=message)


def _too_high(assessments: list[Assessment], case: Case) -> list[tuple[Printed, PermittedGain]]:
    """Give each printed gain that is above the table's and part of a sum over the limit, with its line of the table."""
    modes, lines = case.calculation.modes, lines_by_mode(assessments, case)
    too_high: dict[int, Printed] = {}
    for assessment in assessments:
        printed = {index: gain for index in lines if (gain := _permitted_under(assessment, modes[index]))}
        # A gain that is too high even alone counts as the right one, so that it brings no blame on the other bands.
        gains = {index: min(behind(gain)[0], _gain_alone(lines[index])) for index, gain in printed.items()}
        for index in over_in_sums(assessment, modes, gains, _FULL_SUM):
            if gains[index] > _linear(lines[index].gain_dbi):
                too_high.setdefault(index, printed[index])
    return [(too_high[index], lines[index]) for index in sorted(too_high)]


def _printed_gains(mode: Mode) -> list[Printed]:
    return [as_gain(printed) for printed in mode.printed if printed.kind == "max_gain"]


def _permitted_under(assessment: Assessment, mode: Mode) -> Printed | None:
    """Give the lowest of the gains that a row prints for a rule and tier, if it prints any."""
    gains = [
        gain
        for gain in _printed_gains(mode)
        if gain.authority in (None, assessment.rule.authority) and gain.tier in (None, assessment.tier)
    ]
    return min(reversed(gains), key=value_of, default=None)


def _gain_alone(line: PermittedGain) -> float:
    """Give the linear gain that exposure and the cap allow a band that is in no sum."""
    by_cap = math.inf if line.by_cap_dbi is None else _linear(line.by_cap_dbi)
    return min(by_cap, *map(_linear, line.by_exposure_dbi.values()))


def _linear(gain_dbi: float | None) -> float:
    """Give a gain of the table as a factor, which is 0 where no gain passes."""
    return 0.0 if gain_dbi is None else float(physics.from_db(gain_dbi))


def _both_gains(printed: Printed, line: PermittedGain) -> str:
    left = "no gain" if line.gain_dbi is None else at_most(line.gain_dbi)
    return f"{line.band} at {decibels(value_of(printed)):.2f} dBi (the sums leave {left})"
