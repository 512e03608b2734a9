"""What one passage amounts to: a reason why it is harmless, or the worst that it could mean."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from mpexl.checker import worst_shift
from mpexl.model.calculation import CONTACT_CM, MOBILE_CM
from mpexl.model.ledger import Role, Threat
from mpexl.reading.language.cues import Cue, Cues, cues
from mpexl.reading.language.lexicon import Concepts, sure_concepts, words
from mpexl.reading.language.routine import is_english, is_foreign, is_routine
from mpexl.reading.language.text import normalise
from mpexl.reading.ledger.figures import gives_anothers_ratio, threat_of
from mpexl.reading.ledger.mentions import Mention, in_digits, mentions_in
from mpexl.reading.ledger.own_cautions import without_own_caution
from mpexl.reading.ledger.passages import Passage
from mpexl.reading.ledger.product import KnownModes, families
from mpexl.reading.ledger.reasons import reason_for
from mpexl.reading.ledger.strangers import NEGLIGIBLE, names_a_stranger

NOT_ABOUT_RADIO = "nothing about radio in it"

_SENTENCE_END = re.compile(r"(?<!\b[a-z])(?<!\bmax)(?<!\bmin)(?<!\bant)(?<!\bno)(?<!approx)(?<!incl)\. |;|[!?] ")
# A line of a formula's legend, such as "G = gain (numeric)".
_LEGEND = re.compile(r"(?:where:? )?[-•* ]*[^\d=:]{1,9}[=:] ?(?:is )?[^\d]*(?:cm ?2|m ?2)?[^\d]*")
_LENGTH = re.compile(r"\d ?[cm]?m\b")
_LEVEL = re.compile(r"\d ?(?:db[imd]?|m?w)\b(?! ?/)")
_FILE_OR_LINK = re.compile(r"\S*\w\.(?:xls[xmb]?|ods|csv|pdf|docx?|txt)\b|(?:https?://|www\.)\S+|\S+@\S+\.\S+")
_SYMBOL_IS = re.compile(r"(?:where:? )?[a-z](?:min|max|limit|out|[dit])? is the ")
_CONTRAST = re.compile(r"\b(?:but|however|although)\b|, (?=so |please |submit |provide )")
_LONGEST_TITLE, _LONGEST_TITLE_LETTERS = 9, 72  # words, and characters
_QUOTED_WHOLE_UNDER = 100  # characters; of a longer text only the sentences with a threat are quoted
_RECOGNISED_BY = 20  # so many first characters find a normalised sentence in the typed text
_LEVELS: tuple[Role, ...] = ("gain", "power", "eirp", "factor")
_SHORTEST_GUESS = 7  # letters of a misspelt word that still makes a sentence about radio
_PUBLIC_OVER_OCCUPATIONAL = 5.0  # how much stricter the limits for the public are
_INPUTS: Concepts = frozenset({"power", "eirp", "erp", "gain", "antenna", "amplifier", "duty", "tune_up", "array"})
_TOPICS: dict[Cue, str] = {
    "equipment": "test equipment",
    "uncertainty_of_test": "the test's uncertainty",
    "limit_table": "a quoted table of limits",
}


class _Sentence(NamedTuple):
    text: str  # normalised
    whole: str  # with the label that it stands beside
    said: Concepts
    cued: Cues
    modes: tuple[int, ...]  # that it could be about


class Judgement(NamedTuple):
    """What a passage or a cell amounts to."""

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
    if _spells_out(passage.label, passage.text):
        return Judgement("a definition")
    reasons, threats, open_sentences = [], [], []
    sentences = list(_sentences_of(without_own_caution(passage.text, known.modes)))
    if passage.on:  # a comment is one thought, whatever its full stops
        sentences = [" ".join(sentences)]
    for sentence in sentences:
        reason, possible = _judge_sentence(sentence, passage, known, placed, only_figures)
        reasons.append(reason)
        if serious := [threat for threat in possible if _matters(threat, known)]:
            threats += serious
            open_sentences.append(sentence)
    if not threats:
        return Judgement(next((reason for reason in reasons if reason != NOT_ABOUT_RADIO), NOT_ABOUT_RADIO))
    if len(sentences) == 1 or len(passage.text) < _QUOTED_WHOLE_UNDER:
        quote = f"{passage.label}: {passage.text}" if passage.label else passage.text
    else:
        quote = _as_typed(open_sentences, passage.text)
    return Judgement("", tuple(dict.fromkeys(threats)), quote)


@lru_cache(maxsize=4096)
def _sentences_of(text: str) -> tuple[str, ...]:
    """The normalised sentences of a text, without the names of files and links."""
    return tuple(filter(None, map(str.strip, _SENTENCE_END.split(normalise(_FILE_OR_LINK.sub(" ", text))))))


@lru_cache(maxsize=4096)
def _spells_out(label: str, text: str) -> bool:
    """Whether a text is only the words that its label, or its own first word, is the initials of."""
    short, *spelt = re.split(r"[\s:=–-]+", f"{label} {text}".strip(" ."))
    initials = "".join(word[:1] for word in spelt if word not in ("of", "and", "to"))
    is_short = len(short) > 1 and short.isupper() and all(map(str.isalpha, spelt))
    return is_short and initials.upper() == short and not families(short) and "worn" not in cues(text)


def _matters(threat: Threat, known: KnownModes) -> bool:
    """Whether a threat would make any of its modes worse."""
    return any(worst_shift(threat, known.modes[index]) for index in threat.modes)


def _as_typed(sentences: list[str], text: str) -> str:
    """Give some normalised sentences of a long text in its own spelling."""
    typed = re.split(r"(?<=[.;!?])\s+|(?<=[。；])", text)
    beginnings = [sentence[:_RECOGNISED_BY] for sentence in sentences]
    return " ".join(each for each in typed if any(beginning in normalise(each) for beginning in beginnings)) or text


def _judge_sentence(
    text: str, passage: Passage, known: KnownModes, placed: bool, only_figures: bool
) -> tuple[str, list[Threat]]:
    """The reason why a sentence's words are harmless, and its threats."""
    if known.has_a_dish:  # then a reflector is the antenna, and no addition to it
        text = text.replace("reflector", "dish")
    whole = text if passage.on else f"{normalise(passage.label)} {text}".strip()
    sentence = _Sentence(text, whole, sure_concepts(whole), cues(whole), passage.modes or known.about(whole))
    if quotation := _quotation(sentence):
        return quotation, []
    mentions = list(mentions_in(in_digits(text), passage, known))
    threats = [threat for mention in mentions if (threat := threat_of(mention, passage, known))]
    if _is_worn(sentence, mentions, known):
        threats.append(Threat("distance", sentence.modes, CONTACT_CM))
    if only_figures:
        return "no worse than its row", threats
    if names_a_stranger(text, passage, known):
        role: Role = "companion" if "simultaneous" in sentence.said else "transmitter"
        return "", [*threats, Threat(role, known.everything)]
    if gives_anothers_ratio(text):
        threats.append(Threat("companion", sentence.modes))
    threats += _against_relief(sentence, known)
    if _is_about_radio(sentence, passage, known):
        reason = reason_for("words", _facts(sentence, passage, known, placed, bool(mentions)))
    elif is_foreign(passage.text) and not placed:
        reason = ""
    else:
        reason = "no worse than the table" if mentions else NOT_ABOUT_RADIO
    # A figure that is tried gives the words their size.
    is_sized = any(threat.role in _LEVELS and _matters(threat, known) for threat in threats)
    if not (reason or is_sized):
        threats.append(Threat("words", sentence.modes))
    return reason, threats


