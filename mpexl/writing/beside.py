"""Our columns beside the lab's tables, and the marks on its cells."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from mpexl.evaluation.outcome import Case
from mpexl.model.findings import Finding
from mpexl.sheets import Additions, column_letters, quoted_sheet
from mpexl.sheets.addresses import parse_area
from mpexl.sheets.grafting.cells import Value
from mpexl.sheets.grafting.stamp import HOLES, Stamp
from mpexl.term import Term
from mpexl.writing.canvas import Content, Words, write
from mpexl.writing.results.decimals import RATIO_DECIMALS, EvenStyles, decimals_for_cells, with_decimals
from mpexl.writing.results.sheet import ResultCells
from mpexl.writing.results.stamping import Stamps, pattern
from mpexl.writing.results.verdicts import gravest_of
from mpexl.writing.strips import Strip
from mpexl.writing.style import OUT_OF_SCOPE, Styles

_WIDTHS = {"Mode": 20, "Verdict": 19, "Remark": 45}
_NARROWEST = 12  # of the other columns
_HEADS = {"Mode": "bar", "Verdict": "bar centre", "Remark": "indented: bar"}
_LONGEST_REMARK = 250
_MOST_MARKS = 1000
_LINK = re.compile(r"(?P<cell>[A-Z]+[0-9]+)(?P<tail>(?:/[0-9]+)?)")  # the tail converts a unit
_RATIOS = slice(2, None, 2)  # of a row's figures

_Decimals = tuple[int, ...]  # for each column of figures
_Row = list[tuple[Content, str]]  # each content with its look
_ByRow = dict[int, list[Finding]]


class _Mode(NamedTuple):
    """What a mode's row shows, as cells of the Results sheet."""

    names: list[str]  # its name, if the strip has a column for that
    figures: Sequence[Term | str | None]  # the density, then each scope's limit and ratio
    verdicts: list[Words]


class Beside:
    """What we add to the lab's own sheets."""

    def __init__(self, additions: Additions, styles: Styles, case: Case, results_name: str, cells: ResultCells) -> None:
        self._additions, self._styles, self._cells = additions, EvenStyles(styles), cells
        self._modes, self._settings = case.calculation.modes, case.settings
        self._prefix = f"{quoted_sheet(results_name)}!"

    def write(self, strips: list[Strip], findings: list[Finding]) -> None:
        """Mark the cells that have errors, and write each strip with the findings of its rows."""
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
            overlay.set_column(column - 1, column - 1, _WIDTHS.get(title, max(_NARROWEST, len(title) + 1)))
        last = max(strip.modes) + 1
        for row in strip.headers - strip.modes.keys() - {last}:
            self._write_row(overlay, strip, row, [(title, _HEADS.get(title, "bar right")) for title in titles])
        modes = {row: self._mode(index, strip) for row, index in strip.modes.items()}
        decimals = _decimals(modes.values())
        for row, mode in modes.items():
            if not self._stamp_mode(overlay, strip, row, mode, decimals):
                self._write_row(overlay, strip, row, _contents(mode, self._prefix, decimals))
        self._write_row(overlay, strip, last, self._overall_row(strip, decimals))
        for row in (strip.modes.keys() | findings.keys()) - strip.headers:
            about = list(findings.get(row, ()))
            if row - 1 in strip.headers:  # a header's row has no room for its own remarks
                about += findings.get(row - 1, ())
            remarks = [*map(_remark, about), *self._repeated(strip.modes.get(row))]
            if remarks:  # in a row with no results of ours, it stands next to the lab's cells
                column = strip.columns[-1 if row in strip.modes or row == last else 0]
                text = " ".join(remarks)[:_LONGEST_REMARK]
                write(overlay, row - 1, column - 1, text, self._styles["indented: plain"])
        self._colour(overlay, strip, last)

    def _write_row(self, overlay: Any, strip: Strip, row: int, contents: _Row) -> None:
        for column, (content, look) in zip(strip.columns, contents, strict=False):
            write(overlay, row - 1, column - 1, content, self._styles[look])

    def _stamp_mode(self, overlay: Any, strip: Strip, row: int, mode: _Mode, decimals: _Decimals) -> bool:
        """Write a mode's row if each of its figures is known, and tell whether it was."""
        figures = [each for each in mode.figures if isinstance(each, Term) and math.isfinite(each.value)]
        if not (Stamps.enabled and len(figures) == len(mode.figures) and mode.verdicts and all(mode.names)):
            return False
        cells: list[Term | Words] = [*figures, *mode.verdicts]
        links = [_LINK.fullmatch(each.formula) for each in cells]
        fills = [self._prefix + link["cell"] for link in links if link]
        if len(fills) != len(links) or len(fills) > len(HOLES):
            return False
        tails = tuple(link["tail"] for link in links if link)
        verdicts = tuple(each.value for each in mode.verdicts)
        stamp, verdict = _stamp(strip.columns[0], len(mode.names), tails, verdicts, decimals)
        overlay.write_stamp(
            row - 1, stamp, self._styles, [*mode.names, *(each.value for each in figures), verdict], fills
        )
        return True

    def _colour(self, overlay: Any, strip: Strip, last: int) -> None:
        areas = [f"{letters}{min(strip.modes)}:{letters}{last}" for letters in map(column_letters, strip.columns)]
        *before, verdicts, _remarks = areas
        figures = before[1:] if strip.named else before
        self._styles.colour_verdicts(overlay, [verdicts])
        self._styles.flag_ratios(overlay, figures[_RATIOS])

    def _titles(self, strip: Strip) -> list[str]:
        titles = ["Mode", "S (mW/cm²)"] if strip.named else ["S (mW/cm²)"]
        for rule, tier in strip.scopes:
            scope = rule.upper() + (f" {tier[:3]}." if len(self._settings.tiers) > 1 else "")
            titles += [f"{scope} limit (mW/cm²)", f"{scope} ratio"]
        return [*titles, "Verdict", "Remark"]

    def _mode(self, index: int, strip: Strip) -> _Mode:
        """Give what a mode's row shows. The cells of a rule or tier that the mode is not for stay empty."""
        mode = self._modes[index]
        original = index if mode.repeats is None else mode.repeats
        ratings = self._cells.rated.get(original, {})
        figures: list[Term | str | None] = [self._cells.inputs[original].density_mw_cm2]
        for rated in map(ratings.get, strip.scopes):
            figures += (rated.limit_mw_cm2, rated.ratio) if rated else ("", "")
        names = [mode.name] if strip.named else []
        return _Mode(names, figures, [rated.verdict for rated in ratings.values()])

    def _overall_row(self, strip: Strip, decimals: _Decimals) -> _Row:
        """Give the last row, with the verdict that counts: every mode may pass while their sum does not."""
        row: _Row = [("Overall, with sums", "total label")]
        if strip.named:
            row.append(("", "total"))
        if not strip.scopes:  # the verdict is about other sheets
            return [*row, (OUT_OF_SCOPE, "total verdict")]
        for scope, count in zip(strip.scopes, decimals[_RATIOS], strict=True):
            ratio = _link(self._cells.worst_ratios.get(scope), self._prefix)
            row += [("", "total"), (ratio, with_decimals("total", count))]
        return [*row, (_link_words(self._cells.verdict, self._prefix), "total verdict")]

    def _repeated(self, index: int | None) -> list[str]:
        original = None if index is None else self._modes[index].repeats
        return [] if original is None else [f"Repeats {self._modes[original].source}."]


