"""Whether a table of modes needs a column for their radios."""

from collections.abc import Iterable
from typing import Protocol


class _NamedMode(Protocol):
    """A mode as it was read, or its result."""

    name: str
    radio: str


def needs_radio_column(modes: Iterable[_NamedMode]) -> bool:
    """Tell whether a column of radios would say more than the names of the modes do."""
    return any(mode.radio not in mode.name for mode in modes)
