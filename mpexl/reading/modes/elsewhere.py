"""Inputs in captions and remarks that the table has no use for, but that would raise the exposure."""

from collections.abc import Iterator

from mpexl.model.calculation import MOBILE_CM, Note, Shift
from mpexl.physics import DIPOLE_GAIN, from_db
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import one_line
from mpexl.reading.modes.record import Record
from mpexl.reading.modes.surroundings import Surroundings, fitting
from mpexl.reading.plans.arithmetic import is_round_cm
from mpexl.reading.plans.figure import figures_of
from mpexl.reading.quantities import Kind
from mpexl.reading.statements.captions import Caption, captions_in

_KINDS: tuple[Kind, ...] = ("power", "eirp", "erp", "gain", "array", "tolerance")
_NO_FACT = ("allowed", "must", "not", "conditional", "within", "limit", "uncertainty", "exemption")
_NOTICEABLE = 1.03  # more than rounding
_MOST_CAPTIONS = 40


def doubt_unused(records: list[Record], surroundings: Surroundings) -> None:
    """A maximum outside the table is about the highest of the modes that it fits, and a remark is about its row."""
    for kind in _KINDS:
        captions = [each for each in surroundings.nearest(kind) if _is_a_fact(each)][:_MOST_CAPTIONS]
        factors: dict[int, list[tuple[float, Record]]] = {id(caption): [] for caption in captions}
        for record in records if captions else ():
            for caption in fitting(captions, record):
                factors[id(caption)].append((_factor(caption, record), record))
        for caption in captions:
            least = min((factor for factor, _ in factors[id(caption)]), default=1.0)
            for record in (record for factor, record in factors[id(caption)] if factor <= least * 1.0001):
                record.watch(caption.slot)
                _doubt(record, caption, least)
    distances = [
        caption for zone in surroundings.zones[:2] for caption in zone.get("distance", ()) if _is_a_separation(caption)
    ]
    for record in records:
        is_mobile = record.mode.distance_cm and record.mode.distance_cm.value >= MOBILE_CM
        for caption in fitting(distances[:_MOST_CAPTIONS], record) if distances and is_mobile else ():
            _doubt_distance(record, caption)
        for caption in _in_remarks(record):
            record.watch(caption.slot)
            if caption.label.kind == "distance":
                _doubt_distance(record, caption)
            elif caption.label.kind in _KINDS and _is_a_fact(caption):
                _doubt(record, caption, _factor(caption, record))


def _is_a_fact(caption: Caption) -> bool:
    label = caption.label
    is_named = label.kind == "tolerance" or (
        caption.plain and label.says("array", "tune_up", "power", "eirp", "erp", "gain")
    )
    return (is_named and not label.says(*_NO_FACT)) or _is_an_antenna(caption)


def _is_an_antenna(caption: Caption) -> bool:
    """Such as "It may also be used with a 14 dBi Yagi"."""
    said = concepts(str(caption.slot.source.content))
    return caption.label.kind == "gain" and "antenna_type" in said and said.isdisjoint(_NO_FACT)


def _is_a_separation(caption: Caption) -> bool:
    """A round distance in plain words. An odd one is where the limit is met, and a bound is a rule's."""
    label = caption.label
    if label.kind != "distance" or not (caption.plain and label.has_noun) or label.says("mobile", *_NO_FACT):
        return False
    return not caption.slot.amounts[0].bound and all(map(is_round_cm, _values(caption)))


def _in_remarks(record: Record) -> Iterator[Caption]:
    for entry in record.entries.get("remark", ()):
        yield from captions_in(Note(entry.slot.source, entry.slot.text))


def _values(caption: Caption) -> list[float]:
    figures = figures_of(caption.entry(), caption.label.kind or "unused")
    return [each.value * (from_db(min(each.amount.plus or 0, 99)) if each.unit.decibels else 1) for each in figures]


def _factor(caption: Caption, record: Record) -> float:
    """By which the caption would raise the mode's EIRP."""
    mode, kind, value = record.mode, caption.label.kind, max(_values(caption), default=0.0)
    if not mode.power_mw or any(entry.slot is caption.slot for entry in record.entries.get(kind, ())):
        return 1.0
    if kind == "tolerance":
        is_in = record.has("tolerance") or any(
            figure.amount.plus
            or figure.says("including", "tolerance")
            or figure.label.concepts >= {"maximum", "tune_up"}
            for figure in record.figures("power", "eirp", "erp")
        )
        return 1.0 if is_in else value
    if kind == "array":
        return 1.0 if record.has("array") or any(f.says("directional") for f in record.figures("gain")) else value
    if kind == "gain":
        return value / mode.gain.value if mode.gain and record.figures("power") else 1.0
    if kind == "power":
        return value / mode.power_mw.value if record.figures("power") else 1.0
    peak_mw = record.eirp_mw and record.eirp_mw / mode.duty.value
    return value * (DIPOLE_GAIN if kind == "erp" else 1) / peak_mw if peak_mw else 1.0


def _doubt(record: Record, caption: Caption, factor: float) -> None:
    """Of several figures for one mode, only the highest is tried."""
    is_gain, code = caption.label.kind in ("gain", "array", "eirp", "erp"), "higher_elsewhere"
    tried = [each for each in record.doubts if each.code == code]
    if factor > max([_NOTICEABLE, *(each.worse.power * each.worse.gain for each in tried if each.worse)]):
        record.doubts = [each for each in record.doubts if each not in tried]
        assumed = f'The table is used as it stands, although "{one_line(caption.slot.text, 30)}" here would add to it.'
        remedy, worse = "Put it in the table, or remove it.", Shift(gain=factor) if is_gain else Shift(power=factor)
        record.doubt(code, caption.slot.source, assumed, remedy, worse=worse, severity="warning")


def _doubt_distance(record: Record, caption: Caption) -> None:
    own, cm = record.mode.distance_cm, min(filter(None, _values(caption)), default=None)
    if own and cm and cm < own.value / 1.001:
        assumed, remedy = "This is a shorter distance than the one used.", "Make the two agree, or give --distance."
        record.doubt("distances_differ", caption.slot.source, assumed, remedy, worse=Shift(distance_cm=cm))
