"""The cells of one mode while it is being read, and the figures in them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from mpexl.model.calculation import Doubt, Mode, Printed, Restated, Shift, Source, Unit
from mpexl.model.findings import Finding, Severity
from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.labels import Label, kind_names
from mpexl.reading.language.text import one_line
from mpexl.reading.layouts.table import Column, Slot
from mpexl.sheets import Origin, column_letters, quoted_sheet
from mpexl.term import Term

_DB_ROUNDING = 0.05  # the most that the rounding of a dB figure is taken to explain

# For each kind of input: the units that it may be in, what labs mean by a wrong one, and its sane range.
_POWER = ({"power": None, "db": units.DBM}, 1e-15, 1e10)
_LENGTH = ({"length": None}, 0.0, 1e7)
_FACTOR = ({"": units.NUMERIC, "numeric": None, "db": None, "gain": units.DB, "power": units.DB}, 1e-9, 1e9)
_QUANTITIES: dict[str, tuple[dict[str, Unit | None], float, float]] = {
    "power": _POWER,
    "eirp": _POWER,
    "erp": _POWER,
    "cap": _POWER,
    "field": ({"electric": None}, 1e-12, 1e6),
    "magnetic": ({"magnetic": None}, 1e-15, 1e6),
    "gain": ({"gain": None, "numeric": None, "db": units.DBI, "power": units.DBI}, 1e-10, 1e8),
    "tolerance": ({"": units.DB, "db": None, "power": units.DB, "percent": None}, -1, 100),
    "loss": _FACTOR,
    "array": _FACTOR,
    "reflection": ({"": units.NUMERIC, "numeric": None}, 0.3, 4),
    "antennas": ({"": units.NUMERIC, "numeric": None}, 1, 4096),
    "slots": ({"": units.NUMERIC}, 1, 8),
    "duty": ({"percent": None, "numeric": None, "db": None}, 1e-12, 1e6),
    "distance": _LENGTH,
    "safe_distance": _LENGTH,
    "measuring_distance": ({"length": None}, 0.1, 1e5),
    "size": ({"length": None}, 1e-3, 1e5),
    "far_field": ({"length": None}, 1e-3, 1e9),
    "measured_sar": ({"": units.W_KG, "sar": None}, 0, 1e3),
    "measured_density": ({"density": None}, 0, 1e6),
}
_REMEDIES = {
    "power": "the maximum tune-up power in dBm",
    "gain": "the antenna gain in dBi",
    "frequency": "the frequency or the band in MHz",
    "distance": "the distance to people in cm",
    "duty": "the duty cycle in per cent, at most 100",
    "tolerance": "the tolerance in dB, or 0",
}


class Entry(NamedTuple):
    column: Column
    slot: Slot

    @property
    def label(self) -> Label:
        return self.column.label


class Figure(NamedTuple):
    """One number that makes sense, with its unit settled."""

    label: Label
    slot: Slot
    amount: Amount
    unit: Unit
    value: float  # in internal units; of a range, the end that gives more exposure
    others: tuple[float, ...] = ()  # what else it may mean

    @property
    def source(self) -> Source:
        return self.slot.source

    @property
    def live(self) -> bool:
        return self.slot.cell is not None and isinstance(self.slot.cell.value, float)

    def says(self, *concepts: str) -> bool:
        return self.label.says(*concepts) or not self.amount.concepts.isdisjoint(concepts)

    @property
    def span(self) -> tuple[float, float]:
        """What may lie behind the digits shown. A figure in dB is exact."""
        hidden = 0.0 if self.unit.decibels else min(self.amount.digit * self.unit.factor / 2, self.value * 0.05)
        return self.value - hidden, self.value + hidden

    def agrees_with(self, value: float) -> bool:
        """Whether the two could be the same figure, rounded."""
        if self.unit.decibels:
            slack = value * (units.to_internal(min(self.amount.digit, _DB_ROUNDING), units.DB) - 1)
        else:
            slack = self.amount.digit * self.unit.factor
            slack = slack if self.unit is not units.NUMERIC else min(slack, max(value * 0.05, 0.01))
        return bool(abs(self.value - value) <= slack * (1 + 1e-9))

    def printed(self, kind: str) -> Printed:
        return Printed(kind, self.amount.value, self.unit, self.amount.digit, self.source)


class Record:
    def __init__(self, mode: Mode, entries: list[Entry]) -> None:
        self.mode = mode
        self.entries: dict[str | None, list[Entry]] = defaultdict(list)
        for entry in entries:
            self.entries[entry.column.label.kind].append(entry)
        self.doubts: list[Doubt] = []
        self.findings: list[Finding] = []
        self.antennas = 1.0
        self._figures: dict[str, list[Figure]] = {}

    def has(self, *kinds: str) -> bool:
        return any(kind in self.entries for kind in kinds)

    def texts(self, *kinds: str) -> list[str]:
        found = (entry.slot.text for kind in kinds for entry in self.entries.get(kind, ()))
        return list(dict.fromkeys(filter(None, found)))

    def figures(self, *kinds: str) -> list[Figure]:
        for kind in kinds:
            if kind not in self._figures:
                self._figures[kind] = [f for entry in self.entries.get(kind, ()) for f in _figures_of(entry, kind)]
        return [figure for kind in kinds for figure in self._figures[kind]]

    def forget(self, *kinds: str) -> None:
        """After the entries of those kinds have changed."""
        for kind in kinds:
            self._figures.pop(kind, None)

    def without_figures(self, *kinds: str) -> list[Entry]:
        """The cells of those kinds that are blank or make no sense."""
        read = {id(figure.slot) for figure in self.figures(*kinds)}
        return [entry for kind in kinds for entry in self.entries.get(kind, ()) if id(entry.slot) not in read]

    def number(self, figure: Figure) -> Term:
        """In the figure's own unit. It follows the cell if that holds a number."""
        self.watch(figure.slot, linked=figure.live)
        if not figure.live:
            return Term(_chosen_end(figure.amount, figure.label.kind))
        source = figure.source
        return Term(figure.amount.value, f"{quoted_sheet(source.sheet)}!${column_letters(source.column)}${source.row}")

    def use(self, figure: Figure) -> Term:
        """In internal units."""
        if not figure.live:
            self.watch(figure.slot)
            return Term(figure.value)
        term: Term = units.to_internal(self.number(figure), figure.unit)
        return term

    def watch(self, slot: Slot, linked: bool = False) -> None:
        """Note a cell that the result depends on."""
        watched = self.mode.linked if linked else self.mode.parsed
        if slot.source not in watched and slot.source.content is not None:
            watched.append(slot.source)
        if slot.unit_cell and slot.unit_cell not in self.mode.parsed:
            self.mode.parsed.append(slot.unit_cell)

    def restate(self, figure: Figure, kind: str, expected: float, other: Source, agrees: bool) -> None:
        self.mode.restated.append(Restated(figure.printed(kind), expected, other, agrees))

    def gap(self, quantity: str, entry: Entry | None) -> None:
        """An input that is not known. `entry` is where it should have been."""
        name = kind_names().get(entry.label.kind or "", quantity).lower() if entry else quantity
        enter = _REMEDIES.get((entry and entry.label.kind) or quantity, f"the {name} with its unit")
        if entry is None:
            code, problem = "missing_input", f"no {name} was found. Add a column for {enter}, or map it in a profile"
        elif entry.slot.blank:
            code, problem = "missing_input", f"the {name} is blank. Enter {enter}"
        else:
            shown = f'{name} "{one_line(entry.slot.text, 40)}"'
            self.mode.unreadable.add(quantity)
            if entry.slot.amounts:
                code, problem = "absurd_input", f"{shown} cannot be right. Check it and its unit, and enter {enter}"
            elif entry.slot.cell and entry.slot.cell.origin is Origin.DATE:
                code, problem = "unreadable_input", f"{shown} is a date. Format the cell as text, and enter {enter}"
            else:
                code, problem = "unreadable_input", f"{shown} is not a number. Enter {enter}"
        source = entry.slot.source if entry else self.mode.source
        if entry:
            self.watch(entry.slot)
        finding = Finding(code=code, severity="error", cell=str(source), message=f"{self.mode.name}: {problem}.")
        self.mode.gaps.setdefault(quantity, finding)

    def warn(self, code: str, source: Source, message: str, severity: Severity = "warning") -> None:
        self.findings.append(Finding(code=code, severity=severity, cell=str(source), message=message))

    def doubt(
        self,
        code: str,
        source: Source,
        assumed: str,
        remedy: str,
        *,
        milder: Shift | None = None,
        worse: Shift | None = None,
        severity: Severity = "info",
    ) -> None:
        if milder or worse:
            self.doubts.append(Doubt(code, source, assumed, remedy, (), milder, worse, severity))

    def doubt_unit(self, figure: Figure, quantity: str) -> None:
        """For the figure that was used, if it may also mean something else."""
        if not figure.others:
            return
        low, high = min(figure.others), max(figure.others)
        if quantity == "distance":
            milder, worse = Shift(distance_cm=high), Shift(distance_cm=low)
            low, high = figure.value**2 / high, figure.value**2 / low
        elif quantity == "gain":
            milder, worse = Shift(gain=low / figure.value), Shift(gain=high / figure.value)
        else:
            milder, worse = Shift(power=low / figure.value), Shift(power=high / figure.value)
        if figure.amount.otherwise is not None:
            assumed, remedy = f"The comma in the {quantity} is taken to mark thousands.", "Enter it as a number."
        elif quantity == "duty":
            assumed = "A duty cycle of 1 or less is taken as a fraction, so that 0.5 is 50 %."
            remedy = "Type the per cent sign in the cell."
        else:
            assumed = f"The {quantity} has no unit, and is taken to be in {figure.unit.symbol}."
            remedy = "Put the unit in its header or in a profile."
        milder_, worse_ = milder if low < figure.value else None, worse if high > figure.value else None
        self.doubt("unit_assumed", figure.source, assumed, remedy, milder=milder_, worse=worse_, severity="warning")

    @property
    def eirp_mw(self) -> float | None:
        """Time-averaged, as far as it has been read."""
        mode = self.mode
        return (
            mode.power_mw.value * mode.gain.value * mode.duty.value / mode.loss.value
            if mode.power_mw and mode.gain
            else None
        )


