"""A note that repeats the distance of one market or tier says nothing about the rows of another."""

import math
import re

from mpexl.model.calculation import Mode
from mpexl.model.ledger import Entry, Ledger, Status, Threat
from mpexl.model.scope import Scope
from mpexl.reading.language.amounts import read_amounts
from mpexl.reading.language.markets import markets_in
from mpexl.reading.language.people import tier_of
from mpexl.reading.regions.page import text_of
from mpexl.sheets import Book

_SAME_DISTANCE = 0.001  # the share that a conversion of units may leave
_LENGTH = re.compile(r"[\d.]+ ?(?:[cm]?m|in|inches|ft|feet)\b")
_LONGEST_TIER = 3  # words of a cell that only names a tier
_TIER_REACH = 4  # columns from that cell to its distance
_HARMLESS = "the distance of its own market or tier"


def within_scopes(ledger: Ledger, modes: list[Mode], book: Book) -> Ledger:
    """The ledger without the trials of such distances on the rows that they are not about."""
    if all(mode.scope == Scope() for mode in modes):
        return ledger
    return Ledger(tuple(_narrowed(entry, modes, book) if entry.threats else entry for entry in ledger.entries))


def _with_its_tier(entry: Entry, book: Book) -> str:
    """An entry's text. If that names no tier, the short texts before it are added, as in the row of a summary."""
    if entry.aside or any(map(tier_of, entry.text.split())):
        return entry.text
    cells = next(sheet.cells for sheet in book.sheets if sheet.name == entry.source.sheet)
    columns = range(entry.source.column - _TIER_REACH, entry.source.column)
    before = filter(None, (text_of(cells.get((entry.source.row, column))) for column in columns))
    return " ".join([entry.text, *(text for text in before if len(text.split()) <= _LONGEST_TIER)])


def _narrowed(entry: Entry, modes: list[Mode], book: Book) -> Entry:
    """The entry with its distances tried only on the modes that they may be about."""
    text = _with_its_tier(entry, book)
    tried = (
        _on_its_own(threat, entry, text, modes) if threat.role == "distance" else threat for threat in entry.threats
    )
    if threats := tuple(threat for threat in tried if threat.modes):
        return entry._replace(threats=threats)
    return entry._replace(status=Status.HARMLESS, why=_HARMLESS, threats=())


def _on_its_own(threat: Threat, entry: Entry, text: str, modes: list[Mode]) -> Threat:
    """The threat to only those modes that are not set apart from all the modes that have its very distance."""
    owners = [mode for mode in modes if _is_at(mode, threat.value)]
    here = {mode.scope.authorities for mode in modes if mode.source.sheet == entry.source.sheet}
    markets = markets_in(entry.text) or (frozenset().union(*here) if all(here) else frozenset())
    of_markets = any(markets & mode.scope.authorities for mode in owners)
    of_workers = any(mode.scope.tier == "occupational" for mode in owners) and _gives_it_to_workers(text, modes)

    def is_apart(scope: Scope) -> bool:
        in_another_market = of_markets and bool(scope.authorities) and markets.isdisjoint(scope.authorities)
        return in_another_market or (of_workers and scope.tier == "general")

    return threat._replace(modes=tuple(index for index in threat.modes if not is_apart(modes[index].scope)))


def _is_at(mode: Mode, cm: float) -> bool:
    return mode.distance_cm is not None and math.isclose(mode.distance_cm.value, cm, rel_tol=_SAME_DISTANCE)


def _gives_it_to_workers(text: str, modes: list[Mode]) -> bool:
    """Whether a text names workers, and either leaves the public out or gives the public its own distance too."""
    tiers = set(map(tier_of, text.split()))
    amounts = (amount for length in _LENGTH.findall(text) for amount in read_amounts(length))
    lengths_cm = [amount.value * amount.unit.factor for amount in amounts if amount.unit]
    has_its_own = any(_is_at(mode, cm) for mode in modes if mode.scope.tier == "general" for cm in lengths_cm)
    return "occupational" in tiers and ("general" not in tiers or has_its_own)
