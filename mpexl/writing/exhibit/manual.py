"""The statement for the user manual, which has to fit how the product is used."""

from mpexl.figures import listed
from mpexl.model.findings import Verdict
from mpexl.writing.exhibit.gains import write_gains_for_the_manual
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.separation import PARTS, distances_to_keep, touched_part
from mpexl.writing.exhibit.subject import Subject, length
from mpexl.writing.exhibit.text import MISSING, Span, Text, plain

# In English, then in French.
_COMPLIES = {
    "general": (
        "This equipment complies with the radio-frequency exposure limits of {rules} for an uncontrolled environment.",
        "Cet appareil respecte les limites d’exposition aux radiofréquences de {rules} pour un environnement non "
        "contrôlé.",
    ),
    "occupational": (
        "This equipment complies with the radio-frequency exposure limits of {rules} for a controlled environment.",
        "Cet appareil respecte les limites d’exposition aux radiofréquences de {rules} pour un environnement contrôlé.",
    ),
}
_AT_WORK = (
    "It is only for use at work, by people who know of their exposure and are trained to control it.",
    "Il est réservé à un usage professionnel, par des personnes informées de leur exposition et formées pour la "
    "maîtriser.",
)
# For a module without antennas, of which compliance cannot be claimed.
_TO_COMPLY = (
    "The radio-frequency exposure limits of {rules} place these conditions on this module.",
    "Les limites d’exposition aux radiofréquences de {rules} imposent les conditions suivantes à ce module.",
)
_GAINS = (
    "The antenna gain must not exceed the figure in the table below. A host with a transmitter that was not part of "
    "the evaluation needs an evaluation of its own.",
    "Le gain de l’antenne ne doit pas dépasser la valeur du tableau ci-dessous. Un hôte doté d’un émetteur qui n’a pas "
    "fait partie de l’évaluation doit faire l’objet de sa propre évaluation.",
)
_ANTENNA, _EQUIPMENT = ("the antenna", "l’antenne"), ("the equipment", "l’appareil")
_KEEP = (
    "Install and use it with at least {distance} between {source} and {part}.",
    "Il doit être installé et utilisé en laissant au moins {distance} entre {source} et {part}.",
)
# A manual for several markets has to say which distance is whose.
_FOR_MARKETS = ("To meet the {markets} limits, {sentence}", "Pour respecter les limites d’ISDE, {sentence}")
_TOUCH = ("It may be used in contact with {part}.", "Il peut être utilisé en contact avec {part}.")
_LIMBS_ONLY = (
    "It has not been evaluated for use near the head or trunk.",
    "Il n’a pas été évalué pour une utilisation près de la tête ou du tronc.",
)
_NO_OTHERS = (
    "Use it only with the antennas that were evaluated, and not together with a transmitter that was not part of the "
    "evaluation.",
    "Il ne doit être utilisé qu’avec les antennes évaluées, et jamais conjointement avec un émetteur qui n’a pas fait "
    "partie de l’évaluation.",
)
# A portable product's antenna is built in.
_NO_CHANGES = (
    "Use it only as it was evaluated, and not together with a transmitter that was not part of the evaluation.",
    "Il ne doit être utilisé que tel qu’il a été évalué, et jamais conjointement avec un émetteur qui n’a pas fait "
    "partie de l’évaluation.",
)
_IMPLANTED = ("It was evaluated as an implanted device.", "Il a été évalué en tant que dispositif implanté.")
_ENGLISH, _FRENCH = range(2)  # the places in each pair of texts


def write_manual(paper: Paper, subject: Subject) -> None:
    manual = "integration manual" if subject.gain_table else "user manual"
    paper.heading(f"Statement for the {manual}")
    rules = {scope.assessment.rule.title: scope.assessment.rule for scope in subject.scopes}
    # The operator's distance is of no use while the bystanders' does not pass.
    totals = [total for total in subject.result.totals if total.rule in {rule.id for rule in rules.values()}]
    if any(total.verdict is not Verdict.PASS for total in totals) and not subject.seeks_gains:
        paper.say("None can be given, since this evaluation does not show compliance.")
        return
    canadian = [title for title, rule in rules.items() if rule.authority == "ISED"]
    languages = ", in English and in French" if canadian else ""
    paper.say(f"The {manual} must say the following{languages}.", keep=True)
    paper.say(_statement(subject, list(rules), _ENGLISH), "Quote", keep=bool(canadian or subject.gain_table))
    if canadian:
        names = [title.replace("ISED RSS-102 Issue ", "la norme CNR-102 d’ISDE, édition ") + "," for title in canadian]
        paper.say(_statement(subject, names, _FRENCH), "Quote", keep=bool(subject.gain_table))
    if subject.gain_table:
        write_gains_for_the_manual(paper, subject.gain_table)


def _statement(subject: Subject, rules: list[str], language: int) -> Text:
    """Give the statement in one language. `rules` are their titles in that language."""
    tier = min(scope.assessment.tier for scope in subject.scopes)  # general, if it was evaluated
    opening = _TO_COMPLY if subject.seeks_gains else _COMPLIES[tier]
    if subject.gain_table:
        closing = _GAINS
    else:
        closing = _NO_CHANGES if subject.device_class == "Portable" or subject.is_coil else _NO_OTHERS
    names = " et de ".join(rules) if language == _FRENCH else listed(rules, len(rules))
    sentences = [opening[language].format(rules=names)]
    if tier == "occupational":
        sentences.append(_AT_WORK[language])
    sentences += [*_how_to_use(subject, language), closing[language]]
    pieces = " ".join(sentences).split(MISSING.text)
    style = "Exhibit French" if language == _FRENCH else ""
    return [[MISSING if place else "", Span(piece, style)] for place, piece in enumerate(pieces)]


def _how_to_use(subject: Subject, language: int) -> list[str]:
    """Give the sentences that say what distance to keep from what."""
    if all(line.mode.implant for line in subject.lines):
        return [_IMPLANTED[language]]
    kept, sentences = distances_to_keep(subject), []
    source = _EQUIPMENT if subject.is_coil else _ANTENNA
    decimal_mark = "," if language == _FRENCH else "."
    for part, cm in kept.items():
        distance = plain(MISSING) if cm is None else length(cm).replace(".", decimal_mark)
        wording, names = (_TOUCH, touched_part(part)) if cm == 0 else (_KEEP, PARTS[part])
        sentence = wording[language].format(distance=distance, source=source[language], part=names[language])
        if subject.markets and cm != 0:
            markets = listed(subject.markets, len(subject.markets))
            sentence = _FOR_MARKETS[language].format(markets=markets, sentence=sentence[0].lower() + sentence[1:])
        sentences.append(sentence)
    if set(kept) == {"limb"}:
        sentences.append(_LIMBS_ONLY[language])
    return sentences
