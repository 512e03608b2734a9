"""The command `report`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mpexl.cli import options as o
from mpexl.cli.batches import carry_out
from mpexl.cli.terminal import console, plain
from mpexl.figures import counted

if TYPE_CHECKING:
    from mpexl.batch.runner import Batch, Runner

Letterhead = Annotated[
    Path | None, typer.Option("--template", metavar="FILE", help="A .docx or .dotx with your letterhead and styles.")
]


def report(
    inputs: o.Inputs,
    out: o.OutFolder = Path("mpexl-out"),
    template: Letterhead = None,
    as_json: o.Json = False,
    strict: o.Strict = False,
    rules: o.Rules = None,
    exposure: o.Exposure = None,
    distance: o.Distance = None,
    simultaneous: o.Simultaneous = None,
    reflection: o.Reflection = None,
    reserve: o.Reserve = None,
    aperture: o.Aperture = False,
    gain_table: o.GainTable = False,
    profile: o.Profile = None,
    rules_files: o.RulesFiles = None,
    baseline: o.Baseline = None,
    answers: o.Answers = None,
    documents: o.Documents = False,
    jobs: o.Jobs = None,
    details: o.Details = False,
    force: o.Force = False,
) -> None:
    """Write the RF exposure exhibit of each workbook, as a Word document.

    Example: mpexl report gateway.xlsx --template letterhead.docx

    Exit status: 0 everything passes, 1 something does not, 2 a wrong call or a file that gave an error.
    """

    def write(runner: "Runner") -> "Batch":
        from mpexl.writing.exhibit.template import Template

        return runner.report(inputs, out, Template.read(template) if template else Template(), force=force)

    def say_where(batch: "Batch") -> None:
        written = sum(each.verdict != "error" for each in batch.packed)
        if written and len(batch.packed) > 1:
            console().print(plain(f"{counted(written, 'exhibit')} in {out}"), soft_wrap=True)

    carry_out(write, locals(), say_where)
