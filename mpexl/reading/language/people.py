"""The tier that a short text names, by its own name or by the people that it is for."""

import re
from functools import lru_cache

from mpexl.model.scope import Tier
from mpexl.reading.language.lexicon import sure_concepts
from mpexl.reading.language.text import normalise

_OPERATOR = re.compile(r"\b(?:operators?|drivers?|trained (?:users?|personnel)|installers?|technicians?)\b")
_PUBLIC = re.compile(r"\b(?:passengers?|pedestrians?|passers?.by)\b")
_ANOTHER_SENSE = re.compile(r"public safety|general (?:purpose|remark|note|info)|\w+[- ]controlled(?<!un-controlled)$")


@lru_cache(maxsize=4096)
def tier_of(text: str, operators_work: bool = True) -> Tier | None:
    """The one tier that a text names. An operator is a worker only if `operators_work`."""
    plain = normalise(text)
    said = sure_concepts(text if "occupational" in plain else _ANOTHER_SENSE.sub(" ", plain))
    public = "general" in said or bool(_PUBLIC.search(plain))
    workers = "occupational" in said or (operators_work and not public and bool(_OPERATOR.search(plain)))
    if public == workers or "not" in said:
        return None
    return "general" if public else "occupational"
