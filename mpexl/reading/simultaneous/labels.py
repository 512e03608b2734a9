"""What a term of a sum is called: "WLAN 5 GHz", where the sheet has twenty modes of that radio."""

from collections.abc import Collection, Iterable, Iterator
from functools import cached_property

from mpexl.figures import counted
from mpexl.reading.simultaneous.names import wifi_band
from mpexl.reading.simultaneous.radios import Radios, by_key

# The first that a mode has names its radio. The keys are those of bands.toml.
_TECHNOLOGIES = {
    "wlan": "WLAN",
    "bluetooth": "Bluetooth",
    "zigbee": "Zigbee",
    "lte": "LTE",
    "nr": "NR",
    "wcdma": "WCDMA",
    "gsm": "GSM",
    "cellular": "WWAN",
    "nfc": "NFC",
}
_MOST_MODES_NAMED = 4  # of one radio


class Labels:
    """The names for any of the modes of one product, in one market and exposure condition."""

    def __init__(self, radios: Radios, indices: Collection[int]) -> None:
        self._radios, self._modes, self._indices = radios, radios.modes, indices
        self._known: dict[frozenset[int], list[str]] = {}

    def of(self, modes: Iterable[int], in_a_sum: bool = False) -> str:
        """Name modes that are alternatives: "WLAN", or "(LTE or NR)" as a term of a sum."""
        names = self.names(frozenset(modes))
        return f"({_joined(names, 'or')})" if in_a_sum and len(names) > 1 else _joined(names, "or")

    def names(self, modes: frozenset[int]) -> list[str]:
        """The fewest names that stand for exactly these modes."""
        if modes not in self._known:
            self._known[modes] = list(dict.fromkeys(self._names(modes)))
        return self._known[modes]

    def _names(self, unnamed: frozenset[int]) -> Iterator[str]:
        """Name whole radios as the sheet does, and the other modes by their technology and band."""
        for key, rows in by_key(unnamed, self._radios.keys.__getitem__).items():
            first = self._modes[rows[0]]
            if "radio" in first.labels and len(rows) == len(self._rows_of_radio[key]):
                unnamed = unnamed.difference(rows)
                yield first.radio
        for kind, rows in by_key(unnamed, self._kind).items():
            yield from self._of_one_kind(kind, rows, unnamed)

    def _of_one_kind(self, kind: str, rows: list[int], wanted: frozenset[int]) -> list[str]:
        """Name the kind, the modes or the few modes that are missing, whichever is shortest and still exact."""
        names = self._names_of(rows)
        is_exact = all(wanted.issuperset(self._rows_named[name]) for name in names)
        missing = [index for index in self._rows_of_kind[kind] if index not in wanted]
        has_technology = not self._radios.technologies[rows[0]].isdisjoint(_TECHNOLOGIES)
        radios = self._radios_in_band_column(rows, wanted)
        if len(radios) == 1 or (missing and 1 < len(radios) <= _MOST_MODES_NAMED):
            return radios
        if len(names) == 1 and (is_exact or missing):
            return names if is_exact or self._is_of_one_kind(names[0]) else [f"{kind} {names[0]}"]
        if not missing and has_technology:
            return [kind]
        if len(names) <= _MOST_MODES_NAMED and (is_exact or missing):
            return names
        others = self._names_of(missing)
        if not others:
            return [kind]
        if len(others) <= _MOST_MODES_NAMED and set(others).isdisjoint(names):
            return [f"{kind} without {_joined(others, 'and')}"]
        return [f"{counted(len(rows), 'mode')} of {kind}"]

    def _radios_in_band_column(self, rows: list[int], wanted: frozenset[int]) -> list[str]:
        """The radios that a Band column names for all of these rows, or none if one has a row that is not `wanted`."""
        modes = [self._modes[index] for index in rows]
        if any("radio" in mode.labels or mode.radio == mode.name for mode in modes):
            return []
        radios = list(dict.fromkeys(mode.radio for mode in modes))
        return radios if all(wanted.issuperset(self._rows_by_radio_name[radio]) for radio in radios) else []

    def _names_of(self, rows: list[int]) -> list[str]:
        return list(dict.fromkeys(map(self._name, rows)))

    def _name(self, index: int) -> str:
        """A mode's name, without the position at which its field was measured."""
        mode = self._modes[index]
        if "position" not in mode.labels:
            return mode.name
        return mode.labels.get("named") or self._kind(index)

    def _is_of_one_kind(self, name: str) -> bool:
        return len(set(map(self._kind, self._rows_named[name]))) == 1

    def _kind(self, index: int) -> str:
        """The radio that a mode is likely to belong to, such as "LTE", "WLAN 2.4 GHz" or "902–928 MHz"."""
        named, band = self._radios.technologies[index], self._modes[index].band
        name = next((name for technology, name in _TECHNOLOGIES.items() if technology in named), "")
        if name == "WLAN" and band:
            return f"{name} {wifi_band(band.low_mhz)}".strip()
        return name or self._radios.spans[self._radios.places[index].band]

    @cached_property
    def _rows_of_radio(self) -> dict[str, list[int]]:
        return by_key(self._indices, self._radios.keys.__getitem__)

    @cached_property
    def _rows_by_radio_name(self) -> dict[str, list[int]]:
        return by_key(self._indices, lambda index: self._modes[index].radio)

    @cached_property
    def _rows_of_kind(self) -> dict[str, list[int]]:
        return by_key(self._indices, self._kind)

    @cached_property
    def _rows_named(self) -> dict[str, list[int]]:
        return by_key(self._indices, self._name)


def _joined(names: list[str], word: str) -> str:
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else names[0]
