"""Which modes a name in a list or a note stands for."""

import re
from collections import defaultdict
from functools import lru_cache

from mpexl.model.calculation import Mode
from mpexl.reading.language.bands import CELLULAR, technologies
from mpexl.reading.language.lexicon import Concepts, concepts, words
from mpexl.reading.language.text import normalise

_RESPELT = (
    (re.compile(r"wi-? ?fi|wlan"), " wlan "),
    (re.compile(r"bluetooth|蓝牙|藍牙|블루투스"), " bt "),
    (re.compile(r"\bbt\W+(?:le|low energy)\b|btle"), " ble "),
    (re.compile(r"cellular|蜂窝"), " wwan "),
    (
        re.compile(r"(?<![\d.])(\d)(?:[.,](\d))? ?g(?:hz)?(?![a-z])"),
        lambda found: f" {found[1]}{'p' + found[2] if found[2] else ''}g ",
    ),
    (re.compile(r"(?<![a-z])b(?:and)? ?(\d+)"), r" b\1 "),
)
_TOKEN = re.compile(r"[a-z\d]+|[^\W\d]")
_HAS_GRAMMAR = re.compile(r"[+/&,]|\b(and|or|with|not?|all)\b")
_BANDS = {"2p4g": (2400, 2500), "5g": (5150, 5925), "6g": (5925, 7125)}
_BAND_NUMBER = re.compile(r"(?:b|n|lte|[ft]dd)?(\d{1,3})")
_NO_PART_OF_A_NAME: Concepts = frozenset(
    {"filler", "output", "can", "remark", "at", "ditto", "applicant", "others", "them", "yes"}
)
_NO_PART_OF_A_NAME |= {"module", "radio", "mode", "band", "product", "name", "antenna", "maximum"}

_ByWords = dict[frozenset[str], set[int]]  # the modes that have each whole name


@lru_cache(maxsize=8192)
def tokens(text: str) -> tuple[str, ...]:
    """The words of a name, respelt so that "Wi-Fi 2.4 GHz" and "WLAN 2.4G" have the same ones."""
    plain = normalise(text)
    for pattern, spelling in _RESPELT:
        plain = pattern.sub(spelling, plain)
    return tuple(_TOKEN.findall(plain))


def wifi_band(mhz: float) -> str:
    """The Wi-Fi band that a frequency is in, such as "2.4 GHz", or nothing."""
    tag = next((tag for tag, (low, high) in _BANDS.items() if low <= mhz < high), "")
    return tag.replace("p", ".").replace("g", " GHz")


class Names:
    """Finds the modes that a name stands for. A name that none has is looked for `elsewhere`, as in other markets."""

    def __init__(self, modes: list[Mode], indices: list[int], elsewhere: "Names | None" = None) -> None:
        self._elsewhere = elsewhere
        self._of_radios: _ByWords = defaultdict(set)
        self._of_modes: _ByWords = defaultdict(set)
        self._tagged: dict[str, set[int]] = defaultdict(set)
        self.spellings: set[str] = set()  # of names that have "+", "/" or "and" in them
        by_radio: dict[str, set[int]] = defaultdict(set)
        for index in indices:
            mode = modes[index]
            by_radio[mode.labels.get("radio", mode.name)].add(index)
            named = mode.labels.get("named", mode.name)  # without the position of a probe
            radio = mode.labels.get("radio", "")
            names = [named, mode.labels.get("band", ""), mode.labels.get("module", "")]
            self._enter(self._of_radios, [radio], index)
            self._enter(self._of_modes, names, index)
            others = [mode.labels.get("antenna", ""), mode.labels.get("title", ""), radio]
            for tag in _tags(mode, " ".join([*names, *others])):
                self._tagged[tag].add(index)
        self.radios = [frozenset(rows) for rows in by_radio.values()]

    def _enter(self, by_words: _ByWords, names: list[str], index: int) -> None:
        for name in filter(None, names):
            by_words[frozenset(tokens(name))].add(index)
            if _HAS_GRAMMAR.search(normalise(name)):
                self.spellings.add(normalise(name))

    def match(self, name: str) -> tuple[frozenset[int], bool]:
        """The modes that a name stands for, and whether every word of it was understood."""
        modes, understood = self._own_match(name)
        if self._elsewhere and not (modes and understood):
            others, understood_there = self._elsewhere.match(name)
            return (others, understood_there) if understood_there or not modes else (modes, understood)
        return modes, understood

    def wifi_bands(self, modes: frozenset[int]) -> list[frozenset[int]]:
        """Some modes by their band if they are all Wi-Fi, and otherwise nothing."""
        by_band = [in_band for band in _BANDS if (in_band := modes & self._tagged.get(band, set()))]
        is_wifi = modes <= self._tagged.get("wlan", set()) and sum(map(len, by_band)) == len(modes)
        return by_band if is_wifi else []

    def _own_match(self, name: str) -> tuple[frozenset[int], bool]:
        """Match the whole name of a radio or a mode, or else the modes that have all of the known words."""
        wanted = frozenset(tokens(name))
        idle = {token for token in wanted if concepts(token) & _NO_PART_OF_A_NAME or token == "to"}
        idle.update(*(tokens(word.text) for word in words(normalise(name)) if word.concepts & _NO_PART_OF_A_NAME))
        if not wanted.isdisjoint(_BANDS):  # "6 GHz (MLO)" is that one band
            idle |= {token for token in wanted if "two_at_once" in concepts(token)}
        for attempt in (wanted, wanted - idle):
            for exact in (self._of_radios, self._of_modes):
                if attempt in exact:
                    return frozenset(exact[attempt]), True
        telling = (wanted - idle) or {token for token in wanted if token in self._tagged and len(token) == 1}
        known = [token for token in telling if token in self._tagged]
        if not known:
            return frozenset(), not telling
        return frozenset(set.intersection(*(self._tagged[token] for token in known))), len(known) == len(telling)


def _tags(mode: Mode, text: str) -> set[str]:
    """The words by which a declaration may name a mode whose labels are `text`."""
    named = technologies(text)
    tags = set(tokens(text)) | named
    if named & CELLULAR:
        tags.add("wwan")
    if "bluetooth" in named:
        tags.add("bt")
    if len(named & {"lte", "nr"}) == 1:
        numbers = filter(None, map(_BAND_NUMBER.fullmatch, tokens(text)))
        if number := next(numbers, None):
            tags.add(("b" if "lte" in named else "n") + number[1])  # whichever way the row writes it
    if mode.band and not named & CELLULAR:
        tags |= {tag for tag, (low, high) in _BANDS.items() if low <= mode.band.low_mhz < high}
    return tags
