"""Which markets and which tier each mode is for.

Narrowing a scope is relief, since it keeps a row from a rule. So it takes explicit words, and other rows that are for
the other market or tier. A sheet that cites one rule, and is the only sheet, is for every rule.
"""

from collections import defaultdict
from collections.abc import Iterator

from mpexl.model.calculation import Band, Mode, Note, Source
from mpexl.model.scope import Scope, Tier
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.markets import is_only_markets, markets_in
from mpexl.reading.language.people import tier_of
from mpexl.reading.modes import ReadTable
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.plan import TablePlan
from mpexl.reading.plans.scopes import tier_of_column
from mpexl.reading.quantities import RESULTS, Kind

_OF_PEOPLE: tuple[Kind | None, ...] = ("condition", "mode", "name", "remark", None)
_SAME_SERVICE = 0.1  # the share by which one radio's bands differ between markets, as 868 and 915 MHz do
_LONGEST_HEADING = 160  # characters
_HEADING_REACH = 6  # rows above a table
_ROWS_TRIED = 50  # for whether a column of markets names any
_NO_MARKET: frozenset[str] = frozenset()


def set_scopes(tables: list[ReadTable], notes: list[Note]) -> dict[Source, str]:
    """Narrow the modes that are given to one market or tier. Returns the headings that say so, in our words."""
    tables = [table for table in tables if table.records]
    headings = _headings(tables, notes)
    rows = [(record, table.plan, headings[table.plan]) for table in tables for record in table.records]
    modes = [record.mode for record, _, _ in rows]
    markets = [_markets(*row) for row in rows]
    if not _are_markets_apart(modes, markets, any("market" in table.plan.kinds for table in tables)):
        markets = [_NO_MARKET] * len(rows)
    markets = [plan.markets or named for (_, plan, _), named in zip(rows, markets, strict=True)]
    tiers = [_tier(*row, operators_work=True) for row in rows]
    if "occupational" in tiers and not _operators_work(modes, tiers, notes):
        tiers = [_tier(*row, operators_work=False) for row in rows]
    read: dict[Source, str] = {}
    for (record, _, above), authorities, tier in zip(rows, markets, _with_counterparts(modes, tiers), strict=True):
        if authorities or tier:
            record.mode.scope = Scope(authorities, tier)
            for entry in record.entries.get("market", ()):
                record.watch(entry.slot)
            for note in filter(None, (record.subtitle, *above)):
                named = sorted(markets_in(note.text) & authorities)
                if tier and tier == tier_of(note.text):
                    named.append(f"{tier} exposure")
                if named:
                    read[note.source] = f"Rows for {', '.join(named)}"
    return read


def _headings(tables: list[ReadTable], notes: list[Note]) -> dict[TablePlan, list[Note]]:
    """The short texts over each table, the nearest first, as far up as the table before it."""
    by_row: dict[tuple[str, int], list[Note]] = defaultdict(list)
    for note in notes:
        if len(note.text) <= _LONGEST_HEADING:
            by_row[note.source.sheet, note.source.row].append(note)
    ends = {(read.plan.block.sheet, read.plan.block.bottom) for read in tables}
    headings: dict[TablePlan, list[Note]] = {}
    for read in tables:
        table, plan, sheet = read.table, read.plan, read.plan.block.sheet
        headings[plan] = [plan.title] if plan.title else []
        for row in range(table.first_row - 1, table.first_row - 1 - _HEADING_REACH, -1):
            if (sheet, row) in ends or ((sheet, row - 1) in ends and row < table.first_row - 1):
                break  # a line that touches the table before is that table's footnote
            headings[plan] += [note for note in by_row.get((sheet, row), ()) if note.source.column <= plan.block.right]
    return headings


def _markets(record: Record, plan: TablePlan, headings: list[Note]) -> frozenset[str]:
    """The markets that the row itself names, or else the nearest heading with those whose limits the table prints."""
    if "market" in plan.kinds and any(
        map(markets_in, (slot.text for slot in plan.by_kind["market"][0].slots[:_ROWS_TRIED]))
    ):
        texts = record.texts("market")
        return _NO_MARKET.union(*map(markets_in, texts)) if all(map(is_only_markets, texts)) else _NO_MARKET
    if record.subtitle and (named := markets_in(record.subtitle.text)):
        return named
    of_sheet = markets_in(plan.block.sheet)
    cited = [markets_in(note.text) for note in headings]
    of_heading = cited[0] if cited and cited[0] and cited[0] <= of_sheet else of_sheet.union(*cited)
    printed = (markets_in(column.label.text) for column in plan.of_kind(*RESULTS) if column.label.authority)
    return of_heading.union(*printed) if of_heading else _NO_MARKET


