"""A mode's name and frequencies."""

import re

from mpexl.model.calculation import Band, Note, Shift, Source, Unit
from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.bands import find_band, spanning, technologies
from mpexl.reading.language.lexicon import concepts, words
from mpexl.reading.language.text import normalise, one_line
from mpexl.reading.layouts.table import Table
from mpexl.reading.modes.record import Entry, Record

_SANE_MHZ = (0.001, 3e6)
_HF_ISM_MHZ = ((0.1, 0.21), (6.7, 6.8), (13.5, 13.6), (26.9, 27.3), (40.6, 40.7))
_GHZ_IN_DISGUISE = ((2.4, 2.5), (5.15, 5.9))
_TITLE_WORDS = {"mpe", "calculated", "evaluated", "exposure", "result"}


def read_name(record: Record, table: Table, row: int) -> None:
    mode = record.mode
    for kind in ("mode", "radio", "band", "antenna", "module", "product", "condition", "channel", "name", "fcc_id"):
        if texts := record.texts(kind):
            mode.labels[kind] = " ".join(texts)
        for entry in record.entries.get(kind, ()):
            record.watch(entry.slot)
    if variant := record.texts("unused"):
        mode.labels["variant"] = " ".join(text for text in variant if not text.isdigit() or int(text) != row + 1)
    heading = table.subtitles[row] or table.title
    if heading and len(heading.text) < 60:
        mode.labels["title"] = heading.text
    kind = next((kind for kind in ("mode", "name", "radio", "band", "module") if kind in mode.labels), None)
    if kind:
        mode.name = mode.labels[kind]
        mode.source = next(entry.slot.source for entry in record.entries[kind] if entry.slot.text)
        if kind == "band" and (unit := record.entries[kind][0].label.unit):
            mode.name += "" if mode.name[-1].isalpha() else f" {unit.symbol}"
        elif kind == "band" and mode.name.isdigit():
            mode.name = f"Band {mode.name}"
    elif heading and (table.subtitles[row] or table.block.layout == "form" or technologies(heading.text)):
        mode.name = _as_a_name(heading.text)
    if mode.name:
        mode.labels["named"] = mode.name
    if table.block.layout == "table":
        own_row = max(entry.slot.source.row for entries in record.entries.values() for entry in entries)
        mode.source = mode.source._replace(row=own_row, address=re.sub(r"\d+", str(own_row), mode.source.address))
    mode.limb = "limb" in concepts(mode.labels.get("condition", ""))


def _as_a_name(title: str) -> str:
    """A title without the words that every title has."""
    kept = [word for word in title.strip(" :：").split() if not (concepts(word) and concepts(word) <= _TITLE_WORDS)]
    name = " ".join(kept).strip(" :：-")
    specific = find_band(name) or technologies(name) or any(not word.concepts for word in words(normalise(name)))
    return name if specific and len(kept) <= 6 and not concepts(name) & {"FCC", "ISED", "EU"} else ""


def read_frequency(record: Record, table: Table, row: int, captions: list[Note]) -> None:
    """`captions` are texts that may name the table's band, the most likely first."""
    mode = record.mode
    context = " ".join(mode.labels.get(kind, "") for kind in ("mode", "name", "radio", "title"))
    named = find_band(" ".join(mode.labels.get(kind, "") for kind in ("mode", "name", "radio", "channel")), context)
    entries = [entry for entry in record.entries.get("frequency", ()) if not entry.slot.blank]
    bands = [_of_cell(record, entry, table, named, context) for entry in entries]
    of_column = _of_band_column(record, context)
    heading = table.subtitles[row] or table.title
    of_title = find_band(heading.text, context) if heading and len(heading.text) < 80 else None
    mode.named_band = of_column or named or of_title
    if None in bands:
        record.gap("frequency", entries[bands.index(None)])
    elif bands:
        _choose(record, entries, [band for band in bands if band], of_column or of_title)
    else:
        _without_frequency(record, of_column, named, [*filter(None, [heading]), *captions], context)
    if not mode.name:
        antenna = mode.labels.get("antenna")
        mode.name = " ".join(filter(None, [f"{mode.band} MHz" if mode.band else f"Row {mode.source.row}", antenna]))


def _choose(record: Record, entries: list[Entry], bands: list[Band], named: Band | None) -> None:
    """A prediction frequency is reported, and the band around it is tried as well."""
    points = [band for band in bands if band.low_mhz == band.high_mhz]
    ranges = [band for band in bands if band not in points]
    record.mode.band = band = spanning(points if len(points) == 1 else bands)
    wider = spanning(ranges) or (named if named and band and named.overlaps(band, 0.01) else None)
    if len(points) == 1 and band and wider:
        assumed = "The limit is taken at the prediction frequency, and not at the strictest frequency of the band."
        remedy = "Enter the band's range as the frequency."
        source = entries[bands.index(points[0])].slot.source
        record.doubt("prediction_frequency", source, assumed, remedy, worse=Shift(band=spanning([band, wider])))


