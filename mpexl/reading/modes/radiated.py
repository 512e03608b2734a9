"""EIRP from radiated figures: EIRP, ERP and field strength."""

import math

from mpexl import physics
from mpexl.reading.language import units
from mpexl.reading.modes.printed import explains
from mpexl.reading.modes.record import Figure, Record
from mpexl.term import Term

USUAL_RANGE_CM = 300.0
_TEST_RANGES_CM = (USUAL_RANGE_CM, 100.0, 1000.0, 3000.0)


def radiated_figures(record: Record) -> list[tuple[Figure, Term]]:
    """Each with its EIRP in mW. A field counts only if no EIRP is stated that follows from it."""
    stated = [(figure, record.use(figure)) for figure in record.figures("eirp")]
    stated += [(figure, record.use(figure) * physics.DIPOLE_GAIN) for figure in record.figures("erp")]
    fields = [figure for figure in record.figures("field", "magnetic") if not figure.says("evaluation")]
    return stated + [(figure, _from_field(record, figure, [mw.value for _, mw in stated])) for figure in fields]


def _from_field(record: Record, figure: Figure, stated_mw: list[float]) -> Term:
    field_v_m = record.use(figure) * (physics.FREE_SPACE_OHM if figure.label.kind == "magnetic" else 1)
    eirp_mw: Term = physics.eirp_mw_from_field(field_v_m, _measured_at(record, figure, field_v_m.value, stated_mw))
    return eirp_mw


def _measured_at(record: Record, figure: Figure, field_v_m: float, stated_mw: list[float]) -> Term:
    labelled = [other.label.at_cm for other in (figure, *record.figures("field")) if other.label.at_cm]
    if labelled:
        return Term(labelled[0])
    if given := record.figures("measuring_distance"):
        return record.use(max(given, key=lambda distance: distance.value))
    for cm in _TEST_RANGES_CM:
        if any(math.isclose(physics.eirp_mw_from_field(field_v_m, cm), mw, rel_tol=0.05) for mw in stated_mw):
            return Term(cm)
    for cm in _TEST_RANGES_CM:
        if explains(record, physics.eirp_mw_from_field(field_v_m, cm) * record.mode.duty.value):
            return Term(cm)
    message = "The field strength is taken as measured at 3 m. If it was not, put the distance in its header."
    record.warn("range_assumed", figure.source, message)
    return Term(USUAL_RANGE_CM)


def is_test_range(figure: Figure) -> bool:
    """Whether a distance beside a field strength is where that was measured, and not where people are."""
    return figure.unit == units.METRE and figure.value in _TEST_RANGES_CM
