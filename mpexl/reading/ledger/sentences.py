"""What one passage amounts to: a reason why it is harmless, or the worst that it could mean."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mpexl.checker import worst_shift
from mpexl.model.calculation import CONTACT_CM, MOBILE_CM
from mpexl.model.ledger import Threat
from mpexl.reading.language.bands import find_band
from mpexl.reading.language.cues import Cue, Cues, cues
from mpexl.reading.language.lexicon import Concepts, sure_concepts, words
from mpexl.reading.language.routine import is_english, is_routine
from mpexl.reading.language.text import normalise
from mpexl.reading.ledger.figures import Mention, mentions_in, threat_of
from mpexl.reading.ledger.passages import Passage
from mpexl.reading.ledger.product import KnownModes, families
from mpexl.reading.ledger.reasons import reason_for

NOT_ABOUT_RADIO = "nothing about radio in it"

_SENTENCE_END = re.compile(r"(?<!\b[a-z])(?<!\bmax)(?<!\bmin)(?<!\bant)(?<!\bno)(?<!approx)(?<!incl)\. |;|[!?] ")
_PART_END = re.compile(r",(?!\d)|(?<!\d),|\b(?:and|but|plus|with)\b|[&+]| / |(?<=[gm]hz)(?! ?(?:[-~]|to))")
_LEGEND = re.compile(
    r"(?:where:? )?[-•* ]*[^\d=:]{1,9}[=:] ?(?:is )?[^\d]*(?:cm ?2|m ?2)?[^\d]*"
)  # "G = gain (numeric)"
_NEGLIGIBLE = re.compile(r"\bnfc\b|13[.,]56 ?mhz")  # its term in a sum is near a millionth, so labs leave it out
_LEVEL = re.compile(r"\d ?(?:db[imd]?|m?w)\b(?! ?/)")
_OTHER_SCRIPT = re.compile(r"[\u0400-\u0e7f]{4}")  # Cyrillic, Hebrew, Arabic, the Indic scripts and Thai
_LONGEST_TITLE = 9  # words
_SHORTEST_FOREIGN_SENTENCE = 6  # words
_LEAST_KNOWN_SHARE = 0.1  # of its words; short ones, such as "on", belong to many languages
_SHORTEST_GUESS = 7  # letters of a misspelt word that still makes a sentence about radio
_WIDEST_BAND = 4.0  # its top over its bottom; a wider range is a standard's or an instrument's
_PUBLIC_OVER_OCCUPATIONAL = 5.0  # how much stricter the limits for the public are
_INPUTS: Concepts = frozenset({"power", "eirp", "erp", "gain", "antenna", "amplifier", "duty", "tune_up", "array"})
_TOPICS: dict[Cue, str] = {
    "equipment": "test equipment",
    "uncertainty_of_test": "the test's uncertainty",
    "limit_table": "a quoted table of limits",
}
_NOT_A_RADIO_OF_OURS: Cues = frozenset({"off", "receiver", "equipment", "accreditation", "not_a_carrier"})


class Judgement(NamedTuple):
    reason: str  # why it is harmless, if it has no threats
    threats: tuple[Threat, ...] = ()
    text: str = ""  # the sentences that have them


def judge(passage: Passage, known: KnownModes, placed: bool = False, only_figures: bool = False) -> Judgement:
    """Judge each sentence of a passage.

    A passage that is `placed` has been read as something, and so needs no reason to be harmless; it may still say more
    than was read. With `only_figures` its words count only if they are about wearing the product, as for a mode's name.
    """
    if topic := next((why for cue, why in _TOPICS.items() if cue in cues(passage.heading)), None):
        return Judgement(topic)
    reasons, threats, open_sentences = [], [], []
    sentences = [each.strip() for each in _SENTENCE_END.split(normalise(passage.text)) if each.strip()]
    for sentence in sentences:
        reason, found = _judge_sentence(sentence, passage, known, placed, only_figures)
        found = [threat for threat in found if _matters(threat, known)]
        reasons.append(reason)
        threats += found
        open_sentences += [sentence] if found else []
    if threats:
        whole = len(sentences) == 1 or len(passage.text) < 100
        text = f"{passage.label}: {passage.text}" if passage.label else passage.text
        return Judgement("", tuple(dict.fromkeys(threats)), text if whole else _as_typed(open_sentences, passage.text))
    return Judgement(next((reason for reason in reasons if reason != NOT_ABOUT_RADIO), NOT_ABOUT_RADIO))


def _matters(threat: Threat, known: KnownModes) -> bool:
    return any(worst_shift(threat, known.modes[index]) for index in threat.modes)


def _as_typed(sentences: list[str], text: str) -> str:
    """The sentences of a long text in its own spelling."""
    typed = re.split(r"(?<=[.;!?])\s+|(?<=[。；])", text)
    return " ".join(each for each in typed if any(own[:20] in normalise(each) for own in sentences)) or text


def _judge_sentence(
    sentence: str, passage: Passage, known: KnownModes, placed: bool, only_figures: bool
) -> tuple[str, list[Threat]]:
    whole = f"{normalise(passage.label)} {sentence}".strip()
    said, cued = sure_concepts(whole), cues(whole)
    if _LEGEND.fullmatch(sentence) and "=" in sentence and not cued & {"more", "unsettled", "worn"}:
        return "a formula or its legend", []
    if quotation := reason_for("quotations", frozenset({*said, *cued, *["[level]"] * bool(_LEVEL.search(sentence))})):
        return quotation, []
    mentions = list(mentions_in(sentence, passage, known))
    threats = [threat for mention in mentions if (threat := threat_of(mention, passage, known))]
    modes = passage.modes or known.about(whole)
    if _is_worn(whole, mentions, known):
        threats.append(Threat("distance", modes, CONTACT_CM))
    if only_figures:
        return "no worse than its row", threats
    if any(_strangers(sentence, passage, known)):
        return "", [*threats, Threat("companion" if "simultaneous" in said else "transmitter", known.everything)]
    threats += _against_relief(said, cued, modes, known)
    is_a_loss = said & {"loss", "cable"} and any(known.modes[index].loss.value > 1 for index in modes)
    if not (
        said & _INPUTS
        or "simultaneous" in said
        or is_a_loss
        or passage.on
        or "transmitter" in cued
        or families(whole)
        or _is_misspelt_input(whole)
    ):
        is_foreign = _is_foreign(passage.text) and not placed
        return "no worse than the table" if mentions else NOT_ABOUT_RADIO, threats + [
            Threat("words", modes)
        ] * is_foreign
    facts = {
        "[title]": len(sentence.split()) <= _LONGEST_TITLE
        and "verb" not in cued
        and len(sentence) < 8 * _LONGEST_TITLE,
        "[formula]": "=" in sentence,
        "[inputs]": bool(said & _INPUTS or passage.on),
        "[on_an_input]": passage.on is not None,
        "[half_struck]": passage.half_struck,
        "[english]": is_english(sentence),
        "[routine]": is_routine(sentence, passage.text),
        "[placed]": placed,
        "[figure]": bool(mentions),
        "[names]": not said & _INPUTS and bool(families(whole) or ("band" in said and "more" not in cued)),
        "[chains]": any(known.modes[index].chains > 1 for index in modes),
        "[radios]": known.has_several_radios or bool(_NEGLIGIBLE.search(sentence)),
    }
    reason = reason_for("words", said | cued | {fact for fact, holds in facts.items() if holds})
    is_sized = any(threat.role in ("gain", "power", "eirp", "factor") and _matters(threat, known) for threat in threats)
    return reason, threats if reason or is_sized else [*threats, Threat("words", modes)]


def _against_relief(said: Concepts, cued: Cues, modes: tuple[int, ...], known: KnownModes) -> Iterator[Threat]:
    """Words that put in question a duty cycle, a loss or the occupational limits."""
    if "continuous" in cued and not cued & {"test_mode", "supply", "equipment"}:
        yield Threat("duty", modes)
    if "in_another" in cued or ("cable" in said and cued & {"more", "omitted"}):
        yield from (Threat("factor", (index,), known.modes[index].loss.value) for index in modes)
    if known.for_workers and "consumer" in cued and not cued & {"negation", "law", "accreditation"}:
        yield Threat("factor", known.everything, _PUBLIC_OVER_OCCUPATIONAL)


def _is_misspelt_input(text: str) -> bool:
    return any(word.concepts & _INPUTS and len(word.text) >= _SHORTEST_GUESS for word in words(text))


def _is_foreign(text: str) -> bool:
    """Whether a text is a sentence in a language that we do not have, so that it could be about anything."""
    typed = [word for word in text.split() if word.strip(".,:").isalpha()]
    is_a_sentence = len(typed) >= _SHORTEST_FOREIGN_SENTENCE and sum(map(str.islower, typed)) * 2 > len(typed)
    known = sum(bool(cues(word) or sure_concepts(word)) for word in typed if is_a_sentence and len(word) > 2)
    is_known = is_english(text) or known >= len(typed) * _LEAST_KNOWN_SHARE
    return bool(_OTHER_SCRIPT.search(text)) or (is_a_sentence and not is_known)


def _is_worn(sentence: str, mentions: list[Mention], known: KnownModes) -> bool:
    """Whether a sentence puts the product on the body, while no mode is calculated there."""
    worn = [part for part in re.split(r"\b(?:but|however|although)\b", sentence) if "worn" in cues(part)]
    if all(cues(part) & {"negation", "equipment"} for part in worn):
        return False
    lengths = [each.value for each in mentions if each.unit and each.unit.dimension == "length"]
    keeps_away = "keep_away" in cues(sentence) and min(lengths, default=0) >= MOBILE_CM
    on_the_body = any(mode.distance_cm and mode.distance_cm.value < MOBILE_CM for mode in known.modes)
    return not keeps_away and not on_the_body


def _strangers(sentence: str, passage: Passage, known: KnownModes) -> Iterator[str]:
    """The parts of a sentence that name a radio or a band with no row."""
    label = normalise(passage.label)
    whole = f"{label} {sentence}"
    cued, is_a_name = cues(whole), sure_concepts(label) & {"applicant", "laboratory", "signature"}
    if is_a_name or cued & {"equipment", "accreditation"} or sentence.startswith("if "):
        return
    if (
        cued & {"negation", "off"}
        and "omitted" not in cued
        and (not is_english(sentence) or is_routine(whole, passage.text))
    ):
        return
    for part in (label, *_PART_END.split(_NEGLIGIBLE.sub(" ", sentence))):
        own = cues(f"{label} {part}")
        if own & _NOT_A_RADIO_OF_OURS and "rf" not in own:
            continue
        band = find_band(part, whole) if _may_name_a_band(whole, passage.heading) else None
        is_one_band = band and band.high_mhz < band.low_mhz * _WIDEST_BAND
        if any(map(known.lacks_family, families(part))) or (band and is_one_band and known.lacks_band(band)):
            yield part


def _may_name_a_band(sentence: str, heading: str) -> bool:
    """Whether a frequency in a sentence could be the product's own, and not a rule's or an antenna's."""
    said, cued = sure_concepts(sentence), cues(sentence)
    if cued & {"law", "citation", "not_a_carrier"} or (
        "antenna" in said | sure_concepts(heading) and "output" not in said
    ):
        return False
    is_a_line = "frequency" in said and "verb" not in cued and len(sentence.split()) <= _LONGEST_TITLE
    return bool(families(sentence) or is_a_line or said & {"band", "radio", "simultaneous"} or "transmitter" in cued)
