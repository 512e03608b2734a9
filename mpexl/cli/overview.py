"""Many workbooks on the terminal: one line for each product."""

import os
from contextlib import suppress
from pathlib import Path

from rich.console import Console
from rich.table import Table
from rich.text import Text

from mpexl.cli.results import new_table, verdict_text
from mpexl.cli.terminal import plain
from mpexl.figures import at_most, counted, ratio
from mpexl.writing.summary.overview import Overview, ProductLine

_MOST_LINES = 40
_WIDE = 110  # characters; a narrower terminal gets fewer columns


def show_overview(out: Console, overview: Overview) -> None:
    products = [line for line in overview.lines if not line.problem]
    problems = [line.problem for line in overview.lines if line.problem]
    if products:
        out.print(_table(overview, products[:_MOST_LINES], wide=out.width >= _WIDE))
    if len(products) > _MOST_LINES:
        out.print(f"These are the {_MOST_LINES} most urgent products.")
    for problem in problems[:_MOST_LINES]:
        out.print(verdict_text("error"), plain(problem), soft_wrap=True)
    if len(problems) > _MOST_LINES:
        out.print(f"These are the first {_MOST_LINES} errors.")
    out.print()


def _table(overview: Overview, lines: list[ProductLine], wide: bool) -> Table:
    compared, folder = bool(overview.baseline_scopes), _shared_folder(lines)
    left, figures, right = [f"In {folder}" if folder.parts else "File", "Verdict"], ["Ratio"], ["Findings"]
    if compared:
        left.append("Was")
    if compared and wide:
        figures.append("Was")
    if wide:
        figures.append("Margin dB")
        right.insert(0, "Under")
    table = new_table(left, figures, right)
    for column in table.columns[1:-1]:  # a name may wrap, but a verdict or a number may not
        column.no_wrap, column.overflow = True, "ellipsis"
    for line in lines:
        file = Path(*Path(line.file).parts[len(folder.parts) :])
        name = str(file) if line.name in file.name else f"{file}: {line.name}"
        cells: list[str | Text] = [plain(name), verdict_text(line.verdict)]
        if compared:
            cells.append(verdict_text(line.before) if line.before and line.flips else "")
        cells.append(ratio(line.ratio))
        if compared and wide:
            cells.append(ratio(line.ratio_before))
        if wide:
            cells += [plain(at_most(line.margin_db)), plain(overview.title(line.scope) if line.scope else "")]
        table.add_row(*cells, _findings(line))
    return table


def _shared_folder(lines: list[ProductLine]) -> Path:
    with suppress(ValueError):  # on different drives, or some absolute and some not
        return Path(os.path.commonpath([Path(line.file).parent for line in lines]))
    return Path()


def _findings(line: ProductLine) -> str:
    counts = {"error": line.errors, "warning": line.warnings}
    return ", ".join(counted(number, severity) for severity, number in counts.items() if number)
