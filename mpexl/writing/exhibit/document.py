"""The exhibit as a whole: which parts it has, and in which order."""

from io import BytesIO

from docx.document import Document

from mpexl.evaluation.outcome import Outcome
from mpexl.model.changes import Run
from mpexl.model.findings import Verdict
from mpexl.model.results import WorkbookResult
from mpexl.writing.exhibit import front
from mpexl.writing.exhibit.assumptions import write_assumptions
from mpexl.writing.exhibit.conclusion import remedies, write_conclusion
from mpexl.writing.exhibit.gains import write_gains
from mpexl.writing.exhibit.limits import write_standards
from mpexl.writing.exhibit.manual import write_manual
from mpexl.writing.exhibit.method import write_method
from mpexl.writing.exhibit.modes import write_modes
from mpexl.writing.exhibit.results import write_results
from mpexl.writing.exhibit.separation import write_separation, write_shares
from mpexl.writing.exhibit.subject import scopes_of, subjects_of
from mpexl.writing.exhibit.template import Template, add_running_lines, lay_out
from mpexl.writing.exhibit.text import Span, clean, verdict_text
from mpexl.writing.provenance import run_time

_LONGEST_PROPERTY = 255


def exhibit(outcome: Outcome, result: WorkbookResult, run: Run, template: Template) -> bytes:
    """Give the bytes of a workbook's exhibit, as a Word document."""
    subjects = subjects_of(outcome, result)
    details = _details(outcome)
    document = template.open()
    paper = lay_out(document, details)
    if result.verdict is not Verdict.PASS and paper.place.getprevious() is not None:
        # The template's own text may fill a page, and the first page has to tell.
        document.element.body.insert(0, paper.loose(*front.banner(subjects, result.verdict)))

    ways = [remedies(subject) for subject in subjects]
    front.write_result(paper, subjects, ways, result, details)
    front.write_details(paper, subjects, details, run)
    front.write_approval(paper, details)
    front.write_revisions(paper, details, template.previous)
    contents = paper.say("Contents", "Exhibit Label")
    write_standards(paper, scopes_of(subjects))
    write_method(paper, subjects)
    write_assumptions(paper, subjects, outcome, result.findings)
    for subject, own_ways in zip(subjects, ways, strict=True):
        if len(subjects) > 1:
            paper.depth = 0
            paper.heading(subject.title)
            paper.depth = 1
        write_modes(paper, subject, outcome.case.calculation.printed_arrays)
        write_results(paper, subject)
        write_shares(paper, subject)
        write_gains(paper, subject, subjects)
        write_separation(paper, subject)
        write_conclusion(paper, subject, result, own_ways)
        write_manual(paper, subject)
    paper.note("End of the evaluation.")
    front.write_contents(paper, contents)

    title = " · ".join([front.TITLE, *(details[kind] for kind in ("product", "report_number") if kind in details)])
    revision = [f" · Revision {details['revision']}"] if "revision" in details else []
    warning: list[str | Span] = [] if result.verdict is Verdict.PASS else [" · ", verdict_text(result.verdict)]
    add_running_lines(document, paper, [title, *revision, *warning])
    return _saved(document, title, details.get("laboratory", ""))


def _details(outcome: Outcome) -> dict[str, str]:
    """Give the details of the product and the report. A column of the table can give what no labelled cell does."""
    calculation, from_columns = outcome.case.calculation, {}
    for kind in ("product", "fcc_id"):
        if values := dict.fromkeys(filter(None, (mode.labels.get(kind) for mode in calculation.modes))):
            from_columns[kind] = ", ".join(values)
    return calculation.details | from_columns


def _saved(document: Document, title: str, author: str) -> bytes:
    properties = document.core_properties
    properties.title, properties.author = (clean(text)[:_LONGEST_PROPERTY] for text in (title, author))
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = run_time()
    file = BytesIO()
    document.save(file)
    return file.getvalue()
