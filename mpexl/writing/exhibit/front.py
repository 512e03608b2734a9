"""The front of the exhibit: the result, the product's details, signatures, revisions and contents."""

from typing import Any

from mpexl.figures import UNKNOWN, counted, listed, ratio
from mpexl.model.changes import Run
from mpexl.model.findings import Verdict
from mpexl.model.results import WorkbookResult
from mpexl.writing.exhibit.assumptions import ASSUMPTIONS, OPEN_POINTS, open_points, relaxations
from mpexl.writing.exhibit.conclusion import headline
from mpexl.writing.exhibit.paper import Paper, field_end, field_start
from mpexl.writing.exhibit.styles import element
from mpexl.writing.exhibit.subject import DETAILS, SIGNERS, TIERS, Subject, by_product, scopes_of
from mpexl.writing.exhibit.tables import Column, text_column
from mpexl.writing.exhibit.template import RESULT_MARK, Previous
from mpexl.writing.exhibit.text import MISSING, Text, strong, verdict_text

TITLE = "RF exposure evaluation"
_OPTIONAL = ("description", "pmn", "hvin", "fvin", "revision", "date", "report")
_AUTHORITIES = {"fcc_id": "FCC", "ic_id": "ISED"}
_AFTER_NUMBER = 400  # twips
_DETAIL_ROOM, _SIGNATURE_ROOM, _CHANGE_ROOM = 55, 24, 45  # in characters
_MOST_POINTS = 4  # of each kind, so that they stay on the first page


def banner(subjects: list[Subject], verdict: Verdict) -> tuple[Text, str]:
    """Give the result in a sentence, and its style."""
    style = "Exhibit Passed" if verdict is Verdict.PASS else "Exhibit Not Passed"
    products = by_product(subjects)
    if len(products) == 1:
        return headline(subjects), style
    others = [first.name for first, *_ in products if first.result.verdict is not Verdict.PASS]
    if others:
        sentence = f"Compliance is not shown for {len(others)} of the {len(products)} products: {listed(others)}."
    else:
        sentence = f"All {len(products)} products comply with the RF exposure requirements named below."
    return [verdict_text(verdict), ". ", sentence], style


def write_result(
    paper: Paper, subjects: list[Subject], remedies: list[list[str]], result: WorkbookResult, details: dict[str, str]
) -> None:
    """Write the title, the verdict, what would pass and the summary. `remedies` has a list for each subject."""
    paper.say(TITLE, "Title")
    if subtitle := ", ".join(details[kind] for kind in ("description", "product") if kind in details):
        paper.say(subtitle, "Subtitle")
    paper.mark(paper.say(*banner(subjects, result.verdict)), RESULT_MARK)
    for sentence in relaxations(result.findings):
        paper.say(sentence)
    # Ahead of the table, which many products or rules can make longer than a page.
    if result.verdict is not Verdict.PASS:
        named = [
            f"{subject.title}: {way}" if len(subjects) > 1 else way
            for subject, ways in zip(subjects, remedies, strict=True)
            for way in ways
        ]
        _write_points(paper, "What would pass", named, "Conclusion")
        _write_points(paper, OPEN_POINTS, open_points(subjects, result.findings), ASSUMPTIONS)
    _write_summary(paper, subjects)


def _write_points(paper: Paper, label: str, points: list[str], chapter: str) -> None:
    if points:
        paper.say(label, "Exhibit Label")
        paper.bullets(points[:_MOST_POINTS])
    if len(points) > _MOST_POINTS:
        paper.note(f"See “{chapter}” for {counted(len(points) - _MOST_POINTS, 'more point')}.")


def _write_summary(paper: Paper, subjects: list[Subject]) -> None:
    owners = [subject for subject in subjects for _ in subject.scopes]
    scopes, columns = scopes_of(subjects), []
    if len(by_product(subjects)) > 1:
        columns.append(text_column("Product", [subject.name for subject in owners]))
    columns += [
        text_column("Rule", [scope.assessment.rule.title for scope in scopes]),
        text_column("Exposure", [TIERS[scope.assessment.tier] for scope in scopes]),
        text_column("Assessed by", [listed(scope.grounds) or UNKNOWN for scope in scopes]),
    ]
    if any(subject.audience for subject in subjects):
        columns.append(Column("Separation", [subject.separation or UNKNOWN for subject in owners]))
    columns += [
        Column("Highest ratio or sum", [ratio(scope.total.highest_ratio) for scope in scopes]),
        Column("Result", [verdict_text(scope.total.verdict) for scope in scopes]),
    ]
    paper.say("Summary", "Exhibit Label")
    paper.table(
        columns, note="A ratio is the exposure over its limit, or a power over its threshold. It must not be over 1."
    )


