"""Tables and forms that give a power for each of several bands or radios, and so as many modes."""

from dataclasses import replace
from typing import NamedTuple

from mpexl.model.calculation import Band, Note
from mpexl.reading.language.bands import find_band, technologies
from mpexl.reading.regions.table import FIGURES, Column, Table


class _Radio(NamedTuple):
    """The band and the radios that a label names."""

    band: Band | None
    technologies: frozenset[str]

    @classmethod
    def of(cls, column: Column) -> "_Radio":
        return cls(column.label.band, technologies(column.label.text)) if column.kind in FIGURES else _EVERY_RADIO

    def covers(self, other: "_Radio") -> bool:
        """Whether nothing that the two name sets them apart: "2.4 GHz" covers "WLAN, 2412 MHz"."""
        other_band = self.band and other.band and not self.band.overlaps(other.band)
        other_radio = self.technologies and other.technologies and self.technologies.isdisjoint(other.technologies)
        return not (other_band or other_radio)


_EVERY_RADIO = _Radio(None, frozenset())


def by_band(table: Table) -> list[Table]:
    """Give a table for each band that has a power of its own, or else the table as it is."""
    powers = table.of_kind("power", "eirp", "erp")
    radios = list(dict.fromkeys(map(_Radio.of, powers)))
    if len(radios) < 2 or _EVERY_RADIO in radios:
        return [table]
    return [part for radio in radios if len(part := _part(table, radio, radios))]


def for_radio(column: Column, name: str) -> Column:
    """The column with the name of a radio or a band before its label."""
    label = column.label
    return replace(column, label=label._replace(text=f"{name} {label.text}", band=find_band(name)))


def _part(table: Table, wanted: _Radio, radios: list[_Radio]) -> Table:
    """The columns that are for one band or for all, and the rows that have a figure for that band."""
    paired = [(column, _Radio.of(column)) for column in table.columns]
    dedicated = [column for column, radio in paired if radio == wanted]
    used = [row for row in range(len(table)) if any(not column.slots[row].blank for column in dedicated)]
    columns = tuple(
        replace(column, slots=tuple(column.slots[row] for row in used or range(len(table))))
        for column, radio in paired
        if radio == wanted or (radio not in radios and radio.covers(wanted))
    )
    heading = Note(dedicated[0].headers[0], _name(dedicated[0], table))
    return replace(table, columns=columns, subtitles=(heading,) * len(used or table.subtitles), sums=())


def _name(column: Column, table: Table) -> str:
    """What a band's modes are called: the heading over its columns, or the words of a label that name it."""
    if table.block.layout == "table":
        return str(column.headers[0].content)
    radio = _Radio.of(column)
    named = [word.strip(",:()") for word in column.label.text.split() if technologies(word)]
    return " ".join([*named, f"{radio.band} MHz"] if radio.band else named) or column.label.text
