"""The rule for columns whose labels say nothing to us, but that the formula of a result refers to."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, permutations

from mpexl.model.calculation import Source, Unit
from mpexl.reading.language import units
from mpexl.reading.plans.arithmetic import sample_rows
from mpexl.reading.plans.plan import ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.quantities import RESULTS, Kind
from mpexl.reading.witness import Witness, possible_eirps_mw
from mpexl.sheets.formulas import areas_in

_ROWS_TRIED = 3
_MOST_COLUMNS = 3
# What an input may be. Of two roles that give the same results, the one that raises the conducted power comes first.
_ROLES: tuple[tuple[Kind, Unit], ...] = (
    ("power", units.DBM),
    ("power", units.MW),
    ("power", units.WATT),
    ("gain", units.DBI),
    ("gain", units.NUMERIC),
    ("antennas", units.NUMERIC),
    ("tolerance", units.DB),
    ("distance", units.CM),
    ("distance", units.METRE),
    ("duty", units.PERCENT),
    ("duty", units.NUMERIC),
    ("loss", units.DB),
)


def precedents(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """Give the fewest such columns the roles with which the lab's results follow, if they do not follow without."""
    unknown = [column for column in table.of_kind(None) if column.slots and column.slots[0].amounts]
    if not unknown:
        return
    referred = _inputs_of_results(table)
    unknown = [column for column in unknown if column in referred][:_MOST_COLUMNS]
    if not unknown or _results_follow(table, setting):
        return
    roles = [(kind, unit) for kind, unit in _ROLES if kind not in table.kinds]
    for count in range(1, len(unknown) + 1):
        for columns in combinations(unknown, count):
            for chosen in permutations(roles, count):
                planned = {column: _in_role(column, *role) for column, role in zip(columns, chosen, strict=True)}
                kinds = {kind for kind, _ in chosen}
                if len(kinds) == count and _results_follow(table.with_columns(planned), setting):
                    yield from map(ColumnProposal._make, planned.items())
                    if "antennas" in kinds:  # the formula multiplies the power by them
                        yield from (column.taken_as("power", "per_chain") for column in table.of_kind("power"))
                    return


def _in_role(column: ColumnPlan, kind: Kind, unit: Unit) -> ColumnPlan:
    return replace(column, label=column.label._replace(kind=kind, unit=unit))


def _results_follow(table: TablePlan, setting: Setting) -> bool:
    """Whether in each of the first rows a printed density, ratio or safe distance follows from the inputs."""
    for row in sample_rows(table, setting, _ROWS_TRIED):
        witness = Witness(row)
        if not any(witness.hears(eirp).exposure for eirp in possible_eirps_mw(row)):
            return False
    return True


def _inputs_of_results(table: TablePlan) -> set[ColumnPlan]:
    """The columns from which the formulas of the first row's results start, through any columns in between."""
    reached = set(pending := table.of_kind(*RESULTS))
    inputs = set()
    while pending:
        column = pending.pop()
        cell = column.slots[0].cell
        areas = areas_in(cell.formula) if cell and cell.formula else []
        referred = [
            other for other in table.columns if any(area.holds(_position(other.slots[0].source)) for area in areas)
        ]
        if not referred:
            inputs.add(column)
        pending += [other for other in referred if other not in reached]
        reached.update(referred)
    return inputs


def _position(source: Source) -> tuple[int, int]:
    return source.row, source.column
