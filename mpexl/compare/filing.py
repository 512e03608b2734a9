"""A report against its workbook: does it carry the same modes and figures, to the digits that it prints?"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mpexl import pipeline
from mpexl.compare.digits import EXACT, hidden_by_rounding, within
from mpexl.compare.results import match_modes, mode_changes, sum_changes
from mpexl.model.calculation import Mode, Printed
from mpexl.model.changes import PRINTED, WORST_CASE, Comparison, FigureChange, ModeFigures, ModePair, ResultChange
from mpexl.model.findings import Verdict
from mpexl.model.results import ModeResult
from mpexl.model.tolerance import Span, around, number_of, overlap, value_of
from mpexl.physics import from_db
from mpexl.pipeline import Study
from mpexl.writing.provenance import figures_of
from mpexl.writing.reports.places import Places

_HALF = 0.5 * (1 + 1e-9)  # of a digit
_ROUNDED_SAFELY = {"margin": math.floor, "safe_distance": math.ceil}  # as our own exhibit rounds them


class _Read(NamedTuple):
    mode: Mode
    result: ModeResult


class _Side:
    """A workbook or a report, with what was read for each mode of its `figures`."""

    def __init__(self, study: Study) -> None:
        case = study.outcome.case
        self.study, self.figures = study, figures_of(study.result, case.calculation)
        modes = [case.calculation.modes[index] for product in case.products for index in product.modes]
        results = [mode for product in study.result.products for mode in product.modes]
        self._read = dict(zip(map(id, self.figures.modes), map(_Read, modes, results), strict=True))
        self.sums = case.calculation.printed_sums
        self._wrong = {each.cell for each in study.result.findings if each.code == "value_mismatch"}

    def __getitem__(self, mode: ModeFigures) -> _Read:
        return self._read[id(mode)]

    def is_wrong(self, printed: Printed) -> bool:
        return str(printed.source) in self._wrong


def compare_filing(old: Study, new: Study) -> Comparison:
    """Compare a report with its workbook, whichever of the two is the old side.

    Both are rated under the report's rules, which may be only some of the workbook's.
    """
    report_is_new = bool(new.book.document)
    workbook, report = (old, new) if report_is_new else (new, old)
    rules = tuple(rule.id for rule in report.outcome.case.settings.rules)
    message = None
    if set(rules) != {rule.id for rule in workbook.outcome.case.settings.rules}:
        workbook = pipeline.study(workbook.book, workbook.options.model_copy(update={"rules": rules}))
        message = f"Both were rated under the report's rules ({', '.join(rules)}), which are not the workbook's."
    comparison = _Filing(_Side(workbook), _Side(report)).compare()
    comparison.message = message
    return comparison if report_is_new else _reversed(comparison)


class _Filing:
    """A comparison in which the workbook is the old side, and the report the new one."""

    def __init__(self, workbook: _Side, report: _Side) -> None:
        sheet = report.study.book.document
        assert sheet
        self._workbook, self._report, self._places = workbook, report, Places(report.study.book)
        self._leeway = {id(mode): hidden_by_rounding(report[mode].mode, sheet) for mode in report.figures.modes}

    def compare(self) -> Comparison:
        before, after = self._workbook.figures, self._report.figures
        pairs = self._with_renamed(match_modes(before, after))
        comparison = Comparison(
            status="same",
            old_file=self._workbook.study.book.name,
            new_file=self._report.study.book.name,
            old_verdict=before.verdict,
            new_verdict=after.verdict,
            pairs=pairs,
            modes=[change for pair in pairs if (change := self._mode_change(pair))],
            sums=[*self._worst_cases(), *self._printed_sums()],
            modes_compared=len(pairs),
        )
        comparison.status = "different" if comparison.figures_differ else "same"
        return comparison

    def _with_renamed(self, pairs: list[ModePair]) -> list[ModePair]:
        """Pair the modes that the report calls otherwise, by their rounded figures."""
        left = [old for old, new in pairs if old and not new]
        paired: list[ModePair] = []
        for old, new in pairs:
            if new and not old:
                old = next((each for each in left if not any(self._beyond_rounding(each, new))), None)
                left = [each for each in left if each is not old]
            if new:
                paired.append((old, new))
        return [*paired, *((old, None) for old in left)]

    def _mode_change(self, pair: ModePair) -> ResultChange | None:
        old, new = pair
        if not (old and new):
            (change,) = mode_changes([pair])
            return change.model_copy(update={"page": new and self._places.page(new.cell)})
        calculated, filed = self._workbook[old], self._report[new].mode
        printed = self._misprinted(_printed_in(filed), _printed_in(calculated.mode), _recomputed(*calculated))
        if not (figures := [*self._beyond_rounding(old, new), *printed]):
            return None
        return ResultChange(
            kind="changed",
            product=new.product,
            name=new.name,
            old_cell=old.cell,
            new_cell=new.cell,
            figures=figures,
            page=self._places.page(new.cell),
        )

    def _beyond_rounding(self, old: ModeFigures, new: ModeFigures) -> Iterator[FigureChange]:
        for figure in (figure for change in mode_changes([(old, new)]) for figure in change.figures):
            if (factors := self._leeway[id(new)][figure.quantity]) and _differs(figure, factors):
                yield figure

    def _worst_cases(self) -> Iterator[ResultChange]:
        """Compare only the worst cases. The other sums go by their radios' names, which a report may respell."""
        lows, highs = zip(*(each["ratio"] or EXACT for each in self._leeway.values()), strict=True)
        for change in sum_changes(self._workbook.figures, self._report.figures):
            change.figures = [figure for figure in change.figures if _differs(figure, (min(lows), max(highs)))]
            if change.name == WORST_CASE and change.figures:
                yield change

    def _printed_sums(self) -> Iterator[ResultChange]:
        totals = [total for product in self._workbook.study.result.products for total in product.totals]
        ratios = [each.ratio for total in totals for each in total.sums]
        for printed in self._report.sums:
            if figures := list(self._misprinted([printed], self._workbook.sums, {printed.kind: ratios})):
                cell = str(printed.source)
                page = self._places.page(cell)
                yield ResultChange(kind="changed", product="", name="Sum", new_cell=cell, figures=figures, page=page)

    def _misprinted(
        self, filed: list[Printed], calculated: list[Printed], recomputed: dict[str, list[float | None]]
    ) -> Iterator[FigureChange]:
        """Give the report's results that the workbook neither prints nor, where its own are right, bears out.

        A kind of result that the workbook does not print differs only if the audit finds it wrong.
        """
        for printed in filed:
            alike = [each for each in calculated if _are_alike(each, printed)]
            values = [value for value in recomputed.get(printed.kind, ()) if value is not None]
            spans = [_span(each, printed) for each in alike]
            if not any(map(self._workbook.is_wrong, alike)):
                spans += [(value, value) for value in (*values, *_rounded_safely(printed, values))]
            agrees = overlap([around(printed, printed.digit * _HALF)], spans, 0)
            is_new_mistake = self._report.is_wrong(printed) and not any(map(self._workbook.is_wrong, alike))
            if is_new_mistake or (alike and not agrees):
                yield FigureChange(
                    quantity=PRINTED + printed.kind,
                    old=_nearest(printed, [_value(each, printed) for each in alike] or values),
                    new=printed.shown,
                    unit=printed.unit.symbol or None,
                )


