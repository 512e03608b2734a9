"""What transmits together, at what distance, and under which rules? An answer does what the option would."""

from collections.abc import Iterable
from dataclasses import replace

from mpexl.figures import listed
from mpexl.model.answers import AS_READ, Topic
from mpexl.model.calculation import Calculation, Doubt, Product, Readings, Shift
from mpexl.model.findings import Finding
from mpexl.model.interview import Interview, Question, Settled, cited
from mpexl.model.options import Options
from mpexl.reading.profile import length_cm

_MOST_NAMED, _MOST_RADIOS, _MOST_QUOTED = 8, 24, 3
_NONE, _ALL = "none", "all"
_EXPOSURES = ("both", "general", "occupational")


def with_settings(options: Options, calculation: Calculation, interview: Interview) -> Options:
    """The options with the answers in them. An answer is about this workbook, so it beats an option."""
    if not interview.answers:
        return options
    for ask in (_sums_question, _distance_question, _rules_question, _tier_question):
        question = ask(calculation)
        if answer := interview.answer_to(question):
            update, statement = _setting(question.topic, answer.reply)
            options = options.model_copy(update=update | {"answered": (*options.answered, question.topic.value)})
            interview.settle(Settled(answer, "", statement, gives_relief=answer.reply not in (_ALL, "both")))
    return options


def _setting(topic: Topic, reply: str) -> tuple[dict[str, object], str]:
    """The option that a reply sets, and the same in words."""
    if topic is Topic.DISTANCE:
        return {"distance_cm": length_cm(reply)}, f"the separation distance is {reply}"
    if topic is Topic.RULES:
        return {"rules": tuple(reply.split(","))}, f"the rules that apply are {listed(reply.split(','))}"
    if topic is Topic.EXPOSURE:
        return {"exposure": reply}, "both tiers apply" if reply == "both" else f"only the {reply} limits apply"
    if reply == AS_READ:
        return {"simultaneous": None}, "nothing transmits together but the combinations that are listed"
    in_words = {_NONE: "nothing transmits together", _ALL: "everything transmits together"}
    return {"simultaneous": reply}, in_words.get(reply, f"what transmits together is {reply}")


def with_sums_confirmed(products: list[Product], interview: Interview) -> list[Product]:
    """The products with only their reported sums, if the user has said that those are right."""
    if not any(answer.topic is Topic.SIMULTANEOUS and answer.reply == AS_READ for answer in interview.used):
        return products
    return list(map(_as_reported, products))


def _as_reported(product: Product) -> Product:
    sums = product.combinations.reported
    scoped = {scope: _as_reported(part) for scope, part in product.scoped.items()}
    return replace(product, combinations=Readings(sums, sums, sums), doubts=[], scoped=scoped)


def ask_settings(
    calculation: Calculation, products: list[Product], uncovered: list[Finding], rules: list[str], interview: Interview
) -> None:
    """Ask about the sums and the distance where they are in doubt, and about what the verdict does not cover."""
    doubts = [doubt for whole in products for part in (whole, *whole.scoped.values()) for doubt in part.doubts]
    if doubts:
        radios = listed(list(dict.fromkeys(mode.radio for mode in calculation.modes)), _MOST_RADIOS)
        text = f'What transmits together? {_assumed(doubts)} Choose "as read" if that is right, or write sums such as '
        text += f'"A + B; A + C". The radios are {radios}.'
        interview.leave_open(replace(_sums_question(calculation), text=text, settles=frozenset(map(cited, doubts))))
    if about_the_distance(calculation):
        interview.leave_open(_distance_question(calculation))
    for finding in uncovered:
        if finding.severity != "error":
            continue
        is_of_tiers = "--exposure" in finding.message
        question = (
            _tier_question(calculation) if is_of_tiers else replace(_rules_question(calculation), choices=tuple(rules))
        )
        text = f"{finding.message.rpartition('. ')[0]}. {question.text}"
        interview.leave_open(replace(question, text=text, settles=frozenset({cited(finding)})))


def about_the_distance(calculation: Calculation) -> list[Doubt]:
    """The doubts that one distance for all modes would settle. There are none if the modes' distances differ."""
    doubts = [doubt for doubt in calculation.doubts if _moves(doubt) and doubt.code != "unit_assumed"]
    if all(doubt.quiet for doubt in doubts):
        return []
    return doubts if len({mode.distance_cm.value for mode in calculation.modes if mode.distance_cm}) == 1 else []


def _moves(doubt: Doubt) -> bool:
    """Whether the other readings of a doubt differ in the distance alone."""
    shifts = filter(None, (doubt.milder, doubt.worse))
    return all(shift.distance_cm is not None and shift == Shift(distance_cm=shift.distance_cm) for shift in shifts)


def _sums_question(calculation: Calculation) -> Question:
    """The question about what transmits together, without its text. Its key has the modes and the declarations."""
    names = list(dict.fromkeys(mode.labels.get("named", "") or mode.name for mode in calculation.modes))
    declarations = [" ".join(f"{note.text} {note.beside}".split()) for note in calculation.notes]
    radios = sorted({mode.labels.get("radio", "") for mode in calculation.modes})
    meaning = names, radios, declarations
    about, choices = listed(names, _MOST_NAMED), (AS_READ, _NONE, _ALL)
    return Question(Topic.SIMULTANEOUS, about, "", choices=choices, is_open_ended=True, meaning=meaning)


def _distance_question(calculation: Calculation) -> Question:
    """The question about the distance. Its answer overrules the texts that hint at a shorter one, so they count too."""
    doubts = about_the_distance(calculation)
    reported = [doubt for doubt in doubts if not doubt.quiet]
    hints = (
        entry for entry in calculation.ledger.entries if any(threat.role == "distance" for threat in entry.threats)
    )
    return Question(
        Topic.DISTANCE,
        about="Distance",
        text=f"{_assumed(doubts)} At what distance is it used, in cm?",
        cells=tuple(dict.fromkeys(doubt.source for doubt in reported if doubt.source)),
        is_open_ended=True,
        meaning=(
            sorted({doubt.assumed for doubt in reported}),
            [entry.text for entry in hints],
            sorted({f"{mode.distance_cm.value:g}" for mode in calculation.modes if mode.distance_cm}),
        ),
        settles=frozenset(map(cited, doubts)),
    )


def _rules_question(calculation: Calculation) -> Question:
    stated = calculation.stated
    markets = sorted({authority for mode in calculation.modes for authority in mode.scope.authorities})
    about = listed([note.text for note in stated.lacking] or markets, _MOST_NAMED)
    text = 'Under which rules is it to be judged? Choose one, or write several, such as "fcc, eu".'
    cells = tuple(note.source for note in stated.lacking)
    return Question(Topic.RULES, about, text, cells, is_open_ended=True, meaning=(stated.rules, markets))


def _tier_question(calculation: Calculation) -> Question:
    tiers = sorted({mode.scope.tier or "" for mode in calculation.modes})
    text = "For which tier is it to be judged?"
    return Question(Topic.EXPOSURE, "Tier", text, choices=_EXPOSURES, meaning=(calculation.stated.exposure, tiers))


def _assumed(doubts: Iterable[Doubt]) -> str:
    """The first few distinct assumptions of some doubts, as one text."""
    return " ".join(list(dict.fromkeys(doubt.assumed for doubt in doubts))[:_MOST_QUOTED])
