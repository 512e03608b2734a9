"""Replies that are typed: what they say, and whether they can answer a question at all."""

import re
from typing import NamedTuple

from mpexl.model.answers import (
    ADDS,
    APPLIES,
    CORRELATED,
    HARMLESS,
    IGNORE,
    MILDER,
    NO,
    NO_TRANSMITTER,
    ROW_BY_ROW,
    UNCORRELATED,
    WORSE,
    YES,
    Topic,
)
from mpexl.model.calculation import Band
from mpexl.reading.language import units
from mpexl.reading.language.amounts import read_amounts
from mpexl.reading.language.bands import find_band
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.text import normalise
from mpexl.reading.quantities import POWERS

_CHOICES = {
    Topic.DOUBT: (YES, NO, MILDER, WORSE, CORRELATED, UNCORRELATED, ROW_BY_ROW),
    Topic.COLUMN: (IGNORE, ADDS),
    Topic.RESULT: (YES, NO),
    Topic.INPUT: (NO_TRANSMITTER,),
    Topic.TEXT: (HARMLESS, APPLIES),
}
_BETWEEN_FIGURES = re.compile(r",(?!\d)|(?<!\d),|，")  # but no decimal comma
_MOST_DB = 60
_RANGES = {"frequency": (1e-3, 3e6), "power": (1e-15, 1e10), "gain": (1e-10, 1e8), "length": (0.1, 1e7)}


class Transmitter(NamedTuple):
    """A transmitter that has no row, as an answer describes it."""

    name: str
    band: Band
    power_mw: float
    gain: float
    distance_cm: float | None


class _Span(NamedTuple):
    """The two ends of a range in internal units. They are equal for a single figure."""

    dimension: str
    low: float
    high: float


def checked_reply(topic: Topic, reply: str) -> str:
    """The reply to a question about a cell, with a choice spelt as it is offered. Raises ValueError with the remedy."""
    choices = {choice.casefold(): choice for choice in _CHOICES.get(topic, ())}
    if chosen := choices.get(" ".join(reply.casefold().split())):
        return chosen
    if topic is Topic.TEXT and not (factor_in(reply) or transmitters_in(reply)):
        remedy = 'Choose from the list, or write a figure in dB, or a transmitter as "LTE, 777 MHz, 24 dBm, 3 dBi".'
    elif topic is Topic.INPUT and not (read_amounts(reply) or find_band(reply)):
        remedy = "Write a number, best with its unit."
    elif topic is Topic.COLUMN and not _names_a_quantity(reply):
        remedy = 'Choose from the list, or name a quantity with its unit, such as "Gain (dBi)".'
    elif topic is Topic.RESULT or (topic is Topic.DOUBT and not factor_in(reply)):
        remedy = "Choose from the list."
    else:
        return reply
    raise ValueError(f'"{reply}" is no answer to this question. {remedy}')


def _names_a_quantity(reply: str) -> bool:
    """Only mpexl's own words will do. "Extra power" would be read as a power, which is not what was meant."""
    label = read_label(reply)
    lacks_its_unit = label.kind in (*POWERS, "gain", "distance") and not label.unit
    return label.kind is not None and normalise(label.meaning) == normalise(reply) and not lacks_its_unit


def factor_in(reply: str) -> float | None:
    """The factor on the power for a reply such as "3 dB". It cannot lower it."""
    amounts = read_amounts(reply)
    if len(amounts) != 1 or amounts[0].unit != units.DB or amounts[0].last or amounts[0].plus:
        return None
    return float(units.to_internal(amounts[0].value, units.DB)) if 0 <= amounts[0].value <= _MOST_DB else None


def transmitters_in(reply: str) -> list[Transmitter]:
    """The transmitters in a reply such as "LTE, 777 MHz, 24 dBm, 3 dBi; NR, …", or none unless all are whole."""
    parsed = [_transmitter(part) for part in reply.split(";") if part.strip()]
    return [transmitter for transmitter in parsed if transmitter] if all(parsed) else []


def _transmitter(text: str) -> Transmitter | None:
    """Read a name and its figures. Of a range it takes the highest power and gain, and the shortest distance."""
    parts = [part.strip() for part in _BETWEEN_FIGURES.split(text)]
    name = "" if _span(parts[0]) else parts.pop(0)
    spans = {span.dimension: span for span in map(_span, parts) if span}
    if not (len(spans) == len(parts) and spans.keys() >= {"frequency", "power", "gain"}):
        return None
    band = Band(spans["frequency"].low, spans["frequency"].high)
    distance_cm = spans["length"].low if "length" in spans else None
    return Transmitter(name, band, spans["power"].high, spans["gain"].high, distance_cm)


def _span(text: str) -> _Span | None:
    """Read a figure or a range with its unit, if it is plain and makes sense."""
    amounts = read_amounts(text) if re.match(r"[-+−]? ?[\d.]", text) else ()
    if len(amounts) != 1 or not (unit := amounts[0].unit) or unit.dimension not in _RANGES:
        return None
    amount, (least, most) = amounts[0], _RANGES[unit.dimension]
    numbers = amount.value, amount.value if amount.last is None else amount.last
    low, high = sorted(units.bounded_internal(number, unit) for number in numbers)
    is_plain = not (amount.plus or amount.bound or amount.otherwise)
    return _Span(unit.dimension, low, high) if is_plain and least <= low and high <= most else None
