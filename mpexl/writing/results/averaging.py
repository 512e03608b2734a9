"""Time averaging over one rule's window, and that rule's cap on pulses."""

from mpexl import physics
from mpexl.evaluation.outcome import Assessment
from mpexl.model.calculation import Mode, Timing
from mpexl.rules.edition import PulseCap
from mpexl.term import Term, largest
from mpexl.writing.results.inputs import InputCells
from mpexl.writing.results.layout import Page

_WINDOW_TITLES = (
    *("Mode", "On time (s)", "Period (s)", "Averaging\ntime (s)", "Duty in the\nworst window"),
    *("Average\npower (mW)", "Average\nEIRP (mW)"),
)
_PULSE_TITLES = (
    *("Mode", "Duty cycle", "Cap on a pulse\n(× the limit)", "Pulse density\n(mW/cm²)", "Factor on\nthe ratio"),
    *("Clause", "", "", ""),
)


def write_averaging(
    page: Page, assessment: Assessment, modes: list[Mode], inputs: dict[int, InputCells]
) -> dict[int, InputCells]:
    """Write the tables of windows and pulses, and give the cells of the modes as this rule sees them.

    Most products have no such table, and keep their cells.
    """
    rule, ratings = assessment.rule, assessment.ratings.reported
    cells = {index: inputs[index] for index in assessment.product.modes}
    timings = {index: modes[index].timing for index in cells}
    timed = {index: timing for index, timing in timings.items() if timing and min(each.value for each in timing) > 0}
    if timed:
        page.header_of_modes(_WINDOW_TITLES)
        with page.even_decimals():
            for index, timing in timed.items():
                window_s = rule.window_s(assessment.tier, ratings[index].row.low_mhz, ratings[index].row.high_mhz)
                cells[index] = _write_window(page, modes[index], timing, window_s, cells[index])
        page.section()
    cap = rule.pulse_cap
    pulsed = [index for index in cells if cap and _cap_may_count(cap, ratings[index].row.high_mhz, cells[index])]
    if cap and pulsed:
        page.header_of_modes(_PULSE_TITLES, left=(0, 5))
        with page.even_decimals():
            for index in pulsed:
                cells[index] = _write_pulse(page, modes[index], cap, cells[index])
        page.section()
    return cells


def _write_window(page: Page, mode: Mode, timing: Timing, window_s: float, cells: InputCells) -> InputCells:
    """Write a mode's duty cycle in the worst window, and give its cells with that duty cycle."""
    page.put_mode(mode)
    on, period = page.cell(1, timing.on_s, "large"), page.cell(2, timing.period_s, "large")
    window = page.cell(3, Term(window_s), "large")
    rise = largest(physics.window_duty(on, period, window) * period / on, 1.0)
    duty = page.cell(4, cells.duty * rise, "per cent")
    averaged = cells.raised(duty / cells.duty)
    power, eirp = page.term(5, averaged.power_mw, "large"), page.term(6, averaged.eirp_mw, "large")
    page.next_row()
    return averaged._replace(duty=duty, power_mw=power, eirp_mw=eirp)


def _cap_may_count(cap: PulseCap, high_mhz: float, cells: InputCells) -> bool:
    """Tell whether the cap counts now, or would after an edit that the formulas follow."""
    return high_mhz > cap.above_mhz and cells.duty.value > 0 and cells.least_duty * cap.times < 1


def _write_pulse(page: Page, mode: Mode, cap: PulseCap, cells: InputCells) -> InputCells:
    """Write a mode's density during a pulse, and give its cells with the factor by which the cap raises its ratio."""
    page.put_mode(mode)
    duty, times = page.cell(1, cells.duty, "per cent"), page.cell(2, Term(cap.times), "right")
    page.put(3, cells.density_mw_cm2 and cells.density_mw_cm2 / duty, "large")
    factor = page.cell(4, largest(1 / (times * duty), 1.0), "large")
    page.span(5, 8, cap.clause, "name")
    page.next_row()
    return cells._replace(pulse_factor=factor)
