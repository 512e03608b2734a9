"""Our columns beside the lab's tables, and the marks on its cells."""

from collections import defaultdict
from typing import Any

from mpexl.evaluation.outcome import Case
from mpexl.model.findings import Finding
from mpexl.sheets import Additions, column_letters, quoted_sheet
from mpexl.sheets.addresses import parse_area
from mpexl.term import Term
from mpexl.writing.canvas import Content, Words, write
from mpexl.writing.results.sheet import Cells
from mpexl.writing.results.verdicts import gravest_of
from mpexl.writing.strips import Strip
from mpexl.writing.style import OUT_OF_SCOPE, Styles

_WIDTHS = {"Mode": 20, "Verdict": 19, "Remark": 45}
_HEADS = {"Mode": "bar", "Verdict": "bar centre", "Remark": "indented: bar"}
_LONGEST_REMARK = 250
_MOST_MARKS = 1000

_Row = list[tuple[Content, str]]  # each content with its look
_ByRow = dict[int, list[Finding]]


class Beside:
    def __init__(self, additions: Additions, styles: Styles, case: Case, results_name: str, cells: Cells) -> None:
        self._additions, self._styles, self._cells = additions, styles, cells
        self._modes, self._settings = case.calculation.modes, case.settings
        self._prefix = f"{quoted_sheet(results_name)}!"

    def write(self, strips: list[Strip], findings: list[Finding]) -> None:
        by_sheet: dict[str, _ByRow] = defaultdict(lambda: defaultdict(list))
        for finding in findings:
            sheet, _, cell = (finding.cell or "").rpartition("!")
            if finding.severity != "info" and (area := parse_area(cell)):
                by_sheet[sheet][area.top].append(finding)
        for sheet, by_row in by_sheet.items():
            errors = {_address(each): None for row in by_row.values() for each in row if each.severity == "error"}
            if errors:
                self._styles.mark(self._additions.beside(sheet, range(0)), list(errors)[:_MOST_MARKS])
        for strip in strips:
            self._write_strip(strip, by_sheet.pop(strip.sheet, {}))

    def _write_strip(self, strip: Strip, findings: _ByRow) -> None:
        overlay, titles = self._additions.beside(strip.sheet, strip.columns), self._titles(strip)
        for column, title in zip(strip.columns, titles, strict=True):
            overlay.set_column(column - 1, column - 1, _WIDTHS.get(title, max(12, len(title) + 1)))
        last = max(strip.modes) + 1
        rows: dict[int, _Row] = {
            row: [(title, _HEADS.get(title, "bar right")) for title in titles] for row in strip.headers
        }
        rows |= {row: self._mode(index, strip) for row, index in strip.modes.items()}
        rows[last] = self._whole(strip)
        for row in (strip.modes.keys() | findings.keys()) - strip.headers:
            about = [*findings.get(row, ()), *(findings.get(row - 1, ()) if row - 1 in strip.headers else ())]
            remarks = [*map(_remark, about), *self._repeated(strip.modes.get(row))]
            if remarks:  # in a row with no results of ours, it stands next to the lab's cells
                rows.setdefault(row, []).append((" ".join(remarks)[:_LONGEST_REMARK], "indented: plain"))
        for row, contents in rows.items():
            for column, (content, look) in zip(strip.columns, contents, strict=False):
                write(overlay, row - 1, column - 1, content, self._styles[look])
        self._colour(overlay, strip, last)

    def _colour(self, overlay: Any, strip: Strip, last: int) -> None:
        areas = [f"{letters}{min(strip.modes)}:{letters}{last}" for letters in map(column_letters, strip.columns)]
        self._styles.colour_verdicts(overlay, [areas[-2]])
        self._styles.flag_ratios(overlay, areas[strip.named + 2 : -2 : 2])

    def _titles(self, strip: Strip) -> list[str]:
        titles = ["Mode", "S (mW/cm²)"] if strip.named else ["S (mW/cm²)"]
        for rule, tier in strip.scopes:
            scope = rule.upper() + (f" {tier[:3]}." if len(self._settings.tiers) > 1 else "")
            titles += [f"{scope} limit (mW/cm²)", f"{scope} ratio"]
        return [*titles, "Verdict", "Remark"]

    def _mode(self, index: int, strip: Strip) -> _Row:
        """The cells of a rule or tier that the mode is not for stay empty."""
        mode = self._modes[index]
        own = index if mode.repeats is None else mode.repeats
        ratings = self._cells.rated.get(own, {})
        row: _Row = [(mode.name, "name")] if strip.named else []
        row.append((self._link(self._cells.inputs[own].density_mw_cm2), "small"))
        for rated in map(ratings.get, strip.scopes):
            limit, ratio = (self._link(rated.limit_mw_cm2), self._link(rated.ratio)) if rated else ("", "")
            row += [(limit, "large"), (ratio, "small")]
        verdicts = [self._linked(rated.verdict) for rated in ratings.values()]
        return [*row, (gravest_of(verdicts), "verdict") if verdicts else (OUT_OF_SCOPE, "status")]

    def _whole(self, strip: Strip) -> _Row:
        """Every mode may pass while their sum does not, so the table ends with the verdict that counts."""
        row: _Row = [("Overall, with sums", "total label"), *[("", "total")] * strip.named]
        if not strip.scopes:  # the verdict is about other sheets
            return [*row, (OUT_OF_SCOPE, "total verdict")]
        for ratio in map(self._cells.worst_ratios.get, strip.scopes):
            row += [("", "total"), (self._link(ratio), "total")]
        return [*row, (self._linked(self._cells.verdict), "total verdict")]

    def _repeated(self, index: int | None) -> list[str]:
        original = None if index is None else self._modes[index].repeats
        return [] if original is None else [f"Repeats {self._modes[original].source}."]

    def _link(self, cell: Term | None) -> Term | None:
        """Of a formula that begins with a cell of the Results sheet."""
        return Term(cell.value, self._prefix + cell.formula) if cell else None

    def _linked(self, cell: Words) -> Words:
        return Words(cell.value, self._prefix + cell.formula)


def _address(finding: Finding) -> str:
    return (finding.cell or "").rpartition("!")[2]


def _remark(finding: Finding) -> str:
    if not finding.printed:
        return f"{_address(finding)}: {finding.message.split('. ')[0].rstrip('.')}."
    cause = f" ({finding.cause})" if finding.cause else ""
    return f"{_address(finding)}: printed {finding.printed}, recomputed {finding.recomputed}{cause}."
