"""Rules for columns that are labelled like an input, but that the lab's own arithmetic shows to be something else."""

from collections.abc import Callable, Iterator
from itertools import product

from mpexl.model.calculation import MOBILE_CM
from mpexl.reading.language import units
from mpexl.reading.language.labels import Label
from mpexl.reading.plans.figure import Figure, RowEntry
from mpexl.reading.plans.plan import ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.plans.row import PlannedRow, entries_of
from mpexl.reading.quantities import POWERS, RESULTS, Kind, Kinds
from mpexl.reading.witness import Witness, possible_eirps_mw, shows

TEST_RANGES_CM = (300.0, 100.0, 1000.0, 3000.0)  # of test sites, the most usual first
_ROWS_TRIED = 12
_AGREEING_SHARE = 2 / 3  # of a column's figures, since one may be the lab's mistake
_TELLING_GAIN = 1.05  # a gain nearer to 1 does not tell a power from an EIRP
_ABOUT_PEOPLE: Kinds = RESULTS | {"distance", "measured_sar", "measured_density", "measured_limit"}
_ROUND_CM, _ROUND_NEAR_CM = 5, (0.5, 1, 1.5, 2.5)


def sample_rows(table: TablePlan, setting: Setting, most: int = _ROWS_TRIED) -> list[PlannedRow]:
    """The first rows of a table, with the gains of its captions if it has none of its own."""
    rows = [PlannedRow(entries_of(table, row)) for row in range(min(len(table), most))]
    if "gain" not in table.kinds:
        for row, column in product(rows, setting.gains_nearby):
            row.add(RowEntry(column, column.slots[0]))
    return rows


def _figures(column: ColumnPlan, rows: list[PlannedRow]) -> list[tuple[PlannedRow, Figure]]:
    """Each figure of a column in the sample rows, with its row."""
    return [
        (row, figure)
        for row, slot in zip(rows, column.slots, strict=False)
        for figure in row.figures(column.kind or "unused")
        if figure.slot is slot
    ]


def _mostly(test: Callable[[PlannedRow, Figure], bool], column: ColumnPlan, table: TablePlan, setting: Setting) -> bool:
    """Whether most of a column's figures in the sample rows pass a test."""
    passed = [test(row, figure) for row, figure in _figures(column, sample_rows(table, setting))]
    return sum(passed) >= len(passed) * _AGREEING_SHARE > 0


def _others(row: PlannedRow, figure: Figure, *kinds: Kind) -> list[Figure]:
    """The figures of some kinds in a row, but for those in the cell of `figure`."""
    return [other for other in row.figures(*kinds) if other.slot is not figure.slot]


