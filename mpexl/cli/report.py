"""The command `report`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mpexl.cli import options as o
from mpexl.cli.batches import carry_out
from mpexl.cli.terminal import console, plain
from mpexl.errors import InputError, MpexlError, SettingsError
from mpexl.figures import counted

if TYPE_CHECKING:
    from mpexl.batch.runner import Batch, Runner
    from mpexl.writing.exhibit.template import Template

Letterhead = Annotated[
    Path | None, typer.Option("--template", metavar="FILE", help="A .docx or .dotx with your letterhead and styles.")
]
Earlier = Annotated[
    Path | None,
    typer.Option("--previous", metavar="OLD", help="The workbook of the last issue, for the table of revisions."),
]


def report(
    inputs: o.Inputs,
    out: o.OutFolder = Path("mpexl-out"),
    template: Letterhead = None,
    previous: Earlier = None,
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

        given = Template.read(template) if template else Template()
        if previous:
            runner = replace(runner, previous=previous)
            given = _with_previous(previous, given, runner, inputs, out)
        return runner.report(inputs, out, given, force=force)

    def say_where(batch: "Batch") -> None:
        written = sum(each.verdict != "error" for each in batch.packed)
        if written and len(batch.packed) > 1:
            console().print(plain(f"{counted(written, 'exhibit')} in {out}"), soft_wrap=True)

    carry_out(write, locals(), say_where)


def _with_previous(old: Path, template: "Template", runner: "Runner", inputs: list[str], out: Path) -> "Template":
    """Add to a template what changed since the workbook `old`. Both are evaluated with the same options and answers."""
    from mpexl.batch.answers import read_answers
    from mpexl.batch.inputs import find_inputs, identity
    from mpexl.compare.history import changes_in_words
    from mpexl.pipeline import failure, study
    from mpexl.sheets import open_book, read_file
    from mpexl.writing.exhibit.template import Previous

    workbooks = find_inputs(inputs, out, documents=runner.documents)
    if len(workbooks) > 1:
        raise SettingsError(f"--previous is for one workbook, and {len(workbooks)} were given. Run each on its own.")
    new = workbooks[0].path
    if identity(old) == identity(new):
        raise SettingsError(f"--previous names {new} itself. Name the workbook of the last issue.")
    options = read_answers(runner.answers, [old, new], runner.options).options_for([old, new], runner.options)
    try:
        book = open_book(read_file(old), str(old))
        if book.document:
            raise InputError(f"{old} is a report. Name the workbook that it was made from, or its annotated copy.")
        before = study(book, options)
    except Exception as error:
        raise InputError(f"--previous: {failure(old, error).findings[0].message}") from error
    try:
        after = study(open_book(read_file(new), str(new)), options)
    except MpexlError:  # the run meets the same error, and reports it as that file's verdict
        return template
    return template.after(Previous(before.outcome.case.calculation.details, changes_in_words(before, after)))
