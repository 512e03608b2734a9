"""Each mode under one rule and tier."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mpexl import physics
from mpexl.evaluation.emissions import ModeInputs
from mpexl.evaluation.outcome import Assessment
from mpexl.evaluation.ratings import Rating, field_limits, lacks_stimulation
from mpexl.figures import UNKNOWN, round_down, round_up
from mpexl.model.calculation import MOBILE_CM, Mode
from mpexl.model.findings import Verdict
from mpexl.model.results import Region, Result
from mpexl.model.scope import Tier
from mpexl.rules import Rule
from mpexl.rules.tables import Law, LimitTable
from mpexl.term import Term, literal
from mpexl.writing.canvas import Words
from mpexl.writing.results.apertures import safe_distance_cm
from mpexl.writing.results.decimals import RATIO_DECIMALS, decimals_for
from mpexl.writing.results.inputs import STATUS_AS_READ, STATUS_RUN_AGAIN, InputCells
from mpexl.writing.results.layout import EDITED, RATIO, VERDICT, Page
from mpexl.writing.results.routes import UNSETTLED, Settled, largest_known
from mpexl.writing.results.stamping import HOLES, Proof, Stamps
from mpexl.writing.results.verdicts import live_verdict, until_edited

_THE_RATIO = Term(math.nan)  # stands for a share that is the ratio itself, before the ratio has a cell
_STAMPS = Stamps()
_scaled = lru_cache(maxsize=256)(Law.scaled)
_SAME_FIGURE = 1e-9  # the share by which two ways of computing a figure may differ


class Bounds(NamedTuple):
    """A mode's ratio under its mildest and under its worst reading, each over the reported one."""

    mildest: float
    worst: float


ONE_READING = Bounds(1.0, 1.0)


class RatingCells(NamedTuple):
    """The cells of one mode under one rule. None is not known."""

    limit_mw_cm2: Term | None
    ratio: Term | None
    share: Term | None
    min_distance_squared: Term | None
    bounds: Bounds | None  # None if formulas cannot follow an edit
    verdict: Words
    stimulation: tuple[tuple[str, Term], ...] = ()  # as in `Settled`


class _ModeUnderRule(NamedTuple):
    """All that is known of one mode under one rule."""

    name: str
    rating: Rating
    table: LimitTable
    bounds: Bounds | None  # as in `RatingCells`
    settled: Settled
    result: Result


def margin_db(ratio: Term) -> Term | None:
    """Give a ratio's margin in dB. It is rounded down, like every figure that must not look better than it is."""
    if ratio.value <= 0:
        return None
    return Term(_margin_db(ratio.value), f"INT(-1000*LOG10({ratio.formula})+1E-09)/100")


def _margin_db(ratio: float) -> float:
    return math.floor(-1000 * math.log10(ratio) + 1e-9) / 100


def rounded_up(distance_cm: Term) -> Term:
    return Term(round_up(distance_cm.value), f"ROUNDUP({distance_cm.formula},2)")


def as_read(value: float | None) -> Term | None:
    """Give a cell for a figure that has no formula. It shows a dash once an input is edited."""
    return None if value is None else Term(value, f'IF({EDITED},"{UNKNOWN}",{literal(value)})')


def _as_read_down(value: float | None) -> Term | None:
    return as_read(value and round_down(value))


def ratio_decimals(assessment: Assessment) -> int:
    """Give the decimals of the modes' ratios under one rule and tier, which its sums have too."""
    ratings = assessment.ratings.reported
    return decimals_for([ratings[index].ratio for index in assessment.product.modes], RATIO_DECIMALS)


