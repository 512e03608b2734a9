"""What `diff` and `verify` found, on the terminal."""

from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from mpexl.cli.results import new_table, verdict_text
from mpexl.cli.terminal import console, plain
from mpexl.figures import counted, listed
from mpexl.model.changes import CellChange, Changes, Comparison, FigureChange, ResultChange, Verification
from mpexl.writing.comparison import wording

Row = list[str | Text]

_COLOURS = {"same": "green", "error": "red"}
_TITLES = {
    "result": "Changed results of mpexl",
    "record": "Changes to the Record sheet",
    "other": "Other changed cells",
}
_MOST_ROWS, _MOST_NAMED = 40, 3
_LONGEST_TEXT, _LONGEST_OF_OURS = 300, 36  # of a cell that mpexl wrote, the result says more than the formula


def show_comparisons(comparisons: Sequence[Comparison]) -> None:
    """Show what changed in each pair of files. Of several, those that are the same are only counted."""
    out, several = console(), len(comparisons) > 1
    for comparison in comparisons:
        if not (several and comparison.status == "same"):
            _show_title(out, comparison, " -> ".join(filter(None, (comparison.old_file, comparison.new_file))))
            _show_changes(out, comparison)
            if several:
                out.line()
    if several:
        out.print(wording.tally(comparisons), style="bold")


def show_verifications(verifications: Sequence[Verification]) -> None:
    out, several = console(), len(verifications) > 1
    for verification in verifications:
        if several and verification.status == "same":
            continue
        _show_title(out, verification, verification.file)
        if run := verification.run:
            _say(out, f"Annotated from {run.file} by mpexl {run.version} at {run.time}.")
        _show_changes(out, verification)
        if source := verification.against:
            if verification.cells_differ or verification.figures_differ:
                out.line()
            _say(out, wording.about_source(source))
            cells = [cell for cell in source.cells if cell.kind != "followed"]
            _show_cells(out, f"The file that was annotated (old) against {source.file} (new)", cells)
            _show_layout(out, source.layout)
        if several:
            out.line()
    if several:
        out.print(wording.tally(verifications), style="bold")


def _say(out: Console, text: str, style: str = "") -> None:
    out.print(plain(text, style), soft_wrap=True)


def _show_title(out: Console, changes: Changes, name: str) -> None:
    status = plain(wording.STATUSES[changes.status], f"bold {_COLOURS.get(changes.status, 'yellow')}")
    out.print(status, plain(name, "bold"), soft_wrap=True)


def _show_changes(out: Console, changes: Changes) -> None:
    _say(out, wording.headline(changes))
    _show_cells(out, "Changed inputs", wording.edits(changes.cells, "input"))
    lead = "Differences in" if changes.modes_compared else "Effect on"
    _show_results(out, f"{lead} modes", "Mode", changes.modes)
    _show_results(out, f"{lead} sums", "Sum", changes.sums)
    for part, title in _TITLES.items():
        _show_cells(out, title, wording.edits(changes.cells, part))
    _show_layout(out, changes.layout)
    if followed := sum(cell.kind == "followed" for cell in changes.cells):
        out.print(f"\n{counted(followed, 'unchanged formula')} followed these changes; --json lists all.", style="dim")


def _show_layout(out: Console, layout: list[str]) -> None:
    if layout:
        out.print("\nLayout", style="bold")
    for line in layout:
        _say(out, line)


def _show_cells(out: Console, title: str, cells: list[CellChange]) -> None:
    with_modes = any(cell.modes for cell in cells)
    rows: list[Row] = []
    for cell in cells:
        place = " -> ".join(dict.fromkeys(filter(None, (cell.old_cell, cell.new_cell))))
        modes = [listed(cell.modes, _MOST_NAMED)] if with_modes else []
        longest = _LONGEST_OF_OURS if cell.part == "result" else _LONGEST_TEXT
        texts = (text if len(text) <= longest else f"{text[:longest]}..." for text in wording.contents(cell))
        rows.append([place, *modes, *texts, wording.KINDS[cell.kind]])
    where = ["Cell", "Mode"] if with_modes else ["Cell"]
    _show_table(out, title, new_table([*where, "Old", "New", "Change"], [], []), rows)


def _show_results(out: Console, title: str, noun: str, changes: list[ResultChange]) -> None:
    """Show the changes, with those of a verdict first so that a long list does not hide them."""
    ordered = sorted(
        changes, key=lambda change: all(figure.old_verdict == figure.new_verdict for figure in change.figures)
    )
    rows = [row for change in ordered for row in _result_rows(change)]
    _show_table(out, title, new_table([noun, "Figure"], ["Old", "New"], ["Verdict"]), rows)


def _result_rows(change: ResultChange) -> Iterator[Row]:
    for number, figure in enumerate(change.figures):
        yield ["" if number else change.label, figure.label, *wording.old_and_new(figure), _verdicts(figure)]


def _verdicts(change: FigureChange) -> Text:
    verdicts = dict.fromkeys(filter(None, (change.old_verdict, change.new_verdict)))
    return Text(" -> ").join(map(verdict_text, verdicts))


def _show_table(out: Console, title: str, table: Table, rows: list[Row]) -> None:
    if not rows:
        return
    out.line()
    _say(out, title, "bold")
    for row in rows[:_MOST_ROWS]:
        table.add_row(*(plain(each) if isinstance(each, str) else each for each in row))
    out.print(table)
    if len(rows) > _MOST_ROWS:
        out.print(f"These are the first {_MOST_ROWS} of {len(rows)} lines; --json lists all.")
