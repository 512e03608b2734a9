"""The reasons for which words about a radio are harmless, as `reasons.toml` lists them."""

import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Literal

Purpose = Literal["quotations", "words"]


@cache
def _rules(purpose: Purpose) -> list[tuple[str, list[list[str]]]]:
    """Load the reasons, each with its clauses. All clauses must hold, and one holds if any of its terms does."""
    text = files("mpexl.reading.ledger").joinpath("reasons.toml").read_text(encoding="utf-8")
    return [(reason, [clause.split("|") for clause in rule.split()]) for reason, rule in tomllib.loads(text)[purpose]]


@lru_cache(maxsize=4096)
def reason_for(purpose: Purpose, facts: frozenset[str]) -> str:
    """The reason of the first rule that the facts fit. It is empty if they are harmless for no reason."""

    def holds(term: str) -> bool:
        return term[1:] not in facts if term.startswith("!") else term in facts

    return next((reason for reason, rule in _rules(purpose) if all(any(map(holds, clause)) for clause in rule)), "")
