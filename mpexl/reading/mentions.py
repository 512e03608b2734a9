"""Notes that describe another product than the rows do: one with a further transmitter, or one that is worn."""

import re
from collections.abc import Iterator

from mpexl.model.calculation import MOBILE_CM, Calculation, Doubt, Mode, Note, Shift, Source
from mpexl.model.findings import Finding
from mpexl.reading.language.bands import CELLULAR, technologies
from mpexl.reading.language.lexicon import concepts
from mpexl.reading.language.text import normalise
from mpexl.reading.modes.distance import CONTACT_CM

_NO_FACT = {"not", "exclusive", "conditional", "must", "quoting", "receive"}
_ABOUT_SOMETHING_ELSE = {"applicant", "laboratory", "signature"}
_NEGLIGIBLE = {"nfc"}  # labs leave it out of their sums, since its term is near a millionth
_IDENTICAL = re.compile(r"\b(two|three|four|[2-8]) (?:x )?identical\b")
_NUMBERS = {"two": 2, "three": 3, "four": 4}
_LONGEST_NOTE = 300  # characters


def check_mentions(calculation: Calculation, notes: list[Note], portable: Source | None) -> None:
    """`portable` is the cell that calls the device so."""
    facts = [note for note in notes if len(note.text) < _LONGEST_NOTE and not concepts(note.text) & _NO_FACT]
    for found in _strangers(facts, calculation):
        if isinstance(found, Doubt):
            calculation.doubts.append(found)
        else:
            calculation.findings.append(found)
    calculation.doubts += _copies(facts, calculation.modes)
    calculation.doubts += _portable_at_a_distance(portable, calculation.modes) if portable else ()


def _families(text: str) -> frozenset[str]:
    return frozenset("cellular" if name in CELLULAR else name for name in technologies(text))


def _families_of(mode: Mode) -> frozenset[str]:
    return _families(" ".join(mode.labels.values()))


def _strangers(facts: list[Note], calculation: Calculation) -> Iterator[Doubt | Finding]:
    """A technology that no row has. If a row names none, it may be that row's, which is worth only a warning."""
    modes = calculation.modes
    own = [_families_of(mode) for mode in modes]
    if not (ours := frozenset().union(*own)):
        return
    in_sums = {note.source for note in calculation.notes if not concepts(f"{note.text} {note.beside}") & _NO_FACT}
    for note in facts:
        named, said = _families(note.text), concepts(note.text)
        if not named - ours or said & _ABOUT_SOMETHING_ELSE:
            continue
        assumed = "This names a transmitter that has no row, and is not counted."
        is_declared = note.source in in_sums  # then it has a warning of its own
        if (is_declared or "ratio" in said) and all(own) and named - ours - _NEGLIGIBLE:
            beside = tuple(index for index, each in enumerate(own) if each & named or not named & ours)
            remedy, worse = "Add its row, or take it out of the note.", Shift(beside_unknown=True)
            yield Doubt("missing_transmitter", note.source, assumed, remedy, beside, worse=worse)
        elif not is_declared and (any(character.isdigit() for character in note.text) or "can" in said):
            message = f"{assumed} If it is in the product, add its row."
            yield Finding(code="not_understood", severity="warning", cell=str(note.source), message=message)


def _copies(facts: list[Note], modes: list[Mode]) -> Iterator[Doubt]:
    """Such as "two identical modules", of which only one has rows."""
    for note in facts:
        found = _IDENTICAL.search(normalise(note.text))
        if not found or not concepts(note.text) & {"module", "radio", "simultaneous"}:
            continue
        named = _families(note.text)
        meant = tuple(index for index, mode in enumerate(modes) if not named or named & _families_of(mode))
        if len({(modes[index].radio, modes[index].labels.get("module")) for index in meant}) == 1:
            assumed, worse = f'"{found[0]}" is counted once.', Shift(power=_NUMBERS.get(found[1]) or int(found[1]))
            yield Doubt("total_power_assumed", note.source, assumed, "Give each its own row.", meant, worse=worse)


def _portable_at_a_distance(source: Source, modes: list[Mode]) -> Iterator[Doubt]:
    """If some rows are for use on the body, the others are at their distance on purpose."""
    if all(mode.distance_stated and mode.distance_cm and mode.distance_cm.value >= MOBILE_CM for mode in modes):
        assumed = "The device is called portable, but the calculation is for 20 cm or more, which is used."
        remedy, worse = "Make the two agree, or give --distance.", Shift(distance_cm=CONTACT_CM)
        yield Doubt("distances_differ", source, assumed, remedy, tuple(range(len(modes))), None, worse, "warning")
