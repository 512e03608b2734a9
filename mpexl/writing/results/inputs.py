"""The block of normalised inputs: the only place that refers to the lab's cells."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from mpexl import physics
from mpexl.evaluation.apertures import LEAST_EFFICIENCY
from mpexl.evaluation.conclusion import TIER_NAMES
from mpexl.evaluation.emissions import ModeInputs, overridden
from mpexl.evaluation.outcome import Outcome
from mpexl.figures import UNKNOWN, listed
from mpexl.model.calculation import MOBILE_CM, Aperture, Mode
from mpexl.model.scope import Scope
from mpexl.physics import Beam
from mpexl.term import Term, literal
from mpexl.writing.canvas import Words, reference
from mpexl.writing.guards import Guards
from mpexl.writing.results.decimals import decimals_for, decimals_for_cells
from mpexl.writing.results.layout import CALCULATED, HIGHEST, INTACT, VERDICT, Page
from mpexl.writing.results.stamping import HOLES, LONGEST_FILL, Proof, Stamps

# What the last cell of a mode's row says about its inputs.
STATUS_AS_READ, STATUS_EDITED, STATUS_RUN_AGAIN = "as read", "edited", "run again"
_TITLES = (
    *("Mode", "Frequency\n(MHz)", "Read from", "Tune-up\npower (mW)", "Gain\n(numeric)", "Loss\n(numeric)"),
    *("Duty\ncycle", "Average\nEIRP (mW)", "Distance\n(cm)", "Density\n(mW/cm²)", "Density\n(W/m²)", "Inputs"),
)
_MOST_GUARDS, _LONGEST_GUARDS = 60, 5000  # in one formula, and in characters
_UNCHANGED = 1e-9  # the share by which a value may differ after a spreadsheet program has computed it
_ONE = Term(1.0)
_STAMPS = Stamps()
_ONE_PER_CENT = 0.01  # under "Duty (%)", a value of 1 or less could be a fraction


class InputCells(NamedTuple):
    """The cells of one mode. None is not known."""

    peak_mw: Term | None
    power_mw: Term | None  # time-averaged
    gain: Term | None
    loss: Term
    duty: Term
    least_duty: float  # that an edit may bring it to while the formulas still follow
    eirp_mw: Term | None
    distance_cm: Term | None
    density_mw_cm2: Term | None
    density_w_m2: Term | None
    reflection: float
    highest: Term  # how many times higher the exposure may be, by figures of the lab's that were not used
    status: str  # the address of the cell that says whether the inputs were edited
    beams: tuple[Beam, ...] = ()  # of an aperture antenna, at each end of its band
    pulse_factor: Term = _ONE  # by which one rule's cap on pulses raises the ratio

    def raised(self, factor: Term) -> "InputCells":
        """Give the cells with a higher average power."""
        return self._replace(
            power_mw=self.power_mw and self.power_mw * factor,
            eirp_mw=self.eirp_mw and self.eirp_mw * factor,
            density_mw_cm2=self.density_mw_cm2 and self.density_mw_cm2 * factor,
            density_w_m2=self.density_w_m2 and self.density_w_m2 * factor,
            beams=tuple(beam._replace(power_mw=beam.power_mw * factor) for beam in self.beams),
        )


class _Given(NamedTuple):
    """A mode's inputs, as formulas about the lab's cells."""

    power_mw: Term | None
    gain: Term | None
    loss: Term
    duty: Term
    distance_cm: Term | None


class _Figures(NamedTuple):
    """The cells of a mode's row, with the meanings that they have in `InputCells`."""

    peak_mw: Term | None
    power_mw: Term | None
    gain: Term | None
    loss: Term
    duty: Term
    eirp_mw: Term | None
    distance_cm: Term | None
    density_mw_cm2: Term | None
    density_w_m2: Term | None


def aperture_of(mode: Mode) -> Aperture | None:
    """Give the antenna as the aperture method takes it, if it has a size."""
    return mode.aperture or (Aperture(mode.size_cm) if mode.size_cm else None)


def write_inputs(page: Page, outcome: Outcome, rows: list[ModeInputs], guards: Guards) -> dict[int, InputCells]:
    """Write a row for each mode that repeats no other, and give its cells by the mode's index."""
    calculation, settings = outcome.case.calculation, outcome.case.settings
    pinned = _with_pinned_distances(outcome)
    copies: dict[int | None, list[Mode]] = defaultdict(list)
    for mode in calculation.modes:
        copies[mode.repeats].append(mode)
    page.heading(
        "Inputs and power density", "EIRP = power × gain ÷ loss × duty cycle.  Density = EIRP ÷ (4π × distance²)."
    )
    page.header_of_modes(_TITLES, left=(0, 2), centre=(VERDICT,))
    page.set_decimals(_decimals(calculation.modes, rows))
    inputs, scope = {}, Scope()
    for index, mode in enumerate(calculation.modes):
        if mode.repeats is not None:
            continue
        if mode.scope != scope:
            scope = mode.scope
            page.band(_described(scope))
        page.put_radio(mode)
        distance_cm = Term(settings.distance_cm) if settings.distance_cm else mode.distance_cm
        if rows[index].by_worst_region:
            distance_cm = None
        fixed = [*mode.parsed, *(source for copy in copies.get(index, ()) for source in copy.linked + copy.parsed)]
        checks = list(guards.unchanged(fixed))
        bounded = partial(guards.leeway.highest, index)
        inputs[index] = _write_row(page, mode, rows[index], distance_cm, checks, index in pinned, bounded)
        page.next_row()
    return inputs