def _quotation(sentence: _Sentence) -> str:
    """Why a sentence is not about this product at all, so that its figures do not count either."""
    levels = ["[level]"] if _LEVEL.search(sentence.text) else []
    is_a_legend = ("=" in sentence.text and _LEGEND.fullmatch(sentence.text)) or _SYMBOL_IS.match(sentence.text)
    says_more = levels or sentence.cued & {"more", "unsettled", "worn"}
    if is_a_legend and not says_more and not _LENGTH.search(sentence.text):
        return "a formula or its legend"
    return reason_for("quotations", frozenset({*sentence.said, *sentence.cued, *levels}))


def _is_about_radio(sentence: _Sentence, passage: Passage, known: KnownModes) -> bool:
    said, cued = sentence.said, sentence.cued
    if said & _INPUTS or "simultaneous" in said or "transmitter" in cued or families(sentence.whole) or passage.on:
        return True
    if passage.modes and cued & {"unsettled", "omitted", "copies"}:  # it is in a mode's row, or on a declaration
        return True
    if "exceeded" in cued or cued >= {"rf", "more"}:
        return True
    if _is_about_an_applied_loss(sentence, known):
        return True
    return any(word.concepts & _INPUTS and len(word.text) >= _SHORTEST_GUESS for word in words(sentence.whole))


