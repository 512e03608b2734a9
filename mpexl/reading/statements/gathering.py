"""Collecting what the text outside the tables says, from every sheet."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from mpexl.model.calculation import Note, Printed, PrintedArray, Source
from mpexl.reading.language.cues import cues
from mpexl.reading.modes.neighbourhood import as_captions
from mpexl.reading.quantities import SOURCES
from mpexl.reading.regions import Regions
from mpexl.reading.regions.page import Page
from mpexl.reading.simultaneous.lists import declarations_on
from mpexl.reading.statements.captions import Caption, captions_on
from mpexl.reading.statements.conclusions import printed_sums, safe_distances_apart
from mpexl.reading.statements.details import details_in
from mpexl.reading.statements.figures_apart import arrays_on, sums_beside
from mpexl.sheets import AsideKind

_SPOKEN = (AsideKind.COMMENT, AsideKind.TEXT_BOX, AsideKind.MARGIN)


class Gathered(NamedTuple):
    """What the text outside the tables says, over all sheets."""

    notes: list[Note]  # all text that no table holds and that is not struck out
    captions: list[Caption]  # the inputs among it
    details: dict[str, list[Note]]  # of the product, by kind
    declarations: list[Note]  # of what transmits together
    sums: list[Printed]
    quoted: set[Source]  # the titles of limit tables
    arrays: list[PrintedArray]


def gather(sheets: Sequence[Regions]) -> Gathered:
    """Collect the notes of every sheet, and what they give of inputs, details, declarations and results."""
    gathered = Gathered([], [], defaultdict(list), [], [], set(), [])
    for regions in sheets:
        page, lines, loose = regions.page, list(regions.lines), regions.page.loose_notes()
        tables = sorted([*regions.tables, *regions.lookups], key=lambda table: (table.first_row, table.left))
        notes = [note for note in loose if _stands(page, note.source)]
        asides = [
            Note(page.slot(*aside.position).source, aside.text) for aside in page.sheet.asides if aside.kind in _SPOKEN
        ]
        gathered.notes.extend(notes + asides)
        gathered.captions.extend(each for each in captions_on(page, lines, loose) if not _is_a_rules_figure(each))
        gathered.captions.extend(caption for table in regions.lookups for caption in as_captions(table))
        for kind, note in details_in(page, lines):
            gathered.details[kind].append(note)
        declarations = list(declarations_on(page, notes, asides, tables))
        gathered.declarations.extend(declarations)
        sums = list(printed_sums(page, lines, notes, list(regions.tables)))
        known = {each.source for each in sums}
        gathered.sums.extend([*sums, *(each for each in sums_beside(page, declarations) if each.source not in known)])
        gathered.arrays.extend(arrays_on(page, notes, tables))
        gathered.quoted.update(note.source for each in regions.quoted for note in (each.title, *each.subtitles) if note)
    gathered.notes.extend(safe_distances_apart(sheets))
    return gathered


def _is_a_rules_figure(caption: Caption) -> bool:
    """Whether a power stands in a cited rule about any source, as the 1 mW of an exemption does."""
    cued = cues(str(caption.slot.source.content))
    return caption.label.kind in SOURCES and cued >= {"law", "citation", "generic"} and "this_product" not in cued


def _stands(page: Page, source: Source) -> bool:
    """Whether a cell is not struck out. Text that is states nothing, although the ledger still tries it."""
    cell = page.sheet.cells.get((source.row, source.column))
    return not (cell and cell.struck)
