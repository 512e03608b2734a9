"""Tables that only back the calculation: measured powers, tune-up tolerances, summaries of results."""

from mpexl.model.calculation import Mode, Shift
from mpexl.reading.language.bands import technologies
from mpexl.reading.language.text import normalise
from mpexl.reading.modes.record import Record
from mpexl.reading.quantities import SOURCES
from mpexl.reading.regions.table import Table
from mpexl.term import Term

_CALCULATES = {"gain", "distance", "density", "ratio", "safe_distance", "threshold", "test_value", "measured_sar"}
_MOST_WATCHED = 40  # cells of one supporting row


def without_support(tables: list[tuple[Table, list[Record]]]) -> list[tuple[Table, list[Record]]]:
    """A row of such a table stays a mode only if no mode of the calculation is the same transmitter."""
    main = [record for table, records in tables if _calculates(table) for record in records]
    return [
        (table, [record for record in records if _calculates(table) or not _supports(record, main)])
        for table, records in tables
    ]


def _calculates(table: Table) -> bool:
    """A form with only a power and a gain describes the product. A plain limit beside a power may be its service's."""
    kinds = table.kinds - ({"gain"} if table.block.layout == "form" else set())
    if not any(column.label.says("threshold", "exemption") for column in table.of_kind("threshold")):
        kinds -= {"threshold"}
    return bool((kinds & SOURCES and kinds & _CALCULATES) or ("power" in kinds and kinds & {"eirp", "erp"}))


def _supports(record: Record, main: list[Record]) -> bool:
    mode = record.mode
    matches = [other for other in main if _same_transmitter(mode, other.mode)]
    if not matches:
        return False
    named = [other for other in matches if normalise(other.mode.name) == normalise(mode.name)]
    backed = max(named or matches, key=_power_mw)
    if record.figures("power") and 0 < _power_mw(backed) * 1.005 < _power_mw(record):
        _doubt_power(backed, record)
    if mode.distance_stated and mode.distance_cm:
        for other in named or matches:
            _take_distance(other, record, mode.distance_cm)
    if len(named or matches) == 1 and not record.has(*SOURCES):  # it is the second half of that mode's row
        backed.mode.printed += mode.printed
    watched = backed.mode.parsed
    watched += [source for source in mode.linked + mode.parsed if source not in watched][:_MOST_WATCHED]
    return True


def _take_distance(backed: Record, other: Record, distance_cm: Term) -> None:
    """The results, and with them the distance, may have a table of their own."""
    mode, own = backed.mode, backed.mode.distance_cm
    if not mode.distance_stated:
        mode.distance_cm, mode.distance_stated = Term(distance_cm.value), True
        backed.doubts = [doubt for doubt in backed.doubts if doubt.code != "distance_assumed"]
    elif own and distance_cm.value < own.value / 1.001:
        assumed = f"The distance of {mode.name} is taken from its own row, although this table has a shorter one."
        worse = Shift(distance_cm=distance_cm.value)
        backed.doubt("distances_differ", other.mode.source, assumed, "Make the two agree.", worse=worse)


def _power_mw(record: Record) -> float:
    return record.mode.power_mw.value if record.mode.power_mw else 0.0


def _doubt_power(backed: Record, higher: Record) -> None:
    """Of several higher powers, only the highest is tried."""
    code, worse = "power_elsewhere", Shift(power=_power_mw(higher) / _power_mw(backed))
    if all(doubt.worse and doubt.worse.power < worse.power for doubt in backed.doubts if doubt.code == code):
        backed.doubts = [doubt for doubt in backed.doubts if doubt.code != code]
        assumed = f"The power of {backed.mode.name} is taken from its own row, although this table has a higher one."
        source = higher.figures("power")[0].source
        backed.doubt(code, source, assumed, "Make the two agree.", worse=worse, severity="warning")


def _same_transmitter(row: Mode, mode: Mode) -> bool:
    ours, theirs = (technologies(" ".join(each.labels.values())) for each in (row, mode))
    products = {each.labels["product"] for each in (row, mode) if "product" in each.labels}
    if len(products) > 1 or (ours and theirs and ours.isdisjoint(theirs)):
        return False
    if row.band and mode.band:
        return row.band.overlaps(mode.band, 0.035)
    names = (normalise(row.labels.get(kind, "")) for kind in ("named", "title"))
    return bool(ours & theirs) or any(name and name in normalise(" ".join(mode.labels.values())) for name in names)
