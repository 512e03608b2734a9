"""Units as labs spell them. The internal ones are MHz, cm, mW, linear gain, mW/cm², V/m, A/m and W/kg."""

import math
import re
from functools import lru_cache

from mpexl.model.calculation import Unit
from mpexl.physics import DIPOLE_GAIN_DBI, from_db
from mpexl.term import Values

MHZ, GHZ = Unit("MHz", "frequency"), Unit("GHz", "frequency", 1e3)
MM, CM, METRE = Unit("mm", "length", 0.1), Unit("cm", "length"), Unit("m", "length", 100)
DBM, MW, WATT = Unit("dBm", "power", 1, 10), Unit("mW", "power"), Unit("W", "power", 1e3)
DBI, NUMERIC = Unit("dBi", "gain", 1, 10), Unit("numeric", "numeric")
DB, PERCENT = Unit("dB", "db", 1, 10), Unit("%", "percent", 0.01)
FRACTION = Unit("%", "percent")  # a number that its cell's format shows as per cent
MW_CM2, W_M2 = Unit("mW/cm²", "density"), Unit("W/m²", "density", 0.1)
V_M, DBUV_M = Unit("V/m", "electric"), Unit("dBµV/m", "electric", 1e-6, 20)
A_M, W_KG = Unit("A/m", "magnetic"), Unit("W/kg", "sar")
SECOND, MINUTE, HOUR = Unit("s", "time"), Unit("min", "time", 60), Unit("h", "time", 3600)
# These mean a time only beside a label that asks for one. Elsewhere they are a density, a minimum and a field.
SHORT_TIMES = {"s": SECOND, "min": MINUTE, "h": HOUR}
BARE = Unit("", "")
_UNUSED = Unit("", "unused")
_A_M_PER_MICROTESLA = 1 / (0.4 * math.pi)  # in air
_MOST_DECIBELS = 999.0
_AFTER_A_NUMBER = r"(?:(?<=\d)|(?<=\d ))"


def _per_area(power: str, length: str) -> str:
    return rf"{power} ?(?:(?:/|per) ?(?:sq\.? ?{length}|{length}(?: ?\^? ?2)?)|[ .·]?{length} ?\^?-2)"


# Longer spellings come before those that they begin with.
_SPELLINGS = [
    (_per_area("mw", "cm"), MW_CM2),
    (_per_area("uw", "cm"), Unit("µW/cm²", "density", 1e-3)),
    (_per_area("mw", "m"), Unit("mW/m²", "density", 1e-4)),
    (_per_area("w", "cm"), Unit("W/cm²", "density", 1e3)),
    (_per_area("w", "m"), W_M2),
    (r"(?:dbm|mw) ?/ ?\d* ?[km]?hz", Unit("dBm/MHz", "unused")),
    (r"w ?/ ?kg|mw ?/ ?g", W_KG),
    (r"db ?\(?[u?]v(?: ?/ ?m)?", DBUV_M),  # a CSV file may have lost the µ
    (r"db ?\(?ua(?: ?/ ?m)?", Unit("dBµA/m", "magnetic", 1e-6, 20)),
    (r"uv ?/ ?m", Unit("µV/m", "electric", 1e-6)),
    (r"mv ?/ ?m", Unit("mV/m", "electric", 1e-3)),
    (r"v ?/ ?m", V_M),
    (r"ma ?/ ?m", Unit("mA/m", "magnetic", 1e-3)),
    (r"a ?/ ?m", A_M),
    (r"ut|microteslas?", Unit("µT", "magnetic", _A_M_PER_MICROTESLA)),
    (r"(?:(?<=[\d(])|(?<=\d ))mt", Unit("mT", "magnetic", _A_M_PER_MICROTESLA * 1e3)),
    (r"(?:(?<=[\d(])|(?<=\d ))nt", Unit("nT", "magnetic", _A_M_PER_MICROTESLA / 1e3)),
    (r"db ?/ ?\d* ?(?:m|ft|feet)", _UNUSED),  # a cable's loss for each length
    (r"(?:(?<=[\d(])|(?<=\d ))v(?: ?[ad]c)?(?!\d)", _UNUSED),  # a supply, which may be called DC
    (r"db ?mw?", DBM),
    (r"db ?w", Unit("dBW", "power", 1e3, 10)),
    (r"db ?i[cl]?", DBI),
    (r"db ?d", Unit("dBd", "gain", from_db(DIPOLE_GAIN_DBI), 10)),
    (r"db", DB),
    (r"mw(?:atts?)?|milli-? ?watts?|毫瓦", MW),
    (r"uw|microwatts?", Unit("µW", "power", 1e-3)),
    (r"nw", Unit("nW", "power", 1e-6)),
    (r"kw", Unit("kW", "power", 1e6)),
    (r"watts?|w|瓦", WATT),
    (r"ghz", GHZ),
    (r"mhz|兆赫", MHZ),
    (r"khz", Unit("kHz", "frequency", 1e-3)),
    (r"hz|pps", Unit("Hz", "frequency", 1e-6)),
    (r"ns|nanoseconds?", Unit("ns", "time", 1e-9)),
    (r"us(?:ecs?)?|microseconds?", Unit("µs", "time", 1e-6)),
    (r"ms(?:ecs?)?|milliseconds?", Unit("ms", "time", 1e-3)),
    (rf"sec(?:ond)?s?|{_AFTER_A_NUMBER}s(?! ?[=/(])", SECOND),
    (r"minutes?|mins", MINUTE),
    (r"hours?", HOUR),
    (r"[kmg]bps|c?m ?\^?2|°[cf]?|ohms?|degrees?|ppm|[hk]pa|mbar|mah", _UNUSED),
    (r"mm|millimet(?:er|re)s?|毫米", MM),
    (r"cm|centimet(?:er|re)s?|厘米|公分", CM),
    (r"met(?:er|re)s?|m|米|公尺", METRE),
    (r"inch(?:es)?|in(?! (?!from|away)[a-z])", Unit("in", "length", 2.54)),
    (r"feet|foot|ft", Unit("ft", "length", 30.48)),
    (r"%|per ?cent", PERCENT),
    (r"numeric(?:al)?|num|power ratio|(?:in )?linear|lin|numerique|lineaire|numerisch", NUMERIC),
    (r"数值|线性|倍数?|真数|真値|수치|선형", NUMERIC),
]
UNIT = re.compile(
    r"(?![ \d])(?:(?<![a-z])|(?![a-z]))"  # ruling out spaces and digits first halves the search
    rf"(?:{'|'.join(f'({pattern})' for pattern, _ in _SPELLINGS)})(?:(?![a-z])|(?<![a-z]))"
)
_ALSO_WORDS = ("in", "m", "w", "num", "foot", "feet", "米", "瓦")