def _is_about_an_applied_loss(sentence: _Sentence, known: KnownModes) -> bool:
    return bool(sentence.said & {"loss", "cable"}) and any(known.modes[each].loss.value > 1 for each in sentence.modes)


def _is_a_title(sentence: _Sentence, passage: Passage) -> bool:
    """Whether it is a few words with no verb. What runs from "The" to a full stop has one, known or not."""
    text = sentence.text
    has_a_verb = "verb" in sentence.cued or (text.startswith(("the ", "it ", "we ")) and passage.text.endswith("."))
    return len(text.split()) <= _LONGEST_TITLE and len(text) < _LONGEST_TITLE_LETTERS and not has_a_verb


def _facts(sentence: _Sentence, passage: Passage, known: KnownModes, placed: bool, has_figure: bool) -> frozenset[str]:
    """All that the rules of `reasons.toml` can ask about a sentence."""
    text, said, cued = sentence.text, sentence.said, sentence.cued
    facts = {
        "[title]": _is_a_title(sentence, passage),
        "[formula]": "=" in text,
        "[figure]": has_figure,
        "[inputs]": bool(said & _INPUTS) or _is_about_an_applied_loss(sentence, known),
        "[names]": not said & _INPUTS and bool(families(sentence.whole) or ("band" in said and "more" not in cued)),
        "[english]": is_english(text),
        "[routine]": is_routine(text, passage.text),
        "[placed]": placed,
        "[on_an_input]": passage.on is not None,
        "[half_struck]": passage.half_struck,
        "[chains]": any(known.modes[index].chains > 1 for index in sentence.modes),
        "[radios]": known.has_several_radios or bool(NEGLIGIBLE.search(text)),
    }
    return frozenset({*said, *cued, *(fact for fact, holds in facts.items() if holds)})


def _against_relief(sentence: _Sentence, known: KnownModes) -> Iterator[Threat]:
    """What words make of a duty cycle, a loss or the occupational limits, if they put one in question."""
    cued = sentence.cued
    if "continuous" in cued and not cued & {"test_mode", "supply", "equipment"}:
        yield Threat("duty", sentence.modes)
    if "in_another" in cued or ("cable" in sentence.said and cued & {"more", "omitted", "negation"}):
        yield from (Threat("factor", (index,), known.modes[index].loss.value) for index in sentence.modes)
    if known.for_workers and "consumer" in cued and not cued & {"negation", "law", "accreditation"}:
        yield Threat("factor", known.everything, _PUBLIC_OVER_OCCUPATIONAL)


def _is_worn(sentence: _Sentence, mentions: list[Mention], known: KnownModes) -> bool:
    """Whether a sentence puts the product on the body, while no mode is calculated there."""
    telling: Cues = frozenset({"worn"} if "conditional" in sentence.said else {"worn", "needs_sar"})
    parts = [part for part in map(cues, _CONTRAST.split(sentence.whole)) if part & telling]
    if all(part & {"negation", "equipment"} for part in parts):
        return False
    lengths = [each.value for each in mentions if each.unit and each.unit.dimension == "length"]
    keeps_away = "keep_away" in sentence.cued and min(lengths, default=0) >= MOBILE_CM
    return not keeps_away and not any(mode.distance_cm and mode.distance_cm.value < MOBILE_CM for mode in known.modes)
