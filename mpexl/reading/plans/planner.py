"""The plan of a table, from its labels and its cells.

Headers mislead, so rules look at what the cells hold and propose another reading of a column. The rules of one round
all see the same table, and change nothing. Where several propose something for one column, the first in `ROUNDS` wins.
A round needs what the one before it settled: a unit depends on the quantity, and arithmetic on the units.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias

from mpexl.reading.plans import (
    apertures,
    arithmetic,
    cells,
    contents,
    evidence,
    fields,
    formulas,
    modules,
    scopes,
    units,
)
from mpexl.reading.plans.plan import BY_LABEL, BY_PROFILE, ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.regions.table import Table

Rule: TypeAlias = Callable[[TablePlan, Setting], Iterable[ColumnProposal]]

ROUNDS: tuple[Mapping[str, Rule], ...] = (
    {
        "the unit in its cells": contents.units_in_cells,
        "half of a limit": fields.half_limits,
        "a pulse, and not the mean": contents.pulse_caps,
        "the field beside it": fields.limits_of_fields,
        "names of markets": scopes.markets,
        "names of tiers": scopes.people,
        "the regions of an aperture antenna": apertures.aperture_lines,
        "a gain that a limit allows": modules.permitted_gains,
        "ERP or EIRP, beside a limit": modules.kinds_of_cap,
    },
    {
        "a guess at a word, over bare numbers": contents.guessed_relief,
        "tolerances under a power's label": contents.tolerances_as_powers,
        "powers under a tolerance's label": contents.powers_as_tolerances,
        "the lower of two tolerances": contents.lower_tolerances,
        "whole numbers under a plural": contents.counts,
        "the table's only power": contents.only_powers,
        "the figures of an exemption": contents.exemptions,
        "the same figure in linear terms": contents.linear_twins,
        "an amplifier's gain": contents.amplifier_gains,
        "a spacing between antennas": contents.spacings,
        "names of antennas": contents.antenna_names,
        "frequencies under a channel's label": contents.channel_frequencies,
        "names of modes": contents.mode_names,
        "a field near the product": fields.near_fields,
        "a limit under a density's symbol": contents.limits_as_densities,
        "a service's cap": modules.caps,
        "a ratio for each row": contents.ratios_as_sums,
    },
    {"a note on chains": contents.powers_per_chain, "its sheet or title": contents.scopes},
    {"its cells": cells.filled_in},
    {"the likeliest unit": units.likeliest_units},
    {
        "the lab's formula": formulas.precedents,
        "the greater of two powers": arithmetic.greater_powers,
        "power times gain": arithmetic.eirps_as_powers,
        "the gain that reaches the limit": arithmetic.allowed_gains,
        "the range of a test site": arithmetic.test_ranges,
        "where the limit is met, or where people are": arithmetic.distances,
    },
    {"no evidence for relief": evidence.unproven},
)


def plan_table(table: Table, setting: Setting, borrowed: Iterable[ColumnPlan] = ()) -> TablePlan:
    """Decide what each column holds. `borrowed` are further columns, made from captions."""
    columns = [
        ColumnPlan(
            column.label,
            tuple(column.headers),
            tuple(column.slots),
            rule=BY_PROFILE if column.label.fixed else BY_LABEL,
        )
        for column in table.columns
    ]
    plan = TablePlan(table.block, (*columns, *borrowed), tuple(table.subtitles), table.title)
    for rules in ROUNDS:
        plan = plan.with_columns(_chosen(rules, plan, setting))
    return plan


def _chosen(rules: Mapping[str, Rule], plan: TablePlan, setting: Setting) -> dict[ColumnPlan, ColumnPlan]:
    """The first proposal for each column. No rule overrules the quantity that a profile gives it."""
    chosen: dict[ColumnPlan, ColumnPlan] = {}
    for name, rule in rules.items():
        for current, planned in rule(plan, setting):
            other_kind = planned.kind != current.kind
            if current not in chosen and not (current.label.fixed and other_kind):
                decides = other_kind or planned.at_people != current.at_people
                decides = decides or (planned.label != current.label and current.rule == BY_LABEL)
                chosen[current] = replace(planned, rule=name) if decides else planned
    return chosen
