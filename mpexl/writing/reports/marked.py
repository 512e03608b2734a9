"""The marked copy of a PDF: each finding highlighted where it is printed, with its message as a note."""

from collections.abc import Iterator

from mpexl.model.results import WorkbookResult
from mpexl.sheets import Book
from mpexl.sheets.documents.pdf.marking import Mark, with_marks
from mpexl.writing.reports.places import Places

_COLOURS = {"error": (255, 140, 140), "warning": (255, 214, 102), "info": (190, 220, 255)}
_QUIET = (225, 225, 225)
_MOST_MARKS = 2000


def marked_copy(data: bytes, book: Book, result: WorkbookResult) -> bytes:
    """Give the PDF `data`, from which `book` was read, with the marks added."""
    return with_marks(data, list(_marks(Places(book), result))[:_MOST_MARKS], book.name)


def _marks(places: Places, result: WorkbookResult) -> Iterator[Mark]:
    """Give a note with the verdict and the findings that have no place, then one mark for each place."""
    by_place: dict[object, Mark] = {}
    overall = [f"Verdict: {result.verdict.label}.", *(each.conclusion for each in result.products), result.reading]
    for finding in result.findings:  # the gravest come first, and give a shared mark its colour
        note = f"{finding.severity.capitalize()}: {finding.message}"
        if not (boxes := places.boxes(finding.cell, finding.message)):
            overall.append(note)
        elif earlier := by_place.get(boxes):
            by_place[boxes] = earlier._replace(note=f"{earlier.note}\n\n{note}")
        else:
            by_place[boxes] = Mark(boxes, note, _COLOURS[finding.severity])
    for entry in result.unexplained:
        if boxes := places.boxes(entry.cell, f'"{entry.text}"'):
            note = f'Unexplained: "{entry.text}" is not used in the calculation, and was tried at its worst.'
            by_place.setdefault(boxes, Mark(boxes, note, _QUIET))
    yield Mark((), "\n\n".join(overall), _COLOURS["info"])
    yield from by_place.values()
