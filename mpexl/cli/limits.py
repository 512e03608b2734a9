"""Rules on the terminal."""

import re
from collections.abc import Iterator

import numpy as np
from rich.console import Console
from rich.table import Table
from rich.text import Text

from mpexl.cli.results import new_table
from mpexl.cli.terminal import plain
from mpexl.errors import SettingsError
from mpexl.figures import UNKNOWN, figure
from mpexl.model.calculation import MOBILE_CM, Band
from mpexl.physics import W_M2_PER_MW_CM2
from mpexl.rules import Emission, LimitTable, Route, Rule
from mpexl.rules.fields import FieldName, FieldTable
from mpexl.rules.tables import Checked, Cited, least_checked
from mpexl.rules.thresholds import PowerTable, SarTable

MARKS = "Checked: primary, against the regulator's text; secondary, against a restatement; unchecked, against nothing."
_BAND = re.compile(r"(\d*\.?\d+)(?:[-–](\d*\.?\d+))?(mhz|ghz)?")
_IMPLANTS = {"no": "Implants cannot use it.", "also": "Implants may use it.", "only": "It is only for implants."}
_FIELD_UNITS: dict[FieldName, str] = {"e": "V/m", "h": "A/m"}
_EDGES = {
    "both": "At a shared edge the lower figure counts.",
    "lower": "A row includes its lower edge.",
    "upper": "A row includes its upper edge.",
}


def band_of(text: str) -> Band:
    """Read --frequency: one frequency or a range, in MHz unless it ends in GHz."""
    if match := _BAND.fullmatch(text.lower().replace(" ", "")):
        low, high = (float(end or match[1]) * (1000 if match[3] == "ghz" else 1) for end in match.group(1, 2))
        if 0 < low <= high:
            return Band(low, high)
    raise SettingsError(f'"{text}" is no frequency. Give it in MHz, such as 2450, or a range, such as 2402-2480.')


def show_editions(out: Console, rules: list[Rule]) -> None:
    """List the rules, each with how far its limits and exemptions were checked."""
    table = new_table(["Rule", "Title", "Limits", "Exemptions"], [], [])
    for rule in rules:
        name = "\n".join([rule.id, *(f"or {alias}" for alias in rule.aliases)])
        title = Text("\n").join(map(plain, filter(None, [rule.title, _superseded(rule)])))
        limits = [
            _marked(tier, [each.checked, *(row.checked for row in each.rows)]) for tier, each in rule.limits.items()
        ]
        routes = [_marked(route.id, [route.checked]) for route in {route.id: route for route in rule.routes}.values()]
        table.add_row(name, title, Text("\n").join(limits), Text("\n").join(routes))
    out.print(table)
    out.print("For the tables and clauses: mpexl rules fcc. For one frequency: mpexl rules --frequency 2450.")


def show_at(out: Console, rules: list[Rule], band: Band, distance_cm: float) -> None:
    """Show each rule's limits and exemption thresholds for one band and distance."""
    limits = new_table(["Rule", "Exposure"], ["At MHz", "mW/cm²", "W/m²", "V/m", "A/m"], ["Clause", "Checked"])
    routes = new_table(["Rule", "Exemption", "Compares"], ["Up to mW"], ["Clause", "Checked"])
    emission = Emission(*band, power_mw=1.0, eirp_mw=1.0, distance_cm=distance_cm, limb=False, occupational=False)
    for rule in rules:
        for tier, table in rule.limits.items():
            limit, at_mhz, piece = table.density_limit(*band)
            values = (limit, limit * W_M2_PER_MW_CM2, table.field_limit("e", *band), table.field_limit("h", *band))
            checked = table.checked if piece < 0 else table.checked_for(piece)
            figures = [figure(float(at_mhz), 6), *(figure(float(value)) for value in values)]
            _add_row(limits, rule.id, tier, *figures, table.clause, _mark(checked))
        for route in rule.routes:
            with np.errstate(all="ignore"):  # outside its range a route's formula need not make sense
                applies = route.check(emission).applies
            if applies:
                allowed, checked = figure(route.allowed_mw(emission)), least_checked(route.marks(emission))
                _add_row(routes, rule.id, route.id, _compared(route), allowed, route.clause, _mark(checked))
    out.print(f"Limits at {band} MHz. Without a limit for the power density, a mode needs evaluation.", style="bold")
    out.print(limits)
    if (fields := _fields_at(rules, band)).rows:
        out.print(
            "\nMeasured fields. Those for stimulation add as they are, those for heating as squares.", style="bold"
        )
        out.print(fields)
    where = f"at {distance_cm:g} cm, for the general population, head and trunk"
    out.print(f"\nExemptions {where}{'' if routes.rows else ': none'}.", style="bold")
    if routes.rows:
        out.print(routes)
    if routes.rows and distance_cm >= MOBILE_CM:
        out.print(f"From {MOBILE_CM:g} cm the power density decides, wherever the rule has a limit for it.")


def _fields_at(rules: list[Rule], band: Band) -> Table:
    table = new_table(["Rule", "Exposure", "Against"], ["Limit"], ["Clause", "Checked"])
    for rule in rules:
        for tier in rule.limits:
            for field, unit in _FIELD_UNITS.items():
                for basis, limit, clause, checked in rule.field_limits(tier, field, *band):
                    _add_row(table, rule.id, tier, basis, f"{figure(limit)} {unit}", clause, _mark(checked))
    return table


