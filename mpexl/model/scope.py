"""Which rules and which tier a mode is for."""

from typing import Literal, NamedTuple

Tier = Literal["general", "occupational"]


class Scope(NamedTuple):
    """The markets and the tier that a row is for. What it leaves open, it is for all of."""

    authorities: frozenset[str] = frozenset()  # such as FCC, ISED and EU
    tier: Tier | None = None

    def covers(self, authority: str | None, tier: Tier) -> bool:
        return (not self.authorities or authority in self.authorities) and self.tier in (None, tier)
