"""A module's gain table: for each band, what exposure, the service's cap and the sums allow, and the lowest of them."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from mpexl import physics
from mpexl.figures import UNKNOWN, round_down
from mpexl.model.calculation import Band, Mode
from mpexl.model.results import PermittedGain
from mpexl.term import Term, literal, smallest
from mpexl.writing.canvas import Words, quoted
from mpexl.writing.results.inputs import InputCells
from mpexl.writing.results.layout import EDITED, FOLLOWED, VERDICT, Page, RuleAndTier
from mpexl.writing.results.ratings import RatingCells, margin_db
from mpexl.writing.style import RUN_AGAIN

_NOTE = "The gains of all bands hold at once, and are rounded down. They are what may be used, not a verdict."
_FIRST_RULE, _CAP, _SUMS, _LOWEST = 3, 8, 9, 10  # columns
_MOST_RULES = _CAP - _FIRST_RULE  # side by side
_SAME_DB = 1e-9
_AGAIN = quoted(RUN_AGAIN)


class Member(NamedTuple):
    """One mode of a product, with its cells."""

    mode: Mode
    cells: InputCells
    rated: Mapping[RuleAndTier, RatingCells]


def rows_for_gains(lines: list[PermittedGain]) -> int:
    """Give the rows that `write_gain_table` takes: a heading with its note, and a gap and a header for each table."""
    return 2 + len(_groups_of_rules(lines)) * (len(lines) + 2) if lines else 0


def _groups_of_rules(lines: list[PermittedGain]) -> list[list[str]]:
    rules = list(dict.fromkeys(rule for line in lines for rule in line.by_exposure_dbi))
    return [rules[start : start + _MOST_RULES] for start in range(0, len(rules), _MOST_RULES)] or [[]]


def write_gain_table(page: Page, title: str, lines: list[PermittedGain], members: list[Member]) -> None:
    """Write a product's gain table. Rules that it has no room for get tables of their own above it."""
    groups = _groups_of_rules(lines)
    members_by_line = [[member for member in members if _is_in(member.mode, line)] for line in lines]
    bounds: list[dict[str, Term | None]] = [{} for _ in lines]
    page.heading(title, _NOTE)
    for group in groups:
        is_main = group is groups[-1]
        page.header(_titles(group, is_main), centre=(VERDICT,))
        for line, in_band, bound_cells in zip(lines, members_by_line, bounds, strict=True):
            _write_band(page, line, in_band)
            for column, rule in enumerate(group, _FIRST_RULE):
                if rule in line.by_exposure_dbi:
                    bound_cells[rule] = _write_bound(page, column, line.by_exposure_dbi[rule], _by_rule(in_band, rule))
                else:
                    page.put(column, "", "text")
            if is_main:
                page.texts(_FIRST_RULE + len(group), _CAP - 1, "")
                bound_cells["cap"] = _write_bound(page, _CAP, line.by_cap_dbi, _by_cap(in_band))
                bound_cells["sums"] = _write_bound(page, _SUMS, line.by_sums_dbi, [])
                _write_lowest(page, line, {name: cell for name, cell in bound_cells.items() if cell})
            page.next_row()
        if not is_main:
            page.section()


def _titles(rules: list[str], is_main: bool) -> list[str]:
    titles = ["Band", "Frequency\n(MHz)", "Tune-up\npower (dBm)", *(f"By {rule.upper()}\n(dBi)" for rule in rules)]
    if is_main:
        titles += [""] * (_MOST_RULES - len(rules))
        titles += ["By the cap\n(dBi)", "By the sums\n(dBi)", "Permitted\ngain (dBi)", "Set by"]
    return titles


def _is_in(mode: Mode, line: PermittedGain) -> bool:
    """Tell whether a line of the gain table is for a mode."""
    band = _band(line)
    return mode.name in line.modes and not (band and mode.band and not mode.band.overlaps(band))


def _band(line: PermittedGain) -> Band | None:
    return Band(line.f_low_mhz, line.f_high_mhz) if line.f_low_mhz and line.f_high_mhz else None