def write_header(page: Page, assessment: Assessment) -> None:
    """Begin the table of the modes' results under one rule and tier."""
    unit = "W/m²" if assessment.rule.table(assessment.tier).unit == "W/m2" else "mW/cm²"
    titles = ["Mode", "Strictest\nfrequency (MHz)", "Decided by", f"Density\n({unit})", f"Limit\n({unit})", "Ratio"]
    titles += ["Margin\n(dB)", "Minimum\ndistance (cm)", "Largest gain\nalone (dBi)", "Largest gain\nin sum (dBi)"]
    page.header_of_modes([*titles, "Largest power\nin sum (dBm)", "Verdict"], left=(0, 2), centre=(VERDICT,))
    ratings = [assessment.ratings.reported[index] for index in assessment.product.modes]
    scale = _scale(assessment.rule.table(assessment.tier))
    decimals = {
        3: decimals_for([rating.density_mw_cm2 * scale for rating in ratings]),
        4: decimals_for([rating.limit_mw_cm2 * scale for rating in ratings]),
        RATIO: ratio_decimals(assessment),
    }
    page.set_decimals(decimals)


def write_rating(
    page: Page, assessment: Assessment, index: int, name: str, cells: InputCells, settled: Settled, result: Result
) -> RatingCells:
    """Write one mode's row under one rule and tier, and give its cells."""
    rating = assessment.ratings.reported[index]
    line = _ModeUnderRule(
        name, rating, assessment.rule.table(assessment.tier), _bounds(assessment, index), settled, result
    )
    together = [_as_read_down(result.max_gain_together_dbi), _as_read_down(result.max_power_together_dbm)]
    rated = _stamp_line(page, line, cells, together) or _write_line(page, line, cells, together)
    page.next_row()
    return rated


def _stamp_line(page: Page, line: _ModeUnderRule, cells: InputCells, together: list[Term | None]) -> RatingCells | None:
    """Write what `_write_line` would, if the mode is judged by its density alone and has one reading."""
    name, rating, table, bounds, settled, result = line
    row, scale, (most_gain, most_power) = rating.row, _scale(table), together
    density, eirp, gain = cells.density_w_m2 if scale > 1 else cells.density_mw_cm2, cells.eirp_mw, cells.gain
    is_plain = rating.method == "density" and bounds == ONE_READING and not (row.antenna or row.timing_s)
    if not (Stamps.enabled and is_plain and not cells.pulse_factor.live and settled == UNSETTLED and name):
        return None
    if density is None or eirp is None or gain is None or not density.value > 0 or rating.field_ratios:
        return None
    law, highest = table.density_pieces[rating.piece].law, cells.highest
    limit = _scaled(law, scale).at(rating.frequency_mhz)
    ratio, squared = density.value / limit, eirp.value * cells.reflection / (4 * math.pi * (limit / scale))
    if not (_agree(ratio, rating.ratio) and math.isfinite(squared) and ratio / gain.value > 0):
        return None

    def with_holes(proof: Proof) -> list[Term]:
        shown = Term(density.value, HOLES[0])
        holes = cells._replace(
            density_mw_cm2=shown,
            density_w_m2=shown,
            eirp_mw=Term(eirp.value, HOLES[1]),
            gain=Term(gain.value, HOLES[2]),
            highest=Term(highest.value, HOLES[3]) if highest.live else highest,
            status=HOLES[4],
        )
        largest = [term and Term(term.value, hole) for term, hole in zip(together, HOLES[5:], strict=False)]
        rated = _write_line(proof, line, holes, largest)
        assert rated.limit_mw_cm2 and rated.ratio and rated.min_distance_squared
        return [rated.limit_mw_cm2, rated.ratio, rated.min_distance_squared]

    outcome = result.verdict, ratio <= 1, ratio * highest.value <= 1
    shape = law, scale, cells.reflection, outcome, highest.live, most_gain is None, most_power is None
    stamped = _STAMPS.stamp_for(page, shape, with_holes)
    values = [
        *(name, rating.frequency_mhz, rating.method, density.value, limit, ratio, _margin_db(ratio)),
        *(round_up(math.sqrt(squared)), _margin_db(ratio / gain.value)),
        UNKNOWN if most_gain is None else most_gain.value,
        UNKNOWN if most_power is None else most_power.value,
        result.verdict.label,
    ]
    fills = [density.formula, eirp.formula, gain.formula, highest.formula, cells.status]
    fills += "" if most_gain is None else most_gain.formula, "" if most_power is None else most_power.formula
    limit_cell, ratio_cell, squared_cell = stamped.write(page, values, fills, (limit / scale, ratio, squared))
    return RatingCells(
        limit_cell, ratio_cell, ratio_cell, squared_cell, bounds, Words(result.verdict.label, page.address(VERDICT))
    )


