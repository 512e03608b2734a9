"""The lab's printed figures and conclusions against recomputed ones."""

from typing import NamedTuple

from mpexl.audit.arrays import check_arrays
from mpexl.audit.claims import check_claims
from mpexl.audit.comparison import Comparison
from mpexl.audit.gains_together import check_gains_together
from mpexl.audit.mismatch import explain_all, name_conventions
from mpexl.audit.references import References
from mpexl.audit.sums import check_sums
from mpexl.audit.tables import compare_tables
from mpexl.audit.testimony import discrepancies, evidence_of
from mpexl.evaluation.outcome import Outcome
from mpexl.model.findings import Finding
from mpexl.model.ledger import Discrepancy
from mpexl.model.results import Evidence

__all__ = ["Audit", "audit"]


class Audit(NamedTuple):
    """What the audit of one workbook found."""

    findings: list[Finding]
    figures_checked: int
    evidence: dict[int, Evidence]  # by mode
    discrepancies: list[Discrepancy]


def audit(outcome: Outcome, doubted: Outcome | None = None) -> Audit:
    """Audit a workbook, whose `outcome` is the evaluation under the sheet's own settings.

    `doubted` is that evaluation with the discrepancies of an earlier audit tried, for advice that holds under them too.
    """
    references = References(outcome)
    chains, comparisons = compare_tables(references)
    about_sums = list(check_sums(outcome.case, chains, references))
    comparisons += [each for each in about_sums if isinstance(each, Comparison)]
    # A merged cell serves several modes, and is right if it is right for one of them.
    right = {(each.printed.source, each.printed.shown) for each in comparisons if each.agrees}
    not_right = [each for each in comparisons if (each.printed.source, each.printed.shown) not in right]
    wrong = {each.printed.source: each for each in reversed(not_right)}  # the first comparison of each cell stays
    mistakes = list(reversed(wrong.values()))
    claims = list(check_claims(outcome, doubted or outcome))
    concluded = {claim.source for claim, _ in claims if claim.distance_cm}  # one finding is enough for such a cell
    unclaimed = [each for each in mistakes if each.printed.source not in concluded]
    findings = [*explain_all(unclaimed, comparisons, references), *name_conventions(comparisons)]
    findings += [each for each in about_sums if isinstance(each, Finding)] + [finding for _, finding in claims]
    remarked_on = {each.printed.source for each in comparisons if each.agrees and each.cause}
    findings += check_gains_together(outcome, wrong.keys() | remarked_on)
    arrays = outcome.case.calculation.printed_arrays
    findings += check_arrays(arrays)
    testimony = [each for each in comparisons if each.mode is None or each.printed.source in wrong]
    worse = discrepancies(outcome, testimony, [claim for claim, _ in claims if claim.passes is False])
    return Audit(findings, len(right) + len(wrong) + len(arrays), evidence_of(comparisons, mistakes), list(worse))
