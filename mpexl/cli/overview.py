"""Many workbooks on the terminal: one line for each product."""

from pathlib import Path

from rich.console import Console
from rich.table import Table

from mpexl.cli.results import new_table, verdict_text
from mpexl.cli.terminal import plain
from mpexl.figures import at_most, counted, ratio
from mpexl.writing.summary.overview import Line, Overview

_MOST_LINES = 40


def show_overview(out: Console, overview: Overview) -> None:
    products = [line for line in overview.lines if not line.problem]
    problems = [line.problem for line in overview.lines if line.problem]
    if products:
        out.print(_table(overview, products[:_MOST_LINES]))
    if len(products) > _MOST_LINES:
        out.print(f"These are the {_MOST_LINES} most urgent products.")
    for problem in problems[:_MOST_LINES]:
        out.print(verdict_text("error"), plain(problem), soft_wrap=True)
    if len(problems) > _MOST_LINES:
        out.print(f"These are the first {_MOST_LINES} errors.")
    out.print()


def _table(overview: Overview, lines: list[Line]) -> Table:
    compared = bool(overview.baseline_scopes)
    ratios = [f"was {overview.title(scope)}" for scope in overview.baseline_scopes]
    ratios += [f"{overview.title(scope)} ratio" for scope in overview.scopes]
    table = new_table(["File"], [*ratios, "Margin dB"], ["Verdict", *["Was"] * compared, "Findings"])
    for line in lines:
        rated = [*map(line.baseline.get, overview.baseline_scopes), *map(line.totals.get, overview.scopes)]
        table.add_row(
            plain(line.file if line.name in Path(line.file).name else f"{line.file}: {line.name}"),
            *(ratio(each.ratio) if each else "" for each in rated),
            at_most(line.margin_db),
            verdict_text(line.verdict),
            *[verdict_text(line.before) if line.before and line.flips else ""] * compared,
            _findings(line),
        )
    return table


def _findings(line: Line) -> str:
    counts = {"error": line.errors, "warning": line.warnings}
    return ", ".join(counted(number, severity) for severity, number in counts.items() if number)