def _of_cell(record: Record, entry: Entry, table: Table, named: Band | None, context: str) -> Band | None:
    record.watch(entry.slot)
    amounts, text = entry.slot.amounts, entry.slot.text
    if not amounts:
        return find_band(text, context or "band") or find_band(f"{text} {(entry.label.unit or units.MHZ).symbol}")
    if len(amounts) == 1 and amounts[0].unit == units.GHZ and amounts[0].digit >= 0.1 and not amounts[0].last:
        return find_band(text)  # "2.4 GHz" names a band
    if entry.label.says("channel"):
        largest = max(amount.value for amount in amounts)
        amounts = tuple(amount for amount in amounts if amount.value > largest / 8)
    shared = amounts[-1].unit or entry.label.unit
    bands = [_in_mhz(record, entry, amount, amount.unit or shared, named) for amount in amounts]
    return spanning(band for band in bands if band) if all(bands) else None


def _in_mhz(record: Record, entry: Entry, amount: Amount, unit: Unit | None, named: Band | None) -> Band | None:
    if (unit and unit.dimension != "frequency") or amount.bound:
        return None
    ends = [amount.value, amount.value if amount.last is None else amount.last]
    if unit == units.GHZ:
        ends = [end / 1000 if end > 300 and amount.otherwise is not None else end for end in ends]
    if amount.plus:
        ends = [amount.value - amount.plus, amount.value + amount.plus]
    factor = unit.factor if unit else _likely_factor(record, entry, min(ends), named)
    band = Band(round(min(ends) * factor, 9), round(max(ends) * factor, 9))
    for slip in (1e3, 1e-3):
        mended = Band(round(band.low_mhz * slip, 9), round(band.high_mhz * slip, 9))
        usual = slip > 1 and any(low <= band.low_mhz <= high for low, high in _GHZ_IN_DISGUISE)
        if named and not named.overlaps(band, 0.1) and named.overlaps(mended, 0.05):
            message = f"{record.mode.name}: {band} MHz is implausible, and is read as {mended} MHz. Correct the unit."
            record.warn("implausible_input", entry.slot.source, message)
            return mended
        if unit and (usual or (slip < 1 and band.low_mhz > 3e5)):
            _doubt_scale(record, entry.slot.source, f"{band} MHz is implausible, but is taken as written.", mended)
    return band if _SANE_MHZ[0] <= band.low_mhz and band.high_mhz <= _SANE_MHZ[1] else None


def _likely_factor(record: Record, entry: Entry, number: float, named: Band | None) -> float:
    """Of a frequency without a unit."""
    if number >= 1e6:
        return 1e-6
    if number >= 100 or any(low <= number <= high for low, high in _HF_ISM_MHZ):
        return 1.0
    if any(amount.value >= 100 for amount in entry.column.amounts[:50]) and not named:
        return 1.0
    if not named and not any(low <= number <= high for low, high in _GHZ_IN_DISGUISE):
        assumed = "The frequency has no unit, and is taken to be in GHz."
        _doubt_scale(record, entry.slot.source, assumed, Band(number, number))
    return 1e3 if not named or named.low_mhz >= 300 else 1.0


def _doubt_scale(record: Record, source: Source, assumed: str, other: Band) -> None:
    remedy = "Write the frequency with its unit, or name the band."
    record.doubt("implausible_input", source, assumed, remedy, worse=Shift(band=other), severity="warning")


def _of_band_column(record: Record, context: str) -> Band | None:
    for entry in record.entries.get("band", ()):
        text, unit, amounts = entry.slot.text, entry.label.unit, entry.slot.amounts
        if amounts and not amounts[-1].unit:
            number = amounts[0].value
            if unit:
                text = f"{text} {unit.symbol}"
            elif number.is_integer() and number < 300 and "wlan" not in technologies(context):
                text = f"LTE band {text}" if number != 5 or technologies(context) else ""
            else:
                text += " GHz" if number < 100 else " MHz"
        elif re.fullmatch(r"(b|n|band ?)\d{1,3}", normalise(text)) and "wlan" not in technologies(context):
            text = f"LTE {text}"
        if band := find_band(
            f"{context} {text}" if text.endswith("0 MHz") and "gsm" in technologies(context) and not unit else text,
            context if technologies(context) else "band",
        ):
            return band
    return None


def _without_frequency(
    record: Record, column: Band | None, named: Band | None, captions: list[Note], context: str
) -> None:
    mode = record.mode
    own = column or named
    stated = ((note, find_band(note.text, context)) for note in captions)
    note, band = next(((note, band) for note, band in stated if band), (None, None))
    if note and band and not (own and not (own.low_mhz <= band.low_mhz and band.high_mhz <= own.high_mhz)):
        theirs, ours = technologies(note.text), technologies(context)
        if own or not (theirs and ours and theirs.isdisjoint(ours)):
            mode.band = band
            mode.parsed += [note.source] if note.source.row else []
            if own and own != band:
                assumed = f'The frequency is taken from "{one_line(note.text, 40)}".'
                record.doubt(
                    "prediction_frequency", mode.source, assumed, "Add a frequency column.", worse=Shift(band=own)
                )
    mode.band = mode.band or own
    blank = record.entries.get("frequency")
    if mode.band is None:
        record.gap("frequency", blank[0] if blank else None)
    elif blank:
        message = f"{mode.name}: the frequency is blank, so its band is used: {mode.band} MHz."
        record.warn("band_assumed", blank[0].slot.source, message)
