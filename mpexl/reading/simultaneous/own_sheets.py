"""Which declarations a market or a tier has on its own sheets. Another's sheet gives it no relief by itself."""

from collections import defaultdict

from mpexl.model.calculation import Calculation, Combination, Doubt, Mode, Note
from mpexl.model.groups import Node, is_sum, modes_of
from mpexl.model.scope import Scope, Tier
from mpexl.reading.language.markets import markets_in
from mpexl.reading.language.people import tier_of
from mpexl.reading.simultaneous.declaration import SOME, Sums

Audience = tuple[str | None, Tier]  # a market, or None if the workbook names none, and a tier


class OwnSheets:
    """The markets and tiers that each sheet of a workbook is for."""

    def __init__(self, calculation: Calculation) -> None:
        self._notes = calculation.notes
        self._scopes = _scopes_by_sheet(calculation.modes)
        every_scope = {scope for scopes in self._scopes.values() for scope in scopes}
        self.markets = frozenset(market for scope in every_scope for market in scope.authorities)

    def notes_for(self, audience: Audience) -> list[Note]:
        """The declarations of a market and tier, which include those on a sheet without modes, such as a cover."""
        market, tier = audience
        of_market = {
            sheet: [scope for scope in scopes if scope._replace(tier=None).covers(market, tier)]
            for sheet, scopes in self._scopes.items()
        }
        if not any(of_market.values()):
            return self._notes
        has_tier = any(scope.tier == tier for scopes in of_market.values() for scope in scopes)

        def is_own(sheet: str) -> bool:
            if sheet in of_market:
                return any(scope.covers(market, tier) or not has_tier for scope in of_market[sheet])
            named = markets_in(sheet) & self.markets  # "EU sums"
            return not named or market in named

        return [note for note in self._notes if is_own(note.source.sheet)]


def _scopes_by_sheet(modes: list[Mode]) -> dict[str, set[Scope]]:
    """The scopes of each sheet's rows.

    A row and its repeat have the scopes of both, so they say nothing of their sheets. A sheet that has only such rows
    is for what its name and its titles say.
    """
    repeated = {
        index for place, mode in enumerate(modes) if mode.repeats is not None for index in (place, mode.repeats)
    }
    by_rows: dict[str, set[Scope]] = defaultdict(set)
    by_words: dict[str, set[Scope]] = defaultdict(set)
    for index, mode in enumerate(modes):
        sheet, title = mode.source.sheet, mode.labels.get("title", "")
        if index in repeated:
            by_words[sheet].add(Scope(markets_in(sheet) or markets_in(title), tier_of(sheet) or tier_of(title)))
        else:
            by_rows[sheet].add(mode.scope)
    return {**by_words, **by_rows}


def also_try_without(sums: Sums, borrowed: Note, own: Sums) -> None:
    """Add to the worst reading those sums of a market's `own` sheets that a `borrowed` declaration rules out."""
    worst = sums.combinations.worst
    ruled_out = [total for total in own.combinations.worst if is_sum(total.root) and not _is_among(total, worst)]
    if not ruled_out:
        return
    sums.combinations = sums.combinations._replace(worst=[*worst, *ruled_out])
    assumed = "This declaration is on the sheet of one market or tier, and is taken to hold for the others too."
    remedy = "Say on each sheet what transmits together, or give --simultaneous."
    doubt = Doubt("partly_understood", borrowed.source, assumed, remedy, worse=SOME)
    if doubt not in sums.doubts:
        sums.doubts.append(doubt)


def _is_among(total: Combination, others: list[Combination]) -> bool:
    return any(_is_within(total.root, other.root) for other in others)


def _is_within(node: Node, wider: Node) -> bool:
    """Whether the shapes of two trees show that all that one has on together is on together in the other."""
    if not set(modes_of(node)) <= set(modes_of(wider)):
        return False
    if isinstance(node, int) or not is_sum(node):
        return True
    if node.at_once == 1:
        return all(_is_within(member, wider) for member in node.members)
    if isinstance(wider, int):
        return False
    if any(_is_within(node, member) for member in wider.members):
        return True
    places = [
        next((place for place, term in enumerate(wider.members) if _is_within(member, term)), None)
        for member in node.members
    ]
    return node.at_once <= wider.at_once and None not in places and len(set(places)) == len(places)