def _decimals(modes: Iterable[_Mode]) -> _Decimals:
    """Give the decimals of each column of figures."""
    columns = list(zip(*(mode.figures for mode in modes), strict=True))
    ratios = range(len(columns))[_RATIOS]
    return tuple(
        decimals_for_cells(figures, "small", RATIO_DECIMALS if place in ratios else 1)
        for place, figures in enumerate(columns)
    )


def _contents(mode: _Mode, prefix: str, decimals: _Decimals) -> _Row:
    """Give the cells of a mode's row. `prefix` names the Results sheet in a formula."""
    row: _Row = [(name, "name") for name in mode.names]
    for figure, count in zip(mode.figures, decimals, strict=True):
        row.append((_link(figure, prefix), with_decimals("small", count)))
    verdicts = [_link_words(verdict, prefix) for verdict in mode.verdicts]
    return [*row, (gravest_of(verdicts), "verdict") if verdicts else (OUT_OF_SCOPE, "status")]


@lru_cache(maxsize=256)
def _stamp(
    first_column: int, names: int, tails: tuple[str, ...], verdicts: tuple[str, ...], decimals: _Decimals
) -> tuple[Stamp, Value]:
    """Give the stamp for the rows whose links end in `tails` and lead to `verdicts`, and the verdict of those rows."""
    formulas, count = [hole + tail for hole, tail in zip(HOLES, tails, strict=False)], len(tails) - len(verdicts)
    figures = [Term(1.0, formula) for formula in formulas[:count]]
    mode = _Mode(["name"] * names, figures, list(map(Words, verdicts, formulas[count:])))
    patterns = [pattern(column, *cell) for column, cell in enumerate(_contents(mode, "", decimals), first_column - 1)]
    return Stamp(patterns), patterns[-1].example


def _link(cell: Term | str | None, prefix: str) -> Content:
    """Give a figure whose formula begins with a cell of the Results sheet, as another sheet spells it."""
    return Term(cell.value, prefix + cell.formula) if isinstance(cell, Term) else cell


def _link_words(cell: Words, prefix: str) -> Words:
    return Words(cell.value, prefix + cell.formula)


def _address(finding: Finding) -> str:
    return (finding.cell or "").rpartition("!")[2]


def _remark(finding: Finding) -> str:
    if not finding.printed:
        return f"{_address(finding)}: {finding.message.split('. ')[0].rstrip('.')}."
    cause = f" ({finding.cause})" if finding.cause else ""
    return f"{_address(finding)}: printed {finding.printed}, recomputed {finding.recomputed}{cause}."
