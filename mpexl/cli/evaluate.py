"""The commands `run` and `check`."""

from pathlib import Path

import typer

from mpexl.cli import options as o
from mpexl.cli.results import exit_status, show_workbook
from mpexl.cli.terminal import console, print_json


def run(
    inputs: o.Inputs,
    out: o.OutFolder = Path("mpexl-out"),
    rules: o.Rules = None,
    exposure: o.Exposure = None,
    distance: o.Distance = None,
    simultaneous: o.Simultaneous = None,
    as_json: o.Json = False,
    strict: o.Strict = False,
) -> None:
    """Write an annotated copy of each workbook."""
    _go(inputs, out, rules, exposure, distance, simultaneous, as_json, strict)


def check(
    inputs: o.Inputs,
    rules: o.Rules = None,
    exposure: o.Exposure = None,
    distance: o.Distance = None,
    simultaneous: o.Simultaneous = None,
    as_json: o.Json = False,
    strict: o.Strict = False,
) -> None:
    """Evaluate and audit, and write nothing."""
    _go(inputs, None, rules, exposure, distance, simultaneous, as_json, strict)


def _go(inputs, out, rules, exposure, distance, simultaneous, as_json, strict):
    from mpexl.choices import choose_options
    from mpexl.pipeline import Job, process

    options = choose_options(rules=rules, exposure=exposure, distance=distance, simultaneous=simultaneous)
    results = process([Job(Path(p), options, out and out / f"{Path(p).stem}.mpe.xlsx") for p in inputs])
    if as_json:
        print_json({"schema": 1, "workbooks": [r.model_dump(mode="json") for r in results]})
    else:
        for r in results:
            show_workbook(console(), r)
    raise typer.Exit(exit_status(results, strict))