def _chosen_end(amount: Amount, kind: str | None) -> float:
    ends = (amount.value, amount.value if amount.last is None else amount.last)
    return min(ends) if kind in ("distance", "safe_distance", "loss") else max(ends)


def _figures_of(entry: Entry, kind: str) -> Iterator[Figure]:
    allowed, least, most = _QUANTITIES[kind]
    amounts = entry.slot.amounts
    if kind == "duty" and len(amounts) == 2 and amounts[1].value > 0 and not (amounts[0].unit or amounts[1].unit):
        amounts = (Amount(amounts[0].value / amounts[1].value, 1e-9, units.NUMERIC),)  # 1/8
    figures = []
    for amount in amounts:
        given = amount.unit or entry.label.unit or units.BARE
        if len(amounts) == 2 and not amount.unit and given in (amounts[0].unit, amounts[1].unit) and given.decibels:
            given = units.NUMERIC if kind == "gain" else units.MW  # in "3 dBi (2.0)" the bare number is the linear one
        if given.dimension not in allowed or (amount.bound == "±") != (kind == "tolerance" and amount.bound == "±"):
            return
        unit = allowed[given.dimension] or given
        if unit.decibels and amount.otherwise is not None:
            amount = amount._replace(value=amount.otherwise, digit=0.001, otherwise=None)
        number = _chosen_end(amount, kind)
        value = _internal(number, unit)
        if not least <= value <= most or (amount.bound == ">" and kind not in ("distance", "safe_distance", "loss")):
            continue
        others = [_internal(number, other) for other in entry.column.other_units if not amount.unit]
        others += [] if amount.otherwise is None else [_internal(amount.otherwise, unit)]
        sane = tuple(other for other in others if 0 < other <= (1 if kind == "duty" else most) and other != value)
        figures.append(Figure(entry.label, entry.slot, amount, unit, value, sane))
    if len(figures) == len(amounts):
        yield from figures


def _internal(number: float, unit: Unit) -> float:
    return float(units.to_internal(max(-999.0, min(number, 999.0)) if unit.decibels else number, unit))
