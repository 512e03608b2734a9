"""The sums of what transmits together, each under the names of its radios."""

import math
from collections import Counter

from mpexl.evaluation.sums import Summed
from mpexl.figures import figure, listed, ratio
from mpexl.writing.exhibit.columns import ratios
from mpexl.writing.exhibit.combinations import distinct_sums
from mpexl.writing.exhibit.equations import Math, indexed, over, summed, words
from mpexl.writing.exhibit.fields import BASES, bases_of
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import ModeLine, ScopeResults
from mpexl.writing.exhibit.tables import text_column
from mpexl.writing.exhibit.text import strong

_TERMS_ON_A_LINE = 4
_MOST_WRITTEN_OUT = 4  # more sums than these go into a table, and only the worst is written out


def write_sums(paper: Paper, scope: ScopeResults) -> None:
    """Write each sum of a scope. Combinations that have the same worst case are one sum."""
    roots = set(distinct_sums(scope))
    every = (each for each in scope.assessment.sums.reported if each.combination.root in roots)
    # Below 100 kHz a field heats nothing, and its sum for heating is empty.
    every = (each for each in every if any(each.terms) or not bases_of(scope))
    sums = list({(each.basis, *each.modes, *each.terms): each for each in every}.values())
    for basis, effect in BASES.items():
        if against_it := [each for each in sums if each.basis == basis]:
            _write_sums(paper, scope, against_it, f" for {effect}" if bases_of(scope) else "")


def _write_sums(paper: Paper, scope: ScopeResults, sums: list[Summed], purpose: str) -> None:
    if len(sums) > _MOST_WRITTEN_OUT:
        columns = [
            text_column("Combination", [_radios(scope, each) for each in sums]),
            text_column("Ratios", [" + ".join(map(ratio, each.terms)) for each in sums]),
            ratios(f"{scope.whose} sum", [each.ratio for each in sums]),
        ]
        paper.table(columns, f"Sums{purpose} of the modes that transmit simultaneously")
        sums = [max(sums, key=lambda each: each.ratio)]
    for each in sums:
        _write_sum(paper, scope, each, purpose)


def _radios(scope: ScopeResults, worst: Summed) -> str:
    """Give the name of a sum.

    Where one radio gives several terms, as with LTE beside NR, its modes are named instead.
    """
    lines = [scope.lines[index] for index in worst.modes]
    terms = Counter(line.radio for line in lines)
    return " + ".join(dict.fromkeys(line.name if terms[line.radio] > 1 else line.radio for line in lines))


def _write_sum(paper: Paper, scope: ScopeResults, worst: Summed, purpose: str) -> None:
    lines = [scope.lines[index] for index in worst.modes]
    has_radios = any(line.radio != line.name for line in lines)
    names = listed([line.reference if has_radios else f"no.\u00a0{line.number}" for line in lines], len(lines))
    basis = ", each with its power over the threshold of the blanket exemption" if worst.blanket else ""
    paper.say([strong(f"Sum{purpose}: {_radios(scope, worst)}. "), f"The worst case is {names}{basis}:"], keep=True)
    terms = [_term(line, term, scope) for line, term in zip(lines, worst.terms, strict=True)]
    known = math.isfinite(worst.ratio)
    sign = "≤" if worst.ratio <= 1 else ">"
    total: Math = f"= {ratio(worst.ratio)} {sign} 1" if known else ""
    for start in range(0, len(terms), _TERMS_ON_A_LINE):
        first, *others = terms[start : start + _TERMS_ON_A_LINE]
        last = start + _TERMS_ON_A_LINE >= len(terms)
        opening: Math = words("+ ") if start else [summed(indexed("r", "i")), "="]
        paper.equation([opening, first, [["+", term] for term in others], total if last else ""], keep=not last)
    if not known:
        paper.note("A mode with a question mark has no term, so the sum cannot be shown to be within the limit.")


def _term(line: ModeLine, term: float, scope: ScopeResults) -> Math:
    """Give a term as its density over its limit, where it is that."""
    if not math.isfinite(term):
        return "?"
    density, limit = (value * scope.unit.per_mw_cm2 for value in (line.rating.density_mw_cm2, line.rating.limit_mw_cm2))
    if line.result.method == "density" and math.isclose(term, density / limit):
        return over(figure(density), figure(limit))
    return ratio(term)
