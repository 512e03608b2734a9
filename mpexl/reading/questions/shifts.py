"""Another reading of a mode: in words, and made the reported one."""

import math

from mpexl import physics
from mpexl.figures import figure, listed
from mpexl.model.calculation import Mode, Shift
from mpexl.term import Term

_LEFT_OUT = 1e-9  # a smaller factor on the power stands for a mode that is not there
_OF_THE_DUTY = ("duty_applied", "duty_direction", "duty_unknown")
_ALL_THE_TIME = 1 + 1e-9  # the highest duty cycle, with the error of a product of floats
_LONGEST_DISTANCE_CM = 1e5  # a longer one stands for whatever distance passes


def leaves_out(shift: Shift) -> bool:
    """Whether a shift stands for a mode that is not there."""
    return shift.power < _LEFT_OUT


def can_be_applied(shift: Shift) -> bool:
    """Whether a shift has a size, and so can become the reported reading. One without can only be tried."""
    is_a_distance = (shift.distance_cm or 0) < _LONGEST_DISTANCE_CM
    return math.isfinite(shift.power * shift.gain * shift.measured) and is_a_distance and not shift.beside_unknown


def described(shift: Shift) -> str:
    """What a shift changes, in words such as "the gain is 3.01 dB higher"."""
    if leaves_out(shift):
        return "the row is left out"
    factors = {"power": shift.power, "gain": shift.gain}
    if shift.power == shift.gain == 1:
        factors["measured value"] = shift.measured
    changes = [
        f"the {name} is {figure(abs(physics.to_db(factor)), 3)} dB {'higher' if factor > 1 else 'lower'}"
        for name, factor in factors.items()
        if not math.isclose(factor, 1)
    ]
    if shift.distance_cm is not None:
        changes.append(f"the distance is {figure(shift.distance_cm)} cm")
    if shift.band:
        changes.append(f"the frequency is {shift.band} MHz")
    return listed(changes) or "nothing changes"


def apply_shift(mode: Mode, shift: Shift, code: str = "") -> None:
    """Change a mode for good. `code` is that of the doubt, which may tell which input a factor belongs to."""
    if code in _OF_THE_DUTY and mode.duty.value * shift.power <= _ALL_THE_TIME:
        mode.duty = Term(min(mode.duty.value * shift.power, 1.0))
    elif code == "loss_applied" and math.isclose(mode.loss.value, shift.power):
        mode.loss = Term(1.0)
    elif mode.power_mw and shift.power != 1:
        mode.power_mw *= shift.power
        mode.powers_mw.append((mode.power_mw.value, mode.power_mw.value))
    if mode.gain and shift.gain != 1:
        mode.gain *= shift.gain
        mode.gains.append((mode.gain.value, mode.gain.value))
        if code == "correlation_assumed":
            mode.array_gain *= shift.gain
    if mode.measured and shift.measured != 1:
        mode.measured, *others = (each._replace(value=each.value * shift.measured) for each in mode.measurements)
        mode.also_measured = tuple(others)
    if shift.distance_cm is not None:
        former_cm = (
            mode.distance_cm.value if mode.distance_cm else None
        )  # the lab's results are still for that distance
        mode.printed = [each._replace(at_cm=each.at_cm or former_cm) for each in mode.printed]
        mode.distance_cm, mode.distance_stated = Term(shift.distance_cm), True
    mode.band = shift.band or mode.band
    pin(mode)


def pin(mode: Mode) -> None:
    """Have the annotated copy ask for a new run when an input of the mode is edited, since an answer may lapse."""
    mode.parsed += [source for source in mode.linked if source not in mode.parsed]
