"""The worst that the figures in a sentence could mean."""

import math
import re
from operator import itemgetter

from mpexl import physics
from mpexl.model.calculation import CONTACT_CM, MOBILE_CM, Measured, Mode
from mpexl.model.ledger import Role, Threat
from mpexl.reading.language import units
from mpexl.reading.language.cues import Cues, cues
from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import Concepts, sure_concepts
from mpexl.reading.language.topics import mentions
from mpexl.reading.ledger.mentions import NOUNS, Mention
from mpexl.reading.ledger.passages import Passage
from mpexl.reading.ledger.product import KnownModes, families

_ADDS_UP = re.compile(r"\d\)? ?\+ ?\(?\d.*=")
_BARE_RATIO = re.compile(r"\bratio (?:of|is) (0[.,]\d+) [a-z]")
_OF_A_DISH = re.compile(r"^(?!.*\b(?:from|away|distance|field|axis|feed|sub)).*\b(?:dish|diameter)")
_LOWER_OFF_AXIS = re.compile(r"off.(?:the )?axis.* (?:density|level)s? .*db (?:lower|less|below|down)")
_LABEL_WORDS = 6  # the last so many words about a bare number are read as its label
_USUAL_RANGE_CM = 300.0  # at which a field strength in decibels is measured
_HIGHEST_DECIBELS = 70  # a bare number above this is linear
_MOST_CHAINS = 64
_LOWEST_SAR_LIMIT_W_KG = 1.6
# A column of a module's gain table, of which only the lowest goes on the grant.
_ONE_BOUND = re.compile(r"gain allowed by (?:[\w-]+ ){0,3}(?:mpe|limit|sums?) \(dbi\)", re.IGNORECASE)
_HIGHEST_LIMIT_MW_CM2 = 1.0  # for the public, where a row prints none
_OF_A_RULE: Concepts = frozenset({"conditional", "quoting", "threshold", "exemption"})
_AT_THE_LIMIT = 1.03  # the most that a rounded allowed gain puts a density over its limit
_SAME_ARRAY_GAIN, _SAME_LIMIT = 0.03, 0.01  # relative
_NOT_ONE_READING: Concepts = frozenset({"allowed", "limit", "sum", "total", "simultaneous"})
_NOT_THE_TRANSMITTERS: Cues = frozenset({"equipment", "receiver"})
_OF_A_LEVEL: Concepts = NOUNS | {"tune_up", "array", "uncertainty", "value", "mode"}
_OF_A_SEPARATION: Concepts = frozenset({"distance", "evaluated", "trunk", "limb", "low", "at", "mpe", "exposure"})
_AVERAGED: Concepts = frozenset({"average", "time_averaged"})
_BARE_UNITS = {"gain": units.DBI, "power": units.DBM, "eirp": units.DBM, "erp": units.DBM, "distance": units.CM}
_BARE_UNITS |= {"tolerance": units.DB, "array": units.DB}


def threat_of(mention: Mention, passage: Passage, known: KnownModes) -> Threat | None:
    """Give a figure in its worst role, or None if it is known to be something else or only repeats the table.

    This chooses by the figure's unit. Each of the `_threat_of_…` functions gives None in the same two cases.
    """
    cued, in_sentence = cues(mention.words), cues(mention.sentence)
    is_added = "adds" in in_sentence and "negation" not in in_sentence
    is_of_a_reading = mention.unit == units.DB and "verb" in in_sentence and "equipment" in cued  # "behind a 10 dB pad"
    if cued & _NOT_THE_TRANSMITTERS and not is_of_a_reading and not {"this_product", "more"} <= cued:
        return None
    if "uncertainty_of_test" in cued | cues(passage.label) and not is_added:
        return None
    if mention.unit is None:
        return _threat_of_bare_number(mention, passage, known)
    match mention.unit.dimension:
        case "gain":
            return _threat_of_gain(mention, known)
        case "numeric" if "gain" in sure_concepts(mention.words):
            return _threat_of_gain(mention, known)
        case "power":
            return None if _is_a_supply(mention, passage) else _threat_of_power(mention, passage, known)
        case "db":
            return _threat_of_decibels(mention, passage, known)
        case "length" if known.has_a_dish and _OF_A_DISH.search(mention.words):
            return _threat_of_diameter(mention, known)
        case "length":
            return None if _is_between_coils(mention, known) else _threat_of_length(mention, passage)
        case "percent":
            return _threat_of_average(mention, passage) or _threat_of_share(mention)
        case "density" | "electric" | "magnetic":
            return _threat_of_field(mention, known)
        case "sar" if "law" not in in_sentence and mention.value > _LOWEST_SAR_LIMIT_W_KG:
            return Threat("transmitter", mention.modes)
        case "sar" if "law" not in cued:
            return Threat("words", mention.modes)
    return None


