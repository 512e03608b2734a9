"""The standards that were applied, and their tables from the rule files."""

from mpexl.figures import UNKNOWN
from mpexl.model.calculation import MOBILE_CM, Tier
from mpexl.rules import Law, LimitTable, Route, Rule
from mpexl.rules.exclusion import ExclusionValue
from mpexl.rules.fields import FieldTable
from mpexl.rules.thresholds import PowerTable, SarCurve, SarTable
from mpexl.writing.exhibit.equations import Math, indexed, over, power, root, words
from mpexl.writing.exhibit.fields import BASES, bases_of
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import ScopeResults
from mpexl.writing.exhibit.tables import Column
from mpexl.writing.exhibit.text import Text, law_text, strong, symbol

_EXPOSED = {
    "general": "The general population (uncontrolled) limits protect people who may not know of their exposure, or "
    "cannot control it.",
    "occupational": "The occupational (controlled) limits are only for people who are exposed through their work, "
    "know of it and can control it.",
}
_COMPARED = {
    "power": "power",
    "eirp": "EIRP",
    "erp": "ERP",
    "power or eirp": "power or EIRP, whichever is higher,",
    "power or erp": "power or ERP, whichever is higher,",
}
_THRESHOLD = indexed("P", "th")
_IN_MHZ: Text = [symbol("f"), " is the frequency in MHz."]


def write_standards(paper: Paper, scopes: list[ScopeResults]) -> None:
    """Write each rule with those of its tables and exemptions that the evaluation used."""
    paper.heading("Standards and limits")
    tiers = dict.fromkeys(scope.assessment.tier for scope in scopes)
    paper.say(
        " ".join(["The evaluation follows the editions named below.", *(_EXPOSED[tier] for tier in tiers)]), keep=True
    )
    for rule in {scope.assessment.rule.id: scope.assessment.rule for scope in scopes}.values():
        under_rule = [scope for scope in scopes if scope.assessment.rule is rule]
        paper.heading(rule.title, 2)
        for tier in tiers:
            _write_tier(paper, rule, tier, [scope for scope in under_rule if scope.assessment.tier == tier])
        shown = [route for scope in under_rule for _, route, _ in scope.exemptions]
        for route in rule.routes:
            if route in shown:
                _write_route(paper, route, under_rule)


def _write_tier(paper: Paper, rule: Rule, tier: Tier, scopes: list[ScopeResults]) -> None:
    """Write the limits of one rule and tier that its scopes used."""
    measured = {line.rating.row.measured_quantity for scope in scopes for line in scope.measurements}
    exempted = [line for scope in scopes for line in scope.decided_by("exemption")]
    if (
        any(line.rating.row.distance_cm >= MOBILE_CM for line in exempted)
        or measured - {"sar"}
        or _needs_main_fields(rule, tier, scopes)
        or any(scope.decided_by("density", "aperture", "none") for scope in scopes)
    ):
        _write_limits(paper, rule.table(tier), scopes[0])
    for basis in dict.fromkeys(basis for scope in scopes for basis in bases_of(scope)):
        if table := {"stimulation": rule.stimulation, "heating": rule.heating}[basis].get(tier):
            _write_field_limits(paper, table, f"Limits against {BASES[basis]}, for {tier} exposure")
    if rule.sar and "sar" in measured:
        sar = rule.sar.of(tier)
        paper.say(
            f"For {tier} exposure the limit of the peak SAR is {sar.body_w_kg:g} W/kg in the head and trunk, "
            f"and {sar.limb_w_kg:g} W/kg in the limbs ({rule.sar.clause})."
        )


def _law(law: Law | None) -> Text:
    return law_text(law.text) if law else UNKNOWN


def _range(mhz: tuple[float, float]) -> str:
    return "–".join(f"{edge:,.10g}" for edge in mhz)


def _write_limits(paper: Paper, table: LimitTable, scope: ScopeResults) -> None:
    rows = table.rows
    columns = [
        Column("Frequency (MHz)", [_range(row.mhz) for row in rows]),
        Column("Electric field (V/m)", [_law(row.e) for row in rows]),
        Column("Magnetic field (A/m)", [_law(row.h) for row in rows]),
        Column(f"Power density ({scope.unit.symbol})", [_law(row.s) for row in rows]),
        Column("Averaging time (minutes)", [law_text(row.minutes) if row.minutes else UNKNOWN for row in rows]),
    ]
    note = [_IN_MHZ]
    used = {line.rating.piece for line in scope.lines.values() if line.rating.piece >= 0}
    if any(not rows[table.density_pieces[piece].row].s for piece in used):
        note.append(" Where a row gives only fields, the density limit is the lower of E²/377 and 377·H², in W/m².")
    paper.table(columns, f"Limits for {scope.assessment.tier} exposure: {table.clause}", note)


def _needs_main_fields(rule: Rule, tier: Tier, scopes: list[ScopeResults]) -> bool:
    """Tell whether a field below 10 MHz lies beyond the rule's table for heating, so that its main table applies."""
    heating = rule.heating.get(tier)
    rows = (line.rating.row for scope in scopes for line in scope.lines.values() if line.result.field_ratios)
    return any(not heating or row.high_mhz > heating.mhz[1] for row in rows)


