"""Radios and bands that a text names, but that have no row."""

import re

from mpexl.reading.language.bands import find_band
from mpexl.reading.language.cues import Cues, cues
from mpexl.reading.language.lexicon import sure_concepts
from mpexl.reading.language.routine import is_english, is_routine
from mpexl.reading.language.text import normalise
from mpexl.reading.ledger.passages import Passage
from mpexl.reading.ledger.product import KnownModes, families

NEGLIGIBLE = re.compile(r"\bnfc\b|13[.,]56 ?mhz")  # its term in a sum is near a millionth, so labs leave it out

_PART_END = re.compile(r",(?!\d)|(?<!\d),|\b(?:and|but|plus|with)\b|[&+]| / |(?<=[gm]hz)(?! ?(?:[-~]|to))")
_NOT_A_RADIO_OF_OURS: Cues = frozenset({"off", "receiver", "equipment", "accreditation", "not_a_carrier"})
_WIDEST_BAND = 4.0  # its top over its bottom; a wider range is a standard's or an instrument's
_LONGEST_LINE = 9  # words of a label and its value


def names_a_stranger(sentence: str, passage: Passage, known: KnownModes) -> bool:
    """Whether a normalised sentence gives the product a radio or a band that no mode has."""
    label = normalise(passage.label)
    whole = f"{label} {sentence}"
    if _claims_nothing(sentence, whole, passage):
        return False
    for part in (label, *_PART_END.split(NEGLIGIBLE.sub(" ", sentence))):
        cued = cues(f"{label} {part}")
        if cued & _NOT_A_RADIO_OF_OURS and "rf" not in cued:
            continue
        band = find_band(part, whole) if _may_name_a_band(whole, passage.heading) else None
        is_one_band = band and band.high_mhz < band.low_mhz * _WIDEST_BAND
        if any(map(known.lacks_family, families(part))) or (band and is_one_band and known.lacks_band(band)):
            return True
    return False


def _claims_nothing(sentence: str, whole: str, passage: Passage) -> bool:
    """Whether a sentence is a name, a supposition, about the lab, or a plain denial."""
    cued = cues(whole)
    is_a_name = sure_concepts(passage.label) & {"applicant", "laboratory", "signature"}
    if is_a_name or cued & {"equipment", "accreditation"} or sentence.startswith("if "):
        return True
    is_plain = not is_english(sentence) or is_routine(whole, passage.text)
    return bool(cued & {"negation", "off"}) and not cued & {"omitted", "unsettled"} and is_plain


def _may_name_a_band(sentence: str, heading: str) -> bool:
    """Whether a frequency in a sentence could be the product's own, and not a rule's or an antenna's."""
    said, cued = sure_concepts(sentence), cues(sentence)
    is_an_antennas = "antenna" in said | sure_concepts(heading) and "output" not in said
    if cued & {"law", "citation", "not_a_carrier"} or is_an_antennas:
        return False
    is_a_line = "frequency" in said and "verb" not in cued and len(sentence.split()) <= _LONGEST_LINE
    return bool(families(sentence) or is_a_line or said & {"band", "radio", "simultaneous"} or "transmitter" in cued)