def _threat_of_bare_number(mention: Mention, passage: Passage, known: KnownModes) -> Threat | None:
    """Take the words about a number as its label, and give it the usual unit of that kind."""
    label = " ".join(mention.words.replace("=", " ").split()[-_LABEL_WORDS:])
    kind, number = read_label(label).kind, mention.amount.value
    if kind in ("power", "distance") and kind not in sure_concepts(mention.words):
        return None  # it is not called that in so many words
    if kind == "antennas" and 1 < number <= _MOST_CHAINS:
        uncounted = tuple(index for index in mention.modes if known.modes[index].chains < number)
        return Threat("factor", uncounted, number) if len(uncounted) == len(mention.modes) else None
    if kind == "duty":
        return Threat("duty", mention.modes, min(number if number <= 1 else number / 100, 1.0))
    if kind == "gain" and (known.has_figure("gain", number, mention.modes) or number > _HIGHEST_DECIBELS):
        return _threat_of_gain(mention._replace(unit=units.NUMERIC), known)
    if kind in _BARE_UNITS:
        unit = units.MW if _BARE_UNITS[kind] is units.DBM and number > _HIGHEST_DECIBELS else _BARE_UNITS[kind]
        return threat_of(mention._replace(unit=unit), passage, known)
    return _threat_of_share(mention)


def _unless_known(role: Role, value: float, mention: Mention, known: KnownModes) -> Threat | None:
    return None if known.has_figure(role, value, mention.modes) else Threat(role, mention.modes, value)


def _threat_of_gain(mention: Mention, known: KnownModes) -> Threat | None:
    if _ONE_BOUND.search(mention.words):
        return None
    is_allowed = sure_concepts(mention.words) & {"allowed", "limit"}
    if is_allowed and all(_stays_within(known.modes[index], mention.value) for index in mention.modes):
        return None  # the lab worked it out as the most that would pass
    return _unless_known("gain", mention.value, mention, known)


def _stays_within(mode: Mode, gain: float) -> bool:
    """Whether a mode's density would be within its limit with this gain."""
    if not (mode.power_mw and mode.distance_cm and mode.distance_cm.value):
        return False
    limits = [each.shown * each.unit.factor for each in mode.printed if each.kind == "limit"]
    density = physics.density_mw_cm2(mode.power_mw.value * mode.duty.value * gain, mode.distance_cm.value)
    return bool(density <= min(limits, default=_HIGHEST_LIMIT_MW_CM2) * _AT_THE_LIMIT)


def _is_a_supply(mention: Mention, passage: Passage) -> bool:
    """Whether watts are drawn, and not radiated. A "rated power" is drawn only if it stands among voltages."""
    cued = cues(mention.words) | cues(passage.label)
    if mention.unit is None or mention.unit.decibels:
        return False
    if "rf" in cues(mention.words) and "supply" not in cues(mention.words):
        return False
    is_rated = "rating" in cued and "supply" in cues(f"{mention.sentence} {passage.neighbours}")
    return "supply" in cued or is_rated


def _threat_of_power(mention: Mention, passage: Passage, known: KnownModes) -> Threat | None:
    said, value = sure_concepts(mention.words), mention.value
    if "law" in cues(mention.words) or "allowed" in said:
        return None
    if "tolerance" in said and not said & {"power", "eirp", "erp"}:
        return _threat_of_decibels(mention._replace(unit=units.DB), passage, known)  # "Tolerance: 1 dBm"
    role: Role = "eirp" if said & {"eirp", "erp", "radiated"} else "power"
    if "erp" in said and "eirp" not in said:
        value *= physics.DIPOLE_GAIN
    if not said & {"power", "output", "mode"} and known.has_figure("eirp", value, mention.modes):
        return None
    return _above_the_highest(role, value, mention, known)


def _above_the_highest(role: Role, value: float, mention: Mention, known: KnownModes) -> Threat | None:
    """Give a threat for a level that no mode reaches, or that is called a further or a higher one."""
    if "more" not in cues(mention.sentence) and any(level >= value for level in known.figures(role, mention.modes)):
        return None
    return _unless_known(role, value, mention, known)


