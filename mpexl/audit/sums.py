"""Printed sums against every choice of modes that the lab may have added."""

from itertools import combinations, islice, product

from mpexl.audit.modes import ModeAudit
from mpexl.audit.references import References
from mpexl.audit.tolerance import Span, fits, value_of
from mpexl.audit.mismatch import Comparison
from mpexl.evaluation.outcome import Outcome
from mpexl.figures import listed, ratio
from mpexl.model.calculation import Printed, Unit
from mpexl.model.findings import Finding
from mpexl.model.groups import Node, is_sum, worst

_MOST_CHOICES = 2000
_MOST_MODES_TO_GUESS_FROM = 10


def check_sums(
    outcome: Outcome, modes: list[ModeAudit], references: References
) -> tuple[list[Comparison], list[Finding]]:
    """Also a finding if the lab added correctly, but not the worst combination."""
    comparisons, findings = [], []
    printed_sums, products = outcome.case.calculation.printed_sums, outcome.case.products
    if not printed_sums or len(modes) > 500 or len(printed_sums) > 50:
        return [], []
    declared = all(product.basis != "assumed" and not product.doubts for product in products)
    roots = [combination.root for product in products for combination in product.combinations.reported]
    choices = _possible_choices(outcome, declared)
    for printed in printed_sums:
        exact = {mode.index: mode.ratio(printed) for mode in modes}
        if not all(value >= 0 for value in exact.values()):
            continue
        expected, worst_modes = max(worst(root, exact) for root in roots)
        scopes = [printed._replace(authority=rule.authority, tier=tier) for rule, tier in references.scopes(printed)]
        terms = [[_term(mode, scope) for mode in modes] for scope in dict.fromkeys(scopes)]
        forms = [printed] if printed.unit.dimension else [printed, printed._replace(unit=Unit("%", "percent", 0.01))]
        sizes = choices if choices is not None else [tuple(worst_modes), tuple(exact)]
        found = [
            (form, choice)
            for form in forms
            for choice in [tuple(worst_modes), *sizes]
            if fits(form, [_add(each, choice) for each in terms])
        ]
        if not found and choices is None:
            continue  # too many modes to tell which the lab added
        comparisons.append(Comparison(found[0][0] if found else printed, expected, bool(found), None))
        is_the_only = sum(other.authority == printed.authority for other in printed_sums) == 1
        if (
            found
            and declared
            and is_the_only
            and len(products) == 1
            and set(found[0][1]) != set(worst_modes)
            and any(map(is_sum, roots))
        ):
            if value_of(found[0][0]) < expected * 0.98:
                names = [
                    listed([modes[index].mode.name for index in sorted(each)]) for each in (found[0][1], worst_modes)
                ]
                message = (
                    f"The sum is that of {names[0]}, but the worst combination is {names[1]}, at {ratio(expected)}."
                )
                findings.append(
                    Finding(
                        code="claim_contradicted",
                        severity="error",
                        cell=str(printed.source),
                        message=f"{message} Sum those instead.",
                    )
                )
    return comparisons, findings


def _term(mode: ModeAudit, scope: Printed) -> Span:
    """From the mode's exact ratio to what the lab printed for it, right or wrong."""
    exact = mode.ratio(scope)
    near = [span for span in mode.ratios(scope) if exact / 1.03 <= span[1] and span[0] <= exact * 1.03]
    spans = [(exact, exact), *near, *mode.carried(scope)]
    return min(low for low, _ in spans), max(high for _, high in spans)


def _add(terms: list[Span], choice: tuple[int, ...]) -> Span:
    return sum(terms[index][0] for index in choice), sum(terms[index][1] for index in choice)


def _possible_choices(outcome: Outcome, declared: bool) -> list[tuple[int, ...]] | None:
    """None if there are too many."""
    count = len(outcome.case.calculation.modes)
    if not declared:
        if count > _MOST_MODES_TO_GUESS_FROM:
            return None
        return [choice for size in range(count, 0, -1) for choice in combinations(range(count), size)]
    roots = [combination.root for product in outcome.case.products for combination in product.combinations.reported]
    choices = [choice for root in roots for choice in _choices(root)]
    return [*choices, tuple(range(count))] if len(choices) < _MOST_CHOICES else None


def _choices(node: Node) -> list[tuple[int, ...]]:
    if isinstance(node, int):
        return [(node,)]
    members = [_choices(member) for member in node.members]
    picks = (sum(pick, ()) for chosen in combinations(members, node.at_once) for pick in product(*chosen))
    return list(islice(picks, _MOST_CHOICES))