def _scale(table: LimitTable) -> float:
    """Give how many of a table's unit of density make 1 mW/cm²."""
    return physics.W_M2_PER_MW_CM2 if table.unit == "W/m2" else 1


def _write_line(page: Page, line: _ModeUnderRule, cells: InputCells, together: list[Term | None]) -> RatingCells:
    """Write a mode's row cell by cell. `together` are the largest gain and power in a sum.

    A new test on a value belongs in `_stamp_line` too.
    """
    name, rating, table, bounds, settled, result = line
    scale = _scale(table)
    page.put(0, name, "name")
    exempt = rating.method == "exemption"
    uncalculated = rating.row.distance_cm < MOBILE_CM or (rating.field_ratios and not cells.density_mw_cm2)
    # The density and its limit are not shown where they decide nothing.
    beside_the_point = exempt or (rating.method == "measured" and uncalculated)
    frequency = page.term(1, None if beside_the_point else Term(rating.frequency_mhz), "right")
    page.put(2, UNKNOWN if rating.method == "none" else rating.method, "text")
    density = cells.density_w_m2 if scale > 1 else cells.density_mw_cm2
    shown = page.term(3, density if not beside_the_point else None, "small")
    law = table.density_pieces[rating.piece].law.scaled(scale) if frequency else None
    limit = page.term(4, Term.of(law.at(frequency)) if law else None, "large")
    by_density = shown / limit * cells.pulse_factor if shown and limit else None
    ratio, share = _ratio_and_share(rating, by_density, settled)
    is_live = _comes_to(ratio, rating.ratio)
    ratio = page.term(RATIO, ratio if is_live else as_read(result.ratio), "small")
    page.put(6, margin_db(ratio) if ratio and is_live else None, "fixed")
    squared = _min_distance_squared(page, rating, cells, limit / scale) if limit else None
    page.put(7, rounded_up(np.sqrt(squared)) if squared else None, "fixed")
    if rating.method == "density" and ratio and is_live and cells.gain:
        page.put(8, margin_db(ratio / cells.gain), "fixed")
    else:
        page.put(8, _as_read_down(result.max_gain_dbi), "fixed")
    for column, term in enumerate(together, 9):
        page.put(column, term, "fixed")

    bounds = bounds if is_live else None
    edited = f'{cells.status}<>"{STATUS_AS_READ}"'
    if ratio and bounds:
        followed = f'{cells.status}<>"{STATUS_RUN_AGAIN}"'
        if exempt and cells.highest.live:
            followed = f"AND({followed},{cells.highest.formula}<=1)"  # an exemption may round its value
        over = Verdict.NEEDS_EVALUATION if exempt else Verdict.FAIL
        verdict = live_verdict(
            result.verdict, ratio * bounds.worst * cells.highest, ratio * bounds.mildest, over, followed, edited
        )
    else:
        verdict = until_edited(result.verdict, edited)
    live_ratio = ratio if is_live else None
    if share is _THE_RATIO:
        share = live_ratio
    elif not _comes_to(share, rating.share):
        share = None
    verdict = page.words(VERDICT, verdict, "verdict")
    return RatingCells(limit and limit / scale, live_ratio, share, squared, bounds, verdict, settled.stimulation)


def region_verdict(cells: InputCells, rated: RatingCells, region: Region, highest: Term, lowest: Term) -> Words:
    """Give the verdict of one region before an aperture, from its ratio at the worse and the shown end of the band."""
    edited = f'{cells.status}<>"{STATUS_AS_READ}"'
    if not rated.bounds:
        return until_edited(region.verdict, edited)
    followed = f'{cells.status}<>"{STATUS_RUN_AGAIN}"'
    return live_verdict(region.verdict, highest * cells.highest, lowest, Verdict.FAIL, followed, edited)