def _threat_of_decibels(mention: Mention, passage: Passage, known: KnownModes) -> Threat | None:
    said, in_sentence = sure_concepts(mention.words), cues(mention.sentence)
    factor = physics.from_db(min(abs(mention.amount.plus or mention.amount.value), _HIGHEST_DECIBELS))
    if said & {"loss", "cable"}:
        applied = max(known.modes[index].loss.value for index in mention.modes)
        if factor < applied and "equipment" not in in_sentence:
            is_a_part = "more" not in in_sentence and not passage.on  # one of several losses that add up to the table's
            return None if is_a_part else Threat("factor", mention.modes, applied / factor)
        if applied == 1 and "deducted" in in_sentence and "negation" not in in_sentence:
            return Threat("factor", mention.modes, factor)  # the power is net of a loss that has no evidence
    is_called_extra = in_sentence & {"omitted", "adds", "unsettled", "in_another"} or (
        passage.on and "more" in in_sentence
    )
    if "margin" in said or (not is_called_extra and _is_accounted_for(factor, mention, passage, known)):
        return None
    return Threat("factor", mention.modes, factor)


def _is_accounted_for(factor: float, mention: Mention, passage: Passage, known: KnownModes) -> bool:
    """Whether decibels are already in the table, could only lower the exposure, or are of something else."""
    said, in_sentence = sure_concepts(mention.words), cues(mention.sentence)
    if _is_of_something_else(mention, passage, _OF_A_LEVEL) or _LOWER_OFF_AXIS.search(mention.sentence):
        return True
    if in_sentence & {"counted", "law"} or said & {"loss", "cable", "duty"}:
        return True
    if known.has_tolerance and said & {"tolerance", "tune_up"}:
        return True
    if "gain" in said and known.has_figure("gain", factor, mention.modes):
        return True
    array_gains = (known.modes[index].array_gain for index in mention.modes)
    return any(math.isclose(array_gain, factor, rel_tol=_SAME_ARRAY_GAIN) for array_gain in array_gains)


def _is_of_something_else(mention: Mention, passage: Passage, relevant: Concepts) -> bool:
    """Whether a figure has a label, such as "Siren" or "Screen", and no word near it has to do with exposure."""
    text = f"{mention.words} {mention.sentence}"
    is_named = passage.label and passage.modes is None and "verb" not in cues(mention.sentence)
    is_relevant = sure_concepts(text) & relevant or cues(text) & {"transmitter", "more"} or families(text)
    return bool(is_named) and text.isascii() and not is_relevant


def _is_between_coils(mention: Mention, known: KnownModes) -> bool:
    """Whether a length is the gap between a charger and what it charges, with no word of people."""
    is_a_gap = any(known.modes[index].charger for index in mention.modes) and mentions(mention.sentence, "coil_gap")
    return is_a_gap and not mentions(mention.sentence, "people")


def _threat_of_length(mention: Mention, passage: Passage) -> Threat | None:
    said, cued, in_sentence = sure_concepts(mention.words), cues(mention.words), cues(mention.sentence)
    is_of_people = "distance" in said and said & {"evaluated", "trunk", "limb"}
    if cued & {"dimension", "test_range"} and not is_of_people:
        return None
    if _is_of_something_else(mention, passage, _OF_A_SEPARATION) and not in_sentence & {"worn", "closer", "keep_away"}:
        return None
    may_be_a_word = mention.unit and mention.unit.symbol == "in" and "inch" not in mention.sentence
    if may_be_a_word and not said & _OF_A_SEPARATION:
        return None  # "2 in 1"
    is_told_to_users = "keep" in sure_concepts(mention.sentence) or "terms" in in_sentence
    if "worked_out" in cued and not is_told_to_users:
        return None
    if "law" in in_sentence and not in_sentence & {"this_product", "worn"}:
        return None
    if mention.amount.bound == "<" or _is_an_upper_bound(mention):
        is_ruled_out = "negation" in in_sentence or "conditional" in sure_concepts(mention.sentence)
        return None if is_ruled_out else Threat("distance", mention.modes, min(mention.value, CONTACT_CM))
    return Threat("distance", mention.modes, max(mention.value, CONTACT_CM))


def _threat_of_diameter(mention: Mention, known: KnownModes) -> Threat | None:
    """Try a dish that is smaller than any of the table's, which puts the same power through less area."""
    dishes = {index: aperture.diameter_cm.value for index in mention.modes if (aperture := known.modes[index].aperture)}
    if not dishes or mention.value <= 0:
        return None
    ratio = min(dishes.values()) / mention.value
    return Threat("factor", tuple(dishes), ratio * ratio)


