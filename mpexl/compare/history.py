"""What changed between two revisions of a workbook, as an engineer writes it in a report's table of revisions.

However much changed, the sentence stays short: modes with the same change share a clause, and many are only counted.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from mpexl.compare.chains import changed_parts, follows_from_parts
from mpexl.compare.pairing import grouped
from mpexl.compare.results import match_modes
from mpexl.evaluation.headroom import decibels
from mpexl.figures import UNKNOWN, counted, figure, listed, ratio
from mpexl.model.calculation import Mode
from mpexl.model.findings import Verdict, gravest
from mpexl.pipeline import Study
from mpexl.term import Term
from mpexl.writing.provenance import figures_of

_MOST_NAMED = 3  # modes in a clause, clauses about a quantity, and rules added; more are counted
_LONGEST_NAME = 50  # characters
_DIGITS = 6
_DETAILS = {
    "product": "model",
    "fcc_id": "FCC ID",
    "ic_id": "IC number",
    "pmn": "PMN",
    "hvin": "HVIN",
    "fvin": "FVIN",
    "applicant": "applicant",
}
_MEASURED = {
    "sar": ("SAR", "W/kg"),
    "density": ("measured density", "mW/cm²"),
    "electric": ("electric field", "V/m"),
    "magnetic": ("magnetic field", "A/m"),
}
_UNCHANGED = "No change to the inputs or the results."


class _Entry(NamedTuple):
    """A mode, under a name that tells it from the workbook's others."""

    name: str
    mode: Mode
    inputs: dict[tuple[str, str], float | str | None]  # by quantity and unit


class _Change(NamedTuple):
    entry: _Entry
    quantity: str  # such as "power", or "chain 1 power"
    old: float | str | None
    new: float | str | None

    @property
    def verb(self) -> str:
        if isinstance(self.old, float) and isinstance(self.new, float):
            return "raised" if self.new > self.old else "lowered"
        return "given" if self.old is None else "removed" if self.new is None else "changed"


class _Result(NamedTuple):
    """Of all products, under one rule and tier."""

    name: str
    title: str
    highest_ratio: float | None
    verdict: Verdict


def changes_in_words(old: Study, new: Study) -> str:
    """Give a sentence such as "802.11n power raised from 20 to 21 dBm; highest FCC ratio 0.41 → 0.52."."""
    pairs = _pairs(old, new)
    kept = [(before, after) for before, after in pairs if before and after]
    came_or_went = [
        *_modes([after.name for before, after in pairs if after and not before], "added"),
        *_modes([before.name for before, after in pairs if before and not after], "removed"),
        *_renamed(kept),
    ]
    clauses = [*_details(old, new), *_inputs(kept), *came_or_went]
    if not came_or_went and _sums(old) != _sums(new):  # a new mode makes new sums, which need no word of their own
        clauses.append("simultaneous transmission changed")
    clauses += _results(old, new)
    if not clauses:
        return _UNCHANGED
    sentence = "; ".join(clauses) + "."
    begins_with_a_name = any(entry and sentence.startswith(entry.name) for pair in pairs for entry in pair)
    return sentence if begins_with_a_name else sentence[0].upper() + sentence[1:]


def _pairs(old: Study, new: Study) -> list[tuple[_Entry | None, _Entry | None]]:
    """Pair the modes as `diff` does."""
    before, after = (figures_of(each.result, each.outcome.case.calculation) for each in (old, new))
    entries = dict(zip(map(id, before.modes + after.modes), _entries(old) + _entries(new), strict=True))
    return [(entries.get(id(first)), entries.get(id(second))) for first, second in match_modes(before, after)]


def _entries(study: Study) -> list[_Entry]:
    """Give the modes in the order of the result."""
    case = study.outcome.case
    modes = [case.calculation.modes[index] for product in case.products for index in product.modes]
    records = [record for product in study.result.products for record in product.modes]
    return [
        _Entry(name, mode, _inputs_of(mode, record.distance_cm))
        for name, mode, record in zip(_distinct_names(modes), modes, records, strict=True)
    ]


