"""The lab's printed figures and conclusions against recomputed ones."""

from typing import NamedTuple

from mpexl.audit.claims import check_claims
from mpexl.audit.modes import ModeAudit
from mpexl.audit.references import References
from mpexl.audit.sums import check_sums
from mpexl.audit.mismatch import Comparison, explain
from mpexl.evaluation.outcome import Outcome
from mpexl.model.findings import Finding

__all__ = ["Audit", "audit"]


class Audit(NamedTuple):
    findings: list[Finding]
    figures_checked: int


def audit(outcome: Outcome) -> Audit:
    """`outcome` is the evaluation under the sheet's own settings."""
    references = References(outcome)
    modes = [ModeAudit(index, references) for index in range(len(outcome.case.calculation.modes))]
    comparisons: list[Comparison] = [comparison for mode in modes for comparison in mode.compare()]
    sums, wrong_worst = check_sums(outcome, modes, references)
    comparisons += sums
    # A merged cell serves several modes, and is right if it is right for one of them.
    right = {(c.printed.source, c.printed.shown) for c in comparisons if c.agrees}
    wrong = {c.printed.source: c for c in reversed(comparisons) if (c.printed.source, c.printed.shown) not in right}
    findings = [explain(comparison, comparisons, references) for comparison in reversed(wrong.values())]
    return Audit([*findings, *wrong_worst, *check_claims(outcome)], len(right) + len(wrong))
