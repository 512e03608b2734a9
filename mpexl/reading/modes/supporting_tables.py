"""Rows that only back a mode of another table: measured powers, tune-up tolerances, summaries.

Taking a row as support leaves it out of every sum, which is relief. So a row that is stronger than the mode that it
would back, or that has a name and figures of its own, is a mode.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

from mpexl.model.calculation import Band, Mode, Shift
from mpexl.model.scope import Scope
from mpexl.reading.language.bands import spanning, technologies
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.modes.name import name_the_nameless
from mpexl.reading.modes.record import Record
from mpexl.reading.modes.relief import doubt_presence
from mpexl.reading.modes.supporting_distances import distance_of
from mpexl.reading.plans.plan import TablePlan
from mpexl.reading.quantities import NAMES, SOURCES, Kinds

_CONCLUDES: Kinds = frozenset({"density", "ratio", "safe_distance", "threshold", "test_value", "measured_sar"})
_CALCULATES: Kinds = _CONCLUDES | {"gain", "distance"}
_MOST_WATCHED = 40  # cells of one supporting row
_SAME_POWER = 0.005  # the share by which two roundings of one power differ
_WIDEST_BAND = 1.15  # times its lowest frequency
_SAME_BAND = 0.035  # the share by which a channel may lie from the one that was calculated


class _Transmitter(NamedTuple):
    """What a row says of its transmitter, apart from its name."""

    product: str | None
    technologies: frozenset[str]
    band: Band | None

    @classmethod
    def of(cls, record: Record) -> "_Transmitter":
        """The transmitter of a row. Its band is cut to three digits, so that many channels make few transmitters."""
        band = record.mode.band and Band(*(float(f"{mhz:.3g}") for mhz in record.mode.band))
        return cls(record.mode.labels.get("product"), record.technologies, band)

    def may_be(self, other: "_Transmitter") -> bool:
        """Whether nothing tells two transmitters apart."""
        radios, other_radios = self.technologies, other.technologies
        if len({self.product, other.product} - {None}) > 1 or (
            radios and other_radios and radios.isdisjoint(other_radios)
        ):
            return False
        return not (self.band and other.band) or self.band.overlaps(other.band, _SAME_BAND)

    def is_like(self, other: "_Transmitter") -> bool:
        """Whether two transmitters may be one, and have a band or a technology in common."""
        return self.may_be(other) and bool((self.band and other.band) or self.technologies & other.technologies)


class _Modes:
    """The modes of the calculating tables, by transmitter and by name, so that a row finds its own without a search."""

    def __init__(self, records: list[Record]) -> None:
        self._alike: dict[_Transmitter, list[Record]] = defaultdict(list)
        self._named: dict[str, list[Record]] = defaultdict(list)
        self._matches: dict[tuple[_Transmitter, str], tuple[list[Record], Record | None]] = {}
        self._by_figure: dict[int, list[Record]] = defaultdict(list)
        self._distances: set[tuple[int, float, Scope]] = set()
        for record in records:
            for step in {_step(mw) for mw in (_peak_mw(record), _power_mw(record)) if mw}:
                self._by_figure[step].append(record)
            self._alike[_Transmitter.of(record)].append(record)
            self._named[normalise(record.mode.name)].append(record)

    def matching(self, row: Record) -> tuple[list[Record], Record | None]:
        """The modes that a row may be about, and the strongest of them. Those of its own name come before all."""
        transmitter, name = _Transmitter.of(row), normalise(row.mode.name)
        key = transmitter, name if name in self._named or not transmitter.band else ""
        if key not in self._matches:
            matches = [mode for mode in self._named.get(name, ()) if transmitter.may_be(_Transmitter.of(mode))]
            matches = matches or [
                mode for other, alike in self._alike.items() if transmitter.is_like(other) for mode in alike
            ]
            if not matches and not transmitter.band:
                matches = [mode for mode in self._may_be(row) if _is_named_in(row.mode, mode.mode)]
            self._matches[key] = matches, max(matches, key=_power_mw, default=None)
        return self._matches[key]

    def repeated_by(self, row: Record, fits: Callable[[Record, Record], bool] | None = None) -> Record | None:
        """A mode that has the very EIRP of a row, or its power if the row gives no EIRP."""
        if not (mw := _peak_mw(row) or _power_mw(row)):
            return None
        transmitter, step = _Transmitter.of(row), _step(mw)
        near = (mode for place in (step, step - 1, step + 1) for mode in self._by_figure.get(place, ()))
        same = (mode for mode in near if _has_same_figures(row, mode) and transmitter.may_be(_Transmitter.of(mode)))
        return next((mode for mode in same if not fits or fits(row, mode)), None)

    def give_distance(self, row: Record, matches: list[Record]) -> None:
        """Hand a row's distance to the modes that `matching` gave for it, unless a row like it already has."""
        distance = distance_of(row)
        if distance and (key := (id(matches), distance.cm, distance.scope)) not in self._distances:
            self._distances.add(key)
            for backed in matches:
                backed.distances_elsewhere += (distance,)

    def _may_be(self, row: Record) -> list[Record]:
        """The modes that nothing tells from a row."""
        transmitter = _Transmitter.of(row)
        return [mode for other, alike in self._alike.items() if transmitter.may_be(other) for mode in alike]


