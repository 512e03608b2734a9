"""The options that `run`, `check` and `report` share."""

from pathlib import Path
from typing import Annotated, Any

import typer


def _option(name: str, metavar: str | None, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


Inputs = Annotated[
    list[str], typer.Argument(metavar="INPUT", help="Workbooks, reports, folders or patterns like *.pdf.")
]
OutFolder = Annotated[Path, typer.Option("--out", "-o", metavar="DIR", help="The folder to write to.")]
Json = Annotated[bool, _option("--json", None, "Print JSON and nothing else.")]
Strict = Annotated[bool, _option("--strict", None, "Also exit with 1 if a printed figure or conclusion is wrong.")]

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
Aperture = Annotated[
    bool, _option("--aperture", None, "Judge antennas that have a size as dishes, by OET Bulletin 65.")
]
GainTable = Annotated[bool, _option("--gain-table", None, "Give the largest gain for each band, as for a module.")]
Profile = Annotated[Path | None, _option("--profile", "FILE", "A lab's labels and defaults; see 'mpexl inspect'.")]
RulesFiles = Annotated[list[Path] | None, _option("--rules-file", "FILE", "Your own table of limits. May be repeated.")]

Baseline = Annotated[str | None, _option("--baseline", "LIST", "Rules to compare with. Changed verdicts come first.")]
Answers = Annotated[Path | None, _option("--answers", "FILE", "A summary whose Answers sheet you have filled in.")]
Documents = Annotated[bool, _option("--documents", None, "Also take the PDF, Word and text files in folders.")]
Jobs = Annotated[int | None, _option("--jobs", "N", "Workbooks at a time. Default: up to one for each core.")]
Details = Annotated[bool, _option("--details", None, "Show each workbook's modes and findings, as for a single one.")]
Csv = Annotated[bool, _option("--csv", None, "Also write the summary's tables as CSV files.")]
Force = Annotated[bool, _option("--force", None, "Also redo the workbooks that have not changed since the last run.")]