def _write_band(page: Page, line: PermittedGain, members: list[Member]) -> None:
    page.put(0, line.band, "name")
    page.put(1, str(_band(line) or UNKNOWN), "right")
    peaks = [peak for member in members if (peak := member.cells.peak_mw)]
    live = physics.to_db(page.aggregate("MAX", peaks)) if peaks else None
    page.put(2, _followed(line.power_dbm, live), "fixed")


def _by_rule(members: list[Member], rule: str) -> list[Term]:
    """Give each mode's ratio at a gain of 1, under each tier of a rule."""
    ratios = []
    for _, cells, rated in members:
        limits = [each.limit_mw_cm2 for (rule_id, _), each in rated.items() if rule_id == rule and each.limit_mw_cm2]
        if cells.power_mw and cells.distance_cm and cells.distance_cm.value > 0:
            radiated_mw = physics.eirp_mw(cells.power_mw, cells.reflection, cells.loss)
            ratios += [physics.density_mw_cm2(radiated_mw, cells.distance_cm) / limit for limit in limits]
    return ratios


def _by_cap(members: list[Member]) -> list[Term]:
    """Give each mode's peak EIRP at a gain of 1, over its cap."""
    capped = ((cells, mode.eirp_cap_mw) for mode, cells, _ in members)
    return [physics.eirp_mw(cells.peak_mw, 1.0, cells.loss) / cap for cells, cap in capped if cells.peak_mw and cap]


def _write_bound(page: Page, column: int, gain_dbi: float | None, ratios: list[Term]) -> Term | None:
    """Write one bound on a gain, and give its cell.

    `ratios` are at a gain of 1, so the gain that brings the highest of them to 1 is that ratio's margin.
    """
    live = margin_db(page.aggregate("MAX", ratios)) if ratios else None
    return page.term(column, _followed(gain_dbi and round_down(gain_dbi), live), "fixed")


def _followed(value: float | None, live: Term | None) -> Term | None:
    """Give a formula for one of our figures: `live` if it comes to the same, or else one that an edit withdraws."""
    if value is None:
        return None
    if live and math.isclose(live.value, value, abs_tol=_SAME_DB):
        return Term(value, f"IFERROR(IF({FOLLOWED},{live.formula},{_AGAIN}),{_AGAIN})")
    return Term(value, f"IF({EDITED},{_AGAIN},{literal(value)})")


def _write_lowest(page: Page, line: PermittedGain, bounds: dict[str, Term]) -> None:
    """Write the permitted gain and what sets it. MIN skips text, so it is given only while every bound is a number."""
    if line.gain_dbi is None:
        page.put(_LOWEST, None, "fixed")
        page.put(VERDICT, "no gain can be given", "status")
        return
    gain_dbi = round_down(line.gain_dbi)
    lowest = smallest(*bounds.values()) if line.binds in bounds else None
    if not (lowest and math.isclose(lowest.value, gain_dbi, abs_tol=_SAME_DB)):
        page.put(_LOWEST, _followed(gain_dbi, None), "bold fixed")
        page.put(VERDICT, Words(_name(line.binds), f"IF({EDITED},{_AGAIN},{quoted(_name(line.binds))})"), "status")
        return
    all_known = f"COUNT({','.join(bound.formula for bound in bounds.values())})={len(bounds)}"
    page.put(_LOWEST, Term(gain_dbi, f"IF({all_known},{lowest.formula},{_AGAIN})"), "bold fixed")
    binds = _AGAIN
    for name in sorted(bounds, key=lambda name: name == line.binds):  # of equal bounds, the last is named
        binds = f"IF({bounds[name].formula}={page.address(_LOWEST)},{quoted(_name(name))},{binds})"
    page.put(VERDICT, Words(_name(line.binds), f"IF({all_known},{binds},{_AGAIN})"), "status")


def _name(binds: str) -> str:
    return f"the {binds}" if binds in ("cap", "sums") else binds.upper()