def unit_of(spelling: re.Match[str]) -> Unit:
    """Give the unit that `UNIT` matched. That pattern has one group for each spelling."""
    _, unit = _SPELLINGS[(spelling.lastindex or 1) - 1]
    return unit


def units_in(text: str) -> list[re.Match[str]]:
    """Find the units in normalised text.

    A spelling that is also a word counts only after a number, in brackets or at the end.
    """
    return [
        spelling
        for spelling in UNIT.finditer(text)
        if spelling[0] not in _ALSO_WORDS
        or text[spelling.end() :].lstrip(". ")[:1] in ("", ")", ":", "=", "@", "*")
        or (spelling[0] not in ("in", "num") and text[: spelling.start()].rstrip()[-1:].isdigit())
    ]


def both_units(text: str) -> tuple[Unit, ...]:
    """The two units of normalised text such as "power (dbm / mw)", which gives one figure in decibels and linear."""
    pair = tuple(unit_of(spelling) for spelling in units_in(text))
    is_a_pair = len(pair) == 2 and bool(pair[0].decibels) != bool(pair[1].decibels)
    return pair if is_a_pair and {unit.dimension for unit in pair} in ({"power"}, {"gain", "numeric"}) else ()


@lru_cache(maxsize=4096)
def only_unit(text: str) -> Unit | None:
    """The unit, if normalised text is nothing else."""
    spelling = UNIT.fullmatch(text.removeprefix("in ").strip("()*:. "))
    return unit_of(spelling) if spelling else None


def leading_unit(text: str) -> tuple[Unit | None, str]:
    """Give the unit that normalised text begins with, and the rest."""
    spelling = UNIT.match(text)
    if not spelling or text[spelling.end() :][:1] not in ("", " ", "(", "@", ",", ";"):
        return None, text
    rest = text[spelling.end() :].strip()
    is_a_word = spelling[0] in _ALSO_WORDS and not rest.startswith(("(", "eirp", "erp"))
    return (None, text) if is_a_word else (unit_of(spelling), rest)


def to_internal(value: Values, unit: Unit) -> Values:
    return (10 ** (value / unit.decibels) if unit.decibels else value) * unit.factor


def bounded_internal(number: float, unit: Unit) -> float:
    """Convert a number from a cell to internal units, such that an absurd count of decibels does not overflow."""
    if unit.decibels:
        number = max(-_MOST_DECIBELS, min(number, _MOST_DECIBELS))
    return float(to_internal(number, unit))
