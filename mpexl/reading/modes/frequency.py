"""A mode's frequencies."""

import re
from functools import lru_cache

from mpexl.model.calculation import Band, Note, Shift, Source, Unit
from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.bands import CELLULAR, bounds_a_range, find_band, spanning, technologies, without_widths
from mpexl.reading.language.text import normalise, one_line
from mpexl.reading.modes.record import Record
from mpexl.reading.plans.figure import RowEntry
from mpexl.sheets import Origin

_SANE = Band(0.001, 3e6)
_HF_ISM_MHZ = ((0.1, 0.21), (6.7, 6.8), (13.5, 13.6), (26.9, 27.3), (40.6, 40.7))
_GHZ_IN_DISGUISE = ((0.43, 0.47), (0.86, 0.93), (2.4, 2.5), (5.15, 5.9))
_NAMES_OF_BANDS_GHZ = (2.4, 5, 6, 60)
_DUPLEX_SPACING = 0.3  # a base station sends this far from the uplink, at most
_WIFI = Band(2400, 7125)
_RANGES = {"vhf": Band(30, 300), "uhf": Band(300, 3000)}
_RANGE_NAME = re.compile(r"(?<![a-z])[uv]hf(?![a-z])")
_LONGEST_TITLE = 80  # characters
_AT_THE_EDGE, _NEAR_THE_BAND, _IN_THE_BAND = 0.01, 0.1, 0.05  # shares by which a frequency may lie outside a band
_MOST_CHANNEL_SHARE = 1 / 8  # in "CH 6, 2437", a number this far below the largest is the channel's
_MOST_GHZ = 300
_LEAST_BARE_MHZ, _LEAST_BARE_HZ = 100, 1e6  # a smaller number without a unit may be in GHz, a larger one is in Hz
_CELLULAR_BANDS = 300  # they are numbered below this
_WIFI_GHZ = 5  # alone under "Band", it may be Wi-Fi's and not LTE's
_NEAR_ROWS = 20  # a caption that is farther from a mode gives way to one that names its radio
_ROWS_TRIED = 50


def read_frequency(record: Record, heading: Note | None, captions: list[Note]) -> None:
    """Set the mode's band. `heading` is the line that it stands under, and `captions` may name its table's band."""
    mode = record.mode
    label = mode.labels.get
    heading = None if heading and bounds_a_range(heading.text) else heading
    names = f"{label('mode', '')} {label('name', '')} {label('radio', '')}"
    context = f"{names} {label('title', '')}"
    entries = [entry for entry in record.entries.get("frequency", ()) if not entry.slot.blank]
    naming = f"{names} {label('channel', '')}"
    named = find_band(without_widths(naming) if entries else naming, context)
    expected = named or _expected(context)
    bands = [_band_in_cell(record, entry, expected, context) for entry in entries]
    of_column = None
    if "band" in record.entries:
        of_column = next(
            filter(None, (_band_under_band_label(entry, context) for entry in record.entries["band"])), None
        )
    of_title = find_band(heading.text, context) if heading and len(heading.text) < _LONGEST_TITLE else None
    if of_title and named and _spans_several_bands(of_title):
        of_title = named  # the title is about several radios
    mode.named_band = of_column or named or of_title
    if None in bands:
        record.gap("frequency", entries[bands.index(None)])
    elif bands:
        several = named if named and _spans_several_bands(named) else None  # "LTE B2/B12"
        around = of_column or (several if several and technologies(context) & CELLULAR else None) or of_title
        _choose(record, entries, [band for band in bands if band], around)
        _doubt_stray(record, entries[0].slot.source, of_column or named)
    else:
        is_narrower = named and of_column and _lies_in(named, of_column)
        notes = [heading, *captions] if heading else captions
        _without_frequency(record, named if is_narrower else of_column or named, notes, context)


def _spans_several_bands(band: Band) -> bool:
    return band.high_mhz > band.low_mhz * (1 + _DUPLEX_SPACING)


def _lies_in(inner: Band, outer: Band) -> bool:
    return outer.low_mhz <= inner.low_mhz and inner.high_mhz <= outer.high_mhz