def _write_field_limits(paper: Paper, table: FieldTable, caption: str) -> None:
    columns = [
        Column("Frequency (MHz)", [_range(row.mhz) for row in table.rows]),
        Column("Electric field (V/m)", [_law(row.e) for row in table.rows]),
        Column("Magnetic field (A/m)", [_law(row.h) for row in table.rows]),
    ]
    has_laws = any(law and law.exponent for row in table.rows for law in (row.e, row.h))
    paper.table(columns, f"{caption}: {table.clause}", _IN_MHZ if has_laws else "")


def _write_route(paper: Paper, route: Route, scopes: list[ScopeResults]) -> None:
    limbs = any(line.mode.limb for scope in scopes for line in scope.lines.values())
    reach = f"from {route.mhz[0]:,.10g} to {route.mhz[1]:,.10g} MHz"
    ends = [f"{word} {cm:g}\u00a0cm" for word, cm in (("from", route.from_cm), ("up to", route.to_cm)) if cm]
    if ends:
        reach += f" and {' '.join(ends)}"
    opening = [strong(f"{route.title}, {route.clause}. "), f"It applies {reach}. "]
    exempt = f"A source is exempt if its time-averaged {_COMPARED[route.compares]} is at most"
    match route:
        case PowerTable() if _is_flat(route):
            paper.say([opening, f"{exempt} the threshold of {route.rows[0].watts.coefficient * 1000:g} mW."])
        case PowerTable():
            paper.say([opening, f"{exempt} the threshold below."], keep=True)
            _write_power_table(paper, route)
        case SarTable():
            paper.say([opening, f"{exempt} the threshold below."], keep=True)
            _write_sar_table(paper, route)
        case SarCurve():
            paper.say([opening, exempt], keep=True)
            _write_sar_curve(paper, route)
            distances = (line.rating.row.distance_cm for scope in scopes for line in scope.lines.values())
            if route.floor_cm and any(cm < route.floor_cm for cm in distances):
                paper.note(f"The threshold at {route.floor_cm:g}\u00a0cm also holds for any shorter distance.")
        case ExclusionValue():
            paper.say([opening, "A source needs no SAR test if"], keep=True)
            paper.equation([over("P", "d"), root("f"), f"≤ {route.test_limit:.1f}"], keep=True)
            paper.note(route.formula)
        case _:
            paper.say([opening, f"{exempt} a threshold. {route.formula}"])
    remarks = []
    if route.limb_factor != 1 and limbs:
        remarks.append(f"The factor for a limb is {route.limb_factor:g}.")
    if route.occupational_factor != 1 and any(scope.assessment.tier == "occupational" for scope in scopes):
        remarks.append(f"The factor for occupational use is {route.occupational_factor:g}.")
    if any(scope.has_sums for scope in scopes):
        remarks.append(route.sum_formula)
    if remarks:
        paper.note(" ".join(remarks))


def _is_flat(route: PowerTable) -> bool:
    """Tell whether a route has one threshold for every frequency and distance."""
    first = route.rows[0].watts
    return not (route.per_square_metre or first.exponent) and all(row.watts == first for row in route.rows)


def _write_power_table(paper: Paper, route: PowerTable) -> None:
    area: Text = [" × ", symbol("R"), "²"] if route.per_square_metre else ""
    columns = [
        Column("Frequency (MHz)", [_range(row.mhz) for row in route.rows]),
        Column("Threshold (W)", [[_law(row.watts), area] for row in route.rows]),
    ]
    distance: Text = [" ", symbol("R"), " is the distance in metres, and must be at least λ/2π."] if area else ""
    paper.table(columns, f"Thresholds of {route.clause}", [_IN_MHZ, distance])


def _write_sar_table(paper: Paper, route: SarTable) -> None:
    titles = ["Frequency (MHz)", *(f"{mm:g}\u00a0mm (mW)" for mm in route.columns_mm)]
    columns = [Column(title, [f"{row[place]:g}" for row in route.rows]) for place, title in enumerate(titles)]
    between = "and between distances" if route.interpolate_distance else "and that of the next shorter distance"
    note = f"A threshold is linear between frequencies, {between}. The first row and column also hold below them, "
    paper.table(columns, f"Thresholds of {route.clause}", note + "and the last column beyond it.")


def _write_sar_curve(paper: Paper, route: SarCurve) -> None:
    erp, flat_ghz = indexed("ERP", "20"), route.erp20_flat_from_mhz / 1000
    curve: Math = [_THRESHOLD, "=", erp, power(f"(d/{route.flat_from_cm:g})", "x")]
    exponent: Math = ["x = −", indexed("log", "10"), f"({route.reference_mw:g}/(", erp, "√f))"]
    paper.equation([curve, words("    with    "), exponent], keep=True)
    paper.note(
        [
            f"In this threshold, powers are in mW, f in GHz and d in cm, up to {route.flat_from_cm:g}\u00a0cm. "
            f"ERP₂₀ is defined as {route.erp20_mw_per_ghz:g}\u00a0f below {flat_ghz:g} GHz, and "
            f"{route.erp20_mw_per_ghz * flat_ghz:g} from there on.",
        ]
    )
