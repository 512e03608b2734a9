"""Modes and sums matched by identity, and how their figures differ."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Literal

from mpexl.compare.alignment import RowPair, SheetRow
from mpexl.compare.contents import same_value
from mpexl.compare.pairing import grouped
from mpexl.model.changes import (
    QUANTITIES,
    WORST_CASE,
    FigureChange,
    Figures,
    ModeFigures,
    ModePair,
    Rated,
    ResultChange,
    SumFigures,
)
from mpexl.sheets.addresses import parse_area

NO_FIGURES = Figures(None, [], [], [])

# From the surest sign that two rows are one mode to the weakest. The last three find a mode that was renamed.
_IDENTITIES = (
    ("name", "radio", "sheet", "inputs"),
    ("name", "radio", "inputs"),
    ("name", "radio", "sheet", "band", "gain_dbi", "distance_cm"),
    ("name", "radio", "sheet", "band", "power_mw"),
    ("name", "radio", "sheet", "band"),
    ("name", "radio", "band"),
    ("name", "band"),
    ("name", "radio", "power_mw", "gain_dbi"),
    ("name", "radio"),
    ("name",),
    ("cell", "inputs"),
    ("inputs",),
    ("cell", "band"),
)


def match_modes(old: Figures, new: Figures) -> list[ModePair]:
    """Pair the old modes with the new ones. They come in the new order, and then those that were removed."""
    by_product = all(any(mode.product for mode in side.modes) for side in (old, new))
    olds, news = ({place: _traits(mode) for place, mode in enumerate(side.modes)} for side in (old, new))
    partners: dict[int, int] = {}
    for identity in _IDENTITIES:
        names = ("product", *identity) if by_product else identity
        candidates = grouped(news, _key(news, names))
        for key, places in grouped(olds, _key(olds, names)).items():
            for before, after in zip(places, candidates.get(key, ()), strict=False):
                partners[after] = before
                del olds[before], news[after]
    pairs: list[ModePair] = [
        (old.modes[partners[place]] if place in partners else None, mode) for place, mode in enumerate(new.modes)
    ]
    return [*pairs, *((old.modes[place], None) for place in olds)]


def _traits(mode: ModeFigures) -> dict[str, Hashable]:
    inputs = {name: None if value is None else f"{value:.9g}" for name, value in mode.inputs.items()}
    return {
        **inputs,
        "inputs": tuple(map(inputs.get, QUANTITIES)),
        "band": (inputs["f_low_mhz"], inputs["f_high_mhz"]),
        "product": mode.product,
        "name": " ".join(mode.name.casefold().split()),
        "radio": mode.radio,
        "cell": mode.cell,
        "sheet": _row(mode).sheet,
    }


def _key(traits: dict[int, dict[str, Hashable]], names: Sequence[str]) -> Callable[[int], Hashable]:
    return lambda place: tuple(traits[place][name] for name in names)


def _row(mode: ModeFigures) -> SheetRow:
    sheet, _, cell = mode.cell.rpartition("!")
    area = parse_area(cell)
    return SheetRow(sheet, area.top if area else 0)


def rows_of(pairs: list[ModePair]) -> list[RowPair]:
    """Pair the rows of the modes that have a row to themselves. There are none if no mode is on both sides."""
    rows = [(old and _row(old), new and _row(new)) for old, new in pairs]
    olds, news = Counter(old for old, _ in rows), Counter(new for _, new in rows)
    if not any(old and new for old, new in rows):
        return []
    return [(old, new) for old, new in rows if (not old or olds[old] == 1) and (not new or news[new] == 1)]


def mode_changes(pairs: list[ModePair]) -> list[ResultChange]:
    changes = []
    for old, new in pairs:
        before, after = (mode.inputs if mode else {} for mode in (old, new))
        figures = [
            FigureChange(quantity=name, old=before.get(name), new=after.get(name))
            for name in QUANTITIES
            if (name in before or not old)  # an earlier release may not have recorded it
            and not same_value(before.get(name), after.get(name))
        ]
        figures += _ratio_changes(old.rated if old else [], new.rated if new else [])
        if figures and (mode := new or old):
            changes.append(
                ResultChange(
                    kind=_kind(old, new),
                    product=mode.product,
                    name=mode.name,
                    old_cell=old.cell if old else None,
                    new_cell=new.cell if new else None,
                    figures=figures,
                )
            )
    return changes


def sum_changes(old: Figures, new: Figures) -> list[ResultChange]:
    """Give the changes in each product's worst case, and in each combination where there are several."""
    olds, news = grouped(old.sums, _combination), grouped(new.sums, _combination)
    counts = [Counter(first.product for first, *_ in side.values() if first.label) for side in (olds, news)]
    changes = []
    for key, (first, *_) in (olds | news).items():
        before, after = ([each.rated for each in side.get(key, ())] for side in (olds, news))
        is_listed = first.label is None or any(count[first.product] > 1 for count in counts)
        if is_listed and (figures := list(_ratio_changes(before, after))):
            name = first.label or WORST_CASE
            changes.append(ResultChange(kind=_kind(before, after), product=first.product, name=name, figures=figures))
    return sorted(changes, key=lambda change: change.name == WORST_CASE)


def _combination(summed: SumFigures) -> Hashable:
    return summed.product, summed.label and tuple(sorted(summed.label.split(" + ")))


def _kind(old: object, new: object) -> Literal["changed", "added", "removed"]:
    if old and new:
        return "changed"
    return "added" if new else "removed"


def _ratio_changes(old: list[Rated], new: list[Rated]) -> Iterator[FigureChange]:
    olds, news = ({(each.rule, each.exposure): (each.ratio, each.verdict) for each in side} for side in (old, new))
    for scope in olds | news:
        (before, was), (after, now) = olds.get(scope, (None, None)), news.get(scope, (None, None))
        if was != now or not same_value(before, after):
            rule, exposure = scope
            yield FigureChange(
                quantity="ratio", rule=rule, exposure=exposure, old=before, new=after, old_verdict=was, new_verdict=now
            )
