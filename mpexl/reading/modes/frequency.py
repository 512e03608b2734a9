"""A mode's frequencies."""

import re

from mpexl.model.calculation import Band, Note, Shift, Source, Unit
from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.bands import CELLULAR, find_band, spanning, technologies
from mpexl.reading.language.text import normalise, one_line
from mpexl.reading.modes.figure import Entry
from mpexl.reading.modes.record import Record
from mpexl.reading.regions.table import Table
from mpexl.sheets import Origin

_SANE_MHZ = (0.001, 3e6)
_HF_ISM_MHZ = ((0.1, 0.21), (6.7, 6.8), (13.5, 13.6), (26.9, 27.3), (40.6, 40.7))
_GHZ_IN_DISGUISE = ((2.4, 2.5), (5.15, 5.9))
_NAMES_OF_BANDS_GHZ = (2.4, 5, 6, 60)
_DUPLEX_SPACING = 0.3  # a base station sends this far from the uplink, at most
_WIFI = Band(2400, 7125)


def read_frequency(record: Record, table: Table, row: int, captions: list[Note]) -> None:
    """`captions` are texts that may name the table's band, the most likely first."""
    mode = record.mode
    context = " ".join(mode.labels.get(kind, "") for kind in ("mode", "name", "radio", "title"))
    named = find_band(" ".join(mode.labels.get(kind, "") for kind in ("mode", "name", "radio", "channel")), context)
    expected = named or (_WIFI if "wlan" in technologies(context) else None)
    entries = [entry for entry in record.entries.get("frequency", ()) if not entry.slot.blank]
    bands = [_of_cell(record, entry, expected, context) for entry in entries]
    of_column = next(filter(None, (_of_band_cell(entry, context) for entry in record.entries.get("band", ()))), None)
    heading = table.subtitles[row] or table.title
    of_title = find_band(heading.text, context) if heading and len(heading.text) < 80 else None
    mode.named_band = of_column or named or of_title
    if None in bands:
        record.gap("frequency", entries[bands.index(None)])
    elif bands:
        several = named if named and named.high_mhz > named.low_mhz * (1 + _DUPLEX_SPACING) else None  # "LTE B2/B12"
        around = of_column or (several if technologies(context) & CELLULAR else None) or of_title
        _choose(record, entries, [band for band in bands if band], around)
        _doubt_stray(record, entries[0].slot.source, of_column or named)
    else:
        narrower = named and of_column and of_column.low_mhz <= named.low_mhz and named.high_mhz <= of_column.high_mhz
        _without_frequency(
            record, named if narrower else of_column or named, [*filter(None, [heading]), *captions], context
        )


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


def _doubt_stray(record: Record, source: Source, named: Band | None) -> None:
    band = record.mode.band
    if band and named and not band.overlaps(named, _DUPLEX_SPACING):
        assumed, worse = (
            f"The frequency lies outside the band that the row names ({named} MHz).",
            spanning([band, named]),
        )
        record.doubt("implausible_input", source, assumed, "Correct one.", worse=Shift(band=worse), severity="warning")


def _of_cell(record: Record, entry: Entry, named: Band | None, context: str) -> Band | None:
    record.watch(entry.slot)
    amounts, text = entry.slot.amounts, entry.slot.text
    if entry.slot.cell and entry.slot.cell.origin is Origin.DATE:
        return None
    if not amounts:
        return find_band(text, context or "band") or find_band(f"{text} {(entry.label.unit or units.MHZ).symbol}")
    first = amounts[0]
    if len(amounts) == 1 and first.unit == units.GHZ and first.value in _NAMES_OF_BANDS_GHZ and not first.last:
        return find_band(text, "band")
    if entry.label.says("channel"):
        largest = max(amount.value for amount in amounts)
        amounts = tuple(amount for amount in amounts if amount.value > largest / 8) or amounts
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


def _of_band_cell(entry: Entry, context: str) -> Band | None:
    """A bare number under "Band" is a frequency or the number of a cellular band, as its row suggests."""
    text, amounts, known = entry.slot.text, entry.slot.amounts, technologies(context)
    if amounts and not amounts[-1].unit:
        number = amounts[0].value
        if entry.label.unit:
            text = f"{text} {entry.label.unit.symbol}"
        elif number.is_integer() and number < 300 and "wlan" not in known:
            text = f"LTE band {text}" if number != 5 or known else ""  # 5 alone may be Wi-Fi
        elif "gsm" in known:
            text = f"GSM {text} MHz"
        else:
            text += " GHz" if number < 100 else " MHz"
    elif re.fullmatch(r"(b|n|band ?)\d{1,3}", normalise(text)) and "wlan" not in known:
        text = f"LTE {text}"
    return find_band(text, context if known else "band")


def _without_frequency(record: Record, own: Band | None, captions: list[Note], context: str) -> None:
    """`own` is the band that the row names. A caption may narrow it."""
    mode = record.mode
    mode.band = own
    stated = ((note, band) for note in captions if (band := find_band(note.text, context)))
    note, band = next(stated, (None, None))
    if note and band and _fits(note, band, own, context):
        mode.band = band
        mode.parsed += [note.source] if note.source.row else []
        if own and own != band:
            assumed, remedy = f'The frequency is taken from "{one_line(note.text, 40)}".', "Add a frequency column."
            record.doubt("prediction_frequency", mode.source, assumed, remedy, worse=Shift(band=own))
    blank = record.entries.get("frequency")
    if mode.band is None:
        record.gap("frequency", blank[0] if blank else None)
    elif blank:
        message = f"{mode.name}: the frequency is blank, so its band is used: {mode.band} MHz."
        record.warn("band_assumed", blank[0].slot.source, message)


def _fits(caption: Note, band: Band, own: Band | None, context: str) -> bool:
    if own:
        return own.low_mhz <= band.low_mhz and band.high_mhz <= own.high_mhz
    theirs, ours = technologies(caption.text), technologies(context)
    return not (theirs and ours and theirs.isdisjoint(ours))
