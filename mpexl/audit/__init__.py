"""The lab's printed figures and conclusions against recomputed ones."""

from typing import NamedTuple

from mpexl.audit.chain import Chain
from mpexl.audit.claims import check_claims
from mpexl.audit.comparison import Comparison
from mpexl.audit.expectations import compare
from mpexl.audit.mismatch import explain
from mpexl.audit.references import References
from mpexl.audit.sums import check_sums
from mpexl.evaluation.outcome import Outcome
from mpexl.model.findings import Finding

__all__ = ["Audit", "audit"]


class Audit(NamedTuple):
    findings: list[Finding]
    figures_checked: int


def audit(outcome: Outcome) -> Audit:
    """`outcome` is the evaluation under the sheet's own settings."""
    references = References(outcome)
    calculation = outcome.case.calculation
    chains = [
        Chain(index, references)
        for index, mode in enumerate(calculation.modes)
        if mode.printed or mode.restated or calculation.printed_sums
    ]
    comparisons = [comparison for chain in chains for comparison in compare(chain)]
    of_sums = list(check_sums(outcome.case, chains, references))
    comparisons += [each for each in of_sums if isinstance(each, Comparison)]
    # A merged cell serves several modes, and is right if it is right for one of them.
    right = {(c.printed.source, c.printed.shown) for c in comparisons if c.agrees}
    wrong = {c.printed.source: c for c in reversed(comparisons) if (c.printed.source, c.printed.shown) not in right}
    findings = [explain(comparison, comparisons, references) for comparison in reversed(wrong.values())]
    findings += [each for each in of_sums if isinstance(each, Finding)]
    return Audit([*findings, *check_claims(outcome)], len(right) + len(wrong))
