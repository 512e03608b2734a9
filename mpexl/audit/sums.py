"""Printed sums against every choice of modes that the lab may have added."""

from collections.abc import Iterator
from itertools import combinations, islice, product

from mpexl.audit.chain import Chain
from mpexl.audit.mismatch import Comparison
from mpexl.audit.references import References
from mpexl.audit.tolerance import PER_CENT, Span, fits, value_of
from mpexl.evaluation.outcome import Case
from mpexl.figures import listed, ratio
from mpexl.model.calculation import Printed
from mpexl.model.findings import Finding
from mpexl.model.groups import Node, is_sum, worst

_MOST_SUMS, _MOST_MODES, _MOST_CHOICES = 50, 500, 2000
_MOST_MODES_TO_GUESS_FROM = 10

Choice = tuple[int, ...]  # the modes of one sum


def check_sums(case: Case, chains: list[Chain], references: References) -> Iterator[Comparison | Finding]:
    """A finding is for a sum that is added correctly, but is not that of the worst combination."""
    printed_sums = case.calculation.printed_sums
    if not 0 < len(printed_sums) <= _MOST_SUMS or len(chains) > _MOST_MODES:
        return
    declared = all(each.basis != "assumed" and not each.doubts for each in case.products)
    roots = [combination.root for each in case.products for combination in each.combinations.reported]
    choices = _declared_choices(roots, len(chains)) if declared else _all_choices(len(chains))
    one_is_worst = declared and len(case.products) == 1 and any(map(is_sum, roots))
    for printed in printed_sums:
        exact = {chain.index: chain.ratio(printed) for chain in chains}
        if not all(value >= 0 for value in exact.values()):
            continue
        expected, worst_modes = max(worst(root, exact) for root in roots)
        tried = [tuple(worst_modes), *(choices or [tuple(exact)])]
        meant, added = next(_readings(printed, tried, chains, references), (printed, ()))
        if not added and not choices:
            continue  # too many modes to tell which the lab added
        yield Comparison(meant, expected, bool(added), None)
        is_the_only = [other.authority for other in printed_sums].count(printed.authority) == 1
        if one_is_worst and is_the_only and added and {*added} != {*worst_modes} and value_of(meant) < expected * 0.98:
            theirs, ours = (listed([chains[i].mode.name for i in sorted(each)]) for each in (added, worst_modes))
            message = f"The sum is that of {theirs}, but the worst combination is {ours}, at {ratio(expected)}."
            cell = str(printed.source)
            yield Finding(code="claim_contradicted", severity="error", cell=cell, message=f"{message} Sum those.")


def _readings(
    printed: Printed, choices: list[Choice], chains: list[Chain], references: References
) -> Iterator[tuple[Printed, Choice]]:
    """Each way in which the sum is right: in which unit, and of which modes."""
    scopes = {printed._replace(authority=rule.authority, tier=tier) for rule, tier in references.scopes(printed)}
    terms = [[_term(chain, scope) for chain in chains] for scope in scopes]
    for meant in [printed] if printed.unit.dimension else [printed, printed._replace(unit=PER_CENT)]:
        yield from ((meant, choice) for choice in choices if fits(meant, [_add(each, choice) for each in terms]))


def _term(chain: Chain, scope: Printed) -> Span:
    """From the mode's exact ratio to what the lab printed for it, right or wrong."""
    exact = chain.ratio(scope)
    near = [span for span in chain.ratios(scope) if exact / 1.03 <= span[1] and span[0] <= exact * 1.03]
    spans = [(exact, exact), *near, *chain.carried(scope)]
    return min(low for low, _ in spans), max(high for _, high in spans)


def _add(terms: list[Span], choice: Choice) -> Span:
    return sum(terms[index][0] for index in choice), sum(terms[index][1] for index in choice)


def _all_choices(count: int) -> list[Choice]:
    """Empty if there are too many."""
    sizes = range(count, 0, -1) if count <= _MOST_MODES_TO_GUESS_FROM else []
    return [choice for size in sizes for choice in combinations(range(count), size)]


def _declared_choices(roots: list[Node], count: int) -> list[Choice]:
    """With the sum of everything, which a cautious lab prints. Empty if there are too many."""
    choices = [choice for root in roots for choice in _choices(root)]
    return [*choices, tuple(range(count))] if len(choices) < _MOST_CHOICES else []


def _choices(node: Node) -> list[Choice]:
    if isinstance(node, int):
        return [(node,)]
    members = [_choices(member) for member in node.members]
    picks = (sum(pick, ()) for chosen in combinations(members, node.at_once) for pick in product(*chosen))
    return list(islice(picks, _MOST_CHOICES))
