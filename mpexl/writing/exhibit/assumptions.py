"""What the evaluation assumed, and what it left open.

The text holds what bears on the result, in an engineer's words. How the workbook was read, and what to do about it, is
for whoever signs, and goes into Word comments.
"""

import re
from collections.abc import Iterator

from mpexl.evaluation.outcome import Outcome
from mpexl.figures import counted, listed
from mpexl.model.findings import Finding
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import Subject, scopes_of

ASSUMPTIONS, OPEN_POINTS = "Assumptions and remarks", "What has to be settled"
_AUDIT_CODES = ("value_mismatch", "claim_contradicted")
_ONE_MODE = "Each radio transmits in one mode at a time, unless a combination says otherwise."
# What a reader of the report has to be told, by the code of the doubt.
_ASSUMED = {
    "simultaneous_assumed": "Simultaneous transmission is assumed, as the worst case.",
    "left_out": "A mode that no combination names is evaluated on its own.",
    "only_denials": "A mode that no combination names is evaluated on its own.",
    "alternatives_two_at_once": _ONE_MODE,
    "alternatives_bands": _ONE_MODE,
    "alternatives_ports": "Each radio transmits from one antenna at a time, except where its chains are added.",
    "conditions_apart": "Each exposure condition is evaluated on its own.",
    "modules_apart": "Each product is evaluated on its own.",
    "correlation_assumed": "The chains are taken as uncorrelated, so that their EIRPs add.",
    "total_power_assumed": "The power is taken as the total of all antennas.",
    "duty_applied": "The duty cycle is applied to the power as listed.",
    "duty_direction": "The duty cycle is applied as listed.",
    "sar_scaling": "The SAR is taken as scaled to the tune-up maximum.",
    "distance_assumed": "The separation distance in the table of modes is assumed.",
}
# The warnings that qualify a result, and so belong in the text.
_CAUTIONS = (
    "near_field",
    "extrapolated",
    "field_over_limit",
    "over_service_cap",
    "superseded_rule",
    "duty_by_habit",
    "not_judged",
    "rule_lacking",
)
# A finding ends by telling the engineer what to do, which is nothing for the reader of a report.
_REMEDY = re.compile(
    r"((?<=\.) (Add|Another reading|Check|Correct|Enter|Give|Lower|Name|Save|Saving) |; enter (it|the result) ).*"
)
_LACKING = re.compile(r'mpexl does not have the rule named in (".*")')
_UNUSED = re.compile(r"(.*) is not used in the calculation, and was tried as ")
_MOST_CELLS = 8


def write_assumptions(paper: Paper, subjects: list[Subject], outcome: Outcome, findings: list[Finding]) -> None:
    heading = paper.heading(ASSUMPTIONS)
    general = [
        "The results hold only for the powers, gains, duty cycles and distances in this report. A change "
        "to the transmitter, its antennas or its installation calls for a new evaluation.",
        "Results are decided before rounding. Minimum distances are rounded up, and margins down.",
    ]
    if any(scope.decided_by("density") for scope in scopes_of(subjects)):
        general.insert(1, "The calculation is for the worst case, in the direction of maximum gain.")
    cautions = [_without_remedy(each) for each in findings if each.code in _CAUTIONS and each.severity == "warning"]
    paper.bullets(dict.fromkeys([*general, *_assumed(subjects, outcome), *cautions]))
    if points := open_points(subjects, findings):
        paper.say(OPEN_POINTS, "Exhibit Label")
        paper.bullets(points)
    for text in _for_the_signer(_about_more_than_gains(subjects, findings)):
        paper.comment(heading, text)


def _assumed(subjects: list[Subject], outcome: Outcome) -> Iterator[str]:
    """Give a sentence for each doubt that a reader of the report has to be told of."""
    placed = {
        index
        for subject in subjects
        for index, line in subject.scopes[0].lines.items()
        if subject.distance_cm(line) is not None
    }
    for doubt, _ in outcome.doubts():
        if doubt.code in _ASSUMED and not (doubt.code == "distance_assumed" and placed.isdisjoint(doubt.modes)):
            yield _ASSUMED[doubt.code]


def _for_the_signer(findings: list[Finding]) -> Iterator[str]:
    """Give a comment for each kind of error and warning, with the first of its messages and all of its cells."""
    kinds: dict[tuple[str, str], list[Finding]] = {}
    for finding in findings:
        if finding.severity != "info" and finding.code not in (*_AUDIT_CODES, "relaxed"):
            kinds.setdefault((finding.code, "" if finding.cell else finding.message), []).append(finding)
    for first, *others in kinds.values():
        also = f" See also {_cells(others)}." if others else ""
        yield f"{first.cell}: {first.message}{also}" if first.cell else first.message
    if wrong := [finding for finding in findings if finding.code in _AUDIT_CODES]:
        places = counted(len({finding.cell for finding in wrong}), "place")
        yield f"The results are recomputed, and differ from what the workbook prints in {places} ({_cells(wrong)})."


def _about_more_than_gains(subjects: list[Subject], findings: list[Finding]) -> list[Finding]:
    """Leave out the blank gains of a module whose gains are sought, since they are no fault."""
    modes = (line.mode for subject in subjects if subject.seeks_gains for line in subject.lines)
    blanks = {gap for mode in modes for gap in mode.gaps.values()}
    return [each for each in findings if each not in blanks]


def _cells(findings: list[Finding]) -> str:
    return listed(list(dict.fromkeys(each.cell for each in findings if each.cell)), _MOST_CELLS)


def _without_remedy(finding: Finding) -> str:
    """Give a finding's message as a report may print it, without its advice to the engineer."""
    if unused := _UNUSED.match(finding.message):
        return f"{unused[1]} is not covered by the calculation, and could change the result."
    if lacking := _LACKING.match(finding.message):
        return f"The rule named in {lacking[1]} is not evaluated."
    return _REMEDY.sub("", finding.message).removesuffix(".") + "."


def open_points(subjects: list[Subject], findings: list[Finding]) -> list[str]:
    """Give what keeps the evaluation from a result. An input that is missing or in doubt is named by its cell."""
    points = []
    for each in _about_more_than_gains(subjects, findings):
        if each.code == "needs_evaluation":
            points.append(_without_remedy(each))
        elif each.severity == "error" and each.code not in _AUDIT_CODES:
            points.append(f"{each.cell}: {_without_remedy(each)}" if each.cell else _without_remedy(each))
    return points


def relaxations(findings: list[Finding]) -> list[str]:
    """Say where the evaluation asks less than the workbook does, without naming the option that made it so."""
    departures = (each.message for each in findings if each.code == "relaxed")
    reworded = (re.sub(r"^--\S+", "it", text.replace("--reflection", "its reflection factor")) for text in departures)
    return [f"The evaluation departs from the workbook: {text}" for text in reworded]
