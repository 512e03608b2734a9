"""Results on the terminal, and the exit status that goes with them."""

from typing import TYPE_CHECKING, NamedTuple

from mpexl.cli.terminal import plain
from mpexl.figures import at_least, at_most, counted, figure, ratio
from mpexl.model.radio_column import needs_radio_column

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from mpexl.batch.runner import Batch
    from mpexl.model.findings import Finding, Verdict
    from mpexl.model.results import ModeResult, ProductResult, Result, Total, WorkbookResult

_COLOURS = {"pass": "green", "fail": "red", "error": "red", "warning": "yellow", "info": "dim"}
_PASS, _NO_PASS, _ERROR = 0, 1, 2  # exit statuses
_MOST_MODES, _MOST_FINDINGS = 40, 20
_FREQUENCY_DIGITS = 6
_RADIO_WIDTH, _NAME_WIDTH, _RATIO_WIDTH, _VERDICT_WIDTH, _UNLIMITED = 18, 26, 14, 18, 10_000  # in characters


def exit_status(batch: "Batch", strict: bool) -> int:
    """Give a batch's exit status. If `strict`, a pass with an error among its findings counts as no pass."""
    if batch.verdict == "error":
        return _ERROR
    if batch.verdict != "pass":
        return _NO_PASS
    if strict and any(finding.severity == "error" for result in batch.results for finding in result.findings):
        return _NO_PASS
    return _PASS


def verdict_text(verdict: str) -> "Text":
    return plain(verdict.replace("_", " ").upper(), f"bold {_COLOURS.get(verdict, 'yellow')}")


def new_table(left: list[str], right: list[str], last: list[str]) -> "Table":
    """Give an empty table with these titles: first of texts, then of figures, and last of texts again."""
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
    """Show a product's modes. Where one table would break figures in two, the inputs go and the rules get several."""
    places = range(len(product.totals))
    whole = _modes_table(product, places, inputs=True)
    if out.measure(whole, options=out.options.update_width(_UNLIMITED)).maximum <= out.width:
        out.print(whole)
        return
    for_ratios = out.width - _NAME_WIDTH - _VERDICT_WIDTH
    if needs_radio_column(product.modes):
        for_ratios -= _RADIO_WIDTH
    step = max(1, for_ratios // _RATIO_WIDTH)
    for start in places[::step]:
        out.print(_modes_table(product, places[start : start + step], inputs=False))


class _Row(NamedTuple):
    mode: "ModeResult"
    results: "list[Result | None]"  # None under a rule or tier that the mode is not for
    verdict: "Verdict"


def _rows(product: "ProductResult", totals: "list[Total]") -> list[_Row]:
    """Give the modes that have a result under one of the totals. Of too many, give the worst."""
    from mpexl.model.findings import gravest

    rows = []
    for mode in product.modes:
        results = [mode.result_under(total) for total in totals]
        if any(results):
            rows.append(_Row(mode, results, gravest(result.verdict for result in results if result)))
    if len(rows) > _MOST_MODES:
        rows.sort(key=lambda row: (row.verdict.rank, -max(result.ratio or 0 for result in row.results if result)))
    return rows[:_MOST_MODES]


def _inputs_of(mode: "ModeResult") -> list[str]:
    band = "-".join(dict.fromkeys(figure(mhz, _FREQUENCY_DIGITS) for mhz in (mode.f_low_mhz, mode.f_high_mhz)))
    return [band, *map(figure, (mode.eirp_mw, mode.distance_cm, mode.density_mw_cm2))]


def _modes_table(product: "ProductResult", places: range, inputs: bool) -> "Table":
    """Give a table of the modes under the totals at `places`, with their inputs or without."""
    from mpexl.model.findings import gravest

    totals = [product.totals[place] for place in places]
    has_tiers = len({total.exposure for total in product.totals}) > 1
    scopes = [f"{total.rule} {total.exposure[:3]}." if has_tiers else f"{total.rule} ratio" for total in totals]
    has_radios = needs_radio_column(product.modes)
    names = ["Radio", "Mode"] if has_radios else ["Mode"]
    if inputs:
        table = new_table([*names, "MHz"], ["EIRP mW", "cm", "mW/cm²", *scopes], ["Verdict"])
    else:
        table = new_table(names, scopes, ["Verdict"])
    table.columns[0].max_width = _RADIO_WIDTH
    table.columns[len(names) - 1].max_width = _NAME_WIDTH
    for mode, results, verdict in _rows(product, totals):
        texts = [mode.radio, mode.name] if has_radios else [mode.name]
        figures = _inputs_of(mode) if inputs else []
        ratios = (ratio(result.ratio) if result else "" for result in results)
        table.add_row(*map(plain, texts), *figures, *ratios, verdict_text(verdict))
    table.add_section()
    blanks = [""] * (len(table.columns) - len(["label", *scopes, "verdict"]))
    highest = (ratio(total.highest_ratio) for total in totals)
    table.add_row(
        "Worst case", *blanks, *highest, verdict_text(gravest(total.verdict for total in totals)), style="bold"
    )
    table.add_row("Margin, dB", *blanks, *(at_most(total.least_margin_db) for total in totals))
    if product.by_density:
        table.add_row("Ratio is 1 at, cm", *blanks, *(at_least(total.min_distance_cm) for total in totals))
    return table