def _distinct_names(modes: list[Mode]) -> list[str]:
    """Add to a name that several modes have whatever tells them apart."""
    traits: list[Callable[[Mode], str]] = [
        lambda mode: mode.labels.get("product", ""),
        lambda mode: "/".join(sorted(mode.scope.authorities)),
        lambda mode: mode.labels.get("radio", ""),
        lambda mode: mode.labels.get("antenna", ""),
        lambda mode: mode.labels.get("condition", ""),
        lambda mode: f"{mode.band} MHz" if mode.band else "",
    ]
    more: list[tuple[str, ...]] = [()] * len(modes)
    for trait in traits:
        for places in grouped(range(len(modes)), lambda place: (modes[place].name, more[place])).values():
            if len({trait(modes[place]) for place in places}) > 1:
                for place in places:
                    more[place] += (trait(modes[place]),)
    extras = (", ".join(filter(None, own)) for own in more)
    return [f"{mode.name} ({extra})" if extra else mode.name for mode, extra in zip(modes, extras, strict=True)]


def _inputs_of(mode: Mode, distance_cm: float | None) -> dict[tuple[str, str], float | str | None]:
    """Give a mode's inputs in the units of a data sheet, rounded as they are printed."""

    def level(term: Term | None) -> float | None:
        return round(decibels(term.value), 2) + 0.0 if term and 0 < term.value < math.inf else None

    def rounded(value: float | None) -> float | None:
        return None if value is None else float(f"{value:.{_DIGITS}g}")

    inputs: dict[tuple[str, str], float | str | None] = {
        ("frequency", "MHz"): str(mode.band) if mode.band else None,
        ("power", "dBm"): level(mode.power_mw),
        # The gain of a mode without a power was never read, which is no change of the gain.
        **({("gain", "dBi"): level(mode.gain)} if mode.power_mw else {}),
        ("loss", "dB"): level(mode.loss),
        ("duty cycle", "%"): rounded(mode.duty.value * 100),
        ("distance", "cm"): rounded(distance_cm),
        **dict.fromkeys(_MEASURED.values()),
    }
    for each in sorted(mode.measurements, key=lambda each: each.value.value):  # the highest of a kind stays
        inputs[_MEASURED[each.quantity]] = rounded(each.value.value)
    return inputs


def _inputs(kept: list[tuple[_Entry, _Entry]]) -> Iterator[str]:
    for key in dict.fromkeys(key for pair in kept for entry in pair for key in entry.inputs):
        quantity, unit = key
        changes = [change for before, after in kept for change in _changes(key, before, after)]
        alike = list(grouped(changes, lambda change: (change.quantity, change.old, change.new)).values())
        if len(alike) > _MOST_NAMED:
            yield _many_changes(quantity, unit, changes)
            continue
        for own in alike:
            names = [change.entry.name for change in own]
            if names == [_named(names)]:
                subject = f"{names[0]} {own[0].quantity}"
            else:
                subject = f"{own[0].quantity} of {'all modes' if len(own) == len(kept) else _named(names)}"
            yield f"{subject} {_from_to(own[0], unit)}"


def _changes(key: tuple[str, str], before: _Entry, after: _Entry) -> Iterator[_Change]:
    """Give the changes of one quantity of a mode: those of its chains, and its own unless it follows from them."""
    quantity, _ = key
    if key not in before.inputs or key not in after.inputs:
        return
    for part in changed_parts(quantity, before.mode, after.mode):
        yield _Change(after, part.name, part.old_db, part.new_db)
    if before.inputs[key] != after.inputs[key] and not follows_from_parts(quantity, before.mode, after.mode):
        yield _Change(after, quantity, before.inputs[key], after.inputs[key])


def _from_to(change: _Change, unit: str) -> str:
    old, new = (figure(value, _DIGITS) if isinstance(value, float) else value for value in (change.old, change.new))
    if old is None:
        return f"given as {new} {unit}"
    return "removed" if new is None else f"{change.verb} from {old} to {new} {unit}"


