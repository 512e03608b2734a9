"""The caution about a duty cycle that our own exhibit prints, which says nothing new when the exhibit is read back."""

import re

from mpexl.model.calculation import Mode

_BY_HABIT = re.compile(
    r"The duty cycle of (.{1,600}?) rests on how people use the device\. For the general population only timing that "
    r"is inherent in the device counts\.(?: Check that the regulator accepts it, or enter 100 %\.)?"
)
_JOINS_NAMES = re.compile(r"(?:[, ]|and|\d+ more)*")


def without_own_caution(text: str, modes: list[Mode]) -> str:
    """A text without that caution, if it has our very words and names only modes that get the same warning again."""
    plain = " ".join(text.split())
    caution = _BY_HABIT.search(plain)
    if not caution:
        return text
    names = {" ".join(mode.name.split()) for mode in modes if mode.duty_by_habit}
    names |= {name.partition(", ")[0] for name in names}  # an exhibit's table adds the antenna to a name
    rest = caution[1]
    for name in sorted(names, key=len, reverse=True):
        rest = rest.replace(name, " ")
    return plain.replace(caution[0], " ").strip() if names and _JOINS_NAMES.fullmatch(rest) else text
