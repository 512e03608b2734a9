"""Time averaging over each rule's window, and the cap on the power density during a pulse."""

from mpexl.writing.exhibit.columns import AS_GIVEN, figures, ratios, write_table
from mpexl.writing.exhibit.equations import bracketed, indexed, over, words
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import ModeLine, ScopeResults

PULSE_NOTE = "Where the cap on a pulse is the stricter, the ratio is that of the pulse."
_TIME_UNITS = {"s": 1.0, "ms": 1e-3, "µs": 1e-6}
_SECONDS_IN_A_MINUTE = 60


def write_averaging_method(paper: Paper, scopes: list[ScopeResults]) -> None:
    """Write the formulas for the worst window and for the cap on a pulse, each only if it was used."""
    if any(_timed(scope) for scope in scopes):
        on = indexed("t", "on")
        paper.say("The duty cycle of a periodic source is its share of the worst averaging window:", keep=True)
        paper.equation(["D =", over(["n", on, "+", words("min"), bracketed([on, ", W − n T"])], "W")], keep=True)
        paper.explain(
            t_on="the time for which it is on",
            T="the period",
            W="the rule's averaging time",
            n="the number of whole periods in it",
        )
    if any(_pulsed(scope) for scope in scopes):
        paper.say(
            "A pulsed source must also keep to the rule's cap while it is on. The higher ratio counts:", keep=True
        )
        paper.equation([indexed("r", "pulse"), "=", over("S", ["D k", indexed("S", "limit")])], keep=True)
        paper.explain(k="the multiple of the limit that the rule allows")


def write_averaging(paper: Paper, scope: ScopeResults) -> None:
    """Write the duty cycle that each timed mode has under one rule and tier."""
    timed = [(line, timing) for line in _timed(scope) if (timing := line.mode.timing)]
    if not timed:
        return
    lines, rule = [line for line, _ in timed], scope.assessment.rule
    shortest_s = min(timing.on_s.value for _, timing in timed)
    unit = next((name for name, seconds in _TIME_UNITS.items() if shortest_s >= seconds), "µs")
    rows = [line.rating.row for line in lines]
    windows_s = [rule.window_s(scope.assessment.tier, row.low_mhz, row.high_mhz) for row in rows]
    columns = [
        figures(f"On-time ({unit})", [timing.on_s.value / _TIME_UNITS[unit] for _, timing in timed], AS_GIVEN),
        figures(f"Period ({unit})", [timing.period_s.value / _TIME_UNITS[unit] for _, timing in timed], AS_GIVEN),
        figures("Averaging time (minutes)", [seconds / _SECONDS_IN_A_MINUTE for seconds in windows_s]),
        figures("Duty in the worst window (%)", [100 * (line.result.duty or 0.0) for line in lines]),
    ]
    write_table(paper, lines, columns, "Time averaging", "The results under this rule use this duty cycle.")


def write_pulses(paper: Paper, scope: ScopeResults) -> None:
    """Write the modes for which the cap on a pulse is stricter than the limit on the mean."""
    lines, cap = _pulsed(scope), scope.assessment.rule.pulse_cap
    if not (lines and cap):
        return
    unit, scale = scope.unit
    caps = [cap.times * line.rating.limit_mw_cm2 * scale for line in lines]
    shares = [line.result.pulse_ratio or 0.0 for line in lines]
    columns = [
        figures(f"Density during a pulse ({unit})", [share * most for share, most in zip(shares, caps, strict=True)]),
        figures(f"Cap ({unit})", caps),
        ratios("Pulse ratio", shares),
    ]
    note = f"The cap is {cap.times:g} times the limit ({cap.clause})."
    write_table(paper, lines, columns, "Power density during a pulse", note)


def _timed(scope: ScopeResults) -> list[ModeLine]:
    return [line for line in scope.lines.values() if line.mode.timing and line.result.duty is not None]


def _pulsed(scope: ScopeResults) -> list[ModeLine]:
    return [line for line in scope.lines.values() if line.result.pulse_ratio]
