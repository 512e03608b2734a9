"""The concepts of `words/sentences`, as a type, so that mypy catches a misspelt one."""

from typing import Literal

SentenceConcept = Literal[
    "FCC", "ISED", "EU", "ICNIRP", "MIC", "place", "rules", "general", "occupational", "for_workers", "limb", "trunk",
    "mobile", "portable", "worn", "simultaneous", "exclusive", "two_at_once", "multi_link",
    "dual", "not", "can", "and", "or",
    "with", "but", "all", "following", "others", "them", "except", "conditional", "must", "quoting", "keep", "within",
    "pass", "fail", "yes", "ditto", "filler", "UK", "China",
]  # fmt: skip
