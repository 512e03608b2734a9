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
_BANDS = {"2p4g": (2400, 2500), "5g": (5150, 5925), "6g": (5925, 7125)}
_BAND_NUMBER = re.compile(r"(?:b|n|lte|[ft]dd)?(\d{1,3})")
_NO_PART_OF_A_NAME: Concepts = frozenset(
    {"filler", "output", "can", "remark", "at", "ditto", "applicant", "others", "them", "yes"}
)
_NO_PART_OF_A_NAME |= {"module", "radio", "mode", "band", "product", "name", "antenna", "maximum"}


@lru_cache(maxsize=8192)
def tokens(text: str) -> tuple[str, ...]:
    plain = normalise(text)
    for pattern, spelling in _RESPELT:
        plain = pattern.sub(spelling, plain)
    return tuple(_TOKEN.findall(plain))


def wifi_band(mhz: float) -> str:
    """The Wi-Fi band that a frequency is in, such as "2.4 GHz", or nothing."""
    tag = next((tag for tag, (low, high) in _BANDS.items() if low <= mhz < high), "")
    return tag.replace("p", ".").replace("g", " GHz")


class Names:
    def __init__(self, modes: list[Mode], indices: list[int], elsewhere: "Names | None" = None) -> None:
        """A name that none of the modes has is looked for `elsewhere`, such as in the rows for other markets."""
        self._elsewhere = elsewhere
        self._exact: list[dict[frozenset[str], set[int]]] = [defaultdict(set) for _ in range(2)]
        self._tagged: dict[str, set[int]] = defaultdict(set)
        self.spellings: set[str] = set()  # of names that have "+", "/" or "and" in them
        by_radio: dict[str, set[int]] = defaultdict(set)
        for index in indices:
            mode = modes[index]
            by_radio[mode.radio].add(index)
            named = mode.labels.get("named", mode.name)  # without the position of a probe
            own = [named, *(mode.labels.get(kind, "") for kind in ("band", "module", "antenna", "title"))]
            for level, texts in enumerate(([mode.labels.get("radio", "")], own[:3])):
                for text in filter(None, texts):
                    self._exact[level][frozenset(tokens(text))].add(index)
                    if re.search(r"[+/&,]|\b(and|or|with|not?|all)\b", normalise(text)):
                        self.spellings.add(normalise(text))
            for tag in _tags(mode, " ".join([*own, mode.labels.get("radio", "")])):
                self._tagged[tag].add(index)
        self.radios = [frozenset(own) for own in by_radio.values()]

    def match(self, name: str) -> tuple[frozenset[int], bool]:
        """The modes, and whether every word was understood."""
        modes, understood = self._own_match(name)
        if self._elsewhere and not (modes and understood):
            others, understood_there = self._elsewhere.match(name)
            return (others, understood_there) if understood_there or not modes else (modes, understood)
        return modes, understood

    def wifi_bands(self, modes: frozenset[int]) -> list[frozenset[int]]:
        """The modes by band, if they are all Wi-Fi."""
        by_band = [own for band in _BANDS if (own := modes & self._tagged.get(band, set()))]
        is_wifi = modes <= self._tagged.get("wlan", set()) and sum(map(len, by_band)) == len(modes)
        return by_band if is_wifi else []

    def _own_match(self, name: str) -> tuple[frozenset[int], bool]:
        wanted = frozenset(tokens(name))
        idle = {token for token in wanted if concepts(token) & _NO_PART_OF_A_NAME or token == "to"}
        idle.update(*(tokens(word.text) for word in words(normalise(name)) if word.concepts & _NO_PART_OF_A_NAME))
        if not wanted.isdisjoint(_BANDS):  # "6 GHz (MLO)" is that one band
            idle |= {token for token in wanted if "two_at_once" in concepts(token)}
        for attempt in (wanted, wanted - idle):
            for exact in self._exact:
                if attempt in exact:
                    return frozenset(exact[attempt]), True
        telling = (wanted - idle) or {token for token in wanted if token in self._tagged and len(token) == 1}
        known = [token for token in telling if token in self._tagged]
        if not known:
            return frozenset(), not telling
        return frozenset(set.intersection(*(self._tagged[token] for token in known))), len(known) == len(telling)


def _tags(mode: Mode, text: str) -> set[str]:
    found = technologies(text)
    tags = set(tokens(text)) | found
    tags |= {"wwan"} if found & CELLULAR else set()
    if len(found & {"lte", "nr"}) == 1 and (
        number := next(filter(None, map(_BAND_NUMBER.fullmatch, tokens(text))), None)
    ):
        tags.add(("b" if "lte" in found else "n") + number[1])  # whichever way the row writes it
    tags |= {"bt"} if "bluetooth" in found else set()
    if mode.band and not found & CELLULAR:
        tags |= {tag for tag, (low, high) in _BANDS.items() if low <= mode.band.low_mhz < high}
    return tags
