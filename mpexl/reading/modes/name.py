"""A mode's name, and the other labels of its row."""

from mpexl.model.calculation import Mode
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.language.labels import AUTHORITIES
from mpexl.reading.language.lexicon import concepts, words
from mpexl.reading.language.text import normalise, ticked
from mpexl.reading.modes.figure import Entry
from mpexl.reading.modes.record import Record
from mpexl.reading.quantities import NAMES
from mpexl.reading.regions.table import Table
from mpexl.sheets import address

_NAMING = ("mode", "name", "radio", "band", "module")  # the first that a row has is its name
_IN_EVERY_TITLE = {"mpe", "calculated", "evaluated", "exposure", "result"}


def read_name(record: Record, table: Table, row: int) -> None:
    """A mode that nothing names is called after its row, until its frequency is known."""
    mode = record.mode
    _read_labels(record, row)
    heading = table.subtitles[row] or table.title
    if heading and len(heading.text) < 60:
        mode.labels["title"] = heading.text
    if kind := next((kind for kind in _NAMING if kind in mode.labels), None):
        entry = next(entry for entry in record.entries[kind] if entry.slot.text)
        mode.name = _band_name(mode.labels[kind], entry) if kind == "band" else mode.labels[kind]
        mode.source = entry.slot.source
    elif heading and (table.subtitles[row] or table.block.layout == "form" or technologies(heading.text)):
        mode.name = _as_a_name(heading.text)
    _name_after_sheet(mode, table.block.sheet)
    if table.block.layout == "table":  # the name may be merged down from a row above
        own_row = max(entry.slot.source.row for entries in record.entries.values() for entry in entries)
        mode.source = mode.source._replace(row=own_row, address=address(own_row, mode.source.column))
    if mode.name:
        mode.labels["named"] = mode.name
    name_the_nameless(mode)
    mode.limb = concepts(mode.labels.get("condition", "")) & {"limb", "trunk"} == {"limb"}


def _name_after_sheet(mode: Mode, sheet: str) -> None:
    """On a sheet called "WLAN", the modes that name no technology are WLAN's."""
    if len(technologies(sheet)) == 1 and not technologies(" ".join(mode.labels.values())):
        mode.labels["title"] = f"{sheet} {mode.labels.get('title', '')}".strip()


def name_the_nameless(mode: Mode) -> None:
    if "named" not in mode.labels:
        place = f"{mode.band} MHz" if mode.band else f"Row {mode.source.row}"
        mode.name = f"{place} {mode.labels.get('antenna', '')}".strip()


def _read_labels(record: Record, row: int) -> None:
    labels = record.mode.labels
    for kind in sorted(NAMES):
        if texts := record.texts(kind):
            labels[kind] = " ".join(ticked(text) or text for text in texts)
        for entry in record.entries.get(kind, ()):
            record.watch(entry.slot)
    numbers_chains = any(
        entry.label.says("total") or "chain" in normalise(entry.label.text)
        for entry in record.entries.get("antenna", ())
    )
    if numbers_chains and len(labels.get("antenna", "")) == 1:
        labels["antenna"] = f"Chain {labels['antenna']}"
    if variant := record.texts("unused"):
        labels["variant"] = " ".join(text for text in variant if text != str(row + 1))


def _band_name(text: str, entry: Entry) -> str:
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
        return name if len(kept) <= 6 else ""
    return name if len(kept) <= 3 and any(not word.concepts for word in words(normalise(name))) else ""
