"""The worst that the figures in a sentence could mean."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from mpexl import physics
from mpexl.model.calculation import CONTACT_CM, MOBILE_CM, Measured, Mode, Unit
from mpexl.model.ledger import Role, Threat
from mpexl.reading.language import units
from mpexl.reading.language.amounts import NUMBER, Amount, read_amounts
from mpexl.reading.language.bands import find_band
from mpexl.reading.language.cues import Cues, cues
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import Concepts, sure_concepts
from mpexl.reading.language.topics import mentions
from mpexl.reading.ledger.passages import Passage
from mpexl.reading.ledger.product import KnownModes, families

_CLAUSE_END = re.compile(r",(?!\d)|(?<!\d),| and | but | while | whereas ")
_FIGURE = re.compile(
    rf"(?<![a-z\d.])(?:[<≤>≥]=? ?)?[-+]?(?:{NUMBER})(?: ?(?:[-~±]|\+ ?/? ?-|to) ?[-+]?(?:{NUMBER}))? ?-?"
)
_INTRODUCES_A_VALUE = re.compile(r"(?:[:=]|\b(?:of|is|are))\s*$")
_FOLLOWS_A_FIGURE = re.compile(r"\d[^=<≤]{0,9}$")
_ADDS_UP = re.compile(r"\d\)? ?\+ ?\(?\d.*=")
_LEADS_TO_A_VALUE = re.compile(r"(?:^|[:=~≈]|\b(?:is|was|be|now|to|says|gives|loses|about|actually|really)) ?$")
_OF_A_DISH = re.compile(r"^(?!.*\b(?:from|away|distance|field|axis|feed|sub)).*\b(?:dish|diameter)")
_LOWER_OFF_AXIS = re.compile(r"off.(?:the )?axis.* (?:density|level)s? .*db (?:lower|less|below|down)")
_WORDS_AFTER = 4  # that may say what a figure is, as in "a 12 dBi antenna"
_USUAL_RANGE_CM = 300.0
_HIGHEST_DECIBELS = 70  # a bare number above this is linear
_MOST_CHAINS = 64
_LOWEST_SAR_LIMIT_W_KG = 1.6
_HIGHEST_LIMIT_MW_CM2 = 1.0  # for the public, where a row prints none
_AT_THE_LIMIT = 1.03
_NOT_THE_TRANSMITTERS: Cues = frozenset({"equipment", "receiver"})
_NOUNS: Concepts = frozenset({"power", "eirp", "erp", "gain", "antenna", "distance", "output", "tolerance", "density"})
_OF_A_LEVEL: Concepts = _NOUNS | {"tune_up", "array", "uncertainty", "value", "mode"}
_OF_A_SEPARATION: Concepts = frozenset({"distance", "evaluated", "trunk", "limb", "low", "at", "mpe", "exposure"})
_AVERAGED: Concepts = frozenset({"average", "time_averaged"})
_BARE_UNITS = {"gain": units.DBI, "power": units.DBM, "eirp": units.DBM, "erp": units.DBM, "distance": units.CM}
_BARE_UNITS |= {"tolerance": units.DB, "array": units.DB}


_COUNTING = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_IN_WORDS: dict[str, float] = {word: number for number, word in enumerate(_COUNTING, 1)}
_IN_WORDS |= {"fifteen": 15, "twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "a": 1, "an": 1}
_IN_WORDS |= {"half a": 0.5, "half an": 0.5, "a few": 2, "a couple of": 2}
_SPELT_UNIT = r"foot|feet|inch(?:es)?|(?:centi|milli)met(?:er|re)s?|metres?|watts?|[cm]m"
_SPELT_NUMBER = re.compile(rf"\b({'|'.join(_IN_WORDS)})[ -](?=(?:{_SPELT_UNIT})\b)")


class Mention(NamedTuple):
    """A figure in a sentence."""

    amount: Amount
    unit: Unit | None
    lead: str  # the few words right before it
    words: str  # that say what it is
    sentence: str
    modes: tuple[int, ...]

    @property
    def value(self) -> float:
        """In internal units. Of a range it is the worse end, and a tolerance is added."""
        amount, unit = self.amount, self.unit or units.BARE
        ends = (amount.value, amount.value if amount.last is None else amount.last)
        number = min(ends) if unit.dimension == "length" else max(ends) + (amount.plus or 0)
        return units.bounded_internal(number, unit)


def in_digits(sentence: str) -> str:
    """A normalised sentence with "0.5 metre" for "half a metre"."""
    return _SPELT_NUMBER.sub(lambda found: f"{_IN_WORDS[found[1]]:g} ", sentence)


def mentions_in(sentence: str, passage: Passage, known: KnownModes) -> Iterator[Mention]:
    """The figures of a normalised sentence, but for frequencies and for numbers that nothing gives a meaning."""
    start = 0
    for clause in _CLAUSE_END.split(sentence):
        offset = sentence.index(clause, start)
        start, previous = offset + len(clause), 0
        for found in _FIGURE.finditer(clause):
            spelt = units.UNIT.match(clause, found.end())
            spelt = None if spelt and clause[spelt.end() :][:1].isdigit() else spelt  # the "1W3" of a postcode
            end = spelt.end() if spelt else found.end()
            amounts = read_amounts(found[0].rstrip("- "))
            before, after = clause[: found.start()], " ".join(re.split(r"\d", clause[end:])[0].split()[:_WORDS_AFTER])
            unit = units.unit_of(spelt) if spelt else None
            is_a_value = (
                unit
                or found[0].strip() == sentence
                or (_INTRODUCES_A_VALUE.search(before) and after[:1] in ("", ")", ".", "("))
            )
            is_compared_with = found[0][0] in "<≤" and _FOLLOWS_A_FIGURE.search(before)
            if not unit and passage.on and _is_a_new_value(before, after):
                unit = is_a_value = passage.on.unit
            if amounts and is_a_value and not is_compared_with and not (unit and unit.dimension == "frequency"):
                own = f"{before} {after}"
                named = own if sure_concepts(own) & _NOUNS else f"{passage.label} {sentence[:offset]} {own}"
                scopes = (clause[previous : found.start()], clause, passage.label, sentence)
                scope = next((text for text in scopes if families(text) or find_band(text, "band")), "")
                yield Mention(
                    amounts[0],
                    unit,
                    " ".join(before[-20:].split()[-3:]),
                    named,
                    sentence,
                    passage.modes or known.about(scope),
                )
                previous = end


def _is_a_new_value(before: str, after: str) -> bool:
    """Whether a bare number in a comment on an input is another value for it, as in "the data sheet now says 10.5"."""
    return not after[:1].isalpha() and bool(_LEADS_TO_A_VALUE.search(before))


def threat_of(mention: Mention, passage: Passage, known: KnownModes) -> Threat | None:
    """The figure in its worst role, or None if it is known to be something else or only repeats the table."""
    cued, whole = cues(mention.words), cues(mention.sentence)
    is_added = "adds" in whole and "negation" not in whole
    is_of_a_reading = mention.unit == units.DB and "verb" in whole and "equipment" in cued  # "behind a 10 dB pad"
    if cued & _NOT_THE_TRANSMITTERS and not is_of_a_reading and not {"this_product", "more"} <= cued:
        return None
    if "uncertainty_of_test" in cued | cues(passage.label) and not is_added:
        return None
    if mention.unit is None:
        return _of_a_bare_number(mention, passage, known)
    match mention.unit.dimension:
        case "gain":
            return _of_a_gain(mention, known)
        case "numeric" if "gain" in sure_concepts(mention.words):
            return _of_a_gain(mention, known)
        case "power":
            return None if _is_a_supply(mention, passage) else _of_a_power(mention, passage, known)
        case "db":
            return _of_decibels(mention, passage, known)
        case "length" if known.has_a_dish and _OF_A_DISH.search(mention.words):
            return _of_a_diameter(mention, known)
        case "length":
            return None if _is_between_coils(mention, known) else _of_a_length(mention, passage)
        case "percent":
            return _of_an_average(mention, passage) or _of_a_share(mention)
        case "density" | "electric" | "magnetic":
            return _of_a_field(mention, known)
        case "sar" if "law" not in whole and mention.value > _LOWEST_SAR_LIMIT_W_KG:
            return Threat("transmitter", mention.modes)
        case "sar" if "law" not in cued:
            return Threat("words", mention.modes)
    return None


def _of_a_bare_number(mention: Mention, passage: Passage, known: KnownModes) -> Threat | None:
    kind, number = read_label(" ".join(mention.words.replace("=", " ").split()[-6:])).kind, mention.amount.value
    if kind in ("power", "distance") and kind not in sure_concepts(mention.words):
        return None  # it is not called that in so many words
    if kind == "antennas" and 1 < number <= _MOST_CHAINS:
        uncounted = tuple(index for index in mention.modes if known.modes[index].chains < number)
        return Threat("factor", uncounted, number) if len(uncounted) == len(mention.modes) else None
    if kind == "duty":
        return Threat("duty", mention.modes, min(number if number <= 1 else number / 100, 1.0))
    if kind == "gain" and (known.has_figure("gain", number, mention.modes) or number > _HIGHEST_DECIBELS):
        return _of_a_gain(mention._replace(unit=units.NUMERIC), known)
    if kind in _BARE_UNITS:
        unit = units.MW if _BARE_UNITS[kind] is units.DBM and number > _HIGHEST_DECIBELS else _BARE_UNITS[kind]
        return threat_of(mention._replace(unit=unit), passage, known)
    return _of_a_share(mention)


def _unless_known(role: Role, value: float, mention: Mention, known: KnownModes) -> Threat | None:
    return None if known.has_figure(role, value, mention.modes) else Threat(role, mention.modes, value)


def _of_a_gain(mention: Mention, known: KnownModes) -> Threat | None:
    is_allowed = sure_concepts(mention.words) & {"allowed", "limit"}
    if is_allowed and all(_stays_within(known.modes[index], mention.value) for index in mention.modes):
        return None  # the lab worked it out as the most that would pass
    return _unless_known("gain", mention.value, mention, known)


def _stays_within(mode: Mode, gain: float) -> bool:
    if not (mode.power_mw and mode.distance_cm and mode.distance_cm.value):
        return False
    limits = [each.shown * each.unit.factor for each in mode.printed if each.kind == "limit"]
    density = physics.density_mw_cm2(mode.power_mw.value * mode.duty.value * gain, mode.distance_cm.value)
    return bool(density <= min(limits, default=_HIGHEST_LIMIT_MW_CM2) * _AT_THE_LIMIT)


def _is_a_supply(mention: Mention, passage: Passage) -> bool:
    """Watts that are drawn, and not radiated. A "rated power" is that only among voltages."""
    cued = cues(mention.words) | cues(passage.label)
    if mention.unit is None or mention.unit.decibels:
        return False
    if "rf" in cues(mention.words) and not {"supply"} <= cues(mention.words):
        return False
    is_rated = "rating" in cued and "supply" in cues(f"{mention.sentence} {passage.neighbours}")
    return "supply" in cued or is_rated


def _of_a_power(mention: Mention, passage: Passage, known: KnownModes) -> Threat | None:
    said, value = sure_concepts(mention.words), mention.value
    if "law" in cues(mention.words) or "allowed" in said:
        return None
    if said & {"tolerance"} and not said & {"power", "eirp", "erp"}:
        return _of_decibels(mention._replace(unit=units.DB), passage, known)  # "Tolerance: 1 dBm"
    role: Role = "eirp" if said & {"eirp", "erp", "radiated"} else "power"
    value *= physics.DIPOLE_GAIN if "erp" in said and "eirp" not in said else 1
    if not said & {"power", "output", "mode"} and known.has_figure("eirp", value, mention.modes):
        return None
    return _above_the_highest(role, value, mention, known)


def _above_the_highest(role: Role, value: float, mention: Mention, known: KnownModes) -> Threat | None:
    """A level that one of the modes reaches is taken to be that mode's, unless it is called a further or higher one."""
    if "more" not in cues(mention.sentence) and any(own >= value for own in known.figures(role, mention.modes)):
        return None
    return _unless_known(role, value, mention, known)


