"""Frequencies and technologies that a text names: "902-928 MHz", "U-NII-3", "LTE B13", "BLE"."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from mpexl.model.calculation import Band
from mpexl.reading.language.text import REMEMBERED_TEXTS, data_file, normalise

CELLULAR = frozenset({"lte", "nr", "wcdma", "gsm", "cellular"})

_FIGURE = r"\d+(?:[.,]\d+)?"
_STATED = re.compile(rf"(?<![\d.,])(?:({_FIGURE}) ?([kmg]hz)? ?(?:-|~|to) ?)?({_FIGURE}) ?([kmg]hz)")
_BARE_RANGE = re.compile(r"(?<![\d.,])(\d{3,4}(?:\.\d+)?) ?[-~] ?(\d{3,4}(?:\.\d+)?)(?![\d.]| ?[a-z])")
# The space in "2 402 MHz", but not in "Ant 2 915 MHz".
_SPACED = re.compile(r"((?:^|[-~:=(] ?|\b(?:at|to|and|between|from) )\d\d?) (?=\d{3}(?:\.\d+)? ?(?:mhz|[-~]))")
_GSM_LIST = re.compile(r"(?:gsm|gprs|edge)[- ]?\d{3,4}(?: ?[/,&] ?\d{3,4})+")
_BANDWIDTH = re.compile(r"(?:1\.4|3|5|10|15|20|25|30|40|50|60|80|100|160|320) ?mhz|(?:6\.25|12\.5|25|125|250|500) ?khz")
_MODULATION = re.compile(r"(?<![a-z])(?:n?fm|dmr|tetra|\w*[fp]sk|qam|ofdma?|bw|bandwidth|spacing|rb)(?![a-z])")
_OF_A_RANGE = re.compile(r"\b(?:frequencies|exceeding|above|below)\b", re.IGNORECASE)
_MOST_WORDS_OF_A_LABEL = 8
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "viii": 8, "ix": 9, "xix": 19}
_NUMERAL = r"(?:\d{1,3}|[ivx]{1,4})(?![a-z\d]|\.\d)"
_BAND_NUMBERS = re.compile(
    rf"(?<![a-z])(?:bands?|bande|b|n|lte|[ft]dd|wcdma|umts)[ -]?({_NUMERAL}(?: ?(?:[/,&+]|and|or) ?[bn]?{_NUMERAL})*)"
)
_LONGEST_TEXT = 300  # characters; a band that is named later in a text is not what the text is about
_WIDEST_RANGE = 100  # times its lowest frequency. In "CH 6 - 2437 MHz" the first number is no frequency
_LOWEST_BARE_MHZ, _WIDEST_BARE_RANGE = 300, 1.3  # of a range without a unit, such as "2412-2462"
_MHZ = {"khz": 1e-3, "mhz": 1.0, "ghz": 1e3}


def _whole(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?:(?<![a-z])(?=[a-z])|(?<![\d.,])(?=\d)|(?![a-z\d ]))(?:{pattern})(?:(?![a-z])|(?<![a-z]))")


class _Names:
    def __init__(self) -> None:
        self._data = data_file("bands.toml")
        self.uplink = {int(number): Band(*ends) for number, ends in self._data["uplink"].items()}
        self.technologies = {name: _whole(pattern) for name, pattern in self._data["technologies"].items()}
        # It finds the places where any of them begins, in one pass over a text.
        self.any_technology = re.compile(f"(?={_whole('|'.join(self._data['technologies'].values())).pattern})")
        self._tables: dict[str, re.Pattern[str]] = {}

    def take(self, table: str, text: str) -> tuple[list[Band], str]:
        """The bands of one table that the text names, and the text without those names."""
        rows = self._data[table]
        if table not in self._tables:
            self._tables[table] = _whole("|".join(f"(?P<row{place}>{row[0]})" for place, row in enumerate(rows)))
        pattern = self._tables[table]
        places = [int((found.lastgroup or "").removeprefix("row")) for found in pattern.finditer(text)]
        return [Band(*rows[place][1:]) for place in places], pattern.sub(" ", text) if places else text


_names = cache(_Names)


def spanning(bands: Iterable[Band]) -> Band | None:
    """The narrowest band that holds them all, or None if there are none."""
    listed = list(bands)
    return Band(min(band.low_mhz for band in listed), max(band.high_mhz for band in listed)) if listed else None


@lru_cache(maxsize=REMEMBERED_TEXTS)
def technologies(text: str) -> frozenset[str]:
    """The kinds of radio that a text names, as bands.toml calls them."""
    plain, names = normalise(text), _names()
    starts = (each.start() for each in names.any_technology.finditer(plain))
    found = frozenset(name for at in starts for name, pattern in names.technologies.items() if pattern.match(plain, at))
    return found - CELLULAR if "wlan" in found and not found & {"lte", "wcdma", "cellular"} else found


@lru_cache(maxsize=REMEMBERED_TEXTS)
def find_band(text: str, context: str = "") -> Band | None:
    """The most exact frequencies in the text. `context` tells whose "Band 4" or "5G" it is."""
    plain, names = _SPACED.sub(r"\1", normalise(text[:_LONGEST_TEXT])), _names()
    plain = _GSM_LIST.sub(lambda found: re.sub(" ?[/,&] ?", " gsm", found[0]), plain)
    known = technologies(f"{text[:_LONGEST_TEXT]} ; {context}")
    if any(character.isdigit() for character in plain) or known & CELLULAR:
        ranges = [found for found in _STATED.finditer(plain) if found[1]]
        if bands := [_stated(found) for found in ranges] or _bare_ranges(plain):
            return spanning(bands)
        named, rest = names.take("named", plain)
        nominal, rest = names.take("nominal", rest)
        if "wlan" in known or (not known & CELLULAR and (context == "band" or nominal)):
            nominal += names.take("nominal_for_wlan", rest)[0]
        numbered = _numbered(rest) if known & CELLULAR else []
        # Beside a band, a technology or a modulation, a round figure is the width of the channel.
        has_widths = known or nominal or named or _MODULATION.search(rest)
        points = [f for f in _STATED.finditer(rest) if not (has_widths and _BANDWIDTH.fullmatch(f[0]))]
        exact = [*map(_stated, points)]
        if bands := named + numbered or exact + [band for band in nominal if not any(map(band.overlaps, exact))]:
            return spanning(bands)
    has_other_radio = technologies(plain) & (CELLULAR | {"subghz"})  # whose band the text does not give
    return None if has_other_radio else spanning(names.take("implied", plain)[0])


@lru_cache(maxsize=REMEMBERED_TEXTS)
def without_widths(text: str) -> str:
    """A name without the round figures, such as "20 MHz", that may be the width of its channel."""
    return _STATED.sub(lambda found: " " if _BANDWIDTH.fullmatch(found[0]) else found[0], normalise(text))


def bounds_a_range(text: str) -> bool:
    """Whether a text is a sentence such as rules have, about the frequencies above or below one."""
    return len(text.split()) > _MOST_WORDS_OF_A_LABEL and _OF_A_RANGE.search(text) is not None


def _stated(found: re.Match[str]) -> Band:
    def mhz(figure: str, unit: str) -> float:
        thousands = unit != "ghz" and re.fullmatch(r"[1-9]\d?,\d{3}", figure)
        return float(figure.replace(",", "" if thousands else ".")) * _MHZ[unit]

    last = mhz(found[3], found[4])
    first = mhz(found[1], found[2] or found[4]) if found[1] else last
    return Band(first, last) if last / _WIDEST_RANGE < first <= last else Band(last, last)


def _bare_ranges(text: str) -> list[Band]:
    bands = (Band(float(found[1]), float(found[2])) for found in _BARE_RANGE.finditer(text))
    if "ch" in text:
        return []
    return [
        band for band in bands if _LOWEST_BARE_MHZ <= band.low_mhz < band.high_mhz < band.low_mhz * _WIDEST_BARE_RANGE
    ]


def _numbered(text: str) -> list[Band]:
    numerals = [n for found in _BAND_NUMBERS.finditer(text) for n in re.findall(r"\d+|[ivx]+", found[1])]
    bands = [_names().uplink.get(int(n) if n.isdigit() else _ROMAN.get(n, 0)) for n in numerals]
    return [band for band in bands if band] if all(bands) else []
