"""Whether a pass may stand. The reader only proposes; this module doubts whatever the reader has not earned.

1. Every cell is accounted for. What the ledger leaves unexplained is tried at its worst.
2. Relief needs evidence. The reader applies none without it, and here nothing unexplained can give any: each doubt
   has only a worse side.
3. The lab's arithmetic is the witness. A printed result or verdict that is worse than ours is tried too.

The doubts are ordinary ones, so the three readings still give the verdict. Nothing here looks at words or layouts.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mpexl.figures import one_line
from mpexl.model.calculation import Doubt, Mode, Shift
from mpexl.model.ledger import Discrepancy, Entry, Ledger, Role, Status, Threat
from mpexl.physics import from_db

UNPLACED_WORDS_DB = 6.0  # four chains in place of one
NOTICEABLE = 1.012  # a figure that is nearer to ours is ours, rounded to a tenth of a dB

_CLEAR = "If it is harmless, say so on the Answers sheet."
_TELL = f"If it bears on the exposure, put it in the table. {_CLEAR}"
_ADD = f"If it is a transmitter of this product, give it a row. {_CLEAR}"


class _Wording(NamedTuple):
    code: str  # of the finding
    worst_reading: str
    remedy: str


_WORDING: dict[Role, _Wording] = {
    "power": _Wording("higher_elsewhere", "the power", _TELL),
    "eirp": _Wording("higher_elsewhere", "the radiated power", _TELL),
    "gain": _Wording("higher_elsewhere", "the antenna gain", _TELL),
    "factor": _Wording("higher_elsewhere", "an addition to the power", _TELL),
    "duty": _Wording("higher_elsewhere", "the duty cycle", _TELL),
    "distance": _Wording("distances_differ", "a shorter distance", f"Make the two agree, or give --distance. {_CLEAR}"),
    "words": _Wording("not_understood", f"{UNPLACED_WORDS_DB:g} dB more", _TELL),
    "transmitter": _Wording("missing_transmitter", "a transmitter of unknown size", _ADD),
    "companion": _Wording("missing_transmitter", "a term of unknown size in the sum", _ADD),
}


def tried_as(threats: Iterable[Threat]) -> str:
    """The worst reading of something unexplained, in a few words."""
    return "tried as " + " and as ".join(dict.fromkeys(_WORDING[threat.role].worst_reading for threat in threats))


def worst_shift(threat: Threat, mode: Mode) -> Shift | None:
    """How a threat would change a mode, or None if it would make the mode no worse.

    Threats of one role are rivals: a mode has one gain, however many are mentioned, so only the worst of them counts.
    """
    match threat.role:
        case "transmitter":
            return Shift(power=math.inf, measured=math.inf)
        case "companion":
            return Shift(beside_unknown=True)
        case "distance":
            is_nearer = mode.distance_cm and threat.value * NOTICEABLE < mode.distance_cm.value
            return Shift(distance_cm=threat.value) if is_nearer else None
    factor = _factor(threat, mode)
    if not factor > NOTICEABLE:
        return None
    if threat.role in ("gain", "eirp"):
        return Shift(gain=factor, measured=_on_measurements(factor, mode), rivalry="gain")
    return Shift(power=factor, measured=_on_measurements(factor, mode), rivalry=threat.role)


def _on_measurements(factor: float, mode: Mode) -> float:
    """What a factor on the power makes of a mode's measured values. A field grows with its root."""
    if not mode.measurements:
        return 1.0
    are_fields = all(each.quantity in ("electric", "magnetic") for each in mode.measurements)
    return math.sqrt(factor) if are_fields else factor


def _factor(threat: Threat, mode: Mode) -> float:
    """By how much a threat would raise a mode's EIRP. It is NaN if the input that it would replace is not known."""
    power_mw = mode.power_mw.value if mode.power_mw else math.nan
    gain = mode.gain.value if mode.gain else math.nan
    replaced = {
        "power": power_mw,
        "eirp": mode.peak_eirp_mw,
        "gain": gain / mode.array_gain,
        "duty": mode.duty.value,
    }
    if threat.role == "words":
        return float(from_db(UNPLACED_WORDS_DB))
    return threat.value / (replaced.get(threat.role, 1.0) or math.nan)


def doubt_the_unexplained(ledger: Ledger, modes: list[Mode]) -> list[Doubt]:
    """Rule 1: a doubt for each way in which an unexplained entry would make some modes worse."""
    return [doubt for entry in ledger.of_status(Status.UNEXPLAINED) for doubt in doubts_of(entry, modes)]


def doubts_of(entry: Entry, modes: list[Mode]) -> Iterator[Doubt]:
    """Give the doubts that one unexplained entry raises: one for all the modes that it would shift alike."""
    shifted: dict[tuple[Role, Shift], list[int]] = defaultdict(list)
    for threat in entry.threats:
        for index in threat.modes:
            if shift := worst_shift(threat, modes[index]):
                shifted[threat.role, shift].append(index)
    subject = f'The {entry.aside} "{one_line(entry.text)}"' if entry.aside else f'"{one_line(entry.text)}"'
    for (role, shift), indices in shifted.items():
        code, reading, remedy = _WORDING[role]
        assumed = f"{subject} is not used in the calculation, and was tried as {reading}."
        yield Doubt(code, entry.source, assumed, remedy, tuple(indices), worse=shift, quiet=True)


def doubt_the_discrepancies(discrepancies: Iterable[Discrepancy]) -> list[Doubt]:
    """Rule 3: where the lab's result is worse than ours, the lab may know of something that we did not read."""
    remedy = "If the sheet is right, put what raises the exposure in the table. If it is wrong, correct it."
    return [
        Doubt(
            "worse_in_the_sheet",
            discrepancy.source,
            f"The sheet's own result ({discrepancy.text}) is worse than its inputs give. The inputs are used.",
            remedy,
            discrepancy.modes,
            worse=Shift(power=discrepancy.factor, rivalry="witness"),
            quiet=True,
        )
        for discrepancy in discrepancies
    ]
