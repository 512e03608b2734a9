"""The options that the evaluating commands share."""

from pathlib import Path
from typing import Annotated

import typer

_EVALUATION = "Evaluation"

Inputs = Annotated[list[str], typer.Argument(metavar="INPUT...", help="Workbooks, folders or patterns such as *.xlsx.")]
OutFolder = Annotated[Path, typer.Option("--out", "-o", metavar="DIR", help="The folder to write to.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]
Strict = Annotated[bool, typer.Option("--strict", help="Also exit with 1 if a printed figure or conclusion is wrong.")]


def _option(name: str, metavar: str, text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(name, metavar=metavar, help=text, rich_help_panel=_EVALUATION)
    return option


Rules = Annotated[
    str | None,
    _option("--rules", "LIST", "Such as fcc,ised,eu; see 'mpexl rules'. Default: the sheet's, else fcc,ised."),
]
Exposure = Annotated[
    str | None, _option("--exposure", "TIER", "general, occupational or both. Default: the sheet's, else general.")
]
Distance = Annotated[str | None, _option("--distance", "LENGTH", "Such as 25cm, for every mode. Default: the sheet's.")]
Simultaneous = Annotated[
    str | None, _option("--simultaneous", "SUMS", 'What transmits together: none, all, or "A + B; A + C".')
]
Reflection = Annotated[
    float | None, _option("--reflection", "FACTOR", "On the density: 2.56 for the ground, 4 for full.")
]
Reserve = Annotated[
    str | None, _option("--reserve", "SHARE", "Of the limit, such as 30%, to leave for a host in the largest gains.")
]
Profile = Annotated[Path | None, _option("--profile", "FILE", "A lab's labels and defaults; see 'mpexl inspect'.")]
RulesFiles = Annotated[list[Path] | None, _option("--rules-file", "FILE", "Your own table of limits. May be repeated.")]
