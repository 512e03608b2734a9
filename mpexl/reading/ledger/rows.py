"""Cells of a table that are harmless in their own column, but not beside the rest of their row."""

import re
from collections.abc import Iterator

from mpexl.model.ledger import Threat
from mpexl.reading.language import units
from mpexl.reading.language.cues import cues
from mpexl.reading.language.text import normalise
from mpexl.reading.ledger.product import KnownModes
from mpexl.reading.ledger.sentences import Judgement
from mpexl.reading.plans.plan import ColumnPlan, TablePlan
from mpexl.reading.quantities import INPUTS
from mpexl.reading.regions.table import Slot

_CHAINS = re.compile(r"(?<![\w.])(\d\d?) ?(?:t\d\d?r|tx\b|x ?\d\b)")  # "4T4R", "2 TX", "2x2"

Rows = list[tuple[int, ...]]  # the modes that each row is about
Found = Iterator[tuple[ColumnPlan, Slot, Threat]]


def judge_across_columns(plan: TablePlan, rows: Rows, known: KnownModes) -> Iterator[tuple[Slot, Judgement]]:
    """The cells that another column of their table makes unexplained."""
    for find in (_uncounted_chains, _second_radios, _rival_distances):
        for column, slot, threat in find(plan, rows, known):
            yield slot, Judgement("", (threat,), f"{column.label.text}: {slot.text}")


def _uncounted_chains(plan: TablePlan, rows: Rows, known: KnownModes) -> Found:
    """Find a count such as "4T4R" beside a power that is given for each path."""
    if not all("part" in cues(column.label.text) for column in plan.of_kind("power")) or "power" not in plan.kinds:
        return
    for column in (each for each in plan.columns if each.kind not in INPUTS):
        for slot, modes in zip(column.slots, rows, strict=True):
            count = int(chains[1]) if (chains := _CHAINS.search(normalise(slot.text))) else 0
            if uncounted := tuple(index for index in modes if known.modes[index].chains < count):
                yield column, slot, Threat("factor", uncounted, count)


def _second_radios(plan: TablePlan, rows: Rows, known: KnownModes) -> Found:
    """Find rows that are read as one radio's alternatives, although a column gives them different hardware."""
    for column in plan.columns:
        if column.kind in INPUTS | {"radio", "mode"} or "hardware" not in cues(column.label.text):
            continue
        first_of: dict[object, str] = {}
        for slot, modes in zip(column.slots, rows, strict=True):
            if len(modes) == 1 and not slot.blank and not slot.amounts:
                mode = known.modes[modes[0]]
                if first_of.setdefault(mode.labels.get("radio", mode.name), slot.text) != slot.text:
                    yield column, slot, Threat("words", modes)


def _rival_distances(plan: TablePlan, rows: Rows, known: KnownModes) -> Found:
    """Find any other length that is typed in a row whose distance is struck out."""
    distances = plan.of_kind("distance")
    struck = sorted(
        {row for each in distances for row, slot in enumerate(each.slots) if slot.cell and slot.cell.struck}
    )
    for column in plan.columns:
        unit = column.label.unit
        if column in distances or not unit or unit.dimension != "length":
            continue
        for row in struck:
            slot = column.slots[row]
            if slot.amounts and not slot.is_formula:
                yield column, slot, Threat("distance", rows[row], units.bounded_internal(slot.amounts[0].value, unit))
