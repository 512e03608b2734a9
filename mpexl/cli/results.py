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
_RADIO_WIDTH, _NAME_WIDTH, _RATIO_WIDTH, _VERDICT_WIDTH, _UNLIMITED = 18, 26, 14, 18, 10_000  # in characters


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
    from mpexl.cli.methods import show_methods

    out.print(verdict_text(result.verdict), plain(result.file, "bold"), soft_wrap=True)
    for product in result.products:
        if len(result.products) > 1:
            out.print(plain(f"{product.name}:"), verdict_text(product.verdict))
        _show_modes(out, product)
        if len(product.modes) > _MOST_MODES:
            out.print(f"These are the {_MOST_MODES} worst of {len(product.modes)} modes.")
        show_methods(out, product)
        if product.baseline:
            out.print(plain(f"Baseline: {'; '.join(map(_total, product.baseline))}."))
        out.print(plain(product.simultaneous))
        out.print(plain(product.conclusion))
    if result.reading:
        out.print(plain(result.reading))
    show_findings(out, result.findings)
    if result.figures_checked:
        out.print(f"{counted(result.figures_checked, 'printed figure')} checked.", style="dim")
    for written in filter(None, (result.output, result.marked)):
        out.print(plain(f"Wrote {written}"), soft_wrap=True)
    out.print()


def _total(total: "Total") -> str:
    return f"{total.rule} ({total.exposure}) {total.verdict.label}, ratio {ratio(total.highest_ratio)}"


def show_findings(out: "Console", findings: "list[Finding]") -> None:
    for finding in findings[:_MOST_FINDINGS]:
        place = f"{finding.place}: " if finding.place else ""
        out.print(
            plain(f"{finding.severity}:", _COLOURS[finding.severity]), plain(place + finding.message), soft_wrap=True
        )
    if len(findings) > _MOST_FINDINGS:
        out.print(f"These are the first {_MOST_FINDINGS} of {len(findings)} findings; --json lists all.")


def _show_modes(out: "Console", product: "ProductResult") -> None:
    """Where one table would break figures in two, the inputs give way and the rules get several."""
    places = range(len(product.totals))
    whole = _modes_table(product, places, inputs=True)
    if out.measure(whole, options=out.options.update_width(_UNLIMITED)).maximum <= out.width:
        out.print(whole)
        return
    for_ratios = out.width - _RADIO_WIDTH * _has_radios(product) - _NAME_WIDTH - _VERDICT_WIDTH
    step = max(1, for_ratios // _RATIO_WIDTH)
    for start in places[::step]:
        out.print(_modes_table(product, places[start : start + step], inputs=False))


def _has_radios(product: "ProductResult") -> bool:
    """Whether a column of radios would say more than the names of the modes do."""
    return any(mode.radio not in mode.name for mode in product.modes)


def _modes_table(product: "ProductResult", places: range, inputs: bool) -> "Table":
    """`places` are those of the rules and tiers to show."""
    from mpexl.model.findings import gravest

    totals, both = [product.totals[place] for place in places], len({t.exposure for t in product.totals}) > 1
    scopes = [f"{total.rule} {total.exposure[:3] + '.' if both else 'ratio'}" for total in totals]
    radios = _has_radios(product)
    names = [*["Radio"] * radios, "Mode"]
    table = new_table([*names, *["MHz"] * inputs], [*["EIRP mW", "cm", "mW/cm²"] * inputs, *scopes], ["Verdict"])
    table.columns[0].max_width = _RADIO_WIDTH
    table.columns[len(names) - 1].max_width = _NAME_WIDTH
    judged = [(mode, [mode.result_under(total) for total in totals]) for mode in product.modes]
    rows = [(gravest(each.verdict for each in own if each), mode, own) for mode, own in judged if any(own)]
    if len(rows) > _MOST_MODES:
        rows.sort(key=lambda row: (row[0].rank, -max(each.ratio or 0 for each in row[2] if each)))
    for verdict, mode, own in rows[:_MOST_MODES]:
        band = "-".join(dict.fromkeys(figure(mhz, 6) for mhz in (mode.f_low_mhz, mode.f_high_mhz)))
        figures = [band, *map(figure, (mode.eirp_mw, mode.distance_cm, mode.density_mw_cm2))] * inputs
        ratios = (ratio(result.ratio) if result else "" for result in own)
        table.add_row(*[plain(mode.radio)] * radios, plain(mode.name), *figures, *ratios, verdict_text(verdict))
    table.add_section()
    blanks, highest = [""] * (radios + 4 * inputs), (ratio(total.highest_ratio) for total in totals)
    table.add_row("Worst case", *blanks, *highest, verdict_text(gravest(t.verdict for t in totals)), style="bold")
    table.add_row("Margin, dB", *blanks, *(at_most(total.least_margin_db) for total in totals))
    if product.by_density:
        table.add_row("Ratio is 1 at, cm", *blanks, *(at_least(total.min_distance_cm) for total in totals))
    return table
