"""Columns that say whom a row is for, and tables that have a distance for each tier or inputs for each market."""

from collections.abc import Iterator
from dataclasses import replace

from mpexl.model.scope import Tier
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.markets import is_only_markets, markets_in
from mpexl.reading.language.people import tier_of
from mpexl.reading.plans.plan import ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.quantities import RESULTS, Kind, Kinds

_TIERS: tuple[Tier, ...] = ("occupational", "general")
_AT_A_DISTANCE: Kinds = frozenset({"density", "e_field", "h_field", "ratio", "margin", "max_gain"})
_BY_MARKET: tuple[Kind, ...] = ("power", "eirp", "erp", "gain", "distance")
_FOR_ANY_INPUTS: Kinds = frozenset({"limit", "result"})
_MOST_WORDS_OF_A_TIER = 5


def markets(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A column of nothing but regulators names markets. Places alone may be models, so they need a label of rules."""
    for column in table.of_kind(None, "mode", "name", "remark", "limit"):
        if column.slots[0].text and all(is_only_markets(slot.text) for slot in column.slots if slot.text):
            cells = [concepts(slot.text) for slot in column.slots]
            if column.label.says("rules", "limit") or any(words and "place" not in words for words in cells):
                yield column.taken_as("market")


def people(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A column of operators and bystanders gives each row's exposure condition, whatever its label."""
    for column in table.of_kind(None, "name", "limit"):
        texts = (slot.text for slot in column.slots if slot.text)
        is_tiers = all(tier_of(text) and len(text.split()) <= _MOST_WORDS_OF_A_TIER for text in texts)
        if is_tiers and len({tier_of(slot.text) for slot in column.slots if slot.text}) > 1:
            yield column.taken_as("condition", "condition")


def tier_of_column(column: ColumnPlan) -> Tier | None:
    return column.label.tier or tier_of(column.label.text)


def has_both_tiers(distances: list[ColumnPlan]) -> bool:
    """Whether each of these distances is for one tier, and each tier has one."""
    return len(distances) > 1 and set(map(tier_of_column, distances)) == set(_TIERS)


def by_tier(table: TablePlan) -> list[TablePlan]:
    """One plan for each tier if each has a distance of its own, and otherwise the plan as it is."""
    if not has_both_tiers(table.of_kind("distance")):
        return [table]
    owners = dict(_owners(table))
    return [
        replace(table, columns=tuple(each for each in table.columns if owners.get(each, tier) == tier), tier=tier)
        for tier in _TIERS
    ]


def _owners(table: TablePlan) -> Iterator[tuple[ColumnPlan, Tier]]:
    """The tier of each column that is not for both. Results that come in pairs follow the order of the distances."""
    order = [tier for tier in dict.fromkeys(map(tier_of_column, table.of_kind("distance"))) if tier]
    if table.block.layout == "form":
        for column in table.of_kind("name", "mode"):
            if tier := tier_of(column.slots[0].text):
                yield column, tier
    for column in table.of_kind("distance", *RESULTS):
        alike = [each for each in table.by_kind[column.kind] if each.label.unit == column.label.unit]
        if tier := tier_of_column(column):
            yield column, tier
        elif len(alike) == len(order):
            yield column, order[alike.index(column)]
        elif column.kind in _AT_A_DISTANCE:
            yield column, "occupational"  # the nearer one


def by_market(table: TablePlan) -> list[TablePlan]:
    """One plan for each market if each has inputs of its own, as "FCC power" and "EU power", or else the plan itself.

    It stays whole, and so its worst inputs count for all, if a market's cell is empty or a result is nobody's.
    """
    owners = {column: named for column in table.of_kind(*_BY_MARKET) if (named := markets_in(column.label.text))}
    groups = list(dict.fromkeys(owners.values()))
    are_apart = len(groups) > 1 and sum(map(len, groups)) == len(frozenset().union(*groups))
    if not are_apart or "market" in table.kinds or not all(slot.amounts for column in owners for slot in column.slots):
        return [table]
    for kind in {column.kind for column in owners}:
        if {owners.get(column) for column in table.by_kind[kind]} != set(groups):
            return [table]
    for column in table.of_kind(*RESULTS, "result"):
        named = markets_in(column.label.text)
        if owner := next((group for group in groups if named and named <= group), None):
            owners[column] = owner
        elif column.kind not in _FOR_ANY_INPUTS or named:
            return [table]
    return [
        replace(
            table,
            columns=tuple(column for column in table.columns if owners.get(column, market) == market),
            markets=market,
        )
        for market in groups
    ]
