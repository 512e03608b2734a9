"""A flat table as a CSV file that is safe to open in a spreadsheet program."""

import csv
import re
from collections.abc import Iterable
from pathlib import Path

from mpexl.model.results import WorkbookResult
from mpexl.tables import Table

_FORMULA = re.compile(r"\s*[=+\-@]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")


def write_table(path: Path, results: Iterable[WorkbookResult], table: Table) -> None:
    """Write one table of all the results. An OSError is left to the caller."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:  # Excel needs the mark to see UTF-8
        writer = csv.writer(file)
        writer.writerow(table.columns)
        for result in results:
            writer.writerows(map(_as_text, row) for row in table.rows(result))


def _as_text(value: str | float | None) -> str | float | None:
    """Keep a text on one line, and put an apostrophe before one that would be taken for a formula."""
    if not isinstance(value, str):
        return value
    text = _CONTROL.sub(" ", value)
    return f"'{text}" if _FORMULA.match(text) else text
