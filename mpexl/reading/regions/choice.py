"""The one place that decides which of the proposed tables a sheet has, and so which of its cells are taken."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from mpexl.reading.profile import Profile
from mpexl.reading.quantities import NAMES, RESULTS, SOURCES, Kinds
from mpexl.reading.regions.forms import propose_forms
from mpexl.reading.regions.lines import Line, find_lines
from mpexl.reading.regions.matrix import propose_matrices
from mpexl.reading.regions.page import Page
from mpexl.reading.regions.pairs import propose_stacked_forms, propose_typed_forms
from mpexl.reading.regions.prose import propose_sentences
from mpexl.reading.regions.relations import completed, is_among, powers_in, repeated_columns
from mpexl.reading.regions.table import OUTCOMES, Proposal, Table, positions_of
from mpexl.reading.regions.table_of_contents import propose_contents
from mpexl.reading.regions.wide import propose_wide_tables
from mpexl.sheets import Position, Sheet

# The layouts that are told by their shape, the most particular first. Each sees only what those before it left.
# What they all leave is read as lines, for forms, and what the forms leave as typed text.
_SHAPES: tuple[Callable[[Page], Iterable[Proposal]], ...] = (
    propose_contents,
    propose_matrices,
    propose_wide_tables,
    propose_stacked_forms,
)
_SUMMARY_REACH = 4  # regions between a summary and its table
_OF_A_TRANSMITTER: Kinds = SOURCES | NAMES | {"frequency", "gain"}


@dataclass(frozen=True, slots=True)
class Regions:
    """What one sheet is made of."""

    tables: tuple[Table, ...]  # the calculation's tables and forms, from the top down
    lookups: tuple[Table, ...]  # tables that only list antennas, tolerances or distances
    quoted: tuple[Table, ...]  # a rule's own tables of limits or thresholds
    lines: tuple[Line, ...]  # proposal label with the values beside it, outside the tables that have a header
    page: Page  # the sheet, with the cells of all these tables taken
    set_aside: Mapping[Position, str]  # why proposal taken cell that no column holds does not matter


def find_regions(sheet: Sheet, profile: Profile, last_resort: bool) -> Regions:
    """Find the tables and forms of a sheet. As a `last_resort`, a few typed lines or a sentence count too."""
    whole = page = Page(sheet, profile)
    proposals: list[Proposal] = []
    for layout in _SHAPES:
        proposed = list(layout(page))
        proposals += proposed
        page = page.without(_cells(proposed))
    lines = find_lines(page)
    forms = list(propose_forms(page, lines))
    proposals += forms
    page = page.without(_cells(forms))
    others = [table for proposal in proposals if not proposal.quotes_a_rule for table in proposal.tables]
    typed = list(propose_typed_forms(page))
    if last_resort:
        in_sentences = list(propose_sentences(page))
        compares = any(
            table.kinds & {"threshold", "test_value"} for proposal in in_sentences for table in proposal.tables
        )
        says_more = len(in_sentences) > len(typed) or not powers_in(
            table for proposal in typed for table in proposal.tables
        )
        typed = in_sentences if in_sentences and (compares or says_more) else typed
    elif typed:
        known_powers = powers_in(others)
        typed = [proposal for proposal in typed if _is_whole(proposal, known_powers, is_alone=not others)]

    if sheet.is_prose and others and not typed and all(map(_only_describes, others)):
        typed = [proposal for proposal in propose_sentences(page) if proposal.tables[0].kinds & RESULTS]
    calculating = _in_order(
        proposal for proposal in proposals + typed if proposal.tables and not proposal.quotes_a_rule
    )
    chosen = [
        proposal for proposal in _without_summaries(_joined(calculating)) if all(map(_says_whose, proposal.tables))
    ]
    chosen += [proposal for proposal in proposals if proposal.quotes_a_rule or not proposal.tables]
    taken = _cells(chosen)
    page = page.without(taken) if page.taken <= taken else whole.without(taken)
    held = frozenset().union(*(proposal.held for proposal in chosen))
    tables = [_titled(table, page) for proposal in chosen if not proposal.quotes_a_rule for table in proposal.tables]
    return Regions(
        tables=tuple(table for table in tables if not _only_lists(table)),
        lookups=tuple(table for table in tables if _only_lists(table)),
        quoted=tuple(table for proposal in chosen if proposal.quotes_a_rule for table in proposal.tables),
        lines=tuple(lines),
        page=page,
        set_aside={
            at: reason
            for proposal in chosen
            for at, reason in proposal.set_aside.items()
            if at in page.taken and at not in held
        },
    )


def _cells(proposals: Sequence[Proposal]) -> frozenset[Position]:
    """The cells that some proposals hold or set aside."""
    return frozenset().union(
        *(proposal.held for proposal in proposals), *(proposal.set_aside for proposal in proposals)
    )


def _in_order(proposals: Iterable[Proposal]) -> list[Proposal]:
    return sorted(proposals, key=lambda proposal: (proposal.tables[0].first_row, proposal.tables[0].left))


def _is_whole(typed: Proposal, known_powers: list[float], is_alone: bool) -> bool:
    """Whether typed lines have a result of their own, or every input of a transmitter that no table has.

    Cover sheets and captions have typed lines too.
    """
    kinds = {column.kind for table in typed.tables for column in table.columns if column.amounts}
    has_a_result = "density" in kinds and (is_alone or bool(kinds & {"frequency", "gain", "eirp", "erp"}))
    has_every_input = kinds >= {"frequency", "distance"} and bool(kinds & {"gain", "eirp", "erp"})
    is_new = is_alone or not all(is_among(mw, known_powers) for mw in powers_in(typed.tables))
    return bool(kinds & SOURCES) and (has_a_result or (has_every_input and is_new))


def _joined(proposals: Sequence[Proposal]) -> list[Proposal]:
    """Join proposal block of inputs to the table that completes it. After several such blocks, a table is for all."""
    joined: list[Proposal] = []
    for lower in proposals:
        upper = joined[-1] if joined and len(joined[-1].tables) == len(lower.tables) == 1 else None
        one_of_several = len(joined) > 1 and _is_open(joined[-2].tables[0]) and len(lower.tables[0]) > 1
        if upper and not one_of_several and (table := completed(upper.tables[0], lower.tables[0])):
            left_out = upper.tables[0].positions() - table.positions()
            joined[-1] = Proposal(
                (table,), (upper.held - left_out) | lower.held, {**upper.set_aside, **lower.set_aside}
            )
        else:
            joined.append(lower)
    return joined


def _only_describes(table: Table) -> bool:
    """Whether a table is a product's data or a list of measured powers, and leaves the calculation to be done."""
    has_an_eirp = table.block.layout != "form" and table.kinds & SOURCES and table.kinds & {"gain", "eirp", "erp"}
    return not (has_an_eirp or table.kinds & (RESULTS | {"distance"}))