def _of_decibels(mention: Mention, passage: Passage, known: KnownModes) -> Threat | None:
    said, whole = sure_concepts(mention.words), cues(mention.sentence)
    factor = physics.from_db(min(abs(mention.amount.plus or mention.amount.value), _HIGHEST_DECIBELS))
    applied = max(known.modes[index].loss.value for index in mention.modes)
    if said & {"loss", "cable"} and factor < applied and "equipment" not in whole:
        is_a_part = "more" not in whole and not passage.on  # one of several losses that add up to the table's
        return None if is_a_part else Threat("factor", mention.modes, applied / factor)
    if said & {"loss", "cable"} and applied == 1 and "deducted" in whole and "negation" not in whole:
        return Threat("factor", mention.modes, factor)  # the power is net of a loss that has no evidence
    if not whole & {"omitted", "adds", "unsettled", "in_another"} and not (passage.on and "more" in whole):
        if _is_of_something_else(mention, passage, _OF_A_LEVEL):
            return None
        if _LOWER_OFF_AXIS.search(mention.sentence):
            return None
        has_it = known.has_tolerance and said & {"tolerance", "tune_up"}
        if has_it or "counted" in whole or said & {"loss", "cable", "margin", "duty"} or "law" in whole:
            return None
        if "gain" in said and known.has_figure("gain", factor, mention.modes):
            return None
        if any(math.isclose(known.modes[index].array_gain, factor, rel_tol=0.03) for index in mention.modes):
            return None
    return None if "margin" in said else Threat("factor", mention.modes, factor)


