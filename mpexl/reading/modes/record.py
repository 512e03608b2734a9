"""One row of a table while it is being read as a mode."""

from functools import cached_property, lru_cache
from typing import NamedTuple

from mpexl import physics
from mpexl.model.calculation import Doubt, Mode, Restated, Shift, Source, Unit
from mpexl.model.findings import Finding, Severity
from mpexl.model.interview import Settled
from mpexl.model.scope import Scope
from mpexl.reading.language import units
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.text import one_line
from mpexl.reading.plans.figure import Figure, RowEntry
from mpexl.reading.plans.plan import BY_CAPTION, TablePlan
from mpexl.reading.plans.row import PlannedRow, entries_of
from mpexl.reading.quantities import QUANTITIES, Kind
from mpexl.reading.regions.table import Slot
from mpexl.reading.witness import Witness
from mpexl.sheets import Origin, column_letters, quoted_sheet
from mpexl.term import PLACEHOLDER, Term


class Gap(NamedTuple):
    """An input that is not known."""

    kind: Kind
    name: str  # as in a sentence
    entry: RowEntry | None  # where it should have been, if the table has a column for it
    problem: str
    finding: Finding


class DistanceElsewhere(NamedTuple):
    """A distance that a row of another table gives for a mode."""

    row: "Record"
    cm: float
    scope: Scope  # the markets and the tier that the words around it name


