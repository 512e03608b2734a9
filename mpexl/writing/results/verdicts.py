"""Verdicts as formulas. After an edit they pass only what the worst reading passes; otherwise they say "run again"."""

from mpexl.model.findings import Verdict
from mpexl.term import Term
from mpexl.writing.canvas import Words, quoted
from mpexl.writing.style import RUN_AGAIN

_AGAIN, _PASS = quoted(RUN_AGAIN), quoted(Verdict.PASS.label)
_NOT_PASSING = (Verdict.FAIL.label, RUN_AGAIN, Verdict.INCOMPLETE.label, Verdict.NEEDS_EVALUATION.label)


def until_edited(verdict: Verdict, edited: str) -> Words:
    """Give a verdict that no formula can follow. It says "run again" once the condition `edited` holds."""
    return Words(verdict.label, f"IF({edited},{_AGAIN},{quoted(verdict.label)})")


def live_verdict(
    verdict: Verdict, highest: Term, lowest: Term, over: Verdict | None, followed: str, edited: str
) -> Words:
    """Give a verdict that follows edits while the condition `followed` holds.

    `highest` and `lowest` are the ratio under the worst and the mildest reading, and `over` is what exceeding means. If
    they do not give `verdict` as things stand, it holds only until an edit.
    """
    by_the_ratios = verdict
    if highest.value <= 1:
        by_the_ratios = Verdict.PASS
    elif over and lowest.value > 1:
        by_the_ratios = over
    if by_the_ratios is not verdict:
        return until_edited(verdict, edited)
    formula = until_edited(verdict, edited).formula
    if over and lowest.formula == highest.formula:
        formula = quoted(over.label)
    elif over:
        formula = f"IF({lowest.formula}>1,{quoted(over.label)},{formula})"
    formula = f"IF({highest.formula}<=1,{_PASS},{formula})"
    return Words(verdict.label, f"IFERROR(IF({followed},{formula},{_AGAIN}),{_AGAIN})")


def gravest_of(parts: list[Words]) -> Words:
    """Give the verdict of a whole. A part that must be run again hides nothing but a failure."""
    if len(parts) == 1:
        return parts[0]
    values = {part.value for part in parts}
    joined = "&".join(part.formula for part in parts)
    tests = _AGAIN
    for label in reversed(_NOT_PASSING):
        tests = f'IF(ISNUMBER(FIND("{label}",{joined})),"{label}",{tests})'
    value = next((label for label in _NOT_PASSING if label in values), Verdict.PASS.label)
    return Words(value, f"IF({joined}=REPT({_PASS},{len(parts)}),{_PASS},{tests})")