@lru_cache(maxsize=4096)
def _expected(names: str) -> Band | None:
    """The wide range in which a mode of this name must lie, if its name gives no band."""
    if name := _RANGE_NAME.search(normalise(names)):
        return _RANGES[name[0]]
    return _WIFI if "wlan" in technologies(names) else None


def _choose(record: Record, entries: list[RowEntry], bands: list[Band], named: Band | None) -> None:
    """Set the band from the row's frequencies. A prediction frequency is used, and the band around it is tried too."""
    if len(bands) == 1 and not named:
        record.mode.band = bands[0]
        return
    points = [band for band in bands if band.low_mhz == band.high_mhz]
    ranges = [band for band in bands if band not in points]
    record.mode.band = band = spanning(points if len(points) == 1 else bands)
    wider = spanning(ranges) or (named if named and band and named.overlaps(band, _AT_THE_EDGE) else None)
    if len(points) == 1 and band and wider:
        assumed = "The limit is taken at the prediction frequency, and not at the strictest frequency of the band."
        remedy = "Enter the band's range as the frequency."
        source = entries[bands.index(points[0])].slot.source
        record.doubt("prediction_frequency", source, assumed, remedy, worse=Shift(band=spanning([band, wider])))


def _doubt_stray(record: Record, source: Source, named: Band | None) -> None:
    """Try the band that the row names too, where its frequency lies outside that."""
    band = record.mode.band
    if band and named and not band.overlaps(named, _DUPLEX_SPACING):
        assumed = f"The frequency lies outside the band that the row names ({named} MHz)."
        worse = Shift(band=spanning([band, named]))
        record.doubt("implausible_input", source, assumed, "Correct one.", worse=worse, severity="warning")


def _band_in_cell(record: Record, entry: RowEntry, named: Band | None, context: str) -> Band | None:
    """The frequencies in a cell of a frequency column, or None if they make no sense."""
    record.watch(entry.slot)
    amounts, text = entry.slot.amounts, entry.slot.text
    if entry.slot.cell and entry.slot.cell.origin is Origin.DATE:
        return None
    if not amounts:
        return find_band(text, context or "band") or find_band(f"{text} {(entry.label.unit or units.MHZ).symbol}")
    first = amounts[0]
    if len(amounts) == 1 and first.unit == units.GHZ and first.value in _NAMES_OF_BANDS_GHZ and not first.last:
        return find_band(text, "band")
    if len(amounts) == 1:
        return _in_mhz(record, entry, first, first.unit or entry.label.unit, named)
    if entry.label.says("channel"):
        largest = max(amount.value for amount in amounts)
        amounts = tuple(amount for amount in amounts if amount.value > largest * _MOST_CHANNEL_SHARE) or amounts
    shared = amounts[-1].unit or entry.label.unit
    bands = [_in_mhz(record, entry, amount, amount.unit or shared, named) for amount in amounts]
    return spanning(band for band in bands if band) if all(bands) else None


def _in_mhz(record: Record, entry: RowEntry, amount: Amount, unit: Unit | None, named: Band | None) -> Band | None:
    """One amount as a band in MHz. A slip by a thousand is mended if the row's name shows it, or else doubted."""
    if (unit and unit.dimension != "frequency") or amount.bound:
        return None
    ends = [amount.value, amount.value if amount.last is None else amount.last]
    if unit == units.GHZ:
        ends = [end / 1000 if end > _MOST_GHZ and amount.otherwise is not None else end for end in ends]
    if amount.plus:
        ends = [amount.value - amount.plus, amount.value + amount.plus]
    factor = unit.factor if unit else _likely_factor(record, entry, min(ends), named)
    band = Band(round(min(ends) * factor, 9), round(max(ends) * factor, 9))
    is_ordinary = _LEAST_BARE_MHZ <= band.low_mhz <= band.high_mhz <= _MOST_GHZ * units.GHZ.factor
    if is_ordinary and (not named or named.overlaps(band)):
        return band
    for slip in (1e3, 1e-3):
        mended = Band(round(band.low_mhz * slip, 9), round(band.high_mhz * slip, 9))
        usual = slip > 1 and any(low <= band.low_mhz <= high for low, high in _GHZ_IN_DISGUISE)
        if named and not named.overlaps(band, _NEAR_THE_BAND) and named.overlaps(mended, _IN_THE_BAND):
            message = f"{record.mode.name}: {band} MHz is implausible, and is read as {mended} MHz. Correct the unit."
            record.warn("implausible_input", entry.slot.source, message)
            return mended
        if unit and (usual or (slip < 1 and band.low_mhz > _MOST_GHZ * units.GHZ.factor)):
            _doubt_scale(record, entry.slot.source, f"{band} MHz is implausible, but is taken as written.", mended)
    return band if _lies_in(band, _SANE) else None