def _is_of_something_else(mention: Mention, passage: Passage, ours: Concepts) -> bool:
    """Whether a figure has a label, such as "Siren" or "Screen", and no word near it has to do with exposure."""
    text = f"{mention.words} {mention.sentence}"
    is_named = passage.label and passage.modes is None and "verb" not in cues(mention.sentence)
    is_ours = sure_concepts(text) & ours or cues(text) & {"transmitter", "more"} or families(text)
    return bool(is_named) and text.isascii() and not is_ours


def _is_between_coils(mention: Mention, known: KnownModes) -> bool:
    """Whether a length is the gap between a charger and what it charges, with no word of people."""
    is_a_gap = any(known.modes[index].charger for index in mention.modes) and mentions(mention.sentence, "coil_gap")
    return is_a_gap and not mentions(mention.sentence, "people")


def _of_a_length(mention: Mention, passage: Passage) -> Threat | None:
    cued, whole = cues(mention.words), cues(mention.sentence)
    is_of_people = sure_concepts(mention.words) & {"evaluated", "trunk", "limb"} and "distance" in sure_concepts(
        mention.words
    )
    if cued & {"dimension", "test_range"} and not is_of_people:
        return None
    if _is_of_something_else(mention, passage, _OF_A_SEPARATION) and not whole & {"worn", "closer", "keep_away"}:
        return None
    may_be_a_word = mention.unit and mention.unit.symbol == "in" and "inch" not in mention.sentence
    if may_be_a_word and not sure_concepts(mention.words) & _OF_A_SEPARATION:
        return None  # "2 in 1"
    is_told_to_users = "keep" in sure_concepts(mention.sentence) or "terms" in whole
    if ("worked_out" in cued and not is_told_to_users) or (
        "law" in whole and "this_product" not in whole and "worn" not in whole
    ):
        return None
    if mention.amount.bound == "<" or _is_an_upper_bound(mention):
        is_ruled_out = whole & {"negation"} or "conditional" in sure_concepts(mention.sentence)
        return None if is_ruled_out else Threat("distance", mention.modes, min(mention.value, CONTACT_CM))
    return Threat("distance", mention.modes, max(mention.value, CONTACT_CM))