def _differs(figure: FigureChange, factors: Span) -> bool:
    """Whether a figure differs beyond rounding, or in its verdict.

    An incomplete verdict does not count. One open question makes every mode incomplete, which shows in the overall
    verdict.
    """
    old, new, verdicts = figure.old, figure.new, {figure.old_verdict, figure.new_verdict}
    if figure.quantity == "gain_dbi":
        old, new = (None if level is None else float(from_db(level)) for level in (old, new))
    return len(verdicts - {Verdict.INCOMPLETE}) > 1 or not within(old, new, factors)


def _printed_in(mode: Mode) -> list[Printed]:
    return [*mode.printed, *(each.printed for each in mode.restated)]


def _recomputed(inputs: Mode, mode: ModeResult) -> dict[str, list[float | None]]:
    """Give our own figures by the kind of printed result that they stand for."""
    return {
        "power": [inputs.power_mw.value if inputs.power_mw else None],
        "gain": [inputs.gain.value if inputs.gain else None],
        "eirp": [mode.eirp_mw],
        "density": [mode.density_mw_cm2],
        "limit": [each.limit_mw_cm2 for each in mode.results],
        "ratio": [each.ratio for each in mode.results],
        "margin": [1 / each.ratio for each in mode.results if each.ratio],
        "safe_distance": [each.min_distance_cm for each in mode.results],
    }


def _are_alike(one: Printed, other: Printed) -> bool:
    """Whether two results are of one kind and scope. A label that names no authority or tier may mean any."""
    scopes = (one.authority, other.authority), (one.tier, other.tier), (one.at_cm, other.at_cm)
    return one.kind == other.kind and all(a is None or b is None or a == b for a, b in scopes)


def _value(calculated: Printed, filed: Printed, reach: float = 0.0) -> float:
    """Give a workbook's figure in internal units. One without a unit is taken to have the other's."""
    if not (calculated.unit.dimension and filed.unit.dimension):
        calculated = calculated._replace(unit=filed.unit)
    return value_of(calculated, calculated.shown + reach)


def _span(calculated: Printed, filed: Printed) -> Span:
    """Give the values that a report may print for a workbook's figure.

    It must repeat or round that figure, unless it shows digits that the workbook has dropped.
    """
    is_rounded = math.isclose(calculated.shown, round(calculated.shown / calculated.digit) * calculated.digit)
    reach = (
        calculated.digit * _HALF
        if is_rounded and (calculated.unit != filed.unit or calculated.digit > filed.digit)
        else 0.0
    )
    return _value(calculated, filed, -reach), _value(calculated, filed, reach)


def _rounded_safely(printed: Printed, values: Iterable[float]) -> Iterator[float]:
    if to_whole := _ROUNDED_SAFELY.get(printed.kind):
        for value in values:
            yield value_of(printed, to_whole(number_of(printed, value) / printed.digit) * printed.digit)


def _nearest(printed: Printed, values: Iterable[float]) -> float | None:
    numbers = (number_of(printed, value) for value in values)
    return min(numbers, key=lambda number: abs(number - printed.shown), default=None)


def _reversed(comparison: Comparison) -> Comparison:
    """Give the comparison with the report as the old side."""
    for change in (*comparison.modes, *comparison.sums):
        change.old_cell, change.new_cell = change.new_cell, change.old_cell
        if change.kind != "changed":
            change.kind = "added" if change.kind == "removed" else "removed"
        for each in change.figures:
            each.old, each.new = each.new, each.old
            each.old_verdict, each.new_verdict = each.new_verdict, each.old_verdict
    comparison.old_file, comparison.new_file = comparison.new_file, comparison.old_file
    comparison.old_verdict, comparison.new_verdict = comparison.new_verdict, comparison.old_verdict
    comparison.pairs = [(new, old) for old, new in comparison.pairs]
    return comparison
