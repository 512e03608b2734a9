"""The verdict in sentences, and what would pass."""

from collections.abc import Iterator

from mpexl.evaluation.headroom import decibels
from mpexl.figures import at_most, listed, ratio
from mpexl.model.answers import Topic
from mpexl.model.calculation import Mode
from mpexl.model.findings import Verdict
from mpexl.model.results import WorkbookResult
from mpexl.writing.exhibit.assumptions import relaxations
from mpexl.writing.exhibit.fields import inquiry_sentence
from mpexl.writing.exhibit.gains import GAINS
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import TIERS, ScopeResults, Subject, length
from mpexl.writing.exhibit.sweep import exempt_at_cm
from mpexl.writing.exhibit.text import Text, verdict_text

_OVER = (Verdict.FAIL, Verdict.NEEDS_EVALUATION)
# An incomplete verdict names no distance, since that may be the very thing in doubt.
_HEADLINES = {
    Verdict.PASS: "{name} complies with the RF exposure requirements named below{at}.",
    Verdict.FAIL: "{name} does not comply{at}: it exceeds an RF exposure limit.",
    Verdict.INCOMPLETE: "{name} is not shown to comply: an input is missing or ambiguous.",
    Verdict.NEEDS_EVALUATION: "{name} is not shown to comply{at}: calculation cannot settle it.",
}
_SENTENCES = {
    Verdict.PASS: "{name} complies with {rule} for {tier} exposure{at}, by {grounds}.",
    Verdict.FAIL: "{name} does not comply with {rule} for {tier} exposure{at}.",
    Verdict.INCOMPLETE: "{name} is not shown to comply with {rule} for {tier} exposure: an input is missing or "
    "ambiguous.",
    Verdict.NEEDS_EVALUATION: "{name} is not shown to comply with {rule} for {tier} exposure{at}: it needs further "
    "evaluation.",
}


_GAINS_ONLY = (
    "{name} has no antenna specified, so compliance is not shown. This report gives the highest antenna gains with "
    "which it would meet the limits{at}."
)


def _at(subject: Subject) -> str:
    """Give the words that say where a verdict holds, such as " at 20 cm", with the space before them."""
    if not subject.distances_cm and all(line.result.regions for line in subject.lines):
        return " in every region of the antenna's field" if subject.verdict is Verdict.PASS else " close to the antenna"
    if len(subject.distances_cm) > 1 or (subject.distances_cm and None in map(subject.distance_cm, subject.lines)):
        return " at each mode's own distance"
    return f" at {subject.separation}" if subject.distances_cm else ""


def headline(parts: list[Subject]) -> Text:
    """Give the result of one product in a sentence. Of its markets and tiers, it names those that decide."""
    verdict = parts[0].result.verdict
    places = [_at(part) + part.for_audience for part in parts if part.verdict is verdict]
    sentence = _GAINS_ONLY if all(part.seeks_gains for part in parts) else _HEADLINES[verdict]
    if verdict is Verdict.PASS and len(parts) > 1:
        places = [", each at the separation in the summary"]
    return [verdict_text(verdict), ". ", sentence.format(name=parts[0].name, at=", and".join(places))]


def write_conclusion(paper: Paper, subject: Subject, result: WorkbookResult, ways: list[str]) -> None:
    """Write a subject's conclusion. `ways` are its `remedies`."""
    paper.heading("Conclusion")
    for sentence in [*_verdicts(subject), *relaxations(result.findings)]:
        paper.say(sentence)
    if relied_on := _relied_on(subject, result):
        paper.say("This conclusion rests on the following, as declared for this evaluation:")
        paper.bullets(relied_on)
    if subject.gain_table:
        paper.say(f"The permitted gains are listed under “{GAINS}”.")
    if ways:
        paper.say("What would pass", "Exhibit Label")
        paper.bullets(ways)


def _relied_on(subject: Subject, result: WorkbookResult) -> list[str]:
    """Give the answers that give relief, but for those about other chapters' tables. A text may bear on any."""
    sheets = {mode.cell.rpartition("!")[0] for product in result.products for mode in product.modes}
    of_others = sheets - {line.mode.source.sheet for line in subject.lines}
    answers = (
        answer
        for answer in result.answers
        if answer.key.startswith(Topic.TEXT) or (answer.cell or "").rpartition("!")[0] not in of_others
    )
    return list(dict.fromkeys(answer.as_a_sentence for answer in answers if answer.relief))


