"""The tables that only some products have on the terminal: regions, fields below 10 MHz, duty cycles and gains."""

from collections.abc import Iterator

from rich.console import Console
from rich.table import Table

from mpexl.cli.results import new_table, verdict_text
from mpexl.cli.terminal import plain
from mpexl.figures import at_most, figure, ratio
from mpexl.model.results import ModeResult, ProductResult, Result

_MOST_SHOWN = 8  # results in each table, the highest ratios first


def show_methods(out: Console, product: ProductResult) -> None:
    for table in (_regions(product), _fields(product), _windows(product), _gains(product)):
        if table.rows:
            out.print()
            out.print(table)
    for total in product.totals:
        if stimulation := [each.ratio or 0.0 for each in total.sums if each.basis == "stimulation"]:
            worst = ratio(max(stimulation))
            out.print(plain(f"The worst sum for nerve stimulation under {total.rule} ({total.exposure}) is {worst}."))


def _having(
    product: ProductResult, part: str, most: int | None = _MOST_SHOWN
) -> Iterator[tuple[ModeResult, Result, str]]:
    """The worst of the results that have that part, each with its mode and the name of its rule and tier."""
    has_both_tiers = len({total.exposure for total in product.totals}) > 1
    having = [(mode, result) for mode in product.modes for result in mode.results if getattr(result, part)]
    for mode, result in sorted(having, key=lambda pair: -(pair[1].ratio or 0.0))[:most]:
        yield mode, result, f"{result.rule} {result.exposure[:3]}." if has_both_tiers else result.rule


def _regions(product: ProductResult) -> Table:
    table = new_table(["Mode", "Rule", "Region"], ["From m", "To m", "mW/cm²", "Ratio"], ["Verdict"])
    for mode, result, scope in _having(product, "regions"):
        names = [plain(mode.name), plain(scope)]
        for region in result.regions:
            metres = ("" if cm is None else figure(cm / 100) for cm in (region.from_cm, region.to_cm))
            figures = figure(region.density_mw_cm2), ratio(region.ratio)
            table.add_row(*names, region.name, *metres, *figures, verdict_text(region.verdict))
            names = [plain(""), plain("")]
    return table


def _fields(product: ProductResult) -> Table:
    table = new_table(["Highest fields", "Rule", "Against"], ["Field", "Limit"], ["Unit", "Ratio"])
    shown = set()
    for mode, result, scope in _having(product, "field_ratios", most=None):
        if scope in shown:  # a charger is measured in many places, and the worst under each rule is enough
            continue
        shown.add(scope)
        names = [plain(mode.name), plain(scope)]
        for field in result.field_ratios:
            unit = "V/m" if field.quantity == "electric" else "A/m"
            table.add_row(*names, field.basis, figure(field.value), figure(field.limit), unit, ratio(field.ratio))
            names = [plain(""), plain("")]
    return table


def _windows(product: ProductResult) -> Table:
    """Tabulate the duty cycles that a rule's averaging time raises by enough to show."""
    table = new_table(["Mode", "Rule"], ["On-time over period, %", "In the worst window, %"], [])
    for mode, result, scope in _having(product, "duty"):
        over_period, in_window = (figure(100 * duty, 3) for duty in (mode.duty, result.duty or 0.0))
        if over_period != in_window:
            table.add_row(plain(mode.name), plain(scope), over_period, in_window)
    return table


def _gains(product: ProductResult) -> Table:
    rules = list(dict.fromkeys(rule for line in product.gain_table for rule in line.by_exposure_dbi))
    table = new_table(["Largest gain, dBi"], ["At dBm", *rules, "Cap", "Sums", "Permitted"], ["Bound by"])
    for line in product.gain_table:
        bounds = (*map(line.by_exposure_dbi.get, rules), line.by_cap_dbi, line.by_sums_dbi)
        permitted = plain("none" if line.gain_dbi is None else at_most(line.gain_dbi), "bold")
        table.add_row(plain(line.band), figure(line.power_dbm), *map(at_most, bounds), permitted, plain(line.binds))
    return table