def greater_powers(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """An exemption is for the greater of the conducted and the radiated power, which a further column may repeat."""
    if "threshold" in table.kinds and len(powers := table.of_kind(*POWERS)) > 2:
        last = powers[-1]
        if not last.label.says("tune_up", "target") and _mostly(_is_the_greater, last, table, setting):
            yield last.taken_as("compared")


def _is_the_greater(row: PlannedRow, figure: Figure) -> bool:
    conducted, radiated = _others(row, figure, "power"), _others(row, figure, "eirp", "erp")
    leeway = Witness(row).leeway
    is_a_conversion = figure.label.kind != "power" and any(shows(figure, other.value, leeway) for other in radiated)
    if not (conducted and radiated) or (is_a_conversion and not figure.says("power", "maximum")):
        return False
    highest = max(power.with_tolerance for power in conducted)
    return any(shows(figure, max(other.value, highest), leeway) for other in radiated)


def eirps_as_powers(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """A "total power" is the EIRP if it is another power times the gain, and the density follows with no more gain."""
    for column in table.of_kind("power")[1:]:
        is_conducted = column.label.chain or column.label.says("tune_up", "target", "measured", "output")
        if "gain" in table.kinds and not is_conducted and _mostly(_is_power_times_gain, column, table, setting):
            yield column.taken_as("eirp")


def _is_power_times_gain(row: PlannedRow, figure: Figure) -> bool:
    witness, powers = Witness(row), [each.with_tolerance for each in _others(row, figure, "power")]
    gains = [gain.value for gain in row.figures("gain") if max(gain.value, 1 / gain.value) > _TELLING_GAIN]
    if any(shows(figure, power) for power in powers):
        return False
    is_product = any(shows(figure, power * gain, witness.leeway) for power, gain in product(powers, gains))
    return is_product and witness.at_distance(figure.value)


def allowed_gains(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """A second gain is a result if it would bring the printed density to the printed limit."""
    for column in table.of_kind("gain")[1:]:
        if "limit" in table.kinds and _mostly(_reaches_the_limit, column, table, setting):
            yield column.taken_as("max_gain")


def _reaches_the_limit(row: PlannedRow, figure: Figure) -> bool:
    factors = (figure.value / gain.value for gain in _others(row, figure, "gain"))
    return any(factor > _TELLING_GAIN and Witness(row).reaches_limit(factor) for factor in factors)


def test_ranges(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """Beside a field strength, "Distance: 3 m" is where that was measured."""
    lacks_range = any(not (each.label.at_cm or each.at_people) for each in table.of_kind("field", "magnetic"))
    for column in table.of_kind("distance"):
        if "measuring_distance" not in table.kinds and (lacks_range or is_range_of_eirp(column.label, table.kinds)):
            figures = _figures(column, sample_rows(table, setting))
            if figures and all(is_test_range(figure) for _, figure in figures):
                yield column.taken_as("measuring_distance")
                return


def is_test_range(figure: Figure) -> bool:
    """Whether a distance is one at which test sites measure."""
    return figure.unit == units.METRE and figure.value in TEST_RANGES_CM


def is_range_of_eirp(label: Label, kinds: frozenset[Kind | None]) -> bool:
    """Whether a distance may be that at which the radiated powers of a table with these columns were measured."""
    return label.says("test") and bool(kinds & {"eirp", "erp"}) and not kinds & {"power", "threshold"}


def distances(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """Labs say "distance" and "minimum distance" both for where people are and for where the limit is met."""
    for column in table.of_kind("distance", "safe_distance"):
        is_plain = column.kind == "distance" and column.label.concepts and not column.label.says("minimum")
        if not is_plain:
            yield column.taken_as("safe_distance" if _is_a_result(column, table, setting) else "distance")


def _is_a_result(column: ColumnPlan, table: TablePlan, setting: Setting) -> bool:
    """Whether a column of distances holds where the limit is met, and not where people are."""
    figures = [(row, figure) for row, figure in _figures(column, sample_rows(table, setting)) if figure.value]
    if not figures:
        return column.kind == "safe_distance"
    tried = [(Witness(row), eirps, figure) for row, figure in figures if (eirps := possible_eirps_mw(row))]
    rows_at_limit = sum(
        figure.value != MOBILE_CM and any(witness.meets_limit(eirp, figure) for eirp in eirps)
        for witness, eirps, figure in tried
    )
    at_limit = rows_at_limit > len(figures) / 2
    has_rival = any(other is not column for other in table.of_kind("distance"))
    if column.kind == "safe_distance" and (has_rival or at_limit or column.label.tier):
        return True
    if not at_limit and any(
        witness.at_distance(eirp, distance.value) for witness, eirps, distance in tried for eirp in eirps
    ):
        return False
    given_elsewhere = setting.distance_nearby or bool(distances_in_headers(table))
    is_round = all(is_round_cm(figure.value) for _, figure in figures)
    if column.kind == "distance":
        return not is_round and (at_limit or given_elsewhere or has_rival)
    worked_out = column.label.says("calculated", "limit", "result") or any(
        distance.slot.is_formula for _, distance in figures
    )
    return given_elsewhere or worked_out or not is_round or max(figure.value for _, figure in figures) > MOBILE_CM


def is_round_cm(cm: float) -> bool:
    """Whether a distance looks chosen, and not calculated."""
    return cm % _ROUND_CM == 0 or cm in _ROUND_NEAR_CM


def distances_in_headers(table: TablePlan) -> dict[float, ColumnPlan]:
    """The distances to people that labels name, as in "Power density at 20 cm".

    The length in the label of a field strength is where it was measured, and that of a loss is the cable's.
    """
    return {
        cm: column
        for column in table.columns
        if (cm := column.label.at_cm) and column.headers and _is_about_people(column.kind, cm)
    }


def _is_about_people(kind: Kind | None, cm: float) -> bool:
    """Whether a length in the label of a column of this kind is the distance to people."""
    if kind in ("e_field", "h_field"):
        return cm not in TEST_RANGES_CM
    return kind in _ABOUT_PEOPLE or (kind in (None, "power", "gain") and cm <= MOBILE_CM)