def _comes_to(term: Term | None, value: float) -> bool:
    """Tell whether a formula gives our own figure. One that does not is not to be trusted with an edit."""
    return term is not None and _agree(term.value, value)


def _agree(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=_SAME_FIGURE)


def _ratio_and_share(rating: Rating, by_density: Term | None, settled: Settled) -> tuple[Term | None, Term | None]:
    """Give the formulas for a mode's ratio and for its term in a sum, by the method that decides."""
    if rating.method == "exemption":
        return settled.exempt_ratio, settled.exempt_share
    if rating.method == "none":
        return None, None
    is_calculated = rating.method != "measured" or rating.row.distance_cm >= MOBILE_CM or rating.row.by_worst_region
    by_density = by_density if is_calculated and not rating.row.implant else None
    share = largest_known([by_density, settled.measured_share]) if rating.field_ratios else _THE_RATIO
    return largest_known([by_density, settled.measured_ratio]), share


def _min_distance_squared(page: Page, rating: Rating, cells: InputCells, limit_mw_cm2: Term) -> Term | None:
    if rating.row.antenna:
        return safe_distance_cm(page, cells, limit_mw_cm2) ** 2 if cells.beams else None
    return cells.eirp_mw and cells.eirp_mw * cells.reflection * cells.pulse_factor / (4 * math.pi * limit_mw_cm2)


def _bounds(assessment: Assessment, index: int) -> Bounds | None:
    """Give how far a mode's other readings move its ratio, or None if a factor on the ratio cannot tell."""
    reported, mildest, worst = (ratings[index] for ratings in assessment.ratings)
    row, rule, tier = reported.row, assessment.rule, assessment.tier
    if lacks_stimulation(row, rule, tier):  # then no ratio passes it
        return None
    if row.measurements and any(_is_live_but_unshown(variant, row, rule, tier) for variant in row.variants()):
        return None
    # A stated aperture efficiency that is below the gain's own is in `InputCells.highest`.
    if reported is mildest is worst or row == mildest.row == worst.row._replace(antenna=row.antenna):
        return ONE_READING
    by_density = reported.method == mildest.method == worst.method == "density" and math.isnan(row.measured)
    same_window = not row.timing_s or (row.low_mhz, row.high_mhz) == (worst.row.low_mhz, worst.row.high_mhz)
    if by_density and same_window and math.isfinite(worst.ratio):
        return Bounds(min(mildest.ratio / reported.ratio, 1.0), max(worst.ratio / reported.ratio, 1.0))
    return None


def _is_live_but_unshown(variant: ModeInputs, row: ModeInputs, rule: Rule, tier: Tier) -> bool:
    """Tell whether a further measurement of a mode can be edited, although no formula of ours refers to it."""
    measured = variant.measurement
    if not measured or measured is row.measurement:
        return False
    return measured.value.live and not field_limits(variant, rule, tier)


def write_fields(page: Page, rows: list[tuple[Mode, InputCells, Result]]) -> None:
    """Write the field strength of each mode, for the rules that state their limits as fields."""
    known = [
        (mode, physics.electric_field_v_m(density), physics.magnetic_field_a_m(density), fields)
        for mode, cells, result in rows
        if (density := cells.density_mw_cm2) and (fields := result.fields)
    ]
    if not known:
        return
    page.section()
    page.header_of_modes(["Mode", "E (V/m)", "E limit (V/m)", "H (A/m)", "H limit (A/m)"])
    with page.even_decimals():
        for mode, electric, magnetic, fields in known:
            page.put_mode(mode)
            for column, figure in enumerate((electric, fields.e_limit_v_m, magnetic, fields.h_limit_a_m), 1):
                page.put(column, figure, "large")
            page.next_row()
