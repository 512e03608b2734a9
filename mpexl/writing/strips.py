"""Where our columns go beside the lab's tables."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import chain

from mpexl.evaluation.outcome import Outcome
from mpexl.model.calculation import Block
from mpexl.sheets import Book, free_columns, referenced_areas
from mpexl.writing.results.layout import RuleAndTier, rule_and_tier


@dataclass
class Strip:
    """Adjacent columns of ours on one of the lab's sheets. Rows count from 1."""

    sheet: str
    columns: range = range(0)
    named: bool = False  # whether a row must say which mode it is for
    headers: set[int] = field(default_factory=set)
    modes: dict[int, int] = field(default_factory=dict)  # by row
    scopes: list[RuleAndTier] = field(default_factory=list)  # the rules and tiers that any of its modes is for

    @property
    def width(self) -> int:
        """Give the number of columns: a name, the density, a limit and a ratio for each scope, a verdict, a remark."""
        names = 1 if self.named else 0
        return names + 1 + 2 * len(self.scopes) + 2

    def has_room(self, rows: list[int]) -> bool:
        return self.headers.isdisjoint(rows) and self.modes.keys().isdisjoint(rows)


def plan_strips(book: Book, outcome: Outcome) -> list[Strip]:
    """Give one strip for each sheet, and a further one for a table that shares its rows with another."""
    calculation, judged = outcome.case.calculation, _judged(outcome)
    rows_of: dict[int, dict[int, int]] = defaultdict(dict)
    for index, mode in enumerate(calculation.modes):
        rows_of[mode.block][index] = mode.source.row
    strips: dict[str, list[Strip]] = defaultdict(list)
    for number, block in enumerate(calculation.blocks):
        _place(block, rows_of[number], strips[block.sheet])
    read = referenced_areas(book)
    for sheet in book.sheets:
        after = max((block.right for block in calculation.blocks if block.sheet == sheet.name), default=0)
        for strip in strips.get(sheet.name, ()):
            strip.scopes = [scope for scope, modes in judged.items() if not modes.isdisjoint(strip.modes.values())]
            strip.columns = free_columns(sheet, after, strip.width, read[sheet.name])
            after = strip.columns[-1] if strip.columns else after
    return [strip for on_a_sheet in strips.values() for strip in on_a_sheet if strip.columns]


def _judged(outcome: Outcome) -> dict[RuleAndTier, set[int]]:
    """Give the modes that each rule and tier is for, with the rows that repeat them."""
    judged: dict[RuleAndTier, set[int]] = {(rule.id, tier): set() for rule, tier in outcome.case.settings.scopes}
    for assessment in chain.from_iterable(outcome.assessments):
        judged[rule_and_tier(assessment)].update(assessment.product.modes)
    for indices in judged.values():
        indices.update([index for index, mode in enumerate(outcome.case.calculation.modes) if mode.repeats in indices])
    return judged


def _place(block: Block, own_rows: dict[int, int], strips: list[Strip]) -> None:
    """Add a block's modes to a strip that has room, or to a new one. `own_rows` are their rows, by index.

    Modes that have no rows of their own are listed from the top of their block.
    """
    rows = list(own_rows.values())
    listed = block.layout != "table" or len(set(rows)) < len(rows)
    if listed:
        rows = list(range(block.top + 1, block.top + 1 + len(rows)))
    strip = next((strip for strip in strips if strip.has_room([block.top, *rows])), None)
    if strip is None:
        strips.append(strip := Strip(block.sheet))
    strip.named |= listed or len(strips) > 1
    strip.headers.add(block.top)
    strip.modes.update(zip(rows, own_rows, strict=True))