def _verdicts(subject: Subject) -> Iterator[str]:
    if subject.seeks_gains:
        yield _GAINS_ONLY.format(name=subject.name, at=_at(subject))
        return
    for scope in subject.scopes:
        sentence = _SENTENCES[scope.total.verdict].format(
            name=subject.name,
            rule=scope.assessment.rule.title,
            tier=TIERS[scope.assessment.tier],
            at=_at(subject),
            grounds=listed(scope.grounds),
        )
        settled = scope.total.highest_ratio is not None and scope.total.verdict is not Verdict.INCOMPLETE
        yield f"{sentence} The highest ratio is {ratio(scope.total.highest_ratio)}." if settled else sentence
        if inquiry := inquiry_sentence(scope):
            yield inquiry


def remedies(subject: Subject) -> list[str]:
    """Give a sentence for each change with which the product would pass."""
    if subject.verdict is Verdict.PASS or subject.seeks_gains:
        return []
    return [*_distances(subject), *_reductions(subject)]


def _distances(subject: Subject) -> Iterator[str]:
    """Give the distances that would pass every rule, also those that pass now. What is worn or implanted gets none."""
    if subject.is_worn:
        return
    assessments = [scope.assessment for scope in subject.scopes]
    far = [assessment.passing_cm for assessment in assessments]
    if subject.device_class == "Portable" and (near_cm := exempt_at_cm(assessments)):
        yield f"A separation of {length(near_cm)} for every mode would pass, as a portable device."
    # To keep a portable device 20 cm away would make it another product.
    if all(far) and subject.device_class != "Portable":
        however = ", however the open points are settled" if any(map(_may_be_worse, subject.scopes)) else ""
        yield f"A separation of {length(max(filter(None, far)))} or more for every mode would pass{however}."


def _reductions(subject: Subject) -> Iterator[str]:
    """Give the power or gain that would pass, for one mode at a time and with the others as they are."""
    over = [scope for scope in subject.scopes if scope.assessment.verdicts.reported in _OVER]
    as_read = ", on the inputs as listed" if any(map(_may_be_worse, subject.scopes)) else ""
    for index, line in subject.scopes[0].lines.items():
        results = [scope.lines[index].result for scope in over if _too_strong(scope, index)]
        power = _lowest([result.max_power_together_dbm for result in results])
        gain = _lowest([result.max_gain_together_dbi for result in results])
        if ways := list(_ceilings(line.mode, power, gain)):
            yield f"Every case in which {line.reference} transmits would pass with {' or '.join(ways)}{as_read}."


def _ceilings(mode: Mode, power_dbm: float | None, gain_dbi: float | None) -> Iterator[str]:
    """Give the largest power and gain in the terms of a data sheet: for one chain and one antenna."""
    if power_dbm is not None:
        per_chain = f" on each of its {mode.chains:g} chains" if mode.chains > 1 else ""
        yield f"a tune-up power of at most {at_most(power_dbm - decibels(mode.chains))} dBm{per_chain}"
    if gain_dbi is not None:
        whole = f" ({at_most(gain_dbi)} dBi directional)" if mode.array_gain > 1 else ""
        yield f"an antenna gain of at most {at_most(gain_dbi - decibels(mode.array_gain))} dBi{whole}"


def _may_be_worse(scope: ScopeResults) -> bool:
    """Tell whether another reading of the workbook gives a higher sum."""
    sums = scope.assessment.sums
    return max(each.ratio for each in sums.worst) > max(each.ratio for each in sums.reported)


def _too_strong(scope: ScopeResults, index: int) -> bool:
    line = scope.lines[index]
    most_dbm, power_mw = line.result.max_power_together_dbm, line.mode.power_mw
    return most_dbm is None or power_mw is None or most_dbm < decibels(power_mw.value)


def _lowest(values: list[float | None]) -> float | None:
    """Give the lowest of the values, or None if under some rule no value would do."""
    known = [value for value in values if value is not None]
    return min(known) if known and len(known) == len(values) else None
