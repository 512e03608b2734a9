"""Which rows are one radio, and which rows of a radio may still be on together."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple, TypeVar

from mpexl.model.calculation import Mode
from mpexl.model.groups import Node, all_of, one_of, some_of
from mpexl.reading.language.bands import CELLULAR, spanning, technologies
from mpexl.reading.language.labels import CHAIN
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import REMEMBERED_TEXTS, normalise

_CHANNEL = re.compile(
    r"\b(?:low(?:est)?|mid(?:dle)?|high(?:est)?|ch(?:annel)?\.? ?\d+)(?: ch(?:annel)?)?\b|\b\d{3,4}(?:\.\d+)? ?mhz"
)
# A charger is measured under several loads, one after the other.
_LOAD = re.compile(r"\b(?:full|half|empty|no|light|min|max|standby|idle)(?:[ -](?:load|battery|charge))?$|\b\d+ ?%.*")
_NUMBERED = re.compile(r"\b(ant|radio|module|transmitter) ?#?(\d)\b(?!\.)")  # in the title of a table
_POLARISATION = re.compile(r"h(?:orizontal)?|v(?:ertical)?")
_SAME_BAND = 0.045  # neighbouring channels and U-NII sub-bands lie closer than this; 2.4 and 5 GHz do not
# One transmitter tunes across each of these: VHF and UHF land mobile, and the three Wi-Fi bands.
_WIDE_BANDS_MHZ = ((136, 175), (400, 513), (2400, 2500), (5150, 5925), (5925, 7125))

SendingTwo = Literal["none", "cellular", "any"]
Key = TypeVar("Key")


class Place(NamedTuple):
    """Where a row stands within its radio."""

    family: str  # its name, without channel or antenna
    band: int
    port: str  # "1" for Ant 1
    is_chain: bool
    copy: int  # 0, unless an earlier row of the table looks the same


def places(modes: list[Mode]) -> list[Place]:
    """Where each mode stands within its radio."""
    bands = _band_numbers(modes)
    seen: Counter[tuple[object, ...]] = Counter()
    placed = []
    for mode, band in zip(modes, bands, strict=True):
        name, antenna = normalise(mode.labels.get("named", "")), normalise(mode.labels.get("antenna", ""))
        family, port = _family_and_port(name, antenna)
        family = _LOAD.sub("", family).strip(" -(),/") if mode.charger else family
        family = family or f"table {mode.block} band {band}"
        both = f"{name} {antenna}"
        is_chain = bool(port and concepts(both) & {"chain", "total"}) and "port" not in both
        key = (mode.block, mode.band, *(text for kind, text in sorted(mode.labels.items())))
        port = port or _NUMBERED.search(normalise(mode.labels.get("title", "")))
        antenna_name = (port[2] or port[3]) if port else _plane(mode) or mode.hardware
        placed.append(Place(family, band, antenna_name, is_chain, seen[key]))
        seen[key] += 1
    return placed


@lru_cache(maxsize=REMEMBERED_TEXTS)
def _family_and_port(name: str, antenna: str) -> tuple[str, re.Match[str] | None]:
    """A row's name without its channel or antenna, and the words that number its antenna."""
    numbered = f"ant {antenna}" if len(antenna) <= 2 else ""
    family = " ".join(_CHANNEL.sub(" ", CHAIN.sub(" ", name)).strip(" -(),/").split())
    return family, CHAIN.search(antenna) or CHAIN.search(name) or CHAIN.search(numbered)


def _plane(mode: Mode) -> str:
    """The polarisation of a MIMO mode's row, since its horizontal and its vertical row may be its chains."""
    plane = _POLARISATION.fullmatch(normalise(mode.labels.get("variant", "")))
    return plane[0] if plane and "total" in concepts(mode.name) else ""


def _band_numbers(modes: list[Mode]) -> list[int]:
    """A number for each mode, which is the same for frequencies that are channels of one band."""
    numbers: dict[object, int] = {None: -1}
    number, reach, allocation = 0, 0.0, None
    for band in sorted({mode.band for mode in modes if mode.band}):
        within = next((place for place, (low, high) in enumerate(_WIDE_BANDS_MHZ) if low <= band.low_mhz < high), None)
        if within != allocation or (within is None and band.low_mhz > reach * (1 + _SAME_BAND)):
            number, reach = number + 1, 0.0
        numbers[band], reach, allocation = number, max(reach, band.high_mhz), within
    return [numbers[mode.band] for mode in modes]