def _is_open(table: Table) -> bool:
    """Whether a table has a power, but no result."""
    return bool(table.kinds & SOURCES) and not table.kinds & OUTCOMES


def _without_summaries(proposals: list[Proposal]) -> Iterator[Proposal]:
    """Of a form that only sums up a table, set aside what it repeats and leave the rest."""
    for place, proposal in enumerate(proposals):
        near = proposals[max(place - _SUMMARY_REACH, 0) : place + _SUMMARY_REACH + 1]
        tables = [table for other in near for table in other.tables]
        if len(proposal.tables) == 1 and (repeated := repeated_columns(proposal.tables[0], tables)):
            cells = positions_of(source for column in repeated for source in column.sources())
            yield Proposal((), frozenset(), dict.fromkeys(cells, "it repeats the table"))
        else:
            yield proposal


def _says_whose(table: Table) -> bool:
    """Whether a table has more than results and distances, which alone are no transmitter's."""
    return bool(table.kinds & _OF_A_TRANSMITTER) or _only_lists(table) or table.block.layout != "table"


def _titled(table: Table, page: Page) -> Table:
    """Drop a title that has turned out to be a cell of another region."""
    source = table.title.source if table.title else None
    return replace(table, title=None) if source and (source.row, source.column) in page.taken else table


def _only_lists(table: Table) -> bool:
    """Whether a table is such as one of antennas and their gains."""
    return not table.kinds & (SOURCES | OUTCOMES)
