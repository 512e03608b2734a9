"""Printed sums against every choice of modes that the lab may have added."""

from collections.abc import Iterator
from itertools import combinations, islice, product
from typing import NamedTuple

from mpexl.audit.chain import Chain
from mpexl.audit.claims import contradicted
from mpexl.audit.comparison import Comparison
from mpexl.audit.references import References
from mpexl.evaluation.outcome import Case
from mpexl.figures import listed, ratio
from mpexl.model.calculation import Calculation, Printed, Product
from mpexl.model.findings import Finding
from mpexl.model.groups import Node, is_sum, worst
from mpexl.model.tolerance import CONSTANTS, PER_CENT, Span, around, exactly, fits, hull, over, overlap, times, value_of
from mpexl.rules import catalogue

_MOST_SUMS, _MOST_MODES, _MOST_CHOICES = 50, 500, 2000
_MOST_MODES_TO_GUESS_FROM = 10
_SAME_RULE = 0.12  # a limit or a ratio this near to ours is under the same rule
_BELOW = 0.98  # of the worst sum; a combination that comes nearer is as good
_ROUNDING = 0.03  # the most that unprinted roundings add up to

Choice = tuple[int, ...]  # the modes of one sum


def check_sums(case: Case, chains: list[Chain], references: References) -> Iterator[Comparison | Finding]:
    """Compare each printed sum with ours. One that is added correctly, but is not the worst, also gets a finding."""
    printed_sums = case.calculation.printed_sums
    if not 0 < len(printed_sums) <= _MOST_SUMS or len(chains) > _MOST_MODES:
        return
    by_index = {chain.index: chain for chain in chains}
    is_open = case.settings.origins["rules"] in ("default", "option")
    candidates = references.under([*references.rules, *catalogue().rules.values()]) if is_open else references
    for printed in printed_sums:
        markets = _markets(printed, case, candidates)
        if checked := [each for market in markets if (each := _check(printed, market, by_index, case))]:
            # A sum that does not say whose it is need only be right for one market.
            yield from min(checked, key=lambda each: each.badness).results


class _Market(NamedTuple):
    """The products as some rules and tiers see them."""

    products: list[Product]
    scopes: list[Printed]  # the sum, as it would be labelled for each of those rules and tiers


class _Checked(NamedTuple):
    """A printed sum against one market."""

    comparison: Comparison
    not_the_worst: Finding | None = None

    @property
    def results(self) -> list[Comparison | Finding]:
        return [self.comparison, self.not_the_worst] if self.not_the_worst else [self.comparison]

    @property
    def badness(self) -> tuple[bool, bool, float]:
        printed, expected = self.comparison.printed, self.comparison.expected
        return not self.comparison.agrees, bool(self.not_the_worst), abs(value_of(printed) - expected)


def _markets(printed: Printed, case: Case, references: References) -> list[_Market]:
    """Give the markets that a sum may be for: one for all rules and tiers, unless some have rows of their own."""
    markets: dict[tuple[int, ...], _Market] = {}
    for rule, tier in references.scopes(None, printed):
        products = [product.under(rule.authority, tier) for product in case.products]
        market = markets.setdefault(tuple(map(id, products)), _Market(products, []))
        if (scope := printed._replace(authority=rule.authority, tier=tier)) not in market.scopes:
            market.scopes.append(scope)
    return list(markets.values())


def _check(printed: Printed, market: _Market, chains: dict[int, Chain], case: Case) -> _Checked | None:
    """Compare a sum with ours for one market. Give None if it cannot be audited."""
    products, modes = market.products, case.calculation.modes
    in_market = {index for product in products for index in product.modes}
    in_market |= {index for index, mode in enumerate(modes) if mode.repeats in in_market}
    chains = {index: chain for index, chain in chains.items() if index in in_market}
    exact = {index: chain.ratio(printed) for index, chain in chains.items()}
    if not all(value >= 0 for value in exact.values()):
        return None
    named = _named_beside(printed, products, case.calculation)
    declared = all(each.basis != "assumed" and not each.doubts for each in products)
    roots = named or [combination.root for each in products for combination in each.combinations.reported]
    expected, worst_modes = max(worst(root, exact) for root in roots)
    if named:
        choices = [choice for root in named for choice in _choices(root)]
        choices = choices if len(choices) < _MOST_CHOICES else []
    elif declared:
        choices = _declared_choices(roots, tuple(chains))
    else:
        choices = _all_choices(tuple(chains))
    tried = [tuple(worst_modes), *(choices or [tuple(chains)])]
    meant, added = next(_readings(printed, tried, chains, market.scopes), (printed, ()))
    if named and not added:
        return _against_its_names(printed, tuple(worst_modes), expected, chains, market, bool(choices))
    if not added and not choices:
        return None  # too many modes to tell which the lab added
    comparison = Comparison(meant, expected, bool(added), None)
    one_is_worst = declared and not named and len(products) == 1 and any(map(is_sum, roots))
    is_the_only = [other.authority for other in case.calculation.printed_sums].count(printed.authority) == 1
    if one_is_worst and is_the_only and added and {*added} != {*worst_modes} and value_of(meant) < expected * _BELOW:
        theirs, ours = (listed([modes[i].name for i in sorted(each)]) for each in (added, worst_modes))
        message = f"The sum is that of {theirs}, but the worst combination is {ours}, at {ratio(expected)}."
        return _Checked(comparison, contradicted(printed.source, f"{message} Sum those."))
    return _Checked(comparison)