def _is_an_upper_bound(mention: Mention) -> bool:
    """Whether a length directly follows words such as "within". Chinese and Japanese put them after it."""
    if not mention.words.isascii():
        return "closer" in cues(mention.words)
    return "closer" in cues(mention.lead) - cues(mention.lead.rpartition(" ")[0]) or mention.lead.endswith("than about")


def _threat_of_average(mention: Mention, passage: Passage) -> Threat | None:
    """Try a power without its averaging, if a comment on it gives the share that it was averaged by."""
    is_on_a_power = passage.on and passage.on.kind in ("power", "eirp", "erp")
    if is_on_a_power and sure_concepts(mention.sentence) & _AVERAGED and 0 < mention.value < 1:
        return Threat("factor", mention.modes, 1 / mention.value)
    return None


def _threat_of_share(mention: Mention) -> Threat | None:
    """Try a share as another transmitter's part of the limit, or else as a duty cycle."""
    said = sure_concepts(mention.sentence) | sure_concepts(mention.words)
    if "ratio" in said and _is_anothers(mention.value, said, cues(mention.sentence)):
        return Threat("companion", mention.modes)
    is_something_else = cues(mention.words) & {"a_share", "law"} or said & {"sum", "mpe", "exposure", "margin"}
    if mention.unit and ("duty" in said or not is_something_else):
        return Threat("duty", mention.modes, min(mention.value, 1.0))
    return None


def gives_anothers_ratio(sentence: str) -> bool:
    """Whether a normalised sentence is like "the modem's ratio of 0.4 is not included".

    A bare number that words follow is no mention, since it usually counts something. A ratio never does.
    """
    return any(
        "transmitter" in cues(sentence)
        and _is_anothers(float(ratio.replace(",", ".")), sure_concepts(sentence), cues(sentence))
        for ratio in _BARE_RATIO.findall(sentence)
    )


def _is_anothers(ratio: float, said: Concepts, cued: Cues) -> bool:
    """Whether a ratio is that of a transmitter which the table lacks. The "not" of "not included" denies nothing."""
    if ratio <= 0 or ratio == 1 or said & {"sum", "total"}:
        return False
    is_stated_of_a_radio = "transmitter" in cued and not (said & _OF_A_RULE or "citation" in cued)
    is_quoted = "law" in cued and not is_stated_of_a_radio
    return "omitted" in cued or ("more" in cued and "negation" not in cued and not is_quoted)


def _threat_of_reading(mention: Mention, index: int, highest: Measured) -> Threat | None:
    """Try a value in place of the table's highest reading, unless it is the limit or half of that."""
    limits = (highest.limit / 2, highest.limit) if highest.limit else ()
    if any(math.isclose(mention.value, limit, rel_tol=_SAME_LIMIT) for limit in limits):
        return None
    ratio = mention.value / highest.value.value
    return Threat("factor", (index,), ratio if highest.quantity == "density" else ratio * ratio)


def _threat_of_field(mention: Mention, known: KnownModes) -> Threat | None:
    """Try a density or a field as a further reading if the table has such, or else as the EIRP that gives it."""
    if "law" in cues(mention.words) or sure_concepts(mention.words) & _NOT_ONE_READING:
        return None
    if _ADDS_UP.search(mention.sentence):
        return None
    quantity = mention.unit.dimension if mention.unit else ""
    readings = [
        (reading.value.value, index, reading)
        for index in mention.modes
        for reading in known.modes[index].measurements
        if reading.quantity == quantity and reading.value.value > 0
    ]
    if readings:
        _, index, highest = max(readings, key=itemgetter(0))
        return _threat_of_reading(mention, index, highest)
    if quantity == "magnetic":
        return None
    distances = (known.modes[index].distance_cm for index in mention.modes)
    nearest_cm = min((each.value for each in distances if each), default=MOBILE_CM)
    if quantity == "density":
        eirp_mw = mention.value / physics.density_mw_cm2(1.0, nearest_cm or CONTACT_CM)
    else:
        at_cm = _USUAL_RANGE_CM if mention.unit and mention.unit.decibels else nearest_cm
        eirp_mw = physics.eirp_mw_from_field(mention.value, at_cm)
    least = 1 - min(mention.amount.digit / (abs(mention.amount.value) or 1), 0.5)  # it may have been rounded up
    return _above_the_highest("eirp", eirp_mw * least, mention, known)
