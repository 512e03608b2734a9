"""The words for changes, which the terminal and the workbook share."""

from collections import Counter
from collections.abc import Iterator, Sequence

from mpexl.figures import UNKNOWN, counted, figure, listed, ratio
from mpexl.model.changes import CellChange, Changes, Comparison, FigureChange, SourceCheck, Verification
from mpexl.model.findings import Verdict

STATUSES = {"same": "SAME", "different": "DIFFERENT", "added": "ADDED", "removed": "REMOVED", "error": "ERROR"}
PARTS = {"input": "input", "result": "result of mpexl", "record": "cell of the Record sheet", "other": "other cell"}
KINDS = {
    "changed": "changed",
    "added": "added",
    "removed": "removed",
    "stored": "same formula, unexplained result",
    "followed": "same formula, new result",
}
_MOST_DIGITS = 15


def edits(cells: Sequence[CellChange], part: str) -> list[CellChange]:
    """Give the edited cells of one part. A result that only followed another change is no edit."""
    return [cell for cell in cells if cell.part == part and cell.kind != "followed"]


def label(verdict: Verdict | None) -> str:
    return verdict.label if verdict else UNKNOWN


def contents(cell: CellChange) -> tuple[str, str]:
    """Give a cell's old and new content, each as in "0.5" or "0.5 from =A1/2"."""
    return _content(cell.old, cell.old_result), _content(cell.new, cell.new_result)


def _content(text: str | None, result: str | None) -> str:
    if text is None:
        return UNKNOWN
    return text if result is None else f"{result} from {text}"


def old_and_new(change: FigureChange) -> tuple[str, str]:
    """Write a figure's two values, with as many digits as it takes to tell them apart."""
    old, new = map(ratio if change.quantity == "ratio" else figure, (change.old, change.new))
    for digits in range(5, _MOST_DIGITS):
        if old == new and change.old != change.new:
            old, new = figure(change.old, digits), figure(change.new, digits)
    return old, new


def headline(changes: Changes) -> str:
    """Say in a sentence or two what changed, and what that did to the verdict."""
    if changes.status in ("added", "removed"):
        return f"Only the {'new' if changes.status == 'added' else 'old'} folder has it."
    sentences: list[str] = []
    if changes.cells_compared or changes.cells_differ or changes.modes_compared:
        sentences += _outcome(changes)
    if changes.message:
        sentences.append(changes.message)
    return " ".join(sentences)


def _outcome(changes: Changes) -> Iterator[str]:
    compared = f"{counted(changes.cells_compared, 'cell')} compared"
    if changes.modes_compared:
        yield _about_filing(changes)
    elif not changes.cells_differ:
        yield f"No value or formula changed ({compared})."
    elif counts := [_count(len(edited), part) for part in PARTS if (edited := edits(changes.cells, part))]:
        yield f"Changed: {listed(counts)} ({compared})."
    else:
        yield f"Only the layout changed ({compared})."
    if changes.old_verdict != changes.new_verdict:
        yield f"The recomputed verdict went from {_verdict(changes.old_verdict)} to {_verdict(changes.new_verdict)}."
    elif changes.new_verdict:
        still = "still " if changes.cells_differ or changes.figures_differ else ""
        yield f"The recomputed verdict is {still}{changes.new_verdict.label}."


def _about_filing(changes: Changes) -> str:
    modes = counted(changes.modes_compared, "mode")
    if not (changes.modes or changes.sums):
        return f"The report carries the workbook's modes and figures, to the digits printed ({modes} compared)."
    counts = [
        counted(len(changed), noun) for noun, changed in (("mode", changes.modes), ("sum", changes.sums)) if changed
    ]
    return f"The report differs from the workbook in {listed(counts)} ({modes} compared)."


def _verdict(verdict: Verdict | None) -> str:
    return verdict.label if verdict else "none"


def _count(number: int, part: str) -> str:
    noun, of, whose = PARTS[part].partition(" of ")
    return counted(number, noun) + of + whose


def about_source(source: SourceCheck) -> str:
    if source.same_file:
        return f"{source.file} is the file that was annotated: its SHA-256 is the recorded one."
    detail = "So do its cells" if source.cells or source.layout else "Its values and formulas are the same"
    return f"{source.file} is not the file that was annotated: its SHA-256 differs. {detail}."


def tally(changes: Sequence[Comparison] | Sequence[Verification]) -> str:
    counts: Counter[str] = Counter(each.status for each in changes)
    parts = [f"{counts[status]} {status}" for status in STATUSES if status in counts]
    return f"{counted(len(changes), 'workbook')}: {', '.join(parts)}."
