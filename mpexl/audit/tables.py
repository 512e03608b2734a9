"""Each table's printed figures against ours, under the rules that the table could mean.

Those are the rules that the sheet names. If it names none, they are those of the evaluation, unless one other rule
explains more of the table than they do. So a table may be under any rule, but one stray figure may not.
"""

from collections import defaultdict
from typing import NamedTuple

from mpexl.audit.chain import Chain
from mpexl.audit.comparison import Comparison
from mpexl.audit.expectations import compare
from mpexl.audit.references import References
from mpexl.rules import catalogue

_MOST_TRIED = 40  # modes of a table, to find its rule
_UNDER_EVERY_RULE = ("power", "gain", "eirp", "erp", "e_field", "h_field")


class Compared(NamedTuple):
    """The chains of some modes, and the comparisons of their printed figures."""

    chains: list[Chain]
    comparisons: list[Comparison]

    @property
    def mistakes(self) -> list[Comparison]:
        return [each for each in self.comparisons if not each.agrees]


def compare_tables(references: References) -> Compared:
    """Compare the figures of every mode that prints any, or that a printed sum may have added."""
    calculation = references.calculation
    tables: dict[int, list[int]] = defaultdict(list)
    for index, mode in enumerate(calculation.modes):
        if mode.printed or mode.restated or mode.aperture or calculation.printed_sums:
            tables[mode.block].append(index)
    everything = Compared([], [])
    for indices in tables.values():
        table = _under_its_rule(indices, references)
        everything.chains.extend(table.chains)
        everything.comparisons.extend(table.comparisons)
    return everything


def _under_its_rule(indices: list[int], references: References) -> Compared:
    """Compare the modes of one table, under the rule that explains most of its figures."""
    as_evaluated = _compared(indices, references)
    is_open = references.settings.origins["rules"] in ("default", "option")
    if not is_open or all(each.printed.kind in _UNDER_EVERY_RULE for each in as_evaluated.mistakes):
        return as_evaluated
    sample = indices[:: 1 + len(indices) // _MOST_TRIED]
    others = [references.under([rule]) for rule in catalogue().rules.values() if rule not in references.rules]
    best = max([references, *others], key=lambda each: _score(_compared(sample, each)))
    return as_evaluated if best is references else _compared(indices, best)


def _score(compared: Compared) -> int:
    """Give the number of figures that are right. A rule gains nothing by having no limit to compare."""
    return len(compared.comparisons) - len(compared.mistakes)


def _compared(indices: list[int], references: References) -> Compared:
    chains = [Chain(index, references) for index in indices]
    return Compared(chains, [comparison for chain in chains for comparison in compare(chain)])