def _many_changes(quantity: str, unit: str, changes: list[_Change]) -> str:
    """Count the modes for each direction of change, and give the largest step of a level."""
    parts = []
    for verb, own in grouped(changes, lambda change: change.verb).items():
        steps = [abs(c.new - c.old) for c in own if isinstance(c.new, float) and isinstance(c.old, float)]
        sizes = {f"{round(step, 2):g}" for step in steps}
        by = ""
        if steps and unit.startswith("dB"):
            by = f" {'by up to' if len(sizes) > 1 else 'by'} {round(max(steps), 2):g} dB"
        parts.append(f"{verb}{by} in {counted(len({id(change.entry) for change in own}), 'mode')}")
    return f"{quantity} {listed(parts)}"


def _named(names: list[str]) -> str:
    is_short = len(names) <= _MOST_NAMED and all(len(name) <= _LONGEST_NAME for name in names)
    return listed(names) if is_short and len(set(names)) == len(names) else counted(len(names), "mode")


def _modes(names: list[str], verb: str) -> list[str]:
    return [f"{_named(names)} {verb}"] if names else []


def _renamed(kept: list[tuple[_Entry, _Entry]]) -> list[str]:
    """A mode without a name is called after its frequency, whose change is told already."""
    renamed = [(old, new) for old, new in kept if old.mode.name != new.mode.name and "named" in new.mode.labels]
    if len(renamed) == 1 and all(len(entry.name) <= _LONGEST_NAME for entry in renamed[0]):
        return [f"{old.name} renamed {new.name}" for old, new in renamed]
    return [f"{counted(len(renamed), 'mode')} renamed"] if renamed else []


def _sums(study: Study) -> set[frozenset[tuple[str, int]]]:
    """Give what transmits together, in a form that the order of the rows does not change."""
    labels = (each.label for product in study.outcome.case.products for each in product.combinations.reported)
    return {frozenset(Counter(label.split(" + ")).items()) for label in labels}


def _details(old: Study, new: Study) -> Iterator[str]:
    before, after = (each.outcome.case.calculation.details for each in (old, new))
    for kind, name in _DETAILS.items():
        if kind in before and kind in after and before[kind] != after[kind]:
            is_short = max(len(before[kind]), len(after[kind])) <= _LONGEST_NAME
            yield f"{name} changed from {before[kind]} to {after[kind]}" if is_short else f"{name} changed"


def _results(old: Study, new: Study) -> Iterator[str]:
    before, after = _by_rule(old), _by_rule(new)
    for verb, own, other in (("added", after, before), ("removed", before, after)):
        if titles := [result.title for key, result in own.items() if key not in other]:
            yield f"{listed(titles) if len(titles) <= _MOST_NAMED else counted(len(titles), 'rule')} {verb}"
    yield from filter(None, (_moved(before[key], after[key]) for key in after if key in before))


def _moved(old: _Result, new: _Result) -> str:
    """Say how the highest ratio and the verdict under a rule changed. An incomplete result has no ratio to quote."""
    verdicts = f"{old.verdict.label} → {new.verdict.label}" if old.verdict is not new.verdict else ""
    was, now = ratio(old.highest_ratio), ratio(new.highest_ratio)
    if was == now or UNKNOWN in (was, now) or Verdict.INCOMPLETE in (old.verdict, new.verdict):
        return verdicts and f"{new.name} result {verdicts}"
    ratios = f"highest {new.name} ratio {was} → {now}"
    return f"{ratios} ({verdicts})" if verdicts else ratios


def _by_rule(study: Study) -> dict[tuple[str, str], _Result]:
    rules = {each.rule.id: each.rule for own in study.outcome.assessments for each in own}
    authorities = Counter(rule.authority for rule in rules.values())
    totals = (total for product in study.result.products for total in product.totals)
    found = {}
    for own in grouped(totals, lambda total: (total.rule, total.exposure)).values():
        rule, tier = rules[own[0].rule], " occupational" if own[0].exposure == "occupational" else ""
        found[rule.id, tier] = _Result(
            (rule.authority if authorities[rule.authority] == 1 else rule.title) + tier,
            f"{rule.title} for{tier} exposure" if tier else rule.title,
            max((total.highest_ratio for total in own if total.highest_ratio is not None), default=None),
            gravest(total.verdict for total in own),
        )
    return found
