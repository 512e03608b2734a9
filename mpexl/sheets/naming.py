"""Sheet names that Excel accepts."""

import re
from collections.abc import Iterable
from itertools import chain, count

_MAX_LENGTH = 31  # in UTF-16 units
_FORBIDDEN = re.compile(r"[\[\]:*?/\\\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_RESERVED = "history"


def free_sheet_name(wanted: str, taken: Iterable[str]) -> str:
    """Give `wanted` if it is valid and not taken in any letter case, or else the nearest name that is."""
    used = {_RESERVED, *(name.casefold() for name in taken)}
    stem = _FORBIDDEN.sub("_", wanted)
    suffixes = chain([""], (f" ({number})" for number in count(2)))
    names = ((_cut(stem, _MAX_LENGTH - len(suffix)).strip("'") or "Sheet") + suffix for suffix in suffixes)
    return next(name for name in names if name.casefold() not in used)


def _cut(text: str, units: int) -> str:
    return text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore")