def _named_beside(printed: Printed, products: list[Product], calculation: Calculation) -> list[Node]:
    """Give the combination that is listed in a sum's own cell or row, if every word of it was understood."""
    entries = [
        note.source
        for note in calculation.notes
        if note.listed and (note.source.sheet, note.source.row) == (printed.source.sheet, printed.source.row)
    ]
    if len(entries) != 1 or any(doubt.source == entries[0] for product in products for doubt in product.doubts):
        return []
    return [
        combination.root
        for product in products
        for combination in product.combinations.reported
        if is_sum(combination.root) and product.read_as.get(entries[0], "").endswith(f": {combination.label}.")
    ]


def _against_its_names(
    printed: Printed, worst_modes: Choice, expected: float, chains: dict[int, Chain], market: _Market, all_tried: bool
) -> _Checked | None:
    """Object to a sum that is of no choice of the modes that it names, and say which terms it drops.

    A higher sum may have further terms on purpose, such as a host's radios, so any choice of modes will do for it.
    """
    if value_of(printed) > expected:
        everything = _all_choices(tuple(chains))
        meant, added = next(_readings(printed, everything, chains, market.scopes), (printed, ()))
        return _Checked(Comparison(meant, expected, bool(added), None)) if everything else None
    meant, added = next(_readings(printed, _all_choices(worst_modes), chains, market.scopes), (printed, ()))
    if not added and not all_tried:
        return None
    dropped = listed([chains[index].mode.radio for index in sorted({*worst_modes} - {*added})])
    return _Checked(Comparison(meant, expected, False, None, cause=f"{dropped} left out" if added else None))


def _readings(
    printed: Printed, choices: list[Choice], chains: dict[int, Chain], scopes: list[Printed]
) -> Iterator[tuple[Printed, Choice]]:
    """Give each way in which the sum is right: in which unit, and of which modes."""
    ways = [
        dict(zip(chains, way, strict=True))
        for scope in scopes
        for way in zip(*(_terms(chain, scope) for chain in chains.values()), strict=True)
    ]
    meanings = [printed] if printed.unit.dimension else [printed, printed._replace(unit=PER_CENT)]
    for meant in meanings:
        # Terms may also have been cut to the digits of the sum.
        cut = [{index: _nearest_digit(meant, term) for index, term in way.items()} for way in ways]
        yield from ((meant, choice) for choice in choices if fits(meant, [_add(way, choice) for way in [*ways, *cut]]))


def _terms(chain: Chain, scope: Printed) -> tuple[Span, Span]:
    """Give what the lab may have added for a mode: first if it adds printed figures, then if unrounded ones."""
    exact, steps = exactly(chain.ratio(scope)), chain.earlier("ratio", scope)
    steps = [step for step in steps if step.agrees and fits(step.printed, exact, _SAME_RULE)] or steps
    if steps and all(step.agrees for step in steps):
        shown = hull(exactly(*(value_of(step.printed) for step in steps)))
        return shown, hull([*exact, *(span for step in steps for span in _unrounded(step.printed, chain))])
    carried = [span for step in steps for span in step.carried] or _unprinted(chain, scope)
    return hull(exact + carried), hull(exact + carried)


def _unrounded(printed: Printed, chain: Chain) -> list[Span]:
    """Give what may lie behind a ratio that is right."""
    least, most = around(printed, printed.digit)
    possible = times(chain.ratios(printed), [(1 - CONSTANTS, 1 + CONSTANTS)])
    return [(max(low, least), min(high, most)) for low, high in possible if low <= most and least <= high]


def _unprinted(chain: Chain, scope: Printed) -> list[Span]:
    """Give the ratio of a row that prints none."""
    limit = exactly(chain.limit(scope))
    limits = _near(chain.carried("limit", scope), limit, _SAME_RULE) or limit
    by_rounding = _near(chain.ratios(scope), exactly(chain.ratio(scope)), _ROUNDING)
    return by_rounding + over(chain.carried("density", scope), limits)


def _near(spans: list[Span], ours: list[Span], slack: float) -> list[Span]:
    return [span for span in spans if overlap([span], ours, slack)]


def _nearest_digit(printed: Printed, term: Span) -> Span:
    digit = value_of(printed, printed.digit)
    low, high = term
    return round(low / digit, 0) * digit, round(high / digit, 0) * digit


def _add(terms: dict[int, Span], choice: Choice) -> Span:
    return sum(terms[index][0] for index in choice), sum(terms[index][1] for index in choice)


def _all_choices(indices: Choice) -> list[Choice]:
    """Give every choice of one or more of the modes, or none if there are too many."""
    if len(indices) > _MOST_MODES_TO_GUESS_FROM:
        return []
    return [choice for size in range(len(indices), 0, -1) for choice in combinations(indices, size)]


def _declared_choices(roots: list[Node], everything: Choice) -> list[Choice]:
    """Give the choices that the combinations allow, or none if there are too many.

    The sum of everything is among them, since a cautious lab prints that.
    """
    choices = [choice for root in roots for choice in _choices(root)]
    return [*choices, everything] if len(choices) < _MOST_CHOICES else []


def _choices(node: Node) -> list[Choice]:
    """Give the sets of modes that can be on at once in a tree, up to `_MOST_CHOICES` of them."""
    if isinstance(node, int):
        return [(node,)]
    members = [_choices(member) for member in node.members]
    picks = (sum(pick, ()) for chosen in combinations(members, node.at_once) for pick in product(*chosen))
    return list(islice(picks, _MOST_CHOICES))