def write_details(paper: Paper, subjects: list[Subject], details: dict[str, str], run: Run) -> None:
    authorities = {scope.assessment.rule.authority for scope in scopes_of(subjects)}
    rows: dict[str, Text] = {}
    for kind, title in DETAILS.items():
        wanted = _AUTHORITIES[kind] in authorities if kind in _AUTHORITIES else kind not in _OPTIONAL
        if kind in details or wanted:
            rows[title] = details.get(kind, MISSING)
    if len(by_product(subjects)) == 1:
        rows["Device class"] = (
            "; ".join(dict.fromkeys(filter(None, (subject.device_class for subject in subjects)))) or MISSING
        )
    rows["Workbook"] = run.file
    paper.say("Product and report", "Exhibit Label")
    note = f"Calculated by mpexl {run.version} on {run.time}. SHA-256 of the workbook: {run.sha256}."
    paper.table(
        [
            text_column("", [strong(f"{title}:") for title in rows]),
            text_column("", list(rows.values()), room=_DETAIL_ROOM),
        ],
        note=note,
    )


def write_approval(paper: Paper, details: dict[str, str]) -> None:
    """Write a line for each signer under the role that the cover gives, and always one author and one approver."""
    authors = [role for role in ("prepared_by", "tested_by") if role in details] or ["prepared_by"]
    approvers = [role for role in ("reviewed_by", "approved_by") if role in details] or ["approved_by"]
    roles = authors + approvers
    paper.say("Signatures", "Exhibit Label")
    paper.table(
        [
            Column("", [SIGNERS[role] for role in roles], "Exhibit Signature"),
            text_column("Name", [details.get(role, "") for role in roles], room=_SIGNATURE_ROOM),
            *(Column(title, [""] * len(roles), room=_SIGNATURE_ROOM) for title in ("Signature", "Date")),
        ]
    )


def write_revisions(paper: Paper, details: dict[str, str], previous: Previous | None) -> None:
    issues = [(details, "Current issue.")]
    if previous:
        issues = [(previous.details, "Previous issue."), (details, previous.changes)]
    label = paper.say("Revisions", "Exhibit Label")
    columns = [
        text_column("Revision", [cover.get("revision", MISSING) for cover, _ in issues]),
        text_column("Date", [cover.get("date", MISSING) for cover, _ in issues]),
        text_column("Change", [change for _, change in issues], room=_CHANGE_ROOM),
    ]
    authors = [cover.get("prepared_by") or cover.get("tested_by", "") for cover, _ in issues]
    paper.table([*columns, text_column("By", authors)] if any(authors) else columns)
    if previous and "revision" in details and previous.details.get("revision") == details["revision"]:
        paper.comment(label, f"Both workbooks are revision {details['revision']}. Give the new one its own number.")


def write_contents(paper: Paper, label: Any) -> None:
    """Write the table of contents after the paragraph `label`.

    Only a word processor can work out page numbers, which it adds when the field is updated. The field is not marked as
    dirty, since Word would then greet every reader with a question about other files.
    """
    entries = []
    for number, (title, bookmark) in enumerate(paper.chapters, 1):
        runs = paper.runs(title)
        if paper.styles.numbers_headings:
            runs = [*paper.runs(str(number)), element("r", element("tab")), *runs]
        entries.append(paper.loose("", "toc 1", keep=number < len(paper.chapters)))
        # Not in the style, so that an update is free to set its own stops.
        entries[-1].pPr.append(element("tabs", element("tab", val="left", pos=_AFTER_NUMBER)))
        entries[-1].append(element("hyperlink", *runs, anchor=bookmark))
    entries[0][1:1] = field_start('TOC \\o "1-1" \\h')
    entries[-1].append(field_end())
    for entry in reversed(entries):
        label.addnext(entry)