def _likely_factor(record: Record, entry: RowEntry, number: float, named: Band | None) -> float:
    """The factor that takes a frequency without a unit to MHz."""
    if number >= _LEAST_BARE_HZ:
        return 1e-6
    if number >= _LEAST_BARE_MHZ or any(low <= number <= high for low, high in _HF_ISM_MHZ):
        return 1.0
    if any(amount.value >= _LEAST_BARE_MHZ for amount in entry.column.amounts[:_ROWS_TRIED]) and not named:
        return 1.0
    if not named and not any(low <= number <= high for low, high in _GHZ_IN_DISGUISE):
        assumed = "The frequency has no unit, and is taken to be in GHz."
        _doubt_scale(record, entry.slot.source, assumed, Band(number, number))
    return 1e3 if not named or named.low_mhz >= _RANGES["uhf"].low_mhz else 1.0


def _doubt_scale(record: Record, source: Source, assumed: str, other: Band) -> None:
    remedy = "Write the frequency with its unit, or name the band."
    record.doubt("implausible_input", source, assumed, remedy, worse=Shift(band=other), severity="warning")


def _band_under_band_label(entry: RowEntry, context: str) -> Band | None:
    """The band in a cell under "Band". A bare number is a frequency or a cellular band's, as its row suggests."""
    text, amounts, known = entry.slot.text, entry.slot.amounts, technologies(context)
    if amounts and not amounts[-1].unit:
        number = amounts[0].value
        if entry.label.unit:
            text = f"{text} {entry.label.unit.symbol}"
        elif number.is_integer() and number < _CELLULAR_BANDS and "wlan" not in known:
            text = f"LTE band {text}" if number != _WIFI_GHZ or known else ""
        elif "gsm" in known:
            text = f"GSM {text} MHz"
        else:
            text += " GHz" if number < _LEAST_BARE_MHZ else " MHz"
    elif re.fullmatch(r"(b|n|band ?)\d{1,3}", normalise(text)) and "wlan" not in known:
        text = f"LTE {text}"
    return find_band(text, context if known else "band")


def _without_frequency(record: Record, named: Band | None, captions: list[Note], context: str) -> None:
    """Set the band from the names of the row, which give `named`, or from a caption that narrows it."""
    mode = record.mode
    mode.band = named
    stated = [(note, band) for note in captions if (band := find_band(note.text, context))]
    radios = technologies(context)
    if stated and not named:
        of_its_radio = [(note, band) for note, band in stated if technologies(note.text) & radios]
        likeliest, its_band = stated[0]
        is_afar = abs(likeliest.source.row - mode.source.row) > _NEAR_ROWS
        if not _fits(likeliest, its_band, named, context) or (is_afar and of_its_radio):
            stated = of_its_radio
    note, band = next(iter(stated), (None, None))
    if note and band and _fits(note, band, named, context):
        mode.band = band
        if note.source.row:  # the name of a sheet is in no cell
            mode.parsed.append(note.source)
        if named and named != band:
            assumed, remedy = f'The frequency is taken from "{one_line(note.text, 40)}".', "Add a frequency column."
            record.doubt("prediction_frequency", mode.source, assumed, remedy, worse=Shift(band=named))
    blank = record.entries.get("frequency")
    if mode.band is None:
        record.gap("frequency", blank[0] if blank else None)
    elif blank:
        message = f"{mode.name}: the frequency is blank, so its band is used: {mode.band} MHz."
        record.warn("band_assumed", blank[0].slot.source, message)


def _fits(caption: Note, band: Band, named: Band | None, context: str) -> bool:
    """Whether a caption's band may be a row's: it lies in the band that the row names, or is for no other radio."""
    if named:
        return _lies_in(band, named)
    captions_radios, radios = technologies(caption.text), technologies(context)
    return not (captions_radios and radios and captions_radios.isdisjoint(radios))
