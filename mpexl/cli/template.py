"""The template command."""

import os
from pathlib import Path
from typing import Annotated

import typer

from mpexl.cli.terminal import console, plain
from mpexl.errors import OutputError

File = Annotated[Path, typer.Argument(metavar="FILE", show_default=False, help="An .xlsx name, or a folder.")]
FieldStrength = Annotated[bool, typer.Option("--field-strength", help="Start from a radiated field, not from a power.")]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]


def template(file: File = Path(), field_strength: FieldStrength = False, force: Force = False) -> None:
    """Write a blank workbook to fill in. You need none for a calculation that you already have."""
    from mpexl.sheets import write_atomically
    from mpexl.writing.templates import CONDUCTED_POWER, FIELD_STRENGTH, blank_workbook

    chosen = FIELD_STRENGTH if field_strength else CONDUCTED_POWER
    path = workbook_path(file, chosen.file_name)
    if os.path.lexists(path) and not force:
        raise OutputError(f"{path} exists already. Give another name, or --force to replace it.")
    write_atomically(path, blank_workbook(chosen))
    console().print(plain(f'Wrote {path}. Fill it in, then: mpexl run "{path}"'), soft_wrap=True)


def workbook_path(given: Path, usual_name: str) -> Path:
    """Give where a new workbook goes, when the user may name a file or a folder."""
    if os.path.isdir(given):  # noqa: PTH112, since Path.is_dir raises on a name that is too long
        return given / usual_name
    if given.suffix.lower() != ".xlsx":
        raise OutputError(f"{given} is neither an .xlsx name nor a folder. Give a name such as {usual_name}.")
    return given
