"""Printed sums against every choice of modes that the lab may have added."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product

from mpexl.audit.chain import Chain
from mpexl.audit.claims import contradicted
from mpexl.audit.comparison import Comparison
from mpexl.audit.references import References
from mpexl.evaluation.outcome import Case
from mpexl.figures import listed, ratio
from mpexl.model.calculation import Printed
from mpexl.model.findings import Finding
from mpexl.model.groups import Node, is_sum, worst
from mpexl.model.tolerance import CONSTANTS, PER_CENT, Span, around, exactly, fits, hull, over, overlap, times, value_of

_MOST_SUMS, _MOST_MODES, _MOST_CHOICES = 50, 500, 2000
_MOST_MODES_TO_GUESS_FROM = 10
_SAME_RULE = 0.12  # a limit or a ratio this near to ours is under the same rule
_ROUNDING = 0.03  # the most that unprinted roundings add up to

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
            yield contradicted(printed.source, f"{message} Sum those.")


def _readings(
    printed: Printed, choices: list[Choice], chains: list[Chain], references: References
) -> Iterator[tuple[Printed, Choice]]:
    """Each way in which the sum is right: in which unit, and of which modes."""
    scopes = {printed._replace(authority=rule.authority, tier=tier) for rule, tier in references.scopes(printed)}
    ways = [way for scope in scopes for way in zip(*(_terms(chain, scope) for chain in chains), strict=True)]
    for meant in [printed] if printed.unit.dimension else [printed, printed._replace(unit=PER_CENT)]:
        # Terms may also have been cut to the digits of the sum.
        cut = [[_nearest_digit(meant, term) for term in way] for way in ways]
        yield from ((meant, choice) for choice in choices if fits(meant, [_add(way, choice) for way in [*ways, *cut]]))


def _terms(chain: Chain, scope: Printed) -> tuple[Span, Span]:
    """What the lab may have added for a mode: if it adds the figures that it prints, and if it adds unrounded ones."""
    exact, steps = exactly(chain.ratio(scope)), chain.earlier("ratio", scope)
    steps = [step for step in steps if step.agrees and fits(step.printed, exact, _SAME_RULE)] or steps
    if steps and all(step.agrees for step in steps):
        shown = hull(exactly(*(value_of(step.printed) for step in steps)))
        return shown, hull([*exact, *(span for step in steps for span in _unrounded(step.printed, chain))])
    carried = [span for step in steps for span in step.carried] or _unprinted(chain, scope)
    return hull(exact + carried), hull(exact + carried)


def _unrounded(printed: Printed, chain: Chain) -> list[Span]:
    """What may lie behind a ratio that is right."""
    least, most = around(printed, printed.digit)
    possible = times(chain.ratios(printed), [(1 - CONSTANTS, 1 + CONSTANTS)])
    return [(max(low, least), min(high, most)) for low, high in possible if low <= most and least <= high]


def _unprinted(chain: Chain, scope: Printed) -> list[Span]:
    """The ratio of a row that prints none."""
    limit = exactly(chain.limit(scope))
    limits = _near(chain.carried("limit", scope), limit, _SAME_RULE) or limit
    by_rounding = _near(chain.ratios(scope), exactly(chain.ratio(scope)), _ROUNDING)
    return by_rounding + over(chain.carried("density", scope), limits)


def _near(spans: list[Span], ours: list[Span], slack: float) -> list[Span]:
    return [span for span in spans if overlap([span], ours, slack)]


def _nearest_digit(printed: Printed, term: Span) -> Span:
    digit = value_of(printed, printed.digit)
    return round(term[0] / digit, 0) * digit, round(term[1] / digit, 0) * digit


def _add(terms: Sequence[Span], choice: Choice) -> Span:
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
