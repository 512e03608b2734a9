"""The cells of a table that may say more than its plan reads: names, remarks and columns that are not understood."""

import re
from collections.abc import Iterator

from mpexl.model.ledger import Threat
from mpexl.physics import from_db
from mpexl.reading.language import units
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.ledger.passages import Passage
from mpexl.reading.ledger.product import KnownModes
from mpexl.reading.ledger.sentences import Judgement, judge
from mpexl.reading.plans.plan import ColumnPlan
from mpexl.reading.quantities import INPUTS, NAMES
from mpexl.reading.regions.table import Slot

_IN_BRACKETS = re.compile(r"[(（]([^()（）]*[^\W\d]{4}[^()（）]*)[)）]")
_MOST_CHAINS = 64
_LEAST_BOOSTER_DB = 30  # an amplifier after a radio has less gain than this
_COUNTED = re.compile(
    r"(?:chain|port|carrier|radio|module|unit|sector|stream|antenna|transmitter|element|board|path|beam|layer|output)s\b"
    r"|(?:simultaneous|concurrent|active|aggregated|bonded|parallel) (?:\w+ )?channels"
)
_MOST_DECIBELS = 120


def judge_column(
    column: ColumnPlan, modes: list[tuple[int, ...]], known: KnownModes
) -> Iterator[tuple[Slot, Judgement]]:
    """Give the cells of a column that are unexplained. `modes` are those that each of its rows is about."""
    is_a_count = _multiplies(column)
    if (column.kind == "unused" and not is_a_count) or _counts_rows(column):
        return
    for slot, of_row in zip(column.slots, modes, strict=True):
        is_text = slot.cell is not None and isinstance(slot.cell.value, str)
        if is_a_count and slot.amounts:
            uncounted = tuple(index for index in of_row if known.modes[index].chains < slot.amounts[0].value)
            if uncounted:
                threat = Threat("factor", uncounted, slot.amounts[0].value)
                yield slot, Judgement("", (threat,), f"{column.label.text}: {slot.text}")
        elif of_row and slot.cell and (is_text or column.kind is None):
            judgement = _judge_cell(column, slot, of_row, known)
            if judgement and judgement.threats:
                yield slot, judgement


def _multiplies(column: ColumnPlan) -> bool:
    """Whether a column counts radios, ports or carriers, although it is not read as the number of antennas."""
    label = column.label.text
    if column.kind == "antennas" or read_label(label).unit or not _COUNTED.search(normalise(label)):
        return False
    return all(not each.unit and each.value.is_integer() and 1 <= each.value <= _MOST_CHAINS for each in column.amounts)


def _counts_rows(column: ColumnPlan) -> bool:
    """Whether an unknown column only numbers its rows: 1, 2, 3 and so on."""
    values = [amount.value for amount in column.amounts] if column.kind is None else []
    return bool(values) and values == list(range(1, len(values) + 1))


def _judge_cell(column: ColumnPlan, slot: Slot, modes: tuple[int, ...], known: KnownModes) -> Judgement | None:
    label = column.label.text
    if column.kind in INPUTS:
        remark = " ".join(_IN_BRACKETS.findall(slot.text))
        return judge(Passage(slot.source, remark, modes=modes), known) if remark else None
    if column.kind is None and slot.amounts and not slot.amounts[0].unit:
        return _judge_unknown_number(column, slot, modes, known)
    if column.kind in NAMES:
        return judge(Passage(slot.source, slot.text, modes=modes), known, placed=True, only_figures=True)
    is_read = column.kind not in (None, "remark")
    if is_read and slot.amounts:
        return None
    return judge(Passage(slot.source, slot.text, "" if column.kind else label, modes=modes), known, placed=is_read)


def _judge_unknown_number(column: ColumnPlan, slot: Slot, modes: tuple[int, ...], known: KnownModes) -> Judgement:
    """Judge a number under an unknown label. It may add decibels or count chains, unless it is a formula."""
    label, number = column.label, slot.amounts[0].value
    text = f"{label.text or 'A column without a header'}: {slot.text}"
    if label.unit and label.unit != units.DB and label.unit.dimension != "numeric":
        with_unit = Passage(slot.source, f"{slot.text} {label.unit.symbol}", label.text, modes=modes)
        return judge(with_unit, known, placed=True)
    if slot.is_formula or number in (0, 1):
        return Judgement("the lab's working")
    is_worked_out = all(any(each.kind == "density" for each in known.modes[index].printed) for index in modes)
    if label.says("gain") and number >= _LEAST_BOOSTER_DB and is_worked_out:
        return Judgement("a signal booster's gain, from what it receives to the power that is given")
    if label.unit == units.DB:
        threat = Threat("factor", modes, from_db(min(abs(number), _MOST_DECIBELS)))
    elif number.is_integer() and number <= _MOST_CHAINS and label.says("count"):
        threat = Threat("factor", modes, number)
    else:
        threat = Threat("words", modes)
    return Judgement("", (threat,), text)
