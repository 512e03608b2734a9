"""The commands rules and validate."""

from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mpexl.cli.options import Json, OutFolder, RulesFiles
from mpexl.cli.results import new_table, verdict_text
from mpexl.cli.terminal import console, plain, print_json
from mpexl.errors import SettingsError
from mpexl.figures import figure

if TYPE_CHECKING:
    from mpexl.validation import Validation

Names = Annotated[
    list[str] | None, typer.Argument(metavar="RULE", show_default=False, help="Show these in full, such as fcc.")
]
Frequency = Annotated[
    str | None, typer.Option("--frequency", metavar="MHZ", help="Show the limits at 2450, or over 2402-2480.")
]
Distance = Annotated[
    str | None, typer.Option("--distance", metavar="LENGTH", help="With --frequency, for exemptions. Default: 20cm.")
]


def rules(
    names: Names = None, frequency: Frequency = None, distance: Distance = None, rules_files: RulesFiles = None
) -> None:
    """List the rules, or show their limits, exemptions, clauses and how far each figure was checked."""
    from mpexl.choices import distance_cm
    from mpexl.cli import limits
    from mpexl.model.calculation import MOBILE_CM
    from mpexl.rules import catalogue
    from mpexl.toml_files import Document

    if distance is not None and frequency is None:
        raise SettingsError("--distance needs a frequency. Add one, such as --frequency 2450.")
    known = catalogue(tuple(map(Document.read, rules_files or ())))
    chosen = [known.find(name) for given in names or () for name in given.replace(",", " ").split()]
    out = console()
    if frequency is not None:
        band = limits.band_of(frequency)
        cm = MOBILE_CM if distance is None else distance_cm(distance)
        limits.show_at(out, chosen or list(known.rules.values()), band, cm)
    elif chosen:
        for rule in chosen:
            limits.show_rule(out, rule)
    else:
        limits.show_editions(out, list(known.rules.values()))
    out.print(limits.MARKS, style="dim")


def validate(out: OutFolder = Path("mpexl-out"), json: Json = False) -> None:
    """Check this installation against published figures, and write the evidence as DIR/validation.xlsx."""
    from mpexl import validation
    from mpexl.model.results import SCHEMA
    from mpexl.sheets import write_atomically

    evidence, path = validation.validate(), out / "validation.xlsx"
    write_atomically(path, validation.validation_workbook(evidence))
    if json:
        print_json({"schema": SCHEMA, **evidence.model_dump(), "output": str(path)})
    else:
        _show_validation(evidence, path)
    raise typer.Exit(0 if evidence.passed else 1)


def _show_validation(validation: "Validation", path: Path) -> None:
    results: dict[tuple[str, str], list[bool]] = defaultdict(list)
    for check in validation.checks:
        results[check.quantity, check.rule or "any"].append(check.passed)
    table = new_table(["Quantity", "Rule"], ["Figures", "Reproduced"], ["Result"])
    for (quantity, rule), passed in results.items():
        table.add_row(
            quantity, rule, str(len(passed)), str(sum(passed)), verdict_text("pass" if all(passed) else "fail")
        )
    out = console()
    out.print(table)
    for check in validation.checks:
        if not check.passed:
            figures = f"published {figure(check.published, 10)}, computed {figure(check.computed, 10)} {check.unit}"
            text = f"{check.quantity} ({check.scope}) for {check.inputs_text}: {figures.strip()}. {check.note}"
            out.print(plain("missed:", "red"), plain(text), soft_wrap=True)
    out.print(verdict_text("pass" if validation.passed else "fail"), plain(validation.conclusion), soft_wrap=True)
    if not validation.passed:
        out.print("Do not rely on this installation. Install mpexl again, and report the misses if they remain.")
    out.print(plain(f"Wrote {path}, with every figure and its source."), soft_wrap=True)
