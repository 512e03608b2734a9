"""What the evaluation assumed, and what it left open."""

import re
from collections import defaultdict
from collections.abc import Iterator

from mpexl.evaluation.outcome import Outcome
from mpexl.figures import counted, listed
from mpexl.model.findings import Finding
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import Subject, scopes_of

ASSUMPTIONS, OPEN_POINTS = "Assumptions and remarks", "What has to be settled"
_AUDIT_CODES = ("value_mismatch", "claim_contradicted")
_REWORDED = {"left_out": "A mode that no combination names is evaluated on its own."}
# A finding ends by telling the engineer what to do, which is nothing for the reader of a report.
_REMEDY = re.compile(r"(?<=\.) (Add|Check|Correct|Enter|Give|Lower|Save|Saving) [^:]*$")


def write_assumptions(paper: Paper, subjects: list[Subject], outcome: Outcome, findings: list[Finding]) -> None:
    paper.heading(ASSUMPTIONS)
    general = [
        "The results hold only for the powers, gains, duty cycles and distances in this report. A change "
        "to the transmitter, its antennas or its installation calls for a new evaluation.",
        "Results are decided before rounding. Minimum distances are rounded up, and margins down.",
    ]
    if any(scope.decided_by("density") for scope in scopes_of(subjects)):
        general.insert(1, "The calculation is for the worst case, in the direction of maximum gain.")
    doubts = [doubt for doubt, _ in outcome.doubts()]
    cells: dict[str, list[str]] = defaultdict(list)
    modes = outcome.case.calculation.modes
    for doubt in doubts:
        if doubt.code == "distance_assumed" and all(modes[index].measured for index in doubt.modes):
            continue  # the report gives a measurement no distance but its own
        cells[_REWORDED.get(doubt.code, doubt.assumed)] += [str(doubt.source)] if doubt.source else []
    assumed = [_with_cells(text, places) for text, places in cells.items()]
    others = [finding for finding in findings if finding.code not in {doubt.code for doubt in doubts}]
    paper.bullets([*general, *assumed, *dict.fromkeys(_remarks(others))])
    if points := open_points(findings):
        paper.say(OPEN_POINTS, "Exhibit Label")
        paper.bullets(points)


def open_points(findings: list[Finding]) -> list[str]:
    return [f"{each.cell}: {each.message}" if each.cell else each.message for each in findings if _is_open(each)]


def _is_open(finding: Finding) -> bool:
    return finding.code == "needs_evaluation" or (finding.severity == "error" and finding.code not in _AUDIT_CODES)


def _with_cells(sentence: str, cells: list[str]) -> str:
    return f"{sentence.removesuffix('.')} ({listed(list(dict.fromkeys(cells)), 4)})." if cells else sentence


def _remarks(findings: list[Finding]) -> Iterator[str]:
    for finding in findings:
        if finding.severity == "warning" and finding.code not in (*_AUDIT_CODES, "relaxed") and not _is_open(finding):
            yield _REMEDY.sub("", finding.message)
    if wrong := [finding.cell or "" for finding in findings if finding.code in _AUDIT_CODES]:
        yield _with_cells(
            "This report gives recomputed results, which differ from what the workbook prints in "
            f"{counted(len(set(wrong)), 'place')}.",
            list(filter(None, wrong)),
        )


def relaxations(findings: list[Finding]) -> list[str]:
    return [f"The evaluation departs from the workbook: {each.message}" for each in findings if each.code == "relaxed"]
