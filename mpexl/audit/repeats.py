"""One finding for a concluded distance, which the reader, the checker and the audit can each object to."""

import math

from mpexl.model.calculation import Calculation, Source
from mpexl.model.findings import Finding

_FULLEST_FIRST = ("claim_contradicted", "concluded_distance", "distances_differ")


def without_repeats(findings: list[Finding], calculation: Calculation) -> list[Finding]:
    """Give the findings with only the fullest of the errors about each concluded distance.

    The doubts behind the others still decide the verdict, and are still asked about.
    """
    repeats: set[Finding] = set()
    for claim in calculation.claims:
        if claim.distance_cm and _names_no_other_distance(claim.source, claim.distance_cm, calculation):
            errors = [each for each in findings if each.cell == str(claim.source) and each.severity == "error"]
            about_it = [each for code in _FULLEST_FIRST for each in errors if each.code == code]
            repeats.update(each for each in about_it if each.code != about_it[0].code)
    return [finding for finding in findings if finding not in repeats]


def _names_no_other_distance(source: Source, cm: float, calculation: Calculation) -> bool:
    """Tell whether a cell was tried at this distance only. One that also says "worn on a belt" holds a second fact."""
    shifts = [doubt.worse for doubt in calculation.doubts if doubt.worse and str(doubt.source) == str(source)]
    return all(math.isclose(shift.distance_cm, cm) for shift in shifts if shift.distance_cm)
