"""How far a mode's live inputs may be edited while a formula can still say PASS.

A new run reads the workbook afresh. It refuses an absurd input, it tries whatever else in the workbook is now worse
than the inputs, and it no longer trusts a reading that rested on figures agreeing. Formulas can do none of that, so
beyond these bounds they give FAIL if even the edited inputs fail, and otherwise ask for a new run.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import chain
from typing import Literal, TypeAlias

from mpexl.model.calculation import BY_WORDS, Calculation, Mode, Printed, Source
from mpexl.model.ledger import Status
from mpexl.sheets import Book
from mpexl.sheets.grafting.cells import MAX_FORMULA_LENGTH
from mpexl.sheets.precedents import precedents
from mpexl.term import Term, literal
from mpexl.writing.canvas import reference

Input: TypeAlias = Literal["power", "gain", "loss", "duty", "distance", "measured", "size"]

_NEVER_PASSES = "1E+99"
_MOST_ARGUMENTS = 255  # of a function
_ALL: frozenset[Input] = frozenset({"power", "gain", "loss", "duty", "distance", "measured", "size"})
_LESS_IS_WORSE: frozenset[Input] = frozenset({"loss", "distance"})
# In internal units, and inside what the reader takes without a doubt. From 5 m on, it suspects centimetres.
_RANGES: Mapping[Input, tuple[float, float]] = {
    "power": (1e-9, 1e9),
    "gain": (1e-6, 1e7),
    "loss": (1, 1e6),
    "duty": (1e-9, 1),
    "distance": (0.5, 499),
    "measured": (0, 1e3),
    "size": (1e-2, 1e5),
}
_ROUNDING = 2e-9  # more than a mode's status overlooks
_MOST_RISE = 50.0  # of a power from several cells, one of which may be a tolerance: the reader takes up to 20 dB
_LOWEST_DB = -90
_LIMITS = ("limit", "field_limit")  # printed figures that no live input changes
_NO_GUESS = ("", *BY_WORDS)
_DIGIT = re.compile(r"\d")
_UNITS: Mapping[str, frozenset[Input]] = {  # what a figure may be about, by a unit in its text
    r"db|(?<![a-z])[mkuµμ]?w\b|watt|[va]/m|numeric": frozenset({"power", "gain", "loss", "measured"}),
    r"(?<![a-z])(?:[cm]?m|in|ft)\b|met(?:er|re)|inch|feet|foot": frozenset({"distance", "size"}),
    r"%|per ?cent|duty": frozenset({"duty"}),
    r"\d\s*[^\x00-\u2e7f]": _ALL,  # a unit in another script
}
_UNIT_PATTERNS = {re.compile(pattern, re.IGNORECASE): inputs for pattern, inputs in _UNITS.items()}


class Leeway:
    """The bounds on the live inputs of one workbook."""

    def __init__(self, book: Book, calculation: Calculation) -> None:
        self._book, self._calculation = book, calculation
        self._sheets = {sheet.name: sheet for sheet in book.sheets}
        self._doubted = {index for doubt in calculation.doubts if doubt.worse for index in doubt.modes}
        self._repeated = {mode.repeats for mode in calculation.modes}
        guessed = [each.source for each in calculation.understood if each.rule not in _NO_GUESS]  # labels
        self._guessed_sheets = {label.sheet for label in guessed}
        self._guessed_columns = {(label.sheet, label.column) for label in guessed}
        self._guessed_rows = {(label.sheet, label.row) for label in guessed}

    def highest(self, index: int, cells: Mapping[Input, Term | None]) -> Term:
        """Give the factor on a mode's worst ratio: its own `highest`, or beyond the bounds one that never passes.

        `cells` are those of its inputs that have a cell on the Results sheet.
        """
        mode = self._calculation.modes[index]
        if not mode.linked:
            return mode.highest
        is_pinned, echoed = self._is_pinned(index, mode), self._echoed(index, mode)
        terms, conditions = list(_live_terms(mode)), []
        is_composite = len(mode.linked) > len(terms)
        for name, term in terms:
            low, high = _RANGES[name]
            just_under, just_over = term.value * (1 - _ROUNDING), term.value * (1 + _ROUNDING)
            if is_composite and name == "power":
                high = term.value * _MOST_RISE
            if is_pinned or (name == "size" and name in echoed):
                low, high = just_under, just_over
            elif name in echoed and name in _LESS_IS_WORSE:
                high = just_over
            elif name in echoed:
                low = just_under
            cell = (cells.get(name) or term).formula
            conditions += [f"{cell}>={literal(min(low, just_under))}", f"{cell}<={literal(max(high, just_over))}"]
        conditions.append(f"{'+'.join(f'ISLOGICAL({reference(source)})' for source in mode.linked)}=0")
        if is_composite:
            conditions += _same_signs(mode.linked)
        formula = f"IF(AND({','.join(conditions)}),{mode.highest.formula},{_NEVER_PASSES})"
        fits = len(conditions) <= _MOST_ARGUMENTS and len(formula) <= MAX_FORMULA_LENGTH
        return Term(mode.highest.value, formula if fits else _NEVER_PASSES)

    def _is_pinned(self, index: int, mode: Mode) -> bool:
        """Tell whether the mode might be read in another way if any of its figures were different."""
        if index in self._repeated:
            return True
        if self._calculation.blocks[mode.block].layout == "table":
            if any((each.sheet, each.column) in self._guessed_columns for each in mode.linked):
                return True
        elif any((each.sheet, each.row) in self._guessed_rows for each in mode.linked):
            return True
        has_relief = mode.loss.value != 1 or mode.duty.value != 1 or not mode.distance_stated
        is_unsure = mode.source.sheet in self._guessed_sheets or index in self._doubted
        return (has_relief or is_unsure) and self._has_typed(mode.printed)

    def _echoed(self, index: int, mode: Mode) -> frozenset[Input]:
        """Give the inputs that something else may state too, and which therefore cannot be made milder alone."""
        here = mode.source
        elsewhere = (each for each in mode.parsed if each.row != here.row and each.column != here.column)
        is_backed = self._calculation.blocks[mode.block].layout != "form" and any(map(_is_number, elsewhere))
        if self._echoed_anywhere == _ALL or is_backed or index in self._doubted or self._has_typed(mode.printed):
            return _ALL
        results = [_place(each.source) for each in mode.printed if each.kind not in _LIMITS]
        drawn_on = precedents(results, self._sheets).union(results)
        left_out = [reference(source) for source in mode.linked if results and _place(source) not in drawn_on]
        unfollowed = (name for name, term in _live_terms(mode) if any(cell in term.formula for cell in left_out))
        return self._echoed_anywhere.union(unfollowed)

    @cached_property
    def _echoed_anywhere(self) -> frozenset[Input]:
        """The inputs that something outside the modes' rows may state too: a typed result, a number or a text."""
        calculation = self._calculation
        failing = (claim.source for claim in calculation.claims if claim.passes is False)
        if any(map(self._is_typed, failing)) or self._has_typed(calculation.printed_sums):
            return _ALL
        for entry in calculation.ledger.entries:
            if entry.status is Status.USED or entry.aside:
                continue
            cells = self._sheets[entry.source.sheet].cells
            if any(isinstance(cells[at].value, float) for at in entry.cells if at in cells):
                return _ALL
        values = (cell.value for sheet in self._book.sheets for cell in sheet.cells.values())
        asides = (aside.text for sheet in self._book.sheets for aside in sheet.asides)
        texts = {text for text in chain(values, asides) if isinstance(text, str) and _DIGIT.search(text)}
        mentioned = (inputs for unit, inputs in _UNIT_PATTERNS.items() if any(map(unit.search, texts)))
        return frozenset(chain.from_iterable(mentioned))

    def _has_typed(self, results: list[Printed]) -> bool:
        return any(self._is_typed(each.source) for each in results if each.kind not in _LIMITS)

    def _is_typed(self, source: Source) -> bool:
        cell = self._sheets[source.sheet].cells.get((source.row, source.column))
        return self._book.converted or not (cell and cell.formula)


