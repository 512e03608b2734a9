"""What `diff` and `verify` found, on the terminal."""

from collections.abc import Iterator, Sequence

from rich.console import Console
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
_MOST_ROWS = 40
_LONGEST_TEXT, _LONGEST_OF_OURS = 300, 36  # of a cell that mpexl wrote, the result says more than the formula


def show_comparisons(comparisons: Sequence[Comparison]) -> None:
    """Of several, those that are the same are only counted."""
    out, several = console(), len(comparisons) > 1
    for found in comparisons:
        if not (several and found.status == "same"):
            _show_title(out, found, " -> ".join(filter(None, (found.old_file, found.new_file))))
            _show_changes(out, found)
            out.line(several)
    if several:
        out.print(wording.tally(comparisons), style="bold")


def show_verifications(verifications: Sequence[Verification]) -> None:
    out, several = console(), len(verifications) > 1
    for found in verifications:
        if several and found.status == "same":
            continue
        _show_title(out, found, found.file)
        if run := found.run:
            _say(out, f"Annotated from {run.file} by mpexl {run.version} at {run.time}.")
        _show_changes(out, found)
        if source := found.against:
            out.line(found.cells_differ or found.figures_differ)
            _say(out, wording.about_source(source))
            cells = [cell for cell in source.cells if cell.kind != "followed"]
            _show_cells(out, f"The file that was annotated (old) against {source.file} (new)", cells)
            _show_layout(out, source.layout)
        out.line(several)
    if several:
        out.print(wording.tally(verifications), style="bold")


def _say(out: Console, text: str, style: str = "") -> None:
    out.print(plain(text, style), soft_wrap=True)


def _show_title(out: Console, found: Changes, name: str) -> None:
    status = plain(wording.STATUSES[found.status], f"bold {_COLOURS.get(found.status, 'yellow')}")
    out.print(status, plain(name, "bold"), soft_wrap=True)


def _show_changes(out: Console, found: Changes) -> None:
    _say(out, wording.headline(found))
    _show_cells(out, "Changed inputs", wording.edits(found.cells, "input"))
    lead = "Differences in" if found.modes_compared else "Effect on"
    _show_results(out, f"{lead} modes", "Mode", found.modes)
    _show_results(out, f"{lead} sums", "Sum", found.sums)
    for part, title in _TITLES.items():
        _show_cells(out, title, wording.edits(found.cells, part))
    _show_layout(out, found.layout)
    if followed := sum(cell.kind == "followed" for cell in found.cells):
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
        modes = [listed(cell.modes, 3)] if with_modes else []
        longest = _LONGEST_OF_OURS if cell.part == "result" else _LONGEST_TEXT
        texts = (text if len(text) <= longest else f"{text[:longest]}..." for text in wording.contents(cell))
        rows.append([place, *modes, *texts, wording.KINDS[cell.kind]])
    _show_table(out, title, (["Cell", *["Mode"] * with_modes, "Old", "New", "Change"], [], []), rows)


def _show_results(out: Console, title: str, noun: str, changes: list[ResultChange]) -> None:
    """Those whose verdict changed come first, so that a long list does not hide them."""
    ordered = sorted(changes, key=lambda change: all(own.old_verdict == own.new_verdict for own in change.figures))
    rows = [row for change in ordered for row in _result_rows(change)]
    _show_table(out, title, ([noun, "Figure"], ["Old", "New"], ["Verdict"]), rows)


def _result_rows(change: ResultChange) -> Iterator[Row]:
    for number, own in enumerate(change.figures):
        yield ["" if number else change.label, own.label, *wording.old_and_new(own), _verdicts(own)]


def _verdicts(change: FigureChange) -> Text:
    verdicts = dict.fromkeys(filter(None, (change.old_verdict, change.new_verdict)))
    return Text(" -> ").join(map(verdict_text, verdicts))


def _show_table(out: Console, title: str, columns: tuple[list[str], list[str], list[str]], rows: list[Row]) -> None:
    if not rows:
        return
    out.line()
    _say(out, title, "bold")
    table = new_table(*columns)
    for row in rows[:_MOST_ROWS]:
        table.add_row(*(plain(each) if isinstance(each, str) else each for each in row))
    out.print(table)
    if len(rows) > _MOST_ROWS:
        out.print(f"These are the first {_MOST_ROWS} of {len(rows)} lines; --json lists all.")
