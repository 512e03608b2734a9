"""Whose limits the results on a sheet refer to, where only the sheet's name says so."""

from collections.abc import Iterable

from mpexl.reading.language.labels import read_label


def authorities_by_sheet(sheets: Iterable[str]) -> dict[str, str]:
    """The regulator that each sheet is named after, such as "FCC" and "ISED", if the names tell sheets apart."""
    named = {sheet: authority for sheet in sheets if (authority := read_label(sheet).authority)}
    return named if len(set(named.values())) > 1 else {}
