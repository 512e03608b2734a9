"""The commands `run` and `check`."""

from pathlib import Path
from typing import TYPE_CHECKING

from mpexl.cli import options as o
from mpexl.cli.batches import carry_out
from mpexl.cli.terminal import say

if TYPE_CHECKING:
    from mpexl.batch.runner import Batch


def run(
    inputs: o.Inputs,
    out: o.OutFolder = Path("mpexl-out"),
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
    csv: o.Csv = False,
    force: o.Force = False,
) -> None:
    """Recompute and audit workbooks or filed reports, and write an annotated copy of each and a summary.

    Example: mpexl run archive --rules ised-6 --baseline ised-4

    Exit status: 0 everything passes, 1 something does not, 2 a wrong call or a file that gave an error.
    """
    carry_out(lambda runner: runner.run(inputs, out, force=force, csv=csv), locals(), _point_to_the_questions)


def _point_to_the_questions(batch: "Batch") -> None:
    if batch.summary and any(each.verdict == "incomplete" for each in batch.packed):
        say(f'To settle what is incomplete, fill in its Answers sheet, and run again with --answers "{batch.summary}".')


def check(
    inputs: o.Inputs,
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
) -> None:
    """Recompute and audit workbooks or filed reports, and write nothing.

    Example: mpexl check gateway.xlsx --distance 25cm

    Exit status: 0 everything passes, 1 something does not, 2 a wrong call or a file that gave an error.
    """
    carry_out(lambda runner: runner.check(inputs), locals())