def _with_pinned_distances(outcome: Outcome) -> set[int]:
    """Give the modes whose distance no formula can follow: it is in doubt, or a density decides closer than 20 cm."""
    settings = outcome.case.settings
    in_doubt = {
        index
        for doubt in outcome.case.calculation.doubts
        if any(shift and shift.distance_cm and not overridden(shift, settings) for shift in (doubt.milder, doubt.worse))
        for index in doubt.modes
    }
    calculated_near = {
        index
        for product in outcome.assessments
        for assessment in product
        for index in assessment.product.modes
        if (rating := assessment.ratings.reported[index]).method in CALCULATED and rating.row.distance_cm < MOBILE_CM
    }
    return in_doubt | calculated_near


def _decimals(modes: list[Mode], rows: list[ModeInputs]) -> dict[int, int]:
    """Give the decimals of each column of figures."""
    placed = [row for row in rows if row.distance_cm * row.distance_cm > 0]
    densities = [physics.density_mw_cm2(row.eirp_mw * row.reflection, row.distance_cm) for row in placed]
    return {
        3: decimals_for([mode.power_mw.value for mode in modes if mode.power_mw]),
        4: decimals_for([mode.gain.value for mode in modes if mode.gain]),
        5: decimals_for([mode.loss.value for mode in modes]),
        6: decimals_for_cells([mode.duty for mode in modes], "per cent"),
        7: decimals_for([row.eirp_mw for row in rows]),
        9: decimals_for(densities),
        10: decimals_for([density * physics.W_M2_PER_MW_CM2 for density in densities]),
    }


def _described(scope: Scope) -> str:
    markets = listed(sorted(scope.authorities)) if scope.authorities else "every market"
    return f"Rows for {markets}, {TIER_NAMES[scope.tier]}" if scope.tier else f"Rows for {markets}"


def _write_figures(page: Page, texts: list[str], given: _Given, reflection: float | None) -> _Figures:
    """Write a mode's row but for its status, and give its cells.

    Without a reflection factor there is no density: that of an aperture antenna is left to the table of its beam.
    """
    for column, (text, look) in enumerate(zip(texts, ("name", "right", "name"), strict=True)):
        page.put(column, text, look)
    peak, gain = page.term(3, given.power_mw, "large"), page.term(4, given.gain, "large")
    loss, duty = page.cell(5, given.loss, "large"), page.cell(6, given.duty, "per cent")
    power = peak * duty if peak else None
    eirp = page.term(7, physics.eirp_mw(peak, gain, loss, duty) if peak and gain else None, "large")
    distance = page.term(8, given.distance_cm, "fixed")
    radiated = eirp * reflection if eirp and distance and distance.value > 0 and reflection is not None else None
    density = page.term(9, radiated and physics.density_mw_cm2(radiated, distance), "small")
    in_w_m2 = page.term(10, density * physics.W_M2_PER_MW_CM2 if density else None, "small")
    return _Figures(peak, power, gain, loss, duty, eirp, distance, density, in_w_m2)


def _stamp_figures(page: Page, texts: list[str], given: _Given, reflection: float | None) -> _Figures | None:
    """Write what `_write_figures` would, if every figure is known. Otherwise write nothing, and give None."""
    terms = [term for term in given if term is not None and 0 < term.value < math.inf]
    fills = [term.formula if term.live else "" for term in terms]
    if not (Stamps.enabled and len(terms) == len(given) and reflection and all(texts)):
        return None
    peak, gain, loss, duty, distance = (float(term.value) for term in terms)
    eirp = physics.eirp_mw(peak, gain, loss, duty)
    density = physics.density_mw_cm2(eirp * reflection, distance) if distance**2 else math.inf
    in_w_m2 = density * physics.W_M2_PER_MW_CM2
    if not math.isfinite(in_w_m2) or max(map(len, fills)) > LONGEST_FILL:
        return None

    def with_holes(proof: Proof) -> list[Term]:
        holes = (Term(term.value, hole) if term.live else term for term, hole in zip(terms, HOLES, strict=False))
        return [term for term in _write_figures(proof, texts, _Given(*holes), reflection) if term]

    shape = reflection, *map(bool, fills)
    stamped = _STAMPS.stamp_for(page, shape, with_holes)
    figures = peak, gain, loss, duty, eirp, distance, density, in_w_m2
    return _Figures(*stamped.write(page, [*texts, *figures], fills, (peak, peak * duty, *figures[1:])))