def _live_terms(mode: Mode) -> Iterator[tuple[Input, Term]]:
    aperture = mode.aperture
    sizes = (aperture.diameter_cm, aperture.area_cm2, aperture.efficiency) if aperture else (mode.size_cm,)
    terms: dict[Input, tuple[Term | None, ...]] = {
        "power": (mode.power_mw,),
        "gain": (mode.gain,),
        "loss": (mode.loss,),
        "duty": (mode.duty,),
        "distance": (mode.distance_cm,),
        "measured": tuple(each.value for each in mode.measurements),
        "size": sizes,
    }
    return ((name, term) for name, of_input in terms.items() for term in of_input if term and term.live)


def _same_signs(sources: list[Source]) -> Iterator[str]:
    """Give the conditions that each cell of an input keeps its sign, since a bound on the whole says nothing of it."""
    for source in sources:
        cell, value = reference(source), float(source.content or 0)
        if value < 0:
            yield from (f"{cell}<=0", f"{cell}>={literal(min(value * (1 + _ROUNDING), _LOWEST_DB))}")
        else:
            yield f"{cell}>0" if value else f"{cell}>=0"


def _is_number(source: Source) -> bool:
    return isinstance(source.content, float)


def _place(source: Source) -> tuple[str, tuple[int, int]]:
    return source.sheet, (source.row, source.column)
