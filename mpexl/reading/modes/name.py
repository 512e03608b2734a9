"""A mode's name, and the other labels of its row."""

import re

from mpexl.model.calculation import Mode
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import AUTHORITIES
from mpexl.reading.language.lexicon import Concepts, concepts, words
from mpexl.reading.language.text import normalise, ticked
from mpexl.reading.language.topics import mentions
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.figure import RowEntry
from mpexl.reading.plans.plan import BY_CAPTION, TablePlan
from mpexl.reading.quantities import NAMES, Kind
from mpexl.sheets import address

_NAMING: tuple[Kind, ...] = ("mode", "name", "radio", "band", "module")  # the first that a row has is its name
_NAMES = sorted(NAMES)
_IN_EVERY_TITLE: Concepts = frozenset({"mpe", "calculated", "evaluated", "exposure", "result"})
_FIELDS: tuple[Kind, ...] = ("field", "magnetic")
_KINDS_OF_POSITIONS: tuple[Kind | None, ...] = (
    "condition",
    "mode",
    "name",
    None,
)  # what a column of them may be read as
_PLACE = re.compile(r"\b(?:position|side|face|surface|point|(?:test|probe|measur\w+) location)s?$")
_LONGEST_TITLE = 60  # characters
_LONGEST_NAME, _LONGEST_UNKNOWN_NAME = 6, 3  # words, with and without a band or a technology among them


def read_name(record: Record, table: TablePlan, row: int) -> None:
    """Set the mode's name, its labels and the cell that stands for it."""
    mode = record.mode
    _read_labels(record, row)
    heading = table.subtitles[row] or table.title
    if heading and len(heading.text) < _LONGEST_TITLE:
        mode.labels["title"] = heading.text
    if kind := next(filter(mode.labels.__contains__, _NAMING), None):
        entries = record.entries[kind]
        entry = entries[0] if len(entries) == 1 else next(entry for entry in entries if entry.slot.text)
        mode.name = _band_name(mode.labels[kind], entry) if kind == "band" else mode.labels[kind]
        if kind == "radio" and "band" in mode.labels:  # or all of a cellular radio's rows would have one name
            mode.name += f" {_band_name(mode.labels['band'], record.entries['band'][0])}"
        mode.source = entry.slot.source
    elif heading and (table.subtitles[row] or table.block.layout == "form" or technologies(heading.text)):
        mode.name = _as_a_name(heading.text)
    _name_after_sheet(mode, table.block.sheet)
    if table.block.layout == "table":  # the name may be merged down from a row above
        own_row = max([column.slots[row].source.row for column in table.columns if column.rule != BY_CAPTION])
        if own_row != mode.source.row:
            mode.source = mode.source._replace(row=own_row, address=address(own_row, mode.source.column))
    position = _probe_position(record)
    if position:
        mode.labels["position"] = position
    if mode.name and mode.name != position:
        mode.labels["named"] = mode.name
        if position:
            mode.name += f", {position}"
    else:
        name_the_nameless(mode)


def radio_name(mode: Mode) -> str:
    """What a mode's radio is called: as in the Radio column, or in a Band column with "BLE" or "5 GHz Wi-Fi" in it.

    It is only a name. Which rows are one radio is decided without the Band column.
    """
    band = mode.labels.get("band", "")
    if "radio" not in mode.labels and technologies(band) and band != mode.labels.get("named"):
        return band
    return mode.labels.get("radio", mode.name)


def _probe_position(record: Record) -> str:
    """Where a row's field was measured, such as "Top". It tells the rows apart, but names no source of its own."""
    if not any(entry.column.at_people for kind in _FIELDS for entry in record.entries.get(kind, ())):
        return ""
    for entry in (entry for kind in _KINDS_OF_POSITIONS for entry in record.entries.get(kind, ())):
        is_a_place = entry.label.kind == "condition" or mentions(entry.slot.text, "probe_position")
        if entry.slot.text and is_a_place and _PLACE.search(normalise(entry.label.text)):
            record.watch(entry.slot)
            return entry.slot.text
    return ""


def _name_after_sheet(mode: Mode, sheet: str) -> None:
    """Add the sheet's name to a mode's title if only that names a technology, as a sheet called "WLAN" does."""
    if len(technologies(sheet)) == 1 and not technologies(" ".join(mode.labels.values())):
        mode.labels["title"] = f"{sheet} {mode.labels.get('title', '')}".strip()


def name_the_nameless(mode: Mode) -> None:
    """Call a mode that nothing names after its probe's position or its frequency, or else after its row."""
    if "named" not in mode.labels:
        place = mode.labels.get("position") or (f"{mode.band} MHz" if mode.band else f"Row {mode.source.row}")
        mode.name = f"{place} {mode.labels.get('antenna', '')}".strip()


def _read_labels(record: Record, row: int) -> None:
    """Copy the row's names into the mode's labels, and watch their cells."""
    labels = record.mode.labels
    for kind in _NAMES:
        if kind in record.entries:
            if texts := record.texts(kind):
                labels[kind] = " ".join([ticked(text) or text for text in texts])
            for entry in record.entries[kind]:
                record.watch(entry.slot)
    if len(labels.get("antenna", "")) == 1:
        headers = (entry.label for entry in record.entries["antenna"])
        if any(label.says("total") or "chain" in normalise(label.text) for label in headers):
            labels["antenna"] = f"Chain {labels['antenna']}"
    if record.has("unused") and (variant := record.texts("unused")):
        labels["variant"] = " ".join(text for text in variant if text != str(row + 1))


def _band_name(text: str, entry: RowEntry) -> str:
    """The name of a mode that only a band names, such as "Band 13" or "2.4 GHz"."""
    if entry.label.unit and not text[-1].isalpha():
        return f"{text} {entry.label.unit.symbol}"
    return f"Band {text}" if text.isdigit() else text


def _as_a_name(title: str) -> str:
    """What is left of a title without the words that every title has, if that could be a radio's name."""
    kept = [word for word in title.split() if not (concepts(word) and concepts(word) <= _IN_EVERY_TITLE)]
    name = " ".join(kept).strip(" :：-").removeprefix("For ")
    if concepts(name).intersection(AUTHORITIES):
        return ""
    if find_band(name) or technologies(name):
        return name if len(kept) <= _LONGEST_NAME else ""
    has_unknown_word = any(not word.concepts for word in words(normalise(name)))
    return name if len(kept) <= _LONGEST_UNKNOWN_NAME and has_unknown_word else ""
