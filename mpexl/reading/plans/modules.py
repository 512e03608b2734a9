"""Rules for a module's table, which works out the largest gains that its service's cap and the exposure allow."""

import math
import re
from collections.abc import Iterator

from mpexl.reading.language import units
from mpexl.reading.language.bands import CELLULAR, technologies
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.plans.plan import ColumnPlan, Proposal, Setting, TablePlan
from mpexl.reading.quantities import NAMES

_BOUND_BY = re.compile(r"\b(?:by|per|from|based on|limited|due to|to (?:meet|comply|satisfy)|under)\b")
_SERVICE_CAPS_MW = (250, 1000, 2000, 3000, 4000, 7000)  # of 47 CFR parts 15, 22, 24, 27 and 90
# Those that are also an exemption's threshold, at some frequency and at a cellular one.
_THRESHOLDS_MW, _CELLULAR_THRESHOLDS_MW = {250, 1000, 3000}, {250, 3000}
_ROUNDED = 0.012  # the share by which a cap differs when it is given to a tenth of a dB


def permitted_gains(table: TablePlan, _: Setting) -> Iterator[Proposal]:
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


def caps(table: TablePlan, _: Setting) -> Iterator[Proposal]:
    """An "EIRP limit" is a service's cap where gains are worked out. Elsewhere it may be an exemption's threshold."""
    for column in table.of_kind("threshold"):
        label = column.label
        if label.says("threshold", "exemption") or not label.says("eirp", "erp"):
            continue
        may_be_an_exemption = table.kinds & {"erp", "eirp", "compared"} and not table.kinds & {"density", "limit"}
        of_a_service = label.concepts >= {"eirp", "erp"} and not may_be_an_exemption
        is_unknown = "gain" in table.kinds and _has_no_gains(table)
        is_likely = "max_gain" in table.kinds or _holds_caps(column, table)
        if of_a_service or is_unknown or (is_likely and label.authority != "ISED"):
            yield column.taken_as("cap")


def _holds_caps(column: ColumnPlan, table: TablePlan) -> bool:
    """Whether every figure is a service's round cap. An exemption's thresholds follow the frequency."""
    found = set()
    for amount in column.amounts:
        unit = amount.unit or column.label.unit
        mw = units.bounded_internal(amount.value, unit) if unit else math.nan
        found.add(next((cap for cap in _SERVICE_CAPS_MW if math.isclose(mw, cap, rel_tol=_ROUNDED)), None))
    names = (slot.text for each in table.of_kind(*NAMES) for slot in each.slots)
    if not found or None in found:
        return False
    is_cellular = any(technologies(name) & CELLULAR for name in names)
    return bool(found - (_CELLULAR_THRESHOLDS_MW if is_cellular else _THRESHOLDS_MW))


def kinds_of_cap(table: TablePlan, _: Setting) -> Iterator[Proposal]:
    """A column of the words "ERP" and "EIRP" beside a limit says which of them each row's limit is."""
    for place, column in enumerate(table.columns):
        beside = {each.kind for each in table.columns[max(place - 1, 0) : place + 2] if each is not column}
        if beside & {"cap", "threshold"} and says_erp_or_eirp(column):
            yield column.taken_as("remark")


def says_erp_or_eirp(column: ColumnPlan) -> bool:
    texts = [slot.text for slot in column.slots if slot.text] if not column.amounts else []
    return bool(texts) and all(concepts(text) in ({"erp"}, {"eirp"}) for text in texts)
