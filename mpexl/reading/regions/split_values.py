"""One value that is spread over several cells: `2402 | ~ | 2480`, `18 | ± | 1`, `20 | cm`."""

import re
from dataclasses import replace

from mpexl.reading.language.labels import Label, read_label
from mpexl.reading.regions.headers import Header, Heading
from mpexl.reading.regions.page import Page, unit_in
from mpexl.reading.regions.table import Column, Slot

_TO = re.compile(r"[-~～–]|to")
_CONNECTOR = re.compile(rf"{_TO.pattern}|±|\+ ?/? ?-")


def with_unheaded(page: Page, header: Header, rows: list[int]) -> Header:
    """The last heading may stand over only the first cell of its value."""
    beyond = [page.slot(row, header.right + 1) for row in rows]
    if any(unit_in(slot.cell) or (slot.amounts and slot.amounts[0].bound == "±") for slot in beyond):
        extra = 1
    else:
        extra = 2 if any(_CONNECTOR.fullmatch(text) for text in _as_typed(beyond)) else 0
    added = [Heading(header.right + 1 + place, Label("", None), []) for place in range(extra)]
    return header._replace(headings=header.headings + added)


def glued(columns: list[Column]) -> list[Column]:
    """Without the columns of units and connectors, and with labels for the cells that follow a connector."""
    kept = [column for column in columns[:1] if column.headers or _as_typed(column.slots)]
    connector = ""
    for column in columns[1:]:
        texts = _as_typed(column.slots)
        continues = bool(kept) and (not column.headers or column.headers[0] in kept[-1].headers)
        if kept and _holds_units(column):
            kept[-1].slots = list(map(_in_unit, kept[-1].slots, column.slots))
        elif continues and texts and all(map(_CONNECTOR.fullmatch, texts)) and column.headers in ([], kept[-1].headers):
            connector = texts[0]
        elif continues and (connector or _holds_tolerances(column)):
            label = kept[-1].label if _TO.fullmatch(connector) else read_label("Tolerance (dB)")
            if label is not kept[-1].label and column.headers in ([], kept[-1].headers):
                kept[-1].label = kept[-1].label.as_target()
            kept.append(replace(column, label=label, headers=column.headers or kept[-1].headers))
            connector = ""
        elif column.headers or texts:
            kept.append(column)
            connector = ""
    return kept


def _as_typed(slots: list[Slot]) -> list[str]:
    return [str(slot.cell.value).strip() for slot in slots if slot.cell]


def _holds_units(column: Column) -> bool:
    return any(not slot.blank for slot in column.slots) and all(s.blank or unit_in(s.cell) for s in column.slots)


def _holds_tolerances(column: Column) -> bool:
    return {amount.bound for amount in column.amounts} == {"±"}


def _in_unit(slot: Slot, beside: Slot) -> Slot:
    return slot.in_unit(unit_in(beside.cell), beside.source)