def show_rule(out: Console, rule: Rule) -> None:
    """Show one rule in full."""
    out.print(plain(f"{rule.id}: {rule.title} {_superseded(rule)}", "bold"))
    for scope, tables in (("Limits", rule.limits), ("Local limits, for reference", rule.local_limits)):
        for tier, table in tables.items():
            _cite(out, f"{scope}, {tier}", table)
            out.print(_limits_table(table))
            out.print(f"f is in MHz. {_EDGES[table.edges]}")
    for effect, by_tier in (("nerve stimulation", rule.stimulation), ("heating", rule.heating)):
        for tier, fields in by_tier.items():
            _cite(out, f"Fields against {effect}, {tier}", fields)
            out.print(_fields_table(fields))
    if mark := rule.inquiry:
        _cite(out, "Wireless chargers", mark)
        out.print(
            f"Below {mark.below_mhz:g} MHz, a field of {mark.share:.0%} of its limit or more calls for an inquiry."
        )
    if cap := rule.pulse_cap:
        _cite(out, "Pulses", cap)
        out.print(f"Above {cap.above_mhz:g} MHz the density during a pulse may be {cap.times:g} times the limit.")
    if sar := rule.sar:
        _cite(out, "SAR limits", sar)
        for tier in rule.limits:
            body, limb, up_to_mhz, checked = sar.of(tier)
            figures = f"{body:g} W/kg over {sar.body_grams} g, limbs {limb:g} W/kg over 10 g"
            out.print(f"{tier}: {figures}, up to {up_to_mhz:g} MHz:", _mark(checked))
    for route in rule.routes:
        _cite(out, f"{route.id}: {route.title}", route)
        _show_route(out, route)
    out.print()


def _limits_table(table: LimitTable) -> Table:
    shown = new_table(["MHz", "E (V/m)", "H (A/m)", f"S ({table.unit[:-1]}²)", "Minutes", "Checked"], [], [])
    for row in table.rows:
        laws = (law.text if law else UNKNOWN for law in (row.e, row.h, row.s))
        _add_row(shown, str(Band(*row.mhz)), *laws, row.minutes or UNKNOWN, _mark(row.checked or table.checked))
    return shown


def _fields_table(table: FieldTable) -> Table:
    shown = new_table(["MHz", "E (V/m)", "H (A/m)", "Checked"], [], [])
    for row in table.rows:
        laws = (law.text if law else UNKNOWN for law in (row.e, row.h))
        _add_row(shown, str(Band(*row.mhz)), *laws, _mark(row.checked or table.checked))
    return shown


def _conditions(route: Route) -> Iterator[str]:
    """Sentences on who may use a route, and on how far its factor for limbs reaches."""
    if route.limb_checked:
        yield f"The factor for limbs is {route.limb_checked}."
    for who, mhz in (("limbs", route.limb_up_to_mhz), ("workers' limbs", route.occupational_limb_up_to_mhz)):
        if mhz:
            yield f"The factor for {who} ends at {mhz:g} MHz."
    yield _IMPLANTS[route.implants]
    if not route.chargers:
        yield "Wireless chargers cannot use it."


def _show_route(out: Console, route: Route) -> None:
    ends = [f"{word} {cm:g} cm" for word, cm in (("from", route.from_cm), ("up to", route.to_cm)) if cm]
    factors = (("Limbs", route.limb_factor), ("Occupational", route.occupational_factor))
    sentences = [f"Compares {_compared(route)}, at {Band(*route.mhz)} MHz, {' '.join(ends) or 'at any distance'}."]
    sentences += [route.formula, *(f"{name}: × {factor:g}." for name, factor in factors if factor != 1)]
    sentences += _conditions(route)
    if route.blanket or route.from_cm < MOBILE_CM:  # farther away it is densities that are summed
        sentences.append(route.sum_formula)
        if route.sum_checked:
            sentences.append(f"That is {route.sum_checked}.")
    out.print(plain(" ".join(filter(None, sentences))))
    if isinstance(route, PowerTable):
        table = new_table(["MHz", "W for each m² of R²" if route.per_square_metre else "W", "Checked"], [], [])
        for row in route.rows:
            _add_row(table, str(Band(*row.mhz)), row.watts.text, _mark(row.checked or route.checked))
        out.print(table)
    elif isinstance(route, SarTable):
        table = new_table([], ["MHz", *(f"{mm:g} mm" for mm in route.columns_mm)], [])
        for figures in route.rows:
            table.add_row(*(f"{value:g}" for value in figures))
        out.print(table)


def _cite(out: Console, title: str, cited: Cited) -> None:
    out.print()
    out.print(plain(f"{title}: {cited.clause}", "bold"))
    out.print(_mark(cited.checked), plain(f"({cited.source})"))


def _add_row(table: Table, *cells: str | Text) -> None:
    table.add_row(*(plain(cell) if isinstance(cell, str) else cell for cell in cells))


def _compared(route: Route) -> str:
    return route.compares.replace("eirp", "EIRP").replace("erp", "ERP").replace("power or ", "the higher of power and ")


def _superseded(rule: Rule) -> str:
    if rule.still_in_use:
        return f"(still in use beside {rule.superseded_by})"
    return f"(superseded by {rule.superseded_by})" if rule.superseded_by else ""


def _mark(checked: Checked) -> Text:
    return plain(checked, "yellow" if checked == "unchecked" else "")


def _marked(name: str, marks: list[Checked | None]) -> Text:
    return plain(f"{name}: ") + _mark(least_checked(marks))