def _are_markets_apart(modes: list[Mode], markets: list[frozenset[str]], by_column: bool) -> bool:
    """Whether there are rows for different markets. Headings over unrelated radios only cite each radio's rule."""
    groups: dict[frozenset[str], list[Mode]] = defaultdict(list)
    for mode, named in zip(modes, markets, strict=True):
        if named:
            groups[named].append(mode)
    apart = [(one, other) for one in groups for other in groups if one.isdisjoint(other)]
    return any(by_column or _share_a_radio(groups[one], groups[other]) for one, other in apart)


def _share_a_radio(some: list[Mode], more: list[Mode]) -> bool:
    """Whether two groups of modes have a name in common, or a band and no technologies that differ."""
    if {mode.name for mode in some} & {mode.name for mode in more}:
        return True
    bands, others = ({mode.band for mode in modes if mode.band} for modes in (some, more))
    kinds, other_kinds = ({name for mode in modes for name in technologies(mode.name)} for modes in (some, more))
    is_unrelated = kinds and other_kinds and kinds.isdisjoint(other_kinds)
    return not is_unrelated and any(band.overlaps(other, _SAME_SERVICE) for band in bands for other in others)


def _tier(record: Record, plan: TablePlan, headings: list[Note], operators_work: bool) -> Tier | None:
    """The tier that the row's distance, its cells or its nearest heading names."""
    if plan.tier:
        return plan.tier if operators_work or plan.by_kind["distance"][0].label.tier else "general"
    named = (tier for text in _about_people(record, plan, headings) if (tier := tier_of(text, operators_work)))
    of_columns = {tier_of_column(column) for column in plan.of_kind("distance")} if operators_work else set()
    return next(named, of_columns.pop() if len(of_columns) == 1 else None)


def _about_people(record: Record, plan: TablePlan, headings: list[Note]) -> Iterator[str]:
    """The texts that may name a row's tier, the nearest first."""
    yield from (entry.slot.text for kind in _OF_PEOPLE for entry in record.entries.get(kind, ()))
    yield from (note.text for note in (record.subtitle, *headings) if note)
    yield plan.block.sheet


def _operators_work(modes: list[Mode], tiers: list[Tier | None], notes: list[Note]) -> bool:
    """Whether operators are workers. They are not if the lab holds them to the public's limit, or names only that."""
    limits: dict[Tier | None, set[float]] = defaultdict(set)
    for mode, tier in zip(modes, tiers, strict=True):
        limits[tier] |= {each.shown for each in mode.printed if each.kind == "limit"}
    if limits["occupational"]:
        return limits["occupational"] != limits["general"]
    notes_say = [concepts(note.text) for note in notes if "bystander" not in note.text.lower()]
    return any("occupational" in each for each in notes_say) or not any("general" in each for each in notes_say)


def _with_counterparts(modes: list[Mode], tiers: list[Tier | None]) -> list[Tier | None]:
    """The tiers, without that of any row whose band has no row for the other tier. Such a row stands for both."""
    bands: dict[Tier | None, set[Band]] = defaultdict(set)
    for mode, tier in zip(modes, tiers, strict=True):
        if mode.band:
            bands[tier].add(mode.band)
    others = {"general": bands["occupational"], "occupational": bands["general"]}
    return [
        tier if tier and mode.band and any(mode.band.overlaps(band) for band in others[tier]) else None
        for mode, tier in zip(modes, tiers, strict=True)
    ]


def share_scopes(modes: list[Mode]) -> None:
    """Widen each mode's scope to those of its repeats, which it stands for. If all then have one scope, drop it."""
    for mode in modes:
        if mode.repeats is not None:
            copy, original = mode.scope, modes[mode.repeats].scope
            markets = (
                copy.authorities | original.authorities if copy.authorities and original.authorities else _NO_MARKET
            )
            modes[mode.repeats].scope = Scope(markets, copy.tier if copy.tier == original.tier else None)
    for mode in modes:
        if mode.repeats is not None:
            mode.scope = modes[mode.repeats].scope
    if len({mode.scope for mode in modes}) == 1:
        for mode in modes:
            mode.scope = Scope()
