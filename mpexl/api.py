"""The Python API: paths or a DataFrame in, DataFrames out."""

from concurrent.futures import Executor
from functools import cached_property
from pathlib import Path
from typing import NoReturn, TypedDict, Unpack

import pandas as pd

from mpexl.batch.packed import Packed
from mpexl.batch.runner import Batch, Runner
from mpexl.choices import File, Files, Names, choose_options, one_or_many
from mpexl.errors import SettingsError
from mpexl.model.options import Exposure
from mpexl.pipeline import study
from mpexl.sheets.frames import book_of
from mpexl.tables import TABLES


class Settings(TypedDict, total=False):
    """The options of the command line. A distance is text with its unit, or a number of centimetres."""

    rules: Names
    exposure: Exposure | None
    distance: str | float | None
    simultaneous: str | None
    reflection: float | None
    reserve: str | float | None
    aperture: bool
    gain_table: bool
    baseline: Names
    profile: File | None
    rules_files: Files | None


class Results:
    """What `check` and `run` return. Numbers are unrounded, and unknown ones are NaN."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch

    @property
    def verdict(self) -> str:
        """The gravest verdict of all the files: error, fail, incomplete, needs_evaluation or pass."""
        return self._batch.verdict.value

    @cached_property
    def products(self) -> pd.DataFrame:
        """A row for each product, and for each file that could not be read."""
        return self._frame("products")

    @cached_property
    def totals(self) -> pd.DataFrame:
        """A row for each product, rule and tier: its worst case."""
        return self._frame("totals")

    @cached_property
    def modes(self) -> pd.DataFrame:
        """A row for each mode, rule and tier."""
        return self._frame("modes")

    @cached_property
    def findings(self) -> pd.DataFrame:
        """A row for each finding."""
        return self._frame("findings")

    @property
    def notices(self) -> list[str]:
        """What the command line would say about the run itself, such as an answer that fitted no file."""
        return list(self._batch.notices)

    def to_json(self) -> str:
        """Give the text that --json prints."""
        return "".join(self._batch.json())

    def _frame(self, name: str) -> pd.DataFrame:
        columns, rows_of = TABLES[name]
        rows = [row for result in self._batch.results for row in rows_of(result)]
        numbers = {column: "float64" for column, kind in columns.items() if kind is float}
        return pd.DataFrame(rows, columns=list(columns)).astype(numbers)

    def __bool__(self) -> NoReturn:
        """Refuse to be tested, since `if check(path):` would pass everything."""
        raise TypeError('Results are neither true nor false. Test results.verdict == "pass".')

    def __repr__(self) -> str:
        return f"<Results: {self._batch.overview.tally()}>"


def check(
    inputs: Files | pd.DataFrame,
    *,
    documents: bool = False,
    answers: File | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    **settings: Unpack[Settings],
) -> Results:
    """Evaluate files, folders and patterns, or a DataFrame with a row for each mode. Nothing is written.

    Folders give their PDF, Word and text files only with `documents`.
    A file that cannot be read raises nothing: it has the verdict "error". A wrong call raises an `MpexlError`.
    """
    runner = _runner(documents, answers, jobs, executor, settings)
    if not isinstance(inputs, pd.DataFrame):
        return Results(runner.check(one_or_many(inputs)))
    if answers:
        raise SettingsError("Answers are for files. With a DataFrame, give simultaneous= or distance=.")
    return Results(Batch([Packed.of(study(book_of(inputs), runner.options).result)]))


def run(
    inputs: Files,
    out: File = "mpexl-out",
    *,
    csv: bool = False,
    force: bool = False,
    documents: bool = False,
    answers: File | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    **settings: Unpack[Settings],
) -> Results:
    """Evaluate as `check` does, and write an annotated copy of each workbook and a summary into the folder `out`."""
    if isinstance(inputs, pd.DataFrame):
        raise SettingsError("A DataFrame has no workbook to annotate. Use check, or save it with to_excel first.")
    runner = _runner(documents, answers, jobs, executor, settings)
    batch = runner.run(one_or_many(inputs), Path(out), force=force, csv=csv)
    if batch.trouble:
        raise batch.trouble
    return Results(batch)


def _runner(
    documents: bool, answers: File | None, jobs: int | None, executor: Executor | None, settings: Settings
) -> Runner:
    options = choose_options(**settings)
    return Runner(
        options=options, documents=documents, answers=Path(answers) if answers else None, jobs=jobs, executor=executor
    )