def chain_groups(modes: list[Mode]) -> Iterator[list[list[int]]]:
    """For each mode whose chains have rows of their own, the rows of each chain."""
    groups: dict[tuple[object, ...], dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, (mode, place) in enumerate(zip(modes, places(modes), strict=True)):
        if place.is_chain and mode.repeats is None:
            key = (mode.labels.get("product"), mode.labels.get("condition"), place.family, place.band)
            groups[key][place.port].append(index)
    return (list(chains.values()) for chains in groups.values() if len(chains) > 1)


class Radios:
    """The radios of a workbook. A tree can be had for any subset of its modes."""

    def __init__(self, modes: list[Mode], sending_two: set[SendingTwo]) -> None:
        """`sending_two` has the radios that a note lets send two modes at once."""
        self.modes, self.places = modes, places(modes)
        self._sending_two = sending_two
        self.technologies = [
            technologies(" ".join(mode.labels.get(k, "") for k in ("named", "radio", "band"))) for mode in modes
        ]
        self.keys = [
            f"radio {normalise(mode.labels['radio'])}" if "radio" in mode.labels else place.family
            for mode, place in zip(modes, self.places, strict=True)
        ]
        self.reasons: dict[str, int] = {}  # why the worst reading differs, each with a mode that shows it

    @cached_property
    def spans(self) -> dict[int, str]:
        """The frequencies of each band that `places` numbers, in words."""
        rows = by_key(range(len(self.modes)), lambda index: self.places[index].band)
        spans = {
            band: spanning(filter(None, (self.modes[index].band for index in in_band)))
            for band, in_band in rows.items()
        }
        return {band: f"{span} MHz" if span else "unknown frequency" for band, span in spans.items()}

    def split(self, indices: Collection[int]) -> list[list[int]]:
        """Some modes in groups, one for each radio."""
        return _grouped(indices, self.keys.__getitem__)

    def independent(self, indices: Collection[int]) -> list[frozenset[int]]:
        """The modes by the hardware that they may have to themselves: all cellular ones, or a technology in a band."""

        def hardware(index: int) -> object:
            named = self.technologies[index]
            if named & CELLULAR:
                return "cellular"
            return (named, self.places[index].band) if named else self.keys[index]

        return [frozenset(group) for group in _grouped(indices, hardware)]

    def is_cellular(self, radio: list[int]) -> bool:
        return all(self.technologies[index] & CELLULAR for index in radio)

    def tree(self, radio: list[int], worst: bool, one_band: bool = False) -> Node:
        """A radio sends one mode at a time. In the worst reading it sends all that the sheet leaves open.

        With `one_band`, the bands that it sends at once are declared elsewhere.
        """
        declared = "radio" in self.modes[radio[0]].labels
        bands = _grouped(radio, lambda index: self.places[index].band)
        per_band = [self._one_mode(band, worst) for band in bands]
        if one_band:
            return one_of(per_band)
        if worst and len(bands) > 1 and not declared:
            self.reasons.setdefault("bands", bands[1][0])
            return some_of(per_band, 2) if self.is_cellular(radio) else all_of(per_band)
        if worst and self.may_send_two(radio):
            self.reasons.setdefault("two_at_once", radio[0])
            carriers = _grouped(radio, lambda index: (self.places[index].band, "nr" in self.technologies[index]))
            return some_of((self._one_mode(carrier, worst) for carrier in carriers), 2)
        return one_of(per_band)

    def _one_mode(self, rows: list[int], worst: bool) -> Node:
        return one_of(self._ports(family, worst) for family in _grouped(rows, lambda index: self.places[index].family))

    def may_send_two(self, indices: Collection[int]) -> bool:
        """Whether anything suggests that two of these modes are on at once: LTE beside NR, a name or a note."""
        of_modes = frozenset().union(*(self.technologies[index] for index in indices))
        named = any("two_at_once" in concepts(self.modes[index].name) for index in indices)
        may_be_cellular = not of_modes or not of_modes.isdisjoint(CELLULAR)
        by_note = "any" in self._sending_two or (may_be_cellular and "cellular" in self._sending_two)
        return len(indices) > 1 and (of_modes >= {"lte", "nr"} or named or by_note)

    def _ports(self, rows: list[int], worst: bool) -> Node:
        """The tree of one mode in one band. Channels are alternatives, chains add, and antennas may do either."""
        if len(rows) == 1:
            return rows[0]
        chains = [index for index in rows if self.places[index].is_chain]
        others = [index for index in rows if not self.places[index].is_chain]
        parts = _grouped(others, lambda index: (self.places[index].port, self.places[index].copy))
        if worst and len(parts) > 1:
            self.reasons.setdefault("ports", parts[1][0])
        options = []
        if chains:
            options.append(all_of(map(one_of, _grouped(chains, lambda index: self.places[index].port))))
        if parts:
            antennas = map(one_of, parts)
            options.append(all_of(antennas) if worst else one_of(antennas))
        return one_of(options)


def _grouped(indices: Collection[int], key: Callable[[int], object]) -> list[list[int]]:
    return list(by_key(indices, key).values())


def by_key(indices: Collection[int], key: Callable[[int], Key]) -> dict[Key, list[int]]:
    """The modes that have each key, in the order of their rows. A key that none has gives no modes."""
    groups: dict[Key, list[int]] = defaultdict(list)
    for index in sorted(indices):
        groups[key(index)].append(index)
    return groups
