"""Whose limits the results on a sheet refer to, where only the sheet's name says so."""

from collections.abc import Iterable
from typing import cast

from mpexl.reading.language.labels import read_label
from mpexl.reading.language.lexicon import Concept


def authorities_by_sheet(sheets: Iterable[str]) -> dict[str, Concept]:
    """The regulator that each sheet is named after, such as "FCC" and "ISED", if the names tell sheets apart."""
    named = {sheet: cast(Concept, authority) for sheet in sheets if (authority := read_label(sheet).authority)}
    return named if len(set(named.values())) > 1 else {}