class Record(PlannedRow):
    """A row's cells, the mode that is read from them, and what was unclear in reading it."""

    def __init__(self, plan: TablePlan, row: int) -> None:
        super().__init__(entries_of(plan, row))
        self.plan, self._row = plan, row
        self.mode = Mode("", plan.columns[0].slots[row].source, 0)
        self.layout = plan.block.layout
        self.subtitle = plan.subtitles[row]
        self.doubts: list[Doubt] = []
        self.findings: list[Finding] = []
        self.withheld: dict[Kind, list[RowEntry]] = {}  # cells that are not applied, for want of evidence
        self.antennas = 1.0
        self.gaps: dict[Kind, Gap] = {}
        self.settled: list[Settled] = []  # the answers that stand in for its cells
        self.distances_elsewhere: tuple[DistanceElsewhere, ...] = ()

    @property
    def own_entries(self) -> list[RowEntry]:
        """The row's cells as the table has them."""
        return [RowEntry(column, column.slots[self._row]) for column in self.plan.columns]

    def stand_in(self, entry: RowEntry) -> None:
        """Take an answer in place of its cell."""
        for replaced in self.entries.get(entry.label.kind, ()):
            if replaced.slot.source == entry.slot.source:
                self.remove(replaced)
        self.add(entry)

    @cached_property
    def witness(self) -> Witness:
        """The results that the lab printed in this row."""
        return Witness(self)

    @property
    def technologies(self) -> frozenset[str]:
        """The technologies that the mode's names mention."""
        return technologies(" ".join(self.mode.labels.values()))

    @property
    def eirp_mw(self) -> float | None:
        """The time-averaged EIRP, as far as it has been read."""
        mode = self.mode
        if mode.power_mw is None or mode.gain is None:
            return None
        return float(physics.eirp_mw(mode.power_mw.value, mode.gain.value, mode.loss.value, mode.duty.value))

    def set_aside(self, entry: RowEntry) -> None:
        """Go on as if a cell were not there."""
        self.remove(entry)
        self.withheld.setdefault(entry.label.kind or "unused", []).append(entry)
        if entry.column.rule != BY_CAPTION:
            self.watch(entry.slot)

    def use(self, figure: Figure) -> Term:
        """A figure in internal units, as a term that follows its cell if that holds a number."""
        live = figure.live
        self.watch(figure.slot, linked=live)
        return linked_term(figure, figure.source) if live else Term(figure.value)

    def watch(self, slot: Slot, linked: bool = False) -> None:
        """Note a cell that the result depends on. `linked` is whether a term refers to it."""
        watched = self.mode.linked if linked else self.mode.parsed
        if slot.source not in watched and slot.source.content is not None:
            watched.append(slot.source)
        if slot.unit_cell and slot.unit_cell not in self.mode.parsed:
            self.mode.parsed.append(slot.unit_cell)

    def restate(self, figure: Figure, expected: float, other: Source, agrees: bool) -> None:
        """Note for the audit that a figure should follow from another."""
        self.mode.restated.append(Restated(figure.printed, expected, other, agrees))

    def refuse_unreadable(self, quantity: Kind, *kinds: Kind) -> None:
        """Note a gap in `quantity` for each cell of those kinds that is filled in, but makes no sense."""
        for entry in self.without_figures(*kinds):
            if not entry.slot.blank:
                self.gap(quantity, entry)

    def gap(self, quantity: Kind, entry: RowEntry | None) -> None:
        """Note that an input is not known, and why. `entry` is where it should have been."""
        if entry:
            self.watch(entry.slot)
            if not entry.slot.blank:
                self.mode.unreadable.add(quantity)
        gap = self.gaps.setdefault(quantity, self.describe_gap(quantity, entry))
        self.mode.gaps.setdefault(quantity, gap.finding)

    def describe_gap(self, quantity: Kind, entry: RowEntry | None) -> Gap:
        """Word what is wrong with an input, without noting it."""
        kind = entry.label.kind if entry and entry.label.kind else quantity
        title = QUANTITIES[kind].title if entry else quantity
        name = " ".join(word if word.isupper() else word.lower() for word in title.split())  # "measured SAR"
        wanted = QUANTITIES[kind].remedy or f"the {name} with its unit"
        shown = f'{name} "{one_line(entry.slot.text, 40)}"' if entry else ""
        if entry is None:
            code, problem, remedy = "missing_input", f"no {name} was found", f"Add a column for {wanted}"
        elif entry.slot.blank:
            code, problem, remedy = "missing_input", f"the {name} is blank", f"Enter {wanted}"
        elif entry.slot.amounts:
            code, problem = "absurd_input", f"{shown} cannot be right"
            remedy = f"Check it and its unit, and enter {wanted}"
        elif entry.slot.cell and entry.slot.cell.origin is Origin.DATE:
            code, problem = "unreadable_input", f"{shown} is a date"
            remedy = f"Format the cell as text, and enter {wanted}"
        else:
            code, problem, remedy = "unreadable_input", f"{shown} is not a number", f"Enter {wanted}"
        cell, message = str(entry.slot.source if entry else self.mode.source), f"{self.mode.name}: {problem}. {remedy}."
        return Gap(kind, name, entry, problem, Finding(code=code, severity="error", cell=cell, message=message))

    def warn(self, code: str, source: Source, message: str, severity: Severity = "warning") -> None:
        """Note a finding that changes no verdict."""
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
        """Note another way to read the row, if there is one."""
        if milder or worse:
            self.doubts.append(Doubt(code, source, assumed, remedy, (), milder, worse, severity))

    def doubt_unit(self, figure: Figure, quantity: Kind) -> None:
        """Try the other values that a figure may have, for want of a unit or because of its comma."""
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
            remedy = "Put the unit in its header."
        self.doubt(
            "unit_assumed",
            figure.source,
            assumed,
            remedy,
            milder=milder if low < figure.value else None,
            worse=worse if high > figure.value else None,
            severity="warning",
        )


def linked_term(figure: Figure, cell: Source) -> Term:
    """A figure in internal units, as a formula about the cell that holds it."""
    return _conversion(figure.unit).filled_in(figure.value, reference(cell))


def reference(source: Source) -> str:
    """A cell as a formula on another sheet spells it."""
    return f"{_column(source.sheet, source.column)}{source.row}"


@lru_cache(maxsize=1024)
def _column(sheet: str, column: int) -> str:
    return f"{quoted_sheet(sheet)}!${column_letters(column)}$"


@lru_cache(maxsize=256)
def _conversion(unit: Unit) -> Term:
    """The formula that takes any cell from a unit to the internal one."""
    term: Term = units.to_internal(Term(1.0, PLACEHOLDER), unit)
    return term
