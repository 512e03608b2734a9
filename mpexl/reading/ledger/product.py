"""The modes that were read, as the ledger needs them: to tell which a remark is about, and what they lack."""

import math
from collections.abc import Iterator
from functools import cached_property

from mpexl.model.calculation import Band, Mode
from mpexl.model.ledger import Role
from mpexl.reading.language.bands import CELLULAR, find_band, technologies

_SAME_FIGURE = 0.025  # a tenth of a dB
_SAME_BAND = 0.02
_NEIGHBOURING_BAND = 0.15  # a row for 5180 MHz stands for 5825 MHz as well, but not for 2437 MHz
_ISM_2400 = Band(2400, 2500)
# Where each family transmits, to tell whether a row that names none could be that family's.
_USUAL_BANDS = {
    "wlan": (_ISM_2400, Band(4900, 7125)),
    "bluetooth": (_ISM_2400,),
    "zigbee": (Band(860, 930), _ISM_2400),
    "subghz": (Band(140, 960),),
    "cellular": (Band(450, 960), Band(1400, 2399), Band(2496, 5000)),
    "nfc": (Band(0.1, 960),),
    "charger": (Band(0.05, 14),),
}


def families(text: str) -> frozenset[str]:
    """The technologies that a text names, with all cellular ones as one."""
    return frozenset("cellular" if name in CELLULAR else name for name in technologies(text))


class KnownModes:
    """The modes of a workbook, which the ledger refers to by their indices."""

    def __init__(self, modes: list[Mode], has_tolerance: bool, for_workers: bool) -> None:
        self.modes = modes
        self.for_workers = for_workers  # the workbook claims the occupational limits
        self.has_tolerance = has_tolerance  # the tables give their powers as tune-up maxima
        self.everything = tuple(range(len(modes)))
        self._about: dict[tuple[object, ...], tuple[int, ...]] = {}
        self._figures: dict[tuple[Role, tuple[int, ...]], frozenset[float]] = {}

    @cached_property
    def _families(self) -> list[frozenset[str]]:
        return [families(" ".join(mode.labels.values())) for mode in self.modes]

    @cached_property
    def _transmitters(self) -> set[tuple[frozenset[str], Band | None]]:
        named_modes = zip(self._families, self.modes, strict=True)
        return {(named, band) for named, mode in named_modes for band in (mode.band, mode.named_band or mode.band)}

    @cached_property
    def has_several_radios(self) -> bool:
        bands = [mode.band for mode in self.modes if mode.band]
        is_spread = any(not band.overlaps(bands[0], _NEIGHBOURING_BAND) for band in bands)
        return is_spread or len({mode.labels.get("radio", mode.name) for mode in self.modes}) > 1

    @cached_property
    def has_a_dish(self) -> bool:
        return any(mode.aperture for mode in self.modes)

    def about(self, text: str) -> tuple[int, ...]:
        """The modes whose technology and band a text names. If it names none of them, it could be about any."""
        named, band = families(text), find_band(text, "band")
        if not named and not band:
            return self.everything
        if (named, band) not in self._about:
            of_family = [index for index in self.everything if named & self._families[index]] or self.everything
            bands = ((index, self.modes[index].band) for index in of_family)
            in_band = (index for index, used in bands if band and used and used.overlaps(band, _SAME_BAND))
            self._about[named, band] = tuple(in_band) or tuple(of_family)
        return self._about[named, band]

    def lacks_family(self, family: str) -> bool:
        """Whether no mode names this technology, and no unnamed mode is in one of its usual bands."""
        usual = _USUAL_BANDS.get(family)
        return not any(
            family in named or (not named and (band is None or usual is None or any(map(band.overlaps, usual))))
            for named, band in self._transmitters
        )

    def lacks_band(self, band: Band) -> bool:
        """Whether no mode is in this band or next to it. A mode without a frequency could be."""
        return not any(used is None or used.overlaps(band, _NEIGHBOURING_BAND) for _, used in self._transmitters)

    def figures(self, role: Role, indices: tuple[int, ...]) -> frozenset[float]:
        """Every figure that the modes have for an input, whether or not it is the one that counts."""
        if (role, indices) not in self._figures:
            self._figures[role, indices] = frozenset(self._each_figure(role, indices))
        return self._figures[role, indices]

    def _each_figure(self, role: Role, indices: tuple[int, ...]) -> Iterator[float]:
        for mode in (self.modes[index] for index in indices):
            power_mw, gain = (term.value if term else math.nan for term in (mode.power_mw, mode.gain))
            if role == "gain":
                yield from (gain, gain / mode.array_gain, *(low for low, _ in mode.gains))
            elif role == "power":
                yield from (power_mw, power_mw / mode.chains, *(low for low, _ in mode.powers_mw))
            elif role == "eirp":
                yield from (mode.peak_eirp_mw, mode.peak_eirp_mw * mode.duty.value)

    def has_figure(self, role: Role, value: float, indices: tuple[int, ...]) -> bool:
        """Whether a value only repeats, within rounding, a figure that one of the modes has."""
        return any(math.isclose(value, figure, rel_tol=_SAME_FIGURE) for figure in self.figures(role, indices))