def _of_a_diameter(mention: Mention, known: KnownModes) -> Threat | None:
    """A dish that is smaller than any of the table's puts the same power through less area."""
    dishes = {index: own.diameter_cm.value for index in mention.modes if (own := known.modes[index].aperture)}
    if not dishes or mention.value <= 0:
        return None
    ratio = min(dishes.values()) / mention.value
    return Threat("factor", tuple(dishes), ratio * ratio)


def _is_an_upper_bound(mention: Mention) -> bool:
    """Whether a length directly follows words such as "within". Chinese and Japanese put them after it."""
    if not mention.words.isascii():
        return "closer" in cues(mention.words)
    return "closer" in cues(mention.lead) - cues(mention.lead.rpartition(" ")[0]) or mention.lead.endswith("than about")


def _of_an_average(mention: Mention, passage: Passage) -> Threat | None:
    """A share in a comment on a power that it calls an average. Without the averaging, the power is so much higher."""
    is_on_a_power = passage.on and passage.on.kind in ("power", "eirp", "erp")
    if is_on_a_power and sure_concepts(mention.sentence) & _AVERAGED and 0 < mention.value < 1:
        return Threat("factor", mention.modes, 1 / mention.value)
    return None


def _of_a_share(mention: Mention) -> Threat | None:
    """A duty cycle, or another transmitter's part of the limit."""
    said, whole = sure_concepts(mention.sentence) | sure_concepts(mention.words), cues(mention.sentence)
    is_anothers = (
        whole & {"more", "omitted"} and "negation" not in whole - {"omitted"} and "law" not in whole - {"more"}
    )
    if "ratio" in said and is_anothers and 0 < mention.value != 1 and not said & {"sum", "total"}:
        return Threat("companion", mention.modes)
    is_something_else = cues(mention.words) & {"a_share", "law"} or said & {"sum", "mpe", "exposure", "margin"}
    if mention.unit and ("duty" in said or not is_something_else):
        return Threat("duty", mention.modes, min(mention.value, 1.0))
    return None


