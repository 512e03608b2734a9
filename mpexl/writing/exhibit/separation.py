"""The minimum separation distance, with the plots, and what the user manual has to say."""

from mpexl.figures import at_least, at_most, listed, ratio
from mpexl.model.calculation import MOBILE_CM
from mpexl.writing.exhibit import charts
from mpexl.writing.exhibit.paper import Column, Paper, text_column
from mpexl.writing.exhibit.subject import Line, Subject, length
from mpexl.writing.exhibit.sweep import can_move
from mpexl.writing.exhibit.text import MISSING, Span, Text, plain, strong

# In English, then in French.
_COMPLIES = {
    "general": (
        "This equipment complies with the radio-frequency exposure limits of {rules} for an uncontrolled environment.",
        "Cet appareil respecte les limites d’exposition aux radiofréquences de {rules} pour un environnement non "
        "contrôlé.",
    ),
    "occupational": (
        "This equipment complies with the radio-frequency exposure limits of {rules} for a controlled environment. "
        "It is only for use at work, by people who know of their exposure and are trained to control it.",
        "Cet appareil respecte les limites d’exposition aux radiofréquences de {rules} pour un environnement "
        "contrôlé. Il est réservé à un usage professionnel, par des personnes informées de leur exposition et formées "
        "pour la maîtriser.",
    ),
}
_KEEP = (
    "Install and use it with at least {distance} between the antenna and {part}.",
    "Il doit être installé et utilisé en laissant au moins {distance} entre l’antenne et {part}.",
)
_TOUCH = ("It may be used in contact with {part}.", "Il peut être utilisé en contact avec {part}.")
_PARTS = {
    "body": ("the body of any person", "le corps de toute personne"),
    "trunk": ("the head or trunk", "la tête ou le tronc"),
    "limb": ("the limbs", "les membres"),
}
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
_ENGLISH, _FRENCH = range(2)


def write_shares(paper: Paper, subject: Subject) -> None:
    scopes = [scope for scope in subject.scopes if scope.total.ratio]
    if any(len(scope.total.modes) > 1 for scope in scopes):
        paper.picture(charts.shares_of_worst_sum(scopes), "Each mode's share of the worst sum")


def write_separation(paper: Paper, subject: Subject) -> None:
    if not subject.distances_cm:
        return
    paper.heading("Separation distance")
    if subject.result.verdict == "pass":
        paper.say(["The minimum separation distance is ", _least(subject), ", as evaluated."], keep=True)
    else:
        paper.say(f"The calculation is for {subject.separation}. Compliance is not shown.", keep=True)
    if scopes := [scope for scope in subject.scopes if len(scope.decided_by("density")) == len(scope.lines)]:
        columns = [
            text_column("Rule", [scope.title for scope in scopes]),
            Column("Total ratio", [ratio(scope.total.ratio) for scope in scopes]),
            Column("Total margin (dB)", [at_most(scope.total.margin_db) for scope in scopes]),
            Column("Calculated distance to limit (cm)", [at_least(scope.total.min_distance_cm) for scope in scopes]),
        ]
        near = any((scope.total.min_distance_cm or MOBILE_CM) < MOBILE_CM for scope in scopes)
        note = "A calculated distance below 20 cm does not permit closer use, which needs an evaluation as portable."
        paper.table(columns, "Distance at which the worst case reaches the limit", note * near)
    if can_move(subject.scopes[0].assessment):
        for title in dict.fromkeys(scope.assessment.rule.title for scope in subject.scopes):
            tiers = [scope for scope in subject.scopes if scope.assessment.rule.title == title]
            if png := charts.ratio_against_distance(tiers, subject.distances_cm):
                how = "by exemption below 20 cm" if subject.distances_cm[0] < MOBILE_CM else "by power density"
                paper.picture(png, f"Total ratio under {title}, {how}, with every mode at the same distance")


def _farthest_cm(subject: Subject, lines: list[Line]) -> float | None:
    """One distance that holds for all these modes."""
    distances = [subject.distance_cm(line) for line in lines]
    return None if None in distances else max(cm or 0.0 for cm in distances)


def _kept(subject: Subject) -> dict[str, float | None]:
    """The distance to keep, by part of the body. A limit for limbs says nothing about the head or trunk."""
    limbs, others = ([line for line in subject.lines if subject.is_for_limbs(line) is limb] for limb in (True, False))
    if not limbs:
        return {"body": _farthest_cm(subject, others)}
    covered = {(line.mode.radio, line.mode.band) for line in others}
    if all((line.mode.radio, line.mode.band) in covered for line in limbs):
        at_limb = {(line.mode.radio, line.mode.band) for line in limbs}
        rest = [line for line in others if (line.mode.radio, line.mode.band) not in at_limb]
        return {"trunk": _farthest_cm(subject, others), "limb": _farthest_cm(subject, limbs + rest)}
    if all((subject.distance_cm(line) or 0) >= MOBILE_CM and not line.mode.measured for line in limbs):
        return {"body": _farthest_cm(subject, subject.lines)}  # the density limits are the same for every part
    return {"limb": _farthest_cm(subject, subject.lines)}


def _least(subject: Subject) -> Text:
    parts: list[Text] = [
        [" and " * bool(place), MISSING if cm is None else strong(length(cm)), f" from {_PARTS[part][_ENGLISH]}"]
        for place, (part, cm) in enumerate(_kept(subject).items())
    ]
    return parts


def write_manual(paper: Paper, subject: Subject) -> None:
    paper.heading("Statement for the user manual")
    if subject.result.verdict != "pass":
        paper.say("None can be given, since this evaluation does not show compliance.")
        return
    rules = {scope.assessment.rule.title: scope.assessment.rule for scope in subject.scopes}
    canadian = [title for title, rule in rules.items() if rule.authority == "ISED"]
    paper.say(f"The user manual must say the following{', in English and in French' * bool(canadian)}.", keep=True)
    paper.say(_statement(subject, list(rules), _ENGLISH), "Quote", keep=bool(canadian))
    if canadian:
        names = [title.replace("ISED RSS-102 Issue ", "la norme CNR-102 d’ISDE, édition ") + "," for title in canadian]
        paper.say(_statement(subject, names, _FRENCH), "Quote")


def _statement(subject: Subject, rules: list[str], language: int) -> Text:
    tier = min(scope.assessment.tier for scope in subject.scopes)  # general, if it was evaluated
    kept = _kept(subject)
    sentences = [_COMPLIES[tier][language].format(rules=" et de ".join(rules) if language else listed(rules, 99))]
    for part, cm in kept.items():
        distance = plain(MISSING) if cm is None else length(cm).replace(".", "," if language else ".")
        sentences.append(
            (_TOUCH if cm == 0 else _KEEP)[language].format(distance=distance, part=_PARTS[part][language])
        )
    sentences += [_LIMBS_ONLY[language]] * (set(kept) == {"limb"}) + [_NO_OTHERS[language]]
    pieces = " ".join(sentences).split(MISSING.text)
    style = "Exhibit French" if language else ""
    return [[MISSING if place else "", Span(piece, style)] for place, piece in enumerate(pieces)]