def supporting_rows(tables: list[tuple[TablePlan, list[Record]]]) -> set[Record]:
    """Find the rows that only back a mode, and hand what they add to that mode."""
    calculating = {plan for plan, _ in tables if _calculates(plan)}
    if not calculating and any(plan.kinds & _CONCLUDES for plan, _ in tables):  # the results have a table of their own
        calculating = {plan for plan, _ in tables if plan.kinds >= {"power", "gain"}}
    main = [(plan, records) for plan, records in tables if plan in calculating]
    others = [record for plan, records in tables if plan not in calculating for record in records]
    forms = [record for plan, records in main if not plan.kinds & _CONCLUDES for record in records]
    if len(tables) < 2:
        return set()
    rated_again = _repeated_measurements([record for _, records in main for record in records])
    if not (others or forms):
        return rated_again
    for record in (record for _, records in main for record in records if _lacks_a_band(record)):
        _take_band(record, others)
    concluded = _Modes([record for plan, records in main if plan.kinds & _CONCLUDES for record in records])
    summaries = {record for record in forms if _repeats(record, concluded)}
    modes = _Modes([record for _, records in main for record in records if record not in summaries])
    backing = {record for record in others if _supports(record, modes) or _repeats_as_form(record, modes)}
    return rated_again | summaries | backing


def _repeated_measurements(records: list[Record]) -> set[Record]:
    """The rows of results that have no frequency, and the very name and measurements of a mode that has no results."""
    measured = [record for record in records if record.mode.measured and not record.mode.power_mw]
    modes = {_as_measured(row.mode): row for row in measured if row.mode.band and not row.plan.kinds & _CONCLUDES}
    repeats = set()
    for row in measured:
        is_of_results = row.plan.kinds & _CONCLUDES and not row.mode.band and not row.has("frequency", "band")
        if is_of_results and (backed := modes.get(_as_measured(row.mode))):
            _hand_over(row, [backed], backed)
            if distance := distance_of(row):
                backed.distances_elsewhere += (distance,)
            repeats.add(row)
    return repeats


def _as_measured(mode: Mode) -> tuple[object, ...]:
    """What two rows have in common if they are about one measurement."""
    values = sorted((each.quantity, f"{each.value.value:.4g}") for each in mode.measurements)
    return mode.labels.get("product"), normalise(mode.name), *values


def _calculates(table: TablePlan) -> bool:
    """Whether a table works out an exposure, and so has modes of its own.

    A form with only a power and a gain describes the product. A plain limit beside a power may be its service's.
    """
    kinds = table.kinds - ({"gain"} if table.block.layout == "form" else set())
    if not any(column.label.says("threshold", "exemption") for column in table.of_kind("threshold")):
        kinds -= {"threshold"}
    return bool((kinds & SOURCES and kinds & _CALCULATES) or ("power" in kinds and kinds & {"eirp", "erp"}))


def _lacks_a_band(record: Record) -> bool:
    return record.mode.band is None and not record.has("frequency", "band") and bool(_power_mw(record))


def _take_band(worst: Record, channels: list[Record]) -> None:
    """Give a worst case without a frequency the band of the channels whose power it has, or else the only band."""
    transmitter = _Transmitter.of(worst)
    bands = [
        (_power_mw(channel), channel.mode.band)
        for channel in channels
        if channel.mode.band and transmitter.may_be(_Transmitter.of(channel))
    ]
    band = spanning(band for mw, band in bands if math.isclose(mw, _power_mw(worst), rel_tol=_SAME_POWER))
    whole = spanning(band for _, band in bands)
    if not band and whole and whole.high_mhz < whole.low_mhz * _WIDEST_BAND and not _has_a_name(worst):
        band = whole
    if band:
        worst.mode.band = band
        del worst.mode.gaps["frequency"]
        name_the_nameless(worst.mode)


def _repeats_as_form(record: Record, modes: _Modes) -> bool:
    return record.layout == "form" and _repeats(record, modes)


def _repeats(form: Record, modes: _Modes) -> bool:
    """Whether a form or a row without results gives the very power and EIRP of a mode, and so is its summary."""
    if backed := modes.repeated_by(form, _is_summary_of):
        _hand_over(form, [backed], backed)
        if distance := distance_of(form):
            backed.distances_elsewhere += (distance,)
    return backed is not None


