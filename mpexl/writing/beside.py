"""Our columns beside the lab's tables, and the marks on its cells."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from mpexl.evaluation.settings import Settings
from mpexl.model.calculation import Calculation
from mpexl.model.findings import Finding
from mpexl.sheets import Additions, Book, column_letters, free_columns, quoted_sheet
from mpexl.sheets.addresses import parse_area
from mpexl.term import Term
from mpexl.writing.canvas import Content, Words, write
from mpexl.writing.results.sheet import Cells
from mpexl.writing.results.verdicts import gravest_of
from mpexl.writing.style import Styles

_LONGEST_REMARK = 250
_MOST_MARKS = 1000


@dataclass
class Strip:
    """Adjacent columns of ours on one of the lab's sheets. Rows count from 1."""

    sheet: str
    columns: range = range(0)
    named: bool = False  # whether a row must say which mode it is for
    headers: set[int] = field(default_factory=set)
    modes: dict[int, int] = field(default_factory=dict)  # by row


def plan_strips(book: Book, calculation: Calculation, settings: Settings) -> list[Strip]:
    """One strip a sheet, and a further one for a table that shares its rows with another."""
    by_block: dict[int, list[int]] = defaultdict(list)
    for index, mode in enumerate(calculation.modes):
        by_block[mode.block].append(index)
    strips: dict[str, list[Strip]] = defaultdict(list)
    for number, block in enumerate(calculation.blocks):
        indices, own = by_block[number], strips[block.sheet]
        rows = [calculation.modes[index].source.row for index in indices]
        listed = block.layout != "table" or len(set(rows)) < len(rows)
        if listed:
            rows = list(range(block.top + 1, block.top + 1 + len(indices)))
        free = (
            strip for strip in own if not any(row in strip.modes or row in strip.headers for row in (block.top, *rows))
        )
        strip = next(free, None) or Strip(block.sheet)
        own += [] if any(strip is other for other in own) else [strip]
        strip.named |= listed or len(own) > 1
        strip.headers.add(block.top)
        strip.modes.update(zip(rows, indices, strict=True))
    for sheet in book.sheets:
        after = max((block.right for block in calculation.blocks if block.sheet == sheet.name), default=0)
        for strip in strips.get(sheet.name, ()):
            strip.columns = free_columns(sheet, after, strip.named + 3 + 2 * len(settings.scopes))
            after = strip.columns[-1] if strip.columns else after
    return [strip for own in strips.values() for strip in own if strip.columns]


class Beside:
    def __init__(self, additions: Additions, styles: Styles, results_name: str, cells: Cells) -> None:
        self._additions, self._styles, self._cells = additions, styles, cells
        self._prefix = f"{quoted_sheet(results_name)}!"

    def write(self, strips: list[Strip], calculation: Calculation, settings: Settings, findings: list[Finding]) -> None:
        by_place: dict[str, dict[int, list[Finding]]] = defaultdict(lambda: defaultdict(list))
        for finding in findings:
            sheet, _, cell = (finding.cell or "").rpartition("!")
            if finding.severity != "info" and (area := parse_area(cell)):
                by_place[sheet][area.top].append(finding)
        for sheet, by_row in by_place.items():
            self._mark(sheet, [finding for row in by_row.values() for finding in row])
        for strip in strips:
            self._write_strip(strip, calculation, settings, by_place.pop(strip.sheet, {}))

    def _mark(self, sheet: str, findings: list[Finding]) -> None:
        errors = dict.fromkeys(_address(finding) for finding in findings if finding.severity == "error")
        if errors:
            self._styles.mark(self._additions.beside(sheet, range(0)), list(errors)[:_MOST_MARKS])

    def _write_strip(
        self, strip: Strip, calculation: Calculation, settings: Settings, findings: dict[int, list[Finding]]
    ) -> None:
        overlay, first = self._additions.beside(strip.sheet, strip.columns), strip.columns[0] - 1
        tiers = {tier: f" {tier[:3]}." if len(settings.tiers) > 1 else "" for tier in settings.tiers}
        titles = ["Mode"] * strip.named + ["S (mW/cm²)"]
        titles += [
            f"{rule.id.upper()}{tiers[tier]} {noun}" for rule, tier in settings.scopes for noun in ("limit", "ratio")
        ]
        titles += ["Verdict", "Remark"]
        for column, title in enumerate(titles, first):
            width = {"Mode": 20, "Verdict": 19, "Remark": 70}.get(title, max(12, len(title) + 2))
            overlay.set_column(column, column, width)
            for row in strip.headers:
                write(overlay, row - 1, column, title, self._styles["head beside"])
        remark_column = strip.columns[-1] - 1
        for row, index in strip.modes.items():
            self._write_mode(overlay, row, first, calculation, index, strip.named)
        for row in sorted(strip.modes.keys() | findings.keys() - strip.headers):
            own = [*findings.get(row, ()), *(findings.get(row - 1, ()) if row - 1 in strip.headers else ())]
            repeats = calculation.modes[strip.modes[row]].repeats if row in strip.modes else None
            remarks = [
                *map(_remark, own),
                *([] if repeats is None else [f"Repeats {calculation.modes[repeats].source}."]),
            ]
            if remarks:
                write(overlay, row - 1, remark_column, " ".join(remarks)[:_LONGEST_REMARK], self._styles["plain"])
        top, bottom = min(strip.modes), max(strip.modes)
        areas = [f"{column_letters(column)}{top}:{column_letters(column)}{bottom}" for column in strip.columns]
        self._styles.colour_verdicts(overlay, [areas[-2]])
        self._styles.flag_ratios(overlay, areas[strip.named + 2 : -2 : 2])

    def _write_mode(
        self, overlay: Any, row: int, first: int, calculation: Calculation, index: int, named: bool
    ) -> None:
        mode = calculation.modes[index]
        own = index if mode.repeats is None else mode.repeats
        rated = self._cells.rated[own]
        contents: list[tuple[Content, str]] = [(mode.name, "name")] if named else []
        contents.append((self._link(self._cells.inputs[own].density_mw_cm2), "small"))
        for each in rated:
            contents += [(self._link(each.limit_mw_cm2), "large"), (self._link(each.ratio), "small")]
        contents.append(
            (gravest_of([Words(r.verdict.value, self._prefix + r.verdict.formula) for r in rated]), "verdict")
        )
        for column, (content, look) in enumerate(contents, first):
            write(overlay, row - 1, column, content, self._styles[look])

    def _link(self, cell: Term | None) -> Term | None:
        """Of a formula that begins with a cell of the Results sheet."""
        return Term(cell.value, self._prefix + cell.formula) if cell else None


def _address(finding: Finding) -> str:
    return (finding.cell or "").rpartition("!")[2]


def _remark(finding: Finding) -> str:
    if not finding.printed:
        return f"{_address(finding)}: {finding.message.split('. ')[0].rstrip('.')}."
    cause = f" ({finding.cause})" if finding.cause else ""
    return f"{_address(finding)}: printed {finding.printed}, recomputed {finding.recomputed}{cause}."