def _of_a_reading(mention: Mention, index: int, highest: Measured) -> Threat | None:
    """A value in place of the table's highest reading, as a factor on the power. The limit, or half of it, is none."""
    if highest.limit and any(math.isclose(mention.value, highest.limit * share, rel_tol=0.01) for share in (0.5, 1)):
        return None
    ratio = mention.value / highest.value.value
    return Threat("factor", (index,), ratio if highest.quantity == "density" else ratio * ratio)


def _of_a_field(mention: Mention, known: KnownModes) -> Threat | None:
    """A density or a field strength, as a further reading if the table has such, or else as the EIRP that gives it."""
    if "law" in cues(mention.words) or sure_concepts(mention.words) & {
        "allowed",
        "limit",
        "sum",
        "total",
        "simultaneous",
    }:
        return None
    if _ADDS_UP.search(mention.sentence):
        return None
    quantity = mention.unit.dimension if mention.unit else ""
    measured = [(index, own) for index in mention.modes for own in known.modes[index].measurements]
    if alike := [(index, own) for index, own in measured if own.quantity == quantity and own.value.value > 0]:
        return _of_a_reading(mention, *max(alike, key=lambda each: each[1].value.value))
    if quantity == "magnetic":
        return None
    distances = (known.modes[index].distance_cm for index in mention.modes)
    nearest_cm = min((each.value for each in distances if each), default=MOBILE_CM)
    if mention.unit and mention.unit.dimension == "density":
        eirp_mw = mention.value / physics.density_mw_cm2(1.0, nearest_cm or CONTACT_CM)
    else:
        at_cm = _USUAL_RANGE_CM if mention.unit and mention.unit.decibels else nearest_cm
        eirp_mw = physics.eirp_mw_from_field(mention.value, at_cm)
    least = 1 - min(mention.amount.digit / (abs(mention.amount.value) or 1), 0.5)  # it may have been rounded up
    return _above_the_highest("eirp", eirp_mw * least, mention, known)