def _is_summary_of(row: Record, mode: Record) -> bool:
    """Whether a row with a mode's figures is about that mode.

    A row must have no name that the mode lacks. A form may name the module, if it shows the mode's frequency.
    """
    summary, original = row.mode, mode.mode
    known = [f" {text} " for text in original.labels.values()]
    new = {
        kind for kind in NAMES & summary.labels.keys() if not any(f" {summary.labels[kind]} " in text for text in known)
    }
    if row.layout != "form":
        is_alike = (
            summary.band == original.band
            and summary.duty.value <= original.duty.value
            and summary.limb == original.limb
        )
        is_alike = is_alike and math.isclose(_power_mw(row), _power_mw(mode), rel_tol=_SAME_POWER)
        return is_alike and not new and "named" in summary.labels and not summary.measured
    is_another = any(not technologies(summary.labels[kind]) for kind in new & {"module", "radio"})
    return not is_another or (row.has("frequency") and not mode.has("module"))


def _has_same_figures(row: Record, mode: Record) -> bool:
    figure = _peak_mw if _peak_mw(row) else _power_mw
    return math.isclose(figure(row), figure(mode), rel_tol=_SAME_POWER)


def _step(mw: float) -> int:
    """The step of a power on a scale where two that are the same but for rounding lie on one step, or on neighbours."""
    return round(math.log(mw) / (2 * _SAME_POWER))


def _supports(row: Record, modes: _Modes) -> bool:
    """Whether a row only backs a mode. If so, that mode is given what the row adds."""
    matches, backed = modes.matching(row)
    if backed is None:
        return False
    if _peak_mw(row) and _peak_mw(backed) and _is_another_mode(row, matches, backed, modes):
        assumed = f"{row.mode.name} is counted as a mode, since it is no repeat of {backed.mode.name}."
        doubt_presence(row, row.mode.source, assumed, "If it is the same transmitter, give both the same name.")
        return False
    _hand_over(row, matches, backed)
    modes.give_distance(row, matches)
    return True


def _is_another_mode(row: Record, matches: list[Record], backed: Record, modes: _Modes) -> bool:
    """Whether a row with an EIRP of its own is stronger than the modes in its band, or is called something else."""
    if normalise(row.mode.name) == normalise(backed.mode.name) or row.technologies & backed.technologies:
        return False
    if modes.repeated_by(row):
        return False
    has_own_name = _has_a_name(row) and _has_a_name(backed) and not _is_named_in(row.mode, backed.mode)
    return has_own_name or all(_peak_mw(row) > _peak_mw(match) for match in matches)


def _has_a_name(record: Record) -> bool:
    """Whether a row is called after its transmitter, and not just "Worst case"."""
    label = read_label(record.mode.name)
    return record.has("mode", "radio") and not (label.concepts == {"maximum"} and label.exact)


def _hand_over(row: Record, matches: list[Record], backed: Record) -> None:
    """Give the mode what its supporting row adds: a higher power to try, results, and cells to watch."""
    mode = row.mode
    _doubt_stronger(backed, row, matches)
    if len(matches) == 1 and not row.has(*SOURCES):  # it is the second half of that mode's row
        backed.mode.printed += mode.printed
    watched = {*backed.mode.linked, *backed.mode.parsed[-_MOST_WATCHED:]}
    backed.mode.parsed += [source for source in mode.linked + mode.parsed if source not in watched][:_MOST_WATCHED]


def _doubt_stronger(backed: Record, row: Record, matches: list[Record]) -> None:
    """Try the mode with the row's power or EIRP, if that is higher. Of several such rows, only the highest is tried."""
    factors = {}
    if row.figures("power") and _power_mw(backed):
        factors[_power_mw(row) / _power_mw(backed)] = row.figures("power")[0]
    radiated = row.figures("eirp", "erp", "field", "gain")
    if radiated and _peak_mw(row) > _peak_mw(backed) > 0 and all(_peak_mw(row) > _peak_mw(match) for match in matches):
        factors[_peak_mw(row) / _peak_mw(backed)] = radiated[0]
    code, factor = "power_elsewhere", max(factors, default=1.0)
    tried = [doubt.worse.power for doubt in backed.doubts if doubt.code == code and doubt.worse]
    if factor > max([1 + _SAME_POWER, *tried]):
        backed.doubts = [doubt for doubt in backed.doubts if doubt.code != code]
        assumed = f"The power of {backed.mode.name} is taken from its own row, although this table has a higher one."
        source, worse = factors[factor].source, Shift(power=factor)
        backed.doubt(code, source, assumed, "Make the two agree.", worse=worse, severity="warning")


def _power_mw(record: Record) -> float:
    return record.mode.power_mw.value if record.mode.power_mw else 0.0


def _peak_mw(record: Record) -> float:
    """The EIRP before the duty cycle, or 0 if it is not known."""
    return (record.eirp_mw or 0.0) / record.mode.duty.value


def _is_named_in(row: Mode, mode: Mode) -> bool:
    """Whether a row's name or title is among the labels of a mode."""
    names = (normalise(row.labels.get(kind, "")) for kind in ("named", "title"))
    return any(name and name in normalise(" ".join(mode.labels.values())) for name in names)
