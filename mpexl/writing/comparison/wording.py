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
    """A result that only followed another change is no edit."""
    return [cell for cell in cells if cell.part == part and cell.kind != "followed"]


def label(verdict: Verdict | None) -> str:
    return verdict.label if verdict else UNKNOWN


def contents(cell: CellChange) -> Iterator[str]:
    """Old, then new. A formula follows its result."""
    for text, result in ((cell.old, cell.old_result), (cell.new, cell.new_result)):
        yield UNKNOWN if text is None else text if result is None else f"{result} from {text}"


def old_and_new(change: FigureChange) -> tuple[str, str]:
    """With as many digits as it takes to tell them apart."""
    old, new = map(ratio if change.quantity == "ratio" else figure, (change.old, change.new))
    for digits in range(5, _MOST_DIGITS):
        if old == new and change.old != change.new:
            old, new = figure(change.old, digits), figure(change.new, digits)
    return old, new


def headline(found: Changes) -> str:
    if found.status in ("added", "removed"):
        return f"Only the {'new' if found.status == 'added' else 'old'} folder has it."
    sentences = list(_outcome(found)) if found.cells_compared or found.cells_differ or found.modes_compared else []
    return " ".join([*sentences, *filter(None, [found.message])])


def _outcome(found: Changes) -> Iterator[str]:
    compared = f"{counted(found.cells_compared, 'cell')} compared"
    if found.modes_compared:
        yield _about_filing(found)
    elif not found.cells_differ:
        yield f"No value or formula changed ({compared})."
    elif counts := [_count(len(own), part) for part in PARTS if (own := edits(found.cells, part))]:
        yield f"Changed: {listed(counts)} ({compared})."
    else:
        yield f"Only the layout changed ({compared})."
    if found.old_verdict != found.new_verdict:
        yield f"The recomputed verdict went from {_verdict(found.old_verdict)} to {_verdict(found.new_verdict)}."
    elif found.new_verdict:
        still = "still " if found.cells_differ or found.figures_differ else ""
        yield f"The recomputed verdict is {still}{found.new_verdict.label}."


def _about_filing(found: Changes) -> str:
    modes = counted(found.modes_compared, "mode")
    if not (found.modes or found.sums):
        return f"The report carries the workbook's modes and figures, to the digits printed ({modes} compared)."
    counts = [counted(len(own), noun) for noun, own in (("mode", found.modes), ("sum", found.sums)) if own]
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


def tally(found: Sequence[Comparison] | Sequence[Verification]) -> str:
    counts: Counter[str] = Counter(each.status for each in found)
    parts = [f"{counts[status]} {status}" for status in STATUSES if status in counts]
    return f"{counted(len(found), 'workbook')}: {', '.join(parts)}."
