"""Verdicts as formulas. After an edit they pass only what the worst reading passes; otherwise they say "run again"."""

from mpexl.model.findings import Verdict
from mpexl.term import Term
from mpexl.writing.canvas import Words, quoted
from mpexl.writing.style import RUN_AGAIN

_AGAIN, _PASS = quoted(RUN_AGAIN), quoted(Verdict.PASS.label)
_NOT_PASSING = (Verdict.FAIL.label, RUN_AGAIN, Verdict.INCOMPLETE.label, Verdict.NEEDS_EVALUATION.label)


def until_edited(verdict: Verdict, edited: str) -> Words:
    """For a verdict that no formula can follow. `edited` is a condition."""
    return Words(verdict.label, f"IF({edited},{_AGAIN},{quoted(verdict.label)})")


def live_verdict(
    verdict: Verdict, highest: Term, lowest: Term, over: Verdict | None, followed: str, edited: str
) -> Words:
    """`highest` and `lowest` are the ratio under the worst and the mildest reading; `over` is what exceeding means."""
    given = Verdict.PASS if highest.value <= 1 else over if over and lowest.value > 1 else verdict
    if given is not verdict:
        return until_edited(verdict, edited)
    formula = until_edited(verdict, edited).formula
    if over and lowest.formula == highest.formula:
        formula = quoted(over.label)
    elif over:
        formula = f"IF({lowest.formula}>1,{quoted(over.label)},{formula})"
    formula = f"IF({highest.formula}<=1,{_PASS},{formula})"
    return Words(verdict.label, f"IFERROR(IF({followed},{formula},{_AGAIN}),{_AGAIN})")


def gravest_of(parts: list[Words]) -> Words:
    """The verdict of a whole. A part that must be run again hides nothing but a failure."""
    if len(parts) == 1:
        return parts[0]
    values, joined, tests = {part.value for part in parts}, "&".join(part.formula for part in parts), _AGAIN
    for label in reversed(_NOT_PASSING):
        tests = f'IF(ISNUMBER(FIND("{label}",{joined})),"{label}",{tests})'
    value = next(filter(values.__contains__, _NOT_PASSING), Verdict.PASS.label)
    return Words(value, f"IF({joined}=REPT({_PASS},{len(parts)}),{_PASS},{tests})")
