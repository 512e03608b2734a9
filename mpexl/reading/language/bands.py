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
    """Compile a pattern so that it matches no part of a longer word or number."""
    return re.compile(rf"(?:(?<![a-z])(?=[a-z])|(?<![\d.,])(?=\d)|(?![a-z\d ]))(?:{pattern})(?:(?![a-z])|(?<![a-z]))")


class _Names:
    """The patterns and tables of bands.toml."""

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
        places = [int((match.lastgroup or "").removeprefix("row")) for match in pattern.finditer(text)]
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
    starts = (start.start() for start in names.any_technology.finditer(plain))
    named = frozenset(name for at in starts for name, pattern in names.technologies.items() if pattern.match(plain, at))
    return named - CELLULAR if "wlan" in named and not named & {"lte", "wcdma", "cellular"} else named


@lru_cache(maxsize=REMEMBERED_TEXTS)
def find_band(text: str, context: str = "") -> Band | None:
    """Give the span of the most exact frequencies in a text. `context` tells whose "Band 4" or "5G" it is.

    A stated range is the most exact. Then come a band's name or number, a single frequency or a nominal one such as
    "2.4G", and last the band that a technology implies.
    """
    plain, names = _SPACED.sub(r"\1", normalise(text[:_LONGEST_TEXT])), _names()
    plain = _GSM_LIST.sub(lambda match: re.sub(" ?[/,&] ?", " gsm", match[0]), plain)
    known = technologies(f"{text[:_LONGEST_TEXT]} ; {context}")
    if any(character.isdigit() for character in plain) or known & CELLULAR:
        ranges = [match for match in _STATED.finditer(plain) if match[1]]
        if bands := [_stated(match) for match in ranges] or _bare_ranges(plain):
            return spanning(bands)
        named, rest = names.take("named", plain)
        nominal, rest = names.take("nominal", rest)
        if "wlan" in known or (not known & CELLULAR and (context == "band" or nominal)):
            nominal += names.take("nominal_for_wlan", rest)[0]
        numbered = _numbered(rest) if known & CELLULAR else []
        # Beside a band, a technology or a modulation, a round figure is the width of the channel.
        has_widths = known or nominal or named or _MODULATION.search(rest)
        points = [point for point in _STATED.finditer(rest) if not (has_widths and _BANDWIDTH.fullmatch(point[0]))]
        exact = [*map(_stated, points)]
        only_nominal = [band for band in nominal if not any(map(band.overlaps, exact))]
        if bands := (named + numbered) or (exact + only_nominal):
            return spanning(bands)
    has_other_radio = technologies(plain) & (CELLULAR | {"subghz"})  # whose band the text does not give
    return None if has_other_radio else spanning(names.take("implied", plain)[0])


@lru_cache(maxsize=REMEMBERED_TEXTS)
def without_widths(text: str) -> str:
    """A name without the round figures, such as "20 MHz", that may be the width of its channel."""
    return _STATED.sub(lambda match: " " if _BANDWIDTH.fullmatch(match[0]) else match[0], normalise(text))


def bounds_a_range(text: str) -> bool:
    """Whether a text is a sentence such as rules have, about the frequencies above or below one."""
    return len(text.split()) > _MOST_WORDS_OF_A_LABEL and _OF_A_RANGE.search(text) is not None


def _stated(match: re.Match[str]) -> Band:
    """Give the frequency or the range that `_STATED` matched."""

    def mhz(figure: str, unit: str) -> float:
        thousands = unit != "ghz" and re.fullmatch(r"[1-9]\d?,\d{3}", figure)
        return float(figure.replace(",", "" if thousands else ".")) * _MHZ[unit]

    first_figure, first_unit, last_figure, last_unit = match.groups()
    last = mhz(last_figure, last_unit)
    first = mhz(first_figure, first_unit or last_unit) if first_figure else last
    return Band(first, last) if last / _WIDEST_RANGE < first <= last else Band(last, last)


def _bare_ranges(text: str) -> list[Band]:
    """Give the ranges that have no unit, such as "2412-2462", unless they may be channel numbers."""
    if "ch" in text:
        return []
    bands = (Band(float(low), float(high)) for low, high in _BARE_RANGE.findall(text))
    return [
        band for band in bands if _LOWEST_BARE_MHZ <= band.low_mhz < band.high_mhz < band.low_mhz * _WIDEST_BARE_RANGE
    ]


def _numbered(text: str) -> list[Band]:
    """Give the uplinks of the cellular bands that a text numbers, or none if one of them is not known."""
    numerals = [numeral for match in _BAND_NUMBERS.finditer(text) for numeral in re.findall(r"\d+|[ivx]+", match[1])]
    bands = [_names().uplink.get(int(numeral) if numeral.isdigit() else _ROMAN.get(numeral, 0)) for numeral in numerals]
    return [band for band in bands if band] if all(bands) else []