def _write_row(
    page: Page,
    mode: Mode,
    row: ModeInputs,
    distance_cm: Term | None,
    checks: list[str],
    pinned: bool,
    bounded: Callable[..., Term],
) -> InputCells:
    """Write a mode's row, and give its cells. The status is never stamped, since its checks depend on the mode.

    `checks` are conditions that must hold for the formulas to follow an edit, and more are added here. `pinned` is
    whether the distance must stay as it is. `bounded` gives `InputCells.highest` from the row's cells.
    """
    texts = [mode.name, str(mode.band or UNKNOWN), str(mode.source)]
    given = _Given(mode.power_mw, mode.gain, mode.loss, mode.duty, distance_cm)
    reflection = None if row.antenna else row.reflection
    figures = _stamp_figures(page, texts, given, reflection) or _write_figures(page, texts, given, reflection)
    peak, power, gain, loss, duty, eirp, distance, density, in_w_m2 = figures
    highest = bounded({"power": peak, "gain": gain, "loss": loss, "duty": duty})
    highest = page.cell(HIGHEST, highest, "plain") if highest.live else _ONE
    measured = [each.value for each in mode.measurements if each.value.live]
    extents = [term for term in (*(mode.timing or ()), *_sizes(aperture_of(mode))) if term and term.live]
    least_duty = duty.value
    if mode.duty.live:
        least_duty = _ONE_PER_CENT if duty.value > _ONE_PER_CENT else 0

    if mode.linked:
        checks.append(f"COUNT({','.join(map(reference, mode.linked))})={len(mode.linked)}")
    checks += [
        f"{cell.formula}>0" for cell, term in ((peak, mode.power_mw), (gain, mode.gain)) if cell and term and term.live
    ]
    if mode.loss.live:
        checks.append(f"{loss.formula}>=1")
    checks += [f"{term.formula}>=0" for term in measured] + [f"{term.formula}>0" for term in extents]
    if mode.duty.live:
        checks += [f"{duty.formula}<=1", f"{duty.formula}>{least_duty}"]
    checks += _same_method(mode, row, gain)
    if distance and distance_cm and distance_cm.live:
        checks += _same_regime(distance, pinned)
    follows = (
        *((peak, mode.power_mw), (loss, mode.loss), (duty, mode.duty)),
        *((eirp, eirp), (distance, distance_cm), (highest, highest)),
    )
    edits = [cell for cell, term in follows if cell and term and term.live] + measured + extents
    status = page.words(VERDICT, _status(page, checks, [*map(_same, edits)]), "status").formula
    return InputCells(
        peak, power, gain, loss, duty, least_duty, eirp, distance, density, in_w_m2, row.reflection, highest, status
    )


def _sizes(aperture: Aperture | None) -> tuple[Term | None, ...]:
    return (aperture.diameter_cm, aperture.area_cm2, aperture.efficiency) if aperture else ()


def _same_method(mode: Mode, row: ModeInputs, gain: Term | None) -> list[str]:
    """Give the conditions under which an antenna with a size is still an aperture, or still none."""
    if not (aperture := aperture_of(mode)):
        return []
    if not row.antenna:
        fixed = (*_sizes(aperture), gain) if mode.aperture else (mode.size_cm,)
        return [_same(term) for term in fixed if term and term.live]
    if not (gain and mode.band):
        return []
    area_cm2 = aperture.area_cm2 or physics.disc_area_cm2(aperture.diameter_cm)
    implied = physics.aperture_efficiency(gain, area_cm2, mode.band.low_mhz)
    return [(implied >= LEAST_EFFICIENCY).formula, (implied <= max(implied.value * (1 + _UNCHANGED), 1.0)).formula]


def _same_regime(distance: Term, pinned: bool) -> list[str]:
    """Give the conditions under which a distance is still on its side of 20 cm, or is unchanged if it must be."""
    if pinned or not distance.value:
        return [_same(distance)]
    if distance.value >= MOBILE_CM:
        return [f"{distance.formula}>={MOBILE_CM:g}"]
    return [f"{distance.formula}<{MOBILE_CM:g}", f"{distance.formula}>0"]


def _same(cell: Term) -> str:
    """Give the condition that a cell still has its value."""
    return f"ABS({cell.formula}-{literal(cell.value)})<={cell.value * _UNCHANGED:.1E}"


def _status(page: Page, checks: list[str], same: list[str]) -> Words:
    """Give a row's status: "run again" unless all `checks` hold, then "as read" if all of `same` do, or "edited"."""
    while len(checks) > _MOST_GUARDS or (len(checks) > 1 and sum(map(len, checks)) > _LONGEST_GUARDS):
        half = min(len(checks) // 2 + 1, _MOST_GUARDS // 2)
        checks = [*checks[half:], page.working(Term(True, f"AND({','.join(checks[:half])})"))]
    state = f'IF(AND({",".join(same)}),"{STATUS_AS_READ}","{STATUS_EDITED}")' if same else f'"{STATUS_AS_READ}"'
    return Words(
        STATUS_AS_READ,
        f'IFERROR(IF(AND({",".join([INTACT, *checks])}),{state},"{STATUS_RUN_AGAIN}"),"{STATUS_RUN_AGAIN}")',
    )
