"""The cells of one mode while it is being read."""

from collections import defaultdict

from mpexl.model.calculation import Doubt, Mode, Printed, Restated, Shift, Source
from mpexl.model.findings import Finding, Severity
from mpexl.reading.language import units
from mpexl.reading.language.text import one_line
from mpexl.reading.modes.figure import Entry, Figure, chosen_end, figures_of
from mpexl.reading.quantities import QUANTITIES, Kind
from mpexl.reading.regions.table import Slot, Table
from mpexl.sheets import Origin, column_letters, quoted_sheet
from mpexl.term import Term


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

    def has(self, *kinds: Kind) -> bool:
        return any(kind in self.entries for kind in kinds)

    def texts(self, *kinds: Kind) -> list[str]:
        found = (entry.slot.text for kind in kinds for entry in self.entries.get(kind, ()))
        return list(dict.fromkeys(filter(None, found)))

    def figures(self, *kinds: Kind) -> list[Figure]:
        for kind in kinds:
            if kind not in self._figures:
                self._figures[kind] = [f for entry in self.entries.get(kind, ()) for f in figures_of(entry, kind)]
        return [figure for kind in kinds for figure in self._figures[kind]]

    def forget(self, *kinds: Kind) -> None:
        """After the entries of those kinds have changed."""
        for kind in kinds:
            self._figures.pop(kind, None)

    def without_figures(self, *kinds: Kind) -> list[Entry]:
        """The cells of those kinds that are blank or make no sense."""
        read = {id(figure.slot) for figure in self.figures(*kinds)}
        return [entry for kind in kinds for entry in self.entries.get(kind, ()) if id(entry.slot) not in read]

    def entry_of(self, figure: Figure) -> Entry:
        return next(entry for entries in self.entries.values() for entry in entries if entry.slot is figure.slot)

    def number(self, figure: Figure) -> Term:
        """In the figure's own unit. It follows the cell if that holds a number."""
        self.watch(figure.slot, linked=figure.live)
        if not figure.live:
            return Term(chosen_end(figure.amount, figure.label.kind))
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

    def restate(self, figure: Figure, expected: float, other: Source, agrees: bool) -> None:
        """Note for the audit that a figure should follow from another."""
        printed = Printed(figure.label.kind or "", figure.amount.value, figure.unit, figure.amount.digit, figure.source)
        self.mode.restated.append(Restated(printed, expected, other, agrees))

    def refuse_unreadable(self, quantity: Kind, *kinds: Kind) -> None:
        """Cells of those kinds may be blank, but what they hold must make sense."""
        for entry in self.without_figures(*kinds):
            if not entry.slot.blank:
                self.gap(quantity, entry)

    def gap(self, quantity: Kind, entry: Entry | None) -> None:
        """An input that is not known. `entry` is where it should have been."""
        kind = entry.label.kind if entry and entry.label.kind else quantity
        title = QUANTITIES[kind].title if entry else quantity
        name = " ".join(word if word.isupper() else word.lower() for word in title.split())  # "measured SAR"
        enter = QUANTITIES[kind].remedy or f"the {name} with its unit"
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


def records_of(table: Table, most: int | None = None) -> list[Record]:
    rows = ([Entry(column, column.slots[row]) for column in table.columns] for row in range(len(table))[:most])
    return [Record(Mode("", entries[0].slot.source, 0), entries) for entries in rows]
