"""The block of normalised inputs: the only place that refers to the lab's cells."""

from collections import defaultdict
from typing import NamedTuple

from mpexl import physics
from mpexl.evaluation.conclusion import TIER_NAMES
from mpexl.evaluation.emissions import overridden
from mpexl.evaluation.outcome import Outcome
from mpexl.figures import UNKNOWN, listed
from mpexl.model.calculation import MOBILE_CM, Mode
from mpexl.model.scope import Scope
from mpexl.term import Term, literal
from mpexl.writing.canvas import Words
from mpexl.writing.guards import Guards, reference
from mpexl.writing.results.layout import HIGHEST, INTACT, VERDICT, Page

AS_READ, EDITED, RUN_AGAIN = "as read", "edited", "run again"
_TITLES = (
    *("Mode", "Frequency\n(MHz)", "Read from", "Tune-up\npower (mW)", "Gain\n(numeric)", "Loss\n(numeric)"),
    *("Duty\ncycle", "Average\nEIRP (mW)", "Distance\n(cm)", "Density\n(mW/cm²)", "Density\n(W/m²)", "Inputs"),
)
_MOST_GUARDS = 60


class Inputs(NamedTuple):
    """The cells of one mode. None is not known."""

    peak_mw: Term | None
    power_mw: Term | None  # time-averaged
    gain: Term | None
    loss: Term
    eirp_mw: Term | None
    distance_cm: Term | None
    density_mw_cm2: Term | None
    density_w_m2: Term | None
    reflection: float
    measured: Term | None
    highest: Term
    status: str


def write_inputs(page: Page, outcome: Outcome, guards: Guards) -> dict[int, Inputs]:
    calculation, settings = outcome.case.calculation, outcome.case.settings
    pinned = {
        index
        for doubt in calculation.doubts
        if any(shift and shift.distance_cm and not overridden(shift, settings) for shift in (doubt.milder, doubt.worse))
        for index in doubt.modes
    }
    pinned |= {
        index
        for product in outcome.assessments
        for assessment in product
        for index in assessment.product.modes
        if (rating := assessment.ratings.reported[index]).method == "density" and rating.row.distance_cm < MOBILE_CM
    }
    copies: dict[int | None, list[Mode]] = defaultdict(list)
    for mode in calculation.modes:
        copies[mode.repeats].append(mode)
    page.heading(
        "Inputs and power density", "EIRP = power × gain ÷ loss × duty cycle.  Density = EIRP ÷ (4π × distance²)."
    )
    page.header(_TITLES, left=(0, 2), centre=(VERDICT,))
    found, scope = {}, Scope()
    for index, mode in enumerate(calculation.modes):
        if mode.repeats is None:
            if mode.scope != scope:
                page.band(_described(scope := mode.scope))
            distance_cm = Term(settings.distance_cm) if settings.distance_cm else mode.distance_cm
            fixed = [*mode.parsed, *(source for copy in copies.get(index, ()) for source in copy.linked + copy.parsed)]
            checks = list(guards.unchanged(fixed))
            found[index] = _write_row(
                page, mode, distance_cm, settings.reflection or mode.reflection, checks, index in pinned
            )
            page.next_row()
    return found


def _described(scope: Scope) -> str:
    markets = listed(sorted(scope.authorities)) if scope.authorities else "every market"
    return f"Rows for {markets}, {TIER_NAMES[scope.tier]}" if scope.tier else f"Rows for {markets}"


def _write_row(
    page: Page, mode: Mode, distance_cm: Term | None, reflection: float, checks: list[str], pinned: bool
) -> Inputs:
    page.put(0, mode.name, "name")
    page.put(1, str(mode.band or UNKNOWN), "right")
    page.put(2, str(mode.source), "name")
    peak, gain = page.term(3, mode.power_mw, "large"), page.term(4, mode.gain, "large")
    loss, duty = page.term(5, mode.loss, "large"), page.term(6, mode.duty, "per cent")
    assert loss and duty
    power = peak * duty if peak else None
    eirp = page.term(7, physics.eirp_mw(peak, gain, loss, duty) if peak and gain else None, "large")
    distance = page.term(8, distance_cm, "fixed")
    reachable = eirp and distance and distance.value > 0
    density = page.term(9, physics.density_mw_cm2(eirp * reflection, distance) if reachable and eirp else None, "small")
    in_w_m2 = page.term(10, density * physics.W_M2_PER_MW_CM2 if density else None, "small")
    highest = (page.term(HIGHEST, mode.highest, "plain") if mode.highest.live else None) or Term(1.0)
    measured = mode.measured and mode.measured.value

    if mode.linked:
        checks.append(f"COUNT({','.join(map(reference, mode.linked))})={len(mode.linked)}")
    checks += [
        f"{cell.formula}>0" for cell, term in ((peak, mode.power_mw), (gain, mode.gain)) if cell and term and term.live
    ]
    checks += [f"{loss.formula}>=1"] if mode.loss.live else []
    checks += [f"{measured.formula}>=0"] if measured and measured.live else []
    if mode.duty.live:  # under "Duty (%)", a value of 1 or less could be a fraction
        checks += [f"{duty.formula}<=1", f"{duty.formula}>{0.01 if duty.value > 0.01 else 0}"]
    if distance and distance_cm and distance_cm.live:
        far = distance.value >= MOBILE_CM
        in_regime = [f"{distance.formula}>=20"] if far else [f"{distance.formula}<20", f"{distance.formula}>0"]
        checks += [_same(distance)] if pinned or not distance.value else in_regime
    follows = (
        (peak, mode.power_mw),
        (eirp, eirp),
        (distance, distance_cm),
        (highest, mode.highest),
        (measured, measured),
    )
    same = [_same(cell) for cell, term in follows if cell and term and term.live]
    status = page.words(VERDICT, _status(page, checks, same), "status")
    return Inputs(
        peak, power, gain, loss, eirp, distance, density, in_w_m2, reflection, measured, highest, status.formula
    )


def _same(cell: Term) -> str:
    return f"ABS({cell.formula}-{literal(cell.value)})<={cell.value * 1e-9:.1E}"


def _status(page: Page, checks: list[str], same: list[str]) -> Words:
    while len(checks) > _MOST_GUARDS or (len(checks) > 1 and sum(map(len, checks)) > 5000):
        half = min(len(checks) // 2 + 1, _MOST_GUARDS // 2)
        checks = [*checks[half:], page.working(Term(True, f"AND({','.join(checks[:half])})"))]
    state = f'IF(AND({",".join(same)}),"{AS_READ}","{EDITED}")' if same else f'"{AS_READ}"'
    return Words(AS_READ, f'IFERROR(IF(AND({",".join([INTACT, *checks])}),{state},"{RUN_AGAIN}"),"{RUN_AGAIN}")')
