"""A module's gain table, as it goes on the grant, with what binds each gain."""

from mpexl.figures import UNKNOWN, at_most
from mpexl.model.calculation import Band
from mpexl.model.results import PermittedGain
from mpexl.writing.exhibit.equations import GAP, indexed, over, power
from mpexl.writing.exhibit.modes import band_text
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import Subject
from mpexl.writing.exhibit.tables import Column, text_column
from mpexl.writing.exhibit.text import strong

GAINS = "Maximum antenna gain"
_BINDS = {"cap": "Service limit", "sums": "Sums"}


def write_gains(paper: Paper, subject: Subject, subjects: list[Subject]) -> None:
    """Write a subject's lines of its product's table, whose gains hold for all of the product's markets and tiers."""
    table, parts = subject.gain_table, [row for row in subjects if row.result is subject.result]
    if not table:
        return
    rules = {scope.total.rule: scope.assessment.rule for part in parts for scope in part.scopes}
    authorities = [rule.authority for rule in rules.values()]
    names = {
        key: rule.authority if authorities.count(rule.authority) == 1 else rule.title for key, rule in rules.items()
    }
    paper.heading(GAINS)
    paper.say(
        "The permitted gain of a band is the lowest of those that the exposure limits, the radiated-power limit of its "
        "service and the sums of ratios allow. The first two are",
        keep=True,
    )
    by_exposure = over(["4π", power("R", "2"), indexed("S", "limit"), "L"], "P D")
    by_cap = over([indexed("EIRP", "max"), "L"], "P")
    paper.equation([indexed("G", "exposure"), "=", by_exposure, GAP, indexed("G", "service"), "=", by_cap], keep=True)
    paper.explain(
        P="the power", D="the duty cycle", L="the loss before the antenna, as a factor", R="the separation distance"
    )
    limits = [
        *(
            Column(f"Gain allowed by {name} MPE (dBi)", [at_most(row.by_exposure_dbi.get(key)) for row in table])
            for key, name in names.items()
        ),
        Column("Gain allowed by service limit (dBi)", [at_most(row.by_cap_dbi) for row in table]),
        Column("Gain allowed by sums (dBi)", [at_most(row.by_sums_dbi) for row in table]),
    ]
    binds = _BINDS | {key: f"{name} exposure" for key, name in names.items()}
    columns = [
        *_bands(table),
        *(column for column in limits if set(column.cells) != {UNKNOWN}),
        Column("Maximum permitted gain (dBi)", [strong(_permitted(row)) for row in table]),
        text_column("Limited by", [binds[row.binds] for row in table]),
    ]
    paper.table(columns, GAINS, "The permitted gains are rounded down. Each band may use its own in full.")


def write_gains_for_the_manual(paper: Paper, table: list[PermittedGain]) -> None:
    paper.table([*_bands(table), Column("Maximum permitted gain (dBi)", [_permitted(each) for each in table])])


def _bands(table: list[PermittedGain]) -> list[Column]:
    edges = ((row.f_low_mhz, row.f_high_mhz) for row in table)
    return [
        text_column("Band", [row.band.replace(" ", "\u00a0", 1) for row in table]),
        Column("Frequency (MHz)", [band_text(Band(low, high) if low and high else None) for low, high in edges]),
    ]


def _permitted(line: PermittedGain) -> str:
    return "none" if line.gain_dbi is None else at_most(line.gain_dbi)
