"""What differs between two workbooks, or between an annotated copy and its record.

The pydantic records are the JSON of `diff` and `verify`: add to them freely, but rename and remove nothing.
"""

from typing import Literal, NamedTuple

from pydantic import BaseModel, Field

from mpexl.model.findings import Verdict

SCHEMA = 1

Status = Literal["same", "different", "added", "removed", "error"]
Part = Literal["input", "other", "result", "record"]  # the first two are the lab's cells, the others ours
# "stored": the formula is as it was, and no change explains the other result that is stored with it.
# "followed": the formula is as it was, and its result followed another change.
CellKind = Literal["changed", "added", "removed", "stored", "followed"]

QUANTITIES = {
    "f_low_mhz": "From (MHz)",
    "f_high_mhz": "To (MHz)",
    "power_mw": "Average power (mW)",
    "gain_dbi": "Gain (dBi)",
    "duty": "Duty cycle",
    "eirp_mw": "EIRP (mW)",
    "distance_cm": "Distance (cm)",
}
WORST_CASE = "Worst case"
PRINTED = "printed_"  # begins the quantity of a result that a report prints, as in "printed_density"


# Annotated copies store these four tuples by position. A new field goes last, has a default and raises their format.
class Rated(NamedTuple):
    rule: str
    exposure: str
    ratio: float | None
    verdict: Verdict


class ModeFigures(NamedTuple):
    product: str  # empty if the workbook has only one
    name: str
    radio: str
    cell: str
    read_from: list[str]
    inputs: dict[str, float | None]
    rated: list[Rated]


class SumFigures(NamedTuple):
    product: str
    label: str | None  # None for the product's worst case
    rated: Rated


class Figures(NamedTuple):
    """As much of a result as a comparison needs."""

    verdict: Verdict | None  # None if there is no calculation
    modes: list[ModeFigures]
    sums: list[SumFigures]
    read_from: list[str]  # headers and notes


ModePair = tuple[ModeFigures | None, ModeFigures | None]  # old and new


def scope_label(rule: str, exposure: str) -> str:
    return f"{rule} ratio" + ("" if exposure == "general" else f", {exposure}")


class CellChange(BaseModel):
    """A cell that changed. A whole row that came or went is one change, with a range for its cell."""

    kind: CellKind
    part: Part = "other"
    old_cell: str | None = None
    new_cell: str | None = None
    old: str | None = None
    new: str | None = None
    old_result: str | None = None  # if `old` is a formula
    new_result: str | None = None
    modes: list[str] = []  # that are read from it


class FigureChange(BaseModel):
    """One figure of a mode or a sum, before and after."""

    quantity: str  # "ratio", one of QUANTITIES, or PRINTED and a kind of result
    old: float | None
    new: float | None
    rule: str | None = None
    exposure: str | None = None
    old_verdict: Verdict | None = None
    new_verdict: Verdict | None = None
    unit: str | None = None  # of a printed result

    @property
    def label(self) -> str:
        if self.quantity.startswith(PRINTED):
            return self.quantity.replace("_", " ").capitalize() + (f" ({self.unit})" if self.unit else "")
        return scope_label(self.rule, self.exposure) if self.rule and self.exposure else QUANTITIES[self.quantity]


class ResultChange(BaseModel):
    """The figures that changed in one mode or one sum."""

    kind: Literal["changed", "added", "removed"]
    product: str
    name: str
    old_cell: str | None = None
    new_cell: str | None = None
    figures: list[FigureChange]
    page: int | None = None  # of the report, if one is compared with a workbook

    @property
    def label(self) -> str:
        name = f"{self.product}: {self.name}" if self.product else self.name
        name += f", page {self.page}" if self.page else ""
        return name if self.kind == "changed" else f"{name} ({self.kind})"


class Changes(BaseModel):
    """What `diff` and `verify` both report."""

    status: Status
    message: str | None = None  # what went wrong, or what could not be compared
    old_verdict: Verdict | None = None
    new_verdict: Verdict | None = None
    modes: list[ResultChange] = []
    sums: list[ResultChange] = []
    cells: list[CellChange] = []
    layout: list[str] = []  # sheets, rows and columns that were renamed, moved or hidden, and redefined names
    cells_compared: int = 0
    modes_compared: int = Field(default=0, exclude=True)  # in place of cells, for a report against a workbook

    @property
    def figures_differ(self) -> bool:
        return bool(self.modes or self.sums or self.old_verdict != self.new_verdict)

    @property
    def cells_differ(self) -> bool:
        return bool(self.cells or self.layout)


class Comparison(Changes):
    """Two files compared. One is None if only the other folder has it."""

    old_file: str | None
    new_file: str | None
    pairs: list[ModePair] = Field(default=[], exclude=True)  # every mode, changed or not


class Run(BaseModel):
    """The run that wrote an annotated copy, and the file that it read."""

    version: str
    time: str
    file: str
    sha256: str


class SourceCheck(BaseModel):
    """Another file against the input of the run. Its cells are listed only if it is not that very file."""

    file: str
    same_file: bool
    cells: list[CellChange] = []
    layout: list[str] = []


class Verification(Changes):
    """An annotated copy against its record. Old is what the record holds, and new is what the file holds now."""

    file: str
    run: Run | None = None
    against: SourceCheck | None = None
