"""Rules for a module's table, which works out the largest gains that its service's cap and the exposure allow."""

import math
import re
from collections.abc import Iterator

from mpexl.model.calculation import MOBILE_CM
from mpexl.physics import DIPOLE_GAIN
from mpexl.reading.language import units
from mpexl.reading.language.amounts import Amount
from mpexl.reading.language.bands import CELLULAR, technologies
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.plans.plan import ColumnPlan, ColumnProposal, Setting, TablePlan
from mpexl.reading.quantities import NAMES, Kind

_BOUND_BY = re.compile(r"\b(?:by|per|from|based on|limited|due to|to (?:meet|comply|satisfy)|under)\b")
_SERVICE_CAPS_MW = (100, 200, 250, 500, 1000, 2000, 3000, 4000, 7000)  # of 47 CFR parts 15 to 90, and of ETSI
_CELLULAR_ERP_CAPS_MW, _CELLULAR_EIRP_CAPS_MW = (3000, 7000), (1000, 2000)  # labs give each as the other too
# The caps that are also an exemption's threshold: close to the body, at some frequency, and at a cellular one.
_NEAR_THRESHOLDS_MW, _THRESHOLDS_MW, _CELLULAR_THRESHOLDS_MW = {100, 200, 250, 500}, {1000, 3000}, {3000}
_LOW_BANDS_BELOW_MHZ = 1000  # where 3 W is a cap, and no threshold is as high
_ROUNDED = 0.012  # the share by which a cap differs when it is given to a tenth of a dB


def permitted_gains(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A "gain by MPE" or "by ERP/EIRP" is what that allows, and so is a "gain (MPE)" beside an allowed gain."""
    for column in table.of_kind("gain"):
        label = column.label
        names_a_bound = label.says("eirp", "erp", "mpe", "exposure", "cap") or bool(label.authority)
        is_bound = _BOUND_BY.search(normalise(label.text)) and (label.says("maximum") or len(table.of_kind("gain")) > 1)
        is_one_of_them = "max_gain" in table.kinds and label.says("maximum", "eirp", "erp", "mpe")
        if names_a_bound and (is_bound or is_one_of_them) and "used" not in normalise(label.text):
            yield column.taken_as("max_gain")


def asks_for_gains(table: TablePlan) -> bool:
    """Whether a table has a column of allowed gains, or leaves all of its gains blank beside a service's cap."""
    return "max_gain" in table.kinds or (_has_no_gains(table) and "cap" in table.kinds)


def _has_no_gains(table: TablePlan) -> bool:
    return "power" in table.kinds and all(slot.blank for column in table.of_kind("gain") for slot in column.slots)


def caps(table: TablePlan, setting: Setting) -> Iterator[ColumnProposal]:
    """An "EIRP limit" is a service's cap or an exemption's threshold. Its figures and the other columns tell which."""
    for column in table.of_kind("threshold"):
        label = column.label
        if label.says("threshold", "exemption") or not label.says("eirp", "erp"):
            continue
        has_radiated = bool(table.kinds & {"erp", "eirp", "compared"})
        may_be_an_exemption = has_radiated and not table.kinds & {"density", "limit"}
        of_a_service = label.concepts >= {"eirp", "erp"} and not may_be_an_exemption
        is_unknown = "gain" in table.kinds and _has_no_gains(table)
        # An exemption needs a radiated power to compare, and this table decides by its densities.
        exempts_nothing = table.kinds >= {"density", "limit"} and not has_radiated
        is_likely = "max_gain" in table.kinds or exempts_nothing or _holds_caps(column, table, setting)
        if of_a_service or is_unknown or (is_likely and "ISED" not in (label.authority, setting.authority)):
            yield column.taken_as("cap")


def _holds_caps(column: ColumnPlan, table: TablePlan, setting: Setting) -> bool:
    """Whether at least half of its figures are caps of services, and one of those is no exemption's threshold."""
    names = (slot.text for naming in table.of_kind(*NAMES) for slot in naming.slots)
    is_cellular = any(technologies(name) & CELLULAR for name in names)
    known: list[float] = [*_SERVICE_CAPS_MW]
    if is_cellular and column.label.says("eirp"):
        known += [cap * DIPOLE_GAIN for cap in _CELLULAR_ERP_CAPS_MW]
    if is_cellular and column.label.says("erp"):
        known += [cap / DIPOLE_GAIN for cap in _CELLULAR_EIRP_CAPS_MW]
    figures = {_in_internal_units(amount, column) for amount in column.amounts}
    matched = [cap for mw in figures for cap in known if math.isclose(mw, cap, rel_tol=_ROUNDED)]
    thresholds = _CELLULAR_THRESHOLDS_MW if is_cellular else _THRESHOLDS_MW
    if is_cellular and _has_one_below(_LOW_BANDS_BELOW_MHZ, "frequency", table):
        thresholds = set()
    if setting.portable or "distance" not in table.kinds or _has_one_below(MOBILE_CM, "distance", table):
        thresholds = thresholds | _NEAR_THRESHOLDS_MW
    return 2 * len(matched) >= len(figures) and not thresholds.issuperset(matched)


def _has_one_below(bound: float, kind: Kind, table: TablePlan) -> bool:
    """Whether any figure of a kind in the table is below a bound in internal units."""
    return any(
        _in_internal_units(amount, column) < bound for column in table.of_kind(kind) for amount in column.amounts
    )


def _in_internal_units(amount: Amount, column: ColumnPlan) -> float:
    """A figure in internal units, or NaN if neither it nor its label has a unit."""
    unit = amount.unit or column.label.unit
    return units.bounded_internal(amount.value, unit) if unit else math.nan


def kinds_of_cap(table: TablePlan, _: Setting) -> Iterator[ColumnProposal]:
    """A column of the words "ERP" and "EIRP" beside a limit says which of them each row's limit is."""
    for place, column in enumerate(table.columns):
        beside = {near.kind for near in table.columns[max(place - 1, 0) : place + 2] if near is not column}
        if beside & {"cap", "threshold"} and says_erp_or_eirp(column):
            yield column.taken_as("remark")


def says_erp_or_eirp(column: ColumnPlan) -> bool:
    """Whether a column holds nothing but the words "ERP" and "EIRP"."""
    texts = [slot.text for slot in column.slots if slot.text] if not column.amounts else []
    return bool(texts) and all(concepts(text) in ({"erp"}, {"eirp"}) for text in texts)
