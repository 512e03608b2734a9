"""Results on the terminal, and the exit status that goes with them."""

from typing import TYPE_CHECKING

from mpexl.cli.terminal import plain
from mpexl.figures import at_least, at_most, counted, figure, ratio

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from mpexl.batch.runner import Batch
    from mpexl.model.findings import Finding
    from mpexl.model.results import ProductResult, Total, WorkbookResult

_COLOURS = {"pass": "green", "fail": "red", "error": "red", "warning": "yellow", "info": "dim"}
_MOST_MODES, _MOST_FINDINGS = 40, 20


def exit_status(batch: "Batch", strict: bool) -> int:
    if batch.verdict != "pass":
        return 2 if batch.verdict == "error" else 1
    return int(strict and any(finding.severity == "error" for result in batch.results for finding in result.findings))


def verdict_text(verdict: str) -> "Text":
    return plain(verdict.replace("_", " ").upper(), f"bold {_COLOURS.get(verdict, 'yellow')}")


def new_table(left: list[str], right: list[str], last: list[str]) -> "Table":
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for titles, side in ((left, "left"), (right, "right"), (last, "left")):
        for title in titles:
            table.add_column(plain(title), justify="right" if side == "right" else "left", overflow="fold")
    return table


def show_workbook(out: "Console", result: "WorkbookResult") -> None:
    out.print(verdict_text(result.verdict), plain(result.file, "bold"), soft_wrap=True)
    for product in result.products:
        if len(result.products) > 1:
            out.print(plain(f"{product.name}:"), verdict_text(product.verdict))
        out.print(_modes_table(product))
        if len(product.modes) > _MOST_MODES:
            out.print(f"These are the {_MOST_MODES} worst of {len(product.modes)} modes.")
        if product.baseline:
            out.print(plain(f"Baseline: {'; '.join(map(_total, product.baseline))}."))
        out.print(plain(product.simultaneous))
        out.print(plain(product.conclusion))
    show_findings(out, result.findings)
    if result.figures_checked:
        out.print(f"{counted(result.figures_checked, 'printed figure')} checked.", style="dim")
    if result.output:
        out.print(plain(f"Wrote {result.output}"), soft_wrap=True)
    out.print()


def _total(total: "Total") -> str:
    return f"{total.rule} ({total.exposure}) {total.verdict.label}, ratio {ratio(total.ratio)}"


def show_findings(out: "Console", findings: "list[Finding]") -> None:
    for finding in findings[:_MOST_FINDINGS]:
        place = f"{finding.cell}: " if finding.cell else ""
        out.print(
            plain(f"{finding.severity}:", _COLOURS[finding.severity]), plain(place + finding.message), soft_wrap=True
        )
    if len(findings) > _MOST_FINDINGS:
        out.print(f"These are the first {_MOST_FINDINGS} of {len(findings)} findings; --json lists all.")


def _modes_table(product: "ProductResult") -> "Table":
    from mpexl.model.findings import gravest

    both = len({total.exposure for total in product.totals}) > 1
    scopes = [f"{total.rule} {total.exposure[:3] + '.' if both else 'ratio'}" for total in product.totals]
    table = new_table(["Mode", "MHz"], ["EIRP mW", "cm", "mW/cm²", *scopes], ["Verdict"])
    rows = [(gravest(result.verdict for result in mode.results), mode) for mode in product.modes]
    if len(rows) > _MOST_MODES:
        rows = sorted(rows, key=lambda row: (row[0].rank, -(row[1].results[0].ratio or 0)))[:_MOST_MODES]
    for verdict, mode in rows:
        band = "-".join(dict.fromkeys(figure(mhz, 6) for mhz in (mode.f_low_mhz, mode.f_high_mhz)))
        figures = map(figure, (mode.eirp_mw, mode.distance_cm, mode.density_mw_cm2))
        table.add_row(plain(mode.name), band, *figures, *(ratio(r.ratio) for r in mode.results), verdict_text(verdict))
    table.add_section()
    totals = product.totals
    table.add_row(
        "Worst case", "", "", "", "", *(ratio(t.ratio) for t in totals), verdict_text(product.verdict), style="bold"
    )
    table.add_row("Margin, dB", "", "", "", "", *(at_most(total.margin_db) for total in totals), "")
    table.add_row("Ratio is 1 at, cm", "", "", "", "", *(at_least(total.min_distance_cm) for total in totals), "")
    return table
