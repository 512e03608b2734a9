"""Whether a text mentions a special subject, such as a dish or an implant. The words are in `topics.toml`."""

import re
from functools import lru_cache
from typing import Literal

from mpexl.reading.language.text import data_file, normalise

Subject = Literal[
    "aperture", "other_antenna", "diameter", "side", "feed", "efficiency", "habit", "implant", "implants",
    "beside_an_implant", "charger", "coil_gap", "people", "probe_position",
]  # fmt: skip

_SUBJECTS, _REGIONS = (
    {name: re.compile(re.sub(r"\n *", "", pattern)) for name, pattern in data_file("topics.toml")[part].items()}
    for part in ("subjects", "regions")
)


@lru_cache(maxsize=8192)
def mentions(text: str, subject: Subject) -> bool:
    return _SUBJECTS[subject].search(normalise(text)) is not None


def before(text: str, subject: Subject) -> str:
    """The part of a text that comes before its first mention of a subject."""
    return _SUBJECTS[subject].split(normalise(text), maxsplit=1)[0]


@lru_cache(maxsize=1024)
def region_in(text: str) -> str | None:
    """The place before an aperture antenna that a label names, as the kind of the density that is printed for it."""
    plain = normalise(text)
    return next((name for name, pattern in _REGIONS.items() if pattern.search(plain)), None)
