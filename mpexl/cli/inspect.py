"""The inspect command."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mpexl.cli import options
from mpexl.cli.results import new_table, show_findings
from mpexl.cli.terminal import console, plain
from mpexl.errors import OutputError
from mpexl.figures import UNKNOWN, counted, figure, one_line
from mpexl.model.radio_column import needs_radio_column

if TYPE_CHECKING:
    from rich.console import Console

    from mpexl.model.calculation import Calculation, Mode
    from mpexl.model.ledger import Ledger
    from mpexl.pipeline import Study

File = Annotated[Path, typer.Argument(metavar="FILE", help="One workbook.")]
NewProfile = Annotated[
    Path | None, typer.Option("--write-profile", metavar="FILE", help="Write a profile to start from, as a new .toml.")
]
_MOST_MODES, _MOST_CELLS, _MOST_SOURCES, _MOST_UNEXPLAINED = 40, 3, 12, 100
_LONGEST_NOTE, _LONGEST_UNEXPLAINED = 100, 200  # in characters


def inspect(file: File, write_profile: NewProfile = None, profile: options.Profile = None) -> None:
    """Show what is read from which cell. If that is wrong, correct it once for all of a lab's files in a profile."""
    from mpexl import pipeline
    from mpexl.choices import choose_options
    from mpexl.reading import draft_profile, labels_of
    from mpexl.sheets import open_book, read_file, write_atomically

    if write_profile and os.path.lexists(write_profile):
        raise OutputError(f"{write_profile} exists already. Give another name, or edit that file.")
    chosen, book, out = choose_options(profile=profile), open_book(read_file(file), str(file)), console()
    calculation = pipeline.read(book, chosen)
    if calculation.modes:
        _show_reading(out, pipeline.study(book, chosen))
    else:
        out.print(plain(f"{file}: no table or form with a power, an EIRP or a field strength was found."))
        _show_rows(out, "These may be its labels", ["Label", "Read as"], [*labels_of(book, calculation).items()])
    if write_profile:
        write_atomically(write_profile, draft_profile(book, calculation).encode())
        out.print(plain(f'Wrote {write_profile}. Edit it, then add: --profile "{write_profile}"'), soft_wrap=True)
    else:
        out.print("To correct a meaning, add --write-profile lab.toml and edit that file.", style="dim")


def _show_reading(out: "Console", study: "Study") -> None:
    calculation = study.outcome.case.calculation
    for block in calculation.blocks:
        out.print(plain(f"{block.sheet}: a {block.layout}, down to row {block.bottom}."))
    out.print()
    labels: dict[tuple[str, str, str], str] = {}
    for each in calculation.understood:
        if each.label:
            labels.setdefault((each.label, each.meaning, each.rule), str(each.source))
    _show_rows(out, "Labels", ["Cell", "Label", "Read as", "By"], [(cell, *row) for row, cell in labels.items()])
    notes = {each.source: each.meaning for each in calculation.understood if not each.label}
    notes |= {source: meaning for each in study.outcome.case.products for source, meaning in each.read_as.items()}
    rows = [
        (str(source), " ".join(str(source.content).split())[:_LONGEST_NOTE], meaning)
        for source, meaning in notes.items()
    ]
    _show_rows(out, "Notes", ["Cell", "Text", "Read as"], rows)
    _show_modes(out, calculation)
    _show_ledger(out, calculation.ledger)
    out.print(plain(study.result.reading))
    for product in study.result.products:
        out.print(plain(f"{product.name}: {product.simultaneous}"))
    show_findings(out, study.result.findings)


def _show_ledger(out: "Console", ledger: "Ledger") -> None:
    """Show what became of every cell: those that are alike in one line, and each unexplained one with its text."""
    from mpexl.model.ledger import Status
    from mpexl.sheets import address

    alike: dict[tuple[Status, str], list[str]] = {}
    for entry in ledger.entries:
        if entry.status is not Status.UNEXPLAINED:
            first = [f"{entry.source.sheet}!{address(*cell)}" for cell in entry.cells[:_MOST_CELLS]]
            places = [f"the {entry.aside} at {first[0]}"] if entry.aside else first
            alike.setdefault((entry.status, entry.why), []).extend(places + [""] * (len(entry.cells) - len(places)))
    rows = [(status.value, why, _some_of(cells)) for (status, why), cells in alike.items()]
    _show_rows(out, "Ledger", ["Entry", "As what, or why", "Cells"], sorted(rows, key=lambda row: row[0] != "used"))
    unexplained = [
        (str(each.source), one_line(each.text, _LONGEST_UNEXPLAINED), each.why)
        for each in ledger.of_status(Status.UNEXPLAINED)
    ]
    _show_rows(out, "Unexplained", ["Cell", "Text", "Worst reading"], unexplained[:_MOST_UNEXPLAINED])


def _some_of(cells: list[str]) -> str:
    """Give the first few places, and the number of the rest. An empty place only counts."""
    shown = list(filter(None, cells))[:_MOST_CELLS]
    return ", ".join(shown) + (f" and {len(cells) - len(shown):,} more" if len(cells) > len(shown) else "")


def _show_rows(out: "Console", heading: str, titles: list[str], rows: Sequence[tuple[str, ...]]) -> None:
    table = new_table(titles, [], [])
    for row in rows:
        table.add_row(*map(plain, row))
    if rows:
        out.print(plain(heading, "bold"), table, "")


def _show_modes(out: "Console", calculation: "Calculation") -> None:
    has_radios = needs_radio_column(calculation.modes)
    names = ["Cell", "Radio", "Mode"] if has_radios else ["Cell", "Mode"]
    table = new_table(names, ["MHz", "Power dBm", "Gain dBi", "Loss dB", "Duty %", "cm"], ["From"])
    for mode in calculation.modes[:_MOST_MODES]:
        radio = [mode.radio] if has_radios else []
        table.add_row(*map(plain, [str(mode.source), *radio, *_described(mode)]))
    out.print(plain(counted(len(calculation.modes), "mode"), "bold"), table)
    if len(calculation.modes) > _MOST_MODES:
        out.print(f"These are the first {_MOST_MODES}.")
    out.print()


def _described(mode: "Mode") -> list[str]:
    """Give a mode's name and inputs as texts, and then the cells that they come from."""
    from mpexl.physics import to_db

    levels = [
        figure(round(to_db(term.value), 3)) if term else UNKNOWN for term in (mode.power_mw, mode.gain, mode.loss)
    ]
    duty, distance = figure(mode.duty.value * 100), figure(mode.distance_cm.value if mode.distance_cm else None)
    sources = sorted({*mode.linked, *mode.parsed}, key=lambda source: (source.sheet, source.row, source.column))
    cells = " ".join(each.address if each.sheet == mode.source.sheet else str(each) for each in sources[:_MOST_SOURCES])
    return [mode.name, str(mode.band or UNKNOWN), *levels, duty, distance, cells]
