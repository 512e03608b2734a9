"""The minimum separation distance, with the plots."""

from mpexl.figures import at_least, at_most
from mpexl.model.calculation import CONTACT_CM, MOBILE_CM
from mpexl.writing.exhibit import charts
from mpexl.writing.exhibit.columns import ratios
from mpexl.writing.exhibit.paper import Paper
from mpexl.writing.exhibit.subject import ModeLine, Subject, length
from mpexl.writing.exhibit.sweep import can_move, passes_at
from mpexl.writing.exhibit.tables import Column, text_column
from mpexl.writing.exhibit.text import MISSING, Text, strong

# Whom or what a distance is kept from, in English and in French.
PARTS = {
    "body": ("the body of any person", "le corps de toute personne"),
    "trunk": ("the head or trunk", "la tête ou le tronc"),
    "limb": ("the limbs", "les membres"),
    "occupational": ("the body of a trained operator", "le corps d’un opérateur formé"),
    "general": ("any member of the public", "toute personne du public"),
}
_TOUCHED = {"body": ("the body", "le corps")}
_TOUCHING_CM = 0.01  # stands for contact, since no formula takes a distance of 0


def touched_part(part: str) -> tuple[str, str]:
    """Give what one of the PARTS is called where the product may touch it."""
    return _TOUCHED.get(part, PARTS[part])


def write_shares(paper: Paper, subject: Subject) -> None:
    scopes = [scope for scope in subject.scopes if scope.total.ratio]
    if any(len(scope.total.modes) > 1 for scope in scopes):
        paper.picture(charts.shares_of_worst_sum(scopes), "Each mode's share of the worst sum")


def write_separation(paper: Paper, subject: Subject) -> None:
    if not subject.distances_cm or any(line.mode.implant for line in subject.lines):
        return
    paper.heading("Separation distance")
    kept = distances_to_keep(subject)
    if subject.verdict != "pass":
        unshown = "" if subject.seeks_gains else " Compliance is not shown."
        paper.say(f"The calculation is for {subject.separation}.{unshown}", keep=True)
    elif set(kept.values()) == {0}:
        touched = " or ".join(touched_part(part)[0] for part in kept)
        paper.say(f"No separation is needed: the result also holds in contact with {touched}.")
        return
    else:
        paper.say(
            [f"The minimum separation distance{subject.for_audience} is ", _least(kept), ", as evaluated."], keep=True
        )
    if scopes := [scope for scope in subject.scopes if len(scope.decided_by("density")) == len(scope.lines)]:
        columns = [
            text_column("Rule", [scope.title for scope in scopes]),
            ratios("Total ratio", [scope.total.ratio for scope in scopes]),
            Column("Total margin (dB)", [at_most(scope.total.margin_db) for scope in scopes]),
            Column("Calculated distance to limit (cm)", [at_least(scope.total.min_distance_cm) for scope in scopes]),
        ]
        near = any((scope.total.min_distance_cm or MOBILE_CM) < MOBILE_CM for scope in scopes)
        note = "A calculated distance below 20 cm does not permit closer use, which needs an evaluation as portable."
        paper.table(columns, "Distance at which the worst case reaches the limit", note if near else "")
    if can_move(subject.scopes[0].assessment) and not subject.is_worn:
        for title in dict.fromkeys(scope.assessment.rule.title for scope in subject.scopes):
            tiers = [scope for scope in subject.scopes if scope.assessment.rule.title == title]
            if png := charts.ratio_against_distance(tiers, subject.distances_cm):
                how = "by exemption below 20 cm" if subject.distances_cm[0] < MOBILE_CM else "by power density"
                paper.picture(png, f"Total ratio under {title}, {how}, with every mode at the same distance")


def _farthest_cm(subject: Subject, lines: list[ModeLine]) -> float | None:
    """Give one distance that holds for all these modes."""
    distances = []
    for line in lines:
        cm = subject.distance_cm(line)
        if line.result.regions and not cm:  # a dish that passes in every region is still a fixed device
            cm = MOBILE_CM
        distances.append(cm)
    return None if None in distances else max(cm or 0.0 for cm in distances)


def distances_to_keep(subject: Subject) -> dict[str, float | None]:
    """Give the distance to keep from each of the PARTS that was evaluated. It is 0 for a product that may touch it."""
    kept = _by_part_of_the_body(subject)
    if all(cm is not None and cm <= CONTACT_CM for cm in kept.values()) and _passes_in_contact(subject):
        kept = dict.fromkeys(kept, 0.0)
    if subject.has_one_of_two_tiers and "body" in kept:
        return {subject.scopes[0].assessment.tier: kept["body"]}
    return kept


def _passes_in_contact(subject: Subject) -> bool:
    """Tell whether the product passes against the body.

    The exemptions take their 5 mm threshold for any shorter distance, but a measurement holds only at its own.
    """
    return all(passes_at(scope.assessment, _TOUCHING_CM) for scope in subject.scopes)


def _by_part_of_the_body(subject: Subject) -> dict[str, float | None]:
    """Give the distance to keep, by part of the body. A limit for limbs says nothing about the head or trunk."""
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


def _least(kept: dict[str, float | None]) -> Text:
    """Give the distances to keep as words, such as "20 cm from the body of any person"."""
    parts: list[Text] = [
        [" and " if place else "", MISSING if cm is None else strong(length(cm)), f" from {PARTS[part][0]}"]
        for place, (part, cm) in enumerate(kept.items())
    ]
    return parts
