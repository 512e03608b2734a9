"""The annotated copy of a workbook."""

from mpexl.evaluation.outcome import Outcome
from mpexl.model.results import WorkbookResult
from mpexl.sheets import Additions, Book
from mpexl.writing.beside import Beside
from mpexl.writing.findings_sheet import write_findings
from mpexl.writing.guards import Guards
from mpexl.writing.provenance import RECORD_SHEET, Contents, Provenance, figures_of
from mpexl.writing.record_sheet import write_hidden_rows, write_record
from mpexl.writing.results.sheet import write_results
from mpexl.writing.strips import plan_strips
from mpexl.writing.style import Styles


def annotate(book: Book, outcome: Outcome, result: WorkbookResult, provenance: Provenance) -> bytes:
    """Give the bytes of the lab's workbook with our sheets and columns added."""
    calculation = outcome.case.calculation
    additions, guards = Additions(book), Guards(book, calculation)
    styles = Styles(additions.workbook, book.rounds_to_formats)
    results = additions.new_sheet("results", "MPE Results")
    write_findings(additions.new_sheet("findings", "MPE Findings"), styles, result)
    record = additions.new_sheet("record", RECORD_SHEET)
    intact = write_record(record, styles, outcome.case, result.answers, provenance, guards)

    strips = plan_strips(book, outcome)
    intact.append(guards.reserve(record))
    cells = write_results(results, styles, outcome, result, provenance.file, guards, intact)
    Beside(additions, styles, outcome.case, results.name, cells).write(strips, result.findings)
    guards.write(record, additions)
    # Last, since the hidden rows remember every other cell.
    write_hidden_rows(record, provenance.to_cells(Contents.of(book, additions, figures_of(result, calculation))))
    return additions.graft()
