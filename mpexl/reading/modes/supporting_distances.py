"""The distances that supporting rows give, which go to the modes once it is known whom each mode is for.

A report with a chapter for each market or tier has the same names in each. Keeping a distance from a mode is relief, so
it takes words that give the distance to another market or tier, and modes of that one's own.
"""

from functools import lru_cache

from mpexl.model.calculation import Shift
from mpexl.model.scope import Scope
from mpexl.reading.language.markets import markets_in
from mpexl.reading.language.people import tier_of
from mpexl.reading.language.text import normalise
from mpexl.reading.modes.distance import SAME_DISTANCE
from mpexl.reading.modes.record import DistanceElsewhere, Record
from mpexl.reading.plans.figure import RowEntry
from mpexl.reading.plans.plan import BY_CAPTION
from mpexl.term import Term


def distance_of(row: Record) -> DistanceElsewhere | None:
    """The distance that a supporting row states, with the markets and the tier that it is given for."""
    distance_cm = row.mode.distance_cm
    if not (row.mode.distance_stated and distance_cm):
        return None
    captions = [entry for entry in row.entries.get("distance", ()) if entry.column.rule == BY_CAPTION]
    if captions:  # the table only borrows them, perhaps from another chapter
        texts = [text for entry in captions for text in _words_around(entry)]
    else:
        title = row.plan.title.text if row.plan.title else ""
        limits = row.plan.of_kind("limit", "field_limit", "threshold")
        texts = [f"{title} {column.label.text}" for column in limits] or [title]
    return DistanceElsewhere(row, distance_cm.value, _scope_named_by(tuple(texts)))


def _words_around(caption: RowEntry) -> list[str]:
    """The sentences of a caption's cell that have its figure, or else its label."""
    sentences = str(caption.slot.source.content).split(". ")
    with_figure = [sentence for sentence in sentences if caption.slot.text in normalise(sentence)]
    return [f"{caption.label.text} {sentence}" for sentence in with_figure] or [caption.label.text]


@lru_cache(maxsize=256)
def _scope_named_by(texts: tuple[str, ...]) -> Scope:
    """All that some texts are for. One that names no market is for every market, and likewise with the tier."""
    markets = [markets_in(text) for text in texts]
    tiers = [{tier_of(word) for word in text.split()} - {None} for text in texts]
    has_one_tier = len(tiers[0]) == 1 and all(named == tiers[0] for named in tiers)
    authorities = frozenset().union(*markets) if all(markets) else frozenset()
    return Scope(authorities, tiers[0].pop() if has_one_tier else None)


def take_distances(records: list[Record]) -> None:
    """Give each mode the distances of its supporting rows, but for those of another market or tier."""
    markets_with_modes = frozenset().union(*{record.mode.scope.authorities for record in records})
    for record in records:
        for distance in record.distances_elsewhere:
            if not _is_for_others(distance.scope, record.mode.scope, markets_with_modes):
                _take(record, distance.row, distance.cm)


def _is_for_others(given: Scope, mode: Scope, markets_with_modes: frozenset[str]) -> bool:
    """Whether a distance says nothing of a mode. A market with no modes of its own is judged on all the others'."""
    if given.tier and mode.tier and given.tier != mode.tier:
        return True
    if not (given.authorities and mode.authorities):
        return False
    return given.authorities <= markets_with_modes - mode.authorities


def _take(backed: Record, row: Record, cm: float) -> None:
    """Use a row's distance for a mode that states none, or else try it if it is shorter than the mode's."""
    mode, current = backed.mode, backed.mode.distance_cm
    is_same_sheet = row.mode.source.sheet == mode.source.sheet
    if not mode.distance_stated and (not current or cm <= current.value or is_same_sheet or _shows(row, backed, cm)):
        mode.distance_cm, mode.distance_stated = Term(cm), True
        backed.doubts = [doubt for doubt in backed.doubts if doubt.code != "distance_assumed"]
    elif current and cm < current.value / SAME_DISTANCE:
        worse = Shift(distance_cm=cm)
        assumed = f"The distance of {mode.name} is taken from its own row, although this table has a shorter one."
        if all(doubt.worse != worse for doubt in backed.doubts):
            backed.doubt("distances_differ", row.mode.source, assumed, "Make the two agree.", worse=worse)


def _shows(row: Record, backed: Record, cm: float) -> bool:
    """Whether the row's results follow from the mode's EIRP at that distance."""
    return bool(backed.eirp_mw and row.witness.at_distance(backed.eirp_mw, cm))
