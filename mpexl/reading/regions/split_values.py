"""Values that do not have one cell each: `2402 | ~ | 2480`, `18 | ± | 1` and `20 | cm`, or `BLE&2402`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.regions.headers import Header, Heading
from mpexl.reading.regions.page import Page, unit_in
from mpexl.reading.regions.table import Column, Slot

_TO = re.compile(r"[-~～–]|to")
_CONNECTOR = re.compile(rf"{_TO.pattern}|±|\+ ?/? ?-")
_NAME_AND_FREQUENCY = re.compile(r"(.*?[^\W\d_].*?) ?[&/@,:_(] ?(\d[-~\d. ]*(?:[kMG]Hz)?)\)?", re.IGNORECASE)
_ROWS_TRIED = 5  # for a value that runs on beyond the last heading


def is_connector(text: str) -> bool:
    """Whether a text only joins the two parts of a range or of a tolerance."""
    return _CONNECTOR.fullmatch(text.strip()) is not None


def with_unheaded(page: Page, header: Header, rows: Sequence[int]) -> Header:
    """Widen a header whose last heading stands over only the first cell of its value."""
    beyond = [page.slot(row, header.right + 1) for row in rows[:_ROWS_TRIED]]
    if any(unit_in(slot.cell) or (slot.amounts and slot.amounts[0].bound == "±") for slot in beyond):
        extra = 1  # a unit, or a tolerance
    elif any(map(is_connector, _as_typed(beyond))):
        extra = 2  # a connector, and what follows it
    else:
        extra = 0
    added = (Heading(header.right + 1 + place, Label("", None), ()) for place in range(extra))
    return header._replace(headings=(*header.headings, *added))


def glued(columns: Sequence[Column]) -> list[Column]:
    """Drop the columns of units and connectors, and label the cells that follow a connector."""
    kept = [column for column in columns[:1] if column.headers or any(_as_typed(column.slots))]
    connector = ""
    for column in columns[1:]:
        continues = bool(kept) and (not column.headers or column.headers[0] in kept[-1].headers)
        shares_its_label = continues and column.headers in ((), kept[-1].headers)
        if kept and _holds_units(column):
            kept[-1] = replace(kept[-1], slots=tuple(map(_in_unit, kept[-1].slots, column.slots)))
        elif shares_its_label and (texts := [*_as_typed(column.slots)]) and all(map(is_connector, texts)):
            connector = texts[0]
        elif continues and (connector or _holds_tolerances(column)):
            is_a_range = _TO.fullmatch(connector)
            label = kept[-1].label if is_a_range else read_label("Tolerance (dB)")
            if shares_its_label and not is_a_range:
                kept[-1] = replace(kept[-1], label=kept[-1].label.as_target())
            kept.append(replace(column, label=label, headers=column.headers or kept[-1].headers))
            connector = ""
        elif column.headers or any(_as_typed(column.slots)):
            kept.append(column)
            connector = ""
    return kept


def with_names_apart(columns: Iterable[Column]) -> Iterator[Column]:
    """Make two columns of one such as "Mode & frequency" that holds `BLE&2402`."""
    for column in columns:
        if column.kind != "frequency" or not column.label.says("mode", "channel"):
            yield column
            continue
        splits = [None if slot.amounts else _NAME_AND_FREQUENCY.fullmatch(slot.text) for slot in column.slots]
        pairs = list(zip(column.slots, splits, strict=True))
        if any(splits):
            names = tuple(Slot.part(slot.source, parts[1] if parts else "") for slot, parts in pairs)
            yield Column(read_label("Mode" if column.label.says("mode") else "Channel"), column.headers, names)
        yield replace(column, slots=tuple(Slot.part(slot.source, parts[2]) if parts else slot for slot, parts in pairs))


def _as_typed(slots: Iterable[Slot]) -> Iterator[str]:
    return (str(slot.cell.value).strip() for slot in slots if slot.cell)


def _holds_units(column: Column) -> bool:
    return all(cell.blank or unit_in(cell.cell) for cell in column.slots) and any(
        not slot.blank for slot in column.slots
    )


def _holds_tolerances(column: Column) -> bool:
    return {amount.bound for amount in column.amounts} == {"±"}


def _in_unit(slot: Slot, beside: Slot) -> Slot:
    return slot.in_unit(unit_in(beside.cell), beside.source)
